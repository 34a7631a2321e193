"""Forecasting by the partial consensus of several fuzzy regressors."""

import warnings
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin, clone

from ..._checks import Array, check_choice, check_integer, check_number
from ...models._data import check_inputs, check_pairs
from ...models.fuzzy_regression.compromise import CompromiseRegressor
from ...models.fuzzy_regression.model_one import MinimumRangeRegressor
from ...sets.consensus import check_weights
from ...sets.polygonal import Polygonal
from .defuzzifier import CornerNetwork
from .quorum import agreement, choose_h, outline


class ConsensusRegressor(RegressorMixin, BaseEstimator):
    """The evolving partial consensus method of Chen, Wang and Huang (2020).

    Each expert forecasts a triangle, their partial consensus is a polygon, and that is reduced
    to a number. Where too few experts overlap, the row falls back to the largest quorum that
    does, and a warning says so.

    Parameters
    ----------
    experts : list of regressors with ``predict_fuzzy``, optional
        The default is three fuzzy linear regressions with different aims.
    quorum : number or "auto"
        H, the number of experts (or their total weight) that must agree. ``"auto"`` starts at
        two experts' mean weight and adds one at a time, while every training row has a
        consensus and their mean range keeps at least the fraction ``keep`` of the last step's.
    defuzzifier : {"centroid", "network"}
        The centre of gravity, or the paper's network on the polygon's corners.
    random_state : int, optional
        Seeds that network. None means 0.
    weights : array of shape (experts,), optional
        Each expert's votes. By default each has one.
    keep : float
        From 0 to 1. With ``quorum="auto"``, the share of the mean range that a step must keep.

    Attributes
    ----------
    experts_ : list of regressors
        The fitted copies.
    quorum_ : number
        The quorum in use.

    References
    ----------
    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

    Examples
    --------
    >>> model = fz.ConsensusRegressor().fit(
    ...     [[1], [2], [3], [4], [5]], [8, 6.4, 9.5, 9.5, 13]
    ... )
    >>> model.quorum_, model.predict([[6]]).round()
    (3, array([13.]))
    """

    def __init__(
        self,
        experts: Sequence[Any] | None = None,
        quorum: float | str = "auto",
        defuzzifier: str = "centroid",
        random_state: int | None = None,
        *,
        weights: ArrayLike | None = None,
        keep: float = 0.5,
    ) -> None:
        self.experts = experts
        self.quorum = quorum
        self.defuzzifier = defuzzifier
        self.random_state = random_state
        self.weights = weights
        self.keep = keep

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the experts, choose the quorum and train the defuzzifier, all on these rows.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.
        y : array of shape (n,)
            The targets.

        Returns
        -------
        self
            Fitted.
        """
        check_choice("defuzzifier", self.defuzzifier, ("centroid", "network"))
        experts = _default_experts() if self.experts is None else self.experts
        if not experts or not all(hasattr(expert, "predict_fuzzy") for expert in experts):
            raise ValueError(f"Every expert needs a predict_fuzzy method; got {experts!r}.")
        self._votes = check_weights(self.weights, len(experts))
        X, y = check_pairs(self, X, y)

        # Step 1: each expert fits the data.
        self.experts_ = [clone(expert).fit(X, y) for expert in experts]
        triangles = self._triangles(X)
        # Steps 2 and 3: their consensus for each H, and the choice of H.
        self.quorum_ = self._quorum(triangles)
        # Step 4: from a polygon to a number.
        self.defuzzifier_ = None
        if self.defuzzifier == "network":
            self.defuzzifier_ = CornerNetwork(self._polygons(triangles), y, self.random_state)
        return self

    def predict_experts(self, X: ArrayLike) -> Array:
        """Every expert's triangles.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n, experts, 3)
            For each row and expert: left end, core and right end.
        """
        return self._triangles(check_inputs(self, X))

    def predict_consensus(self, X: ArrayLike) -> list[Polygonal]:
        """Each row's consensus.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        list of Polygonal
            One for each of the n rows.
        """
        return self._polygons(self.predict_experts(X))

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """Each consensus in outline.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n, 3)
            For each row: the left end, the middle of the highest part, and the right end.
        """
        return np.array([outline(polygon) for polygon in self.predict_consensus(X)])

    def predict(self, X: ArrayLike) -> Array:
        """Each consensus, defuzzified.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n,)
            The centres of gravity, or the network's outputs.
        """
        polygons = self.predict_consensus(X)
        if self.defuzzifier_ is None:
            return np.array([polygon.centroid() for polygon in polygons])
        return self.defuzzifier_.predict(polygons)

    def _triangles(self, X: Array) -> Array:
        return np.stack([expert.predict_fuzzy(X) for expert in self.experts_], axis=1)

    def _polygons(self, triangles: Array) -> list[Polygonal]:
        polygons, reached = [], []
        for row in triangles:
            polygon, met = agreement(row, self.quorum_, self._votes)
            polygons.append(polygon)
            # Experts that differ by round-off alone do not really disagree.
            reached.append(met or np.ptp(row) <= 1e-5 * np.abs(triangles).max())
        if not all(reached):
            warnings.warn(
                f"{reached.count(False)} row(s) have no consensus of {self.quorum_:g}, first row "
                f"{reached.index(False)}; the largest quorum that agrees was used there.",
                stacklevel=3,
            )
        return polygons

    def _quorum(self, triangles: Array) -> float:
        weighted = self.weights is not None
        if self.quorum == "auto":
            h = choose_h(triangles, self._votes, check_number("keep", self.keep, 0, 1, "[]"))
            return float(h * self._votes.mean()) if weighted else h
        if weighted:
            return check_number("quorum", self.quorum, 0, self._votes.sum() + 1e-12, "(]")
        return check_integer("quorum", self.quorum, 1, len(self._votes))


def _default_experts() -> list[Any]:
    return [
        MinimumRangeRegressor(order=1, satisfaction=0.3),
        MinimumRangeRegressor(order=2, satisfaction=0.5),
        CompromiseRegressor(range_weight=0.01, satisfaction=0.2),
    ]
