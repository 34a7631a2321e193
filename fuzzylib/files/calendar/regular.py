"""The calendar that a series' times follow, and the place of each in it."""

import calendar as names
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._time.calendars import (
    DAY,
    MAX_LENGTH,
    Calendar,
    DaysOfMonth,
    OpenTimes,
    at_month_end,
    label,
    on_the_wall,
)
from ..._time.inference import patterns
from .moved import on_one_weekday

OFTEN = 1 / 3  # an open day or hour is seen at least this share as often as the commonest
WELL_FILLED = 0.8  # the share of an uneven calendar that must have rows, if no even one fits
EXPLAINED = 0.75  # the share of the gaps that a more intricate calendar must account for


class Placing(NamedTuple):
    calendar: pd.Index  # every time from the first to the last
    dates: pd.Index  # the time in it that each row is given
    note: str = ""
    warning: str = ""


class Stray(ValueError):
    """A time that has no place in the calendar of the others."""

    def __init__(self, time: object, row: int) -> None:
        super().__init__(
            f"The times are not evenly spaced: {label(time)} falls between two periods. "
            "Correct it, or number the rows instead with --time none."
        )
        self.row = row


def on_calendar(index: pd.Index) -> Placing:
    """The times are sorted and distinct."""
    placing = _placing(index)
    stray = ~placing.dates.isin(placing.calendar) | placing.dates.duplicated()
    if stray.any():
        row = _odd_one(placing.dates, stray)
        raise Stray(index[row], row)
    return placing


def _odd_one(dates: pd.Index, stray: np.ndarray) -> int:
    """The calendar starts from the first time. If that is the stray, all the others seem to be."""
    return 0 if len(dates) > 3 and stray[1:].all() else int(stray.argmax())


def _placing(index: pd.Index) -> Placing:
    if len(index) == 1:
        return Placing(index, index)
    if not isinstance(index, pd.DatetimeIndex):
        step = _usual(np.diff(index))
        _check_length((index[-1] - index[0]) / step)
        return Placing(pd.RangeIndex(index[0], index[-1] + 1, step), index)

    days = (index[1:] - index[:-1]) / DAY
    if days.min() > 0.8 and np.median(days) >= 1:  # daily or slower: the hour plays no part
        index = on_the_wall(index).normalize()
    months = np.diff(12 * index.year + index.month)
    by_the_month = days.nunique() > 1 or index.day.nunique() == 1 or at_month_end(index).all()
    if months.min() > 0 and days.min() > 20 and by_the_month:
        return _monthly(index, _usual(months))

    times, note = _with_closed_times(index, _even(index))
    if not index.isin(times).all() and (moved := on_one_weekday(index)):
        dates, warning = moved
        return Placing(_even(dates), dates, warning=warning)
    return Placing(times, index, note)


def _monthly(index: pd.DatetimeIndex, step: int) -> Placing:
    """On the day of the month that all rows share, or else on the first."""
    day = int(index.day.max())
    offset: Any = pd.DateOffset(months=step)
    if at_month_end(index).all():
        offset = pd.offsets.MonthEnd(step)
    elif day == 1 or (index.day != np.minimum(day, index.days_in_month)).any():
        index = index.to_period("M").to_timestamp().as_unit("us")
        offset = pd.offsets.MonthBegin(step)
    elif day > 28:
        return Placing(_through(DaysOfMonth((day,), step), index), index)
    return Placing(pd.date_range(index[0], index[-1], freq=offset), index)


def _even(index: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """At the commonest step. Daily data without weekends are business days."""
    step: Any = pd.Timedelta(_usual((index[1:] - index[:-1]).to_numpy()))
    _check_length((index[-1] - index[0]) / step)
    if step == DAY and index.day_of_week.max() < 5 and (index[-1] - index[0]).days > 4:
        step = pd.offsets.BusinessDay()
    return pd.date_range(index[0], index[-1], freq=step)


def _with_closed_times(index: pd.DatetimeIndex, even: pd.DatetimeIndex) -> tuple[pd.Index, str]:
    """The even calendar, unless an uneven one explains its gaps or its strays."""
    best, note = even if index.isin(even).all() else None, ""
    if best is not None and len(best) == len(index):
        return best, note

    for k, (pattern, times) in enumerate(_uneven(index)):
        gaps = len(times) - len(index)
        if best is None:
            better = len(index) >= WELL_FILLED * len(times)
        elif k == 0:
            better = len(times) < len(best)
        else:
            better = gaps < (1 - EXPLAINED) * (len(best) - len(index))
        if better:
            best, note = times, _described(pattern)
    return even if best is None else best, note


def _uneven(index: pd.DatetimeIndex) -> Iterator[tuple[Calendar, pd.Index]]:
    wall = on_the_wall(index)
    # A day or an hour that is seldom seen is a stray, and makes no pattern.
    habits = (wall.day_of_week, wall - wall.normalize())
    habitual = all(_are_common(habit) for habit in habits)
    for pattern in patterns(wall):
        if habitual if isinstance(pattern, OpenTimes) else _are_common(np.minimum(wall.day, 28)):
            times = _through(pattern, index)
            if index.isin(times).all():
                yield pattern, times


def _are_common(values: pd.Index) -> bool:
    counts = values.value_counts()
    return bool(counts.min() >= OFTEN * counts.max())


def _through(calendar: Calendar, index: pd.DatetimeIndex) -> pd.Index:
    """The calendar's times from the first of the index to its last, or enough to be too many."""
    times = index[:1].append(calendar.following(index[:1], 3 * len(index)))
    return times[times <= index[-1]]


def _described(pattern: Any) -> str:
    if isinstance(pattern, DaysOfMonth):
        return f"The rows fall on days {' and '.join(map(str, pattern.days))} of each month."
    days = sorted({time.days for time in pattern.since_monday})
    hours = sorted({str(time % DAY)[-8:-3] for time in pattern.since_monday})
    when = ", ".join(names.day_abbr[day] for day in days) if len(days) < 7 else "every day"
    span = f", from {hours[0]} to {hours[-1]}" if len(hours) > 1 else ""
    return f"The rows fall on {when}{span}. Other times are taken to be closed."


def _usual(gaps: np.ndarray) -> int:
    distinct, counts = np.unique(gaps, return_counts=True)
    return distinct[counts.argmax()].item() if gaps.dtype.kind == "i" else distinct[counts.argmax()]


def _check_length(n: float) -> None:
    if n >= MAX_LENGTH:
        raise ValueError(f"The times span {n + 1:,.0f} periods; the limit is {MAX_LENGTH:,}.")
