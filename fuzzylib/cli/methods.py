"""What each ``--method`` stands for."""

from ..forecasting.automatic.catalogue import quick_methods
from ..forecasting.automatic.forecaster import AutoForecaster
from ..forecasting.classical.baselines import (
    ExponentialSmoothingForecaster,
    MovingAverageForecaster,
    SeasonalNaiveForecaster,
)
from ..forecasting.core.forecaster import Forecaster
from ..forecasting.pooled import PooledSugenoForecaster
from ..forecasting.pretrained.forecaster import PretrainedForecaster
from ..forecasting.repairs.forecaster import RepairedForecaster


def method_named(name: str, m: int, seed: int, jobs: int = 1, progress: bool = False) -> Forecaster:
    quick = quick_methods(m, seed) | {
        "auto": AutoForecaster(m, seed, n_jobs=jobs, progress=progress),
        "pretrained": PretrainedForecaster(m),
        "pooled": PooledSugenoForecaster(m, seed),
        "exponential-smoothing": ExponentialSmoothingForecaster(),
        "moving-average": MovingAverageForecaster(),
        "seasonal-naive": SeasonalNaiveForecaster(m),
    }
    if name in quick:
        return quick[name]
    from .slow_methods import all_slow_methods  # it loads the solvers, which takes a while

    return all_slow_methods(m, seed, jobs, progress)[name]


def with_repairs(method: Forecaster, m: int, asked: bool, off: list[str] | None) -> Forecaster:
    """As ``--repair`` and ``--no-repair`` say. An empty list turns all kinds off."""
    repairs = True if off is None else dict.fromkeys(off, False) or False
    if "repairs" in method.get_params():
        return method.set_params(repairs=repairs)
    return RepairedForecaster(method, m, repairs=repairs) if asked else method
