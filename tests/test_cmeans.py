import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fuzzylib as fz


@given(st.integers(0, 999), st.integers(2, 5), st.floats(1.2, 3))
def test_one_iteration_by_the_textbook_and_a_falling_objective(seed, c, m):
    rng = np.random.default_rng(seed)
    X, start = rng.normal(size=(30, 2)), rng.normal(size=(c, 2))
    d = np.linalg.norm(X[:, None] - start, axis=2)
    u = 1 / ((d[:, :, None] / d[:, None]) ** (2 / (m - 1))).sum(axis=2)
    model = fz.FuzzyCMeans(c, m, max_iter=1, init=start).fit(X)
    assert_allclose(model.cluster_centers_, (u**m).T @ X / (u**m).sum(axis=0)[:, None], atol=1e-9)
    assert model.objectives_[0] == pytest.approx((u**m * d**2).sum())
    model = fz.FuzzyCMeans(c, m, max_iter=40).fit(X)
    assert (np.diff(model.objectives_) <= 1e-9).all()
    assert_allclose(model.memberships_.sum(axis=1), 1)


def test_more_clusters_than_distinct_rows():
    with pytest.raises(ValueError, match="3 clusters from 2 distinct"):
        fz.FuzzyCMeans(3).fit([[1], [2], [1], [2]])


def test_a_row_on_a_centre_belongs_to_it_wholly_despite_an_offset():
    model = fz.FuzzyCMeans(2).fit(1e9 + np.array([[0.0], [0], [1], [1]]))
    assert_allclose(np.sort(model.memberships_), [[0, 1]] * 4, atol=1e-9)
