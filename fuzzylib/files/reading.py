"""What reading a file gives."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .._time.calendars import label
from ..forecasting.core.frames import as_long, join_long
from .account import Account
from .calendar.naming import frequency_of


@dataclass
class Reading:
    """A file's series, how it was understood, and what had to be repaired."""

    series: dict[Hashable, pd.Series] = field(default_factory=dict)
    drivers: dict[Hashable, pd.DataFrame] = field(default_factory=dict)  # past and future
    many: bool = False
    account: Account = field(default_factory=Account)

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

    def extent(self) -> str:
        """Such as "144 values from 1949-01-01 to 1960-12-01, monthly"."""
        every = [y.index for y in self.series.values()]
        count = f"{sum(map(len, every)):,} values" + f" in {len(every):,} series" * self.many
        first, last = min(index[0] for index in every), max(index[-1] for index in every)
        frequencies = " or ".join(dict.fromkeys(map(frequency_of, every[:200])))
        return f"{count} from {label(first)} to {label(last)}, {frequencies}"
