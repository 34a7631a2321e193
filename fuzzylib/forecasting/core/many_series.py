"""The series of a long frame, each taken through the steps of ``one_series``."""

from collections.abc import Callable, Hashable, Mapping
from copy import copy
from typing import Any

from sklearn.base import clone

from ..._parallel import attempt, run_all
from .drivers import drivers_by_series
from .frames import join_long
from .history import Histories, History, survivors
from .intervals import Intervals
from .method import Method
from .one_series import Answer, Notes, OneSeries, Prepared, Question, doubtful_settings


class ManySeries:
    """A fitted copy of the forecaster for each series.

    The copies of a method that pools share what it learned from all the series, and one set of
    intervals. Such a method can forecast a series that it never saw.
    """

    def __init__(self, method: Method) -> None:
        self.method = method
        self.fitted: Mapping[Hashable, OneSeries] = {}
        self.intervals: Intervals | None = None

    @classmethod
    def fit(cls, method: Method, histories: Histories, X: Any) -> Notes:
        many, drivers = cls(method), drivers_by_series(X, histories)
        prepared = survivors(
            {
                name: attempt(Prepared.for_fitting, method, history, drivers[name])
                for name, history in histories.items()
            }
        )
        if method.traits.pools:
            ready = {name: one.ready for name, one in prepared.items()}
            many.intervals = Intervals(method, ready, [len(one.given) for one in prepared.values()])
            many.intervals.rehearsals = method.learn_together(ready)

        tasks = [(learned, blank(method), one) for one in prepared.values()]
        n_jobs = getattr(method.forecaster, "n_jobs", None) if method.traits.pools else None
        many.fitted = survivors(dict(zip(prepared, run_all(attempt, tasks, n_jobs), strict=True)))
        for one in many.fitted.values():
            one.intervals = many.intervals or one.intervals

        models = {name: one.method.forecaster for name, one in many.fitted.items()}
        method.forecaster.models_, method.forecaster._fitted_to = models, many
        notes = by_series({name: model.repairs_ for name, model in models.items()}, len(models))
        return [*doubtful_settings(method, next(iter(histories.values()))), *notes]

    def answer(self, question: Question, data: History | Histories | None, X: Any) -> Answer:
        if not isinstance(data, History):
            return answer_each(question, self._for, data or dict.fromkeys(self.fitted), X)
        if not self.method.traits.pools:
            raise ValueError("This forecaster was fitted to many series, so y needs a unique_id.")
        return question(self._for_a_stranger(data), data, X)

    def _for(self, name: Hashable, history: Any) -> OneSeries:
        if name in self.fitted:
            return self.fitted[name]
        if not self.method.traits.pools:
            raise ValueError("The forecaster was not fitted to it.")
        return self._for_a_stranger(history)

    def _for_a_stranger(self, history: History) -> OneSeries:
        one = own_copy(self.method, history)
        one.intervals = self.intervals or one.intervals
        return one


def blank(method: Method) -> Method:
    """A copy that belongs to no series. If the method pools, it keeps what the series share."""
    if not method.traits.pools:
        return Method(clone(method.forecaster))
    shared = copy(method.forecaster)
    for name in ("models_", "_fitted_to"):
        shared.__dict__.pop(name, None)
    return Method(shared)


def own_copy(pooling: Method, history: History) -> OneSeries:
    """What a method learned from many series, applied to one more."""
    return learned(blank(pooling), Prepared.for_forecasting(pooling, history))


def answer_each(
    question: Question,
    fitted_for: Callable[[Hashable, Any], OneSeries],
    histories: Mapping[Hashable, History | None],
    X: Any,
) -> Answer:
    """One long frame of every series' answer. A series that fails is left out."""
    drivers = drivers_by_series(X, histories)

    def answer(name: Hashable) -> Answer:
        return question(fitted_for(name, histories[name]), histories[name], drivers[name])

    answers = survivors({name: attempt(answer, name) for name in histories})
    frame = join_long({name: frame for name, (frame, _) in answers.items()})
    return frame, by_series({name: notes for name, (_, notes) in answers.items()}, len(answers))


def learned(method: Method, training: Prepared) -> OneSeries:
    intervals = Intervals(method, {0: training.ready}, [len(training.given)])
    return OneSeries(method, training, intervals).learn()


def by_series(notes: Mapping[Hashable, Notes], n_series: int) -> Notes:
    """Each note under its series' name, unless all the series share it."""
    shared = set.intersection(*map(set, notes.values())) if len(notes) == n_series > 1 else set()
    return [
        note if note in shared else f"Series {name!r}: {note}"
        for name, own in notes.items()
        for note in own
    ]
