"""Turn a chapter's plain Markdown into the page's boxes, as Sphinx reads it.

The notebooks hold no MyST, since GitHub, Colab and most editors would show it as raw text.
"""

import re
from itertools import groupby
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

EXERCISE = re.compile(r"### Exercise (?P<number>\d+): (?P<title>.+)\n\n(?P<body>(?s:.+))")
BOX = re.compile(r"\*\*(?P<title>(?P<kind>\w+).*)\*\*\n\n(?P<body>(?s:.+))")
SOLUTION = "#### Solution"


def directive(head: str, body: str = "", **options: str) -> NotebookNode:
    lines = [f":::{head}", *(f":{name}: {value}" for name, value in options.items())]
    if body:
        lines += ["", body]
    return new_markdown_cell("\n".join([*lines, ":::"]))


def is_solution(cell: NotebookNode) -> bool:
    return "solution" in cell.metadata.get("tags", [])


def boxed(cell: NotebookNode, chapter: str) -> NotebookNode:
    """An exercise, theorem, proof, note or warning in its box. Any other cell is unchanged."""
    if cell.cell_type == "markdown" and (found := EXERCISE.fullmatch(cell.source)):
        label = f"{chapter}-{found['number']}"
        return directive(f"{{exercise}} {found['title']}", found["body"], label=label)
    if "box" in cell.metadata.get("tags", []):
        if not (found := BOX.fullmatch(cell.source)):
            raise ValueError(f"A box in {chapter} must start with a bold title:\n{cell.source}")
        style = {"class": found["kind"].lower()}
        return directive(f"{{admonition}} {found['title']}", found["body"], **style)
    return cell


def with_boxes(cells: list[NotebookNode], chapter: str) -> list[NotebookNode]:
    """The chapter's cells in MyST. Each run of solution cells is folded under its exercise."""
    page, solved = [], 0
    for in_solution, run in groupby(cells, is_solution):
        if not in_solution:
            page += [boxed(cell, chapter) for cell in run]
            continue
        heading, *working = run
        if heading.source != SOLUTION:
            raise ValueError(f"A solution in {chapter} must start with the cell {SOLUTION!r}.")
        solved += 1
        page.append(directive(f"{{solution-start}} {chapter}-{solved}", **{"class": "dropdown"}))
        page += [*working, directive("{solution-end}")]
    return page


def add_boxes(app: Sphinx, name: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(name))
    if path.suffix == ".ipynb":
        notebook = nbformat.reads(source[0], as_version=4)
        notebook.cells = with_boxes(notebook.cells, path.stem)
        source[0] = nbformat.writes(notebook)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", add_boxes, priority=100)  # before sphinx-exercise pairs its gates
    return {"parallel_read_safe": True}
