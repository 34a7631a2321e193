from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from fuzzylib.models.networks.network import Network
from fuzzylib.models.networks.training import Loss, _line_search, train

rng = np.random.default_rng(0)
X, Y = rng.normal(size=(20, 3)), rng.uniform(size=(20, 2))


@pytest.mark.parametrize("logistic", [True, False])
def test_derivatives_by_finite_differences(logistic):
    network = Network.random(3, 4, 2, logistic, np.random.default_rng(1))
    w, loss = network.weights, Loss(network, X, Y, 0.1)
    steps = 1e-6 * np.eye(len(w))
    numeric = [(loss.value(w + d) - loss.value(w - d)) / 2e-6 for d in steps]
    assert_allclose(loss.with_gradient(w)[1], numeric, atol=1e-6)
    moved = [network.with_weights(w + d).predict(X) - network.predict(X) for d in steps]
    assert_allclose(network.jacobian(X), np.reshape(moved, (len(w), -1)).T / 1e-6, atol=1e-5)


@pytest.mark.parametrize("trainer", ["gd", "cg", "lm"])
def test_trainers_end_where_scipy_cannot_improve(trainer):
    start = Network.random(3, 1, 2, False, np.random.default_rng(1))
    loss = Loss(start, X, Y, 0.5)
    w = train([start], X, Y, trainer, 0.5, 3000).weights
    assert loss.value(w) == pytest.approx(minimize(loss.value, w).fun, rel=3e-3)


@pytest.mark.parametrize("wall", [0.03, 0.3, 3])
@pytest.mark.parametrize("first_step", [1e-3, 0.02, 0.1, 1, 100])
def test_the_line_search_finds_a_step_down_before_a_wall(wall, first_step):
    # The ground falls almost straight, as on a flat part of g, and then rises steeply.
    ground = SimpleNamespace(
        value=lambda w: -w[0] + w[0] ** 2 / 1e3 + 1e3 * max(w[0] - wall, 0) ** 2
    )
    step = _line_search(ground, np.zeros(1), 0.0, np.ones(1), -1.0, first_step)
    assert ground.value([step]) < 0
