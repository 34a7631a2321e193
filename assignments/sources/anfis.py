# %% [markdown]
r"""
# Assignment: ANFIS

Gas is fed into a furnace, and a little later the CO2 at its outlet responds.
Can four fuzzy rules forecast that CO2 three readings ahead?

You will write an ANFIS from its first layer to its training loop. It differs
from the book's in two ways. Its sets are Gaussians. And there is no grid of
shared sets: **every rule has a set of its own for each input**, so that a rule
can move to wherever it is needed.

**Chapters needed:** *ANFIS by hand*, and *Hybrid learning* as far as "The
loop". **Time to allow:** about four hours.

There are $n$ rows, $d$ inputs and $R$ rules. As in the book, rule $i$ has the
strength $w_i$, the share $\bar w_i$ and the opinion $f_i$. These arrays keep
their shapes throughout.

| array | shape | holds |
|---|---|---|
| `X` | `(n, d)` | the inputs |
| `y` | `(n,)` | the targets |
| `centres`, `widths` | `(R, d)` | $c_{ij}$ and $\sigma_{ij}$, a row per rule |
| `w_bar` | `(n, R)` | the shares |
| `consequents` | `(R, d + 1)` | each rule's constant **first**, then slopes |
"""

# %%
import numpy as np
import pandas as pd

import fuzzylib as fz

# %% tags=["for-the-linter"]
# isort: split
from otter.test_files import test_case

from assignments.checks import answer, expect, reference

# isort: split

# %% tags=["reference"]


def fresh_system(seed, n, d, R):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, d))
    y = np.sin(2 * X[:, 0]) + X[:, -1] ** 2 + rng.normal(0, 0.5, n)
    return X, y, rng.normal(size=(R, d)), rng.uniform(0.7, 1.6, (R, d))


@reference
def slow_log_strengths(X, centres, widths):
    log_w = np.zeros((len(X), len(centres)))
    for i, j in np.ndindex(centres.shape):
        log_w[:, i] -= (X[:, j] - centres[i, j]) ** 2 / (2 * widths[i, j] ** 2)
    return log_w


@reference
def slow_shares(log_w):
    return np.exp(log_w - np.logaddexp.reduce(log_w, axis=1)[:, None])


@reference
def slow_outputs(X, w_bar, consequents):
    total = np.zeros(len(X))
    for share, (constant, *slopes) in zip(w_bar.T, consequents, strict=True):
        total += share * (constant + X @ slopes)
    return total


@reference
def slow_fit_consequents(X, y, w_bar, ridge):
    """Column k of the design is the output when only parameter k is 1."""
    shape = w_bar.shape[1], X.shape[1] + 1
    one_at_a_time = np.eye(shape[0] * shape[1]).reshape(-1, *shape)
    A = np.column_stack([slow_outputs(X, w_bar, one) for one in one_at_a_time])
    charges = [np.sqrt(ridge) * one[:, 1:].ravel() for one in one_at_a_time]
    stacked = np.vstack([A, np.transpose(charges)])
    targets = np.append(y, np.zeros(len(stacked) - len(y)))
    return np.linalg.lstsq(stacked, targets)[0].reshape(shape)


def system_outputs(X, centres, widths, consequents):
    w_bar = slow_shares(slow_log_strengths(X, centres, widths))
    return slow_outputs(X, w_bar, consequents)


@reference
def slow_gradient(X, y, centres, widths, consequents):
    """By central differences."""

    def E(theta):
        found = system_outputs(X, theta[0], np.exp(theta[1]), consequents)
        return np.sum((y - found) ** 2)

    theta = np.array([centres, np.log(widths)])
    G = np.zeros(theta.shape)
    for place in np.ndindex(theta.shape):
        nudge = np.zeros(theta.shape)
        nudge[place] = 1e-5
        G[place] = (E(theta + nudge) - E(theta - nudge)) / 2e-5
    return G[0], G[1]


