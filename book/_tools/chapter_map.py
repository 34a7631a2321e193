"""Draw the opening page's map of which chapter needs which.

The order comes from _toc.yml, and the needs from each chapter's "Before you start" paragraph.
"""

import re
from dataclasses import dataclass
from html import escape
from pathlib import Path

import nbformat
import yaml

from fuzzylib.plots import COLORS

ROOT = Path(__file__).resolve().parents[2]
MAP = ROOT / "book" / "_static" / "chapter-map.svg"

# Sizes, in pixels.
ROW = 24
LANE = 17
MARGIN = 10
TITLES = 290  # room for the longest title


@dataclass(frozen=True)
class Chapter:
    path: Path
    part: str
    title: str
    named: frozenset[Path]  # the chapters that it says it builds on
    replicates: bool


def read_chapter(path: Path, part: str) -> Chapter:
    cells = nbformat.read(path, as_version=4).cells
    opening = cells[0].source
    _, marker, needs = opening.partition("**Before you start.**")
    if not marker:
        raise ValueError(f"{path.name} has no 'Before you start.' paragraph in its first cell.")
    links = re.findall(r"\]\(([^)#]+\.ipynb)", needs)
    return Chapter(
        path,
        part,
        title=opening.splitlines()[0].removeprefix("# "),
        named=frozenset((path.parent / link).resolve() for link in links),
        replicates=any("VerdictTable(" in cell.source for cell in cells),
    )


def read_chapters() -> list[Chapter]:
    """In reading order. The reference pages are not notebooks, and are left out."""
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    return [
        read_chapter(path, part["caption"])
        for part in contents["parts"]
        for entry in part["chapters"]
        if (path := ROOT / f"{entry['file']}.ipynb").exists()
    ]


def direct_needs(chapters: list[Chapter]) -> dict[Path, set[Path]]:
    """Each chapter's needs, less those that another of its needs already brings with it."""
    everything: dict[Path, set[Path]] = {}
    direct = {}
    for chapter in chapters:
        if unread := chapter.named - everything.keys():
            names = ", ".join(sorted(path.name for path in unread))
            raise ValueError(f"{chapter.path.name} builds on {names}, which is not before it.")
        implied = {path for need in chapter.named for path in everything[need]}
        direct[chapter.path] = set(chapter.named) - implied
        everything[chapter.path] = implied | chapter.named
    return direct


def assign_lanes(users: dict[Path, list[Path]], heights: dict[Path, int]) -> dict[Path, int]:
    """Give each line the first lane that is free over its whole length. Short lines pick first."""
    spans = {path: (heights[path], heights[later[-1]]) for path, later in users.items()}
    lanes: dict[Path, int] = {}
    for path in sorted(spans, key=lambda path: spans[path][1] - spans[path][0]):
        top, bottom = spans[path]
        taken = {
            lane
            for other, lane in lanes.items()
            if spans[other][0] <= bottom and top <= spans[other][1]
        }
        lanes[path] = min(set(range(len(lanes) + 1)) - taken)
    return lanes


def draw_line(lane: int, start: int, stops: list[int]) -> list[str]:
    """A dot at the chapter's own height, and a ring at that of each chapter which needs it."""
    x, colour = TITLES + LANE * lane, COLORS[lane % len(COLORS)]
    pen = f'stroke="{colour}" stroke-width="2.2"'
    return [
        f'<path d="M{x} {start} V{stops[-1]}" {pen}/>',
        f'<circle cx="{x}" cy="{start}" r="5.5" fill="{colour}" {pen}/>',
        *(f'<circle cx="{x}" cy="{stop}" r="4.5" fill="white" {pen}/>' for stop in stops),
    ]


def draw_rows(chapters: list[Chapter], heights: dict[Path, int], width: int) -> list[str]:
    """A band with each chapter's title, and a heading above the first of each part."""
    shapes, part = [], None
    for chapter in chapters:
        y = heights[chapter.path]
        if chapter.part != part:
            part, style = chapter.part, 'font-size="11" font-weight="bold" fill="#555"'
            shapes.append(f'<text x="{MARGIN}" y="{y - 17}" {style}>{escape(part.upper())}</text>')
        style = ' font-style="italic"' if chapter.replicates else ""
        shapes.append(f'<rect y="{y - 10}" width="{width}" height="20" fill="#f0f0f0"/>')
        shapes.append(f'<text x="{MARGIN}" y="{y + 5}"{style}>{escape(chapter.title)}</text>')
    return shapes


def draw_map(chapters: list[Chapter]) -> str:
    needs = direct_needs(chapters)
    users = {path: [other for other in needs if path in needs[other]] for path in needs}
    users = {path: later for path, later in users.items() if later}

    # Each part's heading takes a row of its own.
    parts = list(dict.fromkeys(chapter.part for chapter in chapters))
    heights = {
        chapter.path: ROW * (row + parts.index(chapter.part) + 1) + MARGIN
        for row, chapter in enumerate(chapters)
    }
    lanes = assign_lanes(users, heights)
    width = TITLES + LANE * (max(lanes.values()) + 1)
    height = max(heights.values()) + 2 * MARGIN

    shapes = [f'<rect width="{width}" height="{height}" fill="white"/>']
    shapes += draw_rows(chapters, heights, width)
    for path, later in users.items():
        shapes += draw_line(lanes[path], heights[path], [heights[other] for other in later])

    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">'
    )
    return "\n".join([opening, *shapes, "</svg>"]) + "\n"


if __name__ == "__main__":
    MAP.write_text(draw_map(read_chapters()), encoding="utf-8")
    print(MAP.relative_to(ROOT))
