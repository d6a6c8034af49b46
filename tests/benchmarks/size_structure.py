"""The cod and sprat kernel against SciPy on a vectorised NumPy right-hand side.

The baseline uses LSODA, since the equations are stiff.
"""

import time

import numpy as np

from tests.size_structure import transcription
from trophic_core.size_structure import Parameters, long_run, simulate
from trophic_core.size_structure._community import Community

YEARS = 10


def kernel(sea, start, years):
    """Every year is computed: the shortcut for a settled run is not used."""
    community = Community(sea, start, years)
    community.advance(years)
    return np.column_stack([community.seasons[name] for name in transcription.TALLIES])


def timed(function, *arguments, repeats=1):
    seconds = []
    for _ in range(repeats):
        started = time.process_time()
        result = function(*arguments)
        seconds.append(time.process_time() - started)
    return result, min(seconds)


def error(seasons, exact):
    """The largest relative error in the mean of a density or a biomass."""
    return np.abs(seasons.mean(axis=0) / exact.mean(axis=0) - 1).max()


def loosest_match(sea, start, exact, allowed):
    """Seconds, tolerance and error at the loosest tolerance that is as accurate as the kernel."""
    for tolerance in (1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5):
        try:
            (_, seasons), seconds = timed(transcription.run, sea, YEARS, start, tolerance)
        except (AssertionError, ValueError):  # SciPy fails outright at the loosest ones.
            continue
        if error(seasons, exact) <= allowed:
            return seconds, tolerance, error(seasons, exact)
    raise AssertionError("SciPy and the kernel do not agree")


def measure():
    rows = []
    for scenario in ("no-TD", "TD"):
        sea = Parameters(scenario=scenario)
        start = long_run(sea, 100).state
        exact = kernel(sea.replace({"numerics.step": 0.05}), start, YEARS)
        seasons, seconds = timed(kernel, sea, start, YEARS, repeats=20)
        allowed = error(seasons, exact)
        assert allowed < 0.02
        baseline_seconds, tolerance, baseline_error = loosest_match(sea, start, exact, allowed)
        _, long_seconds = timed(kernel, sea, start, 400, repeats=3)
        rows.append(
            {
                "work": f"Cod and sprat, {scenario}, {YEARS} years (400 take {long_seconds:.2f} s)",
                "baseline": f"SciPy LSODA on NumPy, at a matching tolerance ({tolerance:g})",
                "baseline_seconds": baseline_seconds,
                "seconds": seconds,
                "agreement": f"means within {allowed:.2%} of converged; SciPy {baseline_error:.2%}",
            }
        )
    return [*rows, sampling()]


def sampling():
    """The aim is that `simulate` takes at most twice as long as the model that it samples."""
    sea = Parameters()
    start = long_run(sea, 100).state
    _, bare_seconds = timed(kernel, sea, start, 400, repeats=7)
    _, seconds = timed(simulate, sea, 400, start, repeats=7)
    return {
        "work": "Cod and sprat, `simulate` for 400 years with ten samples a year",
        "baseline": "The same years without sampling",
        "baseline_seconds": bare_seconds,
        "seconds": seconds,
        "agreement": f"{seconds / bare_seconds:.2f} times the model's own time",
    }


if __name__ == "__main__":
    for row in measure():
        print(row, f"{row['baseline_seconds'] / row['seconds']:.2g} times as fast")
