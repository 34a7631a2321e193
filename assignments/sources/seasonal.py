# %% [markdown]
r"""
# Assignment: the seasonal fuzzy time series method

America's dams make the most electricity when the snow melts, but some years are
much wetter than others. Standing in December, can we forecast the coming year?

You will build the seasonal method, from its rows to its forecasts:

$$r_{t-1} \;\to\; u_{t-1} \;\to\; \hat u_t \;\to\; \hat y_t.$$

On the way you will change three things that the chapter remarks on. The rows'
entries will be scaled. The forecast memberships will add to 1. And the
defuzzifier will be too simple to go wild.

**Chapters needed:** *Fuzzy time series and c-means*, and *The seasonal method*.
Question 5 uses backpropagation, from *Neural networks*. **Time to allow:**
about four hours.

Months are counted from 0. The series `y` and SARIMA's residuals `e` have the
same length. There are $c$ sets, and a row has $d$ entries.

| array | shape | holds |
|---|---|---|
| `rows` | `(n, d)` | a row $r_t$ for each month |
| `centres` | `(c, d)` | the sets' centres |
| `scale` | `(d,)` | the unit in which each entry's distance is measured |
| `U` | `(n, c)` | the memberships $u_t$ of each row |
| `W` | `(c + 1, k)` | the weights into $k$ hidden nodes, biases last |
| `V` | `(k + 1, c)` | the weights into the outputs, biases last |
"""

# %%
from itertools import product

import numpy as np
from scipy.special import expit  # the logistic function, g

import fuzzylib as fz


def with_ones(A):
    """A last column of ones, to carry the biases."""
    return np.column_stack([A, np.ones(len(A))])


# %% tags=["for-the-linter"]
# isort: split
from otter.test_files import test_case

from assignments.checks import answer, expect, reference

# isort: split

# %% tags=["reference"]


def fresh_relation(seed, n, c, k):
    rng = np.random.default_rng(seed)
    U, targets = rng.dirichlet(np.ones(c), (2, n))
    return U, targets, rng.normal(size=(c + 1, k)), rng.normal(size=(k + 1, c))


@reference
def slow_row_table(y, e, lags, residual_lags):
    rows = []
    for following in range(len(y) + 1):
        wanted = [(y, following - lag) for lag in lags]
        wanted += [(e, following - lag) for lag in residual_lags]
        if all(month >= 0 for _, month in wanted):
            rows.append([series[month] for series, month in wanted])
    return np.array(rows)


@reference
def slow_memberships(rows, centres, scale, fuzziness):
    """By the textbook's form, one over a sum of ratios of distances."""
    U = []
    for row in rows:
        d = np.linalg.norm((centres - row) / scale, axis=1)
        if d.min() == 0:
            U.append((d == 0) / np.sum(d == 0))
        else:
            U.append([1 / np.sum((x / d) ** (2 / (fuzziness - 1))) for x in d])
    return np.array(U)


@reference
def slow_c_means(rows, centres, scale, fuzziness, n_turns):
    for _ in range(n_turns):
        U = slow_memberships(rows, centres, scale, fuzziness)
        centres = np.array([np.average(rows, 0, u**fuzziness) for u in U.T])
    return centres


@reference
def slow_relation(U, W, V):
    forecasts = []
    for u in U:
        hidden = (1 + np.tanh((u @ W[:-1] + W[-1]) / 2)) / 2
        z = hidden @ V[:-1] + V[-1]
        forecasts.append(np.exp(z - np.logaddexp.reduce(z)))
    return np.array(forecasts)


