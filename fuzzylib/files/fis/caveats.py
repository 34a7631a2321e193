"""What whoever writes a file must be told: where another program will not give our outputs."""

from ..._warnings import warn
from ...models.anfis.system import SugenoSystem
from ...sets.fuzzy_set import FuzzySet
from ..account import some
from .octave import disagreement, size_of_the_change
from .spelling import with_sloping_sides

#: fuzzylite takes numbers within a millionth as equal. That shows in a range as narrow as this.
NARROW = 1e-3
WITHOUT_CORNERS = ("gbell", "gauss", "sigmoid")


def _bells_not_whole(system: SugenoSystem) -> int:
    return sum(is_a_bell_not_whole(one) for of_input in system.sets for one in of_input)


def is_a_bell_not_whole(one: FuzzySet) -> bool:
    return one.shape == "gbell" and one.parameters[1] % 1 != 0


def uses_probor(system: SugenoSystem) -> bool:
    return system.logic.or_method == "probor" and any(r.uses_or for r in system.logic.rules)


def tell_of_octave(system: SugenoSystem) -> None:
    obstacles = []
    if bells := _bells_not_whole(system):
        obstacles.append(f"it refuses the {bells} bell set(s) whose exponent is not whole")
    if uses_probor(system):
        obstacles.append("it knows probor only as algebraic_sum")
    for i, rule in enumerate(system.logic.rules, start=1):
        if why := disagreement(rule, system.logic):
            obstacles.append(f"in rule {i}, {why}")
    if obstacles:
        warn(
            "The file holds the system as it is, but Octave's fuzzy-logic-toolkit will not give "
            f"its outputs: {some(obstacles, 6)}. Write one for Octave with target='octave'. "
            "With target='fuzzylite' there is no such warning."
        )


def tell_changes(system: SugenoSystem, written: SugenoSystem, changes: list[str]) -> None:
    own_words = []
    if bells := _bells_not_whole(system):
        own_words.append(f"{bells} bell set(s) are written as their formula in place of gbellmf")
    if uses_probor(system):
        own_words.append("probor is written as algebraic_sum")
    if own_words:
        warn(
            f"For Octave, {' and '.join(own_words)}. That changes no output, and read_fis reads "
            "it, but fuzzylite and MATLAB need a file of their own."
        )
    if changes:
        warn(f"For Octave, {'; '.join(changes)}. {size_of_the_change(system, written)}")


def tell_of_fuzzylite(system: SugenoSystem) -> None:
    for name, (low, high), sets in zip(
        system.input_names, system.input_ranges, system.sets, strict=True
    ):
        if 0 < high - low < NARROW and any(one.shape not in WITHOUT_CORNERS for one in sets):
            warn(
                f"fuzzylite takes numbers within a millionth as equal, and {name!r} spans only "
                f"{high - low:.2g}, so its outputs will differ. Measure {name!r} in smaller units."
            )
        curved = [one for one in sets if one.shape in ("s", "z", "pi")]
        if any(with_sloping_sides(one) != list(one.parameters) for one in curved):
            warn(
                f"Exactly on the vertical side of a curved set of {name!r}, fuzzylite may give 0 "
                "where we give 1. It agrees on a vertical side of the shape 'trap'."
            )
