"""Fuzzy linear regression: the shared form, and the convex models.

Each coefficient is a triangle, held as a (3, coefficients) array of low ends, cores and high
ends. Spreads grow from the inputs' origin, so inputs are rescaled but never centred.
"""

from contextlib import suppress
from typing import Any, Self

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import lsq_linear
from sklearn.base import BaseEstimator, RegressorMixin

from .._checks import Array, check_choice, check_number
from ._data import check_inputs, check_pairs, mean_and_scale, varies
from ._solver import SolverFailure, minimize


def ends(A: Array, low: Any, high: Any) -> tuple[Any, Any]:
    """The least and greatest A @ a for low <= a <= high. A negative input swaps the ends."""
    positive, negative = np.maximum(A, 0), np.minimum(A, 0)
    return positive @ low + negative @ high, positive @ high + negative @ low


def covers(A: Array, y: Array, low: Any, high: Any) -> list[Any]:
    lower, upper = ends(A, low, high)
    return [lower <= y, y <= upper]


def widened(A: Array, y: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The band with the solver's round-off repaired, so that it holds every value."""
    low, high = np.minimum(low, high), np.maximum(low, high)
    lower, upper = ends(A, low, high)
    low[-1] -= max((lower - y).max(), 0)
    high[-1] += max((y - upper).max(), 0)
    return low, high


def _squared_error(A: Array, y: Array, core: Any) -> Any:
    """The mean squared error up to a constant, in as many terms as there are coefficients."""
    Q, R = np.linalg.qr(A)
    return cp.sum_squares(R @ core - Q.T @ y) / len(y)


def _size(A: Array, spread: Any, order: float) -> Any:
    """A convex function that rises with the sum of the ranges to the given power."""
    if order == 1:
        return np.abs(A).mean(axis=0) @ spread
    if order == 2:
        return cp.norm(np.linalg.qr(np.abs(A), "r") @ spread) / np.sqrt(len(A))
    return cp.pnorm(np.abs(A) @ spread, order) / len(A) ** (1 / order)


def narrowest(A: Array, y: Array, order: float, symmetric: bool = False) -> Array:
    """Model I at satisfaction 0. Among the narrowest bands, the core with least squared error."""
    low, high, core = (cp.Variable(A.shape[1]) for _ in range(3))
    band = covers(A, y, low, high)
    least = minimize(_size(A, high - low, order), [*band, low <= high])
    found = low.value, high.value
    # Above order 1 the spreads are unique, so the tie is held by linear constraints.
    tie = high - low <= found[1] - found[0] + 1e-8
    if order == 1:
        tie = _size(A, high - low, 1) <= least + 1e-8
    inside = [low <= core, core <= high, *[2 * core == low + high] * symmetric]
    with suppress(SolverFailure):  # the optimum is so nearly one point that the first serves
        minimize(_squared_error(A, y, core), [*band, *inside, tie])
        found = low.value, high.value
    a, b = widened(A, y, *found)
    best = (a + b) / 2 if symmetric else lsq_linear(A, y, (a, b + 1e-13), method="bvls").x
    return np.array([a, np.clip(best, a, b), b])


def stretched(triangles: Array, satisfaction: float) -> Array:
    """The triangles whose cut at ``satisfaction`` is the support of the given ones."""
    return triangles[1] + (triangles - triangles[1]) / (1 - satisfaction)


class FuzzyLinearModel(RegressorMixin, BaseEstimator):
    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn from ``X`` (n, inputs) and ``y`` (n,). A constant input gets coefficient 0."""
        X, y = check_pairs(self, X, y)
        used = varies(X)
        size, (mean, scale) = np.abs(X[:, used]).max(axis=0), mean_and_scale(y)
        A = np.column_stack([X[:, used] / size, np.ones(len(X))])
        triangles = self._solve(A, (y - mean) / scale, float(scale)) * scale
        self.coef_ = np.zeros((X.shape[1], 3))
        self.coef_[used] = (triangles[:, :-1] / size).T
        self.intercept_ = triangles[:, -1] + mean
        self.objective_ = float(self._objective(y, *self._corners(X).T))
        return self

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """Triangles of shape (n, 3): left, core, right."""
        return self._corners(check_inputs(self, X))

    def predict(self, X: ArrayLike) -> Array:
        """Each triangle's centre of gravity."""
        return self.predict_fuzzy(X).mean(axis=1)

    def _corners(self, X: Array) -> Array:
        low, core, high = self.coef_.T
        below, above = ends(X, low - core, high - core)
        return (X @ core)[:, None] + np.column_stack([below, 0 * below, above]) + self.intercept_

    def _solve(self, A: Array, y: Array, unit: float) -> Array:
        raise NotImplementedError

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        raise NotImplementedError


class MinimumRangeRegressor(FuzzyLinearModel):
    """Model I: the narrowest triangles in which every training value has a given membership.

    It minimises the sum of (right - left) ** order. That leaves the core free, so the tie is
    broken by least squares. ``order=1, symmetric=True`` is Tanaka's model.

    Parameters
    ----------
    order : float
        At least 1.
    satisfaction : float
        The least membership, in [0, 1).
    symmetric : bool
        Put each core midway between its ends.

    Attributes
    ----------
    coef_ : array of shape (inputs, 3)
    intercept_ : array of shape (3,)
    objective_ : float
        The minimised sum, in the data's units.

    Examples
    --------
    >>> model = fz.MinimumRangeRegressor().fit(
    ...     [[1], [2], [3], [4], [5]], [8, 6.4, 9.5, 9.5, 13]
    ... )
    >>> round(model.objective_, 3), model.predict_fuzzy([[6]]).round(2)
    (14.25, array([[11.4 , 13.03, 14.25]]))
    """

    def __init__(
        self, order: float = 1, satisfaction: float = 0.0, *, symmetric: bool = False
    ) -> None:
        self.order = order
        self.satisfaction = satisfaction
        self.symmetric = symmetric

    def _solve(self, A: Array, y: Array, unit: float) -> Array:
        s = check_number("satisfaction", self.satisfaction, 0, 1)
        return stretched(narrowest(A, y, check_number("order", self.order, 1), self.symmetric), s)

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        return ((right - left) ** self.order).sum()


class CompromiseRegressor(FuzzyLinearModel):
    """Trade the core's error against the range, while covering every training value.

    It minimises the sum of ``|y - core| ** p + range_weight * (right - left) ** p``.
    ``loss="squared"`` (p = 2) is Donoso's model. ``loss="absolute", range_weight=0`` is the
    least-absolute model, with the narrowest spreads that cover. Both follow the summary in
    Chen, Wang and Huang (2020). The attributes are those of :class:`MinimumRangeRegressor`.

    Examples
    --------
    >>> model = fz.CompromiseRegressor("absolute", range_weight=0)
    >>> model = model.fit([[1], [2], [3], [4], [5]], [1, 2, 9, 4, 5])
    >>> model.predict_fuzzy([[3]]).round(2)
    array([[3., 3., 9.]])
    """

    def __init__(
        self, loss: str = "squared", range_weight: float = 1.0, satisfaction: float = 0.0
    ) -> None:
        self.loss = loss
        self.range_weight = range_weight
        self.satisfaction = satisfaction

    def _power(self) -> int:
        return 1 + (check_choice("loss", self.loss, ("squared", "absolute")) == "squared")

    def _solve(self, A: Array, y: Array, unit: float) -> Array:
        p, s = self._power(), check_number("satisfaction", self.satisfaction, 0, 1)
        weight = check_number("range_weight", self.range_weight) / (1 - s) ** p
        low, high, core = (cp.Variable(A.shape[1]) for _ in range(3))  # of the cut at s
        error = _squared_error(A, y, core) if p == 2 else cp.norm1(A @ core - y) / len(y)
        size, band = _size(A, high - low, p), covers(A, y, low, high)
        if weight:
            minimize(error + weight * size**p, [*band, low <= core, core <= high])
        else:
            minimize(error, [])
            minimize(size, [*band, low <= core.value, core.value <= high])
        a, b = widened(A, y, low.value, high.value)
        return stretched(np.array([a, np.clip(core.value, a, b), b]), s)

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        p = self._power()
        return (np.abs(y - core) ** p + self.range_weight * (right - left) ** p).sum()
