"""Stored studies: tables of many runs, which a chapter checks and reads in place of waiting."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._checks import check_integer, check_number
from ..datasets import _FOLDER

FOLDER = _FOLDER / "studies"
DIGITS = 6  # the significant digits that a stored result keeps

Run = Callable[..., Mapping[str, Any]]


def stored_study(
    name: str,
    run: Run,
    settings: Iterable[Mapping[str, Any]],
    *,
    tolerance: float,
    checks: int = 3,
) -> pd.DataFrame:
    """The stored table of a study, after re-running a few of its rows.

    ``python3 tasks.py studies NAME`` computes the table, from the chapter that makes this call.

    Parameters
    ----------
    name : str
        The table is ``data/studies/NAME.csv``.
    run : function
        Takes one row's settings as keywords, and returns a dict of numbers.
    settings : iterable of dict
        One for each row, in order. A random run must take its ``seed`` from here.
    tolerance : float
        How far a re-run may differ, as a share of the stored number or, if that is larger, of
        its column's median size. Results are stored to six digits.
    checks : int
        How many rows are re-run. They are spaced evenly, from the first to the last.

    Returns
    -------
    DataFrame
        A row for each run: its settings, and then its results.

    Raises
    ------
    ValueError
        If the table is missing, holds other settings, or differs from a re-run.

    Examples
    --------
    >>> def run(seed):
    ...     return {"draw": np.random.default_rng(seed).normal()}
    >>> seeds = [{"seed": seed} for seed in range(20)]
    >>> fz.verdicts.stored_study("draws", run, seeds, tolerance=0.001)
    Traceback (most recent call last):
    ValueError: The stored study 'draws' does not exist. Compute it ...
    """
    check_number("tolerance", tolerance)
    check_integer("checks", checks)
    planned = [dict(one) for one in settings]
    if not planned:
        raise ValueError("A study needs the settings of at least one run.")

    path = path_of(name)
    try:
        table = _read(path, pd.DataFrame(planned))
    except ValueError as fault:
        raise _unusable(name, str(fault)) from None

    results = table.drop(columns=list(planned[0]))
    for row in np.unique(np.linspace(0, len(table) - 1, checks).round().astype(int)):
        if fault_found := _difference(results, row, run(**planned[row]), tolerance):
            raise _unusable(name, f"no longer matches the code: for {planned[row]}, {fault_found}")
    return table


def path_of(name: str) -> Path:
    if not (isinstance(name, str) and name.replace("-", "_").isidentifier()):
        raise ValueError(f"A study's name may hold letters, digits, - and _; got {name!r}.")
    return FOLDER / f"{name}.csv"


def _unusable(name: str, fault: str) -> ValueError:
    advice = f"Compute it with `python3 tasks.py studies {name}`."
    return ValueError(f"The stored study {name!r} {fault}. {advice}")


def _read(path: Path, planned: pd.DataFrame) -> pd.DataFrame:
    """The table, if its settings are the planned ones and its results are numbers."""
    if not path.is_file():
        raise ValueError("does not exist")
    try:
        text = pd.read_csv(path, dtype=str, keep_default_na=False)
    except ValueError as error:
        raise ValueError(f"cannot be read ({str(error).strip()})") from None
    if len(text) != len(planned):
        raise ValueError(f"has {len(text)} rows, but {len(planned)} runs are planned")

    table = planned.copy()
    for column in planned:
        if column not in text or text[column].tolist() != [str(v) for v in planned[column]]:
            raise ValueError(f"was run with other settings of {column!r}")
    for column in text.columns.drop(planned.columns):
        try:
            table[column] = text[column].astype(float)
        except ValueError:
            raise ValueError(f"has a result in {column!r} that is not a number") from None
    return table


def _difference(stored: pd.DataFrame, row: int, again: Mapping[str, Any], tolerance: float) -> str:
    """How a re-run differs from its stored row, in words; nothing if they agree."""
    if list(again) != list(stored.columns):
        return f"the results are now {list(again)}, and were {list(stored.columns)}"
    for column, new in again.items():
        old = stored[column].iloc[row]
        if new == old or (np.isnan(new) and np.isnan(old)):
            continue
        allowed = tolerance * max(abs(old), stored[column].abs().median())
        if not (np.isfinite(old) and abs(new - old) <= allowed):
            return f"{column} is now {new:.{DIGITS}g}, and was {old:.{DIGITS}g}"
    return ""
