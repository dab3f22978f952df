"""The solvers' interface: users' functions, counts, callbacks and honest statuses; and the quadratic programme."""

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, nnls

import lvtest
from lvtest.solvers import METHODS, solve
from lvtest.solvers._papers.line_searches import lowest_of_parabolas
from lvtest.solvers._papers.rqp import UPDATES, updated
from lvtest.solvers._shared import qp

CB2 = lvtest.get("test06/CB2")
GENERAL = [name for name in METHODS if name not in ("dca", "assf", "aggregate", "spf", "asaf", "taf")]
CONSTRAINED = [name for name in GENERAL if "bfgs" not in name]
FSQP = ["fsqp-al", "fsqp-nl"]


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("method", [None, *GENERAL])
def test_own_functions_are_solved_and_counted(method, exact):
    points, iterates = [], []

    def partials(x):
        points.append(x.copy())
        values = CB2.partials(x).tolist()
        x[:] = np.nan  # must not reach the solver
        return values

    r = solve(partials, method, [2, 2], jac=CB2.jacobian if exact else None, callback=iterates.append)
    assert r.success and r.f == pytest.approx(CB2.f_opt, rel=1e-7) and r.f == CB2(r.x)
    assert r.nfev == len(points)
    assert 0 < r.ngev <= r.nfev and r.nit - 1 <= len(iterates) <= r.nit


def test_own_nonsmooth_function_is_solved_by_differences():
    r = solve(lambda x: abs(x[0] - 1) + 3 * abs(x[1] + x[0] ** 2), x0=[3, 2])
    assert r.method == "bundle" and r.f < 1e-6


@pytest.mark.parametrize("method", CONSTRAINED)
def test_bounds_and_rows_are_respected(method):
    def residuals(x):
        assert x[0] >= 0 and x[2] == 1
        return [x[0] ** 1.5 + 1, x[1] - 5, x[2]]

    limits = {"bounds": Bounds([0, -np.inf, 1], [9, np.inf, 1]), "linear": LinearConstraint([[1, 1, 1]] * 2, 2, 2)}
    r = solve(residuals, method, [-4, 7, 0], absolute=True, **limits)
    assert r.success
    np.testing.assert_allclose([*r.x, r.f], [0, 1, 1, 4], atol=1e-7)


@pytest.mark.parametrize("method", FSQP)
def test_fsqp_stays_in_the_feasible_set(method):
    for name in ("p43", "p100", "p113", "p43m", "p117m"):
        p, iterates = lvtest.get(name), []
        start = 10 * np.random.default_rng(0).uniform(-0.5, 1, p.n)
        r = solve(p, method, start, callback=iterates.append)
        assert p.violation(start) > 0 and r.success and r.f == pytest.approx(p.f_opt, rel=1e-7)
        assert all(p.constraints(each.x).max() <= 0 and p.violation(each.x) < 1e-10 for each in iterates)


def test_point_of_a_constraint_is_counted():
    points = set()

    def watched(function):
        return lambda x: (points.add(x.tobytes()), function(x))[1]

    r = solve(watched(lambda x: x[0] + x[1]), x0=[3, 3], constraints=watched(lambda x: x @ x - 2))
    assert (r.method, r.success) == ("fsqp-al", True) and r.f == pytest.approx(-2)
    assert len(points) <= r.nfev <= 1.2 * len(points)


@pytest.mark.parametrize("method", GENERAL)
def test_failure_is_reported_as_failure(method):
    def status(*problem, **options):
        r = solve(problem[0], method, *problem[1:], **options)
        assert not r.success and r.message
        return r.status

    assert status(CB2, maxiter=2) == status(CB2, maxfev=3) == "budget"
    assert solve(CB2, method, maxfev=3).nfev == 3
    assert status(CB2, callback=lambda iterate: iterate.nit == 2) == "stopped"
    assert status(lambda x: [np.nan, 1], [1.0]) == "non-finite"
    assert status(CB2.partials, [2, 2], jac=lambda x: np.full((3, 2), np.inf)) == "non-finite"
    assert status(lambda x: [x[0], 2 * x[0]], [1.0], maxiter=1200) in ("unbounded", "budget", "stalled")
    assert status(CB2.partials, [2, 2], jac=lambda x: -CB2.jacobian(x)) in ("stalled", "budget")


@pytest.mark.parametrize("method", CONSTRAINED)
def test_infeasibility_and_a_failed_qp_are_reported(method, monkeypatch):
    for limits in (
        {"bounds": (1, 0)},
        {"linear": ([[1, 1], [2, 2]], [1, 3], [1, 3])},
        {"linear": ([[1, 1]], 3, np.inf), "bounds": (0, 1)},
        {"linear": ([[0, 0]], 1, 2)},
        *([{"constraints": lambda x: x @ x + 1}] if method in FSQP else []),
    ):
        assert solve(CB2.partials, method, [2, 2], **limits).status == "infeasible", limits

    def broken(*arguments, **options):
        raise RuntimeError("too many iterations")

    monkeypatch.setattr("scipy.optimize.nnls", broken)
    assert solve(CB2, method).status == "qp-failed"


def test_scipy_with_a_faulty_nnls_is_refused(monkeypatch):
    monkeypatch.setattr("scipy.__version__", "1.15.3")
    with pytest.raises(lvtest.MissingExtraError, match=r"1\.16 or later"):
        solve(CB2)


