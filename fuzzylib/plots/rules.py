"""Pictures of fuzzy sets and of the network that a Sugeno system forms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..models.anfis.premises import ANY
from ..models.anfis.system import SugenoSystem
from .style import COLORS, axes


def fuzzy_sets(sets: Sequence[Any], x: ArrayLike, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw the membership of each set or fuzzy number over ``x``.

    Parameters
    ----------
    sets : sequence of FuzzySet, Triangular or Polygonal
        A line is drawn for each.
    x : array of shape (n,)
        The values at which the memberships are computed.
    ax : Axes, optional
        Where to draw. By default a new figure is made.
    **style : keywords
        Passed to Matplotlib's ``plot``, for every line.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = fz.plots.fuzzy_sets([fz.Triangular(1, 2, 4)], np.linspace(0, 5))
    >>> ax.get_ylabel()
    'membership'
    """
    ax = axes(ax)
    for i, one in enumerate(sets):
        defaults: dict[str, Any] = {
            "color": COLORS[i % len(COLORS)],
            "label": getattr(one, "name", None),
        }
        ax.plot(x, one.membership(x), **(defaults | style))
    ax.set(ylabel="membership", ylim=(-0.03, 1.08))
    return ax


def anfis_diagram(system: SugenoSystem, x: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw the five layers, with the value of every node for the one input row ``x``.

    Parameters
    ----------
    system : SugenoSystem
        With one output, and up to 12 rules.
    x : array of shape (inputs,)
        The inputs' values.
    ax : Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> sets = [
    ...     fz.FuzzySet("z", [0, 10], "low"),
    ...     fz.FuzzySet("s", [0, 10], "high"),
    ... ]
    >>> ax = fz.plots.anfis_diagram(
    ...     fz.SugenoSystem([sets], [[0, 1], [2, -3]]), [5]
    ... )
    >>> "4.000" in [text.get_text() for text in ax.texts]
    True
    """
    if len(system.antecedents) > 12 or system.consequents.ndim > 2:
        raise ValueError(f"The diagram fits one output and up to 12 rules; got {system!r}.")
    ax = axes(ax, figsize=(8, 4))
    row = np.ravel(x)
    values = [row, *(np.ravel(layer) for layer in system.layers([row]))]
    owners = [(j, one.name) for j, sets in enumerate(system.sets) for one in sets]
    first = np.cumsum([0, *map(len, system.sets)])
    rules = range(len(system.antecedents))
    links = [
        [(j, i) for i, (j, _) in enumerate(owners)],
        [(first[j] + i, r) for (r, j), i in np.ndenumerate(system.antecedents) if i != ANY],
        [(a, b) for a in rules for b in rules],
        [(r, r) for r in rules],
        [(r, 0) for r in rules],
    ]
    heights = [-(np.arange(len(layer)) + 0.5) / len(layer) for layer in values]
    for k, pairs in enumerate(links):
        for a, b in pairs:
            ax.plot([k, k + 1], [heights[k][a], heights[k + 1][b]], color="0.7", lw=0.8)
    names = [system.input_names, [f"{system.input_names[j]} {name}" for j, name in owners]]
    titles = ["inputs", "1. membership", "2. strength", "3. share", "4. contribution", "5. sum"]
    for k, layer in enumerate(values):
        color = COLORS[1] if k in (1, 4) else COLORS[0]  # layers 1 and 4 hold the parameters
        box = {"boxstyle": "square" if k in (1, 4) else "round", "fc": "white", "ec": color}
        ax.text(k, 0.04, titles[k], ha="center", color=color)
        for i, value in enumerate(layer):
            label = f"{names[k][i]}\n{value:.3f}" if k < 2 else f"{value:.3f}"
            ax.text(k, heights[k][i], label, ha="center", va="center", bbox=box)
    ax.set(xlim=(-0.4, 5.4), ylim=(-1, 0.1))
    ax.axis("off")
    return ax
