"""The radial basis network as a scikit-learn regressor."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.cluster import KMeans

from ..._checks import Array, check_integer, check_number, draw_seed, generator
from .._data import check_inputs, check_pairs, mean_and_scale, varies
from .growth import Trial, grow
from .network import RadialNetwork

#: The default widths, as multiples of the root of the number of inputs. Distances between rows
#: of z-scores grow with that root.
RELATIVE_WIDTHS = 2.0 ** (np.arange(-6, 4) / 2)


class RBFNRegressor(RegressorMixin, BaseEstimator):
    """``b + sum of w_i exp(-|x - c_i|^2 / (2 width^2))``, on z-scored inputs.

    Centres come from k-means, and weights from least squares. Sizes left open are chosen on the
    last rows, so keep the rows in time order. The printed form is ``intercept=False, ridge=0``.

    Far from all centres the output is the intercept, which with wide units may lie far from the
    data. If inputs can stray, put ``MinMaxScaler(clip=True)`` before it in a pipeline.

    Parameters
    ----------
    n_centers : int or "auto"
        ``"auto"`` adds centres one at a time, for each width, until the validation error has
        been more than ``threshold`` above its best for ``patience`` steps in a row.
    width : float, sequence of float, or "auto"
        The widths to try. ``"auto"`` is ten, from 1/8 to about 3 times the root of the inputs.
    random_state : int, optional
        Seeds k-means. None means 0.
    intercept : bool
        Whether to fit b. If not, it is 0.
    ridge : float
        The penalty on squared weights, added to the sum of squared errors.
    normalize : bool
        Divide the units by their sum, which makes a zero-order Sugeno system.
    max_centers : int
        The most centres that ``"auto"`` tries.
    patience : int
        How many bad steps in a row end the growth.
    threshold : float
        How far above the best error a step counts as bad, as a fraction of that error.
    validation : int or float
        How many rows, or what share of them, are held out.
    refit : bool
        Fit the chosen sizes again on all the rows.
    init : function, optional
        ``init(Z, n_centers)`` gives the centres that k-means starts from, in place of
        scikit-learn's k-means++. ``Z`` holds the rows to be clustered, in z-scores, with shape
        (rows, varying inputs). The centres have shape (n_centers, varying inputs).

    Attributes
    ----------
    n_centers_ : int
        The number of centres in use.
    width_ : float
        The width in use, in z-scores.
    centers_ : array of shape (n_centers, varying inputs)
        In z-scores.
    coef_ : array of shape (n_centers,)
        The units' weights.
    intercept_ : float
        The constant b.
    errors_ : DataFrame
        A row for every pair tried: ``n_centers``, ``width``, and the ``training`` and
        ``validation`` RMSE. It is empty if both sizes were given.

    References
    ----------
    Falconett and Nagasaka (2010). Input variable selection for RBFN-based electric utility's CO2
    emissions forecasting. *International Journal of Electrical, Electronic and Communication
    Sciences* 4(8).

    Examples
    --------
    >>> X = np.linspace(0, 6, 50)[:, None]
    >>> fz.RBFNRegressor(8, 0.5).fit(X, np.sin(X[:, 0])).predict([[1.0]]).round(1)
    array([0.8])
    """

    def __init__(
        self,
        n_centers: int | str = "auto",
        width: float | Sequence[float] | str = "auto",
        random_state: int | None = None,
        *,
        intercept: bool = True,
        ridge: float = 1e-3,
        normalize: bool = False,
        max_centers: int = 20,
        patience: int = 5,
        threshold: float = 0.05,
        validation: float = 0.2,
        refit: bool = True,
        init: Callable[[Array, int], ArrayLike] | None = None,
    ) -> None:
        self.n_centers = n_centers
        self.width = width
        self.random_state = random_state
        self.intercept = intercept
        self.ridge = ridge
        self.normalize = normalize
        self.max_centers = max_centers
        self.patience = patience
        self.threshold = threshold
        self.validation = validation
        self.refit = refit
        self.init = init

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose the sizes that were left open, place the centres, and solve for the weights.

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
        check_number("ridge", self.ridge)
        if not (self.init is None or callable(self.init)):
            raise ValueError(f"init must be a function of (Z, n_centers); got {self.init!r}.")
        X, y = check_pairs(self, X, y)
        self._seed = draw_seed(generator(self.random_state))
        widths = self._widths(n_inputs=int(varies(X).sum()))

        trials, n_train = [], len(y)
        if self.n_centers == "auto" or len(widths) > 1:
            n_train -= self._n_held_out(len(y))
            trials = self._search(X, y, n_train, widths)
            best = min(trials, key=lambda trial: trial.validation)
            self.n_centers_, self.width_ = best.n_centers, best.width
        else:
            self.n_centers_, self.width_ = check_integer("n_centers", self.n_centers), widths[0]
        self.errors_ = pd.DataFrame(trials, columns=Trial._fields)

        if not self.refit:
            X, y = X[:n_train], y[:n_train]
        self._learn_z_scores(X)
        Z = self._z_scores(X)
        self.centers_ = self._k_means(Z, self.n_centers_)
        self._network = self._fit_network(Z, y, self.centers_, self.width_)
        self.coef_, self.intercept_ = self._network.weights, self._network.intercept
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The network's output.

        Parameters
        ----------
        X : array of shape (n, inputs)
            The inputs, a row per case.

        Returns
        -------
        array of shape (n,)
            In the target's units.
        """
        Z = self._z_scores(check_inputs(self, X))
        return self.intercept_ + self._network.units(Z) @ self.coef_

    def _search(self, X: Array, y: Array, n_train: int, widths: list[float]) -> list[Trial]:
        """Grow a network for each width. The trials come back with the fewest centres first."""
        patience = check_integer("patience", self.patience)
        threshold = check_number("threshold", self.threshold)
        self._learn_z_scores(X[:n_train])
        Z = self._z_scores(X)

        # The centres do not depend on the width, so each count is clustered once.
        centers_for = cache(partial(self._k_means, Z[:n_train]))

        def try_sizes(width: float, count: int) -> Trial:
            network = self._fit_network(Z[:n_train], y[:n_train], centers_for(count), width)
            squares = (network.predict(Z) - y) ** 2
            training, validation = squares[:n_train].mean(), squares[n_train:].mean()
            return Trial(count, width, np.sqrt(training), np.sqrt(validation))

        trials, counts = [], self._counts(Z[:n_train])
        for width in widths:
            trials += grow(partial(try_sizes, width), counts, patience, threshold)
        return sorted(trials, key=lambda trial: trial.n_centers)

    def _fit_network(self, Z: Array, y: Array, centers: Array, width: float) -> RadialNetwork:
        return RadialNetwork(centers, width, self.normalize).fit(Z, y, self.intercept, self.ridge)

    def _k_means(self, Z: Array, count: int) -> Array:
        if count > (distinct := len(np.unique(Z, axis=0))):
            raise ValueError(f"Cannot place {count} centres on {distinct} distinct row(s).")
        start = "k-means++" if self.init is None else self.init(Z, count)
        k_means = KMeans(count, init=start, n_init=1, random_state=self._seed)
        # Rounding keeps ties between equally distant rows from turning on the data's units.
        return k_means.fit(Z.round(10)).cluster_centers_

    def _learn_z_scores(self, X: Array) -> None:
        self._used = varies(X)
        self._mean, self._std = mean_and_scale(X[:, self._used])

    def _z_scores(self, X: Array) -> Array:
        """Of the inputs that vary. If none does, all rows lie on one point."""
        if not self._used.any():
            return np.zeros((len(X), 1))
        return (X[:, self._used] - self._mean) / self._std

    def _widths(self, n_inputs: int) -> list[float]:
        if isinstance(self.width, str) and self.width == "auto":
            return (np.sqrt(max(n_inputs, 1)) * RELATIVE_WIDTHS).tolist()
        listed: list[Any] = np.ravel(self.width).tolist() or [None]
        return [check_number("width", width, ends="()") for width in listed]

    def _counts(self, Z: Array) -> Sequence[int]:
        if self.n_centers != "auto":
            return [check_integer("n_centers", self.n_centers)]
        most = min(check_integer("max_centers", self.max_centers), len(np.unique(Z, axis=0)))
        return range(1, most + 1)

    def _n_held_out(self, n: int) -> int:
        if check_number("validation", self.validation, ends="()") < 1:
            held = max(round(self.validation * n), 1)
        else:
            held = check_integer("validation", self.validation)
        if held >= n:
            raise ValueError(f"Holding out {held} row(s) leaves none to train on: n_samples={n}.")
        return held
