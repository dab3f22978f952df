"""The way in which a run is made does not change its rows, and our trouble is never stored as the solver's."""

import ctypes
import errno
import os
import random
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
from scipy.optimize import minimize
from systems import needs_fork

import lvtest
from lvtest import benchmark, interop
from lvtest._support import system

ROUTES = {
    "serial": (nullcontext, {}),
    "worker": (nullcontext, {"timeout": 60}),
    "threads and workers": (lambda: ThreadPoolExecutor(2), {"timeout": 60}),
    "processes": (lambda: ProcessPoolExecutor(2), {}),
}


def by_route(name, solver, **options):
    make, more = ROUTES[name]
    with make() as executor:
        return benchmark.run(solver, "2.1", starts=3, spread=0, executor=executor, **more, **options)


class Drawing:
    def __init__(self):
        self.numpy, self.python = np.random.default_rng(0), random.Random(0)

    def __call__(self, p):
        return np.random.random(), self.numpy.random() if p.budget == 1 else self.python.random()  # noqa: NPY002


def seeded(p):
    assert p.budget == 7 and 0 < p.seed < 2**31
    return np.random.default_rng(p.seed).random(p.n)


@pytest.mark.parametrize("route", ROUTES)
def test_repeats_share_no_random_state_and_p_seed_gives_the_same_rows(route):
    for budget in (1, 2):
        rows = by_route(route, Drawing(), budget=budget)
        assert len({row.x[0] for row in rows}) == len({row.x[1] for row in rows}) == 4
    rows = by_route(route, seeded, budget=7)
    assert rows == by_route("serial", seeded, budget=7) and len({row.x for row in rows}) == 4
    assert rows[0].x != by_route("serial", seeded, budget=7, seed=1)[0].x


@needs_fork
@pytest.mark.parametrize("route", ["serial", "worker"])
def test_callers_global_seed_still_decides(route):
    def draws(seed=None):
        if seed is not None:
            np.random.seed(seed)  # noqa: NPY002
        return [row.x[0] for row in by_route(route, Drawing())]

    first, following = draws(1), draws()
    assert draws(1) == first and len({*first, *following, *draws(2)}) == 12
    before = np.random.get_state()[1:3]  # noqa: NPY002
    by_route(route, seeded, budget=7)
    np.testing.assert_equal(np.random.get_state()[1:3], before)  # noqa: NPY002


@needs_fork
def test_forked_worker_writes_its_output_once(tmp_path):
    (tmp_path / "say.f90").write_text("subroutine say() bind(c)\nprint *, 'Fortran'\nend\n")
    subprocess.run(["gfortran", "-shared", "-fPIC", "say.f90", "-o", "say.so"], cwd=tmp_path, check=True)
    program = """if True:
        import ctypes, lvtest
        fortran, log = ctypes.CDLL("./say.so"), open("log", "w")
        def solver(p):
            fortran.say(), ctypes.CDLL(None).puts(b"from C"), log.write("line\\n")
        solver(None)
        lvtest.benchmark.run(solver, "2.1", starts=1, timeout=60)
        log.close()"""
    with open(tmp_path / "out", "w") as out:
        subprocess.run([sys.executable, "-c", program], cwd=tmp_path, stdout=out, check=True)
    written = (tmp_path / "out").read_text() + (tmp_path / "log").read_text()
    assert [written.count(word) for word in ("Fortran", "from C", "line")] == [3, 3, 3]


def test_callback_past_the_budget_prints_no_traceback(monkeypatch):
    def solver(p):
        for function in (*[lambda: p(p.x0)] * 50, lambda: 1 / 0):
            ctypes.CFUNCTYPE(ctypes.c_double)(function)()

    printed = []
    monkeypatch.setattr(sys, "unraisablehook", lambda each: printed.append(each.exc_type))
    (row,) = benchmark.run(solver, "2.1", budget=10)
    assert (row.status, printed) == ("budget", [ZeroDivisionError])


def test_cobyqa_is_charged_for_its_points():
    own = minimize(**interop.to_scipy(lvtest.get("2.1"), "COBYQA", epigraph=True)).nfev
    assert benchmark.run(interop.ScipySolver("COBYQA"), "2.1")[0].nfev <= 1.5 * own


