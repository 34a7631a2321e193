"""A year and its month or quarter, which stand in two cells, spelt as one time."""

import re

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..account import Account
from .times import fiscal_year, without_remark

_FISCAL_NAME = re.compile(r"fiscal|financial|water|crop|\bFY\b", re.I)
#: Such as 2024-25 Q1, or Q1 FY24.
_FISCAL = r"(?P<year>FY ?\d{4}|FY ?\d\d|(?:FY ?)?\d{4}[-/](?:\d\d){1,2})"
_FISCAL_QUARTERS = [
    re.compile(pattern, re.I)
    for pattern in (rf"{_FISCAL}[- ]?Q(?P<quarter>[1-4])", rf"Q(?P<quarter>[1-4])[- ]{_FISCAL}")
]


def plain_years(cells: pd.Series) -> pd.Series:
    """Each year as its digits, or the first of a fiscal year's two."""
    texts = {cell: without_remark(cell).removesuffix(".0") for cell in cells.unique()}
    plain = {cell: str(fiscal_year(text) or text) for cell, text in texts.items()}
    return cells.map(plain).astype(object)


def _span_two(years: pd.Series) -> bool:
    return any(fiscal_year(without_remark(cell)) for cell in years.unique())


def _are_fiscal(years: pd.Series) -> bool:
    prefixed = any(cell.upper().startswith("FY") for cell in years.unique())
    return prefixed or bool(_FISCAL_NAME.search(str(years.name))) or _span_two(years)


def months_of_years(years: pd.Series, months: ArrayLike, account: Account) -> pd.Series:
    """Such as 2024-03. In the fiscal year 2023-24 from April, March falls in 2024."""
    plain, numbers = plain_years(years), np.asarray(months)
    opening = _opening_month(plain, numbers)
    later = np.zeros(len(numbers), int)  # the years to add
    if _span_two(years):
        later += numbers < (opening or numbers[0])
    elif _are_fiscal(years) and opening != 1 and (opening or (np.diff(numbers) == -11).any()):
        later -= numbers >= (opening or numbers[0])
        account.warnings.append(
            f"The fiscal year {years.iloc[0]} is taken to end in {plain.iloc[0]}. If it starts "
            "then, every date is a year early; the order and the seasons are right."
        )
    elif opening > 1:
        account.warnings.append(
            f"Each year's rows start with month {opening}, but the years are taken as calendar "
            "years. If they are fiscal, write them like 2023-24."
        )
    spelt = [
        f"{int(year) + more if more and year.isdecimal() else year}-{month:02}"
        for year, month, more in zip(plain, numbers.tolist(), later.tolist(), strict=True)
    ]
    return pd.Series(spelt, years.index, dtype=object)


def _opening_month(years: pd.Series, months: np.ndarray) -> int:
    """The month of the later year, where the rows pass from one year to the next. Else 0."""
    labels = years.to_numpy()
    for k in np.flatnonzero(labels[1:] != labels[:-1]):
        earlier, later = (k, k + 1) if labels[k] < labels[k + 1] else (k + 1, k)
        if months[later] == months[earlier] % 12 + 1:
            return int(months[later])
    return 0


def quarters_of_years(years: pd.Series, quarters: ArrayLike, account: Account) -> pd.Series:
    if _are_fiscal(years):
        account.warnings.append(
            "The file does not say when its fiscal years start, so their quarters are dated as if "
            "they started in January. The order and the seasons are right."
        )
    return plain_years(years) + "-Q" + np.asarray(quarters).astype(str).astype(object)


def fiscal_quarter(text: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(text) for pattern in _FISCAL_QUARTERS)), None)


def respelt_fiscal_quarters(texts: list[str], account: Account) -> list[str]:
    """The texts as they are, unless they all have a fiscal year and its quarter."""
    if not all(map(fiscal_quarter, texts)):
        return texts
    found = [match for match in map(fiscal_quarter, texts) if match]
    years = pd.Series([match["year"] for match in found], dtype=object)
    return quarters_of_years(years, [match["quarter"] for match in found], account).tolist()
