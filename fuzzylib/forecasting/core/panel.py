"""A whole long frame as a few arrays, for a method that works on many series at once.

Checking series one by one takes longer than such a method does. So the calendar is found once,
from all the times that occur, and a series is *plain* if its finite values follow that calendar
without a gap. The others are left to the usual checks.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._checks import Array, Mask
from ..._time.calendars import Calendar, clock_places
from ..._time.inference import calendar_of
from ..._time.text import as_times
from .frames import LONG_COLUMNS, filled_times
from .history import History
from .lags import Times


@dataclass
class Panel:
    """The series lie end to end, in order of first appearance."""

    names: pd.Index
    values: Array
    ends: Times  # where each series stops among the values
    lengths: Times
    times: pd.Index  # all that occur
    calendar: Calendar
    last: Times  # the place of each series' last time among those
    plain: Mask

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Panel | None":
        """None if the frame has a fault, or if its series share no calendar."""
        if frame.empty or not set(LONG_COLUMNS) <= set(frame) or frame["y"].dtype.kind not in "iuf":
            return None
        series, names = _numbered(frame["unique_id"])
        places, times = _numbered_times(frame["ds"])
        if min(series.min(), places.min()) < 0:  # a name or a time is missing
            return None
        try:
            calendar = calendar_of(times)
        except ValueError:
            return None
        if clock_places(times) is not None:
            return None

        values = frame["y"].to_numpy(float, copy=True, na_value=np.nan)
        key = series * len(times) + places
        if (key[1:] < key[:-1]).any():
            order = key.argsort(kind="stable")
            series, places, values = series[order], places[order], values[order]

        lengths = np.bincount(series)
        ends = lengths.cumsum()
        broken = np.append(False, places[1:] != places[:-1] + 1)
        broken[ends - lengths] = False  # a series may start at any time
        plain = ~np.logical_or.reduceat(broken | ~np.isfinite(values), ends - lengths)
        if filled := filled_times(frame):
            plain &= ~names.astype(str).isin(list(filled))
        return cls(names, values, ends, lengths, times, calendar, places[ends - 1], plain)

    def history(self, i: int) -> History:
        """Of a plain series."""
        n, end, stop = self.lengths[i], self.ends[i], self.last[i] + 1
        y, times = self.values[end - n : end], self.times[stop - n : stop]
        return History(y, times, self.calendar, np.ones(n, bool))

    def keys(self, series: Times, h: int) -> dict[str, Any]:
        """The columns unique_id and ds, for the h times after each of these series."""
        times = self.times.append(self.calendar.following(self.times, h))
        places = self.last[series, None] + np.arange(1, h + 1)
        return {"unique_id": self.names[series].repeat(h), "ds": times.take(places.ravel())}


def _numbered(names: pd.Series) -> tuple[Times, pd.Index]:
    numbers, distinct = pd.factorize(names)
    return numbers, pd.Index(pd.Series(list(distinct)), tupleize_cols=False)


def _numbered_times(column: pd.Series) -> tuple[Times, pd.Index]:
    """Each row's place among the distinct times, which rise."""
    numbers, distinct = pd.factorize(column)
    try:
        times, order = as_times(distinct).sort_values(return_indexer=True)
    except TypeError:  # they cannot be compared
        return np.array([-1]), distinct
    return np.append(order.argsort(), -1)[numbers], times.rename("ds")
