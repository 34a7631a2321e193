"""Times that are written as bare numbers, such as 202403, 20240331 or 2024.208."""

import re

import numpy as np
import pandas as pd

FIRST_YEAR, LAST_YEAR = 1500, 2500
#: By the number of digits: the format, and the earliest year. Unix times now start with 17.
_DATES = {8: ("%Y%m%d", 1500), 10: ("%Y%m%d%H", 1850), 12: ("%Y%m%d%H%M", 1850)}
_DATES[14] = ("%Y%m%d%H%M%S", 1500)
NEARLY_ALL = 0.9


def respelt(numbers: list[int], name: str) -> list[str] | None:
    """Numbers that are a year and its parts run together, spelt so as to show it. Else None."""
    given = np.array(numbers, dtype=np.int64)
    digits = len(str(int(np.median(given))))
    if digits in _DATES:
        return _dates(given, digits)

    # Whole years may stand among their own parts.
    is_year = (given >= FIRST_YEAR) & (given <= LAST_YEAR)
    if is_year.all():
        return None
    digits = len(str(int(np.median(given[~is_year]))))
    years, parts = np.divmod(given[~is_year], 10 ** max(digits - 4, 0))
    if digits not in (5, 6, 7) or years.min() < FIRST_YEAR or years.max() > LAST_YEAR:
        return None
    between = _what_follows_the_year(digits, years, parts, name)
    if between is None:
        return None
    texts = map(str, numbers)
    return [text if len(text) == 4 else f"{text[:4]}{between}{text[4:]}" for text in texts]


def _what_follows_the_year(
    digits: int, years: np.ndarray, parts: np.ndarray, name: str
) -> str | None:
    """Within one year such numbers may simply count, so there the column's name has to say."""
    several_years = years.min() < years.max()

    def named(words: str) -> bool:
        return bool(re.search(words, name, re.I))

    if digits == 5:
        quarters = set(parts) <= {1, 2, 3, 4} and len(set(parts)) > 2
        return "-Q" if quarters and (several_years or named("quarter|q$")) else None
    if digits == 7:
        days = parts.min() >= 1 and parts.max() <= 366
        return "-" if days and (several_years or named("da[yt]|doy|ddd")) else None
    if parts.max() <= 54 and named("week|wk|ww"):
        return " week "
    if parts.min() < 1:
        return None
    if parts.max() <= 12 or (parts.max() == 13 and (several_years or named("month|mm"))):
        return "-M"
    if np.mean(parts <= 12) >= NEARLY_ALL and several_years:
        return "-M"  # months, and a misprint
    return " week " if parts.max() <= 53 and several_years else None


def _dates(numbers: np.ndarray, digits: int) -> list[str] | None:
    format, first_year = _DATES[digits]
    texts = numbers.astype(str)
    dates = pd.to_datetime(texts, format=format, errors="coerce")
    valid = (
        (np.char.str_len(texts) == digits) & (dates.year >= first_year) & (dates.year <= LAST_YEAR)
    )
    if valid.mean() < (NEARLY_ALL if len(valid) > 30 else 1):
        return None
    return np.where(valid, np.datetime_as_string(dates.to_numpy(), "s"), "").tolist()


def from_integers(numbers: pd.Index, name: str) -> pd.Index:
    """Unix times, a spreadsheet's days, or else the numbers of periods."""
    if numbers.min() > 1e8 and numbers.max() < 1e13:
        unit = "s" if numbers.max() < 1e10 else "ms"
        return pd.to_datetime(numbers, unit=unit, utc=True).as_unit("us")
    if re.search("date|month|datum", name, re.I) and numbers.min() > 1e4 and numbers.max() < 8e4:
        return pd.to_datetime(numbers, unit="D", origin="1899-12-30").as_unit("us")
    return numbers


def from_decimals(texts: list[str]) -> list[str]:
    """2020.03 is March, as is 2020.208; and 2020.25 is April. Other texts stay as they are."""
    found = [re.fullmatch(r"(\d{4})(?:[.,](\d+))?", text) for text in texts]
    # A spreadsheet shows October, 2020.10, as 2020.1.
    endings = {one[2] or "" for one in found if one}
    months = {f"{month:02}" for month in range(1, 13)}
    numbered = endings <= months or (endings <= months | {"1"} and len(endings) > 2)

    def spelt(one: re.Match[str]) -> str:
        year, fraction = one[1], one[2] or "0"
        if numbered:
            return f"{year}-{fraction:0<2}"
        # The tenth of a month makes up for digits that were cut, as in 2020.083.
        later, month = divmod(int(12 * float(f"0.{fraction}") + 0.1), 12)
        return f"{int(year) + later}-{month + 1:02}"

    return [spelt(one) if one else text for one, text in zip(found, texts, strict=True)]
