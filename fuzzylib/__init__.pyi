from . import datasets as datasets
from . import metrics as metrics
from . import plots as plots
from . import verdicts as verdicts
from .committee.collaborative import CollaborativeForecaster as CollaborativeForecaster
from .committee.consensus.calibrated import ConsensusForecaster as ConsensusForecaster
from .committee.consensus.regressor import ConsensusRegressor as ConsensusRegressor
from .committee.expert import Expert as Expert
from .committee.granule import Granule as Granule
from .committee.granule import View as View
from .committee.hub import Committee as Committee
from .committee.learning_tree import view_trend as view_trend
from .files.fis.reading import read_fis as read_fis
from .files.fis.writing import write_fis as write_fis
from .files.series import read_series as read_series
from .forecasting.automatic.forecaster import AutoForecaster as AutoForecaster
from .forecasting.classical.arima import ARIMAForecaster as ARIMAForecaster
from .forecasting.classical.baselines import DriftForecaster as DriftForecaster
from .forecasting.classical.baselines import (
    ExponentialSmoothingForecaster as ExponentialSmoothingForecaster,
)
from .forecasting.classical.baselines import LastValueForecaster as LastValueForecaster
from .forecasting.classical.baselines import MeanForecaster as MeanForecaster
from .forecasting.classical.baselines import MovingAverageForecaster as MovingAverageForecaster
from .forecasting.classical.baselines import SeasonalNaiveForecaster as SeasonalNaiveForecaster
from .forecasting.classical.deseasonalized import (
    DeseasonalizedForecaster as DeseasonalizedForecaster,
)
from .forecasting.classical.ets import ETSForecaster as ETSForecaster
from .forecasting.classical.theta import ThetaForecaster as ThetaForecaster
from .forecasting.core.backtesting import backtest as backtest
from .forecasting.core.forecaster import Forecaster as Forecaster
from .forecasting.fuzzy_series.forecaster import (
    FuzzyTimeSeriesForecaster as FuzzyTimeSeriesForecaster,
)
from .forecasting.fuzzy_series.intervals import IntervalFuzzifier as IntervalFuzzifier
from .forecasting.fuzzy_series.relations import RuleGroups as RuleGroups
from .forecasting.fuzzy_series.relations import SetNumberRelation as SetNumberRelation
from .forecasting.fuzzy_series.rows import sarima_lags as sarima_lags
from .forecasting.fuzzy_series.seasonal import SeasonalFuzzyForecaster as SeasonalFuzzyForecaster
from .forecasting.lagged import LaggedForecaster as LaggedForecaster
from .forecasting.pooled import PooledSugenoForecaster as PooledSugenoForecaster
from .forecasting.pretrained.forecaster import PretrainedForecaster as PretrainedForecaster
from .forecasting.repairs.forecaster import RepairedForecaster as RepairedForecaster
from .models.anfis.regressor import ANFISRegressor as ANFISRegressor
from .models.anfis.system import SugenoSystem as SugenoSystem
from .models.cmeans import FuzzyCMeans as FuzzyCMeans
from .models.fuzzy_regression.compromise import CompromiseRegressor as CompromiseRegressor
from .models.fuzzy_regression.learning_curve import LearningCurve as LearningCurve
from .models.fuzzy_regression.model_one import MinimumRangeRegressor as MinimumRangeRegressor
from .models.fuzzy_regression.model_two import (
    MaximumSatisfactionRegressor as MaximumSatisfactionRegressor,
)
from .models.networks.fuzzy import FuzzyNetworkRegressor as FuzzyNetworkRegressor
from .models.networks.regressor import NetworkRegressor as NetworkRegressor
from .models.radial_basis.regressor import RBFNRegressor as RBFNRegressor
from .models.radial_basis.selection import GroupedInputSelector as GroupedInputSelector
from .sets.consensus import partial_consensus as partial_consensus
from .sets.fuzzy_set import FuzzySet as FuzzySet
from .sets.polygonal import Polygonal as Polygonal
from .sets.triangular import Triangular as Triangular

__version__: str
