"""The pretrained rules on very many series, and the command's start."""

import subprocess
import sys
import time
import warnings

import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
from distributed import LocalCluster

import fuzzylib as fz

from .competitions import SCORES, hundred_months
from .measure import peak, seconds, table, timed
from .workloads import long_frame, m3

BLOCK = 20_000  # series
BLOCKS = 50
BY_THETA = 500  # series; its time is in proportion to their number
MONTHS = pd.date_range("2015", periods=100, freq="MS")


def block(number: int, count: int = BLOCK) -> pd.DataFrame:
    """A long frame of real series, in units that differ from block to block."""
    return pd.DataFrame(
        {
            "unique_id": np.repeat(number * count + np.arange(count), len(MONTHS)),
            "ds": np.tile(MONTHS, count),
            "y": (1 + number) * hundred_months(count).ravel(),
        }
    )


def forecast(frame: pd.DataFrame) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore"):
        return fz.PretrainedForecaster(12).fit(frame).predict(18, [80, 95])


def digest(forecasts: pd.DataFrame) -> pd.Series:
    """A hash of each block of forecasts, which any changed digit would change."""
    return pd.Series([pd.util.hash_pandas_object(forecasts, index=False).sum()])


def _beside_the_peers() -> list[list[str]]:
    many, few = block(0), block(0, BY_THETA)
    ours = timed(lambda: forecast(many), 5)[0] / BLOCK
    theta = timed(lambda: fz.ThetaForecaster().fit(few).predict(18), 3)[0] / BY_THETA
    chronos = pd.read_csv(SCORES / "chronos_speed.csv")["seconds each"].item()
    return [
        [
            f"A series among {BLOCK:,}, beside {name}",
            f"{seconds(ours)} against {seconds(theirs)}: {theirs / ours:.0f} times as fast",
        ]
        for name, theirs in (("Theta", theta), ("Chronos-2", chronos))
    ]


def _a_million() -> list[list[str]]:
    serial, memory, start = [], [], time.perf_counter()
    for number in range(BLOCKS):
        serial.append(digest(forecast(block(number))).item())
        memory.append(psutil.Process().memory_info().rss / 1e6)
    took, early, most = time.perf_counter() - start, max(memory[:5]), max(memory)

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with LocalCluster(n_workers=2, **options) as cluster, cluster.get_client():
        frame = dd.from_map(block, range(BLOCKS), meta=block(0, 1))
        forecasts = frame.map_partitions(forecast, meta=forecast(block(0, 1)))
        spread, found = timed(forecasts.map_partitions(digest, meta=(None, "u8")).compute)
    same = found.tolist() == serial
    return [
        [
            f"A million series, in {BLOCKS} blocks",
            f"{seconds(took)}; at most {most:.0f} MB, and {early:.0f} MB in the first five",
        ],
        [
            "The same, as Dask partitions on two workers",
            f"{seconds(spread)}; {'identical' if same else 'other'} forecasts",
        ],
    ]


def _the_command() -> list[str]:
    def python(*arguments: object) -> None:
        subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)

    airline = fz.datasets.path("airline_passengers")
    imports = timed(lambda: python("-c", "import pandas, sklearn.base"), 5)[0]
    command = timed(lambda: python("-m", "fuzzylib", "forecast", airline), 5)[0]
    return [
        "`fuzzylib forecast` on the airline file, beside importing pandas and `sklearn.base`",
        f"{seconds(command)} against {seconds(imports)}: {command / imports:.1f} times as long",
    ]


def _a_pooled_fit() -> list[str]:
    frame = long_frame(m3()[0] * 10)
    with warnings.catch_warnings(action="ignore"):
        memory = peak(lambda: fz.PooledSugenoForecaster().fit(frame))
    return [
        "A pooled fit on ten times M3's months",
        f"{memory:.0f} MB",
    ]


def scale() -> str:
    rows = [*_beside_the_peers(), *_a_million(), _the_command(), _a_pooled_fit()]
    return table("work|measured", rows)
