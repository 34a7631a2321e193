"""Letting a backtest choose among the book's quick methods and the baselines."""

import warnings
from collections.abc import Hashable, Mapping
from copy import copy
from dataclasses import dataclass
from statistics import mode
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from .._checks import Array, check_integer
from .._parallel import attempt, run_all
from .base import Forecaster
from .baselines import LastValueForecaster
from .calibration import Rehearsal, held_out, local_scale
from .catalogue import is_fuzzy, quick_methods
from .lags import Times
from .seasons import infer_season
from .series import Many, as_long, survivors
from .smoothing import ThetaForecaster

RECENT = 2000  # values used, or five seasons if that is more
LEAST_WEIGHT = 0.05


@dataclass
class Team:
    """Fitted forecasters, averaged by weight."""

    members: dict[str, Any]
    weights: pd.Series

    def _rolling(self, y: Array, origins: Times, h: int, X: Array | None) -> Array:
        members = self.members.values()
        bands = [member._rolling(y, origins, h, None)[..., [1, 1, 1]] for member in members]
        return np.average(bands, 0, self.weights.reindex(list(self.members), fill_value=1))

    def _scales(self, y: Array, origins: Times, h: int) -> Array:
        return local_scale(y, origins)[:, None]


class AutoForecaster(Forecaster):
    """Backtest several methods on the training data, and average them by how well they did.

    Each is tried from rolling origins in the later half of the data, and weighted by 1 / error^4.
    One series is thin evidence, so Theta's weight is multiplied by ten. Methods with twice the
    least error, or under 5% of the weight, are dropped. Many series share one set of weights, in
    which the evidence counts for more, and :class:`PooledSugenoForecaster` learns from them all.
    A method that fails is skipped with a warning, or quietly if the data are too short for it.

    Parameters
    ----------
    season_length : int, optional
        By default it comes from the dates, or else from the autocorrelations.
    random_state : int, optional
        None means 0.
    candidates : dict of name to forecaster, optional
    n_jobs : int, optional
    progress : bool

    Attributes
    ----------
    season_length_ : int
    backtest_ : DataFrame
        Each method's mean absolute error, in units of the series' mean absolute change from one
        period to the next; whether it is fuzzy; and its weight.
    members_ : dict
        The chosen methods, fitted. With many series, each of ``models_`` has its own.
    skipped_ : dict of name to reason
    summary_ : str
        What was chosen, and whether any fuzzy method beat the best baseline.

    Examples
    --------
    >>> model = fz.AutoForecaster().fit([10, 20, 30] * 8)
    >>> model.season_length_, model.predict(h=3)["forecast"].round(3).tolist()
    (3, [10.0, 20.0, 30.0])
    """

    _pools = True

    def __init__(
        self,
        season_length: int | None = None,
        random_state: int | None = None,
        *,
        candidates: Mapping[str, Forecaster] | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.season_length = season_length
        self.random_state = random_state
        self.candidates = candidates
        self.n_jobs = n_jobs
        self.progress = progress

    def _needs(self) -> int:
        return 4

    def _memory(self) -> int:
        return max((member._memory() for member in self.members_.values()), default=4)

    def _fit(self, y: Array, X: Array | None) -> None:
        self.members_ = self._choose({0: self.y_})[0]

    def _fit_many(self, many: Many, X: Any) -> dict[Hashable, Any]:
        many = survivors({name: attempt(self._checked, y) for name, y in many.items()})
        members, self.members_ = self._choose(many), {}
        models = {name: copy(self) for name in many}
        for name, model in models.items():
            model.y_, model.members_ = many[name], members[name]
        return models

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        members = self.members_ or _fitted(self._chosen, y)  # a series that was not fitted
        return Team(members, self._weights)._rolling(y, np.array([len(y)]), h, None)[0, :, 1]

    def _rehearsals(self, h: int) -> list[Rehearsal]:
        return self._rehearsed

    def _choose(self, many: Many) -> dict[Hashable, dict[str, Any]]:
        m = self.season_length
        m = mode(map(infer_season, list(many.values())[:50])) if m is None else m
        self.season_length_ = check_integer("season_length", m)
        many = {name: y.iloc[-max(RECENT, 5 * m) :] for name, y in many.items()}
        methods = dict(self.candidates or quick_methods(m, self.random_state, len(many)))
        h = self.horizon_ = int(np.clip(3 * m // 2, 6, 24))
        origins = {name: held_out(len(y), 2, h, len(many)) for name, y in many.items()}
        early = self._with_pooled(methods, {k: y.iloc[: origins[k][0]] for k, y in many.items()})
        tasks = [
            (early, y.to_numpy(), origins[k], h, 1 + (len(many) == 1)) for k, y in many.items()
        ]
        trials = self._each(_try, tasks, "backtest")

        self._weigh(self._errors(trials), methods, len(many))
        chosen, self._rehearsed = list(self._weights.index), []
        for (_, y, own, _, _), trial in zip(tasks, trials, strict=True):
            names = [name for name in chosen if not isinstance(trial[name], Exception)]
            copies = zip(*(trial[name][0] for name in names), strict=True)
            teams = [Team(dict(zip(names, one, strict=True)), self._weights) for one in copies]
            self._rehearsed += [Rehearsal(teams, y, own)] if teams else []
        self._chosen = self._with_pooled({name: methods[name] for name in chosen}, many)
        fits = [(self._chosen, y.to_numpy()) for y in many.values()]
        return dict(zip(many, self._each(_fitted, fits, "fit"), strict=True))

    def _each(self, function: Any, tasks: list[Any], label: str) -> list[Any]:
        """A task per series; or, for one series, a task per method."""
        label = label if self.progress else ""
        if len(tasks) > 1 or function is _fitted:
            return run_all(function, tasks, self.n_jobs if len(tasks) > 1 else None, label)
        methods, *rest = tasks[0]
        parts = run_all(function, [({k: f}, *rest) for k, f in methods.items()], self.n_jobs, label)
        return [{name: outcome for part in parts for name, outcome in part.items()}]

    def _with_pooled(self, methods: dict[str, Any], many: Many) -> dict[str, Any]:
        """Unfitted copies, except that the methods which pool are fitted to all the series."""
        methods = {name: clone(method) for name, method in methods.items()}
        for method in methods.values():
            enough = {k: y for k, y in many.items() if len(many) > 1 and len(y) >= method._needs()}
            if (
                method._pools
                and enough
                and not isinstance(attempt(method.fit, as_long(enough)), Exception)
            ):
                method.models_ = {}  # only the shared model is needed, and it is sent to workers
        return methods

    def _errors(self, trials: list[dict[str, Any]]) -> pd.Series:
        """Each method's mean error, from the least. Failures are reported here."""
        errors = pd.DataFrame(
            {k: np.nan if isinstance(out, Exception) else out[1] for k, out in trial.items()}
            for trial in trials
        )
        self.skipped_ = {}
        for name in errors.columns[errors.isna().any()]:
            reason = str(trials[errors[name].isna().argmax()][name])
            if errors[name].isna().mean() >= 0.5:
                self.skipped_[name] = reason
            if "needs at least" not in reason:
                warnings.warn(
                    f"{name} failed on {errors[name].isna().sum()} series: {reason}", stacklevel=2
                )
        errors = errors.drop(columns=list(self.skipped_))
        if errors.empty:
            raise ValueError(f"Every candidate failed: {self.skipped_}")
        # A method that failed on a series is charged the worst error made there.
        mean = errors.T.fillna(errors.max(axis=1)).mean(axis=1)
        return mean.round(6).sort_values(kind="stable")

    def _weigh(self, error: pd.Series, methods: dict[str, Any], n_series: int) -> None:
        ratio = (error.iloc[0] + 1e-6) / (error + 1e-6)
        theta = np.array([isinstance(methods[name], ThetaForecaster) for name in error.index])
        weight = ratio ** (4 * n_series**0.25) * (ratio > 0.5) * (1 + 9 * theta / n_series)
        weight *= weight >= min(LEAST_WEIGHT * weight.sum(), weight.max())
        weight /= weight.sum()
        self._weights = weight[weight > 0].sort_values(ascending=False, kind="stable")
        fuzzy = np.array([is_fuzzy(methods[name]) for name in error.index])
        self.backtest_ = pd.DataFrame({"error": error, "fuzzy": fuzzy, "weight": weight})
        self.summary_ = f"Chose {', '.join(f'{k} ({w:.0%})' for k, w in self._weights.items())}."
        if fuzzy.any() and not fuzzy.all():
            ours, rival = error[fuzzy].idxmin(), error[~fuzzy].idxmin()
            who = ours if error[ours] < error[rival] else "no fuzzy method"
            self.summary_ += f" In the backtest, {who} beat the best baseline, {rival}."


def _fit_one(method: Any, y: Array) -> Any:
    return method if hasattr(method, "models_") else clone(method).fit(y)


def _fitted(methods: dict[str, Any], y: Array) -> dict[str, Any]:
    """The methods that can forecast this series; the last value if none can."""

    def usable(method: Any) -> Any:
        model = _fit_one(method, y)
        model._forecast(y, 1, None)
        return model

    found = {name: attempt(usable, method) for name, method in methods.items()}
    found = {name: model for name, model in found.items() if not isinstance(model, Exception)}
    return found or {"last-value": LastValueForecaster().fit(y)}


def _try(methods: dict[str, Any], y: Array, origins: Times, h: int, refits: int) -> dict[str, Any]:
    """For each method, its early copies and their error; or what it raised."""

    def trial(method: Any) -> tuple[list[Any], float]:
        shares = np.array_split(origins, min(refits, len(origins)))
        rehearsal = Rehearsal([_fit_one(method, y[: share[0]]) for share in shares], y, origins)
        with warnings.catch_warnings(action="ignore"):
            forecasts = np.vstack(rehearsal.bands(h))[..., 1]
        if not np.isfinite(forecasts).all():
            raise ValueError("Its forecasts are not finite.")
        unit = np.abs(np.diff(y)).mean() or abs(y[0]) or 1.0
        return rehearsal.models, float(np.nanmean(np.abs(forecasts - rehearsal.actual(h))) / unit)

    return {name: attempt(trial, method) for name, method in methods.items()}
