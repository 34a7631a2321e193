"""Reading one series or many from a file, as people save them."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .._checks import check_choice
from .._disk import PathLike
from .._time.calendars import label
from .._warnings import warn
from ..forecasting.core.frames import as_long, join_long
from . import layout
from .cells import read_cells
from .layout import Columns
from .numbers import parse_numbers, sentinels
from .regular import filled, on_calendar
from .table import find_table
from .times import parse_times
from .zones import check_zone, in_zone, repeated_by_the_clocks, zone_note

DUPLICATES = ("sum", "mean", "first", "last")


@dataclass
class Reading:
    """A file's series, how it was understood, and what had to be repaired."""

    series: dict[Hashable, pd.Series] = field(default_factory=dict)
    drivers: dict[Hashable, pd.DataFrame] = field(default_factory=dict)  # past and future
    many: bool = False
    notes: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    @property
    def data(self) -> Any:
        if not self.many:
            return next(iter(self.series.values()))
        return as_long(self.series)

    @property
    def X(self) -> pd.DataFrame | None:
        frames = {name: own.reset_index(names="ds") for name, own in self.drivers.items()}
        if not frames:
            return None
        return join_long(frames) if self.many else next(iter(frames.values()))

    @property
    def future_rows(self) -> int:
        """The fewest rows that a series' drivers have beyond its last value."""
        return min((len(X) - len(self.series[name]) for name, X in self.drivers.items()), default=0)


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
    timezone: str | None = None,
) -> Any:
    """Read a Series on a regular index from CSV, TSV, space-aligned text or xlsx.

    A file with many series gives a long frame of unique_id, ds and y. Gaps and sentinels such as
    -99.99 are bridged by straight lines, or dropped at the ends, with a warning. The filled
    times are listed in ``attrs["filled"]``, so that intervals and backtests leave them out. An
    ambiguous file raises ValueError, which names a command-line option; the argument here has the
    same name.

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
    timezone : str, optional
        Such as "Europe/Berlin": the zone of times that have none, or to convert the others to.

    Examples
    --------
    >>> path = fz.datasets.path("co2_global_monthly")
    >>> fz.read_series(path, value="trend").head(2)
    ds
    1979-01-01    335.92
    1979-02-01    336.26
    Freq: MS, Name: trend, dtype: float64
    """
    options = dayfirst, decimal, duplicates, missing, encoding, sheet, timezone
    reading = read(path, time, value, id, *options)
    for repair in reading.repairs:
        warn(repair)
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
    timezone: str | None,
    drivers: Columns = None,
) -> Reading:
    check_zone(timezone)
    check_choice("decimal", decimal or ".", (".", ","))
    check_choice("duplicates", duplicates or "sum", DUPLICATES)
    cells = read_cells(path, encoding, sheet)
    reading = Reading(notes=[f"Read as {cells.description}."])
    found = find_table(cells, reading.notes)
    table = found if time else layout.unfolded(found)
    every = "all" if table is not found and table.shape[1] > 2 else None
    driving = list(dict.fromkeys(layout.named(table, drivers)))
    clock, times, ids, columns = _roles(table, time, value or every, id, driving, dayfirst)
    if both := set(driving) & {*clock, *ids, *columns}:
        raise ValueError(f"The column {both.pop()!r} cannot be a driver, as it has another role.")
    roles = {
        "Time": clock or ["the row's number"],
        "Series": ids,
        "Values": columns,
        "Drivers": driving,
    }
    reading.notes.append(" ".join(f"{k}: {', '.join(v[:12])}." for k, v in roles.items() if v))
    reading.many = bool(ids) or len(columns) > 1

    gaps = pd.Series(
        [missing] if isinstance(missing, str | float | int) else list(missing), dtype=str
    )
    keys = table[ids].agg(" / ".join, axis=1) if ids[1:] else table[ids[0]] if ids else None

    def numbers_in(column: str) -> pd.Series:
        text = table[column].mask(table[column].isin(gaps), "")
        numbers = parse_numbers(text, cells.delimiter, decimal)
        return numbers.mask(numbers.isin(pd.to_numeric(gaps, errors="coerce")))

    X = [numbers_in(column).rename(column) for column in driving]
    for column in columns:
        rows = pd.concat([numbers_in(column).rename(column), *X], axis=1)
        positions = (
            {None: slice(None)}
            if keys is None
            else rows.groupby(keys.to_numpy(), sort=False).indices
        )
        for key, own in positions.items():
            name = column if key is None else f"{key} / {column}" if columns[1:] else key
            own_times = None if times is None else in_zone(pd.Index(times.iloc[own]), timezone)
            _add(reading, name, rows.iloc[own], own_times, duplicates)
    if note := zone_note(
        getattr(next(iter(reading.series.values()), None), "index", None), timezone
    ):
        reading.notes.append(note)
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
    table: pd.DataFrame,
    time: Columns,
    value: Columns,
    id: Columns,
    drivers: list[str],
    dayfirst: bool | None,
) -> tuple[list[str], Any, list[str], list[str]]:
    """The time columns, the times, the columns that name the series, and those of values."""

    def keyword(option: Columns, word: str) -> bool:
        return isinstance(option, str) and option == word and word not in table

    every = keyword(value, "all")
    columns, ids = layout.named(table, None if every else value), layout.named(table, id)
    taken = [*columns, *ids, *drivers]
    if time is None:
        clock = layout.time_columns(table) if table.shape[1] > len(taken) else []
        if set(clock) & set(taken):
            clock = layout.time_columns(table.drop(columns=taken))
    else:
        clock = [] if keyword(time, "none") else layout.named(table, time)
        if len(clock) == 1 and clock[0] in (usual := layout.time_columns(table)):
            clock = usual
    times = parse_times(layout.time_text(table, clock), dayfirst) if clock else None
    ids = ids or layout.id_columns(table, times, clock + columns + drivers)
    return clock, times, ids, columns or layout.value_columns(table, clock + ids + drivers, every)


