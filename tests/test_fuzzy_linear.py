import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fuzzylib as fz

X, y = np.arange(1.0, 6)[:, None], np.array([8, 6.4, 9.5, 9.5, 13])


@pytest.mark.parametrize(
    "order, s, optimum",
    [(1, 0, 14.25), (1, 0.5, 28.5), (2, 0.4, 112.8125), (3, 0.35, 421.468), (1.5, 0.3, 41.076)],
)
def test_model_one(order, s, optimum):
    assert fz.MinimumRangeRegressor(order, s).fit(X, y).objective_ == pytest.approx(optimum, 1e-4)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    "view, optimum", [((1, 1, 5), 3.78), ((2, 2, 5), 3.1274), ((1, 3, 6), 2.9738)]
)
def test_model_two(view, optimum, seed):
    model = fz.MaximumSatisfactionRegressor(*view, seed).fit(X, y)
    assert model.objective_ == pytest.approx(optimum, 1e-4)


def test_tanakas_symmetric_form_and_the_least_squares_core():
    model = fz.MinimumRangeRegressor(symmetric=True).fit(X, y)
    assert_allclose([model.intercept_, *model.coef_], [[3.9, 5.325, 6.75], [1.25] * 3], atol=1e-5)
    core = fz.MinimumRangeRegressor().fit(X, y).intercept_[1]
    assert core == pytest.approx(np.mean(y - 1.25 * X[:, 0]), abs=1e-5)


def test_the_least_feasible_range_is_stated_and_works():
    with pytest.raises(ValueError, match="least feasible range is 2.85"):
        fz.MaximumSatisfactionRegressor(max_range=2).fit(X, y)
    corners = fz.MaximumSatisfactionRegressor(max_range=2.85).fit(X, y).predict_fuzzy(X)
    assert fz.metrics.hit_rate(y, corners[:, 0], corners[:, 2]) == 100


def test_with_no_weight_on_the_range_the_core_is_least_squares():
    model = fz.CompromiseRegressor(range_weight=0).fit(X, y)
    assert_allclose([model.coef_[0, 1], model.intercept_[1]], np.polyfit(X[:, 0], y, 1), atol=1e-5)


@settings(max_examples=12)
@given(st.integers(0, 999), st.sampled_from([6, 60]), st.floats(1, 4), st.floats(0, 0.9))
def test_negative_inputs_give_ordered_triangles_that_cover(seed, n, order, s):
    rng = np.random.default_rng(seed)
    A, b = rng.normal(size=(n, 2)), rng.normal(size=n)
    second = fz.MaximumSatisfactionRegressor(order, 2, n_starts=3)
    for model in (
        fz.MinimumRangeRegressor(order, s),
        fz.CompromiseRegressor("absolute", 1, s),
        second,
    ):
        left, core, right = model.fit(A, b).predict_fuzzy(A).T
        level = getattr(model, "satisfaction", 0)
        assert (left + level * (core - left) <= b + 1e-9).all()
        assert (right + level * (core - right) >= b - 1e-9).all()
        assert (np.diff(model.predict_fuzzy(100 * rng.normal(size=(20, 2)))) >= 0).all()
    assert np.mean((right - left) ** order) <= second.max_range_**order * (1 + 1e-5)


def test_a_learning_curve_refuses_a_zero_yield():
    with pytest.raises(ValueError, match="y > 0; row 1"):
        fz.LearningCurve(fz.MinimumRangeRegressor()).fit(X, [1, 0, 1, 1, 1])


@pytest.mark.parametrize("seed", range(3))
def test_round_off_does_not_decide_model_two_on_the_lags_of_a_trend(seed):
    level = fz.datasets.load_co2().loc["2005":"2008", "trend"].to_numpy()
    rows = np.lib.stride_tricks.sliding_window_view(level, 4)
    nudged = rows * (1 + 1e-14 * np.random.default_rng(seed).normal(size=rows.shape))
    one, other = (
        fz.MaximumSatisfactionRegressor(n_starts=2).fit(r[:, :3], r[:, 3]) for r in (rows, nudged)
    )
    assert one.objective_ == pytest.approx(other.objective_, rel=1e-3)
