"""What every check uses. This text is copied into each of Otter's tests."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

import numpy as np

# Sound versions of the steps. Only the teacher's tests fill this in.
REFERENCE: dict[str, Callable] = {}


def reference(function: Callable) -> Callable:
    """Let the function slow_NAME stand in for a student's NAME."""
    REFERENCE[function.__name__.removeprefix("slow_")] = function
    return function


def answer(env: dict[str, Any], name: str) -> Callable:
    """The student's function. Its calls to other steps go to sound ones."""
    assert callable(env.get(name)), f"Run the cell that defines {name}."

    def call(*arguments: Any) -> Any:
        others = {key: f for key, f in REFERENCE.items() if key != name}
        own = {key: env[key] for key in others if key in env}
        env.update(others)
        try:
            found = env[name](*deepcopy(arguments))
        finally:
            for key in others:  # or an unanswered question would keep ours
                del env[key]
            env.update(own)
        assert found is not None, f"{name} gave None. Is `return` missing?"
        return found

    return call


def expect(
    found: Any,
    wanted: Any,
    hint: str = "",
    mistakes: dict[str, Any] | None = None,
    tolerance: float = 1e-6,
) -> None:
    """Compare arrays. mistakes maps a hint to the result that calls for it."""
    found, wanted = np.asarray(found, float), np.asarray(wanted, float)

    def matches(values: Any) -> bool:
        return found.shape == np.shape(values) and np.allclose(
            found, values, rtol=0, atol=tolerance, equal_nan=True
        )

    if matches(wanted):
        return
    for particular_hint, values in (mistakes or {}).items():
        if matches(values):
            hint = particular_hint
    if found.shape != wanted.shape:
        problem = f"Expected the shape {wanted.shape}, but got {found.shape}."
    else:
        problem = f"Expected\n{wanted.round(4)}\nbut got\n{found.round(4)}"
    raise AssertionError(f"{hint}\n{problem}")
