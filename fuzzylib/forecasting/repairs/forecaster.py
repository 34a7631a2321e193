"""The wrapper that gives the repairs to any method."""

from dataclasses import replace

from ..._checks import Array
from ..core.forecaster import Forecaster
from ..core.lags import Times
from ..core.method import Method, Paths, Traits
from .plan import Choice, Repairs


class RepairedForecaster(Forecaster):
    """Repair the history before a forecaster sees it, and its forecast afterwards.

    :class:`AutoForecaster` and the pooled and pretrained rules do this by default. Each repair
    brings a warning, and those of the history are kept in ``repairs_``. The kinds are:

    ``"zeros"``
        Zeros before the series' life began are left out. A series that was seldom zero, and
        ends in three or more, is taken to have stopped.
    ``"outliers"``, ``"shocks"``
        After a jump of about six standard deviations, the series returns to its course: at once,
        or within two seasons. Usual values stand in between, and are no evidence for intervals.
    ``"shifts"``
        After such a jump the series stays. The earlier values are moved to the new level.
    ``"divergence"``
        The forecast runs far outside the history's range. The last value with its drift stands in.
    ``"negatives"``
        If no value was ever negative, no forecast or limit is.

    A jump is left alone if it recurs with the season, if drivers explain it, or if the series has
    many. Intervals describe the repaired series, so they do not foresee the next shock.

    Parameters
    ----------
    forecaster : Forecaster
        It is copied, not changed.
    season_length : int, optional
        By default the forecaster's own; or else from the dates, or the autocorrelations.
    repairs : bool or dict of kind to bool
        ``{"negatives": False}`` turns one kind off, and leaves the rest on.

    Attributes
    ----------
    forecaster_ : Forecaster
        The copy, fitted to the repaired history.

    Examples
    --------
    >>> import warnings
    >>> y = [10, 12, 11, 9, 10, 8] * 4
    >>> y[14] = 1100
    >>> with warnings.catch_warnings(action="ignore"):
    ...     model = fz.RepairedForecaster(fz.MeanForecaster(), 1).fit(y)
    >>> model.predict()["forecast"].round().tolist()
    [10.0]
    >>> model.repairs_[0][:49]
    'Outliers are replaced by usual values: 1100 at 14'
    """

    def __init__(
        self, forecaster: Forecaster, season_length: int | None = None, *, repairs: Choice = True
    ) -> None:
        self.forecaster = forecaster
        self.season_length = season_length
        self.repairs = repairs

    @property
    def drivers_(self) -> list[object]:
        """The drivers in use, if the wrapped forecaster has a ``drivers_`` of its own.

        Returns
        -------
        list
            Their names.
        """
        return self.forecaster_.drivers_

    def _traits(self) -> Traits:
        m = self.season_length or getattr(self.forecaster, "season_length", 1)
        repairs = Repairs.chosen(self.repairs, None if m == 1 and not self.season_length else m)
        inner = Method(self.forecaster).traits
        return replace(inner, pools=False, own_intervals=False, repairs=repairs)

    def _needs(self) -> int:
        return Method(self.forecaster).needs()

    def _memory(self) -> int:
        return Method(self.forecaster_).memory()

    def _fit(self, y: Array, X: Array | None) -> None:
        repaired = self._fitted_to.training.ready  # y and X, with their dates and names
        self.forecaster_ = Method(self.forecaster).fitted_to(repaired).forecaster

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return Method(self.forecaster_).forecast(y, h, X)

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        return Method(self.forecaster_).paths(y, origins, h, X)
