"""The Theta method, which won the M3 competition. statsmodels estimates it."""

import numpy as np
from statsmodels.tsa.forecasting.theta import ThetaModel

from ..._checks import Array, check_integer
from ..._warnings import muted
from ..core.forecaster import Forecaster
from ..core.seasons import Season
from .arima import RECENT
from .baselines import smoothed


class ThetaForecaster(Forecaster):
    """The Theta method: exponential smoothing plus half the trend, on the deseasonalised series.

    It is fitted on the latest 600 values.

    Parameters
    ----------
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.

    Attributes
    ----------
    alpha_ : float
        The smoothing constant.
    slope_ : float
        The slope of the straight line through the adjusted series. The forecast takes half of it.

    References
    ----------
    Assimakopoulos and Nikolopoulos (2000). The theta model: a decomposition approach to
    forecasting. *International Journal of Forecasting* 16, 521-530.

    Hyndman and Billah (2003). Unmasking the Theta method. *International Journal of Forecasting*
    19(2), 287-290.

    Examples
    --------
    >>> model = fz.ThetaForecaster(1).fit([2, 4, 6, 8, 10])
    >>> model.predict(h=2)["forecast"].round(1).tolist()
    [11.0, 12.0]
    """

    def __init__(self, season_length: int = 12) -> None:
        self.season_length = season_length

    def _needs(self) -> int:
        check_integer("season_length", self.season_length)
        return 4

    def _fit(self, y: Array, X: Array | None) -> None:
        x = Season.of(y, self.season_length).removed(y)[-RECENT:]
        self.slope_, self.alpha_ = 0.0, 1.0
        if np.ptp(x) > 1e-10 * np.abs(x).max():
            with muted():
                fitted = ThetaModel((x - x.mean()) / x.std(), deseasonalize=False).fit()
            self.slope_, self.alpha_ = fitted.params["b0"] * x.std(), fitted.params["alpha"]

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        season, a = Season.of(y, self.season_length), self.alpha_
        behind = (1 - (1 - a) ** min(len(y), RECENT)) / a  # how far the smoothed level lags
        ahead = smoothed(season.removed(y), a)[-1] + self.slope_ / 2 * (behind + np.arange(h))
        return season.restored(ahead, len(y) + np.arange(h))
