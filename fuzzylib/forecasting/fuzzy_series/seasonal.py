"""The seasonal fuzzy time series of Cagcag, Yolcu, Egrioglu and Aladag (2013)."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._checks import Array, check_choice, check_integer, draw_seed, generator
from ..._parallel import run_all
from ...metrics import rmse
from ...models.cmeans import FuzzyCMeans
from ...models.networks.regressor import NetworkRegressor
from ..classical.arima import RECENT, ARIMAForecaster, Order
from ..core.lags import Differencing, Lags, Times
from ..core.method import Method, Traits
from .chain import Chain
from .differences import candidates, rolling_errors
from .forecaster import FuzzyTimeSeriesForecaster
from .rows import FEWEST_ROWS, Rows, longest_lag

ENOUGH_ROWS = 8  # a lag that would leave fewer rows is dropped, and no sizes are chosen on fewer
MOST_HELD_OUT = 24  # rows, for choosing the sizes


class Sizes(NamedTuple):
    n_sets: int
    n_hidden: int
    n_defuzzifier: int


class SeasonalFuzzyForecaster(FuzzyTimeSeriesForecaster):
    """SARIMA's lags, clustered together; a network between memberships; a network back.

    The sizes are chosen by one-step error on the latest quarter of the rows, at most 24, and the
    winner is refitted on all (the latest 600). SARIMA is fitted once, on all the training data.
    The printed method is ``difference=0, decay=0, n_networks=1``.

    Parameters
    ----------
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.
    random_state : int, optional
        Seeds the clustering and the networks. None means 0.
    order, seasonal_order : tuple, optional
        As in :class:`ARIMAForecaster`. If both are left to be chosen, lags that are too long for
        the series are dropped.
    n_sets, n_hidden, n_defuzzifier : int or sequence of int
        The sets, and the two networks' hidden nodes. Every combination is tried.
    difference : "auto", int or sequence of int
        A count of first differences, or the lags to difference at. ``"auto"`` tries none, a
        first, a seasonal and both, with the first of the sizes. Each is also tried with its
        forecast differences fading by 15% a step. The winner has the least MAE up to two seasons
        ahead, from each origin in the last three seasons. A series that is too short for this
        gets the seasonal difference, faded. A given ``difference`` is never faded.
    decay : float
        The penalty on squared weights, as in :class:`NetworkRegressor`.
    n_networks : int
        How many networks, from different starts, are averaged in each of the two places.
    n_jobs : int, optional
        Parallel workers, as in joblib.
    progress : bool
        Show a bar on standard error.

    Attributes
    ----------
    search_ : DataFrame
        A row per combination: ``n_sets``, ``n_hidden``, ``n_defuzzifier``, and the validation
        ``rmse``. That is NaN if there was only one, or too few rows.
    sizes_ : dict
        The combination chosen.
    difference_ : int or sequence of int
        The differencing in use.
    fade_ : float
        The share of a forecast difference that is left after each step.
    difference_search_ : DataFrame or None
        With ``"auto"``, a row per candidate: its ``difference``, ``fade`` and rolling ``mae``.
    arima_ : ARIMAForecaster
        The fitted SARIMA model.
    lags_, residual_lags_ : list of int
        The lags in use, of the series and of that model's residuals.
    fuzzifier_ : FuzzyCMeans
        The fitted sets.
    relation_, defuzzifier_ : NetworkRegressor
        The two fitted networks.

    References
    ----------
    Cagcag et al. (2013). A novel seasonal fuzzy time series method to the forecasting of air
    pollution data in Ankara. *American Journal of Intelligent Systems* 3(1), 13-19.

    Examples
    --------
    >>> model = fz.SeasonalFuzzyForecaster(3).fit([10, 20, 30] * 8)
    >>> model.predict(h=3)["forecast"].round(3).tolist()
    [10.0, 20.0, 30.0]
    """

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

    def _traits(self) -> Traits:
        return Traits(refits=1)

    def _arima(self) -> ARIMAForecaster:
        return ARIMAForecaster(self.order, self.seasonal_order, self.season_length)

    def _chooses_difference(self) -> bool:
        if isinstance(self.difference, str):
            check_choice("difference", self.difference, ["auto"])
        return isinstance(self.difference, str)

    def _needs(self) -> int:
        for_sarima = Method(self._arima()).needs()
        if not self._chooses_difference():
            return max(for_sarima, self._needs_with(self.difference))
        return max(for_sarima, min(map(self._needs_with, candidates(self.season_length))))

    def _needs_with(self, difference: Lags) -> int:
        """The fewest values for that differencing. An order that was given keeps all its lags."""
        lost = Differencing(difference).order
        if self.order is None and self.seasonal_order is None:
            return max(lost, self.season_length) + 1 + FEWEST_ROWS
        return lost + longest_lag(self._arima()) + ENOUGH_ROWS

    def _fit(self, y: Array, X: Array | None) -> None:
        choices = [_listed(name, getattr(self, name)) for name in Sizes._fields]
        grid = [Sizes(*sizes) for sizes in product(*choices)]
        self._seed = draw_seed(generator(self.random_state))

        # Step 1: SARIMA gives the lags and the residuals.
        self.arima_ = self._arima().fit(y)
        self._all_rows = Rows.of_sarima(self.arima_).with_latest()
        e = self._residuals(y, self._all_rows)

        self._choose_difference(y, e, grid[0])
        sizes = self._choose_sizes(y, e, grid)

        # Steps 2 to 5, on all the rows.
        chain = self._chain_for(len(y), self.difference_, sizes, self.n_networks)
        chain.fade = self.fade_
        self._keep(_trained(chain, y, e, _times(chain, len(y))))

    def _choose_difference(self, y: Array, e: Array, sizes: Sizes) -> None:
        if not self._chooses_difference():
            self.difference_, self.fade_, self.difference_search_ = self.difference, 1.0, None
            return

        def fit(history: Array, residuals: Array, difference: list[int]) -> Chain:
            chain = self._chain_for(len(history), difference, sizes, n_networks=1)
            return _trained(chain, history, residuals, _times(chain, len(history)))

        m = self.season_length
        possible = [one for one in candidates(m) if self._needs_with(one) <= len(y)]
        search = rolling_errors(fit, y, e, m, possible)
        best = search.iloc[search["mae"].fillna(np.inf).argmin()]
        self.difference_, self.fade_ = best["difference"], float(best["fade"])
        self.difference_search_ = search

    def _choose_sizes(self, y: Array, e: Array, grid: list[Sizes]) -> Sizes:
        chains = [self._chain_for(len(y), self.difference_, one, self.n_networks) for one in grid]
        times = _times(chains[0], len(y))
        errors, best = [np.nan] * len(grid), grid[0]
        if len(grid) > 1 and len(times) >= ENOUGH_ROWS:
            early, late = np.split(times, [-min(len(times) // 4, MOST_HELD_OUT)])
            tasks = [(chain, y, e, early, late) for chain in chains]
            errors = run_all(_one_step_error, tasks, self.n_jobs, "sizes" if self.progress else "")
            best = grid[int(np.argmin(errors))]
        self.search_ = pd.DataFrame(grid).assign(rmse=errors)
        self.sizes_ = best._asdict()
        return best

    def _chain_for(self, n: int, difference: Lags, sizes: Sizes, n_networks: int) -> Chain:
        """The method's three parts, untrained, for a series of n values."""
        training: dict[str, Any] = {
            "decay": self.decay,
            "random_state": self._seed,
            "n_networks": n_networks,
        }
        differencing = Differencing(difference)
        return Chain(
            fuzzifier=FuzzyCMeans(sizes.n_sets, random_state=self._seed),
            relation=NetworkRegressor(sizes.n_hidden, output="logistic", scale=False, **training),
            defuzzifier=NetworkRegressor(sizes.n_defuzzifier, **training),
            rows=self._all_rows.up_to(n - differencing.order - ENOUGH_ROWS),
            differencing=differencing,
            joint=True,
        )


def _listed(name: str, sizes: Any) -> list[int]:
    listed = list(sizes) if np.iterable(sizes) else [sizes]
    return [check_integer(name, size, most=100) for size in listed or [None]]


def _times(chain: Chain, n: int) -> Times:
    """The times that the chain can learn from."""
    return np.arange(chain.memory, n)[-RECENT:]


def _trained(chain: Chain, y: Array, e: Array, times: Times) -> Chain:
    """Fit the chain, with no more sets than there are distinct rows."""
    rows = chain.rows.before(times, chain.differencing.aligned(y), e)
    distinct = len(np.unique(rows, axis=0))
    chain.fuzzifier.set_params(n_clusters=min(chain.fuzzifier.n_clusters, distinct))
    return chain.fit(y, e, times)


def _one_step_error(chain: Chain, y: Array, e: Array, early: Times, late: Times) -> float:
    forecasts = _trained(chain, y, e, early).ahead(y, e, late, h=1)
    return rmse(y[late], forecasts[:, 0])
