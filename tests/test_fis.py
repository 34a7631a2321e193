import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import fuzzylib as fz

TEXT = """% A small system
[System]
Name = 'fan'
Type = 'sugeno'
NumInputs = 2
NumOutputs = 1
NumRules = 3
AndMethod = 'min'
OrMethod = 'probor'
DefuzzMethod = 'wtaver'
[Input1]
Name='heat %'
Range=[0 10]
NumMFs=1
MF1='high':'trimf',[0 10 20 0]
[Input2]
Name='damp'
Range=[0 10]
NumMFs=1
MF1='high':'trapmf',[0 10 20 30]
[Output1]
Name='speed'
Range=[0 10]
NumMFs=2
MF1='a':'constant',[10]
MF2='b':'linear',[1 2 3]
[Rules]
1 -1, 1 (0.5) : 1
1.000 1.000 , 2.000 (1.000) : 2
0 1.2, 1 (1) : 1  # very
"""


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "f.fis").write_text(text)
        return fz.read_fis(tmp_path / "f.fis")

    return read


@pytest.mark.parametrize("method, divisor", [("wtaver", 0.2 + 0.92 + 0.36), ("wtsum", 1)])
def test_by_hand_and_after_a_round_trip(read, tmp_path, method, divisor):
    # At (8, 6) the strengths are 0.5 min(0.8, 0.4), 0.8 + 0.6 - 0.48, and 0.6 squared.
    system = read(TEXT.replace("wtaver", method))
    with pytest.warns(UserWarning, match="'heat %' is written as heat"):
        fz.write_fis(system, tmp_path / "again.fis", target="fuzzylite")
    for one in (system, fz.read_fis(tmp_path / "again.fis")):
        assert_allclose(one.predict([[8, 6]]), (0.2 * 10 + 0.92 * 23 + 0.36 * 10) / divisor)
        assert_allclose(one.layers([[8, 6]]).strengths, [[0.2, 0.92, 0.36]])
        assert (
            one.rules()[0] == "If heat % is high and damp is not high then speed = 10 (weight 0.5)"
        )


def test_where_no_rule_fires_there_is_a_warning(read):
    with pytest.warns(UserWarning, match="No rule fires"):
        assert np.isfinite(read(TEXT).predict([[-5, -5]])).all()


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("'sugeno'", "'mamdani'", "Line 4: Type 'mamdani'"),
        ("[10]", "[0 0.3]", "Line 25: 'constant' takes 1"),
        ("trimf", "dsigmf", "Line 15: 'dsigmf'"),
        ("'min'", "'mine'", "Line 8: AndMethod 'mine'"),
        ("1 -1,", "1 -2,", "Line 28: -2"),
        ("NumRules = 3", "NumRules = 4", "Line 7"),
        ("NumRules = 3", "NumRules = 99999999", "from 1 to"),
        ("[0 10 20 30]", "[0 10 5 30]", "Line 20.*rising"),
    ],
)
def test_refusals_name_the_line(read, old, new, cause):
    with pytest.raises(ValueError, match=cause):
        read(TEXT.replace(old, new))


@pytest.mark.parametrize(
    "options",
    [{"mf": mf} for mf in ("gbell", "gauss2", "sigmoid", "pi")]
    + [{"n_mfs": 1}, {"rules": "cluster"}],
)
def test_a_trained_anfis_reads_back(tmp_path, options):
    rng = np.random.default_rng(0)
    X = pd.DataFrame({"it's": rng.normal(500, 30, 80), "b": rng.normal(0, 0.01, 80), "fixed": 7})
    Y = np.column_stack([np.sin(X["it's"] / 30), 1000 * X["b"] ** 2])
    model = fz.ANFISRegressor(**options).fit(X, Y)
    with pytest.warns(UserWarning, match="is written as it_s"):
        fz.write_fis(model, tmp_path / "m.fis", target="fuzzylite")
    system = fz.read_fis(tmp_path / "m.fis")
    assert system.input_names == list(X)
    assert_allclose(system.predict(X), model.predict(X), atol=1e-9, rtol=0)


