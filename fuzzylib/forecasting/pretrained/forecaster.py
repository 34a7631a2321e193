"""Forecasts from rules that were learned beforehand."""

import os
from collections.abc import Sequence
from copy import copy
from functools import cache
from pathlib import Path
from typing import Any, Self

import pandas as pd

from ..._checks import Array, check_integer, check_levels
from ..._disk import PathLike
from ..._time.calendars import Calendar
from ..._warnings import warn_all
from ..core.forecaster import MAX_HORIZON
from ..core.frames import as_pandas, is_long, warn_of_further_columns
from ..core.method import Method, Traits
from ..core.panel import Panel
from ..core.seasons import infer_season
from ..repairs.plan import Choice, Repairs
from ..rules.base import RuleBase
from ..rules.forecaster import RuleForecaster
from ..rules.storage import read_rules
from ..rules.windows import Lags
from .batch import Batch

SHIPPED = Path(__file__).with_name("rules.json")


@cache
def shipped_rules() -> RuleBase:
    return read_rules(SHIPPED)


class PretrainedForecaster(RuleForecaster):
    """A Sugeno rule base that was learned once, from other series, and comes with the package.

    ``fit`` only keeps the history. The rules see its latest fifteen cycles or so, as a few
    summaries, and give the median and the quantiles of each step. They suit any season length
    and any history, though one of under four values says little. They were trained up to 56 steps
    ahead; further on the season repeats, and any trend fades away. A long frame is forecast by
    blocks of series, which is fast if they share a calendar, and the season is given or follows
    from their dates.

    Parameters
    ----------
    season_length : int, optional
        The number of periods in a season. By default it comes from each series' dates, or else from
        its autocorrelations.
    rules : str or Path, optional
        A file from ``fuzzylib pretrain`` or :meth:`PooledSugenoForecaster.save`. By default,
        the rules that are shipped.
    repairs : bool or dict
        As in :class:`RepairedForecaster`. The rules have learned to live with small accidents,
        so only a history with a glaring jump is searched for them.

    Attributes
    ----------
    season_length_ : int
        The season length in use. With many series, each of ``models_`` has its own.
    file_ : Path
        The file of rules in use.
    about_ : dict
        The sources and settings that the file records.

    Examples
    --------
    >>> model = fz.PretrainedForecaster().fit(fz.datasets.load_airline())
    >>> model.season_length_, list(model.predict(h=12, level=80))
    (12, ['ds', 'forecast', 'forecast-lo-80', 'forecast-hi-80'])
    """

    _undated_season: int | None = None  # another history without dates keeps the fitted season

    def __init__(
        self,
        season_length: int | None = None,
        rules: PathLike | None = None,
        *,
        repairs: Choice = True,
    ) -> None:
        self.season_length = season_length
        self.rules = rules
        self.repairs = repairs

    def fit(self, y: Any, X: Any = None) -> Self:
        """Keep the history, and repair it if need be.

        Parameters
        ----------
        y : Series or array of shape (n,), or long frame
            As in :meth:`Forecaster.fit`.
        X : ignored
            The rules take no drivers, and a warning says so.

        Returns
        -------
        self
            Fitted.
        """
        self._forget()
        self._rule_base, self._undated_season = self._loaded(), None
        return self._keep(as_pandas(y), X)

    def predict(
        self,
        h: int = 1,
        level: float | Sequence[float] | None = None,
        *,
        y: Any = None,
        X: Any = None,
    ) -> pd.DataFrame:
        """Forecast ``h`` steps. The intervals are the rules' own quantiles.

        Parameters
        ----------
        h : int
            The number of steps ahead.
        level : number or list of numbers, optional
            The levels of the intervals, in per cent.
        y : Series or array of shape (n,), or long frame, optional
            Any other history to forecast from. That needs no ``fit``.
        X : ignored
            The rules take no drivers, and a warning says so.

        Returns
        -------
        DataFrame
            ``h`` rows for each series, with the columns ``ds`` and ``forecast``. A long frame adds
            ``unique_id`` before them. Each level, such as 80, adds the limits ``forecast-lo-80``
            and ``forecast-hi-80``.
        """
        if y is not None:
            return self._for_another(y).predict(h, level, X=X)
        if X is not None or not isinstance(getattr(self, "_fitted_to", None), Batch):
            return super().predict(h, level, X=X)
        h = check_integer("h", h, most=MAX_HORIZON)
        frame, notes = self._fitted_to.forecast(h, check_levels(level))
        warn_all(notes)
        return frame

    def _answer(self, question: Any, y: Any, X: Any) -> pd.DataFrame:
        if y is not None:
            return self._for_another(y)._answer(question, None, X)
        return super()._answer(question, None, X)

    def _loaded(self) -> RuleBase:
        if self.rules is not None and not isinstance(self.rules, str | os.PathLike):
            raise ValueError(f"rules must be the name of a file; got {self.rules!r}.")
        rules = shipped_rules() if self.rules is None else read_rules(self.rules)
        own = getattr(rules.viewer, "season_length", None)
        if own and self.season_length not in (None, own):
            raise ValueError(
                f"These rules were learned for a season of {own}; got {self.season_length!r}."
            )
        return rules

    def _keep(self, y: Any, X: Any = None) -> Self:
        panel = Panel.of(y) if is_long(y) and X is None else None
        if panel is None or not panel.plain.any():
            super().fit(y, X)
        else:
            warn_of_further_columns(y, None)
            batch = Batch(Method(self._blank()), self._rule_base, panel)
            notes = batch.prepare(y, self._season_of(panel.calendar, panel.times))
            self._fitted_to, self.models_ = batch, batch.models
            warn_all(notes)
        self._name_the_file()
        return self

    def _name_the_file(self) -> None:
        self.file_ = SHIPPED if self.rules is None else Path(self.rules)
        self.about_ = self._rule_base.about

    def _blank(self) -> Self:
        """A copy with the same rules, and no history."""
        other = copy(self)
        other._forget()
        return other

    def _for_another(self, y: Any) -> "PretrainedForecaster":
        other = self._blank()
        other._undated_season = getattr(self, "season_length_", None)
        return other._keep(as_pandas(y)) if self.__sklearn_is_fitted__() else other.fit(y)

    def _only_season(self) -> int | None:
        """That of pooled rules, which were learned for a single season length."""
        viewer = getattr(getattr(self, "_rule_base", None), "viewer", None)
        return viewer.season_length if isinstance(viewer, Lags) else None

    def _season_of(self, calendar: Calendar, times: pd.Index) -> int | None:
        """None if only the values can tell."""
        fixed = self._only_season() or self.season_length
        return fixed or calendar.season(times) or self._undated_season

    def _traits(self) -> Traits:
        only = self._only_season()
        repairs = Repairs.chosen(self.repairs, only or self.season_length, glaring_only=True)
        return Traits(repairs=repairs, only_season=only, own_intervals=True)

    def _fit(self, y: Array, X: Array | None) -> None:
        if not hasattr(self, "_rule_base"):  # a fresh copy, for one of many series
            self._rule_base = self._loaded()
        self._name_the_file()
        ready = self._fitted_to.training.ready
        self.season_length_ = self._season_of(ready.calendar, ready.times) or infer_season(ready)

    def _widths(self, y: Array, h: int, level: float) -> Array:
        return self._outlook(y, h).widths(level)[0]
