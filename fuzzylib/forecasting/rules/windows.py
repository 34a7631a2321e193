"""Windows that look alike whatever series they come from: no units, no season, no level."""

from dataclasses import dataclass

import numpy as np

from ..._checks import Array, Mask
from ..core.lags import Times
from ..core.seasons import moving_average
from .view import Premise, View

#: What the rules ask about a window: the words for an answer, and where one gives way to the next.
PREMISES = {
    "noise": Premise(("calm", "lively", "noisy"), (np.log(0.03), np.log(0.1))),
    "smoothness": Premise(("jagged", "uneven", "smooth"), (-0.35, -0.05)),
    "slope": Premise(("falling", "flat", "rising"), (-0.7, 0.7)),
    "reach": Premise(("staying put", "drifting", "travelling"), (np.log(1.4), np.log(3.5))),
}
CAUTION = 2  # a season must stand this many times above its own noise before it counts


def shift_for_logs(y: Array) -> float:
    """What to add before taking logarithms: nothing, unless values come near or below zero."""
    if y.min() > 0.01 * np.abs(y).mean():
        return 0.0
    return float(((y - y.min()).mean() or abs(y[0]) or 1.0) - y.min())


def season_so_far(x: Array, origins: Times, m: int) -> Array:
    """Shape (origins, m): each place's seasonal effect, from the values before each origin.

    The effects are mean departures from a moving average, shrunk by how noisy those are.
    """
    n, half = len(x), m // 2
    if m == 1 or n < 2 * m:
        return np.zeros((len(origins), m))
    departures, known = np.zeros((2, (n // m + 2) * m))  # a spare first cycle means "nothing yet"
    departures[m + half : m + n - half] = x[half : n - half] - moving_average(x, m)
    known[m + half : m + n - half] = 1

    # For each origin and place, the latest departure that it may see; and sums up to there.
    newest = np.maximum(m + origins[:, None] - half - 1, m - 1)
    latest = newest - (newest - np.arange(m)) % m

    def sum_over_cycles(values: Array) -> Array:
        return values.reshape(-1, m).cumsum(axis=0).ravel()[latest]

    count, total = sum_over_cycles(known), sum_over_cycles(departures)
    means = total / np.maximum(count, 1)
    leftover = (sum_over_cycles(departures**2) - total * means).sum(axis=1)
    freedom = np.maximum(count - 1, 0).sum(axis=1)

    # The variance that noise alone would give the means.
    by_chance = leftover / np.maximum(freedom, 1) * (1 / np.maximum(count, 1)).mean(axis=1)
    trust = np.clip(1 - CAUTION * by_chance / np.maximum(means.var(axis=1), 1e-300), 0, 1)
    return (trust * (freedom > 1))[:, None] * (means - means.mean(axis=1, keepdims=True))


def mean_so_far(x: Array, origins: Times) -> Array:
    """For each origin t, the mean of the first t values."""
    return x.cumsum()[origins - 1] / origins


def slope_so_far(x: Array, origins: Times) -> Array:
    """For each origin t, the least-squares slope through the first t values."""
    time = np.arange(len(x))
    covariance = mean_so_far(time * x, origins) - (origins - 1) / 2 * mean_so_far(x, origins)
    return covariance / ((origins**2 - 1) / 12)


def smoothness(changes: Array, real: Mask) -> Array:
    """For each row, the correlation of each real change with the next."""
    wobble = (changes - (changes.sum(axis=1) / real.sum(axis=1))[:, None]) * real
    return (wobble[:, 1:] * wobble[:, :-1]).sum(axis=1) / ((wobble**2).sum(axis=1) + 1e-9)


@dataclass
class Windows:
    """A row per origin. The logarithm k steps ahead is ``base[:, k] + scale * target[:, k]``."""

    premises: Array
    inputs: Array
    base: Array
    scale: Array

    @classmethod
    def of(cls, x: Array, origins: Times, m: int, width: int, horizon: int) -> "Windows":
        """From the logarithms ``x``. Origin t sees the first t of them, and at least two."""
        # 1. Take the latest values, less their season. The first six pad a short history.
        times = origins[:, None] + np.arange(-width, horizon)
        season = np.take_along_axis(season_so_far(x, origins, m), times % m, axis=1)
        real = times[:, :width] >= 0
        window = x[np.maximum(times[:, :width], 0)] - season[:, :width]
        early = real & (times[:, :width] < 6)
        padding = (window * early).sum(axis=1) / np.maximum(early.sum(axis=1), 1)
        window = np.where(real, window, padding[:, None])

        # 2. Measure them from their level, in mean changes. A flat window gets a floor.
        changes = np.diff(window) * real[:, :-1]
        floor = 0.01 * mean_so_far(np.abs(np.diff(x)), origins - 1) + 1e-10
        scale = np.maximum(np.abs(changes).sum(axis=1) / real[:, :-1].sum(axis=1), floor)
        level, changes = window[:, -3:].mean(axis=1), changes / scale[:, None]
        z = (window - level[:, None]) / scale[:, None]

        # 3. Add six signs of a trend. Sums of capped changes tell a climb from a single jump.
        steady = np.clip(changes, -1, 1)[:, ::-1].cumsum(axis=1)[:, [0, 2, width // 2 - 2, -1]]
        long_mean = (mean_so_far(x, origins) - level) / scale / 3
        long_slope = 10 * slope_so_far(x, origins) / scale
        inputs = np.column_stack([z, steady, np.clip([long_mean, long_slope], -30, 30).T])

        # 4. Answer the rules' four questions.
        premises = (
            np.log(scale + 1e-4),
            smoothness(changes, real[:, :-1]),
            np.arcsinh(long_slope),
            np.log(z.std(axis=1) + 0.05),
        )
        return cls(np.column_stack(premises), inputs, level[:, None] + season[:, width:], scale)


class Lags:
    """Windows as a rule base views them. Such rules hold for one season length only."""

    premises = PREMISES
    feeds_back = True

    def __init__(self, season_length: int) -> None:
        self.season_length = season_length
        self.width = int(np.clip(2 * season_length + 2, 10, 50))
        values = [f"z(t-{k})" for k in range(self.width, 0, -1)]
        steady = [f"steady({k})" for k in (1, 3, self.width // 2 - 1, self.width - 1)]
        self.inputs = [*values, *steady, "long mean", "long slope", "constant"]
        self.sizes = ["constant"]

    def memory(self, m: int) -> int:
        """Older values play no part, which bounds the time on long series."""
        return max(240, 10 * m)

    def shift(self, y: Array) -> Array:
        return np.array([shift_for_logs(row) for row in y])

    def view(self, x: Array, shift: Array, m: int, steps: Times) -> View:
        if x.shape[1] == 1:  # a lone value is taken to have stood still
            x = np.hstack([x, x])
        origin = np.array([x.shape[1]])
        rows = [vars(Windows.of(row, origin, m, self.width, int(steps.max()))) for row in x]
        windows = Windows(*map(np.concatenate, zip(*(row.values() for row in rows), strict=True)))
        inputs = np.column_stack([windows.inputs, np.ones(len(x))])
        return View(
            windows.premises,
            np.repeat(inputs[:, None], len(steps), axis=1),
            np.ones((len(x), len(steps), 1)),
            windows.base[:, steps - 1],
            windows.scale,
        )
