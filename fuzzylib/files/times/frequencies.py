"""Years, quarters and months in one column: a series takes the rows of one kind."""

import numpy as np
from numpy.typing import NDArray

from ..._checks import Mask
from ..account import on_lines
from ..spelling.times import DAILY, FREQUENCIES, MONTHLY, WEEKLY, YEARLY
from .parse import UNKNOWN, Times

FEWEST_ROWS = 3  # a finer frequency with fewer is a stray


def with_dates_as_periods(times: Times) -> Times:
    """Among months, 2024-03-01 is just another way to write one. Likewise weeks and quarters."""
    dates = times.frequency == FREQUENCIES.index(DAILY)
    finest = times.frequency[~dates].max(initial=0)
    if not dates.any() or FREQUENCIES[finest] == YEARLY:
        return times
    days = times.when[dates].unique()
    one_a_month = (12 * days.year + days.month).is_unique
    if FREQUENCIES[finest] == WEEKLY or (one_a_month and finest <= FREQUENCIES.index(MONTHLY)):
        return Times(times.when, np.where(dates, finest, times.frequency))
    return times


def check_offered(wanted: str | None, times: Times | None) -> None:
    found = [] if times is None else np.unique(times.frequency).tolist()
    if wanted and FREQUENCIES.index(wanted) not in found:
        names = [FREQUENCIES[k] for k in found if k != UNKNOWN]
        there = f"They are {' and '.join(names)}." if len(names) > 1 else "All are of one kind."
        raise ValueError(
            f"None of the times is written as {wanted}. {there} --frequency chooses among a "
            "file's rows, and does not add them up."
        )


def of_one_frequency(
    frequency: NDArray[np.intp], has_value: Mask, lines: NDArray[np.intp], wanted: str | None
) -> tuple[Mask, str]:
    """The rows of the wanted frequency, or else of the finest; and what to say of the others."""
    if wanted:
        return frequency == FREQUENCIES.index(wanted), ""
    if frequency.min() == frequency.max() or not has_value.any():
        return frequency == frequency[0], ""

    kinds, counts = np.unique(frequency[has_value], return_counts=True)
    finest = kinds[counts >= min(FEWEST_ROWS, counts.max())].max()
    kept = frequency == finest
    others = [FREQUENCIES[kind] for kind in kinds if kind != finest]
    if not others:
        return kept, ""
    left_out = ~kept & has_value
    return kept, (
        f"The {FREQUENCIES[finest]} values are read, and {left_out.sum():,} "
        f"{' and '.join(others)} one(s) left out: {on_lines(lines[left_out])}. "
        f"To read those instead, use --frequency {'|'.join(others)}."
    )
