"""The partial consensus of triangular forecasts, computed exactly."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, check_finite, check_integer, check_number
from .polygonal import Polygonal
from .shapes import SHAPES

MOST_MEMBERSHIPS = 2**20  # held in memory at one time


def partial_consensus(
    triangles: Iterable[Any], h: float, weights: ArrayLike | None = None
) -> Polygonal:
    """What at least ``h`` of the experts agree on: at each value, the h-th largest membership.

    This is the H/K partial consensus of Chen, Wang and Huang (2020). With all K experts it is
    their intersection, and with one their union. The work grows at most as K cubed log K.

    Parameters
    ----------
    triangles : sequence of Triangular, or array of shape (K, 3)
        Each expert's left end, core and right end.
    h : int or float
        How many must agree. With ``weights``, the total weight that must agree.
    weights : array of shape (K,), optional
        Each expert's votes. By default each has one.

    Returns
    -------
    Polygonal
        The consensus. It is empty if too few triangles overlap.

    References
    ----------
    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

    Examples
    --------
    >>> experts = [
    ...     fz.Triangular(0, 2, 4),
    ...     fz.Triangular(2, 4, 6),
    ...     fz.Triangular(7, 8, 9),
    ... ]
    >>> fz.partial_consensus(experts, 2)
    Polygonal([(2, 0), (3, 0.5), (4, 0)])
    >>> fz.partial_consensus(experts, 3).is_empty
    True
    """
    corners = _checked(triangles)
    votes = check_weights(weights, len(corners))
    if weights is None:
        check_integer("h", h, 1, len(corners))
    check_number("h", h, 0, votes.sum() * (1 + 1e-12), "(]")

    places = _places(corners, votes, h)
    mu = _memberships(corners, places)
    # A vertical side jumps, so each place has three heights: just before it, at it, just after.
    left, _, right = corners.T
    before = np.where(places[:, None] == left, 0, mu)
    after = np.where(places[:, None] == right, 0, mu)
    heights = np.column_stack([_at_quorum(one, votes, h) for one in (before, mu, after)])
    return Polygonal(_bends(np.repeat(places, 3).tolist(), heights.ravel().tolist()))


def _at_quorum(mu: Array, votes: Array, quorum: float) -> Array:
    """Going down each row's memberships, the one at which the votes reach the quorum."""
    order = np.argsort(-mu, axis=1)
    votes_so_far = votes[order].cumsum(axis=1)
    reached = (votes_so_far >= quorum * (1 - 1e-11)).argmax(axis=1)  # the first True
    rows = np.arange(len(mu))
    return mu[rows, order[rows, reached]]


def _places(corners: Array, votes: Array, quorum: float) -> Array:
    """Where the consensus may bend: the triangles' corners, and the crossings that lie on it."""
    x, height, slack = _crossings(corners)
    blocks = np.array_split(x, 1 + len(x) * len(corners) // MOST_MEMBERSHIPS)
    agreed = [_at_quorum(_memberships(corners, block), votes, quorum) for block in blocks]
    on_it = np.abs(np.concatenate(agreed) - height) <= 1e-7 + slack

    # On a nearly vertical side, rounding a crossing matters: take the floats beside it too.
    steep = x[on_it & (slack > 1e-11)]
    beside = steep[:, None] + np.spacing(steep)[:, None] * np.arange(-3, 4)
    return np.unique(np.concatenate([corners.ravel(), x[on_it], beside.ravel()]))


def widest_agreement(triangles: Array, votes: Array) -> float:
    """The largest quorum for which the consensus is not empty."""
    x = np.unique(triangles)
    inside = _memberships(triangles, np.append(x, (x[1:] + x[:-1]) / 2)) > 0
    return float((inside @ votes).max())


def check_weights(weights: ArrayLike | None, k: int) -> Array:
    votes = check_finite("weights", np.ones(k) if weights is None else np.array(weights, float))
    if votes.shape != (k,) or (votes < 0).any() or not votes.any():
        raise ValueError(f"weights must be {k} numbers >= 0, not all 0; got {votes.tolist()}.")
    return votes


def _checked(triangles: Iterable[Any]) -> Array:
    rows = [tuple(triangle) for triangle in triangles]
    if not rows or any(len(row) != 3 for row in rows):
        raise ValueError("Expected at least one triangle, each as (left, core, right).")
    corners = check_finite("triangles", np.array(rows, dtype=float))
    if (wrong := (np.diff(corners) < 0).any(axis=1)).any():
        raise ValueError(f"Triangle {wrong.argmax()} needs left <= core <= right.")
    return corners


def _memberships(corners: Array, x: Array) -> Array:
    with np.errstate(over="ignore"):
        return SHAPES["tri"].value(x[:, None], *corners.T)


def _crossings(corners: Array) -> tuple[Array, Array, Array]:
    """Where sides cross: value, height, and how far rounding the value can move the height."""
    foot = corners[:, ::2].T.ravel()
    run = np.tile(corners[:, 1], 2) - foot  # a side is x = foot + height * run
    foot, run = foot[run != 0], run[run != 0]
    i, j = np.triu_indices(len(foot), 1)
    with np.errstate(all="ignore"):
        # Two sides cross at the height (f' - f) / (r - r').
        height = (foot[j] - foot[i]) / (run[i] - run[j])
        i, j, height = (part[(height > 0) & (height < 1)] for part in (i, j, height))
        steeper = np.where(np.abs(run[i]) < np.abs(run[j]), i, j)
        x = foot[steeper] + height * run[steeper]
        return x, height, np.abs(4 * np.spacing(x) / run[steeper])


def _bends(xs: list[float], mus: list[float]) -> list[tuple[float, float]]:
    """The points without those that repeat, lie on a straight line, or lead in or out at 0."""
    kept: list[tuple[float, float]] = []
    for x, mu in zip(xs, mus, strict=True):
        if kept and kept[-1] == (x, mu):
            continue
        while len(kept) > 1 and kept[-2][0] < kept[-1][0] < x:
            (a, mu_a), (b, mu_b) = kept[-2:]
            if abs(mu_a + (mu - mu_a) * ((b - a) / (x - a)) - mu_b) > 1e-12:
                break
            kept.pop()
        kept.append((x, mu))
    raised = [i for i, (_, mu) in enumerate(kept) if mu > 0]
    return kept[max(raised[0] - 1, 0) : raised[-1] + 2] if raised else []
