"""A network that turns a polygon's corners into one number."""

from collections.abc import Sequence

import numpy as np

from .._checks import Array
from ..models._data import mean_and_scale
from ..models.networks.regressor import NetworkRegressor
from ..sets.polygonal import Polygonal


class CornerNetwork:
    """Two inputs per corner, twice as many hidden nodes, and 1,000 epochs of gradient descent.

    A polygon with too few corners repeats its last. One with more than any in training loses
    those that change its area least.
    """

    def __init__(self, polygons: Sequence[Polygonal], y: Array, random_state: int | None) -> None:
        self.n_corners = max(3, *(len(polygon.corners) for polygon in polygons))
        self.mean = y.mean()
        self.scale = mean_and_scale(np.concatenate([p.corners[:, 0] for p in polygons]))[1]
        self.network = NetworkRegressor(4 * self.n_corners, "gd", 0, random_state, scale=False)
        self.network.fit(self.inputs(polygons), (y - self.mean) / self.scale)

    def inputs(self, polygons: Sequence[Polygonal]) -> Array:
        corners = np.array([resized(polygon.corners, self.n_corners) for polygon in polygons])
        corners[..., 0] = (corners[..., 0] - self.mean) / self.scale
        return corners.reshape(len(corners), -1)

    def predict(self, polygons: Sequence[Polygonal]) -> Array:
        return self.mean + self.scale * self.network.predict(self.inputs(polygons))


def resized(corners: Array, count: int) -> Array:
    while len(corners) > count:
        before, after = corners[:-2] - corners[1:-1], corners[2:] - corners[1:-1]
        areas = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
        corners = np.delete(corners, 1 + areas.argmin(), axis=0)
    return np.pad(corners, ((0, count - len(corners)), (0, 0)), mode="edge")
