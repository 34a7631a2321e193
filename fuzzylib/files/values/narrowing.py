"""Keeping only the series that are asked for by name."""

from typing import NamedTuple

import pandas as pd

from ..account import Account, some
from ..options import Columns, Options
from ..spelling.numbers import is_number
from ..table.frame import ID_NAME, Table, mostly
from ..table.names import JOIN, has_name, matching


class Narrowed(NamedTuple):
    table: Table
    value: Columns  # the columns of values that are asked for, if any
    name: str = ""  # what the rows were chosen by, if they were


def narrowed(table: Table, options: Options, account: Account) -> Narrowed:
    """A name picks columns where each series has one, and rows where they follow one another."""
    names, value = _as_list(options.series), options.value
    if table.turned:
        if not names:
            return Narrowed(table, value)
        chosen = table.labels.index[matching(table.labels, names + _as_list(value, "all"))]
        return Narrowed(table, list(chosen))

    might_be_a_series = isinstance(value, str) and value != "all" and not _is_column(table, value)
    if not names and not might_be_a_series:
        return Narrowed(table, value)
    labels = _labels(table, options.id)
    if might_be_a_series and has_name(labels, str(value)):
        names, value = [*names, str(value)], None
    if not names:
        return Narrowed(table, value)
    if value is None and all(table.called(n) and not has_name(labels, n) for n in names):
        return Narrowed(table, names)

    kept = matching(labels, names)
    account.notes.append(f"Kept only the rows of {some(map(repr, names))}.")
    return Narrowed(table.rows(kept), value, JOIN.join(names))


def _as_list(names: Columns, *unless: str) -> list[str]:
    given = [names] if isinstance(names, str | int) else names or []
    return [str(name).strip() for name in given if name not in unless]


def _is_column(table: Table, name: str) -> bool:
    return bool(table.called(name.strip())) or name.strip().isdecimal()


def _labels(table: Table, id: Columns) -> pd.DataFrame:
    """The columns that may name a series."""
    given = table.named(id)
    words = [
        name for name in table if ID_NAME.fullmatch(name) or not mostly(table[name], is_number)
    ]
    return table.text[list(dict.fromkeys(given + words))]
