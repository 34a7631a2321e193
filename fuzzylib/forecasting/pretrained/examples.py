"""Cutting series into examples: a stretch of history, and some of the values that followed."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from ..._checks import Array
from ..._parallel import progress_bar
from ..core.lags import Times
from ..rules.summaries import Summaries

FEWEST_VALUES = 3  # two to look at, and one to forecast
STEPS = 6  # outcomes in each example
TOGETHER = 100  # examples that share a length and their steps, and so are viewed in one call
USUAL_HORIZONS = {1: 6, 4: 8, 7: 28, 24: 48, 52: 13}  # by season; otherwise a cycle and a half
FURTHEST_STEP = 56
FAR = 0.2  # the share of the examples that look three times as far ahead as is usual
SHORT = 0.15  # the share whose length is drawn evenly on a log scale, from 2 up
FURTHEST_TARGET = 100  # typical changes
MOST_WORTH = 3


@dataclass
class Source:
    """Series with one season length. NaN marks a value that was not observed."""

    name: str
    season_length: int
    series: Sequence[Array]
    share: float = 1.0  # of the examples, relative to the other sources


@dataclass
class Examples:
    """A row each, with the first three fields as in a view."""

    premises: Array
    inputs: Array
    sizes: Array
    steps: Times  # (examples, STEPS)
    targets: Array  # the outputs that would have been right
    weights: Array  # 0 where the outcome is unknown

    def __len__(self) -> int:
        return len(self.targets)

    def __getitem__(self, rows: Times) -> "Examples":
        return Examples(*(getattr(self, one.name)[rows] for one in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence["Examples"]) -> "Examples":
        names = [one.name for one in fields(cls)]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))


def draw(
    sources: Sequence[Source], count: int, rng: np.random.Generator, progress: bool = False
) -> Examples:
    """About so many examples, from each source by its share."""
    total, parts = sum(source.share for source in sources), []
    with progress_bar("cutting", count, progress) as bar:
        for source in sources:
            cutter, groups = Cutter(source, rng), []
            for _ in range(max(round(count * source.share / total / TOGETHER), 1)):
                groups.append(cutter.group())
                bar.update(TOGETHER)
            own = Examples.joined(groups)
            # A source counts by its share, however hard its series are to forecast.
            own.weights /= (own.weights * np.abs(own.targets)).mean() or 1.0
            parts.append(own)
    return Examples.joined(parts)


class Cutter:
    """A source's series, laid end to end."""

    def __init__(self, source: Source, rng: np.random.Generator) -> None:
        self.m, self.rng, self.viewer = source.season_length, rng, Summaries()
        self.lengths = np.array([len(y) for y in source.series])
        self.ends = self.lengths.cumsum()
        self.observed = np.isfinite(np.concatenate(source.series))
        self.values = np.concatenate([_without_gaps(y) for y in source.series])

    def group(self) -> Examples:
        """Examples from random series and origins, which share a random length and steps."""
        rng, usual = self.rng, USUAL_HORIZONS.get(self.m, int(np.clip(1.5 * self.m, 8, 48)))
        horizon = min(usual * (3 if rng.random() < FAR else 1), FURTHEST_STEP)
        steps = rng.integers(1, horizon + 1, STEPS)
        steps[0] = rng.integers(1, 3)  # the nearest steps matter to everyone

        n = self._length(spare=horizon // 2)
        chosen = rng.choice(np.flatnonzero(self.lengths > n), TOGETHER)
        lengths, ends = self.lengths[chosen], self.ends[chosen]
        origins = ends - lengths + rng.integers(n, np.maximum(lengths - horizon // 2, n + 1))
        return self._examples(origins, ends, n, steps)

    def _length(self, spare: int) -> int:
        """Users' series are short, so most stretches are shorter than the series allow."""
        rng = self.rng
        most = min(self.viewer.memory(self.m), max(rng.choice(self.lengths) - spare, 2))
        if rng.random() < SHORT:
            return int(np.exp(rng.uniform(np.log(2), np.log(most + 1))))
        return int(np.clip(rng.uniform(0.25, 1.1) * most, 2, most))

    def _examples(self, origins: Times, ends: Times, n: int, steps: Times) -> Examples:
        y = self.values[origins[:, None] + np.arange(-n, 0)]
        shift = self.viewer.shift(y)
        view = self.viewer.view(np.log(y + shift[:, None]), shift, self.m, steps)

        times = np.minimum(origins[:, None] + steps, ends[:, None]) - 1
        known = (origins[:, None] + steps <= ends[:, None]) & self.observed[times]
        known &= self.observed[origins - 1, None]  # a filled value has seen the one after it
        lifted = np.maximum(self.values[times] + shift[:, None], 1e-3 * np.exp(view.base))
        targets = (np.log(lifted) - view.base) / view.scale[:, None]

        # An error of one typical change, over the seasonal naive's mean error, as MASE counts it.
        lag = self.m if n > self.m + 3 else 1
        naive = np.abs(y[:, lag:] - y[:, :-lag]).mean(axis=1)
        worth = np.exp(view.base.mean(axis=1)) * view.scale / np.where(naive > 0, naive, np.inf)
        return Examples(
            view.premises.astype("f4"),
            view.inputs.astype("f4"),
            view.sizes.astype("f4"),
            np.tile(steps.astype("i2"), (len(y), 1)),
            np.clip(targets, -FURTHEST_TARGET, FURTHEST_TARGET).astype("f4"),
            (known * np.minimum(worth, MOST_WORTH)[:, None]).astype("f4"),
        )


def _without_gaps(y: Array) -> Array:
    known = np.flatnonzero(np.isfinite(y))
    return np.interp(np.arange(len(y)), known, y[known])
