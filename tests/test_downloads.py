"""The launch buttons, and the copies of the chapters that readers take away."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from sphinx.errors import ConfigError

ROOT = Path(__file__).parents[1]
ADDRESS = "https://github.com/owner/name"
downloads, tasks = (
    SimpleNamespace(**runpy.run_path(str(ROOT / name)))
    for name in ("book/_tools/downloads.py", "tasks.py")
)


@pytest.mark.parametrize("path", sorted(ROOT.glob("book/*/*.ipynb")), ids=lambda p: p.stem)
def test_a_copy_keeps_the_code_gains_its_captions_and_has_no_dead_links(path):
    cells = nbformat.read(path, 4).cells
    shown = [cell for cell in cells if "remove-cell" not in cell.metadata.get("tags", [])]
    copy = downloads.standalone(path, f"book/{path.parent.name}", "", "main")
    nbformat.validate(copy)
    code = [[c for c in some if c.cell_type == "code"] for some in (copy.cells, shown)]
    assert code[0] == code[1]

    text = "\n".join(cell.source for cell in copy.cells if cell.cell_type == "markdown")
    figures = [cell for cell in cells if "figure" in cell.metadata.get("mystnb", {})]
    assert text.count("**Figure.** ") == len(figures) > 0
    assert not re.findall(r"\]\((?!https?://|#)\S*", text)
    assert "install the project" not in " ".join(text.split())


def test_with_an_address_links_lead_to_the_repository():
    text = "See [the $k$\nrules](../anfis/a.ipynb#rules), [b](b.md) and [here](#above)."
    assert downloads.relinked(text, "book/tools", "FILES") == (
        "See [the $k$\nrules](FILES/book/anfis/a.ipynb#rules), [b](FILES/book/tools/b.md) "
        "and [here](#above)."
    )


@pytest.mark.parametrize("setting", [ADDRESS, f"{ADDRESS}/", f"{ADDRESS}.git"])
def test_the_address_may_be_spelt_as_github_offers_it(setting):
    assert downloads.repository_address(setting) == ADDRESS


@pytest.mark.parametrize("setting", ["owner/name", "https://gitlab.com/a/b", f"{ADDRESS}; ls"])
def test_any_other_address_is_refused(setting):
    with pytest.raises(ConfigError, match="repository.url in _config.yml"):
        downloads.repository_address(setting)


def build_one_chapter(folder, address):
    """A book of one chapter with our settings. Returns that chapter's page."""
    (folder / "book" / "_static").mkdir(parents=True)
    (folder / "book" / "index.md").write_text("# A book")
    shutil.copy(ROOT / "book" / "anfis" / "anfis-by-hand.ipynb", folder / "book" / "one.ipynb")
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nchapters: [file: book/one]"
    )
    config = re.sub(r"(?m)^  url: .*", f'  url: "{address}"', tasks.configuration())
    (folder / "_config.yml").write_text(config, encoding="utf-8")
    build = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "."]
    subprocess.run(build, cwd=folder, check=True, capture_output=True)
    return (folder / "_build" / "html" / "book" / "one.html").read_text(encoding="utf-8")


def test_without_an_address_there_are_no_buttons(tmp_path):
    page = build_one_chapter(tmp_path, "")
    assert not re.search(
        "mybinder|colab.research|launch-buttons|github.com/executablebooks/j", page
    )


@pytest.mark.skipif(os.name == "nt", reason="The workflow's step is a shell script.")
def test_with_an_address_the_buttons_lead_to_the_chapter_and_to_its_pushed_copy(tmp_path):
    project, remote = tmp_path / "project", tmp_path / "remote"
    page = build_one_chapter(project, ADDRESS)
    assert "https://mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/book/one.ipynb" in page
    branch, path = re.search(r'google.com/github/owner/name/blob/(.*?)/(.*?)"', page).groups()

    def run(*command):
        return subprocess.check_output(command, cwd=project, text=True)

    run("git", "init", "--quiet", "--bare", remote)
    run("git", "init", "--quiet")
    run("git", "remote", "add", "origin", remote)
    run(ROOT / ".github" / "push-colab-copies")
    pushed = nbformat.reads(run("git", "-C", remote, "show", f"{branch}:{path}"), 4)
    first_code = next(cell for cell in pushed.cells if cell.cell_type == "code")
    assert f"%pip install --quiet git+{ADDRESS}" in first_code.source
