"""Model II of fuzzy linear regression. It is not convex, so it is searched from many starts."""

from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np
from scipy.linalg import orth
from scipy.optimize import minimize

from .._checks import Array, check_integer, check_number, generator
from ..sets.shapes import SHAPES
from .fuzzy_linear import FuzzyLinearModel, narrowest, widened

DEFAULT_ROOM = 1.5
SMALL = 50  # up to this many rows, every row's satisfaction is a variable of its own


class MaximumSatisfactionRegressor(FuzzyLinearModel):
    """Model II: the highest memberships of the training values, within a limit on the range.

    It maximises the sum of membership ** weight, while every value is covered and the mean of
    (right - left) ** order is at most max_range ** order. The defaults are Peters' model. The
    result is the best local optimum found, with no proof that it is the global one.

    Parameters
    ----------
    order : float
        At least 1.
    weight : float
        Above 0.
    max_range : float, optional
        In the target's units. The default is 1.5 times the least that is feasible.
    random_state : int, optional
        Seeds the starts. None means 0.
    n_starts : int, optional
        The default is 60 for up to 10 rows, and falls to 4 from 150 rows on.

    Attributes
    ----------
    coef_ : array of shape (inputs, 3)
    intercept_ : array of shape (3,)
    objective_, max_range_ : float

    Examples
    --------
    >>> model = fz.MaximumSatisfactionRegressor(max_range=5)
    >>> model = model.fit([[1], [2], [3], [4], [5]], [8, 6.4, 9.5, 9.5, 13])
    >>> round(model.objective_, 2)
    3.78
    """

    def __init__(
        self,
        order: float = 1,
        weight: float = 1,
        max_range: float | None = None,
        random_state: int | None = None,
        *,
        n_starts: int | None = None,
    ) -> None:
        self.order = order
        self.weight = weight
        self.max_range = max_range
        self.random_state = random_state
        self.n_starts = n_starts

    def _solve(self, A: Array, y: Array, unit: float) -> Array:
        order = check_number("order", self.order, 1)
        weight = check_number("weight", self.weight, ends="()")
        n_starts = int(np.clip(600 // len(y), 4, 60)) if self.n_starts is None else self.n_starts
        check_integer("n_starts", n_starts)
        tight = narrowest(A, y, order)
        least = float(np.mean((np.abs(A) @ (tight[2] - tight[0])) ** order) ** (1 / order))
        d = DEFAULT_ROOM * least
        if self.max_range is not None:
            d = check_number("max_range", self.max_range) / unit
        if d < least * (1 - 1e-6) - 1e-7:
            needed = float(Context(6, ROUND_CEILING).create_decimal(least * (1 - 1e-6) * unit))
            raise ValueError(
                f"max_range={self.max_range:g} cannot cover the data. The least feasible range "
                f"is {needed:g}."
            )
        self.max_range_ = d * unit
        if d <= least or d < 1e-6:
            return tight
        # Work on the residuals of Model I, in units of d, so that every problem looks alike.
        search = _Search(A, (y - A @ tight[1]) / d, order, weight)
        first = np.concatenate([0 * tight[1], *np.diff(tight, axis=0)]) / max(least, 1e-6)
        starts = search.starts(first, n_starts, generator(self.random_state))
        core, below, above = max([first, *map(search.climb, starts)], key=search.value).reshape(
            3, -1
        )
        core = tight[1] + d * np.linalg.lstsq(A, search.basis @ core)[0]
        low, high = widened(A, y, core - d * below, core + d * above)
        return np.array([low, core, high])

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        on_core = np.abs(y - core) <= 1e-7 * (np.ptp(y) or 1.0)
        return (
            np.where(on_core, 1, SHAPES["tri"].value(y, left, core, right)) ** self.weight
        ).sum()


class _Search:
    """Local search over v = (cores, spreads below, spreads above), with a range limit of 1.

    The cores are held in an orthogonal basis of the inputs. Inputs that are nearly alike, such as
    the lags of a trend, would otherwise stall the search wherever round-off happened to leave it.
    """

    def __init__(self, A: Array, y: Array, order: float, weight: float) -> None:
        self.y, self.order, self.weight = y, order, weight
        spanning = orth(A) * np.sqrt(len(A))
        self.basis = np.pad(spanning, ((0, 0), (0, A.shape[1] - spanning.shape[1])))
        positive, negative, zero = np.maximum(A, 0), np.maximum(-A, 0), np.zeros_like(A)
        # Each row is two constraints, one per side: error <= (1 - s) spread.
        self.targets = np.concatenate([y, -y])
        self.cores = np.block([[self.basis, zero, zero], [-self.basis, zero, zero]])
        self.spreads = np.block([[zero, negative, positive], [zero, positive, negative]])
        self.ranges = np.hstack([zero, np.abs(A), np.abs(A)])
        floor = [(0.0, None)] * (A.shape[1] - 1) + [(1e-6, None)]  # no side is quite vertical
        self.bounds: list[Any] = [(None, None)] * A.shape[1] + floor + floor

    def starts(self, first: Array, count: int, rng: np.random.Generator) -> Iterator[Array]:
        """Model I's answer, then cores through a few random rows, where optima tend to lie."""
        yield first
        n, p = self.basis.shape
        for _ in range(count - 1):
            rows = rng.choice(n, min(n, p if n <= SMALL else 4 * p), replace=False)
            v = np.append(
                np.linalg.lstsq(self.basis[rows], self.y[rows])[0], rng.gamma(0.5, size=2 * p)
            )
            v[p:] /= (self.ranges @ v).mean()
            yield v

    def room(self, v: Array) -> Any:
        return 1 - np.mean(np.abs(self.ranges @ v) ** self.order)

    def room_gradient(self, v: Array) -> Array:
        return -self.order * np.abs(self.ranges @ v) ** (self.order - 1) @ self.ranges / len(self.y)

    def satisfaction(self, v: Array) -> tuple[Array, Array]:
        """Each row's membership, and its derivative in v."""
        error, spread = self.targets - self.cores @ v, np.maximum(self.spreads @ v, 1e-9)
        used = np.maximum(error, 0) / spread
        slope = ((error > 0) / spread)[:, None] * (self.cores + used[:, None] * self.spreads)
        n = len(self.y)
        return 1 - used[:n] - used[n:], slope[:n] + slope[n:]

    def value(self, v: Array) -> float:
        missed = (self.targets - (self.cores + self.spreads) @ v).max()
        if not (missed <= 1e-7 and self.room(v) >= -1e-7):
            return -np.inf
        return float((np.maximum(self.satisfaction(v)[0], 0) ** self.weight).sum())

    def climb(self, v: Array) -> Array:
        return self._climb_exactly(v) if len(self.y) <= SMALL else self._climb_quickly(v)

    def _loss(self, s: Array) -> tuple[float, Array]:
        s = np.maximum(s, 1e-9)
        return -float((s**self.weight).sum()), -self.weight * s ** (self.weight - 1)

    def _climb_exactly(self, v: Array) -> Array:
        """The program as it is written. It is smooth, but its cost grows as the rows cubed."""
        k, n = len(v), len(self.y)
        pairs = np.vstack([np.eye(n)] * 2)

        def loss(z: Array) -> tuple[float, Array]:
            value, slope = self._loss(z[k:])
            return value, np.append(np.zeros(k), slope)

        def slack(z: Array) -> Array:
            sides = (1 - pairs @ z[k:]) * (self.spreads @ z[:k]) + self.cores @ z[:k] - self.targets
            return np.append(sides, self.room(z[:k]))

        def slack_gradient(z: Array) -> Array:
            J = np.zeros((2 * n + 1, k + n))
            J[:-1, :k] = (1 - pairs @ z[k:])[:, None] * self.spreads + self.cores
            J[:-1, k:] = -(self.spreads @ z[:k])[:, None] * pairs
            J[-1, :k] = self.room_gradient(z[:k])
            return J

        start = np.append(v, np.clip(self.satisfaction(v)[0], 0.05, 1))
        return _slsqp(loss, start, slack, slack_gradient, self.bounds + [(0, 1)] * n)[:k]

    def _climb_quickly(self, v: Array) -> Array:
        """With the satisfactions eliminated. That leaves kinks, which many rows smooth out."""
        reach, n = self.cores + self.spreads, len(self.y)

        def loss(v: Array) -> tuple[float, Array]:
            s, slope = self.satisfaction(v)
            value, by_s = self._loss(s)
            return value / n, (by_s * (s > 1e-9)) @ slope / n

        return _slsqp(
            loss,
            v,
            lambda v: np.append(reach @ v - self.targets, self.room(v)),
            lambda v: np.vstack([reach, self.room_gradient(v)]),
            self.bounds,
        )


def _slsqp(loss: Callable, start: Array, slack: Callable, gradient: Callable, bounds: Any) -> Array:
    limits = {"type": "ineq", "fun": slack, "jac": gradient}
    options = {"maxiter": 100, "ftol": 1e-10}
    return minimize(
        loss, start, jac=True, method="SLSQP", bounds=bounds, constraints=limits, options=options
    ).x
