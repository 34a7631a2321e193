"""A history, and where it may go."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from .style import COLORS, axes


def fan_chart(history: pd.Series, forecast: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Draw a series, then the frame that ``predict`` returned, with a band for each level.

    >>> y = fz.datasets.load_airline()
    >>> ax = fz.plots.fan_chart(
    ...     y, fz.ThetaForecaster().fit(y).predict(12, level=80)
    ... )
    >>> ax.get_legend_handles_labels()[1]
    ['history', 'forecast', '80% interval']
    """
    ax = axes(ax)
    past, ahead = (
        times.to_timestamp() if isinstance(times, pd.PeriodIndex) else times
        for times in (history.index, pd.Index(forecast["ds"]))
    )
    ax.plot(past, history, color="black", lw=1, label="history")
    ax.plot(ahead, forecast["forecast"], ".-", color=COLORS[0], label="forecast")
    levels = [name.removeprefix("forecast-lo-") for name in forecast if "-lo-" in name]
    for k, level in enumerate(levels):
        low, high = forecast[f"forecast-lo-{level}"], forecast[f"forecast-hi-{level}"]
        style: Any = {"color": COLORS[0], "alpha": 0.3 / (k + 1), "label": f"{level}% interval"}
        if len(forecast) == 1:
            ax.vlines(ahead, low, high, lw=8, **style)
        else:
            ax.fill_between(ahead, low, high, lw=0, **style)
    ax.set(xlabel="time", ylabel=history.name or "value")
    ax.legend()
    return ax
