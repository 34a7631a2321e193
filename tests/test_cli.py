import io
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import fuzzylib as fz
from fuzzylib.cli import main
from fuzzylib.cli.arguments import METHODS
from fuzzylib.cli.methods import method_named, with_repairs

AIRLINE = fz.datasets.path("airline_passengers")


@pytest.fixture
def run(capsys):
    def run(*arguments):
        try:
            status = main(["forecast", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_the_default_command_and_its_report(run, tmp_path):
    status, out, err = run(AIRLINE, "--report", tmp_path / "r.html")
    frame, page = pd.read_csv(io.StringIO(out)), (tmp_path / "r.html").read_text(encoding="utf-8")
    assert status == 0 and frame.shape == (12, 6) and frame["ds"][0] == "1961-01-01"
    assert "Season length: 12" in err and "seasonal-naive" in err
    assert "The forecast, rule by rule" in page and "which fired at" in page
    assert "inside 95%" in page and "<li>If " in page and "http" not in page.split("base64")[0]


def test_the_command_says_what_it_read_of_one_country(run, tmp_path):
    quarters = [f"{year} Q{q}" for year in range(2015, 2020) for q in range(1, 5)]
    cells = [*map(str, range(8)), ":", *map(str, range(9, 19)), "19 p"]
    rows = ["Output", ",".join(["Country", "2018", *quarters])]
    rows += [",".join([name, "99", *cells]) for name in ("Aland", "Borland")]
    (tmp_path / "f.csv").write_text("\n".join([*rows, "", "Source: us"]))

    status, out, err = run(tmp_path / "f.csv", "--series", "borland", "--method", "drift")
    assert status == 0 and out.split()[1].startswith("2020-01-01,20,")
    for said in (
        "Lines: 2 of data, 1 blank; title: 1; header: 2; note: 6.",
        "Values: Borland.",
        "20 values from 2015-01-01 to 2019-10-01, quarterly.",
        "('p'), and are read without it: line 4.",
        "--frequency yearly",
        "filled by linear interpolation: 2017-01-01.",
    ):
        assert said in err


def test_the_default_command_loads_no_solver():
    code = (
        f"import sys; from fuzzylib.cli import main; main(['forecast', {str(AIRLINE)!r}]); "
        "print({'cvxpy', 'matplotlib'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert printed.startswith("ds,forecast") and printed.endswith("\nset()\n")


def test_every_forecaster_is_a_method():
    methods = {name: method_named(name, 12, 0) for name in METHODS.split()}
    methods["repaired"] = with_repairs(methods["mean"], 12, True, None)
    assert all(
        name in repr(list(methods.values())) for name in fz.__all__ if name.endswith("Forecaster")
    )


@pytest.mark.parametrize("method", METHODS.split())
def test_each_method_runs(run, tmp_path, method):
    np.savetxt(tmp_path / "y.txt", 50 + np.random.default_rng(0).normal(size=32), "%.2f")
    status, out, err = run(tmp_path / "y.txt", "--method", method, "--h", 2, "--level")
    assert status == 0, err
    assert pd.read_csv(io.StringIO(out))["forecast"].between(45, 55).tolist() == [True, True]


def test_the_pretrained_rules_take_each_season_from_its_own_dates(run, tmp_path):
    rng, parts = np.random.default_rng(0), []
    for name, step, m in (("months", "MS", 12), ("days", "D", 7)):
        y = 100 + 20 * np.sin(2 * np.pi * np.arange(60) / m) + rng.normal(size=60)
        parts.append(
            pd.DataFrame({"id": name, "ds": pd.date_range("2015", periods=60, freq=step), "y": y})
        )
    pd.concat(parts).to_csv(tmp_path / "both.csv", index=False)
    out = run(tmp_path / "both.csv", "--method", "pretrained", "--h", 1)[1]
    expected = 100 + 20 * np.sin(2 * np.pi * 60 / np.array([12, 7]))
    assert np.allclose(pd.read_csv(io.StringIO(out))["forecast"], expected, atol=3)


def test_names_stay_text_and_a_bad_series_costs_no_other(run, tmp_path):
    names = ["=1+1", "<script>$x^$", "short"]
    rows = [
        (name, t, t % 4 + k) for k, name in enumerate(names) for t in range(2 if k == 2 else 40)
    ]
    pd.DataFrame(rows, columns=["shop", "t", "n"]).to_csv(tmp_path / "f.csv", index=False)
    status, out, err = run(
        tmp_path / "f.csv", "--out", tmp_path / "o.csv", "--report", tmp_path / "r.html"
    )
    assert (status, out) == (0, "") and "'short' was left out" in err
    assert set(pd.read_csv(tmp_path / "o.csv")["unique_id"]) == {"'=1+1", names[1]}
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page


def test_a_short_series_loses_only_the_levels_not_asked_for(run, tmp_path):
    (tmp_path / "f").write_text("3\n5\n4\n6\n8\n7\n9\n")
    status, out, err = run(tmp_path / "f")
    assert (
        status == 0 and "hi-80" in out and "hi-95" not in out and "95% interval is left out" in err
    )
    status, _, err = run(tmp_path / "f", "--level", 95)
    assert status == 2 and "at least 19" in err


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["nowhere.csv"], "No such file"),
        ([AIRLINE.parent], "directory"),
        ([AIRLINE, "--level", "0.95"], "Did you mean 95"),
        ([AIRLINE, "--h", "10001"], "10,000"),
        ([AIRLINE, "--value", "x"], "'passengers'"),
        ([AIRLINE, "--out", "no/folder.csv"], "folder"),
        ([AIRLINE, "--out", "same", "--report", "same"], "overwrite"),
    ],
)
def test_errors_are_one_line_with_status_2(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_nothing_is_overwritten_or_half_written(run, tmp_path, monkeypatch):
    source, link, old = (tmp_path / name for name in ("in.csv", "link.csv", "old.csv"))
    source.write_bytes(AIRLINE.read_bytes())
    link.hardlink_to(source)
    assert run(source, "--out", link)[0] == 2 and source.read_bytes() == AIRLINE.read_bytes()

    def full(_):
        raise OSError(28, "No space left")

    old.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert run(source, "--method", "mean", "--out", old)[0] == 2
    assert old.read_text() == "old" and len(list(tmp_path.iterdir())) == 3


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "fuzzylib", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "forecast" in done.stdout and "numpy" not in done.stderr


def forecasts(out):
    return pd.read_csv(io.StringIO(out))["forecast"]


@pytest.mark.parametrize("method", ["auto", "arima"])
def test_drivers_take_their_future_from_the_rows_without_a_value(run, tmp_path, method):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"month": pd.period_range("2020-01", periods=40, freq="M")})
    table["price"] = rng.uniform(1, 3, 40).round(2)
    sales = 100 - 20 * table["price"] + rng.normal(size=40)
    table.assign(sales=sales[:36]).to_csv(tmp_path / "f.csv", index=False)

    status, out, err = run(tmp_path / "f.csv", "--drivers", "price", "--method", method)
    assert status == 0 and "Drivers: price" in err and "dropped" not in err
    assert np.abs(forecasts(out) - sales[36:].to_numpy()).max() < 4

    status, out, err = run(tmp_path / "f.csv", "--drivers", 2, "--method", method, "--h", 6)
    assert status == 0 and len(forecasts(out)) == 6 and "without drivers" in err
    status, _, err = run(tmp_path / "f.csv", "--drivers", "price", "--value", "price")
    assert status == 2 and "another role" in err


def test_repairs_are_reported_and_can_be_turned_on_and_off(run, tmp_path):
    y = np.where(np.arange(40) == 30, 4100, 100 + np.random.default_rng(0).normal(size=40))
    np.savetxt(tmp_path / "y.txt", y, "%.1f")
    mean = [tmp_path / "y.txt", "--method", "mean", "--h", 1]

    _, out, err = run(*mean, "--repair", "--report", tmp_path / "r.html")
    assert forecasts(out).item() < 101 and "4100 at 31" in err and "--no-repair outliers" in err
    assert "4100 at 31" in (tmp_path / "r.html").read_text(encoding="utf-8")
    for options in ([], ["--repair", "--no-repair", "outliers"], ["--repair", "--no-repair"]):
        assert forecasts(run(*mean, *options)[1]).item() > 199


def test_the_report_holds_the_residuals(run, tmp_path):
    (tmp_path / "f").write_text("3\n5\n4\n8\n7\n9\n8\n13\n")
    run(tmp_path / "f", "--method", "last-value", "--report", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Residuals" in page and f"mean is {10 / 7:.3g}, the mean size {16 / 7:.3g}" in page
