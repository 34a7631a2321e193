"""A year and its month or quarter, which stand in two cells, spelt as one time."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..account import Account
from .times import fiscal_year, without_remark


def plain_years(cells: pd.Series) -> tuple[pd.Series, bool]:
    """Each year, or the first of a fiscal year's two; and whether they are fiscal."""
    texts = {cell: without_remark(cell).removesuffix(".0") for cell in cells.unique()}
    fiscal = {cell: str(year) for cell, text in texts.items() if (year := fiscal_year(text))}
    return cells.map(texts | fiscal).astype(object), bool(fiscal)


def months_of_years(years: pd.Series, months: ArrayLike) -> pd.Series:
    """Such as 2024-03. In the fiscal year 2023-24 from April, March falls in 2024."""
    plain, fiscal = plain_years(years)
    numbers = np.asarray(months)
    late = numbers < _opening_month(plain, numbers) if fiscal else np.zeros(len(numbers), bool)
    spelt = [
        f"{int(year) + 1 if is_late and year.isdecimal() else year}-{month:02}"
        for year, month, is_late in zip(plain, numbers.tolist(), late, strict=True)
    ]
    return pd.Series(spelt, years.index, dtype=object)


def _opening_month(years: pd.Series, months: np.ndarray) -> int:
    """The month that the later year has, where the rows pass from one year to another."""
    labels = years.to_numpy()
    for k in np.flatnonzero(labels[1:] != labels[:-1]):
        earlier, later = (k, k + 1) if labels[k] < labels[k + 1] else (k + 1, k)
        if months[later] == months[earlier] % 12 + 1:
            return int(months[later])
    return int(months[0])


def quarters_of_years(years: pd.Series, quarters: ArrayLike, account: Account) -> pd.Series:
    plain, fiscal = plain_years(years)
    if fiscal:
        account.warnings.append(
            "The file does not say when its fiscal years start, so their quarters are dated as if "
            "they started in January of the first year. The order and the seasons are right."
        )
    return plain + "-Q" + np.asarray(quarters).astype(str).astype(object)
