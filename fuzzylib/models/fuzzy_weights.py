"""Spreading a network's weights into triangles, by goal programming.

Everything here is in the network's own scale. z is the output before the logistic function.
The spreads are one vector: below every weight, then above every weight.
"""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy.special import expit

from .._checks import Array
from ._solver import SolverFailure, minimize
from .network import Network, with_ones

PRIORITY = 1000  # what a unit of range costs above the accepted one, against 1 below it


def z_bounds(network: Network, spreads: Array, X: Array) -> tuple[Array, Array]:
    """The least and greatest z over all weights within the spreads, and their Jacobians.

    The shapes are (2, n) and (2, n, spreads).
    """
    below, above = (network.with_weights(part) for part in spreads.reshape(2, -1))
    A = with_ones(X)
    positive, negative = np.maximum(A, 0), np.maximum(-A, 0)
    core = A @ network.hidden
    low = expit(core - positive @ below.hidden - negative @ above.hidden)
    high = expit(core + positive @ above.hidden + negative @ below.hidden)
    z, jacobians = [], []
    for sign, v in ((-1, network.output - below.output), (1, network.output + above.output)):
        takes_high = sign * v[:-1, 0] >= 0  # a negative weight takes the node's opposite end
        H = np.where(takes_high, high, low)
        z.append(with_ones(H) @ v[:, 0])
        gain = (np.abs(v[:-1, 0]) * H * (1 - H))[:, None]
        by_below = gain * np.where(takes_high, negative[:, :, None], positive[:, :, None])
        by_above = gain * np.where(takes_high, positive[:, :, None], negative[:, :, None])
        parts = by_below, with_ones(H) * (sign < 0), by_above, with_ones(H) * (sign > 0)
        jacobians.append(sign * np.hstack([part.reshape(len(X), -1) for part in parts]))
    return np.array(z), np.array(jacobians)


@dataclass(frozen=True)
class Goals:
    """Reach the needs in every row; exceed the accepted range as little as possible; be narrow."""

    network: Network
    X: Array
    needs: Array  # (2, n): the lower z may be at most the first, the upper at least the second
    accepted: float

    def solve(self, hidden_too: bool) -> Array:
        """Successive linear programs: for the output layer, and then for all the weights."""
        zero = np.zeros(2 * len(self.network.weights))
        spreads = self._improved(self._repaired(zero), zero, trust=0.0)
        return self._improved(spreads, spreads, trust=0.5) if hidden_too else spreads

    def _costs(self, spreads: Array) -> tuple[float, float]:
        left, right = expit(z_bounds(self.network, spreads, self.X)[0])
        excess = np.maximum(right - left - self.accepted, 0).sum()
        return float((right - left).sum() + PRIORITY * excess), float((right - left).sum())

    def _improved(self, best: Array, at: Array, trust: float) -> Array:
        cost, widest = self._costs(best)
        for _ in range(5):
            try:
                trial = self._repaired(self._linear_program(at, trust))
            except SolverFailure:
                break  # the best so far is feasible
            new, width = self._costs(trial)
            if new < cost and (width <= widest or not trust):
                settled = new > 0.999 * cost
                best, at, cost = trial, trial, new
                if settled:
                    break
            elif trust:
                trust /= 4
            else:
                break
        return best

    def _repaired(self, spreads: Array) -> Array:
        """Meet the needs exactly, by spreading the output's bias, which is the last weight."""
        low, high = z_bounds(self.network, spreads, self.X)[0]
        short = (low - self.needs[0]).max(), (self.needs[1] - high).max()
        spreads = spreads.reshape(2, -1).copy()
        spreads[:, -1] = np.maximum(spreads[:, -1] + short, 0)
        return spreads.ravel()

    def _linear_program(self, at: Array, trust: float) -> Array:
        """The goals, linearised at the given spreads. Hidden spreads move by at most ``trust``."""
        z, J = z_bounds(self.network, at, self.X)
        hidden = np.tile(np.arange(len(at) // 2) < self.network.hidden.size, 2)
        free = np.flatnonzero(~hidden | (trust > 0))
        J, start, hidden = J[:, :, free], at[free], hidden[free]
        slope = expit(z) * (1 - expit(z))
        by_spread = slope[1, :, None] * J[1] - slope[0, :, None] * J[0]
        base = expit(z[1]) - expit(z[0]) - by_spread @ start  # the range is base + by_spread @ d

        d = cp.Variable(len(free), nonneg=True)
        reach = np.vstack([-J[0], J[1]])
        short = np.concatenate([z[0] - self.needs[0], self.needs[1] - z[1]]) + reach @ start
        binding = np.isfinite(short)
        limits = [reach[binding] @ d >= short[binding]]
        if trust:
            limits += [d[hidden] <= start[hidden] + trust, d[hidden] >= start[hidden] - trust]
        # The small constant keeps spreads that cost nothing on these rows from growing at will.
        cost = (by_spread.mean(axis=0) + 1e-4) @ d
        if np.isfinite(self.accepted):
            cost += PRIORITY * cp.mean(cp.pos(base + by_spread @ d - self.accepted))
        minimize(cost, limits)
        spreads = at.copy()
        spreads[free] = np.maximum(d.value, 0)
        return spreads
