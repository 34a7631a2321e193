"""What every forecaster owes its users."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.base import clone
from sklearn.exceptions import NotFittedError

import fuzzylib as fz

FORECASTERS = [
    fz.MeanForecaster(),
    fz.LastValueForecaster(),
    fz.DriftForecaster(),
    fz.SeasonalNaiveForecaster(4),
    fz.MovingAverageForecaster(),
    fz.ExponentialSmoothingForecaster(),
    fz.ARIMAForecaster(season_length=4),
    fz.LaggedForecaster(fz.ANFISRegressor(), lags=2, difference=1),
    fz.CollaborativeForecaster(2, max_rounds=1, network=fz.FuzzyNetworkRegressor(1, trainer="lm")),
    fz.FuzzyTimeSeriesForecaster(difference=1),
    fz.SeasonalFuzzyForecaster(4, n_sets=(3, 4), n_hidden=2, n_networks=1),
    fz.ThetaForecaster(4),
    fz.ETSForecaster(4),
    fz.DeseasonalizedForecaster(fz.LaggedForecaster(fz.MinimumRangeRegressor(), 1, 1), 4),
    fz.ConsensusForecaster([fz.LastValueForecaster(), fz.ThetaForecaster(4), fz.MeanForecaster()]),
    fz.PooledSugenoForecaster(4),
    fz.AutoForecaster(4),
]
every = pytest.mark.parametrize("model", FORECASTERS, ids=lambda model: type(model).__name__)
t = np.arange(60)
y = 50 + 0.3 * t + 4 * np.sin(np.pi * t / 2) + np.random.default_rng(0).normal(size=60)


def test_no_forecaster_is_missing_from_these_tests():
    public = {name for name in fz.__all__ if name.endswith("Forecaster")} - {"Forecaster"}
    assert public == {type(model).__name__ for model in FORECASTERS}


@every
@pytest.mark.parametrize("refit", [True, False])
def test_later_data_change_no_earlier_forecast(model, refit):
    changed = np.where(t >= 56, 3 * y, y)
    a, b = (fz.backtest({"f": model}, s, 3, 2, refit, 80, step_size=2) for s in (y, changed))
    early = a["cutoff"] < 56
    assert early.sum() == 3 and (a["y"][early] != b["y"][early]).any()
    columns = ["f", "f-lo-80", "f-hi-80"]
    assert_allclose(a.loc[early, columns], b.loc[early, columns], rtol=1e-9)


@every
def test_intervals_nest_around_the_forecast(model):
    model = clone(model).fit(y)
    frame = model.predict(15, [95, 80])
    ends = ["forecast-lo-95", "forecast-lo-80", "forecast", "forecast-hi-80", "forecast-hi-95"]
    assert (np.diff(frame[ends]) >= 0).all() and (frame[ends[1]] < frame[ends[3]]).all()
    assert_allclose(frame["forecast"], model.predict(15)["forecast"])
    with pytest.raises(ValueError, match="Did you mean 95"):
        model.predict(level=0.95)


@every
def test_units_refits_histories_and_pickles(model):
    model = clone(model).fit(y)
    expected = model.predict(3)["forecast"]
    assert_allclose(model.predict(3, y=y)["forecast"], expected)
    assert model.predict(1, y=y[:-5])["ds"].tolist() == [55]
    assert_allclose(pickle.loads(pickle.dumps(model)).predict(3)["forecast"], expected)
    corners = model.predict_fuzzy(3)[["left", "core", "right"]]
    assert (np.diff(corners) >= 0).all()
    assert_allclose(model.fit(y * 1024).predict(3)["forecast"] / 1024, expected, rtol=2e-3)


@every
@pytest.mark.parametrize("value", [0.0, -3.5])
def test_constant_series(model, value):
    assert_allclose(clone(model).fit(np.full(60, value)).predict(3)["forecast"], value, atol=1e-5)


@every
def test_misuse(model):
    with pytest.raises(NotFittedError):
        clone(model).predict()
    with pytest.raises(ValueError, match="NaN in row 7"):
        clone(model).fit(np.where(t == 7, np.nan, y))
    if (least := model._needs()) > 1:
        with pytest.raises(ValueError, match=f"at least {least} values"):
            clone(model).fit(y[: least - 1])
    assert np.isfinite(clone(model).fit(y[:least]).predict(2)["forecast"]).all()


@pytest.mark.parametrize(
    "index, following",
    [
        (pd.to_datetime(["2020-01-31", "2020-02-29", "2020-03-31"]), pd.Timestamp("2020-04-30")),
        (pd.to_datetime(["2020-01-15", "2020-02-15", "2020-03-15"]), pd.Timestamp("2020-04-15")),
        (pd.to_datetime(["2020-01-02", "2020-01-03", "2020-01-06"]), pd.Timestamp("2020-01-07")),
        (pd.period_range("2020Q2", periods=3, freq="Q"), pd.Period("2021Q1")),
        (pd.Index([1990, 1995, 2000]), 2005),
    ],
)
def test_forecasts_carry_their_target_time(index, following):
    assert fz.LastValueForecaster().fit(pd.Series(1.0, index)).predict()["ds"][0] == following


@pytest.mark.parametrize(
    "index, cause",
    [([1, 2, 4], "2 is followed by 4"), ([1, 1, 2], "more than once"), (list("abc"), "dates")],
)
def test_irregular_times_are_refused(index, cause):
    with pytest.raises(ValueError, match=cause):
        fz.LastValueForecaster().fit(pd.Series(1.0, index))
