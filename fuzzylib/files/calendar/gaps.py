"""The periods that have no value."""

import numpy as np
import pandas as pd

from ..._time.calendars import label
from ...forecasting.core.frames import mark_filled
from ..account import some

TWO_WEEKENDS = 4  # days
FEWEST_TO_SHOW_A_STEP = 4  # values


def without_empty_weekends(rows: pd.DataFrame) -> pd.DataFrame:
    """A file of working days may list each weekend too, with no value. Those are no gaps."""
    if not isinstance(rows.index, pd.DatetimeIndex):
        return rows
    missing = np.isnan(rows.to_numpy()[:, 0])
    if missing.sum() < TWO_WEEKENDS or not rows.index.is_normalized:
        return rows
    weekend = rows.index.day_of_week >= 5
    daily = 4 * weekend.sum() > len(rows) > 2 * weekend.sum()
    return rows[~weekend] if daily and missing[weekend].all() else rows


def at_its_own_step(rows: pd.DataFrame, said: list[str]) -> pd.DataFrame:
    """A quarterly series in a table of months has a value in every third row, and no gaps."""
    known = np.flatnonzero(~np.isnan(rows.to_numpy()[:, 0]))
    steps = np.unique(np.diff(known))
    if len(known) < FEWEST_TO_SHOW_A_STEP or len(steps) > 1 or steps[0] < 3:
        return rows
    said.append(f"Only one row in {steps[0]} has a value, so the series is read at that step.")
    return rows.iloc[known[0] :: steps[0]]


def filled(series: pd.Series) -> tuple[pd.Series, str]:
    """Missing ends are cut, and inner gaps are bridged by straight lines. Also, what was done."""
    known = np.flatnonzero(~np.isnan(series.to_numpy()))
    if not len(known):
        raise ValueError("It holds no values.")
    inner = series.iloc[known[0] : known[-1] + 1]
    observed = ~np.isnan(inner.to_numpy())
    gaps, said = inner.index[~observed], []
    if len(gaps) > len(inner) / 2:
        raise ValueError(
            f"{len(gaps):,} of its {len(inner):,} periods have no value, the first at "
            f"{label(gaps[0])}: too many to fill. Check the times, or use --time none."
        )
    if len(gaps):
        listed = some(map(label, gaps), 8)
        said.append(f"{len(gaps):,} missing value(s) filled by linear interpolation: {listed}.")
        inner = inner.interpolate()
    if len(inner) < len(series):
        said.append(f"{len(series) - len(inner):,} missing value(s) dropped at the ends.")
    return mark_filled(inner, observed), " ".join(said)
