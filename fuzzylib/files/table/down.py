"""A table whose times run down: its data, its header, and the role of every other line."""

import pandas as pd

from ..account import DATA, HEADER, NOTE, TITLE, Account, on_lines, quoted
from ..spelling import is_figure
from ..spelling.numbers import is_run_of_nines
from ..spelling.times import looks_like_time
from .frame import Table, distinct_names
from .header import FAR, find_header, fits, is_metadata, names_in, names_the_time
from .ragged import rectangle
from .rows import Cells, Row, cell_at, width_of
from .shape import NO_NUMBERS, Shape

FALSE_START = 3  # so many rows of a preamble may look like data


def table_down(cells: Cells, account: Account) -> Table:
    sorter = _Sorter(cells, account)
    start, end = sorter.extent()
    above, below = cells.rows[:start], cells.rows[end:]
    header = find_header(above, cells, sorter.shape)

    sorter.sort_above(above, header)
    body = sorter.sort_body(cells.rows[start:end], above, header)
    for row in below:
        sorter.sort_outside(row, HEADER if header and row.cells == header.cells else NOTE)

    names = names_in(header.cells, sorter.shape) if header else []
    text = rectangle(body, names, sorter.shape, account)
    names = [cell_at(names, j) for j in range(len(text[0]))]
    columns = distinct_names(names, [f"column {j + 1}" for j in range(len(names))])
    frame = pd.DataFrame(text, [row.line for row in body], columns, dtype=object)

    # Any row above a column may hold a name that the user knows it by.
    fitting = [row.cells for row in above[-FAR:] if fits(row.cells, sorter.shape)]
    stack = [*(names_in(row, sorter.shape) for row in fitting), names]
    labels = [[cell_at(row, j).rstrip(",") for row in stack] for j in range(len(names))]
    prose = [" ".join(row.cells) for row in above + below]
    return Table(frame, pd.DataFrame(labels, columns, dtype=object), cells, prose)


