"""Evaluation on rolling origins."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from ..._checks import check_integer, check_levels
from ..._parallel import attempt, run_all
from ..._warnings import warn
from .drivers import align_drivers, drivers_by_series
from .forecaster import Forecaster
from .frames import as_pandas, join_long, warn_of_further_columns
from .history import Histories, History, histories_of, survivors
from .method import Method

KEYS = ["unique_id", "ds", "cutoff"]
MOST_FITS = 10  # of a pooling forecaster for one window, when the series end at different times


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
    y : Series or array of shape (n,), or long frame
        Among many series, one that fails is reported by a warning, and the rest go on. A
        forecaster that learns from all the series sees none of them after a series' cutoff.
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
    X : frame or array of shape (n, drivers), optional
        Drivers for all of ``y``. Their actual future values are used where a forecaster asks.
    progress : bool
        Show a bar on standard error.

    Returns
    -------
    DataFrame
        ``n_windows * h`` rows for each series, with the columns ``ds``, ``cutoff`` (the last time
        seen), ``y``, and one per forecaster. A long frame adds ``unique_id`` before them. A value
        that :func:`read_series` filled in is no outcome, and has no row.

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
    h, step, levels = (
        check_integer("h", h),
        check_integer("step_size", step_size),
        check_levels(level),
    )
    # A window is known by the number of values that it holds back.
    windows = [h + k * step for k in reversed(range(check_integer("n_windows", n_windows)))]

    y, X = as_pandas(y), as_pandas(X)
    data = histories_of(y)
    if isinstance(y, pd.DataFrame) and "y" in y:
        warn_of_further_columns(y, X)
    if isinstance(data, History):
        many: Histories = {0: _long_enough(data, windows[0])}
    else:
        many = survivors({key: attempt(_long_enough, one, windows[0]) for key, one in data.items()})

    methods = {name: Method(forecaster) for name, forecaster in forecasters.items()}
    drivers = _drivers(X, many, methods)
    runs = [
        (name, run)
        for name, method in methods.items()
        for own_windows in ([[one] for one in windows] if refit else [windows])
        for run in _runs(method, many, drivers, own_windows)
    ]
    tasks = [(run.forecasts, h, levels) for _, run in runs]
    outcomes = run_all(attempt, tasks, n_jobs, "backtest" if progress else "")

    result = join_long({key: _outcomes(history, windows, h) for key, history in many.items()})
    for name in methods:
        own = [
            (run, out) for (owner, run), out in zip(runs, outcomes, strict=True) if owner == name
        ]
        result = result.merge(_columns(name, own, isinstance(data, History)), "left", KEYS)
    return result.drop(columns="unique_id") if isinstance(data, History) else result


@dataclass
class Run:
    """One fit, and the forecasts that it makes for some series in some windows."""

    method: Method
    training: History | Histories
    targets: Histories
    drivers: dict[Hashable, pd.DataFrame]
    windows: list[int]

    def forecasts(self, h: int, levels: list[float]) -> pd.DataFrame:
        y, _ = self.method.arguments("fit", self.training)
        model, frames = clone(self.method.forecaster).fit(y, self._X(self.training, 0)), []
        for held in self.windows:
            pasts = {
                key: history.until(len(history) - held) for key, history in self.targets.items()
            }
            past = next(iter(pasts.values())) if isinstance(self.training, History) else pasts
            y, _ = self.method.arguments("predict", past)
            frame = model.predict(h, levels, y=y, X=self._X(past, h))
            if "unique_id" not in frame:
                frame.insert(0, "unique_id", [next(iter(pasts))] * h)
            cutoffs = {key: history.times[-1] for key, history in pasts.items()}
            frames.append(frame.assign(cutoff=frame["unique_id"].map(cutoffs)))
        return pd.concat(frames)

    def _X(self, data: History | Histories, h: int) -> pd.DataFrame | None:
        """The drivers of these histories, and of h steps more."""
        if not self.drivers:
            return None
        if isinstance(data, History):
            return self.drivers[next(iter(self.targets))].iloc[: len(data) + h]
        rows = {key: self.drivers[key].iloc[: len(one) + h] for key, one in data.items()}
        return join_long({key: one.reset_index(names="ds") for key, one in rows.items()})


def _runs(
    method: Method, many: Histories, drivers: dict[Hashable, pd.DataFrame], windows: list[int]
) -> list[Run]:
    drivers = {} if method.traits.drivers == "none" else drivers
    pasts = {key: history.until(len(history) - windows[0]) for key, history in many.items()}

    def alone(key: Hashable) -> Run:
        own = {key: drivers[key]} if drivers else {}
        return Run(method, pasts[key], {key: many[key]}, own, windows)

    if not method.traits.pools or len(many) == 1:
        return [alone(key) for key in many]

    # Series with neighbouring cutoffs share a fit, which sees nothing after the earliest of them.
    # One that is too short must not hold the others back, and so fails alone.
    cutoffs = {key: past.times[-1] for key, past in pasts.items() if len(past) >= method.needs()}
    runs, distinct = (
        [alone(key) for key in many if key not in cutoffs],
        sorted(set(cutoffs.values())),
    )
    if not distinct:
        return runs
    for group in np.array_split(np.arange(len(distinct)), min(len(distinct), MOST_FITS)):
        first, last = distinct[group[0]], distinct[group[-1]]
        seen = {key: int((history.times <= first).sum()) for key, history in many.items()}
        training = {key: many[key].until(n) for key, n in seen.items() if n >= method.needs()}
        targets = {key: many[key] for key, cutoff in cutoffs.items() if first <= cutoff <= last}
        runs.append(Run(method, training, targets, drivers, windows))
    return runs


def _long_enough(history: History, held: int) -> History:
    if len(history) <= held:
        raise ValueError(f"These windows hold back {held} values, but y has only {len(history)}.")
    return history


def _drivers(X: Any, many: Histories, methods: dict[str, Method]) -> dict[Hashable, pd.DataFrame]:
    if X is None:
        return {}
    if without := [name for name, method in methods.items() if method.traits.drivers == "none"]:
        warn(f"These take no drivers, and forecast without X: {', '.join(map(str, without))}.")
    if len(without) == len(methods):
        return {}
    own = drivers_by_series(X, many)
    return {key: align_drivers(own[key], history.times) for key, history in many.items()}


def _outcomes(history: History, windows: list[int], h: int) -> pd.DataFrame:
    origins = np.repeat(len(history) - np.array(windows), h)
    rows = origins + np.tile(np.arange(h), len(windows))
    origins, rows = origins[history.observed[rows]], rows[history.observed[rows]]
    times = history.times
    return pd.DataFrame({"ds": times[rows], "cutoff": times[origins - 1], "y": history.y[rows]})


def _columns(name: str, outcomes: list[tuple[Run, Any]], alone: bool) -> pd.DataFrame:
    """One forecaster's forecasts, under its name. Among many series, a failure is a warning."""
    frames = [outcome for _, outcome in outcomes if not isinstance(outcome, Exception)]
    failures = {
        key: outcome
        for run, outcome in outcomes
        if isinstance(outcome, Exception)
        for key in run.targets
    }
    for key, error in failures.items():
        if alone or not frames:
            error.add_note(f"This happened in the backtest of {name!r}.")
            raise error
        warn(f"{name} failed on series {key!r}: {error}")

    def renamed(column: str) -> Any:
        return name if column == "forecast" else column.replace("forecast", str(name), 1)

    return pd.concat(frames).rename(columns=renamed)
