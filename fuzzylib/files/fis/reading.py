"""The .fis format, in which MATLAB, Octave and fuzzylite keep fuzzy systems."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..._disk import PathLike, decode, read_bytes
from ..._warnings import warn_all
from ...models.anfis.logic import AND, HEDGES, OR, Logic, Modifier, RuleLogic
from ...models.anfis.premises import ANY
from ...models.anfis.start import MAX_RULES
from ...models.anfis.system import SugenoSystem
from ...sets.fuzzy_set import FuzzySet
from ...sets.shapes import SHAPES
from .octave import disagreement
from .spelling import EVERYWHERE, OCTAVE_BELL, TYPES, name_in, with_vertical_sides

_SYNONYMS = {"algebraic_product": "prod", "algebraic_sum": "probor"}
_TERM = re.compile(r"""['"](.*)['"]\s*:\s*['"](\w+)['"]\s*,\s*\[(.*)\]""")
_RULE = re.compile(r"([^,]*),([^(]*)\((.*)\)\s*:\s*([12])(?:\.0*)?")


@dataclass
class _Section:
    name: str
    line: int
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)
    above: dict[int, str] = field(default_factory=dict)  # for each entry's line, the one before it

    def get(self, key: str, default: str | None = None) -> tuple[int, str]:
        if key.lower() not in self.entries and default is None:
            raise ValueError(f"Line {self.line}: [{self.name}] has no {key}.")
        return self.entries.get(key.lower(), (self.line, default or ""))

    def text(self, key: str, default: str | None = None) -> str:
        return re.sub(r"""^(['"])(.*)\1$""", r"\2", self.get(key, default)[1]).replace("''", "'")

    def own_name(self) -> str:
        return name_in(self.above[self.get("Name")[0]], self.text("Name"))

    def count(self, key: str, least: int = 1) -> int:
        line, text = self.get(key)
        if not (text.isdecimal() and least <= int(text) <= MAX_RULES):
            raise ValueError(
                f"Line {line}: {key} must be from {least} to {MAX_RULES:,}; got {text}."
            )
        return int(text)

    def choice(self, key: str, choices: Any) -> str:
        """The first choice is the default."""
        name = self.text(key, "").lower() or next(iter(choices))
        if (name := _SYNONYMS.get(name, name)) not in choices:
            raise ValueError(
                f"Line {self.get(key)[0]}: {key} {self.text(key)!r} is not supported; "
                f"only {', '.join(choices)}."
            )
        return name

    def terms(self) -> list[tuple[int, str, str, list[float]]]:
        """Each term's line, name, type and parameters."""
        found, count = [], self.count("NumMFs", 0)
        if extra := self.entries.get(f"mf{count + 1}"):
            raise ValueError(f"Line {extra[0]}: there are more terms than NumMFs={count}.")
        for line, text in (self.get(f"MF{k + 1}") for k in range(count)):
            if not (term := _TERM.fullmatch(text.replace(OCTAVE_BELL, "gbellmf"))):
                raise ValueError(f"Line {line}: expected 'name':'type',[parameters]; got {text}.")
            name = name_in(self.above[line], term[1].replace("''", "'"))
            found.append((line, name, term[2].lower(), _numbers(line, term[3])))
        return found


