"""The table that ends a replication."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from html import escape

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import check_choice, check_number

#: The verdicts, and the colour that marks each.
VERDICTS = {
    "replicated": "#009E73",
    "replicated after a correction": "#0072B2",
    "depends on the reading": "#CC79A7",
    "too close to call": "#E69F00",
    "not replicated": "#D55E00",
    "untestable": "#999999",
}
#: The kinds of row, and the heading under which each stands.
KINDS = {
    "result": "Results that we re-ran",
    "theorem": "Theorems",
    "arithmetic": "Arithmetic on the printed figures",
    "reconstruction": "Figures that were used to make or to check our reconstruction of the data",
}
#: A figure that helped to rebuild the data can neither be replicated nor refuted on those data.
CIRCULAR = {
    "replicated": "consistent",
    "replicated after a correction": "consistent",
    "not replicated": "not consistent",
}
LEAST_RUNS = 20  # a random method is judged on at least this many
ODD_ONES_OUT = 20  # one run in this many may disagree with the rest


@dataclass(frozen=True)
class _Row:
    claim: str
    printed: str
    ours: str
    tolerance: str
    verdict: str
    note: str
    evidence: str
    kind: str


class VerdictTable:
    """One row per claim of a source, with a verdict that follows from the evidence.

    Every method takes ``evidence``, a link to the place that supports the row. A ``correction``
    says what had to be changed in the source before its claim could hold. The ``kind`` of a
    row is ``"result"`` if we ran the method again, ``"theorem"`` if it was proved or refuted, and
    ``"arithmetic"`` if it only checks the source's own figures. The table shows the kinds apart.

    A figure that was used to reconstruct the source's data has the kind ``"reconstruction"``.
    It is called *consistent* with them or *not consistent*, and never replicated.

    Parameters
    ----------
    source : str
        The study's name, which becomes the caption.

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
    >>> gains = np.linspace(-2, 5, 20)  # one for each seed
    >>> table.judge("Beats ARIMA", holds=gains > 0, ours="-2% to 5%")
    >>> table.to_frame()["verdict"].tolist()
    ['replicated', 'not replicated', 'untestable', 'too close to call']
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
        kind: str = "result",
    ) -> None:
        """A printed number, which holds if ours lies within ``tolerance`` of it.

        Parameters
        ----------
        claim : str
            What the source claims, in a few words.
        printed : float
            The source's number.
        ours : float
            The one that we computed.
        tolerance : float
            The largest difference allowed, in the numbers' units.
        corrected : float, optional
            For a misprint, the value that the source meant. It needs a ``correction``.
        correction : str
            What had to be changed in the source. A claim that then holds is *replicated after a
            correction*.
        note : str
            A remark, shown under the claim.
        evidence : str
            A link to the place that supports the row.
        kind : {"result", "theorem", "arithmetic", "reconstruction"}
            The part of the table that the row stands in.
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
        self._add(cells, _verdict(holds), correction, note, evidence, kind)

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
        kind: str = "result",
    ) -> None:
        """A statement that is true or false.

        Parameters
        ----------
        claim : str
            What the source claims, in a few words.
        holds : bool
            The computed test of it.
        ours : str
            What we found, in words or figures.
        printed : str
            What the source says.
        correction : str
            What had to be changed in the source. A claim that then holds is *replicated after a
            correction*.
        note : str
            A remark, shown under the claim.
        evidence : str
            A link to the place that supports the row.
        kind : {"result", "theorem", "arithmetic", "reconstruction"}
            The part of the table that the row stands in.
        """
        self._add((claim, printed, ours, ""), _verdict(holds), correction, note, evidence, kind)

    def judge(
        self,
        claim: str,
        holds: ArrayLike | Mapping[str, ArrayLike],
        ours: str,
        *,
        printed: str = "yes",
        correction: str = "",
        note: str = "",
        evidence: str = "",
        kind: str = "result",
    ) -> None:
        """A statement whose test may turn on the seed, or on how the source is read.

        ``holds`` has the test's outcome in each of at least 20 runs. If more than one run in 20
        disagrees with the rest, it is *too close to call*.

        Where the source is silent, give a dict from each reading to its outcomes, or to one
        outcome if nothing is random. The verdict *depends on the reading* if the claim holds on
        some readings only. It is *not replicated* only if it fails on all of them.

        Parameters
        ----------
        claim : str
            What the source claims, in a few words.
        holds : bool, boolean array of shape (runs,), or dict of reading to either
            The test's outcomes.
        ours : str
            What we found, in words or figures.
        printed : str
            What the source says.
        correction : str
            What had to be changed in the source. A claim that then holds is *replicated after a
            correction*.
        note : str
            A remark, shown under the claim.
        evidence : str
            A link to the place that supports the row.
        kind : {"result", "theorem", "arithmetic", "reconstruction"}
            The part of the table that the row stands in.
        """
        readings = holds if isinstance(holds, Mapping) else {"": holds}
        if not readings:
            raise ValueError(f"The claim {claim!r} needs at least one reading.")
        found = {_verdict_of_runs(claim, outcomes) for outcomes in readings.values()}
        if len(found) == 1:
            verdict = found.pop()
        elif "replicated" in found:
            verdict = "depends on the reading"
        else:
            verdict = "too close to call"  # as it is on the most favourable reading
        self._add((claim, printed, ours, ""), verdict, correction, note, evidence, kind)

    def untestable(
        self,
        claim: str,
        printed: str,
        stand_in: str,
        *,
        note: str = "",
        evidence: str = "",
        kind: str = "result",
    ) -> None:
        """A claim whose data are not available, with what a stand-in shows.

        Parameters
        ----------
        claim : str
            What the source claims, in a few words.
        printed : str
            What the source says.
        stand_in : str
            What the stand-in data show.
        note : str
            A remark, shown under the claim.
        evidence : str
            A link to the place that supports the row.
        kind : {"result", "theorem", "arithmetic", "reconstruction"}
            The part of the table that the row stands in.
        """
        self._add((claim, printed, stand_in, ""), "untestable", "", note, evidence, kind)

    def to_frame(self) -> pd.DataFrame:
        """The rows as a data frame.

        Returns
        -------
        DataFrame of shape (claims, 8)
            The columns ``claim``, ``printed``, ``ours``, ``tolerance``, ``verdict``, ``note``,
            ``evidence`` and ``kind``, all as text. A correction stands at the start of its note.
        """
        return pd.DataFrame(map(asdict, self._rows), columns=list(_Row.__annotations__))

    def _add(
        self,
        cells: tuple[str, str, str, str],
        verdict: str,
        correction: str,
        note: str,
        evidence: str,
        kind: str,
    ) -> None:
        check_choice("kind", kind, KINDS)
        if verdict == "replicated" and correction:
            verdict = "replicated after a correction"
        if kind == "reconstruction":
            verdict = CIRCULAR.get(verdict, verdict)
        self._rows.append(_Row(*cells, verdict, f"{correction} {note}".strip(), evidence, kind))

    def _sections(self) -> Iterator[tuple[str, list[_Row]]]:
        """The rows of each kind, with their heading. A table of results alone needs none."""
        only_results = all(row.kind == "result" for row in self._rows)
        for kind, heading in KINDS.items():
            if rows := [row for row in self._rows if row.kind == kind]:
                yield "" if only_results else heading, rows

    def __repr__(self) -> str:
        lines = [self.source]
        for heading, rows in self._sections():
            if heading:
                lines.append(f"{heading}:")
            lines += [f"[{r.verdict}] {r.claim}: printed {r.printed}; ours {r.ours}" for r in rows]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        head = _html_line("th", ["Claim", "Printed", "Ours", "Tolerance", "Verdict"])
        body = ""
        for heading, rows in self._sections():
            if heading:
                body += f'<tr><th colspan="5" style="text-align:left">{heading}</th></tr>\n'
            body += "".join(map(_html_row, rows))
        return (
            f'<table class="verdicts"><caption>{escape(self.source)}</caption>\n'
            f"<thead>{head}</thead><tbody>\n{body}</tbody></table>"
        )


def _verdict(holds: bool) -> str:
    return "replicated" if holds else "not replicated"


def _verdict_of_runs(claim: str, outcomes: ArrayLike) -> str:
    """The verdict on one reading."""
    held = np.asarray(outcomes)
    if held.dtype != bool or held.ndim > 1:
        raise ValueError(f"The claim {claim!r} needs True or False for each run; got {outcomes!r}.")
    if held.ndim == 1 and len(held) < LEAST_RUNS:
        raise ValueError(f"The claim {claim!r} needs at least {LEAST_RUNS} runs; got {len(held)}.")
    n_for, n_against = int(held.sum()), int((~held).sum())
    if min(n_for, n_against) > held.size // ODD_ONES_OUT:
        return "too close to call"
    return _verdict(n_for > n_against)


def _html_row(row: _Row) -> str:
    claim = escape(row.claim)
    if row.evidence:
        claim = f'<a href="{escape(row.evidence)}">{claim}</a>'
    if row.note:
        claim += f"<br><small>{escape(row.note)}</small>"
    color = VERDICTS.get(row.verdict, VERDICTS["untestable"])
    style = f"border-left:4px solid {color};padding-left:6px"
    verdict = f'<div style="{style}">{row.verdict}</div>'
    values = map(escape, (row.printed, row.ours, row.tolerance))
    return _html_line("td", [claim, *values, verdict])


def _html_line(tag: str, cells: list[str]) -> str:
    inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)
    return f"<tr>{inner}</tr>\n"
