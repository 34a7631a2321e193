"""One Sugeno rule base, learned from the windows of many series."""

from typing import NamedTuple

import numpy as np
from sklearn.utils.validation import check_is_fitted

from .._checks import Array, check_integer, check_number, generator
from .._disk import PathLike
from ..models._data import mean_and_scale
from ..models.anfis.system import SugenoSystem
from ..models.cmeans import FuzzyCMeans
from ..models.local_rules import fit_local_lines
from ..sets.fuzzy_set import FuzzySet
from .core.history import Histories
from .core.lags import Times
from .core.method import Paths, Traits
from .repairs.plan import Choice, Repairs
from .rules.base import MEDIAN, PROBABILITIES, RuleBase, shares
from .rules.forecaster import RuleForecaster
from .rules.storage import write_rules
from .rules.windows import PREMISES, Lags, Windows, shift_for_logs

WINDOWS = 120  # from each series; more if there are few series
MOST_WINDOWS = 150_000  # beyond these, each series gives only every second, or third, and so on
FADING = 0.15  # a window counts exp(-FADING) times as much as one a year, or a cycle, later
CLUSTERED = 20_000  # windows, drawn at random, that place the rules
# For very few series, more ridge and damped targets. Both were chosen on the validation split.
LONE_RIDGE = 3000
DAMPING = 2.5
NARROWEST = 1e-3  # of a set; a premise that hardly varies must not decide by its round-off
CROWD = 10  # series; on fewer, the errors that the rules made in training flatter them


class Table(NamedTuple):
    """What is learned from: a row per window."""

    premises: Array
    inputs: Array  # the last is a constant
    targets: Array  # a column per step; NaN beyond the series' end
    weights: Array
    scale: Array


