"""Reading one series or many from a file, as people and publishers save them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._disk import PathLike
from .._warnings import warn
from .account import Account, some
from .calendar.builder import SeriesBuilder
from .options import Columns, Options
from .reading import Reading
from .table import find_table
from .table.frame import Table
from .table.names import JOIN
from .times import find_times
from .times.frequencies import check_offered, with_dates_as_periods
from .times.parse import Times
from .times.zones import zone_note
from .values.columns import id_columns, value_columns
from .values.narrowing import narrowed
from .values.parse import ValueReader
from .values.sentinels import declared_in


def read_series(
    path: PathLike,
    time: Columns = None,
    value: Columns = None,
    *,
    id: Columns = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    duplicates: str | None = None,
    missing: Sequence[str | float] | None = (),
    encoding: str | None = None,
    sheet: str | None = None,
    timezone: str | None = None,
    series: Columns = None,
    frequency: str | None = None,
) -> Any:
    """Read a Series on a regular index from CSV, TSV, space-aligned text or xlsx.

    A file with many series gives a long frame of unique_id, ds and y. Gaps and sentinels such as
    -99.99 are bridged by straight lines, or dropped at the ends, with a warning. The filled
    times are listed in ``attrs["filled"]``, so that intervals and backtests leave them out. A line
    that looks like data is either read, or named in a warning or an error. An ambiguous file raises
    ValueError, which names a command-line option; the argument here has the same name.

    Parameters
    ----------
    path : str or Path
        The file.
    time, value, id : column or list of columns, optional
        The columns that hold the times, the values and the series' names. By name, or by number
        from 1. ``time="none"`` numbers the rows from 1, and ``value="all"`` takes every column of
        numbers as a series.
    dayfirst : bool, optional
        Whether the day comes first in dates such as 01/02/2024.
    decimal : {".", ","}, optional
        The decimal mark. By default it is worked out from the file.
    duplicates : {"sum", "mean", "first", "last"}, optional
        What to do with rows of the same time.
    missing : sequence of str or float, optional
        Further words or numbers that mean a gap.
    encoding : str, optional
        A text file's encoding, such as "cp1252". By default it is guessed.
    sheet : str, optional
        The name of the workbook's sheet to read.
    timezone : str, optional
        Such as "Europe/Berlin": the zone of times that have none, or to convert the others to.
    series : name or list of names, optional
        Keep only these series, such as one country of hundreds. Any of a series' labels serves.
        ``value`` takes such a name too, if no column has it.
    frequency : {"yearly", "half-yearly", "quarterly", "monthly", "weekly", "daily"}, optional
        Which rows to read, where several kinds share a column. The default is the finest.

    Returns
    -------
    Series of shape (n,), or DataFrame
        One series, as floats indexed by time. For many, a long frame with the columns
        ``unique_id``, ``ds`` and ``y``, and a row for each series and time.

    Examples
    --------
    >>> path = fz.datasets.path("co2_global_monthly")
    >>> fz.read_series(path, value="trend").head(2)
    ds
    1979-01-01    335.92
    1979-02-01    336.26
    Freq: MS, Name: trend, dtype: float64
    """
    options = Options(
        time=time,
        value=value,
        id=id,
        series=series,
        frequency=frequency,
        dayfirst=dayfirst,
        decimal=decimal,
        duplicates=duplicates,
        missing=() if missing is None else missing,
        encoding=encoding,
        sheet=sheet,
        timezone=timezone,
    )
    reading = read(path, options)
    for message in reading.account.warnings:
        warn(message)
    return reading.data


class _Roles(NamedTuple):
    """What each column is for."""

    time: list[str]
    ids: list[str]
    values: list[str]
    drivers: list[str]


def read(path: PathLike, options: Options) -> Reading:
    account = Account()

    # 1. Find the table, and in it the series that are asked for.
    table, value, chosen = narrowed(find_table(path, options, account), options, account)

    # 2. Find the times. They show which of the other columns tell series apart.
    roles, times = _roles(table, options, value, account)
    check_offered(options.frequency, times)
    groups = _rows_of_each(table, roles.ids)
    if chosen and len(groups) == 1:
        groups = {chosen if len(roles.values) == 1 else None: slice(None)}

    # 3. Read the values.
    reader = ValueReader(table.source.delimiter, options.decimal, options.missing)
    numbers = {name: reader.read(table[name]) for name in roles.values + roles.drivers}
    reader.report(account)

    # 4. Put each series on its calendar.
    many = len(roles.values) > 1 or len(groups) > 1 or bool(roles.ids and not chosen)
    reading = Reading(many=many, account=account)
    builder = SeriesBuilder(reading, options, declared_in(table.prose))
    for name, column, rows in _each_series(roles.values, groups):
        own = {one: numbers[one][rows] for one in (column, *roles.drivers)}
        builder.add(name, own, times.take(rows) if times else None, table.lines(column)[rows])
    if not reading.series:
        raise ValueError(account.warnings[-1])

    _add_last_words(reading, table, options)
    return reading


def _roles(
    table: Table, options: Options, value: Columns, account: Account
) -> tuple[_Roles, Times | None]:
    """What the user has named is taken first."""
    every = isinstance(value, str) and value == "all" and "all" not in table
    values = table.named(None if every else value)
    ids = [] if table.turned else table.named(options.id)
    drivers = list(dict.fromkeys(table.named(options.drivers)))

    clock, times = find_times(table, options, values + ids + drivers, account)
    times = times and with_dates_as_periods(times)
    if not ids and not table.turned:
        ids = id_columns(table, times, clock + values + drivers)
    values = list(dict.fromkeys(values)) or value_columns(table, clock + ids + drivers, every)
    if both := set(drivers) & {*clock, *ids, *values}:
        raise ValueError(f"The column {both.pop()!r} cannot be a driver, as it has another role.")

    said = {"Time": clock or ["the row's number"], "Series": ids, "Values": values}
    said["Drivers"] = drivers
    account.notes.append(" ".join(f"{role}: {some(v)}." for role, v in said.items() if v))
    return _Roles(clock, ids, values, drivers), times


def _rows_of_each(table: Table, ids: list[str]) -> dict[str | None, Any]:
    """The places of each series' rows, by its name. None stands for the only one."""
    if not ids:
        return {None: slice(None)}
    names = [JOIN.join(labels) for labels in table.text[ids].to_numpy()]
    return dict(pd.Series(names).groupby(np.array(names, dtype=object), sort=False).indices)


def _each_series(
    columns: list[str], groups: dict[str | None, Any]
) -> Iterator[tuple[str, str, Any]]:
    """Its name, its column and its rows."""
    for column in columns:
        for key, rows in groups.items():
            if key is None:
                yield str(column), column, rows
            else:
                yield (f"{key}{JOIN}{column}" if len(columns) > 1 else key), column, rows


def _add_last_words(reading: Reading, table: Table, options: Options) -> None:
    """What was assumed about the clocks and the code page."""
    if note := zone_note(next(iter(reading.series.values())).index, options.timezone):
        reading.account.notes.append(note)
    guessed = not options.encoding and table.source.encoding in ("cp1252", "latin-1")
    if guessed and (odd := [name for name in map(str, reading.series) if not name.isascii()]):
        reading.account.warnings.append(
            f"The file is not Unicode, so its code page is a guess. If {odd[0]!r} looks wrong, "
            "name the right one with --encoding."
        )
