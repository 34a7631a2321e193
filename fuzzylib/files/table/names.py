"""Finding series by any of their labels, such as a country's name or its code."""

import difflib

import numpy as np
import pandas as pd

from ..._checks import Mask
from ..account import some

JOIN = " / "  # between the labels that make up a series' name


def matching(labels: pd.DataFrame, names: list[str]) -> Mask:
    """The rows that have the names. Names from one column are alternatives; others must all hold.

    So France and Spain give both countries, while France and GDP give one series. If no row has
    them all, as with France and ESP, they too are alternatives.
    """
    by_column: dict[object, Mask] = {}
    for name in names:
        for column, rows in _found(labels, name):
            by_column[column] = by_column.get(column, False) | rows
    masks = list(by_column.values())
    with_all = np.logical_and.reduce(masks)
    return with_all if with_all.any() else np.logical_or.reduce(masks)


def has_name(labels: pd.DataFrame, name: str) -> bool:
    return _column_with(labels, name) is not None


def _found(labels: pd.DataFrame, name: str) -> list[tuple[object, Mask]]:
    """A name that is no label may be several, with slashes or commas between."""
    if whole := _column_with(labels, name):
        return [whole]
    for mark in (JOIN, ","):
        parts = [_column_with(labels, part.strip()) for part in name.split(mark)]
        if all(parts):
            return [part for part in parts if part]
    raise ValueError(f"There is no series {name!r}. {_suggestions(labels, name)}")


def _column_with(labels: pd.DataFrame, name: str) -> tuple[object, Mask] | None:
    """The first column that has the name as it is written, or else in any letter case."""
    for written in (str, str.casefold):
        for column, cells in labels.items():
            same = [cell for cell in cells.unique() if cell and written(cell) == written(name)]
            if same:
                return column, cells.isin(same).to_numpy()
    return None


def _suggestions(labels: pd.DataFrame, name: str) -> str:
    varied = [cells.unique() for _, cells in labels.items()]
    varied = [cells for cells in varied if len(cells) > 1] or varied
    known = list(dict.fromkeys(str(cell) for cells in varied for cell in cells[:5000] if cell))
    near = [cell for cell in known if name.casefold() in cell.casefold()]
    near = near or difflib.get_close_matches(name, known)
    if near:
        return f"Did you mean {some(map(repr, near), 6)}?"
    return f"The names are {some(map(repr, known), 8)}." if known else "The file names none."
