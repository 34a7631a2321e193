"""Years down and months or quarters across, unfolded into one column of values."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..account import Account, quoted, some
from ..options import Columns
from ..spelling.months import month_number, names_a_month, quarter_number
from ..spelling.numbers import is_value
from ..spelling.parts import months_of_years, quarters_of_years
from ..spelling.times import is_year
from .frame import PERIOD, Table, counts_steadily, mostly

VALUE = "value"


def unfolded(table: Table, value: Columns, account: Account) -> Table:
    """The table as it is, if it is no such grid or if one of its own columns is asked for."""
    if isinstance(value, str) and value != VALUE and table.called(value):
        return table
    months, quarters = _months(list(table)), [name for name in table if quarter_number(name)]
    if not months and value is None:
        months = _unnamed_months(table, account)
    parts = months or (quarters if len(quarters) == 4 else [])
    before = list(table)[: list(table).index(parts[0])] if parts else []
    year = next((name for name in before if mostly(table[name], is_year)), None)
    if year is None:
        return table

    # The cells are taken row by row, so that a year's months follow one another.
    years = table[year].repeat(len(parts))
    if months:
        numbers = [month_number(name) or k + 1 for k, name in enumerate(parts)]
        periods = months_of_years(years, np.tile(numbers, len(table.text)), account)
    else:
        numbers = [quarter_number(name) for name in parts]
        periods = quarters_of_years(years, np.tile(numbers, len(table.text)), account)
    columns = {PERIOD: periods.to_numpy(), VALUE: table.text[parts].to_numpy().ravel()}
    others = [name for name in table if name != year and name not in parts]
    kept = [name for name in others if name in before or not mostly(table[name], is_value)]
    kept = [name for name in kept if name not in columns and not table.turned]
    columns |= {name: table[name].to_numpy().repeat(len(parts)) for name in kept}
    lines = np.column_stack([table.lines(name) for name in parts]).ravel()

    _say_so(
        table, "months" if months else "quarters", [c for c in others if c not in kept], account
    )
    text = pd.DataFrame(columns, lines, dtype=object)
    return replace(table, text=text, labels=pd.DataFrame(), line_of_series={})


def _months(names: list[str]) -> list[str]:
    """All twelve, or one in each quarter. Other words that give a month count only for twelve."""
    months = [name for name in names if names_a_month(name)]
    if len(months) in (4, 12):
        return months
    months = [name for name in names if name[0].isalpha() and month_number(name)]
    return months if len(months) == 12 or (len(months) == 4 and "DJF" not in months) else []


def _unnamed_months(table: Table, account: Account) -> list[str]:
    """Twelve columns after the years, with numbers or nothing above them, and perhaps a total."""
    year, *rest = table
    if len(rest) not in (12, 13) or not mostly(table[year], is_year):
        return []
    if [month_number(name) for name in rest[:12]] == list(range(1, 13)):
        return rest[:12]
    if rest[11] != "column 13" or not counts_steadily(table[year]):
        return []
    account.warnings.append(
        "The file has no header. The twelve columns after the year are taken as its months. "
        "If they are not, choose one with --value."
    )
    return rest[:12]


def _say_so(table: Table, parts: str, dropped: list[str], account: Account) -> None:
    years_run, parts_run = ("across", "down") if table.turned else ("down", "across")
    account.notes.append(
        f"The years run {years_run}, and the {parts} {parts_run}. They are unfolded into the "
        f"columns {PERIOD!r} and {VALUE!r}."
    )
    if dropped:
        account.notes.append(
            f"Left aside, unless named with --value: {some(map(quoted, dropped), 8)}."
        )
