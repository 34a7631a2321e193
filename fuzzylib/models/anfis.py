"""ANFIS: a Sugeno system whose sets and consequents are learned from data."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils import Tags

from .._checks import Array, check_choice, check_integer, check_number
from ..sets.shapes import SHAPES
from ._data import check_inputs, check_pairs, input_names, mean_and_scale, varies
from .anfis_start import MAX_RULES, Start, cluster_start, grid_start
from .anfis_training import Data, Fit, hybrid, levenberg_marquardt
from .premises import Premises
from .ridge import choose_ridge
from .sugeno import SugenoSystem

SMALL_GRID = 64
MAX_COEFFICIENTS = 8192


class ANFISRegressor(RegressorMixin, BaseEstimator):
    """The adaptive neuro-fuzzy inference system of Jang (1993).

    Each epoch solves the consequents by ridge least squares, then moves the sets. The epoch
    with the least error is kept: validation error if ``fit`` is given a validation set,
    training error otherwise. ``ridge=1e-6, scale=False`` is MATLAB's least squares.

    Parameters
    ----------
    n_mfs : int or sequence of int
        Sets per input on a grid. An input with one set enters only the consequents.
    mf : str
        The sets' shape; see :class:`FuzzySet`.
    rules : {"auto", "grid", "cluster"}
        ``"auto"`` takes a grid of up to 64 rules, and clusters beyond that.
    epochs : int
        The first epoch fits the consequents to the starting sets.
    method : {"hybrid", "lm"}
        Jang's gradient steps, or Levenberg-Marquardt steps, which need far fewer epochs.
    ridge : float or "auto"
        The penalty on squared consequents. ``"auto"`` chooses it once, on the starting sets,
        by generalised cross-validation on the training data.
    scale : bool
        Train on z-scores, so that the result does not depend on units or offsets.
    random_state : int, optional
        Seeds the clustering. None means 0.
    consequents : {"linear", "constant"}
    n_rules : int
        The number of clustered rules, or of distinct rows if that is less.
    step_size : float
        The first length of the hybrid method's step.

    Attributes
    ----------
    system_ : SugenoSystem
        The rules, in the data's own units. Sets are named after their starting order.
    best_epoch_ : int
        The epoch kept, counted from 1.
    train_errors_, validation_errors_ : array of shape (epochs,)
        RMSE per epoch, in the target's units. The second is None without a validation set.
        They are shorter if training stopped because no step could lower the error.
    step_sizes_ : array of shape (epochs,)
    ridge_ : float

    Examples
    --------
    >>> X = np.linspace(-3, 3, 60)[:, None]
    >>> model = fz.ANFISRegressor(n_mfs=3, method="lm").fit(X, np.sin(X[:, 0]))
    >>> model.predict([[1.0]]).round(2)
    array([0.84])
    >>> model.system_.rules()[0]
    'If x1 is low then y = ...'
    """

    def __init__(
        self,
        n_mfs: int | Sequence[int] = 2,
        mf: str = "gbell",
        rules: str = "auto",
        epochs: int = 10,
        method: str = "hybrid",
        ridge: float | str = "auto",
        scale: bool = True,
        random_state: int | None = None,
        *,
        consequents: str = "linear",
        n_rules: int = 4,
        step_size: float = 0.1,
    ) -> None:
        self.n_mfs = n_mfs
        self.mf = mf
        self.rules = rules
        self.epochs = epochs
        self.method = method
        self.ridge = ridge
        self.scale = scale
        self.random_state = random_state
        self.consequents = consequents
        self.n_rules = n_rules
        self.step_size = step_size

    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike,
        *,
        X_val: ArrayLike | None = None,
        y_val: ArrayLike | None = None,
    ) -> Self:
        """Learn from ``X`` (n, inputs) and ``y`` (n,) or (n, outputs).

        ``X_val`` and ``y_val`` only choose the epoch to keep.
        """
        self._check_settings()
        if (X_val is None) != (y_val is None):
            raise ValueError("Give both X_val and y_val, or neither.")
        output_names = _output_names(y)
        X, y = check_pairs(self, X, y, multi_output=True)
        Y = y.reshape(len(y), -1)
        x_mean, x_scale = self._standardization(X)
        y_mean, y_scale = self._standardization(Y)
        used = varies(X)
        sloped = used & (self.consequents == "linear")

        def prepare(X: Array, y: Array) -> Data:
            if y.size != len(X) * Y.shape[1]:
                raise ValueError(f"y_val must have {Y.shape[1]} output(s); got shape {y.shape}.")
            x = np.ascontiguousarray(((X - x_mean) / x_scale).T)
            targets = (y.reshape(len(X), -1) - y_mean) / y_scale
            return Data(x, np.vstack([x[sloped], np.ones(len(X))]), targets.T)

        train, validation = prepare(X, y), None
        sets, rules = self._start(train.x.T, used)
        if len(rules) * len(train.terms) > MAX_COEFFICIENTS:
            raise ValueError(
                f"{len(rules):,} rules need {len(rules) * len(train.terms):,} coefficients; the "
                f'limit is {MAX_COEFFICIENTS:,}. Use fewer rules, as with rules="cluster".'
            )
        if X_val is not None:
            validation = prepare(*check_pairs(self, X_val, y_val, reset=False, multi_output=True))
        best = self._train(Premises.from_sets(sets, rules), train, validation, y_scale)

        # Express the winner in the data's own units.
        learned = (p for group in best.premises.groups for p in group.parameters)
        rescaled = SHAPES[self.mf].rescaled
        sets = [
            [replace(one, parameters=rescaled(next(learned), shift, scale)) for one in of_input]
            for of_input, shift, scale in zip(sets, x_mean, x_scale, strict=True)
        ]
        lines = np.zeros((len(rules), X.shape[1] + 1, Y.shape[1]))
        lines[:, np.append(sloped, True)] = best.beta.reshape(len(rules), -1, Y.shape[1]) * y_scale
        lines[:, :-1] /= x_scale[:, None]
        lines[:, -1] += y_mean - x_mean @ lines[:, :-1]
        self.system_ = SugenoSystem(
            sets,
            lines if y.ndim == 2 else lines[..., 0],
            rules,
            input_names=input_names(self),
            output_names=output_names,
            input_ranges=np.column_stack([X.min(axis=0), X.max(axis=0)]),
        )
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The system's output: shape (n,), or (n, outputs)."""
        X = check_inputs(self, X)
        return self.system_.predict(X)

    def _check_settings(self) -> None:
        check_choice("mf", self.mf, SHAPES)
        check_choice("rules", self.rules, ("auto", "grid", "cluster"))
        check_choice("method", self.method, ("hybrid", "lm"))
        check_choice("consequents", self.consequents, ("linear", "constant"))
        check_integer("epochs", self.epochs)
        check_integer("n_rules", self.n_rules, most=MAX_RULES)
        check_number("step_size", self.step_size, ends="()")
        if self.ridge != "auto":
            check_number('ridge, unless "auto",', self.ridge)

    def _standardization(self, values: Array) -> tuple[Array, Array]:
        d = values.shape[1]
        return mean_and_scale(values) if self.scale else (np.zeros(d), np.ones(d))

    def _start(self, X: Array, used: Any) -> Start:
        asked = np.asarray(self.n_mfs, dtype=object)
        if asked.shape not in ((), used.shape):
            raise ValueError(f"n_mfs must be one number or {len(used)}; got {self.n_mfs!r}.")
        counts = [check_integer("n_mfs", n) for n in np.broadcast_to(asked, used.shape)]
        counts = [n if n > 1 and use else 0 for n, use in zip(counts, used, strict=True)]
        small = math.prod(n or 1 for n in counts) <= SMALL_GRID
        if self.rules == "grid" or (self.rules == "auto" and small):
            return grid_start(X, counts, self.mf)
        return cluster_start(X, used, self.n_rules, self.mf, self.random_state)

    def _epochs(self, first: Fit) -> Iterator[tuple[Fit, float]]:
        if len(first.premises.rules) == 1:  # a lone rule always has all the weight
            return iter([(first, 0.0)])
        steps = levenberg_marquardt(first) if self.method == "lm" else hybrid(first, self.step_size)
        return islice(steps, self.epochs)

    def _train(self, start: Premises, train: Data, validation: Data | None, y_scale: Array) -> Fit:
        def rmse(errors: Array) -> float:
            return float(np.sqrt(np.mean((errors.T * y_scale) ** 2)))

        if self.ridge == "auto":
            self.ridge_ = choose_ridge(train.design(start)[1].T, train.y.T)
        else:
            self.ridge_ = float(self.ridge)
        best, least, history = Fit(start, train, self.ridge_), np.inf, []
        for epoch, (fit, step) in enumerate(self._epochs(best), start=1):
            judged = fit.errors
            if validation is not None:
                judged = validation.y - fit.beta.T @ validation.design(fit.premises)[1]
            history.append((rmse(fit.errors), rmse(judged), step))
            # Compared as scaled, so that no output counts for more because of its units.
            if (error := (judged**2).sum()) < least:
                best, least, self.best_epoch_ = fit, error, epoch
        self.train_errors_, validation_errors, self.step_sizes_ = np.array(history).T
        self.validation_errors_ = None if validation is None else validation_errors
        return best

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        return tags


def _output_names(y: Any) -> list[str] | None:
    names = list(getattr(y, "columns", [getattr(y, "name", None)]))
    return names if all(isinstance(name, str) for name in names) else None
