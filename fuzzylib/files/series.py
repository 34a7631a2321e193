"""Reading one series or many from a file, as people save them."""

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .._checks import check_choice
from ..forecasting.series import as_long
from . import layout
from .cells import read_cells
from .disk import PathLike
from .layout import Columns
from .numbers import parse_numbers, sentinels
from .regular import filled, label, on_calendar
from .table import find_table
from .times import parse_times

DUPLICATES = ("sum", "mean", "first", "last")


@dataclass
class Reading:
    """A file's series, how it was understood, and what had to be repaired."""

    series: dict[Hashable, pd.Series] = field(default_factory=dict)
    many: bool = False
    notes: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    @property
    def data(self) -> Any:
        if not self.many:
            return next(iter(self.series.values()))
        return as_long(self.series)


def read_series(
    path: PathLike,
    time: Columns = None,
    value: Columns = None,
    *,
    id: Columns = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    duplicates: str | None = None,
    missing: Sequence[str | float] = (),
    encoding: str | None = None,
    sheet: str | None = None,
) -> Any:
    """Read a Series on a regular index from CSV, TSV, space-aligned text or xlsx.

    A file with many series gives a long frame of unique_id, ds and y. Gaps and sentinels such as
    -99.99 are bridged by straight lines, or dropped at the ends, with a warning. An ambiguous file
    raises ValueError, which names a command-line option; the argument here has the same name.

    Parameters
    ----------
    path : str or Path
    time, value, id : column or list of columns, optional
        By name, or by number from 1. ``time="none"`` numbers the rows from 1, and
        ``value="all"`` takes every column of numbers as a series.
    dayfirst : bool, optional
        For dates such as 01/02/2024.
    decimal : {".", ","}, optional
    duplicates : {"sum", "mean", "first", "last"}, optional
        What to do with rows of the same time.
    missing : sequence
        Further words or numbers that mean a gap.
    encoding, sheet : str, optional

    Examples
    --------
    >>> path = fz.datasets.path("co2_global_monthly")
    >>> fz.read_series(path, value="trend").head(2)
    ds
    1979-01-01    335.92
    1979-02-01    336.26
    Freq: MS, Name: trend, dtype: float64
    """
    reading = read(path, time, value, id, dayfirst, decimal, duplicates, missing, encoding, sheet)
    for repair in reading.repairs:
        warnings.warn(repair, stacklevel=2)
    return reading.data


def read(
    path: PathLike,
    time: Columns,
    value: Columns,
    id: Columns,
    dayfirst: bool | None,
    decimal: str | None,
    duplicates: str | None,
    missing: Sequence[str | float],
    encoding: str | None,
    sheet: str | None,
) -> Reading:
    check_choice("decimal", decimal or ".", (".", ","))
    check_choice("duplicates", duplicates or "sum", DUPLICATES)
    cells = read_cells(path, encoding, sheet)
    reading = Reading(notes=[f"Read as {cells.description}."])
    found = find_table(cells, reading.notes)
    table = found if time else layout.unfolded(found)
    clock, times, ids, columns = _roles(
        table,
        time,
        value or ("all" if table is not found and table.shape[1] > 2 else None),
        id,
        dayfirst,
    )
    roles = {"Time": clock or ["the row's number"], "Series": ids, "Values": columns}
    reading.notes.append(" ".join(f"{k}: {', '.join(v[:12])}." for k, v in roles.items() if v))
    reading.many = bool(ids) or len(columns) > 1

    gaps = pd.Series(
        [missing] if isinstance(missing, str | float | int) else list(missing), dtype=str
    )
    keys = table[ids].agg(" / ".join, axis=1) if ids[1:] else table[ids[0]] if ids else None
    for column in columns:
        text = table[column].mask(table[column].isin(gaps), "")
        numbers = parse_numbers(text, cells.delimiter, decimal)
        numbers = numbers.mask(numbers.isin(pd.to_numeric(gaps, errors="coerce")))
        rows = pd.DataFrame({"y": numbers} if times is None else {"y": numbers, "ds": times})
        for key, part in (
            [(None, rows)] if keys is None else rows.groupby(keys.to_numpy(), sort=False)
        ):
            name = column if key is None else f"{key} / {column}" if columns[1:] else key
            _add(reading, name, part, duplicates)
    if not reading.series:
        raise ValueError(reading.repairs[-1])
    guessed = not encoding and cells.description.startswith(("cp1252", "latin-1"))
    if guessed and (odd := [name for name in map(str, reading.series) if not name.isascii()]):
        reading.repairs.append(
            f"The file is not Unicode, so its code page is a guess. If {odd[0]!r} looks wrong, "
            "name the right one with --encoding."
        )
    return reading


def _roles(
    table: pd.DataFrame, time: Columns, value: Columns, id: Columns, dayfirst: bool | None
) -> tuple[list[str], Any, list[str], list[str]]:
    """The time columns, the times, the columns that name the series, and those of values."""

    def keyword(option: Columns, word: str) -> bool:
        return isinstance(option, str) and option == word and word not in table

    every = keyword(value, "all")
    columns, ids = layout.named(table, None if every else value), layout.named(table, id)
    if time is None:
        clock = layout.time_columns(table) if table.shape[1] > len(columns + ids) else []
        if set(clock) & {*columns, *ids}:
            clock = layout.time_columns(table.drop(columns=columns + ids))
    else:
        clock = [] if keyword(time, "none") else layout.named(table, time)
        if len(clock) == 1 and clock[0] in (usual := layout.time_columns(table)):
            clock = usual
    times = parse_times(layout.time_text(table, clock), dayfirst) if clock else None
    ids = ids or layout.id_columns(table, times, clock + columns)
    return clock, times, ids, columns or layout.value_columns(table, clock + ids, every)


def _add(reading: Reading, name: str, rows: pd.DataFrame, duplicates: str | None) -> None:
    """Among many series, one that cannot be repaired is reported and left out."""
    y = rows["y"]
    if nines := sentinels(y):
        y = y.mask(y.isin(nines))
        reading.repairs.append(f"{name}: {' and '.join(map(str, nines))} taken to mean missing.")
    y = y.set_axis(pd.Index(rows["ds"]) if "ds" in rows else pd.RangeIndex(1, len(y) + 1))
    if (again := y.index.duplicated()).any():
        if duplicates is None:
            raise ValueError(
                f"Line {rows.index[again.argmax()]} repeats the time {label(y.index[again][0])} in "
                f"{name!r}. If a column tells several series apart, name it with --id. Otherwise "
                f"combine the rows with --duplicates {'|'.join(DUPLICATES)}."
            )
        groups = y.groupby(level=0)
        y = groups.agg(duplicates).where(groups.count() > 0)
    try:
        y, said = filled(on_calendar(y.sort_index()))
    except ValueError as error:
        if not reading.many:
            raise ValueError(f"{name}: {error}") from None
        reading.repairs.append(f"{name} was left out: {error}")
        return
    reading.series[name] = y.rename(name).rename_axis("ds")
    reading.repairs += [f"{name}: {said}"] if said else []
