"""Any fuzzifier, relation and defuzzifier, joined into a forecaster."""

from typing import Any

import numpy as np
from sklearn.base import clone

from ..._checks import Array, check_choice
from ..classical.arima import ARIMAForecaster
from ..core.forecaster import Forecaster
from ..core.lags import Differencing, Lags, Times, lag_list
from ..core.method import Method, Paths
from .chain import Chain
from .intervals import IntervalFuzzifier
from .relations import RuleGroups
from .rows import FEWEST_ROWS, Rows, longest_lag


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
        3 means lags 1, 2 and 3. An ARIMA model is fitted first, and gives lags of both the series
        and its residuals.
    difference : int or sequence of int
        As in :class:`LaggedForecaster`.
    joint : bool
        Cluster whole rows of lags, in place of single values. Lag 1 is then always included.

    Attributes
    ----------
    fuzzifier_, relation_, defuzzifier_ : estimators
        The fitted parts. A defuzzifier that was given by name stays that name.
    lags_, residual_lags_ : list of int
        The lags in use, of the series and of the ARIMA model's residuals.
    arima_ : ARIMAForecaster or None
        The fitted model, if ``lags`` was one.

    References
    ----------
    Song and Chissom (1993). Forecasting enrollments with fuzzy time series, part I. *Fuzzy Sets and
    Systems* 54, 1-10.

    Chen (1996). Forecasting enrollments based on fuzzy time series. *Fuzzy Sets and Systems* 81,
    311-319.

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
        lost = Differencing(self.difference).order
        if isinstance(self.lags, ARIMAForecaster):
            return max(Method(self.lags).needs(), lost + longest_lag(self.lags) + FEWEST_ROWS)
        return lost + max(lag_list("lags", self.lags), default=1) + FEWEST_ROWS

    def _memory(self) -> int:
        return self._chain.memory

    def _fit(self, y: Array, X: Array | None) -> None:
        if isinstance(self.defuzzifier, str):
            check_choice("defuzzifier", self.defuzzifier, ("mean", "largest"))

        self.arima_: Any = None
        if isinstance(self.lags, ARIMAForecaster):
            self.arima_ = clone(self.lags).fit(y)
            rows = Rows.of_sarima(self.arima_)
        else:
            rows = Rows(sorted(set(lag_list("lags", self.lags))), [])
        if self.joint or not rows.lags:
            rows = rows.with_latest()

        chain = Chain(
            fuzzifier=IntervalFuzzifier() if self.fuzzifier is None else self.fuzzifier,
            relation=RuleGroups() if self.relation is None else self.relation,
            defuzzifier=self.defuzzifier,
            rows=rows,
            differencing=Differencing(self.difference),
            joint=self.joint,
        )
        times = np.arange(chain.memory, len(y))
        self._keep(chain.fit(y, self._residuals(y, rows), times))

    def _keep(self, chain: Chain) -> None:
        self._chain = chain
        self.fuzzifier_ = chain.fuzzifier
        self.relation_ = chain.relation
        self.defuzzifier_ = chain.defuzzifier
        self.lags_ = chain.rows.lags
        self.residual_lags_ = chain.rows.residual_lags

    def _residuals(self, y: Array, rows: Rows) -> Array:
        """SARIMA's one-step errors, with zeros where it has none or the rows need none."""
        if not rows.residual_lags or len(y) < Method(self.arima_).memory():
            return np.zeros(len(y))
        return np.nan_to_num(self.arima_.residuals(y))

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._forecast_paths(y, np.array([len(y)]), h, X).forecast[0]

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        return Paths(self._chain.ahead(y, self._residuals(y, self._chain.rows), origins, h))
