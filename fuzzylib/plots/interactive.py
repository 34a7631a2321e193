"""A slider that needs no running Python and no network."""

import base64
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from typing import Any

import matplotlib.pyplot as plt

_SHOW = (
    "this.closest('.slider').querySelectorAll('img').forEach((f,i)=>{"
    "f.style.display=i==this.value?'block':'none';"
    "if(i==this.value)this.nextElementSibling.textContent=f.dataset.value})"
)


@dataclass(frozen=True, repr=False)
class Slider:
    label: str
    html: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return f"<slider over {self.label}>"


def slider(draw: Callable[[Any], Any], values: Iterable[Any], label: str, alt: str = "") -> Slider:
    """Draw a figure for each value, and show one at a time under a slider.

    Parameters
    ----------
    draw : function
        ``draw(value)`` makes a new Matplotlib figure.
    values : iterable
        The slider's positions, in order.
    label : str
        The words beside the slider.
    alt : str
        Describes the figures for screen readers.

    Returns
    -------
    Slider
        A notebook shows it when it ends a cell. Its ``html`` holds all the figures.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> fz.plots.slider(
    ...     lambda k: plt.subplots()[1].plot([0, k]), [1, 2, 3], "slope"
    ... )
    <slider over slope>
    """
    images: list[str] = []
    texts = []
    for value in values:
        draw(value)
        figure, png = plt.gcf(), io.BytesIO()
        figure.savefig(png, format="png", dpi=90, metadata={"Software": None})
        plt.close(figure)
        texts.append(escape(f"{value:g}" if isinstance(value, float) else str(value)))
        images.append(
            f'<img style="display:{"none" if images else "block"};max-width:100%" '
            f'data-value="{texts[-1]}" alt="{escape(alt)} ({escape(label)}: {texts[-1]})" '
            f'src="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}">'
        )
    if not images:
        raise ValueError("A slider needs at least one value.")
    control = (
        f'<label>{escape(label)} <input type="range" min="0" max="{len(images) - 1}" value="0" '
        f'autocomplete="off" style="vertical-align:middle" oninput="{_SHOW}"> '
        f"<output>{texts[0]}</output></label>"
    )
    return Slider(label, f'<div class="slider">{control}{"".join(images)}</div>')
