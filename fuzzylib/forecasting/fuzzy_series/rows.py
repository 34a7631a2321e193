"""Steps 1 and 2 of the seasonal method: SARIMA's lags, and the rows that they give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..._checks import Array, check_integer
from ..classical.arima import LIMITS, ARIMAForecaster, check_order
from ..core.lags import Times, lagged

FEWEST_ROWS = 3  # no relation is learned from fewer


def sarima_lags(
    order: Sequence[int], seasonal_order: Sequence[int] = (0, 0, 0), season_length: int = 1
) -> tuple[list[int], list[int]]:
    """The lags of the series, and of its residuals, in a SARIMA model's expanded equation.

    Parameters
    ----------
    order : (p, d, q)
        The number of past values, of first differences and of past errors.
    seasonal_order : (P, D, Q)
        Their seasonal twins.
    season_length : int
        The number of periods in a season.

    Returns
    -------
    lags : list of int
        The series' lags, in rising order.
    residual_lags : list of int
        The residuals' lags, likewise.

    Examples
    --------
    >>> fz.sarima_lags((1, 1, 0), (0, 1, 1), 12)
    ([1, 2, 12, 13, 14], [12])
    """
    p, d, q = check_order("order", order)
    P, D, Q = check_order("seasonal", seasonal_order)
    m = check_integer("season_length", season_length)
    return _powers(p + d, P + D, m), _powers(q, Q, m)


def _powers(degree: int, seasonal_degree: int, m: int) -> list[int]:
    """The powers of B, other than 0, in a polynomial in B times one in B^m."""
    powers = {i + m * j for i in range(degree + 1) for j in range(seasonal_degree + 1)}
    return sorted(powers - {0})


def longest_lag(arima: ARIMAForecaster) -> int:
    """The longest lag that the model can come to have, whatever order it chooses."""
    most_p, most_q, most_P, _ = LIMITS
    m, seasonal_order = arima.season_length, arima.seasonal_order
    if seasonal_order is None:
        chooses_season = arima.order is None and m > 1
        seasonal_order = (most_P if m <= 24 else 0, 1, 0) if chooses_season else (0, 0, 0)
    lags, residual_lags = sarima_lags(arima.order or (most_p, 2, most_q), seasonal_order, m)
    return max([1, *lags, *residual_lags])


@dataclass(frozen=True)
class Rows:
    """Which earlier values, and which earlier residuals, a forecast may see."""

    lags: list[int]
    residual_lags: list[int]

    @classmethod
    def of_sarima(cls, fitted: ARIMAForecaster) -> Self:
        return cls(*sarima_lags(fitted.order_, fitted.seasonal_order_, fitted.season_length))

    @property
    def longest(self) -> int:
        return max([*self.lags, *self.residual_lags])

    def with_latest(self) -> Self:
        """With lag 1, so that the row before time t + 1 begins with the value at t."""
        return replace(self, lags=sorted({1, *self.lags}))

    def up_to(self, longest: int) -> Self:
        """Without the lags beyond ``longest``. Lag 1 always stays."""
        lags = [lag for lag in self.lags if lag <= longest]
        residual_lags = [lag for lag in self.residual_lags if lag <= longest]
        return replace(self, lags=lags, residual_lags=residual_lags).with_latest()

    def before(self, times: Times, values: Array, residuals: Array) -> Array:
        """The book's row r(t - 1) for each time t: all that a forecast for t may see."""
        own = lagged(values, self.lags, times)
        return np.hstack([own, lagged(residuals, self.residual_lags, times)])
