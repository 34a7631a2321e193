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
    fewest values that it can be fitted to. ``y`` has shape (n,). ``X`` is None unless the class
    sets ``_takes_drivers = True`` and drivers are given. Its shape is then (n, drivers) in
    ``_fit``, and (n + h, drivers) in ``_forecast``.

    Attributes
    ----------
    y_ : Series of shape (n,)
        The training series, as it was given.
    repairs_ : list of str
        What was repaired before fitting; see :class:`RepairedForecaster`.
    models_ : dict
        After fitting a long frame, in place of those two: from each ``unique_id`` to a fitted copy,
        which has that series' own attributes.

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
        """Learn from one series, or from many.

        Frames may be pandas' or polars', and dates may be text.

        Parameters
        ----------
        y : Series or array of shape (n,), or long frame
            Values at regular times. A long frame has the columns ``unique_id``, ``ds`` and ``y``.
            Among many series, one that fails is left out with a warning.
        X : frame or array of shape (n, drivers), optional
            The drivers, a row per time, matched by date where they have dates. Many series share
            them, unless they have a column ``unique_id``. A forecaster that takes none says so.

        Returns
        -------
        self
            Fitted.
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
        """Forecast ``h`` steps, with intervals if a level is given.

        To calibrate the intervals, copies are fitted to the earlier training data and tried on the
        later, on the first such call.

        Parameters
        ----------
        h : int
            The number of steps ahead.
        level : number or list of numbers, optional
            The levels of the intervals, in per cent.
        y : Series or array of shape (n,), or long frame, optional
            A newer or another history to forecast from, without refitting. By default it is the
            training data.
        X : frame or array of shape (h, drivers) or (n + h, drivers), optional
            The drivers' future values, if they are needed. With ``y``, it holds that history's
            drivers too.

        Returns
        -------
        DataFrame
            ``h`` rows for each series, with the columns ``ds`` and ``forecast``. A long frame adds
            ``unique_id`` before them. Each level, such as 80, adds the limits ``forecast-lo-80``
            and ``forecast-hi-80``.
        """
        levels = check_levels(level)
        h = check_integer("h", h, most=MAX_HORIZON)
        return self._answer(lambda one, y, X: one.forecast(y, X, h, levels), y, X)

    def predict_fuzzy(self, h: int = 1, *, y: Any = None, X: Any = None) -> pd.DataFrame:
        """Forecast ``h`` steps as triangles. They are not probability intervals.

        A crisp forecaster's three corners coincide.

        Parameters
        ----------
        h : int
            The number of steps ahead.
        y : Series or array of shape (n,), or long frame, optional
            A newer or another history to forecast from, without refitting. By default it is the
            training data.
        X : frame or array of shape (h, drivers) or (n + h, drivers), optional
            The drivers' future values, if they are needed. With ``y``, it holds that history's
            drivers too.

        Returns
        -------
        DataFrame
            ``h`` rows for each series, with the columns ``ds``, ``left``, ``core`` and ``right``. A
            long frame adds ``unique_id`` before them.
        """
        h = check_integer("h", h, most=MAX_HORIZON)
        return self._answer(lambda one, y, X: one.triangles(y, X, h), y, X)

    def predict_in_sample(self, last: int | None = None) -> pd.DataFrame:
        """The training values beside their forecasts.

        Each forecast is one step ahead, from the values before it, and NaN where those are too few.
        The model was fitted to all the values, so these errors flatter it; a :func:`backtest` does
        not.

        Parameters
        ----------
        last : int, optional
            Keep only so many of each series' latest rows, which saves time on a long one.

        Returns
        -------
        DataFrame
            A row per training value, with the columns ``ds``, ``y`` and ``forecast``. A long frame
            adds ``unique_id`` before them.

        Examples
        --------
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
