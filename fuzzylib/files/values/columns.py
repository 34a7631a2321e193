"""Which columns hold the values, and which tell the series apart."""

import re

import numpy as np
import pandas as pd

from ..spelling.numbers import is_number, is_value, is_withheld, split_flag
from ..spelling.times import TIME_NAME, is_year
from ..table.frame import ID_NAME, Table, counts_steadily, distinct_rows, mostly
from ..times.parse import Times

_VALUE_NAME = re.compile(r"y|value|obs_value", re.I)
_ROW_NUMBERS = re.compile(r"column 1|unnamed: 0|index|#|no\.?|row|id|decimal.*", re.I)


class SeveralColumns(ValueError):
    """The file leaves it open which column holds the values."""


def id_columns(table: Table, times: Times | None, taken: list[str]) -> list[str]:
    """The column, or else the columns of words together, that tell apart rows of the same time."""
    free = [name for name in table if name not in taken]
    if exact := [name for name in free if name.lower() == "unique_id"]:
        return exact
    words = [name for name in free if ID_NAME.fullmatch(name) or not _holds_numbers(table[name])]
    words = [name for name in words if 1 < table[name].nunique() <= len(table.text) / 2]
    by_name = [name for name in words if ID_NAME.fullmatch(name)][:1]
    if times is None or not words:
        return by_name

    keys = pd.DataFrame({name: pd.factorize(table[name])[0] for name in words})
    keys[0], keys[1] = times.when, times.frequency

    def repeats(columns: list[str]) -> int:
        return len(keys) - distinct_rows(keys, [*columns, 0, 1])

    if not repeats([]):
        return by_name
    options = [[name] for name in words]
    if len(words) > 1:
        options.append(_without_flags(keys, words))
    best = options[np.argmin([repeats(columns) for columns in options])]
    return best if repeats(best) < repeats([]) / 2 else []


def _without_flags(keys: pd.DataFrame, columns: list[str]) -> list[str]:
    """A column of flags would cut a series in pieces, and tells no two rows of one time apart."""
    for name in reversed(columns):
        rest = [other for other in columns if other != name]
        needless = distinct_rows(keys, [*rest, 0, 1]) == distinct_rows(keys, [*columns, 0, 1])
        if rest and needless and distinct_rows(keys, rest) < distinct_rows(keys, columns):
            columns = rest
    return columns


def value_columns(table: Table, taken: list[str], every: bool) -> list[str]:
    others = [name for name in table if name not in taken]
    if table.turned:
        return others
    free = [name for name in others if _holds_numbers(table[name])]
    free = free or [name for name in others if mostly(table[name], _may_be_a_value)]
    if len(free) > 1:
        free = [name for name in free if not _is_a_count(table[name])] or free
    if not free:
        raise ValueError(
            f"None of {table.listed(list(table))} holds numbers. Name one with --value."
        )
    if every or len(free) == 1:
        return free

    plain = [name for name in free if _VALUE_NAME.fullmatch(name)]
    if len(plain) == 1:
        return plain
    raise SeveralColumns(
        f"Several columns hold numbers: {table.listed(free)}. Choose one with --value, or "
        "forecast each with --value all. If one names the series, give it as --id."
    )


def _holds_numbers(cells: pd.Series) -> bool:
    """Marks such as X count for neither side, if there is any number."""
    if mostly(cells, is_value):
        return True
    if not mostly(cells, lambda cell: is_value(cell) or is_withheld(cell)):
        return False
    return sum(map(is_number, cells.unique()[:500])) > 1


def _may_be_a_value(cell: str) -> bool:
    return split_flag(cell) is not None


def _is_a_count(cells: pd.Series) -> bool:
    """Row numbers, and a time that is spelt a second way, are not values."""
    name = str(cells.name)
    if TIME_NAME.fullmatch(name) and " " not in name and "_" not in name:
        return True
    decimal_year = name == "column 3" and is_year(cells.iloc[0][:4])
    return bool(_ROW_NUMBERS.fullmatch(name) or decimal_year) and counts_steadily(cells)
