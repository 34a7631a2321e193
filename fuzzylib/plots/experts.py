"""Pictures of what several experts say."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..sets.consensus import partial_consensus
from .style import COLORS, axes


def epcfi_diagram(triangles: Iterable[Any], ax: Axes | None = None) -> Axes:
    """Draw the experts' triangles, and their partial consensus for every H from 2 up.

    Parameters
    ----------
    triangles : sequence of Triangular, or array of shape (experts, 3)
        Each expert's left end, core and right end.
    ax : Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    References
    ----------
    Chen et al. (2020). An evolving partial consensus fuzzy collaborative forecasting approach.
    *Mathematics* 8(4), 554.

    Examples
    --------
    >>> ax = fz.plots.epcfi_diagram([(0, 2, 4), (2, 4, 6), (7, 8, 9)])
    >>> ax.get_legend_handles_labels()[1]
    ['2 of 3', '3 of 3 (empty)']
    """
    ax, corners = axes(ax), np.array([tuple(triangle) for triangle in triangles])
    ax.plot(corners.T, [0, 1, 0], ":", color="gray", lw=1)
    for h in range(2, len(corners) + 1):
        polygon, color = partial_consensus(corners, h), COLORS[(h - 2) % len(COLORS)]
        label = f"{h} of {len(corners)}" + " (empty)" * polygon.is_empty
        ax.plot(*polygon.corners.T, color=color, label=label)
        ax.fill_between(*polygon.corners.T, color=color, alpha=0.15, lw=0)
    ax.set(xlabel="value", ylabel="membership", ylim=(0, 1.05))
    ax.legend()
    return ax


def learning_tree(history: pd.DataFrame, part: str = "upper", ax: Axes | None = None) -> Axes:
    """Draw one part of each expert's view, round by round upward, from a committee's history.

    The last round, which uses the estimated final views, forms the crown.

    Parameters
    ----------
    history : DataFrame
        A committee's ``history_``, or any frame with the columns ``round``, ``expert`` and the
        part.
    part : {"max_range", "upper", "lower"}
        The part of the view to draw.
    ax : Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    References
    ----------
    Chen (2012). A collaborative fuzzy-neural system for global CO2 concentration forecasting.
    *International Journal of Innovative Computing, Information and Control* 8, 7679-7696.

    Examples
    --------
    >>> import pandas as pd
    >>> rounds = pd.DataFrame(
    ...     {"round": [1, 2, 3], "expert": "a", "upper": [0.5, 0.4, 0.3]}
    ... )
    >>> fz.plots.learning_tree(rounds).get_ylabel()
    'round'
    """
    ax, last = axes(ax), history["round"].max()
    root = history.loc[history["round"] == 1, part].mean()
    for i, (name, rows) in enumerate(history.groupby("expert", sort=False)):
        color, x, y = COLORS[i % len(COLORS)], rows[part].to_numpy(), rows["round"].to_numpy()
        ax.plot([root, x[0]], [0, y[0]], color="0.7")
        ax.plot(x[:-1], y[:-1], "o-", color=color, label=name)
        ax.plot(x[-2:], y[-2:], ":", color=color)
        ax.plot(x[-1], y[-1], "*", color=color, ms=12)
    ax.set_yticks(range(1, last + 1), [*map(str, range(1, last)), "final"])
    ax.set(xlabel=part, ylabel="round")
    return ax
