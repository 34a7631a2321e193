"""Model I: the narrowest band that holds every value. It is convex, and so is solved exactly."""

from typing import Any

import cvxpy as cp
import numpy as np
from scipy.optimize import lsq_linear

from ..._checks import Array, check_number
from .._solver import SolverFailure, minimize
from .lines import FuzzyLinearModel, covers, squared_error, stretched, typical_range, widened

TIE = 1e-8  # a band that is wider by less than this, in z-scores, counts as equally narrow


def narrowest(A: Array, y: Array, order: float, symmetric: bool = False) -> Array:
    """Model I at satisfaction 0. Among the narrowest bands, the core with least squared error."""
    low, high, core = (cp.Variable(A.shape[1]) for _ in range(3))
    band = covers(A, y, low, high)

    # The first solve finds how narrow the band can be.
    least = minimize(typical_range(A, high - low, order), [*band, low <= high])
    first_low, first_high = low.value, high.value

    # The second keeps it that narrow, and fixes the core.
    if order == 1:
        as_narrow = typical_range(A, high - low, 1) <= least + TIE
    else:  # above order 1 the spreads are unique, so linear constraints can hold them
        as_narrow = high - low <= first_high - first_low + TIE
    core_inside = [low <= core, core <= high]
    if symmetric:
        core_inside.append(2 * core == low + high)
    try:
        minimize(squared_error(A, y, core), [*band, *core_inside, as_narrow])
        best_low, best_high = widened(A, y, low.value, high.value)
    except SolverFailure:  # the optimum is so nearly one point that the first band serves
        best_low, best_high = widened(A, y, first_low, first_high)

    # Within the final band, bounded least squares gives the core to more digits.
    if symmetric:
        best_core = (best_low + best_high) / 2
    else:
        bounds = (best_low, best_high + 1e-13)  # it refuses bounds that are equal
        best_core = lsq_linear(A, y, bounds, method="bvls").x
    return np.array([best_low, np.clip(best_core, best_low, best_high), best_high])


class MinimumRangeRegressor(FuzzyLinearModel):
    """Model I: the narrowest triangles in which every training value has a given membership.

    It minimises the sum of ``(right - left) ** order``. That leaves the core free, so the tie is
    broken by least squares. ``order=1, symmetric=True`` is Tanaka's model.

    Parameters
    ----------
    order : float
        The power of the ranges, at least 1.
    satisfaction : float
        The least membership, in [0, 1).
    symmetric : bool
        Put each core midway between its ends.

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
    Tanaka and Watada (1988). Possibilistic linear systems and their application to the linear
    regression model. *Fuzzy Sets and Systems* 27, 275-289.

    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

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
        order = check_number("order", self.order, 1)
        return stretched(narrowest(A, y, order, self.symmetric), s)

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        return ((right - left) ** self.order).sum()
