"""Run the named benchmarks, or all, and write their tables for the Performance page."""

import os
import platform
import sys
from datetime import date
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from .accuracy import accuracy, combinations
from .budgets import budgets
from .peers import growth, peers
from .pretrained import automatic, pretrained
from .reading import reading
from .scale import scale
from .validation import ets, seasonal, validation

TABLES = Path(__file__).parents[1] / "book" / "reference" / "measured"
ALL = {
    one.__name__: one
    for one in (
        *(peers, growth, budgets, reading, scale),
        *(accuracy, combinations, validation, ets, seasonal),
    )
}
ON_THE_CORPUS = {one.__name__: one for one in (pretrained, automatic)}

if __name__ == "__main__":
    TABLES.mkdir(exist_ok=True)
    where = f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    every = ALL | ON_THE_CORPUS
    for name in sys.argv[1:] or (every if "FUZZYLIB_CORPUS" in os.environ else ALL):
        print(f"Measuring {name} ...", flush=True)
        with threadpool_limits(1):
            text = (
                f"{every[name]()}\nMeasured on {date.today()}: {where}, NumPy {np.__version__}.\n"
            )
        (TABLES / f"{name}.txt").write_text(text, encoding="utf-8")
        print(text)
