"""Measures of forecasts and of ranges. Each takes the actual values first.

Values are matched by position, not by index.
"""

from collections.abc import Callable, Sequence
from typing import SupportsFloat

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.metrics import explained_variance_score, mean_absolute_error, root_mean_squared_error

from ._checks import Array, check_finite, check_integer, check_level


def _aligned(**named: ArrayLike) -> list[Array]:
    arrays = [np.atleast_1d(np.asarray(values, dtype=float)) for values in named.values()]
    shapes = dict(zip(named, (array.shape for array in arrays), strict=True))
    if len(set(shapes.values())) > 1 or not arrays[0].size:
        raise ValueError(f"Expected non-empty arrays of one shape; got {shapes}.")
    return [check_finite(name, array).ravel() for name, array in zip(named, arrays, strict=True)]


def _nonzero(scale: SupportsFloat, measure: str, what: str) -> float:
    if float(scale) == 0:
        raise ValueError(f"{measure} is undefined, because {what}. Use MAE or RMSE.")
    return float(scale)


def _widths(lower: Array, upper: Array) -> Array:
    if (lower > upper).any():
        raise ValueError(f"lower is above upper in row {np.argmax(lower > upper)}.")
    return upper - lower


def rmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Root mean squared error, in the data's units.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.

    Returns
    -------
    float
        The root of the mean of (actual - forecast)^2.

    Examples
    --------
    >>> fz.metrics.rmse([0, 0], [1, 7])
    5.0
    """
    return float(root_mean_squared_error(*_aligned(actual=actual, forecast=forecast)))


def mae(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute error, in the data's units.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.

    Returns
    -------
    float
        The mean size of actual - forecast.

    Examples
    --------
    >>> fz.metrics.mae([0, 0], [1, 7])
    4.0
    """
    return float(mean_absolute_error(*_aligned(actual=actual, forecast=forecast)))


def mape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute error as a percentage of each actual value. A zero is refused.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.

    Returns
    -------
    float
        In per cent.

    Examples
    --------
    >>> fz.metrics.mape([100, 200], [125, 200])
    12.5
    """
    y, f = _aligned(actual=actual, forecast=forecast)
    _nonzero(np.abs(y).min(), "MAPE", f"the actual value in row {np.abs(y).argmin()} is zero")
    return float(100 * np.mean(np.abs((y - f) / y)))


def smape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Symmetric MAPE, from 0 to 200. Zero forecast as zero counts as no error.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.

    Returns
    -------
    float
        The mean of ``200 |actual - forecast| / (|actual| + |forecast|)``.

    Examples
    --------
    >>> fz.metrics.smape([100, 0], [300, 0])
    50.0
    """
    y, f = _aligned(actual=actual, forecast=forecast)
    size = np.abs(y) + np.abs(f)
    return float(200 * np.mean(np.abs(y - f) / np.where(size == 0, 1, size)))


def mase(actual: ArrayLike, forecast: ArrayLike, train: ArrayLike, season_length: int = 1) -> float:
    """MAE divided by the seasonal naive's one-step MAE on the training data.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.
    train : array of shape (values,)
        The training series, which must be longer than a season.
    season_length : int
        The number of periods in a season. With 1, the baseline is the last value.

    Returns
    -------
    float
        Below 1 if the forecasts erred less than that baseline did in training.

    References
    ----------
    Hyndman and Koehler (2006). Another look at measures of forecast accuracy. *International
    Journal of Forecasting* 22(4), 679-688.

    Examples
    --------
    >>> fz.metrics.mase([10], [9], train=[2, 4, 6, 8])
    0.5
    """
    (past,), m = _aligned(train=train), check_integer("season_length", season_length)
    if len(past) <= m:
        raise ValueError(f"MASE needs more than {m} training values; got {len(past)}.")
    scale = _nonzero(mae(past[m:], past[:-m]), "MASE", "the training data repeat exactly")
    return mae(actual, forecast) / scale


