"""The partial consensus of forecasters whose ranges have been calibrated."""

from collections.abc import Sequence

import numpy as np

from ..._checks import Array, check_integer, check_level
from ...forecasting.core.forecaster import Forecaster
from ...forecasting.core.lags import Times
from ...forecasting.core.method import Method, Paths, Traits
from .quorum import agreement, outline


class ConsensusForecaster(Forecaster):
    """The consensus of the experts' calibrated intervals, each taken as a triangle.

    ``predict_fuzzy`` gives the range on which ``quorum`` experts agree or, if there is none, the
    most that do. If each of K misses with probability p, it misses with at most
    K p / (K - quorum + 1). As everywhere, ``level`` calibrates that range afresh.

    Parameters
    ----------
    experts : list of forecasters
        They are copied, not changed.
    quorum : int, optional
        How many experts must agree. The default is a majority.
    expert_level : float
        Each expert's level, in per cent.

    Attributes
    ----------
    experts_ : list of forecasters
        The fitted copies.

    Examples
    --------
    >>> experts = [
    ...     fz.LastValueForecaster(),
    ...     fz.MeanForecaster(),
    ...     fz.MovingAverageForecaster(),
    ... ]
    >>> model = fz.ConsensusForecaster(experts).fit(
    ...     np.random.default_rng(0).normal(10, 1, 200)
    ... )
    >>> model.predict_fuzzy().round()
        ds  left  core  right
    0  200   8.0  10.0   12.0
    """

    def __init__(
        self, experts: Sequence[Forecaster], quorum: int | None = None, expert_level: float = 90
    ) -> None:
        self.experts = experts
        self.quorum = quorum
        self.expert_level = expert_level

    def _traits(self) -> Traits:
        return Traits(refits=1)

    def _needs(self) -> int:
        check_integer("The number of experts", len(self.experts))
        p = check_level(self.expert_level) / 100
        spare = next(k for k in range(1, 10**9) if k * min(k + 1, 12) / 2 >= p / (1 - p) - 1e-9)
        return max(spare, *(Method(expert).needs() for expert in self.experts)) + spare

    def _memory(self) -> int:
        return max(Method(expert).memory() for expert in self.experts_)

    def _fit(self, y: Array, X: Array | None) -> None:
        k = len(self.experts)
        self._quorum = (
            k // 2 + 1 if self.quorum is None else check_integer("quorum", self.quorum, 1, k)
        )
        history = self._fitted_to.training.ready  # y, with its dates and its gaps
        self.experts_ = [Method(expert).fitted_to(history).forecaster for expert in self.experts]

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._forecast_paths(y, np.array([len(y)]), h, X).forecast[0]

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        """The forecast is the consensus' centre of gravity."""
        triangles = []
        for expert in map(Method, self.experts_):
            paths = expert.paths(y, origins, h)
            widths = expert.widths(self.expert_level, y, origins, paths)
            low, high = paths.forecast - widths[..., 0], paths.forecast + widths[..., 1]
            triangles.append(np.stack([low, paths.forecast, high], axis=-1))

        rows, votes = (
            np.stack(triangles, axis=2).reshape(-1, len(triangles), 3),
            np.ones(len(triangles)),
        )
        polygons = [agreement(row, self._quorum, votes)[0] for row in rows]
        forecast = np.reshape([polygon.centroid() for polygon in polygons], (len(origins), h))
        return Paths(forecast, np.reshape(list(map(outline, polygons)), (len(origins), h, 3)))