@reference
def slow_hybrid(X, y, centres, widths, n_moves, step, ridge):
    def fitted(theta):
        sets = theta[0], np.exp(theta[1])
        w_bar = slow_shares(slow_log_strengths(X, *sets))
        return *sets, slow_fit_consequents(X, y, w_bar, ridge)

    def E(theta):
        return np.sum((y - system_outputs(X, *fitted(theta))) ** 2)

    theta = np.array([centres, np.log(widths)])
    history = [fitted(theta)]
    for _ in range(n_moves):
        G = np.array(slow_gradient(X, y, *history[-1]))
        trial = theta - step * G / np.linalg.norm(G)
        theta, step = (
            (trial, step) if E(trial) < E(theta) else (theta, step / 2)
        )
        history.append(fitted(theta))
    return history


# %% [markdown]
r"""
## Question 1: layers 1 and 2, in logarithms

Rule $i$ gives input $j$ the membership
$\mu_{ij} = \exp\big(-(x_j - c_{ij})^2 / 2\sigma_{ij}^2\big)$, and its strength
is the product of its memberships. Far from a rule, that product is too small
for the computer. So we keep its logarithm, which is a sum:

$$\ln w_i = -\frac12 \sum_j \Big(\frac{x_j - c_{ij}}{\sigma_{ij}}\Big)^2.$$

Take the row $x = (1, 2)$. A rule with the centres $(0, 0)$ and the widths
$(1, 2)$ has $\ln w = -(1 + 1)/2 = -1$. A rule with the centres $(1, 5)$ and the
widths $(2, 1)$ has $\ln w = -(0 + 9)/2 = -4.5$.

Return the shape `(n, R)`. The result must be finite however far away a row is.
"""


# %%
def log_strengths(X, centres, widths):
    """The logarithm of each rule's strength, in each row."""
    # BEGIN SOLUTION
    offsets = (X[:, None, :] - centres) / widths  # axes: row, rule, input
    return -0.5 * (offsets**2).sum(axis=2)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def strengths_example(env):
    centres, widths = np.array([[0.0, 0], [1, 5]]), np.array([[1.0, 2], [2, 1]])
    found = answer(env, "log_strengths")(np.array([[1.0, 2]]), centres, widths)
    mistakes = {
        "The factor of one half is missing.": [[-2, -9]],
        "Square the width as well as the offset.": [[-1.5, -4.5]],
        "Return the logarithms, not the strengths.": np.exp([[-1, -4.5]]),
    }
    expect(found, [[-1, -4.5]], "Sum over the inputs, not the rules.", mistakes)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def strengths_of_other_shapes(env):
    for d, R in [(3, 5), (1, 2)]:
        X, _, *sets = fresh_system(1, 7, d, R)
        found = answer(env, "log_strengths")(X, *sets)
        expect(found, slow_log_strengths(X, *sets))


@test_case(points=1, hidden=True)
def strengths_far_away(env):
    one = np.ones((1, 1))
    expect(answer(env, "log_strengths")(101 * one, one, 2 * one), [[-1250]])


# %% [markdown]
r"""
## Question 2: layer 3, without dividing by zero

A rule's share is $\bar w_i = w_i / \sum_k w_k$. But $e^{-1000}$ is zero to the
computer, so a distant row would give $0/0$. Only the ratios of the strengths
matter. So before taking exponentials, you may subtract any one number from all
of a row's logarithms. Choose it so that the row's strongest rule gets $w = 1$.

The logarithms $(-1000, -1001)$ become $(0, -1)$. The strengths are then 1 and
0.368, and the shares are 0.731 and 0.269.

`log_w` has the shape `(n, R)`. Return the same shape. One table may hold both
near and distant rows.
"""


