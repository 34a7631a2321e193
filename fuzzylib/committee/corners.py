"""The regression of the actual values on all experts' corners: equation 45 of Chen (2012).

Nobody holds all the values, so it is fitted from sums of products. Its weights are an intercept,
and then three for each expert. The paper's columns of memberships are constant, and so amount
to that intercept. A stands for the corners less their means, with a row for each period.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from .._checks import Array
from .granule import Granule

#: A direction in which the corners vary less than this share of the most is only round-off.
ROUND_OFF = 1e-10


def corner_table(reports: Sequence[Granule], periods: Iterable[int]) -> Array:
    """Every expert's triangle in each of the periods: shape (n, experts, 3)."""
    return np.array([[report.forecasts[t] for report in reports] for t in periods])


def corner_sums(corners: Array, y: Array) -> Array:
    """Sums of products of 1, every expert's corners (n, experts, 3), and the rest r.

    The rest is what the mean of the cores leaves over.
    """
    rest = y - corners[:, :, 1].mean(axis=1)
    rows = np.column_stack([np.ones(len(y)), corners.reshape(len(y), -1), rest])
    return rows.T @ rows


def least_squares_weights(sums: Array, corners: Array) -> Array:
    """The regression as printed, from the pooled sums and the ``corners`` of the same rows."""
    means, centred = _centred(sums)
    # The corners are public, and so nearly collinear that A'A from the sums has too few digits.
    A = corners.reshape(len(corners), -1) - means[:-1]
    # w = (A'A)^-1 A'r, or the shortest solution if there are many
    inverse = np.linalg.pinv(A, ROUND_OFF)
    return _weights(inverse @ (inverse.T @ centred[:-1, -1]), means)


def ridge_weights(sums: Array) -> Array:
    """The regression with a ridge, which pulls it toward the plain mean of the cores."""
    means, centred = _centred(sums)
    AtA, Atr = centred[:-1, :-1], centred[:-1, -1]
    # lambda = trace A'A. The small terms keep it above zero when the corners never vary.
    ridge = np.trace(AtA) + 1e-12 * np.trace(sums[1:, 1:]) + np.finfo(float).tiny
    # w = (A'A + lambda I)^-1 A'r
    return _weights(np.linalg.solve(AtA + ridge * np.eye(len(AtA)), Atr), means)


def _centred(sums: Array) -> tuple[Array, Array]:
    """The means of the corners and of r, and the sums of products of their departures."""
    n = sums[0, 0]  # the column of ones puts the count and the plain sums in the first row
    means = sums[0, 1:] / n
    # sum of (x - mean x)(y - mean y) = sum of x y - n (mean x)(mean y)
    return means, sums[1:, 1:] - n * np.outer(means, means)


def _weights(w: Array, means: Array) -> Array:
    """From the slopes of r, the intercept and slopes of the value itself."""
    intercept = means[-1] - means[:-1] @ w
    n_experts = len(w) // 3
    mean_of_cores = np.tile([0, 1 / n_experts, 0], n_experts)
    return np.append(intercept, w + mean_of_cores)
