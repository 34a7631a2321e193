"""Writing a Sugeno system as a .fis file."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._checks import check_choice
from ..._disk import PathLike, write_atomically
from ..._warnings import warn
from ...models.anfis.logic import Modifier
from ...models.anfis.system import SugenoSystem
from ...sets.fuzzy_set import FuzzySet
from ..account import some
from .caveats import (
    is_a_bell_not_whole,
    tell_changes,
    tell_of_fuzzylite,
    tell_of_octave,
    uses_probor,
)
from .octave import for_octave
from .spelling import EVERYWHERE, OCTAVE_BELL, TYPES, comment_with, safe_names, with_sloping_sides

TARGETS = ("octave", "fuzzylite")


def write_fis(system: Any, path: PathLike, *, target: str | None = None) -> None:
    """Write a :class:`SugenoSystem`, or a fitted :class:`ANFISRegressor`, with every digit.

    A name that another program could misread is respelt, with a warning, and :func:`read_fis`
    restores it. Other programs want a set for every input and a premise for every rule, so where
    there is none it writes the set "anything". Output terms are named after their rules.

    Parameters
    ----------
    system : SugenoSystem or ANFISRegressor
        The rules to write.
    path : str or Path
        The file to write. One that exists is replaced.
    target : {"octave", "fuzzylite"}, optional
        Without one, the file is as MATLAB and fuzzylite spell it, and a warning says if Octave's
        fuzzy-logic-toolkit cannot follow it. ``"fuzzylite"`` gives the same file without that
        warning. ``"octave"`` gives one that Octave can follow, and a warning lists what differs.
        Trained bell sets need it, and lose nothing by it.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> X = np.linspace(0, 3, 20)[:, None]
    >>> path = pathlib.Path(tempfile.mkdtemp(), "sine.fis")
    >>> model = fz.ANFISRegressor(mf="gauss").fit(X, np.sin(X[:, 0]))
    >>> fz.write_fis(model.system_, path)
    >>> np.allclose(fz.read_fis(path).predict(X), model.predict(X))
    True
    """
    system = getattr(system, "system_", system)
    if not isinstance(system, SugenoSystem):
        raise ValueError(f"Expected a SugenoSystem or a fitted ANFISRegressor; got {system!r}.")
    if target is not None:
        check_choice("target", target, TARGETS)

    written, changes = for_octave(system) if target == "octave" else (system, [])
    writer = _Writer(written, in_octaves_words=target == "octave")
    write_atomically(path, writer.text(Path(path).stem))

    if writer.respelt:
        warn(
            f"So that other programs can read the file, {some(writer.respelt)}. "
            "That moves no output, and read_fis undoes it."
        )
    if target == "octave":
        tell_changes(system, written, changes)
    else:
        tell_of_fuzzylite(system)
    if target is None:
        tell_of_octave(system)


class _Term(NamedTuple):
    name: str
    type: str
    parameters: Sequence[float]


class _Writer:
    """Spells out a system, and keeps a list of what it had to spell differently."""

    def __init__(self, system: SugenoSystem, in_octaves_words: bool) -> None:
        self.system, self.in_octaves_words = system, in_octaves_words
        self.sets = [list(of_input) or [EVERYWHERE] for of_input in system.sets]
        self.respelt: list[str] = []

    def text(self, title: str) -> str:
        system = self.system
        rules = self._rules()  # first, since a rule without a premise adds a set
        for name, own, written in zip(system.input_names, system.sets, self.sets, strict=True):
            if len(written) > len(own):
                self.respelt.append(f"{name!r} gets the set 'anything', which is 1 everywhere")
        inputs, outputs = len(system.input_names), len(system.output_names)
        names = [*system.input_names, *system.output_names]
        stand_ins = [f"input{j + 1}" for j in range(inputs)]
        safe = safe_names(names, stand_ins + [f"output{k + 1}" for k in range(outputs)])

        lines = self._head(safe_names([title], ["system"])[0])
        for j, ends in enumerate(system.input_ranges):
            terms = [self._set(one, names[j], k) for k, one in enumerate(self.sets[j])]
            lines += self._variable(f"Input{j + 1}", names[j], safe[j], ends, terms)
        for k, place in enumerate(range(inputs, inputs + outputs)):
            lines += self._variable(f"Output{k + 1}", names[place], safe[place], *self._output(k))
        return "\n".join([*lines, "", "[Rules]", *rules, ""])

    def _head(self, title: str) -> list[str]:
        """Octave wants just these keys, in just this order."""
        system, logic = self.system, self.system.logic
        as_sum = self.in_octaves_words and uses_probor(system)
        return [
            "[System]",
            f"Name='{title}'",
            "Type='sugeno'",
            "Version=2.0",
            f"NumInputs={len(system.input_names)}",
            f"NumOutputs={len(system.output_names)}",
            f"NumRules={len(logic.rules)}",
            f"AndMethod='{logic.and_method}'",
            f"OrMethod='{'algebraic_sum' if as_sum else logic.or_method}'",
            "ImpMethod='prod'",
            "AggMethod='sum'",
            f"DefuzzMethod='{'wtaver' if logic.averages else 'wtsum'}'",
        ]

    def _set(self, one: FuzzySet, input_name: str, k: int) -> _Term:
        name, corners = one.name or f"set{k + 1}", with_sloping_sides(one)
        if corners != list(one.parameters):
            self.respelt.append(
                f"the vertical side of {name!r} in {input_name!r} leans in its last digit"
            )
        as_formula = self.in_octaves_words and is_a_bell_not_whole(one)
        return _Term(name, OCTAVE_BELL if as_formula else TYPES[one.shape], corners)

    def _output(self, k: int) -> tuple[Sequence[float], list[_Term]]:
        """Its range, which holds all that any rule can say within the inputs' ranges; its terms."""
        lines = np.atleast_3d(self.system.consequents)[..., k]
        slopes, intercepts = lines[:, :-1], lines[:, -1]
        at_the_ends = slopes[:, :, None] * self.system.input_ranges
        low = (intercepts + at_the_ends.min(axis=2).sum(axis=1)).min()
        high = (intercepts + at_the_ends.max(axis=2).sum(axis=1)).max()
        kind, shown = ("linear", lines) if slopes.any() else ("constant", lines[:, -1:])
        return (low, high), [_Term(f"rule{i + 1}", kind, line) for i, line in enumerate(shown)]

    def _variable(
        self, title: str, name: str, safe: str, ends: Any, terms: list[_Term]
    ) -> list[str]:
        low, high = ends if ends[0] < ends[1] else (ends[0] - 1, ends[0] + 1)
        lines = ["", f"[{title}]", *self._own_name(name, safe), f"Name='{safe}'"]
        lines += [f"Range=[{_numbers([low, high])}]", f"NumMFs={len(terms)}"]
        stand_ins = [f"set{k + 1}" for k in range(len(terms))]
        safe_terms = safe_names([term.name for term in terms], stand_ins)
        for k, (term, safe_term) in enumerate(zip(terms, safe_terms, strict=True), start=1):
            lines += self._own_name(term.name, safe_term)
            lines.append(f"MF{k}='{safe_term}':'{term.type}',[{_numbers(term.parameters)}]")
        return lines

    def _own_name(self, name: str, safe: str) -> list[str]:
        if name == safe:
            return []
        if (said := f"{name!r} is written as {safe}") not in self.respelt:
            self.respelt.append(said)
        return [comment_with(name, safe)]

    def _rules(self) -> list[str]:
        lines, first_sets = [], self.sets[0]
        rules = zip(self.system.antecedents, self.system.logic.rules, strict=True)
        for i, (used, rule) in enumerate(rules):
            given = [_code(k, how) for k, how in zip(used, rule.inputs, strict=True)]
            if not any(rule.inputs):
                if EVERYWHERE not in first_sets:
                    first_sets.append(EVERYWHERE)
                given[0] = str(first_sets.index(EVERYWHERE) + 1)
            concluded = " ".join(_code(i, how) for how in rule.outputs)
            weight, joined_by = _numbers([rule.weight]), 2 if rule.uses_or else 1
            lines.append(f"{' '.join(given)}, {concluded} ({weight}) : {joined_by}")
        return lines


def _code(term: int, how: Modifier | None) -> str:
    """Such as -2.2 for "not very" the second term, and 0 for none."""
    return f"{'-' * how.negated}{term + 1 + how.hedge / 100:g}" if how else "0"


def _numbers(values: Iterable[float]) -> str:
    return " ".join(repr(float(value)).removesuffix(".0") for value in values)
