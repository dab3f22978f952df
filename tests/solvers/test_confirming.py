"""The restarts have a bounded cost, can be switched off, and do not undo a success when a limit cuts them short."""

import numpy as np
import pytest

import lvtest
from lvtest._cli._solvers import parse
from lvtest.solvers import solve
from lvtest.solvers._defaults import restarts


@pytest.mark.parametrize("name", ["2.1", "3.1", "4.1", "dc/acad", "fsqp/p43"])
def test_limit_that_only_cuts_the_restarts_short_leaves_a_success(name):
    alone = solve(name, confirm=False)
    assert alone.success
    assert "no restart" in alone.message
    for maxfev in np.linspace(alone.nfev, solve(name).nfev - 1, 4).astype(int):
        r = solve(name, maxfev=maxfev)
        assert (r.status, r.f, r.nfev) == ("converged", alone.f, maxfev)
        assert f"only partly confirmed, since the limit of maxfev = {maxfev}" in r.message
    assert solve(name, maxfev=alone.nfev - 1).status == "budget"


def test_limit_after_a_restart_has_lowered_f_is_no_success():
    at_saddle = solve("fsqp/p33", confirm=False)
    r = solve("fsqp/p33", maxfev=at_saddle.nfev + 30)
    assert r.status == "budget"
    assert r.f < at_saddle.f


def test_limit_after_restarts_have_ended_higher_is_no_success():
    """F is lower at the start than anywhere else, as noise can make it, so no restart comes back."""
    needle = {"p": lambda x: 1.0 if x[0] == 1 else 2 + (x[0] - 3) ** 2, "x0": [1.0], "jac": lambda x: 2 * (x - 3)}
    whole = solve(**needle)
    assert (whole.status, "restarts end at a higher F" in whole.message) == ("stalled", True)
    assert solve(**needle, maxfev=whole.nfev - 1).status == "budget"


def test_limit_before_a_whitened_restart_has_ended_is_no_success():
    """Without derivatives a valley may always be hidden. The limit falls on each of the restart's first evaluations."""
    problem = {"p": lambda x: 1 + (x[0] - 3) ** 2 + (x[1] + 1) ** 4, "x0": [1.0, 2]}
    alone = solve(**problem, confirm=False)
    assert alone.success
    assert {solve(**problem, maxfev=alone.nfev + more).status for more in range(12)} == {"budget"}


@pytest.mark.parametrize("name", ["p93", "p113m", "p117m"])
def test_confirming_that_finds_nothing_costs_at_most_8_times(name):
    r = solve(f"fsqp/{name}")
    assert r.success
    assert r.nfev <= 8 * solve(f"fsqp/{name}", confirm=False).nfev


def test_unconfirmed_run_that_has_not_met_its_rule_is_stalled():
    r = solve(lambda x: x @ x, "bfgs", x0=[1.0, 2], jac=lambda x: -2 * x, confirm=False)
    assert r.status == "stalled"


@pytest.mark.parametrize(("name", "has_restarts"), [("rqp", False), ("assf", False), ("rqp(confirm=True)", True)])
def test_command_runs_the_papers_methods_without_restarts(name, has_restarts, monkeypatch):
    calls = []
    confirm = restarts.confirm_published
    monkeypatch.setattr(restarts, "confirm_published", lambda *given: calls.append(1) or confirm(*given))
    assert parse(name)[1].load()(lvtest.get("2.1")).success
    assert bool(calls) == has_restarts
