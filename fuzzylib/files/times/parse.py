"""From a column of text to timestamps, or to the numbers of periods."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._time.calendars import MAX_LENGTH
from ..account import Account, quoted
from ..spelling.parts import respelt_fiscal_quarters
from ..spelling.times import FREQUENCIES, YEARLY, fiscal_year, is_year, without_remark
from ..table.rows import spread
from .dates import from_dates
from .digits import from_decimals, from_integers, respelt

_COUNTED = re.compile(r"(?:p|t|w|d|period|week|day|month)[ _]?(\d{1,6})", re.I)
_INTEGER = re.compile(r"-?\d{1,15}(?:\.0*)?")
_YEAR = re.compile(r"\d{4}")
_DECIMAL_YEAR = re.compile(r"\d{4}(?:[.,]\d+)?")
UNKNOWN = -1


class Times(NamedTuple):
    """For each row, its time, and the place in FREQUENCIES of the period that it names."""

    when: pd.Index
    frequency: NDArray[np.intp]

    def take(self, rows: NDArray[np.intp] | slice) -> "Times":
        return Times(self.when[rows], self.frequency[rows])


def parse_times(cells: pd.Series, dayfirst: bool | None, account: Account) -> Times:
    """The cells are indexed by line. Each distinct one is read once."""
    places, distinct = pd.factorize(cells.to_numpy())
    if len(distinct) > MAX_LENGTH:
        raise ValueError(f"The file has {len(distinct):,} times; the limit is {MAX_LENGTH:,}.")

    texts = [without_remark(text) for text in respelt_fiscal_quarters(list(distinct), account)]
    found = _parsed(texts, str(cells.name), dayfirst, account).take(places)
    if found.when.hasnans:
        row = found.when.isna().argmax()
        raise ValueError(
            f"Line {cells.index[row]}: {quoted(cells.iloc[row])} in column {cells.name!r} is not a "
            "time. Correct it, name another column with --time, or number the rows with "
            "--time none."
        )
    return found


def _parsed(texts: list[str], name: str, dayfirst: bool | None, account: Account) -> Times:
    """With NaN for what is not a time. The spelling that most have decides what is expected."""
    if (years := _fiscal_years(texts)) is not None:
        example = next(text for text, year in zip(texts, years, strict=True) if not pd.isna(year))
        account.notes.append(
            f"The times are fiscal years, each known by its start: {example} is "
            f"{fiscal_year(example)}."
        )
        return _of_one_frequency(years, FREQUENCIES.index(YEARLY))
    if _most(texts, _COUNTED):
        counted = map(_COUNTED.fullmatch, texts)
        return _of_one_frequency(pd.Index([int(one[1]) if one else np.nan for one in counted]))

    if _most(texts, _INTEGER):
        whole = [int(float(text)) if _INTEGER.fullmatch(text) else None for text in texts]
        spelt = respelt([number for number in whole if number is not None], name)
        if spelt is not None:
            each = iter(spelt)
            texts = [t if n is None else next(each) for t, n in zip(texts, whole, strict=True)]
        elif None not in whole:
            years_only = all(map(is_year, texts))
            frequency = FREQUENCIES.index(YEARLY) if years_only else UNKNOWN
            return _of_one_frequency(from_integers(pd.Index(whole), name), frequency)
        elif not (_most(texts, _YEAR) or all(map(_DECIMAL_YEAR.fullmatch, texts))):
            # Period numbers, with a fault among them. Years may stand among their months.
            return _of_one_frequency(pd.Index(whole, dtype=float))
    if _most(texts, _DECIMAL_YEAR) and any(re.fullmatch(r"\d{4}[.,]\d+", text) for text in texts):
        texts = from_decimals(texts)
    return Times(*from_dates(texts, dayfirst, name, account))


def _of_one_frequency(when: pd.Index, frequency: int = UNKNOWN) -> Times:
    return Times(when, np.full(len(when), frequency))


def _most(texts: list[str], pattern: re.Pattern[str]) -> bool:
    sample = spread(texts, 1000)
    return sum(bool(pattern.fullmatch(text)) for text in sample) > len(sample) / 2


def _fiscal_years(texts: list[str]) -> pd.Index | None:
    """2001-02 alone is February. Followed by 2002-03 it is a year, as no months run so."""
    if len(texts) > 3000:
        return None
    years = [fiscal_year(text) for text in texts]
    known = [year for year in years if year is not None]
    if len(known) <= max(len(texts) / 2, 1):
        return None
    # A series may have changed from calendar years to fiscal ones.
    plain = [int(text) if _YEAR.fullmatch(text) else np.nan for text in texts]
    return pd.Index([year or other for year, other in zip(years, plain, strict=True)])
