"""The fuzzy back-propagation network of Chen (2012)."""

from copy import copy
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit
from sklearn.base import BaseEstimator, RegressorMixin

from .._checks import Array, check_choice, check_finite, check_integer, check_number, generator
from ._data import check_inputs, check_pairs, varies
from .fuzzy_weights import Goals, z_bounds
from .network import Network
from .network_training import train

#: The targets' scale leaves room for satisfactions up to this, so they share one core.
ROOM_FOR = 0.6


class FuzzyNetworkRegressor(RegressorMixin, BaseEstimator):
    """A logistic network whose weights are triangles.

    The core is an ordinary network. Its weights are then spread until every training value has
    the membership asked for. Inputs are scaled into [0.1, 0.9], and targets into a narrow band
    around 1/2, which leaves the bounds room inside the logistic function's range.

    Parameters
    ----------
    n_hidden : int or "auto"
        ``"auto"`` tries up to six sizes from 1 to twice the inputs, and takes the smallest that
        comes within 2% of the best on the last quarter of the rows.
    satisfaction : (lower, upper)
        The least membership of a value below the core, and of one above it, each in [0, 1).
    max_range : float, optional
        The accepted range, in the target's units. It is a goal: covering the data comes first.
    random_state : int, optional
        Seeds the starting weights. None means 0.
    trainer : {"cg", "lm"}
        Fletcher-Reeves conjugate gradients, or Levenberg-Marquardt.
    spread : {"all", "output"}
        Which weights become fuzzy.
    decay : float
        The penalty on the core's squared weights, relative to the target's variance.
    n_starts : int

    Attributes
    ----------
    n_hidden_ : int
    hidden_weights_ : array of shape (varying inputs + 1, nodes, 3)
    output_weights_ : array of shape (nodes + 1, 3)
        Left, core and right, in the network's scale. The last row is the bias.
    target_scale_ : (offset, size)
        A forecast is offset + size * the network's output.
    excess_ : float
        The most by which a training range exceeds ``max_range``.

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
    ) -> None:
        self.n_hidden = n_hidden
        self.satisfaction = satisfaction
        self.max_range = max_range
        self.random_state = random_state
        self.trainer = trainer
        self.spread = spread
        self.decay = decay
        self.n_starts = n_starts

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn from ``X`` (n, inputs) and ``y`` (n,)."""
        check_choice("trainer", self.trainer, ("cg", "lm"))
        check_number("decay", self.decay)
        s = max(ROOM_FOR, *self._levels())
        X, y = check_pairs(self, X, y)
        self._used = varies(X)
        self._low, self._span = X[:, self._used].min(axis=0), np.ptp(X[:, self._used], axis=0)
        self._X, self._y = self._scaled(X), y.copy()
        # A margin above s / (1 + s) keeps the bounds inside (0, 1). Take it halfway to 1/2.
        size = np.ptp(y) / (0.5 - s / (1 + s)) if varies(y) else 1e-9 * (abs(y[0]) or 1.0)
        self._set_size(float(size))
        auto = self.n_hidden == "auto"
        self.n_hidden_ = self._choose() if auto else check_integer("n_hidden", self.n_hidden)
        self._network = self._core(len(y), self.n_hidden_, self.n_starts)
        return self._spread(np.empty((0, self._X.shape[1])), np.empty((0, 2)))

    def with_bounds(
        self,
        satisfaction: tuple[float, float],
        max_range: float | None = None,
        cover: tuple[ArrayLike, ArrayLike] | None = None,
    ) -> Self:
        """A copy whose bounds are solved afresh, for another view.

        ``cover`` is a pair: further input rows, and the (lower, upper) interval that the range
        must hold in each. The core is retrained only if a bound would leave the output's range.
        """
        X = self._X[:0]
        intervals: Array = np.empty((0, 2))
        if cover is not None:
            X = self._scaled(check_inputs(self, cover[0]))
            intervals = check_finite("cover", np.array(cover[1], dtype=float))
            if intervals.shape != (len(X), 2):
                raise ValueError(f"cover needs shape ({len(X)}, 2); got {intervals.shape}.")
        other = copy(self).set_params(satisfaction=satisfaction, max_range=max_range)
        return other._spread(X, intervals)

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """Triangles of shape (n, 3): left, core, right."""
        return self._corners(self._scaled(check_inputs(self, X)))

    def predict(self, X: ArrayLike) -> Array:
        """Each triangle's centre of gravity."""
        return self.predict_fuzzy(X).mean(axis=1)

    def _levels(self) -> list[float]:
        if np.shape(self.satisfaction) != (2,):
            raise ValueError(f"satisfaction must be (lower, upper); got {self.satisfaction!r}.")
        return [check_number("Each satisfaction", s, 0, 1) for s in self.satisfaction]

    def _scaled(self, X: Array) -> Array:
        return 0.1 + 0.8 * (X[:, self._used] - self._low) / self._span

    def _set_size(self, size: float) -> None:
        self.target_scale_ = float(self._y.min() + self._y.max() - size) / 2, size

    def _unit(self, values: Any) -> Array:
        return (values - self.target_scale_[0]) / self.target_scale_[1]

    def _core(self, n: int, nodes: int, n_starts: int) -> Network:
        """Trained on the first n rows. It learns on z-scores, where gradients behave better."""
        a, rng = self._unit(self._y[:n, None]), generator(self.random_state)
        mean, std = self._X.mean(axis=0), self._X.std(axis=0)
        starts = [
            Network.random(len(mean), nodes, 1, True, rng)
            for _ in range(check_integer("n_starts", n_starts))
        ]
        starts = [replace(one, output=one.output * 4 * a.std()) for one in starts]
        best = train(starts, (self._X[:n] - mean) / std, a, self.trainer, self.decay * a.var())
        slopes = best.hidden[:-1] / std[:, None]
        return replace(best, hidden=np.vstack([slopes, best.hidden[-1] - mean @ slopes]))

    def _choose(self) -> int:
        n, most = len(self._y) * 3 // 4, max(2 * self._X.shape[1], 1)
        if n < 3:
            return 1
        sizes = np.unique(np.linspace(1, most, 6).round().astype(int))
        held = self._unit(self._y[n:, None])
        errors = [np.linalg.norm(self._core(n, k, 1).predict(self._X[n:]) - held) for k in sizes]
        return int(sizes[np.argmax(np.array(errors) <= 1.02 * min(errors))])

    def _spread(self, more_X: Array, intervals: Array) -> Self:
        hidden_too = check_choice("spread", self.spread, ("all", "output")) == "all"
        limit = np.inf if self.max_range is None else check_number("max_range", self.max_range)
        s = np.array(self._levels())
        for _ in range(60):
            core, a = self._network.predict(self._X), self._unit(self._y[:, None])
            needs = np.vstack([(a - s * core) / (1 - s), self._unit(intervals)]).T
            if needs[0].min() > 0.01 and needs[1].max() < 0.99:
                break
            self._set_size(2 * self.target_scale_[1])
            self._network = self._core(len(a), self.n_hidden_, self.n_starts)
        else:
            raise ValueError("The bounds asked for lie too far from the training values.")
        # What is still outside (0, 1) is on the harmless side, and so is no constraint.
        z = np.where(needs >= 1, np.inf, np.where(needs <= 0, -np.inf, logit(needs)))
        X, size = np.vstack([self._X, more_X]), self.target_scale_[1]
        self._spreads = Goals(self._network, X, z, limit / size).solve(hidden_too)

        below, above = self._spreads.reshape(2, -1)
        w, split = self._network.weights, self._network.hidden.size
        triangles = np.column_stack([w - below, w, w + above])
        self.hidden_weights_ = triangles[:split].reshape(*self._network.hidden.shape, 3)
        self.output_weights_ = triangles[split:]
        self.excess_ = float(max(np.ptp(self._corners(X), axis=1).max() - limit, 0))
        return self

    def _corners(self, X: Array) -> Array:
        core = self._network.predict(X)[:, 0]
        low, high = expit(z_bounds(self._network, self._spreads, X)[0])
        corners = np.column_stack([np.minimum(low, core), core, np.maximum(high, core)])
        return self.target_scale_[0] + self.target_scale_[1] * corners
