"""Ready-made settings of the book's methods for a series about which little is known."""

from typing import Any

from .. import classical
from ..classical import baselines
from ..classical.arima import ARIMAForecaster
from ..classical.deseasonalized import DeseasonalizedForecaster
from ..classical.ets import ETSForecaster
from ..classical.theta import ThetaForecaster
from ..core.forecaster import Forecaster
from ..pooled import PooledSugenoForecaster
from ..pretrained.forecaster import PretrainedForecaster
from ..rules.forecaster import RuleForecaster

FEW = 10  # with more series than this, only the quick methods are tried
LONG = 200  # values; on the shorter series of the validation split, the slow methods add under 1%


def is_fuzzy(model: Any) -> bool:
    """Whether a forecaster's core is fuzzy, however deeply it is wrapped."""
    if (inner := getattr(model, "forecaster", getattr(model, "regressor", None))) is not None:
        return is_fuzzy(inner)
    if isinstance(model, RuleForecaster):
        return True
    if type(model).__module__.startswith(classical.__name__):
        return False
    from .slow import is_fuzzy_core  # it loads the solvers, so only if there is need

    return is_fuzzy_core(model)


def quick_methods(m: int, seed: int | None) -> dict[str, Forecaster]:
    """By name, with the simplest first, since those win ties. The history comes repaired."""
    return {
        "last-value": baselines.LastValueForecaster(),
        **({"seasonal-naive": baselines.SeasonalNaiveForecaster(m)} if m > 1 else {}),
        "mean": baselines.MeanForecaster(),
        "drift": baselines.DriftForecaster(),
        "theta": ThetaForecaster(m),
        "ets": ETSForecaster(m),
        "pretrained": PretrainedForecaster(m, repairs=False),
        "pooled": PooledSugenoForecaster(m, seed, repairs=False),
    }


def default_methods(m: int, seed: int | None, lengths: list[int]) -> dict[str, Forecaster]:
    methods = quick_methods(m, seed)
    if len(lengths) > FEW:
        return methods
    methods["arima"] = DeseasonalizedForecaster(ARIMAForecaster(), m)  # it finds unnamed cycles
    if max(lengths) < LONG:
        return methods
    from .slow import slow_methods

    return methods | slow_methods(m, seed)
