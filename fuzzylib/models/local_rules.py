"""Consequents for given rules, each fitted on its own rows by least absolute error."""

import numpy as np

from .._checks import Array

PASSES = 5
FAINT = 0.02  # rows that belong to a rule by less than this are left out of its fit
BLOCK = 4096


def fit_local_lines(
    A: Array, Y: Array, U: Array, weights: Array, ridge: float, shared_ridge: float
) -> tuple[Array, Array]:
    """Coefficients (rules, terms, outputs), and each rule's mean absolute error (rules, outputs).

    ``A`` (n, terms) ends in a column of ones, ``Y`` (n, outputs) is NaN where unknown, and ``U``
    (n, rules) holds memberships. The ridge pulls each rule toward one line fitted to all rows,
    and ``shared_ridge`` pulls that line's slopes toward zero.
    Weighting each row by 1 / |its last error| turns least squares toward absolute error.
    """
    known, Y = np.isfinite(Y.T), np.nan_to_num(Y.T)
    (outputs, _), terms, rules = Y.shape, A.shape[1], U.shape[1]
    members = [np.flatnonzero(u > FAINT) for u in U.T]
    eye, errors = np.eye(terms), np.maximum(np.abs(Y), 1)
    for _ in range(PASSES):
        w = weights * known / np.maximum(errors, 0.3)
        gram, right = np.zeros((rules, outputs, terms, terms)), np.zeros((rules, outputs, terms, 1))
        for r, own in enumerate(members):
            for rows in np.split(own, range(BLOCK, len(own), BLOCK)):
                part, root = A[rows].T.copy(), np.sqrt(w[:, rows] * U[rows, r])
                right[r, :, :, 0] += (root**2 * Y[:, rows]) @ part.T
                for k in range(outputs):
                    weighted = part * root[k]
                    gram[r, k] += weighted @ weighted.T
        mild = np.diag([shared_ridge] * (terms - 1) + [0]) + 1e-6 * eye
        shared = np.linalg.solve(gram.sum(axis=0) + mild, right.sum(axis=0))
        lines = np.linalg.solve(gram + (ridge + 1e-6) * eye, right + ridge * shared)[..., 0]
        errors = np.abs(Y - _blend(lines, A, U))
    typical = (np.minimum(errors, 50) * known) @ U + 1
    return lines.transpose(0, 2, 1), (typical / (known @ U + 1)).T


def _blend(lines: Array, A: Array, U: Array) -> Array:
    """The rules' weighted forecast (outputs, n), in blocks that fit the cache."""
    blended = np.empty((lines.shape[1], len(A)))
    for start in range(0, len(A), BLOCK):
        rows = slice(start, start + BLOCK)
        part, strengths = A[rows].T.astype(float), U[rows].T.astype(float, order="C")
        blended[:, rows] = sum(u * (line @ part) for line, u in zip(lines, strengths, strict=True))
    return blended
