"""Checks on arguments, with errors that name the cause."""

from collections.abc import Collection, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]


def check_integer(name: str, value: Any, least: int = 1, most: float = np.inf) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        limits = f"of at least {least}" if most == np.inf else f"from {least} to {most:,}"
        raise ValueError(f"{name} must be a whole number {limits}; got {value!r}.")
    return int(value)


def check_number(
    name: str, value: Any, low: float = 0, high: float = np.inf, ends: str = "[)"
) -> float:
    """Check that ``value`` lies in an interval whose ``ends`` are written as in mathematics."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        above = number >= low if ends[0] == "[" else number > low
        below = number <= high if ends[1] == "]" else number < high
        if above and below:
            return number
    interval = f"{ends[0]}{low:g}, {high:g}{ends[1]}"
    raise ValueError(f"{name} must be a number in {interval}; got {value!r}.")


def check_choice(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}.")
    return value


def check_finite(
    name: str,
    values: Array,
    columns: Sequence[Any] | None = None,
    advice: str = "Fill or drop it first.",
) -> Array:
    """Refuse NaN and infinity, naming the first place that holds one."""
    finite = np.isfinite(values)
    if finite.all():
        return values
    place = np.argwhere(~np.atleast_1d(finite))[0]
    kind = "NaN" if np.isnan(np.atleast_1d(values)[tuple(place)]) else "infinity"
    where = f"row {place[0]}"
    if len(place) > 1:
        where = f"column {place[1] if columns is None else repr(columns[place[1]])}, {where}"
    raise ValueError(f"{name} contains {kind} in {where} (counted from 0). {advice}")


def generator(random_state: Any) -> np.random.Generator:
    """A private generator. ``None`` means seed 0, so no result depends on global state."""
    if isinstance(random_state, np.random.RandomState):
        random_state = random_state.randint(2**31)
    return np.random.default_rng(0 if random_state is None else random_state)


def draw_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))


def check_level(level: Any) -> float:
    """An interval's level, in per cent."""
    if isinstance(level, float | np.floating) and 0 < level < 1:
        raise ValueError(f"level is in per cent; got {level}. Did you mean {100 * level:g}?")
    return check_number("level", level, 1, 100, "()")


def check_levels(levels: Any) -> list[float]:
    """None, one level or several, as a rising list."""
    if levels is None:
        return []
    several = np.iterable(levels) and not isinstance(levels, str)
    return sorted({check_level(level) for level in (levels if several else [levels])})
