"""A calendar's frequency, in words."""

import pandas as pd

from ..._time.calendars import DAY
from ..spelling.times import is_year

#: By the usual step in days.
_FREQUENCIES = {
    365.25: "yearly",
    182.6: "half-yearly",
    91.3: "quarterly",
    30.44: "monthly",
    7: "weekly",
    1: "daily",
    1 / 24: "hourly",
}


def frequency_of(calendar: pd.Index) -> str:
    if len(calendar) < 2:
        return "one period"
    if not isinstance(calendar, pd.DatetimeIndex):
        step = calendar[1] - calendar[0]
        if is_year(str(calendar[0])) and is_year(str(calendar[-1])):
            return "yearly" if step == 1 else f"every {step} years"
        return "numbered periods" if step == 1 else f"periods numbered in steps of {step}"
    if isinstance(calendar.freq, pd.offsets.BusinessDay):
        return "daily, from Monday to Friday"

    usual = pd.Series(calendar[1:50] - calendar[:-1][:49]).median()
    for days, name in _FREQUENCIES.items():
        if abs(usual / DAY / days - 1) < 0.04:
            return name
    months, minutes = round(usual / DAY / 30.44), usual / pd.Timedelta(minutes=1)
    if usual > 50 * DAY:
        return f"every {months} months"
    for size, unit in ((1440, "days"), (60, "hours"), (1, "minutes")):
        if minutes % size == 0:
            return f"every {minutes / size:g} {unit}"
    return f"every {usual.total_seconds():g} seconds"
