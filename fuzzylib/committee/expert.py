"""An expert that keeps its data, and speaks only in granules."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone

from .._checks import Array, check_number, draw_seed, generator
from ..forecasting.lags import Differencing, Lags, lag_list, lagged
from ..models.fuzzy_network import FuzzyNetworkRegressor
from .granule import Granule, View, check_view
from .learning_tree import corner_sums, final_view, limited

LEAST_ROWS = 5


class Expert:
    """One member of a :class:`Committee`, with a fuzzy network fitted to its own periods.

    Parameters
    ----------
    name : str
    values : array, or a function that returns one
        A value for each period of the calendar that all experts share; NaN where this expert
        has none. A function is called here, so a remote expert can load its own file.
    lags, difference
        As in :class:`LaggedForecaster`. Granules are in the differenced units.
    view : View, optional
        By default it is drawn at random: a range of 3 to 6 standard deviations of the expert's
        own values, and satisfactions from 0.1 to 0.5.
    random_state : int, optional
    network : FuzzyNetworkRegressor, optional
        Its view and seed are replaced by the expert's.
    pace : float
        The fraction of the way that the view moves toward the most accurate peer's in a round.
        0 keeps it fixed.
    crowded : float
        If the two experts' ranges overlap by more than this share, the view moves away instead.

    Attributes
    ----------
    periods : array
        The periods for which it has a value and all the lags.
    views : list of View
        The view in each round so far.
    alone, model : FuzzyNetworkRegressor
        The fit to its own data, and the latest refit that also covers its peers.

    Examples
    --------
    >>> expert = fz.Expert(
    ...     "north", [*np.sin(range(12)), np.nan, np.nan], lags=2, difference=0
    ... )
    >>> list(fz.Granule.from_xml(expert.publish(1)).forecasts)
    [2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
    """

    def __init__(
        self,
        name: str,
        values: ArrayLike | Callable[[], ArrayLike],
        lags: Lags = 3,
        difference: Lags = 1,
        view: View | None = None,
        random_state: int | None = None,
        *,
        network: FuzzyNetworkRegressor | None = None,
        pace: float = 0.3,
        crowded: float = 0.9,
    ) -> None:
        self.name, self._lags = name, lag_list("lags", lags)
        self.pace = check_number("pace", pace, 0, 1, "[]")
        self.crowded = check_number("crowded", crowded, 0, 1, "[]")
        y = np.asarray(values() if callable(values) else values, dtype=float)
        self._z = Differencing(difference).aligned(y)
        if not self._lags:
            raise ValueError("An expert needs at least one lag.")
        self._calendar = np.arange(max(self._lags), len(y))
        complete = ~np.isnan(lagged(self._z, [0, *self._lags], self._calendar)).any(axis=1)
        self.periods = self._calendar[complete]
        if len(self.periods) < LEAST_ROWS:
            raise ValueError(
                f"Expert {name!r} has {len(self.periods)} periods with a value and all its lags; "
                f"it needs at least {LEAST_ROWS}."
            )
        self._X, self._y = lagged(self._z, self._lags, self.periods), self._z[self.periods]
        rng = generator(random_state)
        drawn = View(rng.uniform(3, 6) * (float(self._y.std()) or 1.0), *rng.uniform(0.1, 0.5, 2))
        self.view = check_view(drawn if view is None else view)
        self.views: list[View] = []
        self._first = clone(network or FuzzyNetworkRegressor())
        self._first.set_params(random_state=draw_seed(rng), **self._settings())
        self.alone = self.model = self._first.fit(self._X, self._y)
        self._known, self._round = self._z, 0

    def publish(self, round: int) -> str:
        """The bounds fitted to its own data alone, under its current view."""
        if any(getattr(self.alone, key) != value for key, value in self._settings().items()):
            self.alone = self._first.with_bounds(**self._settings())
        self.views.append(self.view)
        self._round = round
        return self._granule(self.periods, self.alone.predict_fuzzy(self._X))

    def receive(self, messages: Sequence[str]) -> None:
        """Refit so as to cover what the peers published for other periods; then move the view."""
        peers = [g for g in map(Granule.from_xml, messages) if g.expert != self.name]
        heard: dict[int, list[Any]] = {}
        for peer in peers:
            for period, corners in peer.forecasts.items():
                heard.setdefault(period, []).append(corners)
        self._known = self._z.copy()
        for period in np.intersect1d(list(heard), np.flatnonzero(np.isnan(self._z))).astype(int):
            self._known[period] = np.mean(heard[period], axis=0)[1]
        lacking = np.setdiff1d(np.intersect1d(list(heard), self._calendar), self.periods)
        self.model = self.alone
        if len(lacking):
            ends = [(np.min(heard[period]), np.max(heard[period])) for period in lacking]
            cover = self.inputs(lacking), ends
            self.model = self._first.with_bounds(**self._settings(), cover=cover)
        if peers and self.pace:
            self._move(min(peers, key=lambda peer: peer.error))

    def settle(self) -> None:
        """Jump to the view that its rounds so far are heading for."""
        self.view = final_view(self.views or [self.view])

    def report(self) -> str:
        """The refitted triangles for the whole calendar."""
        return self._granule(self._calendar, self.predict_fuzzy(self.inputs(self._calendar)))

    def sums(self, reports: Sequence[str]) -> str:
        """Its share of the normal equations for the regression on everyone's corners."""
        forecasts = [Granule.from_xml(report).forecasts for report in reports]
        corners = np.array([[of[period] for of in forecasts] for period in self.periods])
        return self._granule([], [], corner_sums(corners, self._y))

    def inputs(self, periods: ArrayLike) -> Array:
        """The lags that it uses: its own values, else its peers' cores, else interpolation."""
        have = np.flatnonzero(~np.isnan(self._known))
        filled = np.interp(np.arange(len(self._known)), have, self._known[have])
        return lagged(filled, self._lags, np.asarray(periods, dtype=np.intp))

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """The latest refit's triangles for rows of lags."""
        return self.model.predict_fuzzy(X)

    def _settings(self) -> dict[str, Any]:
        return {
            "satisfaction": (self.view.lower, self.view.upper),
            "max_range": self.view.max_range,
        }

    def _error(self) -> float:
        return float(np.abs(self.alone.predict(self._X) - self._y).mean())

    def _granule(self, periods: Any, corners: Any, sums: Array | None = None) -> str:
        forecasts = {int(t): tuple(row) for t, row in zip(periods, corners, strict=True)}
        view = self.views[-1] if self.views else self.view
        return Granule(self.name, self._round, view, self._error(), forecasts, sums).to_xml()

    def _move(self, best: Granule) -> None:
        if best.error >= self._error():
            return
        shared = np.isin(self.periods, list(best.forecasts))
        own = self.alone.predict_fuzzy(self._X)[shared]
        theirs = np.reshape([best.forecasts[t] for t in self.periods[shared]], (-1, 3))
        low, high = np.minimum(own, theirs), np.maximum(own, theirs)
        both, either = np.maximum(low[:, 2] - high[:, 0], 0).sum(), (high[:, 2] - low[:, 0]).sum()
        step = -self.pace if both > self.crowded * either else self.pace
        self.view = limited(self.view + step * np.subtract(best.view, self.view), self.view)
