"""A status is true: on problems that are not ours, in any units, and where a method's own test is fooled."""

import numpy as np
import pytest
import trust
from families import Case, cases, regression
from regression_models import MODELS
from scipy.optimize import linprog

import lvtest
from lvtest import benchmark
from lvtest._optima.judging import judge_point
from lvtest.solvers import METHODS, solve
from lvtest.solvers._shared import qp

FAMILIES = cases(3, seed=1, report=())
SOME = [case for some in FAMILIES.values() for case in some]
T = np.linspace(0, 1, 11)
A = np.c_[np.ones(11), T]
CORNERS = np.array([[1.0, 2], [3, 2], [2, 4]])
CIRCLE = Case(
    "the smallest circle around a triangle",
    {"p": lambda x: ((x - CORNERS) ** 2).sum(axis=1), "jac": lambda x: 2 * (x - CORNERS), "x0": np.array([0.5, 1])},
    minimum=1.25**2,
    tolerance=1e-6,
)
"""Small, strongly convex and well scaled, so that no method's success on it depends on rounding."""


def test_defaults_solve_foreign_problems():
    found = [kind for *_, kind in trust.outcomes(None, SOME, 3000)]
    assert "FALSE PASS" not in found
    assert found.count("solved") >= 0.9 * len(SOME)


@pytest.mark.parametrize("method", [method for method in METHODS if method != "dca"])
def test_no_method_passes_falsely(method):
    """Failing everywhere would avoid false passes too, so the method must also solve one easy problem."""
    found = list(trust.outcomes(method, SOME[::2], 250))
    assert found
    assert [case.name for case, _, kind in found if kind == "FALSE PASS"] == []
    ((_, r, kind),) = trust.outcomes(method, [CIRCLE])
    assert r.success and kind == "solved", r.message


@pytest.mark.parametrize(
    ("fun", "x0", "options", "x"),
    [
        (lambda x: (x[0] - 1e6) ** 2, [0], {}, [1e6]),
        (lambda x: (x - 1e6) ** 2, [0], {}, [1e6]),
        (lambda x: 1e6 + abs(x[0] - 5) + abs(x[1] + 3), [0, 0], {}, [5, -3]),
        (lambda x: 1e-6 * (abs(x[0] - 5) + abs(x[1] + 3)), [0, 0], {}, [5, -3]),
        (lambda x: A @ x - 1e6 * T**2, [0, 0], {"jac": lambda x: A, "absolute": True}, [-125_000, 1e6]),
        (lambda x: x - 2 * np.sqrt(x), [5], {}, [1]),
        (lambda x: x[0] - 2 * np.sqrt(x[0]), [5], {}, [1]),
        (lambda x: [np.cosh(1e9 * x[0] - 3)], [1e-9], {}, [3e-9]),
        (lambda x: abs(x[0] - 5) + abs(x[1] + 3), [0, 0], {"linear": ([[2, 1]], -np.inf, 1)}, [2, -3]),
    ],
)
def test_default_copes_with_units_distance_and_a_domain(fun, x0, options, x):
    r = solve(fun, x0=x0, **options)
    assert r.success, r.message
    np.testing.assert_allclose(r.x, x, rtol=1e-6)


@pytest.mark.parametrize("name", ["2.1", "2.19", "4.6", "3.1", "3.12", "p43"])
def test_run_from_the_minimiser_succeeds(name):
    p = lvtest.get(name)
    assert solve(p, x0=p.x_opt).success


@pytest.mark.parametrize("number", [1, 5, 8])
def test_success_on_a_long_grid_is_reached(number):
    p = lvtest.get(f"assf/{number}", q=10**6)
    r = solve(p)
    assert (r.status, judge_point(p, r.x).verdict) == ("converged", "reached")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "options", [{"start": "steep"}, {"start": "distant"}, {"exact": False}, {"start": "steep", "single": True}], ids=str
)
def test_default_solves_regressions_in_raw_units(model, options):
    case = regression(np.random.default_rng(3), model=model, **options)
    assert trust.outcome(case, solve(maxfev=20_000, **case.arguments)) == "solved"


@pytest.mark.parametrize("seed", range(3))
def test_chebyshev_cubic_in_calendar_years_is_solved(seed):
    years, ones = np.arange(1990.0, 2025), np.ones((35, 1))
    raw, centred = np.vander(years, 4), np.vander((years - 2005) / 20, 4)
    y = 8 * centred[:, 0] + np.random.default_rng(seed).normal(size=35)
    rows = np.block([[centred, -ones], [-centred, -ones]])
    r = solve(lambda x: raw @ x - y, x0=np.zeros(4), jac=lambda x: raw, absolute=True)
    assert r.success and r.f == pytest.approx(linprog(np.eye(5)[4], rows, np.r_[y, -y], bounds=(None, None)).fun, 1e-6)


def test_default_does_not_polish_a_zero_for_ever():
    r = solve("assf/18", maxfev=300)
    assert r.success and r.f < 1e-8


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 6, 7, 8, 10])
def test_default_solves_the_dc_problems(number):
    """On Problems 2 and 7 the first descent ends at a kink whose gradients surround 0, though it is no minimum."""
    p = lvtest.get(f"dc/{number}")
    r = solve(p)
    assert r.success and r.f == pytest.approx(p.f_opt, abs=1e-7)


