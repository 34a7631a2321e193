# %% [markdown]
r"""
# Assignment: fuzzy regression and partial consensus

What share of their capacity will America's nuclear plants deliver next year?
Four experts each fit a fuzzy line to the recent past. One looks back five
years, and another thirteen, so they disagree. How many must agree on a value
before we believe it?

You will write the experts' regression, their consensus, and a rule that
chooses $H$ from years that the experts had not seen.

**Chapters needed:** *Fuzzy linear regression* as far as the end of Model I,
and *Partial consensus and its proofs*. They use `cvxpy`, which *Linear
programs* teaches. **Time to allow:** about four hours.

As in the book, a triangle is $(l, c, r)$: its left end, core and right end.
There are $K$ experts, of whom $H$ must agree. The array `experts` always has
the shape `(K, 3)`, with one expert's triangle in each row.
"""

# %%
import cvxpy as cp
import numpy as np

import fuzzylib as fz

# %% tags=["for-the-linter"]
# isort: split
from otter.test_files import test_case

from assignments.checks import answer, expect, reference

# isort: split

# %% tags=["reference"]
from itertools import combinations, product

from scipy.optimize import linprog


def fresh_panel(seed, K):
    rng = np.random.default_rng(seed)
    corners = rng.uniform(0, 9, (K, 1)) + rng.uniform(0, 7, (K, 3))
    return np.sort(corners, axis=1)


@reference
def slow_triangles(A, core, below, above):
    """Try every choice of an end for each coefficient."""
    choices = list(product(*zip(core - below, core + above, strict=True)))
    values = A @ np.transpose(choices)
    return np.column_stack([values.min(axis=1), A @ core, values.max(axis=1)])


@reference
def slow_fit_spreads(A, y, core, s):
    """By SciPy. The costs and limits are read off one spread at a time."""
    zero = np.zeros(len(core))
    ends = np.array(
        [
            slow_triangles(A, zero, *np.split(e, 2))
            for e in np.eye(2 * len(core))
        ]
    )
    left, right = ends[:, :, 0].T, ends[:, :, 2].T
    needs = (y - A @ core) / (1 - s)
    cost = (right - left).sum(axis=0)
    found = linprog(cost, np.vstack([left, -right]), np.append(needs, -needs))
    return tuple(np.split(found.x, 2))


@reference
def slow_memberships(x, experts):
    return np.array([fz.Triangular(*one).membership(x) for one in experts])


@reference
def slow_consensus_range(experts, H):
    """By the definition: every subset of H experts."""
    overlaps = [
        (max(one[0] for one in subset), min(one[2] for one in subset))
        for subset in combinations(experts, H)
    ]
    ends = [(left, right) for left, right in overlaps if left < right]
    return (np.min(ends), np.max(ends)) if ends else (np.nan, np.nan)


@reference
def slow_crisp_forecast(experts, H):
    sets = [fz.partial_consensus(experts, h) for h in range(H, 0, -1)]
    return next(one for one in sets if not one.is_empty).centroid()


# %% [markdown]
r"""
## Question 1: a fuzzy line, for inputs of either sign

We describe each coefficient by its core and two *spreads*, which are never
negative. Its triangle is `(core - below, core, core + above)`.

The chapter's formulas need inputs that are not negative, and ours will have
both signs. Multiplying by a negative number turns a triangle round: $-2$ times
$(1, 2, 5)$ is $(-10, -4, -2)$. So a positive input passes `below` to the
forecast's left side and `above` to its right, and a negative input does the
opposite. It helps to split the design matrix into $A^+ = \max(A, 0)$ and
$A^- = \max(-A, 0)$.

Let the intercept be $(9, 10, 12)$ and the slope $(1, 2, 5)$. At $x = 2$ the
forecast is $(11, 14, 22)$. At $x = -2$ it is $(-1, 6, 10)$.

`A` has the shape `(n, k)`, and holds its column of ones already. The other
three have the shape `(k,)`. Return the shape `(n, 3)`.
"""


