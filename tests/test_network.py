import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from fuzzylib.models.network import Network
from fuzzylib.models.network_training import Loss, train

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
