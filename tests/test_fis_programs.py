"""Exports, loaded and evaluated by Octave's fuzzy-logic-toolkit and by fuzzylite themselves."""

import os
import re
import shutil
import subprocess
import warnings
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fuzzylib as fz
from fuzzylib.files.fis.spelling import RESERVED
from fuzzylib.models.anfis.logic import AND, OR, Logic, Modifier, RuleLogic
from fuzzylib.sets.shapes import SHAPES

PACKAGES = {"octave": "octave-fuzzy-logic-toolkit", "fuzzylite": "fuzzylite"}
LOAD = "warning off; pkg load fuzzy-logic-toolkit;"
X = np.random.default_rng(0).uniform(0, 4, (12, 3))


def run(*command, folder=None):
    options = dict(capture_output=True, text=True, errors="replace", timeout=120, cwd=folder)
    return subprocess.run(command, stdin=subprocess.DEVNULL, **options)


@cache
def installed(program):
    if program == "fuzzylite":
        return bool(shutil.which("fuzzylite"))
    return bool(shutil.which("octave-cli")) and run("octave-cli", "--eval", LOAD).returncode == 0


def needs(program):
    if not installed(program):
        stop = pytest.fail if os.environ.get("FUZZYLIB_REQUIRE_FIS_PROGRAMS") else pytest.skip
        stop(f"{program} is not installed (Debian: apt-get install {PACKAGES[program]})")
    return program


@pytest.fixture(params=PACKAGES)
def program(request):
    return needs(request.param)


def outputs_in(program, path, X):
    """A row for each row of X. It fails with the program's own words if they give none."""
    folder, results = path.parent, path.parent / "y.txt"
    np.savetxt(folder / "X.txt", X, fmt="%.17g")
    if program == "octave":
        script = f"y = evalfis(load('X.txt'), readfis('{path.name}')); save -ascii -double y.txt y"
        done = run("octave-cli", "--eval", LOAD + script, folder=folder)
    else:
        formats = "-if fis -of fld -d X.txt -o y.txt -decimals 17 -dheader false -dinputs false"
        done = run("fuzzylite", "-i", path.name, *formats.split(), folder=folder)
    if not results.exists() or not results.stat().st_size:
        raise RuntimeError(done.stdout + done.stderr)
    return np.loadtxt(results, ndmin=2)


@pytest.fixture
def export(tmp_path):
    """Gives the file, and the warnings as one text."""

    def export(system, target=None):
        with warnings.catch_warnings(record=True, action="always") as said:
            fz.write_fis(system, tmp_path / "my model.fis", target=target)
        return tmp_path / "my model.fis", "\n".join(str(one.message) for one in said)

    return export


def check(program, path, system, X=X):
    """fuzzylite drops rules that are weaker than a millionth."""
    X = np.asarray(X)[:, : len(system.input_names)]
    ours = system.predict(X).reshape(len(X), -1)
    tolerance = 1e-10 if program == "octave" else 1e-4
    assert_allclose(outputs_in(program, path, X), ours, atol=tolerance * np.abs(ours).max(), rtol=0)


def trained(**options):
    frame = pd.DataFrame(np.random.default_rng(1).uniform(0, 4, (200, 2)), columns=["a", "b"])
    model = fz.ANFISRegressor(**options).fit(frame, np.sin(frame["a"]) * frame["b"])
    ends = frame.iloc[[*frame.idxmin(), *frame.idxmax()]]
    return model.system_, pd.concat([frame[:12], ends])


@pytest.mark.parametrize(
    "options",
    [{"mf": shape} for shape in SHAPES if shape not in ("gbell", "s", "z")]
    + [{"n_mfs": 1}, {"rules": "cluster", "mf": "gauss"}, {"n_mfs": 4, "mf": "gauss"}],
    ids=str,
)
def test_one_file_of_a_trained_anfis_serves_both(program, export, options):
    system, inputs = trained(**options)
    path, said = export(system)
    check(program, path, system, inputs)
    assert "Octave" not in said


def test_the_default_anfis(program, export):
    system, inputs = trained()
    check(program, export(system, program)[0], system, inputs)


def test_trained_bells_need_the_option_and_the_warning_says_so(export):
    system, inputs = trained()
    path, said = export(system)
    assert "4 bell set(s)" in said and "target='octave'" in said
    with pytest.raises(RuntimeError, match="gbellmf"):
        outputs_in(needs("octave"), path, inputs)

    path, said = export(system, "octave")
    assert "changes no output" in said and fz.read_fis(path).sets == system.sets


def made(sets, rules=None, outputs=1, names=("a", "b", "c"), **logic):
    """Three inputs with the same sets. Each rule is its sets, and then its RuleLogic."""
    used = [rule[0] for rule in rules] if rules else [[k] * 3 for k in range(len(sets))]
    return fz.SugenoSystem(
        [sets] * 3,
        np.random.default_rng(2).normal(size=(len(used), 4, outputs)),
        used,
        input_names=names,
        input_ranges=[[0, 4]] * 3,
        logic=Logic(tuple(rule[1] for rule in rules), **logic) if rules else None,
    )


WIDE = fz.FuzzySet("gauss", [3, 2], "wide")


