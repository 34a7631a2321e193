"""From a file to rows of text cells."""

import re

import numpy as np

from ..._disk import PathLike, decode, read_bytes
from ..._time.calendars import MAX_LENGTH
from ..account import Account
from ..spelling.times import looks_like_time
from .aligned import split_aligned, words_of
from .delimited import DELIMITERS, find_delimiter, split_delimited, split_line
from .rows import LONGEST_PREAMBLE, SPACES, Cells, Row, check_columns, check_size, spread
from .workbook import read_workbook

#: "#N/A" and "#12,5" are data. Any other line with such a start may be data too, or a comment.
_COMMENT = re.compile(r'\s*"?(?:#(?![\w/]+[!?]?\s*(?:$|[,;\t]\s*\d)|[A-Z/0]+[!?]|N/A)|//|%\s)')


def read_cells(path: PathLike, encoding: str | None, sheet: str | None, account: Account) -> Cells:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("This is an old or encrypted Excel file. Save it as xlsx or CSV.")
    if data.startswith(b"\x1f\x8b"):
        raise ValueError("The file is compressed with gzip. Unpack it first.")
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, sheet, account)

    text, encoding = decode(data, encoding)
    cells = _split(text)
    cells.encoding = encoding
    how = DELIMITERS.get(cells.delimiter, "spaces" if cells.aligned else "lines")
    account.notes.append(f"Read as {encoding} text, separated by {how}.")
    return cells


def _split(text: str) -> Cells:
    check_size(text.count("\n"))
    lines = text.removesuffix("\n").split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.I)  # a spreadsheet's way to say it
    delimiter = declared[1] if declared else _delimiter(lines)
    check_size(_words_in(text) if delimiter == SPACES else len(lines) + text.count(delimiter))
    _check_lines(lines, delimiter)

    comments = {number: line for number, line in enumerate(lines, 1) if _COMMENT.match(line)}
    if declared:
        comments[1] = lines[0] = "sep"
    continued: dict[int, range] = {}
    if delimiter == SPACES:
        rows = split_aligned(lines, comments)
    else:
        rows, continued = split_delimited(lines, delimiter, comments)

    def without_sign(line: str) -> list[str]:
        line = line.lstrip('"#/% \t')
        return words_of(line) if delimiter == SPACES else split_line(line, delimiter)

    filled: list[Row] = [row for row in rows if any(row.cells)]
    blank = [row.line for row in rows if not any(row.cells)]
    blank += [more for line in blank for more in continued.get(line, ())]
    commented = {number: without_sign(line) for number, line in comments.items()}
    return Cells(filled, delimiter, blank, commented, continued)


def _delimiter(lines: list[str]) -> str:
    """Judged by the first lines, and without the comments unless all the data look like some."""
    first = [line for line in lines[:20_000] if line.strip()]
    plain = [line for line in first if not _COMMENT.match(line)]
    has_figures = any(re.search(r"\d", line) for line in plain[:50])
    return find_delimiter((plain if has_figures else first)[:2000])


def _check_lines(lines: list[str], delimiter: str) -> None:
    """What will pass a limit in the end is refused now, if that can be seen."""
    mark = None if delimiter == SPACES else delimiter
    check_columns(len(max(lines, key=len).split(mark)))
    if len(lines) <= MAX_LENGTH:
        return
    # The first column must hold the times if it has dates, or if there is only one more.
    sample = [line.split(mark) for line in spread(lines, 1000) if line.strip()] or [[""]]
    width = np.median([len(cells) for cells in sample])
    if width <= 2 or looks_like_time(sample[len(sample) // 2][0]):
        firsts = [line.split(mark, 1)[0] for line in lines if line[-1:].isdigit()]
        count = len(firsts if width == 1 else set(firsts))
        if count > MAX_LENGTH + LONGEST_PREAMBLE:
            raise ValueError(f"The file has {count:,} times; the limit is {MAX_LENGTH:,}.")


def _words_in(text: str) -> int:
    inked = np.frombuffer(text.encode(errors="replace"), np.uint8) > ord(" ")
    return int(np.count_nonzero(inked[1:] > inked[:-1]))
