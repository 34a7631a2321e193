"""Settings shared by the tests and the docstring examples."""

from typing import Any

import matplotlib
import numpy as np
import pytest
from hypothesis import settings

import fuzzylib as fz

matplotlib.use("Agg")
settings.register_profile("quick", max_examples=50, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def example_names(doctest_namespace: dict[str, Any]) -> None:
    doctest_namespace.update(fz=fz, np=np)
