"""Evaluation on rolling origins."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from .._checks import check_integer, check_levels
from .._parallel import attempt, run_all
from .base import Forecaster
from .series import (
    Many,
    align_drivers,
    as_long,
    as_series,
    drivers_of,
    is_long,
    join_long,
    split_long,
    survivors,
)

KEYS = ["unique_id", "ds", "cutoff"]


def backtest(
    forecasters: Mapping[str, Forecaster],
    y: Any,
    h: int = 1,
    n_windows: int = 1,
    refit: bool = True,
    level: float | Sequence[float] | None = None,
    *,
    n_jobs: int | None = None,
    step_size: int = 1,
    X: Any = None,
    progress: bool = False,
) -> pd.DataFrame:
    """Forecast the end of a series from cutoffs that move forward, each seeing only its past.

    Parameters
    ----------
    forecasters : dict of name to forecaster
        They are copied, not changed.
    y : Series, array or long frame
        Among many series, one that fails is reported by a warning, and the rest go on.
    h : int
        Steps ahead from each cutoff.
    n_windows : int
        The number of cutoffs. The last lies ``h`` steps before the end.
    refit : bool
        Fit again at every cutoff. If False, fit at the first and only extend the history.
    level : number or list of numbers, optional
        Adds intervals, in columns such as name-lo-80.
    n_jobs : int, optional
        Parallel workers, as in joblib.
    step_size : int
        Steps between cutoffs.
    X : frame, optional
        Drivers for all of ``y``. Their actual future values are used where a forecaster asks.
    progress : bool
        Show a bar on standard error.

    Returns
    -------
    DataFrame
        [unique_id,] ds, cutoff (the last time seen), y, and a column per forecaster.

    Examples
    --------
    >>> fz.backtest({"last": fz.LastValueForecaster()}, [1, 2, 4, 8], n_windows=2)
       ds  cutoff    y  last
    0   2       1  4.0   2.0
    1   3       2  8.0   4.0
    """
    if not isinstance(forecasters, Mapping) or not forecasters:
        raise ValueError(f"forecasters must be a dict of name to forecaster; got {forecasters!r}.")
    if taken := set(forecasters) & {*KEYS, "y"}:
        raise ValueError(f"A forecaster cannot be named {taken.pop()!r}, as a column already is.")
    h, step = check_integer("h", h), check_integer("step_size", step_size)
    held = [h + k * step for k in reversed(range(check_integer("n_windows", n_windows)))]
    many: Many = {0: _long_enough(y, held[0])} if not is_long(y) else {}
    if is_long(y):
        many = survivors({k: attempt(_long_enough, s, held[0]) for k, s in split_long(y).items()})

    levels = check_levels(level)
    jobs = [
        (name, group, windows)
        for name, forecaster in forecasters.items()
        for group in ([many] if forecaster._pools else [{k: s} for k, s in many.items()])
        for windows in ([[k] for k in held] if refit else [held])
    ]
    tasks = [
        (_run, forecasters[name], group, X, h, windows, levels) for name, group, windows in jobs
    ]
    outcomes = run_all(attempt, tasks, n_jobs, "backtest" if progress else "")

    result = join_long({k: pd.concat([_truth(s, n, h) for n in held]) for k, s in many.items()})
    for name in forecasters:
        own = [(job[1], out) for job, out in zip(jobs, outcomes, strict=True) if job[0] == name]
        failed = {next(iter(group)): out for group, out in own if isinstance(out, Exception)}
        frames = [out for _, out in own if not isinstance(out, Exception)]
        for key, error in failed.items():
            if not (frames and is_long(y)):
                error.add_note(f"This happened in the backtest of {name!r}.")
                raise error
            warnings.warn(f"{name} failed on series {key!r}: {error}", stacklevel=2)
        columns = pd.concat(frames)
        columns.columns = [
            name if column == "forecast" else column.replace("forecast", str(name), 1)
            for column in columns
        ]
        result = result.merge(columns, "left", KEYS)
    return result if is_long(y) else result.drop(columns="unique_id")


def _long_enough(y: Any, held: int) -> pd.Series:
    series = as_series(y)
    if len(series) <= held:
        raise ValueError(f"These windows hold back {held} values, but y has only {len(series)}.")
    return series


def _truth(y: pd.Series, held: int, h: int) -> pd.DataFrame:
    ahead = y.iloc[-held:].iloc[:h]
    return pd.DataFrame({"ds": ahead.index, "cutoff": y.index[-held - 1], "y": np.array(ahead)})


def _run(
    forecaster: Forecaster, many: Many, X: Any, h: int, windows: Sequence[int], levels: list[float]
) -> Any:
    """Fit at the first of the windows, and forecast from each."""
    (key, y), model, frames = next(iter(many.items())), None, []
    drivers = None if X is None else align_drivers(drivers_of(X, key), y.index)
    for held in windows:
        past, before, through = y.iloc[:-held], None, None
        if len(many) > 1:
            past = as_long({k: s.iloc[:-held] for k, s in many.items()})
        elif drivers is not None:
            before, through = drivers.iloc[:-held], drivers.iloc[: len(past) + h]
        model = model or clone(forecaster).fit(past, before)
        frame = model.predict(h, levels, y=past, X=through)
        if len(many) == 1:
            frame.insert(0, "unique_id", [key] * h)
        frame["cutoff"] = frame["unique_id"].map({k: s.index[-held - 1] for k, s in many.items()})
        frames.append(frame)
    return pd.concat(frames)