# %%
def shares(log_w):
    """Each rule's share of the say, in each row."""
    # BEGIN SOLUTION
    w = np.exp(log_w - log_w.max(axis=1, keepdims=True))
    return w / w.sum(axis=1, keepdims=True)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def shares_example(env):
    found = answer(env, "shares")(np.array([[-1000.0, -1001], [-2, -2]]))
    assert np.isfinite(found).all(), (
        "A row came to 0/0. Subtract each row's own largest logarithm, "
        "and not the largest of the whole table."
    )
    hint = "Each row must add up to 1. Check your axis, and keepdims."
    expect(found, [[0.731, 0.269], [0.5, 0.5]], hint, tolerance=0.001)


# %% tags=["hidden"]
@test_case(points=1, hidden=True)
def shares_nearby(env):
    found = answer(env, "shares")(np.log([[0.1, 0.3, 0.1], [0.02, 0.02, 0.06]]))
    expect(found, [[0.2, 0.6, 0.2], [0.2, 0.2, 0.6]])


@test_case(points=2, hidden=True)
def shares_near_and_far(env):
    log_w = np.array([[-1.0, -2, -3], [-5000, -9000, -5002]])
    expect(answer(env, "shares")(log_w), slow_shares(log_w))


# %% [markdown]
r"""
## Question 3: layers 4 and 5

Each rule's opinion is a line, $f_i = r_i + \sum_j p_{ij}\,x_j$, and the output
is $\hat y = \sum_i \bar w_i f_i$. A row of `consequents` holds the constant
$r_i$ **first**, where the book has it last.

Take $x = (1, 2)$, and the consequents $(10, 1, 0)$ and $(0, 2, 3)$. The
opinions are 11 and 8. With the shares 0.75 and 0.25, the output is 10.25.

Return the shape `(n,)`.
"""


# %%
def outputs(X, w_bar, consequents):
    """The system's output for each row."""
    # BEGIN SOLUTION
    opinions = consequents[:, 0] + X @ consequents[:, 1:].T
    return (w_bar * opinions).sum(axis=1)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def outputs_example(env):
    X, w_bar = np.array([[1.0, 2]]), np.array([[0.75, 0.25]])
    consequents = np.array([[10.0, 1, 0], [0, 2, 3]])
    mistakes = {
        "Here the constant comes first, not last.": [10.75],
        "Add the contributions. Do not average them.": [5.125],
    }
    found = answer(env, "outputs")(X, w_bar, consequents)
    expect(found, [10.25], "The two opinions should be 11 and 8.", mistakes)


# %% tags=["hidden"]
@test_case(points=3, hidden=True)
def outputs_of_other_shapes(env):
    rng = np.random.default_rng(3)
    X, w_bar = rng.normal(size=(6, 4)), rng.dirichlet(np.ones(3), 6)
    case = X, w_bar, rng.normal(size=(3, 5))
    expect(answer(env, "outputs")(*case), slow_outputs(*case))


# %% [markdown]
r"""
## Question 4: the forward pass

With the shares held still, the output is linear in the consequents. So build
the design matrix $A$, whose columns for rule $i$ are $\bar w_i$ and each
$\bar w_i\,x_j$. The book puts its ridge on every coefficient. Put yours **on
the slopes only**, so that adding 100 to every target just adds 100 to every
constant. That is, minimise

$$\sum_t (y_t - \hat y_t)^2 + \lambda \sum_{i,j} p_{ij}^2.$$

In the book's equations, this replaces $\lambda I$ by a diagonal matrix that
has a zero for each constant.

Take one rule, whose share is always 1, and the points $(-1, 3)$ and $(1, 7)$.
Then $A^\top A$ has 2 and 2 on its diagonal, and $A^\top y = (10, 4)$. With
$\lambda = 2$, the constant is $10/2 = 5$, and the slope is $4/(2 + 2) = 1$.

Return `consequents`, with the shape `(R, d + 1)`.
"""


