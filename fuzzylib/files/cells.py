"""From a file to rows of text cells, each with its line number."""

import csv
import datetime
import io
import re
import zipfile
from collections import Counter
from typing import Any, NamedTuple

from .._disk import MAX_BYTES, PathLike, decode, read_bytes
from .._warnings import muted

MAX_CELLS = 10_000_000
MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
# In space-aligned text, a cell runs to the next space unless it is quoted, or a date.
_CELL = re.compile(
    rf'"[^"]*"|\b\d\d? {MONTH} \d{{4}}\b|{MONTH} \d\d?, \d{{4}}\b|(?:{MONTH}|Q[1-4]) \d{{4}}(?=\s)'
    r"|\S+(?: \d\d?:\d\d\S*)?(?: %)?",
    re.I,
)
Row = tuple[int, list[str]]


class Cells(NamedTuple):
    rows: list[Row]
    comments: list[list[str]]  # those above the data, since one may be the header
    delimiter: str
    description: str


def read_cells(path: PathLike, encoding: str | None, sheet: str | None) -> Cells:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("This is an old or encrypted Excel file. Save it as xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, sheet)
    text, encoding = decode(data, encoding)
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.I)
    # "#N/A" and "#1 store" are data, and a line of numbers is rarely a comment.
    is_comment = re.compile(r'\s*"?(?:#(?![\w/]+[!?]?\s*(?:$|[,;\t]\s*\d))|//|%\s)').match
    comments = [line.lstrip('"#/% \t') for line in lines[:1000] if is_comment(line)]
    lines = ["" if is_comment(line) else line for line in lines]
    lines[0] = "" if declared else lines[0]
    delimiter = declared[1] if declared else _delimiter([s for s in lines if s.strip()][:2000])
    _check_size(len(lines) + text.count(delimiter) * (delimiter != " "))
    rows = [row for row in _split(lines, delimiter) if any(row[1])]
    parted = [cells for line in comments[-3:] for _, cells in _split([line], delimiter)]
    how = DELIMITERS.get(delimiter, "spaces" if delimiter == " " else "lines")
    return Cells(rows, parted, delimiter, f"{encoding} text, separated by {how}")


def _clean(cell: str) -> str:
    return cell.strip(" \t\n\xa0\u200b\ufeff")


def _split(lines: list[str], delimiter: str) -> list[Row]:
    if delimiter == " ":
        parted = ([cell.strip('"') for cell in _CELL.findall(line)] for line in lines)
        rows = list(enumerate(parted, start=1))
        width = Counter(len(cells) for _, cells in rows if cells).most_common(1)
        for k, (number, cells) in enumerate(rows[:1000]):  # a header may have names of two words
            wide = re.split(r"\s{2,}", lines[k].strip())
            if width and len(cells) > len(wide) == width[0][0]:
                rows[k] = number, wide
        return rows
    reader = csv.reader((f"{s}\n" for s in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, [_clean(cell) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise ValueError(f"Line {reader.line_num}: {error}. Is a quote left open?") from None


def _delimiter(lines: list[str]) -> str:
    """The first mark that splits most lines. For a single column, one that does not occur."""
    data = [line for line in lines if re.search(r"\d", line)]
    lone = [
        s for s in data if re.fullmatch(r"\s*\W?\d+(?:[ .\xa0]\d{3})*(?:,\d+)*(?:\.\d+)?\W*", s)
    ]
    if len(lone) >= 0.9 * len(data) and not any("," in s for s in lines if s not in set(lone)):
        # "12,5" may be one number or two. It is two if the first counts the rows.
        firsts = [int(re.findall(r"\d+", line)[0]) for line in lone]
        counts = len({b - a for a, b in zip(firsts, firsts[1:], strict=False)} - {0}) == 1
        if not (
            counts
            and len(set(firsts)) == len(firsts)
            and all(re.search(r"\d[ ,]\d", s) for s in lone)
        ):
            return "\x1f"
    aligned = sum(bool(re.search(r"[\d%]  +[-+]?\d+,\d+%?\s*$", s)) for s in data) > len(data) / 2
    for mark in list(DELIMITERS)[: 3 if aligned else 4]:
        if sum(len(cells) > 1 for _, cells in _split(data, mark)) > len(data) / 2:
            return mark
    return " "


def _check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise ValueError(f"The file has more cells than the limit of {MAX_CELLS:,}.")


def _workbook(data: bytes, sheet: str | None) -> Cells:
    from openpyxl import load_workbook

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_BYTES:
            raise ValueError(f"unpacked, it is larger than the limit of {MAX_BYTES // 10**6} MB")
        with muted():
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {page.title: _sheet(page) for page in book if sheet in (None, page.title)}
    except Exception as error:  # a damaged workbook can fail anywhere in the XML reader
        raise ValueError(f"The file cannot be read as an xlsx workbook: {error}") from None
    if not sheets:
        raise ValueError(f"There is no sheet {sheet!r}. The sheets are {book.sheetnames}.")
    digits = re.compile(r"[-\d.]+").fullmatch
    full = [k for k, rows in sheets.items() if sum(any(map(digits, c)) for _, c in rows) > 2]
    if len(full) > 1:
        raise ValueError(f"Several sheets hold data: {full}. Choose one with --sheet.")
    name = (full or list(sheets))[0]
    return Cells(sheets[name], [], "", f"sheet {name!r} of a workbook")


def _sheet(page: Any) -> list[Row]:
    page.reset_dimensions()
    rows, size = [], 0
    for number, row in enumerate(page.iter_rows(), start=1):
        _check_size(size := size + len(row) + 1)
        if any(cells := [_text(cell) for cell in row]) and not cells[0].startswith("# "):
            rows.append((number, cells))
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(microseconds=500_000)).isoformat(" ", "seconds")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{100 * value:.15g}" if "%" in (cell.number_format or "") else repr(value)
    return "" if value is None else _clean(str(value))
