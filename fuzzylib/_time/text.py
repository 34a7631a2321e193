"""Dates written as text, and the time zone behind a set of offsets from UTC."""

import datetime
import re
import zoneinfo
from typing import Any

import numpy as np
import pandas as pd

from .._parallel import attempt
from .._warnings import muted
from .calendars import on_the_wall
from .inference import calendar_of

OFFSET = re.compile(r"(:\d\d(?:\.\d+)?) ?(?:Z|UTC|[-+]\d\d(?::?\d\d)?)$")
_YEAR = re.compile(r"(?<!\d)(?:1[5-9]|2[0-2])\d\d")
_DAY_OR_MONTH_FIRST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")

#: Many zones keep the same clock. Of those that fit, one of these is named if it can be.
USUAL_ZONES = (
    "Europe/London",
    "Europe/Berlin",
    "Europe/Helsinki",
    "America/New_York",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "Australia/Sydney",
    "Pacific/Auckland",
)


def as_times(index: pd.Index) -> pd.Index:
    """An index of text or of date objects, as dates. Any other comes back as it is."""
    if isinstance(index, pd.CategoricalIndex):
        index = pd.Index(index.to_numpy())
    if index.dtype.kind != "O" or isinstance(index, pd.PeriodIndex) or index.hasnans:
        return index
    distinct = index.unique()
    if not all(isinstance(one, str | datetime.date) for one in distinct):
        return index
    dates = _parsed([str(one).strip() for one in distinct])
    return index if dates is None else dates.take(distinct.get_indexer(index)).rename(index.name)


def check_no_stray(index: pd.Index) -> None:
    """If text could not be read as dates, and only some of it is to blame, name the first."""
    if index.dtype.kind != "O" or isinstance(index, pd.PeriodIndex) or index.hasnans:
        return
    texts = pd.Index([str(one).strip() for one in index.unique()])
    with muted():
        dates = pd.to_datetime(texts, format="mixed", utc=True, errors="coerce")
    is_date = dates.notna() & texts.str.contains(_YEAR)
    if is_date.any() and not is_date.all():
        raise ValueError(f"The time {texts[is_date.argmin()]!r} is no date. Correct it first.")


def _parsed(texts: list[str]) -> pd.DatetimeIndex | None:
    if not all(map(_YEAR.search, texts)):
        return None
    if all(map(_DAY_OR_MONTH_FIRST.match, texts)):
        return _day_or_month_first(texts)
    wall = _dates([OFFSET.sub(r"\1", text) for text in texts])
    if wall is None or not all(map(OFFSET.search, texts)):
        return wall
    utc = _dates(texts, utc=True)
    return None if utc is None else in_their_zone(utc, wall)


def _dates(texts: list[str], formats: Any = ("ISO8601", "mixed"), utc: bool = False) -> Any:
    for format in formats:
        try:
            with muted():
                return pd.to_datetime(pd.Index(texts), format=format, utc=utc)
        except ValueError:
            continue
    return None


def _day_or_month_first(texts: list[str]) -> pd.DatetimeIndex | None:
    """The one reading that gives real dates, or else regular ones. If both do, neither."""
    readings = [
        _dates([_DAY_OR_MONTH_FIRST.sub(order, text) for text in texts], ["ISO8601"])
        for order in (r"\3-\2-\1", r"\3-\1-\2")
    ]
    valid = [dates for dates in readings if dates is not None]
    if len(valid) == 2:
        regular = [attempt(calendar_of, dates.sort_values()) for dates in valid]
        valid = [d for d, one in zip(valid, regular, strict=True) if not isinstance(one, Exception)]
    return valid[0] if len(valid) == 1 else None


def in_their_zone(utc: pd.DatetimeIndex, wall: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The times in a zone whose clocks read ``wall`` at the moments ``utc``; or else in UTC."""
    offsets = wall - on_the_wall(utc)
    if offsets.nunique() == 1:
        return utc.tz_convert(datetime.timezone(offsets[0]))

    # A few times rule out most zones, so try those first.
    few = np.linspace(0, len(utc) - 1, 20).astype(int)
    for zone in (*USUAL_ZONES, *sorted(zoneinfo.available_timezones())):
        for rows in (few, slice(None)):
            if not (on_the_wall(utc[rows].tz_convert(zone)) == wall[rows]).all():
                break
        else:
            return utc.tz_convert(zone)
    return utc
