"""Imports point down the package's layers only, and hooks are called from one place."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import fuzzylib as fz

LAYERS = [
    {"cli", "report", "__main__"},
    {"plots", "files"},
    {"committee"},
    {"forecasting"},
    {"models"},
    {"sets", "metrics", "datasets", "verdicts"},
    {"_checks", "_disk", "_parallel", "_time", "_warnings", "__version__"},
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names}
HOOKS = {"_needs", "_fit", "_forecast", "_traits", "_memory", "_forecast_paths", "_fit_together"}
HOOKS |= {"_widths"}
PACKAGE = Path(fz.__file__).parent
SOURCES = {
    file.relative_to(PACKAGE).as_posix(): file.read_text(encoding="utf-8")
    for file in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}
}


def imported(file, source):
    """The full name of everything that the file imports."""
    package = ".".join(["fuzzylib", *Path(file).parent.parts])
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def upward_imports(file, source):
    """The package itself and its public names stand above every layer."""
    own = DEPTH[Path(file).parts[0].removesuffix(".py")]
    names = [f"{name}.".split(".") for name in imported(file, source)]
    return [name[1] for name in names if name[0] == "fuzzylib" and DEPTH.get(name[1], -1) < own]


def test_imports_point_down():
    found = {file: upward_imports(file, source) for file, source in SOURCES.items()}
    assert {file: names for file, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "planted",
    [
        "from ...cli import main",
        "from ... import plots",
        "from ... import AutoForecaster",
        "from fuzzylib.forecasting.core import lags",
        "import fuzzylib.report",
        "import fuzzylib as fz",
        "def late():\n    from ...files.series import read",
    ],
)
def test_an_upward_import_is_caught(planted):
    assert upward_imports("models/anfis/system.py", planted)


def reaches_into_hooks(source):
    uses = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute)]
    return any(
        use.attr in HOOKS and ast.unparse(use.value) not in ("self", "super()") for use in uses
    )


def test_only_the_interface_calls_another_forecasters_hooks():
    assert reaches_into_hooks("self.inner._forecast(y, 1, None)")
    reaching = [file for file, source in SOURCES.items() if reaches_into_hooks(source)]
    assert reaching == ["forecasting/core/method.py"]


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, fuzzylib; print({'sklearn', 'pandas', 'cvxpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
