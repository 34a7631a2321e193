"""The rules that Octave's toolkit computes in a way of its own, and stand-ins for them."""

from dataclasses import replace

import numpy as np

from ..._warnings import muted
from ...models.anfis.logic import HEDGES, Logic, Modifier, RuleLogic
from ...models.anfis.system import SugenoSystem

EXTREMELY = 30
#: The hedges that are powers. Octave agrees on these in a premise.
POWERS = {0: 1.0, 5: 0.5, 20: 2.0, 40: 4.0}
#: With three premises or more, Octave's drastic norms are not the usual ones.
NEAREST_NORM = {"drastic_product": "bounded_difference", "drastic_sum": "bounded_sum"}
POINTS = 10_000


def disagreement(rule: RuleLogic, logic: Logic) -> str:
    """Why Octave gives this rule another strength than we and fuzzylite do. Mostly it does not."""
    outputs = [how for how in rule.outputs if how]
    if any(how.hedge for how in outputs):
        return "Octave inverts a hedge on an output, so that 'very' takes the square root"
    if any(how.negated for how in outputs[:-1]):
        return "Octave does not carry a NOT on one output over to the next"
    if any(how and how.hedge == EXTREMELY for how in rule.inputs):
        return "Octave takes 'extremely' as the cube, and not as an S-curve"
    if _norm_differs(rule, logic):
        return f"Octave's {_norm(rule, logic)} is another function for three premises or more"
    return ""


def _norm(rule: RuleLogic, logic: Logic) -> str:
    return logic.or_method if rule.uses_or else logic.and_method


def _norm_differs(rule: RuleLogic, logic: Logic) -> bool:
    return _norm(rule, logic) in NEAREST_NORM and sum(map(bool, rule.inputs)) > 2


def for_octave(system: SugenoSystem) -> tuple[SugenoSystem, list[str]]:
    """A system on which all the programs agree, and each change in words."""
    logic = system.logic
    changes: list[str] = []
    if not any(disagreement(rule, logic) for rule in logic.rules):
        return system, changes

    sources, rules = [], []
    for i, rule in enumerate(logic.rules):
        parts = _restated(rule, system.logic, f"rule {i + 1}", changes)
        sources += [i] * len(parts)
        rules += parts
    for norm in sorted({_norm(rule, logic) for rule in rules if _norm_differs(rule, logic)}):
        if norm == logic.and_method:
            logic = replace(logic, and_method=NEAREST_NORM[norm])
        else:
            logic = replace(logic, or_method=NEAREST_NORM[norm])
        changes.append(f"{norm} becomes {NEAREST_NORM[norm]}")

    changed = SugenoSystem(
        system.sets,
        system.consequents[sources],
        system.antecedents[sources],
        input_names=system.input_names,
        output_names=system.output_names,
        input_ranges=system.input_ranges,
        logic=replace(logic, rules=tuple(rules)),
    )
    return changed, changes


def _restated(rule: RuleLogic, logic: Logic, name: str, changes: list[str]) -> list[RuleLogic]:
    """The rule without 'extremely', and once for each output if its outputs have modifiers."""
    if any(how and how.hedge == EXTREMELY for how in rule.inputs):
        plain = [replace(h, hedge=0) if h and h.hedge == EXTREMELY else h for h in rule.inputs]
        rule = replace(rule, inputs=tuple(plain))
        changes.append(f"{name} loses the 'extremely' in its premise")
    if not disagreement(rule, replace(logic, and_method="prod", or_method="max")):
        return [rule]

    # Each output gets the strength that the one before it has left.
    parts, premise, negated = [], rule, False
    for k, how in enumerate(rule.outputs):
        if how is None:
            continue
        if how.hedge:
            powered = None if negated else _to_the_power(premise, how.hedge, logic)
            premise = powered or premise
            fate = "moves to its premise and weight" if powered else "is dropped"
            changes.append(
                f"the {HEDGES[how.hedge][0].strip()!r} on output {k + 1} of {name} {fate}"
            )
        negated ^= how.negated
        outputs = [Modifier(0, negated) if j == k else None for j in range(len(rule.outputs))]
        parts.append(replace(premise, outputs=tuple(outputs)))
    if len(parts) > 1:
        changes.append(f"{name} becomes one rule for each output")
    return parts


def _to_the_power(rule: RuleLogic, hedge: int, logic: Logic) -> RuleLogic | None:
    """(weight a b)^p = weight^p a^p b^p, and likewise for min and max. None where that fails."""
    premises = [how for how in rule.inputs if how]
    commutes = len(premises) < 2 or _norm(rule, logic) in ("prod", "min", "max")
    if hedge not in POWERS or not commutes or any(how.negated for how in premises):
        return None
    power, hedge_of = POWERS[hedge], {p: code for code, p in POWERS.items()}
    if any(power * POWERS[how.hedge] not in hedge_of for how in premises):
        return None
    inputs = [how and Modifier(hedge_of[power * POWERS[how.hedge]]) for how in rule.inputs]
    return replace(rule, inputs=tuple(inputs), weight=rule.weight**power)


def size_of_the_change(system: SugenoSystem, changed: SugenoSystem) -> str:
    """Measured at random points within the inputs' ranges."""
    low, high = system.input_ranges.T
    X = low + (high - low) * np.random.default_rng(0).random((POINTS, len(low)))
    with muted():
        before, after = (one.predict(X).reshape(POINTS, -1) for one in (system, changed))
    if np.allclose(before, after, rtol=1e-9, atol=1e-9 * np.abs(before).max()):
        return "The outputs stay the same."
    moves = zip(
        system.output_names, np.abs(after - before).max(axis=0), np.ptp(before, axis=0), strict=True
    )
    sizes = [
        f"{name} moves by up to {move:.3g} in a span of {span:.3g}" for name, move, span in moves
    ]
    return f"At {POINTS:,} points within the inputs' ranges, {', and '.join(sizes)}."
