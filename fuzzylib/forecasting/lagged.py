"""Forecasting with any regressor, from a series' own past."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from .._checks import Array
from .core.forecaster import Forecaster
from .core.lags import Differencing, Lags, Times, lag_list, lagged
from .core.method import Paths


class LaggedForecaster(Forecaster):
    """Regress each value on earlier ones, and feed forecasts back to look further ahead.

    If the regressor is fuzzy, so is the forecast. Further ahead, each step's spread is added to
    the level that the crisp forecasts lead to, so the triangles describe one step's doubt.

    Parameters
    ----------
    regressor : scikit-learn regressor
        It is copied, not changed. One with ``predict_fuzzy`` counts as fuzzy.
    lags : int or sequence of int
        3 means lags 1, 2 and 3.
    difference : int or sequence of int
        How many first differences to take, or the lags to difference at, such as ``[1, 12]``.
    driver_lags : int or sequence of int
        The lags of the drivers ``X``, which are not differenced. 0, the default, uses the
        drivers of the period being forecast, so those must be known; ``[1]`` uses the period
        before; 2 means 0, 1 and 2.

    Attributes
    ----------
    regressor_ : regressor
        The fitted copy. Its inputs are named like ``y(t-1)``, or ``dy(t-1)`` after differencing.

    Examples
    --------
    >>> from sklearn.linear_model import LinearRegression
    >>> model = fz.LaggedForecaster(LinearRegression(), lags=2).fit(
    ...     [10, 20, 30] * 8
    ... )
    >>> model.predict(h=3)["forecast"].round(6).tolist()
    [10.0, 20.0, 30.0]
    """

    _takes_drivers = True

    def __init__(
        self, regressor: Any, lags: Lags = 3, difference: Lags = 0, *, driver_lags: Lags = 0
    ) -> None:
        self.regressor = regressor
        self.lags = lags
        self.difference = difference
        self.driver_lags = driver_lags

    def _lags(self) -> tuple[list[int], list[int]]:
        return lag_list("lags", self.lags), lag_list("driver_lags", self.driver_lags, 0)

    def _memory(self) -> int:
        own, of_drivers = self._lags()
        return max([Differencing(self.difference).order + max(own, default=0), *of_drivers])

    def _needs(self) -> int:
        return self._memory() + 2

    def _letter(self) -> str:
        return "dy" if Differencing(self.difference).order else "y"

    def _input_names(self) -> list[str]:
        own, of_drivers = self._lags()
        names = [f"{self._letter()}(t-{lag})" for lag in own]
        for column in [] if self.X_ is None else self.X_.columns:
            name = column if isinstance(column, str) else f"x{column}"
            names += [f"{name}(t-{k})" if k else f"{name}(t)" for k in of_drivers]
        if not names:
            raise ValueError("There is nothing to regress on: give lags, or drivers X.")
        return names

    def _fit(self, y: Array, X: Array | None) -> None:
        self.input_names_ = self._input_names()
        z, times = Differencing(self.difference).aligned(y), np.arange(self._memory(), len(y))
        target = pd.Series(z[times], name=f"{self._letter()}(t)")
        self.regressor_ = clone(self.regressor).fit(self._inputs(z, X, times), target)

    def _inputs(self, z: Array, X: Array | None, times: Times) -> pd.DataFrame:
        own, of_drivers = self._lags()
        table = lagged(z, own, times)
        if X is not None:
            table = np.hstack([table, lagged(X, of_drivers, times)])
        return pd.DataFrame(table, columns=self.input_names_)

    def _steps(self, y: Array, origins: Times, h: int, X: Array | None, fuzzy: bool) -> Paths:
        """All origins step together."""
        differencing, memory = Differencing(self.difference), self._memory()
        # Each origin gets its own stretch of past and future; the stretches are laid end to end.
        times = (origins[:, None] + np.arange(-memory, h)).ravel()
        z = np.append(differencing.aligned(y), np.zeros(h))[times]
        X = None if X is None else X[times]
        now = np.arange(len(origins))[:, None] * (memory + h) + memory + np.arange(h)
        for k in range(h):
            rows = self._inputs(z, X, now[:, k])
            if (missing := np.isnan(rows.to_numpy()).any(axis=0)).any():
                raise ValueError(
                    f"Step {k + 1} ahead needs {rows.columns[missing.argmax()]}, which X "
                    "does not hold. Pass it in X, or use earlier drivers: driver_lags=[1]."
                )
            z[now[:, k]] = np.ravel(self.regressor_.predict(rows))
            if not np.abs(z[now[:, k]]).max() < 1e150:
                raise ValueError(f"The fed-back forecasts explode by step {k + 1}.")
        ahead = [differencing.undo(y[:t], z[own]) for t, own in zip(origins, now, strict=True)]
        forecast = np.array(ahead)
        if not (fuzzy and hasattr(self.regressor_, "predict_fuzzy")):
            return Paths(forecast)
        corners = self.regressor_.predict_fuzzy(self._inputs(z, X, now.ravel()))
        spreads = corners.reshape(*now.shape, 3) - z[now][..., None]
        return Paths(forecast, forecast[..., None] + spreads)

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._steps(y, np.array([len(y)]), h, X, fuzzy=False).forecast[0]

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        return self._steps(y, origins, h, X, fuzzy=True)
