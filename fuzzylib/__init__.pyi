from . import datasets as datasets
from . import metrics as metrics
from . import plots as plots
from . import verdicts as verdicts
from .forecasting.arima import ARIMAForecaster as ARIMAForecaster
from .forecasting.backtesting import backtest as backtest
from .forecasting.base import Forecaster as Forecaster
from .forecasting.baselines import DriftForecaster as DriftForecaster
from .forecasting.baselines import ExponentialSmoothingForecaster as ExponentialSmoothingForecaster
from .forecasting.baselines import LastValueForecaster as LastValueForecaster
from .forecasting.baselines import MeanForecaster as MeanForecaster
from .forecasting.baselines import MovingAverageForecaster as MovingAverageForecaster
from .forecasting.baselines import SeasonalNaiveForecaster as SeasonalNaiveForecaster
from .forecasting.lagged import LaggedForecaster as LaggedForecaster
from .models.anfis import ANFISRegressor as ANFISRegressor
from .models.cmeans import FuzzyCMeans as FuzzyCMeans
from .models.sugeno import SugenoSystem as SugenoSystem
from .sets.fuzzy_set import FuzzySet as FuzzySet
from .sets.triangular import Triangular as Triangular

__version__: str
