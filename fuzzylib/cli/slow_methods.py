"""The methods that are imported only when they are asked for: ARIMA, and the studies'."""

from ..committee.collaborative import CollaborativeForecaster
from ..committee.consensus.calibrated import ConsensusForecaster
from ..committee.consensus.regressor import ConsensusRegressor
from ..forecasting.automatic.slow import on_changes, slow_methods
from ..forecasting.classical.arima import ARIMAForecaster
from ..forecasting.classical.deseasonalized import DeseasonalizedForecaster
from ..forecasting.classical.ets import ETSForecaster
from ..forecasting.classical.theta import ThetaForecaster
from ..forecasting.core.forecaster import Forecaster
from ..forecasting.fuzzy_series.seasonal import SeasonalFuzzyForecaster
from ..models.networks.fuzzy import FuzzyNetworkRegressor
from ..models.networks.regressor import NetworkRegressor


def all_slow_methods(m: int, seed: int, jobs: int, progress: bool) -> dict[str, Forecaster]:
    slow = slow_methods(m, seed)
    experts = [slow["anfis"], ThetaForecaster(m), ETSForecaster(m)]
    return slow | {
        "partial-consensus": on_changes(ConsensusRegressor(random_state=seed), m),
        "fuzzy-network": on_changes(FuzzyNetworkRegressor(random_state=seed), m),
        "collaborative": DeseasonalizedForecaster(CollaborativeForecaster(random_state=seed), m),
        "seasonal-fuzzy": SeasonalFuzzyForecaster(m, seed, n_jobs=jobs, progress=progress),
        "network": on_changes(NetworkRegressor(random_state=seed), m),
        "calibrated-consensus": ConsensusForecaster(experts),
        "arima": ARIMAForecaster(season_length=m),
    }