class _Sorter:
    """Gives each row its role. One that resembles data is read, or else gets a warning."""

    def __init__(self, cells: Cells, account: Account) -> None:
        self.rows, self.commented, self.account = cells.rows, cells.commented, account
        self.shape = Shape.of(cells)
        self.names: set[str] = set()
        if self.commented and self.shape.key > 0:
            self.names = {row.cells[0] for row in self.rows if row.line not in self.commented}

    def is_data(self, row: Row) -> bool:
        if row.line in self.commented:
            # "#1 store" is a name, while "# north" puts a row of the series "north" out of use.
            if self.shape.key == 0 or cell_at(self.commented[row.line], 0) in self.names:
                return False
            too_long = width_of(row.cells) > max(self.shape.width + 1, self.shape.length)
            if too_long or names_the_time(self.commented[row.line]):
                return False
        return self.shape.is_data(row.cells)

    def extent(self) -> tuple[int, int]:
        """The place of the first row of data, and the place after the last."""
        rows = self.rows
        last = next((k for k in reversed(range(len(rows))) if self.is_data(rows[k])), None)
        if last is None:
            raise ValueError(NO_NUMBERS)
        start = self._past_a_false_start(self._first_data(0), last)
        while start > 0 and self._is_unfilled(rows[start - 1], rows[start]):
            start -= 1
        while last + 1 < len(rows) and self._is_unfilled(rows[last + 1], rows[last]):
            last += 1
        return start, last + 1

    def _first_data(self, start: int) -> int:
        return next(k for k in range(start, len(self.rows)) if self.is_data(self.rows[k]))

    def _past_a_false_start(self, start: int, last: int) -> int:
        """A line of the preamble may look like data. A header soon after it gives it away."""
        if start < last and self._states_the_span(self.rows[start], start, last):
            start = self._first_data(start + 1)
        if any(self._is_header(row) for row in self.rows[max(start - FAR, 0) : start]):
            return start
        early = 0
        for k in range(start, min(start + FAR, last)):
            early += self.is_data(self.rows[k])
            if early <= FALSE_START and self._is_header(self.rows[k]):
                return self._first_data(k + 1)
        return start

    def _is_header(self, row: Row) -> bool:
        cells = self.commented.get(row.line, row.cells)
        named = fits(cells, self.shape) and names_the_time(cells)
        return named and not any(map(is_figure, cells))

    def _states_the_span(self, row: Row, start: int, last: int) -> bool:
        """Such as "1950 2024" over the rows of those years."""
        first = self.rows[self._first_data(start + 1)]
        span = [first.cells[0], self.rows[last].cells[0]]
        return self.shape.width > 2 and [cell for cell in row.cells if cell] == span

    def _is_unfilled(self, row: Row, data: Row) -> bool:
        """A row with only its key belongs to the data that it touches."""
        touches = abs(row.line - data.line) == 1
        return touches and not self.shape.dated and self.shape.has_only_its_key(row.cells)

    def sort_above(self, above: list[Row], header: Row | None) -> None:
        for row in above:
            if header is None:
                self.sort_outside(row, TITLE)
            elif row.line < header.line:
                if self._is_data_out_of_place(row):
                    self.account.leave_unread(row.line, "it stands above the header")
                else:
                    self.account.record(TITLE, [row.line])
            elif row.line == header.line:
                self.account.record(HEADER, [row.line])
                if row.line not in self.commented:
                    self._doubt_numbers_in(header)
            elif is_metadata(row.cells, self.shape):
                self.account.record(HEADER, [row.line])
            else:
                self.sort_outside(row, NOTE if row.line in self.commented else HEADER)

    def _is_data_out_of_place(self, row: Row) -> bool:
        if row.line in self.commented or is_metadata(row.cells, self.shape):
            return False
        whole = self.is_data(row) and all(map(is_figure, self.shape.beside_key(row.cells)))
        return whole or (self.shape.has_the_figures(row.cells) and not self._is_all_times(row))

    def _is_all_times(self, row: Row) -> bool:
        """Such as "Series start, 1990-01, 1995-01"."""
        figures = [cell for cell in row.cells if is_figure(cell)]
        return all(looks_like_time(cell) for cell in figures)

    def _doubt_numbers_in(self, header: Row) -> None:
        key, others = cell_at(header.cells, self.shape.key), self.shape.beside_key(header.cells)
        if key and others and all(map(is_figure, others)) and not names_the_time(header.cells):
            self.account.warnings.append(
                f"Line {header.line} is taken as the header, although it holds numbers: "
                f"{quoted(key)} is not a time."
            )

    def sort_outside(self, row: Row, role: str) -> None:
        """A row that is not read gets this role, unless it resembles data."""
        if row.line in self.commented:
            without_sign = self.commented[row.line]
            figures = sum(map(is_figure, without_sign))
            least = min(2, self.shape.filled)
            if figures >= max(least, sum(map(bool, without_sign)) / 2):
                return self.account.leave_unread(row.line, "it is marked as a comment")
        elif self._is_doubtful(row.cells) and not (role == HEADER and names_the_time(row.cells)):
            return self.account.leave_unread(row.line, self._cause(row.cells))
        self.account.record(role, [row.line])

    def _is_doubtful(self, cells: list[str]) -> bool:
        if self.shape.width > 2 and is_run_of_nines("".join(cells)):
            return False  # it names the mark for missing
        return self.shape.resembles_data(cells) and not self.shape.is_summary(cells)

    def _cause(self, cells: list[str]) -> str:
        key, shape = cell_at(cells, self.shape.key), self.shape
        if width_of(cells) == 1 < shape.width:
            return f"{quoted(cells[0])} is one cell, and the table has {shape.width} columns"
        if not key:
            return f"its column {shape.key + 1} is empty"
        if is_figure(key) and (shape.aligned or shape.key not in shape.dated):
            return f"{quoted(' '.join(cells))} does not have the table's numbers"
        return f"{quoted(key)} is not a {'time' if shape.timed else 'number'}"

    def sort_body(self, rows: list[Row], above: list[Row], header: Row | None) -> list[Row]:
        """The rows of data. A faulty one stays among them, for a later stage to name its fault."""
        shape, body, totals = self.shape, [], []
        of_header = set(self.account.lines[HEADER])
        repeatable = {tuple(row.cells) for row in above if row.line in of_header}
        for row in rows:
            if row.line in self.commented:
                if self.is_data(row):
                    body.append(row)
                else:
                    self.sort_outside(row, NOTE)
            elif tuple(row.cells) in repeatable:
                self.account.record(HEADER, [row.line])
            elif shape.is_subtotal(row.cells):
                totals.append(row.line)
            elif shape.is_plainly_data(row.cells) or shape.is_data(row.cells):
                body.append(row)
            elif shape.is_summary(row.cells) and shape.resembles_data(row.cells):
                totals.append(row.line)
            elif shape.resembles_data(row.cells) or not shape.may_be_a_note(row.cells):
                body.append(row)
            else:
                self._doubt_a_new_header(row, header)
                self.account.record(NOTE, [row.line])

        if len(body) > 2 and shape.is_total(body[-1].cells) and not shape.is_total(body[-2].cells):
            totals.append(body.pop().line)

        self.account.record(DATA, [row.line for row in body])
        self.account.record(NOTE, totals)
        if totals:
            self.account.warnings.append(f"Totals or averages are left out: {on_lines(totals)}.")
        return body

    def _doubt_a_new_header(self, row: Row, header: Row | None) -> None:
        """The rows below another header may hold something else."""
        names = [cell.casefold() for cell in row.cells if cell]
        known = [cell.casefold() for cell in header.cells if cell] if header else []
        if names == known or len(names) < max(self.shape.width, 2):
            return
        if sorted(names) == sorted(known):
            raise ValueError(
                f"Line {row.line} repeats the header with its columns in another order. "
                "Put them in one order, or save each table as a file of its own."
            )
        if names_the_time(row.cells) or not self.shape.aligned:
            self.account.warnings.append(
                f"Line {row.line} may be the header of another table: "
                f"{quoted(' '.join(row.cells))}. The rows below it are read as more of the first."
            )
