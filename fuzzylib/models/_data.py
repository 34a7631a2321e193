"""Checking and standardising an estimator's data."""

from typing import Any

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.utils.validation import (
    check_array,
    check_consistent_length,
    check_is_fitted,
    column_or_1d,
    validate_data,
)

from .._checks import Array, check_finite


def check_inputs(estimator: BaseEstimator, X: Any, reset: bool = False) -> Array:
    """scikit-learn's validation, but NaN is reported with its column and row."""
    if not reset:
        check_is_fitted(estimator)
    X = validate_data(estimator, X, reset=reset, dtype=np.float64, ensure_all_finite=False)
    return check_finite("X", X, getattr(estimator, "feature_names_in_", None))


def check_pairs(
    estimator: BaseEstimator, X: Any, y: Any, reset: bool = True, multi_output: bool = False
) -> tuple[Array, Array]:
    if y is None:
        name = type(estimator).__name__
        raise ValueError(f"{name} requires y to be passed, but the target y is None.")
    X = check_inputs(estimator, X, reset)
    y = check_array(y, ensure_2d=False, dtype=np.float64, ensure_all_finite=False, input_name="y")
    check_consistent_length(X, y)
    return X, check_finite("y", y if multi_output else column_or_1d(y, warn=True))


def input_names(estimator: BaseEstimator) -> list[str]:
    default = [f"x{j + 1}" for j in range(estimator.n_features_in_)]
    return list(getattr(estimator, "feature_names_in_", default))


def varies(values: Array) -> Any:
    """Whether each column varies by more than round-off."""
    return np.ptp(values, axis=0) > 1e-13 * np.abs(values).max(axis=0)


def mean_and_scale(values: Array) -> tuple[Array, Array]:
    """Each column's mean and standard deviation; a constant column has scale 1."""
    return values.mean(axis=0), np.where(varies(values), values.std(axis=0), 1.0)
