"""The rule base file: plain JSON with a version number. Reading it runs no code.

The format is described in the book's reference, under *The rule base file*.
"""

import json
import math
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ..._checks import Array, check_integer
from ..._disk import PathLike, read_bytes, write_atomically
from .base import MEDIAN, PROBABILITIES, RuleBase
from .explanation import conditions_in_words
from .summaries import Summaries
from .view import Viewer
from .windows import Lags

FORMAT = "fuzzylib rule base"
VERSION = 1
LARGEST = 1e9  # no trained number comes near this, and the square of one cannot overflow
FURTHEST_KNOT = 10_000


def write_rules(rules: RuleBase, path: PathLike, digits: int = 17) -> None:
    """With a line for each rule. Numbers are rounded to so many significant digits."""

    def rounded(values: Any) -> Any:
        return (
            [rounded(one) for one in values] if np.ndim(values) else float(f"{values:.{digits}g}")
        )

    viewer = rules.viewer
    head = {
        "format": FORMAT,
        "version": VERSION,
        "about": rules.about,
        "view": _described(viewer),
        "steps": rules.knots.tolist(),
        "probabilities": PROBABILITIES.tolist(),
    }
    entries = [
        {
            "words": words,
            "if": {
                name: rounded([rules.centres[r, j], 1 / rules.sharpness[r, j]])
                for j, name in enumerate(viewer.premises)
                if rules.sharpness[r, j]
            },
            "weight": rounded(math.exp(rules.log_weights[r])),
            "line": dict(zip(viewer.inputs, rounded(rules.lines[r].T), strict=True)),
            "spread": dict(zip(viewer.sizes, rounded(rules.spreads[r].T), strict=True)),
            "shape": rounded(rules.shapes[r]),
        }
        for r, words in enumerate(conditions_in_words(rules))
    ]
    fields = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in head.items()]
    listed = ",\n".join(json.dumps(entry, allow_nan=False) for entry in entries)
    write_atomically(path, "{\n" + ",\n".join([*fields, f'"rules": [\n{listed}\n]']) + "\n}\n")


def read_rules(path: PathLike) -> RuleBase:
    try:
        return _parsed(read_bytes(path))
    except ValueError as error:
        raise ValueError(f"Cannot use the rules in {Path(path).name}: {error}") from None


@lru_cache(4)  # a backtest asks for the same file at every cutoff
def _parsed(text: bytes) -> RuleBase:
    try:
        file = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is damaged, or is not JSON ({error}).") from None
    if not isinstance(file, dict) or file.get("format") != FORMAT:
        raise ValueError(f'it is no rule base, since it lacks "format": "{FORMAT}".')
    version = check_integer("its version", file.get("version"))
    if version > VERSION:
        raise ValueError(
            f"it has version {version}, and this fuzzylib reads up to {VERSION}. Upgrade fuzzylib."
        )
    try:
        return _rule_base(file)
    except ValueError as error:
        raise ValueError(f"it is damaged: {error}") from None


def _rule_base(file: dict[str, Any]) -> RuleBase:
    viewer, steps = _viewer(_field(file, "view", dict)), _field(file, "steps", list)
    knots = np.array([check_integer("each step", one, most=FURTHEST_KNOT) for one in steps], int)
    if not len(knots) or knots[0] != 1 or (np.diff(knots) <= 0).any():
        raise ValueError("the steps must rise from 1.")
    if _field(file, "probabilities", list) != PROBABILITIES.tolist():
        raise ValueError(f"the probabilities must be {PROBABILITIES.tolist()}.")
    if not _field(file, "rules", list):
        raise ValueError("it has no rules.")

    rules = []
    for number, entry in enumerate(file["rules"], start=1):
        try:
            rules.append(_rule(entry, viewer, len(knots)))
        except ValueError as error:
            raise ValueError(f"in rule {number}, {error}") from None
    centres, sharpness, weights, lines, spreads, shapes = map(np.array, zip(*rules, strict=True))
    about = _field(file, "about", dict)
    return RuleBase(
        viewer, centres, sharpness, np.log(weights), knots, lines, spreads, shapes, about
    )


def _rule(entry: Any, viewer: Viewer, n_knots: int) -> tuple[Array, ...]:
    premises = list(viewer.premises)
    centres, sharpness = np.zeros((2, len(premises)))
    for name, pair in _field(entry, "if", dict).items():
        if name not in premises:
            raise ValueError(f"there is no premise {name!r}.")
        centre, width = _numbers(f"the centre and width of {name!r}", pair, 2)
        if width < 1 / LARGEST:
            raise ValueError(f"the width of {name!r} must be positive.")
        centres[premises.index(name)], sharpness[premises.index(name)] = centre, 1 / width

    (weight,) = _numbers("the weight", [entry.get("weight")], 1)
    line = _table(entry, "line", viewer.inputs, n_knots)
    spread = _table(entry, "spread", viewer.sizes, n_knots)
    shape = _numbers("the shape", entry.get("shape"), len(PROBABILITIES))
    if weight <= 0 or (spread < 0).any():
        raise ValueError("the weight must be positive, and no spread negative.")
    if shape[MEDIAN] != 0 or (np.diff(shape) < 0).any():
        raise ValueError("the shape must rise, and be 0 at the median.")
    return centres, sharpness, weight, line, spread, shape


def _table(entry: Any, key: str, names: list[str], n_knots: int) -> Array:
    columns = _field(entry, key, dict)
    if odd := sorted(set(columns) ^ set(names)):
        raise ValueError(f"the {key} {'lacks' if odd[0] in names else 'has a stray'} {odd[0]!r}.")
    return np.transpose(
        [_numbers(f"the {key}'s {name!r}", columns[name], n_knots) for name in names]
    )


def _numbers(what: str, values: Any, count: int) -> Array:
    if not isinstance(values, list) or len(values) != count:
        raise ValueError(f"{what} must be a list of {count} numbers.")
    for one in values:
        if type(one) not in (int, float) or not abs(one) < LARGEST:
            found = "nothing" if one is None else f"{one!r:.30}"
            raise ValueError(f"{what} holds {found}, where a number under {LARGEST:g} belongs.")
    return np.array(values, float)


def _field(holder: Any, key: str, kind: type) -> Any:
    if not isinstance(holder, dict) or not isinstance(holder.get(key), kind):
        raise ValueError(
            f'"{key}" is missing, or is not {"a list" if kind is list else "an object"}.'
        )
    return holder[key]


def _described(viewer: Viewer) -> dict[str, Any]:
    if isinstance(viewer, Lags):
        return {"kind": "lags", "season length": viewer.season_length}
    return {"kind": "summaries"}


def _viewer(view: dict[str, Any]) -> Viewer:
    if view.get("kind") == "lags":
        return Lags(check_integer("the season length", view.get("season length"), most=10**6))
    if view.get("kind") == "summaries":
        return Summaries()
    raise ValueError(f'the view\'s kind must be "summaries" or "lags"; got {view.get("kind")!r}.')
