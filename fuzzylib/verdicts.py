"""The table that ends a replication. Its verdicts are derived, never typed."""

import math
from dataclasses import asdict, dataclass
from html import escape

import pandas as pd

from ._checks import check_number

_COLOURS = {
    "replicated": "#009E73",
    "replicated after a correction": "#0072B2",
    "not replicated": "#D55E00",
    "untestable": "#999999",
}


@dataclass(frozen=True)
class _Row:
    claim: str
    printed: str
    ours: str
    tolerance: str
    verdict: str
    note: str
    evidence: str


class VerdictTable:
    """One row per claim of a source, with a verdict that follows from the evidence.

    Every method takes ``evidence``, a link to the place that supports the row. A ``correction``
    says what had to be changed in the source before its claim could hold.

    Examples
    --------
    >>> table = fz.verdicts.VerdictTable("A study")
    >>> table.compare("RMSE", printed=0.0120, ours=0.01213, tolerance=0.0002)
    >>> table.check(
    ...     "Beats the mean", holds=0.0121 < 0.0118, ours="0.0121 against 0.0118"
    ... )
    >>> table.untestable(
    ...     "Holds on private data", printed="yes", stand_in="not on ours"
    ... )
    >>> table.to_frame()["verdict"].tolist()
    ['replicated', 'not replicated', 'untestable']
    """

    def __init__(self, source: str) -> None:
        self.source = source
        self._rows: list[_Row] = []

    def compare(
        self,
        claim: str,
        printed: float,
        ours: float,
        tolerance: float,
        *,
        corrected: float | None = None,
        correction: str = "",
        note: str = "",
        evidence: str = "",
    ) -> None:
        """A printed number, which holds if ours lies within ``tolerance`` of it.

        For a misprint, give the value that the source meant as ``corrected``.
        """
        check_number("tolerance", tolerance)
        if not (math.isfinite(printed) and math.isfinite(ours)):
            raise ValueError(f"Cannot compare {printed} with {ours} for the claim {claim!r}.")
        if corrected is not None and not correction:
            raise ValueError("A corrected value needs a correction that says what was wrong.")
        holds = abs(ours - (printed if corrected is None else corrected)) <= tolerance * (1 + 1e-9)
        digits = max(0, -math.floor(math.log10(tolerance))) if tolerance else None
        shown = f"{ours:g}" if digits is None else f"{round(ours, digits) + 0.0:.{digits}f}"
        cells = claim, f"{printed:g}", shown, f"{tolerance:g}"
        self._add(cells, holds, correction, note, evidence)

    def check(
        self,
        claim: str,
        holds: bool,
        ours: str,
        *,
        printed: str = "yes",
        correction: str = "",
        note: str = "",
        evidence: str = "",
    ) -> None:
        """A statement that is true or false; ``holds`` is the computed test of it."""
        self._add((claim, printed, ours, ""), holds, correction, note, evidence)

    def untestable(
        self, claim: str, printed: str, stand_in: str, *, note: str = "", evidence: str = ""
    ) -> None:
        """A claim whose data are not available, with what a stand-in shows."""
        self._rows.append(_Row(claim, printed, stand_in, "", "untestable", note, evidence))

    def to_frame(self) -> pd.DataFrame:
        """The rows as a data frame."""
        return pd.DataFrame(map(asdict, self._rows), columns=list(_Row.__annotations__))

    def _add(
        self,
        cells: tuple[str, str, str, str],
        holds: bool,
        correction: str,
        note: str,
        evidence: str,
    ) -> None:
        verdict = "replicated after a correction" if correction else "replicated"
        note = f"{correction} {note}".strip()
        self._rows.append(_Row(*cells, verdict if holds else "not replicated", note, evidence))

    def __repr__(self) -> str:
        lines = (f"[{r.verdict}] {r.claim}: printed {r.printed}; ours {r.ours}" for r in self._rows)
        return "\n".join([self.source, *lines])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)
            return f"<tr>{inner}</tr>\n"

        body = ""
        for row in self._rows:
            claim = escape(row.claim)
            if row.evidence:
                claim = f'<a href="{escape(row.evidence)}">{claim}</a>'
            if row.note:
                claim += f"<br><small>{escape(row.note)}</small>"
            style = f"border-left:4px solid {_COLOURS[row.verdict]};padding-left:6px"
            verdict = f'<div style="{style}">{row.verdict}</div>'
            values = map(escape, (row.printed, row.ours, row.tolerance))
            body += line("td", [claim, *values, verdict])
        head = line("th", ["Claim", "Printed", "Ours", "Tolerance", "Verdict"])
        return (
            f'<table class="verdicts"><caption>{escape(self.source)}</caption>\n'
            f"<thead>{head}</thead><tbody>\n{body}</tbody></table>"
        )
