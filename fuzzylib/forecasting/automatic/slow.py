"""The methods that enter only for long series. They are slow to fit, and slow to import."""

from typing import Any

from ...models.anfis.regressor import ANFISRegressor
from ...models.fuzzy_regression.compromise import CompromiseRegressor
from ...models.radial_basis.regressor import RBFNRegressor
from ..classical.deseasonalized import DeseasonalizedForecaster
from ..core.forecaster import Forecaster
from ..fuzzy_series.forecaster import FuzzyTimeSeriesForecaster
from ..lagged import LaggedForecaster


def is_fuzzy_core(model: Any) -> bool:
    """For a model that wraps no other. A normalised radial basis network is fuzzy."""
    if isinstance(model, Forecaster):
        return isinstance(model, FuzzyTimeSeriesForecaster | LaggedForecaster)
    normalised = isinstance(model, RBFNRegressor) and model.normalize
    return normalised or isinstance(model, ANFISRegressor) or hasattr(model, "predict_fuzzy")


def on_changes(regressor: Any, m: int) -> Forecaster:
    """Regress each change of the deseasonalised series on the two before."""
    return DeseasonalizedForecaster(LaggedForecaster(regressor, lags=2, difference=1), m)


def slow_methods(m: int, seed: int | None) -> dict[str, Forecaster]:
    return {
        # Constant consequents are bounded, so forecasts that are fed back cannot explode.
        "anfis": on_changes(ANFISRegressor(random_state=seed, consequents="constant"), m),
        "fuzzy-regression": on_changes(CompromiseRegressor(), m),
        "rbfn": on_changes(RBFNRegressor(random_state=seed, normalize=True), m),
        "fuzzy-time-series": DeseasonalizedForecaster(FuzzyTimeSeriesForecaster(difference=1), m),
    }
