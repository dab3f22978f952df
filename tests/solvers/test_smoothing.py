"""The smoothing methods."""

import tracemalloc
from functools import partial

import numpy as np
import pytest

import lvtest
from lvtest import benchmark
from lvtest._core.native import sums
from lvtest._reproduce import reproduce
from lvtest.solvers import solve
from lvtest.solvers._papers.smoothing_functions import truncation

METHODS = ["assf", "aggregate", "spf", "asaf", "taf"]


@pytest.mark.parametrize("kind", [sums.EXCESS, sums.EXPONENTIAL])
@pytest.mark.parametrize(("name", "sizes"), [("10", {"q": 5000}), ("9", {"q": 1700}), ("11", {"n": 70, "q": 600})])
def test_compiled_sums_agree_with_numpy(name, sizes, kind, monkeypatch):
    monkeypatch.setattr(sums, "BLOCK", 1000)
    p, t = lvtest.get(f"assf/{name}", **sizes), 0.7
    f, g, h = signed_derivatives(p, p.x0)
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


def signed_derivatives(p, x):
    return (np.concatenate([a, -a][: 1 + p.absolute]) for a in (p.partials(x), p.jacobian(x), p.hessians(x)))


def assert_sums(found, w, v, g, h):
    assert found.used == np.count_nonzero(w) and 0 < found.used < len(w)
    assert found.weight == pytest.approx(w.sum(), rel=1e-12)
    np.testing.assert_allclose(found.gradients[0], w @ g, rtol=1e-9, atol=1e-9)
    np.testing.assert_allclose(found.hessian, np.tensordot(w, h, 1) + g.T * v @ g, rtol=1e-9, atol=1e-9)


@pytest.fixture(params=[("10", 5000), ("9", 1700)], ids=["absolute", "plain"])
def in_blocks(request, monkeypatch):
    monkeypatch.setattr(sums, "BLOCK", 600)
    return lvtest.get(f"assf/{request.param[0]}", q=request.param[1])


def test_spline_sums_follow_equation_7(in_blocks):
    p, t = in_blocks, 0.07
    f, g, h = signed_derivatives(p, p.x0)
    alpha = np.quantile(f, 0.6)
    z = f - alpha
    branches = [z < -t, z <= 0, z <= t, z > t]
    phi = np.select(branches, [0, (z + t) ** 3 / (6 * t**2), z - (z - t) ** 3 / (6 * t**2), z])
    w = np.select(branches, [0, (z + t) ** 2 / (2 * t**2), 1 - (z - t) ** 2 / (2 * t**2), 1])
    v = np.select(branches, [0, (z + t) / t**2, (t - z) / t**2, 0])
    found = p._derivative_sums(p.x0, sums.SPLINE, alpha - t, t, 2)
    assert_sums(found, w, v, g, h)
    assert (found.penalty, found.curvature) == pytest.approx((phi.sum(), v.sum()), rel=1e-10)
    np.testing.assert_allclose(found.gradients[1], v @ g, rtol=1e-9, atol=1e-9)


def test_truncated_sums_leave_out_the_low_pieces(in_blocks):
    p, t = in_blocks, 0.7
    f, g, h = signed_derivatives(p, p.x0)
    level = np.quantile(f, 0.7)
    w = np.exp((f - f.max()) / t) * (f >= level)
    assert_sums(p._derivative_sums(p.x0, sums.TRUNCATED, level, t, 2), w, w / t, g, h)


def test_remembered_sums_keep_their_members_and_admit_no_others(in_blocks):
    p, t, members = in_blocks, 0.7, np.zeros(in_blocks.m, np.int8)
    first, *_ = signed_derivatives(p, p.x0)
    level = np.quantile(first, 0.9)
    p._value_sums(p.x0, sums.REMEMBERED, level, t, 2, members)
    x = p.x0 * ([1, 1, 1, 1, -1, 1] if p.absolute else [1, -0.1, 1, 1, 1, 1])
    f, g, h = signed_derivatives(p, x)
    peak = f[first >= level].max()
    w = np.where(first >= level, np.exp(np.minimum(f - peak, 0) / t), 0)
    found = p._derivative_sums(x, sums.REMEMBERED, np.inf, t, 2, members)
    assert (found.top, found.peak) == (f.max(), peak) and peak < f.max()
    assert_sums(found, w, w / t, g, h)


def test_truncation_is_finite_where_the_printed_formula_divides_by_zero():
    assert truncation(0.1, 101) == pytest.approx(0.1 * np.log(1900))
    assert truncation(1e-3, 101) == pytest.approx(1e-3 * np.log(59920))


