"""A history as a few summaries, which mean the same at any season length.

The steps are those of the chapter *A foundation model that you can read*. The constants were
chosen on the pretraining corpus and on the validation split. Saved rules depend on every one of
them, so a change here needs a new version of the file.
"""

from dataclasses import dataclass

import numpy as np

from ..._checks import Array
from ..core.lags import Times
from .season import Seasons, smoothed
from .view import Premise, View

NEAR_ZERO = 20  # a history is lifted if its mean is over this many times its least value
HALF_LIVES = (1, 4, 16, np.inf)  # in periods; with the last, all values count alike
FAST, MEDIUM, SLOW, WHOLE = range(4)  # their columns
CAP = 1.5  # typical changes; capped changes tell a steady climb from a single jump
FURTHEST = 10  # typical changes; no level, seasonal effect or size counts for more
STEEPEST = 3  # typical changes per period; no slope counts for more
DAMPING = 0.98  # of a slope, from each step to the next
WEEK = 7  # cycles; in hourly data, the same hour a week ago

PREMISES = {
    "noise": Premise(("very calm", "calm", "lively", "noisy"), (-4.6, -3.5, -2.3)),
    "smoothness": Premise(("jagged", "uneven", "smooth"), (-0.35, -0.05)),
    "persistence": Premise(("quick to return", "wandering", "persistent"), (-0.4, 0.1)),
    "reach": Premise(("close to its line", "loose about its line", "far from its line"), (0.2, 1)),
    "slope": Premise(("falling", "flat", "rising", "rising steadily"), (-0.7, 0.7, 2.2)),
    "recent slope": Premise(("lately falling", "lately flat", "lately rising"), (-0.6, 0.6)),
    "height": Premise(("below its mean", "near its mean", "above its mean"), (-0.8, 0.8)),
    "last change": Premise(("just down", "just steady", "just up"), (-0.6, 0.6)),
    "season": Premise(("hardly seasonal", "mildly seasonal", "strongly seasonal"), (0.3, 1.0)),
    "trust": Premise(
        ("unsure of a season", "half sure of a season", "sure of a season"), (0.3, 0.8)
    ),
    "season's change": Premise(("alike from cycle to cycle", "changing by the cycle"), (-1.1,)),
    "cycle": Premise(
        ("without a cycle", "of a short cycle", "of a middling cycle", "of a long cycle"),
        (0.7, 2.2, 3.0),
    ),
    "length": Premise(("very short", "short", "of middling length", "long"), (2.3, 3.4, 4.5)),
    "lift": Premise(("clear of zero", "near zero", "touching zero"), (0.1, 0.4)),
    "repeats": Premise(("always moving", "sometimes still", "mostly still"), (0.1, 0.5)),
}
SPANS = ("fast", "medium", "slow", "whole")
LEVELS = ["constant", *(f"{span} level" for span in SPANS), "last change", "last season"]
SLOPES = [
    "constant slope",
    *(f"{span} slope" for span in SPANS),
    *(f"{span} capped slope" for span in SPANS),
    "straight slope",
]
SEASONAL = [
    *(f"{kind} season" for kind in ("used", "unused", "smooth", "recent", "latest")),
    "season by height",
    "seven cycles ago",
]
SIZES = ["constant", "medium wobble", "whole wobble", "slope", "range", "season's noise", "trough"]


def fading(n: int) -> Array:
    """Weights for n values, a column per half-life. The newest is heaviest, and each sums to 1."""
    ages = np.arange(n)[::-1, None]
    weights = 0.5 ** (ages / np.array(HALF_LIVES))
    return weights / weights.sum(axis=0)


def slope_weights(n: int) -> Array:
    """Values times these are the slopes of their weighted least-squares lines."""
    weights, time = fading(n), np.arange(n)[:, None]
    from_centre = time - (weights * time).sum(axis=0)
    return weights * from_centre / (weights * from_centre**2).sum(axis=0)


