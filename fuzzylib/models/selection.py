"""Choosing one input from each group, as in Falconett and Nagasaka (2010)."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations
from numbers import Integral
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.cluster.hierarchy import fcluster, linkage
from sklearn.base import BaseEstimator, MetaEstimatorMixin, clone
from sklearn.feature_selection import SelectorMixin
from sklearn.model_selection import TimeSeriesSplit, check_cv
from sklearn.utils.validation import check_is_fitted

from .._checks import Array
from .._parallel import run_all
from ..metrics import rmse
from ._data import check_pairs

ALIKE = 0.7  # the least absolute correlation within an automatic group


class GroupedInputSelector(SelectorMixin, MetaEstimatorMixin, BaseEstimator):
    """Keep the input that best stands in for each group of inputs.

    Each candidate is tried with the rest of its group dropped and all other inputs present. Its
    improvement rate is 1 - RMSE / (the RMSE with all inputs). Negatively correlated members are
    also tried in pairs, and a pair is kept if it beats the best single input.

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
    n_jobs : int, optional
    progress : bool

    Attributes
    ----------
    improvement_rates_ : Series
        A fraction per candidate, indexed by column.
    trials_ : DataFrame
        Every single and pair: group, inputs, rmse, improvement_rate, and whether it was kept.
    reference_rmse_ : float
    target_correlations_ : Series
    correlations_ : dict of group name to DataFrame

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
        """Choose from the columns of ``X``, whose rows are in time order."""
        X, y = check_pairs(self, X, y)
        names = list(getattr(self, "feature_names_in_", range(X.shape[1])))
        table, splits = pd.DataFrame(X, columns=names), self._splits(X, y)
        seen = np.unique(np.concatenate([rows for split in splits for rows in split]))
        r = pd.DataFrame(np.column_stack([X, y])[seen]).corr().fillna(0).to_numpy()
        groups = self._groups(names, r[:-1, :-1])
        self.target_correlations_ = pd.Series(r[-1, :-1], names)
        self.correlations_ = {
            name: table.iloc[seen, members].corr() for name, members in groups.items()
        }

        trials: list[tuple[Hashable, tuple[int, ...]]] = []
        for name, members in groups.items():
            trials += [(name, (j,)) for j in members]
            trials += [(name, p) for p in combinations(members, 2) if self.pairs and r[p] < 0]
        every = set(range(len(names)))
        subsets = [every, *(every - set(groups[name]) | set(tried) for name, tried in trials)]
        tasks = [(self.estimator, table.iloc[:, sorted(s)], y, splits) for s in subsets]
        errors = run_all(_error, tasks, self.n_jobs, "candidates" if self.progress else "")

        self.reference_rmse_ = errors[0]
        found = pd.DataFrame(trials, columns=["group", "inputs"]).assign(rmse=errors[1:])
        found["improvement_rate"] = 1 - found["rmse"] / errors[0]
        found["kept"] = found.index.isin(found.groupby("group", sort=False)["rmse"].idxmin())
        self.support_ = np.ones(len(names), dtype=bool)
        for name, tried in found.loc[found["kept"], ["group", "inputs"]].to_numpy():
            self.support_[groups[name]] = np.isin(groups[name], tried)
        found["inputs"] = [tuple(names[j] for j in tried) for _, tried in trials]
        rates = zip(found["inputs"], found["improvement_rate"], strict=True)
        self.improvement_rates_ = pd.Series({k[0]: v for k, v in rates if len(k) == 1}, dtype=float)
        self.trials_ = found
        return self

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

    def _groups(self, names: list[Any], r: Array) -> dict[Hashable, list[int]]:
        kept = {_position(column, names) for column in self.keep}
        groups: dict[Hashable, list[int]] = {}
        if self.groups is None and len(names) > 1:
            tree = linkage(np.maximum(1 - np.abs(r[np.triu_indices(len(r), 1)]), 0), "complete")
            for j, label in enumerate(fcluster(tree, 1 - ALIKE, "distance").tolist()):
                groups.setdefault(label, []).append(j)
        for name, columns in (self.groups or {}).items():
            if isinstance(columns, str) or not len(columns):
                raise ValueError(f"Group {name!r} must be a list of columns; got {columns!r}.")
            groups[name] = [_position(column, names) for column in columns]
        listed = pd.Index([j for members in groups.values() for j in members])
        if listed.has_duplicates:
            raise ValueError(f"Column {names[listed[listed.duplicated()][0]]!r} is listed twice.")
        free = {name: [j for j in members if j not in kept] for name, members in groups.items()}
        return {name: members for name, members in free.items() if members}

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self.support_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = True
        return tags


def _position(column: Any, names: list[Any]) -> int:
    if column in names:
        return names.index(column)
    if isinstance(column, Integral) and 0 <= int(column) < len(names):
        return int(column)
    raise ValueError(f"X has no column {column!r}. Its columns are {names}.")


def _error(estimator: Any, X: pd.DataFrame, y: Array, splits: list[Any]) -> float:
    """The RMSE over all the validation rows."""
    fits = [clone(estimator).fit(X.iloc[a], y[a]).predict(X.iloc[b]) for a, b in splits]
    return rmse(np.concatenate([y[b] for _, b in splits]), np.concatenate(fits).ravel())
