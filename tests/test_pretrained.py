"""The shipped rules: what they forecast, how they explain it, and whole frames at once."""

import gc
import json
import pickle
import warnings
import weakref

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from test_pooled import collection

import fuzzylib as fz
from fuzzylib.forecasting.core.frames import as_long, mark_filled
from fuzzylib.forecasting.pretrained import batch
from fuzzylib.forecasting.pretrained.forecaster import SHIPPED, shipped_rules
from fuzzylib.forecasting.rules.summaries import PREMISES, Summaries

AIRLINE = fz.datasets.load_airline()
repaired = pytest.mark.filterwarnings("ignore:.*To turn this off", "ignore:.*never changes")


def test_the_file_is_an_ordinary_sugeno_system():
    """Its first step, by the evaluator of the ANFIS chapters. A constant input holds the weight."""
    rules = json.loads(SHIPPED.read_text(encoding="utf-8"))["rules"]
    view = Summaries().view(np.log(AIRLINE.to_numpy(float))[None], np.zeros(1), 12, np.array([1]))
    most = max(rule["weight"] for rule in rules)
    pairs = [[rule["if"].get(name, [0, 1e9]) for rule in rules] for name in PREMISES]
    pairs.append([[np.sqrt(2 * np.log(most / rule["weight"])), 1] for rule in rules])
    sets = [[fz.FuzzySet("gauss", [width, centre]) for centre, width in own] for own in pairs]

    n_inputs = view.inputs.shape[2]
    lines = [[0] * len(sets) + [one[0] for one in rule["line"].values()] + [0] for rule in rules]
    antecedents = [[r] * len(sets) + [-1] * n_inputs for r in range(len(rules))]
    system = fz.SugenoSystem(sets + [[]] * n_inputs, lines, antecedents)
    z = system.predict([[*view.premises[0], 0, *view.inputs[0, 0]]])
    expected = np.exp(view.base[0] + view.scale * z)
    assert_allclose(fz.PretrainedForecaster().predict(y=AIRLINE)["forecast"], expected)


def test_the_summaries_of_a_series_worked_by_hand():
    # A climb of 0.1 a period, with 0.3 added at every second one and taken off at the others.
    x = 0.1 * np.arange(12) + np.resize([0.3, -0.3], 12)
    view = Summaries().view(x[None], np.zeros(1), 2, np.array([1, 2]))
    assert_allclose([view.scale[0], *view.base[0]], [0.1, 1.1 + 0.3, 1.1 - 0.3])
    first, second = (dict(zip(Summaries.inputs, row, strict=True)) for row in view.inputs[0])
    assert_allclose([first["whole level"], first["used season"], first["slow slope"]], [-5.5, 3, 1])
    assert_allclose([second["used season"], second["slow slope"]], [-3, 1.98])
    assert view.premises[0, list(PREMISES).index("trust")] == pytest.approx(1)


@given(
    st.lists(st.floats(-1e9, 1e9) | st.sampled_from([0.0, 1.0]), min_size=1, max_size=70),
    st.sampled_from([1, 2, 4, 7, 12, 52, 365]),
)
@repaired
def test_any_history_gets_quantiles_that_never_cross(y, m):
    frame = fz.PretrainedForecaster(m).predict(70, [2, 50, 80, 95, 99.9], y=y)
    lows, highs = frame.filter(like="-lo-").iloc[:, ::-1], frame.filter(like="-hi-")
    ordered = np.column_stack([lows, frame["forecast"], highs])
    assert np.isfinite(ordered).all() and (np.diff(ordered) >= 0).all()
    assert min(y) < 0 or ordered.min() >= 0


@repaired
@pytest.mark.parametrize("m", [1, 3, 7, 12, 24, 52])
def test_it_beats_the_naive_forecast_and_its_intervals_hold(m):
    many = collection(120, m)
    frame = fz.PretrainedForecaster(m).predict(
        8, 80, y=as_long({k: y[:-8] for k, y in many.items()})
    )
    actual = np.concatenate([y[-8:] for y in many.values()])
    naive = np.concatenate([np.resize(y[:-8][-m:], 8) for y in many.values()])
    assert fz.metrics.mae(actual, frame["forecast"]) < 0.93 * fz.metrics.mae(actual, naive)
    assert 72 < fz.metrics.hit_rate(actual, frame["forecast-lo-80"], frame["forecast-hi-80"]) < 90


@pytest.mark.parametrize("kind", [fz.PretrainedForecaster, fz.PooledSugenoForecaster])
@pytest.mark.parametrize("y", [AIRLINE, AIRLINE - 300], ids=["positive", "signed"])
def test_the_rules_add_up_to_the_forecast_on_the_scale_that_is_named(kind, y):
    model = kind().fit(y)
    rules, expected = model.explain(30), model.predict(30).set_index("ds")["forecast"]
    assert_allclose(rules.groupby("ds")["strength"].sum(), 1)

    def on_scale(values):
        return eval(rules["scale"][0], {"log": np.log, "y": values})

    assert_allclose(on_scale(rules["forecast"]), rules["on_scale"])
    blend = (rules["strength"] * rules["on_scale"]).groupby(rules["ds"]).sum()
    assert_allclose(blend, on_scale(expected))
    assert rules["words"].str.startswith("If a series is ").all() and rules["rule"].nunique() > 1


