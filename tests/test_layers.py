"""Imports point down the package's layers only."""

import ast
import subprocess
import sys
from pathlib import Path

import fuzzylib as fz

LAYERS = [
    {"cli", "report", "__main__"},
    {"plots", "files"},
    {"committee"},
    {"forecasting"},
    {"models"},
    {"sets", "metrics", "datasets", "verdicts"},
    {"_checks", "_parallel", "_time"},
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names}
PACKAGE = Path(fz.__file__).parent


def test_imports_point_down():
    upward = []
    for file in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        parts = file.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                targets = [node.module] if node.module else [alias.name for alias in node.names]
                depths = [DEPTH.get(target.split(".")[0], 99) for target in targets]
                upward += [(file.name, node.module)] * (min(depths) < DEPTH[parts[0]])
    assert upward == []


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, fuzzylib; print({'sklearn', 'pandas', 'cvxpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
