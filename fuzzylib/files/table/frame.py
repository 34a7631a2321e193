"""The table that was found, and the choice of its columns by name."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ..._checks import Mask
from ..account import some
from ..options import Columns
from ..spelling.numbers import is_missing
from .names import matching
from .rows import Cells, spread

PERIOD = "period"  # the column of times, in a table that was turned or unfolded
ID_NAME = re.compile(r"(?:unique|series|item|store|product)?[ _]?id|series|sku", re.I)


@dataclass
class Table:
    """Cells of text, with the times running down."""

    text: pd.DataFrame  # indexed by line
    labels: pd.DataFrame  # a row for each column, with the other names that it goes by
    source: Cells
    prose: list[str]  # the titles and notes
    #: If the periods ran across, each series is a column now. This is the line that it came from.
    line_of_series: dict[str, int] = field(default_factory=dict)

    def __iter__(self) -> Iterator[str]:
        return iter(self.text.columns)

    def __getitem__(self, name: str) -> pd.Series:
        """A column, indexed by the lines that its cells stand on."""
        cells = self.text[name]
        return cells.set_axis(self.lines(name)) if name in self.line_of_series else cells

    def lines(self, name: str) -> np.ndarray:
        if name in self.line_of_series:
            return np.full(len(self.text), self.line_of_series[name])
        return self.text.index.to_numpy()

    @property
    def turned(self) -> bool:
        return bool(self.line_of_series)

    def rows(self, kept: Mask) -> "Table":
        return replace(self, text=self.text[kept])

    def called(self, name: str) -> list[str]:
        """The column of this very name, or else of this name in any letter case."""
        if name in self.text.columns:
            return [name]
        found = [column for column in self if column.casefold() == name.casefold()]
        return found if len(found) == 1 else []

    def named(self, columns: Columns) -> list[str]:
        """Columns given by name, by number from 1, or by a label. Commas part several."""
        if not isinstance(columns, str | int | np.integer):
            return [name for column in columns or () for name in self.named(column)]
        text = str(columns).strip()
        if isinstance(columns, str) and (found := self.called(text)):
            return found
        if text.isdecimal() and 1 <= int(text) <= self.text.shape[1]:
            return [self.text.columns[int(text) - 1]]
        if self.turned or self.labels.isin([text]).any(axis=None):
            return self._labelled(text)
        if "," in text:
            return self.named(text.split(","))
        raise ValueError(f"There is no column {text!r}. The columns are {self.listed(list(self))}.")

    def _labelled(self, text: str) -> list[str]:
        found = list(self.labels.index[matching(self.labels, [text])])
        if len(found) > 1 + text.count(","):
            raise ValueError(
                f"{text!r} fits several series: {some(map(repr, found), 6)}. Give one in full to "
                f"--value, or take them all with --series {text!r}."
            )
        return found

    def listed(self, names: list[str]) -> str:
        """For a message: each column's number, and its name if it has one."""
        numbers = self.text.columns.get_indexer(names) + 1
        return some(
            str(number) if name == f"column {number}" else f"{number} ({name!r})"
            for number, name in zip(numbers, names, strict=True)
        )


def distinct_names(names: list[str], places: list[str]) -> list[str]:
    """A name that is empty, or taken already, is told by its place."""
    found: dict[str, None] = {}
    for cell, place in zip(names, places, strict=True):
        name = re.sub(r"\s+", " ", cell) or place
        while name in found:
            name = f"{name} ({place})"
        found[name] = None
    return list(found)


def mostly(cells: pd.Series, test: Callable[[str], object]) -> bool:
    """Whether most of the cells that are not missing pass the test, by a sample of them."""
    every = cells.to_numpy()
    present = [cell for cell in spread(every, 500) if not is_missing(cell)]
    if not present:  # the column may be seldom used
        present = [cell for cell in pd.unique(every)[:500] if not is_missing(cell)]
    return sum(bool(test(cell)) for cell in present) > len(present) / 2


def distinct_rows(frame: pd.DataFrame, columns: Sequence[Hashable]) -> int:
    return len(frame) - int(frame.duplicated(list(columns)).sum())


def counts_steadily(cells: pd.Series) -> bool:
    """Whether the cells are numbers that move in one direction, in steps of one usual size."""
    steps = np.diff(pd.to_numeric(cells, errors="coerce"))
    if not len(steps) or not (np.all(steps > 0) or np.all(steps < 0)):
        return False
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) < 0.02) > 0.8)
