"""Work that has no peer: how long a reader has to wait."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import fuzzylib as fz

from .measure import seconds, table, timed

# Asked of a small parent, since a child's peak memory starts from that of its parent.
PEAK = (
    "import resource, subprocess, sys; "
    "subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def _command(*arguments: object) -> float:
    """Run it, and return its peak memory in MB."""
    command = [sys.executable, "-c", PEAK, sys.executable, "-m", "fuzzylib", *map(str, arguments)]
    return int(subprocess.check_output(command)) / (1e6 if sys.platform == "darwin" else 1e3)


def budgets() -> str:
    rng = np.random.default_rng(0)
    X, triangles = rng.uniform(size=(10_000, 5)), np.sort(rng.normal([-1, 0, 1], 0.5, (50, 3)))
    y, co2 = (
        X.sum(axis=1) + rng.normal(size=len(X)),
        fz.datasets.load_co2().loc["2005":"2009", "trend"],
    )
    drivers, emissions, groups = fz.datasets.load_power_emissions()
    selector, months = (
        fz.GroupedInputSelector(fz.RBFNRegressor(), groups),
        slice("2005-04", "2009-03"),
    )
    work = [
        ("Model I, 10,000 rows of 5 inputs", lambda: fz.MinimumRangeRegressor().fit(X, y)),
        ("Consensus of 25 among 50", lambda: fz.partial_consensus(triangles, 25)),
        ("Collaborative fit, 60 months", lambda: fz.CollaborativeForecaster().fit(co2)),
        (
            "Seasonal fuzzy fit, 146 months",
            lambda: fz.SeasonalFuzzyForecaster().fit(fz.datasets.load_so2()[:146]),
        ),
        (
            "Input selection, 28 drivers, 48 months",
            lambda: selector.fit(drivers[months], emissions[months]),
        ),
        ("`fuzzylib --help`", lambda: _command("--help")),
    ]
    rows = [[name, seconds(timed(one, 2)[0])] for name, one in work]
    with tempfile.TemporaryDirectory() as folder:
        for n in (200, 2000):
            path, dates = Path(folder, "y.csv"), pd.date_range(end="2020", periods=n, freq="MS")
            fz.datasets.make_mixed_series(5, n).set_axis(dates).to_csv(path)
            took, memory = timed(lambda path=path: _command("forecast", path))
            rows.append([f"`fuzzylib forecast`, {n:,} months", f"{seconds(took)}, {memory:.0f} MB"])
    return table("work|measured", rows)
