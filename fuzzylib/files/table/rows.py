"""A file as rows of text cells, each with the number of its line."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..account import BLANK, Account

MAX_CELLS, MAX_COLUMNS = 10_000_000, 100_000
LONGEST_PREAMBLE = 200  # rows
SPACES, WORKBOOK = " ", ""  # in the place of a delimiter
Items = TypeVar("Items", list[Any], np.ndarray)


class Row(NamedTuple):
    line: int  # counted from 1, as an editor does
    cells: list[str]


@dataclass
class Cells:
    rows: list[Row]  # all that are not blank
    delimiter: str
    blank: list[int]
    #: The rows that start with a sign such as #, without it. One may be the header, or data.
    commented: dict[int, list[str]] = field(default_factory=dict)
    #: The further lines of each row that has a line break inside quotes.
    continued: dict[int, range] = field(default_factory=dict)
    encoding: str = ""

    @property
    def aligned(self) -> bool:
        return self.delimiter == SPACES

    def record_the_rest(self, account: Account) -> None:
        """Once each row has a role, its further lines share it, and blank lines get theirs."""
        for lines in account.lines.values() if self.continued else ():
            lines.extend([more for line in lines for more in self.continued.get(line, ())])
        account.record(BLANK, self.blank)


def cell_at(cells: list[str], j: int) -> str:
    return cells[j] if j < len(cells) else ""


def width_of(cells: list[str]) -> int:
    """The number of cells up to the last that is filled."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width


def trimmed(cell: str) -> str:
    return cell.strip(" \t\n\xa0\u200b\ufeff")


def spread(items: Items, count: int) -> Items:
    """About ``count`` of the items at most, from all over."""
    return items[:: len(items) // count + 1]


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise ValueError(f"A line has {count:,} cells; the limit is {MAX_COLUMNS:,}.")


def check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise ValueError(f"The file has more cells than the limit of {MAX_CELLS:,}.")
