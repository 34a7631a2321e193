import numpy as np
import pytest

from fuzzylib import metrics


@pytest.mark.parametrize(
    "measure, expected",
    [
        (metrics.rmse, np.sqrt(5 / 3)),
        (metrics.mae, 1),
        (metrics.mape, 25),
        (metrics.smape, 200 / 3 * (1 / 5 + 2 / 14)),
        (metrics.vaf, 75),
        (metrics.ndei, np.sqrt(15 / 56)),
    ],
)
def test_by_hand(measure, expected):
    assert measure([2, 4, 8], [3, 4, 6]) == pytest.approx(expected)


def test_true_quantiles_have_the_best_interval_score():
    y = np.random.default_rng(0).normal(size=20_000)
    scores = [metrics.interval_score(y, 0 * y - z, 0 * y + z, 80) for z in (1.0, 1.2816, 1.6)]
    assert np.argmin(scores) == 1


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: metrics.rmse([1, 2], [1]), "one shape"),
        (lambda: metrics.mae([1, np.nan], [1, 2]), "NaN in row 1"),
        (lambda: metrics.mape([1, 0], [1, 1]), "row 1 is zero"),
        (lambda: metrics.mase([1], [1], [3, 3]), "repeat exactly"),
        (lambda: metrics.interval_score([1], [0], [2], 0.95), "mean 95"),
        (lambda: metrics.mean_range([2], [1]), "above upper"),
    ],
)
def test_undefined_measures_say_why(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
