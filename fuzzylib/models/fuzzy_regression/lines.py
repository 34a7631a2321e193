"""A line whose coefficients are triangles, and the parts that its programs are written in.

The coefficients are held as an array of shape (3, coefficients): low ends, cores and high ends.
The design matrix ``A`` has its column of ones last. Spreads grow from the inputs' origin, so
inputs are rescaled but never centred.
"""

from typing import Any, Self

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin

from ..._checks import Array
from .._data import check_inputs, check_pairs, mean_and_scale, varies


def ends(A: Array, low: Any, high: Any) -> tuple[Any, Any]:
    """The least and greatest A @ a for low <= a <= high. A negative input swaps the ends."""
    positive = np.maximum(A, 0)
    negative = np.minimum(A, 0)
    return positive @ low + negative @ high, positive @ high + negative @ low


def covers(A: Array, y: Array, low: Any, high: Any) -> list[Any]:
    """The constraints that put every value inside the band."""
    lower, upper = ends(A, low, high)
    return [lower <= y, y <= upper]


def widened(A: Array, y: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The band with the solver's round-off repaired, so that it holds every value."""
    low, high = np.minimum(low, high), np.maximum(low, high)
    lower, upper = ends(A, low, high)
    low[-1] -= max((lower - y).max(), 0)
    high[-1] += max((y - upper).max(), 0)
    return low, high


def stretched(triangles: Array, satisfaction: float) -> Array:
    """The rescaling law: triangles whose cut at ``satisfaction`` is the given ones' support."""
    core = triangles[1]
    return core + (triangles - core) / (1 - satisfaction)


def squared_error(A: Array, y: Array, core: Any) -> Any:
    """The core's mean squared error, up to a constant."""
    # With A = QR, |A core - y|² = |R core - Q'y|² + a constant, which has far fewer terms.
    Q, R = np.linalg.qr(A)
    return cp.sum_squares(R @ core - Q.T @ y) / len(y)


def typical_range(A: Array, spread: Any, order: float) -> Any:
    """(The mean of range ** order) ** (1 / order), which is least where the sum of powers is.

    A row's range is |A| @ spread. Orders 1 and 2 have forms whose size does not grow with the rows.
    """
    if order == 1:
        return np.abs(A).mean(axis=0) @ spread
    if order == 2:
        return cp.norm(np.linalg.qr(np.abs(A), "r") @ spread) / np.sqrt(len(A))
    return cp.pnorm(np.abs(A) @ spread, order) / len(A) ** (1 / order)


class FuzzyLinearModel(RegressorMixin, BaseEstimator):
    """Scales the data, leaves the program to a subclass, and forecasts triangles."""

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Solve for the coefficients. A constant input gets coefficient 0.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.
        y : array of shape (n,)
            The targets.

        Returns
        -------
        self
            Fitted.
        """
        X, y = check_pairs(self, X, y)
        used = varies(X)
        x_scale = np.abs(X[:, used]).max(axis=0)
        y_mean, y_scale = mean_and_scale(y)

        A = np.column_stack([X[:, used] / x_scale, np.ones(len(X))])
        triangles = self._solve(A, (y - y_mean) / y_scale, float(y_scale)) * y_scale

        self.coef_ = np.zeros((X.shape[1], 3))
        self.coef_[used] = (triangles[:, :-1] / x_scale).T
        self.intercept_ = triangles[:, -1] + y_mean
        self.objective_ = float(self._objective(y, *self._corners(X).T))
        return self

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """The forecasts as triangles.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n, 3)
            A triangle for each row: left end, core and right end, in the target's units.
        """
        return self._corners(check_inputs(self, X))

    def predict(self, X: ArrayLike) -> Array:
        """Each triangle's centre of gravity.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n,)
            The mean of each row's left end, core and right end.
        """
        return self.predict_fuzzy(X).mean(axis=1)

    def _corners(self, X: Array) -> Array:
        low, core, high = self.coef_.T
        # Measured from the core, so that round-off cannot put the corners out of order.
        below, above = ends(X, low - core, high - core)
        offsets = np.column_stack([below, np.zeros(len(X)), above])
        return (X @ core)[:, None] + offsets + self.intercept_

    def _solve(self, A: Array, y: Array, unit: float) -> Array:
        """The coefficients' triangles, for scaled data. One scaled unit of y is ``unit``."""
        raise NotImplementedError

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        """The program's objective, in the data's units."""
        raise NotImplementedError
