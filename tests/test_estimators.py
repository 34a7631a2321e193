"""What every estimator on (X, y) owes its users."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LinearRegression
from sklearn.utils.estimator_checks import check_estimator

import fuzzylib as fz

CENTRING = [
    fz.ANFISRegressor(),
    fz.ANFISRegressor(rules="cluster", method="lm"),
    fz.NetworkRegressor(),
    fz.RBFNRegressor(),
    fz.FuzzyNetworkRegressor(2, trainer="lm", n_starts=1),
]
REGRESSORS = [
    *CENTRING,
    fz.MinimumRangeRegressor(),
    fz.MaximumSatisfactionRegressor(n_starts=2),
    fz.CompromiseRegressor(),
    fz.ConsensusRegressor(),
]
ESTIMATORS = [*REGRESSORS, fz.FuzzyCMeans(), fz.GroupedInputSelector(LinearRegression())]
X = np.linspace(0, 1, 30)[:, None]
y = 10 + 2 * X[:, 0] + np.random.default_rng(0).normal(0, 0.1, 30)


@pytest.mark.filterwarnings("ignore:.*no consensus")
@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
def test_scikit_learn_checks(estimator):
    results = check_estimator(estimator)
    assert sum(result["status"] == "passed" for result in results) > 30


@pytest.mark.parametrize("model", REGRESSORS, ids=repr)
def test_a_constant_column_and_the_units_change_nothing(model):
    expected = clone(model).fit(X, y).predict(X)
    wide = np.hstack([X, np.full_like(X, 7)])
    assert_allclose(clone(model).fit(wide, y).predict(wide), expected, atol=2e-3)
    assert_allclose(clone(model).fit(1e5 * X, y / 1e4).predict(1e5 * X) * 1e4, expected, atol=2e-3)


@pytest.mark.parametrize("model", CENTRING, ids=repr)
def test_offsets_change_nothing(model):
    moved = clone(model).fit(X + 400, y + 1000).predict(X + 400) - 1000
    assert_allclose(moved, clone(model).fit(X, y).predict(X), atol=2e-3)


@pytest.mark.parametrize("model", REGRESSORS, ids=repr)
def test_four_large_values(model):
    x = np.array([[400.0], [500], [600], [700]])
    assert_allclose(clone(model).fit(x, x[:, 0]).predict(x), x[:, 0], atol=49)


@pytest.mark.parametrize("model", ESTIMATORS, ids=repr)
def test_misuse(model):
    with pytest.raises(NotFittedError):
        getattr(clone(model), "predict" if hasattr(model, "predict") else "transform")(X)
    with pytest.raises(TypeError):
        type(model)(**model.get_params(deep=False), epoch=3)
    for bad, word in ((np.nan, "NaN"), (np.inf, "infinity")):
        frame = pd.DataFrame({"a": X[:, 0], "b": np.where(np.arange(30) == 4, bad, y)})
        with pytest.raises(ValueError, match=f"{word} in column 'b', row 4"):
            clone(model).fit(frame, y)


@pytest.mark.parametrize("model", REGRESSORS, ids=repr)
def test_a_second_fit_starts_afresh(model):
    twice = clone(model).fit(X**2, y[::-1]).fit(X, y)
    assert_allclose(twice.predict(X), clone(model).fit(X, y).predict(X), atol=1e-6)
