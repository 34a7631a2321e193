"""Write three files for each assignment, and touch nothing else."""

import shutil
import tempfile
from pathlib import Path

import nbformat
import otter.generate
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from . import NAMES, autograder_path
from .notebooks import Assignment


def execute(notebooks: list[NotebookNode]) -> None:
    """Run them in one kernel, which saves importing everything each time."""
    cells = []
    for notebook in notebooks:
        cells += [new_code_cell("%reset -f"), *notebook.cells]
    joined = new_notebook()
    joined.cells = cells  # the same objects, so they receive the outputs
    with tempfile.TemporaryDirectory() as scratch:  # Otter leaves a log there
        client = NotebookClient(
            joined,
            kernel_name="python3",
            timeout=300,
            record_timing=False,
            extra_arguments=["--log-level=ERROR"],
        )
        client.execute(cwd=scratch)
    for notebook in notebooks:
        notebook.metadata.language_info = joined.metadata.language_info


def require_full_marks(name: str, executed: NotebookNode) -> None:
    for cell in executed.cells:
        if cell.source.startswith("grader.check("):
            result = cell.outputs[-1].data["text/plain"]
            if "All test cases passed" not in result:
                raise RuntimeError(f"The solution of {name} fails.\n{result}")


def write_autograder(
    assignment: Assignment, path: Path, install: str | None
) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, text in assignment.test_files().items():
            (folder / f"{name}.py").write_text(text, encoding="utf-8")
        requirements = folder / "requirements.txt"
        requirements.write_text(install or "", encoding="utf-8")
        otter.generate.main(
            tests_dir=scratch,
            output_path=str(folder / "autograder.zip"),
            requirements=str(requirements),
            # Left alone, Otter would pack the working directory's files.
            no_config=True,
            no_environment=True,
        )
        shutil.copyfile(folder / "autograder.zip", path)


def build(folder: Path, install: str | None = None) -> None:
    for part in ("student", "teacher", "autograder"):
        (folder / part).mkdir(parents=True, exist_ok=True)

    assignments = [Assignment.read(name) for name in NAMES]
    solved = [one.notebook(teacher=True, install=None) for one in assignments]
    execute(solved)
    for name, notebook in zip(NAMES, solved, strict=True):
        require_full_marks(name, notebook)

    for assignment, teachers in zip(assignments, solved, strict=True):
        name = assignment.name
        students = assignment.notebook(teacher=False, install=install)
        nbformat.write(students, folder / "student" / f"{name}.ipynb")
        nbformat.write(teachers, folder / "teacher" / f"{name}.ipynb")
        write_autograder(assignment, autograder_path(folder, name), install)