# %% [markdown]
r"""
## Question 1: every row that the series allows

The row of month $t$ holds what SARIMA would use to forecast month $t + 1$. So
lag $j$ of the series puts $y_{t+1-j}$ into it, and lag $j$ of the residuals
puts in $e_{t+1-j}$. The values come first, and then the residuals, each in the
order of its list.

The chapter had one list of lags, and knew that its rows began at month 13. Your
function must work that out for any lists. Begin with the first month whose row
needs nothing before month 0, and end with the last month of the series.

Take $y = 10, 11, 12, 13, 14$ and $e = 0, -1, -2, -3, -4$, with the lags 1 and 3
and the residual lag 2. Then $r_t = (y_t,\ y_{t-2},\ e_{t-1})$, and the rows are
$r_2 = (12, 10, -1)$, $r_3 = (13, 11, -2)$ and $r_4 = (14, 12, -3)$.

`lags` and `residual_lags` are lists. The second may be empty, or may hold the
longest lag. Return `rows`.
"""


# %%
def row_table(y, e, lags, residual_lags):
    """The row r(t), for every month that has one."""
    # BEGIN SOLUTION
    first_month = max([*lags, *residual_lags]) - 1
    months = np.arange(first_month, len(y))
    columns = [y[months + 1 - lag] for lag in lags]
    columns += [e[months + 1 - lag] for lag in residual_lags]
    return np.column_stack(columns)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def rows_example(env):
    y, e = np.arange(10.0, 15), -np.arange(5.0)
    wanted = [[12, 10, -1], [13, 11, -2], [14, 12, -3]]
    mistakes = {
        "Lag 1 puts y(t) itself in r(t). The last row is missing.": wanted[:-1],
        "Lag j reaches back j - 1 months, so start at month 2.": wanted[1:],
    }
    hint = "Start at month 2. A negative position wraps round without warning."
    expect(answer(env, "row_table")(y, e, [1, 3], [2]), wanted, hint, mistakes)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def rows_of_a_quarterly_model(env):
    case = *np.random.default_rng(1).normal(size=(2, 15)), [1, 4, 5], [1, 4]
    expect(answer(env, "row_table")(*case), slow_row_table(*case))


@test_case(points=1, hidden=True)
def rows_with_long_or_no_residual_lags(env):
    for residual_lags in ([], [7]):
        case = np.arange(12.0), np.arange(12.0) ** 2, [1, 2], residual_lags
        expect(answer(env, "row_table")(*case), slow_row_table(*case))


# %% [markdown]
r"""
## Question 2: memberships, on a scale

Residuals are smaller than the swings of the series, so in a plain distance they
hardly count. We divide each entry's difference by that entry's `scale`. With
the fuzziness $m > 1$, the squared distance from the row $r$ to the centre
$v_j$, and the row's membership there, are

$$D_j = \sum_i \Big(\frac{r_i - v_{ji}}{\text{scale}_i}\Big)^2, \qquad
u_j = \frac{D_j^{-1/(m-1)}}{\sum_k D_k^{-1/(m-1)}}.$$

A row that lies exactly on a centre belongs wholly to it. You may assume that no
two centres are the same.

Take the row $(1, 0)$, the centres $(0, 0)$ and $(1, 20)$, and the scale
$(1, 10)$. The squared distances are 1 and 4. With $m = 2$ the memberships are
0.8 and 0.2. With $m = 3$ they are $2/3$ and $1/3$.

Return `U`.
"""


# %%
def memberships(rows, centres, scale, fuzziness):
    """Each row's membership in each set."""
    # BEGIN SOLUTION
    D = (((rows[:, None, :] - centres) / scale) ** 2).sum(axis=2)
    on_a_centre = (D == 0).any(axis=1)
    weights = np.where(D == 0, 1.0, 0.0)
    weights[~on_a_centre] = D[~on_a_centre] ** (-1 / (fuzziness - 1))
    return weights / weights.sum(axis=1, keepdims=True)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def memberships_example(env):
    find = answer(env, "memberships")
    row, centres = np.array([[1.0, 0]]), np.array([[0.0, 0], [1, 20]])
    scale = np.array([1.0, 10])
    mistakes = {
        "The nearer centre gets more. Check the power's sign.": [[0.2, 0.8]],
        "D is the squared distance. Take no root.": [[2 / 3, 1 / 3]],
    }
    hint = "Divide by the scale before squaring: D should be 1 and 4."
    expect(find(row, centres, scale, 2.0), [[0.8, 0.2]], hint, mistakes)
    hint = "The power is -1 / (m - 1), for any fuzziness m."
    expect(find(row, centres, scale, 3.0), [[2 / 3, 1 / 3]], hint)
    hint = "A row on a centre has D = 0. Treat it apart."
    expect(find(centres, centres, scale, 2.0), np.eye(2), hint)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def memberships_by_ratios(env):
    rng = np.random.default_rng(2)
    case = rng.normal(size=(8, 3)), rng.normal(size=(4, 3)), rng.random(3), 1.6
    expect(answer(env, "memberships")(*case), slow_memberships(*case))


