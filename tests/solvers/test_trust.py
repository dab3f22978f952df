"""A status is true: on problems that are not ours, in any units, and where a method's own test is fooled."""

import numpy as np
import pytest
import trust
from families import cases

import lvtest
from lvtest._optima.judging import judge_point
from lvtest.solvers import METHODS, _qp, solve
from lvtest.solvers._functions import of_user
from lvtest.solvers._result import Stop
from lvtest.solvers._run import Run
from lvtest.solvers._stages import conclude

FAMILIES = cases(3, seed=1, report=())
SOME = [case for some in FAMILIES.values() for case in some]
T = np.linspace(0, 1, 11)
A = np.c_[np.ones(11), T]


def test_defaults_solve_foreign_problems():
    found = [kind for *_, kind in trust.outcomes(None, SOME, 3000)]
    assert "FALSE PASS" not in found
    assert found.count("solved") >= 0.9 * len(SOME)


@pytest.mark.parametrize("method", [method for method in METHODS if method != "dca"])
def test_no_method_passes_falsely(method):
    found = list(trust.outcomes(method, SOME[::2], 250))
    assert found
    assert [case.name for case, _, kind in found if kind == "FALSE PASS"] == []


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


def stopped_at(fun, jac, end):
    """The status of a method whose own test is met at `end`, on its way from 1."""
    run = Run(of_user(fun, [1.0], jac), None, None, 100)
    for x in np.array([[1.0], [end]]):
        run.begin(x, run.value_and_subgradient(x)[0], 1)
    with pytest.raises(Stop) as stop:
        conclude(run, "", x)
    return stop.value.status


@pytest.mark.parametrize(("scale", "constant"), [(1, 0), (1e-9, 0), (1e9, 0), (1, 10)])
def test_limits_of_stationarity_are_tight_in_any_units(scale, constant):
    smooth = lambda x: scale * x**2 + constant, lambda x: 2 * scale * np.diag(x)
    kinked = lambda x: scale * np.append(x, -x) + constant, lambda x: scale * np.array([[1], [-1]])
    assert [stopped_at(*smooth, end) for end in (1e-8, 1e-5)] == ["converged", "stalled"]
    assert [stopped_at(*kinked, end) for end in (1e-11, 1e-8)] == ["converged", "stalled"]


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
    exact = _qp.rows_at
    monkeypatch.setattr(_qp, "rows_at", lambda *where: (rows := exact(*where))._replace(lb=rows.lb - 1e-3))
    r = solve("4.1")
    assert (r.status, "left the linear constraints" in r.message) == ("qp-failed", True)


def test_wild_relaxed_step_does_not_loosen_the_test():
    case = cases(0, seed=5, report=("test06",))["the 65, rescaled"][0]
    assert trust.outcome(case, solve(method="rqp-watchdog", **case.arguments)) != "FALSE PASS"
