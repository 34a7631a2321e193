"""What every forecaster owes its users."""

import pickle

import numpy as np
import pandas as pd
import pytest
from leaks import sees_ahead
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
    fz.PretrainedForecaster(4),
    fz.AutoForecaster(4),
    fz.RepairedForecaster(fz.ThetaForecaster(4)),
]
every = pytest.mark.parametrize("model", FORECASTERS, ids=lambda model: type(model).__name__)
t = np.arange(60)
y = 50 + 0.3 * t + 4 * np.sin(np.pi * t / 2) + np.random.default_rng(0).normal(size=60)


def test_no_forecaster_is_missing_from_these_tests():
    public = {name for name in fz.__all__ if name.endswith("Forecaster")} - {"Forecaster"}
    assert public == {type(model).__name__ for model in FORECASTERS}


@every
@pytest.mark.filterwarnings("ignore::UserWarning")  # the later data are wild on purpose
@pytest.mark.parametrize("refit", [True, False])
def test_later_data_change_no_earlier_forecast(model, refit):
    assert not sees_ahead(model, y, refit)


@every
def test_in_sample_forecasts_are_those_from_the_values_before(model):
    model = clone(model).fit(y)
    fitted = model.predict_in_sample(last=14)
    assert list(fitted) == ["ds", "y", "forecast"] and fitted["ds"].tolist() == list(range(46, 60))
    assert_allclose(fitted["y"], y[46:])
    for t in (46, 53, 59):
        expected = model.predict(1, y=y[:t])["forecast"].item()
        assert fitted["forecast"][t - 46] == pytest.approx(expected, rel=1e-7)

    missing = model.predict_in_sample()["forecast"].isna()
    assert len(missing) == 60 and missing[0] and missing.is_monotonic_decreasing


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


def test_the_advice_on_a_gap_can_be_followed():
    y = fz.datasets.load_airline().astype(float)
    y.iloc[[0, 5]] = np.nan
    with pytest.raises(ValueError, match=r"row 0 .* interpolate\(\)\. Only rows at a series' ends"):
        fz.LastValueForecaster().fit(y)
    assert len(fz.LastValueForecaster().fit(y.interpolate().iloc[1:]).y_) == 143


@pytest.mark.parametrize("model", [fz.LastValueForecaster(), fz.PretrainedForecaster()], ids=repr)
def test_an_empty_long_frame_is_called_empty(model):
    with pytest.raises(ValueError, match="The long frame has no rows"):
        model.fit(pd.DataFrame(columns=["unique_id", "ds", "y"]))
