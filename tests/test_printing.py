"""The whole book as LaTeX. Typesetting it needs TeX, and is left to `tasks.py pdf`."""

import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import fuzzylib as fz

ROOT = Path(__file__).parents[1]
tables = runpy.run_path(str(ROOT / "book" / "_tools" / "printed_tables.py"))


def test_a_frame_keeps_its_cells_in_their_columns():
    index = pd.MultiIndex.from_tuples([("a_1", "x"), ("a_1", "y"), ("b", "x")])
    html = pd.DataFrame({"hits, %": [1, 2, 3]}, index).to_html()
    latex = tables["frame_table"](BeautifulSoup(html, "html.parser").table)
    plain = re.sub(r"\\multicolumn\{1\}\{.\}\{\\bfseries (.*?)\}", r"\1", latex)
    assert plain.strip().splitlines() == [
        r"\dataframe{rrr}{ &  & hits, \% \\",
        r"\midrule",
        r"a\_1 & x & 1 \\",
        r" & y & 2 \\",
        r"b & x & 3 \\}",
    ]


def test_a_verdict_gives_the_page_of_its_evidence():
    table = fz.verdicts.VerdictTable("A study")
    table.check("Gains 5%", False, "2%", note="R&D", evidence="../part/one.html#here")
    html = BeautifulSoup(table._repr_html_(), "html.parser").table
    assert (
        r"\verdict{}{Gains 5\% (page~\pageref{book/part/one:here})}"
        r"{yes}{2\%}{}{not replicated}{D55E00}{R\&D}"
    ) in tables["verdict_table"](html, "book/reference")


@pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="The map needs librsvg.")
def test_the_whole_book_is_there_with_its_solutions_at_the_back(tmp_path):
    config = runpy.run_path(str(ROOT / "tasks.py"))["configuration"]()
    (tmp_path / "config.yml").write_text(config, encoding="utf-8")
    build = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", ROOT]
    options = ["--config", tmp_path / "config.yml", "--path-output", tmp_path]
    subprocess.run([*build, *options, "--builder", "latex", "-W"], check=True)
    latex = (tmp_path / "_build" / "latex" / "fuzzy-forecasting.tex").read_text(encoding="utf-8")
    chapters, solutions = latex.split(r"\solutionpages")

    cells = [c for path in ROOT.glob("book/*/*.ipynb") for c in nbformat.read(path, 4).cells]
    exercises = re.findall(r"\\seesolution\{(.*?)\}", chapters)
    assert exercises == re.findall(r"\\solutionto\{(.*?)\}", solutions)
    assert len(exercises) == sum(cell.source == "#### Solution" for cell in cells)

    html = [o.get("data", {}).get("text/html", "") for c in cells for o in c.get("outputs", [])]
    assert latex.count(r"\dataframe{") >= sum('class="dataframe"' in one for one in html)
    assert latex.count(r"\verdicttable{") == 2 * sum('class="verdicts"' in one for one in html)
    figures = sum("figure" in cell.metadata.get("mystnb", {}) for cell in cells)
    assert latex.count(r"\begin{figure}") == figures
    assert latex.count(r"\sliderframe{") >= 2 * sum('class="slider"' in one for one in html)

    bare = re.sub(r"\\detokenize\{(.*?)\}", r"\1", latex)
    linked = re.findall(r"\\(?:hyperref\[|pageref\{)(.*?)[\]}]", bare)
    labels = set(re.findall(r"\\label\{(.*?)\}", bare)) | {f"solution:{one}" for one in exercises}
    assert linked and set(linked) - labels == set()
