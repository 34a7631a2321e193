"""Which repairs are on, and the order in which they are made."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._checks import Array, check_choice, check_integer
from ..._time.calendars import label
from ..core.effects import Effects
from ..core.history import History
from ..core.seasons import infer_season
from .course import Course, may_jump, screened
from .divergence import runaway_step, runs_further, with_drift
from .events import SHORTEST, Event, bridged, find_events, relevelled

KINDS = ("zeros", "outliers", "shocks", "shifts", "divergence", "negatives")
Choice = bool | Mapping[str, bool]

FEWEST_ZEROS = 2
FEWEST_LAST_ZEROS = 3  # one or two may be figures that are not in yet
BY_CHANCE = 0.002  # leading zeros that are likelier than this belong to the series
LISTED = 5  # outliers named in one warning


@dataclass(frozen=True)
class Mended:
    """What is done to a forecast, and to anything that is drawn around it."""

    stand_in: Array | None
    floor: float

    def __call__(self, forecast: Array) -> Array:
        if self.stand_in is not None:
            forecast = np.broadcast_to(self.stand_in, forecast.shape)
        return np.maximum(forecast, self.floor)


@dataclass(frozen=True)
class Repairs:
    """The kinds that are on; by default none."""

    kinds: frozenset[str] = frozenset()
    season_length: int | None = None  # None means that it is inferred
    glaring_only: bool = False  # whether a history that passes a quick screen is left as it is

    @classmethod
    def chosen(
        cls, choice: Any, season_length: int | None, glaring_only: bool = False
    ) -> "Repairs":
        """From a forecaster's argument: True, False, or a dict that turns some kinds off."""
        if isinstance(choice, bool | np.bool_):
            choice = dict.fromkeys(KINDS, choice)
        if not isinstance(choice, Mapping):
            raise ValueError(
                f"repairs must be True, False or a dict like {{'shifts': False}}; got {choice!r}."
            )
        for kind in choice:
            check_choice("Each key of repairs", kind, KINDS)
        if season_length is not None:
            check_integer("season_length", season_length)
        kinds = frozenset(kind for kind in KINDS if choice.get(kind, True))
        return cls(kinds, season_length, glaring_only)

    def __bool__(self) -> bool:
        return bool(self.kinds)

    def of_history(self, history: History, least: int) -> tuple[History, list[str]]:
        """The repaired history, which keeps at least so many values; and what was done."""
        notes = []
        if "zeros" in self.kinds and (zeros := leading_zeros(history.y)):
            launch = label(history.times[zeros])
            notes.append(
                f"The series seems to start at {launch}, so the {zeros} zeros before that are "
                f"left out. {_off('zeros')}"
            )
            history = _after_zeros(history, zeros, least)
        if "zeros" in self.kinds and (zeros := trailing_zeros(history.y)):
            notes.append(
                f"The series has been zero since {label(history.times[-zeros])}, so it is taken to "
                f"have stopped. No interval allows for its return. {_off('zeros')}"
            )
            return replace(history, y=np.zeros(len(history))), notes
        if self.kinds & {"outliers", "shocks", "shifts"} and len(history) >= SHORTEST:
            history, said = self._without_events(history)
            notes += said
        return history, notes

    def _without_events(self, history: History) -> tuple[History, list[str]]:
        m, X = self.season_length or infer_season(history), history.X
        if self.glaring_only and not may_jump(history.y[None, -screened(m) :], m)[0]:
            return history, []
        # A jump that the drivers explain, such as a promotion's, is no accident.
        driven = 0.0 if X is None else Effects.of_those_that_help(history.y, X, m)(X)
        y, observed = history.y - driven, history.observed.copy()
        course = Course.of(y, m)
        events = [event for event in find_events(y, course, m) if event.kind in self.kinds]
        if not events:
            return history, []

        for event in events:
            observed[event.start : event.stop] = False
            if event.kind != "shifts":
                y[event.start : event.stop] = bridged(y, event, course)
        for event in events:
            if event.kind == "shifts":
                y[: event.stop] = relevelled(y, event, course)
        return replace(history, y=y + driven, observed=observed), _described(events, history)

    def of_forecast(self, forecast: Array, y: Array, given: Array) -> tuple[Mended, list[str]]:
        """``y`` is the repaired history. Divergence is reported even where it is not repaired."""
        notes, stand_in = [], None
        step = runaway_step(forecast, y)
        if step and ("divergence" in self.kinds or runs_further(forecast, y)):
            notes.append(
                f"The forecast diverges: at step {step} it is {forecast[step - 1]:.4g}, though the "
                f"history runs from {y.min():.4g} to {y.max():.4g}. "
            )
            if "divergence" in self.kinds:
                stand_in = with_drift(y, len(forecast))
                notes[0] += f"The last value with its drift stands in. {_off('divergence')}"
            else:
                notes[0] += "RepairedForecaster would put a safe one in its place."

        floor = 0.0 if "negatives" in self.kinds and given.min() >= 0 else -np.inf
        below = (forecast if stand_in is None else stand_in) < floor - 1e-6 * np.abs(given).max()
        if below.any() and given.any():
            notes.append(
                f"The series was never negative, so its forecast is held at zero, first at step "
                f"{below.argmax() + 1}. {_off('negatives')}"
            )
        return Mended(stand_in, floor), notes


