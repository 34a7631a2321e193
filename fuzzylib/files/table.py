"""Finding the table among a file's rows: past the titles, under the header, above the footer."""

import re
from collections import Counter

import pandas as pd

from .cells import Cells, Row
from .numbers import is_missing, is_number
from .times import TIME_NAME, looks_like_time


def _figure(cell: str) -> bool:
    return is_number(cell) or looks_like_time(cell)


def find_table(cells: Cells, notes: list[str]) -> pd.DataFrame:
    """Text cells, indexed by line. Columns without a name are called "column 1" and so on."""
    rows = cells.rows
    sample = [row for _, row in rows[len(rows) // 3 :][:300]]
    counts = Counter(j for row in sample for j, cell in enumerate(row) if _figure(cell))
    if not counts:
        raise ValueError("The file holds no rows of numbers.")
    figures = sorted(j for j, count in counts.items() if count >= max(counts.values()) / 2)
    filled = Counter(sum(map(bool, row)) for row in sample).most_common(1)[0][0]

    def is_data(row: list[str]) -> bool:
        first, *others = (row[j] if j < len(row) else "" for j in figures)
        if cells.delimiter == " " and others and len(row) != filled:
            return all(map(_figure, row)) and len(row) > 1
        if not _figure(first):
            return bool(first) and is_missing(first) and all(map(_figure, others))
        return sum(map(bool, row)) > 1 or filled == 1 or looks_like_time(first)

    start = next((k for k, (_, row) in enumerate(rows) if is_data(row)), None)
    if start is None:
        raise ValueError("The file holds no rows of numbers.")
    end = next(k + 1 for k in reversed(range(len(rows))) if is_data(rows[k][1]))
    width = Counter(_width(row) for _, row in rows[start:end]).most_common(1)[0][0]
    header = _header([row for _, row in rows[:start]], cells, width, filled)
    if skipped := [line for line, row in rows[:start] + rows[end:] if row is not header]:
        notes.append(f"Skipped as titles or footers: line(s) {', '.join(map(str, skipped[:12]))}.")
    body = [(line, row) for line, row in rows[start:end] if row != header]
    if cells.delimiter == " " and len(header) == width - 1:  # R leaves its row names unnamed
        header = ["", *header]
    return _frame(body, header, max(width, len(header)), cells.delimiter == " ")


def _width(row: list[str]) -> int:
    return max((j + 1 for j, cell in enumerate(row) if cell), default=0)


def _header(above: list[list[str]], cells: Cells, width: int, filled: int) -> list[str]:
    def fits(row: list[str]) -> bool:
        if cells.delimiter == " " and width > 1:
            return len(row) == width or (len(row) == width - 1 > 1)
        return _width(row) >= width - 1 and (_width(row) > 1 or filled == 1)

    rows = [row for row in above[-3:] if fits(row)]
    rows = rows or [row for row in cells.comments[-1:] if _width(row) == width > 1]
    dated = [row for row in rows if any(TIME_NAME.fullmatch(cell) for cell in row)]
    # A row of units may follow the names, and a line about the source may precede them.
    return (dated or rows or [[]])[-1]


def _frame(body: list[Row], header: list[str], width: int, aligned: bool) -> pd.DataFrame:
    for line, row in body:
        if (len(row) > width and _width(row) > width) or (aligned and len(row) < width > 2):
            raise ValueError(
                f"Line {line} has {_width(row)} cells, but the table has {width} columns. "
                "Put quotes around any cell that holds the separator, and NA in empty ones."
            )
    names, seen = [], set()
    for j, cell in enumerate((header + [""] * width)[:width], start=1):
        name = re.sub(r"\s+", " ", cell) or f"column {j}"
        names.append(f"{name} (column {j})" if name in seen else name)
        seen.add(name)
    padded = [row if len(row) == width else (row + [""] * width)[:width] for _, row in body]
    return pd.DataFrame(padded, [line for line, _ in body], names, dtype=object)