# %%
def fit_consequents(X, y, w_bar, ridge):
    """The best consequents for these shares."""
    # BEGIN SOLUTION
    n_rules = w_bar.shape[1]
    regressors = np.column_stack([np.ones(len(X)), X])
    A = (w_bar[:, :, None] * regressors[:, None, :]).reshape(len(X), -1)
    penalties = np.full((n_rules, regressors.shape[1]), float(ridge))
    penalties[:, 0] = 0
    beta = np.linalg.solve(A.T @ A + np.diag(penalties.ravel()), A.T @ y)
    return beta.reshape(n_rules, -1)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def forward_example(env):
    fit = answer(env, "fit_consequents")
    X, y = np.array([[-1.0], [1]]), np.array([3.0, 7])
    mistakes = {
        "Your ridge shrinks the constant too.": [[2.5, 1]],
        "The ridge has had no effect.": [[5, 2]],
        "The constant comes first.": [[1, 5]],
    }
    hint = "Return a row for each rule, even if there is only one."
    expect(fit(X, y, np.ones((2, 1)), 2.0), [[5, 1]], hint, mistakes)

    X, y = np.array([[-1.0], [1], [-1], [1]]), np.array([3.0, 7, 8, -4])
    w_bar = np.array([[1.0, 0], [1, 0], [0, 1], [0, 1]])
    hint = "With two rules, do A's columns and your reshape have one order?"
    expect(fit(X, y, w_bar, 2.0), [[5, 1], [2, -3]], hint)


# %% tags=["hidden"]
@test_case(points=2, hidden=True)
def forward_finds_an_exact_system(env):
    X, _, *sets = fresh_system(4, 60, 3, 2)
    w_bar = slow_shares(slow_log_strengths(X, *sets))
    true = np.arange(8.0).reshape(2, 4)
    y = slow_outputs(X, w_bar, true)
    found = answer(env, "fit_consequents")(X, y, w_bar, 1e-9)
    expect(found, true, tolerance=1e-4)


@test_case(points=2, hidden=True)
def forward_spares_the_constants(env):
    X, y, *sets = fresh_system(5, 40, 2, 4)
    case = X, y + 30, slow_shares(slow_log_strengths(X, *sets)), 0.7
    expect(answer(env, "fit_consequents")(*case), slow_fit_consequents(*case))


# %% [markdown]
r"""
## Question 5: the backward pass

We want the gradient of $E = \sum_t e_t^2$, where $e = y - \hat y$, with the
consequents held still. A width must stay positive, so we shall move its
**logarithm**. For either parameter $\theta$ of rule $i$, the chain is

$$\frac{\partial E}{\partial \theta} = \sum_t -2\,e_t \times
\underbrace{\bar w_i\,(f_i - \hat y)}_{\text{the rule's pull}} \times
\frac{\partial \ln w_i}{\partial \theta}.$$

Derive the last factor from the formula in question 1, once for
$\theta = c_{ij}$ and once for $\theta = \ln\sigma_{ij}$.

To check your derivation, take one row, with $x = 0$ and $y = 3$. Two rules have
the centres $-1$ and $1$, both widths 2, and the constant opinions 0 and 4. The
shares are equal, so $\hat y = 2$, $e = 1$, and the pulls are $-1$ and $1$. For
the second rule, $\partial \ln w / \partial c = -0.25$ and
$\partial \ln w / \partial \ln\sigma = 0.25$. Its derivatives of $E$ are
therefore 0.5 and $-0.5$. The first rule's are 0.5 and 0.5.

Return two arrays with the shape `(R, d)`: the derivatives in the centres, and
those in the widths' logarithms. Use the formula, and nudge only to check it.
"""


