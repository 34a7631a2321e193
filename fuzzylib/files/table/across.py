"""A table with the periods across the top and a series in each row, turned on its side."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..account import DATA, HEADER, NOTE, TITLE, Account, quoted, some
from ..options import Columns
from ..spelling import is_figure
from ..spelling.months import names_part_of_a_year
from ..spelling.numbers import is_missing, is_number, is_withheld, split_flag
from ..spelling.times import TIME_NAME, fiscal_year, is_year, looks_like_time, without_remark
from .frame import PERIOD, Table, distinct_names, distinct_rows, mostly
from .header import METADATA
from .names import JOIN
from .ragged import wrong_width
from .rows import LONGEST_PREAMBLE, Cells, Row, cell_at, check_size, width_of

FEWEST_PERIODS = 3


class _Top(NamedTuple):
    """The header of such a table. It has two rows where years stand over their quarters."""

    rows: list[Row]
    periods: dict[int, str]  # by column

    @property
    def header(self) -> list[str]:
        return self.rows[-1].cells

    @property
    def label_columns(self) -> range:
        """They say which series a row is: those before the periods, or else those after."""
        return range(min(self.periods)) or range(max(self.periods) + 1, width_of(self.header))


def table_across(cells: Cells, id: Columns, account: Account) -> Table | None:
    """None if the periods do not run across."""
    top = _find_top(cells.rows)
    if top is None:
        return None
    above = [row for row in cells.rows if row.line < top.rows[0].line]
    below = [row for row in cells.rows if row.line > top.rows[-1].line]
    if not _holds_series(top, below):
        return None

    account.record(TITLE, [row.line for row in above])
    account.record(HEADER, [row.line for row in top.rows])
    body = _sort_rows(top, below, cells.aligned, account)
    check_size(len(body) * len(top.periods))
    _note_other_columns(top, account)

    labels = _labels(top, body)
    naming = Table(labels, pd.DataFrame(), cells, []).named(id) or _telling_apart(labels)
    given = [JOIN.join(filter(None, row)) for row in labels[naming].to_numpy()]
    columns = distinct_names([PERIOD, *given], ["", *(f"line {row.line}" for row in body)])
    text = np.array(
        [
            list(top.periods.values()),
            *([cell_at(row.cells, j) for j in top.periods] for row in body),
        ],
        dtype=object,
    )
    frame = pd.DataFrame(text.T, [top.rows[-1].line] * len(top.periods), columns, dtype=object)
    labels = labels.set_axis(columns[1:])
    labels.insert(0, JOIN, labels.index)  # a whole name goes before a part of another
    data = {row.line for row in body}
    prose = [" ".join(row.cells) for row in above + below if row.line not in data]
    lines = {name: row.line for name, row in zip(columns[1:], body, strict=True)}
    return Table(frame, labels, cells, prose, lines)


def _find_top(rows: list[Row]) -> _Top | None:
    """The first row of periods, unless numbers come before it."""
    for k, row in enumerate(rows[:LONGEST_PREAMBLE]):
        if k + 1 < len(rows) and (periods := _years_over_parts(row.cells, rows[k + 1].cells)):
            return _Top([row, rows[k + 1]], periods)
        if periods := _periods_in(row.cells):
            return _Top([row], periods)
        numbers = sum(map(is_number, row.cells[:50]))
        if numbers >= max(FEWEST_PERIODS, sum(map(bool, row.cells[:50])) / 2):
            return None
    return None


def _periods_in(row: list[str]) -> dict[int, str]:
    """Columns of flags may stand between them, and others after them."""
    periods = {j: cell for j, cell in enumerate(row) if is_year(cell) or looks_like_time(cell)}
    if len(set(periods.values())) < max(len(periods), FEWEST_PERIODS):
        return {}
    first = min(periods)
    others = [cell for j, cell in enumerate(row) if cell and j not in periods]
    if any(map(is_number, others)) or len(periods) < sum(map(bool, row[first:])) / 3:
        return {}

    # Numbers such as 1990, 2004 and 1875 may well be values.
    numbers = [float(cell) for cell in periods.values() if cell.removesuffix(".0").isdecimal()]
    if len(numbers) == len(periods):
        steps = np.diff(numbers) * np.sign(numbers[-1] - numbers[0])
        if steps.min() <= 0 or (len(steps) < 4 and steps.max() > 1) or np.median(steps) > 10:
            return {}
    elif len(numbers) == len(periods) - 1 and looks_like_time(periods[first]):
        return {}  # a date, and then its values
    return periods


def _years_over_parts(upper: list[str], lower: list[str]) -> dict[int, str]:
    """A year may be written only over the first of its months or quarters."""
    periods, year = {}, ""
    for j, part in enumerate(lower):
        above = without_remark(cell_at(upper, j))
        year = above if is_year(above) and fiscal_year(above) is None else "" if above else year
        if names_part_of_a_year(without_remark(part)):
            if not year:
                return {}
            periods[j] = f"{year} {without_remark(part)}"
    years_down = any(TIME_NAME.fullmatch(cell) for cell in lower[:1]) and len(periods) <= 12
    enough = len(set(periods.values())) == len(periods) >= FEWEST_PERIODS
    return periods if enough and not years_down else {}


def _holds_series(top: _Top, below: list[Row]) -> bool:
    """The rows must hold numbers under the periods, and no times of their own."""
    rows = [row.cells for row in below[:LONGEST_PREAMBLE] if _has_values(row.cells, top)]
    if not rows or any(looks_like_time(cell_at(rows[0], j)) for j in top.periods):
        return False
    for j in top.label_columns:
        cells = pd.Series([cell_at(row, j) for row in rows], dtype=object)
        named_time = TIME_NAME.fullmatch(cell_at(top.header, j))
        timely = mostly(cells, looks_like_time) or (named_time and mostly(cells, is_number))
        if timely and cells.nunique() > 1:
            return False
    return True


def _has_values(row: list[str], top: _Top) -> bool:
    """A number or a mark for one that is missing, under any period."""
    cells = [row[j] for j in top.periods if j < len(row) and row[j]]
    if any(is_missing(cell) or is_withheld(cell) or split_flag(cell) for cell in cells):
        return True
    # Values such as "4 k" cannot be read, but a later stage has to say so. 2015=100 is a unit.
    return len(cells) > 1 and all(cell[0].isdigit() and "=" not in cell for cell in cells)


def _sort_rows(top: _Top, below: list[Row], aligned: bool, account: Account) -> list[Row]:
    """The rows of series. One with all its labels is a series, even if it has no values."""
    width, places = len(top.header), top.label_columns
    corner = [cell_at(top.header, j) for j in places]
    body, other_table = [], 0
    for row in below:
        labels = [cell_at(row.cells, j) for j in places]
        filled, labelled = sum(map(bool, row.cells)), sum(map(bool, labels))
        if any(row.cells == one.cells for one in top.rows):
            account.record(HEADER, [row.line])
            other_table = 0
        elif corner and labels == corner and _periods_in(row.cells):
            account.record(HEADER, [row.line])
            other_table = row.line
        elif filled == 2 and _is_metadata(row.cells, top):
            account.leave_unread(row.line, f"{quoted(row.cells[0])} seems to be a note")
        elif _has_values(row.cells, top) and not (aligned and _is_sentence(row.cells)):
            if other_table:
                account.leave_unread(row.line, f"line {other_table} starts another table")
                continue
            if any(map(is_figure, row.cells[width:])) or (aligned and len(row.cells) < width):
                raise wrong_width(row, width)
            body.append(row)
        elif filled == labelled > 1 and len(row.cells) > len(labels):
            body.append(row)
        elif _is_mostly_digits(row.cells[1:] or row.cells):
            account.leave_unread(row.line, "it has no number under any period")
        else:
            account.record(NOTE, [row.line])
    account.record(DATA, [row.line for row in body])
    return body


def _is_metadata(row: list[str], top: _Top) -> bool:
    """Such as "Updated, 2024", whose one number happens to stand under a period."""
    has_number = any(is_number(cell_at(row, j)) for j in top.periods)
    return has_number and len(top.periods) > FEWEST_PERIODS and bool(METADATA.search(row[0]))


def _is_mostly_digits(cells: list[str]) -> bool:
    text = "".join(cell for cell in cells if "=" not in cell)  # 2015=100 is a unit
    return sum(map(str.isdigit, text)) > max(sum(map(str.isalpha, text)), FEWEST_PERIODS)


def _is_sentence(words: list[str]) -> bool:
    return sum(is_figure(word) or is_missing(word) for word in words) < len(words) / 3


def _note_other_columns(top: _Top, account: Account) -> None:
    labels = top.label_columns
    others = [
        cell
        for j, cell in enumerate(top.header)
        if cell and j not in top.periods and (j not in labels or cell[0].isdigit())
    ]
    account.notes.append("The periods run across the top.")
    if others:
        # One with digits may be a period that is misspelt.
        doubtful = any(cell[0].isdigit() for cell in others)
        told = account.warnings if doubtful else account.notes
        told.append(f"Columns that are no period are left out: {some(map(quoted, others), 6)}.")


def _labels(top: _Top, body: list[Row]) -> pd.DataFrame:
    """A column headed "unit,country" holds two labels, and gives a further column for each."""
    places = top.label_columns
    names = distinct_names([top.header[j] for j in places], [f"column {j + 1}" for j in places])
    rows = [[cell_at(row.cells, j) for j in places] for row in body]
    labels = pd.DataFrame(rows, range(len(body)), names, dtype=object)
    for name in names:
        if "," in name and labels[name].str.count(",").eq(name.count(",")).all():
            for k, part in labels[name].str.split(",", expand=True).items():
                labels[f"{name} {k}"] = part.str.strip()
    return labels


def _telling_apart(labels: pd.DataFrame) -> list[str]:
    """The first column of words that differs in every row, or else as few as do together."""
    words = [name for name in labels if not mostly(labels[name], is_number)]
    for name in words or labels.columns[:1]:
        if labels[name].is_unique and labels[name].ne("").all():
            return [name]
    chosen: list[str] = []
    distinct = 1
    for name in [*words, *(name for name in labels if name not in words)]:
        count = distinct_rows(labels, [*chosen, name])
        if count > distinct:
            chosen, distinct = [*chosen, name], count
    return chosen or list(labels.columns[:1])
