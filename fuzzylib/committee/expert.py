"""An expert that speaks only in granules, as in the chapter *Experts who keep their data*."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone

from .._checks import Array, check_integer, check_number, draw_seed, generator
from ..forecasting.core.lags import Differencing, Lags, Times, lag_list, lagged
from ..models.networks.fuzzy import FuzzyNetworkRegressor
from .corners import corner_sums, corner_table
from .granule import Granule, View, check_view
from .learning_tree import final_view
from .views import first_view, moved, overlap

LEAST_ROWS = 5


class Expert:
    """One member of a :class:`Committee`, with a fuzzy network fitted to its own periods.

    Parameters
    ----------
    name : str
        The name that its granules carry. The names in a committee must differ.
    values : array of shape (periods,), or a function that returns one
        A value for each period of the calendar that all experts share; NaN where this expert
        has none. A function is called here, so a remote expert can load its own file.
    lags : int or sequence of int
        3 means lags 1, 2 and 3.
    difference : int or sequence of int
        How many first differences to take, or the lags to difference at, such as ``[1, 12]``.
        Granules are in the differenced units.
    view : View, optional
        By default it is drawn at random: a range of 3 to 6 standard deviations of the expert's
        own values, and satisfactions from 0.1 to 0.5.
    random_state : int, optional
        Seeds the first view and the network. None means 0.
    network : FuzzyNetworkRegressor, optional
        Its view and seed are replaced by the expert's.
    pace : float
        The fraction of the way that the view moves toward the most accurate peer's in a round.
        0 keeps it fixed.
    crowded : float
        If the two experts' ranges overlap by more than this share, the view moves away instead.
    periods : sequence of int, optional
        The periods that it learns from, counted from 0. Its other values then serve only as
        lags. By default it learns from every period for which it has a value and all the lags.

    Attributes
    ----------
    periods : integer array of shape (n,)
        The periods that it learns from.
    views : list of View
        The view in each round so far.
    alone, model : FuzzyNetworkRegressor
        The fit to its own data, and the latest refit that also covers its peers.
    view : View
        Its current view.

    References
    ----------
    Chen (2012). A collaborative fuzzy-neural system for global CO2 concentration forecasting.
    *International Journal of Innovative Computing, Information and Control* 8, 7679-7696.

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
        periods: ArrayLike | None = None,
    ) -> None:
        self.name = name
        self.pace = check_number("pace", pace, 0, 1, "[]")
        self.crowded = check_number("crowded", crowded, 0, 1, "[]")
        self._lags = lag_list("lags", lags)
        if not self._lags:
            raise ValueError("An expert needs at least one lag.")

        y = np.asarray(values() if callable(values) else values, dtype=float)
        self._own = Differencing(difference).aligned(y)
        self._known = self._own  # later filled in with the peers' cores
        self._calendar = np.arange(max(self._lags), len(y))
        self.periods = self._usable(periods)
        self._X = lagged(self._own, self._lags, self.periods)
        self._y = self._own[self.periods]

        rng = generator(random_state)
        drawn = first_view(self._y, rng)  # even if unused, so that the network's seed is the same
        self.view = check_view(drawn if view is None else view)
        self.views: list[View] = []
        self._round = 0

        self._first = clone(network or FuzzyNetworkRegressor())
        self._first.set_params(random_state=draw_seed(rng), **self._settings())
        self.alone = self.model = self._first.fit(self._X, self._y)

    def publish(self, round: int) -> str:
        """The bounds fitted to its own data alone, under its current view.

        Parameters
        ----------
        round : int
            The round's number, which the granule carries.

        Returns
        -------
        str
            A :class:`Granule` as XML, with a triangle for each of its ``periods``.
        """
        if any(getattr(self.alone, key) != value for key, value in self._settings().items()):
            self.alone = self._first.with_bounds(**self._settings())
        self.views.append(self.view)
        self._round = round
        return self._granule(self.periods, self.alone.predict_fuzzy(self._X))

    def receive(self, messages: Sequence[str]) -> None:
        """Refit so as to cover what the peers published for other periods; then move the view.

        Parameters
        ----------
        messages : sequence of str
            The round's granules, as XML. Its own is passed over.
        """
        granules = [Granule.from_xml(message) for message in messages]
        peers = [granule for granule in granules if granule.expert != self.name]
        heard = _by_period(peers)
        self._borrow_cores(heard)
        self._refit(heard)
        if peers and self.pace:
            self._move(min(peers, key=lambda peer: peer.error))

    def settle(self) -> None:
        """Jump to the view that its rounds so far are heading for."""
        self.view = final_view(self.views or [self.view])

    def report(self) -> str:
        """The refitted triangles for the whole calendar.

        Returns
        -------
        str
            A :class:`Granule` as XML, with a triangle for every period from the longest lag on.
        """
        return self._granule(self._calendar, self.predict_fuzzy(self.inputs(self._calendar)))

    def sums(self, reports: Sequence[str]) -> str:
        """Its share of the normal equations for the regression on everyone's corners.

        Parameters
        ----------
        reports : sequence of str
            What each expert's :meth:`report` returned.

        Returns
        -------
        str
            A :class:`Granule` as XML, with ``sums`` over its own periods, and no forecasts.
        """
        corners = corner_table([Granule.from_xml(report) for report in reports], self.periods)
        return self._granule([], [], corner_sums(corners, self._y))

    def inputs(self, periods: ArrayLike) -> Array:
        """The lags that it uses: its own values, else its peers' cores, else interpolation.

        Parameters
        ----------
        periods : integer array of shape (n,)
            The periods to be forecast, counted from 0. Each must be at least the longest lag.

        Returns
        -------
        array of shape (n, lags)
            A row of lagged values for each period, in the differenced units.
        """
        have = np.flatnonzero(~np.isnan(self._known))
        filled = np.interp(np.arange(len(self._known)), have, self._known[have])
        return lagged(filled, self._lags, np.asarray(periods, dtype=np.intp))

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """The latest refit's triangles for rows of lags.

        Parameters
        ----------
        X : array of shape (n, lags)
            A row of lagged values for each forecast, in the order of the lags, and in the
            differenced units.

        Returns
        -------
        array of shape (n, 3)
            For each row: left end, core and right end, in the differenced units.
        """
        return self.model.predict_fuzzy(X)

    def _usable(self, asked: ArrayLike | None) -> Times:
        """The periods to learn from. Each needs a value and all its lags."""
        rows = lagged(self._own, [0, *self._lags], self._calendar)
        usable = self._calendar[~np.isnan(rows).any(axis=1)]
        if asked is not None:
            wanted = [check_integer("Each of periods", t, 0) for t in np.ravel(asked).tolist()]
            if missing := sorted(set(wanted) - set(usable)):
                raise ValueError(
                    f"Expert {self.name!r} cannot learn from period {missing[0]}: "
                    "it lacks the value or one of its lags."
                )
            usable = usable[np.isin(usable, wanted)]
        if len(usable) < LEAST_ROWS:
            raise ValueError(
                f"Expert {self.name!r} has {len(usable)} periods with a value and all its lags; "
                f"it needs at least {LEAST_ROWS}."
            )
        return usable

    def _borrow_cores(self, heard: dict[int, Array]) -> None:
        """Where it has no value, the mean of the peers' cores stands in as a lag."""
        self._known = self._own.copy()
        for period in np.flatnonzero(np.isnan(self._own)).tolist():
            if period in heard:
                self._known[period] = heard[period][:, 1].mean()

    def _refit(self, heard: dict[int, Array]) -> None:
        """GP III and IV: meet its own needs, and cover the peers in the periods that it lacks."""
        lacking = [t for t in np.setdiff1d(self._calendar, self.periods).tolist() if t in heard]
        self.model = self.alone
        if lacking:
            # C1 <= the least of the peers' C1, and C3 >= the greatest of their C3
            ends = [(heard[t][:, 0].min(), heard[t][:, 2].max()) for t in lacking]
            cover = self.inputs(lacking), ends
            self.model = self._first.with_bounds(**self._settings(), cover=cover)

    def _move(self, best: Granule) -> None:
        """Favour the most accurate peer, or disfavour it if their ranges are nearly the same."""
        if best.error >= self._error():
            return
        shared = np.isin(self.periods, list(best.forecasts))
        own = self.alone.predict_fuzzy(self._X)[shared]
        theirs = np.reshape([best.forecasts[t] for t in self.periods[shared]], (-1, 3))
        pace = -self.pace if overlap(own, theirs) > self.crowded else self.pace
        self.view = moved(self.view, best.view, pace)

    def _settings(self) -> dict[str, Any]:
        return {
            "satisfaction": (self.view.lower, self.view.upper),
            "max_range": self.view.max_range,
        }

    def _error(self) -> float:
        """The mean absolute error of its lone centres of gravity, on its own periods."""
        return float(np.abs(self.alone.predict(self._X) - self._y).mean())

    def _granule(self, periods: Any, corners: Any, sums: Array | None = None) -> str:
        forecasts = {int(t): tuple(row) for t, row in zip(periods, corners, strict=True)}
        view = self.views[-1] if self.views else self.view
        return Granule(self.name, self._round, view, self._error(), forecasts, sums).to_xml()


def _by_period(peers: Sequence[Granule]) -> dict[int, Array]:
    """For each period, the triangles that were published for it, one to a row."""
    triangles = defaultdict(list)
    for peer in peers:
        for period, corners in peer.forecasts.items():
            triangles[period].append(corners)
    return {period: np.array(rows) for period, rows in triangles.items()}