# %%
def gradient(X, y, centres, widths, consequents):
    """The derivatives of E in the centres, and in the log widths."""
    # BEGIN SOLUTION
    w_bar = shares(log_strengths(X, centres, widths))
    opinions = consequents[:, 0] + X @ consequents[:, 1:].T
    y_hat = outputs(X, w_bar, consequents)
    pulls = w_bar * (opinions - y_hat[:, None])
    by_log_w = -2 * (y - y_hat)[:, None] * pulls  # axes: row, rule

    offsets = (X[:, None, :] - centres) / widths  # axes: row, rule, input
    by_centres = (by_log_w[:, :, None] * offsets / widths).sum(axis=0)
    by_log_widths = (by_log_w[:, :, None] * offsets**2).sum(axis=0)
    return by_centres, by_log_widths
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def gradient_example(env):
    sets = np.array([[-1.0], [1]]), np.full((2, 1), 2.0)
    consequents = np.array([[0.0, 0], [4, 0]])
    case = np.zeros((1, 1)), np.array([3.0]), *sets, consequents
    by_centres, by_log_widths = answer(env, "gradient")(*case)
    mistakes = {
        "The sign is wrong. Differentiate x - c in c.": [[-0.5], [-0.5]],
        "The 2 from the square is missing.": [[0.25], [0.25]],
        "Divide x - c by the width squared.": [[1], [1]],
    }
    expect(by_centres, [[0.5], [0.5]], "Are your pulls -1 and 1?", mistakes)
    hint = "The derivative in ln(sigma) is sigma times that in sigma."
    expect(by_log_widths, [[0.5], [-0.5]], hint)


# %% tags=["hidden"]
def compare_gradient(env, part):
    consequents = np.random.default_rng(6).normal(size=(4, 4))
    case = *fresh_system(6, 15, 3, 4), consequents
    found = answer(env, "gradient")(*case)[part]
    expect(found, slow_gradient(*case)[part], tolerance=1e-4)


@test_case(points=3, hidden=True)
def centres_by_nudging(env):
    compare_gradient(env, 0)


@test_case(points=2, hidden=True)
def log_widths_by_nudging(env):
    compare_gradient(env, 1)


# %% [markdown]
r"""
## Question 6: hybrid learning that can step back

Jang keeps every move, even a bad one. Our rule is more careful. A *system* is
the tuple `(centres, widths, consequents)`. Fit the consequents to the starting
sets, which gives the first system. Then do the following `n_moves` times.

1. Find the gradient $G$ of the present system. Its length $\lVert G \rVert$ is
   the root of the sum of the squares of **both** arrays' entries.
2. Make trial sets, by adding $-\kappa\,G/\lVert G \rVert$ to the centres and to
   the widths' logarithms. Here $\kappa$ is `step`. Fit their consequents.
3. If the trial's sum of squared errors is less than the present system's, it
   becomes the present system. Otherwise drop the trial, and halve $\kappa$ from
   now on. (The ridge takes no part in this comparison.)
4. Note the present system, whether or not it has changed.

In the last question's example, $G$ has four entries of size 0.5, so its length
is 1. With $\kappa = 0.2$, the second rule's centre would go from 1 to 0.9, and
its width from 2 to $2\,e^{0.1} = 2.21$.

Return a list of `n_moves + 1` systems, beginning with the first. Take care
that a later move does not alter the arrays of an earlier system.
"""


# %%
def hybrid(X, y, centres, widths, n_moves, step, ridge):
    """The first system, and the system after each move."""

    # BEGIN SOLUTION
    def forward(centres, widths):
        w_bar = shares(log_strengths(X, centres, widths))
        consequents = fit_consequents(X, y, w_bar, ridge)
        errors = y - outputs(X, w_bar, consequents)
        return (centres, widths, consequents), (errors**2).sum()

    system, error = forward(centres, widths)
    history = [system]
    for _ in range(n_moves):
        centres, widths, _ = system
        by_centres, by_log_widths = gradient(X, y, *system)
        length = np.sqrt((by_centres**2).sum() + (by_log_widths**2).sum())
        trial, trial_error = forward(
            centres - step * by_centres / length,
            widths * np.exp(-step * by_log_widths / length),
        )
        if trial_error < error:
            system, error = trial, trial_error
        else:
            step = step / 2
        history.append(system)
    return history
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def one_short_move(env):
    X = np.linspace(-2, 2, 21)[:, None]
    sets = np.array([[-1.0], [1]]), np.full((2, 1), 2.0)
    history = answer(env, "hybrid")(X, np.abs(X[:, 0]), *sets, 1, 0.1, 0.1)
    assert len(history) == 2, "One move makes two systems, with the first."
    hint = "The first system has changed. Make new arrays, and avoid -=."
    expect(history[0][:2], sets, hint)
    centres, widths, _ = history[1]
    length = np.linalg.norm([centres - sets[0], np.log(widths / sets[1])])
    assert length > 0, "This move should be kept. Did you step uphill?"
    hint = "The move, in centres and log widths together, has the length step."
    expect(length, 0.1, hint)


