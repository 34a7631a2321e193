"""Intervals through a network, as in the chapter *Bounds through the hidden layer*.

Each weight w is spread into the interval [w - p, w + q]. The ``spreads`` are one vector: every
weight's p, in the order of ``Network.weights``, and then every weight's q. The output node's
sum, before the logistic function g, is called z. Its least value is z1 and its greatest z3.
"""

import numpy as np
from scipy.special import expit

from ..._checks import Array, Mask
from .network import Network, with_ones


def weight_ends(network: Network, spreads: Array) -> tuple[Network, Network]:
    """The network with every weight at its left end, and with every weight at its right end."""
    p, q = np.split(spreads, 2)
    return network.with_weights(network.weights - p), network.with_weights(network.weights + q)


def node_intervals(network: Network, spreads: Array, X: Array) -> tuple[Array, Array]:
    """The least and the greatest value of each hidden node, both of shape (n, nodes)."""
    left, right = weight_ends(network, spreads)
    positive, negative = _by_sign(X)
    # A positive input takes the same end of its weight, and a negative one the opposite end.
    least_sum = positive @ left.hidden - negative @ right.hidden
    greatest_sum = positive @ right.hidden - negative @ left.hidden
    # g rises, so the ends of a sum give the ends of its node.
    return expit(least_sum), expit(greatest_sum)


def z_bounds(network: Network, spreads: Array, X: Array) -> tuple[Array, Array]:
    """z1 and z3: the least and the greatest z over all weights within the spreads."""
    left, right = weight_ends(network, spreads)
    low, high = node_intervals(network, spreads, X)
    v1, v3 = left.output[:, 0], right.output[:, 0]
    # z1 = sum of v1 h + bias, where a negative v1 takes the node's high end
    z1 = with_ones(np.where(v1[:-1] > 0, low, high)) @ v1
    # z3 = sum of v3 h + bias, where a negative v3 takes the node's low end
    z3 = with_ones(np.where(v3[:-1] >= 0, high, low)) @ v3
    return z1, z3


def z_jacobians(network: Network, spreads: Array, X: Array) -> tuple[Array, Array]:
    """The derivatives of z1 and of z3 in the spreads, both of shape (n, spreads)."""
    left, right = weight_ends(network, spreads)
    low, high = node_intervals(network, spreads, X)
    v1, v3 = left.output[:-1, 0], right.output[:-1, 0]
    takes_high1, takes_high3 = v1 <= 0, v3 >= 0
    H1, H3 = np.where(takes_high1, high, low), np.where(takes_high3, high, low)
    nothing = np.zeros((len(X), len(network.output)))

    # Only the output layer's p moves z1: dz1/dp = -h
    by_p, by_q = _through_nodes(X, H1, v1, takes_high1)
    J1 = -np.hstack([by_p, with_ones(H1), by_q, nothing])
    # Only its q moves z3: dz3/dq = h
    by_p, by_q = _through_nodes(X, H3, v3, takes_high3)
    J3 = np.hstack([by_p, nothing, by_q, with_ones(H3)])
    return J1, J3


def _through_nodes(X: Array, H: Array, v: Array, takes_high: Mask) -> tuple[Array, Array]:
    """How fast a bound moves outward with each hidden weight's p, and with its q.

    ``H`` holds the nodes' ends that the bound uses, and ``v`` their output weights.
    """
    # |dz / d spread| = |x| h (1 - h) |v|, if the spread moves the end that is in use
    gain = (H * (1 - H) * np.abs(v))[:, None, :]
    positive, negative = (part[:, :, None] for part in _by_sign(X))
    # A node's high end is moved by q through a positive input, and by p through a negative one.
    by_p = gain * np.where(takes_high, negative, positive)
    by_q = gain * np.where(takes_high, positive, negative)
    return by_p.reshape(len(X), -1), by_q.reshape(len(X), -1)


def _by_sign(X: Array) -> tuple[Array, Array]:
    """The sizes of the positive inputs and of the negative ones. The bias's input is 1."""
    inputs = with_ones(X)
    return np.maximum(inputs, 0), np.maximum(-inputs, 0)
