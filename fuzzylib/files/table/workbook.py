"""The cells of an xlsx workbook, as text."""

import datetime
import io
import re
import zipfile
from functools import lru_cache
from typing import Any

from ..._disk import MAX_BYTES
from ..._warnings import muted
from ..account import Account, some
from ..spelling.numbers import Exact
from .rows import WORKBOOK, Cells, Row, check_size, trimmed

#: What a number format only prints: quoted text, and a sign after \, _ or *.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


def read_workbook(data: bytes, sheet: str | None, account: Account) -> Cells:
    from openpyxl import load_workbook

    try:
        _check_archive(zipfile.ZipFile(io.BytesIO(data)))
        with muted():
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {page.title: _sheet(page) for page in book if sheet in (None, page.title)}
    except Exception as error:  # a damaged workbook can fail anywhere in the XML reader
        raise ValueError(f"The file cannot be read as an xlsx workbook: {error}") from None
    if not sheets:
        raise ValueError(f"There is no sheet {sheet!r}. The sheets are {book.sheetnames}.")

    full = [name for name, cells in sheets.items() if _holds_data(cells)]
    if len(full) > 1:
        raise ValueError(f"Several sheets hold data: {full}. Choose one with --sheet.")
    name = (full or list(sheets))[0]
    account.notes.append(f"Read as sheet {name!r} of a workbook.")
    return sheets[name]


def _check_archive(archive: zipfile.ZipFile) -> None:
    if "[Content_Types].xml" not in archive.namelist():
        raise ValueError(f"it is a zip archive of {some(archive.namelist(), 4)}. Unpack it first.")
    if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
        raise ValueError(f"unpacked, it is larger than the limit of {MAX_BYTES // 10**6} MB")


def _holds_data(cells: Cells) -> bool:
    """A sheet of notes seldom has three rows with a number."""
    digits = re.compile(r"[-\d.]+").fullmatch
    counts = [sum(1 for cell in row.cells if digits(cell)) for row in cells.rows[:1000]]
    return sum(map(bool, counts)) > 2


def _sheet(page: Any) -> Cells:
    page.reset_dimensions()  # some programs state them wrongly
    found, size = Cells([], WORKBOOK, []), 0
    for line, row in enumerate(page.iter_rows(), start=1):
        size += len(row) + 1
        check_size(size)
        cells = [_text(cell) for cell in row]
        if not any(cells):
            found.blank.append(line)
            continue
        found.rows.append(Row(line, cells))
        if cells[0].startswith("# "):
            found.commented[line] = [cells[0].removeprefix("# "), *cells[1:]]
    return found


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        to_the_second = value + datetime.timedelta(microseconds=500_000)
        return to_the_second.isoformat(" ", "seconds")
    if isinstance(value, int | float) and not isinstance(value, bool):
        scaled = _shows_per_cent(cell.number_format or "")
        return Exact(f"{100 * value:.15g}" if scaled else repr(value))
    return "" if value is None else trimmed(str(value))


@lru_cache
def _shows_per_cent(number_format: str) -> bool:
    """0.0% shows 0.035 as 3.5%, while 0.0"%" shows 3.5 so."""
    return "%" in _LITERAL.sub("", number_format)
