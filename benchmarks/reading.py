"""How long a file takes to read, or to be refused."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import fuzzylib as fz
from fuzzylib._parallel import attempt

from .measure import seconds, table, timed

ROWS = 100_000
#: A spelling, and the step between rows.
SPELLINGS = (
    ("%Y-%m-%d", "D"),
    ("%d/%m/%Y", "D"),
    ('"%A, %B %d, %Y"', "D"),
    ("%d-%b-%Y %H:%M", "h"),
    ("%m/%d/%y %I:%M:%S %p", "s"),
)


def _dated(rows: int, spelling: str, step: str) -> str:
    start = {"D": "1750", "h": "1901"}.get(step, "2001")
    times = pd.date_range(start, periods=rows, freq=step)
    values = np.random.default_rng(0).normal(100, 10, rows).round(3)
    return "date,y\n" + "".join(map("{},{}\n".format, times.strftime(spelling), values))


def _many(series: int) -> str:
    rows = _dated(ROWS // series, "%Y-%m-%d", "D").split()[1:]
    return "id,date,y\n" + "".join(f"s{k},{row}\n" for k in range(series) for row in rows)


def _timed_reading(text: str, repeats: int) -> tuple[float, Any]:
    """The time, and the result or the error."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "f.csv")
        path.write_text(text)
        return timed(lambda: attempt(fz.read_series, path), repeats)


def _time_to_read(text: str) -> float:
    took, found = _timed_reading(text, 2)
    assert len(found) == text.count("\n") - 1
    return took


def _time_to_refuse(text: str) -> float:
    took, error = _timed_reading(text, 1)
    assert isinstance(error, ValueError) and "limit" in str(error)
    return took


def reading() -> str:
    work = {}
    for spelling, step in SPELLINGS:
        example = pd.Timestamp("2024-03-31 13:00").strftime(spelling).strip('"')
        work[f"{ROWS:,} rows dated like {example}"] = _time_to_read(_dated(ROWS, spelling, step))
    work[f"{ROWS:,} rows in 1,000 series"] = _time_to_read(_many(1000))
    work["Refusing 1.2 million times"] = _time_to_refuse(_dated(12 * ROWS, "%Y-%m-%d %H:%M", "min"))
    work["Refusing 12 million cells"] = _time_to_refuse("1,2,3,4\n" * 3_000_000)
    rows = [[name, seconds(took)] for name, took in work.items()]

    few, many = (
        _time_to_read(_dated(n, "%d/%m/%Y %H:%M", "h")) for n in (ROWS - 1, 10 * ROWS - 10)
    )
    growth = f"{seconds(many)}, or {many / few:.1f} times as long as a tenth"
    rows.append(["A million hourly rows", growth])
    return table("work|measured", rows)
