"""From a column of text to floats."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._checks import Array
from ..account import Account, on_lines, quoted, some
from ..spelling.numbers import Exact, bare, fits_mark, is_missing, is_withheld, split_flag
from ..table.rows import spread

LARGEST = 1e100


class ValueReader:
    """Reads the columns of one file, and then reports the flags and marks of them all at once."""

    def __init__(
        self, delimiter: str, decimal: str | None, missing: Sequence[str | float] | str | float
    ) -> None:
        self.delimiter, self.decimal = delimiter, decimal
        given = [missing] if isinstance(missing, str | float | int) else missing
        self.gaps = {str(one) for one in given}
        self.gap_numbers = pd.to_numeric(pd.Series(list(self.gaps), dtype=object), errors="coerce")
        self.flagged: dict[str, list[int]] = defaultdict(list)  # the lines that have each flag
        self.withheld: dict[str, list[int]] = defaultdict(list)

    def read(self, cells: pd.Series) -> Array:
        """With NaN where a value is missing. The cells are indexed by line. 12% is 12."""
        texts, lines = cells.to_numpy(), cells.index.to_numpy()
        values = np.full(len(texts), np.nan)
        exact = np.array([type(text) is Exact for text in texts], bool)
        values[exact] = [float(text) for text in texts[exact]]
        values[~exact] = self._from_text(texts[~exact], lines[~exact], cells.name)
        values[np.isin(values, self.gap_numbers)] = np.nan
        if (huge := np.abs(values) >= LARGEST).any():
            raise _unusable(texts[huge][0], lines[huge][0], cells.name)
        return values

    def _from_text(self, texts: np.ndarray, lines: np.ndarray, column: object) -> Array:
        places, distinct = pd.factorize(texts)
        first_lines = lines[np.unique(places, return_index=True)[1]]
        numbers: dict[int, str] = {}  # by place among the distinct cells
        remarks: dict[int, list[int]] = {}
        for k, cell in enumerate(distinct):
            if cell in self.gaps or is_missing(cell):
                continue
            if parts := split_flag(cell):
                numbers[k] = bare(parts[0])
                if parts[1]:
                    remarks[k] = self.flagged[parts[1]]
            elif is_withheld(cell):
                remarks[k] = self.withheld[cell]
            else:
                raise _unusable(cell, first_lines[k], column)
        for row in np.flatnonzero(np.isin(places, list(remarks))):
            remarks[places[row]].append(lines[row])

        mark = self.decimal or self._decimal_mark(numbers, distinct, first_lines)
        between_thousands = "," if mark == "." else "."
        values = np.full(len(distinct), np.nan)
        for k, text in numbers.items():
            if not fits_mark(text, mark):
                raise _unusable(distinct[k], first_lines[k], column)
            values[k] = float(text.replace(between_thousands, "").replace(",", "."))
        return values[places]

    def _decimal_mark(self, numbers: dict[int, str], cells: np.ndarray, lines: np.ndarray) -> str:
        """The one under which most of the cells are numbers."""
        marked = {text: k for k, text in reversed(numbers.items()) if "." in text or "," in text}
        for texts in (spread(list(marked), 1000), marked):  # a sample mostly settles it
            with_point, with_comma = (sum(fits_mark(one, mark) for one in texts) for mark in ".,")
            if with_point != with_comma or not marked:
                return "." if with_point >= with_comma else ","

        # Like 1,234. Files with commas between cells use points; those with semicolons, commas.
        k = min(marked.values())
        has_comma = "," in numbers[k]
        unsettled = self.delimiter not in (",", ";") if has_comma else self.delimiter == ";"
        if unsettled:
            raise ValueError(
                f"Line {lines[k]}: {quoted(cells[k])} may have a decimal mark or a thousands "
                "separator. Settle it with --decimal . or --decimal ,"
            )
        return "," if self.delimiter == ";" else "."

    def report(self, account: Account) -> None:
        for found, what in (
            (self.flagged, "carry a flag or a remark ({}), and are read without it"),
            (self.withheld, "are marked as missing or withheld ({})"),
        ):
            if lines := [line for each in found.values() for line in each]:
                said = what.format(some(map(quoted, found), 6))
                account.warnings.append(f"{len(lines):,} value(s) {said}: {on_lines(lines)}.")


def _unusable(cell: str, line: int, column: object) -> ValueError:
    return ValueError(
        f"Line {line}: {quoted(cell)} in column {column!r} is not a usable number. Correct it, or "
        "declare it a gap with --missing."
    )
