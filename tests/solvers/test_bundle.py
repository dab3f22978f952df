"""The bundle method, on TEST19 and on problems whose answers are known without it."""

import numpy as np
import pytest

import lvtest
from lvtest.solvers import solve
from lvtest.solvers._defaults.cuts import Cuts, Point

linprog = pytest.importorskip("scipy.optimize").linprog
pytestmark = pytest.mark.rounding


def assert_reached(r, f):
    assert r.method == "bundle" and r.success, r
    assert abs(r.f - f) <= 1e-7 * abs(f) + 1e-9


def test_test19_is_solved_in_about_5000_evaluations():
    """Rounding decides whether a run needs a whitened restart, so each count is a median over neighbouring starts."""
    total = 0
    for p in lvtest.problems("test19"):
        results = [solve(p, x0=p.x0 * (1 + k * 2.0**-50)) for k in range(5)]
        for r in results:
            assert_reached(r, p.f_opt)
        total += np.median([r.nfev for r in results])
    assert total <= 6000


def test_cuts_of_a_nonconvex_function_lie_below_it_at_the_centre():
    """The tangent of -x^2 at 1 is above it at the centre 0.5, by 0.25. Untilted, it would hide the decrease."""
    centre, other = (Point(np.array([x]), -(x**2), np.array([-2 * x])) for x in (0.5, 1.0))
    cuts = Cuts(centre)
    cuts.add(other, centre, np.ones(1), 0)
    errors, slopes = cuts.model(centre, np.eye(1), local_cuts=False)
    assert not cuts.convex and errors[1] >= 0.25
    assert centre.f - errors[1] + slopes[1] @ (other.x - centre.x) == pytest.approx(other.f)


@pytest.mark.parametrize("name", ["Crescent", "CB2", "Shor"])
def test_units_change_neither_the_result_nor_much_of_the_effort(name):
    p = lvtest.get(f"test19/{name}")
    plain = solve(p)
    for c, s in (2.0**-40, 2.0**20), (2.0**30, 2.0**-30):
        r = solve(lambda x, c=c, s=s: c * p(x / s), x0=s * p.x0, jac=lambda x, c=c, s=s: c / s * p.subgradient(x / s))
        assert r.success and abs(r.f / c - plain.f) < 1e-9 and r.nfev < 2 * plain.nfev


@pytest.mark.parametrize(
    ("fun", "x0", "x"),
    [
        (lambda x: (x[0] - 1e6) ** 2, [0], [1e6]),
        (lambda x: abs(x[0] - 1e6) + abs(x[1] + x[0]), [0, 0], [1e6, -1e6]),
        (lambda x: 1e6 + abs(x[0] - 5) + abs(x[1] + 3), [0, 0], [5, -3]),
        (lambda x: 1e-6 * (abs(x[0] - 5) + abs(x[1] + 3)), [0, 0], [5, -3]),
        (lambda x: abs(x[0] - 5) + abs(x[1] + 3), [1e-12, 1], [5, -3]),
        (lambda x: x[0] - 2 * np.sqrt(x[0]), [5], [1]),
        (lambda x: x[0] - 2 * np.sqrt(x[0]), [5e6], [1]),
        (lambda x: x @ x, [0, 0], [0, 0]),
    ],
)
def test_differences_cope_with_distance_offsets_and_nan(fun, x0, x):
    r = solve(fun, x0=x0)
    assert_reached(r, fun(np.array(x, dtype=float)))
    assert np.abs(r.x - x).max() < 1e-3


@pytest.mark.parametrize("fun", [lambda x: x[0] + abs(x[1]), lambda x: -x @ x])
def test_an_unbounded_function_is_reported(fun):
    assert solve(fun, x0=[1, 1]).status == "unbounded"


def test_a_valley_without_a_bottom_is_no_success():
    assert not any(solve(lambda x: x[0] + (x[1] - x[0]) ** 2, x0=[0, 1 + k / 7]).success for k in range(4))


@pytest.mark.parametrize("seed", range(5))
def test_constrained_l1_fits_agree_with_linear_programming_and_stay_feasible(seed):
    rng, m, n = np.random.default_rng(seed), 20, 6
    a, b, c = rng.normal(size=(m, n)), 3 * rng.normal(size=m), rng.normal(size=(2, n))

    def fun(x):
        assert np.abs(x).max() <= 0.5 and abs(c[0] @ x - 0.1) < 1e-9 and c[1] @ x < 1e-9
        return np.abs(a @ x - b).sum()

    limits = {"bounds": (-0.5, 0.5), "linear": (c, [0.1, -np.inf], [0.1, 0])}
    r = solve(fun, x0=np.ones(n), jac=lambda x: np.sign(a @ x - b) @ a, **limits)
    rows = np.block([[a, -np.eye(m)], [-a, -np.eye(m)], [c[1], np.zeros(m)]])
    cost, bounds = np.r_[np.zeros(n), np.ones(m)], [(-0.5, 0.5)] * n + [(0, None)] * m
    assert_reached(r, linprog(cost, rows, np.r_[b, -b, 0], [np.r_[c[0], np.zeros(m)]], [0.1], bounds).fun)


@pytest.mark.parametrize("seed", range(5))
def test_a_concave_function_of_a_norm_is_minimised(seed):
    rng = np.random.default_rng(seed)
    a, best = rng.normal(size=(10, 5)), 10 * rng.normal(size=5)

    def jac(x):
        return np.sign(a @ (x - best)) @ a / (1 + np.abs(a @ (x - best)).sum())

    assert_reached(solve(lambda x: 1 + np.log1p(np.abs(a @ (x - best)).sum()), x0=np.zeros(5), jac=jac), 1)


def test_limits_that_contradict_each_other_are_reported_without_an_evaluation():
    r = solve(lambda x: abs(x[0]), x0=[0], bounds=(0, 1), linear=([[1]], 2, 3))
    assert (r.status, r.nfev) == ("infeasible", 0)
