import numpy as np
import pandas as pd
import pytest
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
    fz.write_fis(system, tmp_path / "again.fis")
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
    fz.write_fis(model, tmp_path / "m.fis")
    system = fz.read_fis(tmp_path / "m.fis")
    assert system.input_names == list(X)
    assert_allclose(system.predict(X), model.predict(X), atol=1e-9, rtol=0)
