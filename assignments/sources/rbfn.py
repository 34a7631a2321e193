# %% [markdown]
r"""
# Assignment: radial basis networks, and choosing their inputs

How much electricity will the United States generate next month? We have ten
candidate inputs, from last month's generation to the price of gas. A radial
unit counts every input alike, so a useless one does harm. Which should we keep?

You will write a radial basis network whose units have widths of their own, and
which heeds recent months more than old ones. Then you will choose its inputs
group by group, without a look at the test years.

**Chapters needed:** *Radial basis networks*, and *Choosing inputs for
emissions* as far as "Keeping the test year out". **Time to allow:** about four
hours.

As in the book, unit $i$ has the centre $c_i$, the value $\phi_i$ and the weight
$w_i$, and $b$ is the intercept. There are $n$ rows, in order of time, with $d$
inputs, and there are $k$ units.

| array | shape | holds |
|---|---|---|
| `X`, `Z` | `(n, d)` | the inputs, and their z-scores |
| `y` | `(n,)` | the targets |
| `centres` | `(k, d)` | the units' centres |
| `widths` | `(k,)` | the units' widths $\sigma_i$ |
| `Phi` | `(n, k)` | each unit's value in each row |
"""

# %%
import numpy as np
import pandas as pd

import fuzzylib as fz


def squared_distances(Z, centres):
    """A row for each row of Z, and a column for each centre."""
    return ((Z[:, None, :] - centres) ** 2).sum(axis=2)


# %% tags=["for-the-linter"]
# isort: split
from otter.test_files import test_case

from assignments.checks import answer, expect, reference

# isort: split

# %% tags=["reference"]
from math import dist


@reference
def slow_units(Z, centres, widths):
    pairs = list(zip(centres, widths, strict=True))
    return np.exp([[-((dist(z, c) / s) ** 2) / 2 for c, s in pairs] for z in Z])


@reference
def slow_own_widths(centres, n_nearest):
    lists = [sorted(dist(c, other) for other in centres) for c in centres]
    return np.array([np.mean(one[1:][:n_nearest]) for one in lists])


@reference
def slow_place_centres(Z, count):
    rows, mean = Z.tolist(), Z.mean(axis=0)
    centres = [min(rows, key=lambda z: dist(z, mean))]
    while len(centres) < count:
        centres.append(
            max(rows, key=lambda z: min(dist(z, c) for c in centres))
        )
    owners = None
    while True:
        latest = [np.argmin([dist(z, c) for c in centres]) for z in rows]
        if latest == owners:
            return np.array(centres)
        owners = latest
        for j in set(owners):
            centres[j] = Z[np.equal(owners, j)].mean(axis=0).tolist()


@reference
def slow_fit_weights(Phi, y, half_life, ridge):
    """By scaled rows, with an extra row for each weight's ridge."""
    n, k = Phi.shape
    roots = np.array([2 ** ((t + 1 - n) / half_life / 2) for t in range(n)])
    design = np.column_stack([Phi, np.ones(n)]) * roots[:, None]
    design = np.vstack([design, np.sqrt(ridge) * np.eye(k, k + 1)])
    found = np.linalg.lstsq(design, np.append(roots * y, np.zeros(k)))[0]
    return found[:-1], found[-1]


@reference
def slow_network_forecasts(X, y, new_X, count):
    Z = (np.vstack([X, new_X]) - np.mean(X, axis=0)) / np.std(X, axis=0)
    centres = slow_place_centres(Z[: len(X)], count)
    Phi = slow_units(Z, centres, slow_own_widths(centres, 2))
    weights, b = slow_fit_weights(Phi[: len(X)], y, 60, 0.001)
    return b + Phi[len(X) :] @ weights


@reference
def slow_select_inputs(groups, judge):
    state = [list(group) for group in groups]
    for g, group in enumerate(groups):
        options = [[member] for member in group] + [[]]
        trials = [[*state[:g], option, *state[g + 1 :]] for option in options]
        trials = [trial for trial in trials if any(trial)]
        state = min(trials, key=lambda trial: judge(sorted(sum(trial, []))))
    return sorted(sum(state, []))


