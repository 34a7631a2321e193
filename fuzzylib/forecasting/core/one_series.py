"""One series, from its history to its forecast.

Fitting:      match the drivers, follow the local clock, repair, and let the method learn.
Forecasting:  prepare the history likewise, ask the method, add intervals, keep all in bounds.

Each step returns notes on what it did, which the public call gives as warnings.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..._checks import Array
from ..._time.calendars import clock_places
from ..._warnings import muted
from .drivers import MissingDrivers, past_and_future, with_drivers
from .history import History
from .intervals import Intervals
from .lags import Times, difference_notes
from .method import Method, Paths

Notes = list[str]
Answer = tuple[pd.DataFrame, Notes]
Question = Callable[["OneSeries", History | None, Any], Answer]


@dataclass(frozen=True)
class Prepared:
    """A history as it was given, and as the method will see it."""

    given: History
    ready: History
    notes: Notes

    @classmethod
    def for_fitting(cls, method: Method, history: History, X: Any) -> "Prepared":
        _check_length(method, history, method.needs(), "to be fitted")
        history, notes = with_drivers(method, history, X)
        ready, repairs = method.repairs.of_history(history.on_the_clock(), method.needs())
        return cls(history, ready, [*notes, *repairs])

    @classmethod
    def for_forecasting(cls, method: Method, history: History) -> "Prepared":
        _check_length(method, history, method.memory(), "to forecast from")
        return cls(history, *method.repairs.of_history(history.on_the_clock(), method.memory()))


@dataclass(frozen=True)
class Task:
    """A forecast to be made."""

    past: Prepared
    future: pd.Index
    steps: Times  # for each future time, its step ahead by the local clock, from 0
    X: Array | None  # a row for each value that the method sees, and each step ahead

    @property
    def h(self) -> int:
        return int(self.steps.max()) + 1

    @property
    def origin(self) -> Times:
        return np.array([len(self.past.ready)])

    def frame(self, columns: dict[str, Array]) -> pd.DataFrame:
        rows = {name: values[self.steps] for name, values in columns.items()}
        return pd.DataFrame({"ds": self.future, **rows})


class OneSeries:
    """A forecaster, and the series that it was fitted to."""

    def __init__(self, method: Method, training: Prepared, intervals: Intervals) -> None:
        self.method, self.training, self.intervals = method, training, intervals

    @classmethod
    def fit(cls, method: Method, history: History, X: Any) -> Notes:
        training = Prepared.for_fitting(method, history, X)
        intervals = Intervals(method, {0: training.ready}, [len(history)])
        if method.traits.pools:
            intervals.rehearsals = method.learn_together({0: training.ready})
        fitted = cls(method, training, intervals).learn()
        return [*doubtful_settings(method, history), *fitted.method.forecaster.repairs_]

    def learn(self) -> "OneSeries":
        forecaster, given = self.method.forecaster, self.training.given
        forecaster.y_, forecaster.X_ = given.series(), given.drivers
        forecaster.repairs_ = list(self.training.notes)
        forecaster._fitted_to = self
        self.method.learn(self.training.ready)
        return self

    def forecast(self, history: History | None, X: Any, h: int, levels: list[float]) -> Answer:
        try:
            task, notes = self.task(history, X, h)
        except MissingDrivers as missing:
            frame, notes = self._without_drivers.forecast(_undriven(history), None, h, levels)
            return frame, [str(missing), *notes]

        plain, ready = self.method.plain(), task.past.ready
        if levels:  # a path also holds the shape of a fuzzy range, and the method's own doubt
            path = plain.paths(ready.y, task.origin, task.h, task.X)
        else:
            path = Paths(plain.forecast(ready.y, task.h, task.X)[None])
        raw = path.forecast[0]
        mended, said = self.method.repairs.of_forecast(raw, ready.y, task.past.given.y)
        forecast = mended(raw)

        columns = {"forecast": forecast}
        for level in levels:
            below, above = self.intervals.widths(level, ready, task.origin, path)[0].T
            columns[f"forecast-lo-{level:g}"] = np.maximum(forecast - below, mended.floor)
            columns[f"forecast-hi-{level:g}"] = forecast + above
            said += self.intervals.notes(level, task.h)
        return task.frame(columns), notes + said

    def triangles(self, history: History | None, X: Any, h: int) -> Answer:
        try:
            task, notes = self.task(history, X, h)
        except MissingDrivers as missing:
            frame, notes = self._without_drivers.triangles(_undriven(history), None, h)
            return frame, [str(missing), *notes]

        ready = task.past.ready
        path = self.method.plain().paths(ready.y, task.origin, task.h, task.X)
        mended, said = self.method.repairs.of_forecast(path.forecast[0], ready.y, task.past.given.y)
        left, core, right = path.map(mended).triangles()[0].T
        return task.frame({"left": left, "core": core, "right": right}), notes + said

    def in_sample(self, last: int | None) -> Answer:
        given = self.training.given
        seen, places = given.on_the_clock(), clock_places(given.times)
        rows = np.arange(len(given))[-(last or len(given)) :]
        origins = rows if places is None else places[rows]

        forecast = np.full(len(rows), np.nan)
        possible = origins >= max(self.method.memory(), 1)
        if possible.any():
            with muted():  # what is said of one forecast would be said of hundreds
                paths = self.method.paths(seen.y, origins[possible], 1, seen.X)
            forecast[possible] = paths.forecast[:, 0]
        frame = pd.DataFrame({"ds": given.times[rows], "y": given.y[rows], "forecast": forecast})
        return frame, []

    def task(self, history: History | None, X: Any, h: int) -> tuple[Task, Notes]:
        given = self.training.given if history is None else history
        future = given.following(h)
        drivers, notes = past_and_future(self.method, self.training.given, history, future, X)

        past = self.training
        if history is not None:
            own = None if drivers is None else drivers.iloc[: len(history)]
            past = Prepared.for_forecasting(self.method, replace(history, drivers=own))
            notes += past.notes

        steps = _steps_by_the_clock(given.times, future)
        if drivers is None:
            return Task(past, future, steps, None), notes
        ahead = drivers.to_numpy()[len(given) :]
        # For each step by the clock, the first future time that reaches it.
        rows = np.searchsorted(np.maximum.accumulate(steps), np.arange(steps.max() + 1))
        X = np.vstack([np.asarray(past.ready.drivers), ahead[rows]])
        return Task(past, future, steps, X), notes

    @cached_property
    def _without_drivers(self) -> "OneSeries":
        with muted():
            plain = self.method.fitted_to(replace(self.training.given, drivers=None))
        return plain.forecaster._fitted_to


def doubtful_settings(method: Method, history: History) -> Notes:
    """Arguments that are allowed, but were probably not meant."""
    notes = difference_notes(getattr(method.forecaster, "difference", 0))
    # A season of 12 is the default, and so may have been left there by oversight.
    if getattr(method.forecaster, "season_length", None) == 12:
        season = history.calendar.season(history.times)
        if season not in (None, 12):
            notes.append(
                f"{method.name} has season_length=12, but the dates suggest {season}. "
                f"Pass season_length={season}, unless you mean 12."
            )
    only = method.traits.only_season
    if only and (season := history.calendar.season(history.times)) not in (None, only):
        notes.append(
            f"The rules were learned for a season of {only}, but the dates suggest {season}."
        )
    return notes


def _steps_by_the_clock(past: pd.Index, future: pd.Index) -> Times:
    places = clock_places(past.append(future)) if getattr(past, "tz", None) else None
    if places is None:
        return np.arange(len(future))
    return np.maximum(places[len(past) :] - places[: len(past)].max() - 1, 0)


def _undriven(history: History | None) -> History | None:
    return None if history is None else replace(history, drivers=None)


def _check_length(method: Method, history: History, least: int, purpose: str) -> None:
    if len(history) < least:
        raise ValueError(
            f"{method.name} needs at least {least} values {purpose}; got {len(history)}."
        )
