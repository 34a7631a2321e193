"""Text whose cells are parted by spaces, and mostly stand one below another."""

import re
from collections import Counter
from collections.abc import Container

import numpy as np

from ..spelling import is_figure
from ..spelling.months import MONTH
from ..spelling.numbers import is_missing
from .rows import MAX_COLUMNS, Row, check_columns, spread

_CLOCK = r"(?: \d\d?:\d\d\S*(?: [AP]M\b)?)?"
#: A cell runs to the next space, unless it is one of these.
_CELL = re.compile(
    r'(?=\S)(?:"[^"]*"'
    rf"|(?:\b\d\d? {MONTH} \d{{4}}\b|(?=[^\W\d]){MONTH} \d\d?, \d{{4}}\b){_CLOCK}"
    rf"|(?=[^\W\d])(?:{MONTH}|Q[1-4]) \d{{4}}(?=\s)"
    r"|-?\d*\.\d+(?=-\d*\.\d+(?![\d.]))"  # a minus sign has filled the space, as in 23.4-0.4
    rf"|\S+{_CLOCK}(?: %(?!\S))?)",
    re.I,
)
_ONLY_NUMBERS = re.compile(r"(?:[\d.\s]|(?<!\S)-)*+")
WELL_ALIGNED = 0.9  # the share of full rows that must keep to the columns
Span = tuple[int, int]


def words_of(line: str) -> list[str]:
    if len(line) > MAX_COLUMNS:
        check_columns(len(line.split()))
    if _ONLY_NUMBERS.fullmatch(line):  # the same result, and much sooner
        return line.split()
    return [word.strip('"') for word in _CELL.findall(line)]


def split_aligned(lines: list[str], comments: Container[int]) -> list[Row]:
    """A row with too few or too many words is parted by where they stand, if that tells."""
    rows = [Row(number, words_of(line)) for number, line in enumerate(lines, start=1)]
    sample = spread([row for row in rows if row.cells and row.line not in comments], 500)
    rich = [row for row in sample if _is_rich(row.cells)]
    sample = rich if len(rich) > 1 else sample
    if not sample:
        return rows
    width = _width(sample, lines)
    full = [row for row in sample if len(row.cells) == width]
    without_remark = [row for row in full if not row.cells[-1].isalpha()]
    full = without_remark if len(without_remark) > len(full) / 2 else full
    columns = _columns([lines[row.line - 1] for row in full])

    for k, (line, row) in enumerate(zip(lines, rows, strict=True)):
        # An empty cell and a remark can make up the right count, but the line is then long.
        long = bool(columns) and len(line.rstrip()) > columns[-1][1] + 3
        if not row.cells or (len(row.cells) == width and not long):
            continue
        phrases, figures = _phrases_of(line), sum(map(is_figure, row.cells))
        has_phrases = len(row.cells) > len(phrases) == width  # such as names of two words
        if has_phrases and (figures < 2 or not long):
            rows[k] = Row(row.line, phrases)
        elif columns and figures > 1:
            rows[k] = Row(row.line, _placed(line, columns) or row.cells)
    return rows


def _phrases_of(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip())


def _width(sample: list[Row], lines: list[str]) -> int:
    """The usual number of words, unless empty cells or names of two words explain it."""
    fullest = max((row.cells for row in sample), key=len)
    above = words_of(lines[sample[0].line - 2]) if sample[0].line > 1 else []
    if len(above) == len(fullest) and all(map(is_figure, fullest)):
        return len(fullest)  # the header confirms it

    words = Counter(len(row.cells) for row in sample)
    phrases = Counter(len(_phrases_of(lines[row.line - 1])) for row in sample)
    width, rows = phrases.most_common(1)[0]
    if width > 1 and rows >= WELL_ALIGNED * len(sample) and words[width] > 1:
        return width
    return words.most_common(1)[0][0]


def _is_rich(words: list[str]) -> bool:
    """Whether it holds enough figures not to be prose."""
    figures = sum(is_figure(word) or is_missing(word) for word in words[:30])
    return figures >= len(words[:30]) / 2 or (figures > 1 and len(words) < 8)


def _columns(lines: list[str]) -> list[Span]:
    """Where each column's cells usually start and end. None at all, if the rows do not align."""
    spans = [[word.span() for word in _CELL.finditer(line)] for line in lines]
    if len({len(one) for one in spans}) > 1 or not any("  " in line for line in lines):
        return []
    starts, ends = np.array(spans).T  # each of shape (columns, rows)
    usual_starts, usual_ends = (np.median(side, axis=1).astype(int) for side in (starts, ends))
    in_own = (starts < usual_ends[:, None]) & (ends > usual_starts[:, None])
    if in_own.all(axis=0).mean() < WELL_ALIGNED:
        return []
    return list(zip(usual_starts.tolist(), usual_ends.tolist(), strict=True))


def _placed(line: str, columns: list[Span]) -> list[str] | None:
    """A cell for each column, and then any remark. None if the words do not keep to them."""
    cells, latest = [""] * len(columns), -1
    remark: list[str] = []
    for word in _CELL.finditer(line):
        text, (start, end) = word[0].strip('"'), word.span()
        under = [j for j, (a, b) in enumerate(columns) if start < b and end > a]
        if remark or start >= columns[-1][1]:
            remark.append(text)
        elif len(under) > 1:  # cells that have run together, as in 67******
            cuts = [start, *(columns[j][1] for j in under[:-1]), end]
            pieces = [line[a:b] for a, b in zip(cuts, cuts[1:], strict=False)]
            if cells[under[0]] or not _are_cells(text, pieces):
                return None
            cells[under[0] : under[-1] + 1], latest = pieces, under[-1]
        elif under and under[0] > latest:
            cells[under[0]], latest = text, under[0]
        elif latest < 0 or (is_figure(text) and is_figure(cells[latest])):
            return None
        else:  # a flag, or the second word of a name
            cells[latest] += f" {text}"
    if remark and is_figure(remark[0]):
        return None
    return cells + [" ".join(remark)] * bool(remark)


def _are_cells(word: str, pieces: list[str]) -> bool:
    """One long number is never cut in two."""
    if is_figure(word) and not word.endswith("*"):
        return False
    return all(is_figure(piece) or is_missing(piece) for piece in pieces)
