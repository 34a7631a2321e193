"""A forecaster as the rest of the package sees it: arrays in, arrays out.

Intervals, many series, backtests, blends and wrappers all go through :class:`Method`. Nothing
else calls another object's hooks.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from sklearn.base import clone

from ..._checks import Array
from ..repairs.plan import Repairs
from .frames import as_long
from .history import Histories, History
from .lags import Times

if TYPE_CHECKING:
    from .forecaster import Forecaster


@dataclass(frozen=True)
class Traits:
    """What the core should know of a method, besides its formulas."""

    #: Whether ``_fit`` and ``_forecast`` get X. Optional drivers that cannot be used bring a
    #: warning and a forecast without them, and the method lists those in use as ``drivers_``.
    #: Required ones bring an error.
    drivers: Literal["none", "optional", "required"] = "none"
    refits: int = 4  # the copies that calibration fits; a slow method asks for fewer
    pools: bool = False  # whether it learns from all the series at once
    only_season: int | None = None  # the one season length that it can serve, if there is one
    own_intervals: bool = False  # whether ``_widths`` gives them, so that none is calibrated
    repairs: Repairs = field(default_factory=Repairs)


@dataclass(frozen=True)
class Paths:
    """Forecasts from several origins. Each array has a row per origin and a column per step."""

    forecast: Array
    corners: Array | None = None  # a fuzzy method's left, core and right, on a third axis
    doubt: Array | None = None  # how large a method expects its errors to be, if it can say

    def triangles(self) -> Array:
        """The corners. Those of a crisp method coincide."""
        return np.repeat(self.forecast[..., None], 3, 2) if self.corners is None else self.corners

    def map(self, function: Callable[[Array], Array]) -> Self:
        """With the function applied to the forecasts and to each corner."""
        if self.corners is None:
            return replace(self, forecast=function(self.forecast))
        corners = np.stack([function(self.corners[..., k]) for k in range(3)], axis=2)
        return replace(self, forecast=function(self.forecast), corners=corners)

    @classmethod
    def stacked(cls, parts: list["Paths"]) -> "Paths":
        def rows(arrays: list[Any]) -> Any:
            return None if any(one is None for one in arrays) else np.concatenate(arrays)

        return cls(
            rows([part.forecast for part in parts]),
            rows([part.corners for part in parts]),
            rows([part.doubt for part in parts]),
        )


class Method:
    """A forecaster, with the repairs that it asks for; or, with ``repaired=False``, without."""

    def __init__(self, forecaster: "Forecaster", repaired: bool = True) -> None:
        self.forecaster = forecaster
        self.name = type(forecaster).__name__
        self.traits = forecaster._traits()
        self.repairs = self.traits.repairs if repaired else Repairs()

    def plain(self) -> "Method":
        """For a history that has been repaired already."""
        return Method(self.forecaster, repaired=False)

    def needs(self) -> int:
        """The fewest values that it can be fitted to."""
        return self.forecaster._needs()

    def memory(self) -> int:
        """The fewest values that it can forecast from, once fitted."""
        return self.forecaster._memory()

    def fitted_to(self, data: History | Histories) -> "Method":
        """A fitted copy."""
        if self.traits.drivers == "none" and isinstance(data, History):
            data = replace(data, drivers=None)
        return Method(clone(self.forecaster).fit(*self.arguments("fit", data)))

    def arguments(self, call: str, data: History | Histories) -> tuple[Any, Any]:
        """y and X for a public call. A subclass that replaces the call expects pandas."""
        if not self._replaces(call):
            return data, None
        if isinstance(data, History):
            return data.series(), data.drivers
        return as_long({name: history.series() for name, history in data.items()}), None

    def learn(self, history: History) -> None:
        """Fit the forecaster itself, to a history that is ready for it."""
        self.forecaster._fit(history.y, history.X)

    def learn_together(self, histories: Histories) -> Any:
        """What a pooling forecaster shares. It may return the rehearsals made on the way."""
        return self.forecaster._fit_together(histories)

    def forecast(self, y: Array, h: int, X: Array | None = None) -> Array:
        """The h values after y. X has a row for each value of y and each step ahead."""
        if not self.repairs:
            return np.broadcast_to(np.asarray(self.forecaster._forecast(y, h, X), float), h)
        return self.paths(y, np.array([len(y)]), h, X).forecast[0]

    def paths(self, y: Array, origins: Times, h: int, X: Array | None = None) -> Paths:
        """For each origin t, the forecast from the first t values."""
        if not self.repairs:
            return self._plain_paths(y, origins, h, X)
        return Paths.stacked([self._repaired_path(y[:t], h, X) for t in origins])

    def widths(self, level: float, y: Array, origins: Times, paths: Paths) -> Array:
        """How far its calibrated limits lie below and above those paths: (origins, h, 2)."""
        intervals = self.forecaster._fitted_to.intervals
        return intervals.widths(level, History.numbered(y), origins, paths)

    def own_widths(self, level: float, y: Array, origins: Times, h: int) -> Array:
        """The same, as a method with intervals of its own gives them."""
        return np.array([self.forecaster._widths(y[:t], h, level) for t in origins])

    def _plain_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        forecaster = self.forecaster
        paths = forecaster._forecast_paths(y, origins, h, X)
        if paths is not None and not self._replaces("_forecast"):
            return paths
        # A user's own formula has the last word, even where its class inherits a shortcut.
        ahead = [forecaster._forecast(y[:t], h, None if X is None else X[: t + h]) for t in origins]
        return Paths(np.array(ahead, dtype=float), None if paths is None else paths.corners)

    def _replaces(self, name: str) -> bool:
        """Whether a subclass from outside the package has its own version of this."""
        return not getattr(type(self.forecaster), name).__module__.startswith("fuzzylib.")

    def _repaired_path(self, y: Array, h: int, X: Array | None) -> Paths:
        history, _ = self.repairs.of_history(History.numbered(y, X), self.memory())
        X = None if X is None else X[len(y) - len(history) : len(y) + h]
        path = self._plain_paths(history.y, np.array([len(history)]), h, X)
        mended, _ = self.repairs.of_forecast(path.forecast[0], history.y, y)
        return path.map(mended)
