"""An evaluation is counted in its own run, or the rows that it might belong to are refused or marked."""

import sys

import pytest
from recorder import HERE, compiled, record, record_python
from systems import WINDOWS, needs_fork

from lvtest import benchmark

HAND_OVER = """
import multiprocessing as mp
def solve(count, begun, go):
    for i in range(count):
        tffu19(2, [i, count], 3)
        if i == 9: begun.set(); go.wait()
if __name__ == "__main__":
    context = mp.get_context("{method}")
    go, workers = context.Event(), []
    for count in (30, 20, 15):
        begun = context.Event()
        tiud19(2, 3)
        workers.append({worker}(target=solve, args=(count, begun, go)))
        workers[-1].start(); begun.wait()
        if {waits}: go.set(); workers[-1].join()
    go.set()
    for each in workers: each.join()
"""
WORKERS = [
    ("threading.Thread", "spawn"),
    ("context.Process", "spawn"),
    pytest.param("context.Process", "fork", marks=needs_fork),
]


@pytest.mark.parametrize(("worker", "method"), WORKERS)
def test_runs_that_are_handed_to_workers_at_once_are_refused(tmp_path, worker, method):
    done, rows = record_python(tmp_path, HAND_OVER.format(worker=worker, method=method, waits=False))
    assert (done.returncode, rows) == (2, []) and "Let each worker initiate" in done.stderr


@pytest.mark.parametrize(("worker", "method"), WORKERS)
def test_runs_that_are_handed_over_in_turn_are_counted(tmp_path, worker, method):
    done, _ = record_python(tmp_path, HAND_OVER.format(worker=worker, method=method, waits=True))
    rows = benchmark.load(tmp_path / "rows")
    assert (done.returncode, [(row.nfev, row.counted) for row in rows]) == (0, [(30, True), (20, True), (15, True)])
    assert "taken to have been over" in done.stderr


@pytest.mark.skipif(WINDOWS, reason="the tests' Windows has no OpenMP library")
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("do i = 1, 3; call initiate(3); end do\n{parallel}", [(60, False)]),
        ("do k = 1, 2; call initiate(3)\n{parallel}\nend do", [(60, True)] * 2),
        ("call initiate(3); call initiate(4); call initiate(3)\n{parallel}", [(60, True)]),
    ],
    ids=["multistart", "shared", "listed first"],
)
def test_openmp_is_counted_unless_runs_are_initiated_in_advance(tmp_path, body, expected):
    parallel = "!$omp parallel do num_threads(3)\ndo i = 1, 3; call solve(3, 10*i); end do"
    done, rows = record(tmp_path / "rows", compiled(tmp_path, body.format(parallel=parallel), "-fopenmp"))
    assert [(row.nfev, row.counted) for row in rows] == expected
    assert ("warning" in done.stderr) == (not rows[0].counted)


@pytest.mark.parametrize("seed", range(2 if WINDOWS else 6))
def test_each_row_has_the_drivers_own_counts_or_says_otherwise(tmp_path, seed):
    done, rows = record(tmp_path / "rows", sys.executable, HERE / "mixed_driver.py", str(seed), tmp_path)
    for problem in range(1, 11):
        id = f"test19/{problem}"
        own = [path.read_text() for path in sorted(tmp_path.glob(f"{problem}-*"))]
        stored = [row for row in rows if row.problem == id]
        if not stored:
            assert done.returncode == 2 and f"no row for {id}:" in done.stderr
        elif all(row.counted for row in stored):
            expected = [(text.count("."), "finished" if "!" in text else "crashed") for text in own]
            assert [(row.nfev, row.status) for row in stored] == expected, done.stderr
        else:
            assert not any(row.counted for row in stored) and "marked as not counted" in done.stderr
    assert sum(row.counted for row in rows) >= 5
