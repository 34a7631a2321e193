"""From past errors to the widths of intervals, as in the chapter *Ranges that keep their promise*.

An error is first divided by a unit, which makes it a *score*. The limit at step k then lies

    unit * ranked score * k ** power * allowance

from the forecast. The constants were chosen on the validation split and on simulated series.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from ..._checks import Array, Mask
from .lags import Times

WINDOW = 36  # the latest changes that measure how lively a series is
WILD = 4  # among them, none counts for more than this many times the 80% quantile of all
TURMOIL = 3  # changes; the unit is at least half the mean of so many latest ones, however wild
LIVELIER = 2  # an old error is scaled up to today's liveliness by at most this factor
LEAST_LEAN = 0.25  # one side of a triangle can be zero, and could then never be stretched
LEARNING = 50  # a forecast from t values is taken to have an error variance of 1 + LEARNING / t
OWN_POWER_WEIGHT = 40  # of the series' own power, beside the weight of the scores
MOST_POWER = 1.2
LEAST_FREEDOM = 1.2
MARGIN = 1.05  # the future is a little less like the past than the past is


def errors_needed(level: float) -> int:
    """The least n for which the rank ceil((n + 1) p) is at most n."""
    p = level / 100
    return math.ceil(p / (1 - p) - 1e-9)


def liveliness(y: Array, observed: Mask, origins: Times) -> Array:
    """The unit at each origin: the mean size of the latest changes before it.

    Filled values and steps of no change are passed over, so a flat stretch cannot bring it to zero.
    """
    times = np.flatnonzero(observed)
    changes, times = np.abs(np.diff(y[times])), times[1:]
    moved = changes > 1e-9 * np.abs(y).max()
    if not moved.any():
        return np.full(len(origins), 0.01 * np.abs(y).max() or 1e-9)

    tamed = np.minimum(changes[moved], WILD * np.quantile(changes[moved], 0.8))
    usual = _mean_of_latest(tamed, times[moved], origins, WINDOW)
    return np.maximum(usual, _mean_of_latest(changes, times, origins, TURMOIL) / 2)


def _mean_of_latest(changes: Array, times: Times, origins: Times, count: int) -> Array:
    seen = np.maximum(np.searchsorted(times, origins), 1)
    first, total = np.maximum(seen - count, 0), np.append(0, changes.cumsum())
    return (total[seen] - total[first]) / (seen - first)


def hidden_by_filling(y: Array, observed: Mask) -> float:
    """How many times livelier the latest observed values are than the series with its fillings."""
    y, observed = y[-3 * WINDOW :], observed[-3 * WINDOW :]
    if observed.all() or observed.sum() < 2 or not np.ptp(y):
        return 1.0
    return max(float(np.abs(np.diff(y[observed])).mean() / np.abs(np.diff(y)).mean()), 1.0)


def lean(forecast: Array, triangles: Array) -> Array:
    """A range's left and right spread, each over the mean of the two. Crisp forecasts get 1, 1."""
    spreads = np.stack([forecast - triangles[..., 0], triangles[..., 2] - forecast], axis=-1)
    spreads = np.maximum(spreads, 0) + 1e-12 * np.abs(forecast)[..., None] + 1e-300
    return np.clip(spreads / spreads.mean(axis=-1, keepdims=True), LEAST_LEAN, 2 - LEAST_LEAN)


def handicap(origins: Times, n: int) -> Array:
    """How much larger an error from each origin is likely to be than one from all n values."""
    return np.sqrt((1 + LEARNING / origins) / (1 + LEARNING / n))


def own_power(y: Array) -> float:
    """How a series' own changes grow with the step: 0 for noise, 1/2 for a walk, 1 for a line."""
    steps = min(4, len(y) // 2)
    if steps < 3 or not np.ptp(y):
        return 0.5
    ratio = np.abs(y[steps:] - y[:-steps]).mean() / np.abs(np.diff(y)).mean()
    return float(np.log(np.clip(ratio, 1, steps)) / np.log(steps))


def growth_power(scores: Array, own: float) -> float:
    """The b for which the mean score at step k grows like k ** b, by a line through their logs."""
    counts, totals = np.isfinite(scores).sum(axis=0), np.nansum(scores, axis=0)
    steps = np.flatnonzero(totals > 0) + 1
    if not len(steps):
        return own
    counts, log_mean = counts[steps - 1], np.log(totals[steps - 1] / counts[steps - 1])
    log_step = np.log(steps) - np.average(np.log(steps), weights=counts)

    # The least-squares slope, drawn toward the series' own power if the scores are few.
    evidence = counts @ log_step**2
    return float(
        ((counts * log_step) @ log_mean + OWN_POWER_WEIGHT * own) / (evidence + OWN_POWER_WEIGHT)
    )


def allowance(p: float, n_origins: int, power: float, steps: Times) -> Array:
    """Overlapping forecasts err together. Widen as Student's t does for the smaller sample."""
    overlap = steps ** np.clip(2 * power, 0, 1)
    freedom = LEAST_FREEDOM + n_origins / (2 * overlap)
    return MARGIN * stdtrit(freedom, (1 + p) / 2) / ndtri((1 + p) / 2)


def widest(y: Array, origins: Times, forecast: Array) -> Array:
    """No limit lies further than this from its forecast, however badly a rehearsal went."""
    seen = (np.maximum.accumulate(y) - np.minimum.accumulate(y))[origins - 1, None]
    steps, last = np.arange(1, forecast.shape[1] + 1), y[origins - 1, None]
    room = (seen + 0.01 * np.abs(last)) * (1 + 3 * steps / origins[:, None])
    return 2 * (room + np.abs(forecast - last))


@dataclass(frozen=True)
class Calibration:
    """What the scores say, for any level and any step."""

    power: float
    ordered: Array  # every score over its step's growth, from the least
    n_origins: int

    @classmethod
    def of(cls, tables: Sequence[Array], own: float, least_power: float = 0) -> "Calibration":
        """From each series' scores: a row per origin, a column per step, NaN where unknown."""
        scores = np.vstack(tables) if tables else np.empty((0, 1))
        known, steps = np.isfinite(scores), np.arange(1, scores.shape[1] + 1)
        power = float(
            np.clip(growth_power(np.where(known, scores, np.nan), own), least_power, MOST_POWER)
        )
        return cls(power, np.sort((scores / steps**power)[known]), int(known.any(axis=1).sum()))

    def stretches(self, level: float, h: int) -> Array:
        """For each step ahead, the number of units from the forecast to a limit."""
        p, steps, n = level / 100, np.arange(1, h + 1), len(self.ordered)
        rank = min(math.ceil((n + 1) * p - 1e-9), n)
        # With no score at all, the error of one step is taken to be like one of the changes.
        score = self.ordered[rank - 1] if n else ndtri((1 + p) / 2)
        return score * steps**self.power * allowance(p, self.n_origins, self.power, steps)
