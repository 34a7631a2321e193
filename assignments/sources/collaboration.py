# %% [markdown]
r"""
# Assignment: collaborative fuzzy networks

Three analysts estimate the monthly CO2 of America's power plants from the
weather. The weather is public. But each analyst holds only two years of the
emissions, and will not hand them over. Can they make one another's ranges more
trustworthy, by exchanging only forecasts?

You will write a fuzzy network's bounds, the goal program that finds them, and
a round of the experts' protocol.

**Chapters needed:** *Bounds by goal programming*, and *Experts who keep their
data*. They use `cvxpy`, which *Linear programs* teaches. **Time to allow:**
about four hours.

Our network is simpler than the book's. Its hidden layer is fixed and known to
all, and only the output weights are fuzzy. All the experts use one scale, on
which the targets lie between 0 and 1. The logistic function $g$ is `expit`, and
its inverse is `logit`. There are $n$ months and $G$ experts.

| array | shape | holds |
|---|---|---|
| `H` | `(n, k)` | the hidden nodes' values, and a last column of ones |
| `v` | `(k,)` | the cores of one expert's output weights |
| `p`, `q` | `(k,)` | their spreads below and above |
| `a` | `(n,)` | the scaled actual values |
| `view` | `(3,)` | $(\Psi, s_U, s_L)$, in that order |
"""

# %%
import cvxpy as cp
import numpy as np
import pandas as pd
from scipy.special import expit, logit

import fuzzylib as fz

# %% tags=["for-the-linter"]
# isort: split
from otter.test_files import test_case

from assignments.checks import answer, expect, reference

# isort: split

# %% tags=["reference"]
from itertools import product

from scipy import optimize, special


def fresh_network(seed, n):
    rng = np.random.default_rng(seed)
    H = np.column_stack([rng.random((n, 2)), np.ones(n)])
    v = rng.normal(0, 0.3, 3)
    return H, v, special.expit(H @ v + rng.normal(0, 0.2, n) * H[:, 0])


@reference
def slow_fuzzy_outputs(H, v, p, q):
    """Try every choice of an end for each weight."""
    choices = list(product(*zip(v - p, v + q, strict=True)))
    z = H @ np.transpose(choices)
    return special.expit(np.column_stack([z.min(axis=1), H @ v, z.max(axis=1)]))


@reference
def slow_limits(a, core, view):
    """A need is the core's error, stretched."""
    needs = [core + (a - core) / (1 - s) for s in (view[2], view[1])]
    return tuple(special.logit(np.clip(needs, 0.001, 0.999)))


@reference
def slow_goal_program(H, z2, L, U, accepted):
    """By SciPy, with the unknowns p, q and u in one vector."""
    zeros, ones = np.zeros(H.shape), np.ones((len(H), 1))
    matrix = np.block(
        [[-H, zeros, 0 * ones], [zeros, -H, 0 * ones], [H, H, -ones]]
    )
    bounds = np.concatenate([L - z2, z2 - U, np.full(len(H), accepted)])
    cost = [*H.sum(axis=0), *H.sum(axis=0), 1000]
    return tuple(np.split(optimize.linprog(cost, matrix, bounds).x[:-1], 2))


@reference
def slow_peers_ends(published, me):
    ends = np.full((2, published.shape[1]), np.nan)
    for expert, month in np.ndindex(published.shape[:2]):
        left, _, right = published[expert, month]
        if expert != me and not np.isnan(left):
            ends[0, month] = np.fmin(ends[0, month], left)
            ends[1, month] = np.fmax(ends[1, month], right)
    return ends[0], ends[1]


@reference
def slow_next_views(views, errors, pace):
    best = np.array(views[np.argmin(errors)])
    return np.array(
        [
            view if error == min(errors) else (1 - pace) * view + pace * best
            for view, error in zip(np.array(views), errors, strict=True)
        ]
    )


@reference
def slow_refit(H, v, a, view, lefts, rights):
    rows = []
    for t in range(len(H)):
        if not np.isnan(a[t]):
            core = special.expit(H[t] @ v)
            rows.append([t, *slow_limits(a[t], core, view)])
        elif not np.isnan(lefts[t]):
            rows.append([t, *special.logit([lefts[t], rights[t]])])
    months, L, U = np.transpose(rows)
    H = H[months.astype(int)]
    return slow_goal_program(H, H @ v, L, U, view[0])


