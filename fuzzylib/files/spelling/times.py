"""Dates, months, quarters, weeks and years as people write them."""

import datetime
import re
from typing import NamedTuple

from .months import MONTH, QUARTER, month_number

#: From the coarsest to the finest. Any full date counts as daily, whatever the step between rows.
FREQUENCIES = ("yearly", "half-yearly", "quarterly", "monthly", "weekly", "daily")
YEARLY, HALF_YEARLY, QUARTERLY, MONTHLY, WEEKLY, DAILY = FREQUENCIES
LONGEST_TIME = 80  # characters

TIME_NAME = re.compile(
    r"(?:.*[ _])?(?:ds|t|date|datum|fecha|time|zeit|datetime|timestamp|period|year|yr|jahr"
    r"|month|monat|quarter|week|day)(?: ?\(.*\))?",
    re.I,
)
YEAR_NAME = re.compile(
    r"(?:(?:mmwr|epi|iso)[ _]?)?(?:year|yr)(?:_nu)?|yyyy|yy|fy|jahr|année|año|anno", re.I
)

_YEAR = r"(?P<year>\d{4})"
_ANY_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_NAMED_MONTH = rf"(?P<month>{MONTH})"
_WEEKDAY = r"(?:(?:[a-z]+day|[a-z]{3}),? )?"
#: In the order to try them. In 01/02/2024 the ``day`` and the ``month`` may have to change places.
_SPELLINGS = {
    DAILY: (
        rf"{_YEAR}[-/. M年](?P<month>\d\d?|{MONTH})[-/. D月](?P<day>\d\d?)日?",
        rf"{_WEEKDAY}(?P<day>\d\d?)[-/.] ?(?P<month>\d\d?)(?P<swappable>[-/.]) ?{_ANY_YEAR}",
        rf"{_WEEKDAY}{_DAY}[-/ ]?{_NAMED_MONTH}[-/ ,]*{_ANY_YEAR}",
        rf"{_WEEKDAY}{_NAMED_MONTH}[-/ ]+{_DAY}[-/ ,]+{_ANY_YEAR}",
    ),
    MONTHLY: (
        rf"{_YEAR}[-/. _]?M{{0,2}}(?P<month>0[1-9]|1[0-2])",
        rf"{_YEAR}[-/ _]?M(?P<month>[1-9])",
        rf"{_YEAR}[-/ _年](?P<month>\d\d?)月?",
        rf"(?P<month>\d\d?)[-/.]{_YEAR}",
        rf"{_NAMED_MONTH}[-/ ,'’]*{_ANY_YEAR}",
        rf"{_ANY_YEAR}[-/ ]*{_NAMED_MONTH}",
        r"(?P<month>\d\d?)/(?P<year>\d\d)",
        rf"{_NAMED_MONTH}(?: ?[-–] ?| to )(?P<until>{MONTH}) {_YEAR}",
    ),
    QUARTERLY: (
        rf"{_ANY_YEAR}[-/. :]*{QUARTER}(?P<quarter>[1-4])",
        rf"{_YEAR}[- ]?(?:K|KW0|T)(?P<quarter>[1-4])",
        rf"{QUARTER}(?P<quarter>[1-4])[-/. ,'’]*{_ANY_YEAR}",
        rf"(?P<quarter>[1-4])(?:st|nd|rd|th|\.)? ?Q(?:tr|uarter|uartal)?[-/ ]?{_ANY_YEAR}",
    ),
    WEEKLY: (
        rf"{_YEAR}[- ]?(?P<iso>W)(?P<week>[0-5]?\d)",
        rf"{_YEAR}[- ]?(?:week|wk) ?(?P<week>\d\d?)",
        rf"(?:week|wk|W) ?(?P<week>\d\d?)[-/ ,]+{_YEAR}",
    ),
    HALF_YEARLY: (rf"{_YEAR}[- ]?[SH]0?(?P<half>[12])", rf"[SH](?P<half>[12])[- ]{_YEAR}"),
    # The month after the last, and its like, are codes for the whole year.
    YEARLY: (rf"{_YEAR}[- ]?(?:M13|Q05|S03|A01|JJ00|annual(?: average)?|average|total|year)",),
}
#: These are read in a column of times, but do not show that a column is one.
_NUMBER_LIKE = {
    YEARLY: (_YEAR,),
    DAILY: (rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)", rf"{_YEAR}-(?P<day_of_year>\d{{3}})"),
}
_PATTERNS = [
    (frequency, re.compile(pattern, re.I))
    for spellings in (_SPELLINGS, _NUMBER_LIKE)
    for frequency, patterns in spellings.items()
    for pattern in patterns
]
_ANY_SPELLING = re.compile(
    "|".join(re.sub(r"\?P<\w+>", "?:", one) for every in _SPELLINGS.values() for one in every), re.I
)

