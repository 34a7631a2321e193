"""The pretrained forecasts of a whole long frame, by blocks of series.

The results are those of ``core/one_series.py``. Only the few series that may need a repair, or
that are not plain, are looked at one by one.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..._checks import Array, Mask
from ..._parallel import attempt
from ..._warnings import warn
from ..core.conformal import hidden_by_filling
from ..core.frames import split_long
from ..core.history import History
from ..core.intervals import NEVER_CHANGES
from ..core.lags import Times
from ..core.many_series import ManySeries, answer_each, by_series, learned
from ..core.method import Method
from ..core.one_series import Answer, Notes, OneSeries, Prepared, doubtful_settings
from ..core.panel import Panel
from ..core.seasons import infer_season
from ..repairs.course import may_jump, screened
from ..rules.base import RuleBase

CELLS = 50_000  # values or forecasts in a block, so that its arrays stay in the processor's cache


class OnDemand(Mapping[Hashable, Any]):
    """A dict whose values are made when they are first asked for."""

    def __init__(self, keys: pd.Index, make: Callable[[Hashable], Any]) -> None:
        self._keys, self._make = keys, make
        self._made: dict[Hashable, Any] = {}

    def __getitem__(self, key: Hashable) -> Any:
        if key not in self._keys:
            raise KeyError(key)
        if key not in self._made:
            self._made[key] = self._make(key)
        return self._made[key]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"<a fitted copy for each of {len(self):,} series>"


class Batch(ManySeries):
    """The series of a panel, repaired and ready. Each gets a copy of its own only on demand.

    Nothing in it points back at itself, or at the forecaster that holds it. So its arrays are
    freed with that forecaster, and a loop over many frames needs the memory of one.
    """

    def __init__(self, blank: Method, rules: RuleBase, panel: Panel) -> None:
        super().__init__(blank)
        self.rules, self.panel = rules, panel
        self.odd: dict[Hashable, OneSeries] = {}
        # What the rules will see: each history still stops at its end, but may start later.
        self.values, self.lengths = panel.values.copy(), panel.lengths.copy()
        self.seasons = np.zeros(len(panel.names), int)
        self.widening = np.ones(len(panel.names))

    def prepare(self, frame: pd.DataFrame, season: int | None) -> Notes:
        """``season`` is None if each series' own values must tell it."""
        panel, repairs = self.panel, replace(self.method.repairs, season_length=season)
        notes = self._fit_the_odd(frame)
        self.seasons[:] = season or 0
        for i in np.flatnonzero(panel.plain & self._needs_a_look(season)).tolist():
            ready, said = repairs.of_history(panel.history(i), 1)
            self.values[panel.ends[i] - len(ready) : panel.ends[i]] = ready.y
            self.lengths[i], self.seasons[i] = len(ready), season or infer_season(ready)
            self.widening[i] = hidden_by_filling(ready.y, ready.observed)
            notes[panel.names[i]] = said

        names = panel.names[panel.plain | panel.names.isin(list(self.odd))]
        self.fitted = OnDemand(names, partial(_one_series, self.method, panel, self.odd))
        self.models = OnDemand(names, partial(_model, self.fitted))
        first = panel.history(int(panel.plain.argmax()))
        return [*doubtful_settings(self.method, first), *by_series(notes, len(names))]

    def forecast(self, h: int, levels: list[float]) -> Answer:
        panel = self.panel
        forecasts = np.empty((len(panel.names), h))
        widths = np.empty((len(levels), len(panel.names), h, 2))
        notes: dict[Hashable, Notes] = {}
        least = np.minimum.reduceat(panel.values, panel.ends - panel.lengths)
        floors = np.where(("negatives" in self.method.repairs.kinds) & (least >= 0), 0, -np.inf)

        for m, series, y in self._blocks(self.rules.viewer.memory, h):
            outlook = self.rules.outlook(y, m, h)
            forecasts[series] = ahead = outlook.forecast()
            for k, level in enumerate(levels):
                widths[k, series] = outlook.widths(level) * self.widening[series, None, None]

            # No forecast within the history's range, and that again on each side, is repaired.
            span = np.ptp(y, axis=1)
            lowest = np.maximum(y.min(axis=1) - span, floors[series])
            usual = (ahead.min(axis=1) >= lowest) & (ahead.max(axis=1) <= y.max(axis=1) + span)
            for i in series[~usual | (span == 0)]:
                notes[panel.names[i]] = self._mend(i, forecasts, bool(levels))

        plain = np.flatnonzero(panel.plain)
        columns = {"forecast": forecasts}
        for level, own in zip(levels, widths, strict=True):
            columns[f"forecast-lo-{level:g}"] = np.maximum(forecasts - own[..., 0], floors[:, None])
            columns[f"forecast-hi-{level:g}"] = forecasts + own[..., 1]
        rows = {name: values[plain].ravel() for name, values in columns.items()}
        frame = pd.DataFrame({**panel.keys(plain, h), **rows}, copy=False)
        return self._with_the_odd(frame, by_series(notes, len(self.fitted)), h, levels)

    def _blocks(self, memory: Callable[[int], int], h: int) -> Iterator[tuple[int, Times, Array]]:
        """A season, some plain series that have it, and their latest values, of one length."""
        for m in np.unique(self.seasons[self.panel.plain]).tolist():
            own = np.flatnonzero(self.panel.plain & (self.seasons == m))
            used = np.minimum(self.lengths[own], memory(m))
            for n in np.unique(used).tolist():
                alike, size = own[used == n], max(CELLS // max(n, 5 * h), 1)
                windows = np.lib.stride_tricks.sliding_window_view(self.values, n)
                for series in np.split(alike, range(size, len(alike), size)):
                    yield m, series, windows[self.panel.ends[series] - n]

    def _needs_a_look(self, season: int | None) -> Mask:
        panel = self.panel
        if season is None:
            return np.ones(len(panel.names), bool)
        suspect = _has_idle_ends(panel)
        for m, series, y in self._blocks(screened, 1):
            suspect[series] |= may_jump(y, m)
        return suspect

    def _mend(self, i: int, forecasts: Array, has_intervals: bool) -> Notes:
        end = self.panel.ends[i]
        ready = self.values[end - self.lengths[i] : end]
        given = self.panel.values[end - self.panel.lengths[i] : end]
        mended, said = self.method.repairs.of_forecast(forecasts[i], ready, given)
        forecasts[i] = mended(forecasts[i])
        return said + [NEVER_CHANGES] * bool(has_intervals and not np.ptp(ready))

    def _fit_the_odd(self, frame: pd.DataFrame) -> dict[Hashable, Notes]:
        """The series that are not plain go the usual way. One that fails is left out."""
        if self.panel.plain.all():
            return {}
        rows = frame["unique_id"].isin(self.panel.names[~self.panel.plain])
        for name, y in split_long(frame[rows]).items():
            one = attempt(_fitted_alone, self.method, y)
            if isinstance(one, Exception):
                warn(f"Series {name!r} was left out: {one}")
            else:
                self.odd[name] = one
        return {name: one.training.notes for name, one in self.odd.items()}

    def _with_the_odd(
        self, frame: pd.DataFrame, notes: Notes, h: int, levels: list[float]
    ) -> Answer:
        if not self.odd:
            return frame, notes
        others, said = answer_each(
            lambda one, y, X: one.forecast(y, X, h, levels),
            self._for,
            dict.fromkeys(self.odd),
            None,
        )
        both = pd.concat([frame, others], ignore_index=True)
        order = self.panel.names.get_indexer(both["unique_id"]).argsort(kind="stable")
        return both.iloc[order].reset_index(drop=True), notes + said


def _fitted_alone(blank: Method, y: Any) -> OneSeries:
    training = Prepared.for_fitting(blank, History.of(y), None)
    return learned(Method(copy(blank.forecaster)), training)


def _one_series(
    blank: Method, panel: Panel, odd: dict[Hashable, OneSeries], name: Hashable
) -> OneSeries:
    return odd.get(name) or _fitted_alone(blank, panel.history(panel.names.get_loc(name)))


def _model(fitted: Mapping[Hashable, OneSeries], name: Hashable) -> Any:
    return fitted[name].method.forecaster


def _has_idle_ends(panel: Panel) -> Mask:
    """Whether each series may begin or end with zeros that are no part of its life."""
    starts = panel.ends - panel.lengths
    zeros = np.add.reduceat(panel.values == 0, starts, dtype=int)
    at_an_end = (panel.values[starts] == 0) | (panel.values[panel.ends - 1] == 0)
    return at_an_end & (zeros > 1)
