"""Triangular fuzzy numbers and their arithmetic."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, check_number
from .shapes import SHAPES


@dataclass(frozen=True)
class Triangular:
    """The fuzzy number "about ``core``, and surely between ``left`` and ``right``".

    Sums, differences and multiples by a plain number are exact. A product or quotient of two
    triangles has curved sides: the result is the triangle with the same support and core.

    Iterating over a triangle gives its three corners, in order.

    Parameters
    ----------
    left : float
        The left end, at most ``core``.
    core : float
        The value whose membership is 1.
    right : float
        The right end, at least ``core``.

    Examples
    --------
    >>> t = fz.Triangular(1, 2, 6)
    >>> t.alpha_cut(0.5), t.centroid()
    ((1.5, 4.0), 3.0)
    >>> 10 - 2 * t
    Triangular(left=-2.0, core=6.0, right=8.0)
    """

    left: float
    core: float
    right: float

    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to our operators

    def __post_init__(self) -> None:
        if not (all(map(math.isfinite, self)) and self.left <= self.core <= self.right):
            raise ValueError(f"A triangle needs finite left <= core <= right; got {tuple(self)}.")
        for name in ("left", "core", "right"):
            object.__setattr__(self, name, float(getattr(self, name)))

    def __iter__(self) -> Iterator[float]:
        return iter((self.left, self.core, self.right))

    def membership(self, x: ArrayLike) -> Array:
        """The degree, from 0 to 1, to which each ``x`` is a possible value.

        Parameters
        ----------
        x : float or array of any shape
            The values.

        Returns
        -------
        float or array of the shape of x
            The memberships.
        """
        with np.errstate(over="ignore"):
            return SHAPES["tri"].value(np.asarray(x, dtype=float), *self)[()]

    def alpha_cut(self, alpha: float) -> tuple[float, float]:
        """The interval of values with membership at least ``alpha``; at 0, the support.

        Parameters
        ----------
        alpha : float
            The height of the cut, from 0 to 1.

        Returns
        -------
        (float, float)
            The interval's left and right ends.
        """
        alpha = check_number("alpha", alpha, 0, 1, "[]")
        low, high = ((1 - alpha) * end + alpha * self.core for end in (self.left, self.right))
        return min(low, self.core), max(high, self.core)

    def centroid(self) -> float:
        """The centre of gravity.

        Returns
        -------
        float
            The mean of the three corners.
        """
        return sum(self) / 3

    def __neg__(self) -> Triangular:
        return Triangular(-self.right, -self.core, -self.left)

    def __add__(self, other: Triangular | float) -> Triangular:
        return Triangular(*(a + b for a, b in zip(self, _triangle(other), strict=True)))

    def __sub__(self, other: Triangular | float) -> Triangular:
        return self + -other

    def __rsub__(self, other: float) -> Triangular:
        return -self + other

    def __mul__(self, other: Triangular | float) -> Triangular:
        other = _triangle(other)
        products = [a * b for a in self for b in other]
        return Triangular(min(products), self.core * other.core, max(products))

    def __truediv__(self, other: Triangular | float) -> Triangular:
        other = _triangle(other)
        if other.left <= 0 <= other.right:
            raise ZeroDivisionError(f"Cannot divide by {other}: its support holds zero.")
        quotients = [a / b for a in self for b in other]
        return Triangular(min(quotients), self.core / other.core, max(quotients))

    def __rtruediv__(self, other: float) -> Triangular:
        return _triangle(other) / self

    __radd__ = __add__
    __rmul__ = __mul__


def _triangle(value: Triangular | float) -> Triangular:
    return value if isinstance(value, Triangular) else Triangular(value, value, value)
