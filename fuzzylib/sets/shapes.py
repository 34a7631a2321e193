"""The nine membership shapes and their gradients. Parameters are in MATLAB's order.

Each shape gives its membership mu and the gradient of log mu in its parameters. That is the
form that training needs, and it stays exact far from the centre, where mu itself underflows.
Everything broadcasts, so one call evaluates many sets at many points.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit

from .._checks import Array

Gradient = tuple[Array, ...]
HALF_WIDTH = float(np.sqrt(2 * np.log(2)))  # a Gaussian falls to 1/2 at this many sigmas


def _ratio(top: Array | float, bottom: Array) -> Array:
    """top / bottom, and 0 where bottom is 0."""
    return top / np.where(bottom == 0, np.inf, bottom)


# Shapes that never reach zero.


def _gbell(x: Array, a: Array, b: Array, c: Array) -> Array:
    """1 / (1 + |(x - c) / a|^2b), in place and by logarithms, which is twice as fast."""
    z = np.asarray(x - c)
    z *= 1 / a
    with np.errstate(over="ignore", divide="ignore"):
        np.log2(np.abs(z, out=z), out=z)
        z *= 2 * b
        np.exp2(z, out=z)
    z += 1
    return np.divide(1, z, out=z)


def _gbell_log(x: Array, a: Array, b: Array, c: Array) -> Array:
    return log_expit(-2 * b * np.log(np.abs((x - c) / a)))


def _gbell_gradient(x: Array, a: Array, b: Array, c: Array) -> Gradient:
    rest = 2 * (1 - _gbell(x, a, b, c))
    offset = np.where(x == c, a, x - c)  # at the centre rest is 0, so any offset serves
    return rest * (b / a), -rest * np.log(np.abs(offset / a)), rest * b / offset


def _gauss_log(x: Array, sigma: Array, c: Array) -> Array:
    z = (x - c) / sigma
    z *= z
    z *= -0.5
    return z


def _gauss_gradient(x: Array, sigma: Array, c: Array) -> Gradient:
    z = (x - c) / sigma
    return z**2 / sigma, z / sigma


def _gauss2_log(x: Array, sigma1: Array, c1: Array, sigma2: Array, c2: Array) -> Array:
    return _gauss_log(np.minimum(x, c1), sigma1, c1) + _gauss_log(np.maximum(x, c2), sigma2, c2)


def _gauss2_gradient(x: Array, sigma1: Array, c1: Array, sigma2: Array, c2: Array) -> Gradient:
    left = _gauss_gradient(np.minimum(x, c1), sigma1, c1)
    return left + _gauss_gradient(np.maximum(x, c2), sigma2, c2)


def _sigmoid_gradient(x: Array, a: Array, c: Array) -> Gradient:
    rest = expit(-a * (x - c))
    return rest * (x - c), -rest * a


# Shapes with bounded support: all are built from a ramp that rises from 0 at a to 1 at b.


def _ramp(x: Array, a: Array, b: Array) -> Array:
    return np.where(x >= b, 1.0, np.clip(_ratio(x - a, b - a), 0, 1))


def _ramp_gradient(x: Array, a: Array, b: Array) -> Gradient:
    t = _ramp(x, a, b)
    slope = _ratio(1.0 * (t < 1), t * (b - a))  # d log t / dx
    return slope * (t - 1), -slope * t


def _s(x: Array, a: Array, b: Array) -> Array:
    t = _ramp(x, a, b)
    return np.where(t < 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2)


def _s_gradient(x: Array, a: Array, b: Array) -> Gradient:
    t = _ramp(x, a, b)
    chain = _ratio(4 * t * np.minimum(t, 1 - t), _s(x, a, b))  # d log s / d log t
    return tuple(chain * part for part in _ramp_gradient(x, a, b))


def _mirrored(gradient: Callable[..., Gradient], x: Array, a: Array, b: Array) -> Gradient:
    """The gradient of a side that falls from a to b: a rising side, seen in a mirror."""
    by_b, by_a = gradient(-x, -b, -a)
    return -by_a, -by_b


def _trap(x: Array, a: Array, b: Array, c: Array, d: Array) -> Array:
    return _ramp(x, a, b) * _ramp(-x, -d, -c)


def _trap_gradient(x: Array, a: Array, b: Array, c: Array, d: Array) -> Gradient:
    return _ramp_gradient(x, a, b) + _mirrored(_ramp_gradient, x, c, d)


def _tri_gradient(x: Array, a: Array, b: Array, c: Array) -> Gradient:
    by_a, by_b_left, by_b_right, by_c = _trap_gradient(x, a, b, b, c)
    return by_a, by_b_left + by_b_right, by_c


def _plateau(c: Array, a: Array) -> Gradient:
    return c - 1.4 * a, c - 0.6 * a, c + 0.6 * a, c + 1.4 * a


@dataclass(frozen=True)
class Shape:
    """One family of membership functions."""

    #: One letter per parameter: Location, Width, Slope or Exponent.
    roles: str
    value: Callable[..., Array]
    log_gradient: Callable[..., Gradient]
    #: Parameters of a set centred on c that falls to one half at a distance a.
    start: Callable[[Array, Array], Gradient]
    #: Given only by shapes that never reach zero.
    exact_log: Callable[..., Array] | None = None

    def __reduce__(self) -> tuple[Callable[[str], "Shape"], tuple[str]]:
        """Pickle by name, since the functions cannot be pickled."""
        return _named, (next(name for name, shape in SHAPES.items() if shape is self),)

    def log_value(self, x: Array, *parameters: Array) -> Array:
        with np.errstate(divide="ignore", over="ignore"):
            if self.exact_log is None:
                return np.log(self.value(x, *parameters))
            return self.exact_log(x, *parameters)

    def repaired(self, parameters: Array) -> Array:
        """The nearest valid parameters (last axis): corners in order, widths above zero."""
        if self.exact_log is None:
            return np.sort(parameters, axis=-1)
        positive = [role in "WE" for role in self.roles]
        return np.where(positive, np.maximum(np.abs(parameters), 1e-100), parameters)

    def rescaled(self, parameters: Array, shift: float, scale: float) -> Array:
        """The parameters of the same set after its axis x is relabelled shift + scale * x."""
        factors = {"L": scale, "W": scale, "S": 1 / scale, "E": 1.0}
        stretched = parameters * [factors[role] for role in self.roles]
        return stretched + [shift * (role == "L") for role in self.roles]


def _named(name: str) -> Shape:
    return SHAPES[name]


SHAPES = {
    "gbell": Shape("WEL", _gbell, _gbell_gradient, lambda c, a: (a, 0 * a + 2, c), _gbell_log),
    "gauss": Shape(
        "WL",
        lambda x, *p: np.exp(_gauss_log(x, *p)),
        _gauss_gradient,
        lambda c, a: (a / HALF_WIDTH, c),
        _gauss_log,
    ),
    "gauss2": Shape(
        "WLWL",
        lambda x, *p: np.exp(_gauss2_log(x, *p)),
        _gauss2_gradient,
        lambda c, a: (0.4 * a / HALF_WIDTH, c - 0.6 * a, 0.4 * a / HALF_WIDTH, c + 0.6 * a),
        _gauss2_log,
    ),
    "sigmoid": Shape(
        "SL",
        lambda x, a, c: expit(a * (x - c)),
        _sigmoid_gradient,
        lambda c, a: (4 / a, c - a),
        lambda x, a, c: log_expit(a * (x - c)),
    ),
    "tri": Shape(
        "LLL",
        lambda x, a, b, c: _trap(x, a, b, b, c),
        _tri_gradient,
        lambda c, a: (c - 2 * a, c, c + 2 * a),
    ),
    "trap": Shape("LLLL", _trap, _trap_gradient, _plateau),
    "s": Shape("LL", _s, _s_gradient, lambda c, a: (c - 2 * a, c)),
    "z": Shape(
        "LL",
        lambda x, a, b: _s(-x, -b, -a),
        lambda x, a, b: _mirrored(_s_gradient, x, a, b),
        lambda c, a: (c, c + 2 * a),
    ),
    "pi": Shape(
        "LLLL",
        lambda x, a, b, c, d: _s(x, a, b) * _s(-x, -d, -c),
        lambda x, a, b, c, d: _s_gradient(x, a, b) + _mirrored(_s_gradient, x, c, d),
        _plateau,
    ),
}
