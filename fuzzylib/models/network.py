"""The package's one neural network: a hidden layer of logistic nodes, then an output layer."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from .._checks import Array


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
        H, out = self.forward(X)
        by_z = 2 * (out - Y) * (out * (1 - out) if self.logistic else 1)
        by_node = (by_z @ self.output[:-1].T) * H * (1 - H)
        parts = X.T @ by_node, by_node.sum(axis=0), H.T @ by_z, by_z.sum(axis=0)
        return float(((out - Y) ** 2).sum()), np.concatenate([part.ravel() for part in parts])

    def jacobian(self, X: Array) -> Array:
        """d output / d weights, with a row for each row's each output."""
        H, out = self.forward(X)
        by_z = out * (1 - out) if self.logistic else np.ones_like(out)
        by_node = by_z[:, :, None] * self.output[:-1].T * (H * (1 - H))[:, None]
        first = with_ones(X)[:, None, :, None] * by_node[:, :, None]
        second = (
            with_ones(H)[:, None, :, None] * (by_z[:, :, None] * np.eye(out.shape[1]))[:, :, None]
        )
        return np.hstack([first.reshape(out.size, -1), second.reshape(out.size, -1)])
