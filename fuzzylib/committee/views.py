"""How an expert's view starts and moves. Chen (2012) has this in words; the formulas are ours."""

import numpy as np

from .._checks import Array
from ..models.networks.fuzzy import ROOM_FOR
from .granule import View

LEAST_SATISFACTION = 0.01  # the learning tree takes a view's logarithm
MOST_SHRINKING = 10  # one move may divide the accepted range by this at most


def first_view(values: Array, rng: np.random.Generator) -> View:
    """A range of 3 to 6 standard deviations of the values, and satisfactions from 0.1 to 0.5."""
    max_range = rng.uniform(3, 6) * (float(values.std()) or 1.0)
    upper, lower = rng.uniform(0.1, 0.5, 2)
    return View(max_range, upper, lower)


def overlap(own: Array, theirs: Array) -> float:
    """How far two experts' ranges coincide, from 0 to 1, given triangles for the same periods."""
    # the lengths that lie in both ranges, over the lengths from the least end to the greatest
    both = np.minimum(own[:, 2], theirs[:, 2]) - np.maximum(own[:, 0], theirs[:, 0])
    either = np.maximum(own[:, 2], theirs[:, 2]) - np.minimum(own[:, 0], theirs[:, 0])
    return float(np.maximum(both, 0).sum() / either.sum()) if either.any() else 0.0


def moved(view: View, best: View, pace: float) -> View:
    """The view after favouring ``best``, or after disfavouring it if the pace is negative."""
    # V + pace (V_best - V)
    return limited(np.add(view, pace * np.subtract(best, view)), before=view)


def limited(parts: Array, before: View) -> View:
    """The view brought within valid limits: a positive range, satisfactions in [0.01, 0.6]."""
    max_range = max(parts[0], before.max_range / MOST_SHRINKING)
    upper, lower = np.clip(parts[1:], LEAST_SATISFACTION, ROOM_FOR).tolist()
    return View(float(max_range), upper, lower)
