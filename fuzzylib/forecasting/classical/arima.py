"""Seasonal ARIMA, estimated by statsmodels, with an automatic choice of order."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from statsmodels.tsa.seasonal import STL
from statsmodels.tsa.statespace.sarimax import SARIMAX
from statsmodels.tsa.stattools import adfuller, kpss

from ..._checks import Array, check_choice, check_integer
from ..._warnings import muted
from ..core.effects import Effects
from ..core.forecaster import Forecaster
from ..core.lags import Differencing, Times
from ..core.method import Paths, Traits

Order = tuple[int, int, int]
Terms = tuple[int, ...]  # p, q, P, Q
LIMITS = (3, 3, 1, 1)
RECENT = 600  # values used for choosing and estimating, which bounds the time on long series


class ARIMAForecaster(Forecaster):
    """ARIMA(p, d, q)(P, D, Q), estimated by maximum likelihood on the latest 600 values.

    Orders left as None are chosen on the training data: D by the strength of the season, d by
    a test, and the rest by a stepwise search on AICc, with p, q <= 3 and P, Q <= 1 (none if the
    season is longer than 24). There is a constant, a mean or a drift, only if d + D <= 1.

    Given drivers ``X``, it is a regression on all of them, with ARIMA errors. If their future
    values are not given, it warns, and forecasts without them.

    Parameters
    ----------
    order : (p, d, q), optional
        The number of past values, of first differences and of past errors.
    seasonal_order : (P, D, Q), optional
        Their seasonal twins. If only ``order`` is given, there is no seasonal part.
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.
    test : {"kpss", "adf"}
        The test, at 5%, that decides d.

    Attributes
    ----------
    order_, seasonal_order_ : tuple of three ints
        The orders in use.
    drivers_ : list
        The drivers' names.
    coef_ : array of shape (drivers,)
        What one unit of each adds to the series.

    References
    ----------
    Box and Jenkins (1976). *Time Series Analysis: Forecasting and Control*. Holden-Day.

    Examples
    --------
    >>> model = fz.ARIMAForecaster((0, 1, 0)).fit([1, 3, 4, 7, 9])
    >>> model.predict(h=2)["forecast"].round(2).tolist()
    [11.0, 13.0]
    """

    def __init__(
        self,
        order: Order | None = None,
        seasonal_order: Order | None = None,
        season_length: int = 1,
        *,
        test: str = "kpss",
    ) -> None:
        self.order = order
        self.seasonal_order = seasonal_order
        self.season_length = season_length
        self.test = test

    def residuals(self, y: Any = None) -> Array:
        """One-step errors over the training series, or ``y``. NaN where differencing starts.

        Drivers are allowed for only in the training series.

        Parameters
        ----------
        y : array of shape (n,), optional
            Another history, which the fitted model is run over.

        Returns
        -------
        array of shape (n,)
            Each value less its forecast. The first d + D * season_length are NaN.
        """
        if y is None and self.X_ is not None:
            y = self.y_ - self._effects(self.X_.to_numpy())
        y = np.asarray(self.y_ if y is None else y, dtype=float)
        errors = self._scale * self._filtered(y).resid
        return np.append(np.full(self._differencing.order, np.nan), errors)

    def _traits(self) -> Traits:
        return Traits(drivers="optional", refits=2)

    def _needs(self) -> int:
        m = check_integer("season_length", self.season_length)
        p, d, q = check_order("order", self.order)
        P, D, Q = check_order("seasonal_order", self.seasonal_order)
        if m == 1 and P + D + Q:
            raise ValueError("A seasonal_order needs a season_length above 1.")
        return p + d + q + m * (D + max(P, Q)) + (8 if self.order is None else 3)

    def _memory(self) -> int:
        return self._differencing.order + 1

    def _fit(self, y: Array, X: Array | None) -> None:
        check_choice("test", self.test, ("kpss", "adf"))
        recent = slice(-max(RECENT, self._needs(), 4 * self.season_length), None)
        self.drivers_: list[object] = []
        self.coef_: Array = np.zeros(0)
        if X is None:
            self._fit_errors(y[recent])
            return

        # A first regression leaves errors whose model is then used to regress better.
        y, X = y[recent], X[recent]
        first = Effects.of_all(y, X, self.season_length)
        self._fit_errors(y - first(X))
        self._effects = Effects(self._whitened_regression(y, X), first.mean)
        self._fit_errors(y - self._effects(X))
        self.drivers_, self.coef_ = list(getattr(self.X_, "columns", [])), self._effects.coef

    def _whitened_regression(self, y: Array, X: Array) -> Array:
        """Generalised least squares: the errors' model turns each column into its surprises."""
        scales = np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), np.inf)
        columns = [self._differencing.apply(column) for column in (y, *(X / scales).T)]
        if self.order_[1] + self.seasonal_order_[1] <= 1:
            columns.append(np.ones_like(columns[0]))
        surprises = np.column_stack([self._kalman(column).resid for column in columns])
        return np.linalg.lstsq(surprises[:, 1:], surprises[:, 0], 1e-9)[0][: X.shape[1]] / scales

    def _fit_errors(self, y: Array) -> None:
        m, seasonal = self.season_length, self.seasonal_order
        if seasonal is None and (self.order is not None or m == 1 or len(y) < 2 * m + 8):
            seasonal = (0, 0, 0)
        D = int(season_strength(y, m) > 0.64) if seasonal is None else seasonal[1]
        d = self._d(Differencing([m] * D).apply(y)) if self.order is None else self.order[1]
        self._differencing = Differencing([1] * d + [m] * D)
        w = self._differencing.apply(y)
        self._center = w.mean() if d + D <= 1 else 0.0
        self._scale = w.std() or 1.0
        ranges = [range(limit + 1) for limit in LIMITS]
        if self.order is not None:
            ranges[:2] = [range(k, k + 1) for k in self.order[::2]]
        if seasonal is not None or m > 24:
            ranges[2:] = [range(k, k + 1) for k in (seasonal or (0, 0, 0))[::2]]
        self._terms: Terms
        self._parameters: Array
        if np.ptp(w) <= 1e-10 * np.abs(y).max():  # nothing is left to model
            self._terms, self._parameters, self._center = (0, 0, 0, 0), np.zeros(0), w.mean()
        else:
            self._terms, self._parameters = self._search((w - self._center) / self._scale, ranges)
        p, q, P, Q = self._terms
        self.order_, self.seasonal_order_ = self.order or (p, d, q), seasonal or (P, D, Q)

    def _d(self, y: Array) -> int:
        for d in range(2):
            if len(y) < 6 or np.ptp(y) <= 1e-10 * np.abs(y).max() or _stationary(y, self.test):
                return d
            y = np.diff(y)
        return 2

    def _model(self, w: Array, terms: Terms) -> SARIMAX:
        p, q, P, Q = terms
        seasonal = (P, 0, Q, self.season_length if P + Q else 0)
        return SARIMAX(w, order=(p, 0, q), seasonal_order=seasonal, concentrate_scale=True)

    def _estimate(self, w: Array, terms: Terms) -> tuple[float, Array]:
        """AICc, and the parameters."""
        k, n = sum(terms) + 2, len(w)
        with muted():
            try:
                model = self._model(w, terms)
                fitted = model.fit(disp=False, return_params=True) if any(terms) else np.zeros(0)
                aicc = 2 * k * n / max(n - k - 1, 1e-3) - 2 * model.loglike(fitted)
            except (np.linalg.LinAlgError, ValueError, IndexError):
                return np.inf, np.zeros(sum(terms))
        p, q, P, _ = terms
        # At the edge of stationarity the filter's start, and so the likelihood, is unreliable.
        roots = [np.roots([1, *-part]) for part in (fitted[:p], fitted[p + q : p + q + P])]
        sound = np.isfinite(aicc) and np.abs(np.concatenate(roots)).max(initial=0) < 0.999
        return aicc if sound else np.inf, fitted

    def _search(self, w: Array, ranges: list[range]) -> tuple[Terms, Array]:
        """Start from four small models, and move to a better neighbour while there is one."""
        starts = [(0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 0, 1)]
        todo = [
            tuple(k if k in r else r[0] for k, r in zip(s, ranges, strict=True)) for s in starts
        ]
        tried: dict[Terms, tuple[float, Array]] = {}
        while todo:
            tried |= {terms: self._estimate(w, terms) for terms in dict.fromkeys(todo)}
            best = min(tried, key=lambda terms: tried[terms][0])
            todo = [terms for terms in _neighbours(best, ranges) if terms not in tried]
        return best, tried[best][1]

    def _filtered(self, y: Array) -> Any:
        return self._kalman((self._differencing.apply(y) - self._center) / self._scale)

    def _kalman(self, w: Array) -> Any:
        with muted():
            return self._model(w, self._terms).filter(self._parameters, cov_type="none")

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._forecast_paths(y, np.array([len(y)]), h, X).forecast[0]

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        """One pass of the filter gives its state at every origin, which is then run forward."""
        driven = np.zeros(len(y) + h) if X is None else self._effects(X)
        y, lost = y - driven[: len(y)], self._differencing.order
        ahead = np.zeros((len(origins), h))
        if any(self._terms):
            first = max(origins[0] - RECENT - lost, 0)
            kalman = self._filtered(y[first : origins[-1]]).filter_results
            states = kalman.predicted_state[:, origins - first - lost]
            for k in range(h):
                ahead[:, k] = kalman.design[0, :, 0] @ states
                states = kalman.transition[:, :, 0] @ states

        differences = zip(origins, self._center + self._scale * ahead, strict=True)
        paths = [self._differencing.undo(y[:t], own) + driven[t : t + h] for t, own in differences]
        return Paths(np.array(paths))


def check_order(name: str, order: Any) -> Terms:
    if order is not None and np.shape(order) != (3,):
        raise ValueError(f"{name} must be three whole numbers; got {order!r}.")
    return tuple(check_integer(f"Each of {name}", k, 0) for k in order or (0, 0, 0))


def season_strength(y: Array, m: int) -> float:
    """The share of the detrended variance that the season explains, from 0 to 1."""
    parts = STL(y, period=m, seasonal=13).fit()
    total = np.var(parts.seasonal + parts.resid)
    return max(0.0, 1 - np.var(parts.resid) / total) if total > 1e-20 * np.mean(y**2) else 0.0


def _stationary(y: Array, test: str) -> bool:
    with muted():
        if test == "adf":
            return adfuller(y)[1] < 0.05
        return kpss(y, nlags=int(3 * np.sqrt(len(y)) / 13))[1] > 0.05


def _neighbours(terms: Terms, ranges: list[range]) -> Iterator[Terms]:
    for i, allowed in enumerate(ranges):
        for k in (terms[i] - 1, terms[i] + 1):
            if k in allowed:
                yield (*terms[:i], k, *terms[i + 1 :])
