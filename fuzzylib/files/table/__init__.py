"""Stage 1: find the table among a file's lines.

cells       the file as rows of text cells, through ``delimited``, ``aligned`` or ``workbook``
down        a table whose times run down, found by the ``shape`` of its rows, under its ``header``
across      a table whose periods run across, turned so that they run down
grid        years down and months across, unfolded into one column
frame       the table that results, and the choice of its columns by name
"""

from ..._disk import PathLike
from ..account import Account
from ..options import Options
from .across import table_across
from .cells import read_cells
from .down import table_down
from .frame import Table
from .grid import unfolded


def find_table(path: PathLike, options: Options, account: Account) -> Table:
    """Text cells with the times running down. Every line of the file gets its role."""
    cells = read_cells(path, options.encoding, options.sheet, account)
    # Whoever names the column of times has said that they run down it.
    table = None if options.time else table_across(cells, options.id, account)
    table = table or table_down(cells, account)
    cells.record_the_rest(account)
    account.notes.insert(1, account.summary_of_lines())
    return table if options.time else unfolded(table, options.value, account)
