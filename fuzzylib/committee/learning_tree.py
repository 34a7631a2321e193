"""The fuzzy group learning tree: where the views are heading, and when to stop asking."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, check_finite
from ..models.fuzzy_network import ROOM_FOR
from .granule import View

LEAST_ROUNDS = 3  # a line through two points always fits
LEAST_SATISFACTION = 0.01  # a view is fitted in logarithms


class ViewTrend(NamedTuple):
    final: float
    speed: float
    r2: float


def view_trend(values: ArrayLike) -> ViewTrend:
    """Fit V(u) = final * exp(-speed / u) to one part of a view over the rounds u = 1, 2, ...

    A value that never moves counts as settled, with ``r2`` 1.

    >>> [round(value, 5) for value in fz.view_trend([10, 9, 8.8, 8.6])]
    [8.19469, -0.19794, 0.99564]
    """
    v = check_finite("values", np.asarray(values, dtype=float))
    if v.ndim == 1 and len(v) > 1 and np.ptp(v) <= 1e-12 * abs(v[0]):
        return ViewTrend(float(v[0]), 0.0, 1.0)
    if v.ndim != 1 or len(v) < 2 or v.min() <= 0:
        raise ValueError(f"Expected at least two values, all above zero; got {v.tolist()}.")
    x, y = 1 / np.arange(1, len(v) + 1), np.log(v)
    (sxx, sxy), (_, syy) = np.cov(x, y).tolist()
    return ViewTrend(float(np.exp(y.mean() - sxy / sxx * x.mean())), -sxy / sxx, sxy**2 / sxx / syy)


def _trends(views: Sequence[View]) -> list[ViewTrend]:
    floor = [0, LEAST_SATISFACTION, LEAST_SATISFACTION]
    return [view_trend(part) for part in np.maximum(views, floor).T]


def limited(parts: Array | Sequence[float], before: View) -> View:
    """The view brought within valid limits: a positive range, satisfactions in [0.01, 0.6]."""
    upper, lower = np.clip(parts[1:], LEAST_SATISFACTION, ROOM_FOR).tolist()
    return View(float(max(parts[0], before.max_range / 10)), upper, lower)


def final_view(views: Sequence[View]) -> View:
    if len(views) < LEAST_ROUNDS or len(set(views)) == 1:
        return views[-1]
    return limited([trend.final for trend in _trends(views)], views[-1])


def is_settled(histories: Iterable[Sequence[View]], threshold: float, rule: str) -> bool:
    """Whether "all" experts, or "any" one, have a trend that fits in all three parts."""
    fits = [
        len(views) >= LEAST_ROUNDS and min(trend.r2 for trend in _trends(views)) >= threshold
        for views in histories
    ]
    return all(fits) if rule == "all" else any(fits)


def corner_sums(corners: Array, y: Array) -> Array:
    """Sums of products of 1, every expert's corners (n, experts, 3), and the mean core's error."""
    rest = y - corners[:, :, 1].mean(axis=1)
    rows = np.column_stack([np.ones(len(y)), corners.reshape(len(y), -1), rest])
    return rows.T @ rows


def corner_weights(sums: Array) -> Array:
    """The intercept and a weight per corner, from the experts' pooled ``corner_sums``.

    The corners are nearly collinear, so a ridge as large as their total variation pulls the
    weights toward the plain mean of the cores.
    """
    mean = sums[0, 1:] / sums[0, 0]
    scatter = sums[1:, 1:] - sums[0, 0] * np.outer(mean, mean)
    gram, k = scatter[:-1, :-1], len(mean) - 1
    ridge = np.trace(gram) + 1e-12 * np.trace(sums[1:, 1:]) + 1e-300
    extra = np.linalg.solve(gram + ridge * np.eye(k), scatter[:-1, -1])
    return np.append(mean[-1] - mean[:-1] @ extra, extra + np.resize([0, 3 / k, 0], k))
