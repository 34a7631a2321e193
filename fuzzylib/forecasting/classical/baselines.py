"""The simple forecasts that any method has to beat."""

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.signal import lfilter

from ..._checks import Array, check_integer, check_number
from ..core.forecaster import Forecaster


class MeanForecaster(Forecaster):
    """The mean of the training values, whatever history follows them.

    Attributes
    ----------
    mean_ : float
        The training values' mean.

    Examples
    --------
    >>> fz.MeanForecaster().fit([1, 2, 6]).predict()["forecast"].tolist()
    [3.0]
    """

    def _fit(self, y: Array, X: Array | None) -> None:
        self.mean_ = float(y.mean())

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return np.full(h, self.mean_)


class LastValueForecaster(Forecaster):
    """The latest value, repeated.

    >>> fz.LastValueForecaster().fit([1, 2, 6]).predict(h=2)["forecast"].tolist()
    [6.0, 6.0]
    """

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return np.full(h, y[-1])


class DriftForecaster(Forecaster):
    """The latest value, plus the training data's mean change per step.

    Attributes
    ----------
    drift_ : float
        The mean change per step.

    Examples
    --------
    >>> fz.DriftForecaster().fit([1, 2, 6]).predict(h=2)["forecast"].tolist()
    [8.5, 11.0]
    """

    def _needs(self) -> int:
        return 2

    def _fit(self, y: Array, X: Array | None) -> None:
        self.drift_ = float(np.diff(y).mean())

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return y[-1] + self.drift_ * np.arange(1, h + 1)


class SeasonalNaiveForecaster(Forecaster):
    """The latest season, repeated.

    Parameters
    ----------
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.

    Examples
    --------
    >>> model = fz.SeasonalNaiveForecaster(2).fit([1, 2, 6])
    >>> model.predict(h=3)["forecast"].tolist()
    [2.0, 6.0, 2.0]
    """

    def __init__(self, season_length: int = 12) -> None:
        self.season_length = season_length

    def _needs(self) -> int:
        return check_integer("season_length", self.season_length)

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return np.resize(y[-self.season_length :], h)


class MovingAverageForecaster(Forecaster):
    """The mean of the latest ``window`` values.

    Parameters
    ----------
    window : int
        How many values are averaged.

    Examples
    --------
    >>> model = fz.MovingAverageForecaster(2).fit([1, 2, 6])
    >>> model.predict()["forecast"].tolist()
    [4.0]
    """

    def __init__(self, window: int = 3) -> None:
        self.window = window

    def _needs(self) -> int:
        return check_integer("window", self.window)

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return np.full(h, y[-self.window :].mean())


class ExponentialSmoothingForecaster(Forecaster):
    """Simple exponential smoothing: level = alpha y + (1 - alpha) level, from the first value.

    Parameters
    ----------
    alpha : float, optional
        The smoothing constant, from 0 to 1. By default it minimises the one-step squared error on
        the training data.

    Attributes
    ----------
    alpha_ : float
        The smoothing constant in use.

    Examples
    --------
    >>> model = fz.ExponentialSmoothingForecaster(0.5).fit([2, 4, 7])
    >>> model.predict()["forecast"].tolist()
    [5.0]
    """

    def __init__(self, alpha: float | None = None) -> None:
        self.alpha = alpha

    def _fit(self, y: Array, X: Array | None) -> None:
        if self.alpha is not None:
            self.alpha_ = check_number("alpha", self.alpha, 0, 1, "[]")
            return

        def sse(alpha: float) -> float:
            return float(np.sum((y[1:] - smoothed(y, alpha)[:-1]) ** 2))

        self.alpha_ = float(minimize_scalar(sse, bounds=(0, 1), method="bounded").x)

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return np.full(h, smoothed(y, self.alpha_)[-1])


def smoothed(y: Array, alpha: float) -> Array:
    return y[0] + lfilter([alpha], [1, alpha - 1], y - y[0])
