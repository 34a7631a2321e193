"""The frames that users pass and get back: long ones, polars ones, and those with filled gaps."""

import json
from collections.abc import Hashable, Mapping
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from ..._checks import Mask
from ..._time.text import as_times
from ..._warnings import warn

LONG_COLUMNS = ("unique_id", "ds", "y")

#: The key in ``attrs`` under which a Series or a long frame lists its filled times. The list is
#: kept as JSON text, because pandas copies ``attrs`` at every step, and saves them in Parquet.
FILLED = "filled"


def as_pandas(data: Any) -> Any:
    """A frame of polars, or of any library that narwhals knows, in pandas. The rest is kept."""
    if data is None or isinstance(data, pd.DataFrame | pd.Series | np.ndarray | list | dict):
        return data
    frame = nw.from_native(data, allow_series=True, pass_through=True)
    if isinstance(frame, nw.Series):
        return _column(frame)
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, nw.DataFrame):
        return pd.DataFrame({name: _column(frame[name]) for name in frame.columns})
    return data


def _column(column: Any) -> pd.Series:
    """By way of NumPy, so that pyarrow is not needed."""
    zone = getattr(column.dtype, "time_zone", None)
    if zone is None:
        return pd.Series(column.to_numpy(), name=column.name)
    utc = column.dt.convert_time_zone("UTC").dt.replace_time_zone(None).to_numpy()
    return pd.Series(utc, name=column.name).dt.tz_localize("UTC").dt.tz_convert(zone)


def is_long(data: Any) -> bool:
    return isinstance(data, pd.DataFrame) and "unique_id" in data.columns


def by_time(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its column ds as the index."""
    return frame.drop(columns="ds").set_axis(as_times(pd.Index(frame["ds"])))


def warn_of_further_columns(frame: pd.DataFrame, X: Any) -> None:
    passed = getattr(X, "columns", [getattr(X, "name", None)])
    further = [name for name in frame if name not in LONG_COLUMNS and name not in passed]
    if further:
        keys = [name for name in LONG_COLUMNS[:2] if name in frame]
        warn(
            f"Only y is forecast, so {further} play no part. To use them as drivers, pass "
            f"X=frame[{keys + further}] as well."
        )


def split_long(frame: pd.DataFrame) -> dict[Hashable, pd.Series]:
    """The series of a long frame, in order of first appearance, each sorted by time."""
    if not {"ds", "y"} <= set(frame.columns):
        raise ValueError(f"A long frame needs the columns unique_id, ds and y; got {list(frame)}.")
    if frame.empty:
        raise ValueError("The long frame has no rows, so there is no series to forecast.")
    if frame["unique_id"].hasnans:
        raise ValueError(f"unique_id is missing in row {frame['unique_id'].isna().argmax()}.")
    groups = by_time(frame).groupby("unique_id", sort=False, observed=True)["y"]
    many = {name: _in_order_of_time(series) for name, series in groups}
    if filled := filled_times(frame):
        for name, series in many.items():
            series.attrs = {FILLED: json.dumps({"": filled.get(str(name), [])})}
    return many


def _in_order_of_time(series: pd.Series) -> pd.Series:
    """One bad date leaves the whole column as text, so each series' own dates are tried again."""
    if series.index.dtype.kind == "O":
        series = series.set_axis(as_times(series.index))
    return series.sort_index()


def as_long(many: Mapping[Hashable, pd.Series]) -> pd.DataFrame:
    series = list(many.values())
    names = pd.Series(list(many)).repeat([len(y) for y in series]).to_numpy()
    times = series[0].index.append([y.index for y in series[1:]])
    frame = pd.DataFrame({"unique_id": names, "ds": times, "y": np.concatenate(series)})
    filled = {str(name): filled_times(y).get("") for name, y in many.items()}
    if any(filled.values()):
        frame.attrs[FILLED] = json.dumps({name: times for name, times in filled.items() if times})
    return frame


def join_long(frames: Mapping[Hashable, pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(frames.values(), ignore_index=True)
    names = pd.Series(list(frames)).repeat([len(frame) for frame in frames.values()])
    joined.insert(0, "unique_id", names.to_numpy())
    return joined


def mark_filled(series: pd.Series, observed: Mask) -> pd.Series:
    """Record on the series itself which of its values were not observed."""
    if not observed.all():
        series.attrs[FILLED] = json.dumps({"": _stamps(series.index[~observed]).tolist()})
    return series


def observed_in(series: Any, times: pd.Index) -> Mask:
    """False for each time that ``mark_filled`` recorded."""
    filled = filled_times(series).get("")
    return ~np.isin(_stamps(times), filled) if filled else np.ones(len(times), bool)


def filled_times(data: Any) -> dict[str, list[int]]:
    """By series name; a lone series has the empty name."""
    try:
        filled = json.loads(data.attrs[FILLED])
    except (AttributeError, KeyError, TypeError, ValueError):
        return {}
    return filled if isinstance(filled, dict) else {}


def _stamps(times: pd.Index) -> Any:
    """Times as whole numbers."""
    if isinstance(times, pd.PeriodIndex):
        times = times.to_timestamp()
    return times.as_unit("ms").asi8 if isinstance(times, pd.DatetimeIndex) else times.to_numpy()
