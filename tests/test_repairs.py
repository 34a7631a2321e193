"""Series with an accident in them get a forecast on their own scale, and a warning."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sklearn.base import clone
from sklearn.linear_model import LinearRegression

import fuzzylib as fz
from fuzzylib.cli.arguments import REPAIRS
from fuzzylib.forecasting.repairs.plan import KINDS, leading_zeros

REPAIRING = [
    fz.AutoForecaster(12),
    fz.PooledSugenoForecaster(),
    fz.PretrainedForecaster(12),
    fz.RepairedForecaster(fz.ThetaForecaster()),
]
every = pytest.mark.parametrize("model", REPAIRING, ids=["auto", "pooled", "pretrained", "wrapper"])
LAST_VALUE = fz.RepairedForecaster(fz.LastValueForecaster(), 12)


def noise(mean, spread, n, seed=0):
    return np.random.default_rng(seed).normal(mean, spread, n)


def changed(y, start, values):
    return np.r_[y[:start], values, y[start + len(values) :]]


def monthly(y):
    return pd.Series(y, pd.date_range("2010", periods=len(y), freq="MS"))


ACCIDENTS = {  # the series, its kind, what the warning says, the true level, and the noise
    "launch": (np.r_[np.zeros(36), noise(100, 10, 24)], "zeros", "start at 2013-01-01", 100, 10),
    "spike": (changed(noise(100, 5, 60), 45, [5000]), "outliers", "5000 at 2013-10-01", 100, 5),
    "last": (changed(noise(100, 5, 60), 59, [900]), "outliers", "may instead begin", 100, 5),
    "first": (changed(noise(-40, 2, 30), 0, [900]), "outliers", "900 at 2010-01-01", -40, 2),
    "dip": (changed(noise(1000, 20, 72), 55, [50, 100, 400, 800]), "shocks", "2014-08", 1000, 20),
    "step up": (np.r_[noise(100, 3, 48), noise(300, 3, 12, 1)], "shifts", "2014-01-01", 300, 3),
    "step down": (np.r_[noise(500, 10, 40), noise(410, 10, 6, 1)], "shifts", "2013-05", 410, 10),
}


@every
@pytest.mark.parametrize("case", ACCIDENTS)
def test_an_accident_is_named_and_leaves_no_trace(model, case):
    y, kind, words, level, spread = ACCIDENTS[case]
    with pytest.warns(UserWarning, match=f"{words}.*repairs={{'{kind}': False}}"):
        model = clone(model).fit(monthly(y))
    frame = model.predict(12, 95)
    assert_allclose(frame["forecast"], level, atol=2 * spread)
    assert_allclose(frame[["forecast-lo-95", "forecast-hi-95"]], level, atol=10 * spread)
    assert len(model.repairs_) == 1 and model.y_.tolist() == y.tolist()


@pytest.mark.parametrize("case", ACCIDENTS)
def test_each_repair_can_be_turned_off(case):
    y, kind, *_ = ACCIDENTS[case]
    off = {kind: False, "shifts": False}  # a launch is a shift too
    for repairs in (off, False):
        model = fz.RepairedForecaster(fz.MeanForecaster(), 12, repairs=repairs).fit(y)
        assert model.repairs_ == [] and model.forecaster_.mean_ == pytest.approx(y.mean())


@every
def test_a_series_that_has_stopped_stays_so(model):
    y = np.r_[noise(100, 5, 60) + 20 * np.sin(np.arange(60) * np.pi / 6), np.zeros(6)]
    with pytest.warns(UserWarning, match="zero since 2015-01-01"):
        model = clone(model).fit(monthly(y))
    assert_allclose(model.predict(12)["forecast"], 0, atol=1e-6)


def test_a_closed_season_is_no_stop():
    y = np.tile([5, 9, 12, 14, 12, 9, 5, 3, 0, 0, 0, 0.0], 4)
    assert fz.PretrainedForecaster(12).predict(4, y=y)["forecast"].iloc[-1] > 10


def test_a_last_month_that_is_not_in_yet():
    y = fz.datasets.load_airline().astype(float)
    with pytest.warns(UserWarning, match="0 at 1960-12-01"):
        model = clone(LAST_VALUE).fit(y.mask(y.index == "1960-12", 0))
    assert model.predict()["forecast"].item() == pytest.approx(y.iloc[-1], rel=0.05)


def test_a_new_history_is_repaired_too():
    model = fz.RepairedForecaster(fz.MovingAverageForecaster(20)).fit(noise(100, 5, 60))
    with pytest.warns(UserWarning, match="5000 at 45"):
        assert model.predict(y=ACCIDENTS["spike"][0])["forecast"].item() < 105


def test_an_in_sample_forecast_does_not_foresee_a_shift():
    with pytest.warns(UserWarning, match="shifts"):
        fitted = clone(LAST_VALUE).fit(ACCIDENTS["step up"][0]).predict_in_sample()
    assert fitted["forecast"][48] < 110 and fitted["forecast"][52] > 290


def test_a_shift_does_not_leak_into_the_season():
    season = np.resize(1 + 0.3 * np.sin(np.arange(12) * np.pi / 6), 84)
    y = np.r_[np.full(62, 100), np.full(22, 300)] * season * noise(1, 0.02, 84)
    with pytest.warns(UserWarning, match="level shifts at 62"):
        model = fz.RepairedForecaster(fz.ThetaForecaster()).fit(y[:72])
    assert_allclose(model.predict(12)["forecast"], 300 * season[72:], rtol=0.07)


@pytest.mark.parametrize(
    "y",
    [
        noise(100, 3, 26) + 500 * (np.arange(26) % 12 == 11),
        noise(100, 3, 72) + 500 * (np.arange(72) % 12 == 11),
        np.random.default_rng(0).poisson(0.2, 60) * 10.0,
        np.r_[0, 0, 0, np.random.default_rng(0).poisson(1.0, 57)],
        1.08 ** np.arange(80),
        noise(0, 0.1, 80) + np.repeat([10, 20, 14, 25, 18], 16),
        fz.datasets.load_airline().to_numpy(),
    ],
    ids=["two Decembers", "six", "sparse", "counts", "growth", "steps", "airline"],
)
def test_a_series_own_habits_are_no_accidents(y):
    assert clone(LAST_VALUE).fit(y).repairs_ == []


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_few_plain_series_are_touched():
    plain = [fz.datasets.make_mixed_series(seed) for seed in range(240) if seed % 8 != 7]
    assert np.mean([bool(clone(LAST_VALUE).fit(y).repairs_) for y in plain]) < 0.02


def test_leading_zeros_by_hand():
    # Eight live values without a zero put its chance at 1/10; three in a row, at 1/1000.
    assert [leading_zeros(np.r_[np.zeros(k), np.ones(8)]) for k in (0, 2, 3)] == [0, 0, 3]
    assert leading_zeros(np.zeros(9)) == 0


@every
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_launch_that_leaves_little_is_not_refused(model):
    frame = clone(model).fit(np.r_[np.zeros(40), 100, 104]).predict(3, 95)
    assert frame["forecast"].between(90, 120).all() and frame.notna().all(axis=None)


@every
def test_what_was_never_negative_is_not_forecast_so(model):
    fall = np.linspace(300, 10, 48)
    with warnings.catch_warnings(record=True, action="always") as said:
        frame = clone(model).fit(fall).predict(12, 95)
    assert frame.iloc[:, 1:].min(axis=None) >= 0
    # The pooled rules work in logarithms, and so come near zero without being held.
    assert ("held at zero" in str([one.message for one in said])) == (frame["forecast"].min() == 0)
    counts = np.random.default_rng(0).poisson(1.0, 60)
    assert clone(model).fit(counts).predict(12, 95)["forecast-lo-95"].min() == 0
    allowed = clone(model).set_params(repairs={"negatives": False}).fit(counts)
    assert allowed.predict(12, 95)["forecast-lo-95"].min() < 0


def test_a_plain_method_still_computes_its_formula():
    assert fz.DriftForecaster().fit([30, 20, 10]).predict(3)["forecast"].tolist() == [0, -10, -20]


def test_a_recursion_that_diverges_is_reported_and_can_be_caught():
    y = np.r_[noise(10, 0.1, 30), 11, 14, 25]
    model = fz.LaggedForecaster(LinearRegression(), 1)
    with pytest.warns(UserWarning, match="diverges.*RepairedForecaster"):
        assert model.fit(y).predict(12)["forecast"].max() > 1e4

    only = dict.fromkeys(["outliers", "shocks", "shifts"], False)
    with pytest.warns(UserWarning, match="diverges.*stands in"):
        frame = fz.RepairedForecaster(model, repairs=only).fit(y).predict(12)
    assert_allclose(frame["forecast"], 25 + np.arange(1, 13) * (25 - y[0]) / 32)


class Treacherous(fz.Forecaster):
    """As good as the mean in the contest, and then at fault on the whole series."""

    def __init__(self, fault="explodes"):
        self.fault = fault

    def _fit(self, y, X):
        if self.fault == "cannot fit" and len(y) == 60:
            raise RuntimeError("out of order")

    def _forecast(self, y, h, X):
        if len(y) < 60:
            return np.full(h, y.mean())
        if self.fault == "raises":
            raise RuntimeError("out of order")
        return {"explodes": 100 * 3.0 ** np.arange(h), "nan": np.full(h, np.nan)}.get(
            self.fault, np.full(h, 1e6)
        )


@pytest.mark.parametrize("fault", ["explodes", "nan", "far off", "raises", "cannot fit"])
@pytest.mark.parametrize("partner", [{}, {"mean": fz.MeanForecaster()}], ids=["alone", "with"])
def test_no_member_wrecks_a_blend_or_leaves_it_in_silence(fault, partner):
    model = fz.AutoForecaster(1, candidates={"traitor": Treacherous(fault), **partner})
    with warnings.catch_warnings(record=True, action="always") as said:
        frame = model.fit(noise(100, 5, 60)).predict(6)
    assert model.backtest_["weight"]["traitor"] > 0.4
    assert frame["forecast"].between(85, 115).all()
    assert any("traitor is left out" in str(one.message) for one in said)


@pytest.mark.parametrize("repairs, cause", [("all", "True, False or a dict"), ({"x": 1}, "zeros")])
def test_a_mistaken_choice_of_repairs(repairs, cause):
    with pytest.raises(ValueError, match=cause):
        fz.PooledSugenoForecaster(repairs=repairs).fit(np.arange(30))


def test_the_command_knows_every_kind():
    assert REPAIRS == KINDS


@st.composite
def awkward_series(draw):
    """Noise, a walk, a trend or counts; perhaps seasonal; with up to two accidents."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    n = draw(st.integers(14, 70))
    e, t = rng.normal(size=n), np.arange(n)
    y = [50 + 2 * e, 50 + e.cumsum(), 5 + t + e, rng.poisson(1.0, n) * 1.0, e][
        draw(st.integers(0, 4))
    ]
    y = y * (1 + draw(st.sampled_from([0, 0.4])) * np.sin(np.pi * t / 2))
    for accident in draw(
        st.lists(st.sampled_from(["spike", "dip", "step", "launch", "flat"]), max_size=2)
    ):
        at = draw(st.integers(1, n - 1))
        y = {
            "spike": y + 1000 * (t == at),
            "dip": y * np.where((t >= at) & (t < at + 4), 0.05, 1),
            "step": y + 200 * (t >= at),
            "launch": y * (t >= at),
            "flat": np.where(t < at, y[at], y),
        }[accident]
    return y


