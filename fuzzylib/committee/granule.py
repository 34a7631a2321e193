"""Views, and the XML messages that carry all that passes between experts."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, SubElement, indent, tostring

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from .._checks import Array, check_finite, check_integer, check_number

VERSION = "1"
MAX_SIZE = 8_000_000  # characters, which is room for about 70,000 periods
CORNERS = ("left", "core", "right")


class View(NamedTuple):
    """An expert's settings: the range that it accepts, and its satisfaction on each side.

    Parameters
    ----------
    max_range : float
        The accepted range, above 0, in the units of the expert's forecasts.
    upper : float
        The satisfaction level for values above the core, in [0, 1).
    lower : float
        Likewise for values below it.

    Examples
    --------
    >>> fz.View(max_range=10, upper=0.3, lower=0.4).upper
    0.3
    """

    max_range: float
    upper: float
    lower: float


def check_view(view: View) -> View:
    size, upper, lower = view
    return View(
        check_number("max_range", size, ends="()"),
        check_number("The upper satisfaction", upper, 0, 1),
        check_number("The lower satisfaction", lower, 0, 1),
    )


@dataclass(frozen=True)
class Granule:
    """One expert's message in one round.

    Parameters
    ----------
    expert : str
        The sender's name.
    round : int
        The round's number.
    view : View
        The sender's view in that round.
    error : float
        The mean absolute error of the expert's centres of gravity on its own periods.
    forecasts : dict
        From a period's number to its (left, core, right).
    sums : array of shape (3 * experts + 2, 3 * experts + 2), optional
        For the regression on corners: the sums of products of 1, every expert's corners, and the
        value less the mean of the cores.

    Examples
    --------
    >>> sent = fz.Granule("Samoa", 1, fz.View(2, 0.3, 0.4), 0.1, {7: (1, 2, 3)})
    >>> fz.Granule.from_xml(sent.to_xml()).forecasts
    {7: (1.0, 2.0, 3.0)}
    """

    expert: str
    round: int
    view: View
    error: float
    forecasts: dict[int, tuple[float, ...]] = field(default_factory=dict)
    sums: Array | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if not (isinstance(self.expert, str) and self.expert and self.expert.isprintable()):
            raise ValueError(f"An expert's name must be printable text; got {self.expert!r}.")
        check_integer("round", self.round, 0)
        check_view(self.view)
        check_number("error", self.error)
        for period, (left, core, right) in self.forecasts.items():
            if period < 0 or not -np.inf < left <= core <= right < np.inf:
                raise ValueError(f"Period {period} needs to be >= 0, with left <= core <= right.")
        if self.sums is not None and check_finite("sums", self.sums).shape != (len(self.sums),) * 2:
            raise ValueError(f"sums must be square; got shape {self.sums.shape}.")

    def to_xml(self) -> str:
        """The message as text. Numbers keep every digit.

        Returns
        -------
        str
            A ``<granule>`` element, which :meth:`from_xml` reads.
        """
        root = Element("granule", version=VERSION, expert=self.expert, round=str(self.round))
        SubElement(root, "view", _texts(View._fields, self.view))
        SubElement(root, "error", _texts(("mean",), (self.error,)))
        for period, corners in self.forecasts.items():
            SubElement(root, "forecast", {"period": str(period), **_texts(CORNERS, corners)})
        for row in [] if self.sums is None else self.sums.tolist():
            SubElement(root, "sums").text = " ".join(map(repr, row))
        indent(root)
        return tostring(root, encoding="unicode")

    @classmethod
    def from_xml(cls, text: str | bytes) -> Granule:
        """Read a message. One that is malformed, oversized or has a DTD raises ValueError.

        Parameters
        ----------
        text : str or bytes
            The XML, as :meth:`to_xml` writes it.

        Returns
        -------
        Granule
            The message.
        """
        if len(text) > MAX_SIZE:
            raise ValueError(f"The granule is too large: {len(text):,}; the limit is {MAX_SIZE:,}.")
        try:
            root = fromstring(text, forbid_dtd=True)
        except DefusedXmlException:
            raise ValueError("A granule may not hold a DTD or entities.") from None
        except (ParseError, LookupError) as error:
            raise ValueError(f"The granule is not well-formed XML: {error}.") from None
        if (root.tag, root.get("version")) != ("granule", VERSION):
            found = f"<{root.tag}> of version {root.get('version')}"
            raise ValueError(f"Expected a <granule> of version {VERSION}; got {found}.")
        try:
            return cls._read(root)
        except KeyError as error:
            raise ValueError(f"The granule lacks the attribute {error}.") from None
        except ValueError as error:
            raise ValueError(f"The granule is malformed: {error}") from None

    @classmethod
    def _read(cls, root: Element) -> Granule:
        if unknown := {child.tag for child in root} - {"view", "error", "forecast", "sums"}:
            raise ValueError(f"<{unknown.pop()}> is no part of the format.")
        views, errors, rows = (root.findall(tag) for tag in ("view", "error", "forecast"))
        if len(views) != 1 or len(errors) != 1:
            raise ValueError("it needs exactly one <view> and one <error>.")
        forecasts = {int(row.attrib["period"]): _numbers(row, CORNERS) for row in rows}
        if len(forecasts) < len(rows):
            raise ValueError("a period occurs twice.")
        sums = [(row.text or "").split() for row in root.findall("sums")]
        return cls(
            root.attrib["expert"],
            int(root.attrib["round"]),
            View(*_numbers(views[0], View._fields)),
            float(errors[0].attrib["mean"]),
            forecasts,
            np.array(sums, dtype=float) if sums else None,
        )


def _texts(names: tuple[str, ...], values: tuple[float, ...]) -> dict[str, str]:
    return {name: repr(float(value)) for name, value in zip(names, values, strict=True)}


def _numbers(element: Element, names: tuple[str, ...]) -> tuple[float, ...]:
    return tuple(float(element.attrib[name]) for name in names)
