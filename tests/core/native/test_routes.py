"""The fast path, the general path, batches and threads give the same bits, and keep nothing."""

import subprocess
import sys
import threading
import tracemalloc

import numpy as np
import pytest

import lvtest
from lvtest import legacy
from lvtest._core.base.threads import share
from lvtest._core.native import batches

REPORT = lvtest.problems("test06", "test19", "test22")


def scattered(p, count):
    """Points near the start, and some far enough away to overflow."""
    rng = np.random.default_rng(1)
    return p.x0 + rng.standard_normal((count, p.n)) * 10.0 ** rng.integers(-3, 4, (count, 1))


def methods(p):
    extra = ("partials", "jacobian", "hessians") if isinstance(p, lvtest.MinimaxProblem) else ()
    return [getattr(p, name) for name in ("value", "subgradient", "hessian", "violation", *extra)]


@pytest.mark.parametrize("p", REPORT, ids=lambda p: p.id)
def test_specialised_value_equals_the_general_one(p):
    batch = scattered(p, 2001)
    np.testing.assert_array_equal(p.value(batch), p.value_and_subgradient(batch)[0])


@pytest.mark.parametrize("p", REPORT, ids=lambda p: p.id)
def test_fast_path_agrees_with_a_batch(p):
    batch = scattered(p, 5)
    for method in methods(p):
        whole = method(batch)
        for rows in (batch, np.asfortranarray(batch), batch[:, ::-1].copy()[:, ::-1], batch.tolist()):
            np.testing.assert_array_equal([method(x) for x in rows], whole)


@pytest.mark.parametrize("workers", [2, 5, -1, 10**9])
def test_workers_give_the_same_result(workers, monkeypatch):
    monkeypatch.setattr(batches, "_CHUNK_SIZE", 1000)
    p = lvtest.get("4.12")
    batch = scattered(p, 900).reshape(3, 300, p.n).swapaxes(0, 1)
    for method in methods(p):
        np.testing.assert_array_equal(method(batch, workers=workers), method(batch))
        np.testing.assert_array_equal(method(p.x0, workers=workers), method(p.x0))


@pytest.mark.parametrize("workers", [0, -2, 1.5, None, "2"])
def test_bad_workers_are_refused(workers):
    p = lvtest.get("2.1")
    for x in (p.x0, [p.x0]):
        with pytest.raises(lvtest.LvtestError, match="workers"):
            p.value(x, workers=workers)


def test_workers_run_side_by_side():
    both = threading.Barrier(2, timeout=30)
    share(lambda item: both.wait(), range(2), 2)
    assert not both.broken


def test_error_in_a_thread_is_raised():
    both = threading.Barrier(2, timeout=30)

    def task(item):
        both.wait()
        if threading.current_thread() is not threading.main_thread():
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        share(task, range(2), 2)


def traced(action):
    """The bytes that an action keeps, and its peak."""
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()


def test_batch_is_converted_in_parts():
    p, batch = lvtest.get("2.1"), np.ones((2_000_000, 2), dtype=np.float32)
    assert traced(lambda: p.value(batch))[1] < 8 * len(batch) + 2e6


def test_scalar_calls_leak_nothing():
    p = lvtest.get("2.1")
    x = p.x0.copy()

    def calls():
        for _ in range(5000):
            p.value(x), p.value_and_subgradient(x), p.hessian(x), p.jacobian(x), legacy.tagu06(2, 1, x, 1)

    references = sys.getrefcount(x), sys.getrefcount(p._spec.packed)
    assert traced(calls)[0] < 20_000
    assert (sys.getrefcount(x), sys.getrefcount(p._spec.packed)) == references


def test_result_larger_than_free_memory_is_refused(monkeypatch):
    monkeypatch.setattr("lvtest._core.base.memory.available", lambda: 1e8)
    p = lvtest.get("2.24")
    with pytest.raises(lvtest.TooLargeError, match=r"needs 0.496 GB .* \(100000, 31, 20\), and 0.1 GB is free"):
        p.jacobian(np.broadcast_to(p.x0, (100_000, p.n)))


def test_import_loads_only_numpy():
    code = "import sys, numpy; before = set(sys.modules); import lvtest; print(*set(sys.modules) - before)"
    loaded = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout.split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"lvtest"}
    assert not {"json", "concurrent", "argparse", "lvtest._core.problems"} & set(loaded)


def test_names_that_load_on_first_use_are_listed_and_unpickled():
    code = """import lvtest, pickle
assert set(lvtest.__all__) <= set(dir(lvtest))
assert pickle.loads(b"clvtest._problem\\nBounds\\n.") is lvtest.Bounds
from lvtest import *
assert isinstance(get("2.1"), MinimaxProblem) and library_path().is_file()"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("p", [p for p in REPORT if hasattr(p, "m")] + [lvtest.get("assf/5", q=10**6)], ids=str)
def test_index_takes_the_fast_path_and_agrees_with_a_batch(p, monkeypatch):
    x, last = scattered(p, 1), p.m - 1
    indices = [
        [last, 0, 0],
        (np.int64(1),),
        np.array([0, last])[::-1],
        np.arange(2, dtype=np.intc),
        last,
        slice(1, 2),
        [],
    ]
    indices += [np.intc(0), slice(None, None, 1 + p.m // 3), np.arange(p.m) % (1 + p.m // 2) == 1]
    expected = [method(x, index)[0] for method in (p.partials, p.jacobian, p.hessians) for index in indices]
    monkeypatch.setattr(batches, "pieces", None)
    found = [method(x[0], index) for method in (p.partials, p.jacobian, p.hessians) for index in indices]
    assert list(map(np.shape, found)) == list(map(np.shape, expected))
    np.testing.assert_equal(found, expected)


@pytest.mark.parametrize(
    "x", [[3, -2.5], (3, 2**62 + 1), np.float32([0.1, 3]), np.array([3, 4]), np.intc([5, 0, 1])[::2]]
)
def test_other_numbers_take_the_fast_path(x, monkeypatch):
    p = lvtest.get("2.2")
    expected = p.value(np.array(x, dtype=float))
    monkeypatch.setattr(batches, "values", None)
    assert p.value(x) == expected
