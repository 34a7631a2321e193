"""What every forecaster shares: times, drivers, many series and the frames returned."""

from collections.abc import Callable, Hashable
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, clone
from sklearn.utils.validation import check_is_fitted

from .._checks import Array, check_finite, check_integer
from .._parallel import attempt, run_all
from .._time import future_index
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
    _pools = False  # whether one model is learned from all the series of a long frame

    def fit(self, y: Any, X: Any = None) -> Self:
        """Learn from a Series or array, or from a long frame with unique_id, ds and y.

        ``X`` holds drivers, a row per time. Forecasters that take none ignore it. Among many
        series, one that fails is left out with a warning.
        """
        for name in [name for name in vars(self) if name.endswith("_")]:
            delattr(self, name)
        if is_long(y):
            self.models_ = self._fit_many(split_long(y), X)
            return self
        series, drivers = as_series(y), None
        self._check_length(len(series), self._needs(), "to be fitted")
        if self._takes_drivers and X is not None:
            drivers = align_drivers(X, series.index)
            check_finite("X", drivers.to_numpy(), list(drivers))
        self.X_ = drivers
        self._fit(series.to_numpy(), values_of(drivers))
        self.y_ = series
        return self

    def predict(self, h: int = 1, *, y: Any = None, X: Any = None) -> pd.DataFrame:
        """Forecast ``h`` steps: a frame of [unique_id,] ds and forecast.

        Pass ``y`` to forecast from a newer or another history, without refitting. ``X`` then
        holds that history's drivers, and the future ones if they are needed.
        """
        return self._frames(lambda f, y, h, X: {"forecast": f._forecast(y, h, X)}, h, y, X)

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

    def _fit_many(self, many: dict[Hashable, pd.Series], X: Any) -> dict[Hashable, Any]:
        tasks = [(clone(self).fit, y, drivers_of(X, name)) for name, y in many.items()]
        return survivors(dict(zip(many, run_all(attempt, tasks), strict=True)))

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
