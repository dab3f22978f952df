"""The methods assf and aggregate."""

import tracemalloc

import numpy as np
import pytest

import lvtest
from lvtest import benchmark
from lvtest._native import sums
from lvtest._reproduce import reproduce
from lvtest.solvers import solve

METHODS = ["assf", "aggregate"]


@pytest.mark.parametrize("kind", [sums.EXCESS, sums.EXPONENTIAL])
@pytest.mark.parametrize(("name", "sizes"), [("10", {"q": 5000}), ("9", {"q": 1700}), ("11", {"n": 70, "q": 600})])
def test_compiled_sums_agree_with_numpy(name, sizes, kind, monkeypatch):
    monkeypatch.setattr(sums, "BLOCK", 1000)
    p, t = lvtest.get(f"assf/{name}", **sizes), 0.7
    f, g, h = (
        np.concatenate([a, -a][: 1 + p.absolute]) for a in (p.partials(p.x0), p.jacobian(p.x0), p.hessians(p.x0))
    )
    level = np.quantile(f, 0.3)
    w = np.maximum(f - level, 0) if kind == sums.EXCESS else np.exp((f - f.max()) / t)
    v = w > 0 if kind == sums.EXCESS else w / t
    found = p._derivative_sums(p.x0, kind, level, t, 2)
    assert (found.top, found.used) == (f.max(), np.count_nonzero(w))
    assert found.weight == pytest.approx(w.sum(), rel=1e-12)
    np.testing.assert_allclose(found.gradients[0], w @ g, rtol=1e-9, atol=1e-9)
    np.testing.assert_allclose(found.hessian, np.tensordot(w, h, 1) + g.T * v @ g, rtol=1e-9, atol=1e-9)
    assert np.array_equal(found.hessian, p._derivative_sums(p.x0, kind, level, t, 1).hessian)
    assert p._value_sums(p.x0, sums.EXTREMES, 0, 1, 1).bottom == f.min()
    if kind == sums.EXCESS:
        assert found.squared_weight == pytest.approx(w @ w, rel=1e-12)
        np.testing.assert_allclose(found.gradients[1], v @ g, rtol=1e-9, atol=1e-9)


def test_example_on_a_fine_grid_is_solved():
    rows = reproduce("assf-grids").rows
    assert [(row["reached"], row["status"]) for row in rows] == [(True, "converged")] * 10
    assert all(0 < float(row["our active"]) < 1 for row in rows)


def test_all_but_four_small_examples_are_solved():
    rows = reproduce("assf-small").rows
    assert len(rows) == 34
    assert sum(row["reached"] for row in rows) >= 30


@pytest.mark.parametrize("method", METHODS)
def test_other_start_and_tighter_tolerance_succeed(method):
    problems = ["assf/1", "assf/2", "assf/4", "assf/11", "assf/12", "assf/22"]
    rows = benchmark.run(lambda p: solve(p, method, tol=1e-7), problems, starts=1, rtol=1e-6, atol=1e-6, budget=10**5)
    assert [(row.problem, row.f - row.target) for row in rows if not (row.solved and row.nfev and row.ngev)] == []


@pytest.mark.parametrize("method", METHODS)
def test_own_functions_take_the_same_path(method):
    p = lvtest.get("assf/12")
    ours = solve(p, method)
    for jac in (p.jacobian, None):
        theirs = solve(p.partials, method, p.x0, jac=jac)
        assert theirs.success and theirs.f == pytest.approx(ours.f, abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_failure_is_reported_as_failure(method):
    assert solve("assf/3", method, maxiter=3).status == solve("assf/3", method, maxfev=5).status == "budget"
    assert solve("assf/9", method, [1, 1, 1, 1, 1, 100]).status == "non-finite"
    assert solve("assf/12", method, tol=1e-300, maxfev=5000).status in ("stalled", "budget")
    with pytest.raises(lvtest.InputTypeError, match="would ignore constraints"):
        solve("4.1", method)


def test_memory_is_independent_of_q_and_the_default_holds_no_jacobian():
    solve("assf/1")
    p = lvtest.get("assf/1", q=2_000_000)
    tracemalloc.start()
    try:
        r = solve(p, workers=2)
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()
    assert (r.method, r.success) == ("assf", True)
    with pytest.raises(lvtest.TooLargeError, match="use assf"):
        solve(lvtest.get("assf/1", q=10**8), "sqp")


def test_default_succeeds_on_a_grid_that_it_holds_whole():
    p = lvtest.get("assf/3", q=20_000)
    r = solve(p)
    assert (r.method, r.success) == ("sqp", True)
    assert r.f == pytest.approx(0.002650088, abs=1e-9)
