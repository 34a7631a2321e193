"""Which columns hold the times, the series' names and the values."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from .numbers import is_missing, is_number
from .times import TIME_NAME, looks_like_time, month_number

Columns = str | int | Sequence[str | int] | None
_ID_NAME = re.compile(r"(?:unique|series|item|store|product)?[ _]?id|series|sku", re.I)
_PARTS = {"month": "month|mon?|monat|mm", "quarter": "quarter|qtr|q", "week": "week|wk"}


def named(table: pd.DataFrame, columns: Columns) -> list[str]:
    """Columns given by name in any letter case, or by number from 1; commas part several."""
    if not isinstance(columns, str | int | np.integer):
        return [name for column in columns or () for name in named(table, column)]
    text = str(columns).strip()
    for same in (lambda c: c == text, lambda c: c.casefold() == text.casefold()):
        if isinstance(columns, str) and len(found := list(filter(same, table))) == 1:
            return found
    if text.isdecimal() and 1 <= int(text) <= table.shape[1]:
        return [table.columns[int(text) - 1]]
    if "," in text:
        return named(table, text.split(","))
    raise ValueError(f"There is no column {text!r}. The columns are {listed(table, list(table))}.")


def listed(table: pd.DataFrame, names: list[str]) -> str:
    shown = [f"{table.columns.get_loc(name) + 1} ({name!r})" for name in names[:12]]
    return re.sub(r" \('column \d+'\)", "", ", ".join(shown)) + ", ..." * (len(names) > 12)


def _mostly(cells: pd.Series, test: Callable[[str], object]) -> bool:
    present = [cell for cell in cells.iloc[:: len(cells) // 500 + 1] if not is_missing(cell)]
    return sum(map(bool, map(test, present))) > len(present) / 2


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(?:1[5-9]|2[0-2])\d\d(?:\.0)?", cell))


def _counts(cells: pd.Series) -> bool:
    """Whether the cells are numbers that move in one direction, in steps of one usual size."""
    steps = np.diff(pd.to_numeric(cells, errors="coerce"))
    if not len(steps) or not (np.all(steps > 0) or np.all(steps < 0)):
        return False
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) < 0.02) > 0.8)


def unfolded(table: pd.DataFrame) -> pd.DataFrame:
    """A table with its times across the top, turned so that they run down."""
    across = [
        c for c in table if re.fullmatch(r"Q[1-4]", c, re.I) or (c[0].isalpha() and month_number(c))
    ]
    if len(across) in (4, 12) and _mostly(table.iloc[:, 0], _is_year):
        cells = table[across].stack()
        years = table.iloc[:, 0].repeat(len(across)).to_numpy()
        periods = [f"{year} {part}" for year, (_, part) in zip(years, cells.index, strict=True)]
        return pd.DataFrame(
            {"period": periods, "value": cells.to_numpy()}, cells.index.droplevel(1)
        )
    top = table.iloc[0, 1:]
    if (
        len(top) > 4
        and len(table) > 1
        and (top.map(looks_like_time).all() or (top.map(_is_year).all() and _counts(top)))
    ):
        turned = table.iloc[:, 1:].T.set_axis(["period", *table.iloc[1:, 0]], axis=1)
        if not turned.columns.has_duplicates:
            return turned.reset_index(drop=True).set_axis([table.index[0]] * len(top))
    return table


def time_columns(table: pd.DataFrame) -> list[str]:
    """A date column, perhaps with a clock; a year with its parts; period numbers; or none."""
    if dates := [name for name in table if _mostly(table[name], looks_like_time)]:
        clocks = [
            c for c in table if _mostly(table[c], re.compile(r"\d\d?:\d\d(:\d\d)?").fullmatch)
        ]
        return dates[:1] + clocks[:1]
    if table.shape[1] == 1:
        return []
    years = [
        c
        for c in table.columns[:-1]
        if _mostly(table[c], _is_year) and (TIME_NAME.fullmatch(c) or c == table.columns[0])
    ]
    years += [c for c in table if re.fullmatch("year|yr|jahr", c, re.I)]
    if years:
        year, after = years[0], table.columns[table.columns.get_loc(years[0]) + 1 :]
        parts = [c for c in table if re.fullmatch("|".join(_PARTS.values()), c, re.I)]
        if not parts and len(after) > 1 and table[year].duplicated().any():
            parts = [c for c in after[:1] if table[c].str.lstrip("Qq").map(month_number).all()]
            parts = [] if parts and _ID_NAME.fullmatch(parts[0]) else parts
        days = [c for c in table if re.fullmatch("day|dd|tag", c, re.I)]
        if (
            parts
            or TIME_NAME.fullmatch(year)
            or table[year].is_monotonic_increasing
            or _counts(table[year])
        ):
            return [year, *parts[:1], *days[: len(parts[:1])]]
    timely = [c for c in table if TIME_NAME.fullmatch(c) and not table[c].map(is_missing).all()]
    timely = [c for c in timely if not table[c].str.isalpha().all()]  # weekdays' names, say
    first = [c for c in table if table[c].ne("").any()][:2]
    steady = first[:1] if len(first) > 1 and _counts(table[first[0]]) else []
    return timely[:1] or steady


def time_text(table: pd.DataFrame, columns: list[str]) -> pd.Series:
    """The time columns joined into one."""
    first, *rest = (table[name] for name in columns)
    if not rest:
        return first
    if _mostly(first, looks_like_time):
        return (first.str.removesuffix(" 00:00:00") + " " + rest[0]).rename(columns[0])
    year, part = first.str.removesuffix(".0"), rest[0].str.removesuffix(".0")
    is_month = re.fullmatch(_PARTS["month"], columns[1], re.I)
    if re.fullmatch(_PARTS["week"], columns[1], re.I):
        part = "W" + part.str.lstrip("Ww")
    elif not is_month and set(part.str.lstrip("Qq")) <= set("1234"):
        part = "Q" + part.str.lstrip("Qq")
    else:
        part = part.map(lambda cell: f"{month_number(cell):02}" if month_number(cell) else cell)
    return (year + "-" + part + ("-" + rest[1] if rest[1:] else "")).rename(" and ".join(columns))


def id_columns(table: pd.DataFrame, times: pd.Series | None, taken: list[str]) -> list[str]:
    """The column, or else the pair of text columns, that tells apart rows of the same time."""
    free = [name for name in table if name not in taken]
    if exact := [name for name in free if name.lower() == "unique_id"]:
        return exact
    texts = [c for c in free if _ID_NAME.fullmatch(c) or not _mostly(table[c], is_number)]
    texts = [c for c in texts if 1 < table[c].nunique() <= len(table) / 2]
    if times is None:
        return [c for c in texts if _ID_NAME.fullmatch(c)][:1]
    if not times.duplicated().any():
        return [c for c in texts if _ID_NAME.fullmatch(c)][:1]
    options = [[c] for c in texts] + [texts] * (len(texts) > 1)
    repeats = [table[columns].assign(**{" ": times}).duplicated().sum() for columns in options]
    return (
        options[np.argmin(repeats)]
        if options and min(repeats) < times.duplicated().sum() / 2
        else []
    )


def value_columns(table: pd.DataFrame, taken: list[str], every: bool) -> list[str]:
    free = [name for name in table if name not in taken and _mostly(table[name], is_number)]
    if len(free) > 1:  # row numbers, and a time spelt a second way, are not values
        spare = re.compile(r"column 1|unnamed: 0|index|#|no\.?|row|id|decimal.*", re.I)
        free = [
            c
            for c in free
            if not (TIME_NAME.fullmatch(c) and " " not in c and "_" not in c)
            and not (spare.fullmatch(c) and _counts(table[c]))
        ] or free
        free = [
            c
            for c in free
            if not (c == "column 3" and _counts(table[c]) and _is_year(table[c].iloc[0][:4]))
        ]
    if not free:
        raise ValueError(
            f"None of {listed(table, list(table))} holds numbers. Name one with --value."
        )
    plain = [name for name in free if name.lower() in ("y", "value")]
    if len(free) > 1 and not every and len(plain) != 1:
        raise ValueError(
            f"Several columns hold numbers: {listed(table, free)}. Choose one with --value, or "
            "forecast each with --value all. If one names the series, give it as --id."
        )
    return free if every else plain[:1] or free
