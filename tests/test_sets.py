import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fuzzylib as fz

# shape: parameters, a point, and its membership worked out by hand
CASES = {
    "gbell": ([2, 3, 5], 9, 1 / 65),
    "gauss": ([2, 5], 7, np.exp(-0.5)),
    "gauss2": ([1, 3, 2, 6], 8, np.exp(-0.5)),
    "sigmoid": ([2, 4], 5, 1 / (1 + np.exp(-2))),
    "tri": ([1, 3, 8], 7, 0.2),
    "trap": ([1, 3, 5, 9], 6, 0.75),
    "s": ([1, 9], 3, 0.125),
    "z": ([1, 9], 3, 0.875),
    "pi": ([1, 3, 5, 9], 8, 0.125),
}
numbers = st.floats(-100, 100).map(lambda x: round(x, 3))
triangles = st.lists(numbers, min_size=3, max_size=3).map(lambda v: fz.Triangular(*sorted(v)))


@pytest.mark.parametrize("shape", CASES)
def test_membership_by_hand_and_gradient_by_finite_differences(shape):
    parameters, point, expected = CASES[shape]
    assert fz.FuzzySet(shape, parameters).membership(point) == pytest.approx(expected)
    x = np.linspace(0.013, 10.017, 41)
    numeric = [
        fz.FuzzySet(shape, parameters + step).membership(x)
        - fz.FuzzySet(shape, parameters - step).membership(x)
        for step in 1e-6 * np.eye(len(parameters))
    ]
    assert_allclose(
        fz.FuzzySet(shape, parameters).gradient(x).T, np.array(numeric) / 2e-6, atol=1e-7
    )


@pytest.mark.parametrize(
    "shape, parameters, cause",
    [("bell", [1], "one of"), ("tri", [3, 2, 1], "rising"), ("gauss", [0, 1], "above zero")],
)
def test_bad_sets_are_refused(shape, parameters, cause):
    with pytest.raises(ValueError, match=cause):
        fz.FuzzySet(shape, parameters)


def test_vertical_sides_and_crisp_numbers():
    assert fz.Triangular(1, 1, 3).membership([0.99, 1, 2]).tolist() == [0, 1, 0.5]
    assert fz.Triangular(2, 2, 2).membership([1, 2, 3]).tolist() == [0, 1, 0]


def test_arithmetic_by_hand():
    a, b = fz.Triangular(-1, 2, 3), fz.Triangular(1, 2, 4)
    assert tuple(a - b) == (-5, 0, 2)
    assert tuple(a * b) == (-4, 4, 12)
    assert tuple(a / b) == (-1, 1, 3)
    with pytest.raises(ZeroDivisionError, match="holds zero"):
        b / a


@given(triangles, triangles, st.floats(0, 1))
def test_cuts_of_a_sum_are_sums_of_cuts(a, b, alpha):
    assert_allclose(
        (a + b).alpha_cut(alpha), np.add(a.alpha_cut(alpha), b.alpha_cut(alpha)), atol=1e-9
    )
