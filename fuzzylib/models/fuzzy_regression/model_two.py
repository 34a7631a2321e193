"""Model II: the highest satisfactions within a given range. It is not convex."""

from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np

from ..._checks import Array, check_integer, check_number, generator
from ...sets.shapes import SHAPES
from .lines import FuzzyLinearModel, widened
from .model_one import narrowest
from .search import Search

DEFAULT_ROOM = 1.5  # the default range, as a multiple of the least feasible one
NO_RANGE = 1e-6  # in z-scores: a range below this is round-off


class MaximumSatisfactionRegressor(FuzzyLinearModel):
    """Model II: the highest memberships of the training values, within a limit on the range.

    It maximises the sum of ``membership ** weight``, while every value is covered and the mean
    of ``(right - left) ** order`` is at most ``max_range ** order``. The defaults are Peters'
    model. The result is the best local optimum found, with no proof that it is the global one.

    Parameters
    ----------
    order : float
        The power of the ranges, at least 1.
    weight : float
        The power of the satisfactions, above 0.
    max_range : float, optional
        The accepted range. In the target's units. The default is 1.5 times the least that is
        feasible.
    random_state : int, optional
        Seeds the starts. None means 0.
    n_starts : int, optional
        How many starts the search climbs from. The default is 60 for up to 10 rows, and falls to 4
        from 150 rows on.

    Attributes
    ----------
    coef_ : array of shape (inputs, 3)
        Each input's coefficient, as a triangle: left end, core and right end.
    intercept_ : array of shape (3,)
        The intercept's triangle.
    objective_ : float
        The maximised sum.
    max_range_ : float
        The accepted range in use.

    References
    ----------
    Peters (1994). Fuzzy linear regression with fuzzy intervals. *Fuzzy Sets and Systems* 63, 45-55.

    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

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
        # A climb costs more with more rows, and the optima then differ less.
        n_starts = int(np.clip(600 // len(y), 4, 60)) if self.n_starts is None else self.n_starts
        check_integer("n_starts", n_starts)

        # Model I at satisfaction 0 gives the least range that can hold every value.
        tight = narrowest(A, y, order)
        tight_low, tight_core, tight_high = tight
        tight_ranges = np.abs(A) @ (tight_high - tight_low)
        least = float(np.mean(tight_ranges**order) ** (1 / order))
        d = self._range(least, unit)
        self.max_range_ = d * unit
        if d <= least or d < NO_RANGE:
            return tight

        # Search on the residuals of Model I, in units of d, so that every problem looks alike.
        search = Search(A, (y - A @ tight_core) / d, order, weight)
        # The first start is Model I's answer, stretched to use all of the range.
        no_shift = np.zeros_like(tight_core)
        first = np.concatenate([no_shift, tight_core - tight_low, tight_high - tight_core])
        first /= max(least, NO_RANGE)
        shift, below, above = search.best(first, n_starts, generator(self.random_state))

        core = tight_core + d * shift
        low, high = widened(A, y, core - d * below, core + d * above)
        return np.array([low, core, high])

    def _range(self, least: float, unit: float) -> float:
        """The allowed range d, scaled like ``least``, the least feasible one."""
        if self.max_range is None:
            return DEFAULT_ROOM * least
        d = check_number("max_range", self.max_range) / unit
        enough = least * (1 - 1e-6)  # the solver's own tolerance is forgiven
        if d < enough - 1e-7:
            # Rounded up, so that the number in the message works when it is typed in.
            needed = float(Context(6, ROUND_CEILING).create_decimal(enough * unit))
            raise ValueError(
                f"max_range={self.max_range:g} cannot cover the data. The least feasible range "
                f"is {needed:g}."
            )
        return d

    def _objective(self, y: Array, left: Array, core: Array, right: Array) -> Any:
        # Beside a vertical side, round-off would turn a membership of 1 into 0.
        on_core = np.abs(y - core) <= 1e-7 * (np.ptp(y) or 1.0)
        satisfactions = np.where(on_core, 1, SHAPES["tri"].value(y, left, core, right))
        return (satisfactions**self.weight).sum()
