"""Directives that keep the reference pages true to their sources."""

import os
import re
import subprocess
import sys
from collections import Counter
from html import escape
from pathlib import Path

import nbformat
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from fuzzylib.verdicts.table import VERDICTS


class Verdicts(SphinxDirective):
    """The verdict table of the notebook that is named, from its stored results."""

    required_arguments = 1

    def output(self, name: str) -> dict[str, str]:
        path = self.env.relfn2path(name)[1]
        self.env.note_dependency(path)
        for cell in nbformat.read(Path(path), 4).cells:
            for output in cell.get("outputs", []):
                if 'class="verdicts"' in output.get("data", {}).get("text/html", ""):
                    return output["data"]
        raise self.error(f"{name} holds no verdict table.")

    def html(self) -> str:
        return self.output(self.arguments[0])["text/html"]

    def run(self) -> list[nodes.Node]:
        boxed = f'<div class="cell_output"><div class="output text_html">{self.html()}</div></div>'
        return [nodes.raw("", boxed, format="html")]


class VerdictCounts(Verdicts):
    """How many verdicts of each kind the notebooks hold, given one notebook per line."""

    required_arguments, has_content = 0, True

    def html(self) -> str:
        rows = "".join(f"<th>{text}</th>" for text in ("source", *VERDICTS))
        for name in self.content:
            source, lines = self.output(name)["text/plain"].split("\n", 1)
            counts = Counter(re.findall(r"^\[(.*?)\]", lines, re.MULTILINE))
            cells = escape(source.split(":")[0]), *(counts[verdict] for verdict in VERDICTS)
            rows += "</tr><tr>" + "".join(f"<td>{cell}</td>" for cell in cells)
        return f"<table><tr>{rows}</tr></table>"


class CommandHelp(SphinxDirective):
    """What ``--help`` prints for the command that is named."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        command = [sys.executable, "-m", "fuzzylib", self.arguments[0], "--help"]
        text = subprocess.check_output(command, text=True, env={**os.environ, "COLUMNS": "76"})
        return [nodes.literal_block(text, text, language="text")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("verdicts", Verdicts)
    app.add_directive("verdict-counts", VerdictCounts)
    app.add_directive("command-help", CommandHelp)
    return {"parallel_read_safe": True}
