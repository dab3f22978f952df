"""A recorded row never claims counts that are not those of one run."""

import sys
from pathlib import Path

import pytest
from recorder import record, record_python

import lvtest
from lvtest import benchmark

ROUTES = """
import ctypes, numpy as np, lvtest
library = ctypes.CDLL(str(lvtest.library_path("corrected", shared=True)))
def by_handle(k):
    p = library.lvtest_open(f"test19/{k}".encode(), 0)
    return lambda x: library.lvtest_value(p, (ctypes.c_double * 2)(*x))
def by_legacy(k):
    tiud19(2, k)
    return lambda x: tffu19(2, x, k)
def by_object(k): return lvtest.get(f"test19/{k}").value
def by_batch(k): return lambda x, p=lvtest.get(f"test19/{k}"): p.value([x])
"""
START, DESCENT = [[2, 2]], [[1.5, 1.5], [1.2, 1.1], [1, 1]]
PATHS = [
    (START + DESCENT + START + [[1.9, 1.9], [1.8, 1.8]], False),
    (START + DESCENT + START, True),
    (START + DESCENT + START + [[1.1, 0.9]] * 2, True),  # prints F(x0), and F at its result
    ([*START, [2, 2 - 1e-06], *START, *DESCENT], True),  # a difference quotient
    ([*START, [3, 3], *START, *DESCENT], True),
    (START + DESCENT + DESCENT, True),
]


def test_second_solve_from_the_first_point_is_marked(tmp_path, cli):
    paths = [path for path, _ in PATHS]
    text = f"""{ROUTES}
for route in by_handle, by_legacy, by_object, by_batch:
    for path in {paths}:
        list(map(route(3), path))
"""
    done, _ = record_python(tmp_path, text)
    found = [(row.nfev, row.counted) for row in benchmark.load(tmp_path / "rows")]
    assert found == [(len(path), is_one_solve) for path, is_one_solve in PATHS] * 4
    assert done.returncode == 0 and "To begin a new run, initiate the problem again" in done.stderr
    assert "to begin a new run" in cli("bench", "-o", tmp_path / "rows")[1]


@pytest.mark.rounding
def test_our_solvers_restarts_are_one_solve_and_two_solves_are_not(tmp_path):
    text = """
import lvtest
for name in "2.1", "2.8", "3.5", "3.12", "4.1", "dc/2": lvtest.solvers.solve(name)
p = lvtest.get("3.3")
lvtest.solvers.solve(p), lvtest.solvers.solve(p)
"""
    record_python(tmp_path, text)
    assert [row.counted for row in benchmark.load(tmp_path / "rows")] == [True] * 6 + [False]


POOL = """
from concurrent.futures import ThreadPoolExecutor
pool = ThreadPoolExecutor(2)
has_begun = threading.Barrier({parties})
def run(count):
    evaluate = {route}(3)
    # Both workers take part in each run. If one had the first to itself, that alone would mark the rows.
    both = threading.Barrier(2)
    list(pool.map(lambda x: (both.wait(), evaluate(x)), [[count, k] for k in range(10)]))
    has_begun.wait()
    list(pool.map(evaluate, [[count, k] for k in range(10, count)]))
threads = [threading.Thread(target=run, args=[count]) for count in (30, 20)]
import time
for each in threads:
    each.start()
    while {parties} > 1 and each.is_alive() and not has_begun.n_waiting: time.sleep(0.01)
    if {parties} == 1:
        each.join()
        time.sleep(0.5)  # the system's thread ends a moment after Python's
for each in threads: each.join()
"""


@pytest.mark.parametrize(
    ("route", "parties", "is_counted"),
    [("by_legacy", 2, False), ("by_legacy", 1, True), ("by_handle", 2, True), ("by_object", 2, True)],
)
def test_runs_of_several_threads_that_share_a_pool(tmp_path, route, parties, is_counted):
    done, _ = record_python(tmp_path, ROUTES + POOL.format(route=route, parties=parties))
    rows = benchmark.load(tmp_path / "rows")
    assert [row.counted for row in rows] == [is_counted] * 2, done.stderr
    assert not is_counted or [row.nfev for row in rows] == [30, 20]


def test_a_million_open_handles_take_no_room(tmp_path):
    code = f"""
import ctypes, os
library = ctypes.CDLL({str(lvtest.library_path("corrected", shared=True))!r})
handles = [library.lvtest_open(b"test06/1", 0) for _ in range(10**6)]
for p in handles[::2000] + handles[:1]: library.lvtest_value(p, (ctypes.c_double * 2)(1, 2))
print(min(handles) > 0, len(os.listdir(os.environ["LVTEST_RECORD"])) < 510, os.environ["LVTEST_RECORD"])
"""
    done, rows = record(tmp_path / "rows", sys.executable, "-c", code)
    *facts, folder = done.stdout.split(maxsplit=2)
    assert (done.returncode, facts, [row.nfev for row in rows]) == (0, ["True"] * 2, [2] + [1] * 499)
    assert not Path(folder.strip()).exists()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists the mappings of a process")
def test_recorder_keeps_no_run_mapped(tmp_path):
    text = f"""{ROUTES}
import time
for k in range(300): by_handle(3)([k, 1])
while open({str(tmp_path / "rows")!r}).read().count("test19/3") < 299: time.sleep(0.05)
print(open(f"/proc/{{os.getppid()}}/maps").read().count("/run-"))
"""
    done, rows = record_python(tmp_path, text)
    assert len(rows) == 300 and int(done.stdout) <= 2


def test_program_of_another_layout_is_told_to_relink(tmp_path):
    text = """
import glob, subprocess, sys
os.rename(*glob.glob(os.environ["LVTEST_RECORD"] + "/recording-*"), os.environ["LVTEST_RECORD"] + "/recording-0")
subprocess.run([sys.executable, "-c", "import lvtest; lvtest.get('3.3')([1, 1])"])
"""
    if sys.platform == "win32":
        pytest.skip("Windows cannot rename a mapped file")
    done, rows = record_python(tmp_path, text)
    assert (done.returncode, rows) == (2, []) and "linked with another release" in done.stderr
