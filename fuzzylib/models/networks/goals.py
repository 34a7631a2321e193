"""The goal program that spreads a network's weights into triangles.

This is GP I to IV of Chen (2012), corrected as in the chapter *Bounds by goal programming*.
Everything is in the network's own scale. ``intervals`` explains the spreads, z1 and z3.
"""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy.special import expit

from ..._checks import Array, Mask
from .._solver import SolverFailure, minimize
from .intervals import z_bounds, z_jacobians
from .network import Network

# These settings of the search are round numbers, and were not tuned on any data.
PRIORITY = 1000  # the price of a unit of range above the accepted one, against 1 for any unit
TIE_BREAK = 1e-4  # the price of a unit of spread, so that none grows where it costs no range
MOST_STEPS = 5  # linear programs in one search
SETTLED = 0.999  # a search ends at a step that leaves more than this share of the cost
FIRST_TRUST = 0.5  # how far a hidden spread may move in the first step
GRID = (0.25, 0.5, 1.0, 2.0)  # the values that enumeration tries for each hidden spread


def need(a: Array, core: Array, s: float) -> Array:
    """Where a triangle must end for the value ``a`` to have the membership ``s``."""
    # (C3 - a) / (C3 - C2) = s, solved for C3. The left end C1 obeys the same formula.
    return (a - s * core) / (1 - s)


@dataclass(frozen=True)
class GoalProgram:
    """Meet the needs in every row; exceed the accepted range as little as possible; be narrow.

    Each of the three ways to solve it returns the spreads.
    """

    network: Network
    X: Array
    lower_need: Array  # z1 may be at most this in each row; +inf asks for nothing
    upper_need: Array  # z3 must be at least this; -inf asks for nothing
    accepted: float  # the range Psi, or inf

    def output_layer(self) -> Array:
        """Spread the output layer alone."""
        return self._complete(np.zeros(2 * len(self.network.weights)))

    def enumerated(self) -> Array:
        """Try a grid of values for each hidden spread in turn, and keep whatever is best."""
        best = self.output_layer()
        is_hidden = self._is_hidden()
        for place in np.flatnonzero(is_hidden):
            candidates = [best]
            for value in GRID:
                hidden = np.where(is_hidden, best, 0)
                hidden[place] = value
                candidates.append(self._complete(hidden))
            cheapest = min(candidates, key=self.cost)
            if self.cost(cheapest) < SETTLED * self.cost(best):
                best = cheapest
        return best

    def successive(self) -> Array:
        """Spread all the weights, by successive linear programs in a trust region."""
        best, trust = self.output_layer(), FIRST_TRUST
        first_width = self.widths(best).sum()
        for _ in range(MOST_STEPS):
            trial = self._try_step(best, trust)
            if trial is None:
                break
            share = self._share_of_cost(trial, best)
            if share < 1 and self.widths(trial).sum() <= first_width:
                best = trial
                if share > SETTLED:
                    break
            else:
                trust = trust / 4
        return best

    def widths(self, spreads: Array) -> Array:
        # C3 - C1 = g(z3) - g(z1)
        z1, z3 = z_bounds(self.network, spreads, self.X)
        return expit(z3) - expit(z1)

    def cost(self, spreads: Array) -> float:
        # the mean of width + PRIORITY * excess
        widths = self.widths(spreads)
        excess = np.maximum(widths - self.accepted, 0)
        return float(np.mean(widths + PRIORITY * excess))

    def repair(self, spreads: Array) -> Array:
        """Meet the needs exactly, by changing the spreads of the output's bias."""
        z1, z3 = z_bounds(self.network, spreads, self.X)
        p, q = np.split(spreads.copy(), 2)
        # The bias is the last weight. It moves the bound equally in every row.
        p[-1] = max(p[-1] + (z1 - self.lower_need).max(), 0)
        q[-1] = max(q[-1] + (self.upper_need - z3).max(), 0)
        return np.concatenate([p, q])

    def linear_step(self, at: Array, trust: float) -> Array:
        """Solve the program, linearised ``at`` these spreads. Hidden ones move up to ``trust``."""
        is_hidden = self._is_hidden()
        free = np.flatnonzero(~is_hidden | (trust > 0))
        spreads = cp.Variable(len(free), nonneg=True)
        move = spreads - at[free]

        # z(spreads) is about z(at) + J move
        z1, z3 = z_bounds(self.network, at, self.X)
        J1, J3 = (J[:, free] for J in z_jacobians(self.network, at, self.X))
        below, above = np.isfinite(self.lower_need), np.isfinite(self.upper_need)
        # z1 <= lower need, and z3 >= upper need, as one block of constraints
        slack = np.concatenate([(self.lower_need - z1)[below], (z3 - self.upper_need)[above]])
        laws = [slack + np.vstack([-J1[below], J3[above]]) @ move >= 0]
        if trust > 0:
            laws += [move[is_hidden] <= trust, move[is_hidden] >= -trust]

        # The tangent of g at z has the slope g(z) (1 - g(z)).
        C1, C3 = expit(z1), expit(z3)
        widening = (C3 * (1 - C3))[:, None] * J3 - (C1 * (1 - C1))[:, None] * J1
        cost = (widening.mean(axis=0) + TIE_BREAK) @ spreads
        if np.isfinite(self.accepted):
            excess = cp.pos(C3 - C1 + widening @ move - self.accepted)
            cost += PRIORITY * cp.mean(excess)

        minimize(cost, laws)
        proposal = at.copy()
        proposal[free] = np.maximum(spreads.value, 0)
        return proposal

    def _complete(self, hidden: Array) -> Array:
        """Add the best output spreads to the given hidden ones, which stay as they are."""
        best, at = self.repair(hidden), hidden
        for _ in range(MOST_STEPS):
            trial = self._try_step(at, trust=0)
            if trial is None or (share := self._share_of_cost(trial, best)) >= 1:
                break
            best = at = trial
            if share > SETTLED:
                break
        return best

    def _try_step(self, at: Array, trust: float) -> Array | None:
        """The repaired proposal. If the solver fails, the caller's best so far is feasible."""
        try:
            return self.repair(self.linear_step(at, trust))
        except SolverFailure:
            return None

    def _share_of_cost(self, trial: Array, best: Array) -> float:
        """The trial's cost over the best's. A band of no width cannot be bettered."""
        return self.cost(trial) / self.cost(best) if self.cost(best) > 0 else np.inf

    def _is_hidden(self) -> Mask:
        """For each spread, whether its weight lies in the hidden layer."""
        places = np.arange(len(self.network.weights))
        return np.tile(places < self.network.hidden.size, 2)