# %% [markdown]
r"""
## Question 1: from fuzzy weights to a triangle

Output weight $l$ is the triangle $(v_l - p_l,\ v_l,\ v_l + q_l)$. No hidden
node is negative, so the output node's sum is least when every weight is at its
left end, and greatest when every weight is at its right end. Find the three
sums $z_1$, $z_2$ and $z_3$, and pass each through $g$.

Take one node with $h = 0.5$, and the bias. Let $v = (2, -1)$, $p = (1, 0)$ and
$q = (0, 1)$. The sums are $-0.5$, 0 and 1, so the triangle $(C_1, C_2, C_3)$ is
$(0.378, 0.5, 0.731)$.

Return the shape `(n, 3)`.
"""


# %%
def fuzzy_outputs(H, v, p, q):
    """The triangle (C1, C2, C3) for each month."""
    # BEGIN SOLUTION
    weights = np.column_stack([v - p, v, v + q])
    return expit(H @ weights)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def outputs_example(env):
    v, p, q = np.array([[2.0, -1], [1, 0], [0, 1]])
    found = answer(env, "fuzzy_outputs")(np.array([[0.5, 1]]), v, p, q)
    mistakes = {
        "These are the sums. Pass them through g.": [[-0.5, 0, 1]],
        "p is the spread below, and q the one above.": [[0.269, 0.5, 0.622]],
        "Widen the sum before g, not the output after it.": [[0, 0.5, 1.5]],
    }
    hint = "H has its column of ones already. The sums are -0.5, 0 and 1."
    expect(found, [[0.378, 0.5, 0.731]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def outputs_by_trying_every_end(env):
    rng = np.random.default_rng(1)
    case = rng.random((6, 4)), rng.normal(size=4), *rng.random((2, 4))
    expect(answer(env, "fuzzy_outputs")(*case), slow_fuzzy_outputs(*case))


# %% [markdown]
r"""
## Question 2: the limits that a view sets

For the value $a$ to have a membership of at least $s$, the triangle must reach
the *need*, $(a - s\,C_2)/(1 - s)$. Each month has two needs: the lower uses
$s_L$, and the upper uses $s_U$. Their logits are the limits $L$ and $U$, in the
constraints $z_1 \le L$ and $z_3 \ge U$.

A need outside $(0, 1)$ has no logit. The book squeezes its targets so that this
cannot happen. Our experts share a scale that was fixed in advance, so hold
every need **between 0.001 and 0.999** before you take its logit.

Take $a = 0.6$, $C_2 = 0.5$, $s_U = 0.5$ and $s_L = 0.2$. The lower need is
0.625 and the upper is 0.7, so $L = 0.511$ and $U = 0.847$. With $a = 0.8$ the
upper need would be 1.1. It is held at 0.999, and $U = 6.907$.

`a` and `core` have the shape `(n,)`. Return `L` and `U`, in that order, each
with the shape `(n,)`.
"""


# %%
def limits(a, core, view):
    """The logits of each month's lower and upper need."""
    # BEGIN SOLUTION
    _, s_upper, s_lower = view

    def limit(s):
        need = (a - s * core) / (1 - s)
        return logit(np.clip(need, 0.001, 0.999))

    return limit(s_lower), limit(s_upper)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def limits_example(env):
    find, view = answer(env, "limits"), np.array([1, 0.5, 0.2])
    mistakes = {
        "A view lists s_U before s_L, but L comes first.": [[0.847], [0.511]],
        "These are the needs. Take their logits.": [[0.625], [0.7]],
    }
    found = find(np.array([0.6]), np.array([0.5]), view)
    hint = "The two needs should be 0.625 and 0.7."
    expect(found, [[0.511], [0.847]], hint, mistakes, tolerance=0.001)
    _, U = find(np.array([0.8]), np.array([0.5]), view)
    hint = "Hold the need itself at 0.999, before the logit."
    expect(U, [6.907], hint, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def limits_give_the_promised_membership(env):
    a, core = np.array([0.3, 0.62]), np.array([0.41, 0.55])
    found = answer(env, "limits")(a, core, np.array([2, 0.15, 0.4]))
    left, right = special.expit(found)
    expect(fz.Triangular(left[0], 0.41, 1).membership(0.3), 0.4)
    expect(fz.Triangular(0, 0.55, right[1]).membership(0.62), 0.15)


@test_case(points=1, hidden=True)
def limits_out_of_reach(env):
    case = np.array([0.1, 0.95]), np.array([0.6, 0.3]), np.array([2, 0.3, 0.3])
    expect(answer(env, "limits")(*case), np.log([[1 / 999, 999]] * 2))


# %% [markdown]
r"""
## Question 3: a goal for the widest month

Our goal program differs from the book's in two ways. We measure both the range
and $\Psi$ on the axis of $z$, so that $R_t = z_{t3} - z_{t1}$. The program is
then linear as it stands, and needs no tangents. And there is **one** excess $u$
for all the months, so it is the widest month that pays:

$$\begin{aligned}
\text{minimise}\quad & \textstyle\sum_t R_t + 1000\,u \\
\text{subject to}\quad & z_{t1} \le L_t, \qquad z_{t3} \ge U_t \\
& R_t \le \Psi + u \\
& p,\ q,\ u \ge 0.
\end{aligned}$$

Take one node and the bias, whose spreads we list in that order. There are
three months, with $h = 0.1$, 0.5 and 0.75, and $z_2 = 0$ in each. Only the
second asks for anything: $z_3 \ge 0.4$. The cheapest answer is $q = (0.8, 0)$,
whose ranges are 0.08, 0.4 and 0.6. With $\Psi = 0.5$, the third month may have
no more than 0.5. The answer is then $q = (0.4, 0.2)$, with the ranges 0.24, 0.4
and 0.5. Both times $p$ is zero.

`z2`, `L` and `U` have the shape `(n,)`, and `accepted` is $\Psi$. Solve the
program with `cvxpy`, and return `p` and `q`.
"""


# %%
def goal_program(H, z2, L, U, accepted):
    """The output weights' spreads, below and above."""
    # BEGIN SOLUTION
    p = cp.Variable(H.shape[1], nonneg=True)
    q = cp.Variable(H.shape[1], nonneg=True)
    excess = cp.Variable(nonneg=True)
    z1, z3 = z2 - H @ p, z2 + H @ q
    ranges = z3 - z1
    constraints = [z1 <= L, z3 >= U, ranges <= accepted + excess]
    cost = cp.sum(ranges) + 1000 * excess
    cp.Problem(cp.Minimize(cost), constraints).solve(solver=cp.HIGHS)
    return p.value, q.value
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def program_example(env):
    solve = answer(env, "goal_program")
    H, zeros = np.array([[0.1, 1], [0.5, 1], [0.75, 1]]), np.zeros(3)
    hints = {
        5.0: "z3 must pass U, and no spread or excess may be negative.",
        0.5: "Each range may exceed the accepted one only by the excess.",
        0.1: "A goal that is out of reach is missed. It is no law.",
    }
    wanted = {5.0: [0.8, 0], 0.5: [0.4, 0.2], 0.1: [0, 0.4]}
    for accepted, hint in hints.items():
        p, q = solve(H, zeros, zeros, np.array([0, 0.4, 0]), accepted)
        assert q is not None, f"The program has no solution. {hint}"
        expect([p, q], [[0, 0], wanted[accepted]], hint, tolerance=0.001)


# %% tags=["hidden"]
def compare_programs(env, accepted):
    H, v, a = fresh_network(3, 16)
    z2 = H @ v
    L, U = slow_limits(a, special.expit(z2), [0, 0.3, 0.45])

    def cost(p, q):
        ranges = H @ (p + q)
        return ranges.sum() + 1000 * max(ranges.max() - accepted, 0)

    p, q = answer(env, "goal_program")(H, z2, L, U, accepted)
    assert np.min([p, q]) > -1e-4
    assert (z2 - H @ p <= L + 1e-4).all() and (z2 + H @ q >= U - 1e-4).all()
    best = slow_goal_program(H, z2, L, U, accepted)
    expect(cost(p, q), cost(*best), tolerance=0.02)


@test_case(points=2, hidden=True)
def program_with_a_loose_goal(env):
    compare_programs(env, 10.0)


@test_case(points=3, hidden=True)
def program_with_a_goal_out_of_reach(env):
    compare_programs(env, 0.2)


# %% [markdown]
r"""
## Question 4: what the peers said

All the published triangles go into one array, `published`, with the shape
`(G, n, 3)`. Where an expert has published nothing for a month, all three of its
entries are `nan`.

Expert number `me` must cover its peers. So find, for each month, the least left
end and the greatest right end that the **other** experts published. Where none
of them has spoken, give `nan`. Here is what expert 0 hears.

| month | expert 0 | expert 1 | expert 2 | it hears |
|---|---|---|---|---|
| 0 | (0.1, 0.5, 0.9) | (0.4, 0.5, 0.6) | (0.3, 0.4, 0.5) | 0.3 to 0.6 |
| 1 | | | (0.5, 0.6, 0.7) | 0.5 to 0.7 |
| 2 | (0.2, 0.3, 0.4) | | | nothing |

Return `lefts` and `rights`, each with the shape `(n,)`. You may find `np.fmin`
and `np.fmax` useful, since they pass over a `nan`. Do not alter `published`,
which the other experts have yet to read.
"""


# %%
def peers_ends(published, me):
    """The least left end and the greatest right end among the peers."""
    # BEGIN SOLUTION
    peers = np.delete(published, me, axis=0)
    return np.fmin.reduce(peers[:, :, 0]), np.fmax.reduce(peers[:, :, 2])
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def peers_example(env):
    nan = np.nan
    published = np.full((3, 3, 3), nan)
    published[:, 0] = [[0.1, 0.5, 0.9], [0.4, 0.5, 0.6], [0.3, 0.4, 0.5]]
    published[2, 1], published[0, 2] = [0.5, 0.6, 0.7], [0.2, 0.3, 0.4]
    mistakes = {
        "An expert is not its own peer.": [[0.1, 0.5, 0.2], [0.9, 0.7, 0.4]],
        "Pass over a silent peer.": [[0.3, nan, nan], [0.6, nan, nan]],
        "To cover all, take the least left.": [
            [0.4, 0.5, nan],
            [0.6, 0.7, nan],
        ],
    }
    found = answer(env, "peers_ends")(published, 0)
    hint = "The axes are expert, month and corner."
    expect(found, [[0.3, 0.5, nan], [0.6, 0.7, nan]], hint, mistakes)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def peers_month_by_month(env):
    rng = np.random.default_rng(4)
    published = np.sort(rng.random((4, 15, 3)))
    published[rng.random((4, 15)) < 0.5] = np.nan
    for me in range(4):
        found = answer(env, "peers_ends")(published, me)
        expect(found, slow_peers_ends(published, me))


# %% [markdown]
r"""
## Question 5: everybody's next view

Each expert looks at its most accurate peer, or the first of them in a tie. If
that peer's error is **less** than its own, it favours that peer's view:

$$V \leftarrow V + \text{pace} \times (V_{\text{best}} - V).$$

Otherwise it keeps its view. We leave out the book's other move, disfavouring.

Let three experts have the errors 0.03, 0.01 and 0.01, and a pace of 0.25. The
first has the view $(1, 0.5, 0.1)$, and the second has $(0.6, 0.1, 0.5)$. The
first moves to $(0.9, 0.4, 0.2)$. The other two have no better peer, and stay.

`views` has the shape `(G, 3)`, and `errors` has `(G,)`. Return a new array with
the shape `(G, 3)`.
"""


# %%
def next_views(views, errors, pace):
    """The views with which the experts enter the next round."""
    # BEGIN SOLUTION
    best = np.argmin(errors)
    has_better_peer = errors > errors[best]
    moves = pace * (views[best] - views)
    return views + has_better_peer[:, None] * moves
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def views_example(env):
    views = np.array([[1, 0.5, 0.1], [0.6, 0.1, 0.5], [2, 0.3, 0.3]])
    found = answer(env, "next_views")(views, np.array([0.03, 0.01, 0.01]), 0.25)
    mistakes = {
        "Move toward the best view, not away from it.": [1.1, 0.6, 0],
        "In a tie, follow the first of the best peers.": [1.25, 0.45, 0.15],
    }
    hint = "The best peer has the least error. Go a quarter of the way."
    expect(found[0], [0.9, 0.4, 0.2], hint, mistakes)
    expect(found[1:], views[1:], "Move only if a peer is strictly better.")


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def views_of_five_experts(env):
    views = np.random.default_rng(5).uniform(0.1, 0.6, (5, 3))
    for errors in ([4.0, 3, 5, 1, 2], [2.0, 1, 3, 1, 1]):
        case = views, np.array(errors), 0.4
        expect(answer(env, "next_views")(*case), slow_next_views(*case))


# %% [markdown]
r"""
## Question 6: the refit

Now `a` holds `nan` in the months that the expert lacks, and `lefts` and
`rights` are what it heard. The weather is public, so it has every row of `H`,
and needs no stand-ins. There are three kinds of month.

- In its **own** months, $L$ and $U$ come from its view, whatever the peers say.
- In other months that **a peer published**, they are the logits of the peers'
  ends.
- A month that **nobody** has is left out of the program altogether.

Solve the goal program on the months that remain, with the view's $\Psi$. If
the peers are silent throughout, this is the expert's lone fit.

Take a network that is only a bias, with $v = 0$, so that every core is 0.5. Its
one own month has $a = 0.6$, and $s_U = 0.5$, so $U = 0.847$. In a second month
it hears 0.4 to 0.55, whose logits are $-0.405$ and 0.201. So $p = 0.405$ and
$q = 0.847$.

`lefts` and `rights` have the shape `(n,)`. Return `p` and `q`.
"""


# %%
def refit(H, v, a, view, lefts, rights):
    """The spreads that meet the expert's own needs and cover its peers."""
    # BEGIN SOLUTION
    z2, own = H @ v, ~np.isnan(a)
    L, U = logit(lefts), logit(rights)
    L[own], U[own] = limits(a[own], expit(z2[own]), view)
    used = ~np.isnan(L)
    return goal_program(H[used], z2[used], L[used], U[used], view[0])
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def refit_example(env):
    a, view = np.array([0.6, np.nan, np.nan]), np.array([5, 0.5, 0.2])
    heard = np.array([0.1, 0.4, np.nan]), np.array([0.9, 0.55, np.nan])
    try:
        found = answer(env, "refit")(
            np.ones((3, 1)), np.zeros(1), a, view, *heard
        )
    except ValueError as error:
        hint = "Did a month that nobody has reach the program, with its nan?"
        raise AssertionError(f"{hint}\n{error}") from None
    mistakes = {
        "In its own months, an expert ignores its peers.": [[2.197], [2.197]],
        "Take the logits of the peers' ends.": [[0], [0.847]],
        "The expert's own needs still hold.": [[0.405], [0.201]],
    }
    hint = "limits takes the cores g(z2), but goal_program takes the sums z2."
    expect(found, [[0.405], [0.847]], hint, mistakes, tolerance=0.001)


# %% tags=["hidden"]
def compare_refits(env, months_heard, accepted):
    H, v, a = fresh_network(6, 18)
    lefts, rights = np.full((2, 18), np.nan)
    lefts[months_heard] = a[months_heard] - 0.08
    rights[months_heard] = a[months_heard] + 0.05
    lefts[5:8] -= 0.2  # in its own months, so it must be ignored
    a[8:] = np.nan
    case = H, v, a, np.array([accepted, 0.2, 0.5]), lefts, rights
    expect(answer(env, "refit")(*case), slow_refit(*case), tolerance=0.001)


@test_case(points=1, hidden=True)
def refit_with_silent_peers(env):
    compare_refits(env, slice(0), 5.0)


@test_case(points=4, hidden=True)
def refit_with_three_kinds_of_month(env):
    compare_refits(env, slice(5, 14), 5.0)
    compare_refits(env, slice(5, 14), 0.1)


# %% [markdown]
r"""
## Question 7: a whole round

Row $i$ of `weights` holds expert $i$'s `v`, and row $i$ of `records` holds its
`a`, with `nan` where it has no data.

1. **Publish.** Each expert makes its lone fit, and publishes its triangles for
   its own months only. It also publishes its error: the mean absolute error, in
   those months, of the centres of gravity $(C_1 + C_2 + C_3)/3$.
2. **Refit.** When all have published, each refits to cover its peers.
3. **Move.** The views move, at a pace of 0.3.

Take two networks that are only a bias of zero, with satisfactions of zero. One
expert holds a month of 0.6, and the other a month of 0.3. They publish
$(0.5, 0.5, 0.6)$ and $(0.3, 0.5, 0.5)$, with the errors 0.067 and 0.133. After
the refit both run from 0.3 to 0.6, so both have $p = 0.847$ and $q = 0.405$.
The second expert moves its view toward the first's.

`weights` has the shape `(G, k)`, `records` has `(G, n)`, and `views` has
`(G, 3)`.

Return the refitted spreads as one array with the shape `(G, 2, k)`, in which
each expert has its `p` and its `q`. Then return the next views.
"""


# %%
def one_round(H, weights, records, views):
    """Every expert's refitted spreads, and the next views."""
    # BEGIN SOLUTION
    n_experts, n_months = records.shape
    silence = np.full(n_months, np.nan)
    published = np.full((n_experts, n_months, 3), np.nan)
    errors = np.empty(n_experts)
    for i, a in enumerate(records):
        own = ~np.isnan(a)
        p, q = refit(H, weights[i], a, views[i], silence, silence)
        published[i, own] = fuzzy_outputs(H[own], weights[i], p, q)
        errors[i] = np.abs(a[own] - published[i, own].mean(axis=1)).mean()

    refits = []
    for i, a in enumerate(records):
        lefts, rights = peers_ends(published, i)
        refits.append(refit(H, weights[i], a, views[i], lefts, rights))
    return np.array(refits), next_views(views, errors, 0.3)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def round_example(env):
    records = np.array([[0.6, np.nan], [np.nan, 0.3]])
    views = np.array([[2.0, 0, 0], [4, 0, 0]])
    case = np.ones((2, 1)), np.zeros((2, 1)), records, views
    spreads, views = answer(env, "one_round")(*case)
    lone = [[[0], [0.405]], [[0.847], [0]]]
    mistakes = {"These are the lone fits. Return the refits.": lone}
    hint = "Let every expert publish before any of them refits."
    expect(spreads, [[[0.847], [0.405]]] * 2, hint, mistakes, tolerance=0.001)
    hint = "The errors are those of the lone triangles, in own months only."
    expect(views, [[2, 0, 0], [3.4, 0, 0]], hint)


# %% tags=["hidden"]
@test_case(points=5, hidden=True)
def round_of_three_experts(env):
    H, v, a = fresh_network(7, 24)
    rng = np.random.default_rng(7)
    weights, views = (
        v + rng.normal(0, 0.1, (3, 3)),
        rng.uniform(0.1, 0.6, (3, 3)),
    )
    blocks = [slice(0, 9), slice(6, 15), slice(13, 21)]
    records, silence = np.full((3, 24), np.nan), np.full((2, 24), np.nan)
    published, errors = np.full((3, 24, 3), np.nan), []
    for i, own in enumerate(blocks):
        records[i, own] = a[own]
        lone = slow_refit(H, weights[i], records[i], views[i], *silence)
        published[i, own] = slow_fuzzy_outputs(H[own], weights[i], *lone)
        errors.append(np.nanmean(np.abs(a - published[i].sum(axis=1) / 3)))

    spreads, moved = answer(env, "one_round")(H, weights, records, views)
    for i in range(3):
        heard = slow_peers_ends(published, i)
        wanted = slow_refit(H, weights[i], records[i], views[i], *heard)
        expect(spreads[i], wanted, tolerance=0.001)
    expect(moved, slow_next_views(views, errors, 0.3))


# %% [markdown]
r"""
## On real data

The analysts hold 2001 and 2002, 2003 and 2004, and 2005 and 2006. One hidden
node responds to the cold, and the other to the heat. Each analyst finds its
cores by least squares on the logits of its own months. The scale, the nodes and
the first views are round numbers, fixed beforehand. We hold three rounds. In
the results, *alone* uses the first views. *Refitted* is the third round's
refit, after two moves of the views.

The test years are 2007 and 2008. The networks are told those months' true
weather, which a real forecaster would have to forecast too. The baseline is the
seasonal naive, with a range of its largest error from 2002 to 2006 on either
side. It knows no weather, but it sees everybody's records.

These cells need no changes.
"""

# %%
drivers, emissions, _ = fz.datasets.load_power_emissions()
weather, co2 = drivers.loc["2001":"2008"], emissions.loc["2001":"2008"]
MIDDLE, SIZE = 200, 800  # in million tonnes

cold = expit((weather["heating_degree_days"] - 600) / 200)
heat = expit((weather["cooling_degree_days"] - 250) / 100)
all_H = np.column_stack([cold, heat, np.ones(96)])
H, test_H = all_H[:72], all_H[72:]
scaled = 0.5 + (co2.to_numpy() - MIDDLE) / SIZE

names = ["early", "middle", "late"]
records, weights = np.full((3, 72), np.nan), np.empty((3, 3))
for i in range(3):
    own = slice(24 * i, 24 * (i + 1))
    records[i, own] = scaled[own]
    weights[i] = np.linalg.lstsq(H[own], logit(scaled[own]))[0]

first_views = np.array([[0.2, 0.2, 0.4], [0.3, 0.3, 0.3], [0.4, 0.4, 0.2]])
views = first_views
for _ in range(3):
    refits, views = one_round(H, weights, records, views)

# %%
silence, bands = np.full(72, np.nan), {}
for i, name in enumerate(names):
    lone = refit(H, weights[i], records[i], first_views[i], silence, silence)
    for stage, (p, q) in {"alone": lone, "refitted": refits[i]}.items():
        triangles = fuzzy_outputs(test_H, weights[i], p, q)
        bands[f"{name}, {stage}"] = MIDDLE + SIZE * (triangles - 0.5)

actual, naive = co2.iloc[72:], co2.shift(12).iloc[72:].to_numpy()
margin = co2.iloc[:72].diff(12).abs().max()
bands["seasonal naive"] = naive[:, None] + [-margin, 0, margin]

scores = {}
for name, band in bands.items():
    left, core, right = band.T
    scores[name] = {
        "hits (%)": fz.metrics.hit_rate(actual, left, right),
        "range (Mt)": fz.metrics.mean_range(left, right),
        "MAE of the core (Mt)": fz.metrics.mae(actual, core),
    }
pd.DataFrame(scores).T.round(1)

# %% tags=["figure"]
# Draws the figure.
import matplotlib.pyplot as plt

fz.plots.use_style()
for name in ("early, refitted", "early, alone"):
    left, core, right = bands[name].T
    plt.fill_between(actual.index, left, right, alpha=0.3, label=name)
plt.plot(actual.index, core, label="its core")
plt.plot(actual.index, naive, ":", color="grey", label="seasonal naive")
plt.plot(actual, "k.", label="actual")
plt.xlabel("month")
plt.ylabel("CO2 (million tonnes)")
plt.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5)
plt.show()

# %% [markdown]
r"""
## The written question (5 points)

In about 150 words: what did the early analyst gain from its peers, and what did
it pay? Why is the last column the same before and after the refit? Name one
further comparison that you would want before crediting the protocol. Last, the
analysts believe that their records stayed private. Are they right?
"""

# %% [markdown] tags=["model-answer"]
r"""
**Model answer.** The early analyst's hit rate rose from 87.5 to 100 per cent.
It paid with a mean range of 58.2 Mt, in place of 47.3. Nearly all the new width
lies above the core, since its peers had seen higher emissions. The seasonal
naive also hits every month, with a range of only 45.1, though it sees all the
records.

The refit changes only the spreads. The cores are never trained again, so their
error cannot change, and the early core stays too low.

Any wider band gets more hits. So we should compare each refit with the lone
band, stretched to the same mean range. More test years would help too, since
the early analyst's gain is only three months.

The records are not wholly private. In a month that decides a bound, the value
has a membership of exactly $s$. A peer who knows the view can solve for it from
the published triangle. And every published range brackets its month's value.

**Marks.** One each for: the gain in hits; the price in range; the cores are
fixed; a rival of equal width; tight bounds give values away.
"""
