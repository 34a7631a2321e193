"""ETS: exponential smoothing of a level, a slope and a season, all of which may change."""

from dataclasses import dataclass, fields, replace
from itertools import product
from typing import Self

import numpy as np

from ..._checks import Array, check_integer
from ..core.forecaster import Forecaster
from ..core.lags import Times
from ..core.method import Paths
from ..core.seasons import Season
from .arima import RECENT

# The grid. Beta is a share of alpha, and gamma a share of 1 - alpha, which keeps a model stable.
ALPHAS = (0.02, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)
TRENDS = [
    (0.0, 0.0),
    *product((0.0, 0.05, 0.15, 0.4, 1.0), (0.8, 0.9, 0.95, 0.98, 1.0)),
]  # beta, phi
GAMMAS = (0.0, 0.15, 0.3, 0.6)
NO_SEASON, OFFSETS, FACTORS = 0, 1, 2

# Chosen on the validation split.
STEADY_MARGIN = 4  # of AICc: an undamped trend is a risky bet, and must earn its place
SOFTNESS = 4  # a model's weight is exp(-AICc / SOFTNESS)
FIRST_CYCLES = 3  # a season that evolves starts from these; a fixed one is measured on all
KEPT = 60  # the best models, whose forecasts are averaged


@dataclass(frozen=True)
class Models:
    """Many Holt-Winters models, which run side by side. Each array has an entry per model."""

    alpha: Array
    beta: Array
    phi: Array  # 0 means no trend, and 1 an undamped one
    gamma: Array
    season: Array

    @classmethod
    def grid(cls, seasons: list[int]) -> Self:
        rows = [
            (alpha, beta * alpha, phi, gamma * (1 - alpha), season)
            for season, alpha, (beta, phi) in product(seasons, ALPHAS, TRENDS)
            for gamma in (GAMMAS if season != NO_SEASON and alpha < 1 else [0.0])
        ]
        return cls(*np.transpose(rows))

    def __getitem__(self, rows: Times) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def n_parameters(self, m: int) -> Array:
        """Alpha, the first level and the errors' variance; then the trend's, and the season's."""
        of_trend = (self.phi > 0) * (1 + (self.beta > 0) + (self.phi < 1))
        return 3 + of_trend + (self.season != NO_SEASON) * (m - 1) + (self.gamma > 0)


@dataclass
class State:
    """All that the models remember. One of a model's factors and offsets stays at 1, or at 0."""

    level: Array
    slope: Array
    factors: Array  # a row for each place in the cycle
    offsets: Array
    time: int = 0

    @classmethod
    def at_start(cls, models: Models, y: Array, m: int) -> Self:
        """The history's season, its straight line's slope, and its early level."""
        count, t = len(models.alpha), np.arange(len(y))
        state = cls(np.zeros(count), np.zeros(count), np.ones((m, count)), np.zeros((m, count)))
        for kind, evolves in product(np.unique(models.season), (False, True)):
            own, adjusted = (models.season == kind) & ((models.gamma > 0) == evolves), y
            if kind != NO_SEASON:
                measured = y[: FIRST_CYCLES * m] if evolves else y
                season = Season.measured(measured, m, multiplies=kind == FACTORS)
                effects = state.factors if kind == FACTORS else state.offsets
                effects[:, own], adjusted = season.effects[:, None], season.removed(y)
            slope = (models.phi[own] > 0) * np.cov(t, adjusted)[0, 1] / t.var(ddof=1)
            # The early values count as much as the model would let them, were time reversed.
            weights = (1 - models.alpha[own, None]) ** t
            weights /= weights.sum(axis=1, keepdims=True)
            state.level[own] = weights @ adjusted - slope * (weights @ t + 1)
            state.slope[own] = slope
        return state

    def advance(self, models: Models, values: Array) -> Array:
        """Take in the values one by one. Returns each model's forecast of each of them."""
        of_factor = models.gamma * (models.season == FACTORS)
        of_offset = models.gamma - of_factor
        multiplies, forecasts = of_factor.any(), np.empty((len(values), len(self.level)))
        for i, value in enumerate(values):
            place = (self.time + i) % len(self.factors)
            factor, offset = self.factors[place], self.offsets[place]
            slope = models.phi * self.slope
            expected = self.level + slope
            forecasts[i] = expected * factor + offset

            # The level, the slope and the season each move by a share of the error.
            error = (value - forecasts[i]) / factor
            self.level = expected + models.alpha * error
            self.slope = slope + models.beta * error
            offset += of_offset * error
            if multiplies:
                factor += of_factor * (value / np.maximum(expected, 0.1 * value) - factor)
        self.time += len(values)
        return forecasts

    def ahead(self, models: Models, h: int) -> Array:
        """Shape (h, models)."""
        steps = np.arange(1, h + 1)
        trend = self.level + self.slope * np.cumsum(models.phi ** steps[:, None], axis=0)
        places = (self.time + steps - 1) % len(self.factors)
        return trend * self.factors[places] + self.offsets[places]


