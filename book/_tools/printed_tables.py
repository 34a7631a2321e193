"""Tables for the PDF. The notebooks store theirs as HTML, which the LaTeX builder drops."""

import posixpath
import re
import textwrap

from bs4 import Tag
from docutils import nodes
from sphinx.util import texescape

texescape.init()  # until then, it escapes nothing

LINE = 95  # about how many letters of a table fit across the page
HEAD = 16  # a column's name is wrapped at this many letters
PADDING = 3  # the space between two columns, in letters


def text_of(tag: Tag) -> str:
    return texescape.escape(tag.get_text(), "xelatex")


def frame_table(table: Tag) -> str:
    """A data frame as LaTeX, shrunk if it is wider than the page."""
    lines, spanned = [], {}  # for each column, how many more rows its last cell covers
    for row in table.find_all("tr"):
        cells, column = [], 0
        for cell in row.find_all(["th", "td"]):
            while spanned.get(column):
                spanned[column] -= 1
                cells.append("")
                column += 1
            width, text = int(cell.get("colspan", 1)), text_of(cell)
            spanned[column] = int(cell.get("rowspan", 1)) - 1
            if cell.name == "th":
                side = "l" if row.td else "c" if width > 1 else "r"
                if not row.td and len(text) > HEAD:
                    text = (
                        r"\shortstack[r]{"
                        + r"\\".join(textwrap.wrap(text, HEAD, break_long_words=False))
                        + "}"
                    )
                text = rf"\multicolumn{{{width}}}{{{side}}}{{\bfseries {text}}}"
            cells.append(text)
            column += width
        lines.append(" & ".join(cells) + r" \\")
    heads = len(table.select("thead tr")) or 1
    body = "\n".join([*lines[:heads], r"\midrule", *lines[heads:]])
    return f"\n\\dataframe{{{'r' * column}}}{{{body}}}\n"


def verdict_row(row: Tag, folder: str) -> str:
    """A claim, with the page of its evidence, and with the heading if one stands just above it."""
    above = row.find_previous_sibling("tr")
    heading = text_of(above.th) if above and above.th else ""
    note = text_of(row.small.extract()) if row.small else ""
    claim, *others = map(text_of, row.find_all("td"))
    if row.a:
        page, _, anchor = row.a["href"].partition(".html#")
        claim += rf" (page~\pageref{{{posixpath.normpath(f'{folder}/{page}')}:{anchor}}})"
    color = re.search(r"#(\w{6})", row.div["style"])[1]
    return r"\verdict" + "".join(f"{{{part}}}" for part in (heading, claim, *others, color, note))


def verdict_table(table: Tag, folder: str) -> str:
    """A verdict table as LaTeX. Its links start from ``folder``."""
    rows = "\n".join(verdict_row(row, folder) for row in table.select("tbody tr:has(td)"))
    return f"\n\\verdicttable{{{text_of(table.caption)}}}{{{rows}}}\n"


def fit_to_page(table: nodes.table) -> None:
    """Share the page among the columns of a wide table, and let it run over pages."""
    rows = [[entry.astext() for entry in row] for row in table.findall(nodes.row)]
    columns = list(zip(*rows, strict=True))
    longest = [max(map(len, column)) + PADDING for column in columns]
    if sum(longest) <= LINE:
        return
    # Each column gets room for its longest word, and then a share of what is left.
    words = [" ".join(column).split() or [""] for column in columns]
    least = [max(map(len, column)) + PADDING for column in words]
    wanted = [whole - word for whole, word in zip(longest, least, strict=True)]
    share = max(0, LINE - sum(least)) / max(1, sum(wanted))
    for spec, word, more in zip(table.findall(nodes.colspec), least, wanted, strict=True):
        spec["colwidth"] = round(word + share * more)
    table["classes"] = ["longtable", "colwidths-given"]