def test_every_shape_with_its_edge_cases(program, export):
    edge_cases = [
        *[("tri", [0, 0, 3]), ("tri", [1, 4, 4]), ("tri", [2, 2, 2]), ("tri", [-1, 2, 5])],
        *[("trap", [1, 1, 3, 3]), ("trap", [0, 2, 2, 4]), ("pi", [1, 1, 3, 3])],
        *[("pi", [0, 1, 2, 4]), ("s", [2, 2]), ("s", [0, 3]), ("z", [2, 2]), ("z", [1, 4])],
        *[("gauss2", [1, 3, 1, 1]), ("sigmoid", [-2, 1]), ("gbell", [1, 3, 2])],
    ]
    system = made([WIDE, *(fz.FuzzySet(*one) for one in edge_cases)])
    path, said = export(system)
    check(program, path, system, np.vstack([X, [[0, 0, 0], [4, 4, 4], [2.5, 2.5, 2.5]]]))
    assert "vertical side" in said and "Octave" not in said


@pytest.mark.parametrize(
    "names",
    [
        ("unit price", "unit-price", "unit_price"),
        ("цена", "спрос", "y"),
        ("max", "and", "it's 5% #1"),
    ],
    ids=["alike", "foreign", "reserved"],
)
def test_awkward_names(program, export, names):
    words = ["very", "not", "very low", "very-low", "same", "same", "[a]: b, c='d'", "низ", "верх"]
    sets = [fz.FuzzySet("gauss", [2, k / 2], word) for k, word in enumerate(words)]
    system = made(sets, names=names)
    path, said = export(system)
    check(program, path, system)
    assert repr(names[0]) in said and fz.read_fis(path).rules() == system.rules()


def test_every_reserved_word_as_an_input(export):
    names = sorted(RESERVED)
    sets = [[fz.FuzzySet("gauss", [9, c]) for c in (0, 4)]] * len(names)
    lines = np.arange(2 * len(names) + 2).reshape(2, -1)
    system = fz.SugenoSystem(sets, lines, [[0] * len(names), [1] * len(names)], input_names=names)
    check(needs("fuzzylite"), export(system)[0], system, np.tile(X, 20))


PLAIN, NOT, VERY = Modifier(), Modifier(0, True), Modifier(20)
SETS = [fz.FuzzySet("trap", [-3, 0.5, 2, 6], "low"), fz.FuzzySet("s", [1, 3], "high"), WIDE]
ALWAYS = ([-1, -1, -1], RuleLogic((None,) * 3, (PLAIN, PLAIN), weight=0.1))


@pytest.mark.parametrize("and_method, or_method", list(zip(AND, OR, strict=True)))
@pytest.mark.parametrize("averages", [True, False])
def test_norms_hedges_and_weights(program, export, and_method, or_method, averages):
    rules = [
        ([0, 1, -1], RuleLogic((PLAIN, NOT, None), (PLAIN, PLAIN), weight=1 / 3)),
        ([1, -1, 0], RuleLogic((VERY, None, Modifier(5, True)), (PLAIN, None), uses_or=True)),
        ([-1, 2, 1], RuleLogic((None, Modifier(40), PLAIN), (PLAIN, NOT))),
        ALWAYS,
    ]
    system = made(SETS, rules, 2, and_method=and_method, or_method=or_method, averages=averages)
    path, said = export(system)
    assert ("target='octave'" in said) == (or_method == "probor")
    check(program, export(system, program)[0] if said else path, system)


def with_one_rule(inputs, outputs, **logic):
    return made(SETS, [([0, 1, 0], RuleLogic(inputs, outputs, 0.7)), ALWAYS], 2, **logic)


#: Each with whether Octave can be given the same outputs.
DISPUTED = {
    "very": (with_one_rule((PLAIN, Modifier(5), VERY), (PLAIN, VERY)), True),
    "carried": (with_one_rule((PLAIN,) * 3, (Modifier(5), NOT), and_method="min"), True),
    "not carried": (with_one_rule((PLAIN,) * 3, (NOT, PLAIN)), True),
    "very not": (with_one_rule((NOT, PLAIN, PLAIN), (VERY, None)), False),
    "extremely": (with_one_rule((PLAIN, Modifier(30), PLAIN), (PLAIN, PLAIN)), False),
    "drastic": (with_one_rule((PLAIN,) * 3, (PLAIN, PLAIN), and_method="drastic_product"), False),
}


@pytest.mark.parametrize("name", DISPUTED)
def test_where_the_programs_disagree(program, export, name):
    system, expressible = DISPUTED[name]
    path, said = export(system)
    assert "in rule 1, Octave" in said
    if program == "fuzzylite":
        return check(program, path, system)
    inputs = np.vstack([X, [1, 2, 3]])
    assert not np.allclose(outputs_in(program, path, inputs), system.predict(inputs))

    path, said = export(system, "octave")
    written = fz.read_fis(path)
    check(program, path, system if expressible else written, inputs)
    assert ("The outputs stay the same" in said) == expressible
    if not expressible:
        stated = float(re.search(r"y1 moves by up to (\S+)", said)[1])
        assert 0 < np.abs(written.predict(inputs) - system.predict(inputs))[:, 0].max() <= stated
