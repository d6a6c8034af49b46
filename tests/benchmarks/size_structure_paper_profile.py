"""Run whole sweeps at 0.1% steps, compare them with the standard profile, and estimate the rest.

Run it with `python -m tests.benchmarks.size_structure_paper_profile`. It takes about four minutes.
"""

import time

import numpy as np

from trophic_core.execution import SERIAL
from trophic_core.papers.vanleeuwen2012 import RESOLUTIONS, Study
from trophic_core.size_structure import Parameters, Sweep, continuation, long_run


def rising_sweep(scenario, profile):
    resolution = RESOLUTIONS[profile]
    values = resolution.values("productivity")
    sea = Parameters(scenario=scenario)
    started = time.process_time()
    (branch,) = continuation(
        [Sweep(sea, "productivity", values, resolution.years, resolution.refinements)]
    )
    return branch, time.process_time() - started


def compare(scenario):
    """Print how the profiles differ, and return the seconds that each took."""
    (standard, seconds), (paper, paper_seconds) = (
        rising_sweep(scenario, profile) for profile in ("standard", "paper")
    )
    print(f"{scenario}: {len(standard.values)} runs in {seconds:.1f} s,", end=" ")
    print(f"{len(paper.values)} runs in {paper_seconds:.0f} s")
    for species in ("sprat", "cod"):
        name = f"{species}_biomass"
        fine = np.interp(standard.values, paper.values, paper.mean[name])
        gap = np.abs(standard.mean[name] / fine - 1)
        print(f"  {species} persist: {standard.ranges[species]} against {paper.ranges[species]}")
        print("  mean biomass differs by {:.2%} (median), {:.2%} (95th percentile)".format(
            *np.nanpercentile(gap, [50, 95])
        ))  # fmt: skip
    return seconds, paper_seconds


def main():
    long_run(Parameters())  # Compile.
    seconds, paper_seconds = np.sum([compare(scenario) for scenario in ("no-TD", "TD")], axis=0)
    study = Study(Parameters(), RESOLUTIONS["standard"], SERIAL)
    started = time.process_time()
    study.every_treatment(), study.over("cod.egg_loss"), study.over("cod.harvest")
    standard_total = time.process_time() - started
    estimate = standard_total * paper_seconds / seconds
    print(f"All 28 sweeps at the standard profile: {standard_total:.0f} CPU-seconds")
    print(f"Estimate for the paper profile, scaled from the above: {estimate / 60:.0f} CPU-minutes")


if __name__ == "__main__":
    main()
