"""What the pooled and the pretrained forecaster share: a rule base that can explain itself."""

from typing import Any

import pandas as pd

from ..._checks import Array, check_integer
from ..core.forecaster import MAX_HORIZON, Forecaster
from ..core.history import History
from ..core.one_series import Answer, OneSeries
from .base import Outlook, RuleBase
from .explanation import taken_apart


class RuleForecaster(Forecaster):
    _rule_base: RuleBase
    season_length_: int

    def explain(self, h: int = 1, *, y: Any = None) -> pd.DataFrame:
        """Take the forecast of ``h`` steps apart: a row for each time and rule, strongest first.

        The columns are [unique_id,] ds, and:

        rule, words
            The rule's number, from 1, and the kind of series at the centre of its sets. A rule
            with wide sets or a large weight also fires for series that are only somewhat alike.
            The last chapters of the book define the premises behind the words.
        strength
            How strongly it fired. The strengths of one time sum to 1.
        forecast
            The rule's own forecast, in the series' units.
        on_scale, scale, shift
            The same on the scale where the rules are averaged; the name of that scale, which is
            ``log(y)`` or ``log(y + shift)``; and the shift, as a number.

        So the forecast is ``exp(sum(strength * on_scale)) - shift``, unless a warning says that
        it was then repaired. ``y`` is as in :meth:`predict`.

        Parameters
        ----------
        h : int
            The number of steps ahead.
        y : Series or array of shape (n,), or long frame, optional
            A newer or another history to forecast from, without refitting. By default it is the
            training data.

        Returns
        -------
        DataFrame
            ``h`` times as many rows as rules, for each series, with the columns above.

        Examples
        --------
        >>> model = fz.PretrainedForecaster().fit(fz.datasets.load_airline())
        >>> rules = model.explain()
        >>> blend = np.exp(rules["strength"] @ rules["on_scale"])
        >>> rules["scale"][0], np.allclose(blend, model.predict()["forecast"])
        ('log(y)', True)
        """
        h = check_integer("h", h, most=MAX_HORIZON)
        return self._answer(lambda one, history, X: _explained(one, history, h), y, None)

    def _outlook(self, y: Array, h: int) -> Outlook:
        return self._rule_base.outlook(y[None], self.season_length_, h)

    def _forecast(self, y: Array, h: int, X: Array | None) -> Array:
        return self._outlook(y, h).forecast()[0]


def _explained(one: OneSeries, history: History | None, h: int) -> Answer:
    model: Any = one.method.forecaster
    task, notes = one.task(history, None, h)
    y, given = task.past.ready.y, task.past.given.y
    frame = taken_apart(model._rule_base, y, model.season_length_, task.steps, task.future)
    _, said = one.method.repairs.of_forecast(one.method.plain().forecast(y, task.h), y, given)
    return frame, notes + said
