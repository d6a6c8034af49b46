import json
import os
import signal
import socket
import time
from pathlib import Path

import psutil
import pytest

from trophic_core.companion._commands._cli import main

SWEEP = """
import os
import time
from pathlib import Path

import numpy as np


def step(state, task):
    log, seed = task
    with Path(log).open("a") as file:
        file.write(f"{seed} {os.getpid()}\\n")
    while seed % 10 == 3 and Path(log).with_name("hold").exists():
        time.sleep(0.02)
    state = 0.5 * state + np.random.default_rng(seed).normal()
    return state, state


def sweep(executor, log):
    chains = [(0.0, [(log, 10 * chain + link) for link in range(5)]) for chain in range(2)]
    return np.ravel(executor.chains(step, chains, "toy sweep"))
"""


@pytest.fixture
def sweeping(sandbox):
    sandbox.write("trophic_core/sweep.py", SWEEP)
    notebook = "notebooks/toy2021/line.py"
    sandbox.edit(notebook, "#     varied: [swept]", "#     sweeps: true")
    sandbox.edit(notebook, "import pandas as pd", "import pandas as pd\nimport trophic_core.sweep")
    sandbox.edit(
        notebook,
        '{"name": [label], "height": [height]}',
        '{"state": trophic_core.sweep.sweep(page.executor, table)}',
    )
    sandbox.write("log", "")
    return sandbox


RUN = ("-m", "trophic_core", "run", "toy2021/line", "-p", "table=log", "--out", "out")


def steps_taken(sandbox):
    return [tuple(map(int, line.split())) for line in sandbox.read("log").splitlines()]


def result(sandbox):
    return [float(line) for line in sandbox.read("out/results/toy2021/table1.csv").split()[1:]]


def expected(tmp_path):
    from trophic_core.execution import SERIAL

    module = {}
    exec(SWEEP, module)
    return pytest.approx(module["sweep"](SERIAL, tmp_path / "serial.log"), rel=1e-11)


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(os.name == "nt", reason="sends Ctrl-C as a Unix signal")
@pytest.mark.parametrize(("stop", "status"), [("ctrl-c", 130), ("killed worker", 1)])
def test_an_interrupted_sweep_resumes_and_gives_the_same_result(sweeping, tmp_path, stop, status):
    sweeping.write("hold", "")
    with sweeping.start(*RUN, "--jobs", 2) as command:
        try:
            wait_until(lambda: len(steps_taken(sweeping)) == 8)
            workers = {pid for _, pid in steps_taken(sweeping)}
            if stop == "ctrl-c":
                command.send_signal(signal.SIGINT)
            else:
                os.kill(min(workers), signal.SIGKILL)
            _, message = command.communicate(timeout=180)
        finally:
            command.kill()
    assert command.returncode == status, message
    assert "the same command carries on" in message
    wait_until(lambda: all(map(has_ended, workers)))

    (sweeping.root / "hold").unlink()
    sweeping.python(*RUN, "--jobs", 1)
    assert sorted(seed for seed, _ in steps_taken(sweeping)[8:]) == [3, 4, 13, 14]
    assert result(sweeping) == expected(tmp_path)


def test_a_dask_cluster_does_the_work_and_gives_the_same_result(sweeping, tmp_path):
    distributed = pytest.importorskip("distributed")
    file = tmp_path / "scheduler.json"
    local = ("--host", "127.0.0.1", "--scheduler-file", file, "--no-dashboard")
    local += ("--dashboard-address", "127.0.0.1:0")
    cluster = [sweeping.start("-m", "distributed.cli.dask_scheduler", "--port", 0, *local)]
    worker = ("-m", "distributed.cli.dask_worker", "--nthreads", 1, "--no-nanny", *local)
    try:
        wait_until(lambda: file.exists() and file.stat().st_size)
        address = json.loads(file.read_text())["address"]
        assert "has no workers" in sweeping.python(*RUN, "--scheduler", address, status=2).stderr
        cluster += [sweeping.start(*worker) for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=180)
        sweeping.python(*RUN, "--scheduler", address)
        assert result(sweeping) == expected(tmp_path)
        assert {pid for _, pid in steps_taken(sweeping)} <= {p.pid for p in cluster[1:]}

        sweeping.edit("trophic_core/sweep.py", "0.5 * state", "0.6 * state")
        refused = sweeping.python(*RUN, "--scheduler", address, status=2)
        assert "workers need the same" in refused.stderr
    finally:
        for process in cluster:
            process.kill()
            process.communicate()


def test_an_unreachable_scheduler_is_refused_before_anything_runs(capsys, tmp_path):
    pytest.importorskip("distributed")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert main(["build", "--scheduler", address, "--out", str(tmp_path / "out")]) == 2
    assert f"cannot reach a Dask scheduler at {address}" in capsys.readouterr().err
    assert not Path(tmp_path / "out").exists()