QUICK = {"theta": fz.ThetaForecaster(4), "ets": fz.ETSForecaster(4), "drift": fz.DriftForecaster()}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "model, examples",
    [
        (fz.AutoForecaster(4), 8),
        (fz.AutoForecaster(4, candidates=QUICK), 40),
        (fz.PooledSugenoForecaster(4), 40),
        (fz.RepairedForecaster(fz.ETSForecaster(4)), 40),
    ],
    ids=["auto", "quick auto", "pooled", "wrapper"],
)
def test_awkward_series(model, examples):
    @settings(max_examples=examples)
    @given(awkward_series(), st.sampled_from([2.0**-20, 2.0**30]))
    def check(y, unit):
        order = ["forecast-lo-95", "forecast-lo-80", "forecast", "forecast-hi-80", "forecast-hi-95"]
        found = clone(model).fit(y).predict(8, [80, 95])[order].to_numpy()
        assert np.isfinite(found).all() and (np.diff(found) >= 0).all()
        assert found.min() >= 0 or y.min() < 0

        size = np.ptp(y) + 0.01 * np.abs(y).max() + 1e-6
        assert y.min() - 3 * size <= found[:, 2].min() and found[:, 2].max() <= y.max() + 3 * size
        assert y.min() - 8 * size <= found.min() and found.max() <= y.max() + 8 * size

        scaled = clone(model).fit(y * unit).predict(8, [80, 95])[order].to_numpy() / unit
        assert_allclose(scaled, found, atol=0.02 * size if y.any() else np.inf)

    check()
