import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.linear_model import LinearRegression
from sklearn.neighbors import KNeighborsRegressor

import fuzzylib as fz
from fuzzylib.forecasting.calibration import stretches


def mixed(seed):
    return fz.datasets.make_mixed_series(seed).to_numpy()


@pytest.mark.parametrize("model", [fz.LastValueForecaster(), fz.ThetaForecaster()], ids=repr)
def test_coverage_on_200_series(model):
    inside = []
    for y in map(mixed, range(200)):
        frame, actual = model.fit(y[:-12]).predict(12, [80, 95]), y[-12:]
        ends = [[frame[f"forecast-{side}-{level}"] for side in ("lo", "hi")] for level in (80, 95)]
        inside.append([fz.metrics.hit_rate(actual, *pair) for pair in ends])
    assert_allclose(np.mean(inside, axis=0), [80, 95], atol=3)


def test_the_rank_by_hand():
    scores = [np.array([[3.0], [-9], [1], [7], [-5], [2], [8], [4], [6]])]
    assert [stretches(scores, level, 1).item() for level in (50, 80, 81)] == [5, 8, 9]
    with pytest.raises(ValueError, match="at least 19 past forecast errors.* 9"):
        stretches(scores, 95, 1)


def test_a_model_that_memorises_its_training_data_still_gets_wide_intervals():
    y = np.random.default_rng(0).normal(size=200)
    frame = fz.LaggedForecaster(KNeighborsRegressor(1)).fit(y).predict(1, 95)
    assert (frame["forecast-hi-95"] - frame["forecast-lo-95"]).item() > 3.9


def test_a_fuzzy_range_keeps_its_shape():
    y = 10 + np.random.default_rng(0).exponential(size=120)
    model = fz.LaggedForecaster(fz.CompromiseRegressor(), 1).fit(y)
    (left, _, right), (f, low, high) = (
        p.iloc[0, 1:] for p in (model.predict_fuzzy(), model.predict(1, 80))
    )
    assert right - f > 1.2 * (f - left)
    assert_allclose((high - f) / (f - low), (right - f) / (f - left))


def test_intervals_with_drivers():
    x = np.random.default_rng(0).normal(size=(83, 2))
    y = 5 * x[:, 0] + 0.1 * x[:, 1]
    frame = (
        fz.LaggedForecaster(LinearRegression(), 1)
        .fit(y[:80], x[:80, :1])
        .predict(3, 95, X=x[80:, :1])
    )
    assert (frame["forecast-hi-95"] - frame["forecast-lo-95"]).max() < 1.5
    assert_allclose(frame["forecast"], y[80:], atol=0.4)


def test_consensus_takes_the_middle_expert_on_each_side():
    y = mixed(0)
    experts = [fz.LastValueForecaster(), fz.MeanForecaster(), fz.MovingAverageForecaster()]
    ends = np.median([expert.fit(y).predict(1, 90).iloc[0, 2:] for expert in experts], axis=0)
    assert_allclose(
        fz.ConsensusForecaster(experts).fit(y).predict_fuzzy()[["left", "right"]], [ends]
    )
