"""A history, and where it may go."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .style import COLORS, axes


def fan_chart(history: pd.Series, forecast: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Draw a series, then the frame that ``predict`` returned, with a band for each level.

    Parameters
    ----------
    history : Series of shape (n,)
        The past values, indexed by time.
    forecast : DataFrame
        One series' rows, with the columns ``ds`` and ``forecast``, and any intervals' limits.
    ax : Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> y = fz.datasets.load_airline()
    >>> ax = fz.plots.fan_chart(
    ...     y, fz.ThetaForecaster().fit(y).predict(12, level=80)
    ... )
    >>> ax.get_legend_handles_labels()[1]
    ['history', 'forecast', '80% interval']
    """
    ax = axes(ax)
    past, ahead = _drawable(history.index), _drawable(forecast["ds"])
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


def rule_chart(
    history: pd.Series, explanation: pd.DataFrame, ax: Axes | None = None, n_rules: int = 4
) -> Axes:
    """Draw a series, then what ``explain`` returned for it: the strongest rules, and the blend.

    The stronger a rule fired, the thicker its line.

    Parameters
    ----------
    history : Series of shape (n,)
        The past values, indexed by time.
    explanation : DataFrame
        One series' rows, with the columns that ``explain`` gives.
    ax : Axes, optional
        Where to draw. By default a new figure is made.
    n_rules : int
        How many rules to draw: those with the largest mean strength.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> y = fz.datasets.load_airline()
    >>> rules = fz.PretrainedForecaster().fit(y).explain(12)
    >>> ax = fz.plots.rule_chart(y[-36:], rules, n_rules=2)
    >>> ax.get_legend_handles_labels()[1]
    ['history', 'rule ...%)', 'rule ...%)', 'all rules, blended']
    """
    if "unique_id" in explanation and explanation["unique_id"].nunique() > 1:
        raise ValueError("The explanation holds several series. Pass the rows of one unique_id.")
    ax = axes(ax)
    ax.plot(_drawable(history.index), history, color="black", lw=1, label="history")
    strongest = explanation.groupby("rule")["strength"].mean().nlargest(n_rules)
    for k, (rule, strength) in enumerate(strongest.items()):
        own = explanation[explanation["rule"] == rule]
        style: Any = {"color": COLORS[k % 6], "lw": 0.7 + 5 * strength, "alpha": 0.8}
        ax.plot(
            _drawable(own["ds"]), own["forecast"], label=f"rule {rule} ({strength:.0%})", **style
        )

    weighted = explanation["strength"] * explanation["on_scale"]
    blend = np.exp(weighted.groupby(explanation["ds"]).sum()) - explanation["shift"].iloc[0]
    ax.plot(_drawable(blend.index), blend, ".--", color="black", lw=1, label="all rules, blended")
    ax.set(xlabel="time", ylabel=history.name or "value")
    ax.legend(ncols=2)
    return ax


def _drawable(times: Any) -> pd.Index:
    times = pd.Index(times)
    return times.to_timestamp() if isinstance(times, pd.PeriodIndex) else times
