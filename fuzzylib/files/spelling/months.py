"""The names of months and quarters."""

import re

_ENGLISH = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
#: In English, German, French, Spanish, Italian, Portuguese and Dutch.
_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
#: Each name, whole and cut to three or four letters. "jui" could be June or July.
_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_NAMES, start=1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
_THREE_MONTHS = ["DJFMAMJJASONDJ"[k : k + 3] for k in range(12)]
_FOREIGN = sorted((name for name in _NUMBERS if name[:3] not in _ENGLISH), key=len, reverse=True)

#: Beside a year, any word that starts like an English month is one.
MONTH = rf"(?:(?:{'|'.join(_ENGLISH)})[a-zç]*|{'|'.join(_FOREIGN)})\.?"
QUARTER = r"(?:Q|Qtr|Quarter)\.? ?0?"
_MONTH = re.compile(MONTH, re.I)
_MONTH_NUMBER = re.compile(r"M?(0?[1-9]|1[0-2])(?:\.0)?", re.I)
_QUARTER = re.compile(rf"{QUARTER}([1-4])|([1-4])(?:st|nd|rd|th|\.)? ?(?:Q|Qtr|Quarter)", re.I)


def month_number(cell: str) -> int:
    """1 to 12 for a month's name or number, and otherwise 0. DJF is the January in its middle."""
    if cell in _THREE_MONTHS:
        return _THREE_MONTHS.index(cell) + 1
    if found := _MONTH_NUMBER.fullmatch(cell):
        return int(found[1])
    name = cell.lower().removesuffix(".")
    if name in _NUMBERS:
        return _NUMBERS[name]
    return _NUMBERS.get(name[:3], 0) if _MONTH.fullmatch(cell) else 0


def quarter_number(cell: str) -> int:
    """1 to 4 for such as Q1 or Qtr 1, and otherwise 0."""
    found = _QUARTER.fullmatch(cell)
    return int(found[1] or found[2]) if found else 0


def names_a_month(cell: str) -> bool:
    """Standing alone, a word has to be a month's own name: "Market" is none."""
    return cell.lower().removesuffix(".") in _NUMBERS


def names_part_of_a_year(cell: str) -> bool:
    return names_a_month(cell) or bool(quarter_number(cell))
