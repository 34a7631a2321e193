"""Weekly rows that a holiday has moved by a day or two, or whose weekday has changed for good."""

import calendar as names

import numpy as np
import pandas as pd

from ..._time.calendars import DAY, label
from ..account import some

HABITUAL = 0.75  # the share of the rows that must fall on the two commonest weekdays
RECENT = 26  # rows; their usual weekday is the one that the forecast should continue


def on_one_weekday(index: pd.DatetimeIndex) -> tuple[pd.DatetimeIndex, str] | None:
    """The sorted dates, each moved to the nearest usual weekday, and what to say of that.

    None if the rows are not a week or a few weeks apart, or have no usual weekday.
    """
    steps = (index[1:] - index[:-1]) / DAY
    weeks = np.rint(np.median(steps) / 7)
    weekdays = np.bincount(index.day_of_week, minlength=7)
    if (
        not index.is_normalized
        or not 1 <= weeks <= 4
        or np.mean(np.abs(steps - 7 * weeks) <= 3) < 0.5
    ):
        return None
    if np.sort(weekdays)[-2:].sum() < HABITUAL * len(index) or weekdays.max() < 2:
        return None

    usual, recent = weekdays.argmax(), np.bincount(index.day_of_week[-RECENT:]).argmax()
    shifts = _to_nearest(usual, index.day_of_week) + _to_nearest(recent, usual)
    dates = index + pd.to_timedelta(shifts, unit="D").as_unit(index.unit)
    if dates.has_duplicates:
        return None
    moved = index[shifts != 0]
    return dates, (
        f"{len(moved):,} row(s) on another weekday are dated by the nearest "
        f"{names.day_name[int(recent)]}: {some(map(label, moved), 6)}."
    )


def _to_nearest(weekday: int | np.integer, start: np.ndarray | np.integer) -> np.ndarray:
    """The days from ``start`` to the nearest such weekday: from -3 to 3."""
    return np.asarray((weekday - start + 3) % 7 - 3)
