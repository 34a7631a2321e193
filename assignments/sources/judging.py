# %% [markdown]
r"""
# Assignment: judging forecasts

A grid operator wants to know, each December, how much electricity the United
States will generate in each month of the coming year. Several methods are on
offer. Which should it use, and what error should it expect?

You will build the whole test bench: a new baseline, a backtest, a measure, a
rival method, and a way to choose among them that leaves the test years
untouched.

**Chapter needed:** *Judging a forecast*. **Time to allow:** about three hours.

As in the book, $m$ is the length of a season, $h$ is the horizon, and an error
is the actual value less its forecast. An *origin* $T$ is the number of values
seen so far. So in code a forecast may use `y[:T]`, and its first step is a
forecast of `y[T]`.
"""

# %%
from functools import partial

import numpy as np
import pandas as pd

import fuzzylib as fz

# %% tags=["for-the-linter"]
# isort: split
from otter.test_files import test_case

from assignments.checks import answer, expect, reference

# isort: split

# %% tags=["reference"]


def fresh_series(seed, n):
    rng, t = np.random.default_rng(seed), np.arange(n)
    return 30 + 0.3 * t + 4 * np.sin(t) + rng.normal(size=n) * (1 + t / 20)


@reference
def slow_seasonal_drift(y, h, m):
    rise = np.mean([y[t] - y[t - m] for t in range(m, len(y))])
    path = list(y)
    for _ in range(h):
        path.append(path[-m] + rise)
    return np.array(path[len(y) :])


@reference
def slow_rolling_origins(n, h, n_windows, step):
    return np.array(sorted(n - h - step * i for i in range(n_windows)))


@reference
def slow_backtest_errors(y, method, origins, h):
    return np.array([y[T:][:h] - method(y[:T], h) for T in origins])


@reference
def slow_mase_by_horizon(errors, y, origins, m):
    scaled = []
    for row, T in zip(errors, origins, strict=True):
        total = sum(abs(y[t] - y[t - m]) for t in range(m, T))
        scaled.append([abs(error) * (T - m) / total for error in row])
    return np.mean(scaled, axis=0)


@reference
def slow_neighbours_forecast(y, h, m, n_lags, k):
    def change(t):
        return y[t] - y[t - m]

    def distance(T):
        lags = range(1, n_lags + 1)
        return sum((change(T - j) - change(len(y) - j)) ** 2 for j in lags)

    nearest = sorted(range(m + n_lags, len(y) - h + 1), key=distance)[:k]
    ahead = [np.mean([change(T + j) for T in nearest]) for j in range(h)]
    return y[-m:][:h] + ahead


# %% [markdown]
r"""
## Question 1: a baseline with a season and a trend

The seasonal naive has the right shape, but on a growing series it is too low on
average. The drift grows, but has no season. The *seasonal drift* joins them.

1. The *rise* is the mean of $y_t - y_{t-m}$, over every $t$ for which both
   values are known.
2. Forecast by the seasonal naive. Add the rise once in the first season
   ahead, twice in the second, and so on.

Take 10, 14, 13, 15 with $m = 2$. The changes over a season are 3 and 1, so
the rise is 2. The seasonal naive says 13, 15, 13, 15, 13, and the seasonal
drift says 15, 17, 17, 19, 19.

`y` has the shape `(n,)`, with $n > m$. Return the shape `(h,)`. Neither $n$
nor $h$ need be a whole number of seasons, and $m$ may be 1.
"""


