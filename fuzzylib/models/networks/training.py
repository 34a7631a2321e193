"""Three ways to train a network. Each minimises the squared error plus decay * sum of weights².

Biases are not decayed. Training stops early once that sum falls below ``GOAL``, or stalls.
"""

import math
from typing import Any

import numpy as np

from ..._checks import Array
from ..ridge import solve_ridge
from .network import Network

GOAL = 1e-6
FLAT = 1e-14  # conjugate gradients have stalled if |gradient|² is below this share of the loss
GRADIENT_BITS, STEP_BITS = 12, 6  # the binary digits that conjugate gradients keep


class Loss:
    def __init__(self, network: Network, X: Array, Y: Array, decay: float) -> None:
        self.network, self.X, self.Y, self.decay = network, X, Y, decay * network.is_slope

    def value(self, w: Array) -> float:
        errors = self.network.with_weights(w).predict(self.X) - self.Y
        return float((errors**2).sum() + self.decay @ w**2)

    def with_gradient(self, w: Array) -> tuple[float, Array]:
        error, gradient = self.network.with_weights(w).error_and_gradient(self.X, self.Y)
        return error + float(self.decay @ w**2), gradient + 2 * self.decay * w


def gradient_descent(loss: Loss, w: Array, epochs: int) -> Array:
    """Steps of 0.1 times the mean squared error's gradient, halved if the error would rise."""
    rate, (value, gradient) = 0.1 / loss.Y.size, loss.with_gradient(w)
    for _ in range(epochs):
        if value < GOAL:
            break
        trial = loss.with_gradient(w - rate * gradient)
        if trial[0] <= value:
            w, (value, gradient) = w - rate * gradient, trial
        else:
            rate /= 2
    return w


def fletcher_reeves(loss: Loss, w: Array, epochs: int) -> Array:
    """Conjugate gradients, restarted after as many steps as there are weights.

    The method amplifies round-off until it decides the result. Gradients and steps are therefore
    rounded to a few digits, so that every processor and every choice of units takes one path.
    """
    value, gradient = loss.with_gradient(w)
    gradient = _rounded(gradient, GRADIENT_BITS)
    direction, step = -gradient, 1 / loss.Y.size
    for epoch in range(1, epochs + 1):
        if value < GOAL or gradient @ gradient < FLAT * value:
            break
        step = _line_search(loss, w, value, direction, float(gradient @ direction), step)
        if not step:
            break
        w, previous = w + step * direction, gradient
        value, gradient = loss.with_gradient(w)
        gradient = _rounded(gradient, GRADIENT_BITS)

        # d(k) = -G(k) + |G(k)|² / |G(k - 1)|² d(k - 1)
        share = (gradient @ gradient) / (previous @ previous)
        direction = -gradient + share * direction
        if epoch % len(w) == 0 or gradient @ direction >= 0:
            direction = -gradient
    return w


def _rounded(values: Any, bits: int) -> Any:
    """To that many binary digits of the largest value."""
    unit = 2.0 ** (math.frexp(np.abs(values).max())[1] - bits)
    return np.rint(values / unit) * unit


def _line_search(
    loss: Loss, w: Array, value: float, direction: Array, slope: float, step: float
) -> float:
    """Go to the bottom of a parabola fitted along the line; 0 if no step lowers the loss."""
    for _ in range(20):
        # loss(step) = value + slope step + bend step², which is least at -slope / (2 bend)
        bend = (loss.value(w + step * direction) - value - slope * step) / step**2
        step = min(-slope / (2 * bend), 10 * step) if bend > 0 else 2 * step
        step = float(_rounded(step, STEP_BITS))
        if loss.value(w + step * direction) < value:
            return step
        # The next parabola goes through this failed step, and so at least halves it.
    return 0.0


def levenberg_marquardt(loss: Loss, w: Array, epochs: int) -> Array:
    """Damped Gauss-Newton steps, from the analytic Jacobian."""
    damping = 1.0
    for _ in range(epochs):
        value, gradient = loss.with_gradient(w)
        J = loss.network.with_weights(w).jacobian(loss.X)
        curvature = J.T @ J + np.diag(loss.decay)
        while (
            new := loss.value(trial := w - solve_ridge(curvature, gradient / 2, damping))
        ) >= value:
            damping *= 4
            if damping > 1e10:
                return w
        w, damping = trial, max(damping / 4, 1e-9)
        if new < GOAL or value - new < 1e-7 * value:
            break
    return w


TRAINERS = {
    "gd": (gradient_descent, 1000),
    "cg": (fletcher_reeves, 300),
    "lm": (levenberg_marquardt, 50),
}


def train(
    starts: list[Network], X: Array, Y: Array, trainer: str, decay: float, epochs: int | None = None
) -> Network:
    """Train from each start, and keep the network with the least loss."""
    method, usual = TRAINERS[trainer]
    loss = Loss(starts[0], X, Y, decay)
    ends = [method(loss, start.weights, epochs or usual) for start in starts]
    return starts[0].with_weights(min(ends, key=loss.value))