def damped(steps: Times) -> Array:
    """1 + d + d^2 + ..., with a term for each step: how far a slope of 1 leads."""
    return (1 - DAMPING**steps) / (1 - DAMPING)


def _products(a: Array, b: Array) -> Array:
    """Summed along each row."""
    return np.einsum("it,it->i", a, b)


@dataclass
class Scaled:
    """Histories without their season, measured from their last value in typical changes."""

    seasons: Seasons
    last: Array  # the logarithm that z = 0 stands for
    scale: Array  # the typical change
    z: Array
    changes: Array
    wobble: Array  # the changes, less their mean
    levels: Array  # weighted means of z, a column per half-life
    slopes: Array  # likewise

    @classmethod
    def of(cls, x: Array, m: int) -> "Scaled":
        n, last = x.shape[1], x[:, -1]
        x = x - last[:, None]  # so that a flat history is exactly zero
        seasons = Seasons.of(x, m)
        adjusted = x - seasons.used[:, np.arange(-n, 0) % seasons.used.shape[1]]
        changes = np.diff(adjusted)

        # The floor keeps a perfectly regular history from being divided by zero.
        floor = 0.001 * np.abs(np.diff(x)).mean(axis=1) + 1e-10
        scale = np.maximum(np.abs(changes) @ fading(n - 1)[:, SLOW], floor)
        z = (adjusted - adjusted[:, -1:]) / scale[:, None]
        changes /= scale[:, None]
        wobble = changes - changes.mean(axis=1, keepdims=True)
        levels, slopes = z @ fading(n), z @ slope_weights(n)
        return cls(seasons, last + adjusted[:, -1], scale, z, changes, wobble, levels, slopes)


def premises(one: Scaled, x: Array, shift: Array, m: int) -> Array:
    """In the order of PREMISES. The small numbers that are added keep each one finite."""
    (count, n), z, wobble, seasons = x.shape, one.z, one.wobble, one.seasons
    squares = _products(wobble, wobble)

    # The variance of a walk's changes grows in step with their span; that of noise does not.
    span = min(4, n - 1)
    of_long_changes = (z[:, span:] - z[:, :-span]).var(axis=1) / span
    persistence = np.log((of_long_changes + 0.02) / (squares / (n - 1) + 0.02)) / 2

    # A line takes slope^2 times the variance of the times out of the variance of z.
    about_the_line = z.var(axis=1) - one.slopes[:, WHOLE] ** 2 * (n**2 - 1) / 12
    strength = seasons.used.std(axis=1) / one.scale
    change_of_season = (seasons.recent - seasons.mean).std(axis=1) / one.scale
    columns = [
        np.log(one.scale + 0.002),
        _products(wobble[:, 1:], wobble[:, :-1]) / (squares + 1),
        persistence,
        np.log(np.sqrt(np.maximum(about_the_line, 0)) + 0.1),
        np.arcsinh(10 * one.slopes[:, WHOLE]),
        np.arcsinh(2 * one.slopes[:, FAST]),
        np.arcsinh(-one.levels[:, WHOLE]),
        np.arcsinh(one.changes[:, -1]),
        np.log(1 + np.minimum(strength, 20)),
        seasons.trust,
        np.log(change_of_season + 0.1),
        np.full(count, np.log(min(m, 60))),
        np.full(count, np.log(n)),
        np.minimum(shift / np.exp(x.mean(axis=1)), 1),
        (x[:, 1:] == x[:, :-1]).mean(axis=1),
    ]
    return np.column_stack(columns)


def level_inputs(one: Scaled) -> Array:
    """(series, LEVELS). They are the same at every step."""
    last_season = (one.seasons.recent - one.seasons.used)[:, -1] / one.scale
    columns = [np.ones(len(one.z)), one.levels, one.changes[:, -1], last_season]
    return np.clip(np.column_stack(columns), -FURTHEST, FURTHEST)


