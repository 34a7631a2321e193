"""A file's times and the local clock: their zone, and the hour that autumn repeats."""

from typing import Any

import numpy as np
import pandas as pd

from ..._checks import Mask
from ..._time.calendars import HOUR, label, on_the_wall
from ..._time.inference import may_be_a_clock_change


def in_zone(times: Any, zone: str | None) -> Any:
    """One series' times, in the file's order. Those in UTC lose the label, unless one is asked."""
    if not isinstance(times, pd.DatetimeIndex):
        return times
    if times.tz is not None:
        if zone is not None:
            return times.tz_convert(zone)
        return on_the_wall(times) if str(times.tz) == "UTC" else times
    if zone is None or times.is_normalized:  # dates have no clock
        return times

    # Of two rows with one time, the earlier is still in summer time.
    summer = ~times.duplicated("first" if times[0] <= times[-1] else "last")
    local = times.tz_localize(zone, ambiguous=summer, nonexistent="NaT")
    if local.hasnans:
        skipped = label(times[local.isna().argmax()])
        raise ValueError(
            f"The clocks of {zone} skipped {skipped}. Check the zone, or leave it out."
        )
    return local


def zone_note(times: Any, zone: str | None) -> str:
    """What was assumed about the clocks, where the file gave only offsets."""
    if zone is not None or getattr(times, "tz", None) is None:
        return ""
    return f"The times' offsets fit the zone {times.tz}. If it is another, name it with --timezone."


def repeated_by_the_clocks(times: pd.Index) -> Mask:
    """The second rows of an hour that the clocks may have gone through twice."""
    again = times.duplicated()
    if not again.any() or not all(map(may_be_a_clock_change, times[again])):
        return np.zeros(len(times), bool)
    hourly = np.diff(times.unique().sort_values()).min() <= HOUR
    once_a_year = times[again].floor("h").unique().year.is_unique
    return again & hourly & once_a_year
