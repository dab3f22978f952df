"""A solver that calls the legacy routines is counted; one that cannot be is never drawn as cheap."""

import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import linked
import numpy as np
import pytest

import lvtest
from lvtest import benchmark, legacy

POINTS = np.linspace([3, 3], [1, 1], 30)


def by_object(p):
    [p.value(x) for x in POINTS]


def by_legacy(p):
    [legacy.tffu19(2, x, 1) for x in POINTS]


def by_library(p):
    [linked.call("original", "tffu19", np.array(2, np.intc), x, np.zeros(1), np.array(1, np.intc)) for x in POINTS]


def by_thread(p):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(by_library, p).result()


def by_program(p):
    code = f"from lvtest import legacy; [legacy.tffu19(2, x, 1) for x in {POINTS.tolist()}]"
    subprocess.run([sys.executable, "-c", code], capture_output=True)


@pytest.mark.parametrize("options", [{}, {"budget": 7}, {"timeout": 60}])
def test_every_route_gives_the_same_row(options):
    first, *others = benchmark.run([by_object, by_legacy, by_library, by_thread, by_program], "3.1", **options)
    assert first.nfev == options.get("budget", 30)
    for row in others:
        assert (row.status, row.nfev, row.history, row.counted) == (first.status, first.nfev, first.history, True), row


def test_budget_stops_a_loop_over_legacy_calls():
    def endless(p):
        while True:
            [legacy.tafu06(2, ka, p.x0, 1) for ka in (1, 2, 3)]

    (row,) = benchmark.run(endless, "2.1", budget=5)
    assert (row.status, row.nfev, legacy.tafu06(2, 1, [2, 2], 1)) == ("budget", 5, 20)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists the libraries of a process")
def test_static_library_inside_a_users_own_is_counted(tmp_path):
    import ctypes

    (tmp_path / "own.f").write_text(
        "      SUBROUTINE OWN\n      REAL*8 F\n      CALL TFFU19(2,(/1D0,1D0/),F,1)\n      END\n"
    )
    command = ["gfortran", "-shared", "-fPIC", "own.f", lvtest.library_path(), "-o", "own.so"]
    subprocess.run(command, cwd=tmp_path, check=True)
    own = ctypes.CDLL(str(tmp_path / "own.so"))

    def solver(p):
        own.own_()
        own.own_()

    (row,) = benchmark.run(solver, "3.1")
    assert (row.nfev, row.solved) == (2, True)


def test_overlapping_trials_count_their_own_threads_and_own_up_to_the_rest():
    barrier = threading.Barrier(2)

    def overlapping(solver):
        def between_barriers(p):
            barrier.wait()
            p(p.x0)
            solver(p)
            barrier.wait()

        return between_barriers

    with ThreadPoolExecutor(2) as pool:
        own, helped = (
            benchmark.run(overlapping(each), "3.1", starts=1, executor=pool) for each in (by_legacy, by_thread)
        )
    assert [(row.nfev, row.counted) for row in own + helped] == [(31, True)] * 2 + [(1, False)] * 2


def test_uncounted_solver_keeps_its_verdict_and_is_left_out_of_profiles():
    rows = benchmark.run({"counted": by_object, "own copy": lambda p: [1, 1]}, "3.1")
    assert [(row.solved, row.counted) for row in rows] == [(True, True), (True, False)]
    for profile in (benchmark.performance_profile, benchmark.data_profile):
        with pytest.warns(UserWarning, match="own copy"):
            assert list(profile(rows)) == ["counted"]
    assert list(benchmark.performance_profile(rows, cost="seconds")) == ["counted", "own copy"]


POOLS = """
import multiprocessing, sys
from lvtest import benchmark, legacy

def value(k): return legacy.tffu19(2, [k, 1], 1)

def new_pool(p):
    with context.Pool(1) as pool:
        pool.map(value, range(20))

def kept_pool(p, pools=[]):
    pools[:] = pools or [context.Pool(1)]
    value(20), pools[0].map(value, range(20))

if __name__ == "__main__":
    context = multiprocessing.get_context(sys.argv[1])
    new_pool(None)  # starts a fork server before any trial
    rows = benchmark.run([new_pool, kept_pool], "3.1", starts=1)
    print(sorted((row.solver, row.start, row.nfev, row.counted) for row in rows))
"""


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_new_pool_counts_in_every_trial_and_a_kept_one_marks_the_later_rows(tmp_path, method):
    (tmp_path / "pools.py").write_text(POOLS)
    done = subprocess.run([sys.executable, tmp_path / "pools.py", method], capture_output=True, text=True, check=True)
    kept = [("kept_pool", 0, 21, True), ("kept_pool", 1, 1, False)]
    assert done.stdout.strip() == str([*kept, ("new_pool", 0, 20, True), ("new_pool", 1, 20, True)])
