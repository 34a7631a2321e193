"""Giving any forecaster a season: adjust, forecast, and put the season back."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._checks import Array, check_integer
from ..core.forecaster import Forecaster
from ..core.history import History
from ..core.lags import Times
from ..core.method import Method, Paths, Traits
from ..core.seasons import Season


class DeseasonalizedForecaster(Forecaster):
    """Take the season out, forecast the rest with any forecaster, and put the season back.

    The season is measured on the history being forecast from, if a test finds one: as factors
    where all values are positive, and as offsets otherwise.

    Parameters
    ----------
    forecaster : Forecaster
        It is copied, not changed.
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.

    Attributes
    ----------
    forecaster_ : Forecaster
        The copy, fitted to the adjusted series.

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

    def _traits(self) -> Traits:
        return Traits(refits=Method(self.forecaster).traits.refits)

    def _needs(self) -> int:
        check_integer("season_length", self.season_length)
        return Method(self.forecaster).needs()

    def _memory(self) -> int:
        return Method(self.forecaster_).memory()

    def _fit(self, y: Array, X: Array | None) -> None:
        adjusted = History.numbered(Season.of(y, self.season_length).removed(y))
        self.forecaster_ = Method(self.forecaster).fitted_to(adjusted).forecaster

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        season = Season.of(y, self.season_length)
        ahead = Method(self.forecaster_).forecast(season.removed(y), h)
        return season.restored(ahead, len(y) + np.arange(h))

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        """For long paths the season is measured once a year, so that the origins share work."""
        parts, together = [], max(self.season_length, 12) if h > 1 else 1
        for group in np.split(origins, range(together, len(origins), together)):
            season = Season.of(y[: group[0]], self.season_length)
            paths = Method(self.forecaster_).paths(season.removed(y[: group[-1]]), group, h)
            restored = paths.map(partial(season.restored, times=group[:, None] + np.arange(h)))
            parts.append(replace(restored, doubt=None))
        return Paths.stacked(parts)