def test_another_history_keeps_the_fitted_season_unless_it_has_dates():
    model, short = fz.PretrainedForecaster().fit(AIRLINE), AIRLINE.to_numpy()[:20]
    pd.testing.assert_frame_equal(
        model.predict(3, y=short), fz.PretrainedForecaster(12).predict(3, y=short)
    )
    quarters = AIRLINE.resample("QS").sum()
    pd.testing.assert_frame_equal(
        model.predict(3, y=quarters), fz.PretrainedForecaster(4).predict(3, y=quarters)
    )


@pytest.mark.parametrize(
    "wrap",
    [
        fz.RepairedForecaster,
        fz.DeseasonalizedForecaster,
        lambda rules: fz.ConsensusForecaster([rules, fz.DriftForecaster()]),
    ],
)
def test_a_wrapper_gives_it_intervals(wrap):
    frame = wrap(fz.PretrainedForecaster(12)).fit(AIRLINE[:60]).predict(3, 80)
    assert (np.diff(frame[["forecast-lo-80", "forecast", "forecast-hi-80"]]) > 0).all()


def test_filled_values_do_not_narrow_the_intervals():
    rng, widths = np.random.default_rng(0), []
    for _ in range(20):
        y = pd.Series(rng.normal(100, 5, 120))
        observed = (rng.random(120) < 0.5) | (y.index % 119 == 0)
        filled = mark_filled(y.where(observed).interpolate(), observed)
        frame = fz.PretrainedForecaster(12, repairs=False).predict(6, 80, y=filled)
        widths.append(frame["forecast-hi-80"] - frame["forecast-lo-80"])
    assert np.mean(widths) > 0.9 * 2 * 1.28 * 5


def awkward(times):
    """Series of many lengths and ends, with one of each kind that takes a way of its own."""
    many = {name: y.to_numpy() for name, y in collection(12, 12).items()}
    noise = np.random.default_rng(0).normal(100, 3, 50)
    many |= {
        "spike": np.r_[noise[:30], 900, noise[31:]],
        "launch": np.r_[np.zeros(20), noise[:20]],
        "fall": np.linspace(300, 1, 40),
        "stopped": np.r_[noise, np.zeros(5)],
        "flat": np.full(20, 4.0),
        "short": noise[:3],
        "long": np.tile(noise, 8),
    }
    many = {k: pd.Series(y, times[len(k) :][: len(y)]) for k, y in many.items()}
    many["every third"] = pd.Series(noise, times[:150:3])
    return many | {"filled": mark_filled(pd.Series(noise, times[:50]), np.arange(50) % 3 != 2)}


def with_warnings(work):
    with warnings.catch_warnings(record=True, action="always") as said:
        return work(), {str(one.message) for one in said}


@pytest.mark.parametrize(
    "times, season",
    [
        (pd.date_range("1980", periods=420, freq="MS"), None),
        (pd.date_range("2020", periods=420, freq="D", tz="Europe/Berlin"), 7),
        (pd.period_range("1900", periods=420, freq="Q"), None),
        (pd.RangeIndex(420), None),
    ],
    ids=["months", "days", "quarters", "numbers"],
)
def test_a_whole_frame_gets_what_each_series_would(times, season, monkeypatch):
    monkeypatch.setattr(batch, "CELLS", 200)
    many, model = awkward(times), fz.PretrainedForecaster(season)
    long = as_long(many).sort_values("ds", ascending=False)
    frame, said = with_warnings(lambda: model.fit(long).predict(9, [80, 95]))
    assert isinstance(model._fitted_to, batch.Batch)
    assert (
        list(frame["unique_id"].unique()) == list(long["unique_id"].unique()) == list(model.models_)
    )

    expected = set()
    for name, y in many.items():
        alone, own = with_warnings(
            lambda y=y: fz.PretrainedForecaster(season).predict(9, [80, 95], y=y)
        )
        rows = frame[frame["unique_id"] == name].drop(columns="unique_id").reset_index(drop=True)
        pd.testing.assert_frame_equal(rows, alone, rtol=1e-9)
        expected |= {f"Series {name!r}: {note}" for note in own}
    assert said == expected and len(said) >= 3


@repaired
def test_a_fitted_frame_answers_every_other_call():
    long = as_long(collection(4, 12) | {"bad": pd.Series([1, np.nan, 3.0])})
    with pytest.warns(UserWarning, match="'bad' was left out: y contains NaN"):
        model = fz.PretrainedForecaster(12).fit(long)
    expected = model.predict(2)
    long["y"] = 0.0  # the history was copied
    model = pickle.loads(pickle.dumps(model))
    pd.testing.assert_frame_equal(model.predict(2), expected)
    assert_allclose(model.predict_fuzzy(2)["core"], expected["forecast"])
    assert_allclose(model.models_["s1"].predict(2)["forecast"], expected["forecast"][2:4])
    assert model.explain().groupby("unique_id").size().tolist() == [len(shipped_rules().lines)] * 4
    assert len(model.predict_in_sample(last=3)) == 12 and "bad" not in model.models_


@repaired
def test_a_frame_is_freed_with_its_forecaster():
    model = fz.PretrainedForecaster(12).fit(as_long(collection(4, 12)))
    model.predict(2, 80)
    values = weakref.ref(model._fitted_to.panel.values)
    gc.disable()
    try:
        del model
        assert values() is None
    finally:
        gc.enable()
