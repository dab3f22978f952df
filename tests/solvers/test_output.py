"""What a run reports beside x and F: the multipliers, the violation, and the lines of `verbose`."""

import pickle

import numpy as np
import pytest

import lvtest
from lvtest.solvers import METHODS, solve

SQP_METHODS = ("sqp", "rqp", "rqp-watchdog", "rqp-trust", "fsqp-al", "fsqp-nl")


def lagrangian_gradient(p, r):
    m = r.multipliers
    gradient = m.partials @ p.jacobian(r.x) + m.bounds + m.linear @ p.linear.A
    if p.m_nonlinear:
        gradient += m.nonlinear @ p.constraint_jacobian(r.x)
    return gradient


def slack_terms(multipliers, values, lb, ub):
    """Each multiplier times the distance to the limit that its sign names. At a Kuhn-Tucker point all are 0."""
    limits = np.select([multipliers > 0, multipliers < 0], [ub, lb], values)
    return multipliers * (limits - values)


@pytest.mark.parametrize(
    ("name", "method"),
    [(name, method) for name in ("2.1", "2.9", "4.1", "4.4", "4.5", "fsqp/p51", "fsqp/p76") for method in SQP_METHODS]
    + [(f"fsqp/{name}", method) for name in ("p32", "p43m", "p84", "p113m") for method in (None, "fsqp-al", "fsqp-nl")],
)
def test_multipliers_meet_the_kuhn_tucker_conditions(name, method):
    p = lvtest.get(name)
    r = solve(p, method, confirm=False)
    m = r.multipliers
    size = max(1, np.abs(p.jacobian(r.x)).max())
    assert np.linalg.norm(lagrangian_gradient(p, r)) == pytest.approx(r.optimality, abs=1e-13 * size)
    assert r.optimality < 1e-4 * size
    assert np.abs(m.partials).sum() == pytest.approx(1)
    assert p.absolute or (m.partials >= 0).all()
    assert (m.nonlinear >= 0).all()
    terms = [
        np.abs(m.partials) * r.f - m.partials * p.partials(r.x),
        slack_terms(m.bounds, r.x, *p.bounds),
        slack_terms(m.linear, p.linear.A @ r.x, p.linear.lb, p.linear.ub),
        m.nonlinear * p.constraints(r.x),
    ]
    assert np.abs(np.concatenate(terms)).max() < 1e-5 * max(1, abs(r.f))
    assert r.violation == pytest.approx(p.violation(r.x), abs=1e-13)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_multipliers_of_each_kind_have_their_values_and_signs(unit):
    """F = |c'x - 100|, where each variable is held by a limit of its own."""
    c = np.array([1.0, -2, 3, -4, 5, 6])
    inf = np.inf
    r = solve(
        lambda x: unit * np.array([c @ x - 100, 1]),
        x0=np.zeros(6),
        absolute=True,
        bounds=([-inf, -1, -inf, -inf, -inf, -inf], [1, inf, inf, inf, inf, 9]),
        linear=(np.eye(6)[2:5], [-inf, -1, 1], [1, inf, 1]),
        constraints=lambda x: [x[5] ** 2 - 1, x[0] - 7],
    )
    m = r.multipliers
    np.testing.assert_allclose(m.partials, [-1, 0], atol=1e-6)
    found = np.concatenate([m.bounds, m.linear, m.nonlinear]) / unit
    np.testing.assert_allclose(found, [1, -2, 0, 0, 0, 0, 3, -4, 5, 3, 0], atol=1e-5)


def test_exchange_method_has_a_multiplier_for_each_function():
    p = lvtest.get("assf/1", q=2_000_000)
    stored = pickle.dumps(solve(p))
    assert len(stored) < 50_000
    r = pickle.loads(stored)
    active = np.flatnonzero(r.multipliers.partials)
    assert r.multipliers.partials.shape == (p.m,)
    assert np.linalg.norm(r.multipliers.partials[active] @ p.jacobian(r.x, active)) < 1e-6


