"""The Sugeno fuzzy system: rules with fuzzy premises and linear consequents."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._checks import Array, check_finite
from ...sets.fuzzy_set import FuzzySet
from ...sets.shapes import SHAPES
from .logic import Logic, Modifier, RuleLogic
from .premises import ANY, Premises, grid_rules

BLOCK = 8192  # rows at a time, so that every intermediate array stays in the processor's cache


class Layers(NamedTuple):
    """The output of each of the five layers. Every array has a row per input row."""

    memberships: Array  #: (n, sets), the first input's sets first
    strengths: Array  #: (n, rules)
    normalized: Array  #: (n, rules); the first output's, where a file's rules make them differ
    contributions: Array  #: (n, rules), or (n, rules, outputs)
    output: Array  #: (n,), or (n, outputs)


class SugenoSystem:
    """Rules of the form "if x1 is A and x2 is B then y = p x1 + q x2 + r".

    A rule's strength is the product of its memberships, and the output is the mean of the
    rules' linear functions, weighted by strength. Where no rule fires, which only sets with
    bounded support allow, the nearest rule answers alone and a warning says so.

    Parameters
    ----------
    sets : list of lists of FuzzySet
        The sets of each input.
    consequents : array of shape (rules, inputs + 1) or (rules, inputs + 1, outputs)
        Each rule's slopes, then its intercept.
    antecedents : integer array of shape (rules, inputs), optional
        Which set of each input a rule uses, counted from 0; -1 leaves the input out.
        The default is the full grid, with the last input changing fastest.
    input_names, output_names : list of str, optional
        The names in printed rules. By default they are x1, x2, ... and y1, y2, ..., or x and y
        where there is only one.
    input_ranges : array of shape (inputs, 2), optional
        Where the inputs usually lie. Used for drawing; inputs are never clipped.
    logic : Logic, optional
        Other norms, OR, NOT, hedges and weights. :func:`read_fis` supplies it.

    Attributes
    ----------
    sets : tuple of tuples of FuzzySet
        The sets of each input. The other arguments are kept under their own names too, with the
        defaults filled in.

    References
    ----------
    Takagi and Sugeno (1985). Fuzzy identification of systems and its applications to modeling and
    control. *IEEE Transactions on Systems, Man, and Cybernetics* 15(1), 116-132.

    Examples
    --------
    >>> low = fz.FuzzySet("z", [0, 10], "low")
    >>> high = fz.FuzzySet("s", [0, 10], "high")
    >>> system = fz.SugenoSystem(
    ...     [[low, high]], [[0, 1], [2, -3]], input_names=["price"]
    ... )
    >>> print(system)
    1. If price is low then y = 1
    2. If price is high then y = 2 price - 3
    >>> system.layers([[5]]).contributions
    array([[0.5, 3.5]])
    >>> system.predict([[5]])
    array([4.])
    """

    def __init__(
        self,
        sets: Sequence[Sequence[FuzzySet]],
        consequents: ArrayLike,
        antecedents: ArrayLike | None = None,
        *,
        input_names: Sequence[str] | None = None,
        output_names: Sequence[str] | None = None,
        input_ranges: ArrayLike | None = None,
        logic: Logic | None = None,
    ) -> None:
        self.sets = tuple(tuple(of_input) for of_input in sets)
        counts = [len(of_input) for of_input in self.sets]
        d = len(self.sets)
        rules = grid_rules(counts) if antecedents is None else np.array(antecedents)
        if rules.shape[1:] != (d,) or rules.dtype.kind not in "iu" or not rules.size:
            raise ValueError(f"antecedents must be integers of shape (rules, {d}); got {rules!r}.")
        wrong = ((rules < ANY) | (rules >= counts)).any(axis=1)
        if wrong.any():
            raise ValueError(
                f"Rule {wrong.argmax() + 1} uses sets {rules[wrong.argmax()].tolist()}, but the "
                f"inputs have {counts} sets, counted from 0."
            )
        self.antecedents = rules.astype(np.intp)
        self.consequents = check_finite("consequents", np.array(consequents, dtype=float))
        if self.consequents.shape[:2] != (len(rules), d + 1) or self.consequents.ndim > 3:
            raise ValueError(
                f"consequents must have shape ({len(rules)}, {d + 1}): a row per rule, with the "
                f"intercept last; got {self.consequents.shape}."
            )
        k = np.atleast_3d(self.consequents).shape[2]
        self.input_names = _names("input_names", input_names, "x", d)
        self.output_names = _names("output_names", output_names, "y", k)
        self.input_ranges = np.array(
            [_span(of_input) for of_input in self.sets] if input_ranges is None else input_ranges,
            dtype=float,
        ).reshape(d, 2)
        self._premises = Premises.from_sets(self.sets, self.antecedents)
        plain = Modifier()
        usual = tuple(
            RuleLogic(tuple(None if i == ANY else plain for i in rule), (plain,) * k)
            for rule in rules.tolist()
        )
        self.logic = logic or Logic(usual)
        self._plain = self.logic == Logic(usual, or_method=self.logic.or_method)

    def layers(self, X: ArrayLike) -> Layers:
        """The output of each of the five layers.

        Parameters
        ----------
        X : array of shape (n, inputs)
            As in :meth:`predict`.

        Returns
        -------
        named tuple of five arrays
            ``memberships`` has shape (n, sets), with the first input's sets first. The rules'
            ``strengths`` and their shares, ``normalized``, have shape (n, rules). So do the
            ``contributions``, which are the shares times the rules' outputs. Their sum, ``output``,
            has shape (n,). With several outputs, the last two gain a last axis for them.
        """
        x = self._checked(X).T
        mu = self._premises.memberships(x)
        w, w_bar, silent = self._weights(x, mu)
        _warn(silent)
        # Layer 4: each rule's opinion f = p x1 + q x2 + ... + r, times its share.
        terms = np.vstack([x, np.ones(x.shape[1])])
        opinions = np.einsum("rj...,jn->nr...", self.consequents, terms)
        contributions = (w_bar.T * np.atleast_3d(opinions)).reshape(opinions.shape)
        # Layer 5: their sum.
        return Layers(mu[:-1].T, w.T, w_bar[0].T, contributions, contributions.sum(axis=1))

    def _weights(self, x: Array, mu: Array) -> tuple[Array, Array, int]:
        """The strengths; each output's weights (outputs, rules, n); and the rows with no rule."""
        if self._plain:
            w, total, count = self._premises.firing(x)
            return self._premises.strengths(mu), (w / total)[None], count
        w = self.logic.strengths(mu, self._premises.rules)
        weights = self.logic.by_output(w)
        if not self.logic.averages:
            return w, weights, 0
        silent: Any = ~weights.any(axis=1)
        for k in np.flatnonzero(silent.any(axis=1)):
            speaks = np.array([bool(rule.outputs[k]) for rule in self.logic.rules])
            nearest = self._premises.nearest_rule(x[:, silent[k]], speaks)
            weights[k, nearest, silent[k]] = 1.0
        return w, weights / weights.sum(axis=1, keepdims=True), int(silent.any(axis=0).sum())

    def predict(self, X: ArrayLike) -> Array:
        """The output for each row of ``X``.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case. A frame whose columns are the ``input_names`` is matched by
            name.

        Returns
        -------
        array of shape (n,) or (n, outputs)
            The second if the consequents have an axis for the outputs.
        """
        X = self._checked(X)
        coefficients = np.atleast_3d(self.consequents).T.copy()  # (outputs, inputs + 1, rules)
        y = np.empty((len(X), len(coefficients)))
        silent = 0
        for start in range(0, len(X), BLOCK):
            x = np.ascontiguousarray(X[start : start + BLOCK].T)
            if self._plain:
                w, total, count = self._premises.firing(x)
            else:
                _, w, count = self._weights(x, self._premises.memberships(x))
                total = np.ones(1)  # these weights are already divided, if the system averages
            # The sum of w (p x + r) is (the sum of w p) x + the sum of w r, which is less work.
            line = coefficients @ w
            weighted = np.einsum("kjn,jn->kn", line[:, :-1], x) + line[:, -1]
            y[start : start + BLOCK] = (weighted / total).T
            silent += count
        _warn(silent)
        return y if self.consequents.ndim == 3 else y[:, 0]

    def rules(self, digits: int = 4) -> list[str]:
        """Each rule as a sentence.

        Parameters
        ----------
        digits : int
            The significant figures of the numbers.

        Returns
        -------
        list of str
            One for each rule, in order.
        """
        sentences = []
        parts = self.antecedents, np.atleast_3d(self.consequents), self.logic.rules
        for used, lines, rule in zip(*parts, strict=True):
            premise = (" or " if rule.uses_or else " and ").join(
                f"{name} is {how}{sets[i].name or f'set {i + 1}'}"
                for name, sets, i, how in zip(
                    self.input_names, self.sets, used, rule.inputs, strict=True
                )
                if how
            )
            conclusion = " and ".join(
                f"{name} = {how}{_formula(line, self.input_names, digits)}"
                for name, line, how in zip(self.output_names, lines.T, rule.outputs, strict=True)
                if how
            )
            conclusion += f" (weight {rule.weight:g})" * (rule.weight != 1)
            sentences.append(
                f"If {premise} then {conclusion}" if premise else f"Always {conclusion}"
            )
        return sentences

    def structure(self) -> dict[str, int]:
        """The system's size. Nodes are counted as MATLAB counts them.

        Returns
        -------
        dict of str to int
            The counts of ``"nodes"``, ``"linear parameters"``, ``"nonlinear parameters"`` and
            ``"rules"``.
        """
        sets = [one for of_input in self.sets for one in of_input]
        rules = len(self.antecedents)
        constant = not self.consequents[:, :-1].any()
        return {
            "nodes": len(self.sets) + 2 * len(sets) + 2 * rules + 3,
            "linear parameters": (self.consequents[:, -1] if constant else self.consequents).size,
            "nonlinear parameters": sum(len(one.parameters) for one in sets),
            "rules": rules,
        }

    def __str__(self) -> str:
        return "\n".join(f"{i}. {rule}" for i, rule in enumerate(self.rules(), start=1))

    def __repr__(self) -> str:
        return f"<SugenoSystem: {len(self.sets)} inputs, {len(self.antecedents)} rules>"

    def _checked(self, X: Any) -> Array:
        if set(getattr(X, "columns", ())) == set(self.input_names):
            X = X[self.input_names] if len(set(self.input_names)) == len(self.sets) else X
        X = np.atleast_2d(np.asarray(X, dtype=float))
        if X.shape[1:] != (len(self.sets),):
            raise ValueError(f"X must have shape (n, {len(self.sets)}); got {X.shape}.")
        return check_finite("X", X, self.input_names)


