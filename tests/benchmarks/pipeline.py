"""The commands, timed from outside, with the memory of all their processes together."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time

import psutil

from tests.sandbox import ROOT
from trophic_core.companion._display._markdown import table


def timed(command, environment):
    started, peak = time.perf_counter(), 0
    with psutil.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.1)
        assert process.returncode == 0, command
    return time.perf_counter() - started, peak / 1e9


def report():
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NUMBA_CACHE_DIR": f"{folder}/kernels"}

        def trophic(*arguments):
            command = [sys.executable, "-m", "trophic_core", *arguments, "--jobs", "2"]
            return timed([*command, "--out", f"{folder}/out"], environment)

        costs = {"`trophic build`, nothing cached or compiled": trophic("build")}
        costs["`trophic build`, nothing changed"] = trophic("build")
        environment["NUMBA_CACHE_DIR"] = f"{folder}/kernels for the tests"
        costs["`make test`, installed but not compiled"] = timed(["make", "test"], environment)
    rows = [[name, f"{seconds:.1f}", f"{memory:.2f}"] for name, (seconds, memory) in costs.items()]
    return table(["Command", "Seconds", "Peak GB"], rows)
