"""A time that is spread over several columns, as one text."""

import re
from collections.abc import Callable

import pandas as pd

from ..account import Account
from ..spelling.months import month_number, quarter_number
from ..spelling.parts import months_of_years, plain_years, quarters_of_years
from ..spelling.times import is_year, looks_like_time
from ..table.frame import Table, mostly
from .columns import CODE, is_named, part_in

_WHOLE_YEAR = re.compile(r"13|annual.*|year|total|average", re.I)


def time_text(table: Table, columns: list[str], account: Account) -> pd.Series:
    first, *rest = (table[name] for name in columns)
    if not rest:
        return first
    has_days = mostly(first, lambda cell: looks_like_time(cell) and not is_year(cell))
    if has_days or _is_clock(rest[0]):
        day = _each(first, lambda cell: cell.removesuffix(" 00:00:00"))
        return _with_clock(day, rest).rename(columns[0])

    part, *rest = (_each(cells, lambda cell: cell.removesuffix(".0")) for cells in rest)
    text = _part_of_year(_carried_down(first), part, account)
    if rest and part_in(part) != "day of year":
        text = text + "-" + rest.pop(0)
    return _with_clock(text, rest).rename(" and ".join(columns))


def _each(cells: pd.Series, change: Callable[[str], object]) -> pd.Series:
    """The change is worked out once for each distinct cell."""
    return cells.map({cell: change(cell) for cell in cells.unique()}).astype(object)


def _carried_down(years: pd.Series) -> pd.Series:
    """A year may be written only beside its first month."""
    latest, carried = "", []
    for year in years:
        latest = year or latest
        carried.append(latest)
    return pd.Series(carried, years.index, dtype=object, name=years.name)


def _part_of_year(years: pd.Series, part: pd.Series, account: Account) -> pd.Series:
    kind, distinct = part_in(part), part.unique()
    if kind == "month" and all(map(month_number, distinct)):
        return months_of_years(years, _each(part, month_number).to_numpy(int), account)
    if kind == "quarter":
        numbers = _each(part, lambda cell: quarter_number(cell) or quarter_number(f"Q{cell}"))
        if numbers.all():
            return quarters_of_years(years, numbers.to_numpy(int), account)
    return plain_years(years) + _each(part, lambda cell: _ending(cell, kind))


def _ending(cell: str, kind: str) -> str:
    """What follows the year, in one of the spellings that are read."""
    if kind == "week":
        return f" week {cell.lstrip('Ww')}"
    if kind == "day of year":
        return f"-{cell:0>3}"
    if _WHOLE_YEAR.fullmatch(cell):
        return "-M13"
    if cell.isdecimal() and kind != "month":
        return f"-{'Q' if kind == 'quarter' else 'H'}{cell}"
    if month_number(cell) and not CODE.fullmatch(cell):
        return f"-{month_number(cell):02}"
    return f"-{cell}"


def _is_clock(cells: pd.Series) -> bool:
    return is_named(str(cells.name), "hour") or mostly(cells, lambda cell: ":" in cell)


def _with_clock(day: pd.Series, clock: list[pd.Series]) -> pd.Series:
    """The clock is one column of such as 13:30, or one of hours and perhaps one of minutes."""
    if not clock:
        return day
    if len(clock) > 1:
        hours, minutes = (_each(cells, lambda cell: f"{cell:0>2}") for cells in clock[:2])
        return day + " " + hours + ":" + minutes
    return day + " " + _each(clock[0], lambda cell: f"{cell:0>2}:00" if cell.isdecimal() else cell)