@pytest.mark.parametrize("own_handler", [False, True])
def test_ctrl_c_that_the_solver_catches_stores_no_row(tmp_path, own_handler):
    def polite(p):
        if own_handler:
            signal.signal(signal.SIGINT, lambda *_: None)
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            return

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        benchmark.run(polite, "2.1", output=tmp_path / "rows")
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert benchmark.load(tmp_path / "rows") == []


def test_file_system_without_locks_allows_a_run(tmp_path, monkeypatch):
    def no_lock(file):
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS))

    monkeypatch.setattr(system, "lock", no_lock)
    with pytest.warns(UserWarning, match="no file locks"):
        rows = benchmark.run(seeded, "2.1", budget=7, output=tmp_path / "rows")
    assert benchmark.load(tmp_path / "rows") == rows


@needs_fork
def test_many_solvers_need_few_processes():
    program = """if True:
        import resource, lvtest
        resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))
        rows = lvtest.benchmark.run({str(k): lambda p: p.x0 for k in range(40)}, ["2.1", "2.2"], timeout=60)
        assert [(row.solver, row.status) for row in rows] == [(str(k), "finished") for k in range(40)] * 2"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(("cut", "joint", "kept"), [(20, "", 1), (20, "\n", 1), (1, "", 2)])
def test_files_join_after_one_was_cut_short(tmp_path, cut, joint, kept):
    for name in "ab":
        benchmark.run({name: seeded}, ["2.1", "2.2"], budget=7, output=tmp_path / name)
    (tmp_path / "both").write_text((tmp_path / "a").read_text()[:-cut] + joint + (tmp_path / "b").read_text())
    assert len(benchmark.load(tmp_path / "both")) == kept + 2
    rows = benchmark.run(dict.fromkeys("ab", seeded), ["2.1", "2.2"], budget=7, output=tmp_path / "both", resume=True)
    assert set(benchmark.load(tmp_path / "both")) == set(rows) and len(rows) == 4


def test_retry_replaces_failed_rows_alone(cli, tmp_path):
    def raising(p):
        p(p.x0)
        return 1 / (p.id == "test06/1") * p.x0

    failed = benchmark.run({"sqp": raising}, ["2.1", "2.2"], output=tmp_path / "rows")[1]
    assert (failed.x, failed.solved) == (tuple(lvtest.get("2.2").x0), False)
    words = "bench", "2.1", "2.2", "-s", "sqp", "-o", tmp_path / "rows"
    _, out, err = cli(*words, "--resume")
    assert "2 rows are kept" in err and "sqp missed test06/1, test06/2" in out
    assert "1 rows are kept" in cli(*words, "--retry")[2]
    assert [row.verdict for row in benchmark.load(tmp_path / "rows")] == ["missed", "reached"]
    assert benchmark.load(tmp_path / "rows.old" / "1.jsonl")[1] == failed


def test_options_of_a_solver_are_literals(cli, tmp_path):
    (tmp_path / "own (1).py").write_text("def solver(p, x0, *, at, name):\n    assert name == 'a=(b'\n    return at\n")
    own = f"mu=1={tmp_path / 'own (1).py'}:solver(at=[0, -3], name='a=(b')"
    assert cli("bench", "DEM", "-s", own, "-s", "scipy:SLSQP(maxiter=1)", "-o", tmp_path / "rows")[0] == 0
    assert [(row.solver, row.solved) for row in benchmark.load(tmp_path / "rows")] == [
        ("mu=1", True),
        ("scipy:SLSQP(maxiter=1)", False),
    ]
    for options in ("(1)", "(a=b)", "(a=print(1))", "(a=1, a=2)", "(**{})", "(a=1)(b=2)", "(a=)"):
        status, out, err = cli("bench", "DEM", "-s", f"scipy:SLSQP{options}")
        assert (status, out) == (2, "") and "lvtest bench: " in err
    assert "does not take these options" in cli("bench", "DEM", "-s", own.replace("at=", "to="))[2]


def test_users_own_problem_is_refused_with_a_pointer():
    for own in (abs, [{"fun": abs}], object()):
        with pytest.raises(lvtest.InputTypeError, match="OptiProfiler"):
            benchmark.run(seeded, own)
