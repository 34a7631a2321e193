"""Fuzzy c-means: clustering in which every row belongs to every cluster by degree."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClusterMixin, TransformerMixin
from sklearn.cluster import kmeans_plusplus

from .._checks import Array, check_finite, check_integer, check_number, draw_seed, generator
from ._data import check_inputs

BLOCK = 8192  # rows at a time, so that every intermediate array stays in the processor's cache


class FuzzyCMeans(ClusterMixin, TransformerMixin, BaseEstimator):
    """Minimise the sum of ``u**m * d**2``, over memberships u and centres, by alternation.

    Memberships are proportional to ``d ** (-2 / (m - 1))``, and each centre is the mean of the
    rows weighted by ``u**m``. The distances d are Euclidean, so scale columns that have different
    units.

    Parameters
    ----------
    n_clusters : int
        At most the number of distinct rows.
    m : float
        Fuzziness, above 1. Near 1 the result is k-means.
    max_iter : int
        At most this many iterations.
    tol : float
        Stop when no centre moves by more than this fraction of the data's spread.
    random_state : int, optional
        Seeds the k-means++ start. None means 0.
    init : array of shape (n_clusters, features), optional
        Starting centres, in place of k-means++.

    Attributes
    ----------
    cluster_centers_ : array of shape (n_clusters, features)
        The centres, in the data's units.
    memberships_ : array of shape (n, n_clusters)
        Those of the training rows. A row sums to 1.
    labels_ : array of shape (n,)
        The cluster with the largest membership.
    objectives_ : array of shape (iterations,)
        J at the centres that each iteration started from. It never rises.
    n_iter_ : int
        The number of iterations made.

    References
    ----------
    Bezdek (1981). *Pattern Recognition with Fuzzy Objective Function Algorithms*. Plenum Press.

    Arthur and Vassilvitskii (2007). k-means++: the advantages of careful seeding. *Proceedings of
    the 18th Annual ACM-SIAM Symposium on Discrete Algorithms*, 1027-1035.

    Examples
    --------
    >>> model = fz.FuzzyCMeans(2).fit([[0], [1], [9], [10]])
    >>> np.sort(model.cluster_centers_.ravel()).round(1)
    array([0.5, 9.5])
    >>> model.transform([[5]]).round(2)
    array([[0.5, 0.5]])
    """

    def __init__(
        self,
        n_clusters: int = 3,
        m: float = 2.0,
        max_iter: int = 300,
        tol: float = 1e-6,
        random_state: int | None = None,
        *,
        init: ArrayLike | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.m = m
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.init = init

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Cluster the rows of ``X``.

        Parameters
        ----------
        X : array of shape (n, features)
            A row per case.
        y : ignored
            There for scikit-learn's pipelines.

        Returns
        -------
        self
            Fitted.
        """
        check_number("m", self.m, 1, ends="()")
        check_number("tol", self.tol)
        X = check_inputs(self, X, reset=True)
        _check_distinct_rows(X, check_integer("n_clusters", self.n_clusters))
        # Distances come from dot products, which lose digits unless the data are centred.
        self._origin = X.mean(axis=0)
        blocks = _blocks(X, self._origin)
        spread = np.sqrt(sum(block[-1].sum() for block in blocks) / len(X))
        centers, objectives = self._start(X), []
        for _ in range(check_integer("max_iter", self.max_iter)):
            sums = np.zeros((len(centers), X.shape[1] + 2))
            terms = _distance_terms(centers)
            for block in blocks:
                u = _memberships(block, terms, self.m)
                sums += (np.square(u, out=u) if self.m == 2 else u**self.m) @ block.T
            objectives.append((terms * sums).sum())
            weight = sums[:, -2:-1]
            previous = centers
            centers = np.divide(sums[:, :-2], weight, out=centers.copy(), where=weight > 0)
            if np.linalg.norm(centers - previous, axis=1).max() <= self.tol * spread:
                break
        self.cluster_centers_ = centers + self._origin
        self.objectives_, self.n_iter_ = np.array(objectives), len(objectives)
        self.memberships_ = self._memberships(blocks)
        self.labels_ = self.memberships_.argmax(axis=1)
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Each row's memberships.

        Parameters
        ----------
        X : array of shape (n, features)
            A row per case.

        Returns
        -------
        array of shape (n, n_clusters)
            A row sums to 1.
        """
        return self._memberships(_blocks(check_inputs(self, X), self._origin))

    def predict(self, X: ArrayLike) -> NDArray[np.intp]:
        """The cluster to which each row belongs most.

        Parameters
        ----------
        X : array of shape (n, features)
            A row per case.

        Returns
        -------
        integer array of shape (n,)
            The clusters' numbers, counted from 0.
        """
        return self._memberships(_blocks(check_inputs(self, X), self._origin)).argmax(axis=1)

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[Any]:
        """Names for the columns of ``transform``.

        Parameters
        ----------
        input_features : ignored
            There for scikit-learn's pipelines.

        Returns
        -------
        array of shape (n_clusters,)
            "cluster0", "cluster1" and so on.
        """
        return np.array([f"cluster{i}" for i in range(len(self.cluster_centers_))], dtype=object)

    def _memberships(self, blocks: list[Array]) -> Array:
        terms = _distance_terms(self.cluster_centers_ - self._origin)
        u = np.empty((sum(block.shape[1] for block in blocks), len(terms)))
        for i, block in enumerate(blocks):
            u[i * BLOCK : (i + 1) * BLOCK] = _memberships(block, terms, self.m).T
        return u

    def _start(self, X: Array) -> Array:
        if self.init is None:
            seed = draw_seed(generator(self.random_state))
            return kmeans_plusplus(X - self._origin, self.n_clusters, random_state=seed)[0]
        centers = check_finite("init", np.array(self.init, dtype=float))
        if centers.shape != (shape := (self.n_clusters, X.shape[1])):
            raise ValueError(f"init must have shape {shape}; got {centers.shape}.")
        return centers - self._origin


def _check_distinct_rows(X: Array, n_clusters: int) -> None:
    # The first few rows nearly always settle it, which saves sorting them all.
    for rows in (X[: 10 * n_clusters], X):
        if (distinct := len(np.unique(rows, axis=0))) >= n_clusters:
            return
    raise ValueError(
        f"Cannot form {n_clusters} clusters from {distinct} distinct row(s) (n_samples={len(X)})."
    )


def _blocks(X: Array, origin: Array) -> list[Array]:
    """The centred rows as columns [x, 1, |x|^2], a block at a time."""
    parts = ((X[start : start + BLOCK] - origin).T for start in range(0, len(X), BLOCK))
    return [np.vstack([x, np.ones(x.shape[1]), (x**2).sum(axis=0)]).copy("C") for x in parts]


def _distance_terms(centers: Array) -> Array:
    """Rows [-2c, |c|^2, 1], whose product with a block is |x - c|^2.

    The last two are raised by a hair, so that round-off leaves every distance above zero.
    """
    hair = 1 + 4e-16 * (centers.shape[1] + 2)
    squares = hair * (centers**2).sum(axis=1) + 1e-300
    return np.column_stack([-2 * centers, squares, np.full(len(centers), hair)])


def _memberships(block: Array, terms: Array, m: float) -> Array:
    """Shape (clusters, rows). A row on a centre belongs to it wholly."""
    u = terms @ block
    if m == 2:
        np.divide(1, u, out=u)
    else:
        np.divide(u.min(axis=0), u, out=u)  # at most 1, so that no power can overflow
        u **= 1 / (m - 1)
    u *= 1 / u.sum(axis=0)
    return u
