"""Matching drivers to the times of a series, and doing without those that cannot be used."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..._checks import check_finite
from ..._parallel import attempt
from ..._time.calendars import label, on_the_wall
from ..._time.text import as_times
from ..._warnings import warn
from .frames import as_pandas, by_time, is_long
from .history import History
from .method import Method

NOT_TAKEN = (
    "{} takes no drivers, so X plays no part. AutoForecaster, ARIMAForecaster and "
    "LaggedForecaster take them."
)


class MissingDrivers(ValueError):
    """A method whose drivers are optional lacks some, and must forecast without them."""


def with_drivers(method: Method, history: History, X: Any) -> tuple[History, list[str]]:
    """The history with the drivers that the method can be fitted to, and notes on the others."""
    X = history.drivers if X is None else X
    if X is None:
        return history, []
    if method.traits.drivers == "none":
        return replace(history, drivers=None), [NOT_TAKEN.format(method.name)]
    if method.traits.drivers == "required":
        drivers = align_drivers(X, history.times).astype(float)
        check_finite("X", drivers.to_numpy(), list(drivers), advice="Fill it first.")
        return replace(history, drivers=drivers), []

    given = attempt(align_drivers, X, history.times)
    if isinstance(given, Exception):
        return replace(history, drivers=None), [f"X cannot be used, and plays no part: {given}"]
    drivers = _numbers(given)
    usable = drivers.notna().all().to_numpy()
    notes = [
        f"{_lack(drivers.iloc[:, [k]])}, so it plays no part." for k in np.flatnonzero(~usable)
    ]
    return replace(history, drivers=drivers.loc[:, usable] if usable.any() else None), notes


def past_and_future(
    method: Method, training: History, history: History | None, future: pd.Index, X: Any
) -> tuple[pd.DataFrame | None, list[str]]:
    """The drivers of a forecast, a row per past and future time. No history means the training."""
    if training.drivers is None:
        if X is None:
            return None, []
        if method.traits.drivers == "none":
            return None, [NOT_TAKEN.format(method.name)]
        return None, [f"{method.name} was fitted without drivers, so X plays no part."]

    past, columns = training if history is None else history, training.drivers.columns
    if method.traits.drivers == "required":
        return _extended(past, future, X, columns).astype(float), []  # it names what it lacks

    drivers, in_use = attempt(_extended, past, future, X, columns), method.forecaster.drivers_
    if isinstance(drivers, Exception):
        raise MissingDrivers(f"{drivers} The forecast is made without drivers.")
    drivers = _numbers(drivers)
    if drivers[in_use].isna().any(axis=None):
        raise MissingDrivers(
            f"{_lack(drivers[in_use])}, so the forecast is made without drivers. "
            "To use them, give their future values too."
        )
    return drivers.fillna(0.0), []


def _extended(past: History, future: pd.Index, X: Any, columns: pd.Index) -> pd.DataFrame:
    """The history's own drivers, if it has them, and the rest from X."""
    if X is None:
        if past.drivers is None:
            raise ValueError("This forecaster was fitted with drivers, so a new y needs its X.")
        return past.drivers[columns].reindex(past.times.append(future))
    drivers = align_drivers(X, past.times, future, columns)
    if past.drivers is None:
        return drivers
    return pd.concat([past.drivers[columns], drivers.iloc[len(past) :]])


def _numbers(drivers: pd.DataFrame) -> pd.DataFrame:
    """NaN for whatever is not a finite number."""
    numbers = drivers.apply(pd.to_numeric, errors="coerce").astype(float)
    return numbers.where(np.isfinite(numbers))


def _lack(drivers: pd.DataFrame) -> str:
    row, column = np.argwhere(drivers.isna().to_numpy())[0]
    return f"The driver {drivers.columns[column]!r} has no number for {label(drivers.index[row])}"


def drivers_by_series(X: Any, names: Iterable[Hashable]) -> dict[Hashable, Any]:
    """Each series' rows of a long frame of drivers. Other drivers are shared by all series."""
    X = as_pandas(X)
    if not is_long(X):
        return dict.fromkeys(names, X)
    rows = X.groupby("unique_id", sort=False, observed=True).indices
    columns = X.drop(columns="unique_id")
    return {name: columns.iloc[rows.get(name, [])] for name in names}


def align_drivers(
    X: Any, past: pd.Index, future: pd.Index | None = None, columns: pd.Index | None = None
) -> pd.DataFrame:
    """A row per past and future time, NaN where none was given.

    A frame indexed by time is matched by date. Anything else is matched by position: from the
    first past time, or from the first future time if it is too short for that.
    """
    X = as_pandas(X)
    frame = pd.DataFrame(X)
    dates = frame.select_dtypes(["datetime", "datetimetz"]).columns
    if "ds" not in frame.columns and len(dates) == 1:
        frame = frame.rename(columns={dates[0]: "ds"})
    has_times = "ds" in frame.columns
    frame = by_time(frame) if has_times else frame.set_axis(as_times(frame.index))
    if columns is not None:
        frame = _named(frame, columns, by_name=isinstance(X, pd.DataFrame))

    times = past if future is None else past.append(future)
    numbered = not has_times and frame.index.equals(pd.RangeIndex(len(frame)))
    labels = None if numbered else _comparable(frame.index, past)
    if labels is None:
        return _by_position(frame, times, len(past)).reindex(times)
    if labels.has_duplicates:
        raise ValueError(f"X has more than one row for {labels[labels.duplicated()][0]}.")
    return frame.set_axis(labels).reindex(times)


def _named(frame: pd.DataFrame, columns: pd.Index, by_name: bool) -> pd.DataFrame:
    """The columns that the forecaster was fitted with, in their order."""
    if set(columns) <= set(frame.columns):
        return frame[columns]
    if by_name or frame.shape[1] != len(columns):
        raise ValueError(f"X must have the columns {list(columns)}; got {list(frame)}.")
    return frame.set_axis(columns, axis=1)


def _comparable(labels: pd.Index, past: pd.Index) -> pd.Index | None:
    """The labels as times of the series' own kind, or None if they cannot be."""
    dated = pd.DatetimeIndex | pd.PeriodIndex
    if labels.dtype.kind == "O" and not isinstance(labels, dated):
        if len(labels):
            warn(f"X's label {labels[0]!r} is no clear date, so X is matched by position.")
        return None
    if not isinstance(labels, dated) or not isinstance(past, dated):
        return labels if labels.dtype.kind == past.dtype.kind else None

    if isinstance(past, pd.PeriodIndex):
        is_period = isinstance(labels, pd.PeriodIndex)
        return labels if is_period else on_the_wall(labels).to_period(past.freq)
    if isinstance(labels, pd.PeriodIndex):
        at_end = past.is_month_end.all()
        labels = labels.to_timestamp(how="end").normalize() if at_end else labels.to_timestamp()
    if labels.tz is None or past.tz is None:
        return labels.tz_localize(past.tz)
    return labels.tz_convert(past.tz)


def _by_position(frame: pd.DataFrame, times: pd.Index, n_past: int) -> pd.DataFrame:
    n_future = len(times) - n_past
    if not n_future and len(frame) != n_past:
        raise ValueError(f"X has {len(frame)} rows, but y has {n_past} values.")
    only_future = n_future and (len(frame) < n_past or len(frame) == n_future)
    rows = (times[n_past:] if only_future else times)[: len(frame)]
    return frame.iloc[: len(rows)].set_axis(rows)
