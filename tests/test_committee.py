import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fuzzylib as fz
from fuzzylib.committee.corners import corner_sums, ridge_weights
from fuzzylib.committee.learning_tree import is_settled
from fuzzylib.committee.views import overlap

co2 = fz.datasets.load_co2().loc["2005":"2009", "trend"]
QUICK = fz.FuzzyNetworkRegressor(1, trainer="lm", spread="output")
GRANULE = fz.Granule('<a & "b">', 2, fz.View(1, 0.3, 0.4), 0.1, {3: (0.1, 0.2, 1 / 3)})
# Format 1 as users may have stored it. It must always read.
STORED = """<granule version="1" expert="Samoa" round="2">
  <view max_range="1.0" upper="0.3" lower="0.4" /><error mean="0.1" />
  <forecast period="3" left="0.1" core="0.2" right="0.4" /><sums>1 2</sums><sums>2 5</sums>
</granule>"""


def experts(**settings):
    t = np.arange(60)
    parts = [np.where((t >= start) & (t < start + 30), co2, np.nan) for start in (0, 15, 30)]
    return [
        fz.Expert(f"e{i}", y, random_state=i, network=QUICK, **settings)
        for i, y in enumerate(parts)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_the_default_beats_the_last_value_in_2009(seed):
    models = {
        "ours": fz.CollaborativeForecaster(random_state=seed),
        "last": fz.LastValueForecaster(),
    }
    ours, last = fz.metrics.score(fz.backtest(models, co2, n_windows=12, refit=False))["rmse"]
    assert ours < last == pytest.approx(0.155, abs=0.001)


@pytest.mark.parametrize("difference", [0, 1])
def test_peers_are_covered_and_no_raw_value_is_sent(difference):
    committee = fz.Committee(experts(difference=difference)).run()
    last = [fz.Granule.from_xml(text) for text in committee.transcript_[-9:-6]]
    for expert in committee.experts:
        wanted = [(t, c) for g in last for t, c in g.forecasts.items() if t not in expert.periods]
        own = expert.predict_fuzzy(expert.inputs([t for t, _ in wanted]))
        theirs = np.array([corners for _, corners in wanted])
        assert (own[:, 0] <= theirs[:, 0] + 1e-8).all() and (own[:, 2] >= theirs[:, 2] - 1e-8).all()
    sent = np.array(re.findall(r"-?\d+\.\d+(?:e-?\d+)?", " ".join(committee.transcript_)), float)
    assert len(sent) > 1000
    assert np.abs(sent[:, None] - np.append(co2, np.diff(co2))).min() > 1e-9


def test_with_fixed_views_the_ranges_do_not_grow():
    members, ranges = experts(pace=0), []
    for number in range(1, 5):
        messages = [expert.publish(number) for expert in members]
        for expert in members:
            expert.receive(messages)
        ranges.append([np.ptp(e.predict_fuzzy(e.inputs(range(4, 60))), 1).mean() for e in members])
    assert (np.diff(ranges, axis=0) <= 1e-9).all()


@pytest.mark.parametrize("crowded, moved", [(1, (1.5, 0.35, 0.25)), (0, (0.5, 0.25, 0.35))])
def test_favouring_and_disfavouring(crowded, moved):
    expert = experts(view=fz.View(1, 0.3, 0.3), pace=0.5, crowded=crowded)[0]
    own = fz.Granule.from_xml(expert.publish(1))
    expert.receive([fz.Granule("peer", 1, fz.View(2, 0.4, 0.2), 0.0, own.forecasts).to_xml()])
    assert_allclose(expert.view, moved)


@pytest.mark.parametrize("fault", [lambda number: 1 / 0, lambda number: "<granule"])
def test_a_round_survives_an_expert_that_fails(fault):
    members = experts()
    members[1].publish = fault
    with pytest.warns(UserWarning, match="number 2 failed to publish"):
        committee = fz.Committee(members, 2).run()
    assert set(committee.history_["expert"]) == {"e0", "e2"}
    assert 0 < committee.predict([[0.16] * 3])[0] < 0.4


def test_granules_read_back_exactly():
    assert fz.Granule.from_xml(GRANULE.to_xml()) == GRANULE
    stored = fz.Granule.from_xml(STORED)
    assert (stored.view.lower, stored.forecasts[3][2], stored.sums[1, 1]) == (0.4, 0.4, 5)


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("<granule", '<!DOCTYPE g [<!ENTITY a "b">]><granule', "DTD"),
        ("</granule>", "", "well-formed"),
        ("</granule>", " " * 8_000_000, "too large"),
        ('version="1"', 'version="2"', "version 2"),
        ('core="0.2"', 'core="nan"', "left <= core"),
        ('core="0.2"', "", "lacks the attribute 'core'"),
        ('upper="0.3"', 'upper="1"', "upper satisfaction"),
        ("<sums>2 5</sums>", "", "square"),
    ],
    ids=range(8),
)
def test_bad_granules_are_refused(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        fz.Granule.from_xml(STORED.replace(old, new))


def test_learning_tree_check_values():
    assert_allclose(fz.view_trend([10, 9, 8.8, 8.6]), [8.19469, -0.19794, 0.99564], atol=1e-5)
    rounds = [(10, 9), (0.3, 0.25), (0.4, 0.4), (8, 8.5), (0.2, 0.25), (0.5, 0.45), (0.45, 0.5)]
    finals = [fz.view_trend(pair).final for pair in rounds]
    assert_allclose(finals, [8.1, 0.2083, 0.4, 9.0313, 0.3125, 0.405, 0.5556], atol=1e-4)


def test_false_stops_on_noise():
    noise = np.exp(np.random.default_rng(0).normal(0, 0.1, (1500, 3, 3, 3)))
    assert np.mean([is_settled(v, 0.5, "any") for v in noise]) == pytest.approx(0.33, abs=0.04)
    assert np.mean([is_settled(v, 0.5, "all") for v in noise]) < 0.01
    assert not is_settled(noise[0, :, :2], 0.5, "any")


def test_pooled_sums_give_the_ridge_fit_on_pooled_rows():
    from sklearn.linear_model import Ridge

    rng = np.random.default_rng(0)
    corners, y = rng.normal(size=(30, 2, 3)), rng.normal(size=30)
    w = ridge_weights(corner_sums(corners[:10], y[:10]) + corner_sums(corners[10:], y[10:]))
    F, base = corners.reshape(30, 6), corners[:, :, 1].mean(axis=1)
    ridge = Ridge(30 * F.var(axis=0).sum()).fit(F, y - base)
    assert_allclose(w[0] + F @ w[1:], base + ridge.predict(F))


@pytest.mark.parametrize("difference", [0, 1], ids=["levels", "rises"])
def test_least_squares_from_sums_is_equation_45_on_the_rows(difference):
    members = experts(difference=difference)
    committee = fz.Committee(members, 1, aggregate="least-squares").run()
    rows = np.concatenate([expert.periods for expert in members])
    corners = np.hstack([expert.predict_fuzzy(expert.inputs(rows)) for expert in members])
    actual = (co2.diff() if difference else co2).to_numpy()[rows]

    # The paper's 18 columns: each corner, and then its membership
    memberships = np.broadcast_to(np.tile([0, 1, 0], 3), corners.shape)
    printed = np.stack([corners - actual.mean(), memberships], axis=-1).reshape(len(rows), 18)
    fitted = printed @ np.linalg.lstsq(printed, actual, rcond=1e-10)[0]
    assert_allclose(committee.weights_[0] + corners @ committee.weights_[1:], fitted, atol=1e-3)


def test_an_expert_learns_from_the_periods_that_it_is_given():
    y, periods = co2.to_numpy(), [20, 5, 9, 12, 13, 17]
    changed = np.where(np.arange(60) == 40, 0, y)
    one, other = (fz.Expert("e", v, network=QUICK, periods=periods) for v in (y, changed))
    assert list(fz.Granule.from_xml(one.publish(1)).forecasts) == sorted(periods)
    assert one.publish(2) == other.publish(2)


@pytest.mark.parametrize(
    "periods, cause",
    [
        ([1, 5, 6, 7, 8], "period 1"),
        (range(56, 61), "period 60"),
        ([5, 6], "has 2"),
        ([5.5], "5.5"),
    ],
)
def test_periods_that_cannot_be_used_are_named(periods, cause):
    with pytest.raises(ValueError, match=cause):
        fz.Expert("e", co2, periods=periods)


def test_overlap_by_hand():
    own, theirs = np.array([[0, 1, 4], [0, 1, 2]]), np.array([[1, 2, 5], [3, 4, 5]])
    assert overlap(own, theirs) == (3 + 0) / (5 + 5)
