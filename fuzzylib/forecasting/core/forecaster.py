"""The base of all forecasters: the public calls, and the hooks that a method fills in."""

from collections.abc import Sequence
from typing import Any, Self

import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from ..._checks import Array, check_integer, check_levels
from ..._warnings import warn_all
from .frames import as_pandas, warn_of_further_columns
from .history import Histories, History, histories_of
from .intervals import Rehearsal
from .lags import Times
from .many_series import ManySeries, answer_each
from .method import Method, Paths, Traits
from .one_series import OneSeries, Question

MAX_HORIZON = 10_000


class Forecaster(BaseEstimator):
    """The base of all forecasters.

    A subclass works on plain arrays. It defines ``_forecast(y, h, X)``, which returns the ``h``
    values after the history ``y``; ``_fit(y, X)`` if it learns anything; and ``_needs()``, the
    fewest values that it can be fitted to. ``X`` is None unless the class sets
    ``_takes_drivers = True``.

    Attributes
    ----------
    y_ : Series
        The training series, as it was given.
    repairs_ : list of str
        What was repaired before fitting; see :class:`RepairedForecaster`.
    models_ : dict
        After fitting a long frame, in place of those two: a fitted copy per series.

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

    y_: pd.Series
    X_: pd.DataFrame | None
    repairs_: list[str]
    _fitted_to: Any  # a OneSeries or a ManySeries

    def fit(self, y: Any, X: Any = None) -> Self:
        """Learn from a Series or array, or from a long frame with unique_id, ds and y.

        Frames may be pandas' or polars', and dates may be text. ``X`` holds drivers, a row per
        time, matched by date where it has dates. A forecaster that takes none says so. Among
        many series, one that fails is left out with a warning.
        """
        self._forget()
        y, X = as_pandas(y), as_pandas(X)
        data = histories_of(y)
        if isinstance(y, pd.DataFrame) and "y" in y:
            warn_of_further_columns(y, X)

        kind: Any = OneSeries if isinstance(data, History) else ManySeries
        try:
            notes = kind.fit(Method(self), data, X)
        except BaseException:
            self._forget()
            raise
        warn_all(notes)
        return self

    def predict(
        self,
        h: int = 1,
        level: float | Sequence[float] | None = None,
        *,
        y: Any = None,
        X: Any = None,
    ) -> pd.DataFrame:
        """Forecast ``h`` steps: a pandas frame of [unique_id,] ds and forecast.

        ``level=[80, 95]`` adds forecast-lo-80, forecast-hi-80 and so on. To calibrate them, copies
        are fitted to the earlier training data and tried on the later, on the first such call.

        Pass ``y`` to forecast from a newer or another history, without refitting. ``X`` then
        holds that history's drivers, and the future ones if they are needed.
        """
        levels = check_levels(level)
        h = check_integer("h", h, most=MAX_HORIZON)
        return self._answer(lambda one, y, X: one.forecast(y, X, h, levels), y, X)

    def predict_fuzzy(self, h: int = 1, *, y: Any = None, X: Any = None) -> pd.DataFrame:
        """Triangles, as [unique_id,] ds, left, core and right. They are not probability intervals.

        A crisp forecaster's three corners coincide.
        """
        h = check_integer("h", h, most=MAX_HORIZON)
        return self._answer(lambda one, y, X: one.triangles(y, X, h), y, X)

    def predict_in_sample(self, last: int | None = None) -> pd.DataFrame:
        """The training values beside their forecasts: [unique_id,] ds, y and forecast.

        Each forecast is one step ahead, from the values before it, and NaN where those are too
        few. The model was fitted to all the values, so these errors flatter it; a
        :func:`backtest` does not. ``last`` keeps only so many of each series' latest rows,
        which saves time on a long one.

        >>> fz.LastValueForecaster().fit([3, 5, 4]).predict_in_sample()
           ds    y  forecast
        0   0  3.0       NaN
        1   1  5.0       3.0
        2   2  4.0       5.0
        """
        last = None if last is None else check_integer("last", last)
        return self._answer(lambda one, y, X: one.in_sample(last), None, None)

    # The documented hooks.

    _takes_drivers = False

    def _needs(self) -> int:
        return 1

    def _fit(self, y: Array, X: Array | None) -> None:
        pass

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        """``X`` has a row for each value of ``y`` and each step ahead."""
        raise NotImplementedError

    # Hooks for the package's own methods.

    def _traits(self) -> Traits:
        return Traits(drivers="required" if self._takes_drivers else "none")

    def _memory(self) -> int:
        """The shortest history from which the fitted model can forecast."""
        return self._needs()

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths | None:
        """Forecasts from many origins, if the method can share work among them or is fuzzy."""
        return None

    def _widths(self, y: Array, h: int, level: float) -> Array:
        """If it has intervals of its own: how far their limits lie below and above, (h, 2)."""
        raise NotImplementedError

    def _fit_together(self, histories: Histories) -> list[Rehearsal] | None:
        """If the method pools: learn what all series share. ``_fit`` follows, on a copy each."""
        raise NotImplementedError

    def _answer(self, question: Question, y: Any, X: Any) -> pd.DataFrame:
        check_is_fitted(self)
        fitted, data = self._fitted_to, None if y is None else histories_of(y)
        if isinstance(fitted, ManySeries):
            frame, notes = fitted.answer(question, data, as_pandas(X))
        elif isinstance(data, dict):
            frame, notes = answer_each(question, lambda name, history: fitted, data, X)
        else:
            frame, notes = question(fitted, data, as_pandas(X))
        warn_all(notes)
        return frame

    def _forget(self) -> None:
        for name in [name for name in vars(self) if name.endswith("_") or name == "_fitted_to"]:
            delattr(self, name)

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_fitted_to")
