"""What is shipped: the handouts, the reference and the version."""

import inspect
import re
import runpy
from pathlib import Path

import nbformat
import pytest

import fuzzylib as fz

ROOT = Path(__file__).parents[1]


def test_handouts_keep_the_exercises_and_lose_the_solutions(tmp_path):
    runpy.run_path(str(ROOT / "tasks.py"))["handouts"](tmp_path)
    for path in ROOT.glob("book/*/*.ipynb"):
        copy = nbformat.read(tmp_path / path.relative_to(ROOT / "book"), 4)
        nbformat.validate(copy)
        whole, left = (
            "\n".join(cell.source for cell in n.cells) for n in (nbformat.read(path, 4), copy)
        )
        solutions = re.findall(r"#### Solution\n(.*?)(?=^#{2,3} )", whole, re.S | re.M)
        assert left.count("### Exercise ") == whole.count("### Exercise ") == len(solutions)
        assert "#### Solution" not in left
        for solution in solutions:
            assert max(solution.splitlines(), key=len) not in left.split("## Exercises")[1]


def test_every_public_name_has_an_example_and_a_place_in_the_reference():
    page = (ROOT / "book" / "reference" / "api.md").read_text(encoding="utf-8")
    for name in fz.__all__:
        assert re.search(rf":: (fuzzylib\.)?{name}\n", page), name
        found = [getattr(fz, name)]
        if inspect.ismodule(module := found[0]):
            public = [
                value for key, value in vars(module).items() if key[0] != "_" and callable(value)
            ]
            found = [value for value in public if value.__module__.startswith(module.__name__)]
        assert found and all(">>>" in one.__doc__ for one in found), name


@pytest.mark.parametrize(
    "file, line",
    [
        ("pyproject.toml", 'version = "{}"'),
        ("CITATION.cff", "version: {}"),
        ("CHANGELOG.md", "## {}"),
    ],
)
def test_the_version_is_the_same_everywhere(file, line):
    assert line.format(fz.__version__) in (ROOT / file).read_text(encoding="utf-8").splitlines()
