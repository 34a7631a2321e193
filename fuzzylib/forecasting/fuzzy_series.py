"""Fuzzy time series: fuzzify, relate, defuzzify."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import clone

from .._checks import Array, check_choice, check_integer
from .arima import LIMITS, ARIMAForecaster, check_order
from .base import Forecaster
from .fuzzy_parts import IntervalFuzzifier, RuleGroups
from .lags import Differencing, Lags, Times, lag_list, lagged


def sarima_lags(
    order: Sequence[int], seasonal_order: Sequence[int] = (0, 0, 0), season_length: int = 1
) -> tuple[list[int], list[int]]:
    """The lags of the series, and of its residuals, in a SARIMA model's expanded equation.

    >>> fz.sarima_lags((1, 1, 0), (0, 1, 1), 12)
    ([1, 2, 12, 13, 14], [12])
    """
    (p, d, q), (P, D, Q) = check_order("order", order), check_order("seasonal", seasonal_order)
    m = check_integer("season_length", season_length)

    def powers(plain: int, seasonal: int) -> list[int]:
        return sorted({i + m * j for i in range(plain + 1) for j in range(seasonal + 1)} - {0})

    return powers(p + d, P + D), powers(q, Q)


@dataclass
class Chain:
    """The three parts at work on a series ``z`` and its residuals ``e``."""

    fuzzifier: Any
    relation: Any
    defuzzifier: Any
    lags: list[int]
    residual_lags: list[int]
    joint: bool

    def rows(self, z: Array, e: Array, times: Times) -> Array:
        """What a forecast for each time may see. The row for t + 1 begins with z(t)."""
        return np.hstack([lagged(z, self.lags, times), lagged(e, self.residual_lags, times)])

    def fit(self, z: Array, e: Array, times: Times) -> Self:
        """``times`` are consecutive, and nothing after the last is used."""
        if self.joint:
            rows = self.rows(z, e, np.append(times, times[-1] + 1))
            self.fuzzifier = clone(self.fuzzifier).fit(rows)
            after = _memberships(self.fuzzifier, rows[1:])
        else:
            seen = slice(times[0] - max([*self.lags, *self.residual_lags]), times[-1] + 1)
            if self.residual_lags:
                free = {"bounds": None} if hasattr(self.fuzzifier, "bounds") else {}
                self.residual_fuzzifier = clone(self.fuzzifier).set_params(**free)
                self.residual_fuzzifier.fit(e[seen, None])
            self.fuzzifier = clone(self.fuzzifier).fit(z[seen, None])
            after = _memberships(self.fuzzifier, z[times, None])
        self.relation = clone(self.relation).fit(self._before(z, e, times), after)
        if not isinstance(self.defuzzifier, str):
            self.defuzzifier = clone(self.defuzzifier).fit(after, z[times])
        return self

    def predict(self, z: Array, e: Array, times: Times) -> Array:
        """One step ahead for each time."""
        u = self.relation.predict(self._before(z, e, times)).reshape(len(times), -1)
        if not isinstance(self.defuzzifier, str):
            return self.defuzzifier.predict(u)
        centers = np.sort(self.fuzzifier.cluster_centers_[:, 0])
        if self.defuzzifier == "largest":
            return centers[u.argmax(axis=1)]
        u = np.maximum(u, 1e-300)
        return u @ centers / u.sum(axis=1)

    def _before(self, z: Array, e: Array, times: Times) -> Array:
        rows = self.rows(z, e, times)
        if self.joint:
            return _memberships(self.fuzzifier, rows)
        own, errors = np.hsplit(rows, [len(self.lags)])
        parts = [_memberships(self.fuzzifier, column[:, None]) for column in own.T]
        parts += [_memberships(self.residual_fuzzifier, column[:, None]) for column in errors.T]
        return np.hstack(parts)


def _memberships(fuzzifier: Any, rows: Array) -> Array:
    """With the sets sorted by centre."""
    return fuzzifier.transform(rows)[:, np.argsort(fuzzifier.cluster_centers_[:, 0], kind="stable")]


class FuzzyTimeSeriesForecaster(Forecaster):
    """Turn values into memberships, learn what follows what, and turn the result back.

    The defaults are the method of Chen (1996). Further ahead, forecasts are fed back, and future
    residuals count as zero. So do the residuals that differencing leaves undefined at the start.

    Parameters
    ----------
    fuzzifier : transformer with ``cluster_centers_``, optional
        :class:`IntervalFuzzifier`, the default, or :class:`FuzzyCMeans`.
    relation : estimator from memberships to memberships, optional
        :class:`RuleGroups`, the default; :class:`SetNumberRelation`; or a regressor with several
        outputs.
    defuzzifier : {"mean", "largest"} or a regressor
        The centres weighted by membership, the centre of the largest, or a learned map.
    lags : int, sequence of int, or ARIMAForecaster
        An ARIMA model is fitted first, and gives lags of both the series and its residuals.
    difference : int or sequence of int
        As in :class:`LaggedForecaster`.
    joint : bool
        Cluster whole rows of lags, in place of single values. Lag 1 is then always included.

    Attributes
    ----------
    fuzzifier_, relation_, defuzzifier_ : the fitted parts
    lags_, residual_lags_ : list of int
    arima_ : ARIMAForecaster or None

    Examples
    --------
    >>> model = fz.FuzzyTimeSeriesForecaster(fz.IntervalFuzzifier(3, (5, 35)))
    >>> model.fit([10, 20, 30] * 8).predict(h=3)["forecast"].tolist()
    [10.0, 20.0, 30.0]
    """

    def __init__(
        self,
        fuzzifier: Any = None,
        relation: Any = None,
        defuzzifier: Any = "mean",
        lags: Lags | ARIMAForecaster = 1,
        difference: Lags = 0,
        *,
        joint: bool = False,
    ) -> None:
        self.fuzzifier = fuzzifier
        self.relation = relation
        self.defuzzifier = defuzzifier
        self.lags = lags
        self.difference = difference
        self.joint = joint

    def _needs(self) -> int:
        if isinstance(self.lags, ARIMAForecaster):
            return max(self.lags._needs(), longest_lag(self.lags) + 3 + self._lost())
        return max(lag_list("lags", self.lags), default=1) + 3 + self._lost()

    def _lost(self) -> int:
        return Differencing(self.difference).order

    def _memory(self) -> int:
        return self._differencing.order + max([*self.lags_, *self.residual_lags_])

    def _fit(self, y: Array, X: Array | None) -> None:
        if isinstance(self.defuzzifier, str):
            check_choice("defuzzifier", self.defuzzifier, ("mean", "largest"))
        self._differencing = Differencing(self.difference)
        if isinstance(self.lags, ARIMAForecaster):
            self._take_lags(clone(self.lags).fit(y), self.joint)
        else:
            lags = lag_list("lags", self.lags)
            self.arima_: Any = None
            self.residual_lags_: list[int] = []
            self.lags_ = sorted({*lags, *[1] * (self.joint or not lags)})
        fuzzifier = IntervalFuzzifier() if self.fuzzifier is None else self.fuzzifier
        relation = RuleGroups() if self.relation is None else self.relation
        chain = Chain(
            fuzzifier, relation, self.defuzzifier, self.lags_, self.residual_lags_, self.joint
        )
        self._keep(chain.fit(*self._series(y), np.arange(self._memory(), len(y))))

    def _take_lags(self, arima: Any, with_latest: bool) -> None:
        self.arima_ = arima
        lags, self.residual_lags_ = sarima_lags(
            arima.order_, arima.seasonal_order_, arima.season_length
        )
        self.lags_ = sorted({*lags, *[1] * (with_latest or not lags)})

    def _keep(self, chain: Chain) -> None:
        self._chain, self.fuzzifier_ = chain, chain.fuzzifier
        self.relation_, self.defuzzifier_ = chain.relation, chain.defuzzifier

    def _series(self, y: Array) -> tuple[Array, Array]:
        """The differences and the residuals, each at their own times."""
        known = self.arima_ is not None and self.residual_lags_ and len(y) >= self.arima_._memory()
        e = np.nan_to_num(self.arima_.residuals(y)) if known else np.zeros(len(y))
        return self._differencing.aligned(y), e

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        z, e = (np.append(part, np.zeros(h)) for part in self._series(y))
        for t in range(len(y), len(z)):
            z[t] = self._chain.predict(z, e, np.array([t]))[0]
        return self._differencing.undo(y, z[len(y) :])


def longest_lag(arima: ARIMAForecaster) -> int:
    """The longest lag that the model can come to have, whatever order it chooses."""
    m, order, seasonal = arima.season_length, arima.order, arima.seasonal_order
    if seasonal is None:
        seasonal = (0, 0, 0) if order is not None or m == 1 else (LIMITS[2] * (m <= 24), 1, 0)
    own, residual = sarima_lags(order or (LIMITS[0], 2, LIMITS[1]), seasonal, m)
    return max([1, *own, *residual])
