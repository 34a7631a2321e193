"""Ridge regression by the normal equations, light enough to call once per epoch."""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from .._checks import Array


def solve_ridge(gram: Array, right: Array, ridge: float) -> Array:
    """Solve (gram + ridge I) b = right; if that is singular, take the shortest b."""
    matrix = gram + ridge * np.eye(len(gram))
    try:
        return cho_solve(cho_factor(matrix, check_finite=False), right, check_finite=False)
    except LinAlgError:
        return np.linalg.lstsq(matrix, right)[0]


def choose_ridge(A: Array, Y: Array) -> float:
    """The ridge with the least generalised cross-validation error, for A (n, p) and Y (n, k).

    GCV is n SSE / (n - df)^2, where df is the trace of the matrix that maps Y to its fit.
    """
    n = len(A)
    eigenvalues, vectors = np.linalg.eigh(A.T @ A)
    if eigenvalues[-1] <= 0:
        return 1.0
    eigenvalues = np.maximum(eigenvalues, 0)
    ridges = eigenvalues[-1] * np.logspace(-12, 2, 29)
    projected = vectors.T @ (A.T @ Y)
    inverse = 1 / (eigenvalues[:, None] + ridges)
    sse = sum(
        ((y[:, None] - A @ (vectors @ (p[:, None] * inverse))) ** 2).sum(axis=0)
        for y, p in zip(Y.T, projected.T, strict=True)
    )
    # Keep one degree of freedom in hand: near an exact fit the quotient is 0 / 0.
    free = n - eigenvalues @ inverse
    score = np.where(free >= 1, sse / np.maximum(free, 1) ** 2, np.inf)
    return float(ridges[np.argmin(score)] if np.isfinite(score).any() else ridges[-1])