def leading_zeros(y: Array) -> int:
    """How many zeros precede the series' life. Those that could be ordinary ones do not count."""
    zeros = int((y != 0).argmax())
    if zeros < FEWEST_ZEROS:
        return 0
    alive = y[zeros:] != 0
    # Each later zero makes the early ones likelier, and so does a short life, which proves little.
    longest_later = np.diff(np.flatnonzero(np.append(alive, True))).max() - 1
    chance_of_zero = ((~alive).sum() + 1) / (len(alive) + 2)
    surprising = chance_of_zero**zeros < BY_CHANCE and zeros > 2 * longest_later
    return zeros if surprising and alive.sum() >= 2 and alive.mean() > 0.5 else 0


def trailing_zeros(y: Array) -> int:
    """How many zeros follow the series' life, by the same test."""
    zeros = leading_zeros(y[::-1]) if y[-1] == 0 and y.min() == 0 else 0
    return zeros if zeros >= FEWEST_LAST_ZEROS else 0


def _after_zeros(history: History, zeros: int, least: int) -> History:
    """If the life is too short for the method, its first value is repeated before it."""
    alive = len(history) - zeros
    kept = history.latest(max(alive, least))
    is_zero = np.arange(len(kept)) < len(kept) - alive
    y = np.where(is_zero, history.y[zeros], kept.y)
    return replace(kept, y=y, observed=kept.observed & ~is_zero)


def _described(events: list[Event], history: History) -> list[str]:
    y, notes = history.y, []

    def when(t: int) -> str:
        return label(history.times[t])

    if outliers := [event.start for event in events if event.kind == "outliers"]:
        named = ", ".join(f"{y[t]:.6g} at {when(t)}" for t in outliers[-LISTED:])
        more = f", and {len(outliers) - LISTED} earlier" if len(outliers) > LISTED else ""
        doubt = " The last value may instead begin a new level." * (outliers[-1] == len(y) - 1)
        notes.append(
            f"Outliers are replaced by usual values: {named}{more}.{doubt} {_off('outliers')}"
        )
    for event in [event for event in events if event.kind == "shocks"][-LISTED:]:
        notes.append(
            f"A passing shock from {when(event.start)} to {when(event.stop - 1)} is replaced by "
            f"usual values. {_off('shocks')}"
        )
    for event in [event for event in events if event.kind == "shifts"]:
        notes.append(
            f"The level shifts at {when(event.start)}, from {y[event.start - 1]:.6g} to "
            f"{y[event.stop]:.6g}. The earlier values are moved to the new level. {_off('shifts')}"
        )
    return notes


def _off(kind: str) -> str:
    return f"To turn this off: repairs={{'{kind}': False}}."
