"""The whole collaborative system, as a forecaster of one series."""

import math

import numpy as np

from .._checks import Array, check_integer, draw_seed, generator
from ..forecasting.core.lags import Lags, lag_list
from ..forecasting.core.method import Traits
from ..forecasting.lagged import LaggedForecaster
from ..models.networks.fuzzy import FuzzyNetworkRegressor
from .expert import LEAST_ROWS, Expert
from .hub import Committee

RECENT = 600  # the values shared out, which bounds the time on long series


class CollaborativeForecaster(LaggedForecaster):
    """Share a series out among fuzzy networks, let them collaborate, and combine them.

    The latest 600 values are cut into equal blocks, one per expert, each overlapping the next
    by half. When it forecasts, every expert is shown the latest lags.

    Parameters
    ----------
    n_experts : int
        The number of experts, and so of blocks.
    random_state : int, optional
        Seeds the first views and the networks. None means 0.
    lags : int or sequence of int
        3 means lags 1, 2 and 3.
    difference : int or sequence of int
        How many first differences to take, or the lags to difference at, such as ``[1, 12]``.
    max_rounds : int
        As in :class:`Committee`.
    rule : {"all", "any"}
        As in :class:`Committee`.
    aggregate : {"regression", "least-squares", "consensus"}
        As in :class:`Committee`.
    network : FuzzyNetworkRegressor, optional
        The settings of every expert's network. Its view and seed are replaced by the expert's.

    Attributes
    ----------
    committee_ : Committee
        The experts, after their rounds.
    history_ : DataFrame
        A row per round and expert, as in :class:`Committee`.

    References
    ----------
    Chen (2012). A collaborative fuzzy-neural system for global CO2 concentration forecasting.
    *International Journal of Innovative Computing, Information and Control* 8, 7679-7696.

    Examples
    --------
    >>> y = 2 * np.arange(40) + np.resize([0, 1], 40)
    >>> model = fz.CollaborativeForecaster(2, lags=1, max_rounds=1).fit(y)
    >>> model.predict(h=2)["forecast"].round().tolist()
    [80.0, 83.0]
    """

    def __init__(
        self,
        n_experts: int = 3,
        random_state: int | None = None,
        *,
        lags: Lags = 3,
        difference: Lags = 1,
        max_rounds: int = 6,
        rule: str = "all",
        aggregate: str = "regression",
        network: FuzzyNetworkRegressor | None = None,
    ) -> None:
        self.n_experts = n_experts
        self.random_state = random_state
        self.lags = lags
        self.difference = difference
        self.max_rounds = max_rounds
        self.rule = rule
        self.aggregate = aggregate
        self.network = network

    def _traits(self) -> Traits:
        return Traits(refits=1)

    def _lags(self) -> tuple[list[int], list[int]]:
        return lag_list("lags", self.lags), []

    def _needs(self) -> int:
        halves = check_integer("n_experts", self.n_experts, most=100) + 1
        return math.ceil((self._memory() + LEAST_ROWS) * halves / 2)

    def _fit(self, y: Array, X: Array | None) -> None:
        y, rng = y[-max(RECENT, 2 * self._needs()) :], generator(self.random_state)
        self.input_names_ = self._input_names()
        length = math.ceil(2 * len(y) / (self.n_experts + 1))
        experts = []
        for i, start in enumerate(np.linspace(0, len(y) - length, self.n_experts).astype(int)):
            part = np.full(len(y), np.nan)
            part[start : start + length] = y[start : start + length]
            settings = self.lags, self.difference, None, draw_seed(rng)
            experts.append(Expert(f"expert {i + 1}", part, *settings, network=self.network))
        committee = Committee(experts, self.max_rounds, rule=self.rule, aggregate=self.aggregate)
        self.regressor_ = self.committee_ = committee.run()
        self.history_ = committee.history_