@pytest.mark.parametrize("method", [None, "rqp", "fsqp-al", "bfgs"])
def test_start_at_a_saddle_is_no_success_there(method):
    r = solve(lambda x: [x[0] ** 2 + np.cos(x[1])], method, [0, 0], jac=lambda x: [[2 * x[0], -np.sin(x[1])]])
    assert (r.status, round(r.f, 6)) == (("stalled", 1) if method else ("converged", -1))


@pytest.mark.parametrize("method", [None, "bfgs", "rqp"])
@pytest.mark.parametrize("jac", [lambda x: 2 * x - 2, lambda x: -2 * x - 1, lambda x: 0 * x])
def test_wrong_gradient_is_no_success(method, jac):
    assert not solve(lambda x: 1 + x @ x + x.sum(), method, [2, 3], jac=jac, maxfev=3000).success


def test_default_of_many_variables_is_bfgs_unless_there_are_constraints():
    p = lvtest.get("hmm/5", n=300)
    r = solve(p)
    assert (r.method, r.status, judge_point(p, r.x).verdict) == ("bfgs", "converged", "reached")
    assert solve(p.value, x0=p.x0, jac=p.subgradient, bounds=(0, 5), maxiter=1).method == "bundle"


@pytest.mark.parametrize("method", ["rqp", "fsqp-nl", "bfgs"])
def test_restart_is_counted_for_a_function_but_leaves_the_papers_counts_on_our_problems(method):
    p, calls = lvtest.get("test06/CB2"), []
    ours = solve(p, method)
    theirs = solve(lambda x: (calls.append(x), p.partials(x))[1], method, p.x0, jac=p.jacobian)
    assert ours.success and theirs.success and ours.nit == theirs.nit and (ours.x == theirs.x).all()
    assert ours.nfev < theirs.nfev == len(calls)
    assert solve(p, method, maxfev=ours.nfev).success
    (row,) = benchmark.run(lambda p: solve(p, method), [p])
    assert row.nfev == ours.nfev


@pytest.mark.parametrize("method", ["rqp-watchdog", "fsqp-nl"])
def test_nonmonotone_method_rises_and_returns_its_best(method):
    """The watchdog rises by its relaxed steps alone."""
    values = []

    def has_risen(iterate):
        values.append(iterate.f)
        return iterate.f > min(values) + 1e-6

    r = solve("2.19", method, callback=has_risen)
    assert (r.status, r.f, lvtest.get("2.19")(r.x)) == ("stopped", min(values), min(values))


def test_end_outside_the_linear_constraints_is_no_success(monkeypatch):
    exact = qp.rows_at
    monkeypatch.setattr(qp, "rows_at", lambda *where: (rows := exact(*where))._replace(lb=rows.lb - 1e-3))
    r = solve("4.1")
    assert (r.status, "left the linear constraints" in r.message) == ("qp-failed", True)


@pytest.mark.parametrize("method", ["rqp", "rqp-trust", "fsqp-al"])
def test_iterate_outside_the_linear_constraints_is_never_the_result(method, monkeypatch):
    exact = qp.rows_at
    monkeypatch.setattr(qp, "rows_at", lambda *where: (rows := exact(*where))._replace(lb=rows.lb - 1e-3))
    r = solve("4.1", method, confirm=False)
    assert not r.success
    assert lvtest.get("4.1").violation(r.x) < 1e-8


@pytest.mark.parametrize(("points", "parameters"), [(5, 2), (9, 2), (15, 2), (11, 3)])
def test_optimal_design_keeps_its_weights_summing_to_1(points, parameters):
    """By Kiefer and Wolfowitz (1960), the least maximum of the variances is the number of parameters."""
    v = np.vander(np.linspace(-1, 1, points), parameters)

    def variances(w):
        return np.einsum("ij,ji->i", v, np.linalg.solve(v.T * w @ v + 1e-12 * np.eye(parameters), v.T))

    r = solve(variances, x0=np.full(points, 1 / points), bounds=(0, np.inf), linear=(np.ones((1, points)), 1, 1))
    assert r.success, r.message
    assert r.x.sum() == pytest.approx(1, abs=1e-9)
    assert r.f == pytest.approx(parameters, abs=1e-7)


@pytest.mark.parametrize("n", [4, 5, 8])
def test_kink_that_lies_in_a_constraint_is_no_obstacle_without_jac(n):
    """The fastest mixing chain on a path, whose rate is cos(pi / n); and a maximum of variables that must be equal."""
    b = np.diff(np.eye(n), axis=0)
    chain = solve(
        lambda w: np.linalg.norm(np.eye(n) - b.T * w @ b - 1 / n, 2),
        x0=np.full(n - 1, 0.1),
        bounds=(0, 1),
        linear=(np.abs(b.T), -np.inf, 1),
    )
    y = np.sin(2.0 * np.arange(n))
    tied = solve(lambda x: x.max() + (x - y) @ (x - y) / 2, x0=np.zeros(n), linear=(b, 0, 0))
    assert (chain.status, tied.status) == ("converged", "converged")
    assert chain.f == pytest.approx(np.cos(np.pi / n), abs=1e-7)
    np.testing.assert_allclose(tied.x, y.mean() - 1 / n, atol=1e-4)


def test_wild_relaxed_step_does_not_loosen_the_test():
    case = cases(0, seed=5, report=("test06",))["the 65, rescaled"][0]
    assert trust.outcome(case, solve(method="rqp-watchdog", **case.arguments), "rqp-watchdog") != "FALSE PASS"
