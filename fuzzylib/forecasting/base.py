"""What every forecaster shares: times, drivers, many series and the frames returned."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, clone
from sklearn.utils.validation import check_is_fitted

from .._checks import Array, check_finite, check_integer, check_levels
from .._parallel import attempt, run_all
from .._time import future_index
from .calibration import ORIGINS, Rehearsal, held_out, local_scale, spreads, stretches
from .lags import Times
from .series import (
    align_drivers,
    as_series,
    drivers_of,
    is_long,
    join_long,
    split_long,
    survivors,
    values_of,
)

MAX_HORIZON = 10_000
Columns = Callable[["Forecaster", Array, int, Array | None], dict[str, Array]]


class Forecaster(BaseEstimator):
    """The base of all forecasters.

    A subclass works on plain arrays. It defines ``_forecast(y, h, X)``, which returns the ``h``
    values after the history ``y``; ``_fit(y, X)`` if it learns anything; and ``_needs()``, the
    fewest values that it can be fitted to.

    Attributes
    ----------
    y_ : Series
        The training series.
    models_ : dict
        After fitting a long frame, in place of ``y_``: a fitted copy per series.

    Examples
    --------
    >>> class Median(fz.Forecaster):
    ...     def _forecast(self, y, h, X):
    ...         return np.full(h, np.median(y))
    >>> Median().fit([1, 2, 9]).predict(h=2)
       ds  forecast
    0   3       2.0
    1   4       2.0
    """

    _takes_drivers = False
    _refits = 4  # how many copies calibration fits
    _pools = False  # whether one model is learned from all the series of a long frame

    def fit(self, y: Any, X: Any = None) -> Self:
        """Learn from a Series or array, or from a long frame with unique_id, ds and y.

        ``X`` holds drivers, a row per time. Forecasters that take none ignore it. Among many
        series, one that fails is left out with a warning.
        """
        for name in [name for name in vars(self) if name.endswith("_")]:
            delattr(self, name)
        self._remembered: dict[Any, Any] = {}
        if is_long(y):
            self.models_ = self._fit_many(split_long(y), X)
            return self
        series, drivers = self._checked(y), None
        if self._takes_drivers and X is not None:
            drivers = align_drivers(X, series.index)
            check_finite("X", drivers.to_numpy(), list(drivers))
        self.X_, self.y_ = drivers, series
        try:
            self._fit(series.to_numpy(), values_of(drivers))
        except BaseException:
            del self.y_  # so that it does not count as fitted
            raise
        return self

    def predict(
        self,
        h: int = 1,
        level: float | Sequence[float] | None = None,
        *,
        y: Any = None,
        X: Any = None,
    ) -> pd.DataFrame:
        """Forecast ``h`` steps: a frame of [unique_id,] ds and forecast.

        ``level=[80, 95]`` adds forecast-lo-80, forecast-hi-80 and so on. To calibrate them, copies
        are fitted to the earlier training data and tried on the later, on the first such call.

        Pass ``y`` to forecast from a newer or another history, without refitting. ``X`` then
        holds that history's drivers, and the future ones if they are needed.
        """
        levels = check_levels(level)

        def columns(f: Forecaster, y: Array, h: int, X: Array | None) -> dict[str, Array]:
            if not levels:
                return {"forecast": f._forecast(y, h, X)}
            owner, now = self if self._pools else f, np.array([len(y)])
            # Taking running maxima makes the intervals nest.
            factors = np.maximum.accumulate([owner._stretches(one, h) for one in levels])
            forecast, (below, above) = f._unstretched(y, now, h, X)
            found = {"forecast": forecast[0]}
            for one, factor in zip(levels, factors, strict=True):
                found[f"forecast-lo-{one:g}"] = forecast[0] - factor * below[0]
                found[f"forecast-hi-{one:g}"] = forecast[0] + factor * above[0]
            return found

        return self._frames(columns, h, y, X)

    def predict_fuzzy(self, h: int = 1, *, y: Any = None, X: Any = None) -> pd.DataFrame:
        """Triangles, as [unique_id,] ds, left, core and right. They are not probability intervals.

        A crisp forecaster's three corners coincide.
        """

        def corners(f: Forecaster, y: Array, h: int, X: Array | None) -> dict[str, Array]:
            return dict(zip(("left", "core", "right"), f._corners(y, h, X).T, strict=True))

        return self._frames(corners, h, y, X)

    def _needs(self) -> int:
        return 1

    def _memory(self) -> int:
        """The shortest history from which the fitted model can forecast."""
        return self._needs()

    def _fit(self, y: Array, X: Array | None) -> None:
        pass

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        """``X`` has a row for each value of ``y`` and each step ahead."""
        raise NotImplementedError

    def _corners(self, y: Array, h: int, X: Array | None) -> Array:
        return np.repeat(self._forecast(y, h, X)[:, None], 3, axis=1)

    def _rolling(self, y: Array, origins: Times, h: int, X: Array | None) -> Array:
        """(left, forecast, right) from the first t values, for each origin t: (origins, h, 3)."""
        ahead = [self._forecast(y[:t], h, None if X is None else X[: t + h]) for t in origins]
        return np.repeat(np.array(ahead)[..., None], 3, axis=2)

    def _scales(self, y: Array, origins: Times, h: int) -> Array:
        """The unit in which errors from each origin are measured: (origins, h or 1)."""
        return local_scale(y, origins)[:, None]

    def _rehearsals(self, h: int) -> list[Rehearsal]:
        """Copies that have not seen the later training data, ready to be tried on them."""
        y, X = self.y_, self.X_
        origins = held_out(len(y), self._needs(), 1)
        if not len(origins):
            return []
        if "copies" not in self._remembered:
            ends = [part[0] for part in np.array_split(origins, min(self._refits, len(origins)))]
            self._remembered["copies"] = [
                clone(self).fit(y.iloc[:t], None if X is None else X.iloc[:t]) for t in ends
            ]
        return [Rehearsal(self._remembered["copies"], y.to_numpy(), origins, values_of(X))]

    def _stretches(self, level: float, h: int) -> Array:
        steps, known = max(h, 12), self._remembered  # short histories borrow from further steps
        if steps not in known:
            known[steps] = [one.scores(min(steps, ORIGINS)) for one in self._rehearsals(steps)]
        if (level, steps) not in known:
            known[level, steps] = stretches(known[steps], level, steps)
        return known[level, steps][:h]

    def _unstretched(
        self, y: Array, origins: Times, h: int, X: Array | None
    ) -> tuple[Array, Array]:
        """The forecasts (origins, h), and the spreads (2, origins, h) to be stretched."""
        band, typical = self._rolling(y, origins, h, X), 0.0
        if np.diff(band).any():
            if "typical" not in self._remembered:
                own = replace(self._rehearsals(h)[0], models=[self])
                self._remembered["typical"] = np.diff(own.bands(1)[0]).mean()
            typical = self._remembered["typical"]
        sides = np.moveaxis(spreads(band, typical), -1, 0)
        return band[..., 1], sides * self._scales(y, origins, h)

    def _fit_many(self, many: dict[Hashable, pd.Series], X: Any) -> dict[Hashable, Any]:
        tasks = [(clone(self).fit, y, drivers_of(X, name)) for name, y in many.items()]
        return survivors(dict(zip(many, run_all(attempt, tasks), strict=True)))

    def _checked(self, y: Any) -> pd.Series:
        series = as_series(y)
        self._check_length(len(series), self._needs(), "to be fitted")
        return series

    def _check_length(self, n: int, least: int, purpose: str) -> None:
        if n < least:
            name = type(self).__name__
            raise ValueError(f"{name} needs at least {least} values {purpose}; got {n}.")

    def _frames(self, columns: Columns, h: int, y: Any, X: Any) -> pd.DataFrame:
        check_is_fitted(self)
        h = check_integer("h", h, most=MAX_HORIZON)
        models = getattr(self, "models_", None)
        if not is_long(y) and (models is None or (self._pools and y is not None)):
            return self._frame(columns, h, y, X)
        if y is not None and not is_long(y):
            raise ValueError("This forecaster was fitted to many series, so y needs a unique_id.")

        def one(name: Hashable, history: pd.Series | None) -> pd.DataFrame:
            model = self if models is None else models.get(name, self if self._pools else None)
            if model is None:
                raise ValueError("The forecaster was not fitted to it.")
            return model._frame(columns, h, history, drivers_of(X, name))

        many = dict.fromkeys(models or ()) if y is None else split_long(y)
        return join_long(survivors({name: attempt(one, name, many[name]) for name in many}))

    def _frame(self, columns: Columns, h: int, y: Any, X: Any) -> pd.DataFrame:
        history = self.y_ if y is None else as_series(y)
        self._check_length(len(history), self._memory(), "to forecast from")
        future, drivers = future_index(history.index, h), None
        if (known := getattr(self, "X_", None)) is not None:
            if X is None and y is not None:
                raise ValueError("This forecaster was fitted with drivers, so a new y needs its X.")
            drivers = align_drivers(known if X is None else X, history.index, future, known.columns)
            if y is None:
                drivers.iloc[: len(known)] = known.to_numpy()
                if X is None:
                    drivers.iloc[len(known) :] = np.nan
        values = columns(self, history.to_numpy(), h, values_of(drivers))
        return pd.DataFrame({"ds": future, **values})

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "y_") or hasattr(self, "models_")
