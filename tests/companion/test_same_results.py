import numpy as np
import pytest

from trophic_core import prey_pulses, size_structure
from trophic_core.companion._support._context import Context
from trophic_core.companion._sweeps._workers import Workers
from trophic_core.execution import SERIAL


def results(executor):
    scenario = prey_pulses.Scenario("D")
    ensemble = prey_pulses.pulse_experiment(
        prey_pulses.Stock(), [scenario], runs=300, seed=4, executor=executor
    )
    sea = size_structure.Parameters()
    sweep = size_structure.Sweep(sea, "productivity", (0.01, 0.02, 0.03), years=20)
    branches = size_structure.continuation([sweep, sweep.reversed()], executor)
    return [ensemble[scenario].spawning_biomass, *(branch.mean for branch in branches)]


def test_local_processes_give_the_heavy_models_results_exactly():
    workers = Workers(Context(jobs=2))
    try:
        np.testing.assert_equal(results(workers), results(SERIAL))
    finally:
        workers.close()


def test_a_dask_cluster_gives_the_heavy_models_results_exactly():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        workers = Workers(Context(scheduler=cluster.scheduler_address))
        np.testing.assert_equal(results(workers), results(SERIAL))
