"""Which columns hold the times."""

import re

import numpy as np
import pandas as pd

from ..spelling.months import month_number, quarter_number
from ..spelling.numbers import is_missing
from ..spelling.parts import fiscal_quarter, plain_years
from ..spelling.times import (
    TIME_NAME,
    YEAR_NAME,
    fiscal_year,
    is_year,
    looks_like_time,
    without_remark,
)
from ..table.frame import ID_NAME, counts_steadily, distinct_rows, mostly

#: The parts of a time that may have a column of their own: its usual names, and its last number.
PARTS = {
    "month": ("month(?:_nu)?|mon?|monat|mm|mois|mes", 13),
    "quarter": ("quarter|qtr|q|quartal", 4),
    "half": ("half(?:.?year)?|semester", 2),
    "week": (r"(?:(?:mmwr|epi|iso)[ _]?)?(?:week|wk)(?:[ _]?(?:no\.?|num|number|of.year))?|kw", 54),
    "day of year": ("doy|day.?of.?year|julian(?:.day)?|[jy]day", 366),
    "day": ("day|dd|dy|tag", 31),
    "hour": ("hour|hr|hh|stunde", 24),
    "minute": ("min(?:ute)?|mn|mm|mi", 59),
}
CODE = re.compile(r"M\d\d?|Q0?\d|[SH]0?\d|A01|W\d\d?|annual", re.I)
_DIGITS_NAME = re.compile(r"yyyy(?:mm|ww|ddd|q)\w*|(?:epi|iso|year)[ _]?(?:week|month)", re.I)
_COMPACT_DATE = re.compile(
    r"(?:1[7-9]|20)\d\d(?:(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[0-2]\d)?|-[0-3]\d\d)"
)
_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?", re.I)


def is_named(column: str, part: str) -> bool:
    """A column that shares its name with another has its number added, which does not count."""
    return bool(re.fullmatch(rf"(?:{PARTS[part][0]})(?: \(column \d+\))?", column, re.I))


def time_columns(table: pd.DataFrame, finest: bool) -> list[str]:
    """A date, perhaps with a clock; a year with its parts; period numbers; or none."""
    dates = [name for name in table if _holds_dates(table[name])]
    # A date that is the same in every row tells when the file was made.
    varying = [name for name in dates if table[name].ne(table[name].iloc[0]).any()]
    if varying:
        return _with_clock(table, varying[:1], finest)
    if table.shape[1] == 1:
        return dates
    others = table.drop(columns=dates)
    by_year = _year_and_parts(others, finest)
    if dates and (not by_year or distinct_rows(table, by_year) == 1):
        by_name = [name for name in _period_numbers(others) if TIME_NAME.fullmatch(name)]
        with_clock = _with_clock(table, dates[:1], finest)
        return by_name if by_name and len(with_clock) == 1 < len(table) else with_clock
    if by_year:
        return by_year
    numbers = _period_numbers(table)
    are_days = bool(numbers) and mostly(table[numbers[0]], _COMPACT_DATE.fullmatch)
    return _with_clock(table, numbers, finest) if are_days else numbers


def _holds_dates(cells: pd.Series) -> bool:
    """Years may stand among them, as where a file gives each year's mean and then its months."""
    if mostly(cells, fiscal_quarter):
        return True
    if mostly(cells, looks_like_time):
        return not _holds_fiscal_years(cells)
    if not mostly(cells, lambda cell: is_year(cell) or looks_like_time(cell)):
        return False
    return any(looks_like_time(cell) and not is_year(cell) for cell in cells.unique()[:5000])


def _holds_fiscal_years(cells: pd.Series) -> bool:
    distinct = cells.drop_duplicates()
    if len(distinct) == 1 and distinct.iloc[0][-2:] <= "12":  # 2003-04 may be April
        return False
    return mostly(distinct, lambda cell: fiscal_year(without_remark(cell)))


def _with_clock(table: pd.DataFrame, day: list[str], finest: bool) -> list[str]:
    if clocks := [name for name in table if mostly(table[name], _CLOCK.fullmatch)]:
        return [*day, clocks[0]]
    hours = _named(table.drop(columns=day), "hour")[:1] if finest else []
    if not hours or distinct_rows(table, day + hours) == distinct_rows(table, day):
        return day
    # "min" may be a minimum, so it has to stand beside the hour.
    minutes = _named(table.drop(columns=day + hours), "minute")[:1]
    beside = np.ptp(table.columns.get_indexer(hours + minutes)) == 1
    return day + hours + minutes if beside else day + hours


def _year_and_parts(table: pd.DataFrame, finest: bool) -> list[str]:
    years = [
        name
        for name in table.columns[:-1]
        if (TIME_NAME.fullmatch(name) or name == table.columns[0]) and mostly(table[name], is_year)
    ]
    years += [name for name in table if YEAR_NAME.fullmatch(name)]
    years += [name for name in table.columns[:-1] if _holds_fiscal_years(table[name])]
    if not years:
        return []
    years.sort(key=lambda name: _holds_fiscal_years(table[name]))  # calendar years come first

    year = years[0]
    choices = _ways_to_part(table, year)
    if not choices:
        known = TIME_NAME.fullmatch(year) or YEAR_NAME.fullmatch(year)
        numbers = pd.to_numeric(plain_years(table[year]), errors="coerce").dropna()
        ordered = numbers.is_monotonic_increasing or counts_steadily(numbers)
        return [year] if known or ordered or _holds_fiscal_years(table[year]) else []
    parts = max(choices if finest else choices[:1], key=lambda c: distinct_rows(table, [year, *c]))
    has_day = len(parts) == 2 or part_in(table[parts[0]]) == "day of year"
    return _with_clock(table, [year, *parts], finest) if has_day and finest else [year, *parts]


