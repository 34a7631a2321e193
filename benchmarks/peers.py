"""Our time beside the fastest peer's, and how ours grows with the data."""

from collections.abc import Iterator

import anfis_toolbox
import numpy as np
import skfuzzy
from fcmeans import FCM
from statsforecast.models import AutoETS

import fuzzylib as fz

from .measure import Work, agree, peak, seconds, table, timed
from .workloads import blobs, long_frame, m3, mackey_glass, mean_mase

GOAL = 0.0073


def _row(work: str, peer: str, theirs: float, ours: float, answers: str) -> list[str]:
    ratio = theirs / ours
    return [
        work,
        f"{peer}: {seconds(theirs)}",
        seconds(ours),
        f"{ratio:,.1f}",
        answers,
    ]


def _toolbox(**options: object) -> anfis_toolbox.ANFISRegressor:
    return anfis_toolbox.ANFISRegressor(n_mfs=2, mf_type="bell", random_state=0, **options)


def _as_ours(peer: anfis_toolbox.ANFISRegressor) -> fz.SugenoSystem:
    found = peer.model_.get_parameters()
    sets = [
        [fz.FuzzySet("gbell", [p[k] for k in "abc"]) for p in one]
        for one in found["membership"].values()
    ]
    return fz.SugenoSystem(sets, found["consequent"])


def _anfis() -> Iterator[list[str]]:
    X, y, later, actual = mackey_glass()

    def ndei(model: object) -> float:
        return fz.metrics.ndei(actual, model.predict(later))

    theirs, peer = timed(lambda: _toolbox(epochs=100).fit(X, y), 3)
    ours, model = timed(lambda: fz.ANFISRegressor(epochs=100).fit(X, y), 20)
    answers = agree(model.predict(later), peer.predict(later), 0.05)
    yield _row(
        "ANFIS hybrid epoch, 500 rows, 16 rules",
        "anfis-toolbox",
        theirs / 100,
        ours / 100,
        answers,
    )

    adam = {"optimizer": "hybrid_adam", "learning_rate": 0.01}
    history = _toolbox(epochs=800, **adam).fit(X, y, validation_data=(later, actual))
    reached = np.sqrt(history.training_history_["val"]) / actual.std() <= GOAL
    epochs = int(reached.argmax()) + 1 if reached.any() else len(reached)
    theirs, slow = timed(lambda: _toolbox(epochs=epochs, **adam).fit(X, y))
    tries = (fz.ANFISRegressor(epochs=k, method="lm").fit(X, y) for k in range(1, 100))
    model = next(one for one in tries if ndei(one) <= GOAL)
    ours, _ = timed(lambda: model.fit(X, y), 20)
    agree(ndei(model), ndei(slow), 0.001)
    answers = f"NDEI {ndei(model):.4f} and {ndei(slow):.4f}"
    yield _row(f"Time to test NDEI {GOAL}", "anfis-toolbox", theirs, ours, answers)

    rows, system = np.resize(later, (100_000, 4)), _as_ours(peer)
    theirs, expected = timed(lambda: peer.predict(rows), 20)
    ours, found = timed(lambda: system.predict(rows), 20)
    yield _row(
        "Sugeno inference, 100,000 rows, 16 rules",
        "anfis-toolbox",
        theirs,
        ours,
        agree(found, expected, 1e-5),
    )


def _c_means() -> Iterator[list[str]]:
    X = blobs(100_000)

    def peer(steps: int) -> np.ndarray:
        model = FCM(n_clusters=10, max_iter=steps, error=1e-9, random_state=0)
        model.fit(X)
        return model.centers

    def own(steps: int) -> np.ndarray:
        return fz.FuzzyCMeans(10, max_iter=steps, tol=0, init=start).fit(X).cluster_centers_

    # The time of 21 iterations less that of one leaves the set-up out, on both sides.
    start = peer(1)
    theirs, ours = (
        (timed(lambda f=f: f(21), 5)[0] - timed(lambda f=f: f(1), 5)[0]) / 20 for f in (peer, own)
    )
    u = fz.FuzzyCMeans(10, max_iter=1, init=X[:10]).fit(X)
    again = fz.FuzzyCMeans(10, max_iter=10, tol=0, init=u.cluster_centers_).fit(X).cluster_centers_
    reference = skfuzzy.cmeans(X.T, 10, 2, 0, 10, init=u.memberships_.T)[0]
    memory = peak(lambda: own(3)), peak(lambda: peer(3))
    answers = f"{agree(own(20), peer(21), 1e-6)}; scikit-fuzzy {agree(again, reference, 1e-6)}"
    answers += f"; {memory[0]:.0f} MB against {memory[1]:.0f}"
    yield _row(
        "c-means iteration, 100,000 × 8, 10 clusters", "fuzzy-c-means", theirs, ours, answers
    )


def _pooled(frame: object) -> np.ndarray:
    return fz.PooledSugenoForecaster().fit(frame).predict(18)["forecast"].to_numpy().reshape(-1, 18)


def _competition() -> Iterator[list[str]]:
    train, test = m3()
    frame = long_frame(train)
    theirs, ets = timed(lambda: [AutoETS(season_length=12).forecast(y, 18)["mean"] for y in train])
    ours, pooled = timed(lambda: _pooled(frame), 2)
    scores = [mean_mase(train, test, forecasts) for forecasts in (pooled, ets)]
    agree(max(scores), scores[1], 0.05)  # ours may be better by any amount
    yield _row(
        "M3 monthly, fit and forecast",
        "statsforecast AutoETS",
        theirs,
        ours,
        f"MASE {scores[0]:.3f} and {scores[1]:.3f}",
    )


def peers() -> str:
    return table("work|peer|ours|ratio|the answers", [*_anfis(), *_c_means(), *_competition()])


def _sized(times: int) -> dict[str, Work]:
    X, y, later, _ = mackey_glass(500 * times)
    points, rows = blobs(100_000 * times), np.resize(later, (100_000 * times, 4))
    system, frame = fz.ANFISRegressor().fit(X, y).system_, long_frame(m3()[0] * times)
    return {
        "ANFIS, 100 hybrid epochs": lambda: fz.ANFISRegressor(epochs=100).fit(X, y),
        "ANFIS, 10 Levenberg-Marquardt epochs": lambda: fz.ANFISRegressor(method="lm").fit(X, y),
        "c-means, 20 iterations": lambda: fz.FuzzyCMeans(
            10, max_iter=20, tol=0, init=points[:10]
        ).fit(points),
        "Sugeno inference": lambda: system.predict(rows),
        "M3 monthly, fit and forecast": lambda: _pooled(frame),
    }


def growth() -> str:
    small, large, rows = _sized(1), _sized(10), []
    for name in small:
        repeats = 1 if name.startswith("M3") else 7
        (a, b), (c, d) = ([timed(w[name], repeats)[0], peak(w[name])] for w in (small, large))
        rows.append(
            [
                name,
                f"{seconds(a)}, {b:.1f} MB",
                f"{seconds(c)}, {d:.1f} MB",
                f"{c / a:.1f}",
                f"{d / b:.1f}",
            ]
        )
    return table("work|as above|ten times the data|time ratio|memory ratio", rows)
