import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.base import BaseEstimator
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline

import fuzzylib as fz

inputs, singles, pairs = (
    fz.datasets.load_published(f"falconett_{name}")
    for name in ("inputs", "variable_tests", "pair_tests")
)
GROUPS = inputs.groupby("group", sort=False)["symbol"].agg(list).to_dict()
ROWS = "D1 D2 D3 F1 F5 F4 F2 F6 F3 F8 F7 T1 T3 T4 T2 E2 E7 E5 E4 E6 E1 E3 P2 P1 P5 P4 P3 P6 I1"
PRINTED = {frozenset([s]): e for s, e in zip(ROWS.split(), singles["test_rmse"], strict=True)}
PRINTED |= {frozenset([p.first, p.second]): p.test_rmse for p in pairs.itertuples()}


class AsPrinted(BaseEstimator):
    """Against a target of zero, its RMSE is the one that the paper prints for its inputs."""

    def fit(self, X, y):
        return self

    def predict(self, X):
        left = [frozenset(g) & frozenset(X) for g in GROUPS.values() if set(g) - set(X)]
        return np.full(len(X), PRINTED[left[0]] if left else 0.69)


def test_the_rule_on_the_printed_errors():
    # Columns whose correlations are negative for just the pairs that the paper tries.
    r = pd.DataFrame(0.01 + 0.99 * np.eye(29), inputs["symbol"], inputs["symbol"])
    for p in pairs.itertuples():
        r.loc[p.first, p.second] = r.loc[p.second, p.first] = -0.1
    noise = np.random.default_rng(0).normal(size=(48, 29))
    X = np.linalg.qr(noise - noise.mean(axis=0))[0] @ np.linalg.cholesky(r).T
    X, y = pd.DataFrame(X, columns=list(r)), np.zeros(48)
    selector = fz.GroupedInputSelector(AsPrinted(), GROUPS, pairs=False).fit(X, y)
    assert list(selector.get_feature_names_out()) == ["F1", "E2", "P2", "T1", "D1", "I1"]
    selector.set_params(pairs=True).fit(X, y)
    assert " ".join(selector.get_feature_names_out()) == "F1 E2 E3 P1 P2 T1 D1 I1"
    rates = dict(zip(selector.trials_["inputs"], selector.trials_["improvement_rate"], strict=True))
    ours = [100 * rates[p.first, p.second] for p in pairs.itertuples()]
    assert_allclose(ours, pairs["improvement_percent"], atol=0.05)


def decoys(seed, n=120):
    rng = np.random.default_rng(seed)
    true = rng.normal(size=(n, 3))
    X = np.repeat(true, 3, axis=1) + rng.normal(0, 0.6, (n, 9)) * np.tile([1, 0, 1], 3)
    y = true[:, 0] - true[:, 1] + 2 * np.tanh(true[:, 2]) + rng.normal(0, 0.2, n)
    names = [g + k for g in "abc" for k in "012"]
    return pd.DataFrame(X, columns=names), y, {g: [g + k for k in "012"] for g in "abc"}


def test_true_drivers_are_found_among_decoys():
    found = 0
    for seed in range(10):
        X, y, groups = decoys(seed)
        selector = fz.GroupedInputSelector(fz.RBFNRegressor(), groups).fit(X, y)
        found += list(selector.get_feature_names_out()) == ["a1", "b1", "c1"]
    assert found >= 9


def test_the_test_period_changes_no_selection():
    X, y, groups = decoys(0)
    splits = [(np.arange(70), np.arange(70, 100))]
    selector = fz.GroupedInputSelector(LinearRegression(), groups, splits)
    before = selector.fit(X, y).trials_
    X.iloc[100:], y[100:] = 50 * X.iloc[100:] * np.resize([1, -1], 9), 0
    pd.testing.assert_frame_equal(selector.fit(X, y).trials_, before)


def test_pipeline_kept_inputs_automatic_groups_and_jobs():
    X, y, groups = decoys(1)
    selector = fz.GroupedInputSelector(
        LinearRegression(), {"a": groups["a"]}, keep=["a0"], n_jobs=2
    )
    assert make_pipeline(selector, LinearRegression()).fit(X, y).score(X, y) > 0.9
    assert list(X.columns[~selector.get_support()]) == ["a2"]
    automatic = fz.GroupedInputSelector(LinearRegression()).fit(X, y)
    assert {"a1", "b1", "c1"} <= set(automatic.get_feature_names_out()) < set(X)


@pytest.mark.parametrize(
    "groups, cause",
    [({"g": ["zz"]}, "no column 'zz'"), ({"g": ["a0"], "h": [0]}, "twice"), ({"g": "a0"}, "list")],
)
def test_bad_groups(groups, cause):
    with pytest.raises(ValueError, match=cause):
        fz.GroupedInputSelector(LinearRegression(), groups).fit(*decoys(0)[:2])