# %% tags=["hidden"]
def compare_histories(env, *settings):
    case = *fresh_system(7, 40, 2, 3), *settings
    found = answer(env, "hybrid")(*case)
    for system, wanted in zip(found, slow_hybrid(*case), strict=True):
        expect(np.hstack(system), np.hstack(wanted), tolerance=1e-4)


@test_case(points=3, hidden=True)
def short_moves_are_kept(env):
    compare_histories(env, 3, 0.05, 0.1)


@test_case(points=2, hidden=True)
def long_moves_are_dropped(env):
    compare_histories(env, 7, 2.0, 0.1)


# %% [markdown]
r"""
## Question 7: from a table to forecasts

The training error never rises, so it cannot say when to stop. Validation
can. The rows of `X` and `y` are in order of time. The first `n_train` are for
training, the next `n_validation` for validation, and the rest for the test.

1. Turn all the inputs into z-scores, by the **training** rows' means and
   standard deviations (dividing by $n$). Leave the targets as they are.
2. Run `hybrid` on the training rows, with a step of 0.2 and a ridge of 0.1.
   Start from the given `centres`, which are z-scores already, and widths of 1.
3. Choose the system with the least sum of squared errors on the validation
   rows. In a tie, take the earliest.
4. Forecast the test rows with that system, just as it is.

If an input's training values are 1 and 5, its mean is 3 and its standard
deviation is 2. So a test value of 9 has the z-score 3.

Return the chosen system's position in the list, from 0, and the forecasts, with
the shape `(n - n_train - n_validation,)`.
"""


# %%
def anfis_forecasts(X, y, n_train, n_validation, centres, n_moves):
    """The number of moves that validation chooses, and the test forecasts."""
    # BEGIN SOLUTION
    train = slice(n_train)
    validation = slice(n_train, n_train + n_validation)
    test = slice(n_train + n_validation, None)
    Z = (X - X[train].mean(axis=0)) / X[train].std(axis=0)

    def predict(system, rows):
        centres, widths, consequents = system
        w_bar = shares(log_strengths(Z[rows], centres, widths))
        return outputs(Z[rows], w_bar, consequents)

    widths = np.ones(centres.shape)
    history = hybrid(Z[train], y[train], centres, widths, n_moves, 0.2, 0.1)
    validation_errors = [
        ((y[validation] - predict(system, validation)) ** 2).sum()
        for system in history
    ]
    best = int(np.argmin(validation_errors))
    return best, predict(history[best], test)
    # END SOLUTION


# %% tags=["visible"]
@test_case(points=1)
def one_rule_and_no_moves(env):
    X, y = np.array([[1.0], [5], [3], [9]]), np.array([7.9, 12.1, 0, 0])
    forecasts = answer(env, "anfis_forecasts")
    best, found = forecasts(X, y, 2, 1, np.zeros((1, 1)), 0)
    assert best == 0, "With no moves, the only system has the position 0."
    hint = (
        "The training z-scores are -1 and 1, which give the line 10 + 2z. "
        "The test row has z = 3. Did later rows leak into the scale or the fit?"
    )
    expect(found, [16], hint)