def _ways_to_part(table: pd.DataFrame, year: str) -> list[list[str]]:
    """Each set of columns that may divide the year, the most usual first."""
    rest = table.drop(columns=year)
    named = {part: _named(rest, part) for part in ("month", "quarter", "half", "week")}
    parts = [name for name in rest if any(name in found for found in named.values())]
    parts += [
        name
        for name in rest
        if TIME_NAME.fullmatch(name) and mostly(rest[name], CODE.fullmatch) and name not in parts
    ]
    after = list(table.columns[table.columns.get_loc(year) + 1 :])
    if not parts and table[year].duplicated().any():
        parts = [name for name in after[:-1][:1] if _is_unnamed_part(table[name])]
        parts = parts or [name for name in rest if _holds_all_months(rest[name])]

    days = _named(rest, "day")
    if parts and not days and after[:1] == parts[:1] and len(after) > 2:
        unnamed = after[1].startswith("column ") and _highest(table[after[1]]) in range(28, 32)
        days = after[1:2] if unnamed and table[[year, parts[0]]].duplicated().any() else []
    choices = [[part, *days[:1]] if part_in(table[part]) == "month" else [part] for part in parts]
    of_year = _named(rest, "day of year")
    if not parts:
        of_year += [name for name in rest if is_named(name, "day") and _highest(rest[name]) <= 366]
    return choices + [[name] for name in of_year]


def _is_unnamed_part(cells: pd.Series) -> bool:
    """Months and quarters show by their values; weeks and days, by running to the year's end."""
    if ID_NAME.fullmatch(str(cells.name)):
        return False
    if all(month_number(cell) or quarter_number(cell) for cell in cells.unique()):
        return True
    highest = _highest(cells)
    return highest in (52, 53, 365, 366) and cells.nunique() >= highest


def _holds_all_months(cells: pd.Series) -> bool:
    names = cells.unique()
    return len(names) == 12 and all(name.isalpha() and month_number(name) for name in names)


def part_in(cells: pd.Series) -> str:
    """Which part of a year a column holds, by its name or else by its values."""
    name = str(cells.name)
    for part in ("month", "quarter", "half", "week", "day of year"):
        if is_named(name, part):
            return part
    if is_named(name, "day") or _highest(cells) in (365, 366):
        return "day of year"
    if _highest(cells) in (52, 53):
        return "week"
    if all(quarter_number(cell) or _whole(cell) in list("1234") for cell in cells.unique()):
        return "quarter"
    return "month"


def _named(table: pd.DataFrame, part: str) -> list[str]:
    """The name is not enough: "mm" may be rainfall, and "day" a weekday."""

    def is_part(cell: str) -> bool:
        if _whole(cell).isdecimal():
            return int(_whole(cell)) <= PARTS[part][1]
        spelt_out = month_number(cell) or quarter_number(cell) or CODE.fullmatch(cell)
        return bool(spelt_out) and part not in ("day", "hour", "minute")

    return [name for name in table if is_named(name, part) and mostly(table[name], is_part)]


def _whole(cell: str) -> str:
    return cell[:10].removesuffix(".0")


def _highest(cells: pd.Series) -> float:
    """Infinite, unless all are whole numbers."""
    texts = [_whole(cell) for cell in cells.unique()]
    return max(map(int, texts)) if all(map(str.isdecimal, texts)) else float("inf")


def _period_numbers(table: pd.DataFrame) -> list[str]:
    """A column that is named for the time, or else a first column that counts."""
    for name in table:
        if TIME_NAME.fullmatch(name) or _DIGITS_NAME.fullmatch(name):
            cells = table[name].unique()
            if not all(map(is_missing, cells)) and not all(map(str.isalpha, cells)):  # weekdays
                return [name]
    filled = [name for name in table if table[name].ne("").any()]
    if len(filled) > 1 and counts_steadily(table[filled[0]]):
        return filled[:1]
    if dates := [name for name in filled[:-1] if _holds_compact_dates(table[name])]:
        return dates[:1]
    # Such as 202052, 202053, 202101, which count except at the turn of the year.
    return filled[:1] if len(filled) > 1 and _holds_compact_times(table[filled[0]]) else []


def _holds_compact_dates(cells: pd.Series) -> bool:
    """Such as 20240131 or 2024-031. Hardly three other numbers will all look so."""
    distinct = cells.unique()
    return len(distinct) > 2 and all(map(_COMPACT_DATE.fullmatch, distinct))


def _holds_compact_times(cells: pd.Series) -> bool:
    if not mostly(cells, re.compile(r"(?:1[7-9]|20)\d\d[0-5]\d").fullmatch):
        return False
    steps = pd.to_numeric(cells, errors="coerce").diff().abs().iloc[1:]
    return bool(steps.eq(1).mean() >= 0.5)
