"""One look for every figure."""

from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes

#: The Okabe-Ito colours, which readers with colour blindness can tell apart.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLORS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "figure.constrained_layout.use": True,
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.figsize": (7.5, 3.2),
    "font.size": 10,
    "image.cmap": "cividis",
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.markersize": 4,
}


def use_style() -> None:
    """Give Matplotlib the book's colours and figure shape.

    >>> fz.plots.use_style()
    """
    plt.rcParams.update(STYLE)


def axes(ax: Axes | None, **options: Any) -> Axes:
    return plt.subplots(**options)[1] if ax is None else ax
