"""The fuzzy group learning tree: where the views are heading, and when to stop asking.

The equations' numbers are those of Chen (2012).
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import check_finite
from .granule import View
from .views import LEAST_SATISFACTION, limited

LEAST_ROUNDS = 3  # a line through two points always fits


class ViewTrend(NamedTuple):
    final: float
    speed: float
    r2: float


def view_trend(values: ArrayLike) -> ViewTrend:
    """Fit V(u) = final * exp(-speed / u) to one part of a view over the rounds u = 1, 2, ...

    A value that never moves counts as settled, with ``r2`` 1.

    Parameters
    ----------
    values : array of shape (rounds,)
        At least two, all above zero.

    Returns
    -------
    named tuple of three floats
        ``final`` and ``speed``, and ``r2``, the R squared of the line of ln V against 1 / u.

    References
    ----------
    Chen (2012). A collaborative fuzzy-neural system for global CO2 concentration forecasting.
    *International Journal of Innovative Computing, Information and Control* 8, 7679-7696.

    Examples
    --------
    >>> [round(value, 5) for value in fz.view_trend([10, 9, 8.8, 8.6])]
    [8.19469, -0.19794, 0.99564]
    """
    V = check_finite("values", np.asarray(values, dtype=float))
    if V.ndim == 1 and len(V) > 1 and np.ptp(V) <= 1e-12 * abs(V[0]):
        return ViewTrend(float(V[0]), 0.0, 1.0)
    if V.ndim != 1 or len(V) < 2 or V.min() <= 0:
        raise ValueError(f"Expected at least two values, all above zero; got {V.tolist()}.")

    # (38) ln V = ln F - b / u, which is a line in x = 1 / u
    x, y = 1 / np.arange(1, len(V) + 1), np.log(V)
    # (41, 43) the sums of products of the departures from the means
    dx, dy = x - x.mean(), y - y.mean()
    Sxx, Sxy, Syy = dx @ dx, dx @ dy, dy @ dy
    # (40) b = -Sxy / Sxx, and F = exp(mean y + b mean x)
    b = -Sxy / Sxx
    F = np.exp(y.mean() + b * x.mean())
    # (42) R² = Sxy² / (Sxx Syy)
    r2 = Sxy**2 / (Sxx * Syy)
    return ViewTrend(float(F), float(b), float(r2))


def is_settled(histories: Iterable[Sequence[View]], threshold: float, rule: str) -> bool:
    """Whether "all" experts, or "any" one, have a trend that fits in all three parts."""
    # (44) max over the experts of min over the parts of R² >= threshold. "all" takes min of min.
    fits = [
        len(views) >= LEAST_ROUNDS and min(trend.r2 for trend in _trends(views)) >= threshold
        for views in histories
    ]
    return all(fits) if rule == "all" else any(fits)


def final_view(views: Sequence[View]) -> View:
    """The view that the rounds so far are heading for."""
    if len(views) < LEAST_ROUNDS or len(set(views)) == 1:
        return views[-1]
    finals = np.array([trend.final for trend in _trends(views)])
    return limited(finals, before=views[-1])


def _trends(views: Sequence[View]) -> list[ViewTrend]:
    """A trend for each of the three parts."""
    above_zero = np.maximum(views, [0, LEAST_SATISFACTION, LEAST_SATISFACTION])
    return [view_trend(part) for part in above_zero.T]