# %% [markdown]
r"""
## Question 1: units with widths of their own

The book's units share one width. Ours do not:

$$\phi_i(x) = \exp\Big(-\frac{|x - c_i|^2}{2\sigma_i^2}\Big).$$

Take the row $(3, 4)$. A unit at $(0, 0)$ with the width 5 lies one width away,
and gives 0.607. A unit at $(3, 0)$ with the width 2 lies two widths away, and
gives 0.135.

Return `Phi`. You may use `squared_distances`, from the cell above.
"""


# %%
def units(Z, centres, widths):
    """Each unit's value in each row."""
    # BEGIN SOLUTION
    return np.exp(-squared_distances(Z, centres) / (2 * widths**2))
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def units_example(env):
    centres, widths = np.array([[0.0, 0], [3, 0]]), np.array([5.0, 2])
    found = answer(env, "units")(np.array([[3.0, 4]]), centres, widths)
    mistakes = {
        "The 2 in the divisor is missing.": [[0.368, 0.018]],
        "Square the widths.": [[0.082, 0.018]],
        "Square the distances.": [[0.905, 0.607]],
    }
    hint = "Each width belongs to a unit, which is a column of Phi."
    expect(found, [[0.607, 0.135]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def units_one_at_a_time(env):
    rng = np.random.default_rng(1)
    case = rng.normal(size=(7, 3)), rng.normal(size=(5, 3)), 1 + rng.random(5)
    expect(answer(env, "units")(*case), slow_units(*case))


# %% [markdown]
r"""
## Question 2: widths from the neighbours

Narrow units leave holes between the centres. So let a unit be wide where the
centres are sparse, and narrow where they crowd. Its width is the mean distance
from its centre to the `n_nearest` nearest **other** centres. That spares us the
book's search through a list of widths.

Take centres at 0, 1, 3 and 7, with two neighbours each. The centre at 0 lies 1
and 3 from its nearest, so its width is 2. The other widths are 1.5, 2.5 and 5.

Return `widths`. You may assume that `n_nearest` is less than $k$.
"""


# %%
def own_widths(centres, n_nearest):
    """Each centre's mean distance to its nearest fellows."""
    # BEGIN SOLUTION
    distances = np.sqrt(squared_distances(centres, centres))
    ascending = np.sort(distances, axis=1)  # the first is a centre's own zero
    return ascending[:, 1 : n_nearest + 1].mean(axis=1)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def widths_example(env):
    found = answer(env, "own_widths")(np.array([[0.0], [1], [3], [7]]), 2)
    mistakes = {
        "A centre is not its own neighbour.": [0.5, 0.5, 1, 2],
        "Take the roots of the squared distances.": [5, 2.5, 6.5, 26],
        "Take the roots first, and then the mean.": np.sqrt([5, 2.5, 6.5, 26]),
    }
    hint = "Sort each centre's distances to the others, and take the first few."
    expect(found, [2, 1.5, 2.5, 5], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def widths_in_three_dimensions(env):
    centres = np.random.default_rng(2).normal(size=(6, 3))
    for n_nearest in (1, 3, 5):
        found = answer(env, "own_widths")(centres, n_nearest)
        expect(found, slow_own_widths(centres, n_nearest))


# %% [markdown]
r"""
## Question 3: k-means without a seed

The chapter shows how much a selection can owe to the seed. So we start k-means
without chance, by a rule called *farthest first*.

1. The first centre is the row nearest to the mean of all the rows.
2. Each further centre is the row that lies farthest from its own nearest
   centre, among the centres so far.
3. From that start, run k-means until nothing moves. A centre that owns no row
   stays where it is.

In any tie, take the earliest row or centre. Keep the centres in the order in
which they were picked.

Take the rows 0, 1, 5, 6 and 13, whose mean is 5. The first centre is 5, and the
second is 13. The rows then lie 5, 4, 0, 1 and 0 from their nearest centres, so
the third is 0. K-means moves the three to 5.5, 13 and 0.5.

Return `centres`, with the shape `(count, d)`.
"""


# %%
def place_centres(Z, count):
    """The centres that k-means reaches from the farthest-first start."""
    # BEGIN SOLUTION
    mean = Z.mean(axis=0, keepdims=True)
    picked = [squared_distances(Z, mean).argmin()]
    while len(picked) < count:
        to_nearest = squared_distances(Z, Z[picked]).min(axis=1)
        picked.append(to_nearest.argmax())

    centres = Z[picked]
    while True:
        owner = squared_distances(Z, centres).argmin(axis=1)
        moved = centres.copy()
        for j in np.unique(owner):
            moved[j] = Z[owner == j].mean(axis=0)
        if np.array_equal(moved, centres):
            return centres
        centres = moved
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def centres_example(env):
    Z = np.array([[0.0], [1], [5], [6], [13]])
    mistakes = {
        "That is only the start. Now run k-means.": [[5], [13], [0]],
        "Keep the order in which they were picked.": [[0.5], [5.5], [13]],
        "Begin with the row nearest to the mean.": [[0.5], [13], [5.5]],
    }
    hint = "Find each row's least distance to a centre, and pick the greatest."
    found = answer(env, "place_centres")(Z, 3)
    expect(found, [[5.5], [13], [0.5]], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def centres_after_many_turns(env):
    Z = np.random.default_rng(3).normal(size=(60, 3))
    for count in (1, 4, 7):
        found = answer(env, "place_centres")(Z, count)
        expect(found, slow_place_centres(Z, count))


# %% [markdown]
r"""
## Question 4: weights that favour the recent past

An economy changes, so old months should count for less. The last row has the
age 0, the one before has the age 1, and so on. A row's *importance* halves with
every `half_life` rows of age. Find the $w$ and $b$ that minimise

$$\sum_t 0.5^{\,\text{age}_t / \text{half-life}}\,
\Big(y_t - b - \sum_i w_i\,\phi_{ti}\Big)^2 + \lambda \sum_i w_i^2.$$

As in the book, the ridge $\lambda$ spares the intercept. One way is to give
`Phi` a column of ones, and to put the importances into the normal equations.

Take one unit with the values 0, 0 and 1, the targets 3, 6 and 12, and a
half-life of 1. The importances are 0.25, 0.5 and 1. With no ridge, $b$ is the
weighted mean of the first two targets, which is 5, and $w = 7$. With
$\lambda = 1$, they become $b = 7.8$ and $w = 2.1$.

Return the weights, with the shape `(k,)`, and then the number $b$.
"""


# %%
def fit_weights(Phi, y, half_life, ridge):
    """The weights, and the intercept."""
    # BEGIN SOLUTION
    ages = np.arange(len(y))[::-1]
    importance = 0.5 ** (ages / half_life)
    A = np.column_stack([Phi, np.ones(len(y))])
    weighted = importance[:, None] * A
    penalties = np.append(np.full(Phi.shape[1], ridge), 0)
    beta = np.linalg.solve(weighted.T @ A + np.diag(penalties), weighted.T @ y)
    return beta[:-1], beta[-1]
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def weights_example(env):
    fit = answer(env, "fit_weights")
    Phi, y = np.array([[0.0], [0], [1]]), np.array([3.0, 6, 12])
    weights, b = fit(Phi, y, 1.0, 0.0)
    mistakes = {
        "The importances have had no effect.": 4.5,
        "The last row is the newest, and counts the most.": 4,
        "Scaling a row by its importance squares it. Use the root.": 5.4,
    }
    expect(b, 5, "The importances should be 0.25, 0.5 and 1.", mistakes)
    expect(weights, [7], "Return the weights without the intercept.")
    weights, b = fit(Phi, y, 1.0, 1.0)
    hint = "Keep the ridge off b, and leave the newest importance at 1."
    expect([*weights, b], [2.1, 7.8], hint)


# %% tags=["hidden"]
def compare_weights(env, half_life, ridge):
    rng = np.random.default_rng(4)
    case = rng.random((25, 4)), rng.normal(50, 5, 25), half_life, ridge
    found = answer(env, "fit_weights")(*case)
    expect(np.append(*found), np.append(*slow_fit_weights(*case)))


@test_case(points=2, hidden=True)
def weights_without_a_ridge(env):
    compare_weights(env, 7.0, 0.0)


@test_case(points=2, hidden=True)
def weights_with_a_ridge(env):
    compare_weights(env, 12.0, 0.3)


# %% [markdown]
r"""
## Question 5: the whole network

Train on `X` and `y`, and forecast the rows of `new_X`.

1. Turn both tables into z-scores, by the means and standard deviations of `X`
   alone (dividing by $n$).
2. Place `count` centres among the training rows.
3. Give them widths, from two neighbours each.
4. Fit the weights, with a half-life of 60 and a ridge of 0.001.
5. Forecast by $\hat y = b + \sum_i w_i\,\phi_i$.

Take the inputs 0, 10 and 30, the targets 5, 9 and 6, and three centres. Each
row becomes a centre, so the network nearly passes through the data: at 10 it
gives about 9. Far away every unit is silent, and it gives $b$.

`new_X` has the shape `(n_new, d)`, and may be a single row. `count` is at least
3. Return the shape `(n_new,)`.
"""


# %%
def network_forecasts(X, y, new_X, count):
    """Train a network of count units, and forecast the new rows."""
    # BEGIN SOLUTION
    mean, std = X.mean(axis=0), X.std(axis=0)
    Z, new_Z = (X - mean) / std, (new_X - mean) / std
    centres = place_centres(Z, count)
    widths = own_widths(centres, 2)
    weights, b = fit_weights(units(Z, centres, widths), y, 60, 0.001)
    return b + units(new_Z, centres, widths) @ weights
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def network_example(env):
    forecasts = answer(env, "network_forecasts")
    X, y = np.array([[0.0], [10], [30]]), np.array([5.0, 9, 6])
    hint = "The network should nearly pass through its data. Did you add b?"
    expect(forecasts(X, y, X, 3), y, hint, tolerance=0.5)
    hint = "Scale the new rows by the training rows' mean and deviation."
    expect(forecasts(X, y, X[1:], 3), y[1:], hint, tolerance=0.5)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def network_on_inputs_of_unlike_sizes(env):
    X = np.random.default_rng(5).normal(size=(45, 3)) * [1, 100, 0.01] + 5
    y = 20 + np.sin(X[:, 0]) + X[:, 1] / 100
    for new_X, count in [(X[40:], 6), (X[44:], 4)]:
        case = X[:40], y[:40], new_X, count
        found = answer(env, "network_forecasts")(*case)
        expect(found, slow_network_forecasts(*case), tolerance=1e-5)


# %% [markdown]
r"""
## Question 6: selection, one group after another

The paper judges its groups apart, so its final set is never itself on trial.
And it must keep a member of every group, however useless. We mend both.

`groups` is a list of lists of column numbers, and no column is in two groups.
`judge(columns)` returns the error of a model on those columns. Give it a sorted
list. Start with all the groups' columns, and take the groups in order.

1. Try each member as the only one of its group. Then try **none** of them,
   unless that would leave no column at all.
2. Keep the trial with the least error, or the earliest in a tie. The next
   group's trials start from what you kept.

Take the groups `[0, 1]` and `[2, 3]`, and these made-up errors.

| group | trials, with their errors | kept |
|---|---|---|
| first | `[0, 2, 3]` 7, `[1, 2, 3]` 5, `[2, 3]` 6 | `[1, 2, 3]` |
| second | `[1, 2]` 4, `[1, 3]` 6, `[1]` 3 | `[1]` |

Return the columns that are left, as a sorted list.
"""


# %%
def select_inputs(groups, judge):
    """The columns that survive each group's trials in turn."""
    # BEGIN SOLUTION
    kept = sorted(column for group in groups for column in group)
    for group in groups:
        others = [column for column in kept if column not in group]
        trials = [sorted([*others, member]) for member in group]
        if others:
            trials.append(others)
        kept = min(trials, key=judge)
    return kept
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def selection_example(env):
    errors = {(0, 2, 3): 7, (1, 2, 3): 5, (2, 3): 6}
    errors |= {(1, 2): 4, (1, 3): 6, (1,): 3}

    def judge(columns):
        assert tuple(columns) in errors, (
            f"{columns} is none of the example's trials. Sort the columns, "
            "leave later groups whole, and keep earlier groups' choices."
        )
        return errors[tuple(columns)]

    found = answer(env, "select_inputs")([[0, 1], [2, 3]], judge)
    mistakes = {"Also try dropping the whole group.": [1, 2]}
    expect(found, [1], "Keep the trial with the least error.", mistakes)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def selection_by_arbitrary_judges(env):
    groups = [[5, 0, 3], [6], [1, 4], [2, 7]]
    for errors in np.random.default_rng(6).random((8, 256)):

        def judge(columns, errors=errors):
            return errors[sum(2**column for column in columns)]

        found = answer(env, "select_inputs")(groups, judge)
        expect(found, slow_select_inputs(groups, judge))


@test_case(points=1, hidden=True)
def selection_with_ties_and_a_last_column(env):
    select = answer(env, "select_inputs")
    expect(select([[0, 1], [3, 2]], len), [3])
    expect(select([[1, 0], [2, 3]], lambda columns: 1.0), [1, 2])


# %% [markdown]
r"""
## Question 7: an honest study

`X` and `y` are all the months that we may learn from. The test months come as
`new_X`, without their targets, so they cannot sway any choice.

1. Hold back the last `n_validation` rows of `X` and `y`. The *validation error*
   of some columns and a count is the RMSE on those rows, of a network that is
   trained on the rows before them.
2. Judge a list of columns by its least validation error over the list `counts`.
   Select the inputs with that judge.
3. For the selected columns, choose the count with the least validation error,
   or the first in a tie.
4. Train that network again, on **all** of `X` and `y`, and forecast `new_X`.

With 100 rows and `n_validation` of 20, every trial trains on the rows 0 to 79,
and is scored on the rows 80 to 99. The final network trains on 0 to 99.

Return the list of columns, the count, and the forecasts, with the shape
`(n_new,)`.
"""


# %%
def study(X, y, new_X, groups, counts, n_validation):
    """The chosen columns and count, and the forecasts for the new rows."""
    # BEGIN SOLUTION
    n = len(y) - n_validation

    def validation_error(columns, count):
        table = X[:, columns]
        estimates = network_forecasts(table[:n], y[:n], table[n:], count)
        return np.sqrt(np.mean((y[n:] - estimates) ** 2))

    def judge(columns):
        return min(validation_error(columns, count) for count in counts)

    kept = select_inputs(groups, judge)
    best = min(counts, key=lambda count: validation_error(kept, count))
    return kept, best, network_forecasts(X[:, kept], y, new_X[:, kept], best)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def study_finds_the_one_useful_input(env):
    X = np.random.default_rng(0).uniform(-2, 2, (40, 2))
    y, groups = np.sin(1.5 * X[:, 1]), [[0, 1]]
    run = answer(env, "study")
    columns, count, found = run(X, y, X[:5], groups, [3, 7], 10)
    expect(
        columns, [1], "The target is a wave in column 1. The other is noise."
    )
    expect(count, 7, "Return the count itself. Three units are too few here.")
    wanted = answer(env, "network_forecasts")(X[:, [1]], y, X[:5, [1]], 7)
    hint = "Train the final network on all the rows, validation included."
    expect(found, wanted, hint)


# %% tags=["hidden"]
@test_case(points=5, hidden=True)
def study_on_noisy_data(env):
    groups, counts = [[0, 3], [1, 2]], [9, 3, 5]
    for seed in (1, 2, 3):
        rng = np.random.default_rng(seed)
        X = rng.normal(size=(40, 4))
        y = X[:36, 3] + X[:36, 1] + rng.normal(size=36)

        def errors(columns, X=X, y=y):
            case = X[:26, columns], y[:26], X[26:36, columns]
            paths = [slow_network_forecasts(*case, k) for k in counts]
            return [dist(y[26:], path) for path in paths]

        kept = slow_select_inputs(groups, lambda columns: min(errors(columns)))
        count = counts[np.argmin(errors(kept))]
        wanted = slow_network_forecasts(X[:36, kept], y, X[36:, kept], count)
        found = answer(env, "study")(X[:36], y, X[36:], groups, counts, 10)
        expect(found[0], kept)
        expect(found[1], count)
        expect(found[2], wanted, tolerance=1e-5)


# %% [markdown]
r"""
## On real data

The target is the monthly electricity generation of the United States, in
terawatt hours. Every input is from an earlier month, so these are forecasts of
one month ahead. (We ignore the delay with which such figures are published, and
their later revisions.) We learn from 2006 to 2016, of which the last two years
are for validation, and test on 2017 to 2019. The counts are 4, 8 and 16.

Beside the selected network we put one on all ten inputs, with the same count,
and the seasonal naive. These cells need no changes.
"""

# %%
drivers, _, _ = fz.datasets.load_power_emissions()
generation = drivers["gen_total"] / 1000
candidates = {
    "coal price, lag 1": drivers["coal_price"].shift(1),
    "gas price, lag 1": drivers["gas_price"].shift(1),
    "industry, lag 1": drivers["industrial_production"].shift(1),
    "unemployment, lag 1": drivers["unemployment_rate"].shift(1),
    "heating, lag 12": drivers["heating_degree_days"].shift(12),
    "cooling, lag 12": drivers["cooling_degree_days"].shift(12),
    "generation, lag 1": generation.shift(1),
    "generation, lag 2": generation.shift(2),
    "generation, lag 12": generation.shift(12),
    "generation, lag 24": generation.shift(24),
}
groups = [[0, 1], [2, 3], [4, 5], [6, 7], [8, 9]]
table = pd.DataFrame(candidates)
X, y = table["2006":"2016"].to_numpy(), generation["2006":"2016"].to_numpy()
new_X, actual = table["2017":"2019"].to_numpy(), generation["2017":"2019"]

columns, count, selected = study(X, y, new_X, groups, [4, 8, 16], 24)
forecasts = {
    "selected inputs": selected,
    "all ten inputs": network_forecasts(X, y, new_X, count),
    "seasonal naive": new_X[:, 8],
}
print(f"{count} units, on:", *table.columns[columns], sep="\n  ")
for name, forecast in forecasts.items():
    print(f"{name:15}  test RMSE {fz.metrics.rmse(actual, forecast):.1f}")

# %% tags=["figure"]
# Draws the figure.
import matplotlib.pyplot as plt

fz.plots.use_style()
plt.plot(actual, "k.", label="actual")
for name, style in zip(forecasts, ["-", "--", ":"], strict=True):
    plt.plot(actual.index, forecasts[name], style, label=name)
plt.xticks(actual.index[::12], actual.index.year[::12])
plt.xlabel("month")
plt.ylabel("generation (TWh)")
plt.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
plt.show()

# %% [markdown]
r"""
## The written question (5 points)

In about 150 words: what did the selection gain, and why can more inputs make a
radial basis network worse? How many different networks did the 24 validation
months judge, and what does that mean for the winner's validation error? A
manager concludes that the dropped inputs have no effect on generation. Do you
agree?
"""

# %% [markdown] tags=["model-answer"]
r"""
**Model answer.** Selection kept four inputs of the ten, and the test RMSE fell
from 15.5 to 13.7. But the seasonal naive has 12.7, so neither network earns its
keep here. With 36 test months, gaps of this size are not certain either.

A unit sees only a distance, in which every z-score counts alike. A useless
input cannot get a small weight. It makes like months look unlike, and if it
drifts, as prices do, it carries new months away from every centre.

Five groups, with three trials each and three counts, make 45 networks. The
winner's validation error is the least of many, and so is partly luck. Only the
test years give an honest figure.

The manager is wrong. Heating surely affects generation, but last year's
generation already carries much of the same news. A group could keep only one
member, and another order of the groups, or other validation months, might keep
others. The selection says what helped this network to forecast, and nothing
about causes.

**Marks.** One each for: the comparison with all ten inputs and the baseline;
distances count every input; 45 networks; the winner's error flatters; being
dropped does not mean having no effect.
"""
