"""Writing a Sugeno system as a .fis file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ..._disk import PathLike, write_atomically
from ...models.anfis.logic import Modifier
from ...models.anfis.system import SugenoSystem
from ...sets.fuzzy_set import FuzzySet
from .reading import TYPES

EVERYWHERE = FuzzySet("trap", [-2e100, -1e100, 1e100, 2e100], "any")


def write_fis(system: Any, path: PathLike) -> None:
    """Write a :class:`SugenoSystem`, or a fitted :class:`ANFISRegressor`, with every digit.

    Other programs want a set for every input and a premise for every rule, so where there is none
    it writes the set "any". Output terms are named after their rules.

    >>> import pathlib, tempfile
    >>> X = np.linspace(0, 3, 20)[:, None]
    >>> path = pathlib.Path(tempfile.mkdtemp(), "sine.fis")
    >>> model = fz.ANFISRegressor().fit(X, np.sin(X[:, 0]))
    >>> fz.write_fis(model.system_, path)
    >>> np.allclose(fz.read_fis(path).predict(X), model.predict(X))
    True
    """
    system = getattr(system, "system_", system)
    if not isinstance(system, SugenoSystem):
        raise ValueError(f"Expected a SugenoSystem or a fitted ANFISRegressor; got {system!r}.")
    logic, lines = system.logic, np.atleast_3d(system.consequents)
    sets = [list(of_input) or [EVERYWHERE] for of_input in system.sets]
    rules = []
    for i, (used, rule) in enumerate(zip(system.antecedents, logic.rules, strict=True)):
        given = [_code(k, how) for k, how in zip(used, rule.inputs, strict=True)]
        if not any(rule.inputs):
            sets[0] += [EVERYWHERE] * (EVERYWHERE not in sets[0])
            given[0] = str(sets[0].index(EVERYWHERE) + 1)
        concluded = " ".join(_code(i, how) for how in rule.outputs)
        rules.append(
            f"{' '.join(given)}, {concluded} ({_numbers([rule.weight])}) : {1 + rule.uses_or}"
        )

    text = [
        f"[System]\nName={_quoted(Path(path).stem)}\nType='sugeno'\nVersion=2.0",
        f"NumInputs={len(sets)}\nNumOutputs={lines.shape[2]}\nNumRules={len(rules)}",
        f"AndMethod='{logic.and_method}'\nOrMethod='{logic.or_method}'",
        "ImpMethod='prod'\nAggMethod='sum'",
        f"DefuzzMethod='{'wtaver' if logic.averages else 'wtsum'}'",
    ]
    for j, (name, ends) in enumerate(zip(system.input_names, system.input_ranges, strict=True)):
        terms = [
            (s.name or f"set{k + 1}", TYPES[s.shape], s.parameters) for k, s in enumerate(sets[j])
        ]
        text += _variable(f"Input{j + 1}", name, ends, terms)
    for k, name in enumerate(system.output_names):
        reach = lines[:, :-1, k, None] * system.input_ranges
        low, high = (lines[:, -1, k] + end(reach, axis=2).sum(axis=1) for end in (np.min, np.max))
        kind, first = ("linear", 0) if lines[:, :-1, k].any() else ("constant", -1)
        terms = [(f"rule{i + 1}", kind, line[first:]) for i, line in enumerate(lines[..., k])]
        text += _variable(f"Output{k + 1}", name, (low.min(), high.max()), terms)
    write_atomically(path, "\n".join([*text, "\n[Rules]", *rules, ""]))


def _variable(title: str, name: str, ends: Any, terms: list[Any]) -> list[str]:
    low, high = ends if ends[0] < ends[1] else (ends[0] - 1, ends[0] + 1)
    head = (
        f"\n[{title}]\nName={_quoted(name)}\nRange=[{_numbers([low, high])}]\nNumMFs={len(terms)}"
    )
    return [head] + [
        f"MF{k}={_quoted(term)}:'{kind}',[{_numbers(values)}]"
        for k, (term, kind, values) in enumerate(terms, start=1)
    ]


def _code(term: int, how: Modifier | None) -> str:
    return f"{'-' * how.negated}{term + 1 + how.hedge / 100:g}" if how else "0"


def _quoted(name: str) -> str:
    return "'" + " ".join(name.splitlines()).replace("'", "''") + "'"


def _numbers(values: Iterable[float]) -> str:
    return " ".join(repr(float(value)).removesuffix(".0") for value in values)
