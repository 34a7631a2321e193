"""Radial basis function networks, as in Falconett and Nagasaka (2010)."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist
from scipy.special import softmax
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.cluster import KMeans

from ..._checks import Array, check_integer, check_number, draw_seed, generator
from .._data import check_inputs, check_pairs, mean_and_scale, varies


class RBFNRegressor(RegressorMixin, BaseEstimator):
    """``b + sum of w_i exp(-|x - c_i|^2 / (2 width^2))``, on z-scored inputs.

    Centres come from k-means, and weights from least squares. Sizes left open are chosen on the
    last rows, so keep the rows in time order. The printed form is ``intercept=False, ridge=0``.

    Parameters
    ----------
    n_centers : int or "auto"
        ``"auto"`` adds centres one at a time, for each width, until the validation error has
        been more than ``threshold`` above its best for ``patience`` steps in a row.
    width : float, sequence of float, or "auto"
        The widths to try. ``"auto"`` is ten, from 1/8 to about 3 times the root of the inputs.
    random_state : int, optional
        Seeds k-means. None means 0.
    intercept : bool
    ridge : float
    normalize : bool
        Divide the units by their sum, which makes a zero-order Sugeno system.
    max_centers, patience : int
    threshold : float
        A fraction of the best error.
    validation : int or float
        How many rows, or what share of them, are held out.
    refit : bool
        Fit the chosen sizes again on all the rows.

    Attributes
    ----------
    n_centers_ : int
    width_ : float
    centers_ : array of shape (n_centers, varying inputs)
        In z-scores.
    coef_ : array of shape (n_centers,)
    intercept_ : float
    errors_ : DataFrame
        Every pair tried: n_centers, width, and the training and validation RMSE.

    Examples
    --------
    >>> X = np.linspace(0, 6, 50)[:, None]
    >>> fz.RBFNRegressor(8, 0.5).fit(X, np.sin(X[:, 0])).predict([[1.0]]).round(1)
    array([0.8])
    """

    def __init__(
        self,
        n_centers: int | str = "auto",
        width: float | Sequence[float] | str = "auto",
        random_state: int | None = None,
        *,
        intercept: bool = True,
        ridge: float = 1e-3,
        normalize: bool = False,
        max_centers: int = 20,
        patience: int = 5,
        threshold: float = 0.05,
        validation: float = 0.2,
        refit: bool = True,
    ) -> None:
        self.n_centers = n_centers
        self.width = width
        self.random_state = random_state
        self.intercept = intercept
        self.ridge = ridge
        self.normalize = normalize
        self.max_centers = max_centers
        self.patience = patience
        self.threshold = threshold
        self.validation = validation
        self.refit = refit

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn from ``X`` (n, inputs) and ``y`` (n,)."""
        check_number("ridge", self.ridge)
        X, y = check_pairs(self, X, y)
        self._seed = draw_seed(generator(self.random_state))
        widths, n, rows = self._widths(int(varies(X).sum())), len(y), []
        if self.n_centers == "auto" or len(widths) > 1:
            n -= self._held(len(y))
            rows = self._search(self._scale(X, n), y, n, widths)
            count, self.width_ = min(rows, key=lambda row: row[3])[:2]
        else:
            count, self.width_ = check_integer("n_centers", self.n_centers), float(widths[0])
        self.errors_ = pd.DataFrame(rows, columns=["n_centers", "width", "training", "validation"])
        n = len(y) if self.refit else n
        Z = self._scale(X, n)[:n]
        self.n_centers_, self.centers_ = count, self._cluster(Z, count)
        coef, intercept = self._solve(self._units(Z, self.centers_, [self.width_]), y[:n])
        self.coef_, self.intercept_ = coef[0], float(intercept[0])
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The network's output, shape (n,)."""
        Z = self._z(check_inputs(self, X))
        return self.intercept_ + self._units(Z, self.centers_, [self.width_])[0] @ self.coef_

    def _widths(self, inputs: int) -> Array:
        if isinstance(self.width, str) and self.width == "auto":
            return np.sqrt(max(inputs, 1)) * 2.0 ** (np.arange(-6, 4) / 2)
        listed = np.ravel(self.width).tolist() or [None]
        return np.array([check_number("width", width, ends="()") for width in listed])

    def _held(self, n: int) -> int:
        share = check_number("validation", self.validation, ends="()")
        held = (
            max(round(share * n), 1) if share < 1 else check_integer("validation", self.validation)
        )
        if held >= n:
            raise ValueError(f"Holding out {held} row(s) leaves none to train on: n_samples={n}.")
        return held

    def _scale(self, X: Array, n: int) -> Array:
        """Learn the z-scores from the first n rows, and apply them to all."""
        self._used = varies(X[:n])
        self._mean, self._std = mean_and_scale(X[:n, self._used])
        return self._z(X)

    def _z(self, X: Array) -> Array:
        Z = (X[:, self._used] - self._mean) / self._std
        return Z if Z.shape[1] else np.zeros((len(X), 1))

    def _cluster(self, Z: Array, count: int) -> Array:
        if count > (distinct := len(np.unique(Z, axis=0))):
            raise ValueError(f"Cannot place {count} centres on {distinct} distinct row(s).")
        # Rounding keeps ties between equally distant rows from turning on the data's units.
        return KMeans(count, n_init=1, random_state=self._seed).fit(Z.round(10)).cluster_centers_

    def _units(self, Z: Array, centers: Array, widths: Any) -> Array:
        """Shape (widths, n, centres)."""
        exponent = -cdist(Z, centers, "sqeuclidean") / (2 * np.square(widths)[:, None, None])
        return softmax(exponent, axis=2) if self.normalize else np.exp(exponent)

    def _solve(self, units: Array, y: Array) -> tuple[Array, Array]:
        """Weights and intercepts for all widths at once. The intercept is not penalised."""
        means, mean = units.mean(axis=1) * self.intercept, y.mean() * self.intercept
        U, s, Vt = np.linalg.svd(units - means[:, None], full_matrices=False)
        gain = np.divide(s, s**2 + self.ridge, out=np.zeros_like(s), where=s > 1e-13 * s[:, :1])
        coef = np.einsum("wk,wkc->wc", gain * ((y - mean) @ U), Vt)
        return coef, mean - (means * coef).sum(axis=1)

    def _search(self, Z: Array, y: Array, n: int, widths: Array) -> list[Any]:
        """Cluster once per count, and try on those centres every width that is still growing."""
        patience = check_integer("patience", self.patience)
        threshold = check_number("threshold", self.threshold)
        if self.n_centers == "auto":
            most = min(
                check_integer("max_centers", self.max_centers), len(np.unique(Z[:n], axis=0))
            )
            counts = range(1, most + 1)
        else:
            counts = range(k := check_integer("n_centers", self.n_centers), k + 1)
        best, worse, rows = np.full(len(widths), np.inf), np.zeros(len(widths)), []
        for count in counts:
            units = self._units(Z, self._cluster(Z[:n], count), widths)
            coef, intercept = self._solve(units[:, :n], y[:n])
            squares = (np.einsum("wnc,wc->wn", units, coef) + intercept[:, None] - y) ** 2
            training, held = (np.sqrt(part.mean(axis=1)) for part in np.hsplit(squares, [n]))
            rows += [(count, *row) for row in np.transpose([widths, training, held]).tolist()]
            best = np.minimum(best, held)
            worse = (worse + 1) * (held > (1 + threshold) * best)
            widths, best, worse = (part[worse < patience] for part in (widths, best, worse))
            if not len(widths):
                break
        return rows
