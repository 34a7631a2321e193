"""Clocks and scales."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np

Work = Callable[[], Any]


def timed(work: Work, repeats: int = 1) -> tuple[float, Any]:
    """The least of several times, in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start, result = time.perf_counter(), work()
        times.append(time.perf_counter() - start)
    return min(times), result


def peak(work: Work) -> float:
    """The most memory that the work holds at once, in MB."""
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most / 1e6


def seconds(value: float) -> str:
    return f"{1000 * value:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def agree(ours: Any, theirs: Any, tolerance: float) -> str:
    gap = float(np.abs(np.subtract(ours, theirs)).max())
    if not gap <= tolerance:
        raise AssertionError(f"The answers differ by {gap:.2g}; {tolerance:g} is allowed.")
    return f"within {gap:.0e}"


def table(head: str, rows: list[list[str]]) -> str:
    lines = [head.split("|"), ["---"] * len(head.split("|")), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
