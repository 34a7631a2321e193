"""The package's one neural network: a hidden layer of logistic nodes, then an output layer."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from ..._checks import Array


def with_ones(X: Array) -> Array:
    return np.concatenate([X, np.ones((len(X), 1))], axis=1)


@dataclass(frozen=True)
class Network:
    """Each layer has a column per node, with the bias in the last row."""

    hidden: Array  # (inputs + 1, nodes)
    output: Array  # (nodes + 1, outputs)
    logistic: bool  # whether the outputs are logistic, or linear

    @classmethod
    def random(
        cls, inputs: int, nodes: int, outputs: int, logistic: bool, rng: np.random.Generator
    ) -> Network:
        hidden = rng.normal(size=(inputs + 1, nodes)) / np.sqrt(inputs + 1)
        return cls(hidden, rng.normal(size=(nodes + 1, outputs)) / np.sqrt(nodes + 1), logistic)

    @property
    def weights(self) -> Array:
        return np.concatenate([self.hidden.ravel(), self.output.ravel()])

    @property
    def is_slope(self) -> Array:
        """For each of ``weights``, 0 if it is a bias and 1 otherwise."""
        layers = self.hidden, self.output
        return np.concatenate([np.arange(w.size) < w[:-1].size for w in layers]).astype(float)

    def with_weights(self, weights: Array) -> Network:
        hidden, output = weights[: self.hidden.size], weights[self.hidden.size :]
        return replace(
            self, hidden=hidden.reshape(self.hidden.shape), output=output.reshape(self.output.shape)
        )

    def forward(self, X: Array) -> tuple[Array, Array]:
        """The hidden nodes' values (n, nodes), and the outputs (n, outputs)."""
        H = expit(X @ self.hidden[:-1] + self.hidden[-1])
        Z = H @ self.output[:-1] + self.output[-1]
        return H, expit(Z) if self.logistic else Z

    def predict(self, X: Array) -> Array:
        return self.forward(X)[1]

    def error_and_gradient(self, X: Array, Y: Array) -> tuple[float, Array]:
        """The sum of squared errors, and its gradient in ``weights`` by backpropagation."""
        H, outputs = self.forward(X)
        # D = 2 (outputs - Y), times g' if the outputs are logistic
        blame = 2 * (outputs - Y) * self._output_slopes(outputs)
        # D_H = (D V') H (1 - H), without V's row of biases
        hidden_blame = (blame @ self.output[:-1].T) * H * (1 - H)
        # A weight's derivative is its input times its node's blame, summed over the rows.
        by_hidden = X.T @ hidden_blame, hidden_blame.sum(axis=0)
        by_output = H.T @ blame, blame.sum(axis=0)
        gradient = np.concatenate([part.ravel() for part in (*by_hidden, *by_output)])
        return float(((outputs - Y) ** 2).sum()), gradient

    def jacobian(self, X: Array) -> Array:
        """d output / d weights, with a row for each row's each output."""
        H, outputs = self.forward(X)
        # Backpropagate a blame of 1 on one output at a time. The axes are (row, output, node).
        slopes = self._output_slopes(outputs)[:, :, None]
        blame = slopes * np.eye(outputs.shape[1])
        hidden_blame = slopes * self.output[:-1].T * (H * (1 - H))[:, None]
        # Input times blame. The axes are (row, output, input, node).
        by_hidden = with_ones(X)[:, None, :, None] * hidden_blame[:, :, None]
        by_output = with_ones(H)[:, None, :, None] * blame[:, :, None]
        return np.hstack([part.reshape(outputs.size, -1) for part in (by_hidden, by_output)])

    def _output_slopes(self, outputs: Array) -> Array:
        """The derivative of each output in its own sum: g' = g (1 - g), or else 1."""
        return outputs * (1 - outputs) if self.logistic else np.ones_like(outputs)
