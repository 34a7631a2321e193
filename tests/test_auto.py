import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.forecasting.theta import ThetaModel

import fuzzylib as fz
from fuzzylib.forecasting.core import seasons
from fuzzylib.forecasting.core.history import History

rng = np.random.default_rng(0)


def infer_season(y):
    return seasons.infer_season(History.of(y))


class Broken(fz.Forecaster):
    def _fit(self, y, X):
        raise RuntimeError("out of order")


@pytest.mark.parametrize(
    "freq, m",
    [("MS", 12), ("QE", 4), ("YS", 1), ("W", 52), ("D", 7), ("B", 5), ("h", 24), ("30min", 2 * 24)],
)
def test_the_season_from_the_calendar(freq, m):
    assert infer_season(pd.Series(1.0, pd.date_range("2020", periods=30, freq=freq))) == m


def test_the_season_from_the_values():
    assert infer_season(fz.datasets.load_airline().reset_index(drop=True)) == 12
    assert (
        infer_season(pd.Series(5 * np.sin(np.arange(150) * 2 * np.pi / 7) + rng.normal(size=150)))
        == 7
    )
    assert {infer_season(pd.Series(rng.normal(size=100).cumsum())) for _ in range(20)} == {1}


def test_a_failing_candidate_is_reported_and_a_losing_fuzzy_one_is_admitted():
    candidates = {
        "broken": Broken(),
        "drift": fz.DriftForecaster(),
        "chen": fz.FuzzyTimeSeriesForecaster(),
    }
    with pytest.warns(UserWarning, match="broken failed.*out of order"):
        model = fz.AutoForecaster(candidates=candidates).fit(np.arange(40))
    assert list(model.members_) == ["drift"] and list(model.skipped_) == ["broken"]
    assert "no fuzzy method beat" in model.summary_


def test_a_fuzzy_method_wins_on_a_nonlinear_series():
    model = fz.AutoForecaster(
        1,
        candidates={
            "anfis": fz.LaggedForecaster(fz.ANFISRegressor()),
            "last": fz.LastValueForecaster(),
        },
    )
    assert "anfis beat" in model.fit(fz.datasets.make_mackey_glass(400)[100:]).summary_


def test_theta_agrees_with_statsmodels():
    y = fz.datasets.load_airline().astype(float)
    assert_allclose(
        fz.ThetaForecaster().fit(y).predict(12)["forecast"],
        ThetaModel(y).fit().forecast(12),
        rtol=5e-3,
    )


def test_the_pretrained_rules_lead_until_the_series_says_otherwise():
    walk = 100 + np.random.default_rng(1).normal(size=40).cumsum()
    assert fz.AutoForecaster(1).fit(walk).backtest_["weight"].idxmax() == "pretrained"
    assert "pretrained" not in fz.AutoForecaster(1).fit(10 + 2.0 * np.arange(40)).members_

    wave = 50 + 10 * np.sin(2 * np.pi * np.arange(90) / 13)
    model = fz.AutoForecaster(1).fit(wave[:80] + np.random.default_rng(1).normal(size=80))
    assert fz.metrics.mae(wave[80:], model.predict(10)["forecast"]) < 3


def test_the_studies_methods_enter_for_a_long_series():
    y = fz.datasets.make_mackey_glass(300)[100:]
    assert "anfis" in fz.AutoForecaster(1).fit(y).backtest_.query("fuzzy").index
    assert "anfis" not in fz.AutoForecaster(1).fit(y[1:]).backtest_.index
