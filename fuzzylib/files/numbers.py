"""Numbers as people write them."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

_MISSING = re.compile(r"|[-–—.?*:]+|#?n[/.]?a[.n]?|null|none|nil|missing|nd|#\w+(/0)?[!?]", re.I)
_DECORATION = re.compile(r"[\s'’%$€£¥₹]|^=|\"|^(?:USD|EUR|GBP|CHF)|(?:USD|EUR|GBP|CHF)$")
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?", re.I)
#: What a number may look like, for each decimal mark.
_FORMS = {
    ".": re.compile(
        r"[-+]?(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[-+]?\d+)?", re.I
    ),
    ",": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d*)?(?:e[-+]?\d+)?", re.I),
}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NINES = re.compile(r"-9{2,}\.(?:9+|0)|9{3,}\.9+|9{4,}\.0")


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def _bare(cell: str) -> str:
    text = _DECORATION.sub("", cell.translate(_FULL_WIDTH)).replace("−", "-").replace("–", "-")
    if text[:1] + text[-1:] == "()":
        return f"-{text[1:-1]}"
    return f"-{text[:-1]}" if text.endswith("-") else text


def is_number(cell: str) -> bool:
    text = _bare(cell)
    return bool(_NUMBER.fullmatch(text)) and any(form.fullmatch(text) for form in _FORMS.values())


def _marks(cells: Iterable[str]) -> list[str]:
    """The decimal marks under which most of the cells are numbers."""
    texts = {_bare(cell) for cell in cells if is_number(cell)}
    fits = {mark: sum(bool(form.fullmatch(s)) for s in texts) for mark, form in _FORMS.items()}
    return [mark for mark, count in fits.items() if count == max(fits.values())]


def parse_numbers(cells: pd.Series, delimiter: str, decimal: str | None) -> pd.Series:
    """Floats, with NaN for the usual words for a missing value. 12% is 12."""
    distinct = {cell: _bare(cell) for cell in cells.unique() if not is_missing(cell)}
    marks = [decimal] if decimal else _marks(distinct)
    doubtful = [cell for cell in distinct if is_number(cell) and re.search("[.,]", cell)]
    if len(marks) > 1 and doubtful:
        # Like 1,234. Files with commas between cells use points; those with semicolons, commas.
        comma = "," in doubtful[0]
        if (delimiter == ";" and not comma) or (comma and delimiter not in (",", ";")):
            raise ValueError(
                f"Line {cells.eq(doubtful[0]).idxmax()}: {doubtful[0]!r} may have a decimal "
                "mark or a thousands separator. Settle it with --decimal . or --decimal ,"
            )
        marks = ["," if delimiter == ";" else "."]
    mark, values = marks[0], {}
    for cell, text in distinct.items():
        plain = text.replace("," if mark == "." else ".", "").replace(",", ".")
        if not (
            _NUMBER.fullmatch(text) and _FORMS[mark].fullmatch(text) and abs(float(plain)) < 1e100
        ):
            raise ValueError(
                f"Line {cells.eq(cell).idxmax()}: {cell[:40]!r} in column {cells.name!r} is not a "
                "usable number. Correct it, or declare it a gap with --missing."
            )
        values[cell] = float(plain)
    return cells.map(values).astype(float)


def sentinels(values: pd.Series) -> list[float]:
    """Runs of nines, such as -99.99, that stand far from all the other values."""
    distinct = values.dropna().unique()
    nines = np.array([bool(_NINES.fullmatch(repr(value))) for value in distinct.tolist()], bool)
    rest = distinct[~nines]
    if not len(rest):
        return []
    low, high, span = rest.min(), rest.max(), np.ptp(rest)
    far = (distinct < low - span / 2) | (distinct > high + 2 * span) | ((distinct < 0) & (low >= 0))
    return sorted(distinct[nines & far].tolist())
