"""ETS and Theta, the two strongest baselines. statsmodels estimates both."""

import warnings
from typing import Any

import numpy as np
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel

from .._checks import Array, check_integer
from .arima import RECENT
from .base import Forecaster
from .baselines import smoothed
from .seasons import Season

STEADY_MARGIN = 10  # of AICc: an undamped trend is a risky bet, and must earn its place


class ThetaForecaster(Forecaster):
    """The Theta method: exponential smoothing plus half the trend, on the deseasonalised series.

    It is fitted on the latest 600 values.

    Attributes
    ----------
    alpha_, slope_ : float

    Examples
    --------
    >>> model = fz.ThetaForecaster(1).fit([2, 4, 6, 8, 10])
    >>> model.predict(h=2)["forecast"].round(1).tolist()
    [11.0, 12.0]
    """

    def __init__(self, season_length: int = 12) -> None:
        self.season_length = season_length

    def _needs(self) -> int:
        check_integer("season_length", self.season_length)
        return 4

    def _fit(self, y: Array, X: Array | None) -> None:
        x = Season.of(y, self.season_length).removed(y)[-RECENT:]
        self.slope_, self.alpha_ = 0.0, 1.0
        if np.ptp(x) > 1e-10 * np.abs(x).max():
            with warnings.catch_warnings(action="ignore"):
                fitted = ThetaModel((x - x.mean()) / x.std(), deseasonalize=False).fit()
            self.slope_, self.alpha_ = fitted.params["b0"] * x.std(), fitted.params["alpha"]

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        season, a = Season.of(y, self.season_length), self.alpha_
        behind = (1 - (1 - a) ** min(len(y), RECENT)) / a  # how far the smoothed level lags
        ahead = smoothed(season.removed(y), a)[-1] + self.slope_ / 2 * (behind + np.arange(h))
        return season.restored(ahead, len(y) + np.arange(h))


class ETSForecaster(Forecaster):
    """Exponential smoothing with no trend, a damped one or a steady one, chosen by AICc.

    The season is taken out first, as in :class:`DeseasonalizedForecaster`, and so does not evolve.
    Errors are relative if the series stays well above zero. It is fitted on the latest 600 values.

    Attributes
    ----------
    trend_ : {"none", "damped", "steady"}

    Examples
    --------
    >>> model = fz.ETSForecaster(1).fit(2.0 * np.arange(20))
    >>> model.predict(h=2)["forecast"].round(1).tolist()
    [40.0, 42.0]
    """

    def __init__(self, season_length: int = 12) -> None:
        self.season_length = season_length

    def _needs(self) -> int:
        check_integer("season_length", self.season_length)
        return 8

    def _fit(self, y: Array, X: Array | None) -> None:
        x = Season.of(y, self.season_length).removed(y)[-RECENT:]
        self._unit = np.diff(x).std() + np.abs(np.diff(x).mean()) or 1.0
        self._relative, fits = bool(x.min() > 0.1 * x.mean() > 0 and x.std() > 0.02 * x.mean()), {}
        with warnings.catch_warnings(action="ignore"):
            for trend in ("none", "damped", "steady"):
                model = self._model(x, trend)
                parameters = model.fit(disp=False, return_params=True)
                k, n = len(parameters) + 1, len(x)
                aicc = 2 * k * n / (n - k - 1) - 2 * np.nan_to_num(
                    model.loglike(parameters), nan=-1e9
                )
                named = dict(zip(model.param_names, parameters, strict=True))
                fits[trend] = aicc + STEADY_MARGIN * (trend == "steady"), named
        self.trend_ = min(fits, key=lambda trend: fits[trend][0])
        self._parameters = fits[self.trend_][1]

    def _origin(self, x: Array) -> float:
        return 0.0 if self._relative and x.min() > 0 else float(x[0])

    def _model(self, x: Array, trend: str) -> Any:
        error = "mul" if self._relative and x.min() > 0 else "add"
        z = (x - self._origin(x)) / self._unit
        return ETSModel(z, error, None if trend == "none" else "add", trend == "damped")

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        season, steps = Season.of(y, self.season_length), np.arange(1, h + 1)
        x = season.removed(y)[-RECENT:]
        with warnings.catch_warnings(action="ignore"):
            model = self._model(x, self.trend_)
            state = model.smooth(list(self._parameters.values()), return_raw=True)[1][-1]
        slope = 0.0 if self.trend_ == "none" else state[1]
        z = state[0] + slope * np.cumsum(self._parameters.get("damping_trend", 1.0) ** steps)
        return season.restored(self._origin(x) + self._unit * z, len(y) + steps - 1)
