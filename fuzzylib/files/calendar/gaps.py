"""The periods that have no value."""

import numpy as np
import pandas as pd

from ..._time.calendars import label
from ...forecasting.core.frames import mark_filled
from ..account import some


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
