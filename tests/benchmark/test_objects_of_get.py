"""A trial counts its problem's evaluations through `lvtest.get` too, but not lvtest's own judging."""

import dataclasses
import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lvtest
from lvtest import benchmark, legacy, solvers

CALLS = ("value", "subgradient", "value_and_subgradient", "hessian", "partials", "jacobian", "hessians")
CALLS += ("components", "component_subgradients")


def every_call(p, start):
    """By the fast path, and by the general one."""
    points = start + np.random.default_rng(0).uniform(-0.2, 0.2, (8, p.n))
    for name in (name for name in CALLS if hasattr(p, name)):
        getattr(p, name)(points[0]), getattr(p, name)(points[1].astype(">f8")), getattr(p, name)(points[2:])
        points = points[::-1] * 0.99
    if isinstance(p, lvtest.MinimaxProblem):
        for k in range(min(p.m, 3)):
            p.partials(points[0], k), p.partials(points[1:3], [k]), p.jacobian(points[0], k)
    p.constraints(points[0]), p.violation(points[0])


@pytest.mark.parametrize("budget", [5, 20, 1000])
@pytest.mark.parametrize("name", ["2.8", "3.12", "4.1", "dc/4", "fsqp/p43m", "assf/3", "assf/12", "hmm/3"])
def test_object_of_get_gives_the_row_of_the_trials_own(name, budget):
    p = lvtest.get(name, n=12) if name == "hmm/3" else lvtest.get(name)
    routes = {"own": lambda q: every_call(q, p.x0), "get": lambda q: every_call(lvtest.get(q.id, **q.sizes), p.x0)}
    own, by_get = benchmark.run(routes, p, budget=budget)
    assert own.status == ("finished" if budget == 1000 else "budget") or budget == 20
    assert own.nfev > 0 and by_get.counted and dataclasses.replace(by_get, solver="own") == own


def value(x):
    return lvtest.get("3.3").value(x)


def by_program(p):
    code = "import lvtest; [lvtest.get('3.3').value([k, 1]) for k in range(9)]"
    subprocess.run([sys.executable, "-c", code], check=True)


def by_threads(p):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(value, [[k, 1] for k in range(9)]))


def by_processes(p):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.map(lvtest.get("3.3").value, [[k, 1] for k in range(9)])


def by_other_edition(p):
    lvtest.get("3.3", edition="original").value([[k, 1] for k in range(9)])


@pytest.mark.parametrize("solver", [by_program, by_threads, by_processes, by_other_edition])
def test_evaluations_count_wherever_they_are_made(solver):
    (row,) = benchmark.run(solver, "3.3")
    assert (row.nfev, row.f, row.counted) == (9, 2, True)


def test_other_problems_and_our_own_judging_are_not_counted():
    def solver(p):
        same = lvtest.get(p.id)
        lvtest.get("3.4").value(p.x0), lvtest.get("assf/3", q=10).value([1, 1, 1, 1])
        lvtest.testing.assert_solved(same, same.x_opt)
        lvtest.check([{"problem": p.id, "x": same.x_opt.tolist()}])
        p.value(p.x0)

    rows = benchmark.run(solver, "3.3") + benchmark.run(
        lambda p: lvtest.get("assf/3", q=10).value(p.x0) and None, "assf/3"
    )
    assert [(row.status, row.nfev, row.ngev) for row in rows] == [("finished", 1, 0), ("finished", 0, 0)]


def test_confirming_a_published_method_stays_uncounted():
    plain, confirmed = (
        benchmark.run(lambda p, confirm=confirm: solvers.solve(lvtest.get(p.id), "fsqp-al", confirm=confirm), "2.1")[0]
        for confirm in (False, True)
    )
    assert plain.nfev > 0 and (confirmed.nfev, confirmed.ngev) == (plain.nfev, plain.ngev)


def test_judging_one_trial_is_not_counted_in_another_that_still_runs():
    is_judged = threading.Event()

    def waits(p):
        p.value(p.x0)
        is_judged.wait(60)

    class Pool(ThreadPoolExecutor):
        def submit(self, *task):
            future = super().submit(*task)
            future.add_done_callback(lambda _: is_judged.set())
            return future

    with Pool(2) as pool:
        rows = benchmark.run({"waits": waits, "quick": lambda p: p.x0}, "3.3", executor=pool)
    assert [(row.nfev, row.counted) for row in rows] == [(1, True), (0, True)]


@pytest.mark.parametrize("evaluate", [value, lambda x: legacy.tffu19(2, x, 3)], ids=["get", "legacy"])
def test_best_point_obeys_the_constraints_of_the_trial(evaluate):
    p = dataclasses.replace(lvtest.get("3.3"), bounds=lvtest.Bounds(np.full(2, 1.5), np.full(2, 3.0)))
    (row,) = benchmark.run(lambda p: [evaluate(x) for x in ([2, 2], [1, 1], [1.5, 1.5])] and None, p)
    assert (row.nfev, row.x) == (3, (1.5, 1.5))


def test_constraints_of_the_wrong_shape_are_refused():
    p = dataclasses.replace(lvtest.get("3.3"), bounds=lvtest.Bounds(np.zeros(5), np.ones(5)))
    with pytest.raises(lvtest.ShapeError, match="do not fit 2 variables"):
        p.violation(p.x0)
