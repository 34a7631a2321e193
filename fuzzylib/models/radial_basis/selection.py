"""Choosing one input from each group, as in Falconett and Nagasaka (2010)."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, MetaEstimatorMixin, clone
from sklearn.feature_selection import SelectorMixin
from sklearn.model_selection import TimeSeriesSplit, check_cv
from sklearn.utils.validation import check_is_fitted

from ..._checks import Array
from ..._parallel import run_all
from ...metrics import rmse
from .._data import check_pairs
from .groups import Candidate, candidates, given_groups, groups_by_correlation, without_kept


class GroupedInputSelector(SelectorMixin, MetaEstimatorMixin, BaseEstimator):
    """Keep the input that best stands in for each group of inputs.

    Each candidate is tried with the rest of its group dropped and all other inputs present. Its
    improvement rate is 1 - RMSE / (the RMSE with all inputs). Negatively correlated members are
    also tried in pairs, and a pair is kept if it beats the best single input.

    As in any of scikit-learn's selectors, ``transform(X)`` then gives the kept columns, with shape
    (n, kept inputs), and ``get_support()`` a mask of shape (inputs,).

    Parameters
    ----------
    estimator : scikit-learn regressor
        Fitted afresh for each candidate, so one that tunes itself is retuned.
    groups : dict of name to columns, optional
        Columns go by name, or by position from 0. Those in no group are always kept. By default,
        inputs are grouped so that all correlations within a group are at least 0.7 in size.
    cv : int, splitter, or list of (train, validation) rows
        A number means that many splits forward in time, in the later half of the rows.
    keep : sequence of columns
        Always kept, even if a group lists them.
    pairs : bool
        Whether pairs are tried too.
    n_jobs : int, optional
        Parallel workers, as in joblib.
    progress : bool
        Show a bar on standard error.

    Attributes
    ----------
    improvement_rates_ : Series of shape (candidates,)
        A fraction per candidate, indexed by column.
    trials_ : DataFrame
        A row for every single and pair: ``group``, ``inputs``, ``rmse``, ``improvement_rate``, and
        whether it was ``kept``.
    reference_rmse_ : float
        The validation RMSE with all inputs.
    target_correlations_ : Series of shape (inputs,)
        Each input's correlation with the target.
    correlations_ : dict of group name to DataFrame
        The correlations within each group, with a row and a column per member.

    References
    ----------
    Falconett and Nagasaka (2010). Input variable selection for RBFN-based electric utility's CO2
    emissions forecasting. *International Journal of Electrical, Electronic and Communication
    Sciences* 4(8).

    Examples
    --------
    >>> from sklearn.linear_model import LinearRegression
    >>> X = np.random.default_rng(0).normal(size=(40, 3)).cumsum(axis=1)
    >>> selector = fz.GroupedInputSelector(
    ...     LinearRegression(), {"alike": [0, 1, 2]}
    ... )
    >>> selector.fit(X, 3 * X[:, 1]).get_support()
    array([False,  True, False])
    """

    def __init__(
        self,
        estimator: Any,
        groups: Mapping[Hashable, Sequence[Any]] | None = None,
        cv: Any = 3,
        *,
        keep: Sequence[Any] = (),
        pairs: bool = True,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.estimator = estimator
        self.groups = groups
        self.cv = cv
        self.keep = keep
        self.pairs = pairs
        self.n_jobs = n_jobs
        self.progress = progress

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Try the candidates, and keep each group's best.

        Parameters
        ----------
        X : frame or array of shape (n, inputs)
            The inputs, with the rows in time order.
        y : array of shape (n,)
            The targets.

        Returns
        -------
        self
            Fitted.
        """
        X, y = check_pairs(self, X, y)
        names = list(getattr(self, "feature_names_in_", range(X.shape[1])))
        table, splits = pd.DataFrame(X, columns=names), self._splits(X, y)

        # Correlations, on the rows that the splits use. The last row is the target's.
        seen = np.unique(np.concatenate([rows for split in splits for rows in split]))
        with_target = pd.DataFrame(np.column_stack([X, y])[seen]).corr().fillna(0).to_numpy()
        correlations = with_target[:-1, :-1]
        self.target_correlations_ = pd.Series(with_target[-1, :-1], names)

        if self.groups is None:
            groups = groups_by_correlation(correlations)
        else:
            groups = given_groups(self.groups, names)
        groups = without_kept(groups, self.keep, names)
        self.correlations_ = {
            name: table.iloc[seen, members].corr() for name, members in groups.items()
        }

        # The reference has every input. A trial lacks the rest of its candidate's group.
        tried = candidates(groups, correlations, self.pairs)
        everything = np.arange(len(names))
        input_sets = [everything, *(np.delete(everything, one.dropped) for one in tried)]
        tasks = [(self.estimator, table.iloc[:, inputs], y, splits) for inputs in input_sets]
        label = "candidates" if self.progress else ""
        self.reference_rmse_, *errors = run_all(_validation_error, tasks, self.n_jobs, label)

        self._keep_winners(tried, errors, names)
        return self

    def _keep_winners(self, tried: list[Candidate], errors: list[float], names: list[Any]) -> None:
        """In each group, the trial with the least error wins."""
        rows = [(one.group, tuple(names[j] for j in one.inputs)) for one in tried]
        trials = pd.DataFrame(rows, columns=["group", "inputs"]).assign(rmse=errors)
        # IR = (reference RMSE - RMSE) / reference RMSE
        trials["improvement_rate"] = 1 - trials["rmse"] / self.reference_rmse_
        winners = trials.groupby("group", sort=False)["rmse"].idxmin()
        trials["kept"] = trials.index.isin(winners)
        self.trials_ = trials

        self.support_ = np.ones(len(names), dtype=bool)
        for winner in winners:
            self.support_[tried[winner].dropped] = False

        rates = zip(trials["inputs"], trials["improvement_rate"], strict=True)
        singles = {inputs[0]: rate for inputs, rate in rates if len(inputs) == 1}
        self.improvement_rates_ = pd.Series(singles, dtype=float)

    def _splits(self, X: Array, y: Array) -> list[Any]:
        cv = self.cv
        if isinstance(cv, Integral):
            if not 1 <= int(cv) <= len(y) // 2:
                raise ValueError(f"cv={cv} must be from 1 to half the rows; n_samples={len(y)}.")
            size = len(y) // (2 * int(cv))
            if cv == 1:
                return [np.split(np.arange(len(y)), [-size])]
            cv = TimeSeriesSplit(cv, test_size=size)
        return list(check_cv(cv).split(X, y))

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self.support_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = True
        return tags


def _validation_error(estimator: Any, X: pd.DataFrame, y: Array, splits: list[Any]) -> float:
    """The RMSE over the validation rows of all the splits."""
    actual, forecasts = [], []
    for train, validation in splits:
        fitted = clone(estimator).fit(X.iloc[train], y[train])
        forecasts.append(fitted.predict(X.iloc[validation]))
        actual.append(y[validation])
    return rmse(np.concatenate(actual), np.concatenate(forecasts).ravel())