def read_fis(path: PathLike) -> SugenoSystem:
    """Read a Sugeno system. Mamdani files and unknown features are refused, by name and line.

    Where Octave and fuzzylite compute a rule differently, this follows fuzzylite, and a warning
    names the line. That concerns "extremely" (.3), and hedges on outputs. Rules that share an
    output term all count, as in MATLAB, whatever AggMethod says.

    Parameters
    ----------
    path : str or Path
        The ``.fis`` file.

    Returns
    -------
    SugenoSystem
        With the file's names, input ranges and logic.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "half.fis")
    >>> fz.write_fis(
    ...     fz.SugenoSystem([[fz.FuzzySet("gauss", [1, 0], "low")]], [[0.5, 0]]),
    ...     path,
    ... )
    >>> print(fz.read_fis(path))
    1. If x is low then y = 0.5 x
    """
    sections = _sections(decode(read_bytes(path))[0])

    def section(name: str) -> _Section:
        if name.lower() not in sections:
            raise ValueError(f"The file has no [{name}] section, so it is not a whole .fis file.")
        return sections[name.lower()]

    system = section("System")
    system.choice("Type", ["sugeno", "takagisugeno"])
    inputs = [section(f"Input{j + 1}") for j in range(system.count("NumInputs"))]
    outputs = [section(f"Output{j + 1}") for j in range(system.count("NumOutputs"))]
    sets = [[_set(*term) for term in one.terms()] for one in inputs]
    lines = [[_line(len(inputs), *term) for term in one.terms()] for one in outputs]
    rows = list(section("Rules").entries.values())
    if len(rows) != (count := system.count("NumRules")):
        raise ValueError(
            f"Line {system.get('NumRules')[0]}: NumRules is {count}, but there are {len(rows)}."
        )
    rules, terms = zip(*(_rule(*row, sets, lines) for row in rows), strict=True)
    consequents = [
        np.transpose(
            [
                of[k] if k >= 0 else np.zeros(len(inputs) + 1)
                for of, k in zip(lines, used[len(inputs) :], strict=True)
            ]
        )
        for used in terms
    ]
    averages = system.choice("DefuzzMethod", ["wtaver", "wtsum"]) == "wtaver"
    logic = Logic(rules, system.choice("AndMethod", AND), system.choice("OrMethod", OR), averages)
    warn_all(_disputes(system, [line for line, _ in rows], logic, np.array(terms)[:, len(sets) :]))
    logic, antecedents = _without_everywhere(logic, np.array(terms)[:, : len(sets)], sets)
    return SugenoSystem(
        sets,
        np.array(consequents)[..., 0 if len(outputs) == 1 else slice(None)],
        antecedents,
        input_names=[one.own_name() for one in inputs],
        output_names=[one.own_name() for one in outputs],
        input_ranges=[_range(*one.get("Range")) for one in inputs],
        logic=logic,
    )


def _disputes(system: _Section, lines: list[int], logic: Logic, concluded: Any) -> Iterator[str]:
    """Where the other programs do not give one answer. ``concluded`` has each rule's terms."""
    for line, rule in zip(lines, logic.rules, strict=True):
        start = f"Line {line}: programs disagree on this rule."
        if why := disagreement(rule, logic):
            yield f"{start} It is read as fuzzylite reads it; {why}."
        if not any(rule.inputs):
            yield f"{start} It has no premise, and is read as always true; fuzzylite ignores it."

    shared = any(len(set(terms[terms >= 0])) < np.sum(terms >= 0) for terms in concluded.T)
    line, method = system.get("AggMethod", "")[0], system.text("AggMethod", "")
    if shared and method.lower() not in ("", "sum"):
        yield (
            f"Line {line}: programs disagree on rules that share an output term. They all count, "
            f"as in fuzzylite; Octave would first join their strengths by {method!r}."
        )


def _without_everywhere(logic: Logic, used: Any, sets: list[list[FuzzySet]]) -> tuple[Logic, Any]:
    """Takes out the set that ``write_fis`` puts in for none, unless a rule has a use for it."""
    rules = list(logic.rules)
    for j, of_input in enumerate(sets):
        users = np.flatnonzero(used[:, j] == len(of_input) - 1)
        alone = all([how for how in rules[i].inputs if how] == [Modifier()] for i in users)
        if of_input[-1:] == [EVERYWHERE] and alone:
            of_input.pop()
            used[users, j] = ANY
            for i in users:
                rules[i] = replace(rules[i], inputs=(None,) * len(sets))
    return replace(logic, rules=tuple(rules)), used


