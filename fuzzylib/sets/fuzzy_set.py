"""A named fuzzy set on the real line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, check_choice, check_finite
from .shapes import SHAPES


@dataclass(frozen=True)
class FuzzySet:
    """A fuzzy set with one of nine membership shapes.

    Parameters
    ----------
    shape : str
        The family, which fixes the meaning of ``parameters`` (MATLAB's order):

        - ``"gbell"``: half-width a, steepness b, centre c
        - ``"gauss"``: sigma, centre
        - ``"gauss2"``: left sigma, left centre, right sigma, right centre
        - ``"sigmoid"``: slope, crossover point
        - ``"tri"``: three corners; ``"trap"`` and ``"pi"``: four corners
        - ``"s"`` and ``"z"``: where the curve starts and stops changing
    parameters : sequence of float
        The numbers that the shape takes, in that order.
    name : str
        The word that stands for the set in a printed rule.

    References
    ----------
    Zadeh (1965). Fuzzy sets. *Information and Control* 8, 338-353.

    Examples
    --------
    >>> warm = fz.FuzzySet("gbell", [5, 2, 20], name="warm")
    >>> warm.membership([15, 20, 30]).round(3)
    array([0.5  , 1.   , 0.059])
    """

    shape: str
    parameters: Sequence[float] | Array
    name: str = ""

    def __post_init__(self) -> None:
        family = SHAPES[check_choice("shape", self.shape, SHAPES)]
        values = check_finite("parameters", np.asarray(self.parameters, dtype=float))
        if values.shape != (len(family.roles),):
            raise ValueError(
                f"A {self.shape} set takes {len(family.roles)} parameters; got {values.tolist()}."
            )
        if not np.array_equal(values, family.repaired(values)):
            need = "widths above zero" if family.exact_log else "corners in rising order"
            raise ValueError(f"A {self.shape} set needs {need}; got {values.tolist()}.")
        object.__setattr__(self, "parameters", tuple(values.tolist()))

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
        return SHAPES[self.shape].value(np.asarray(x, dtype=float), *np.array(self.parameters))[()]

    def gradient(self, x: ArrayLike) -> Array:
        """The membership's derivative in each parameter.

        Parameters
        ----------
        x : float or array of any shape
            The values.

        Returns
        -------
        array of shape ``(*x.shape, parameters)``
            The last axis is in the order of ``parameters``.
        """
        x = np.asarray(x, dtype=float)
        parts = SHAPES[self.shape].log_gradient(x, *np.array(self.parameters))
        return np.stack([self.membership(x) * part for part in parts], axis=-1)
