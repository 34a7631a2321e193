import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import linprog

import fuzzylib as fz
from fuzzylib.forecasting import pooled
from fuzzylib.forecasting.core.frames import as_long
from fuzzylib.forecasting.rules.windows import Lags, Windows
from fuzzylib.models.local_rules import fit_local_lines


def collection(count, m, seed=0):
    """Noise about a level, walks and trends, of unequal lengths; some negative, some with zeros."""
    rng, many = np.random.default_rng(seed), {}
    for k in range(count):
        t = np.arange(rng.integers(4, 8) * max(m, 12))
        e, wave = rng.normal(size=len(t)), 3 * np.sin(2 * np.pi * t / m + k)
        y = [30 + e, 50 + e.cumsum(), 0.3 * t + e - 10, np.maximum(e + 1, 0)][k % 4]
        many[f"s{k}"] = pd.Series(y + wave * (k % 4 < 3))
    return many


@given(st.integers(1, 13), st.integers(2, 70), st.integers(0, 99))
def test_a_window_sees_nothing_after_its_origin(m, origin, seed):
    x = np.random.default_rng(seed).normal(size=80) + 3 * np.sin(2 * np.pi * np.arange(80) / m)
    whole, cut = (Windows.of(part, np.array([origin]), m, 12, 5) for part in (x, x[:origin]))
    for name, value in vars(whole).items():
        assert_allclose(value, getattr(cut, name), atol=1e-9)


def test_one_rule_comes_near_the_least_absolute_error():
    rng = np.random.default_rng(0)
    A = np.column_stack([rng.normal(size=(200, 2)), np.ones(200)])
    y = A @ [2, -1, 3] + rng.standard_cauchy(200)
    least = -linprog(-y, A_eq=A.T, b_eq=np.zeros(3), bounds=(-1, 1)).fun
    lines, _ = fit_local_lines(A, y[:, None], np.ones((200, 1)), np.ones(200), 0, 0)
    assert least <= np.abs(y - A @ lines[0, :, 0]).sum() < 1.005 * least


@pytest.mark.filterwarnings("ignore:The forecast diverges", "ignore:.*To turn this off")
@pytest.mark.parametrize("m", [1, 7, 12, 52])
def test_it_beats_the_naive_forecasts_on_series_that_it_never_saw(m):
    model = fz.PooledSugenoForecaster(m).fit(as_long(collection(60, m)))
    errors = []
    for y in collection(40, m, seed=1).values():
        past, actual = y.to_numpy()[:-8], y.to_numpy()[-8:]
        ours = model.predict(8, y=past)["forecast"]
        assert ours.min() >= 0 or past.min() < 0
        errors.append([fz.metrics.mae(actual, f) for f in (ours, np.resize(past[-m:], 8))])
    ours, naive = np.mean(errors, axis=0)
    assert ours < 0.93 * naive
    assert np.isfinite(model.predict(500, 80, y=past).iloc[:, 1:]).all().all()


@pytest.mark.filterwarnings("ignore:.*To turn this off")
def test_intervals_are_calibrated_across_series():
    many = collection(400, 12)
    model = fz.PooledSugenoForecaster().fit(as_long({name: y[:-12] for name, y in many.items()}))
    frame, actual = model.predict(12, [80, 95]), np.concatenate([y[-12:] for y in many.values()])
    inside = [
        fz.metrics.hit_rate(actual, frame[f"forecast-lo-{k}"], frame[f"forecast-hi-{k}"])
        for k in (80, 95)
    ]
    assert_allclose(inside, [80, 95], atol=3)


@pytest.mark.parametrize("model", [fz.PooledSugenoForecaster(), fz.AutoForecaster(12)], ids=repr)
def test_one_bad_series_costs_no_other(model):
    many = collection(14, 12) | {
        "bad": pd.Series([1, np.nan, 3, 4, 5.0]),
        "flat": pd.Series(np.zeros(30)),
    }
    with pytest.warns(UserWarning, match="'bad' was left out"):
        frame = model.fit(as_long(many)).predict(3, 80)
    assert set(frame["unique_id"]) == set(many) - {"bad"} and frame.notna().all().all()
    assert_allclose(frame["forecast"].iloc[-3:], 0, atol=1e-6)
    assert len(model.predict(2, 80, y=many["s0"])) == 2


def test_auto_learns_the_pooled_rules_from_all_the_series():
    long = as_long(collection(14, 12))
    auto = fz.AutoForecaster(12, candidates={"pooled": fz.PooledSugenoForecaster()}).fit(long)
    pd.testing.assert_frame_equal(auto.predict(5), fz.PooledSugenoForecaster().fit(long).predict(5))


@pytest.mark.parametrize("model", [fz.PooledSugenoForecaster(), fz.AutoForecaster(12)], ids=repr)
def test_each_series_own_model_gives_the_shared_intervals(model):
    model = model.fit(as_long(collection(12, 12)))
    whole = model.predict(2, 80).query("unique_id == 's1'").drop(columns="unique_id")
    own = model.models_["s1"].predict(h=2, level=80)
    pd.testing.assert_frame_equal(own, whole.reset_index(drop=True))
    assert model.predict_in_sample(last=3).groupby("unique_id").size().tolist() == [3] * 12


def test_the_system_is_the_model():
    y = fz.datasets.load_airline().to_numpy(float)
    model = fz.PooledSugenoForecaster().fit(as_long(collection(12, 12)))
    window = Windows.of(np.log(y), np.array([len(y)]), 12, 26, 24)
    z = model.system_.predict(np.hstack([window.premises, window.inputs]))
    assert_allclose(model.predict(24, y=y)["forecast"], np.exp(window.base + window.scale * z)[0])


def test_very_many_series_give_a_bounded_table_and_each_is_in_it(monkeypatch):
    monkeypatch.setattr(pooled, "MOST_WINDOWS", 300)
    series = [np.exp(np.random.default_rng(k).normal(0, 10.0**-k, 150)) for k in range(1, 6)]
    table = pooled._table(series, Lags(12), 6)
    assert 150 < len(table.scale) <= 305
    assert set(np.log10(table.scale).round()) == {-1, -2, -3, -4, -5}
