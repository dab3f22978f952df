"""A trial cannot take the run down, and the solver that runs is the one named."""

import math
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest
from systems import WINDOWS, needs_cluster, needs_signals

import lvtest
from lvtest import benchmark

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
FRAGILE = """
import ctypes, os
library = ctypes.PyDLL(os.path.join(os.path.dirname(__file__), "fragile.so"))  # it keeps the GIL
def solver(p):
    p(p.x0)
    library.fragile({"test06/2": 1, "test19/7": 2, "test22/3": 3}.get(p.id, 0), ctypes.byref(ctypes.c_double()))
    return p.x0
"""


@pytest.fixture(scope="module")
def fragile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fragile")
    source = Path(__file__).parents[1] / "programs" / "fragile.f90"
    subprocess.run(
        ["gfortran", "-shared", "-fPIC", *["-static"] * WINDOWS, source, "-o", folder / "fragile.so"], check=True
    )
    (folder / "mine.py").write_text(FRAGILE)
    return folder


def failed(rows):
    return {row.problem: row.status for row in rows if row.status != "finished"}


def test_stop_crash_and_loop_cost_one_row_each(cli, fragile, tmp_path):
    words = "bench", "-s", f"a={fragile}/mine.py:solver", "--timeout", 2, "--jobs", 2, "-o", tmp_path / "new"
    status, out, _ = cli(*words)
    rows, stored = benchmark.load(tmp_path / "new"), (tmp_path / "new").read_bytes()
    assert (status, len(rows), {row.nfev for row in rows}) == (0, 65, {1})
    violation = "error" if WINDOWS else "crashed"  # there, ctypes turns it into an OSError
    assert failed(rows) == {"test06/2": "crashed", "test19/7": violation, "test22/3": "timeout"}
    assert "exited with status 0" in out and ("access violation" if WINDOWS else "signal 11") in out
    benchmark.run({"a": lambda p: p.x0}, output=tmp_path / "old")
    status, out, _ = cli(*words, "--resume", "--baseline", tmp_path / "old")
    assert (status, "3 regressions" in out, (tmp_path / "new").read_bytes()) == (1, True, stored)


def test_stop_without_isolation_is_no_success(fragile):
    code = "import lvtest, mine; lvtest.benchmark.run(mine.solver, 'test06')"
    done = subprocess.run([sys.executable, "-c", code], cwd=fragile, capture_output=True, text=True)
    assert (done.returncode, "timeout=" in done.stderr) == (2, True)


def fated(p):
    if p.id == "test06/2":
        os._exit(0)
    time.sleep(60 if p.id == "test06/3" else 0)
    return p.x0


@pytest.mark.parametrize(("problem", "status"), [("2.1", "finished"), ("2.2", "crashed"), ("2.3", "timeout")])
def test_worker_leaves_no_temporary_folder(problem, status, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (row,) = benchmark.run(fated, problem, timeout=0.2 if status == "timeout" else 30)
    assert (row.status, list(tmp_path.iterdir())) == (status, [])


def test_timeout_isolates_any_callable_and_changes_no_row():
    problems, expected = ["2.1", "2.2", "2.3", "2.4"], {"test06/2": "crashed", "test06/3": "timeout"}
    assert failed(benchmark.run(lambda p: fated(p), problems, timeout=1.5)) == expected
    with ThreadPoolExecutor(2) as pool:
        assert failed(benchmark.run(fated, problems, timeout=1.5, executor=pool)) == expected
    solver = {"walk": lambda p: [p(p.x0 / k) for k in range(1, 30)] and None}
    assert benchmark.run(solver, problems, budget=9, timeout=math.inf) == benchmark.run(solver, problems, budget=9)


def test_crash_at_the_budget_is_a_spent_budget():
    def aborts(p):
        try:
            while True:
                p(p.x0)
        finally:
            os._exit(1)

    (row,) = benchmark.run(aborts, "2.1", budget=5, timeout=60)
    assert (row.status, row.nfev, row.f) == ("budget", 5, 20)


@needs_cluster
def test_dead_dask_worker_is_blamed_on_its_trial():
    import dask
    from distributed import Client, LocalCluster

    def solver(p):
        time.sleep(0.3)
        return os._exit(1) if p.id == "test06/2" else p.x0

    options = {"n_workers": 1, "threads_per_worker": 3, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        LocalCluster(**options) as cluster,
        Client(cluster) as client,
    ):
        rows = benchmark.run(solver, ["2.1", "2.2", "2.3"], executor=client.get_executor())
    assert failed(rows) == {"test06/2": "crashed"}


SLOW = """
import os, subprocess, sys
HOLD = "import socket, time; line = socket.create_connection(('127.0.0.1', %s)); time.sleep(300)" % os.environ["PORT"]
def solver(p):
    subprocess.Popen([sys.executable, "-c", HOLD])
    exec(HOLD)
"""


@pytest.mark.parametrize("how", [pytest.param("interrupted", marks=needs_signals), "killed"])
def test_ended_run_leaves_no_process(tmp_path, how):
    """The two workers and their children each hold a connection, which ends when its process does."""
    (tmp_path / "slow.py").write_text(SLOW)
    code = "import signal, sys, lvtest._cli as c; signal.signal(2, signal.default_int_handler); sys.exit(c.main())"
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        command = [sys.executable, "-c", code, "bench", "test06", "-s", "slow.py:solver", "--jobs", "2"]
        run = subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"PORT": str(server.getsockname()[1])})
        lines = [server.accept()[0] for _ in range(4)]
    run.kill() if how == "killed" else run.send_signal(signal.SIGINT)
    assert run.wait(30) == 130 or how == "killed"
    for line in lines:
        with line, suppress(ConnectionResetError):
            line.settimeout(30)
            assert line.recv(1) == b""


