"""Starting from the pretrained rules, and letting a backtest move toward other methods."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np

from ..._checks import Array, check_integer
from ..._parallel import attempt, run_all
from ..classical.baselines import LastValueForecaster
from ..core.effects import Effects
from ..core.forecaster import Forecaster
from ..core.history import Histories, History
from ..core.intervals import Rehearsal, held_out
from ..core.lags import Times
from ..core.method import Method, Paths, Traits
from ..core.seasons import common_season
from ..repairs.plan import Choice, Repairs
from .blend import Blend
from .catalogue import default_methods
from .contest import (
    Entrants,
    Trials,
    chosen_weights,
    league_table,
    mean_errors,
    summary,
    teams,
    try_all,
)

RECENT = 2000  # values used, or five seasons if that is more


class AutoForecaster(Forecaster):
    """Start from the pretrained rules, and let the series' own backtest move toward other methods.

    The entrants are :class:`PretrainedForecaster`, the baselines, Theta, ETS and
    :class:`PooledSugenoForecaster`. Up to ten series also get ARIMA, and four of the studies'
    methods if one has 200 values or more. Each is tried from N rolling origins in
    the later half of the data, and weighted by 1 / error^p, where p is the root of N, but at most
    12. One series is thin evidence, so the pretrained rules' weight is multiplied by 30, and
    Theta's by 8. Methods with under 5% of the weight are dropped. Many series share one set of
    weights, in which those two factors count for less, and the pooled rules learn from them all.
    A method that fails is skipped with a warning, or quietly if the data are too short for it.

    The history is repaired first. Of the drivers ``X``, those whose effect is beyond doubt are
    regressed out, and the methods forecast the rest. If their future values are not given, it
    warns, and forecasts without them. In the mean, a method that diverges is left out with a
    warning, and none may stray far from the median of the others.

    Parameters
    ----------
    season_length : int, optional
        The number of periods in a season. By default it comes from the dates, or else from the
        autocorrelations.
    random_state : int, optional
        Seeds the default entrants. None means 0.
    candidates : dict of name to forecaster, optional
        The entrants, in place of the default ones. They are copied, not changed.
    n_jobs : int, optional
        Parallel workers, as in joblib.
    progress : bool
        Show a bar on standard error.
    repairs : bool or dict
        As in :class:`RepairedForecaster`.

    Attributes
    ----------
    season_length_ : int
        The season length in use.
    backtest_ : DataFrame
        A row per method, from the least error. ``error`` is its mean absolute error, in units of
        the series' mean absolute change from one period to the next; ``fuzzy`` says whether it is a
        fuzzy method; and ``weight`` is its share of the forecast.
    members_ : dict
        The chosen methods, fitted. With many series, each of ``models_`` has its own.
        ``members_["pretrained"].explain()`` takes that member's forecast apart.
    drivers_ : list
        The names of the drivers in use. Each series has its own.
    coef_ : array of shape (drivers,)
        What one unit of each adds to the series.
    skipped_ : dict of name to reason
        The methods that could not take part, and why.
    summary_ : str
        What was chosen, and whether any fuzzy method beat the best baseline.

    Examples
    --------
    >>> model = fz.AutoForecaster().fit([10, 20, 30] * 8)
    >>> model.season_length_, model.predict(h=3)["forecast"].round(3).tolist()
    (3, [10.0, 20.0, 30.0])
    """

    def __init__(
        self,
        season_length: int | None = None,
        random_state: int | None = None,
        *,
        candidates: Mapping[str, Forecaster] | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
        repairs: Choice = True,
    ) -> None:
        self.season_length = season_length
        self.random_state = random_state
        self.candidates = candidates
        self.n_jobs = n_jobs
        self.progress = progress
        self.repairs = repairs

    def _traits(self) -> Traits:
        repairs = Repairs.chosen(self.repairs, self.season_length)
        return Traits(drivers="optional", pools=True, repairs=repairs)

    def _needs(self) -> int:
        return 4

    def _memory(self) -> int:
        return max((Method(member).memory() for member in self.members_.values()), default=4)

    def _fit_together(self, histories: Histories) -> list[Rehearsal]:
        """Hold the contest. Its early copies of the winners will calibrate the intervals."""
        m = self.season_length or common_season(histories.values())
        self.season_length_ = check_integer("season_length", m)
        self.horizon_ = int(np.clip(3 * m // 2, 6, 24))
        lengths = [len(history) for history in histories.values()]
        candidates = self.candidates or default_methods(m, self.random_state, lengths)
        methods = {name: Method(candidate) for name, candidate in candidates.items()}

        recent = {key: self._recent(history) for key, history in histories.items()}
        effects = {key: self._effects(history) for key, history in recent.items()}
        rests = {key: _without(effects[key], history) for key, history in recent.items()}
        origins = {key: held_out(len(y), 2, len(rests)) for key, y in rests.items()}
        trials = self._contest(methods, rests, origins)

        n_origins = sum(map(len, origins.values()))
        errors, self.skipped_ = mean_errors(trials)
        self.backtest_ = league_table(errors, methods, len(histories), n_origins)
        self.summary_, self._weights = summary(self.backtest_), chosen_weights(self.backtest_)
        self._winners = Entrants.for_all(
            {name: methods[name] for name in self._weights.index}, rests
        )
        self.members_: dict[str, Forecaster] = {}

        rehearsals = []
        for key, own in trials.items():
            if blends := [
                Blend(team, self._weights, effects[key]) for team in teams(own, self._weights)
            ]:
                # The weights were fitted to these origins, so the blend looks too good on them.
                optimism = 1 + 1 / n_origins
                rehearsals.append(Rehearsal(blends, recent[key], origins[key], optimism))
        return rehearsals

    def _contest(
        self, methods: dict[str, Method], histories: Histories, origins: dict[Hashable, Times]
    ) -> dict[Hashable, Trials]:
        """A task per series; or, for one series, a task per method, which is fitted twice."""
        early = {key: history.until(origins[key][0]) for key, history in histories.items()}
        entrants, alone = Entrants.for_all(methods, early), len(histories) == 1
        groups = [[name] for name in methods] if alone else [list(methods)]
        jobs = [(key, names) for key in histories for names in groups]
        tasks = [
            (entrants, names, histories[key], origins[key], self.horizon_, 2 if alone else 1)
            for key, names in jobs
        ]
        found = run_all(try_all, tasks, self.n_jobs, "backtest" if self.progress else "")

        trials: dict[Hashable, Trials] = {key: {} for key in histories}
        for (key, _), own in zip(jobs, found, strict=True):
            trials[key] |= own
        return trials

    def _fit(self, y: Array, X: Array | None) -> None:
        """Fit the winners to this series."""
        history = self._recent(self._fitted_to.training.ready)  # y and X, with dates and names
        effects = self._effects(history)
        self._name_drivers(history, effects)

        rest, members = _without(effects, history), {}
        for name in self._weights.index:
            member = attempt(self._winners.fitted_to, name, rest)
            if isinstance(member, Exception):
                self.repairs_.append(
                    f"{name} is left out of the blend, because it failed: {member}"
                )
            else:
                members[name] = member
        if not members:
            self.repairs_.append("No chosen method could be fitted, so the last value stands in.")
            members = {"last-value": Method(LastValueForecaster()).fitted_to(rest)}
        self._blend = Blend(members, self._weights, effects)
        self.members_ = {name: member.forecaster for name, member in members.items()}

    def _name_drivers(self, history: History, effects: Effects | None) -> None:
        self.drivers_, self.coef_ = [], np.zeros(0)
        if effects is None or history.drivers is None:
            return
        names, used = history.drivers.columns, effects.coef != 0
        self.drivers_, self.coef_ = list(names[used]), effects.coef[used]
        if not used.any():
            self.repairs_.append(f"No driver clearly helps, so {list(names)} play no part.")

    def _recent(self, history: History) -> History:
        return history.latest(max(RECENT, 5 * self.season_length_))

    def _effects(self, history: History) -> Effects | None:
        if history.X is None:
            return None
        return Effects.of_those_that_help(history.y, history.X, self.season_length_)

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._forecast_paths(y, np.array([len(y)]), h, X).forecast[0]

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        return self._blend.paths(y, origins, h, X)


def _without(effects: Effects | None, history: History) -> History:
    """What the methods are left to forecast."""
    if effects is None or history.X is None:
        return history
    return replace(history, y=history.y - effects(history.X), drivers=None)
