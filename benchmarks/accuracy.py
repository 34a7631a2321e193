"""Accuracy figures that take too long for a notebook."""

import numpy as np
from joblib import Parallel, delayed

import fuzzylib as fz

from .measure import table
from .workloads import long_frame, m3, mean_mase

LEVELS = (80, 95)


def _auto(past: np.ndarray, actual: np.ndarray) -> tuple[np.ndarray, list[float]]:
    frame = fz.AutoForecaster(12).fit(past).predict(len(actual), LEVELS)
    ends = [(frame[f"forecast-lo-{level}"], frame[f"forecast-hi-{level}"]) for level in LEVELS]
    return frame["forecast"].to_numpy(), [fz.metrics.hit_rate(actual, *pair) for pair in ends]


def _each(model: fz.Forecaster, train: list[np.ndarray]) -> np.ndarray:
    return np.array(
        Parallel(-1)(delayed(lambda y: model.fit(y).predict(18)["forecast"])(y) for y in train)
    )


def combinations() -> str:
    """The pooled rules with Theta and ETS, and AutoForecaster, on all the monthly series."""
    train, test = m3()
    theta, ets = (_each(model, train) for model in (fz.ThetaForecaster(), fz.ETSForecaster()))
    pooled, auto = (
        model.fit(long_frame(train)).predict(18)["forecast"].to_numpy().reshape(-1, 18)
        for model in (fz.PooledSugenoForecaster(), fz.AutoForecaster(12, n_jobs=-1))
    )
    forecasts = {
        "ETS": ets,
        "mean of Theta and ETS": (theta + ets) / 2,
        "mean of the pooled rules, Theta and ETS": (pooled + theta + ets) / 3,
        "`AutoForecaster`, given all the series": auto,
    }
    rows = [
        [
            name,
            f"{fz.metrics.smape(np.ravel(test), f.ravel()):.2f}",
            f"{mean_mase(train, test, f):.3f}",
        ]
        for name, f in forecasts.items()
    ]
    return table("method|sMAPE|MASE", rows)


def accuracy() -> str:
    """AutoForecaster, given one series at a time."""
    train, test = (part[::10] for part in m3())
    real = Parallel(-1)(map(delayed(_auto), train, test))
    mixed = [fz.datasets.make_mixed_series(seed).to_numpy() for seed in range(1000, 1200)]
    simulated = Parallel(-1)(delayed(_auto)(y[:-12], y[-12:]) for y in mixed)

    auto, rows = mean_mase(train, test, [forecast for forecast, _ in real]), []
    rivals = [
        ("the seasonal naive", fz.SeasonalNaiveForecaster()),
        ("Theta", fz.ThetaForecaster()),
    ]
    for name, model in rivals:
        other = mean_mase(train, test, [model.fit(y).predict(18)["forecast"] for y in train])
        change = 100 * (auto / other - 1)
        found = f"{auto:.3f} against {other:.3f}: {change:+.1f}%"
        rows.append([f"MASE on {len(train)} M3 series, against {name}", found])
    for name, runs in (("200 simulated series", simulated), (f"{len(train)} M3 series", real)):
        for level, rate in zip(LEVELS, np.mean([hits for _, hits in runs], axis=0), strict=True):
            rows.append([f"{level}% intervals on {name}", f"{rate:.1f}%"])
    return table("measure|measured", rows)