@pytest.mark.parametrize("method", METHODS)
def test_own_functions_have_the_same_active_sets(method):
    p = lvtest.get("assf/2", q=2000)  # Example 1 meets a singular Hessian, where rounding chooses the direction
    # At the paper's gamma of 1/2, Newton's step on a quadratic meets Armijo's rule with equality, and rounding decides.
    options = {"maxiter": 4, "gamma": 0.4}
    ours, theirs = (
        solve(p, method, **options),
        solve(p.partials, method, p.x0, jac=p.jacobian, absolute=p.absolute, **options),
    )
    assert theirs.x == pytest.approx(ours.x, abs=1e-6)
    assert theirs.active_share == pytest.approx(ours.active_share, abs=1e-3)
    assert (ours.active_share == 1) == (method == "aggregate")


def test_example_on_a_fine_grid_is_solved():
    rows = reproduce("assf-grids").rows
    assert [row["reached"] for row in rows] == [True] * 10
    assert [row["status"] for row in rows] == ["converged"] * 10
    assert all(0 < float(row["our active"]) < 1 for row in rows)


def test_all_but_four_small_examples_are_solved(monkeypatch):
    monkeypatch.setattr("lvtest._reproduce.assf.solve", partial(solve, maxfev=20_000))
    rows = reproduce("assf-small").rows
    assert len(rows) == 34
    assert sum(row["reached"] for row in rows) >= 30


@pytest.mark.parametrize("method", ["spf", "asaf", "taf"])
def test_comparison_method_reaches_the_minimum_and_is_counted(method):
    problems = ["assf/12", "assf/22", "assf/33", "assf/39"]  # on which TAF has to widen its set
    rows = benchmark.run(lambda p: solve(p, method, tol=1e-5), problems, rtol=1e-4, atol=1e-4, budget=10**5)
    assert [(row.problem, row.f - row.target) for row in rows if not (row.solved and row.nfev and row.ngev)] == []


@pytest.mark.parametrize("method", ["assf", "aggregate"])
def test_other_start_and_tighter_tolerance_succeed(method):
    problems = ["assf/1", "assf/2", "assf/4", "assf/11", "assf/12", "assf/22"]
    rows = benchmark.run(lambda p: solve(p, method, tol=1e-7), problems, starts=1, rtol=1e-6, atol=1e-6, budget=10**4)
    assert [(row.problem, row.f - row.target) for row in rows if not (row.solved and row.nfev and row.ngev)] == []


@pytest.mark.parametrize("method", METHODS)
def test_own_functions_take_the_same_path(method):
    p = lvtest.get("assf/12")
    ours = solve(p, method)
    for jac in (p.jacobian, None):
        theirs = solve(p.partials, method, p.x0, jac=jac)
        assert theirs.status == ours.status and theirs.f == pytest.approx(ours.f, abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_failure_is_reported_as_failure(method):
    assert solve("assf/3", method, maxiter=3).status == solve("assf/3", method, maxfev=5).status == "budget"
    assert solve("assf/9", method, [1, 1, 1, 1, 1, 100]).status == "non-finite"
    assert solve("assf/12", method, tol=1e-300, maxfev=5000).status in ("stalled", "budget")
    with pytest.raises(lvtest.InputTypeError, match="would ignore constraints"):
        solve("4.1", method)


@pytest.mark.parametrize("tol", [1e-3, 1e-7])
def test_success_is_at_the_accuracy_that_tol_asks_for(tol):
    p = lvtest.get("assf/1", q=100_000)
    r = solve(p, "assf", tol=tol)
    assert r.success and 0 <= r.f - p.f_opt < 5 * tol


@pytest.mark.parametrize("q", [1000, 100_000])
def test_papers_stopping_rule_is_refuted_far_from_the_minimum(q):
    """So large a tau is met at the start. The longer grid is restarted by the exchange method."""
    p = lvtest.get("assf/1", q=q)
    r = solve(p, "assf", tau=1e9)
    assert r.f > p.f_opt + 0.1
    assert r.status == "stalled" and "tol" in r.message and "a restart lowers F" in r.message


def test_memory_is_independent_of_q():
    solve("assf/1", "assf")
    p = lvtest.get("assf/1", q=2_000_000)
    tracemalloc.start()
    try:
        r = solve(p, "assf", workers=2)
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()
    assert r.f < 0.005
    with pytest.raises(lvtest.TooLargeError, match="assf"):
        solve(lvtest.get("assf/1", q=10**8), "sqp")


def test_default_succeeds_on_a_grid_that_it_holds_whole():
    p = lvtest.get("assf/3", q=20_000)
    r = solve(p)
    assert (r.method, r.success) == ("sqp", True)
    assert r.f == pytest.approx(0.002650088, abs=1e-9)
