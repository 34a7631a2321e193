import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fuzzylib as fz

orders = st.tuples(st.integers(0, 3), st.integers(0, 2), st.integers(0, 3))
airline = fz.datasets.load_airline()


def test_chen_on_alabama():
    y = fz.datasets.load_enrollments()
    model = fz.FuzzyTimeSeriesForecaster(fz.IntervalFuzzifier(7, (13000, 20000))).fit(y)
    fitted = [model.predict(y=y.iloc[:k])["forecast"].item() for k in range(1, len(y))]
    assert round(fz.metrics.rmse(y.iloc[1:], fitted) ** 2) == 407_521
    assert round(fz.metrics.mape(y.iloc[1:], fitted), 2) == 3.11


@given(orders, orders, st.integers(2, 13))
def test_lags_are_those_of_the_multiplied_polynomials(order, seasonal, m):
    rng = np.random.default_rng(0)

    def polynomial(degree, differences, step):
        plain = np.poly([*rng.uniform(-0.9, -0.1, degree), *[1] * differences])
        return np.kron(np.atleast_1d(plain), np.eye(step)[0])

    own = np.convolve(polynomial(*order[:2], 1), polynomial(*seasonal[:2], m))
    errors = np.convolve(polynomial(order[2], 0, 1), polynomial(seasonal[2], 0, m))
    expected = tuple(np.flatnonzero(p)[1:].tolist() for p in (own, errors))
    assert fz.sarima_lags(order, seasonal, m) == expected


def test_the_papers_lags():
    model = fz.SeasonalFuzzyForecaster(order=(1, 1, 0), seasonal_order=(0, 1, 1), n_sets=5)
    model.fit(airline)
    assert (model.lags_, model.residual_lags_) == ([1, 2, 12, 13, 14], [12])
    assert model.fuzzifier_.cluster_centers_.shape == (5, 6)
    assert model.sizes_["n_hidden"] == model.search_.sort_values("rmse")["n_hidden"].iloc[0]


@pytest.mark.parametrize("y", [airline, fz.datasets.load_so2().iloc[:146]], ids=["air", "so2"])
def test_defaults_beat_the_seasonal_naive(y):
    both = {"fuzzy": fz.SeasonalFuzzyForecaster(), "naive": fz.SeasonalNaiveForecaster()}
    errors = fz.metrics.score(fz.backtest(both, y, 1, 24, refit=False))["rmse"]
    assert errors["fuzzy"] < errors["naive"]


@pytest.mark.parametrize("fuzzifier", [fz.IntervalFuzzifier(3), fz.FuzzyCMeans(3)])
@pytest.mark.parametrize(
    "relation",
    [fz.RuleGroups(), fz.SetNumberRelation(), fz.NetworkRegressor(decay=0, output="logistic")],
)
@pytest.mark.parametrize("defuzzifier", ["mean", "largest", fz.NetworkRegressor()])
def test_any_three_parts_continue_a_cycle_through_zero(fuzzifier, relation, defuzzifier):
    model = fz.FuzzyTimeSeriesForecaster(fuzzifier, relation, defuzzifier).fit([-10, 0, 10] * 8)
    assert_allclose(model.predict(3)["forecast"], [-10, 0, 10], atol=3.6)


def test_residual_lags_get_sets_of_their_own():
    arima = fz.ARIMAForecaster((0, 1, 1))
    intervals = fz.IntervalFuzzifier(5, (100, 700))
    model = fz.FuzzyTimeSeriesForecaster(intervals, lags=arima).fit(airline)
    assert len({left[1] for left in model.relation_.groups_}) == 5


def test_a_drifting_level_is_differenced_though_sarima_does_not():
    model = fz.SeasonalFuzzyForecaster(order=(1, 0, 0), n_sets=3, n_hidden=2).fit(np.arange(40))
    assert_allclose(model.predict(2)["forecast"], [40, 41])


def test_an_unseen_set_leads_to_itself():
    model = fz.FuzzyTimeSeriesForecaster(fz.IntervalFuzzifier(3, (0, 30))).fit([5, 5, 5, 25])
    assert model.predict()["forecast"].item() == 25


def test_the_parallel_search_agrees_and_shows_progress(capsys):
    model = fz.SeasonalFuzzyForecaster(order=(1, 1, 0), n_sets=(3, 4), n_hidden=2, n_networks=1)
    serial = model.fit(airline).search_
    assert_allclose(model.set_params(n_jobs=2, progress=True).fit(airline).search_, serial, 1e-5)
    assert "sizes" in capsys.readouterr().err


@pytest.mark.parametrize("m", [1, 7, 30])
def test_any_season_length_down_to_the_fewest_values(m):
    model = fz.SeasonalFuzzyForecaster(m, n_sets=3, n_hidden=2)
    y = np.random.default_rng(m).normal(size=model._needs()).cumsum()
    assert np.isfinite(model.fit(y).predict(2 * m)["forecast"]).all()