# %% tags=["hidden"]
@test_case(points=4, hidden=True)
def validation_chooses_the_system(env):
    X, y, centres, _ = fresh_system(8, 60, 2, 3)
    Z = (X - X[:25].mean(axis=0)) / X[:25].std(axis=0)
    history = slow_hybrid(Z[:25], y[:25], centres, np.ones((3, 2)), 6, 0.2, 0.1)
    paths = [system_outputs(Z, *system) for system in history]
    best = np.argmin([np.linalg.norm((y - p)[25:45]) for p in paths])
    y[45:] = paths[-1][45:]  # the test rows would choose the last system

    forecasts = answer(env, "anfis_forecasts")
    position, found = forecasts(X * [3, 50] + 7, y, 25, 20, centres, 6)
    assert position == best
    expect(found, paths[best][45:], tolerance=1e-4)


# %% [markdown]
r"""
## On real data

Box and Jenkins read their furnace every nine seconds. We forecast the CO2 three
readings ahead, from its present value and the gas rate of one reading ago. The
first 150 rows are for training, the next 60 for validation, and the other 82
for the test. Four rules start at the corners $(\pm 1, \pm 1)$, and make up to
40 moves. All of this was fixed before the test.

We set two rivals beside them. One is the last value. The other is a single
rule, which is just a linear regression. These cells need no changes.
"""

# %%
furnace = fz.datasets.load_gas_furnace()
columns = {
    "CO2 now": furnace["co2_percent"].shift(3),
    "gas before": furnace["gas_rate"].shift(4),
    "target": furnace["co2_percent"],
}
table = pd.DataFrame(columns).dropna()
X, y = table[["CO2 now", "gas before"]].to_numpy(), table["target"].to_numpy()

corners = np.array([[-1.0, -1], [-1, 1], [1, -1], [1, 1]])
n_moves, by_four = anfis_forecasts(X, y, 150, 60, corners, n_moves=40)
_, by_one = anfis_forecasts(X, y, 150, 60, np.zeros((1, 2)), n_moves=0)
forecasts = {"four rules": by_four, "one rule": by_one}
forecasts["last value"] = X[210:, 0]

print(f"validation chose the system after {n_moves} moves")
for name, forecast in forecasts.items():
    print(f"{name:10}  test RMSE {fz.metrics.rmse(y[210:], forecast):.2f}")

# %% tags=["figure"]
# Draws the figure.
import matplotlib.pyplot as plt

fz.plots.use_style()
readings = table.index[210:]
plt.plot(readings, y[210:], "k.", label="actual")
for name, style in zip(forecasts, ["-", "--", ":"], strict=True):
    plt.plot(readings, forecasts[name], style, label=name)
plt.xlabel("reading")
plt.ylabel("CO2 (per cent)")
plt.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
plt.show()

# %% [markdown]
r"""
## The written question (5 points)

A report says: "ANFIS beats the naive forecast, which shows that the furnace is
nonlinear." In about 150 words, judge that claim by your results. Count the
parameters that affect the forecast, for the four rules and for the single rule.
Then look at the last ten readings in the figure. What happens there, and would
more moves mend it?
"""

# %% [markdown] tags=["model-answer"]
r"""
**Model answer.** The four rules have a test RMSE of 1.34, against 1.90 for the
last value. But a single rule, which is a linear regression, also has 1.34. So
the gain comes from knowing the gas rate, and shows nothing about nonlinearity.
Nor do we prove the furnace linear: these rules, on these inputs, found no curve
that helped in the test.

Each of the four rules has two centres, two widths and three consequents, which
makes 28 parameters. The single rule has three that matter, since its share is
always 1. The simpler model is to be preferred.

In the last ten readings both models fall far below the actual values, and by
the end the last value is nearer. The furnace no longer responds as it did in
training. More moves would only fit the training rows more closely, and
validation already preferred 4 moves to 40. We would need newer data, or another
input.

**Marks.** One each for: the comparison with one rule; the claim does not
follow; 28 against 3; the change in the furnace's behaviour; why more moves
cannot mend it.
"""
