"""From one series' rows to a Series on its calendar."""

import numpy as np
import pandas as pd

from ..._checks import Array
from ..options import Options
from ..reading import Reading
from ..times.frequencies import of_one_frequency
from ..times.parse import Times
from ..times.zones import in_zone
from ..values.sentinels import doubtful, sentinels
from .gaps import at_its_own_step, filled, without_empty_weekends
from .regular import Placing, Stray, on_calendar
from .repeats import combined, how_to_combine


class SeriesBuilder:
    """Adds series to a reading. Among many, one that cannot be used is left out with a warning."""

    def __init__(self, reading: Reading, options: Options, declared: list[float]) -> None:
        self.reading, self.account = reading, reading.account
        self.options, self.declared = options, declared
        self._placings: dict[bytes, Placing] = {}  # many series share their times
        self._losses_end = len(self.account.warnings)  # losses are told before mere repairs

    def add(
        self, name: str, columns: dict[str, Array], times: Times | None, lines: np.ndarray
    ) -> None:
        """The columns are the values, and then any drivers."""
        said: list[str] = []
        values = np.column_stack([self._without_sentinels(one, said) for one in columns.values()])
        index: pd.Index = pd.RangeIndex(1, len(values) + 1)
        if times is not None:
            has_value = ~np.isnan(values[:, 0])
            kept, others = of_one_frequency(
                times.frequency, has_value, lines, self.options.frequency
            )
            values, lines, index = values[kept], lines[kept], times.when[kept]
            said.append(others)

        index = in_zone(index, self.options.timezone)
        rows = pd.DataFrame(values, index)
        if rows.index.has_duplicates:
            how = self.options.duplicates or how_to_combine(rows.index, lines, name, self.account)
            rows = combined(rows, how)

        try:
            rows = self._on_calendar(without_empty_weekends(rows.sort_index()), index, lines, said)
            if times is not None:
                rows = at_its_own_step(rows, said)
            y = rows[0]
            # With drivers, the rows after the last value are the future, and not gaps.
            y, gaps = filled(y.loc[: y.last_valid_index()] if len(columns) > 1 else y)
        except ValueError as error:
            if not self.reading.many:
                raise ValueError(f"{name}: {error}") from None
            self.account.warnings.insert(self._losses_end, f"{name} was left out: {error}")
            self._losses_end += 1
            return

        y.name = name
        self.reading.series[name] = y
        if len(columns) > 1:
            drivers = rows.iloc[:, 1:].set_axis(list(columns)[1:], axis=1)
            self._add_drivers(name, drivers, y.index, said)
        self.account.warnings += [f"{name}: {text}" for text in (*said, gaps) if text]

    def _without_sentinels(self, values: Array, said: list[str]) -> Array:
        marks = sentinels(values, self.declared)
        if marks:
            said.append(f"{' and '.join(map(str, marks))} taken to mean missing.")
            values = np.where(np.isin(values, marks), np.nan, values)
        for one in doubtful(values):
            said.append(
                f"{one:g} recurs far above the other values, and is kept. If it marks a gap, say "
                f"so with --missing {one:g}."
            )
        return values

    def _on_calendar(
        self, rows: pd.DataFrame, index: pd.Index, lines: np.ndarray, said: list[str]
    ) -> pd.DataFrame:
        """A row for every time from first to last, with NaN where the file has none.

        ``index`` and ``lines`` are in the file's order, and serve to name a stray's line.
        """
        if rows.empty:
            raise ValueError(f"It holds no {self.options.frequency} values.")
        dated = isinstance(rows.index, pd.DatetimeIndex)
        key = (rows.index.asi8 if dated else rows.index.to_numpy()).tobytes()
        if key not in self._placings:
            try:
                self._placings[key] = on_calendar(rows.index)
            except Stray as stray:
                line = lines[index == rows.index[stray.row]][0]
                raise ValueError(f"Line {line}: {stray}") from None
        placing = self._placings[key]
        if placing.note:
            self.account.note_once(placing.note)
        said.append(placing.warning)
        return rows.set_axis(placing.dates).reindex(placing.calendar.rename("ds"))

    def _add_drivers(self, name: str, X: pd.DataFrame, times: pd.Index, said: list[str]) -> None:
        X = X.loc[times[0] : max(times[-1], X.last_valid_index() or times[-1])]
        bridged = self.reading.drivers[name] = X.interpolate(limit_area="inside")
        if count := int((X.isna() & bridged.notna()).sum().sum()):
            said.append(
                f"{count:,} missing value(s) of the drivers filled by linear interpolation."
            )
