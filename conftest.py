"""Settings shared by the tests and the docstring examples."""

from typing import Any

import matplotlib
import numpy as np
import pytest
from hypothesis import settings
from nbval.kernel import RunningKernel

import fuzzylib as fz

matplotlib.use("Agg")
settings.register_profile("quick", max_examples=50, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def example_names(doctest_namespace: dict[str, Any]) -> None:
    doctest_namespace.update(fz=fz, np=np)


def _with_history(kernel: RunningKernel, source: str, allow_stdin: bool | None = None) -> str:
    """IPython heeds a closing semicolon only if it keeps history, and nbval keeps none."""
    return kernel.kc.execute(source, allow_stdin=allow_stdin, stop_on_error=False)


RunningKernel.execute_cell_input = _with_history
