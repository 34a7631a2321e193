"""The hub through which experts exchange granules, round by round."""

import warnings
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array, check_choice, check_integer, check_number
from .consensus.quorum import agreement, outline
from .corners import corner_table, least_squares_weights, ridge_weights
from .granule import Granule, View
from .learning_tree import is_settled

AGGREGATES = ("regression", "least-squares", "consensus")


def _ask(expert: Any, method: str, *arguments: Any) -> Any:
    """Call an expert, in this process or as a Dask actor."""
    answer = getattr(expert, method)(*arguments)
    return answer.result() if hasattr(answer, "result") else answer


def _views_of(expert: str, published: list[Granule]) -> list[View]:
    return [granule.view for granule in published if granule.expert == expert]


def _history(published: list[Granule]) -> pd.DataFrame:
    rows = []
    for granule in published:
        mean_range = np.ptp(list(granule.forecasts.values()), axis=1).mean()
        rows.append((granule.round, granule.expert, *granule.view, granule.error, mean_range))
    return pd.DataFrame(rows, columns=["round", "expert", *View._fields, "error", "range"])


class Committee:
    """Runs the collaboration of Chen (2012) between experts, and combines their forecasts.

    In each round all experts publish, and all receive. When the learning tree says that the
    views have settled, each expert jumps to its estimated final view for one closing round. An
    expert that fails, or sends a bad granule, misses that step with a warning.

    Parameters
    ----------
    experts : list of Expert, or of Dask actors that hold one
        Their names must differ. The rounds change them, since they are not copied.
    max_rounds : int
        Before the closing round. 0 means no collaboration: the experts' centres of gravity are
        simply averaged.
    threshold : float
        The R squared that a view's trend must reach in all three parts.
    rule : {"all", "any"}
        Whose trends must reach it. The paper's rule is ``"any"``.
    aggregate : {"regression", "least-squares", "consensus"}
        How the triangles become one number: a regression on all experts' corners, with a ridge
        that pulls it toward the mean of the cores; the same with no ridge, which is the paper's
        equation 45 as printed; or the centre of gravity of the experts' consensus.
    quorum : int, optional
        How many experts must agree on the range. The default is a majority.

    Attributes
    ----------
    transcript_ : list of str
        Everything that passed between the experts, as XML.
    history_ : DataFrame
        A row per round and expert, with the columns ``round`` and ``expert``; the view's
        ``max_range``, ``upper`` and ``lower``; the ``error``; and the mean published ``range``.
    weights_ : array of shape (1 + 3 * members,), or None
        The regression's intercept, then three weights per member. None if there was no regression.
    members_ : list
        The experts whose forecasts are combined: all but those that failed to report.

    References
    ----------
    Chen (2012). A collaborative fuzzy-neural system for global CO2 concentration forecasting.
    *International Journal of Innovative Computing, Information and Control* 8, 7679-7696.

    Examples
    --------
    >>> y, t = np.sin(np.arange(30)), np.arange(30)
    >>> parts = {
    ...     "early": np.where(t < 20, y, np.nan),
    ...     "late": np.where(t > 9, y, np.nan),
    ... }
    >>> committee = fz.Committee(
    ...     [fz.Expert(k, v, 2, 0) for k, v in parts.items()], 1
    ... ).run()
    >>> committee.predict([[y[29], y[28]]]).round()  # sin(30) is -0.99
    array([-1.])
    """

    def __init__(
        self,
        experts: Sequence[Any],
        max_rounds: int = 6,
        threshold: float = 0.9,
        rule: str = "all",
        *,
        aggregate: str = "regression",
        quorum: int | None = None,
    ) -> None:
        self.experts = list(experts)
        check_integer("The number of experts", len(self.experts))
        self.max_rounds = check_integer("max_rounds", max_rounds, 0)
        self.threshold = check_number("threshold", threshold, 0, 1, "[]")
        self.rule = check_choice("rule", rule, ("all", "any"))
        self.aggregate = check_choice("aggregate", aggregate, AGGREGATES)
        majority = len(self.experts) // 2 + 1
        quorum = majority if quorum is None else quorum
        self.quorum = check_integer("quorum", quorum, 1, len(self.experts))

    def run(self) -> Self:
        """Hold the rounds, and fit the regression on corners.

        Returns
        -------
        self
            Ready to forecast.
        """
        self.transcript_: list[str] = []
        self.weights_: Array | None = None
        self.members_ = self.experts
        published: list[Granule] = []
        if self.max_rounds:
            published = self._rounds()
            reports = self._all("report")
            self.members_ = [self.experts[i] for i in reports]
            if self.aggregate != "consensus":
                self.weights_ = self._regression(list(reports.values()), published)
        self.history_ = _history(published)
        return self

    def predict_experts(self, X: ArrayLike) -> Array:
        """Every member's triangles for rows of lags.

        Parameters
        ----------
        X : array of shape (n, lags)
            A row of lagged values for each forecast, in the order of the lags, and in the
            differenced units.

        Returns
        -------
        array of shape (n, members, 3)
            For each row and member: left end, core and right end.
        """
        X = np.asarray(X, dtype=float)
        return np.stack([_ask(expert, "predict_fuzzy", X) for expert in self.members_], axis=1)

    def predict(self, X: ArrayLike) -> Array:
        """The crisp forecast for rows of lags.

        Parameters
        ----------
        X : array of shape (n, lags)
            A row of lagged values for each forecast, in the order of the lags, and in the
            differenced units.

        Returns
        -------
        array of shape (n,)
            The members' triangles, combined as ``aggregate`` says, in the differenced units.
        """
        return self._crisp(self.predict_experts(X))

    def predict_fuzzy(self, X: ArrayLike) -> Array:
        """The range that a quorum of experts agree on, around the crisp forecast.

        A range that misses the crisp forecast is stretched to reach it.

        Parameters
        ----------
        X : array of shape (n, lags)
            A row of lagged values for each forecast, in the order of the lags, and in the
            differenced units.

        Returns
        -------
        array of shape (n, 3)
            For each row: the left end, the crisp forecast and the right end.
        """
        triangles = self.predict_experts(X)
        left, _, right = np.transpose([outline(polygon) for polygon in self._agreed(triangles)])
        core = self._crisp(triangles)
        return np.column_stack([np.minimum(left, core), core, np.maximum(right, core)])

    def _agreed(self, triangles: Array) -> list[Any]:
        k = len(self.members_)
        return [agreement(row, min(self.quorum, k), np.ones(k))[0] for row in triangles]

    def _crisp(self, triangles: Array) -> Array:
        if self.aggregate == "consensus":
            return np.array([polygon.centroid() for polygon in self._agreed(triangles)])
        if self.weights_ is None:
            return triangles.mean(axis=(1, 2))
        return self.weights_[0] + triangles.reshape(len(triangles), -1) @ self.weights_[1:]

    def _rounds(self) -> list[Granule]:
        """Rounds until the test is passed; then the jump, and a closing round to refit."""
        published: list[Granule] = []
        for number in range(1, self.max_rounds + 1):
            latest = self._round(number)
            published += latest
            histories = [_views_of(granule.expert, published) for granule in latest]
            if is_settled(histories, self.threshold, self.rule):
                break
        self._all("settle")
        return published + self._round(number + 1)

    def _regression(self, reports: list[Granule], published: list[Granule]) -> Array:
        answers = list(self._all("sums", [report.to_xml() for report in reports]).values())
        if self.aggregate == "regression":
            return ridge_weights(np.sum([answer.sums for answer in answers], axis=0))

        # An expert's sums are over the periods for which it publishes.
        periods = {granule.expert: list(granule.forecasts) for granule in published}
        answers = [answer for answer in answers if answer.expert in periods]
        rows = [period for answer in answers for period in periods[answer.expert]]
        sums = np.sum([answer.sums for answer in answers], axis=0)
        return least_squares_weights(sums, corner_table(reports, rows))

    def _round(self, number: int) -> list[Granule]:
        granules = list(self._all("publish", number).values())
        if len({granule.expert for granule in granules}) < len(granules):
            raise ValueError(f"The experts' names must differ; got {[g.expert for g in granules]}.")
        self._all("receive", [granule.to_xml() for granule in granules])
        return granules

    def _all(self, method: str, *arguments: Any) -> dict[int, Any]:
        """The answers of the experts that managed one, by position. Granules are checked."""
        answers, failures = {}, {}
        for i, expert in enumerate(self.experts):
            try:
                text = _ask(expert, method, *arguments)
                if method in ("receive", "settle"):
                    answers[i] = text
                else:
                    answers[i] = Granule.from_xml(text)
                    self.transcript_.append(text)
            except Exception as error:
                failures[i] = error
        for i, failure in failures.items():
            if not answers:
                raise ValueError(f"Every expert failed to {method}: {failure}") from failure
            warnings.warn(f"Expert number {i + 1} failed to {method}: {failure}", stacklevel=2)
        return answers
