"""The seasonal effects of several histories of one length, in logarithms.

Place 0 of a cycle is that of the first step ahead, so the last value is at place m - 1.
"""

from dataclasses import dataclass

import numpy as np

from ..._checks import Array

RECENT = 0.6  # each cycle counts this share of the one after it, in the recent effects


def trend(x: Array, m: int) -> Array:
    """A centred moving average over one cycle, continued to both ends by its mean slope."""
    n, half = x.shape[1], m // 2
    totals = np.cumsum(np.hstack([np.zeros((len(x), 1)), x]), axis=1)
    means = (totals[:, m:] - totals[:, :-m]) / m
    slope = (means[:, -1:] - means[:, :1]) / (n - m)
    if m % 2 == 0:  # centre it on a value, rather than between two
        means = (means[:, 1:] + means[:, :-1]) / 2
    beyond = slope * np.arange(1, half + 1)
    return np.hstack([means[:, :1] - beyond[:, ::-1], means, means[:, -1:] + beyond])


def centred(effects: Array) -> Array:
    return effects - effects.mean(axis=1, keepdims=True)


def smoothed(effects: Array) -> Array:
    """Each effect averaged with its neighbours in the cycle, by the weights 1/4, 1/2, 1/4."""
    return (np.roll(effects, 1, axis=1) + 2 * effects + np.roll(effects, -1, axis=1)) / 4


@dataclass
class Seasons:
    """Several estimates of the effects, each (series, m), and how far the first is trusted."""

    mean: Array
    recent: Array
    latest: Array
    trust: Array  # (series,), from 0 to 1
    noise: Array  # (series,): the variance of a departure about its place's mean

    @classmethod
    def of(cls, x: Array, m: int) -> "Seasons":
        count, n = x.shape
        if m == 1 or n <= m:
            none = np.zeros((count, 1))
            return cls(none, none, none, none[:, 0], none[:, 0])

        # A row per cycle, the newest last. Zeros fill the oldest, and are not counted.
        departures, spare = x - trend(x, m), -n % m
        cycles = np.hstack([np.zeros((count, spare)), departures]).reshape(count, -1, m)
        known = (np.arange(n + spare) >= spare).reshape(-1, m)
        seen = known.sum(axis=0)
        mean = cycles.sum(axis=1) / seen
        fading = RECENT ** np.arange(len(known))[::-1]
        recent = (fading @ cycles) / (fading @ known)

        # Noise alone would give the means a variance of noise / seen. The rest is trusted.
        leftover = np.einsum("it,it->i", departures, departures) - mean**2 @ seen
        noise = np.maximum(leftover, 0) / (n - m)
        by_chance = noise * np.mean(1 / seen)
        trust = np.clip(1 - by_chance / (mean.var(axis=1) + 1e-24), 0, 1)
        # Until half of the places have come twice, the noise is itself a guess.
        trust *= min(2 * (n - m) / m, 1)
        return cls(centred(mean), centred(recent), centred(cycles[:, -1]), trust, noise)

    @property
    def used(self) -> Array:
        return self.trust[:, None] * self.mean
