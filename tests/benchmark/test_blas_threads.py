"""A trial has one BLAS thread, whatever its process has, and gives the others back."""

import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import pytest
import scipy.linalg  # noqa: F401  (loads SciPy's BLAS)
from threadpoolctl import threadpool_info, threadpool_limits

from lvtest import benchmark


def blas_threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


def report_threads(p):
    raise RuntimeError(blas_threads())


@pytest.fixture
def two_threads():
    with threadpool_limits(2, "blas"):
        if blas_threads() != {2}:
            pytest.skip("the threads of this BLAS cannot be set")
        yield


def test_threads_are_given_back_after_an_interrupt(two_threads):
    def interrupted(p):
        raise KeyboardInterrupt(blas_threads())

    with pytest.raises(KeyboardInterrupt, match=r"\{1\}"):
        benchmark.run(interrupted, "2.1")
    assert blas_threads() == {2}


@pytest.mark.parametrize(
    "kind", [ThreadPoolExecutor, partial(ProcessPoolExecutor, mp_context=get_context("spawn"))], ids=["thread", "spawn"]
)
def test_workers_have_one_thread(two_threads, kind, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    with kind(2) as pool:
        rows = benchmark.run(report_threads, "2.1", starts=9, executor=pool)
    assert ({row.message for row in rows}, blas_threads()) == ({"RuntimeError: {1}"}, {2})


def test_rows_of_a_new_process_are_the_same_on_one_thread_and_two():
    script = """
from lvtest import benchmark, interop
for row in benchmark.run(lambda p: interop.ScipySolver("SLSQP", ftol=1e-12)(p), ["2.1", "4.1"], starts=2):
    print(row.status, row.x, row.history)
"""
    one, two = (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"OPENBLAS_NUM_THREADS": n}, text=True)
        for n in "12"
    )
    assert one == two and one.count("finished") == 6


def test_run_needs_no_threadpoolctl(monkeypatch):
    monkeypatch.setitem(sys.modules, "threadpoolctl", None)
    assert [row.f for row in benchmark.run(lambda p: p.x0, "2.1")] == [20]
