"""Putting a series on an even calendar, and filling its gaps."""

import numpy as np
import pandas as pd

MAX_LENGTH = 1_000_000


def on_calendar(series: pd.Series) -> pd.Series:
    """The sorted series on every time from its first to its last, with NaN where it has none."""
    index = series.index
    if len(index) == 1:
        return series
    if not isinstance(index, pd.DatetimeIndex):
        step = _usual(np.diff(index))
        _check_length((index[-1] - index[0]) / step)
        return _placed(series, pd.RangeIndex(index[0], index[-1] + 1, step))
    days, months = (
        (index[1:] - index[:-1]) / pd.Timedelta(days=1),
        np.diff(12 * index.year + index.month),
    )
    if (
        months.min() > 0
        and days.min() > 20
        and (days.nunique() > 1 or index.day.nunique() == 1 or index.is_month_end.all())
    ):
        step = _usual(months)
        if index.is_month_end.all():
            series, offset = series.set_axis(index.normalize()), pd.offsets.MonthEnd(step)
        elif index.day.nunique() == 1 and 1 < index.day[0] < 29:
            series, offset = series.set_axis(index.normalize()), pd.DateOffset(months=step)
        else:
            series = series.set_axis(index.to_period("M").to_timestamp().as_unit("us"))
            offset = pd.offsets.MonthBegin(step)
    else:
        if days.min() > 0.8 and np.median(days) >= 1:  # daily or slower: the hour plays no part
            series = series.set_axis(index := index.normalize())
        offset = pd.Timedelta(_usual(np.diff(index)))
        _check_length((index[-1] - index[0]) / offset)
        if offset == pd.Timedelta(days=1) and index.day_of_week.max() < 5:
            offset = pd.offsets.BusinessDay() if (index[-1] - index[0]).days > 4 else offset
    return _placed(series, pd.date_range(series.index[0], series.index[-1], freq=offset))


def _usual(gaps: np.ndarray) -> int:
    distinct, counts = np.unique(gaps, return_counts=True)
    return distinct[counts.argmax()].item() if gaps.dtype.kind == "i" else distinct[counts.argmax()]


def _check_length(n: float) -> None:
    if n >= MAX_LENGTH:
        raise ValueError(f"The times span {n + 1:,.0f} periods; the limit is {MAX_LENGTH:,}.")


def _placed(series: pd.Series, calendar: pd.Index) -> pd.Series:
    if (stray := ~series.index.isin(calendar)).any() or series.index.has_duplicates:
        raise ValueError(
            f"The times are not evenly spaced: {label(series.index[stray.argmax()])} falls between "
            "two periods. Correct it, or number the rows instead with --time none."
        )
    return series.reindex(calendar)


def filled(series: pd.Series) -> tuple[pd.Series, str]:
    """Missing ends are cut, and inner gaps are bridged by straight lines. Also, what was done."""
    if series.isna().all():
        raise ValueError("It holds no values.")
    inner = series.loc[series.first_valid_index() : series.last_valid_index()]
    gaps, said = inner.index[inner.isna()], []
    if len(gaps) > len(inner) / 2:
        raise ValueError(
            f"{len(gaps):,} of its {len(inner):,} periods have no value, the first at "
            f"{label(gaps[0])}: too many to fill. Check the times, or use --time none."
        )
    if len(gaps):
        listed = ", ".join(map(label, gaps[:8])) + ", ..." * (len(gaps) > 8)
        said.append(f"{len(gaps):,} missing value(s) filled by linear interpolation: {listed}.")
    if len(inner) < len(series):
        said.append(f"{len(series) - len(inner):,} missing value(s) dropped at the ends.")
    return inner.interpolate(), " ".join(said)


def label(time: object) -> str:
    return str(time).removesuffix(" 00:00:00")
