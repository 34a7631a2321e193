"""What rules see of a history."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..._checks import Array
from ..core.lags import Times


class Premise(NamedTuple):
    """How a rule's condition is put into words."""

    words: tuple[str, ...]  # from the lowest values to the highest
    cuts: tuple[float, ...]  # where one word gives way to the next


@dataclass
class View:
    """Several histories, and some steps ahead. An output z means the logarithm base + scale * z."""

    premises: Array  # (series, premises): what the rules ask about
    inputs: Array  # (series, steps, inputs): what their lines multiply
    sizes: Array  # (series, steps, sizes): what their spreads multiply; never negative
    base: Array  # (series, steps)
    scale: Array  # (series,)


class Viewer(Protocol):
    """A way of looking at histories. A rule base belongs to one."""

    premises: dict[str, Premise]
    inputs: list[str]
    sizes: list[str]
    feeds_back: bool  # beyond the steps learned; otherwise the last step's lines go on

    def memory(self, m: int) -> int:
        """The most values that it reads, with a season of m."""

    def shift(self, y: Array) -> Array:
        """What to add to each row before taking logarithms."""

    def view(self, x: Array, shift: Array, m: int, steps: Times) -> View:
        """From x = log(y + shift), with a row per history. The steps are counted from 1."""