# %%
def triangles(A, core, below, above):
    """The forecast (l, c, r) for each row of A."""
    # BEGIN SOLUTION
    positive, negative = np.maximum(A, 0), np.maximum(-A, 0)
    c = A @ core
    left = c - positive @ below - negative @ above
    right = c + positive @ above + negative @ below
    return np.column_stack([left, c, right])
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def triangles_example(env):
    A = np.array([[1.0, 2], [1, -2]])
    core, below, above = np.array([[10.0, 2], [1, 1], [2, 3]])
    found = answer(env, "triangles")(A, core, below, above)
    mistakes = {
        "A negative input turns the triangle round.": [[11, 14, 22], [7, 6, 2]],
        "A negative input also swaps the spreads.": [[11, 14, 22], [3, 6, 14]],
    }
    hint = "Each end is the core, less or plus a sum of spreads."
    expect(found, [[11, 14, 22], [-1, 6, 10]], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def triangles_by_trying_every_end(env):
    rng = np.random.default_rng(1)
    case = rng.normal(size=(7, 4)), rng.normal(size=4), *rng.random((2, 4))
    expect(answer(env, "triangles")(*case), slow_triangles(*case))


# %% [markdown]
r"""
## Question 2: the narrowest band round a given core

Model I leaves its core undecided, and the book settles it by a second solve.
We go the other way about. The core is given, and only the spreads are unknown:

$$\begin{aligned}
\text{minimise}\quad & \textstyle\sum_j (r_j - l_j) \\
\text{subject to}\quad & l_j + s\,(c_j - l_j) \le y_j \le r_j + s\,(c_j - r_j)
\quad\text{for every } j, \\
& \text{no spread is negative.}
\end{aligned}$$

Here $l$, $c$ and $r$ are those of question 1, and $0 \le s < 1$ is the
satisfaction level. Solve this linear program with `cvxpy`. NumPy cannot stack
`cvxpy`'s variables, so write the two ends out again.

Take the values 2, 3 and 7, an intercept alone, and the core 4. The furthest
values lie 2 below the core and 3 above it. At $s = 0.5$ those distances are
doubled, so `below` is 4 and `above` is 6.

`A` has the shape `(n, k)`, with entries of either sign. `y` has `(n,)` and
`core` has `(k,)`. Return `below` and `above`, each with the shape `(k,)`. If
several answers are equally narrow, any of them will do.
"""


# %%
def fit_spreads(A, y, core, s):
    """The spreads that give every value a membership of at least s."""
    # BEGIN SOLUTION
    below = cp.Variable(A.shape[1], nonneg=True)
    above = cp.Variable(A.shape[1], nonneg=True)
    positive, negative = np.maximum(A, 0), np.maximum(-A, 0)
    c = A @ core
    left = c - positive @ below - negative @ above
    right = c + positive @ above + negative @ below
    limits = [left + s * (c - left) <= y, y <= right + s * (c - right)]
    cp.Problem(cp.Minimize(cp.sum(right - left)), limits).solve(cp.HIGHS)
    return below.value, above.value
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def spreads_example(env):
    case = np.ones((3, 1)), np.array([2.0, 3, 7]), np.array([4.0]), 0.5
    mistakes = {
        "The values must lie in the cut at s, not just the band.": [[2], [3]],
        "Return below first, and then above.": [[6], [4]],
        "The two sides have spreads of their own.": [[6], [6]],
    }
    found = answer(env, "fit_spreads")(*case)
    hint = "Return the .value of each variable, after solving."
    expect(found, [[4], [6]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
def compare_spreads(env, seed, lowest_input, s):
    rng = np.random.default_rng(seed)
    A = np.column_stack([np.ones(14), rng.uniform(lowest_input, 9, (14, 2))])
    core = np.array([5.0, -1, 2])
    y = A @ core + rng.normal(size=14) * A[:, 1]
    spreads = np.array(answer(env, "fit_spreads")(A, y, core, s))
    left, c, right = slow_triangles(A, core, *spreads).T
    assert spreads.min() > -1e-4
    assert (left + s * (c - left) <= y + 1e-3).all()
    assert (right + s * (c - right) >= y - 1e-3).all()
    best = slow_triangles(A, core, *slow_fit_spreads(A, y, core, s))
    expect(np.mean(right - left), np.ptp(best, axis=1).mean(), tolerance=0.002)


@test_case(points=2, hidden=True)
def spreads_for_positive_inputs(env):
    for seed in range(4):
        compare_spreads(env, seed, 0, 0.2)


@test_case(points=3, hidden=True)
def spreads_for_inputs_of_either_sign(env):
    for seed in range(4):
        compare_spreads(env, seed, -9, 0.35)


# %% [markdown]
r"""
## Question 3: memberships, with vertical sides

A membership rises in a straight line from 0 at $l$ to 1 at $c$, and falls to 0
at $r$. Outside the triangle it is 0. A program often sets a spread to zero, so
that $l = c$ or $c = r$, or both. The membership at the core is then still 1,
and beyond the vertical side it is 0. Your function must never give `nan`.

At $x = 0, 2, 3, 5$, the triangle $(1, 3, 7)$ gives 0, 0.5, 1, 0.5. The triangle
$(2, 2, 4)$ gives 0, 1, 0.5, 0.

`x` has the shape `(n,)`. Return the shape `(K, n)`.
"""


# %%
def memberships(x, experts):
    """Each expert's membership at each value."""
    # BEGIN SOLUTION
    mu = np.zeros((len(experts), len(x)))
    for k, (left, core, right) in enumerate(experts):
        rising = (left < x) & (x < core)
        falling = (core < x) & (x < right)
        mu[k, rising] = (x[rising] - left) / (core - left)
        mu[k, falling] = (right - x[falling]) / (right - core)
        mu[k, x == core] = 1
    return mu
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def memberships_example(env):
    experts = np.array([[1.0, 3, 7], [2, 2, 4]])
    found = answer(env, "memberships")(np.array([0.0, 2, 3, 5]), experts)
    assert np.isfinite(found).all(), "A vertical side made you divide by zero."
    assert np.min(found) >= 0, "Outside a triangle, the membership is 0."
    hint = "A row for each expert. At a core the membership is always 1."
    expect(found, [[0, 0.5, 1, 0.5], [0, 1, 0.5, 0]], hint)


# %% tags=["hidden"]
@test_case(points=1, hidden=True)
def memberships_agree_with_the_library(env):
    case = np.linspace(-1, 17, 40), fresh_panel(3, 5)
    expect(answer(env, "memberships")(*case), slow_memberships(*case))


@test_case(points=2, hidden=True)
def memberships_with_vertical_sides(env):
    experts = np.array([[-3.0, 1, 1], [1, 1, 5], [1, 1, 1]])
    found = answer(env, "memberships")(np.array([0.0, 1, 2]), experts)
    expect(found, [[0.75, 1, 0], [0, 1, 0.75], [0, 1, 0]])


# %% [markdown]
r"""
## Question 4: the range of a consensus, exactly

The chapter finds the range from the whole polygon. But supports are votes, so
the experts' ends are enough. Each expert votes for the values that lie strictly
between its $l$ and its $r$. Find where the values with at least $H$ votes begin
and where they end, gaps and all. Experts who only touch do not agree.

Use no grid and no subsets: there may be forty experts. Notice that the count
of votes can change only at an expert's end.

Take three experts with the ends 0 to 4, 2 to 8, and 6 to 9. Two of them agree
from 2 to 4, and two from 6 to 8. So the range for $H = 2$ runs from 2 to 8. For
$H = 1$ it runs from 0 to 9, and for $H = 3$ there is none.

Return the two ends, or `(np.nan, np.nan)` if there is no consensus. You may
assume that every expert has $l < r$.
"""


# %%
def consensus_range(experts, H):
    """The first and last ends of the values that H experts allow."""
    # BEGIN SOLUTION
    lefts, rights = experts[:, 0], experts[:, 2]
    places = np.unique([lefts, rights])
    starts, stops = places[:-1], places[1:]  # stretches of constant votes
    covers = (lefts[:, None] <= starts) & (stops <= rights[:, None])
    agreed = covers.sum(axis=0) >= H
    if not agreed.any():
        return np.nan, np.nan
    return starts[agreed].min(), stops[agreed].max()
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def range_example(env):
    find = answer(env, "consensus_range")
    experts = np.array([[0.0, 1, 4], [2, 5, 8], [6, 7, 9]])
    mistakes = {"Go on past the gap, to the last stretch.": [2, 4]}
    hint = "Count the votes in each stretch between two neighbouring ends."
    expect(find(experts, 2), [2, 8], hint, mistakes)
    expect(find(experts, 1), [0, 9], "At least H votes, not more than H.")
    hint = "No value has three votes. Sorting the ends alone cannot see that."
    expect(find(experts, 3), [np.nan, np.nan], hint)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def range_by_every_subset(env):
    for seed, H in product(range(8), range(1, 7)):
        case = fresh_panel(seed, 6), H
        found = answer(env, "consensus_range")(*case)
        expect(found, slow_consensus_range(*case))


@test_case(points=1, hidden=True)
def range_with_touching_and_equal_experts(env):
    experts = np.array([[0.0, 1, 2], [2, 3, 5], [7, 8, 9], [7, 8, 9]])
    expect(answer(env, "consensus_range")(experts, 2), [7, 9])


# %% [markdown]
r"""
## Question 5: one number, even when they disagree

A forecaster must say something, even in a year without a consensus.

1. If the consensus of $H$ experts is empty, lower $H$ until it is not.
2. Lay 2,001 evenly spaced values over its range, from end to end.
3. Find the consensus's membership $\mu$ at each of them.
4. Return the centre of gravity, $\sum x\,\mu \big/ \sum \mu$.

Take $(0, 2, 4)$, $(2, 4, 6)$ and $(7, 8, 12)$, with $H = 3$. No value has three
votes, so we go down to $H = 2$. That consensus is a small triangle from 2 to 4,
with its peak at 3, and so the forecast is 3. With $H = 1$ it would be 5.5.

Return one number.
"""


# %%
def crisp_forecast(experts, H):
    """The centre of gravity of the consensus of H, or of as many as agree."""
    # BEGIN SOLUTION
    while np.isnan(consensus_range(experts, H)[0]):
        H = H - 1
    x = np.linspace(*consensus_range(experts, H), 2001)
    ascending = np.sort(memberships(x, experts), axis=0)
    return np.average(x, weights=ascending[-H])
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def crisp_example(env):
    crisp = answer(env, "crisp_forecast")
    experts = np.array([[0.0, 2, 4], [2, 4, 6], [7, 8, 12]])
    mistakes = {"Weigh by the memberships. This is the range's middle.": 6}
    hint = "Take the H-th largest membership. np.sort puts the smallest first."
    expect(crisp(experts, 1), 5.5, hint, mistakes, tolerance=0.01)
    hint = "With no consensus of 3, use H = 2 for range and memberships alike."
    expect(crisp(experts, 3), 3, hint, tolerance=0.01)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def crisp_agrees_with_the_exact_polygon(env):
    for seed, H in product(range(3), (1, 2)):
        case = fresh_panel(seed, 6), H
        found = answer(env, "crisp_forecast")(*case)
        expect(found, slow_crisp_forecast(*case), tolerance=0.01)


@test_case(points=2, hidden=True)
def crisp_goes_down_several_steps(env):
    experts = np.array([[0.0, 1, 6], [1, 4, 5], [7, 8, 9], [10, 11, 15]])
    found = answer(env, "crisp_forecast")(experts, 4)
    expect(found, slow_crisp_forecast(experts, 2), tolerance=0.01)


# %% [markdown]
r"""
## Question 6: choosing H by its hits

The book's rule for $H$ never looks at the actual values, since in training
every range holds them. On validation periods they do tell us something. A
period is a *hit* if its value lies in the consensus's range, ends and gaps
included. A period without a consensus is a miss.

Return the largest $H$ whose hit rate, in per cent, is at least `wanted`. If no
$H$ reaches it, return 1. To avoid round-off, compare `100 * hits` with
`wanted * n`, for `n` periods.

Let the three experts of question 4 say the same in four periods, whose values
are 3, 5, 8 and 8.5. With $H = 1$ all four are hits, with $H = 2$ three are, and
with $H = 3$ none. So for 75 per cent we choose 2, and for 80 we choose 1.

`panels` has the shape `(n, K, 3)`, with the experts' triangles for each period.
`actual` has the shape `(n,)`.
"""


# %%
def choose_h(panels, actual, wanted):
    """The largest H whose range hits often enough."""
    # BEGIN SOLUTION
    for H in range(panels.shape[1], 1, -1):
        ends = np.array([consensus_range(experts, H) for experts in panels])
        # A comparison with nan is false, so an empty consensus misses.
        hits = (ends[:, 0] <= actual) & (actual <= ends[:, 1])
        if 100 * hits.sum() >= wanted * len(actual):
            return H
    return 1
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def choice_example(env):
    choose = answer(env, "choose_h")
    panels = np.array([[[0.0, 1, 4], [2, 5, 8], [6, 7, 9]]] * 4)
    actual = np.array([3, 5, 8, 8.5])
    mistakes = {"A period with no consensus is a miss.": 3}
    hint = "Ends and gaps are hits, the rate is in per cent, and 75 reaches 75."
    expect(choose(panels, actual, 75), 2, hint, mistakes)
    expect(choose(panels, actual, 80), 1, "H = 2 hits only 75 per cent.")


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def choice_among_nested_experts(env):
    nested = np.array([[-k, 0, k] for k in (2.0, 4, 1, 3)])
    panels = np.array([nested + 10 * period for period in range(5)])
    actual = 10 * np.arange(5) + np.array([0.5, -1.5, 2.5, -3, 7])
    for wanted, H in [(15, 4), (35, 3), (45, 2), (75, 2), (95, 1)]:
        expect(answer(env, "choose_h")(panels, actual, wanted), H)


@test_case(points=1, hidden=True)
def choice_counts_empty_periods(env):
    panels = np.array([[[0.0, 1, 2], [0, 1, 3]], [[0, 1, 2], [5, 6, 7]]])
    expect(answer(env, "choose_h")(panels, np.ones(2), 60), 1)
    expect(answer(env, "choose_h")(panels, np.ones(2), 40), 2)


# %% [markdown]
r"""
## Question 7: a panel of experts

Each expert has a *span*, and forecasts the period after `history` like this.

1. Take the last `span` values. Count their times from the middle one, so that
   a span of 5 has the times $-2, -1, 0, 1, 2$. (This is why we allowed negative
   inputs. The band is then narrowest in the middle of the data.)
2. Fit the core, an intercept and a slope, by least squares.
3. Fit the spreads at the satisfaction level $s$.
4. Give the triangle for the next time, which for a span of 5 is 3.

Take the last three values 1, 5, 3. The core is $3 + x$, and its errors are
$-1, 2, -1$. At $s = 0$ the narrowest band has the intercept $(2, 3, 5)$ and a
crisp slope. So at the time 2 the forecast is $(4, 5, 7)$.

`history` has the shape `(n,)`, and `spans` is a list of $K$ odd numbers. Return
`experts`, with the shape `(K, 3)`.
"""


# %%
def panel(history, spans, s):
    """Each expert's triangle for the next period."""
    # BEGIN SOLUTION
    experts = []
    for span in spans:
        times = np.arange(span + 1) - (span - 1) / 2  # with the next time
        design = np.column_stack([np.ones(span + 1), times])
        A, recent = design[:-1], history[-span:]
        core = np.linalg.lstsq(A, recent)[0]
        below, above = fit_spreads(A, recent, core, s)
        experts.append(triangles(design[-1:], core, below, above)[0])
    return np.array(experts)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def panel_example(env):
    found = answer(env, "panel")(np.array([40.0, 1, 5, 3]), [3], 0.0)
    mistakes = {
        "That is the last time seen. Go one further.": [[3, 4, 6]],
        "The next time is counted from the middle too.": [[5, 6, 8]],
    }
    hint = "Use only the last three values, at the times -1, 0 and 1."
    expect(found, [[4, 5, 7]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def panel_on_fresh_data(env):
    history = np.random.default_rng(8).normal(size=20).cumsum()
    wanted = []
    for half in (5, 2, 7):
        times, recent = np.arange(-half, half + 1), history[-2 * half - 1 :]
        core = np.array([recent.mean(), times @ recent / (times @ times)])
        A = np.vander(times, 2, increasing=True)
        spreads = slow_fit_spreads(A, recent, core, 0.4)
        wanted += [*slow_triangles(np.array([[1, half + 1]]), core, *spreads)]
    found = answer(env, "panel")(history, [11, 5, 15], 0.4)
    expect(found, wanted, tolerance=0.001)


# %% [markdown]
r"""
## On real data

The series is the yearly capacity factor of US nuclear plants, in per cent. Four
experts, with the spans 5, 7, 9 and 13 and $s = 0.5$, forecast each year from
the years before it. The years 2001 to 2012 choose $H$, for a hit rate of 75 per
cent. The years 2013 to 2024 are the test. The baseline is the last value.

These cells need no changes.
"""

# %%
capacity = fz.datasets.load_nuclear_capacity()


def panels_for(years):
    histories = [capacity.loc[: year - 1].to_numpy() for year in years]
    return np.array([panel(one, [5, 7, 9, 13], 0.5) for one in histories])


validation, test = capacity.loc[2001:2012], capacity.loc[2013:2024]
H = choose_h(panels_for(validation.index), validation.to_numpy(), wanted=75)

panels = panels_for(test.index)
left, right = np.array([consensus_range(one, H) for one in panels]).T
crisp = np.array([crisp_forecast(one, H) for one in panels])
last_value = capacity.shift(1).loc[test.index]

print("validation chose H =", H)
print("test years with a consensus:", np.isfinite(left).sum(), "of 12")
print("hits:", ((left <= test) & (test <= right)).sum(), "of 12")
print(f"mean range: {np.nanmean(right - left):.1f} points")
print(f"MAE of the consensus:  {fz.metrics.mae(test, crisp):.2f}")
print(f"MAE of the last value: {fz.metrics.mae(test, last_value):.2f}")

# %% tags=["figure"]
# Draws the figure.
import matplotlib.pyplot as plt

fz.plots.use_style()
plt.vlines(test.index, left, right, lw=8, alpha=0.25, label="range")
plt.plot(capacity.loc[2005:], "k.-", label="actual")
plt.plot(test.index, crisp, "o", label=f"consensus of {H}")
plt.plot(last_value, "x", label="last value")
plt.xticks(range(2005, 2025, 3))
plt.xlabel("year")
plt.ylabel("capacity factor (per cent)")
plt.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
plt.show()

# %% [markdown]
r"""
## The written question (5 points)

In about 150 words: what does the consensus offer that the last value does not,
and where is it worse? Print `panels[4]` and `panels[5]`, the experts of 2017
and 2018. Use them and the figure to explain why the range narrows so suddenly.
Suppose that each expert misses at most one year in five. What does the
chapter's coverage bound promise for the chosen $H$, and does it matter that our
experts share most of their data?
"""

# %% [markdown] tags=["model-answer"]
r"""
**Model answer.** As one number the consensus is worse: its MAE is 1.83, against
0.90 for the last value. What it adds is a range, which held 10 of the 12 test
years. That is near the 75 per cent that we asked for, but twelve years say
little, and a fuzzy range carries no probability. A fair rival would be the last
value with a band of its own past errors.

Each band must hold every value in its span, so the extreme years decide it. The
dip of 2012 drags the lines down, and keeps the ranges at ten points or more
until 2017. By 2018 the two experts with short spans no longer allow low values.
The other two still do, but two votes are not three, so the ranges shrink to two
or three points. Both misses come after that.

With $K = 4$, $H = 3$ and $p = 0.2$, the bound is $Kp/(K - H + 1) = 0.4$. It
holds however the experts depend on one another. But experts who share data tend
to miss together, so we cannot expect the much lower rate of independent ones.

**Marks.** One each for: worse as one number; the range, with a caution; the
effect of 2012; the bound of 0.4; it needs no independence.
"""