class ETSForecaster(Forecaster):
    """Holt-Winters smoothing: a weighted mean of the models on a grid that fit best, by AICc.

    A model has no trend, a damped one or a steady one; and no season, or one of offsets or of
    factors, which may evolve. Its errors count as absolute or as relative, whichever fits better.
    It uses the latest 600 values, or four seasons, and takes its starting state from them.

    Parameters
    ----------
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.

    Attributes
    ----------
    trend_ : {"none", "damped", "steady"}
        The best model's trend.
    season_ : {"none", "additive", "multiplicative"}
        The best model's season.
    alpha_, beta_, gamma_, phi_ : float
        The best model's shares of the error for the level, the slope and the season; and its
        slope's damping, which is 0 if it has no trend.

    References
    ----------
    Hyndman and Athanasopoulos (2021). *Forecasting: Principles and Practice*. Third edition,
    OTexts.

    Examples
    --------
    >>> model = fz.ETSForecaster(1).fit(2.0 * np.arange(20))
    >>> model.predict(h=2)["forecast"].round(1).tolist()
    [40.0, 42.0]
    """

    def __init__(self, season_length: int = 12) -> None:
        self.season_length = season_length

    def _needs(self) -> int:
        check_integer("season_length", self.season_length)
        return 4

    def _first_used(self, n: int) -> int:
        return max(n - max(RECENT, 4 * self.season_length), 0)

    def _seasons_possible(self, y: Array) -> list[int]:
        if self.season_length == 1 or len(y) < 2 * self.season_length:
            return [NO_SEASON]
        return [NO_SEASON, OFFSETS, FACTORS] if y.min() > 0 else [NO_SEASON, OFFSETS]

    def _fit(self, y: Array, X: Array | None) -> None:
        y, m = y[self._first_used(len(y)) :], self.season_length
        models = Models.grid(self._seasons_possible(y))
        with np.errstate(all="ignore"):
            forecasts = State.at_start(models, y, m).advance(models, y)
            scores = _aicc(y, forecasts, models.n_parameters(m))
        # Rounding lets the grid's order, and not round-off, settle ties.
        scores = (scores - scores.min() + STEADY_MARGIN * (models.phi == 1)).round(6)

        best = np.argsort(scores, kind="stable")[:KEPT]
        weights = np.exp((scores[best[0]] - scores[best]) / SOFTNESS)
        self._models, self._weights = models[best], weights / weights.sum()

        first = best[0]
        self.alpha_, self.beta_ = float(models.alpha[first]), float(models.beta[first])
        self.gamma_, self.phi_ = float(models.gamma[first]), float(models.phi[first])
        self.trend_ = {0: "none", 1: "steady"}.get(models.phi[first], "damped")
        self.season_ = ("none", "additive", "multiplicative")[int(models.season[first])]

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._from_one_start(y, np.array([len(y)]), h)[0]

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        """For long paths, twelve origins share a starting state, and so a pass over the series."""
        together = 12 if h > 1 else 1
        groups = np.split(origins, range(together, len(origins), together))
        return Paths(np.vstack([self._from_one_start(y, group, h) for group in groups]))

    def _from_one_start(self, y: Array, origins: Times, h: int) -> Array:
        first = self._first_used(origins[0])
        y, origins = y[first : origins[-1]], origins - first
        # Another history may be too short for a season, or have a zero, which rules out factors.
        possible = min(self._seasons_possible(y)[-1], self._seasons_possible(y[: origins[0]])[-1])
        models = replace(self._models, season=np.minimum(self._models.season, possible))
        models = replace(models, gamma=models.gamma * (models.season != NO_SEASON))

        state, paths = State.at_start(models, y[: origins[0]], self.season_length), []
        for t in origins:
            state.advance(models, y[state.time : t])
            paths.append(state.ahead(models, h) @ self._weights)
        return np.array(paths)


def _aicc(y: Array, forecasts: Array, k: Array) -> Array:
    """Minus twice the log-likelihood, but for a constant, plus the penalty for k parameters."""
    n, unit = len(y), np.abs(y).max() or 1.0
    errors, forecasts = (y[:, None] - forecasts) / unit, forecasts / unit
    misfit = n * np.log((errors**2).mean(axis=0) + 1e-20)
    if y.min() > 0:
        relative = n * np.log(((errors / forecasts) ** 2).mean(axis=0) + 1e-18)
        misfit = np.fmin(misfit, relative + 2 * np.log(forecasts).sum(axis=0))
    return np.nan_to_num(misfit, nan=np.inf) + 2 * k * n / np.maximum(n - k - 1, 0.5)
