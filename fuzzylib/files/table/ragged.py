"""Rows with more or fewer cells than the table has columns."""

from collections import Counter

from ..account import Account, on_lines, quoted, some
from ..spelling import is_figure
from ..spelling.numbers import is_a_scale, is_missing, is_number
from .rows import Row, cell_at, check_size, width_of
from .shape import Shape


def rectangle(
    body: list[Row], header: list[str], shape: Shape, account: Account
) -> list[list[str]]:
    """Short rows are filled up with empty cells, and long ones lose their remarks."""
    width = _width(body, header, shape)
    check_size(width * len(body))
    of_remarks = [j for j in range(len(header), width) if j not in shape.figures]
    remarks: dict[int, str] = {}
    text = []
    for row in body:
        cells = row.cells
        if len(cells) > width and any(cells[width:]):
            remarks[row.line] = _remark(row, width, shape)
        elif shape.aligned and len(cells) < width > 2:
            _check_short(row, width, shape, account, last=row is body[-1])
        if header and any(is_number(cell_at(cells, j)) for j in of_remarks):
            raise wrong_width(row, len(header))
        text.append(cells if len(cells) == width else [cell_at(cells, j) for j in range(width)])

    if remarks:
        kinds = some(map(quoted, dict.fromkeys(remarks.values())), 3)
        account.warnings.append(
            f"{len(remarks):,} row(s) end in a remark, such as {kinds}, and are read like the "
            f"others: {on_lines(remarks)}."
        )
    return text


def _width(body: list[Row], header: list[str], shape: Shape) -> int:
    widths = Counter(width_of(row.cells) for row in body)
    width = max(widths.most_common(1)[0][0], len(header))
    # If all rows have as many separators, none is too long: the last column is just seldom used.
    if not shape.aligned and len({len(row.cells) for row in body}) == 1:
        return max(width, *widths)
    return width


def _remark(row: Row, width: int, shape: Shape) -> str:
    """Words after the last column. A number there means that the cells have slipped."""
    extra = [cell for cell in row.cells[width:] if cell]
    last = row.cells[width - 1]
    slipped = is_figure(extra[0]) or (is_figure(last) and width - 1 not in shape.figures)
    no_value = is_missing(extra[0]) and not extra[0].startswith("*")  # a star is a flag here
    # Between spaces, the two words of "2 million" are two cells.
    if slipped or no_value or (shape.aligned and is_a_scale(extra[0].split()[0])):
        raise wrong_width(row, width)
    return " ".join(extra)


def _check_short(row: Row, width: int, shape: Shape, account: Account, last: bool) -> None:
    """Spaces do not show which cells are missing."""
    figures = [cell_at(row.cells, j) for j in shape.figures]
    if all(cell and (is_figure(cell) or is_missing(cell)) for cell in figures):
        return  # only a remark that other rows have
    if not last:
        raise wrong_width(row, width)
    account.warnings.append(
        f"Line {row.line} has {len(row.cells)} cells, but the table has {width} columns. "
        "The last ones are taken to be empty."
    )


def wrong_width(row: Row, width: int) -> ValueError:
    return ValueError(
        f"Line {row.line} has {width_of(row.cells)} cells, but the table has {width} columns. "
        "Put quotes around any cell that holds the separator, and NA in empty ones."
    )
