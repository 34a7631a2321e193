"""The classic parts of a fuzzy time series: equal intervals, rule groups and set numbers."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, TransformerMixin, clone
from sklearn.utils.validation import check_is_fitted

from .._checks import Array, check_integer
from ..models._data import check_inputs
from ..models.networks.regressor import NetworkRegressor


class IntervalFuzzifier(TransformerMixin, BaseEstimator):
    """Cut a range into equal intervals, and give each value wholly to the one that holds it.

    The first and last sets are open-ended: they also take the values beyond the range.

    Parameters
    ----------
    n_sets : int
    bounds : (low, high), optional
        The universe of discourse. By default it is the training values' range.

    Attributes
    ----------
    cluster_centers_ : array of shape (n_sets, 1)
        The midpoints.

    Examples
    --------
    >>> fz.IntervalFuzzifier(3).fit([[0], [9]]).transform([[4]])
    array([[0., 1., 0.]])
    """

    def __init__(self, n_sets: int = 7, bounds: tuple[float, float] | None = None) -> None:
        self.n_sets = n_sets
        self.bounds = bounds

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Learn from one column, shape (n, 1)."""
        X = check_inputs(self, X, reset=True)
        if X.shape[1] != 1:
            raise ValueError(f"Intervals fuzzify one column; got {X.shape[1]}. Use FuzzyCMeans.")
        low, high = (X.min(), X.max()) if self.bounds is None else self.bounds
        if not -np.inf < low <= high < np.inf:
            raise ValueError(f"bounds must be (low, high); got {self.bounds!r}.")
        self.edges_ = np.linspace(low, high, check_integer("n_sets", self.n_sets, most=1000) + 1)
        self.cluster_centers_ = (self.edges_[1:, None] + self.edges_[:-1, None]) / 2
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Memberships of 0 or 1, shape (n, n_sets). An edge belongs to the set above it."""
        values = check_inputs(self, X)[:, 0] + 1e-12 * np.ptp(self.edges_)
        return np.eye(self.n_sets)[np.digitize(values, self.edges_[1:-1])]


def _set_numbers(memberships: ArrayLike, n_sets: int) -> NDArray[np.intp]:
    """Each lag's largest membership: from shape (n, lags * sets) to (n, lags)."""
    u = np.asarray(memberships)
    return u.reshape(len(u), -1, n_sets).argmax(axis=2)


class RuleGroups(BaseEstimator):
    """Chen's relation: a set leads, in equal shares, to every set that has ever followed it.

    A left side that was never seen leads to its own first set.

    Attributes
    ----------
    groups_ : dict
        From a tuple of set numbers, one per lag and counted from 0, to those that followed.

    Examples
    --------
    >>> u = np.eye(2)[[0, 0, 1, 0]]
    >>> fz.RuleGroups().fit(u[:-1], u[1:]).rules()
    ['After A1 comes A1 or A2.', 'After A2 comes A1.']
    """

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn from the lags' memberships side by side, and those that followed, (n, sets)."""
        self.n_sets_ = np.shape(y)[1]
        pairs = zip(_set_numbers(X, self.n_sets_).tolist(), np.argmax(y, 1).tolist(), strict=True)
        self.groups_: dict[tuple[int, ...], list[int]] = {}
        for left, right in sorted({(tuple(left), right) for left, right in pairs}):
            self.groups_.setdefault(left, []).append(right)
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The next memberships, shape (n, sets)."""
        check_is_fitted(self)
        sets, lefts = np.eye(self.n_sets_), _set_numbers(X, self.n_sets_).tolist()
        return np.array([sets[self.groups_.get(tuple(k), k[:1])].mean(axis=0) for k in lefts])

    def rules(self) -> list[str]:
        """The groups as sentences. A1 is the lowest set."""
        return [
            f"After {', '.join(f'A{i + 1}' for i in left)} "
            f"comes {' or '.join(f'A{i + 1}' for i in right)}."
            for left, right in self.groups_.items()
        ]


class SetNumberRelation(BaseEstimator):
    """Regress the next set's number on the lags' set numbers, and round it.

    Parameters
    ----------
    regressor : scikit-learn regressor, optional
        By default a :class:`NetworkRegressor`.

    Examples
    --------
    >>> u = np.eye(3)[[0, 1, 2] * 5]
    >>> fz.SetNumberRelation().fit(u[:-1], u[1:]).predict(u[:3]).argmax(axis=1)
    array([1, 2, 0])
    """

    def __init__(self, regressor: Any = None) -> None:
        self.regressor = regressor

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """As in :class:`RuleGroups`."""
        self.n_sets_ = np.shape(y)[1]
        regressor = NetworkRegressor() if self.regressor is None else clone(self.regressor)
        self.regressor_ = regressor.fit(_set_numbers(X, self.n_sets_), np.argmax(y, axis=1))
        return self

    def predict(self, X: ArrayLike) -> Array:
        """Memberships of 1 in the nearest set that exists, and 0 in the others."""
        check_is_fitted(self)
        numbers = self.regressor_.predict(_set_numbers(X, self.n_sets_)).round()
        return np.eye(self.n_sets_)[np.clip(numbers, 0, self.n_sets_ - 1).astype(int)]
