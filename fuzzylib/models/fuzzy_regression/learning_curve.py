"""The learning curve Y = Y0 exp(-b / t), which is a straight line of ln Y against 1 / t."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin, clone

from ..._checks import Array
from .._data import check_inputs, check_pairs


class LearningCurve(RegressorMixin, BaseEstimator):
    """Fit Y = Y0 exp(-b / t) with a fuzzy linear regressor. ``X`` is one column of periods t.

    The regressor works on ln Y, so its ``max_range`` is in log units. The corners are mapped
    back to Y, and joined by straight sides.

    Parameters
    ----------
    regressor : regressor with ``predict_fuzzy``
        Such as :class:`MinimumRangeRegressor`. It is copied, not changed.

    Attributes
    ----------
    regressor_ : regressor
        The copy, fitted to ln Y against 1 / t. Its intercept is ln Y0, and its slope is -b.

    References
    ----------
    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

    Examples
    --------
    >>> t = np.arange(1, 7)[:, None]
    >>> curve = fz.LearningCurve(fz.MinimumRangeRegressor()).fit(
    ...     t, 0.9 * np.exp(-0.5 / t[:, 0])
    ... )
    >>> curve.predict([[1000]]).round(2)
    array([0.9])
    """

    def __init__(self, regressor: Any) -> None:
        self.regressor = regressor

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the regressor to ln Y against 1 / t.

        Parameters
        ----------
        X : array of shape (n, 1)
            The periods, all above zero.
        y : array of shape (n,)
            The yields, all above zero.

        Returns
        -------
        self
            Fitted.
        """
        X, y = check_pairs(self, X, y)
        if X.shape[1] != 1:
            raise ValueError(f"X must be one column of periods; got {X.shape[1]} columns.")
        self.regressor_ = clone(self.regressor).fit(
            1 / _positive("X", X), np.log(_positive("y", y))
        )
        return self

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """The yields as triangles.

        Parameters
        ----------
        X : array of shape (n, 1)
            The periods, all above zero.

        Returns
        -------
        array of shape (n, 3)
            A triangle for each row: left end, core and right end, in the target's units.
        """
        periods = _positive("X", check_inputs(self, X))
        return np.exp(self.regressor_.predict_fuzzy(1 / periods))

    def predict(self, X: ArrayLike) -> Array:
        """Each triangle's centre of gravity.

        Parameters
        ----------
        X : array of shape (n, 1)
            The periods, all above zero.

        Returns
        -------
        array of shape (n,)
            The mean of each row's left end, core and right end.
        """
        return self.predict_fuzzy(X).mean(axis=1)


def _positive(name: str, values: Array) -> Array:
    if values.min() <= 0:
        row = values.argmin()
        raise ValueError(f"A learning curve needs {name} > 0; row {row} holds {values.min():g}.")
    return values
