"""The seasonal fuzzy time series of Cagcag, Yolcu, Egrioglu and Aladag (2013)."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array, check_choice, check_integer, draw_seed, generator
from .._parallel import run_all
from ..metrics import rmse
from ..models.cmeans import FuzzyCMeans
from ..models.networks.regressor import NetworkRegressor
from .arima import RECENT, ARIMAForecaster, Order
from .fuzzy_series import Chain, FuzzyTimeSeriesForecaster, longest_lag
from .lags import Differencing, Lags, Times

LEAST_ROWS = 8
SIZES = ["n_sets", "n_hidden", "n_defuzzifier"]


class SeasonalFuzzyForecaster(FuzzyTimeSeriesForecaster):
    """SARIMA's lags, clustered together; a network between memberships; a network back.

    The sizes are chosen by one-step error on the latest quarter of the rows, at most 24, and the
    winner is refitted on all (the latest 600). SARIMA is fitted once, on all the training data.
    The printed method is ``difference=0, decay=0, n_networks=1``.

    Parameters
    ----------
    season_length : int
    random_state : int, optional
        None means 0.
    order, seasonal_order : tuple, optional
        As in :class:`ARIMAForecaster`.
    n_sets, n_hidden, n_defuzzifier : int or sequence of int
        The sets, and the two networks' hidden nodes. Every combination is tried.
    difference : "auto", int or sequence of int
        ``"auto"`` takes the differences that SARIMA does. If none is a first difference, it
        adds one where that lowers the variance, since clusters cannot follow a drifting level.
    decay : float
    n_networks : int
        As in :class:`NetworkRegressor`.
    n_jobs : int, optional
    progress : bool

    Attributes
    ----------
    search_ : DataFrame
        Each combination's validation RMSE. It is NaN if there was only one.
    sizes_ : dict
        The combination chosen.

    Examples
    --------
    >>> model = fz.SeasonalFuzzyForecaster(3).fit([10, 20, 30] * 8)
    >>> model.predict(h=3)["forecast"].round(3).tolist()
    [10.0, 20.0, 30.0]
    """

    _refits = 1

    def __init__(
        self,
        season_length: int = 12,
        random_state: int | None = None,
        *,
        order: Order | None = None,
        seasonal_order: Order | None = None,
        n_sets: int | Sequence[int] = (5, 8, 11),
        n_hidden: int | Sequence[int] = (2, 5),
        n_defuzzifier: int | Sequence[int] = 2,
        difference: Any = "auto",
        decay: float = 0.03,
        n_networks: int = 3,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.season_length = season_length
        self.random_state = random_state
        self.order = order
        self.seasonal_order = seasonal_order
        self.n_sets = n_sets
        self.n_hidden = n_hidden
        self.n_defuzzifier = n_defuzzifier
        self.difference = difference
        self.decay = decay
        self.n_networks = n_networks
        self.n_jobs = n_jobs
        self.progress = progress

    def _arima(self) -> ARIMAForecaster:
        return ARIMAForecaster(self.order, self.seasonal_order, self.season_length)

    def _needs(self) -> int:
        arima, m = self._arima(), self.season_length
        least = arima._needs()
        d = 2 if self.order is None else max(self.order[1], 1)
        D = self.seasonal_order[1] if self.seasonal_order else int(self.order is None and m > 1)
        return max(least, longest_lag(arima) + Differencing(self._steps(d, D)).order + LEAST_ROWS)

    def _steps(self, d: int, D: int) -> Lags:
        if not isinstance(self.difference, str):
            return self.difference
        check_choice("difference", self.difference, ["auto"])
        return [1] * d + [self.season_length] * D

    def _fit(self, y: Array, X: Array | None) -> None:
        grid = list(product(*(_sizes(name, getattr(self, name)) for name in SIZES)))
        self._take_lags(arima := self._arima().fit(y), with_latest=True)
        d, D = arima.order_[1], arima.seasonal_order_[1]
        w = Differencing([self.season_length] * D).apply(y)
        self._differencing = Differencing(self._steps(d or int(np.diff(w).std() < w.std()), D))
        (z, e), times = self._series(y), np.arange(self._memory(), len(y))[-RECENT:]
        held, seed = min(len(times) // 4, 24), draw_seed(generator(self.random_state))
        errors = [np.nan]
        if len(grid) > 1:
            early, late = times[:-held], times[-held:]
            tasks = [(self._parts(sizes, seed, z, e, early), z, e, early, late) for sizes in grid]
            errors = run_all(_validate, tasks, self.n_jobs, "sizes" if self.progress else "")
        self.search_ = pd.DataFrame(grid, columns=SIZES).assign(rmse=errors)
        best = grid[int(np.argmin(errors))]
        self.sizes_ = dict(zip(SIZES, best, strict=True))
        self._keep(self._parts(best, seed, z, e, times).fit(z, e, times))

    def _parts(self, sizes: tuple[int, ...], seed: int, z: Array, e: Array, times: Times) -> Chain:
        n_sets, n_hidden, n_defuzzifier = sizes
        shared: dict[str, Any] = {
            "decay": self.decay,
            "random_state": seed,
            "n_networks": self.n_networks,
        }
        relation = NetworkRegressor(n_hidden, output="logistic", scale=False, **shared)
        defuzzifier = NetworkRegressor(n_defuzzifier, **shared)
        chain = Chain(None, relation, defuzzifier, self.lags_, self.residual_lags_, joint=True)
        distinct = len(np.unique(chain.rows(z, e, times), axis=0))
        chain.fuzzifier = FuzzyCMeans(min(n_sets, distinct), random_state=seed)
        return chain


def _sizes(name: str, sizes: Any) -> list[int]:
    listed = list(sizes) if np.iterable(sizes) else [sizes]
    return [check_integer(name, size, most=100) for size in listed or [None]]


def _validate(chain: Chain, z: Array, e: Array, early: Times, late: Times) -> float:
    return rmse(z[late], chain.fit(z, e, early).predict(z, e, late))