def _sections(text: str) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    current, lines = None, text.split("\n")
    for line, raw in enumerate(lines, start=1):
        content = re.sub(r"""('[^']*'|"[^"]*")|[%#].*""", lambda m: m[1] or "", raw).strip()
        if not content:
            continue
        if title := re.fullmatch(r"\[\s*(\w+)\s*\]", content):
            if title[1].lower() in sections:
                raise ValueError(f"Line {line}: [{title[1]}] occurs twice.")
            current = sections[title[1].lower()] = _Section(title[1], line)
        elif current and current.name.lower() == "rules":
            current.entries[str(line)] = line, content
        elif current and "=" in content:
            key, value = (part.strip() for part in content.split("=", 1))
            if key.lower() in current.entries:
                raise ValueError(f"Line {line}: {key} occurs twice in [{current.name}].")
            current.entries[key.lower()] = line, value
            current.above[line] = lines[line - 2]
        else:
            raise ValueError(f"Line {line}: expected [Section] or key=value; got {content[:40]!r}.")
    return sections


def _numbers(line: int, text: str) -> list[float]:
    try:
        return np.asarray_chkfinite(re.sub(r",\s|;", " ", text).split(), float).tolist()
    except ValueError:
        raise ValueError(f"Line {line}: expected finite numbers; got {text.strip()!r}.") from None


def _range(line: int, text: str) -> list[float]:
    if len(ends := _numbers(line, text.strip("[]").replace(",", " "))) != 2:
        raise ValueError(f"Line {line}: a Range needs two numbers; got {text}.")
    return ends


def _unpadded(line: int, kind: str, values: list[float], size: int) -> list[float]:
    """Old files pad their parameters with zeros."""
    if len(values) < size or any(values[size:]):
        raise ValueError(f"Line {line}: {kind!r} takes {size} parameter(s) here; got {values}.")
    return values[:size]


def _set(line: int, name: str, kind: str, values: list[float]) -> FuzzySet:
    shape = next((shape for shape, spelt in TYPES.items() if spelt == kind), None)
    if shape is None:
        raise ValueError(
            f"Line {line}: {kind!r} is not supported; only {', '.join(TYPES.values())}."
        )
    roles = SHAPES[shape].roles
    values = with_vertical_sides(shape, _unpadded(line, kind, values, len(roles)))
    try:  # a width's sign plays no part, and training in MATLAB can leave it negative
        return FuzzySet(
            shape, [abs(v) if r == "W" else v for v, r in zip(values, roles, strict=True)], name
        )
    except ValueError as error:
        raise ValueError(f"Line {line}: {error}") from None


def _line(inputs: int, line: int, name: str, kind: str, values: list[float]) -> list[float]:
    if kind not in ("constant", "linear"):
        raise ValueError(
            f"Line {line}: output type {kind!r} is not supported; only constant, linear."
        )
    slopes = inputs * (kind == "linear")
    return [0.0] * (inputs - slopes) + _unpadded(line, kind, values, slopes + 1)


def _rule(line: int, text: str, sets: list[Any], lines: list[Any]) -> tuple[RuleLogic, list[int]]:
    """Its logic, and the term of each input and output, counted from 0."""
    if not (parts := _RULE.fullmatch(text)):
        raise ValueError(f"Line {line}: expected a rule such as 1 2, 1 (1) : 1; got {text!r}.")
    given, concluded, weight = (_numbers(line, part) for part in parts.groups()[:3])
    if (len(given), len(concluded), len(weight)) != (len(sets), len(lines), 1) or not 0 <= weight[
        0
    ] <= 1:
        raise ValueError(
            f"Line {line}: a rule needs {len(sets)} input(s), {len(lines)} output(s) and a weight "
            "from 0 to 1."
        )
    terms, modifiers = [], []
    for code, available in zip(given + concluded, sets + lines, strict=True):
        number, hedge = divmod(round(100 * abs(code)), 100)
        if number > len(available) or hedge not in HEDGES or (hedge and not number):
            raise ValueError(f"Line {line}: {code:g} names a term or a hedge that does not exist.")
        terms.append(number - 1)
        modifiers.append(Modifier(hedge, code < 0) if number else None)
    inputs, outputs = tuple(modifiers[: len(sets)]), tuple(modifiers[len(sets) :])
    return RuleLogic(inputs, outputs, weight[0], parts[4] == "2"), terms
