"""The stored notebooks are complete, and nbval really compares them."""

import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parents[1]
every = pytest.mark.parametrize("path", sorted(ROOT.glob("book/*/*.ipynb")), ids=lambda p: p.stem)


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


@every
def test_every_cell_ran_in_order_without_error_or_warning(path):
    cells = code_cells(path)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    outputs = [output for cell in cells for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]


@every
def test_only_sliders_escape_comparison(path):
    for cell in code_cells(path):
        exempt = any(tag.startswith("nbval") for tag in cell.metadata.get("tags", []))
        assert exempt == ("plots.slider(" in cell.source)
        assert "NBVAL" not in cell.source


@every
def test_the_text_is_plain_markdown(path):
    # Colab, GitHub and most editors show MyST's directives, roles and labels as raw text.
    myst = r":::|```\{|\{[\w:-]+\}`|^\([\w-]+\)=|\$\$ +\([\w-]+\)$"
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            assert not re.search(myst, cell.source, re.MULTILINE), cell.source


def is_picture(output):
    data = output.get("data", {})
    return "image/png" in data or 'class="slider"' in data.get("text/html", "")


@every
def test_a_figure_has_a_caption_and_its_code_is_folded(path):
    for cell in code_cells(path):
        folded = "hide-input" in cell.metadata.get("tags", [])
        draws = any(map(is_picture, cell.outputs))
        assert folded == (draws or "VerdictTable(" in cell.source), cell.source
        if draws:
            assert len(cell.outputs) == 1, f"One figure to a cell, and nothing else:\n{cell.source}"
            assert cell.metadata["jupyter"]["source_hidden"], "Fold it in JupyterLab too."
            assert len(cell.metadata["mystnb"]["figure"]["caption"].split()) > 5
            if "image/png" in cell.outputs[0].data:
                assert cell.metadata["mystnb"]["image"]["alt"]


def test_every_citation_leads_to_its_own_entry_and_every_entry_is_cited():
    page = (ROOT / "book" / "reference" / "bibliography.md").read_text(encoding="utf-8")
    entries = {
        re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-"): heading
        for heading in re.findall(r"^## (.*)", page, re.MULTILINE)
    }
    cited = set()
    for path in ROOT.glob("book/*/*.ipynb"):
        text = " ".join(" ".join(cell.source for cell in nbformat.read(path, 4).cells).split())
        for link in re.finditer(r"\]\(\.\./reference/bibliography\.md#?(.*?)\)", text):
            assert link[1] in entries, f"{path.name} cites {link[1]!r}"
            author, *_, year = entries[link[1]].split()
            citation = text[: link.start()][-60:]
            assert author in citation and citation.endswith(year.strip("()")), citation
            cited.add(link[1])
    assert cited == set(entries)


@every
def test_chapters_are_listed_and_have_solved_exercises(path):
    assert f"{path.parent.name}/{path.stem}\n" in (ROOT / "_toc.yml").read_text(encoding="utf-8")
    opening_page = (ROOT / "book" / "index.md").read_text(encoding="utf-8")
    assert f"({path.parent.name}/{path.name})" in opening_page
    cells = nbformat.read(path, 4).cells
    places = [at for at, cell in enumerate(cells) if cell.source.startswith("### Exercise")]
    assert len(places) >= 4
    for number, at in enumerate(places, start=1):
        assert cells[at].source.startswith(f"### Exercise {number}: ")
        assert cells[at + 1].source == "#### Solution"
        assert cells[at + 1].metadata["jp-MarkdownHeadingCollapsed"], "Fold it in JupyterLab."


@pytest.mark.parametrize("stored, status", [("42\n", 0), ("43\n", 1)])
def test_nbval_fails_on_a_changed_number(tmp_path, stored, status):
    output = nbformat.v4.new_output("stream", name="stdout", text=stored)
    cell = nbformat.v4.new_code_cell("print(6 * 7)", execution_count=1, outputs=[output])
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "one.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "one.ipynb"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == status