_CLOCK = re.compile(r"(?<=[^ T,])[ T,]+(?:at )?(?=\d\d?:\d\d|\d\d? ?[AP]M$)", re.I)
_YEAR_AFTER_THE_CLOCK = re.compile(r"(.*?) (\d\d:\d\d:\d\d.*) (\d{4})")
_REMARK = re.compile(r"(?<=[\w.]) ?(?:\[[^\]]*\]|\([^)]*\)|[*†#]+)$|(?<=\d) ?[prePRE]$")
_YEAR_PREFIX = re.compile(r"^(?:FY|CY|YR?|X) ?(?=\d{4}|\d\d[-/]\d\d$)", re.I)
_FISCAL = re.compile(r"(\d{4}|\d\d(?=/))(?: ?[-/–_] ?| to )(\d{4}|\d\d)")


class Period(NamedTuple):
    """What a time says, without its clock. A week's number stands in ``day``."""

    frequency: str
    year: int
    month: int = 1
    day: int = 1
    swappable: bool = False  # the day and the month are numbers, and either may be first
    iso: bool = False  # a week in the notation of ISO 8601


def without_remark(cell: str) -> str:
    """2020 from "2020 (p)", "2020*", "FY2020" or "2020 [YR2020]"."""
    if (cell[:1].isdigit() and cell[-1].isdigit()) or len(cell) > LONGEST_TIME:
        return cell
    text = _REMARK.sub("", cell)
    if short := re.fullmatch(r"FY ?(\d\d)", text, re.I):
        return str(full_year(short[1]))
    return _YEAR_PREFIX.sub("", text)


def split_clock(text: str) -> tuple[str, str]:
    """The date, and the time of day with whatever follows it."""
    if not (":" in text or text.endswith(("m", "M"))) or len(text) > LONGEST_TIME:
        return text, ""
    if text[0].isalpha() and (late := _YEAR_AFTER_THE_CLOCK.fullmatch(text)):
        return f"{late[1]} {late[3]}", late[2]
    found = _CLOCK.search(text)
    return (text[: found.start()], text[found.end() :]) if found else (text, "")


def looks_like_time(cell: str) -> bool:
    """Whether it is a date or period, and could not be a plain number."""
    if len(cell) > LONGEST_TIME:
        return False
    date, clock = split_clock(without_remark(cell))
    if date.replace(".", "", 1).isdecimal():
        return bool(clock) and len(date) == len("20240131")
    return bool(_ANY_SPELLING.fullmatch(date))


def is_year(cell: str) -> bool:
    """A calendar year from 1500 to 2299, or a fiscal one."""
    text = without_remark(cell)
    if re.fullmatch(r"(?:1[5-9]|2[0-2])\d\d(?:\.0)?", text):
        return True
    return fiscal_year(text) is not None


def fiscal_year(text: str) -> int | None:
    """2001 for 2001-02, 2001/2002 or 01/02: a year that runs into the next."""
    found = _FISCAL.fullmatch(text)
    if not found:
        return None
    year = full_year(found[1])
    return year if str(year + 1).endswith(found[2]) else None


def full_year(text: str) -> int:
    """Two digits mean the latest such year that is at most five years ahead."""
    if len(text) > 2:
        return int(text)
    latest = datetime.date.today().year + 5
    return latest - (latest - int(text)) % 100


def period_of(text: str) -> Period | None:
    for frequency, pattern in _PATTERNS:
        if found := pattern.fullmatch(text):
            return _period(frequency, found.groupdict())
    return None


def _period(frequency: str, parts: dict[str, str]) -> Period | None:
    year = full_year(parts["year"])
    if "week" in parts:
        return Period(frequency, year, day=int(parts["week"]), iso="iso" in parts)
    if "quarter" in parts:
        return Period(frequency, year, 3 * int(parts["quarter"]) - 2)
    if "half" in parts:
        return Period(frequency, year, 6 * int(parts["half"]) - 5)
    if "day_of_year" in parts:
        return _day_of_year(year, int(parts["day_of_year"]))
    month = parts.get("month", "1")
    number = int(month) if month.isdecimal() else month_number(month)
    if "until" in parts and month_number(parts["until"]) < number:
        year -= 1  # Nov-Jan 2024 starts in 2023
    return Period(frequency, year, number, int(parts.get("day", 1)), "swappable" in parts)


def _day_of_year(year: int, day: int) -> Period | None:
    try:
        date = datetime.date(year, 1, 1) + datetime.timedelta(days=day - 1)
    except (ValueError, OverflowError):
        return None
    return Period(DAILY, year, date.month, date.day) if date.year == year else None
