"""Text with a mark between its cells: which mark, and the rows that it gives."""

import csv
import re
from collections import Counter
from collections.abc import Container, Iterator

from ..spelling import is_figure
from .aligned import words_of
from .rows import SPACES, Row, spread, trimmed

DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
ONE_COLUMN = "\x1f"  # a mark that does not occur
_LONE_NUMBER = re.compile(r"\s*\W?\d+(?:[ .\xa0]\d{3})*(?:,\d+)*(?:\.\d+)?\W*")
_ALIGNED_DECIMAL_COMMA = re.compile(r"[\d%]  +[-+]?\d+,\d+%?\s*$")
_STARTS_WITH_A_TIME = re.compile(r"\s*(?:1[7-9]|20)(?:\d\d){1,5}[ ,]")
_ENOUGH = 1000  # characters of a line, to see how it is parted


def find_delimiter(lines: list[str]) -> str:
    """The first mark that splits most lines of figures."""
    lines = [line[:_ENOUGH] for line in lines]
    numbered = [line for line in lines if re.search(r"\d", line)]
    if _is_one_column(lines, numbered):
        return ONE_COLUMN

    # A long preamble must not outvote a short table.
    numbered = spread(numbered, 300)
    data = [line for line in numbered if _is_tabular(line)] or numbered
    commas_are_decimal = sum(map(_has_decimal_commas, data)) > len(data) / 2
    for mark in DELIMITERS:
        parted = sum(len(split_line(line, mark)) > 1 for line in data)
        if parted > len(data) / 2 and not (mark == "," and commas_are_decimal):
            return mark
    return SPACES


def _is_one_column(lines: list[str], numbered: list[str]) -> bool:
    lone = [line for line in numbered if _LONE_NUMBER.fullmatch(line)]
    others = set(lines) - set(lone)
    if len(lone) < 0.9 * len(numbered) or any("," in line for line in others):
        return False
    # "12,5" may be one number or two. It is two if the first counts the rows.
    pairs = [line for line in lone if re.search(r"\d[ ,]\d", line)]
    firsts = [int(re.findall(r"\d+", line)[0]) for line in pairs]
    steps = Counter(b - a for a, b in zip(firsts, firsts[1:], strict=False))
    if not steps or 0 in steps:
        return True
    if len(steps) == 1 and len(pairs) == len(lone):
        return False
    # Years, or times such as 202412, may skip a step.
    timely = all(_STARTS_WITH_A_TIME.match(line) for line in pairs) and len(pairs) > len(lone) / 2
    one_way = min(steps) > 0 or max(steps) < 0
    return not (timely and one_way and steps[1] + steps[-1] >= steps.total() / 2)


def _has_decimal_commas(line: str) -> bool:
    """Such as "2024-01 3,5", which spaces part into figures, and commas do not."""
    if _ALIGNED_DECIMAL_COMMA.search(line):
        return True
    words = words_of(line)
    by_commas = [cell for cell in split_line(line, ",") if cell]
    return len(words) > 1 and all(map(is_figure, words)) and not all(map(is_figure, by_commas))


def _is_tabular(line: str) -> bool:
    """Whether some way to part the line makes figures of its cells, as none does for prose."""
    for mark in DELIMITERS:
        if mark in line and any(map(is_figure, split_line(line, mark)[:30])):
            return True
    words = words_of(line)[:30]
    return 2 * sum(map(is_figure, words)) >= len(words)


def split_line(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell longer than any table has
        return [line]
    return [trimmed(cell) for cell in cells]


def split_delimited(
    lines: list[str], delimiter: str, comments: Container[int]
) -> tuple[list[Row], dict[int, range]]:
    """The rows, and the further lines of those that have a line break inside quotes."""
    rows, continued, line = [], {}, 1  # the line on which the next row starts

    def without_comments() -> Iterator[str]:
        """A comment is split on its own, lest a stray quote in it run on into the data."""
        for number, text in enumerate(lines, start=1):
            yield "\n" if number == line and number in comments else f"{text}\n"

    reader = csv.reader(without_comments(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if reader.line_num > line:
                continued[line] = range(line + 1, reader.line_num + 1)
                _check_quotes(line, cells, lines[line : reader.line_num], delimiter)
            if line in comments:
                cells = split_line(lines[line - 1], delimiter)
            rows.append(Row(line, [trimmed(cell) for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"Line {line}: {error}. Is a quote left open?") from None
    return rows, continued


def _check_quotes(line: int, cells: list[str], further: list[str], delimiter: str) -> None:
    """A quote that is left open takes the rows below into its cell."""
    least = 1 if delimiter == ONE_COLUMN else 2
    inside = [inner for cell in cells for inner in cell.split("\n")[1:]]
    for number, (inner, whole) in enumerate(zip(inside, further, strict=False), start=line + 1):
        # A row that starts with a quote of its own ends the open one, so it is judged whole.
        is_quoted = re.match(r'"[^"]+"', whole) and not whole[1:].startswith(delimiter)
        parts = split_line(whole, delimiter) if is_quoted else inner.split(delimiter)
        if sum(is_figure(trimmed(part)) for part in parts) >= max(least, len(parts) / 3):
            raise ValueError(
                f"Line {line} opens a quote that runs on into line {number}, which looks like "
                "data. Close the quote, or remove it."
            )
