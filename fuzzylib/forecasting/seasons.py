"""Finding a season's length, and taking the season out of a series."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import correlate
from sklearn.base import clone

from .._checks import Array, check_integer
from .._time import future_index
from .base import Forecaster
from .lags import Times

#: The natural cycles in days, shortest first: a day, a week and a year.
CYCLES = (1, 7, 365.25)
LONGEST = 400


def autocorrelations(y: Array, lags: int) -> Array:
    """At lags 0, 1, ..., ``lags``."""
    x = y - y.mean()
    return correlate(x, x)[len(x) - 1 : len(x) + lags] / (x @ x or 1.0)


def infer_season(y: pd.Series) -> int:
    """The calendar's shortest cycle if there are dates; else a clear autocorrelation; or 1."""
    if isinstance(y.index, pd.DatetimeIndex | pd.PeriodIndex):
        times: Any = future_index(y.index, 21)
        times = times.to_timestamp() if isinstance(times, pd.PeriodIndex) else times
        step = (times[-1] - times[0]) / pd.Timedelta(days=20)
        lengths = [cycle / step for cycle in CYCLES]
        return next(
            (round(m) for m in lengths if 1.5 < m < 1500 and abs(m / round(m) - 1) < 0.01), 1
        )
    most = min(len(y) // 3, LONGEST)
    if most < 2:
        return 1
    values, t = y.to_numpy(), np.linspace(-1, 1, len(y))
    for x, least in (
        (np.diff(values), 0.4),
        (values - np.polyval(np.polyfit(t, values, 2), t), 0.5),
    ):
        if np.ptp(x) <= 1e-9 * np.abs(values).max():
            return 1
        r = autocorrelations(x, most + 1)
        # A season's peak stands well above the trough before it; a wandering series has none.
        peaks = [
            k
            for k in range(2, most + 1)
            if r[k - 1] < r[k] >= r[k + 1]
            and r[k] > max(least, 3.5 / np.sqrt(len(x)), r[1:k].min() + least)
        ]
        if peaks:
            return next(k for k in peaks if r[k] >= 0.9 * r[peaks].max())
    return 1


def moving_average(y: Array, m: int) -> Array:
    """Centred, over one cycle. It lacks m // 2 values at each end."""
    return np.convolve(y, np.convolve(np.ones(m) / m, [1.0] if m % 2 else [0.5, 0.5]), "valid")


def is_seasonal(y: Array, m: int) -> bool:
    """Whether the autocorrelation at lag m is significant at 90%, by Bartlett's formula."""
    if m == 1 or len(y) < 2 * m or np.ptp(y) <= 1e-12 * np.abs(y).max():
        return False
    r = autocorrelations(y, m)
    return bool(abs(r[m]) > 1.645 * np.sqrt((1 + 2 * (r[1:m] ** 2).sum()) / len(y)))


@dataclass(frozen=True)
class Season:
    """A factor, or else an offset, for each place in the cycle, counted from the first value."""

    effects: Array
    multiplies: bool

    @classmethod
    def of(cls, y: Array, m: int) -> "Season":
        """The classical decomposition: each place's mean departure from a moving average."""
        if not is_seasonal(y, m):
            return cls(np.zeros(1), False)
        trend, multiplies = moving_average(y, m), bool(y.min() > 0)
        t = np.arange(len(trend)) + m // 2
        departures = y[t] / trend if multiplies else y[t] - trend
        means = np.bincount(t % m, departures) / np.bincount(t % m)
        return cls(means / means.mean() if multiplies else means - means.mean(), multiplies)

    def removed(self, y: Array) -> Array:
        effects = np.resize(self.effects, len(y))
        return y / effects if self.multiplies else y - effects

    def restored(self, values: Array, times: Times) -> Array:
        effects = self.effects[times % len(self.effects)]
        return values * effects if self.multiplies else values + effects


class DeseasonalizedForecaster(Forecaster):
    """Take the season out, forecast the rest with any forecaster, and put the season back.

    The season is measured on the history being forecast from, if a test finds one: as factors
    where all values are positive, and as offsets otherwise.

    Parameters
    ----------
    forecaster : Forecaster
    season_length : int

    Attributes
    ----------
    forecaster_ : the fitted forecaster

    Examples
    --------
    >>> model = fz.DeseasonalizedForecaster(fz.LastValueForecaster(), 3).fit(
    ...     [10, 20, 30] * 8
    ... )
    >>> model.predict(h=3)["forecast"].round(6).tolist()
    [10.0, 20.0, 30.0]
    """

    def __init__(self, forecaster: Forecaster, season_length: int = 12) -> None:
        self.forecaster = forecaster
        self.season_length = season_length

    @property
    def _refits(self) -> int:  # type: ignore[override]
        return self.forecaster._refits

    def _needs(self) -> int:
        check_integer("season_length", self.season_length)
        return self.forecaster._needs()

    def _memory(self) -> int:
        return self.forecaster_._memory()

    def _fit(self, y: Array, X: Array | None) -> None:
        self.forecaster_ = clone(self.forecaster).fit(Season.of(y, self.season_length).removed(y))

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        season = Season.of(y, self.season_length)
        ahead = self.forecaster_._forecast(season.removed(y), h, None)
        return season.restored(ahead, len(y) + np.arange(h))

    def _corners(self, y: Array, h: int, X: Array | None) -> Array:
        season = Season.of(y, self.season_length)
        corners = self.forecaster_._corners(season.removed(y), h, None)
        return season.restored(corners, len(y) + np.arange(h)[:, None])

    def _rolling(self, y: Array, origins: Times, h: int, X: Array | None) -> Array:
        """The season is measured afresh once a year, so that the origins between share work."""
        bands, year = [], max(self.season_length, 12)
        for group in np.split(origins, range(year, len(origins), year)):
            season = Season.of(y[: group[0]], self.season_length)
            band = self.forecaster_._rolling(season.removed(y), group, h, None)
            bands.append(season.restored(band, (group[:, None] + np.arange(h))[..., None]))
        return np.vstack(bands)