def _add(
    reading: Reading, name: str, rows: pd.DataFrame, times: pd.Index | None, duplicates: str | None
) -> None:
    """The rows hold the values and then any drivers. Among many series, a bad one is left out."""
    lines, said = rows.index, []
    rows = rows.set_axis(pd.RangeIndex(1, len(rows) + 1) if times is None else times)
    for column, values in rows.items():
        if nines := sentinels(values):
            rows[column] = values.mask(values.isin(nines))
            said.append(f"{' and '.join(map(str, nines))} taken to mean missing.")
    if rows.index.has_duplicates:
        rows = _combined(rows, duplicates or _how_to_combine(rows.index, lines, name, said))

    try:
        rows, note = on_calendar(rows.sort_index())
        y, X = rows.iloc[:, 0], rows.iloc[:, 1:]
        # With drivers, the rows after the last value are the future, and not gaps.
        y, gaps = filled(y.loc[: y.last_valid_index()] if X.shape[1] else y)
    except ValueError as error:
        if not reading.many:
            raise ValueError(f"{name}: {error}") from None
        reading.repairs.append(f"{name} was left out: {error}")
        return

    reading.series[name] = y.rename(name).rename_axis("ds")
    if X.shape[1]:
        X = X.loc[y.index[0] : max(y.index[-1], X.last_valid_index() or y.index[-1])]
        reading.drivers[name] = X.interpolate(limit_area="inside")
        if count := int((X.isna() & reading.drivers[name].notna()).sum().sum()):
            said.append(
                f"{count:,} missing value(s) of the drivers filled by linear interpolation."
            )
    reading.notes += [note] if note and note not in reading.notes else []
    reading.repairs += [f"{name}: {text}" for text in (*said, gaps) if text]


def _how_to_combine(times: pd.Index, lines: pd.Index, name: str, said: list[str]) -> str:
    """Rows of one time are an error, unless the clocks went back."""
    again = times.duplicated()
    first = label(times[again][0])
    if repeated_by_the_clocks(times).any():
        said.append(
            f"{first} occurs twice, as when the clocks go back, so its values are averaged. To "
            "keep both, and to follow the clocks in the forecast, name the zone with --timezone."
        )
        return "mean"
    raise ValueError(
        f"Line {lines[again.argmax()]} repeats the time {first} in {name!r}. If a column tells "
        "several series apart, name it with --id. Otherwise combine the rows with "
        f"--duplicates {'|'.join(DUPLICATES)}."
    )


def _combined(rows: pd.DataFrame, how: str) -> pd.DataFrame:
    """Where sales are summed, their price is still averaged."""
    groups = rows.groupby(level=0)
    of_drivers = dict.fromkeys(rows.columns[1:], "mean" if how == "sum" else how)
    return groups.agg({rows.columns[0]: how, **of_drivers}).where(groups.count() > 0)
