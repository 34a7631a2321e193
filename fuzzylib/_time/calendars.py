"""The kinds of calendar. Each says which times follow a given one, and how long a season is."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

HOUR, DAY, WEEK = pd.Timedelta(hours=1), pd.Timedelta(days=1), pd.Timedelta(days=7)

#: The natural cycles in days, shortest first: a day, a week and a year.
CYCLES = (1, 7, 365.25)
LONGEST_SEASON = 1500
MAX_LENGTH = 1_000_000  # periods, in a series that is read from a file


class Calendar:
    def following(self, times: pd.Index, h: int) -> pd.Index:
        """The ``h`` times after the last of ``times``."""
        raise NotImplementedError

    def season(self, times: pd.Index) -> int | None:
        """The periods in the shortest natural cycle, or 1. None if the times are only numbers."""
        raise NotImplementedError


@dataclass(frozen=True)
class Counted(Calendar):
    """Whole numbers, or pandas' periods, a fixed step apart."""

    step: int

    def following(self, times: pd.Index, h: int) -> pd.Index:
        last = times[-1]
        return pd.Index([last + k * self.step for k in range(1, h + 1)])

    def season(self, times: pd.Index) -> int | None:
        if not isinstance(times, pd.PeriodIndex):
            return None
        return _season_of(self.following(times, 21).to_timestamp())


@dataclass(frozen=True)
class Offset(Calendar):
    """Dates that one of pandas' offsets leads through, such as hours or month ends."""

    step: Any

    def following(self, times: pd.Index, h: int) -> pd.Index:
        if times.tz is None or isinstance(self.step, pd.offsets.Tick):
            return pd.date_range(times[-1], periods=h + 1, freq=self.step, unit=times.unit)[1:]
        # Days and months go by the wall clock. A day whose midnight is skipped is still a day.
        wall = self.following(on_the_wall(times[-1:]), h)
        return wall.tz_localize(times.tz, np.ones(h, bool), nonexistent="shift_forward")

    def season(self, times: pd.Index) -> int:
        if isinstance(self.step, pd.offsets.BusinessDay | pd.offsets.BusinessHour):
            ahead = on_the_wall(self.following(times, 200))
            if self.step.n == 1:
                return OpenTimes.seen_in(ahead).season(times)
        return _season_of(self.following(times, 21))


@dataclass(frozen=True)
class DaysOfMonth(Calendar):
    """Such as the 1st and the 15th. In a month that is too short, a day means the last."""

    days: tuple[int, ...]
    months: int = 1  # from one month in use to the next

    def following(self, times: pd.Index, h: int) -> pd.Index:
        last = on_the_wall(times[-1:])[0]
        months = np.datetime64(last.strftime("%Y-%m")) + self.months * np.arange(h + 2)
        first_days = months.astype("M8[D]")[:, None]
        last_days = (months + 1).astype("M8[D]")[:, None] - 1
        dates = np.minimum(first_days + np.array(self.days) - 1, last_days).ravel()
        ahead = pd.DatetimeIndex(dates).as_unit(times.unit) + (last - last.normalize())
        return _in_zone(ahead[ahead > last], times)[:h]

    def season(self, times: pd.Index) -> int:
        return 12 * len(self.days) // self.months if 12 % self.months == 0 else 1


@dataclass(frozen=True)
class OpenTimes(Calendar):
    """The same times in every week, such as 09:00 to 16:00 from Monday to Saturday."""

    since_monday: tuple[pd.Timedelta, ...]

    @classmethod
    def seen_in(cls, wall: pd.DatetimeIndex) -> "OpenTimes":
        return cls(tuple((wall - _monday(wall)).unique().sort_values()))

    def following(self, times: pd.Index, h: int) -> pd.Index:
        last = on_the_wall(times[-1:])
        weeks = np.arange(2 * h // len(self.since_monday) + 2) * WEEK.to_numpy()
        steps = weeks[:, None] + pd.TimedeltaIndex(self.since_monday).to_numpy()
        ahead = pd.DatetimeIndex(_monday(last).to_numpy() + steps.ravel())
        return _in_zone(ahead[ahead > last[0]], times)[:h]

    def season(self, times: pd.Index) -> int:
        """A day's periods if all open days are alike, and otherwise a week's."""
        days = {one.days for one in self.since_monday}
        hours = {one % DAY for one in self.since_monday}
        alike = len(days) * len(hours) == len(self.since_monday)
        return len(hours) if alike and len(hours) > 1 else len(self.since_monday)


def on_the_wall(times: Any) -> pd.DatetimeIndex:
    """The times as a local clock shows them, without their zone."""
    return times.tz_localize(None)


def clock_places(times: Any) -> NDArray[np.intp] | None:
    """Each time's number of steps from the first by the local clock, if the clocks change.

    The times are evenly spaced. When the clocks go forward a place is skipped, and when they go
    back one is repeated. None means that neither happens.
    """
    if getattr(times, "tz", None) is None or len(times) < 2:
        return None
    step, wall = times[1] - times[0], on_the_wall(times)
    if step > HOUR or times[-1] - times[0] != step * (len(times) - 1):
        return None
    places = np.rint((wall - wall[0]) / step).to_numpy().astype(np.intp)
    return None if (np.diff(places) == 1).all() else places - places.min()


def at_month_end(times: Any) -> NDArray[np.bool_]:
    """By the calendar. pandas' ``is_month_end`` means the last business day for some indexes."""
    return np.asarray(times.day == times.days_in_month)


def label(time: object) -> str:
    """A time as a message shows it."""
    return str(time).removesuffix(" 00:00:00")


def _monday(wall: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return wall.normalize() - pd.to_timedelta(wall.day_of_week, unit="D")


def _in_zone(wall: pd.DatetimeIndex, like: Any) -> pd.DatetimeIndex:
    """An hour that the clocks skip is left out, and one that they repeat is taken once."""
    summer = np.ones(len(wall), bool)
    return wall.tz_localize(like.tz, summer, nonexistent="NaT").dropna().as_unit(like.unit)


def _season_of(times: pd.DatetimeIndex) -> int:
    days_per_step = (times[-1] - times[0]) / DAY / (len(times) - 1)
    for cycle in CYCLES:
        m = cycle / days_per_step
        if 1.5 < m < LONGEST_SEASON and abs(m / round(m) - 1) < 0.01:
            return round(m)
    return 1
