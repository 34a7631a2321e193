"""Trying methods on rolling origins, and weighting them by how well they did."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._parallel import attempt
from ..._warnings import muted, warn
from ..classical.theta import ThetaForecaster
from ..core.history import Histories, History
from ..core.intervals import Rehearsal, shares
from ..core.lags import Times
from ..core.many_series import blank, own_copy
from ..core.method import Method
from ..pretrained.forecaster import PretrainedForecaster
from .catalogue import is_fuzzy

# Chosen on the validation split.
PRETRAINED_PRIOR = 30  # times the weight of a method that did as well on a lone series
THETA_PRIOR = 8
POOLED_BONUS = 1.5  # rules learned from many series will have more to learn from after the contest
SHARPEST = 12  # a weight is 1 / error to the root of the number of origins, but at most to this
LEAST_WEIGHT = 0.05

Methods = dict[str, Method]


@dataclass
class Entrants:
    """The methods, of which those that pool have been fitted to all the series at once."""

    methods: Methods
    shared: dict[str, Method | Exception]

    @classmethod
    def for_all(cls, methods: Methods, histories: Histories) -> "Entrants":
        shared: dict[str, Method | Exception] = {}
        for name, method in methods.items():
            enough = {key: one for key, one in histories.items() if len(one) >= method.needs()}
            if method.traits.pools and len(histories) > 1 and enough:
                with muted():
                    fitted = attempt(method.fitted_to, enough)
                shared[name] = fitted if isinstance(fitted, Exception) else blank(fitted)
        return cls(methods, shared)

    def fitted_to(self, name: str, history: History) -> Method:
        """Fitted to the series, or else what was learned from all of them."""
        shared = self.shared.get(name)
        if isinstance(shared, Exception):
            raise shared
        with muted():
            if shared is None:
                return self.methods[name].fitted_to(history)
            return own_copy(shared, history).method


@dataclass
class Trial:
    """A method's early copies, and their mean absolute error over the series' mean change."""

    copies: list[Method]
    error: float


Trials = dict[str, Trial | Exception]


def try_all(
    entrants: Entrants, names: list[str], history: History, origins: Times, h: int, refits: int
) -> Trials:
    def trial(name: str) -> Trial:
        starts = [share[0] for share in shares(origins, refits)]
        copies = [entrants.fitted_to(name, history.until(t)) for t in starts]
        rehearsal = Rehearsal(copies, history, origins)
        paths = rehearsal.paths(h)
        if not np.isfinite(paths.forecast).all():
            raise ValueError("Its forecasts are not finite.")
        errors = np.abs(rehearsal.errors(paths))
        unit = np.abs(np.diff(history.y)).mean() or abs(history.y[0]) or 1.0
        return Trial(copies, float(np.nansum(errors) / max(np.isfinite(errors).sum(), 1) / unit))

    return {name: attempt(trial, name) for name in names}


def mean_errors(trials: Mapping[Hashable, Trials]) -> tuple[pd.Series, dict[str, str]]:
    """Each method's mean error, from the least; and why the others were skipped."""
    errors = pd.DataFrame(
        {name: getattr(trial, "error", np.nan) for name, trial in own.items()}
        for own in trials.values()
    )
    skipped = {}
    for name in errors.columns[errors.isna().any()]:
        failed = errors[name].isna()
        reason = str(list(trials.values())[failed.argmax()][name])
        if failed.mean() >= 0.5:
            skipped[name] = reason
        if "needs at least" not in reason:
            warn(f"{name} failed on {failed.sum()} series: {reason}")
    errors = errors.drop(columns=list(skipped))
    if errors.empty:
        raise ValueError(f"Every candidate failed: {skipped}")
    # A method that failed on a series is charged the worst error made there.
    mean = errors.T.fillna(errors.max(axis=1)).mean(axis=1)
    return mean.round(6).sort_values(kind="stable"), skipped


def _prior(method: Method, n_series: int) -> float:
    """What a method is worth before the contest. The more series, the less that counts."""
    if isinstance(method.forecaster, PretrainedForecaster):
        return 1 + (PRETRAINED_PRIOR - 1) / np.sqrt(n_series)
    if isinstance(method.forecaster, ThetaForecaster):
        return 1 + (THETA_PRIOR - 1) / n_series
    return POOLED_BONUS if method.traits.pools and n_series > 1 else 1.0


def league_table(error: pd.Series, methods: Methods, n_series: int, n_origins: int) -> pd.DataFrame:
    forecasters = [methods[name].forecaster for name in error.index]
    priors = np.array([_prior(methods[name], n_series) for name in error.index])

    # The chance part of a mean error falls with the root of the number of origins.
    ratio = (error + 1e-6) / (error.iloc[0] + 1e-6)
    weight = priors * ratio ** -min(np.sqrt(n_origins), SHARPEST)
    weight *= weight >= min(LEAST_WEIGHT * weight.sum(), weight.max())
    fuzzy = list(map(is_fuzzy, forecasters))
    return pd.DataFrame({"error": error, "fuzzy": fuzzy, "weight": weight / weight.sum()})


def chosen_weights(table: pd.DataFrame) -> pd.Series:
    return table["weight"][table["weight"] > 0].sort_values(ascending=False, kind="stable")


def teams(trials: Trials, weights: pd.Series) -> list[Methods]:
    """The winners' early copies: a team for each time that they were fitted."""
    copies = {
        name: trial.copies for name in weights.index if isinstance(trial := trials[name], Trial)
    }
    return [dict(zip(copies, team, strict=True)) for team in zip(*copies.values(), strict=True)]


def summary(table: pd.DataFrame) -> str:
    chosen = ", ".join(f"{name} ({weight:.0%})" for name, weight in chosen_weights(table).items())
    error, fuzzy = table["error"], table["fuzzy"]
    if fuzzy.all() or not fuzzy.any():
        return f"Chose {chosen}."
    ours, rival = error[fuzzy].idxmin(), error[~fuzzy].idxmin()
    who = ours if error[ours] < error[rival] else "no fuzzy method"
    return f"Chose {chosen}. In the backtest, {who} beat the best baseline, {rival}."
