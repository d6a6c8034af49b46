"""Time and memory at ten times the runs, the years and the points of a sweep."""

import time
import tracemalloc

import numpy as np

from trophic_core import prey_pulses, size_structure
from trophic_core.companion._display._markdown import table


def flounder(runs=1000, years=80):
    prey_pulses.pulse_experiment(prey_pulses.Stock(years=years), runs=runs)


def cod_years(years):
    # `simulate` never stops early, as a run that settles would.
    size_structure.simulate(size_structure.Parameters(), years, samples_per_year=1)


def cod_points(points):
    values = np.geomspace(0.004, 0.2, points)
    size_structure.continuation(
        [size_structure.Sweep(size_structure.Parameters(), "productivity", values)]
    )


WORK = {
    "Flounder, runs of each scenario": (flounder, 1000),
    "Flounder, years": (lambda years: flounder(years=years), 80),
    "Cod and sprat, years": (cod_years, 400),
    "Cod and sprat, points of a sweep": (cod_points, 40),
}


def cost(work, size):
    """Seconds, and the peak of megabytes allocated. Tracing is slow, so it has its own run."""
    tracemalloc.start()
    work(size)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    started = time.process_time()
    work(size)
    return time.process_time() - started, peak / 1e6


def report():
    rows = []
    for name, (work, size) in WORK.items():
        work(size)  # Compiles.
        (time_1, memory_1), (time_10, memory_10) = cost(work, size), cost(work, 10 * size)
        rows.append(
            [
                f"{name}: {size} → {10 * size}",
                f"{time_1:.3g} → {time_10:.3g} (× {time_10 / time_1:.1f})",
                f"{memory_1:.3g} → {memory_10:.3g} (× {memory_10 / memory_1:.1f})",
            ]
        )
    return table(["Work", "Seconds", "Peak MB allocated"], rows)
