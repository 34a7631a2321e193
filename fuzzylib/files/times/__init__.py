"""Stage 2: find the times.

columns       which columns hold them
joining       a year, a month, a day and so on, from several columns, as one text
parse         from text to timestamps, through ``digits``, ``dates`` and ``weeks``
frequencies   which rows to keep, where years, quarters and months share a column
zones         the local clock
"""

from ..account import Account
from ..options import Options
from ..table.frame import PERIOD, Table
from .columns import time_columns
from .joining import time_text
from .parse import Times, parse_times


def find_times(
    table: Table, options: Options, taken: list[str], account: Account
) -> tuple[list[str], Times | None]:
    """The columns of times, and each row's time. Neither, if the rows are only numbered."""
    columns = _columns(table, options, taken)
    if not columns:
        return [], None
    text = time_text(table, columns, account)
    return columns, parse_times(text, options.dayfirst, account)


def _columns(table: Table, options: Options, taken: list[str]) -> list[str]:
    if table.turned:
        return [PERIOD]
    if options.time == "none" and "none" not in table:
        return []

    # Whoever has said how to combine the rows of one day does not want their hours.
    finest = options.duplicates is None
    if options.time is not None:
        columns = table.named(options.time)
        usual = time_columns(table.text, finest) if len(columns) == 1 else []
        return usual if columns and columns[0] in usual else columns

    if table.text.shape[1] <= len(taken):
        return []
    columns = time_columns(table.text, finest)
    if set(columns) & set(taken):
        return time_columns(table.text.drop(columns=taken), finest)
    return columns
