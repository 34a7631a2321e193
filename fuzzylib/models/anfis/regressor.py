"""ANFIS: a Sugeno system whose sets and consequents are learned from data."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils import Tags

from ..._checks import Array, check_choice, check_integer, check_number
from ...sets.shapes import SHAPES
from .._data import check_inputs, check_pairs, input_names, varies
from ..ridge import choose_ridge
from .passes import Data, Fit
from .premises import Premises
from .start import MAX_RULES, Start, cluster_start, grid_start
from .system import SugenoSystem
from .training import Epochs, hybrid, levenberg_marquardt
from .units import Units

SMALL_GRID = 64  # the most rules for which rules="auto" takes a grid
MAX_COEFFICIENTS = 8192  # the normal equations then fill half a gigabyte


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
        Whether a rule's output is a linear function of the inputs, or one number.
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
        The length of the step that follows each epoch. With ``"lm"``, that of the step before it,
        so the first is 0.
    ridge_ : float
        The ridge in use.

    References
    ----------
    Jang (1993). ANFIS: adaptive-network-based fuzzy inference system. *IEEE Transactions on
    Systems, Man, and Cybernetics* 23(3), 665-685.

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
        """Learn the sets and the consequents.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.
        y : array of shape (n,) or (n, outputs)
            The targets.
        X_val : array of shape (rows, inputs), optional
            Validation inputs. They only choose the epoch to keep.
        y_val : array of shape (rows,) or (rows, outputs), optional
            Their targets. Give both or neither.

        Returns
        -------
        self
            Fitted.
        """
        self._check_settings()
        if (X_val is None) != (y_val is None):
            raise ValueError("Give both X_val and y_val, or neither.")
        output_names = _output_names(y)
        X, y = check_pairs(self, X, y, multi_output=True)
        used = varies(X)  # a constant input gets neither sets nor slopes
        units = Units(X, y, self.scale, sloped=used & (self.consequents == "linear"))
        train = units.scaled(X, y)

        sets, rules = self._start(train.x.T, used)
        n_coefficients = len(rules) * len(train.terms)
        if n_coefficients > MAX_COEFFICIENTS:
            raise ValueError(
                f"{len(rules):,} rules need {n_coefficients:,} coefficients; the "
                f'limit is {MAX_COEFFICIENTS:,}. Use fewer rules, as with rules="cluster".'
            )

        validation = None
        if X_val is not None:
            pairs = check_pairs(self, X_val, y_val, reset=False, multi_output=True)
            validation = units.scaled(*pairs)
        best = self._train(Premises.from_sets(sets, rules), train, validation, units)

        lines = units.consequents(best)
        self.system_ = SugenoSystem(
            units.sets(best, sets),
            lines if y.ndim == 2 else lines[..., 0],
            rules,
            input_names=input_names(self),
            output_names=output_names,
            input_ranges=np.column_stack([X.min(axis=0), X.max(axis=0)]),
        )
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The system's output.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n,) or (n, outputs)
            With as many dimensions as the training targets.
        """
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

    def _start(self, X: Array, used: Any) -> Start:
        asked = np.asarray(self.n_mfs, dtype=object)
        if asked.shape not in ((), used.shape):
            raise ValueError(f"n_mfs must be one number or {len(used)}; got {self.n_mfs!r}.")
        counts = [check_integer("n_mfs", n) for n in np.broadcast_to(asked, used.shape)]
        # A lone set would multiply every rule alike, and so change no share.
        counts = [n if n > 1 and use else 0 for n, use in zip(counts, used, strict=True)]
        small = math.prod(n or 1 for n in counts) <= SMALL_GRID
        if self.rules == "grid" or (self.rules == "auto" and small):
            return grid_start(X, counts, self.mf)
        return cluster_start(X, used, self.n_rules, self.mf, self.random_state)

    def _epochs(self, first: Fit) -> Epochs:
        if len(first.premises.rules) == 1:  # a lone rule always has all the weight
            return iter([(first, 0.0)])
        if self.method == "lm":
            return islice(levenberg_marquardt(first), self.epochs)
        return islice(hybrid(first, self.step_size), self.epochs)

    def _train(self, start: Premises, train: Data, validation: Data | None, units: Units) -> Fit:
        """Run the epochs, record their errors, and return the best."""
        if self.ridge == "auto":
            design = train.design(start.shares(train.x))
            self.ridge_ = choose_ridge(design.T, train.y.T)
        else:
            self.ridge_ = float(self.ridge)

        best = Fit(start, train, self.ridge_)
        least = np.inf
        history = []
        for epoch, (fit, step) in enumerate(self._epochs(best), start=1):
            judged = fit.errors if validation is None else fit.errors_on(validation)
            history.append((units.rmse(fit.errors), units.rmse(judged), step))
            # Compared as scaled, so that no output counts for more because of its units.
            error = (judged**2).sum()
            if error < least:
                best, least = fit, error
                self.best_epoch_ = epoch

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
