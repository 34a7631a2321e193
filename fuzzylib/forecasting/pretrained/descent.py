"""The pinball loss of a rule base, and its gradient.

The parameters are free to take any value, and the consequents follow from them:

    lines     the running sum, over the knots, of a shared part and the rule's own
    spreads   the exponential of such a sum, so that they are positive
    shapes    sums of positive gaps, outward from the median, so that they rise

A step that no example reaches adds nothing to the sums, and so keeps the lines of the one before.
"""

import numpy as np

from ..._checks import Array
from ..rules.base import MEDIAN, PROBABILITIES, between, shares
from .examples import FURTHEST_STEP, Examples

KNOTS = np.array([1, 2, 3, 4, 6, 9, 13, 20, 32, FURTHEST_STEP])
JOINED = between(KNOTS, np.arange(FURTHEST_STEP + 1)).astype("f4")
#: Each quantile's part in the loss. The median, which is the forecast, counts three times.
IMPORTANCE = (np.where(PROBABILITIES == 0.5, 3, 1) / (len(PROBABILITIES) + 2)).astype("f4")
_GAPS_BELOW = np.tri(len(PROBABILITIES), len(PROBABILITIES) - 1, -1, "f4")
FROM_MEDIAN = (_GAPS_BELOW - _GAPS_BELOW[MEDIAN]).T  # gaps times this are shapes
FAINT = 1e-8  # a weaker strength counts as none, since tiny numbers slow a processor down

Parameters = dict[str, Array]


def consequents(p: Parameters) -> tuple[Array, Array, Array]:
    """The lines, the spreads and the shapes."""
    lines = np.cumsum(p["shared lines"] + p["own lines"], axis=1)
    spreads = np.exp(np.cumsum(p["shared spreads"] + p["own spreads"], axis=1))
    return lines, spreads, np.exp(p["gaps"]) @ FROM_MEDIAN


def loss_and_gradient(p: Parameters, batch: Examples) -> tuple[float, Parameters]:
    """A name ``d_x`` is the derivative of the loss by x."""
    # Forward, as in a rule base.
    lines, spreads, shapes = consequents(p)
    strengths = shares(batch.premises, p["centres"], p["sharpness"], p["log weights"])
    strengths[strengths < FAINT] = 0
    median = Output(lines, batch.inputs, strengths, JOINED[batch.steps])
    spread = Output(spreads, batch.sizes, strengths, median.joined)
    shape = strengths @ shapes
    errors = (batch.targets - median.value)[..., None] - spread.value[..., None] * shape[:, None]

    # The pinball loss has the slope 1 - p in a quantile that is too high, and -p otherwise.
    slopes = (errors < 0) - PROBABILITIES.astype("f4")
    d_quantiles = slopes * IMPORTANCE * (batch.weights / batch.weights.size)[..., None]
    loss = -float(np.vdot(d_quantiles, errors))

    # Backward, through quantile = median + spread * shape.
    d_lines, by_median = median.backward(d_quantiles.sum(axis=2))
    d_spreads, by_spread = spread.backward(np.einsum("skq,sq->sk", d_quantiles, shape))
    d_shape = np.einsum("skq,sk->sq", d_quantiles, spread.value)
    d_strengths = by_median + by_spread + d_shape @ shapes.T

    own_lines, own_spreads = _sums_from_the_end(d_lines), _sums_from_the_end(d_spreads * spreads)
    return loss, {
        **_of_the_premises(p, batch.premises, strengths, d_strengths),
        "shared lines": own_lines.sum(axis=0),
        "own lines": own_lines,
        "shared spreads": own_spreads.sum(axis=0),
        "own spreads": own_spreads,
        "gaps": strengths.T @ d_shape @ FROM_MEDIAN.T * np.exp(p["gaps"]),
    }


class Output:
    """One Sugeno output, at each example's own steps."""

    def __init__(self, consequents: Array, terms: Array, strengths: Array, joined: Array) -> None:
        self.consequents, self.terms = consequents, terms
        self.strengths, self.joined = strengths, joined
        blended = np.tensordot(strengths, consequents, axes=1)
        self.value = np.einsum("skj,skj->sk", joined @ blended, terms)

    def backward(self, d_value: Array) -> tuple[Array, Array]:
        """The derivatives by the consequents, and by the strengths."""
        d_blended = (self.joined * d_value[..., None]).transpose(0, 2, 1) @ self.terms
        d_consequents = np.tensordot(self.strengths.T, d_blended, axes=1)
        return d_consequents, np.tensordot(d_blended, self.consequents, axes=([1, 2], [1, 2]))


def _sums_from_the_end(d_sums: Array) -> Array:
    """What is added at one knot is also added at every later one."""
    return np.cumsum(d_sums[:, ::-1], axis=1)[:, ::-1]


def _of_the_premises(
    p: Parameters, premises: Array, strengths: Array, d_strengths: Array
) -> Parameters:
    # A rule gains as far as it does better than the blend.
    d_logs = strengths * (d_strengths - (strengths * d_strengths).sum(axis=1, keepdims=True))

    # Over the examples, the sums of d_log * (premise - centre) and of d_log * (premise - centre)^2.
    centres, total = p["centres"], d_logs.sum(axis=0)
    moment = d_logs.T @ premises
    first = moment - centres * total[:, None]
    second = d_logs.T @ premises**2 - 2 * centres * moment + centres**2 * total[:, None]
    return {
        "centres": p["sharpness"] ** 2 * first,
        "sharpness": -p["sharpness"] * second,
        "log weights": total,
    }
