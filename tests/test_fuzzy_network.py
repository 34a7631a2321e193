from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import expit, logit

import fuzzylib as fz
from fuzzylib.models.networks.goals import GoalProgram
from fuzzylib.models.networks.intervals import z_bounds, z_jacobians
from fuzzylib.models.networks.network import Network


def check_memberships(model, X, y):
    for (left, core, right), actual in zip(model.predict_fuzzy(X), y, strict=True):
        asked = model.satisfaction[int(actual > core)]
        assert fz.Triangular(left, core, right).membership(actual) >= asked - 1e-6


@pytest.mark.parametrize("order", [0, 1])
def test_memberships_on_co2(order):
    z = np.diff(fz.datasets.load_co2().loc["2005":"2009", "trend"], order)
    X = np.column_stack([z[2:-1], z[1:-2], z[:-3]])
    check_memberships(fz.FuzzyNetworkRegressor().fit(X, z[3:]), X, z[3:])


@settings(max_examples=15)
@given(st.integers(0, 999), st.floats(0, 0.95), st.floats(0, 0.95), st.sampled_from([None, 0.1, 5]))
def test_covered_ordered_and_never_wider_with_all_weights(seed, lower, upper, limit):
    rng = np.random.default_rng(seed)
    X, y, ranges = rng.normal(size=(20, 2)), rng.standard_t(3, 20), []
    for spread in ("output", "all"):
        model = fz.FuzzyNetworkRegressor(2, (lower, upper), limit, spread=spread, n_starts=1)
        check_memberships(model.fit(X, y), X, y)
        assert (np.diff(model.predict_fuzzy(50 * rng.normal(size=(30, 2)))) >= 0).all()
        ranges.append(np.ptp(model.predict_fuzzy(X), axis=1))
        assert model.excess_ == pytest.approx(max(ranges[-1].max() - (limit or np.inf), 0))
    assert ranges[1].sum() <= ranges[0].sum() + 1e-9


def test_round_off_does_not_decide_the_trained_network():
    X = np.random.default_rng(0).normal(size=(30, 3))
    y = np.sin(X).sum(axis=1) + np.resize([0.3, -0.3], 30)
    one, other = (fz.FuzzyNetworkRegressor(4).fit(X * k, y * k) for k in (1, 1.1))
    np.testing.assert_allclose(one.hidden_weights_[..., 1], other.hidden_weights_[..., 1], 1e-9)


def test_bounds_by_brute_force_and_their_jacobian_by_finite_differences():
    rng = np.random.default_rng(0)
    network, X = Network.random(1, 2, 1, True, rng), rng.normal(size=(9, 1))
    spreads = rng.uniform(size=14)
    z, J = np.array(z_bounds(network, spreads, X)), z_jacobians(network, spreads, X)
    ends = zip(network.weights - spreads[:7], network.weights + spreads[7:], strict=True)
    tried = [logit(network.with_weights(np.array(w)).predict(X)[:, 0]) for w in product(*ends)]
    assert_allclose(z, [np.min(tried, axis=0), np.max(tried, axis=0)])
    numeric = [(z_bounds(network, spreads + d, X) - z) / 1e-7 for d in 1e-7 * np.eye(14)]
    assert_allclose(J, np.moveaxis(numeric, 0, -1), atol=1e-5)


def test_a_cover_far_outside_the_scale_is_met_without_clipping():
    X = np.linspace(0, 1, 12)[:, None]
    model = fz.FuzzyNetworkRegressor(1).fit(X, X[:, 0])
    left, _, right = model.with_bounds((0.3, 0.3), cover=([[2]], [[-50, 80]])).predict_fuzzy([[2]])[
        0
    ]
    assert left <= -50 + 1e-6 and right >= 80 - 1e-6
    assert np.ptp(model.predict_fuzzy([[0.5]])) < 1


def test_enumeration_covers_the_data_and_improves_on_the_output_layer():
    rises = np.diff(fz.datasets.load_co2().loc["2005":"2007", "trend"])
    X, y, ranges = rises[:-1, None], rises[1:], {}
    for spread in ("output", "enumerated"):
        model = fz.FuzzyNetworkRegressor(2, spread=spread).fit(X, y)
        check_memberships(model, X, y)
        ranges[spread] = np.ptp(model.predict_fuzzy(X), axis=1).mean()
    assert ranges["enumerated"] < ranges["output"]


@pytest.mark.parametrize("accepted, by_hand", [(np.inf, (0.676, 0)), (0.11, (0.229, 0.268))])
def test_the_goal_on_the_range_moves_spread_to_the_bias(accepted, by_hand):
    # z2 = h - 0.6, and only the third row has a need: 0.6 q + q0 >= logit(0.6).
    network = Network(np.array([[1.0], [0.0]]), np.array([[1.0], [-0.6]]), True)
    X = logit([[0.1], [0.2], [0.6], [0.9]])
    upper = np.array([-np.inf, -np.inf, logit(0.6), -np.inf])
    program = GoalProgram(network, X, np.full(4, np.inf), upper, accepted)
    spreads = program.output_layer()
    assert_allclose(spreads[-2:], by_hand, atol=2e-3)
    assert expit(z_bounds(network, spreads, X)[1][2]) == pytest.approx(0.6)


def test_more_epochs_fit_the_training_rows_more_closely():
    X = np.linspace(0, 6, 30)[:, None]
    y = np.sin(X[:, 0])
    short, long = (fz.FuzzyNetworkRegressor(3, decay=0, epochs=n).fit(X, y) for n in (5, 500))
    errors = [fz.metrics.rmse(y, model.predict_fuzzy(X)[:, 1]) for model in (short, long)]
    assert errors[1] < errors[0] / 5