def _names(argument: str, given: Sequence[str] | None, letter: str, count: int) -> list[str]:
    if given is None:
        return [letter] if count == 1 else [f"{letter}{j + 1}" for j in range(count)]
    if len(given) != count:
        raise ValueError(f"{argument} must hold {count} names; got {list(given)}.")
    return [str(name) for name in given]


def _span(sets: Sequence[FuzzySet]) -> tuple[float, float]:
    """From the sets' lowest location to their highest, widened by their widths."""
    by_role: dict[str, list[float]] = {role: [] for role in "LWSE"}
    for one in sets:
        for role, value in zip(SHAPES[one.shape].roles, one.parameters, strict=True):
            by_role[role].append(value)
    margin = max(by_role["W"], default=0)
    return min(by_role["L"], default=0) - margin, max(by_role["L"], default=1) + margin


def _formula(line: Array, names: Sequence[str], digits: int) -> str:
    terms = [
        f"{'-' if value < 0 else '+'} {abs(value):.{digits}g} {name}".rstrip()
        for value, name in zip(line, [*names, ""], strict=True)
        if value
    ]
    text = " ".join(terms) or "+ 0"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _warn(silent: int) -> None:
    if silent:
        warnings.warn(
            f"No rule fires for {silent} row(s), which lie outside the sets' support; the nearest "
            "rule was used. Bell and Gaussian sets cover every input.",
            stacklevel=3,
        )