@pytest.mark.parametrize(
    "rule, strength", [("0 1.2, 1.2 (1) : 1", 0.36**2), ("0 1.3, 1 (1) : 1", 1 - 2 * 0.4**2)]
)
def test_where_the_programs_disagree_a_warning_names_the_line(read, rule, strength):
    with pytest.warns(UserWarning, match="Line 30: programs disagree"):
        system = read(TEXT.replace("0 1.2, 1 (1) : 1", rule).replace("wtaver", "wtsum"))
    assert_allclose(system.predict([[8, 6]]), 0.2 * 10 + 0.92 * 23 + strength * 10)


@given(
    st.lists(
        st.text(max_size=8) | st.sampled_from(["a b", "a-b", "a_b", "a_b_2"]),
        min_size=5,
        max_size=5,
    )
)
def test_any_names_are_written_safely_and_come_back(tmp_path_factory, names):
    sets = [fz.FuzzySet("tri", [0, 0, 1], name or "low") for name in names[3:]]
    system = fz.SugenoSystem(
        [sets, sets], np.ones((4, 3)), input_names=names[:2], output_names=names[2:3]
    )
    path = tmp_path_factory.mktemp("names") / "a file's name.fis"
    with warnings.catch_warnings(action="ignore"):
        fz.write_fis(system, path)
    again = fz.read_fis(path)
    assert (again.input_names + again.output_names, again.sets) == (names[:3], system.sets)

    written = [line[6:-1] for line in path.read_text("ascii").split("\n") if line[:5] == "Name="]
    assert len(set(written[1:])) == 3 and all(f"_{name}".isidentifier() for name in written)


def test_a_name_that_is_edited_in_the_file_holds(tmp_path):
    system = fz.SugenoSystem([[fz.FuzzySet("s", [0, 1])]], [[1, 0]], input_names=["unit price"])
    with pytest.warns(UserWarning, match="'unit price' is written as unit_price"):
        fz.write_fis(system, path := tmp_path / "f.fis")
    path.write_text(path.read_text().replace("'unit_price'", "'cost'"))
    assert fz.read_fis(path).input_names == ["cost"]


@pytest.mark.parametrize(
    "old, new, said",
    [
        ("DefuzzMethod", "AggMethod = 'max'\nDefuzzMethod", "Line 10: .*share an output term"),
        ("0 1.2, 1", "0 0, 1", "Line 30: .*no premise"),
    ],
)
def test_other_disputes(read, old, new, said):
    with pytest.warns(UserWarning, match=said):
        read(TEXT.replace(old, new))


def test_the_set_that_stands_for_none_is_told_of_and_taken_out(tmp_path):
    sets = [[fz.FuzzySet("gauss", [1, 0], "a")], []]
    system = fz.SugenoSystem(sets, [[0, 0, 1], [0, 0, 5]], [[0, -1], [-1, -1]])
    with pytest.warns(UserWarning, match="'x1' gets the set 'anything'.*'x2' gets"):
        fz.write_fis(system, tmp_path / "f.fis")
    again = fz.read_fis(tmp_path / "f.fis")
    assert (again.sets, again.rules()) == (system.sets, system.rules())


@pytest.mark.parametrize(
    "shape, corners, said", [("tri", [0, 1e-9, 2e-9], "spans only"), ("s", [1, 1], "curved set")]
)
def test_where_fuzzylite_will_differ_there_is_a_warning(tmp_path, shape, corners, said):
    system = fz.SugenoSystem([[fz.FuzzySet(shape, corners)]], [[0, 1]])
    with warnings.catch_warnings(record=True, action="always") as found:
        fz.write_fis(system, tmp_path / "f.fis", target="fuzzylite")
    assert said in str(found[-1].message)


def test_an_unknown_target(read, tmp_path):
    with pytest.raises(ValueError, match="target must be one of"):
        fz.write_fis(read(TEXT), tmp_path / "g.fis", target="scilab")


@pytest.mark.filterwarnings("ignore:.*programs disagree")
@pytest.mark.parametrize("name", ["trained", "logic"])
def test_files_of_the_first_release_open_whole(name):
    """That release wrote each file, and then the names, rules and outputs that it read from it."""
    folder = Path(__file__).parent / "released"
    system = fz.read_fis(folder / f"{name}.fis")
    then = json.loads((folder / f"{name}.json").read_text("utf-8"))
    assert system.rules(12) == then["rules"] and system.input_ranges.tolist() == then["ranges"]
    assert [[[s.name, s.shape, *s.parameters] for s in of] for of in system.sets] == then["sets"]
    assert_allclose(system.predict(then["X"]), then["y"], rtol=1e-10)
