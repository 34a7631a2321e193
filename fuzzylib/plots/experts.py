"""Pictures of what several experts say."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..sets.consensus import partial_consensus
from .style import COLORS, axes


def epcfi_diagram(triangles: Iterable[Any], ax: Axes | None = None) -> Axes:
    """Draw the experts' triangles, and their partial consensus for every H from 2 up.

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
