"""Threads that call the extension at once get what one thread gets. Free-threaded Python keeps its GIL off."""

import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lvtest
from lvtest import benchmark, legacy

THREADS = 8


def test_import_leaves_the_gil_and_the_floating_point_mode_as_they_are():
    code = "import sys, lvtest; lvtest.get('2.1')([1, 1]); print(getattr(sys, '_is_gil_enabled', lambda: True)(), "
    code += "sys.float_info.min / 2 > 0)"
    done = subprocess.run([sys.executable, "-W", "error", "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == [str(not sysconfig.get_config_var("Py_GIL_DISABLED")), "True"], done.stderr


def outputs(p):
    x = p.x0 + 0.01
    found = [*p.value_and_subgradient(x.tolist()), p.hessian(x), p.value([x, p.x0])]
    if p.collection == "test06":
        next = int(p.id[7:])
        found += [legacy.tiud06(20, 65, next).x, legacy.tagu06(p.n, 1, x, next)]
    return [np.asarray(each).tobytes() for each in found]


def test_threads_get_the_same_bits():
    problems, ready = lvtest.problems("test06", "test19", "test22"), threading.Barrier(THREADS, timeout=60)

    def work(_):
        ready.wait()
        return [[outputs(p) for p in problems] for _ in range(3)]

    with ThreadPoolExecutor(THREADS) as pool:
        found = list(pool.map(work, range(THREADS)))
    assert found == [[[outputs(p) for p in problems]] * 3] * THREADS


def test_list_that_another_thread_resizes_gives_a_value_or_an_error():
    p, x, done = lvtest.get("2.1"), [1.0, 1.0], threading.Event()

    def resize():
        while not done.is_set():
            x.extend([1.0] * 100)
            del x[2:]

    def evaluate():
        try:
            return p.value(x)
        except (lvtest.LvtestError, RuntimeError):  # NumPy's, for a list that changes under it
            return 2.0

    with ThreadPoolExecutor(1) as pool:
        pool.submit(resize)
        try:
            assert {evaluate() for _ in range(2000)} == {2.0}
        finally:
            done.set()


def test_long_evaluation_of_one_point_lets_other_threads_run():
    p = lvtest.get("hmm/2", n=3000)
    x = p.x0
    may_run = threading.Event()
    has_run = threading.Event()
    other = threading.Thread(target=lambda: may_run.wait() and has_run.set())
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that only the extension can hand the GIL over
    try:
        may_run.set()
        assert any(p.value(x) and has_run.is_set() for _ in range(2000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize("n", [64, 65, 100, 1000, 5000])
@pytest.mark.parametrize("id", ["hmm/3", "test29/6", "dc/4"])
def test_one_point_of_any_size_has_the_bits_of_a_batch(id, n):
    p = lvtest.get(id, n=n)
    x = np.random.default_rng(n).uniform(-1, 1, n).astype(np.float32)
    (f,), (g,) = p.value_and_subgradient(x[None])
    for given in (x, x.astype(float), x.tolist(), np.repeat(x.astype(float), 2)[::2]):
        found = p.value_and_subgradient(given)
        assert (p.value(given), found[0], found[1].tolist()) == (f, f, g.tolist())


def test_threads_lose_no_count():
    def solver(p):
        with ThreadPoolExecutor(THREADS) as pool:
            list(pool.map(lambda k: [p((t, t + k)) for t in np.linspace(9, 1, 2000)], range(THREADS)))

    (row,) = benchmark.run(solver, "2.1", budget=10**6)
    assert (row.nfev, row.x) == (2000 * THREADS, (1, 1))
