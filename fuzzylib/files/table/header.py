"""Which of the rows above the data names the columns."""

import re

from ..spelling import is_figure
from ..spelling.times import TIME_NAME, YEAR_NAME
from .rows import Cells, Row, cell_at, width_of
from .shape import Shape

NEAR = 3  # rows; a row of units may follow the names, and a line about the source precede them
FAR = 30
METADATA = re.compile(
    r"release|update|publi|\bnotes?\b|\bunits?\b|source|comment|frequency|multiplier|decimals|:$",
    re.I,
)


def is_metadata(row: list[str], shape: Shape) -> bool:
    """Such as "Unit, tonnes" or "Release date, 2024-03-01": a label where the time should be."""
    label = cell_at(row, 0)
    if shape.key != 0 or shape.width == 1 or not METADATA.search(label):
        return False
    return not TIME_NAME.fullmatch(label) or all(is_figure(cell) for cell in row[1:] if cell)


def names_the_time(row: list[str]) -> bool:
    return any(len(cell) < 100 and TIME_NAME.fullmatch(cell) for cell in row)


def fits(row: list[str], shape: Shape) -> bool:
    """Whether it is as wide as the table. The first column may go without a name."""
    if shape.aligned and shape.width > 1:
        return (
            len(row) == shape.width or len(row) == shape.width - 1 > 1 or _stops_early(row, shape)
        )
    width = width_of(row)
    wide = width >= shape.width - 1 or width > shape.figures[-1]
    return wide and (width > 1 or shape.filled == 1)


def find_header(above: list[Row], cells: Cells, shape: Shape) -> Row | None:
    """The best of the rows that fit. Of two that are as good, the nearer."""
    plain = [row for row in above if row.line not in cells.commented]
    plain = [row for row in plain if not _is_damaged_data(row.cells, shape)]
    near = [row for row in plain[-NEAR:] if fits(row.cells, shape)][::-1]
    far = [row for row in plain[-FAR:-NEAR] if fits(row.cells, shape)]

    def sound(rows: list[Row]) -> list[Row]:
        return [row for row in rows if not is_metadata(row.cells, shape)]

    choices = (
        [row for row in sound(near) if names_the_time(row.cells)]
        or [row for row in sound(near) if any(map(YEAR_NAME.fullmatch, row.cells))]
        or [row for row in sound(near) if _has_names(row.cells, shape)]
        or [row for row in sound(far) if names_the_time(row.cells)][::-1]
        # Over a block of metadata, the names come first.
        or [row for row in sound(far) if near != sound(near) and _has_names(row.cells, shape)]
        or [row for row in near if row is above[-1]]
        or _in_comments(above, cells, shape)
        or near
    )
    return choices[0] if choices else None


def names_in(header: list[str], shape: Shape) -> list[str]:
    """R leaves its first column without a name, which spaces cannot show."""
    if shape.aligned and len(header) == shape.width - 1 and not _stops_early(header, shape):
        return ["", *header]
    return header


def _stops_early(row: list[str], shape: Shape) -> bool:
    """Whether it names the times and the values, but not the remarks that follow them."""
    named = names_the_time(row[:1]) or bool(YEAR_NAME.fullmatch(cell_at(row, 0)))
    return named and shape.timed and shape.key == 0 and len(row) == shape.figures[-1] + 1


def _has_names(row: list[str], shape: Shape) -> bool:
    """Whether the columns of values get words, and no two the same."""
    names = [cell for cell in row[1:] or row if cell]
    numbers = [cell for cell in shape.beside_key(row) if is_figure(cell)]
    return len(set(names)) == len(names) and len(numbers) <= len(names) / 2


def _is_damaged_data(row: list[str], shape: Shape) -> bool:
    """Such as "2O24-01, 99" at the top of a file with no header."""
    others, key = shape.beside_key(row), cell_at(row, shape.key)
    if shape.width == 1:
        return bool(re.fullmatch(r"[-+]?\d\S*\d", key)) and shape.resembles_data(row)
    if not others or not all(map(is_figure, others)):
        return False
    # pandas heads a series with ",0". No name has decimals.
    return bool(re.search(r"\d", key)) or (not key and any("." in cell for cell in others))


def _in_comments(above: list[Row], cells: Cells, shape: Shape) -> list[Row]:
    comments = [Row(line, cells.commented[line]) for line, _ in above if line in cells.commented]
    widths = {shape.width, shape.length} - {1}
    fitting = [row for row in comments[-NEAR:] if width_of(row.cells) in widths]
    fitting = [row for row in fitting if not shape.is_data(row.cells)]
    starts_with_year = [row for row in fitting if YEAR_NAME.fullmatch(row.cells[0])]
    last = [row for row in fitting if row is comments[-1]]
    return starts_with_year or last or [row for row in fitting if names_the_time(row.cells)]
