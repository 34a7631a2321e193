"""The wheel, and a downloaded chapter, away from the checkout."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient

import fuzzylib as fz

ROOT = Path(__file__).parents[1]
standalone = runpy.run_path(str(ROOT / "book" / "_tools" / "downloads.py"))["standalone"]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder into which the wheel has been installed."""
    folder = tmp_path_factory.mktemp("installed").resolve()
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True)
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index"]
    subprocess.run([*install, "--target", folder / "site", *folder.glob("*.whl")], check=True)
    return folder / "site"


def test_the_command_forecasts_with_the_pretrained_rules(site, tmp_path):
    def python(*arguments):
        variables = {**os.environ, "PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=variables, text=True)

    where = "import fuzzylib as fz; print(fz.datasets.path('airline_passengers'))"
    data = python("-c", where).strip()
    assert Path(data).is_relative_to(site)
    command = site / "bin" / "fuzzylib", "forecast", data
    assert python(*command, "--method", "last-value").splitlines()[1].startswith("1961-01-01,432,")

    python(*command, "--method", "pretrained", "--out", "forecast.csv")
    here = fz.PretrainedForecaster().fit(fz.datasets.load_airline()).predict(12)
    there = pd.read_csv(tmp_path / "forecast.csv")
    np.testing.assert_allclose(there["forecast"], here["forecast"], rtol=1e-5)


def test_a_downloaded_chapter_runs(site, tmp_path, monkeypatch):
    # This one reads a data set and a stored study, and checks itself against the package.
    chapter = ROOT / "book" / "collaboration" / "learning-tree.ipynb"
    copy = standalone(chapter, "book/collaboration", "https://github.com/owner/name", "main")
    copy.cells.append(nbformat.v4.new_code_cell("print(fz.__file__)"))
    monkeypatch.setenv("PYTHONPATH", str(site))
    NotebookClient(copy, resources={"metadata": {"path": tmp_path}}).execute()
    assert copy.cells[-1].outputs[0].text.startswith(str(site))