def test_collapsed_metric_does_not_read_as_success():
    r = solve("test22/MAD5", "rqp", mod=1)
    assert (r.status, round(r.f, 5)) == ("stalled", -0.01908)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: solve(CB2, "newton"), "unknown method 'newton'"),
        (lambda: solve(CB2, "rqp", met=2), "no option 'met'; its options are line_search, update"),
        (lambda: solve(CB2, "rqp", update="sr1"), "choose from dfp, bfgs, hoshino"),
        (lambda: solve(CB2, "fsqp-al", eps=-1), "eps of at least 0"),
        (lambda: solve(CB2, x0=[1, 2, 3]), r"x0 of shape \(2,\)"),
        (lambda: solve(CB2, x0=[1, np.nan]), "finite x0"),
        (lambda: solve("p12", "rqp"), "would ignore constraints"),
        (lambda: solve("3.1", "rqp"), "needs partial functions"),
        (lambda: solve(CB2.partials), "needs x0"),
        (lambda: solve(CB2.partials, x0=[1, 2], bounds=[(0, 1), (0, 2)]), r"the tuple \(lb, ub\)"),
        (lambda: solve(CB2.partials, x0=[1, 2], jac=lambda x: CB2.jacobian(x).T), r"shape \(3, 2\), got \(2, 3\)"),
        (lambda: solve(lambda x: None, x0=[1]), "got None"),
    ],
)
def test_bad_input_gets_a_clear_error(call, words):
    with pytest.raises(lvtest.LvtestError, match=words):
        call()


@pytest.mark.parametrize("update", UPDATES)
def test_update_satisfies_the_secant_equation(update):
    d, y = np.array([1.0, 2, 3]), np.array([2.0, 1, 1])
    np.testing.assert_allclose(updated(np.diag([1.0, 2, 3]), d, y, update, 0) @ y, d)
    assert np.array_equal(updated(np.eye(3), d, -y, update, 0), np.eye(3))
    assert np.linalg.eigvalsh(updated(np.eye(3), d, -y, update, 1)).min() > 0


def test_line_search_b_finds_the_lowest_point():
    p, q, r = np.array([[1.0, 4, 0], [-2, 0, 1], [1, 0.2, -3]])
    assert lowest_of_parabolas(p, q, r, 1) == pytest.approx((np.sqrt(13.6) - 2) / 6)


@pytest.mark.parametrize("seed", range(40))
def test_qp_meets_its_optimality_conditions(seed):
    rng = np.random.default_rng(seed)
    n, m = rng.integers(1, 8), rng.integers(1, 30 if seed % 4 else 3000)
    r = rng.normal(size=(n, n)) + 3 * np.eye(n)
    f, jacobian, a = rng.normal(size=m), rng.normal(size=(m, n)), rng.normal(size=(4, n))
    f, jacobian = np.tile(f, 2), np.tile(jacobian, (2, 1))  # degenerate
    inside = a @ rng.normal(size=n)
    rows = lvtest.Linear(a, inside - [0, np.inf, 0.1, 1], inside + np.array([0, 0.1, np.inf, 1]))
    step = qp.solve_qp(r, f, jacobian, rows)
    at = a @ step.d
    assert ((rows.lb - 1e-9 <= at) & (at <= rows.ub + 1e-9)).all()
    assert step.weights @ (f + jacobian @ step.d) == pytest.approx(step.z, abs=1e-9)
    gradient = np.linalg.solve(r @ r.T, step.d) + step.weights @ jacobian
    normals = np.vstack([a[at > rows.ub - 1e-9], -a[at < rows.lb + 1e-9]])
    assert nnls(normals.T, -gradient)[1] < 1e-8


def distance_to_3_2(x):
    return abs(x[0] - 3) + abs(x[1] - 2)


@pytest.mark.parametrize("side", [tuple, list, np.array])
@pytest.mark.parametrize(
    "pairs",
    [((-5, 5), (-5, 5)), ((0, 1), (2, 3)), ((0, 10), (1, 5)), ((0, None), (None, 5)), ((0, np.inf), (1, np.inf))],
)
def test_bounds_that_may_be_scipys_pairs_are_refused(pairs, side):
    with pytest.raises(lvtest.InputTypeError, match=r"could be \(lb, ub\), or a pair.*lvtest\.Bounds\(lb="):
        solve(distance_to_3_2, x0=[1, 1], bounds=tuple(map(side, pairs)))


@pytest.mark.parametrize(
    ("bounds", "x"),
    [
        (lvtest.Bounds(np.array([0, 1]), np.array([2, 3])), [2, 2]),
        (Bounds([0, 1], [2, 3]), [2, 2]),
        ((0, 1), [1, 1]),
        ((0, [1, 5]), [1, 2]),
        (([0, 0], [1, 1]), [1, 1]),
        (([1, 0], [2, 5]), [2, 2]),
        (([-np.inf, -np.inf], [1, 5]), [1, 2]),
        (([0, 4], [np.inf, np.inf]), [3, 4]),
        (((0, 1), (1, 4)), [1, 2]),
    ],
)
def test_bounds_with_one_sensible_reading_are_taken(bounds, x):
    np.testing.assert_allclose(solve(distance_to_3_2, x0=[1, 1], bounds=bounds).x, x, atol=1e-6)


def test_run_never_evaluates_its_start_again():
    """From the corner, a restart is clipped back to the start, and its steps lead there too."""
    values, gradients = [], []
    r = solve(
        lambda x: values.append(x.tolist()) or [x.sum(), 2 * x.sum()],
        x0=[0, 0],
        jac=lambda x: gradients.append(x.tolist()) or [[1, 1], [2, 2]],
        bounds=(0, 1),
    )
    assert r.success and r.multipliers is not None
    assert (values.count([0, 0]), gradients.count([0, 0])) == (1, 1)
    assert (r.nfev, r.ngev) == (len(values), len(gradients))
