"""Stored studies: the reader, and the tool that computes them."""

import runpy
import shutil
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config
from nbclient.exceptions import CellExecutionError

import fuzzylib as fz
from fuzzylib.verdicts import studies

ROOT = Path(__file__).parents[1]
SEEDS = [{"seed": seed, "name": "NA"} for seed in range(5)]


def draw(seed, name):
    return {"draw": np.random.default_rng(seed).normal(), "missing": np.nan}


@pytest.fixture
def tool(tmp_path, monkeypatch):
    """The names in the tool, which works in an empty folder and in this process."""
    monkeypatch.setattr(studies, "FOLDER", tmp_path / "studies")
    names = runpy.run_path(str(ROOT / "book" / "_tools" / "studies.py"))["main"].__globals__
    names["UNFINISHED"] = tmp_path / "unfinished"
    with parallel_config(backend="sequential"):
        yield names


@pytest.fixture
def table(tool):
    tool["recompute"]("draws", draw, SEEDS, "version")
    return studies.path_of("draws")


def read(run=draw, settings=SEEDS):
    return fz.verdicts.stored_study("draws", run, settings, tolerance=1e-4)


def test_a_stored_table_reads_back_and_only_a_few_rows_are_run(table):
    seen = []
    found = read(lambda seed, name: seen.append(seed) or draw(seed, name))
    assert seen == [0, 2, 4]
    assert found[["seed", "name"]].to_dict("records") == SEEDS
    np.testing.assert_allclose(found["draw"], [draw(**one)["draw"] for one in SEEDS], rtol=1e-5)


@pytest.mark.parametrize(
    "changed, cause",
    [
        ({"run": lambda **row: draw(**row) | {"draw": 0.126}}, "draw is now 0.126"),
        ({"run": lambda **row: draw(**row) | {"missing": 1}}, "missing is now 1"),
        ({"run": lambda **row: draw(**row) | {"more": 1}}, "the results are now"),
        ({"settings": SEEDS[:4]}, "5 rows, but 4"),
        ({"settings": SEEDS[::-1]}, "other settings of 'seed'"),
    ],
)
def test_other_code_or_settings_are_refused_with_the_remedy(table, changed, cause):
    with pytest.raises(ValueError, match=f"{cause}.*tasks.py studies draws"):
        read(**changed)


@pytest.mark.parametrize(
    "old, new, cause",
    [("0.12573", "about", "not a number"), ("0.12573", "0.2", "was 0.2"), (",", ";", "settings")],
)
def test_an_edited_table_is_refused(table, old, new, cause):
    table.write_text(table.read_text().replace(old, new))
    with pytest.raises(ValueError, match=cause):
        read()


def test_a_name_cannot_leave_the_folder():
    with pytest.raises(ValueError, match="letters, digits"):
        fz.verdicts.stored_study("../sales", draw, SEEDS, tolerance=0)


@pytest.mark.parametrize("version, runs_again", [("first", [3, 4]), ("second", [0, 1, 2, 3, 4])])
def test_an_interrupted_study_goes_on_unless_the_code_changed(tool, table, version, runs_again):
    def interrupted(seed, name):
        if seed == 3:
            raise KeyboardInterrupt
        return draw(seed, name)

    before, seen = table.read_text(), []
    with pytest.raises(KeyboardInterrupt):
        tool["recompute"]("draws", interrupted, SEEDS, "first")
    assert table.read_text() == before

    tool["recompute"](
        "draws", lambda **row: seen.append(row["seed"]) or draw(**row), SEEDS, version
    )
    assert seen == runs_again and table.read_text() == before


def test_the_tool_computes_a_table_through_its_chapter(tool, tmp_path):
    cells = [
        "import fuzzylib as fz\ndef run(x):\n    return {'square': x**2}",
        'fz.verdicts.stored_study("squares", run, [{"x": 2}, {"x": 3}], tolerance=0)',
        "raise RuntimeError('The rest of the chapter is not needed.')",
    ]
    chapter = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbformat.write(chapter, tmp_path / "chapter.ipynb")
    tool["run_chapter"](tmp_path / "chapter.ipynb", {"squares"})
    assert studies.path_of("squares").read_text() == "x,square\n2,4\n3,9\n"


def test_every_table_has_a_chapter_and_at_least_20_seeds(tool):
    tables = {path.stem: path for path in (ROOT / "data" / "studies").glob("*.csv")}
    assert tables and set(tables) == set(tool["find_studies"]())
    del tables["air_grid"]  # the paper's whole grid, which is too slow for many seeds
    del tables["pooling_theta"]  # nothing in it is random
    for path in tables.values():
        assert pd.read_csv(path)["seed"].nunique() >= 20, path.name


def test_a_table_that_no_longer_matches_the_code_fails_its_chapter(tool, tmp_path):
    # The real chapter and its real table, with one step of the code changed
    path = Path(shutil.copy(tool["find_studies"]()["co2_tree"], tmp_path))
    chapter = nbformat.read(path, 4)
    cell = next(cell for cell in chapter.cells if "def run_tree" in cell.source)
    cell.source = cell.source.replace("collaborate(experts)", "collaborate(experts, 1, 'all')")
    nbformat.write(chapter, path)

    execute = runpy.run_path(str(ROOT / "book" / "_tools" / "refresh.py"))["execute"]
    with pytest.raises(CellExecutionError, match="'co2_tree' no longer matches the code"):
        execute(path)
