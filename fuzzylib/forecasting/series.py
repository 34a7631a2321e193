"""Turning what a user passes into checked series and aligned drivers."""

import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array, check_finite
from .._time import step_of

Many = dict[Hashable, pd.Series]


def is_long(y: Any) -> bool:
    return isinstance(y, pd.DataFrame) and "unique_id" in y.columns


def as_series(y: Any) -> pd.Series:
    """One series of finite floats on a regular index. It is a copy."""
    if isinstance(y, pd.DataFrame):
        if {"ds", "y"} <= set(y.columns):
            y = y.set_index("ds")["y"].sort_index()
        elif y.shape[1] == 1:
            y = y.iloc[:, 0]
        else:
            raise ValueError(f"Pass one column, or unique_id, ds and y; got {list(y.columns)}.")
    try:
        values = np.array(y, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"y must hold numbers: {error}") from None
    if values.ndim != 1 or not len(values):
        raise ValueError(f"y must be one non-empty series; got shape {values.shape}.")
    series = pd.Series(check_finite("y", values), y.index if isinstance(y, pd.Series) else None)
    step = step_of(series.index)
    if isinstance(series.index, pd.DatetimeIndex) and series.index.freq is None:
        series = series.asfreq(step)
    return series


def split_long(frame: pd.DataFrame) -> dict[Hashable, pd.Series]:
    """The series of a long frame, in order of first appearance, each sorted by time."""
    if not {"ds", "y"} <= set(frame.columns) or frame.empty:
        raise ValueError(f"A long frame needs rows of unique_id, ds and y; got {list(frame)}.")
    if frame["unique_id"].hasnans:
        raise ValueError(f"unique_id is missing in row {frame['unique_id'].isna().argmax()}.")
    groups = frame.set_index("ds").groupby("unique_id", sort=False, observed=True)["y"]
    return {name: series.sort_index() for name, series in groups}


def as_long(many: Many) -> pd.DataFrame:
    series = list(many.values())
    names = pd.Series(list(many)).repeat([len(y) for y in series]).to_numpy()
    times = series[0].index.append([y.index for y in series[1:]])
    return pd.DataFrame({"unique_id": names, "ds": times, "y": np.concatenate(series)})


def join_long(frames: Mapping[Hashable, pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(frames.values(), ignore_index=True)
    names = pd.Series(list(frames)).repeat([len(frame) for frame in frames.values()])
    joined.insert(0, "unique_id", names.to_numpy())
    return joined


def drivers_of(X: Any, name: Hashable) -> Any:
    """One series' rows of a long frame of drivers. Other drivers are shared by all series."""
    return X[X["unique_id"] == name].drop(columns="unique_id") if is_long(X) else X


def align_drivers(
    X: Any, past: pd.Index, future: pd.Index | None = None, columns: pd.Index | None = None
) -> pd.DataFrame:
    """A row per past and future time, NaN where none was given.

    A frame indexed by time is matched by label. Anything else is matched by position: from the
    first past time, or from the first future time if it is too short for that.
    """
    frame = pd.DataFrame(X)
    frame = frame.set_index("ds") if "ds" in frame.columns else frame
    times = past if future is None else past.append(future)
    if columns is not None:
        if set(columns) <= set(frame.columns):
            frame = frame[columns]
        elif isinstance(X, pd.DataFrame) or frame.shape[1] != len(columns):
            raise ValueError(f"X must have the columns {list(columns)}; got {list(frame)}.")
        frame = frame.set_axis(columns, axis=1)
    numbered = frame.index.equals(pd.RangeIndex(len(frame)))
    if numbered or frame.index.dtype.kind != past.dtype.kind:
        if future is None and len(frame) != len(past):
            raise ValueError(f"X has {len(frame)} rows, but y has {len(past)} values.")
        ahead = future is not None and (len(frame) < len(past) or len(frame) == len(future))
        rows = (times[len(past) :] if ahead else times)[: len(frame)]
        frame = frame.iloc[: len(rows)].set_axis(rows)
    return frame.reindex(times).astype(float)


def values_of(frame: pd.DataFrame | None) -> Array | None:
    return None if frame is None else frame.to_numpy()


def survivors(outcomes: Mapping[Hashable, Any]) -> dict[Hashable, Any]:
    """The outcomes that are not exceptions. The rest are reported; if all are, it is an error."""
    failed = {name: error for name, error in outcomes.items() if isinstance(error, Exception)}
    for name, error in failed.items():
        if len(failed) == len(outcomes):
            raise ValueError(f"Every series failed. The first, {name!r}: {error}") from error
        warnings.warn(f"Series {name!r} was left out: {error}", stacklevel=3)
    return {name: outcome for name, outcome in outcomes.items() if name not in failed}
