"""Names and corners as all the programs accept them, and the way back to a system's own."""

import json
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from ...sets.fuzzy_set import FuzzySet
from ...sets.shapes import SHAPES

TYPES = {shape: "sigmf" if shape == "sigmoid" else f"{shape}mf" for shape in SHAPES}

#: Other programs want a set for every input, and a premise for every rule. This stands for none.
EVERYWHERE = FuzzySet("trap", [-2e100, -1e100, 1e100, 2e100], "anything")

#: Octave's gbellmf wants a whole exponent, but its toolkit takes any function as a set's type.
#: This is 1 / (1 + |(x - c) / a|^2b), without the commas and spaces that would end the field.
OCTAVE_BELL = (
    "@(varargin)1./(1+abs((varargin{1}-varargin{2}(3))/varargin{2}(1)).^(2*varargin{2}(2)))"
)

#: fuzzylite turns each rule into a sentence and parses that. These words would then mislead it.
_WORDS = "if then is and or with not any very somewhat seldom extremely"
_FUNCTIONS = (
    "abs acos acosh asin asinh atan atan2 atanh ceil cos cosh eq exp fabs floor fmod ge gt le log "
    "log10 log1p lt max min neq pow round sin sinh sqrt tan tanh"
)
RESERVED = {*_WORDS.split(), *_FUNCTIONS.split()}

_OWN_NAME = re.compile(r'\s*% name of (\w+): ("(?:[^"\\]|\\.)*")\s*')
#: For each side of a bounded shape: the place of its foot, and that of its top.
_SIDES = {
    "tri": ((0, 1), (2, 1)),
    "trap": ((0, 1), (3, 2)),
    "pi": ((0, 1), (3, 2)),
    "s": ((0, 1),),
    "z": ((1, 0),),
}


def safe_names(names: Sequence[str], stand_ins: Sequence[str]) -> list[str]:
    """Distinct names of ASCII letters, digits and underscores. One that is so already is kept."""
    safe = [_plain(name) or stand_in for name, stand_in in zip(names, stand_ins, strict=True)]
    kept = {name: k for k, name in reversed(list(enumerate(names))) if name == safe[k]}
    taken = set(kept)
    for k, name in enumerate(safe):
        count = 1
        while kept.get(safe[k]) != k and safe[k] in taken:
            count += 1
            safe[k] = f"{name}_{count}"
        taken.add(safe[k])
    return safe


def _plain(name: str) -> str:
    """Empty, if no letter is left."""
    letters = [c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)]
    plain = "".join(letters)
    if not re.fullmatch(r"\w+", plain, re.ASCII):
        plain = re.sub(r"\W+", "_", plain, flags=re.ASCII).strip("_")
    if plain != name and not re.search("[A-Za-z]", plain):
        return ""
    return f"{plain}_" if plain in RESERVED else plain


def comment_with(name: str, safe: str) -> str:
    """The line above a changed name. Other programs skip it."""
    return f"% name of {safe}: {json.dumps(name)}"


def name_in(comment: str, safe: str) -> str:
    """The name that the line above gives, unless the name below was edited since."""
    found = _OWN_NAME.fullmatch(comment)
    try:
        return json.loads(found[2]) if found and found[1] == safe else safe
    except ValueError:
        return safe


def _beside(top: float, direction: int) -> float:
    """Four floats away, so that the middle of the side is a float of its own."""
    return top + direction * max(4 * float(np.spacing(abs(top))), 1e-300)


def with_sloping_sides(one: FuzzySet) -> list[float]:
    """Octave refuses a vertical side, so its foot moves out, in the last of its digits."""
    corners = list(one.parameters)
    for foot, top in _SIDES.get(one.shape, ()):
        if corners[foot] == corners[top]:
            corners[foot] = _beside(corners[top], foot - top)
    return corners


def with_vertical_sides(shape: str, corners: list[float]) -> list[float]:
    corners = list(corners)
    for foot, top in _SIDES.get(shape, ()):
        if corners[foot] == _beside(corners[top], foot - top):
            corners[foot] = corners[top]
    return corners
