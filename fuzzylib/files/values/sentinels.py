"""Numbers such as -99.99 that stand for no value."""

import re

import numpy as np

from ..._checks import Array
from ..spelling.numbers import is_run_of_nines

_NINES = re.compile(r"-9{2,}\.(?:9+|0)|9{3,}\.9+|9{4,}\.0")
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?![\w%])")
_SPEAKS_OF_GAPS = re.compile(r"missing|no.?data|fill.?value|fehlwert", re.I)
DOUBTFUL = (99.0, 99.9, 99.99, 999.0)  # these may as well be values


def declared_in(prose: list[str]) -> list[float]:
    """Those that a title or note gives as its mark for missing, as in "Missing: -99", or alone."""
    found = [float(line) for line in prose if is_run_of_nines(line.strip())]
    for line in filter(_SPEAKS_OF_GAPS.search, prose):
        numbers = _NUMBER.findall(line[:1000])
        only_one = len(numbers) == 1 and float(numbers[0]) < 0
        found += [float(text) for text in numbers if only_one or is_run_of_nines(text)]
    return found


def sentinels(values: Array, declared: list[float]) -> list[float]:
    """The declared ones that occur, and runs of nines that stand far from all the other values."""
    distinct = np.unique(values[~np.isnan(values)])
    known = np.isin(distinct, declared)
    nines = known.copy()
    for k in np.flatnonzero(np.abs(distinct) >= 99):
        nines[k] |= bool(_NINES.fullmatch(repr(float(distinct[k]))))
    rest = distinct[~nines]
    if not len(rest):
        return distinct[known].tolist()
    low, high, span = rest.min(), rest.max(), np.ptp(rest)
    far = (distinct < low - span / 2) | (distinct > high + 2 * span) | ((distinct < 0) & (low >= 0))
    return distinct[known | (nines & far)].tolist()


def doubtful(values: Array) -> list[float]:
    """Short runs of nines that come more than once, and stand far above all the other values."""
    is_nines = np.isin(values, DOUBTFUL)
    rest = values[~is_nines & ~np.isnan(values)]
    if is_nines.sum() < 2 or not len(rest):
        return []
    return [
        one for one in DOUBTFUL if one > rest.max() + np.ptp(rest) and (values == one).sum() > 1
    ]
