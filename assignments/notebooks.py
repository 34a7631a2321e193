"""From one source to the student's copy, the teacher's copy and the tests."""

import re
from dataclasses import dataclass
from importlib.metadata import version

import jupytext
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from . import HERE, NO_ANSWER

SOLUTION = re.compile(r"( *)# BEGIN SOLUTION\n.*?# END SOLUTION", re.DOTALL)
BLANK = r'\1raise NotImplementedError("Replace this line with your answer.")'

INSTRUCTIONS = """\
## How to work

You need the book's package and Otter. In a copy of the book's project,
`python3 tasks.py lab` installs both, and opens JupyterLab.

Run the cells in order. In each question, replace the line that raises
`NotImplementedError` with your own code, and keep the function's name and
arguments. Every array that a function receives is a NumPy array. Write the
steps yourself: `fuzzylib` and scikit-learn may check an answer, but may not
be the answer. The questions differ from the chapters' code, so read each one
closely.

The cell after each answer checks it on small examples, and gives a hint if
it fails. Those checks carry {visible} points. Another {hidden} come from hidden
tests, which use other numbers, other shapes, and the special cases that the
question names. Your teacher marks the written question at the end.

Later questions call your earlier functions. Call them by name, and do not
copy their code: in marking we put sound versions in their place, so that one
mistake is charged only once.

Before you hand in this `.ipynb` file, restart the kernel, run all the cells,
and save."""

INSTALL = """\
# Installs the packages in Colab, and does nothing anywhere else.
import subprocess
import sys

if "google.colab" in sys.modules:
    packages = [
        {spec!r},
        {otter!r},
    ]
    pip = [sys.executable, "-m", "pip", "install", "--quiet"]
    subprocess.run([*pip, *packages], check=True)"""

# Otter can also read tests from a notebook's metadata, but not in Colab, nor
# once the file is renamed. So the notebook writes out its own test files.
SET_UP = """\
# @title Sets up the checks. Run this cell; you need not read it.
import tempfile
from pathlib import Path

import otter

_shared = r'''
{shared}
'''
_checks = {{}}
{checks}
_folder = tempfile.TemporaryDirectory()
for _name, _text in _checks.items():
    _file = Path(_folder.name, _name + ".py")
    _file.write_text(f"name = {{_name!r}}" + _shared + _text)
grader = otter.Notebook(tests_dir=_folder.name)"""

FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form"}


def points(tests: str) -> int:
    return sum(map(int, re.findall(r"@test_case\(points=(\d+)", tests)))


def tag_of(cell: NotebookNode) -> str:
    return next(iter(cell.metadata.get("tags", [])), "")


@dataclass
class Assignment:
    """A source's cells. The README says what their tags mean."""

    name: str
    cells: list[NotebookNode]

    @classmethod
    def read(cls, name: str) -> "Assignment":
        path = HERE / "sources" / f"{name}.py"
        return cls(name, jupytext.read(path, fmt="py:percent").cells)

    def tagged(self, tag: str) -> list[str]:
        return [cell.source for cell in self.cells if tag_of(cell) == tag]

    def shared_code(self, teacher: bool) -> str:
        """What stands above the test cases in every test file."""
        parts = [
            "OK_FORMAT = False",
            (HERE / "checks.py").read_text(encoding="utf-8"),
            "from otter.test_files import test_case",
        ]
        if teacher:
            parts += ["import fuzzylib as fz", *self.tagged("reference")]
        return "\n\n".join(parts)

    def test_cases(self, teacher: bool) -> dict[str, str]:
        """The code of each question's cases, under the names q1, q2, ..."""
        pairs = zip(self.tagged("visible"), self.tagged("hidden"), strict=True)
        return {
            f"q{number}": f"{visible}\n\n\n{hidden}" if teacher else visible
            for number, (visible, hidden) in enumerate(pairs, start=1)
        }

    def test_files(self) -> dict[str, str]:
        """The autograder's tests, in Otter's exception-based format."""
        shared = self.shared_code(teacher=True)
        return {
            name: f"name = {name!r}\n{shared}\n\n\n{cases}\n"
            for name, cases in self.test_cases(teacher=True).items()
        }

    def opening_cells(self, teacher: bool) -> list[NotebookNode]:
        """The instructions, and the cell that sets up the checks."""
        instructions = INSTRUCTIONS.format(
            visible=sum(map(points, self.tagged("visible"))),
            hidden=sum(map(points, self.tagged("hidden"))),
        )
        checks = "\n".join(
            f"_checks[{name!r}] = r'''\n{cases}\n'''"
            for name, cases in self.test_cases(teacher).items()
        )
        set_up = SET_UP.format(shared=self.shared_code(teacher), checks=checks)
        return [
            new_markdown_cell(instructions, id="instructions"),
            new_code_cell(set_up, id="set-up", metadata=FOLDED),
        ]

    def notebook(self, teacher: bool, install: str | None) -> NotebookNode:
        cases, question = self.test_cases(teacher=True), 0
        cells, on_real_data = [], False
        for place, cell in enumerate(self.cells):
            tag, text = tag_of(cell), cell.source
            new_cell = new_markdown_cell
            if tag in ("for-the-linter", "reference"):
                continue
            if tag == "hidden" and not teacher:
                continue
            if tag == "visible":
                new_cell, text = new_code_cell, f'grader.check("q{question}")'
            elif tag == "hidden":
                tests = cases[f"q{question}"]
                text = f"**The tests.**\n\n```python\n{tests}\n```"
            elif tag == "model-answer" and not teacher:
                text = NO_ANSWER
            elif cell.cell_type == "code":
                new_cell = new_code_cell
                text = text if teacher else SOLUTION.sub(BLANK, text)
            elif text.startswith("## Question"):
                question += 1
                worth = points(cases[f"q{question}"])
                text = text.replace("\n", f" ({worth} points)\n", 1)
            if "BEGIN SOLUTION" in text and not teacher:
                raise ValueError(f"{self.name}: a solution has no end:\n{text}")
            metadata: dict[str, object] = {}
            if tag == "figure":
                metadata.update(FOLDED)
            # No test needs the real data, so marking can skip those cells.
            on_real_data |= text.startswith("## On real data")
            if on_real_data and cell.cell_type == "code":
                metadata["tags"] = ["otter_ignore"]
            cells.append(new_cell(text, id=f"cell-{place}", metadata=metadata))

        cells[1:1] = self.opening_cells(teacher)
        if install:
            otter = f"otter-grader=={version('otter-grader')}"
            code = INSTALL.format(spec=install, otter=otter)
            cells.insert(0, new_code_cell(code, id="install"))
        kernel = {"name": "python3", "display_name": "Python 3"}
        metadata = {
            "kernelspec": {**kernel, "language": "python"},
            "otter": {"assignment_name": self.name},
        }
        return new_notebook(cells=cells, metadata=metadata)
