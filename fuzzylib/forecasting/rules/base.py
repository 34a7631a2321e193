"""A Sugeno rule base that forecasts the median and the quantiles of any number of steps."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtri, softmax

from ..._checks import Array
from ..core.lags import Times
from .view import Viewer

#: The probabilities whose quantiles are learned.
PROBABILITIES = np.array([0.5, 2.5, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 97.5, 99.5]) / 100
MEDIAN = len(PROBABILITIES) // 2
WIDEST = 20  # in logarithms; no quantile lies further from the median, so none overflows


def shares(premises: Array, centres: Array, sharpness: Array, log_weights: Array) -> Array:
    """Each rule's strength over the sum of all: (series, rules).

    A strength is the rule's weight times its Gaussian memberships. Its logarithm is then
    log(weight) - sum((sharpness * (premise - centre))^2) / 2, whose square is multiplied out here.
    """
    squared = sharpness**2
    distances = (
        premises**2 @ squared.T
        - 2 * premises @ (squared * centres).T
        + (squared * centres**2).sum(axis=1)
    )
    return softmax(log_weights - distances / 2, axis=1)


def between(knots: Times, steps: Times) -> Array:
    """Weights (steps, knots) that join values at the knots by lines, and hold the last one."""
    places = np.interp(steps, knots, np.arange(len(knots)))  # 2.25 is a quarter past the third
    return np.maximum(1 - np.abs(places[:, None] - np.arange(len(knots))), 0)


@dataclass
class Outlook:
    """What a rule base expects of several series, on the scale log(y + shift)."""

    median: Array  # (series, steps)
    spread: Array  # (series, steps)
    shape: Array  # (series, PROBABILITIES): each quantile, in spreads from the median
    shift: Array  # (series,)

    def forecast(self) -> Array:
        return np.exp(self.median) - self.shift[:, None]

    def widths(self, level: float) -> Array:
        """How far the limits lie below and above the forecast: (series, steps, 2)."""
        # Straight lines join the learned quantiles on the normal scale, and go on beyond them.
        known, asked = ndtri(PROBABILITIES), ndtri(0.5 + np.array([-level, level]) / 200)
        left = np.clip(np.searchsorted(known, asked) - 1, 0, len(known) - 2)
        part = (asked - known[left]) / (known[left + 1] - known[left])
        shape = (1 - part) * self.shape[:, left] + part * self.shape[:, left + 1]

        away = np.minimum(self.spread[..., None] * shape[:, None], WIDEST)
        return np.exp(self.median)[..., None] * np.abs(np.expm1(away))


@dataclass(eq=False)
class RuleBase:
    """Rule r says: if the premises are near ``centres[r]``, then the median is the inputs times
    ``lines[r]``, the spread is the sizes times ``spreads[r]``, and the quantiles lie ``shapes[r]``
    spreads from the median. Each of the three outputs is a mean, weighted by the rules' strengths.

    No spread is negative and every shape rises, so the quantiles never cross.
    """

    viewer: Viewer
    centres: Array  # (rules, premises)
    sharpness: Array  # (rules, premises): 1 / width, or 0 where a rule does not ask
    log_weights: Array  # (rules,)
    knots: Times  # the steps that have lines and spreads of their own
    lines: Array  # (rules, knots, inputs)
    spreads: Array  # (rules, knots, sizes)
    shapes: Array  # (rules, PROBABILITIES), with 0 at the median
    about: dict[str, Any] = field(default_factory=dict)  # its sources and settings

    def outlook(self, y: Array, m: int, h: int) -> Outlook:
        """For histories of one length, a row each."""
        legs = list(self._legs(y, m, h))
        first, reach = legs[0], len(legs[0].steps)
        spread = first.view.scale[:, None] * first.blended(self.spreads, first.view.sizes)
        # Where forecasts are fed back, the spread goes on growing as that of a random walk.
        later = spread[:, -1:] * np.sqrt(np.arange(reach + 1, h + 1) / reach)
        return Outlook(
            np.hstack([leg.median for leg in legs]),
            np.hstack([spread, later]),
            first.strengths @ self.shapes,
            first.shift,
        )

    def opinions(self, y: Array, m: int, h: int) -> tuple[Array, Array, float]:
        """For one history: the strengths and the rules' own medians (steps, rules); the shift."""
        strengths, medians = [], []
        for leg in self._legs(y[None], m, h):
            z = np.einsum("kj,rkj->kr", leg.view.inputs[0], leg.joined @ self.lines)
            medians.append(leg.view.base[0, :, None] + leg.view.scale[0] * z)
            strengths.append(np.broadcast_to(leg.strengths, z.shape))
        return np.vstack(strengths), np.vstack(medians), float(leg.shift[0])

    def _legs(self, y: Array, m: int, h: int) -> Iterator["Leg"]:
        """The horizon in one piece; or, if forecasts are fed back, in as many as it takes."""
        y = y[:, -self.viewer.memory(m) :]
        shift = self.viewer.shift(y)
        x = np.log(y + shift[:, None])
        if not self.viewer.feeds_back:
            yield Leg(self, x, shift, m, h)
            return

        # A guard for windows unlike any that were seen.
        room = np.minimum(3 * np.ptp(x, axis=1, keepdims=True) * max(1, h / x.shape[1]), WIDEST)
        low, high = x.min(axis=1, keepdims=True) - room, x.max(axis=1, keepdims=True) + room
        for done in range(0, h, self.knots[-1]):
            leg = Leg(self, x, shift, m, min(self.knots[-1], h - done))
            leg.median = np.clip(leg.median, low, high)
            x = np.hstack([x, leg.median])
            yield leg


class Leg:
    """The rules, applied once: look at the histories, fire the rules, and blend their lines."""

    def __init__(self, rules: RuleBase, x: Array, shift: Array, m: int, h: int) -> None:
        self.steps, self.shift = np.arange(1, h + 1), shift
        self.joined = between(rules.knots, self.steps)
        self.view = view = rules.viewer.view(x, shift, m, self.steps)
        view.scale[np.ptp(x, axis=1) == 0] = 0  # a flat history goes on exactly
        self.strengths = shares(view.premises, rules.centres, rules.sharpness, rules.log_weights)
        self.median = view.base + view.scale[:, None] * self.blended(rules.lines, view.inputs)

    def blended(self, consequents: Array, terms: Array) -> Array:
        """The mean of the rules' lines is the line with their mean coefficients."""
        at_the_knots = np.tensordot(self.strengths, consequents, axes=1)
        return np.einsum("skj,skj->sk", self.joined @ at_the_knots, terms)
