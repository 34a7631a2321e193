"""The rule base file."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from test_pooled import collection

import fuzzylib as fz
from fuzzylib.forecasting.core.frames import as_long
from fuzzylib.forecasting.pretrained.forecaster import SHIPPED
from fuzzylib.forecasting.rules.storage import read_rules, write_rules

SAVED = Path(__file__).parent / "saved"
AIRLINE = fz.datasets.load_airline()


def small_file():
    return json.loads((SAVED / "rules-1-summaries.json").read_text(encoding="utf-8"))


def test_the_shipped_file_is_small_and_says_where_it_came_from():
    about = fz.PretrainedForecaster().fit([1, 2]).about_
    assert SHIPPED.stat().st_size < 1_000_000 and "CC BY 4.0" in about["credit"]
    names = " ".join(source["name"] for source in about["sources"]).lower()
    assert not any(test in names for test in ("m1", "m3", "tourism", "nn5", "cif"))


def test_nothing_is_lost_on_the_way_through_a_file(tmp_path):
    write_rules(read_rules(SHIPPED), tmp_path / "again.json", 4)
    assert (tmp_path / "again.json").read_bytes() == SHIPPED.read_bytes()


@pytest.mark.parametrize("kind", ["summaries", "lags"])
def test_files_of_version_1_forecast_as_they_did(kind):
    model = fz.PretrainedForecaster(rules=SAVED / f"rules-1-{kind}.json")
    y = AIRLINE if kind == "summaries" else AIRLINE.resample("QS").sum()
    then = pd.read_csv(SAVED / f"rules-1-{kind}.csv")
    assert_allclose(model.predict(len(then), 80, y=y).drop(columns="ds"), then, rtol=1e-7)


@pytest.mark.filterwarnings("ignore:.*To turn this off")
def test_a_saved_pooled_model_forecasts_as_it_did(tmp_path):
    many = collection(60, 4)
    pasts = as_long({name: y[:-4] for name, y in many.items()})
    pooled = fz.PooledSugenoForecaster(4, repairs=False).fit(pasts)
    pooled.save(tmp_path / "rules.json")
    loaded = fz.PretrainedForecaster(rules=tmp_path / "rules.json", repairs=False).fit(pasts)
    pd.testing.assert_frame_equal(loaded.predict(20), pooled.predict(20))  # with feedback
    pd.testing.assert_frame_equal(loaded.explain(20), pooled.explain(20))

    frame, actual = loaded.predict(4, 80), np.concatenate([y[-4:] for y in many.values()])
    assert 70 < fz.metrics.hit_rate(actual, frame["forecast-lo-80"], frame["forecast-hi-80"]) < 90
    with pytest.warns(UserWarning, match="season of 4, but the dates suggest 12"):
        loaded.fit(AIRLINE)
    with pytest.raises(ValueError, match="learned for a season of 4; got 12"):
        fz.PretrainedForecaster(12, tmp_path / "rules.json").fit(AIRLINE)


@pytest.mark.parametrize(
    "place, value, words",
    [
        (["version"], 2, "version 2.*Upgrade"),
        (["version"], "1", "its version must be"),
        (["format"], "other", "no rule base"),
        (["rules"], [], "no rules"),
        (["steps", 1], 1, "steps must rise"),
        (["view", "kind"], "os.system", "kind must be"),
        (["rules", 1, "if", "colour"], [0, 1], "rule 2, there is no premise 'colour'"),
        (["rules", 0, "if", "noise"], [0, 0], "width of 'noise' must be positive"),
        (["rules", 0, "line", "constant", 0], float("nan"), "line's 'constant' holds nan"),
        (["rules", 0, "line", "other"], [], "stray 'other'"),
        (["rules", 0, "spread", "range", 0], -1, "no spread negative"),
        (["rules", 0, "shape", 0], 5, "shape must rise"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_by_name(tmp_path, place, value, words):
    file = part = small_file()
    for key in place[:-1]:
        part = part[key]
    part[place[-1]] = value
    (tmp_path / "bad.json").write_text(json.dumps(file))
    with pytest.raises(ValueError, match=f"bad.json: .*{words}"):
        fz.PretrainedForecaster(rules=tmp_path / "bad.json").fit(AIRLINE)


@pytest.mark.parametrize("text", [b"", b"\xff\xfe\x00", b"[" * 100_000, b'{"format": "fuzzylib ru'])
def test_a_file_that_is_not_json(tmp_path, text):
    (tmp_path / "bad.json").write_bytes(text)
    with pytest.raises(ValueError, match="damaged, or is not JSON"):
        read_rules(tmp_path / "bad.json")


@settings(max_examples=60)
@given(st.data(), st.sampled_from([None, True, -1, 0, 1e300, 10**400, "x", [], {}, [[1]]]))
def test_any_one_change_is_refused_or_harmless(tmp_path_factory, data, value):
    file = part = small_file()
    while True:
        key = data.draw(st.sampled_from(list(part if isinstance(part, dict) else range(len(part)))))
        if not isinstance(part[key], dict | list) or data.draw(st.integers(0, 4)) == 0:
            break
        part = part[key]
    part[key] = value
    path = tmp_path_factory.mktemp("rules") / "r.json"
    path.write_text(json.dumps(file))
    try:
        rules = read_rules(path)
    except ValueError as error:
        assert "r.json" in str(error)
    else:
        assert np.isfinite(rules.outlook(AIRLINE.to_numpy(float)[None], 12, 3).widths(80)).all()