SCRIPT = """
import sys
sys.modules["cloudpickle"] = None
import lvtest._support.system
from lvtest import benchmark
lvtest._support.system.CAN_FORK = lvtest._support.system.FORK_IS_SAFE = False
def solver(p):
    return p.x0
if {guard}:
    print(benchmark.run({solver}, "2.1", timeout=60)[0].status)
"""


@pytest.mark.parametrize(
    ("guard", "solver", "words"),
    [
        ("__name__ == '__main__'", "solver", "finished"),
        ("True", "solver", 'under `if __name__ == "__main__":`'),
        ("True", "lambda p: p.x0", "pip install cloudpickle"),
    ],
)
def test_without_fork_a_scripts_function_is_imported_or_the_cause_is_named(tmp_path, guard, solver, words):
    (tmp_path / "script.py").write_text(SCRIPT.format(guard=guard, solver=solver))
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert words in (done.stdout or done.stderr.splitlines()[-1])


OWN = """
import multiprocessing, util
def twice(t):
    return util.FACTOR * t
def solver(p):
    with multiprocessing.Pool(1) as pool:
        return pool.map(twice, [1, 1])
"""


def test_each_file_has_its_own_modules_and_can_pickle_its_functions(cli, tmp_path):
    for factor in (2, 3):
        (folder := tmp_path / str(factor)).mkdir()
        (folder / "mine.py").write_text(OWN)
        (folder / "util.py").write_text(f"FACTOR = {factor}")
    solvers = [word for factor in (2, 3) for word in ("-s", f"{tmp_path}/{factor}/mine.py:solver")]
    assert cli("bench", "2.1", *solvers, "-o", tmp_path / "rows")[0] == 0
    assert [row.x for row in benchmark.load(tmp_path / "rows")] == [(2, 2), (3, 3)]


@needs_cluster
def test_standing_cluster_runs_the_edited_file(cli, tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.chdir(tmp_path)
    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        for value in (0, 1):
            Path("s.py").write_text(f"def s(p): return [{value}] * p.n\n")
            cli("bench", "2.1", "-s", "s.py:s", "-o", value, "--scheduler", cluster.scheduler_address)
            assert benchmark.load(str(value))[0].x == (value, value)


@pytest.mark.parametrize(("text", "words"), [("1 / 0", "ZeroDivisionError"), ("import os; os._exit(0)", "status 0")])
def test_solver_that_cannot_be_loaded_is_refused_before_the_run(cli, tmp_path, text, words):
    (tmp_path / "bad.py").write_text(text)
    status, _, err = cli("bench", "-s", f"{tmp_path}/bad.py:solver", "-o", tmp_path / "rows")
    assert (status, words in err, (tmp_path / "rows").exists()) == (2, True, False)


@pytest.mark.parametrize("timeout", [0, -1, "9", math.nan])
def test_bad_timeout_is_refused(timeout):
    with pytest.raises(lvtest.LvtestError, match="timeout"):
        benchmark.run(fated, "2.1", timeout=timeout)
