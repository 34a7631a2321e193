"""One series, checked once. Nothing after this point looks at what the user passed."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from ..._checks import Array, Mask, check_finite
from ..._parallel import attempt
from ..._time.calendars import Calendar, Counted, Offset, clock_places, on_the_wall
from ..._time.inference import calendar_of
from ..._time.text import as_times, check_no_stray
from ..._warnings import warn
from .frames import as_pandas, by_time, is_long, mark_filled, observed_in, split_long

# Without an inner row, the times would no longer be regular.
FILL_THE_GAP = "Fill it first, as with interpolate(). Only rows at a series' ends can be dropped."


@dataclass(frozen=True)
class History:
    """Finite values at regular times."""

    y: Array
    times: pd.Index
    calendar: Calendar
    observed: Mask  # False where a value was filled in, and so is no evidence
    drivers: pd.DataFrame | None = None  # a row per time

    @classmethod
    def of(cls, given: Any) -> "History":
        """From a Series, an array, or a frame of ds and y. The values are copied."""
        if isinstance(given, History):
            return given
        y = _one_column(given) if isinstance(given, pd.DataFrame) else given
        try:
            values = np.array(y, dtype=float)
        except (TypeError, ValueError) as error:
            raise ValueError(f"y must hold numbers: {error}") from None
        if values.ndim != 1 or not len(values):
            raise ValueError(f"y must be one non-empty series; got shape {values.shape}.")
        check_finite("y", values, advice=FILL_THE_GAP)
        if not isinstance(y, pd.Series):
            return cls.numbered(values)

        times = as_times(y.index)
        check_no_stray(times)
        calendar = calendar_of(times)
        if isinstance(calendar, Offset) and times.freq is None and times.tz is None:
            times = pd.date_range(times[0], periods=len(y), freq=calendar.step, unit=times.unit)
        return cls(values, times.rename(y.index.name), calendar, observed_in(y, times))

    @classmethod
    def numbered(cls, y: Array, X: Array | None = None) -> Self:
        """From arrays that are known to be sound."""
        drivers = None if X is None else pd.DataFrame(X[: len(y)])
        return cls(y, pd.RangeIndex(len(y)), Counted(1), np.ones(len(y), bool), drivers)

    def __len__(self) -> int:
        return len(self.y)

    @property
    def X(self) -> Array | None:
        return None if self.drivers is None else self.drivers.to_numpy()

    def series(self) -> pd.Series:
        return mark_filled(pd.Series(self.y, self.times), self.observed)

    def following(self, h: int) -> pd.Index:
        return self.calendar.following(self.times, h)

    def until(self, t: int) -> Self:
        """The first t values, as they were known then.

        A gap was filled with the help of the value after it. If that value is cut off, the last
        one before the gap is carried forward instead.
        """
        past = self._rows(slice(t))
        if past.observed[-1] or not past.observed.any():
            return past
        last_seen = np.flatnonzero(past.observed)[-1]
        return replace(past, y=past.y[np.minimum(np.arange(len(past)), last_seen)])

    def latest(self, n: int) -> Self:
        return self if n >= len(self) else self._rows(slice(-n, None))

    def _rows(self, rows: slice) -> Self:
        drivers = None if self.drivers is None else self.drivers.iloc[rows]
        parts = {"y": self.y[rows], "times": self.times[rows], "observed": self.observed[rows]}
        return replace(self, drivers=drivers, **parts)

    def on_the_clock(self) -> "History":
        """With one value for each step of the local clock, so that 08:00 keeps its place in a day.

        The values of a repeated hour are averaged, and a skipped hour is filled.
        """
        places = clock_places(self.times)
        if places is None:
            return self
        step = self.times[1] - self.times[0]
        wall = pd.date_range(on_the_wall(self.times).min(), periods=places.max() + 1, freq=step)

        def placed(values: Any) -> Any:
            return values.groupby(places).mean().reindex(range(len(wall))).set_axis(wall)

        y = placed(pd.Series(self.y)).interpolate().to_numpy()
        observed = placed(pd.Series(self.observed, dtype=float)).to_numpy() > 0
        drivers = None if self.drivers is None else placed(self.drivers).ffill()
        return History(y, wall, Offset(wall.freq), observed, drivers)


Histories = dict[Hashable, History]


def _one_column(frame: pd.DataFrame) -> pd.Series:
    if {"ds", "y"} <= set(frame.columns):
        return by_time(frame)["y"].sort_index()
    if frame.shape[1] == 1:
        return frame.iloc[:, 0]
    raise ValueError(f"Pass one column, or unique_id, ds and y; got {list(frame.columns)}.")


def histories_of(given: Any) -> History | Histories:
    """One history, or one for each series of a long frame. A faulty series is left out."""
    if (
        isinstance(given, dict)
        and all(isinstance(one, History) for one in given.values())
        and given
    ):
        return given
    given = as_pandas(given)
    if not is_long(given):
        return History.of(given)
    return survivors({name: attempt(History.of, y) for name, y in split_long(given).items()})


def survivors(outcomes: Mapping[Hashable, Any]) -> dict[Hashable, Any]:
    """The outcomes that are not exceptions. The rest are reported; if all are, it is an error."""
    failed = {name: error for name, error in outcomes.items() if isinstance(error, Exception)}
    if len(failed) == len(outcomes):
        name, error = next(iter(failed.items()))
        raise ValueError(f"Every series failed. The first, {name!r}: {error}") from error
    for name, error in failed.items():
        warn(f"Series {name!r} was left out: {error}")
    return {name: outcome for name, outcome in outcomes.items() if name not in failed}
