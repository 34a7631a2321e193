"""The fuzzy back-propagation network of Chen (2012): a trained core, with spread weights."""

from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit
from sklearn.base import BaseEstimator, RegressorMixin

from ..._checks import Array, check_choice, check_finite, check_integer, check_number, generator
from .._data import check_inputs, check_pairs, varies
from .goals import GoalProgram, need
from .intervals import weight_ends, z_bounds
from .network import Network
from .training import train

#: The targets' scale leaves room for satisfactions up to this, so they share one core.
ROOM_FOR = 0.6
#: A need nearer than this to 0 or 1 counts as out of the logistic output's reach.
EDGE = 0.01
#: The targets' scale may double this often to bring the needs within reach.
MOST_DOUBLINGS = 60
#: A smaller network is preferred if its validation error is within this factor of the best.
NEARLY_AS_GOOD = 1.02

SOLVERS = {
    "all": GoalProgram.successive,
    "output": GoalProgram.output_layer,
    "enumerated": GoalProgram.enumerated,
}


class FuzzyNetworkRegressor(RegressorMixin, BaseEstimator):
    """A logistic network whose weights are triangles.

    The core is an ordinary network. Its weights are then spread until every training value has
    the membership asked for. Inputs are scaled into [0.1, 0.9], and targets into a narrow band
    around 1/2, which leaves the bounds room inside the logistic function's range.

    Parameters
    ----------
    n_hidden : int or "auto"
        The number of hidden nodes. ``"auto"`` tries up to six sizes from 1 to twice the inputs, and
        takes the smallest that comes within 2% of the best on the last quarter of the rows.
    satisfaction : (lower, upper)
        The least membership of a value below the core, and of one above it, each in [0, 1).
    max_range : float, optional
        The accepted range, in the target's units. It is a goal: covering the data comes first.
    random_state : int, optional
        Seeds the starting weights. None means 0.
    trainer : {"cg", "lm"}
        Fletcher-Reeves conjugate gradients, or Levenberg-Marquardt.
    spread : {"all", "output", "enumerated"}
        Which weights become fuzzy: all, by successive linear programs; those of the output
        layer; or all, by trying a grid of values as the paper does, which is much slower.
    decay : float
        The penalty on the core's squared weights, relative to the target's variance. The paper
        has none.
    n_starts : int
        The core is the best of this many trainings from random weights.
    epochs : int, optional
        At most this many in one training; by default 300 and 50 for the two trainers.

    Attributes
    ----------
    n_hidden_ : int
        The number of hidden nodes in use.
    hidden_weights_ : array of shape (varying inputs + 1, nodes, 3)
        Left, core and right, in the network's scale. The last row holds the biases.
    output_weights_ : array of shape (nodes + 1, 3)
        Likewise for the output node.
    target_scale_ : (offset, size)
        A forecast is offset + size * the network's output.
    excess_ : float
        The most by which a training range exceeds ``max_range``.

    References
    ----------
    Chen (2012). A collaborative fuzzy-neural system for global CO2 concentration forecasting.
    *International Journal of Innovative Computing, Information and Control* 8, 7679-7696.

    Examples
    --------
    >>> X = np.linspace(0, 3, 20)[:, None]
    >>> y = np.sin(X[:, 0]) + np.resize([0.1, -0.1], 20)
    >>> model = fz.FuzzyNetworkRegressor(2).fit(X, y)
    >>> left, core, right = model.predict_fuzzy(X).T
    >>> fz.metrics.hit_rate(y, left, right)
    100.0
    """

    def __init__(
        self,
        n_hidden: int | str = "auto",
        satisfaction: tuple[float, float] = (0.3, 0.3),
        max_range: float | None = None,
        random_state: int | None = None,
        *,
        trainer: str = "cg",
        spread: str = "all",
        decay: float = 0.03,
        n_starts: int = 3,
        epochs: int | None = None,
    ) -> None:
        self.n_hidden = n_hidden
        self.satisfaction = satisfaction
        self.max_range = max_range
        self.random_state = random_state
        self.trainer = trainer
        self.spread = spread
        self.decay = decay
        self.n_starts = n_starts
        self.epochs = epochs

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Train the core, and then spread its weights.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.
        y : array of shape (n,)
            The targets.

        Returns
        -------
        self
            Fitted.
        """
        check_choice("trainer", self.trainer, ("cg", "lm"))
        check_number("decay", self.decay)
        check_integer("epochs", 1 if self.epochs is None else self.epochs)
        room_for = max(ROOM_FOR, *self._satisfactions())
        X, y = check_pairs(self, X, y)

        self._used = varies(X)
        self._low = X[:, self._used].min(axis=0)
        self._span = np.ptp(X[:, self._used], axis=0)
        self._X, self._y = self._scaled_inputs(X), y.copy()

        # The needs stay in (0, 1) if the targets lie in [m, 1 - m], with m > s / (1 + s).
        # We take the margin m halfway from that limit to 1/2.
        margin = (room_for / (1 + room_for) + 0.5) / 2
        size = np.ptp(y) / (1 - 2 * margin) if varies(y) else 1e-9 * (abs(y[0]) or 1.0)
        self._set_size(float(size))

        if self.n_hidden == "auto":
            self.n_hidden_ = self._choose_nodes()
        else:
            self.n_hidden_ = check_integer("n_hidden", self.n_hidden)
        self._network = self._train_core(len(y), self.n_hidden_, self.n_starts)
        return self._spread(np.empty((0, self._X.shape[1])), np.empty((0, 2)))

    def with_bounds(
        self,
        satisfaction: tuple[float, float],
        max_range: float | None = None,
        cover: tuple[ArrayLike, ArrayLike] | None = None,
    ) -> Self:
        """A copy whose bounds are solved afresh, for another view.

        The core is retrained only if a bound would leave the output's range.

        Parameters
        ----------
        satisfaction : (lower, upper)
            The new satisfaction levels.
        max_range : float, optional
            The new accepted range. None means no limit.
        cover : pair of arrays of shapes (rows, inputs) and (rows, 2), optional
            Further input rows, and the (lower, upper) interval that the range must hold in each.

        Returns
        -------
        FuzzyNetworkRegressor
            Fitted. The original is not changed.
        """
        X = self._X[:0]
        intervals: Array = np.empty((0, 2))
        if cover is not None:
            X = self._scaled_inputs(check_inputs(self, cover[0]))
            intervals = check_finite("cover", np.array(cover[1], dtype=float))
            if intervals.shape != (len(X), 2):
                raise ValueError(f"cover needs shape ({len(X)}, 2); got {intervals.shape}.")
        other = copy(self).set_params(satisfaction=satisfaction, max_range=max_range)
        return other._spread(X, intervals)

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """The forecasts as triangles.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n, 3)
            A triangle for each row: left end, core and right end, in the target's units.
        """
        return self._corners(self._scaled_inputs(check_inputs(self, X)))

    def predict(self, X: ArrayLike) -> Array:
        """Each triangle's centre of gravity.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n,)
            The mean of each row's left end, core and right end.
        """
        return self.predict_fuzzy(X).mean(axis=1)

    def _satisfactions(self) -> list[float]:
        if np.shape(self.satisfaction) != (2,):
            raise ValueError(f"satisfaction must be (lower, upper); got {self.satisfaction!r}.")
        return [check_number("Each satisfaction", s, 0, 1) for s in self.satisfaction]

    def _scaled_inputs(self, X: Array) -> Array:
        return 0.1 + 0.8 * (X[:, self._used] - self._low) / self._span

    def _set_size(self, size: float) -> None:
        """Choose the offset that puts the middle of the targets' span at 1/2."""
        middle = float(self._y.min() + self._y.max()) / 2
        self.target_scale_ = middle - size / 2, size

    def _scaled_targets(self, values: Array) -> Array:
        offset, size = self.target_scale_
        return (values - offset) / size

    def _train_core(self, n_rows: int, nodes: int, n_starts: int) -> Network:
        """The best crisp network for the first rows."""
        a = self._scaled_targets(self._y[:n_rows, None])
        rng = generator(self.random_state)
        starts = []
        for _ in range(check_integer("n_starts", n_starts)):
            start = Network.random(self._X.shape[1], nodes, 1, True, rng)
            # g has the slope 1/4 at its middle, so z should vary four times as much as a.
            starts.append(replace(start, output=start.output * 4 * a.std()))

        # It learns on z-scores, where the gradients behave better.
        mean, std = self._X.mean(axis=0), self._X.std(axis=0)
        z_scores = (self._X[:n_rows] - mean) / std
        best = train(starts, z_scores, a, self.trainer, self.decay * a.var(), self.epochs)

        # w (x - mean) / std + b = (w / std) x + (b - mean w / std)
        slopes = best.hidden[:-1] / std[:, None]
        biases = best.hidden[-1] - mean @ slopes
        return replace(best, hidden=np.vstack([slopes, biases]))

    def _choose_nodes(self) -> int:
        """Train each size once on three quarters of the rows, and score it on the rest."""
        n_rows = len(self._y) * 3 // 4
        if n_rows < 3:
            return 1
        most = max(2 * self._X.shape[1], 1)
        sizes = np.unique(np.linspace(1, most, 6).round().astype(int))
        held_out = self._scaled_targets(self._y[n_rows:, None])
        errors = []
        for nodes in sizes:
            core = self._train_core(n_rows, nodes, n_starts=1)
            errors.append(np.linalg.norm(core.predict(self._X[n_rows:]) - held_out))
        return int(sizes[np.array(errors) <= NEARLY_AS_GOOD * min(errors)][0])

    def _needs(self, intervals: Array) -> tuple[Array, Array]:
        """The lower and the upper needs: the training rows', then the intervals to be covered."""
        s_lower, s_upper = self._satisfactions()
        a, core = self._scaled_targets(self._y), self._network.predict(self._X)[:, 0]
        least, greatest = self._scaled_targets(intervals).T
        lower = np.concatenate([need(a, core, s_lower), least])
        upper = np.concatenate([need(a, core, s_upper), greatest])
        return lower, upper

    def _needs_within_reach(self, intervals: Array) -> tuple[Array, Array]:
        """The needs, after squeezing the targets and retraining the core as often as it takes."""
        for _ in range(MOST_DOUBLINGS):
            lower, upper = self._needs(intervals)
            if lower.min() > EDGE and upper.max() < 1 - EDGE:
                return lower, upper
            self._set_size(2 * self.target_scale_[1])
            self._network = self._train_core(len(self._y), self.n_hidden_, self.n_starts)
        raise ValueError("The bounds asked for lie too far from the training values.")

    def _spread(self, more_X: Array, intervals: Array) -> Self:
        """Solve the goal program for the training rows, and for further rows to be covered."""
        solve = SOLVERS[check_choice("spread", self.spread, SOLVERS)]
        accepted = np.inf if self.max_range is None else check_number("max_range", self.max_range)
        lower, upper = self._needs_within_reach(intervals)
        X, size = np.vstack([self._X, more_X]), self.target_scale_[1]

        # C1 <= need is z1 <= logit(need). A lower need of 1 or more is met by any output, and so
        # is an upper need of 0 or less. Their logits are infinite, which drops the constraint.
        lower_z, upper_z = logit(np.minimum(lower, 1)), logit(np.maximum(upper, 0))
        self._spreads = solve(GoalProgram(self._network, X, lower_z, upper_z, accepted / size))

        left, right = weight_ends(self._network, self._spreads)
        networks = left, self._network, right
        self.hidden_weights_ = np.stack([one.hidden for one in networks], axis=-1)
        self.output_weights_ = np.hstack([one.output for one in networks])
        widest = np.ptp(self._corners(X), axis=1).max()
        self.excess_ = float(max(widest - accepted, 0))
        return self

    def _corners(self, X: Array) -> Array:
        z1, z3 = z_bounds(self._network, self._spreads, X)
        core = self._network.predict(X)[:, 0]
        # Round-off must not put an end on the wrong side of the core.
        left, right = np.minimum(expit(z1), core), np.maximum(expit(z3), core)
        offset, size = self.target_scale_
        return offset + size * np.column_stack([left, core, right])