def test_first_example_of_the_guide_gives_its_printed_values():
    p = lvtest.get("fsqp/p32")
    r = solve(p, "fsqp-al", eps=1e-8)
    np.testing.assert_allclose([*r.x, r.f, *p.constraints(r.x)], [0, 0, 1, 1, -1], atol=1e-13)
    assert r.nit == 3
    assert max(r.optimality, r.violation) < 1e-13


def test_second_example_of_the_guide_gives_its_printed_values():
    """With pi = 3.14159, as in its listing. Table 2 has the same run, and gives its stopping rule."""
    p = lvtest.get("fsqp/mad6")
    turns = 2 * 3.14159 * np.sin(3.14159 * (8.5 + 0.5 * np.arange(1, 164)) / 180)

    def pattern(x):
        return (1 + 2 * np.cos(np.outer(turns, [*x, 3.5])).sum(axis=1)) / 15

    r = solve(pattern, "fsqp-nl", p.x0, absolute=True, linear=p.linear, eps=1e-12, test="relative-step")
    assert r.f == pytest.approx(0.11310472703986, abs=1e-11)
    np.testing.assert_allclose(r.x[3:], [1.7, 2.1840758252977, 2.8732752473301], atol=1e-7)
    constraints = 0.425 - np.diff([0, *r.x, 3.5])
    np.testing.assert_allclose(constraints, [0, 0, 0, 0, -0.0590758253, -0.264199422, -0.2017247527], atol=1e-7)
    assert r.optimality < 1e-10
    assert r.violation < 1e-13


@pytest.mark.parametrize(("name", "ktnorm"), [("p12", 0.72e-6), ("p43", 0.12e-5), ("p76", 0.34e-4)])
def test_optimality_is_the_ktnorm_of_the_guide(name, ktnorm):
    r = solve(f"fsqp/{name}", "fsqp-al", eps=1.3 * ktnorm)
    assert r.optimality == pytest.approx(ktnorm, rel=0.05)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_reports_and_prints(method, capsys):
    name = "dc/1" if method == "dca" else "2.1"
    seen = []
    r = solve(name, method, verbose=True, callback=seen.append)
    header, *lines, status, figures = capsys.readouterr().out.splitlines()
    assert header.split() == ["nit", "nfev", "ngev", "F"]
    printed = np.array([line.split() for line in lines], dtype=float)
    np.testing.assert_allclose(printed, [(each.nit, each.nfev, each.ngev, each.f) for each in seen], rtol=1e-14)
    assert status.startswith(f"{method}: {r.status}")
    assert ("optimality" in figures) == (r.multipliers is not None) == (method in SQP_METHODS)
    assert (r.optimality is None) == (r.multipliers is None)
    assert r.violation == 0


def test_multipliers_cost_no_evaluation():
    p = lvtest.get("2.1")
    calls = []
    r = solve(p.partials, "rqp", p.x0, jac=lambda x: calls.append(x) or p.jacobian(x), confirm=False)
    assert len(calls) == r.ngev
    again = pickle.loads(pickle.dumps(r))
    assert again.multipliers.partials.tolist() == r.multipliers.partials.tolist()


@pytest.mark.parametrize("method", [None, "fsqp-al"])
def test_infeasible_result_has_its_violation_and_no_multipliers(method):
    r = solve(lambda x: x, method, x0=[3.0], constraints=lambda x: x**2 + 2)
    assert (r.status, r.multipliers) == ("infeasible", None)
    assert r.violation == pytest.approx(r.x[0] ** 2 + 2)


@pytest.mark.parametrize("flag", ["confirm", "verbose"])
def test_flag_must_be_true_or_false(flag):
    with pytest.raises(lvtest.InputTypeError, match=f"True or False for {flag}"):
        solve("2.1", **{flag: "no"})
