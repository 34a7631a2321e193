"""The same results on a Dask cluster as in one process."""

from functools import partial

import joblib
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fuzzylib as fz
from fuzzylib.forecasting.core.frames import as_long

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # The scheduler serves HTTP even without a dashboard; keep that on loopback too.
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with distributed.LocalCluster(n_workers=2, **options) as cluster, cluster.get_client() as one:
        yield one


def test_a_backtest_of_many_series(client):
    rng = np.random.default_rng(0)
    many = {k: pd.Series(50 + rng.normal(size=40 if k else 9).cumsum()) for k in range(6)}
    models = {
        "anfis": fz.LaggedForecaster(fz.ANFISRegressor(), 6, 1),
        "pooled": fz.PooledSugenoForecaster(1),
    }
    with pytest.warns(UserWarning, match="anfis failed on series 0"):
        serial = fz.backtest(models, as_long(many), 2, 2)
    with (
        distributed.get_task_stream(client) as stream,
        joblib.parallel_config(backend="dask"),
        pytest.warns(UserWarning, match="anfis failed on series 0"),
    ):
        spread = fz.backtest(models, as_long(many), 2, 2, n_jobs=-1, progress=True)
    assert len({task["worker"] for task in stream.data}) == 2
    pd.testing.assert_frame_equal(spread, serial)
    assert spread["anfis"].notna().tolist() == (spread["unique_id"] > 0).tolist()


@pytest.mark.filterwarnings("ignore:.*To turn this off")
def test_the_pretrained_rules_by_partitions(client):
    many = [(k, fz.datasets.make_mixed_series(k, 40 + k)) for k in range(30)]
    parts = [as_long(dict(many[start : start + 10])) for start in (0, 10, 20)]
    model = fz.PretrainedForecaster(12)
    spread = client.gather([client.submit(model.predict, 6, 80, y=part) for part in parts])
    whole = model.fit(pd.concat(parts)).predict(6, 80)
    pd.testing.assert_frame_equal(pd.concat(spread, ignore_index=True), whole, rtol=1e-10)


def test_experts_as_actors_load_their_own_files(client, tmp_path):
    y, t, arguments = np.sin(np.arange(40) / 2) + np.arange(40) / 9, np.arange(40), []
    for name, own in {"early": t < 26, "late": t > 13}.items():
        np.savetxt(tmp_path / name, np.where(own, y, np.nan))
        arguments.append((name, partial(np.loadtxt, tmp_path / name), 2))
    actors = [
        client.submit(fz.Expert, *own, actor=True, workers=[worker]).result()
        for own, worker in zip(arguments, client.nthreads(), strict=True)
    ]
    remote, local = (fz.Committee(e, 2).run() for e in (actors, [fz.Expert(*a) for a in arguments]))
    assert_allclose(remote.predict_fuzzy([[0.1, 0.3]]), local.predict_fuzzy([[0.1, 0.3]]))
    pd.testing.assert_frame_equal(remote.history_, local.history_)
