"""Each rule in words, and a forecast taken apart rule by rule."""

import numpy as np
import pandas as pd

from ..._checks import Array
from ..core.lags import Times
from .base import RuleBase

LARGEST_LOG = 700  # its exponential is still a number


def conditions_in_words(rules: RuleBase) -> list[str]:
    """Each condition is named after the place of its centre."""
    sentences = []
    for centres, sharpness in zip(rules.centres, rules.sharpness, strict=True):
        words = [
            premise.words[np.digitize(centre, premise.cuts)]
            for premise, centre, asked in zip(
                rules.viewer.premises.values(), centres, sharpness, strict=True
            )
            if asked
        ]
        listed = " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
        sentences.append(f"If a series is {listed or 'of any kind'}")
    return sentences


def taken_apart(rules: RuleBase, y: Array, m: int, steps: Times, times: pd.Index) -> pd.DataFrame:
    """A row for each time and rule, the strongest first. ``steps`` count from 0."""
    strengths, medians, shift = rules.opinions(y, m, int(steps.max()) + 1)
    order = np.argsort(-strengths[steps], axis=1, kind="stable")
    strengths, medians = strengths[steps[:, None], order], medians[steps[:, None], order]
    return pd.DataFrame(
        {
            "ds": times.repeat(order.shape[1]),
            "rule": order.ravel() + 1,
            "words": np.array(conditions_in_words(rules), object)[order.ravel()],
            "strength": strengths.ravel(),
            "forecast": np.exp(np.minimum(medians, LARGEST_LOG)).ravel() - shift,
            "on_scale": medians.ravel(),
            "scale": f"log(y + {shift!r})" if shift else "log(y)",
            "shift": shift,
        }
    )
