"""Two relations that look only at the largest membership: rule groups and set numbers."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, clone
from sklearn.utils.validation import check_is_fitted

from ..._checks import Array
from ...models.networks.regressor import NetworkRegressor


def set_numbers(memberships: ArrayLike, n_sets: int) -> NDArray[np.intp]:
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

    References
    ----------
    Chen (1996). Forecasting enrollments based on fuzzy time series. *Fuzzy Sets and Systems* 81,
    311-319.

    Examples
    --------
    >>> u = np.eye(2)[[0, 0, 1, 0]]
    >>> fz.RuleGroups().fit(u[:-1], u[1:]).rules()
    ['After A1 comes A1 or A2.', 'After A2 comes A1.']
    """

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Collect the rules, from the set with the largest membership at each time.

        Parameters
        ----------
        X : array of shape (n, lags * sets)
            The memberships of each lag, side by side.
        y : array of shape (n, sets)
            The memberships that followed.

        Returns
        -------
        self
            Fitted.
        """
        self.n_sets_ = np.shape(y)[1]
        left_sides = map(tuple, set_numbers(X, self.n_sets_).tolist())
        right_sides = np.argmax(y, axis=1).tolist()
        # A rule that occurs many times counts once.
        rules = set(zip(left_sides, right_sides, strict=True))

        self.groups_: dict[tuple[int, ...], list[int]] = {}
        for left, right in sorted(rules):
            self.groups_.setdefault(left, []).append(right)
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The next memberships.

        Parameters
        ----------
        X : array of shape (n, lags * sets)
            The memberships of each lag, side by side.

        Returns
        -------
        array of shape (n, sets)
            Equal shares for the sets in each row's rule group. A row sums to 1.
        """
        check_is_fitted(self)
        left_sides = set_numbers(X, self.n_sets_).tolist()
        memberships = np.zeros((len(left_sides), self.n_sets_))
        for row, left in enumerate(left_sides):
            group = self.groups_.get(tuple(left), left[:1])
            memberships[row, group] = 1 / len(group)
        return memberships

    def rules(self) -> list[str]:
        """The groups as sentences. A1 is the lowest set.

        Returns
        -------
        list of str
            One for each left side that was seen.
        """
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

    Attributes
    ----------
    regressor_ : regressor
        The fitted copy. Its inputs and its target are set numbers, counted from 0.

    Examples
    --------
    >>> u = np.eye(3)[[0, 1, 2] * 5]
    >>> fz.SetNumberRelation().fit(u[:-1], u[1:]).predict(u[:3]).argmax(axis=1)
    array([1, 2, 0])
    """

    def __init__(self, regressor: Any = None) -> None:
        self.regressor = regressor

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the regressor, to the set with the largest membership at each time.

        Parameters
        ----------
        X : array of shape (n, lags * sets)
            The memberships of each lag, side by side.
        y : array of shape (n, sets)
            The memberships that followed.

        Returns
        -------
        self
            Fitted.
        """
        self.n_sets_ = np.shape(y)[1]
        regressor = NetworkRegressor() if self.regressor is None else clone(self.regressor)
        self.regressor_ = regressor.fit(set_numbers(X, self.n_sets_), np.argmax(y, axis=1))
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The next memberships.

        Parameters
        ----------
        X : array of shape (n, lags * sets)
            The memberships of each lag, side by side.

        Returns
        -------
        array of shape (n, sets)
            1 in the nearest set that exists, and 0 in the others.
        """
        check_is_fitted(self)
        numbers = self.regressor_.predict(set_numbers(X, self.n_sets_))
        nearest = np.clip(numbers.round(), 0, self.n_sets_ - 1).astype(int)
        return np.eye(self.n_sets_)[nearest]
