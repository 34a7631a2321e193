"""How a series usually moves from one period to the next, and which of its moves are jumps."""

from dataclasses import dataclass

import numpy as np

from ..._checks import Array, Mask
from ..core.lags import Times

# The constants here and in ``events`` were chosen so that the repairs do no harm on the
# validation split, and then checked on plots of other real series.
USUAL = 0.8  # the "usual" surprise is this quantile of all surprises' sizes
JUMP = 4.5  # a jump is this many usual surprises: about six standard deviations
SUSPECT = 2  # a smaller one counts only if it parts two clear levels
APART = 6  # standard deviations, between two clear levels
NEARBY = 12  # changes on each side of a jump, which say how lively the series was just then
SEASONAL_GAIN = 0.75  # a season must shrink the surprises to this share, or it is not used
GLARING = 8  # usual surprises; the pretrained rules forecast no better for repairing smaller jumps
LEAST_USUAL = 1e-4  # of the series' level, so that round-off on a smooth curve makes no jumps


@dataclass(frozen=True)
class Course:
    """The usual step into each place in the cycle: an amount, or else the logarithm of a factor."""

    steps: Array
    multiplies: bool

    @classmethod
    def of(cls, y: Array, m: int) -> "Course":
        """The course that leaves the smallest surprises. Medians keep the jumps from bending it."""
        span = int(np.clip(len(y) // 6, 1, 6))  # changes over several steps hold less noise
        plain = cls(np.median(y[span:] - y[:-span], keepdims=True) / span, False)
        if m == 1 or len(y) <= 3 * m:
            return plain
        seasonal = [cls(_seasonal_steps(y, m), False)]
        if np.quantile(y, 0.05) > 0:  # a stray zero is what we are looking for
            seasonal.append(cls(_seasonal_steps(_logarithms(y, y), m), True))
        best = min(seasonal, key=lambda course: course._misfit(y))
        return best if best._misfit(y) < SEASONAL_GAIN * plain._misfit(y) else plain

    def _misfit(self, y: Array) -> float:
        sizes = np.sort(np.abs(self.surprises(y)))
        return float(sizes[: 1 + 9 * len(sizes) // 10].mean())  # without the largest tenth

    def surprises(self, y: Array) -> Array:
        """For t = 1, 2, ...: the value at t, less what the one before led us to expect."""
        steps = self.steps[np.arange(1, len(y)) % len(self.steps)]
        return y[1:] - (y[:-1] * np.exp(steps) if self.multiplies else y[:-1] + steps)

    def continued(self, value: float, start: int, n: int) -> Array:
        """The n values from ``start`` on, if the value before them had taken the usual steps."""
        moved = self.steps[np.arange(start, start + n) % len(self.steps)].cumsum()
        return value * np.exp(moved) if self.multiplies else value + moved

    def departures(self, y: Array, start: int, stop: int, n: int) -> tuple[Array, Array]:
        """How far up to n values before ``start``, and n from ``stop`` on, lie from one course.

        If the course multiplies, these are differences of logarithms.
        """
        first = max(start - n, 0)
        around = y[first : stop + n]
        if self.multiplies:
            around = _logarithms(around, y)
        away = around - self.steps[np.arange(first, first + len(around)) % len(self.steps)].cumsum()
        return away[: start - first], away[stop - first :]


def _logarithms(values: Array, y: Array) -> Array:
    return np.log(np.maximum(values, y[y > 0].min() / 2))


def _seasonal_steps(x: Array, m: int) -> Array:
    changes = np.append(np.nan, np.diff(x))
    years = np.append(changes, np.full(-len(x) % m, np.nan)).reshape(-1, m)
    ordered, counts = np.sort(years, axis=0), np.isfinite(years).sum(axis=0)
    medians = (ordered[(counts - 1) // 2, np.arange(m)] + ordered[counts // 2, np.arange(m)]) / 2
    # Medians do not add up, so make a whole cycle of steps equal the usual change in a cycle.
    return medians - medians.mean() + np.median(x[m:] - x[:-m]) / m


def usual_size(surprises: Array) -> float:
    ordered = np.sort(np.abs(surprises))
    return float(ordered[int(USUAL * (len(ordered) - 1))]) if len(ordered) else 0.0


def screened(m: int) -> int:
    """The latest values that ``may_jump`` is given: no fewer than any rules read."""
    return max(360, 10 * m)


def may_jump(y: Array, m: int) -> Mask:
    """A quick screen of many histories of one length, for those with a glaring jump.

    A change is set against the mean change, and against the one a cycle before it.
    """
    if y.shape[1] < 3:
        return np.zeros(len(y), bool)

    def largest(surprises: Array) -> Array:
        sizes = np.sort(np.abs(surprises), axis=1)
        return sizes[:, -1] / (sizes[:, int(USUAL * (sizes.shape[1] - 1))] + floor)

    floor = LEAST_USUAL * np.abs(y).mean(axis=1) + 1e-300
    changes = np.diff(y)
    plain = largest(changes - changes.mean(axis=1, keepdims=True))
    if m == 1 or y.shape[1] <= 3 * m:
        return plain > GLARING
    seasonal = largest(changes[:, m:] - changes[:, :-m])
    return (seasonal > GLARING) | ((seasonal > JUMP) & (plain > GLARING))


def jumps(y: Array, course: Course, m: int) -> dict[int, float]:
    """The time of each jump, with the usual surprise around it."""
    surprises = np.append(0.0, course.surprises(y))
    overall = max(usual_size(surprises[1:]), LEAST_USUAL * np.median(np.abs(y)))
    if not overall:  # mostly zeros: every sale would be a jump
        return {}

    found = {}
    for t in np.flatnonzero(np.abs(surprises) > SUSPECT * overall).tolist():
        before, after = surprises[max(t - NEARBY, 1) : t], surprises[t + 1 : t + 1 + NEARBY]
        usual = max(overall, usual_size(np.append(before, after)))
        size = abs(surprises[t]) / usual
        jumped = size > JUMP or (size > SUSPECT and _parts_two_levels(y, t, course))
        if jumped and not _recurs(y, t, m):
            found[t] = usual
    return found


def _parts_two_levels(y: Array, t: int, course: Course) -> bool:
    """Whether the values before t and those from t on lie at levels far apart, for their spread."""
    if t < NEARBY // 2 or len(y) - t < 3:
        return False
    before, after = course.departures(y, t, t, NEARBY)
    spread = np.concatenate([before - before.mean(), after - after.mean()]).std(ddof=2)
    return bool(abs(after.mean() - before.mean()) > APART * spread)


def _recurs(y: Array, t: int, m: int) -> bool:
    """Whether a like change came a season earlier or later. Weeks may be one out, as Easter's."""
    if m == 1:
        return False
    slack = np.arange(-1, 2) if m > 24 else np.zeros(1, int)
    others: Times = np.concatenate([t - m + slack, t + m + slack])
    others = others[(others > 0) & (others < len(y))]
    return bool(
        ((y[others] - y[others - 1]) * np.sign(y[t] - y[t - 1]) > abs(y[t] - y[t - 1]) / 2).any()
    )
