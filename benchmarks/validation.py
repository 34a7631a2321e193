"""Scores on the validation split, where defaults may be chosen. No test period is read."""

import warnings

import numpy as np
from joblib import Parallel, delayed
from statsforecast.models import AutoETS

import fuzzylib as fz

from .competitions import SEASONS
from .measure import table
from .workloads import long_frame, validation_split

LEVELS = (80, 95)
Pairs = list[tuple[np.ndarray, np.ndarray]]


def _ratios(past: np.ndarray, actual: np.ndarray, m: int) -> tuple[float, float]:
    """Our MAE over the seasonal naive's, at one step and over all. NaN where theirs is zero."""
    ours, naive = (
        np.abs(model.fit(past).predict(len(actual))["forecast"].to_numpy() - actual)
        for model in (fz.SeasonalFuzzyForecaster(m), fz.SeasonalNaiveForecaster(m))
    )
    return ours[0] / (naive[0] or np.nan), ours.mean() / (naive.mean() or np.nan)


def seasonal() -> str:
    """SeasonalFuzzyForecaster's defaults, on every tenth quarterly and monthly series."""
    rows = []
    for frequency in ("quarterly", "monthly"):
        pairs, m = validation_split(frequency)[::10], SEASONS[frequency]
        found = Parallel(-1)(delayed(_ratios)(past, actual, m) for past, actual in pairs)
        spans = ["one step", f"all {len(pairs[0][1])} steps"]
        for span, ratios in zip(spans, np.transpose(found), strict=True):
            ratios = ratios[np.isfinite(ratios)]
            geometric_mean = np.exp(np.log(ratios).mean())
            rows.append(
                [
                    f"{len(ratios)} {frequency}",
                    span,
                    f"{geometric_mean:.2f}",
                    f"{(ratios > 1).mean():.0%}",
                ]
            )
    return table("series|ahead|MAE over the seasonal naive's|worse on", rows)


def _forecasts(kind: type, m: int, y: object, h: int) -> np.ndarray:
    """Shape (series, h, 5): the forecast, and then the lower and upper limit of each level."""
    with warnings.catch_warnings(action="ignore"):
        frame = kind(m).fit(y).predict(h, LEVELS)
    return frame.filter(like="forecast").to_numpy().reshape(-1, h, 5)


def _mase(pairs: Pairs, forecasts: object, m: int) -> float:
    rows = zip(pairs, forecasts, strict=True)
    return float(np.mean([fz.metrics.mase(actual, f, past, m) for (past, actual), f in rows]))


def _splits() -> dict[str, tuple[Pairs, int]]:
    mixed = [fz.datasets.make_mixed_series(seed).to_numpy() for seed in range(2000, 2400)]
    splits = {name: (validation_split(name), m) for name, m in SEASONS.items()}
    return splits | {"simulated": ([(y[:-12], y[-12:]) for y in mixed], 12)}


def _row(name: str, data: str, pairs: Pairs, m: int, found: np.ndarray) -> list[str]:
    actual = np.array([outcomes for _, outcomes in pairs])
    rates = [
        100 * np.mean((found[..., k] <= actual) & (actual <= found[..., k + 1])) for k in (1, 3)
    ]
    return [
        name,
        f"{len(pairs):,} {data}",
        f"{_mase(pairs, found[..., 0], m):.3f}",
        *(f"{rate:.1f}%" for rate in rates),
    ]


def validation() -> str:
    """The accuracy and the coverage of the five main forecasters."""
    alone = {  # and how many series there are for each one that is tried
        "Theta": (fz.ThetaForecaster, 1),
        "ETS": (fz.ETSForecaster, 1),
        "pooled rules, a series at a time": (fz.PooledSugenoForecaster, 1),
        "`AutoForecaster`, a series at a time": (fz.AutoForecaster, 5),
    }
    together = {
        "pretrained rules": fz.PretrainedForecaster,
        "pooled rules, all at once": fz.PooledSugenoForecaster,
        "`AutoForecaster`, all at once": fz.AutoForecaster,
    }
    splits, rows = _splits(), []
    for name, (kind, step) in alone.items():
        for data, (pairs, m) in splits.items():
            pairs, h = pairs[::step], len(pairs[0][1])
            found = Parallel(-1)(delayed(_forecasts)(kind, m, past, h) for past, _ in pairs)
            rows.append(_row(name, data, pairs, m, np.concatenate(found)))

    runs = [(name, data, *split) for name in together for data, split in splits.items()]
    found = Parallel(-1)(
        delayed(_forecasts)(together[name], m, long_frame([y for y, _ in pairs]), len(pairs[0][1]))
        for name, _, pairs, m in runs
    )
    rows += [_row(*run, own) for run, own in zip(runs, found, strict=True)]
    return table("method|series|MASE|inside 80%|inside 95%", rows)


def ets() -> str:
    """Our ETS beside statsforecast's, on the monthly series."""
    pairs = validation_split("monthly")
    methods = (
        lambda y: fz.ETSForecaster().fit(y).predict(18)["forecast"],
        lambda y: AutoETS(season_length=12).forecast(y, 18)["mean"],
    )
    ours, theirs = (
        _mase(pairs, Parallel(-1)(delayed(f)(y) for y, _ in pairs), 12) for f in methods
    )
    row = [f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs - 1:+.1%}"]
    return table("our MASE|AutoETS|difference", [row])