# %%
def seasonal_drift(y, h, m):
    """The next h values: the latest season, raised by the mean rise."""
    # BEGIN SOLUTION
    rise = np.mean(y[m:] - y[:-m])
    seasons_ahead = np.arange(h) // m + 1
    return np.resize(y[-m:], h) + seasons_ahead * rise
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def drift_example(env):
    found = answer(env, "seasonal_drift")(np.array([10.0, 14, 13, 15]), 5, 2)
    mistakes = {
        "Add the rise twice in the second season ahead.": [15, 17, 15, 17, 15],
        "The first season ahead gets one rise already.": [13, 15, 15, 17, 17],
        "Add a rise per season, not per step.": [15, 19, 19, 23, 23],
    }
    hint = "The rise is the mean change over m steps, which is 2 here."
    expect(found, [15, 17, 17, 19, 19], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def drift_with_broken_seasons(env):
    for n, h, m in [(23, 11, 4), (30, 3, 7)]:
        case = fresh_series(1, n), h, m
        expect(answer(env, "seasonal_drift")(*case), slow_seasonal_drift(*case))


@test_case(points=1, hidden=True)
def drift_without_a_season(env):
    found = answer(env, "seasonal_drift")(np.array([3.0, 9, 4, 6]), 3, 1)
    expect(found, [7, 8, 9])


# %% [markdown]
r"""
## Question 2: where the windows start

The chapter's origins lay one step apart. Our operator forecasts only once a
year, so we need origins that lie `step` apart. The last window must end
exactly where the series ends.

With $n = 10$ values and $h = 2$, the last origin is 8: that window sees
`y[:8]`, and forecasts `y[8]` and `y[9]`. Three windows with a step of 3 have
the origins 2, 5 and 8.

Return whole numbers, the earliest first, with the shape `(n_windows,)`. You
may assume that the series is long enough.
"""


# %%
def rolling_origins(n, h, n_windows, step):
    """The number of values that each window sees."""
    # BEGIN SOLUTION
    first_origin = n - h - step * (n_windows - 1)
    return first_origin + step * np.arange(n_windows)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def origins_example(env):
    found = answer(env, "rolling_origins")(10, 2, 3, 3)
    mistakes = {
        "An origin counts the values seen. It is no position.": [1, 4, 7],
        "Put the earliest origin first.": [8, 5, 2],
        "Leave room for h forecasts after the last origin.": [4, 7, 10],
    }
    expect(found, [2, 5, 8], "Work back from the origin n - h.", mistakes)
    whole = np.asarray(found).dtype.kind in "iu"
    assert whole, "Return integers, since they will be used in slices."


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def origins_by_hand(env):
    origins = answer(env, "rolling_origins")
    expect(origins(50, 6, 4, 5), [29, 34, 39, 44])
    expect(origins(17, 4, 1, 9), [13])
    expect(origins(9, 1, 3, 1), [6, 7, 8])


# %% [markdown]
r"""
## Question 3: a backtest for any method

From here on a *method* is any function `method(history, h)` that returns the
next $h$ values after the array `history`. Call it once for each origin, with
all the values before that origin and no others. Return the errors as a grid,
with a row for each origin and a column for each horizon.

Take the series 10, 14, 13, 15, 18, 16, and let the method be the last value,
with $h = 2$. At the origin 2 it says 14, 14, where 13, 15 came. At the origin
4 it says 15, 15, where 18, 16 came. So the rows are $(-1, 1)$ and $(3, 1)$.

`y` has the shape `(n,)` and `origins` has `(n_windows,)`. Return the shape
`(n_windows, h)`.
"""


# %%
def backtest_errors(y, method, origins, h):
    """The errors, by origin and horizon."""
    # BEGIN SOLUTION
    errors = np.empty((len(origins), h))
    for window, T in enumerate(origins):
        errors[window] = y[T : T + h] - method(y[:T], h)
    return errors
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def backtest_example(env):
    def last_value(history, h):
        return np.full(h, history[-1])

    y, origins = np.array([10.0, 14, 13, 15, 18, 16]), np.array([2, 4])
    found = answer(env, "backtest_errors")(y, last_value, origins, 2)
    mistakes = {
        "An error is the actual value less the forecast.": [[1, -1], [-3, -1]],
        "Keep the errors' signs.": [[1, 1], [3, 1]],
        "A leak: the method has seen y[T].": [[0, 2], [0, -2]],
        "A row for each origin, not a column.": [[-1, 3], [1, 1]],
    }
    hint = "Give the method y[:T], and compare with the next h values."
    expect(found, [[-1, 1], [3, 1]], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def backtest_shows_exactly_the_past(env):
    def tell_tale(history, h):
        return np.sum(history) + np.arange(h)

    y, origins = np.arange(12.0) ** 2, np.array([3, 4, 8])
    found = answer(env, "backtest_errors")(y, tell_tale, origins, 4)
    expect(found, [[4, 10, 18, 28], [2, 10, 20, 32], [-76, -60, -42, -22]])


# %% [markdown]
r"""
## Question 4: the MASE at each horizon

The MASE divides an error by a yardstick: the mean of $|y_t - y_{t-m}|$ over
the training data. In a backtest every window has its own training data, and
so **its own yardstick**. Divide each row's absolute errors by that row's
yardstick. Then take the mean over the windows.

Take the last question's series and errors, with $m = 1$. The first window saw
10, 14, so its yardstick is 4. The second saw 10, 14, 13, 15, so its yardstick
is $(4 + 1 + 2)/3 = 7/3$. At horizon 1 the MASE is $(1/4 + 9/7)/2 = 0.768$, and
at horizon 2 it is $(1/4 + 3/7)/2 = 0.339$.

`errors` has the shape `(n_windows, h)`, and `y` and `origins` are as before.
Return the shape `(h,)`.
"""


# %%
def mase_by_horizon(errors, y, origins, m):
    """The mean over the windows of the scaled absolute errors."""
    # BEGIN SOLUTION
    yardsticks = np.empty(len(origins))
    for window, T in enumerate(origins):
        seen = y[:T]
        yardsticks[window] = np.abs(seen[m:] - seen[:-m]).mean()
    return (np.abs(errors) / yardsticks[:, None]).mean(axis=0)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def mase_example(env):
    y, origins = np.array([10.0, 14, 13, 15, 18, 16]), np.array([2, 4])
    errors = np.array([[-1.0, 1], [3, 1]])
    found = answer(env, "mase_by_horizon")(errors, y, origins, 1)
    mistakes = {
        "A yardstick may use only its own window's past.": [0.833, 0.417],
        "Drop the errors' signs.": [0.518, 0.339],
        "Average over the windows, not the horizons.": [0.25, 0.857],
        "Divide first, and average afterwards.": [0.632, 0.316],
    }
    hint = "The yardsticks are 4 and 7/3. Each divides a row of errors."
    expect(found, [0.768, 0.339], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def mase_value_by_value(env):
    errors = np.random.default_rng(2).normal(size=(3, 5))
    for m in (1, 4):
        case = errors, fresh_series(2, 40), np.array([11, 20, 35]), m
        found = answer(env, "mase_by_horizon")(*case)
        expect(found, slow_mase_by_horizon(*case))


# %% [markdown]
r"""
## Question 5: neighbours, several steps at once

The chapter's neighbours looked one step ahead. To look $h$ steps ahead, we
find the moments that resemble the present, and average the *whole paths* that
followed them. Neighbours cannot extrapolate, so we work on differences.

1. Take the seasonal differences $w_t = y_t - y_{t-m}$.
2. Make a table. A row's inputs are `n_lags` successive differences, and its
   targets are the $h$ differences that follow. Use every row that is complete.
3. Find the $k$ rows whose inputs are nearest to the latest `n_lags`
   differences, by ordinary distance. In a tie, prefer the earlier row.
4. Average their targets, which gives $\hat w$ for each horizon.
5. Undo the differencing: $\hat y_t = y_{t-m} + \hat w_t$.

Take 10, 20, 11, 24, 13, 30, 16, 32 with $m = 2$. The differences are 1, 4, 2,
6, 3, 2. With one lag and $h = 2$, the table has four rows.

| input | targets |
|---|---|
| 1 | 4, 2 |
| 4 | 2, 6 |
| 2 | 6, 3 |
| 6 | 3, 2 |

The latest difference is 2. With $k = 2$, its neighbours are the third row and
the first, so $\hat w = (5, 2.5)$. The forecasts are $16 + 5 = 21$ and
$32 + 2.5 = 34.5$.

`y` has the shape `(n,)`. Return the shape `(h,)`. You may assume that
$h \le m$, but not that they are equal.
"""


# %%
def neighbours_forecast(y, h, m, n_lags, k):
    """The next h values, from the paths after the k most similar moments."""
    # BEGIN SOLUTION
    w = y[m:] - y[:-m]
    starts = range(len(w) - n_lags - h + 1)
    table = np.array([w[start : start + n_lags + h] for start in starts])
    inputs, targets = table[:, :n_lags], table[:, n_lags:]

    squared_distances = ((inputs - w[-n_lags:]) ** 2).sum(axis=1)
    nearest = np.argsort(squared_distances, kind="stable")[:k]
    a_season_ago = y[-m:][:h]
    return a_season_ago + targets[nearest].mean(axis=0)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def neighbours_example(env):
    forecast = answer(env, "neighbours_forecast")
    y = np.array([10.0, 20, 11, 24, 13, 30, 16, 32])
    mistakes = {
        "These are still differences. Undo them.": [5, 2.5],
        "Add the value of a season ago, not the last value.": [37, 34.5],
    }
    hint = "Print your table, and compare it with the one in the question."
    expect(forecast(y, 2, 2, 1, 2), [21, 34.5], hint, mistakes)
    hint = "With k = 4, all four rows count. Is your last row missing?"
    expect(forecast(y, 2, 2, 1, 4), [19.75, 35.25], hint)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def neighbours_by_brute_force(env):
    for sizes in [(4, 4, 3, 5), (2, 6, 4, 1), (3, 5, 2, 36)]:
        case = fresh_series(3, 45), *sizes
        found = answer(env, "neighbours_forecast")(*case)
        expect(found, slow_neighbours_forecast(*case))


@test_case(points=2, hidden=True)
def neighbours_prefer_the_earlier_row(env):
    y = np.array([0.0, 1, 6, 9, 17, 19])  # differences 1, 5, 3, 8, 2
    expect(answer(env, "neighbours_forecast")(y, 1, 1, 1, 1), [24])


# %% [markdown]
r"""
## Question 6: choose, and only then test

Now join the parts. `methods` is a dictionary from names to methods. All the
windows lie $h$ apart, so that no value is forecast twice.

1. The *test* windows are the last `n_test` windows of the series.
2. Cut the series off at the first test origin. The *validation* windows are
   the last `n_validation` windows of what is left.
3. Score each method on the validation windows, by the mean of its MASE over
   the horizons. Choose the least, and in a tie the first in the dictionary.
4. Backtest the chosen method on the test windows.

With 10 values, $h = 2$ and two windows of each kind, the test origins are 6
and 8, and the validation origins are 2 and 4.

Return the chosen name, and its test MASE by horizon, with the shape `(h,)`.
"""


# %%
def choose_and_test(y, methods, h, m, n_validation, n_test):
    """The name that validation chooses, and its test MASE by horizon."""

    # BEGIN SOLUTION
    def mase_of(name, origins):
        errors = backtest_errors(y, methods[name], origins, h)
        return mase_by_horizon(errors, y, origins, m)

    test = rolling_origins(len(y), h, n_test, step=h)
    validation = rolling_origins(test[0], h, n_validation, step=h)
    scores = {name: mase_of(name, validation).mean() for name in methods}
    chosen = min(scores, key=scores.get)
    return chosen, mase_of(chosen, test)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def choice_example(env):
    methods = {
        "flat": lambda history, h: np.full(h, history[-1]),
        "rising": lambda history, h: history[-1] + np.arange(1, h + 1),
    }
    y = np.array([1.0, 2, 3, 4, 5, 6, 6, 6, 6, 6])
    name, mase = answer(env, "choose_and_test")(y, methods, 2, 1, 2, 2)
    assert name == "rising", (
        "On 1, 2, 3, 4, 5, 6, 6, 6, 6, 6, the rising method is exact in "
        "validation. Did the test windows take part in your choice?"
    )
    mistakes = {"Report the test MASE, not that of validation.": [0, 0]}
    hint = "The test origins are 6 and 8, with the yardsticks 1 and 5/7."
    expect(mase, [1.2, 2.4], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=5, hidden=True)
def choice_uses_only_the_validation_windows(env):
    y = fresh_series(4, 40)

    def missing_by(misses):
        """A method with a set error at each origin, and none at others."""
        return lambda seen, h: y[len(seen) :][:h] - misses.get(len(seen), 0)

    methods = {
        "best in the test": missing_by({25: 3, 28: 3, 31: 3}),
        "best of late": missing_by({25: 20}),
        "best at one step": missing_by({28: np.array([0, 20, 20])}),
        "right": missing_by({22: 99, 25: 1, 28: 1, 31: 1, 34: 50, 37: 70}),
        "its twin": missing_by({25: 1, 28: 1, 31: 1}),
    }
    name, mase = answer(env, "choose_and_test")(y, methods, 3, 4, 3, 2)
    assert name == "right"
    errors = [[50] * 3, [70] * 3]
    expect(mase, slow_mase_by_horizon(errors, y, [34, 37], 4))


# %% [markdown]
r"""
## On real data

The series is the monthly electricity generation of the United States from
2000 to 2019, in terawatt hours. The years 2010 to 2015 choose the method, and
2016 to 2019 test it. The neighbours use three lags, a number that we fixed
beforehand. `partial` fills in some of a function's arguments, which turns
your functions into methods.

These cells need no changes. They run once your functions are written.
"""

# %%
drivers, _, _ = fz.datasets.load_power_emissions()
generation = drivers.loc[:"2019", "gen_total"] / 1000
y = generation.to_numpy()


def seasonal_naive(history, h):
    return np.resize(history[-12:], h)


methods = {"seasonal drift": partial(seasonal_drift, m=12)}
for k in (1, 5, 20):
    methods[f"k = {k}"] = partial(neighbours_forecast, m=12, n_lags=3, k=k)

chosen, test_mase = choose_and_test(y, methods, 12, 12, 6, 4)
test_origins = rolling_origins(len(y), 12, 4, 12)
naive_errors = backtest_errors(y, seasonal_naive, test_origins, 12)
naive_mase = mase_by_horizon(naive_errors, y, test_origins, 12)

print("validation chose:", chosen)
print(f"its test MASE: {test_mase.mean():.2f}")
print(f"the seasonal naive's: {naive_mase.mean():.2f}")
by_horizon = {chosen: test_mase, "seasonal naive": naive_mase}
pd.DataFrame(by_horizon, index=range(1, 13)).T.round(2)

# %% tags=["figure"]
# Draws the figure.
import matplotlib.pyplot as plt

fz.plots.use_style()
tested = generation.iloc[test_origins[0] :]
errors = backtest_errors(y, methods[chosen], test_origins, 12)
plt.plot(generation.loc["2015":], "k.-", label="actual")
plt.plot(tested - errors.ravel(), label=chosen)
plt.plot(tested - naive_errors.ravel(), "--", label="seasonal naive")
plt.xlabel("month")
plt.ylabel("generation (TWh)")
plt.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
plt.show()

# %% [markdown]
r"""
## The written question (5 points)

In about 150 words, advise the operator. Does the chosen method earn its keep
beside the seasonal naive, and how sure can you be? A colleague offers to try
every $k$ from 1 to 50 on 2016 to 2019, and to report the best MASE. What would
be wrong with that figure? Last, why can the table not tell us whether
forecasts get worse with the horizon, and what would you change to find out?
"""

# %% [markdown] tags=["model-answer"]
r"""
**Model answer.** Validation chose the seasonal drift over all three kinds of
neighbours. But its test MASE of 1.04 is the same as the seasonal naive's, to
two decimals. Generation hardly grew, so the rise adds almost nothing. The
operator may as well use the seasonal naive, and expect errors about as large as
the usual change from year to year. Four test years could not establish a small
gain in any case, since the months of one year share their weather and economy.

The best of fifty test scores is partly the luckiest. Those years would have
chosen the model, so they could no longer judge it, and the figure would
flatter.

Every origin is a December, so horizon 1 is always January and horizon 8 always
August. The table mixes the horizon with the month. Origins one month apart
would give each horizon every month.

**Marks.** One each for: no real gain over the baseline; the test is short;
choosing on test data flatters; horizon and month are mixed; origins that move
through the year.
"""
