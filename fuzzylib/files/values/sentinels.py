"""Numbers such as -99.99 that stand for no value."""

import re

import numpy as np

from ..._checks import Array

_NINES = re.compile(r"-9{2,}\.(?:9+|0)|9{3,}\.9+|9{4,}\.0")
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?![\w%])")
_SPEAKS_OF_GAPS = re.compile(r"missing|no.?data|fill.?value|fehlwert", re.I)
_DECLARABLE = re.compile(r"-9+(?:\.9*0*)?|9{3,}(?:\.9*0*)?|99\.9+0*")


def declared_in(prose: list[str]) -> list[float]:
    """Those that a title or note gives as its mark for missing, as in "Missing: -99"."""
    found = []
    for line in filter(_SPEAKS_OF_GAPS.search, prose):
        numbers = _NUMBER.findall(line[:1000])
        only_one = len(numbers) == 1 and float(numbers[0]) < 0
        found += [float(text) for text in numbers if only_one or _DECLARABLE.fullmatch(text)]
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
