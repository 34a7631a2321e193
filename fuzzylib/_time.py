"""Regular time indexes: dates, periods or whole numbers."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries.frequencies import to_offset


def step_of(index: pd.Index) -> Any:
    """What takes one time to the next: an offset or a whole number. Irregular times are refused."""
    if index.hasnans:
        raise ValueError(f"The time in row {index.isna().argmax()} is missing.")
    if index.has_duplicates:
        raise ValueError(f"The time {index[index.duplicated()][0]} occurs more than once.")
    if not index.is_monotonic_increasing:
        raise ValueError("The times must rise. Sort the series first, with sort_index().")
    if isinstance(index, pd.DatetimeIndex):
        return index.freq or _date_step(index)
    if isinstance(index, pd.PeriodIndex):
        return int(_even_gap(index, np.diff(index.asi8), index.freq.n)) // index.freq.n
    if pd.api.types.is_integer_dtype(index):
        return int(_even_gap(index, np.diff(index), 1))
    raise ValueError(
        f"The index must hold dates, periods or whole numbers; got {index[0]!r}. "
        "Convert it with pd.to_datetime, or pass the values alone."
    )


def _even_gap(index: pd.Index, gaps: Any, default: Any) -> Any:
    if not len(gaps):
        return default
    if (uneven := gaps != gaps.min()).any():
        at = uneven.argmax()
        raise ValueError(
            f"The times are not evenly spaced: {index[at]} is followed by {index[at + 1]}. "
            "Fill the gap first, or pass the values alone."
        )
    return gaps[0]


def _date_step(index: pd.DatetimeIndex) -> Any:
    months = np.diff(12 * index.year + index.month)
    with warnings.catch_warnings(action="ignore"):  # a name or an offset: either will do
        if len(index) > 2 and (name := pd.infer_freq(index)):
            return to_offset(name)
    if len(index) > 1 and months.min() > 0:
        if index.is_month_end.all():
            return pd.offsets.MonthEnd(int(_even_gap(index, months, 1)))
        if index.day.nunique() == 1:
            return pd.DateOffset(months=int(_even_gap(index, months, 1)))
    return to_offset(_even_gap(index, index[1:] - index[:-1], "D"))


def future_index(index: pd.Index, h: int) -> pd.Index:
    """The ``h`` times that follow the index."""
    step = step_of(index)
    if isinstance(index, pd.DatetimeIndex):
        return pd.date_range(index[-1], periods=h + 1, freq=step, unit=index.unit)[1:]
    return pd.Index([index[-1] + k * step for k in range(1, h + 1)])
