"""Chronos-2 on the same sets as the pretrained rules. It runs in an environment of its own."""

import time
from functools import partial

import numpy as np
import torch
from chronos import BaseChronosPipeline

from .competitions import DECILES, hundred_months, score_all, write_rows

TIMED = 500  # series; its time is in proportion to their number
BATCH = 100


def deciles(
    pipeline: BaseChronosPipeline, together: bool, histories: list[np.ndarray], season: int, h: int
) -> np.ndarray:
    """It is told no season. ``together`` lets the series of a batch inform each other."""
    quantiles, _ = pipeline.predict_quantiles(
        [torch.tensor(y, dtype=torch.float32) for y in histories],
        prediction_length=h,
        quantile_levels=DECILES.round(1).tolist(),
        batch_size=BATCH,
        cross_learning=together,
    )
    return np.array([one[0].numpy() for one in quantiles], float)


if __name__ == "__main__":
    torch.set_num_threads(1)
    chronos = BaseChronosPipeline.from_pretrained("amazon/chronos-2", device_map="cpu")
    alone, together = partial(deciles, chronos, False), partial(deciles, chronos, True)

    series = list(hundred_months(TIMED))
    alone(series[:BATCH], 12, 18)  # the first call is slower
    start = time.perf_counter()
    alone(series, 12, 18)
    each = (time.perf_counter() - start) / TIMED
    write_rows("chronos_speed.csv", [{"series": TIMED, "seconds each": f"{each:.3g}"}])

    score_all("chronos.csv", {"Chronos-2": alone, "Chronos-2, 100 together": together})
