"""The authors' tools: the map of the chapters, and the copies without code."""

import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from docutils import nodes

ROOT = Path(__file__).parents[1]
chapter_map, layout, prose = (
    SimpleNamespace(**runpy.run_path(str(ROOT / "book" / "_tools" / name)))
    for name in ("chapter_map.py", "layout.py", "prose.py")
)


def chapter(name, needs=""):
    return chapter_map.Chapter(Path(name), "Part", name, frozenset(map(Path, needs)), False)


def test_the_stored_map_is_current():
    drawn = chapter_map.draw_map(chapter_map.read_chapters())
    assert chapter_map.MAP.read_text(encoding="utf-8") == drawn, "Run `tasks.py pictures`."


def test_every_chapter_but_the_first_builds_on_another():
    first, *others = chapter_map.read_chapters()
    assert not first.named and all(other.named for other in others)
    assert len(others) + 1 == len(list(ROOT.glob("book/*/*.ipynb")))


GUIDE = (ROOT / "book" / "reference" / "teaching.md").read_text(encoding="utf-8")


def numbered_needs():
    chapters = chapter_map.read_chapters()
    number = {chapter.path: k for k, chapter in enumerate(chapters, start=1)}
    needs = chapter_map.direct_needs(chapters)
    return {number[path]: {number[need] for need in some} for path, some in needs.items()}


def numbers(text):
    return [int(digits) for digits in re.findall(r"\d+", text)]


def test_the_teaching_guide_gives_each_chapter_its_needs():
    rows = re.findall(r"^\| (\d+)\. \[.*?\]\(\.\./(.*?)\) \| (.*?) \|", GUIDE, re.MULTILINE)
    assert {int(k): set(numbers(needs)) for k, _, needs in rows} == numbered_needs()
    paths = [chapter.path for chapter in chapter_map.read_chapters()]
    assert [(ROOT / "book" / path).resolve() for _, path, _ in rows] == paths


@pytest.mark.parametrize("plan, length", [("A term", 30), ("A short course", 11)])
def test_a_plan_takes_no_chapter_before_those_that_it_needs(plan, length):
    section = GUIDE.split(f"## {plan}\n")[1].split("\n## ")[0]
    order = numbers(" ".join(re.findall(r"^\| \d+ \| (.*?) \|", section, re.MULTILINE)))
    assert len(set(order)) == length
    needs = numbered_needs()
    assert all(needs[chapter] <= set(order[:place]) for place, chapter in enumerate(order))


def test_the_map_leaves_out_a_need_that_another_brings_with_it():
    chapters = [chapter("a"), chapter("b", "a"), chapter("c", "b"), chapter("d", "a")]
    needs = chapter_map.direct_needs([*chapters, chapter("e", "acd")])
    assert needs[Path("e")] == {Path("c"), Path("d")}


def test_a_chapter_cannot_build_on_a_later_one():
    with pytest.raises(ValueError, match="a builds on b, which is not before it"):
        chapter_map.direct_needs([chapter("a", "b"), chapter("b")])


def test_lines_that_meet_never_share_a_lane():
    heights = {name: row for row, name in enumerate("abcde")}
    lanes = chapter_map.assign_lanes({"a": ["b"], "b": ["c", "e"], "c": ["d"]}, heights)
    assert lanes == {"a": 0, "c": 0, "b": 1}


def test_the_copy_for_the_rebuild_test_has_results_and_figures_but_no_code(tmp_path):
    source = ROOT / "book" / "foundations" / "fuzzy-sets.ipynb"
    text = prose.write_prose(source, tmp_path).read_text(encoding="utf-8")
    cells = nbformat.read(source, 4).cells

    assert all((cell.source in text) == (cell.cell_type == "markdown") for cell in cells)
    assert "1. If x is cool then y = 3 x + 40" in text
    figures = re.findall(r"!\[figure\]\((.*)\)\n\nFigure: \S", text)
    assert len(figures) == sum("mystnb" in cell.metadata for cell in cells)
    assert all((tmp_path / name).read_bytes().startswith(b"\x89PNG") for name in figures)


def test_each_formula_takes_in_its_own_punctuation():
    parts = [nodes.strong("", "u"), ", ", nodes.math("", "x"), ", ", nodes.math("", "y"), " end."]
    page = nodes.paragraph("", "", *(nodes.Text(p) if type(p) is str else p for p in parts))
    layout.attach_punctuation(None, page)
    assert [part.astext() for part in page] == ["u", ", ", r"x\text{,}", " ", "y", " end."]
