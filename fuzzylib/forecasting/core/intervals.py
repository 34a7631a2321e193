"""Intervals for any method: rehearse it on its own history, and size them by its errors there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..._checks import Array
from ..._warnings import muted
from . import conformal
from .conformal import Calibration, errors_needed, lean, liveliness
from .history import Histories, History
from .lags import Times
from .method import Method, Paths

ORIGINS = 150  # wanted over all series together
SPAN = (6, 18)  # but at least the last quarter of each series, within these limits
STEPS = (12, 150)  # the steps rehearsed are the horizon, within these limits
NEVER_CHANGES = "The history never changes, so its intervals have next to no width."


class TooFewErrors(ValueError):
    """The history is too short for the level asked for."""


class Rehearsable(Protocol):
    def paths(self, y: Array, origins: Times, h: int, X: Array | None = None) -> Paths: ...


def held_out(n: int, needs: int, n_series: int = 1) -> Times:
    """The origins to rehearse on: at most the later half. Origin t has seen t values."""
    span = max(int(np.clip(n // 4, *SPAN)), math.ceil(ORIGINS / n_series))
    first = max(needs, (n + 1) // 2, n - span)
    # Among hundreds of series, three origins from each are plenty.
    return np.arange(first, n, 1 + min(n_series // 50, (n - first) // 3))


def shares(origins: Times, n_copies: int) -> list[Times]:
    """The origins in equal runs, one for each copy."""
    return np.array_split(origins, min(n_copies, len(origins)))


@dataclass
class Rehearsal:
    """A history, and copies of a method. Each was fitted before its share of the origins."""

    copies: Sequence[Rehearsable]
    history: History
    origins: Times
    optimism: float = 1.0  # above 1 if these same errors helped to choose the method

    def paths(self, h: int) -> Paths:
        y, X = self.history.y, self.history.X
        X = None if X is None else np.pad(X, ((0, h), (0, 0)), "edge")
        turns = zip(self.copies, shares(self.origins, len(self.copies)), strict=True)
        with muted(), np.errstate(all="ignore"):
            return Paths.stacked([copy.paths(y, origins, h, X) for copy, origins in turns])

    def errors(self, paths: Paths) -> Array:
        """Outcome less forecast. NaN beyond the end, and where a filled value plays either part."""
        h, observed = paths.forecast.shape[1], self.history.observed
        outcomes = np.append(np.where(observed, self.history.y, np.nan), np.full(h, np.nan))
        errors = outcomes[self.origins[:, None] + np.arange(h)] - paths.forecast
        return np.where(observed[self.origins - 1, None], errors, np.nan)

    def scores(self, paths: Paths) -> Array:
        """The size of each error, in the unit of its origin and its side."""
        history = self.history
        unit = paths.doubt
        if unit is None:
            *then, now = liveliness(
                history.y, history.observed, np.append(self.origins, len(history))
            )
            unit = np.maximum(then, now / conformal.LIVELIER)[:, None]
        errors, sides = self.errors(paths), lean(paths.forecast, paths.triangles())
        scores = np.abs(errors) / unit / np.where(errors < 0, sides[..., 0], sides[..., 1])
        return self.optimism * scores / conformal.handicap(self.origins, len(history))[:, None]


class Intervals:
    """The calibration of one method, on one series or across many. It is made when first needed."""

    def __init__(self, method: Method, histories: Histories, given_lengths: list[int]) -> None:
        self.method, self.histories, self.given_lengths = method, histories, given_lengths
        self.rehearsals: list[Rehearsal] | None = None
        self._calibrations: dict[int, Calibration] = {}
        self._uses_doubt = False

    def widths(self, level: float, history: History, origins: Times, paths: Paths) -> Array:
        """How far below and above the forecasts the limits lie: shape (origins, h, 2)."""
        h = paths.forecast.shape[1]
        if self.method.traits.own_intervals:
            widening = conformal.hidden_by_filling(history.y, history.observed)
            return widening * self.method.own_widths(level, history.y, origins, h)

        self._check_length(level)
        stretches, unit = self._calibration(h).stretches(level, h), paths.doubt
        if unit is None or not self._uses_doubt:
            unit = liveliness(history.y, history.observed, origins)[:, None]
        width = np.minimum(stretches * unit, conformal.widest(history.y, origins, paths.forecast))
        return width[..., None] * lean(paths.forecast, paths.triangles())

    def notes(self, level: float, h: int) -> list[str]:
        if self.method.traits.own_intervals:
            return [NEVER_CHANGES for one in self.histories.values() if not np.ptp(one.y)]
        found, needed = len(self._calibration(h).ordered), errors_needed(level)
        if found >= needed:
            return []
        return [
            f"The {level:g}% interval is a rough guess. It should rest on at least {needed} past "
            f"forecast errors, and the history gives {found}."
        ]

    def _check_length(self, level: float) -> None:
        """Even with forecasts from its second value on, n values give (n - 1)(n - 2) / 2 errors."""
        least = self.method.needs()
        most = sum((n - 1) * (n - 2) // 2 for n in self.given_lengths if n > least)
        if most < errors_needed(level):
            raise TooFewErrors(
                f"A level of {level:g}% needs at least {errors_needed(level)} past forecast "
                f"errors, but the history leaves at most {most}. Give more values, or ask for a "
                "lower level."
            )

    def _calibration(self, h: int) -> Calibration:
        steps = int(np.clip(h, *STEPS))
        if steps not in self._calibrations:
            self._calibrations[steps] = self._calibrate(steps)
        return self._calibrations[steps]

    def _calibrate(self, steps: int) -> Calibration:
        if self.rehearsals is None:
            with muted():
                self.rehearsals = self._rehearse()
        tried = [(one, one.paths(steps)) for one in self.rehearsals]
        self._uses_doubt = any(paths.doubt is not None for _, paths in tried)

        scores = [one.scores(paths) for one, paths in tried]
        if self._uses_doubt:  # it grows with the step already, and may grow too fast
            return Calibration.of(scores, own=0.0, least_power=-0.5)
        own = np.mean([conformal.own_power(one.y[one.observed]) for one in self.histories.values()])
        return Calibration.of(scores, float(own))

    def _rehearse(self) -> list[Rehearsal]:
        method, count = self.method, len(self.histories)
        origins = {
            name: own
            for name, history in self.histories.items()
            if len(own := held_out(len(history), method.needs(), count))
        }
        if count > 1 and origins:  # one copy learns from the earlier parts of all the series
            early = {name: self.histories[name].until(own[0]) for name, own in origins.items()}
            copy = method.fitted_to(early).plain()
            return [Rehearsal([copy], self.histories[name], own) for name, own in origins.items()]

        rehearsals = []
        for name, own in origins.items():
            history = self.histories[name]
            starts = [share[0] for share in shares(own, method.traits.refits)]
            copies = [method.fitted_to(history.until(t)).plain() for t in starts]
            rehearsals.append(Rehearsal(copies, history, own))
        return rehearsals