@test_case(points=1, hidden=True)
def memberships_with_one_row_on_a_centre(env):
    rows, centres = np.array([[4.0], [1]]), np.array([[0.0], [4]])
    found = answer(env, "memberships")(rows, centres, np.array([2.0]), 3.0)
    expect(found, [[0, 1], [0.75, 0.25]], tolerance=1e-4)


# %% [markdown]
r"""
## Question 3: c-means

Start from the given centres, and take exactly `n_turns` turns. In each, find
the memberships, and then move every centre to a weighted mean of the rows:

$$v_j = \frac{\sum_t u_{tj}^m\; r_t}{\sum_t u_{tj}^m}.$$

The centres stay in the rows' own units, and in their given order.

Take the rows 0, 1 and 3, the centres 0 and 3, and $m = 2$. The memberships in
the first set are 1, 0.8 and 0, so its weights are 1, 0.64 and 0. It moves to
$0.64/1.64 = 0.390$. The second moves to $3.04/1.04 = 2.923$.

Return the new `centres`.
"""


# %%
def c_means(rows, centres, scale, fuzziness, n_turns):
    """The centres after this many turns."""
    # BEGIN SOLUTION
    for _ in range(n_turns):
        weights = memberships(rows, centres, scale, fuzziness) ** fuzziness
        centres = weights.T @ rows / weights.sum(axis=0)[:, None]
    return centres
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def c_means_example(env):
    rows, centres = np.array([[0.0], [1], [3]]), np.array([[0.0], [3]])
    found = answer(env, "c_means")(rows, centres, np.array([2.0]), 2.0, 1)
    mistakes = {
        "Raise the memberships to the power m.": [[0.444], [2.667]],
        "Keep the centres in the rows' own units.": [[0.195], [1.462]],
    }
    hint = "Take one turn only, and divide by each set's total weight."
    expect(found, [[0.390], [2.923]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def c_means_for_several_turns(env):
    rng = np.random.default_rng(3)
    scale = np.array([1, 30, 0.2])
    rows, centres = np.split(rng.normal(size=(24, 3)) * scale, [20])
    for fuzziness, n_turns in [(1.5, 4), (2.5, 2)]:
        case = rows, centres, scale, fuzziness, n_turns
        expect(answer(env, "c_means")(*case), slow_c_means(*case))


# %% [markdown]
r"""
## Question 4: a relation whose outputs add to 1

The chapter squashes each output alone, so its forecast memberships need not add
to 1. We keep its hidden layer, and turn the output sums $z$ into shares. With a
plus for an added 1,

$$h = g(u^{+}\,W), \qquad z = h^{+}\,V, \qquad
\hat u_j = \frac{e^{z_j}}{\sum_k e^{z_k}}.$$

The last step is called the *softmax*. A sum of 1000 would overflow, so first
subtract each row's largest sum from that row. This changes no share.

Take two sets and one hidden node. Let $W$ be the column $(2, 0, -2)$, and let
$V$ have the rows $(2, 0)$ and $(0, 1)$. For $u = (1, 0)$, the node gives
$g(0) = 0.5$, the sums are $(1, 1)$, and $\hat u = (0.5, 0.5)$. For
$u = (0, 1)$, it gives $g(-2) = 0.119$, the sums are $(0.238, 1)$, and
$\hat u = (0.318, 0.682)$.

Return the shape `(n, c)`.
"""


# %%
def relation(U, W, V):
    """For each row of memberships, those forecast for the month after."""
    # BEGIN SOLUTION
    hidden = expit(with_ones(U) @ W)
    sums = with_ones(hidden) @ V
    powers = np.exp(sums - sums.max(axis=1, keepdims=True))
    return powers / powers.sum(axis=1, keepdims=True)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def relation_example(env):
    W, V = np.array([[2.0], [0], [-2]]), np.array([[2.0, 0], [0, 1]])
    found = answer(env, "relation")(np.eye(2), W, V)
    mistakes = {
        "Use the softmax on the outputs, not g.": [[0.731] * 2, [0.559, 0.731]],
        "Take shares of exp(z), not of g(z).": [[0.5, 0.5], [0.433, 0.567]],
    }
    hint = "Each row must add to 1. The biases are the last rows of W and V."
    expect(found, [[0.5, 0.5], [0.318, 0.682]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def relation_row_by_row(env):
    U, _, W, V = fresh_relation(4, 6, 5, 3)
    expect(answer(env, "relation")(U, W, V), slow_relation(U, W, V))


@test_case(points=1, hidden=True)
def relation_with_huge_sums(env):
    U, _, W, V = fresh_relation(4, 6, 5, 3)
    wanted = slow_relation(U, W, V)
    V[-1] += 2000
    expect(answer(env, "relation")(U, W, V), wanted)


# %% [markdown]
r"""
## Question 5: backpropagation through the softmax

The loss is the sum of the squared errors, over all the rows and sets:
$E = \sum_t \sum_j (\hat u_{tj} - u^*_{tj})^2$, where $u^*$ is the target.

Raising one sum now lowers all the other outputs. The quotient rule gives the
blame of the sum $z_j$, in one row, as

$$d_j = 2\,\hat u_j\,\Big[(\hat u_j - u^*_j)
- \sum_k \hat u_k\,(\hat u_k - u^*_k)\Big].$$

From there on it is ordinary backpropagation. Hidden node $l$ has the blame
$\delta_l = h_l\,(1 - h_l) \sum_j V_{lj}\,d_j$. A weight's derivative is its
input times the blame of the node that it feeds, summed over the rows.

Take the last question's network, with $u = (1, 0)$ and the target $(1, 0)$. The
outputs are $(0.5, 0.5)$, so the inner sum is zero, and $d = (-0.5, 0.5)$. The
derivatives in $V$ have the rows $(-0.25, 0.25)$ and $(-0.5, 0.5)$. The node's
blame is $0.25 \times 2 \times (-0.5) = -0.25$, so those in $W$ are
$(-0.25, 0, -0.25)$.

`targets` has the shape of `U`. Return the derivatives in `W` and those in `V`,
with the shapes of `W` and `V`. Use the formulas, and nudge only to check them.
"""


# %%
def relation_gradient(U, targets, W, V):
    """The derivatives of E in W and in V."""
    # BEGIN SOLUTION
    hidden, u_hat = expit(with_ones(U) @ W), relation(U, W, V)
    misses = u_hat - targets
    mean_miss = (u_hat * misses).sum(axis=1, keepdims=True)
    blame = 2 * u_hat * (misses - mean_miss)
    hidden_blame = hidden * (1 - hidden) * (blame @ V[:-1].T)
    return with_ones(U).T @ hidden_blame, with_ones(hidden).T @ blame
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def gradient_example(env):
    gradient = answer(env, "relation_gradient")
    W, V = np.array([[2.0], [0], [-2]]), np.array([[2.0, 0], [0, 1]])
    u = np.array([[1.0, 0]])
    by_W, by_V = gradient(u, u, W, V)
    wanted = np.array([[-0.25, 0.25], [-0.5, 0.5]])
    mistakes = {
        "The sign is wrong: take the output less the target.": -wanted,
        "The factor 2 is missing.": wanted / 2,
    }
    expect(by_V, wanted, "The biases' input is 1. Is d (-0.5, 0.5)?", mistakes)
    hint = "Pass the blame back through V, without its row of biases."
    expect(by_W, [[-0.25], [0], [-0.25]], hint)
    _, by_V = gradient(np.eye(2), np.eye(2), W, V)
    hint = "A row's blames must add to zero. Is the inner sum missing?"
    expect(np.sum(by_V, axis=1), [0, 0], hint)


# %% tags=["hidden"]
def compare_gradient(env, part):
    U, targets, *layers = fresh_relation(5, 7, 4, 3)
    found = answer(env, "relation_gradient")(U, targets, *layers)[part]
    nudged = np.zeros(layers[part].shape)
    for place in np.ndindex(nudged.shape):
        for sign in (1, -1):
            moved = [layer.copy() for layer in layers]
            moved[part][place] += sign * 1e-5
            E = np.sum((slow_relation(U, *moved) - targets) ** 2)
            nudged[place] += sign * E / 2e-5
    expect(found, nudged, tolerance=1e-5)


@test_case(points=3, hidden=True)
def hidden_layer_by_nudging(env):
    compare_gradient(env, 0)


@test_case(points=2, hidden=True)
def output_layer_by_nudging(env):
    compare_gradient(env, 1)


# %% [markdown]
r"""
## Question 6: what each part learns from

It is easy to be one month out here, and such a slip can flatter the method.
`U` holds the memberships of the successive `rows`. The first lag is always 1,
so a row's first entry is its own month's value.

- The **relation** learns to go from each month's memberships to those of the
  next month. Make its `inputs` and its `targets`.
- The **defuzzifier** reads a month's value from that same month's memberships.
  Ours gives each set a *level*, and says $\hat y = \sum_j u_j\,\text{level}_j$.
  Find the levels by least squares on all the rows, with no intercept.

Take the memberships $(1, 0)$, $(0.5, 0.5)$ and $(0, 1)$, for months whose
values are 10, 18 and 20. The inputs are the first two, and the targets are the
last two. The levels are 11 and 21, which read the months as 11, 16 and 21.

Return `inputs` and `targets`, each with the shape `(n - 1, c)`, and then
`levels`, with the shape `(c,)`.
"""


# %%
def lessons(rows, U):
    """The relation's inputs and targets, and the defuzzifier's levels."""
    # BEGIN SOLUTION
    levels = np.linalg.lstsq(U, rows[:, 0])[0]
    return U[:-1], U[1:], levels
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def lessons_example(env):
    rows = np.array([[10.0, 7], [18, 10], [20, 18]])
    U = np.array([[1, 0], [0.5, 0.5], [0, 1]])
    inputs, targets, levels = answer(env, "lessons")(rows, U)
    expect(inputs, [[1, 0], [0.5, 0.5]], "The last month has no successor.")
    expect(targets, [[0.5, 0.5], [0, 1]], "A target is the month after.")
    mistakes = {
        "Pair a month's memberships with its own value.": [18, 22],
        "Use all the rows, the first one too.": [16, 20],
        "Use least squares, not a weighted mean.": [38 / 3, 58 / 3],
    }
    hint = "Regress the rows' first entries on U."
    expect(levels, [11, 21], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def lessons_on_fresh_rows(env):
    rng = np.random.default_rng(6)
    rows, U = rng.normal(size=(12, 5)), rng.dirichlet(np.ones(3), 12)
    inputs, targets, levels = answer(env, "lessons")(rows, U)
    pairs = [[U[t - 1], U[t]] for t in range(1, 12)]
    expect(np.stack([inputs, targets], axis=1), pairs)
    # At the least squares, the errors are orthogonal to every column.
    expect(U.T @ (rows[:, 0] - U @ levels), np.zeros(3))


# %% [markdown]
r"""
## Question 7: several months ahead

A trained `model` is a dictionary with the keys `"lags"`, `"residual_lags"`,
`"centres"`, `"scale"`, `"fuzziness"`, `"W"`, `"V"` and `"levels"`. To forecast
$h$ months, repeat these steps.

1. Take the latest row, and find its memberships.
2. Pass them through the relation, and read off a value by the levels.
3. Add that value to the end of the series, as if it had happened. Add a
   **zero** to the end of the residuals, since we expect no surprise.

Take the lag 1 alone, the centres 0 and 10, the levels 0 and 20, and the network
of question 4. A last value of 0 has the memberships $(1, 0)$. The relation says
$(0.5, 0.5)$, which reads as 10. That value has the memberships $(0, 1)$. The
relation says $(0.318, 0.682)$, and so the second forecast is 13.63.

Return the shape `(h,)`.
"""


# %%
def forecast_ahead(y, e, model, h):
    """The h values after y, each forecast from those before it."""
    # BEGIN SOLUTION
    for _ in range(h):
        latest = row_table(y, e, model["lags"], model["residual_lags"])[-1:]
        u = memberships(
            latest, model["centres"], model["scale"], model["fuzziness"]
        )
        u_hat = relation(u, model["W"], model["V"])
        y = np.append(y, u_hat @ model["levels"])
        e = np.append(e, 0)
    return y[-h:]
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def ahead_example(env):
    model = {
        "lags": [1],
        "residual_lags": [],
        "centres": np.array([[0.0], [10]]),
        "scale": np.ones(1),
        "fuzziness": 2.0,
        "W": np.array([[2.0], [0], [-2]]),
        "V": np.array([[2.0, 0], [0, 1]]),
        "levels": np.array([0.0, 20]),
    }
    found = answer(env, "forecast_ahead")(
        np.array([7.0, 0]), np.zeros(2), model, 2
    )
    mistakes = {
        "Add each forecast to the series before making the next.": [10, 10],
        "Pass the memberships through the relation.": [0, 0],
        "Feed back the value, not the forecast memberships.": [10, 12.27],
    }
    hint = "Start from the last row, kept as a table with the shape (1, d)."
    expect(found, [10, 13.63], hint, mistakes, tolerance=0.01)


# %% tags=["hidden"]
def compare_paths(env, h):
    rng = np.random.default_rng(7)
    y, e = rng.normal(size=(2, 10))
    _, _, W, V = fresh_relation(7, 1, 3, 4)
    centres, scale = rng.normal(size=(3, 4)), np.array([1, 2, 0.7, 0.5])
    model = {"lags": [1, 4], "residual_lags": [1, 3], "fuzziness": 1.7}
    model |= {"centres": centres, "scale": scale, "W": 3 * W, "V": V}
    model["levels"] = np.array([-2.0, 0.5, 3])
    found = answer(env, "forecast_ahead")(y, e, model, h)

    y, e = np.append(y, np.zeros(h)), np.append(e, np.zeros(h))
    for t in range(10, 10 + h):
        row = np.array([[y[t - 1], y[t - 4], e[t - 1], e[t - 3]]])
        u = slow_memberships(row, centres, scale, 1.7)
        y[t] = slow_relation(u, 3 * W, V)[0] @ model["levels"]
    expect(found, y[10:])


@test_case(points=2, hidden=True)
def one_month_ahead(env):
    compare_paths(env, 1)


@test_case(points=3, hidden=True)
def beyond_the_longest_lag(env):
    compare_paths(env, 7)


# %% [markdown]
r"""
## On real data

The series is the monthly hydroelectric generation of the United States, in
terawatt hours. We train on 2001 to 2015. Then we forecast each of the years
2016 to 2019, from the December before it, with no further training.

Step 1 of the method is done for you. We take the order $(1,0,0)(0,1,1)_{12}$,
which has the lags 1, 12 and 13, and the residual lag 12. Its two coefficients
come from a coarse search on the training months. The cells from here on need
no changes.
"""

# %%
drivers, _, _ = fz.datasets.load_power_emissions()
hydro = drivers.loc["2001":"2019", "gen_hydro"] / 1000
y, N = hydro.to_numpy(), 180  # the first N months are for training


def residuals(y, phi, Theta):
    e = np.zeros(len(y))
    for t in range(13, len(y)):
        change, last_change = y[t] - y[t - 12], y[t - 1] - y[t - 13]
        e[t] = change - phi * last_change - Theta * e[t - 12]
    return e


pairs = product(np.arange(10) / 10, -np.arange(10) / 10)
phi, Theta = min(pairs, key=lambda pair: np.sum(residuals(y[:N], *pair) ** 2))
e = residuals(y, phi, Theta)
print(f"phi = {phi}, Theta = {Theta}")

# %% [markdown]
r"""
The other settings were fixed before the test: six sets, a fuzziness of 1.5, and
four hidden nodes. The scale is each entry's standard deviation. C-means takes
50 turns from six random rows. The relation takes 1,000 steps of gradient
descent from random weights, at a rate of 5 over the number of rows. The seed is
0. There are two baselines: the seasonal naive, and each calendar month's mean
over the training years.
"""

# %%
rng = np.random.default_rng(0)
rows = row_table(y[:N], e[:N], [1, 12, 13], [12])
scale = rows.std(axis=0)
start = rows[rng.choice(len(rows), 6, replace=False)]
centres = c_means(rows, start, scale, 1.5, 50)
inputs, targets, levels = lessons(rows, memberships(rows, centres, scale, 1.5))

W, V = rng.normal(size=(7, 4)), rng.normal(size=(5, 6))
rate = 5 / len(inputs)
for _ in range(1000):
    by_W, by_V = relation_gradient(inputs, targets, W, V)
    W, V = W - rate * by_W, V - rate * by_V

model = {
    "lags": [1, 12, 13],
    "residual_lags": [12],
    "centres": centres,
    "scale": scale,
    "fuzziness": 1.5,
    "W": W,
    "V": V,
    "levels": levels,
}
years = [forecast_ahead(y[:T], e[:T], model, 12) for T in range(N, len(y), 12)]
forecasts = {
    "fuzzy method": np.concatenate(years),
    "seasonal naive": y[N - 12 : -12],
    "monthly means": np.tile(y[:N].reshape(-1, 12).mean(axis=0), 4),
}
print("the sets' levels:", np.sort(levels).round(1))
for name, forecast in forecasts.items():
    print(f"{name:14}  test RMSE {fz.metrics.rmse(y[N:], forecast):.2f}")

# %% tags=["figure"]
# Draws the figure.
import matplotlib.pyplot as plt

fz.plots.use_style()
plt.plot(hydro.loc["2015":], "k.-", label="actual")
for name, style in zip(forecasts, ["-", "--", ":"], strict=True):
    plt.plot(hydro.index[N:], forecasts[name], style, label=name)
plt.xlabel("month")
plt.ylabel("generation (TWh)")
plt.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
plt.show()

# %% [markdown]
r"""
## The written question (5 points)

In about 150 words, compare the method with both baselines. Between which two
numbers must every one of its forecasts lie, and why? What does that mean for a
very wet spring, or for a series with a trend? A classmate finds that nine sets
give a lower test RMSE, and wants to report that. What should they do instead?
"""

# %% [markdown] tags=["model-answer"]
r"""
**Model answer.** The method's test RMSE is 2.87. That is worse than the
seasonal naive's 2.44, and about level with the monthly means' 2.76. It has
learned the round of the year, but on these four years it has not earned its
trouble. They are few, and we tried one seed, so the ranking is not certain.

The softmax gives memberships that are positive and add to 1. So each forecast
is a weighted mean of the levels, and lies between the least and the greatest,
16.4 and 29.4. In practice the memberships are spread over several sets, and the
forecasts stay well inside those limits. The springs of 2017 to 2019 all passed
30, and were out of reach. A trend would soon leave the levels behind, so we
would forecast differences, and then undo them.

Nine sets would have been chosen by the test years, whose error would then
flatter. The classmate should choose the count on the last training years, over
several seeds, and only then test.

**Marks.** One each for: the comparison with both baselines; the two levels; the
weighted mean as the reason; peaks and trends are out of reach; choosing by
validation.
"""
