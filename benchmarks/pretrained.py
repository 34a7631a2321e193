"""The shipped rules, and the default forecaster, on sets that played no part in their design."""

import warnings

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import fuzzylib as fz

from .competitions import SCORES, corpus_sets, score_all, scored, seasonal_naive
from .measure import table
from .workloads import long_frame

LEVELS = [20, 40, 60, 80]
DECILES = [
    *(f"forecast-lo-{level}" for level in reversed(LEVELS)),
    "forecast",
    *(f"forecast-hi-{level}" for level in LEVELS),
]


def _rules(histories: list[np.ndarray], season: int, h: int) -> np.ndarray:
    with warnings.catch_warnings(action="ignore"):
        frame = fz.PretrainedForecaster(season).fit(long_frame(histories)).predict(h, LEVELS)
    return frame[DECILES].to_numpy().reshape(len(histories), h, -1)


def pretrained() -> str:
    """Stores the scores of each set, which the chapter reads, and sums them up."""
    score_all("pretrained.csv", {"seasonal naive": seasonal_naive, "pretrained rules": _rules})
    scores = pd.read_csv(SCORES / "pretrained.csv", index_col=["method", "set"])
    ours, naive = (scores.loc[name].iloc[:8] for name in ("pretrained rules", "seasonal naive"))
    mase, wql = (np.exp(np.log(ours[key] / naive[key]).mean()) for key in ("MASE", "WQL"))
    cover = ours["cover"].mean()
    rows = [
        ["MASE over the seasonal naive's", f"{mase:.3f}"],
        ["WQL over the seasonal naive's", f"{wql:.3f}"],
        ["cover of 80% intervals", f"{cover:.1f}%"],
    ]
    return table("on the eight sets|measured", rows)


def _automatic(y: np.ndarray, season: int, h: int) -> np.ndarray:
    with warnings.catch_warnings(action="ignore"):
        return fz.AutoForecaster(season).fit(y).predict(h, LEVELS)[DECILES].to_numpy()


def automatic() -> str:
    """AutoForecaster, a series at a time, on the corpus' three test sets."""

    def each(histories: list[np.ndarray], season: int, h: int) -> np.ndarray:
        return np.array(Parallel(-1)(delayed(_automatic)(y, season, h) for y in histories))

    rows = []
    for one in list(corpus_sets())[:3]:
        auto, rules = scored(one, each), scored(one, _rules)
        cells = f"{auto['MASE']:.3f}", f"{rules['MASE']:.3f}", f"{auto['cover']:.1f}%"
        rows.append([f"{len(one.histories)} of {one.name}", *cells])
    return table("series|MASE|that of the pretrained rules alone|inside 80%", rows)
