"""The network as a scikit-learn regressor."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin

from ..._checks import Array, check_choice, check_integer, check_number, generator
from .._data import check_inputs, check_pairs, mean_and_scale, varies
from .network import Network
from .training import TRAINERS, train


class NetworkRegressor(MultiOutputMixin, RegressorMixin, BaseEstimator):
    """A crisp network with one hidden layer of logistic nodes.

    Parameters
    ----------
    n_hidden : int
        The number of hidden nodes.
    trainer : {"lm", "cg", "gd"}
        Levenberg-Marquardt, Fletcher-Reeves conjugate gradients, or gradient descent.
    decay : float
        The penalty on squared weights, added to the sum of squared errors.
    random_state : int, optional
        Seeds the starting weights. None means 0.
    epochs : int, optional
        At most this many; by default 50, 300 and 1,000 for the three trainers.
    n_networks : int
        How many networks, from different starts, are averaged.
    output : {"linear", "logistic"}
        Logistic outputs are for targets in [0, 1], which are then left unscaled.
    scale : bool
        Train on z-scores.

    Attributes
    ----------
    networks_ : list
        Each has the weight matrices ``hidden``, of shape (varying inputs + 1, n_hidden), and
        ``output``, of shape (n_hidden + 1, outputs). The biases are in the last row.

    References
    ----------
    Rumelhart et al. (1986). Learning representations by back-propagating errors. *Nature* 323,
    533-536.

    Marquardt (1963). An algorithm for least-squares estimation of nonlinear parameters. *Journal of
    the Society for Industrial and Applied Mathematics* 11(2), 431-441.

    Fletcher and Reeves (1964). Function minimization by conjugate gradients. *The Computer Journal*
    7(2), 149-154.

    Examples
    --------
    >>> X = np.linspace(-3, 3, 60)[:, None]
    >>> model = fz.NetworkRegressor(decay=0).fit(X, np.sin(X[:, 0]))
    >>> model.predict([[1.0]]).round(1)
    array([0.8])
    """

    def __init__(
        self,
        n_hidden: int = 4,
        trainer: str = "lm",
        decay: float = 0.01,
        random_state: int | None = None,
        *,
        epochs: int | None = None,
        n_networks: int = 1,
        output: str = "linear",
        scale: bool = True,
    ) -> None:
        self.n_hidden = n_hidden
        self.trainer = trainer
        self.decay = decay
        self.random_state = random_state
        self.epochs = epochs
        self.n_networks = n_networks
        self.output = output
        self.scale = scale

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Train the networks. A constant input is left out.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.
        y : array of shape (n,) or (n, outputs)
            The targets.

        Returns
        -------
        self
            Fitted.
        """
        check_choice("trainer", self.trainer, TRAINERS)
        check_integer("epochs", 1 if self.epochs is None else self.epochs)
        logistic = check_choice("output", self.output, ("linear", "logistic")) == "logistic"
        nodes, decay = check_integer("n_hidden", self.n_hidden), check_number("decay", self.decay)
        X, y = check_pairs(self, X, y, multi_output=True)
        self._used, self._shape = varies(X), y.shape[1:]
        X, Y, rng = X[:, self._used], y.reshape(len(y), -1), generator(self.random_state)
        self._x = mean_and_scale(X) if self.scale else (0.0, 1.0)
        self._y = (Y.mean(axis=0), Y.std(axis=0)) if self.scale and not logistic else (0.0, 1.0)
        X, Y = (X - self._x[0]) / self._x[1], (Y - self._y[0]) / np.where(self._y[1], self._y[1], 1)
        starts = [
            Network.random(X.shape[1], nodes, Y.shape[1], logistic, rng)
            for _ in range(check_integer("n_networks", self.n_networks))
        ]
        self.networks_ = [train([one], X, Y, self.trainer, decay, self.epochs) for one in starts]
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The networks' mean output.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n,) or (n, outputs)
            With as many dimensions as the training targets.
        """
        X = (check_inputs(self, X)[:, self._used] - self._x[0]) / self._x[1]
        Y = np.mean([network.predict(X) for network in self.networks_], axis=0)
        return (self._y[0] + self._y[1] * Y).reshape(len(X), *self._shape)