def vaf(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Variance accounted for, in per cent: 100 (1 - var(error) / var(actual)). Blind to bias.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.

    Returns
    -------
    float
        At most 100, and negative if the errors vary more than the actual values.

    Examples
    --------
    >>> fz.metrics.vaf([1, 2, 3], [11, 12, 13])
    100.0
    """
    y, f = _aligned(actual=actual, forecast=forecast)
    _nonzero(np.ptp(y), "VAF", "the actual values are constant")
    return float(100 * explained_variance_score(y, f))


def ndei(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Non-dimensional error index: RMSE over the actual values' standard deviation.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    forecast : array of shape (n,)
        Their forecasts.

    Returns
    -------
    float
        0 for perfect forecasts, and 1 for the actual values' own mean.

    Examples
    --------
    >>> fz.metrics.ndei([0, 4], [1, 3])
    0.5
    """
    y, f = _aligned(actual=actual, forecast=forecast)
    _nonzero(np.ptp(y), "NDEI", "the actual values are constant")
    return rmse(y, f) / float(y.std())


def hit_rate(actual: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> float:
    """The percentage of actual values inside their ranges, ends included.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    lower : array of shape (n,)
        The ranges' lower ends.
    upper : array of shape (n,)
        Their upper ends.

    Returns
    -------
    float
        From 0 to 100.

    Examples
    --------
    >>> fz.metrics.hit_rate([1, 5], lower=[0, 0], upper=[1, 4])
    50.0
    """
    y, low, high = _aligned(actual=actual, lower=lower, upper=upper)
    slack = 1e-7 * _widths(low, high)  # an optimised bound touches its data up to round-off
    return float(100 * np.mean((low - slack <= y) & (y <= high + slack)))


def mean_range(lower: ArrayLike, upper: ArrayLike) -> float:
    """The ranges' mean width, in the data's units.

    Parameters
    ----------
    lower : array of shape (n,)
        The ranges' lower ends.
    upper : array of shape (n,)
        Their upper ends.

    Returns
    -------
    float
        The mean of upper - lower.

    Examples
    --------
    >>> fz.metrics.mean_range([0, 0], [1, 4])
    2.5
    """
    return float(_widths(*_aligned(lower=lower, upper=upper)).mean())


def interval_score(actual: ArrayLike, lower: ArrayLike, upper: ArrayLike, level: float) -> float:
    """Mean of the width plus 200 / (100 - level) times the distance of a miss.

    Parameters
    ----------
    actual : array of shape (n,)
        The values that came.
    lower : array of shape (n,)
        The ranges' lower ends.
    upper : array of shape (n,)
        Their upper ends.
    level : float
        The coverage that the intervals promise, in per cent.

    Returns
    -------
    float
        In the data's units. Lower is better, and the true quantiles score best.

    Examples
    --------
    >>> fz.metrics.interval_score([5], lower=[0], upper=[4], level=80)
    14.0
    """
    y, low, high = _aligned(actual=actual, lower=lower, upper=upper)
    miss = np.maximum(low - y, 0) + np.maximum(y - high, 0)
    return float(np.mean(_widths(low, high) + 200 / (100 - check_level(level)) * miss))


def score(
    results: pd.DataFrame,
    measures: Sequence[Callable[[ArrayLike, ArrayLike], float]] = (rmse, mae),
) -> pd.DataFrame:
    """Summarise a backtest: a row per forecaster, a column per measure.

    All are scored on the same rows: those that every forecaster managed to forecast.

    Parameters
    ----------
    results : DataFrame
        What :func:`~fuzzylib.backtest` returned. The limits of intervals are passed over.
    measures : sequence of functions
        Each takes the actual values and the forecasts, and returns a number.

    Returns
    -------
    DataFrame of shape (forecasters, measures)
        Indexed by the forecasters' names. The columns are named after the functions.

    Examples
    --------
    >>> results = fz.backtest(
    ...     {"last": fz.LastValueForecaster()}, [1, 2, 4, 6], n_windows=2
    ... )
    >>> fz.metrics.score(results)
          rmse  mae
    last   2.0  2.0
    """
    names = results.columns.drop(["unique_id", "ds", "cutoff", "y"], errors="ignore")
    names = names[~names.astype(str).str.contains(r"-(?:lo|hi)-[\d.]+$")]
    results = results.dropna(subset=names)
    return pd.DataFrame(
        [[measure(results["y"], results[name]) for measure in measures] for name in names],
        index=names,
        columns=[getattr(measure, "func", measure).__name__ for measure in measures],
    )
