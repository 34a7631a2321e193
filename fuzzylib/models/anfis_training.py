"""The two ways to train an ANFIS. Each yields one fitted candidate per epoch.

With the sets held still, the output is linear in the consequents, so both solve those by ridge
least squares. They differ in how they then move the sets.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .._checks import Array
from .premises import Premises
from .ridge import solve_ridge


@dataclass(frozen=True)
class Data:
    """Rows along the last axis."""

    x: Array  # (inputs, n): what the sets read
    terms: Array  # (terms, n): what a consequent multiplies; the last is all ones
    y: Array  # (outputs, n)

    def design(self, premises: Premises) -> tuple[Array, Array]:
        """Normalised strengths (rules, n), and the transposed design (rules x terms, n)."""
        w_bar, _ = premises.normalized(self.x)
        return w_bar, (w_bar[:, None] * self.terms).reshape(-1, w_bar.shape[1])


class Fit:
    """The forward pass: the best consequents for given sets."""

    def __init__(self, premises: Premises, data: Data, ridge: float) -> None:
        self.premises, self.data, self.ridge = premises, data, ridge
        self.w_bar, self.A = data.design(premises)
        self.gram = self.A @ self.A.T
        self.beta = solve_ridge(self.gram, self.A @ data.y.T, ridge)  # (rules x terms, outputs)
        self.output = self.beta.T @ self.A
        self.errors = data.y - self.output
        self.sse = float((self.errors**2).sum())
        self.objective = self.sse + ridge * float((self.beta**2).sum())

    def jacobian(self) -> Array:
        """The backward pass: d output / d premise parameter, (outputs, parameters, n).

        For a set's parameter this is d log mu times the sum, over the rules that use the set,
        of w_bar (f - output).
        """
        (sets,), rules = self.premises.groups, self.premises.rules
        f = self.beta.T.reshape(len(self.output), len(rules), -1) @ self.data.terms
        uses = rules.T[sets.inputs] == sets.rows[:, None]  # (sets, rules)
        pull = uses.astype(float) @ (self.w_bar * (f - self.output[:, None]))
        d_log_mu = np.stack(tuple(sets.apply(sets.shape.log_gradient, self.data.x)), axis=1)
        return (pull[:, :, None] * d_log_mu).reshape(len(f), -1, f.shape[2])

    def moved(self, change: Array) -> "Fit":
        (sets,) = self.premises.groups
        parameters = sets.shape.repaired(sets.parameters + change.reshape(sets.parameters.shape))
        premises = replace(self.premises, groups=(replace(sets, parameters=parameters),))
        return Fit(premises, self.data, self.ridge)


def hybrid(fit: Fit, step: float) -> Iterator[tuple[Fit, float]]:
    """Jang's rule: a step of set length down the gradient, adapted to the error's last moves."""
    moves = ""
    while True:
        yield fit, step
        downhill = np.einsum("kpn,kn->p", fit.jacobian(), fit.errors)
        length = np.linalg.norm(downhill)
        if not length > 0:
            return
        previous, fit = fit, fit.moved(step * downhill / length)
        moves = moves[-3:] + ("d" if fit.sse < previous.sse else "u")
        if moves in ("dddd", "udud"):
            step *= 1.1 if moves == "dddd" else 0.9
            moves = ""


def levenberg_marquardt(fit: Fit) -> Iterator[tuple[Fit, float]]:
    """Variable projection: damped Gauss-Newton steps that allow for the consequents' response."""
    damping = 1e-2
    change: Array = np.zeros(1)
    while True:
        yield fit, float(np.linalg.norm(change))
        J = fit.jacobian()
        downhill = np.einsum("kpn,kn->p", J, fit.errors)
        curvature = np.zeros((len(downhill),) * 2)
        for of_output in J:
            # Take out the part of each column that refitting the consequents would absorb.
            overlap = fit.A @ of_output.T
            absorbed = overlap.T @ solve_ridge(fit.gram, overlap, fit.ridge)
            curvature += of_output @ of_output.T - absorbed
        size = np.trace(curvature) / len(curvature)
        if not size > 0:
            return
        while True:
            change = solve_ridge(curvature, downhill, damping * size)
            trial = fit.moved(change)
            if trial.objective < fit.objective:
                fit, damping = trial, max(damping / 3, 1e-9)
                break
            damping *= 4
            if damping > 1e8:
                return
