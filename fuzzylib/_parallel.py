"""All parallel work passes through here, and so through joblib's current backend."""

import sys
from collections.abc import Callable, Sequence
from typing import Any

from joblib import Parallel, delayed
from tqdm import tqdm


def run_all(
    function: Callable[..., Any],
    tasks: Sequence[tuple[Any, ...]],
    n_jobs: int | None = None,
    progress: str = "",
) -> list[Any]:
    """``function(*task)`` for each task, in order. ``progress`` labels a bar on standard error."""
    calls = (delayed(function)(*task) for task in tasks)
    try:
        parallel = Parallel(n_jobs, return_as="generator" if progress else "list")
    except ValueError:  # the backend cannot hand results over one at a time
        parallel = Parallel(n_jobs)
    return list(tqdm(parallel(calls), progress, len(tasks), leave=False, disable=not progress))


def progress_bar(label: str, total: int, shown: bool) -> Any:
    """On standard error. Where that is a log, and no terminal, it is redrawn seldom."""
    return tqdm(
        desc=label, total=total, disable=not shown, mininterval=0.1 if sys.stderr.isatty() else 10
    )


def attempt(function: Callable[..., Any], *arguments: Any) -> Any:
    """The result, or the exception in its place, so that one failure costs no other task."""
    try:
        return function(*arguments)
    except Exception as error:
        return error
