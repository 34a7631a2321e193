"""Learning premises, lines and quantiles together, from any series.

The constants were chosen on held-back series of the corpus, and on the validation split.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np
from scipy.special import ndtri

from ..._checks import Array
from ..._parallel import progress_bar
from ..rules.base import PROBABILITIES, RuleBase
from ..rules.summaries import Summaries
from .descent import KNOTS, Parameters, consequents, loss_and_gradient
from .examples import Examples, Source, draw

#: The longest step of Adam in each kind of parameter.
RATES = {
    **dict.fromkeys(["centres", "sharpness", "log weights"], 0.01),
    **dict.fromkeys(["shared lines", "own lines"], 0.002),
    **dict.fromkeys(["shared spreads", "own spreads", "gaps"], 0.003),
}
MOMENTUM, MEMORY = 0.9, 0.99  # of Adam's running means of the gradient, and of its square
FIRST_SHARPNESS = 0.4  # per standard deviation of a premise
LEAST_SHARPNESS = 0.01  # a condition that ends vaguer than this is none
PRUNING = (0.15, 0.55)  # the part of the training in which rules give up conditions
SAMPLE = 50_000  # examples that measure the premises and the inputs


@dataclass(frozen=True)
class Settings:
    """The defaults are those of the shipped rules."""

    rules: int = 64
    conditions: int = 5  # that each rule keeps
    examples: int = 3_000_000
    updates: int = 12_000
    batch: int = 2048
    decay: float = 0.001  # at each update, a rule's own part shrinks by up to this share
    seed: int = 0

    @classmethod
    def for_values(cls, count: int, seed: int) -> "Settings":
        """Fewer values support fewer rules, which must also stay closer to their shared part."""
        examples = int(np.clip(10 * count, 30_000, 1_000_000))
        return cls(
            rules=int(np.clip(count // 3000, 2, cls.rules)),
            examples=examples,
            updates=int(np.clip(examples // 100, 1000, 8000)),
            batch=512 if examples < 300_000 else 1024,
            decay=float(np.clip(300 / count, cls.decay, 0.05)),
            seed=seed,
        )


def pretrain(sources: Sequence[Source], settings: Settings, progress: bool = False) -> RuleBase:
    rng = np.random.default_rng(settings.seed)
    rules = learn(draw(sources, settings.examples, rng, progress), settings, rng, progress)
    rules.about = {
        "settings": asdict(settings),
        "sources": [
            {
                "name": one.name,
                "season length": one.season_length,
                "series": len(one.series),
                "share": one.share,
            }
            for one in sources
        ],
    }
    return rules


def learn(
    examples: Examples, settings: Settings, rng: np.random.Generator, progress: bool = False
) -> RuleBase:
    if not examples.weights.any():
        raise ValueError("No series ever changes, so there is nothing to learn from.")
    units = Units(examples[rng.integers(len(examples), size=SAMPLE)])

    def batch(size: int) -> Examples:
        return units.standardised(examples[rng.integers(len(examples), size=size)])

    p = _start(batch(settings.rules))
    adam, asked = Adam(p), np.broadcast_to(units.varies, p["sharpness"].shape)
    bar = progress_bar("learning", settings.updates, progress)
    for update in range(settings.updates):
        done = (update + 0.5) / settings.updates
        pace = min(30 * done, 1, 2 * (1 - done))  # warm up, hold, and slow to a stop
        loss, gradient = loss_and_gradient(p, batch(settings.batch))
        adam.step(gradient, pace)
        for name in ("own lines", "own spreads"):
            p[name] *= 1 - pace * settings.decay
        np.clip(p["centres"], units.lowest, units.highest, out=p["centres"])

        # Each rule gives up its vaguest conditions, one at a time, and never regains them.
        kept = np.ceil(np.interp(done, PRUNING, [len(units.varies), settings.conditions]))
        ranks = np.argsort(np.argsort(-np.abs(p["sharpness"]) * asked, axis=1), axis=1)
        asked = asked & (ranks < kept)
        p["sharpness"] *= asked
        bar.set_postfix_str(f"loss {loss:.3f}", refresh=False)
        bar.update()
    bar.close()
    return units.rule_base(p)


def _start(first: Examples) -> Parameters:
    """A vague rule at each of these examples. All forecast no change, with normal quantiles."""
    rules, knots = len(first), len(KNOTS)
    inputs, sizes = first.inputs.shape[2], first.sizes.shape[2]
    p = {
        "centres": np.clip(first.premises, -2, 2),
        "sharpness": np.full(first.premises.shape, FIRST_SHARPNESS),
        "log weights": np.zeros(rules),
        "shared lines": np.zeros((knots, inputs)),
        "own lines": np.zeros((rules, knots, inputs)),
        "shared spreads": np.zeros((knots, sizes)),
        "own spreads": np.zeros((rules, knots, sizes)),
        "gaps": np.tile(np.log(np.diff(ndtri(PROBABILITIES))), (rules, 1)),
    }
    p["shared spreads"][0] = -np.log(sizes)  # so the spread starts as the sizes' mean
    return {name: value.astype("f4") for name, value in p.items()}


class Adam:
    """Each parameter moves by its mean gradient over its root-mean-square gradient."""

    def __init__(self, p: Parameters) -> None:
        self.p, self.count = p, 0
        self.means = {name: np.zeros_like(value) for name, value in p.items()}
        self.squares = {name: np.zeros_like(value) for name, value in p.items()}

    def step(self, gradient: Parameters, pace: float) -> None:
        self.count += 1
        for name, slope in gradient.items():
            self.means[name] += (1 - MOMENTUM) * (slope - self.means[name])
            self.squares[name] += (1 - MEMORY) * (slope**2 - self.squares[name])
            # Both running means start at zero, and are scaled up to make good for that.
            mean = self.means[name] / (1 - MOMENTUM**self.count)
            size = np.sqrt(self.squares[name] / (1 - MEMORY**self.count))
            self.p[name] -= pace * RATES[name] * mean / (size + 1e-7)


class Units:
    """Gradient descent wants every premise and input to be of about the same size."""

    def __init__(self, sample: Examples) -> None:
        premises = sample.premises.astype(float)
        self.mean, self.deviation = premises.mean(axis=0), premises.std(axis=0) + 1e-3
        self.varies = premises.std(axis=0) > 0.01
        extremes = np.quantile(premises, [0.002, 0.998], axis=0)
        self.lowest, self.highest = ((extremes - self.mean) / self.deviation).astype("f4")
        sizes = np.abs(sample.inputs.astype(float))
        self.inputs: Array = sizes.sum(axis=(0, 1)) / ((sizes > 0).sum(axis=(0, 1)) + 1) + 0.01

    def standardised(self, batch: Examples) -> Examples:
        batch.premises = ((batch.premises - self.mean) / self.deviation).astype("f4")
        batch.inputs /= self.inputs.astype("f4")
        return batch

    def rule_base(self, p: Parameters) -> RuleBase:
        """In the units of the view, in the order of the noise that the rules ask for."""
        lines, spreads, shapes = consequents({name: one.astype(float) for name, one in p.items()})
        sharpness = np.abs(p["sharpness"]) * (np.abs(p["sharpness"]) > LEAST_SHARPNESS)
        order = np.argsort(p["centres"][:, 0] * (sharpness[:, 0] > 0), kind="stable")
        return RuleBase(
            Summaries(),
            (self.mean + self.deviation * p["centres"])[order],
            (sharpness / self.deviation)[order],
            p["log weights"].astype(float)[order],
            KNOTS,
            (lines / self.inputs)[order],
            spreads[order],
            shapes[order],
        )
