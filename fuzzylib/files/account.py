"""What reading a file has to tell: the role of every line, notes, and warnings."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

#: Every line has exactly one of these roles. An unread line looks like data, and gets a warning.
DATA, HEADER, TITLE, NOTE, BLANK, UNREAD = "data", "header", "title", "note", "blank", "unread"
MOST_LISTED = 12


@dataclass
class Account:
    """Notes say how the file was understood. Warnings say what was left out or changed."""

    lines: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def record(self, role: str, lines: Iterable[int]) -> None:
        self.lines[role].extend(lines)

    def leave_unread(self, line: int, cause: str) -> None:
        self.record(UNREAD, [line])
        self.warnings.append(f"Line {line} looks like data, but is left out: {cause}.")

    def note_once(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def summary_of_lines(self) -> str:
        """Such as "Lines: 120 of data, 3 blank; title: 1-2; header: 4."."""
        counted = f"{len(self.lines[DATA]):,} of data"
        if self.lines[BLANK]:
            counted += f", {len(self.lines[BLANK]):,} blank"
        listed = [
            f"{role}: {runs(self.lines[role])}"
            for role in (TITLE, HEADER, NOTE, UNREAD)
            if self.lines[role]
        ]
        return f"Lines: {'; '.join([counted, *listed])}."


def runs(lines: Iterable[int]) -> str:
    """Such as "1-4, 9"."""
    numbers = np.unique(list(lines))
    breaks = np.flatnonzero(np.diff(numbers) > 1)
    firsts, lasts = numbers[np.r_[0, breaks + 1]], numbers[np.r_[breaks, -1]]
    return some(f"{a}-{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True))


def on_lines(lines: Iterable[int]) -> str:
    """Such as "line 4", or "lines 1-4, 9"."""
    listed = runs(lines)
    return f"line {listed}" if listed.isdecimal() else f"lines {listed}"


def some(items: Iterable[str], most: int = MOST_LISTED) -> str:
    """The first few, and how many more there are."""
    every = list(items)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def quoted(cell: str) -> str:
    """A cell as a message shows it."""
    return repr(str(cell[:40]))
