"""Learning a rule base: the gradient, the examples, the quantiles and the command."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import expon

import fuzzylib as fz
from fuzzylib.cli import main
from fuzzylib.forecasting.pretrained import descent, training
from fuzzylib.forecasting.pretrained.examples import Examples, Source, draw
from fuzzylib.forecasting.rules.base import PROBABILITIES

SMALL = training.Settings(rules=3, examples=6000, updates=500, batch=256)


def walks(count, n, seed=0):
    return list(np.exp(np.random.default_rng(seed).normal(0, 0.05, (count, n)).cumsum(axis=1)))


def test_the_gradient_against_finite_differences():
    rng = np.random.default_rng(0)
    drawn = draw([Source("walks", 4, walks(9, 60))], 500, rng)[rng.integers(500, size=40)]
    batch = Examples(*(v.astype(float) if v.dtype == "f4" else v for v in vars(drawn).values()))
    start = training._start(batch[np.arange(3)])
    p = {name: value + rng.normal(0, 0.02, value.shape) for name, value in start.items()}
    _, gradient = descent.loss_and_gradient(p, batch)

    for name, value in p.items():
        step = 1e-7 * rng.normal(size=value.shape)
        up, down = (
            descent.loss_and_gradient(p | {name: value + s}, batch)[0] for s in (step, -step)
        )
        assert (up - down) / 2 == pytest.approx(np.vdot(gradient[name], step), rel=1e-4, abs=0), (
            name
        )


def test_a_target_leads_back_to_the_value_that_followed():
    # Each value is 1.1 times the last, so the logarithm k steps on is k changes higher.
    examples = draw([Source("growth", 1, [1.1 ** np.arange(30)])], 2000, np.random.default_rng(0))
    known = examples.weights > 0
    assert known.any() and not known.all()
    assert_allclose(examples.targets[known], examples.steps[known], rtol=1e-4)


def test_a_filled_value_is_no_outcome():
    y = np.array([1, 2, 4, np.nan, 9.0])
    examples = draw([Source("gap", 1, [y])], 3000, np.random.default_rng(0))
    assert examples.weights[examples.steps == 1].any()
    y[2] = np.nan  # now only the last value is an outcome, three steps after the second
    examples = draw([Source("gap", 1, [y])], 3000, np.random.default_rng(0))
    assert set(examples.steps[examples.weights > 0]) == {3}


def test_the_quantiles_of_skewed_noise_are_learned():
    rng = np.random.default_rng(0)
    series = list(np.exp(0.1 * rng.exponential(size=(400, 60))))
    rules = training.pretrain([Source("noise", 1, series)], SMALL)
    outlook = rules.outlook(np.exp(0.1 * rng.exponential(size=(500, 50))), 1, 3)
    quantiles = outlook.median[:, 2, None] + outlook.spread[:, 2, None] * outlook.shape
    inner = (PROBABILITIES >= 0.1) & (PROBABILITIES <= 0.9)
    assert_allclose(expon.cdf(quantiles / 0.1).mean(axis=0)[inner], PROBABILITIES[inner], atol=0.06)
    assert ((rules.sharpness > 0).sum(axis=1) == SMALL.conditions).all()


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.setattr(training.Settings, "for_values", lambda count, seed: SMALL)

    def run(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


def seesaw(rng, n):
    """Each value lies on the other side of 100 from the one before."""
    y = rng.normal(0, 5, n)
    for t in range(1, n):
        y[t] -= 0.9 * y[t - 1]
    return 100 + y


def test_the_command_learns_what_is_peculiar_to_a_folder(run, tmp_path):
    rng, folder, out = np.random.default_rng(0), tmp_path / "own", tmp_path / "own" / "rules.json"
    (folder / "more").mkdir(parents=True)
    years = pd.date_range("1961", periods=60, freq="YS", name="date")
    pd.DataFrame({f"s{k}": seesaw(rng, 60) for k in range(30)}, years).to_csv(folder / "wide.csv")
    quarters = pd.date_range("2010", periods=20, freq="QS", name="date")
    pd.Series(seesaw(rng, 20), quarters, name="n").to_excel(folder / "more" / "one.xlsx")
    (folder / "notes.txt").write_text("Nothing to see.\n")

    status, _, said = run("pretrain", folder, "--out", out)
    assert status == 0 and "learning: 100%" in said and "notes.txt was left out" in said
    sources = json.loads(out.read_text())["about"]["sources"]
    assert [(one["season length"], one["series"]) for one in sources] == [(1, 30), (4, 1)]

    first = out.read_bytes()
    assert "rules.json was" not in run("pretrain", folder, "--out", out)[2]
    assert out.read_bytes() == first

    new = np.array([seesaw(rng, 41) for _ in range(40)])
    own = fz.PretrainedForecaster(1, out, repairs=False)
    ahead = [own.predict(y=y[:-1])["forecast"].item() for y in new]
    assert fz.metrics.mae(new[:, -1], ahead) < 0.7 * np.abs(new[:, -1] - 100).mean()

    status, table, _ = run(
        "forecast", folder / "more" / "one.xlsx", "--method", "pretrained", "--rules", out
    )
    expected = fz.PretrainedForecaster(4, out).predict(
        y=fz.read_series(folder / "more" / "one.xlsx")
    )
    assert float(table.splitlines()[1].split(",")[1]) == pytest.approx(expected["forecast"].item())


def test_the_command_names_what_is_wrong(run, tmp_path):
    data, out = tmp_path / "y.csv", tmp_path / "rules.json"
    assert "No file in" in run("pretrain", tmp_path, "--out", out)[2]
    data.write_text("y\n" + "7\n" * 20)
    for arguments, words in [
        (("pretrain", tmp_path, "--out", out), "No series ever changes"),
        (("pretrain", data, "--out", out), "is not a folder"),
        (("pretrain", tmp_path, "--out", data), "would overwrite"),
        (("forecast", data, "--rules", data), "--rules needs --method pretrained"),
        (("forecast", data, "--method", "pretrained", "--rules", data), "is not JSON"),
    ]:
        status, _, said = run(*arguments)
        assert status == 2 and words in said
    assert not out.exists() and data.read_text().count("7") == 20
