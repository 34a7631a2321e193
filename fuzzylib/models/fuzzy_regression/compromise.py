"""The convex models that weigh the core's error against the range."""

from typing import Any

import cvxpy as cp
import numpy as np

from ..._checks import Array, check_choice, check_number
from .._solver import minimize
from .lines import FuzzyLinearModel, covers, squared_error, stretched, typical_range, widened

POWERS = {"squared": 2, "absolute": 1}


class CompromiseRegressor(FuzzyLinearModel):
    """Trade the core's error against the range, while covering every training value.

    It minimises the sum of ``|y - core| ** p + range_weight * (right - left) ** p``.
    ``loss="squared"`` is Donoso's model. ``loss="absolute", range_weight=0`` is the least-absolute
    model, with the narrowest spreads that cover. Both follow the summary in Chen, Wang and Huang
    (2020).

    Parameters
    ----------
    loss : {"squared", "absolute"}
        The power p: 2 or 1.
    range_weight : float
        At least 0. The price of the range, against that of the core's error.
    satisfaction : float
        The least membership of a training value, in [0, 1).

    Attributes
    ----------
    coef_ : array of shape (inputs, 3)
        Each input's coefficient, as a triangle: left end, core and right end.
    intercept_ : array of shape (3,)
        The intercept's triangle.
    objective_ : float
        The minimised sum, in the data's units.

    References
    ----------
    Donoso et al. (2006). Quadratic programming models for fuzzy regression. International
    Conference on Mathematical and Statistical Modeling in Honor of Enrique Castillo.

    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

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

    def _solve(self, A: Array, y: Array, unit: float) -> Array:
        p = POWERS[check_choice("loss", self.loss, POWERS)]
        s = check_number("satisfaction", self.satisfaction, 0, 1)
        # We solve for the cut at s. By the rescaling law, the full range is 1 / (1 - s) times it.
        weight = check_number("range_weight", self.range_weight) / (1 - s) ** p

        low, high, core = (cp.Variable(A.shape[1]) for _ in range(3))
        band = covers(A, y, low, high)
        error = squared_error(A, y, core) if p == 2 else cp.norm1(A @ core - y) / len(y)
        size = typical_range(A, high - low, p)
        if weight:
            minimize(error + weight * size**p, [*band, low <= core, core <= high])
        else:  # the best core first, and then the narrowest band round it
            minimize(error, [])
            minimize(size, [*band, low <= core.value, core.value <= high])

        best_low, best_high = widened(A, y, low.value, high.value)
        best_core = np.clip(core.value, best_low, best_high)
        return stretched(np.array([best_low, best_core, best_high]), s)

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        p = POWERS[self.loss]
        return (np.abs(y - core) ** p + self.range_weight * (right - left) ** p).sum()
