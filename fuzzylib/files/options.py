"""The user's word on how a file is to be read."""

import zoneinfo
from collections.abc import Sequence
from dataclasses import dataclass

from .._checks import check_choice
from .spelling.times import FREQUENCIES

Columns = str | int | Sequence[str | int] | None
DUPLICATES = ("sum", "mean", "first", "last")


@dataclass(frozen=True)
class Options:
    """The arguments of ``read_series``, and the command's ``--drivers``."""

    time: Columns = None
    value: Columns = None
    id: Columns = None
    series: Columns = None
    frequency: str | None = None
    dayfirst: bool | None = None
    decimal: str | None = None
    duplicates: str | None = None
    missing: Sequence[str | float] = ()
    encoding: str | None = None
    sheet: str | None = None
    timezone: str | None = None
    drivers: Columns = None

    def __post_init__(self) -> None:
        _check_zone(self.timezone)
        check_choice("decimal", self.decimal or ".", (".", ","))
        check_choice("duplicates", self.duplicates or "sum", DUPLICATES)
        check_choice("frequency", self.frequency or "yearly", FREQUENCIES)


def _check_zone(name: str | None) -> None:
    try:
        if name is not None:
            zoneinfo.ZoneInfo(name)
    except (ValueError, KeyError, OSError, TypeError):
        raise ValueError(f"There is no time zone {name!r}. Name one like Europe/Berlin.") from None
