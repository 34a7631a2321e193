"""Rows of the same time."""

import numpy as np
import pandas as pd

from ..._time.calendars import label
from ..account import HEADER, NOTE, Account
from ..options import DUPLICATES
from ..times.zones import repeated_by_the_clocks


def how_to_combine(times: pd.Index, lines: np.ndarray, name: str, account: Account) -> str:
    """They are an error, unless the clocks went back."""
    again = times.duplicated()
    first = label(times[again][0])
    if repeated_by_the_clocks(times).any():
        account.warnings.append(
            f"{name}: {first} occurs twice, as when the clocks go back, so its values are "
            "averaged. To keep both, and to follow the clocks in the forecast, name the zone "
            "with --timezone."
        )
        return "mean"

    line = lines[again.argmax()]
    between = [k for k in account.lines[HEADER] + account.lines[NOTE] if lines[0] < k < line]
    if between and line - max(between) <= 2:
        raise ValueError(
            f"Line {line} repeats the time {first} in {name!r}, and seems to start a second table. "
            "Keep the first table or the last, with --duplicates first|last."
        )
    raise ValueError(
        f"Line {line} repeats the time {first} in {name!r}. If a column tells "
        "several series apart, name it with --id. Otherwise combine the rows with "
        f"--duplicates {'|'.join(DUPLICATES)}."
    )


def combined(rows: pd.DataFrame, how: str) -> pd.DataFrame:
    """The first column holds the values. Where sales are summed, their price is still averaged."""
    groups = rows.groupby(level=0)
    of_drivers = dict.fromkeys(rows.columns[1:], "mean" if how == "sum" else how)
    return groups.agg({rows.columns[0]: how, **of_drivers}).where(groups.count() > 0)
