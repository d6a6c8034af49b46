"""The same continuation on one process and on two, with the workers' start-up included."""

import time

import numpy as np

from trophic_core.companion._support._context import Context
from trophic_core.companion._sweeps._workers import Workers
from trophic_core.size_structure import Parameters, Sweep, continuation, long_run


def measure():
    return [_row(steps) for steps in (400, 1600)]


def _row(steps):
    productivities = np.geomspace(0.004, 0.2, steps)
    rising = [
        Sweep(Parameters(scenario=s), "productivity", productivities) for s in ("no-TD", "TD")
    ]
    sweeps = rising + [sweep.reversed() for sweep in rising]
    long_run(Parameters(), 4)  # Compiles.
    seconds, biomass = {}, {}
    for jobs in (1, 2):
        workers, started = Workers(Context(jobs=jobs)), time.perf_counter()
        biomass[jobs] = [branch.mean["cod_biomass"] for branch in continuation(sweeps, workers)]
        seconds[jobs] = time.perf_counter() - started
        workers.close()
    np.testing.assert_equal(biomass[1], biomass[2])
    return {
        "work": f"Four sweeps of {len(productivities)} steps, two cores",
        "baseline": "One core",
        "baseline_seconds": seconds[1],
        "seconds": seconds[2],
        "agreement": "identical",
    }
