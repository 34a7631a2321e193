"""Conformal calibration: by how much a forecaster's ranges had to stretch on rolling origins."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from .._checks import Array
from .lags import Times

ORIGINS = 150  # wanted over all series together
WINDOW = 36  # the latest changes that measure how lively a series is
FLOOR = 0.05  # of the mean spread, since one side of a triangle can be zero


class TooFewErrors(ValueError):
    """The history is too short for the level asked for."""


def held_out(n: int, needs: int, h: int, n_series: int = 1) -> Times:
    """The origins to rehearse on: at most the later half. Origin t has seen t values."""
    first = max(needs, (n + 1) // 2, n - max(h, math.ceil(ORIGINS / n_series)))
    # Among hundreds of series, a few origins from each are plenty.
    return np.arange(first, n, 1 + min(n_series // 50, h))


def local_scale(y: Array, origins: Times) -> Array:
    """The mean absolute change just before each origin; never zero."""
    total = np.append(0, np.abs(np.diff(y)).cumsum())
    last, first = origins - 1, np.maximum(origins - 1 - WINDOW, 0)
    recent = (total[last] - total[first]) / np.maximum(last - first, 1)
    overall = total[last] / np.maximum(last, 1)
    level = np.where(y[last] == 0, 1.0, np.abs(y[last]))
    return np.where(overall > 1e-12 * level, np.maximum(recent, 0.1 * overall), 0.01 * level)


def spreads(band: Array, typical: float) -> Array:
    """The left and right spread of each (left, forecast, right), in units of a typical one."""
    return np.maximum(np.diff(band) / typical, FLOOR) if typical else np.ones_like(band[..., 1:])


@dataclass
class Rehearsal:
    """A series, and models to try on it. Each was fitted before its equal share of the origins."""

    models: list[Any]
    y: Array
    origins: Times
    X: Array | None = None

    def bands(self, h: int) -> list[Array]:
        """For each model, its (left, forecast, right): shape (origins, h, 3)."""
        X = None if self.X is None else np.pad(self.X, ((0, h), (0, 0)), "edge")
        shares = zip(self.models, np.array_split(self.origins, len(self.models)), strict=True)
        return [model._rolling(self.y, origins, h, X) for model, origins in shares]

    def actual(self, h: int) -> Array:
        """Shape (origins, h), with NaN beyond the series' end."""
        return np.append(self.y, np.full(h, np.nan))[self.origins[:, None] + np.arange(h)]

    def scores(self, h: int) -> Array:
        """Each error over its side's spread, with its sign."""
        bands = self.bands(h)
        errors = self.actual(h) - np.vstack(bands)[..., 1]
        sides = np.vstack([spreads(band, np.diff(band[:, 0]).mean()) for band in bands])
        scale = self.models[0]._scales(self.y, self.origins, h)
        return errors / (scale * np.where(errors < 0, sides[..., 0], sides[..., 1]))


def stretches(scores: Sequence[Array], level: float, h: int) -> Array:
    """The factor for each step ahead, from each series' scores of shape (origins, steps).

    It is the ceil((n + 1) level)-th smallest of the step's n scores. A step with too few takes
    the rank among all steps' scores, scaled to it by their growth with the horizon.
    """
    p, table = level / 100, np.abs(np.vstack(scores or [np.empty((0, 1))]))
    counts, least = np.isfinite(table).sum(axis=0), math.ceil(p / (1 - p) - 1e-9)
    if counts.sum() < least:
        raise TooFewErrors(
            f"A level of {level:g}% needs at least {least} past forecast errors, but the history "
            f"leaves {counts.sum()}. Give more values, or ask for a lower level."
        )
    seen = int((counts > 0).sum())
    table, counts = table[:, :seen], counts[:seen]
    growth = _growth(np.nanmean(table, axis=0), counts, max(h, seen))
    pooled = _rank(table / growth[:seen], p)
    factors = np.empty(h)
    for k in range(h):
        j = min(k, seen - 1)
        own = k < seen and counts[j] >= least
        factors[k] = _rank(table[:, j], p) if own else pooled * growth[k]
        n = counts[j] if own else max(counts[: j + 1].mean(), 3)
        factors[k] *= _allowance(n, _overlap(scores, j if own else j // 2), p)
    return factors


def _rank(scores: Array, p: float) -> float:
    ordered = np.sort(scores[np.isfinite(scores)])
    return float(ordered[math.ceil((len(ordered) + 1) * p - 1e-9) - 1])


def _growth(means: Array, counts: Any, h: int) -> Array:
    """A power of the horizon, fitted to the mean scores."""
    power = 0.5
    if len(means) > 2 and means.min() > 0:
        steps = np.arange(1, len(means) + 1)
        power = np.polyfit(np.log(steps), np.log(means), 1, w=np.sqrt(counts / steps))[0]
    return np.arange(1, h + 1) ** np.clip(power, 0, 1.5)


def _overlap(scores: Sequence[Array], k: int) -> float:
    """How many neighbouring scores of step k + 1 are worth one independent score."""
    columns = [one[np.isfinite(one[:, k]), k] for one in scores]
    columns = [column - column.mean() for column in columns if len(column)]
    total = sum(column @ column for column in columns)
    r = sum(column[1:] @ column[:-1] for column in columns) / total if total else 0.0
    return min((1 + r**2) / max(1 - r**2, 1e-9), k + 1)


def _allowance(n: float, overlap: float, p: float) -> float:
    """Overlapping forecasts err together. Widen as Student's t does for the smaller sample."""
    return float(stdtrit(max(n / overlap, 2), (1 + p) / 2) / stdtrit(max(n, 2), (1 + p) / 2))