class PooledSugenoForecaster(RuleForecaster):
    """Rules such as "if a series is calm, smooth and rising, extend it like this".

    Each window of a series is put into logarithms, freed of its season and level, and divided by
    its typical change. Fuzzy c-means groups the windows by four premises, and each rule holds a
    linear forecast for every step ahead. Series with zeros or negative values are shifted first.
    Pass any series as ``y`` to ``predict``: it need not be one that was fitted. Intervals are
    calibrated across the series. Of very many series, about 150,000 windows are used.

    Parameters
    ----------
    season_length : int
        The number of periods in a season, such as 12 for months. 1 means no season.
    random_state : int, optional
        Seeds the clustering. None means 0.
    n_rules : int
        At most; there is no more than one per 50 windows.
    horizon : int, optional
        The steps learned directly: by default two seasons, but from 8 to 48. Beyond them,
        forecasts are fed back.
    ridge : float
        Pulls each rule toward the forecast that all share.
    repairs : bool or dict
        As in :class:`RepairedForecaster`.

    Attributes
    ----------
    system_ : SugenoSystem
        From a window to its scaled future, with an output per step.
    shares_ : array of shape (rules,)
        How much of the training windows each rule takes.

    References
    ----------
    Montero-Manso and Hyndman (2021). Principles and algorithms for forecasting groups of time
    series: locality and globality. *International Journal of Forecasting* 37(4), 1632-1653.

    Examples
    --------
    >>> model = fz.PooledSugenoForecaster(3).fit([10, 20, 30] * 8)
    >>> model.predict(h=3, y=[2, 4, 6] * 5)["forecast"].round(3).tolist()
    [2.0, 4.0, 6.0]
    """

    def __init__(
        self,
        season_length: int = 12,
        random_state: int | None = None,
        *,
        n_rules: int = 12,
        horizon: int | None = None,
        ridge: float = 30.0,
        repairs: Choice = True,
    ) -> None:
        self.season_length = season_length
        self.random_state = random_state
        self.n_rules = n_rules
        self.horizon = horizon
        self.ridge = ridge
        self.repairs = repairs

    def rules(self) -> list[str]:
        """Each rule in words, with the change that it typically forecasts.

        Returns
        -------
        list of str
            A sentence per rule, in the order of ``shares_``.
        """
        steps, sets = min(len(self.system_.output_names), 12), self.system_.sets[: len(PREMISES)]
        return [
            f"If a series is {a.name}, {b.name}, {c.name} and {d.name} ({share:.0%} of windows), "
            f"then it typically moves by {round(100 * move, 1) + 0:+.1f}% in {steps} steps."
            for a, b, c, d, share, move in zip(*sets, self.shares_, self._moves, strict=True)
        ]

    def save(self, path: PathLike) -> None:
        """Write the rules to a file, for ``PretrainedForecaster(rules=path)``.

        That forecasts as this does, unless only one of them repairs the history. Its intervals
        come from the errors made in training, so they are too narrow if the series were few.

        Parameters
        ----------
        path : str or Path
            The JSON file to write. One that exists is replaced.
        """
        check_is_fitted(self)
        write_rules(self._rule_base, path)

    def _traits(self) -> Traits:
        return Traits(pools=True, repairs=Repairs.chosen(self.repairs, self.season_length))

    def _needs(self) -> int:
        return 3

    def _memory(self) -> int:
        return 2

    def _fit_together(self, histories: Histories) -> None:
        series = [history.y for history in histories.values()]
        self._n_series = count = len(series)
        self.season_length_ = m = check_integer("season_length", self.season_length)
        steps = np.clip(2 * m, 8, 48) if self.horizon is None else self.horizon
        steps = min(check_integer("horizon", steps, most=1000), (max(map(len, series)) + 1) // 3)
        viewer = Lags(m)
        table = _table(series, viewer, steps)

        centres, sharpness = self._place_rules(table.premises)
        equal = np.zeros(len(centres))
        strengths = shares(table.premises, centres, sharpness, equal)

        # The windows of one series overlap, so they are worth fewer rows than they number.
        lone = LONE_RIDGE / count**2
        ridges = check_number("ridge", self.ridge) + lone, 10 + 200 / count + lone
        precision = "f4" if len(strengths) > CLUSTERED else "f8"  # half the time
        parts = table.inputs, table.targets, strengths, table.weights / table.weights.mean()
        inputs, targets, strengths, weights = (one.astype(precision, copy=False) for one in parts)
        lines, errors = fit_local_lines(inputs, targets, strengths, weights, *ridges)

        self._rule_base = RuleBase(
            viewer,
            centres,
            sharpness,
            equal,
            np.arange(1, steps + 1),
            lines.transpose(0, 2, 1),
            errors[..., None].astype(float),
            np.tile(_shape(table, strengths, lines, errors), (len(centres), 1)),
            {"sources": [{"name": "a pooled fit", "season length": m, "series": count}]},
        )
        self.system_ = _as_system(self._rule_base)
        self.shares_ = strengths.mean(axis=0, dtype=float)
        moves = table.scale[:, None] * (inputs @ lines[:, :, min(steps, 12) - 1].T)
        typical = (strengths * moves).sum(axis=0) / (strengths.sum(axis=0) + 1e-30)
        self._moves = np.expm1(np.clip(typical, -9, 9))

    def _place_rules(self, premises: Array) -> tuple[Array, Array]:
        """The centres of Gaussian sets, the calmest first, and one over their widths."""
        mean, scale = mean_and_scale(premises)
        drawn = generator(self.random_state).permutation(len(premises))[:CLUSTERED]
        Z = ((premises[drawn] - mean) / scale).round(6)
        asked = check_integer("n_rules", self.n_rules, most=256)
        count = min(asked, len(np.unique(Z, axis=0)), max(len(premises) // 50, 1))
        clusters = FuzzyCMeans(count, 1.5, 60, 1e-3, self.random_state).fit(Z)

        centres = clusters.cluster_centers_
        width = max((Z - centres[clusters.labels_]).std(), 0.1)  # as wide as the clusters
        centres = mean + scale * centres[centres[:, 0].argsort()]
        return centres, np.tile(1 / np.maximum(width * scale, NARROWEST), (count, 1))

    def _forecast_paths(self, y: Array, origins: Times, h: int, X: Array | None) -> Paths:
        outlooks = [self._outlook(y[:t], h) for t in origins]
        forecast = np.vstack([one.forecast() for one in outlooks])
        if self._n_series < CROWD:
            return Paths(forecast)
        # The errors that the window's rules made in training, in the series' own units.
        doubt = [np.exp(one.median) * np.maximum(one.spread, 1e-6) for one in outlooks]
        return Paths(forecast, doubt=np.vstack(doubt))


def _table(series: list[Array], viewer: Lags, steps: int) -> Table:
    m, count = viewer.season_length, len(series)
    wanted = max(WINDOWS, 2000 // count)
    # A window needs a cycle and a half behind it, if the series can spare that.
    firsts = [max(2, min(3 * m // 2 + 2, len(y) // 2), len(y) - wanted) for y in series]
    values = sum(map(len, series))
    stride = 1 + (values - sum(firsts)) // MOST_WINDOWS

    parts = []
    for k, (y, first) in enumerate(zip(series, firsts, strict=True)):
        start = max(first - viewer.memory(m), 0)
        x = np.log(y[start:] + shift_for_logs(y[start:]))
        origins = np.arange(first - start, len(x))
        origins = origins[k % min(stride, len(origins)) :: stride]
        windows = Windows.of(x, origins, m, viewer.width, steps)

        future = np.append(x, np.full(steps, np.nan))[origins[:, None] + np.arange(steps)]
        targets = (future - windows.base) / windows.scale[:, None]
        if count < CROWD:  # a few short series cannot vouch for a trend far ahead
            targets /= 1 + DAMPING * np.arange(1, steps + 1) / values
        # Later windows count for more, and so do those of short series, which have few.
        weights = np.exp(FADING * (origins - len(x)) / max(m, 12)) / np.sqrt(len(origins))
        inputs = np.column_stack([windows.inputs, np.ones(len(origins))]).astype("f4")
        parts.append((windows.premises, inputs, targets.astype("f4"), weights, windows.scale))
    return Table(*map(np.concatenate, zip(*parts, strict=True)))


def _shape(table: Table, strengths: Array, lines: Array, errors: Array) -> Array:
    """The quantiles of the training errors, each over the mean error of its rules."""
    some = slice(None, None, 1 + len(strengths) // 5000)
    fitted = np.einsum("nr,rnk->nk", strengths[some], table.inputs[some] @ lines)
    scores = (table.targets[some] - fitted) / (strengths[some] @ errors)
    quantiles = np.nanquantile(scores, PROBABILITIES)
    return quantiles - quantiles[MEDIAN]


def _as_system(rules: RuleBase) -> SugenoSystem:
    """Its inputs are the four premises, and then those of the lines."""
    sets = [
        [
            FuzzySet("gauss", [1 / sharp, centre], words[np.digitize(centre, cuts)])
            for centre, sharp in zip(rules.centres[:, j], rules.sharpness[:, j], strict=True)
        ]
        for j, (words, cuts) in enumerate(PREMISES.values())
    ]
    names = rules.viewer.inputs[:-1]
    antecedents = np.full((len(rules.centres), len(sets) + len(names)), -1)
    antecedents[:, : len(sets)] = np.arange(len(rules.centres))[:, None]
    return SugenoSystem(
        [*sets, *[[]] * len(names)],
        np.pad(rules.lines.transpose(0, 2, 1), ((0, 0), (len(sets), 0), (0, 0))),
        antecedents,
        input_names=[*PREMISES, *names],
        output_names=[f"step {k}" for k in rules.knots],
    )
