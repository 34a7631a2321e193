"""Fuzzy sets whose membership is piecewise linear."""

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, check_finite, check_number


class Polygonal:
    """A fuzzy set drawn through corners. It may be empty, lower than 1, or in several pieces.

    Parameters
    ----------
    corners : array of shape (n, 2)
        Value and membership, in order of value. A repeated value makes a vertical side, where
        the membership is the highest one given. Outside the corners it is 0.

    Attributes
    ----------
    corners : array of shape (n, 2)
        As given, in floats.

    Examples
    --------
    >>> p = fz.Polygonal([(0, 0), (1, 1), (2, 0), (4, 0), (4, 0.5), (6, 0)])
    >>> p.alpha_cut(0.25), p.height, p.support
    ([(0.25, 1.75), (4.0, 5.0)], 1.0, (0.0, 6.0))
    """

    def __init__(self, corners: ArrayLike) -> None:
        points = check_finite("corners", np.array(corners, dtype=float))
        self.corners = points if points.size else np.empty((0, 2))
        if self.corners.shape[1:] != (2,):
            raise ValueError(f"corners must have shape (n, 2); got {points.shape}.")
        x, mu = self.corners.T
        if (np.diff(x) < 0).any() or (mu < 0).any() or (mu > 1).any():
            raise ValueError(f"Values must rise and memberships lie in [0, 1]; got {points}.")

    @property
    def height(self) -> float:
        """The largest membership.

        Returns
        -------
        float
            From 0 to 1.
        """
        return float(self.corners[:, 1].max(initial=0))

    @property
    def is_empty(self) -> bool:
        """Whether no value has any membership.

        Returns
        -------
        bool
            True if the height is 0.
        """
        return self.height == 0

    @property
    def support(self) -> tuple[float, float]:
        """The least interval that holds every piece.

        Returns
        -------
        (float, float)
            Its left and right ends. An empty set has none, and raises ValueError.
        """
        pieces = self._nonempty("support").alpha_cut(0)
        return pieces[0][0], pieces[-1][1]

    def membership(self, x: ArrayLike) -> Array:
        """The degree, from 0 to 1, to which each ``x`` belongs to the set.

        Parameters
        ----------
        x : float or array of any shape
            The values.

        Returns
        -------
        float or array of the shape of x
            The memberships.
        """
        x = np.asarray(x, dtype=float)
        result = np.where(np.isnan(x), np.nan, 0.0)
        for (a, mu_a), (b, mu_b) in zip(self.corners[:-1], self.corners[1:], strict=True):
            inside = (a < x) & (x < b)
            result[inside] = mu_a + (mu_b - mu_a) * ((x[inside] - a) / (b - a))
        for a, mu_a in self.corners:
            result[x == a] = np.maximum(result[x == a], mu_a)
        return result[()]

    def alpha_cut(self, alpha: float) -> list[tuple[float, float]]:
        """The intervals with membership at least ``alpha``; at 0, the pieces of the support.

        Parameters
        ----------
        alpha : float
            The height of the cut, from 0 to 1.

        Returns
        -------
        list of (float, float)
            Each piece's ends, from left to right. The list is empty above the set's height.
        """
        alpha = check_number("alpha", alpha, 0, 1, "[]")
        points = self.corners.tolist()
        pieces: list[tuple[float, float]] = []
        for (a, mu_a), (b, mu_b) in zip(points, points[1:] + points[-1:], strict=True):
            if max(mu_a, mu_b) < alpha or mu_a == mu_b == 0:
                continue
            start = a if mu_a >= alpha else b - (b - a) * (mu_b - alpha) / (mu_b - mu_a)
            end = b if mu_b >= alpha else a + (b - a) * (mu_a - alpha) / (mu_a - mu_b)
            if pieces and start <= pieces[-1][1]:
                start = pieces.pop()[0]
            pieces.append((start, end))
        return pieces

    def centroid(self) -> float:
        """The exact centre of gravity. Isolated points, having no area, count by their height.

        Returns
        -------
        float
            The centre. An empty set has none, and raises ValueError.
        """
        x, mu = self._nonempty("centre of gravity").corners.T
        # Each side is the top of a trapezoid from a to b, measured from the first corner.
        a, b = x[:-1] - x[0], x[1:] - x[0]
        mu_a, mu_b = mu[:-1], mu[1:]
        area = ((b - a) * (mu_a + mu_b) / 2).sum()
        if area == 0:
            return float(np.average(x, weights=mu))
        # moment = (b - a) (mu_a (2a + b) + mu_b (a + 2b)) / 6, and the centre is moment / area
        moments = (b - a) / area * (mu_a * (2 * a + b) + mu_b * (a + 2 * b)) / 6
        return float(x[0] + moments.sum())

    def _nonempty(self, what: str) -> "Polygonal":
        if self.is_empty:
            raise ValueError(f"An empty set has no {what}. Ask fewer experts to agree.")
        return self

    def __repr__(self) -> str:
        return f"Polygonal([{', '.join(f'({x:.6g}, {mu:.6g})' for x, mu in self.corners)}])"
