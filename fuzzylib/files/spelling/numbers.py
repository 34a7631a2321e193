"""Numbers as people write them, the flags beside them, and the marks that stand for none."""

import re

LONGEST_NUMBER = 400  # characters; a float written out in full has about 310

_MISSING = re.compile(r"|[-–—.…?*:]+|#?n[/.]?a[.n]?|null|none|nil|missing|nd|#\w+(/0)?[!?]", re.I)
#: These mean "no value" only in a column of values. Elsewhere X or M may be a name.
_WITHHELD = re.compile(
    r"[:.]+ ?@?[A-Za-z]{1,3}"  # a mark with a flag, such as ": c" for confidential
    r"|[(\[](?:[A-Za-z]|N\.?/?[AD]\.?|n\.?/?a\.?|[-*]+)[)\]]"  # (D), [x], (NA)
    r"|[xXFMSW/]|MM|N[CMR]|n\.?[dp]\.?"
    r"|(?i:not (?:available|applicable|reported)|no data|suppressed|withheld|unavailable)"
)

_DECORATION = re.compile(r"[\s'’%$€£¥₹]|^=|\"|^(?:USD|EUR|GBP|CHF)|(?:USD|EUR|GBP|CHF)$")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?", re.I)
#: What a number may look like, for each decimal mark.
_FORMS = {
    ".": re.compile(
        r"[-+]?(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[-+]?\d+)?", re.I
    ),
    ",": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d*)?(?:e[-+]?\d+)?", re.I),
}

# A flag says something about a value, such as p for provisional, and leaves its size alone.
_SIGNS = r"[*#†‡§^|¹²³⁴⁵⁶⁷⁸⁹]+"
_BRACKETS = r"\([^()]*\)|\[[^\[\]]*\]"
_LETTERS = r"[bcdefinprsuz]{1,3}|[av]|[ACDEFPRSU]{1,2}"
_REMARK = r"(?<=[\s#*])[^\W\d_]{4,}.*"
_FLAGGED = re.compile(
    r"(?P<before>[<>~*]|\([A-Za-z]{1,2}\)|[eprEPR] )?"
    r"(?P<number>[^A-Za-z]*?\d(?:[eE][-+]?\d+)?(?: ?[%)])?)\s*"
    rf"(?P<after>(?:{_SIGNS}|{_BRACKETS}|{_LETTERS})?\s*(?P<remark>{_REMARK}|{_BRACKETS})?)"
)
#: These words do change a value's size or sign, so they are never passed over as flags.
_SCALES = re.compile(
    r"\b(?:k|m|bn|mn|mio|mrd|cr|dr|credit|debit"
    r"|dozen|hundred|thousand|tausend|lakh|crore|(?:m|b|tr)ill\w*)s?\b",
    re.I,
)


class Exact(str):
    """The digits of a workbook's true number. Its point is a decimal point, whatever text uses."""


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_withheld(cell: str) -> bool:
    """Whether it is one of the letters and phrases that publishers print in place of a value."""
    return bool(_WITHHELD.fullmatch(cell))


def is_run_of_nines(cell: str) -> bool:
    """Such as -9.90, -999 or 99.99, which publishers choose as a mark for missing."""
    return bool(re.fullmatch(r"-9+(?:\.9*0*)?|9{3,}(?:\.9*0*)?|99\.9+0*", cell))


def is_a_scale(word: str) -> bool:
    return bool(_SCALES.fullmatch(word))


def bare(cell: str) -> str:
    """Without currency signs and spaces, and with any minus sign in front."""
    if _PLAIN.fullmatch(cell):
        return cell
    text = _DECORATION.sub("", cell.translate(_FULL_WIDTH)).replace("−", "-").replace("–", "-")
    if text[:1] + text[-1:] == "()":
        return f"-{text[1:-1]}"
    return f"-{text[:-1]}" if text.endswith("-") else text


def fits_mark(text: str, mark: str) -> bool:
    """Whether bare text is a number, if ``mark`` is the decimal mark."""
    return bool(_NUMBER.fullmatch(text) and _FORMS[mark].fullmatch(text))


def is_number(cell: str) -> bool:
    if len(cell) > LONGEST_NUMBER:
        return False
    if _PLAIN.fullmatch(cell):
        return True
    text = bare(cell)
    return fits_mark(text, ".") or fits_mark(text, ",")


def split_flag(cell: str) -> tuple[str, str] | None:
    """The number and its flag or remark, which is mostly empty. None if there is no number."""
    if is_number(cell):
        return cell, ""
    found = _FLAGGED.fullmatch(cell) if len(cell) <= LONGEST_NUMBER else None
    if not found or not is_number(found["number"]) or _SCALES.search(found["after"]):
        return None
    return found["number"], f"{found['before'] or ''} {found['after']}".strip()


def is_value(cell: str) -> bool:
    """Whether it is a number, perhaps flagged, and unlike a name such as "12A" or "15 years"."""
    parts = split_flag(cell)
    if parts is None:
        return False
    number, flag = parts
    if re.search(r"[^\W\d_]{4}", flag):
        return False
    return not (flag.isalpha() and number.isdecimal() and cell == number + flag)
