"""The classic fuzzifier: equal intervals."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, TransformerMixin

from ..._checks import Array, check_integer
from ...models._data import check_inputs

ROUND_OFF = 1e-12  # a value that misses an edge by this share of the universe counts as on it


class IntervalFuzzifier(TransformerMixin, BaseEstimator):
    """Cut a range into equal intervals, and give each value wholly to the one that holds it.

    The first and last sets are open-ended: they also take the values beyond the range.

    Parameters
    ----------
    n_sets : int
        The number of intervals.
    bounds : (low, high), optional
        The universe of discourse. By default it is the training values' range.

    Attributes
    ----------
    cluster_centers_ : array of shape (n_sets, 1)
        The midpoints.
    edges_ : array of shape (n_sets + 1,)
        The intervals' ends, from the lowest.

    Examples
    --------
    >>> fz.IntervalFuzzifier(3).fit([[0], [9]]).transform([[4]])
    array([[0., 1., 0.]])
    """

    def __init__(self, n_sets: int = 7, bounds: tuple[float, float] | None = None) -> None:
        self.n_sets = n_sets
        self.bounds = bounds

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Place the intervals.

        Parameters
        ----------
        X : array of shape (n, 1)
            One column of values.
        y : ignored
            There for scikit-learn's pipelines.

        Returns
        -------
        self
            Fitted.
        """
        X = check_inputs(self, X, reset=True)
        if X.shape[1] != 1:
            raise ValueError(f"Intervals fuzzify one column; got {X.shape[1]}. Use FuzzyCMeans.")
        low, high = (X.min(), X.max()) if self.bounds is None else self.bounds
        if not -np.inf < low <= high < np.inf:
            raise ValueError(f"bounds must be (low, high); got {self.bounds!r}.")
        n_sets = check_integer("n_sets", self.n_sets, most=1000)

        self.edges_ = np.linspace(low, high, n_sets + 1)
        midpoints = (self.edges_[:-1] + self.edges_[1:]) / 2
        self.cluster_centers_ = midpoints[:, None]
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Fuzzify the values. An edge belongs to the set above it.

        Parameters
        ----------
        X : array of shape (n, 1)
            One column of values.

        Returns
        -------
        array of shape (n, n_sets)
            Memberships: 1 in the set that holds the value, and 0 in the others.
        """
        values = check_inputs(self, X)[:, 0] + ROUND_OFF * np.ptp(self.edges_)
        # A value's set number is the count of the inner edges at or below it.
        set_numbers = np.digitize(values, self.edges_[1:-1])
        return np.eye(self.n_sets)[set_numbers]