def slope_inputs(one: Scaled) -> Array:
    """(series, SLOPES), per period."""
    n = one.z.shape[1]
    capped = np.clip(one.changes, -CAP, CAP) @ fading(n - 1)
    # The mean change in the series' own units, over the last value: growth that does not compound.
    first_over_last = np.exp(np.minimum(one.z[:, 0] * one.scale, 2))
    straight = (1 - first_over_last) / (n - 1) / one.scale
    columns = [np.ones(len(one.z)), one.slopes, capped, straight]
    return np.clip(np.column_stack(columns), -STEEPEST, STEEPEST)


def seasonal_inputs(one: Scaled, steps: Times) -> Array:
    """(series, steps, SEASONAL): what each estimate of the season says of each step's place."""
    seasons, n = one.seasons, one.z.shape[1]
    used, mean, m = seasons.used, seasons.mean, seasons.mean.shape[1]
    # A season that adds, rather than multiplies, is a smaller share of a series that has grown.
    height = np.tanh(-one.levels[:, WHOLE] * one.scale)
    estimates = [
        used,
        mean - used,
        smoothed(mean) - mean,
        seasons.recent - mean,
        seasons.latest - mean,
        used * height[:, None],
    ]
    columns = [estimate[:, (steps - 1) % m] / one.scale[:, None] for estimate in estimates]

    if m > 1 and n >= WEEK * m:
        week = one.z[:, -WEEK * m :]
        columns.append(week[:, (steps - 1) % (WEEK * m)] - week.mean(axis=1, keepdims=True))
    else:
        columns.append(np.zeros_like(columns[0]))
    return np.clip(np.stack(columns, axis=2), -FURTHEST, FURTHEST)


def sizes(one: Scaled, used_season: Array, steps: Times) -> Array:
    """(series, steps, SIZES): signs of how large the errors will be."""
    wobbles = np.abs(one.wobble) @ fading(one.wobble.shape[1])
    columns = [
        np.ones(len(one.z)),
        wobbles[:, MEDIUM],
        wobbles[:, WHOLE],
        np.abs(one.slopes[:, FAST]),
        one.z.std(axis=1) / 3,
        np.sqrt(one.seasons.noise) / one.scale,
    ]
    table = np.empty((len(one.z), len(steps), len(SIZES)))
    table[..., :-1] = np.minimum(np.column_stack(columns), FURTHEST)[:, None]
    table[..., -1] = np.maximum(-used_season, 0)  # in a trough, a small error is a large share
    table *= np.sqrt(steps)[:, None]
    return table


class Summaries:
    premises = PREMISES
    inputs = [*LEVELS, *SLOPES, *SEASONAL]
    sizes = SIZES
    feeds_back = False

    def memory(self, m: int) -> int:
        """Fifteen cycles, within 60 to 360 values; but at least four cycles."""
        return max(min(15 * m, 360), 60, 4 * m)

    def shift(self, y: Array) -> Array:
        """Nothing, unless a row comes near zero. One that goes below is first raised to it."""
        least = y.min(axis=1)
        raised = np.maximum(-least, 0)
        lift = np.maximum(y.mean(axis=1) + raised - NEAR_ZERO * (least + raised), 0)
        stuck = (least <= 0) & (y.max(axis=1) == least)
        return raised + np.where(stuck, np.where(least < 0, raised, 1.0), lift)

    def view(self, x: Array, shift: Array, m: int, steps: Times) -> View:
        if x.shape[1] == 1:  # a lone value is taken to have stood still
            x = np.hstack([x, x])
        one = Scaled.of(x, m)
        seasonal = seasonal_inputs(one, steps)
        inputs = np.concatenate(
            [
                np.broadcast_to(level_inputs(one)[:, None], (len(x), len(steps), len(LEVELS))),
                slope_inputs(one)[:, None] * damped(steps)[:, None],
                seasonal,
            ],
            axis=2,
        )
        used = one.seasons.used
        base = one.last[:, None] + used[:, (steps - 1) % used.shape[1]]
        return View(
            premises(one, x, shift, m), inputs, sizes(one, seasonal[..., 0], steps), base, one.scale
        )
