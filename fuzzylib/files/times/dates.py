"""Dates and periods in any spelling, with their clocks, as timestamps.

Each is first respelt as year-month-day. pandas then checks and converts them all at once.
"""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._time.text import OFFSET, in_their_zone
from ..._warnings import muted
from ..account import Account
from ..spelling.times import FREQUENCIES, WEEKLY, Period, period_of, split_clock
from .weeks import first_days

_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d?(?:[.,]\d+)?))?)?"
    r"(?: ?(?P<half>[ap])(?:\.?m\.?)?(?![a-z]))?(?P<rest>(?![\d:]).*)",
    re.I,
)
_ANY_DAY = "2000-01-01"
EVEN = 6  # dates are even enough if no gap is this many times the least


def from_dates(
    texts: list[str], dayfirst: bool | None, name: str, account: Account
) -> tuple[pd.Index, NDArray[np.intp]]:
    """The times, with NaT for what is none, and each one's place in FREQUENCIES."""
    days, clocks = zip(*map(split_clock, texts), strict=True)
    day_of, distinct_days = pd.factorize(np.array(days, dtype=object))
    clock_of, distinct_clocks = pd.factorize(np.array(clocks, dtype=object))
    periods = [period_of(day) for day in distinct_days]
    on_the_clock = _since_midnight([OFFSET.sub(r"\1", clock) for clock in distinct_clocks])[
        clock_of
    ]

    midnights = _midnights(periods, name, account)
    wall = midnights[day_of] + on_the_clock
    swappable = np.array([bool(period and period.swappable) for period in periods])
    if swappable.any():
        turned = [
            p._replace(day=p.month, month=p.day) if p and p.swappable else None for p in periods
        ]
        month_first = midnights.where(~swappable, _midnights(turned, name, account))
        other = month_first[day_of] + on_the_clock
        if dayfirst is None:
            rows = np.flatnonzero(swappable[day_of])
            dayfirst = _has_day_first(wall[rows], other[rows], [texts[row] for row in rows])
        wall = wall if dayfirst else other

    frequency = np.array([FREQUENCIES.index(p.frequency) if p else -1 for p in periods])[day_of]
    # If the data are daily or slower, a change of the zone's offset means nothing.
    hours = {found[0] for clock in distinct_clocks if (found := re.match(r"\d\d?:\d\d", clock))}
    if len(hours) <= 1 or wall.hasnans or not any(map(OFFSET.search, distinct_clocks)):
        return wall, frequency
    utc = wall - on_the_clock + _since_midnight(list(distinct_clocks))[clock_of]
    return (utc if utc.hasnans else in_their_zone(utc.tz_localize("UTC"), wall)), frequency


def _midnights(periods: list[Period | None], name: str, account: Account) -> Any:
    """The first day of each period."""
    weeks = [period for period in periods if period and period.frequency == WEEKLY]
    of_week = dict(zip(weeks, first_days(weeks, name, account), strict=True)) if weeks else {}
    spelt = [of_week.get(p, f"{p.year:04}-{p.month:02}-{p.day:02}") if p else "" for p in periods]
    return pd.to_datetime(pd.Index(spelt), format="%Y-%m-%d", errors="coerce").as_unit("us")


def _since_midnight(clocks: list[str]) -> Any:
    """In UTC, where a clock has an offset. NaT for what is no clock."""
    read = [_seconds_and_rest(clock) for clock in clocks]
    seconds = np.array([one for one, _ in read])

    # What follows the digits, such as GMT or +01:00, is the same in most rows. pandas knows it.
    rest_of, rests = pd.factorize(np.array([rest for _, rest in read], dtype=object))
    with muted():
        midnights = [f"{_ANY_DAY} 00:00{rest}" for rest in rests]
        in_utc = pd.to_datetime(midnights, format="mixed", errors="coerce", utc=True)
    shifts = (in_utc - pd.Timestamp(_ANY_DAY, tz="UTC")).as_unit("us")
    return pd.to_timedelta(np.round(1e6 * seconds), unit="us").as_unit("us") + shifts[rest_of]


def _seconds_and_rest(clock: str) -> tuple[float, str]:
    """24:00 is the end of the day."""
    found = _CLOCK.fullmatch(clock or "0")
    if not found:
        return np.nan, ""
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] in "pP")
    total = 3600 * hour + 60 * minute + second
    return total if max(minute, second) < 60 and total <= 24 * 3600 else np.nan, found["rest"]


def _has_day_first(day_first: pd.Index, month_first: pd.Index, texts: list[str]) -> bool:
    """The reading that gives real dates; failing that, the one that gives evenly spaced ones."""
    faults = day_first.isna().sum(), month_first.isna().sum()
    if any(faults) or day_first.equals(month_first):
        return bool(faults[0] <= faults[1])
    if _is_even(day_first) != _is_even(month_first):
        return _is_even(day_first)
    raise ValueError(
        f"Dates such as {texts[np.argmax(day_first != month_first)]!r} may have the day or the "
        "month first. Settle it with --dayfirst or --no-dayfirst."
    )


def _is_even(dates: pd.Index) -> bool:
    gaps = np.diff(dates.unique().sort_values())
    return bool(len(gaps) and gaps.max() < EVEN * gaps.min())
