"""Tables for the PDF. The notebooks store theirs as HTML, which the LaTeX builder drops."""

import posixpath

from bs4 import Tag
from docutils import nodes
from sphinx.util.texescape import escape

LINE = 85  # about how many letters of a table fit across the page
PADDING = 3  # the space between two columns, in letters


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
            width, text = int(cell.get("colspan", 1)), escape(cell.get_text(), "xelatex")
            spanned[column] = int(cell.get("rowspan", 1)) - 1
            if cell.name == "th":
                side = "l" if row.td else "c" if width > 1 else "r"
                text = rf"\multicolumn{{{width}}}{{{side}}}{{\bfseries {text}}}"
            cells.append(text)
            column += width
        lines.append(" & ".join(cells) + r" \\")
    heads = len(table.select("thead tr")) or 1
    body = "\n".join([*lines[:heads], r"\midrule", *lines[heads:]])
    return f"\n\\dataframe{{{'r' * column}}}{{{body}}}\n"


def verdict_entry(cell: Tag, folder: str) -> nodes.entry:
    """One cell, with its link to the evidence and its note in small type."""
    entry = nodes.entry(morecols=int(cell["colspan"]) - 1) if cell.get("colspan") else nodes.entry()
    note = cell.small.extract().get_text() if cell.small else ""
    text: nodes.Node = nodes.Text(cell.get_text())
    if cell.a:
        page, _, anchor = cell.a["href"].partition(".html")
        target = posixpath.normpath(posixpath.join(folder, page))
        text = nodes.reference("", "", text, internal=True, refuri=f"%{target}{anchor}")
    elif cell.name == "th" or cell.div:
        text = nodes.strong("", "", text)
    entry += nodes.paragraph("", "", text)
    if note:
        entry += nodes.paragraph("", "", nodes.emphasis("", note))
    return entry


def verdict_table(table: Tag, folder: str) -> list[nodes.Node]:
    """A verdict table, under the name of its source. Its links start from ``folder``."""
    head, *rows = (
        nodes.row("", *(verdict_entry(cell, folder) for cell in row.find_all(["th", "td"])))
        for row in table.find_all("tr")
    )
    columns = [nodes.colspec(colwidth=width) for width in (36, 14, 25, 11, 14)]
    group = nodes.tgroup("", *columns, nodes.thead("", head), nodes.tbody("", *rows), cols=5)
    source = nodes.paragraph("", "", nodes.strong("", table.caption.get_text()))
    return [source, nodes.table("", group, classes=["longtable", "colwidths-given"])]


def fit_to_page(table: nodes.table) -> None:
    """Share the page among the columns of a wide table, and let it run over pages."""
    rows = [[entry.astext() for entry in row] for row in table.findall(nodes.row)]
    if "colwidths-given" in table["classes"]:
        return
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
