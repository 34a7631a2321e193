"""What a table's rows of data look like, and whether a given row is one."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from ..spelling import is_figure
from ..spelling.months import names_part_of_a_year
from ..spelling.numbers import is_missing, is_value, is_withheld, split_flag
from ..spelling.times import is_year, looks_like_time
from .rows import Cells, cell_at, spread, width_of

NO_NUMBERS = "The file holds no rows of numbers."
FEWEST_ROWS = 3  # fewer rows of a kind may be titles
_TOTALS = ("total", "subtotal", "grand total", "sum")
_DIGIT = re.compile(r"\d")
_SUMMARY = re.compile(
    r"\b(?:(?:sub)?totals?|sum|summe|gesamt|average|avg|mean|median|annual|m(?:in|ax)(?:imum)?)\b",
    re.I,
)


def _is_dated(cell: str) -> bool:
    return looks_like_time(cell) or names_part_of_a_year(cell)


def _belongs(cell: str) -> bool:
    return is_figure(cell) or names_part_of_a_year(cell) or is_year(cell)


def _parts_of_a_year(row: list[str]) -> list[tuple[int, str]]:
    return [(j, cell) for j, cell in enumerate(row[:10]) if names_part_of_a_year(cell)]


@dataclass(frozen=True)
class Shape:
    """The first column of figures is the *key*. Mostly it holds the times."""

    figures: list[int]  # the columns that usually hold a number or a time
    dated: list[int]  # those of them that hold dates or periods
    yearly: bool  # whether the key holds years
    filled: int  # the usual number of cells that are not empty
    width: int  # the usual number up to the last that is not empty
    length: int  # the usual number of all
    aligned: bool

    @classmethod
    def of(cls, cells: Cells) -> "Shape":
        sample = _sample(cells)
        # A column of several months' names is part of the time. One shop may be called May.
        parts = Counter(j for j, _ in {p for row in sample for p in _parts_of_a_year(row)})
        counts = Counter(
            j
            for row in sample
            for j, cell in enumerate(row)
            if is_figure(cell) or is_year(cell) or (parts[j] > 2 and names_part_of_a_year(cell))
        )
        if not counts:
            raise ValueError(NO_NUMBERS)
        most = max(counts.values())
        figures = sorted(j for j, count in counts.items() if count >= most / 2)

        def usually(test: Callable[[str], bool], j: int) -> bool:
            return sum(test(cell_at(row, j)) for row in sample) > counts[j] / 2

        return cls(
            figures,
            dated=[j for j in figures[:10] if usually(_is_dated, j)],
            yearly=usually(is_year, figures[0]),
            filled=Counter(sum(map(bool, row)) for row in sample).most_common(1)[0][0],
            width=Counter(map(width_of, sample)).most_common(1)[0][0],
            length=Counter(map(len, sample)).most_common(1)[0][0],
            aligned=cells.aligned,
        )

    @property
    def key(self) -> int:
        return self.figures[0]

    @property
    def timed(self) -> bool:
        """Whether the key is known to hold times."""
        return self.yearly or self.key in self.dated

    def beside_key(self, row: list[str]) -> list[str]:
        return [cell_at(row, j) for j in self.figures[1:]]

    def is_plainly_data(self, row: list[str]) -> bool:
        """A quick test, which spares most rows between the first and the last the slow one."""
        if len(row) <= self.figures[-1] or (self.aligned and len(row) > self.width):
            return False
        key, last = row[self.key], row[self.figures[-1]]
        return last[-1:].isdigit() and bool(_DIGIT.search(key)) and not _SUMMARY.search(key)

    def is_data(self, row: list[str]) -> bool:
        """Whether the row has what data have, in the columns where they have it."""
        key, others = cell_at(row, self.key), self.beside_key(row)

        # Between spaces, any sentence has cells, and a short row does not show which it lacks.
        if self.aligned and _is_prose(others):
            return len(row) == self.width and self.key in self.dated and looks_like_time(key)
        if self.aligned and len(row) <= self.figures[-1]:
            return len(row) > 1 and all(map(is_figure, row))

        if self.key in self.dated:
            return _is_dated(key) or (is_year(key) and any(map(is_figure, others)))
        if not _belongs(key):  # a missing number, or a row that its date vouches for
            if key and is_missing(key) and all(map(is_figure, others)):
                return True
            has_time = any(looks_like_time(cell_at(row, j)) for j in self.dated)
            return has_time and sum(map(is_figure, others)) > 1
        if self.yearly and others and not is_year(key) and not any(map(is_figure, others)):
            return False  # a numbered footnote
        return self.filled == 1 or sum(map(bool, row)) > 1 or looks_like_time(key)

    def has_only_its_key(self, row: list[str]) -> bool:
        """Such as "2025," for a year whose value is still to come."""
        return sum(map(bool, row)) == 1 < len(row) and is_value(cell_at(row, self.key))

    def has_the_figures(self, row: list[str]) -> bool:
        """Whether it has a time and the usual number of figures, in whichever columns."""
        if len(row) > self.length + 3 or sum(map(is_figure, row)) < max(len(self.figures), 2):
            return False
        return any(map(looks_like_time if self.dated else is_year, row))

    def resembles_data(self, row: list[str]) -> bool:
        """For a row that is not data: whether it may have been meant as some."""
        if self.has_the_figures(row):
            return True
        others = [cell_at(row, j) for j in self.figures[1:] if j not in self.dated]
        numbers = sum(split_flag(cell) is not None for cell in others)
        if self.aligned:
            if numbers and numbers >= len(others) / 2 and len(row) <= self.width + 1:
                return True
            if len(row) <= self.width and _belongs(cell_at(row, self.key)):
                return True
        elif numbers or ((self.key > 0 or not self.timed) and is_value(cell_at(row, self.key))):
            return True
        text = " ".join(row)[:200].strip()
        return _starts_like_data(text) or (self.width == 1 and is_value(re.split("[ ,;]", text)[0]))

    def is_summary(self, row: list[str]) -> bool:
        """Such as a total, which has a word where the time should be."""
        if self.key > 0 and _DIGIT.search(cell_at(row, self.key)):
            return False  # a series may be called "Total"
        label = " ".join(row[: self.key + 1])
        return len(self.figures) > 1 and bool(_SUMMARY.search(label[:200]))

    def is_total(self, row: list[str]) -> bool:
        """Where the rows have names in place of times, only its name tells a total from them."""
        return self.figures == [1] and row[0].casefold() in _TOTALS

    def is_subtotal(self, row: list[str]) -> bool:
        """A total with no date. One with a date is a row of the series called "Total"."""
        return row[0].casefold() in _TOTALS and any(not cell_at(row, j) for j in self.dated)

    def may_be_a_note(self, row: list[str]) -> bool:
        """Between rows of data. Where rows have no times, skipping one would shift the rest."""
        if self.timed and len(self.figures) > 1:
            return True
        key = cell_at(row, self.key)
        if _belongs(key) or is_withheld(key) or (len(row) > self.key and is_missing(key)):
            return False
        return self.filled > 1 and (len(row) != self.width or sum(map(bool, row)) == 1)


def _sample(cells: Cells) -> list[list[str]]:
    """Rows with figures, from past the titles."""
    plain = [row.cells for row in cells.rows if row.line not in cells.commented]
    rows = [row for row in spread(plain, 450) if any(map(is_figure, row[:50]))]
    if len(rows) < 2:  # every name may start with #
        every = spread([row.cells for row in cells.rows], 450)
        rows = [row for row in every if sum(map(is_figure, row[1:50])) > 1] or rows
    if cells.aligned:
        tabular = [row for row in rows if not _is_prose(row[:50])]
        rows = tabular if len(tabular) >= min(FEWEST_ROWS, len(rows) / 2) else rows
    elif any(sum(map(is_figure, row[:50])) > 1 for row in rows):
        # Rows of metadata and numbered footnotes have one figure at most.
        full = [row for row in rows if sum(map(is_figure, row[:50])) > 1]
        rows = full if len(full) >= max(FEWEST_ROWS, len(rows) / 10) else rows
    rows = rows[len(rows) // 3 :]
    return spread(rows, max(10, 30_000 // max(map(len, rows), default=1)))


def _is_prose(cells: list[str]) -> bool:
    words = [
        cell
        for cell in cells
        if not (is_missing(cell) or _belongs(cell) or is_withheld(cell) or split_flag(cell))
    ]
    return len(words) > len(cells) / 2


def _starts_like_data(text: str) -> bool:
    """A row with the wrong separator, or one so damaged that only its digits tell."""
    first, second, *_ = [*re.split(r"[\s;|,]+", text), "", ""]
    if (looks_like_time(first) or is_year(first)) and is_value(second):
        return True
    digits, letters = sum(map(str.isdigit, text)), sum(map(str.isalpha, text))
    return bool(re.match(r"[-+]?\d", text)) and digits >= letters and "=" not in text  # 2015=100
