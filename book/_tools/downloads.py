"""The Binder and Colab buttons, and the copy of each chapter that readers take away.

One setting drives them all: ``repository.url`` in _config.yml.
"""

import posixpath
import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

#: Colab opens notebooks from GitHub only, so the workflow pushes the copies to this branch.
COPIES_BRANCH = "colab-copies"
GITHUB = re.compile(r"https://github\.com/[\w.-]+/[\w.-]+")
RELATIVE_LINK = re.compile(
    r"\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])+)\]"  # its words may hold an interval, such as [0, 1]
    r"\((?P<path>[\w./-]+\.(?:ipynb|md))(?P<section>#[^)\s]*)?\)"
)
HOW_TO_RUN = re.compile(
    r"\s+To\s+run\s+(it|the\s+chapter),\s+install[^.]*\(\.\./index\.md#run-the-book\)\s+explains\."
)

INSTALL_NOTE = (
    "This is a chapter of *Fuzzy Forecasting, Step by Step*. It needs the book's package, which "
    "holds the data too. {how} The name `fuzzylib` on PyPI belongs to another project."
)
INSTALL_CELL = """import sys

if "google.colab" in sys.modules:
    %pip install --quiet git+{address}"""


def repository_address(setting: str) -> str:
    """The setting as ``https://github.com/OWNER/NAME``, or an empty string while it is unset."""
    address = setting.strip().removesuffix("/").removesuffix(".git")
    if address and not GITHUB.fullmatch(address):
        raise ConfigError(
            "repository.url in _config.yml must be empty, or like https://github.com/OWNER/NAME, "
            f"since Colab opens notebooks from GitHub only; got {setting!r}."
        )
    return address


def installation(address: str) -> list[NotebookNode]:
    """The cells that say how to get the package, and in Colab get it."""
    if not address:
        how = "To install it, run `pip install .` in a copy of the project."
        return [new_markdown_cell(INSTALL_NOTE.format(how=how), id="install-note")]
    how = f"In Colab the next cell installs it. Elsewhere, run `pip install git+{address}` first."
    return [
        new_markdown_cell(INSTALL_NOTE.format(how=how), id="install-note"),
        new_code_cell(INSTALL_CELL.format(address=address), id="install"),
    ]


def relinked(text: str, folder: str, files: str) -> str:
    """Point the links to other pages at ``files``, or with no such address keep their words."""

    def replace(link: re.Match[str]) -> str:
        if not files:
            return link["text"]
        path = posixpath.normpath(posixpath.join(folder, link["path"]))
        return f"[{link['text']}]({files}/{path}{link['section'] or ''})"

    return RELATIVE_LINK.sub(replace, text)


def standalone(path: Path, folder: str, address: str, branch: str) -> NotebookNode:
    """The chapter as it should read alone: with its captions, and without the authors' checks."""
    notebook = nbformat.read(path, as_version=4)
    files = f"{address}/blob/{branch}" if address else ""
    cells, folded = [], []
    for cell in notebook.cells:
        if "remove-cell" in cell.metadata.get("tags", []):
            continue
        cells.append(cell)
        if cell.cell_type == "markdown":
            cell.source = relinked(HOW_TO_RUN.sub("", cell.source), folder, files)
        if figure := cell.metadata.get("mystnb", {}).get("figure"):
            caption = relinked(figure["caption"], folder, files)
            cells.append(new_markdown_cell(f"**Figure.** {caption}", id=f"{cell.id}-caption"))
        if cell.metadata.get("jp-MarkdownHeadingCollapsed"):
            cell.metadata["id"] = cell.id  # Colab folds the solutions that are listed by this id
            folded.append(cell.id)

    notebook.cells = [cells[0], *installation(address), *cells[1:]]
    notebook.metadata["colab"] = {"collapsed_sections": folded}
    return notebook


def offer_buttons(app: Sphinx, config: Config) -> None:
    theme = config.html_theme_options
    theme["repository_url"] = repository_address(theme.get("repository_url") or "")
    if theme["repository_url"]:
        theme["use_repository_button"] = True
        theme["launch_buttons"] = {
            "notebook_interface": "jupyterlab",
            "binderhub_url": "https://mybinder.org",
            "colab_url": "https://colab.research.google.com",
        }


def send_colab_to_the_copy(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: object
) -> None:
    """The theme would open the chapter itself, which has no cell that installs the package."""
    branch = app.config.html_theme_options["repository_branch"]
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("text") == "Colab":
                button["url"] = button["url"].replace(f"/blob/{branch}/", f"/blob/{COPIES_BRANCH}/")


def write_copies(app: Sphinx, error: Exception | None) -> None:
    """Put the standalone copies where each page's download button looks."""
    if error or app.builder.format != "html":
        return
    theme = app.config.html_theme_options
    for page in app.env.found_docs:
        source = Path(app.env.doc2path(page))
        if source.suffix == ".ipynb":
            folder = posixpath.dirname(page)
            copy = standalone(source, folder, theme["repository_url"], theme["repository_branch"])
            nbformat.write(copy, Path(app.outdir) / "_sources" / f"{page}.ipynb")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", offer_buttons, priority=100)
    app.connect("html-page-context", send_colab_to_the_copy, priority=900)
    app.connect("build-finished", write_copies)
    return {"parallel_read_safe": True}
