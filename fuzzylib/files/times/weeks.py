"""Weeks given by year and number. There are several ways to count them.

In ISO 8601 a week starts on Monday. In epidemiology it starts on Sunday. In both, week 1 holds
4 January, so each has a week 53 about one year in six, but not always in the same year.
"""

import datetime
import re

from ..account import Account
from ..spelling.times import Period

MONDAY, SUNDAY = 0, 6
WEEK = datetime.timedelta(days=7)
Week = tuple[int, int]  # its year and its number


def first_days(weeks: list[Period], name: str, account: Account) -> list[str]:
    """Each week's first day, by the count that fits them best. Empty for one that cannot be."""
    given = sorted({(w.year, w.day) for w in weeks if w.day <= 54 and 1 < w.year < 9998})
    # An ISO week that is missing is a gap. Other weeks may just be counted in another way.
    iso = all(week.iso for week in weeks)
    order = (SUNDAY, MONDAY) if re.search("mmwr|epi", name, re.I) else (MONDAY, SUNDAY)
    fitting = [start for start in order if all(_exists(week, start) for week in given)]

    if fitting and given:
        start = fitting[0] if iso else min(fitting, key=lambda start: _span(given, start))
        days = {week: _first_day(week, start) for week in given}
        if start == SUNDAY:
            account.warnings.append(
                "The weeks are counted as in epidemiology, and dated by their Sundays: by ISO "
                "8601, week 53 would fall in other years."
            )
    else:
        days = _consecutive(given, account)
    return [str(days.get((week.year, week.day), "")) for week in weeks]


def _first_day(week: Week, start: int) -> datetime.date:
    year, number = week
    fourth = datetime.date(year, 1, 4)
    return fourth - datetime.timedelta((fourth.weekday() - start) % 7) + (number - 1) * WEEK


def _exists(week: Week, start: int) -> bool:
    year, number = week
    return number >= 1 and _first_day(week, start) < _first_day((year + 1, 1), start)


def _span(weeks: list[Week], start: int) -> datetime.timedelta:
    """The shorter it is, the fewer weeks have to be filled in."""
    return _first_day(weeks[-1], start) - _first_day(weeks[0], start)


def _consecutive(weeks: list[Week], account: Account) -> dict[Week, datetime.date]:
    """A year has the weeks that the file gives it, and at least 1 to 52."""
    if not weeks:
        return {}
    places: dict[Week, int] = {}
    before = 0
    for year in range(weeks[0][0], weeks[-1][0] + 1):
        numbers = [number for of, number in weeks if of == year]
        first, last = min([1, *numbers]), max([52, *numbers])
        places |= {(year, number): before + number - first for number in numbers}
        before += last - first + 1

    latest = _first_day(weeks[-1], MONDAY)
    year, number = next(week for week in weeks if not _exists(week, MONDAY))
    account.warnings.append(
        f"No standard count fits the weeks: by ISO 8601, {year} has no week {number}. They are "
        f"taken as consecutive, and dated back from the last, {latest}."
    )
    return {week: latest - (places[weeks[-1]] - place) * WEEK for week, place in places.items()}
