"""Every evaluation is counted, wherever it is made, and the budget holds."""

import copy
import dataclasses
import inspect
import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.pool import ThreadPool
from types import SimpleNamespace

import numpy as np
import pytest
from systems import needs_fork

import lvtest
from lvtest import benchmark

POINTS = np.random.default_rng(0).normal(size=(40, 2))
POOLS = {
    "threads": ThreadPool,
    "executor": ThreadPoolExecutor,
    "fork": lambda count: multiprocessing.get_context("fork").Pool(count),
    "spawn": multiprocessing.get_context("spawn").Pool,
}


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p)), dataclasses.replace]
)
@pytest.mark.parametrize("name", ["2.1", "3.1", "dc/1", "fsqp/p12"])
def test_copy_counts_and_hides_the_optimum(copied, name):
    def solver(p):
        mine = copied(p)
        assert (mine.f_opt, mine.x0.tolist(), mine) == (None, p.x0.tolist(), p)
        mine(mine.x0), copy.deepcopy(p.value)(p.x0), mine.subgradient([p.x0] * 3)

    row = benchmark.run(solver, name, starts=1)[1]
    assert (row.status, row.nfev, row.ngev) == ("finished", 2, 3), row.message


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("kind", [pytest.param(kind, marks=[needs_fork] * (kind == "fork")) for kind in POOLS])
def test_workers_count_and_stop_at_the_budget(kind):
    with POOLS[kind](2) as pool:
        whole, cut = (
            benchmark.run(lambda p: list(pool.map(p.value, POINTS)) and None, "2.1", budget=k) for k in (40, 9)
        )
    assert (whole[0].status, whole[0].nfev, whole[0].f) == ("finished", 40, lvtest.get("2.1")(POINTS).min())
    assert (cut[0].status, cut[0].nfev) == ("budget", 9)


def race(p):
    for t in np.linspace(9, 1, 20_000):
        p([t, t])


def test_racing_processes_lose_no_count():
    def solver(p):
        racers = [multiprocessing.Process(target=race, args=[p]) for _ in range(3)]
        [racer.start() for racer in racers], [racer.join() for racer in racers]

    (row,) = benchmark.run(solver, "2.1", budget=10**6)
    counts, values = np.transpose(row.history)
    assert (row.nfev, row.x) == (60_000, (1, 1))
    assert (np.diff(counts) >= 0).all() and (np.diff(values) < 0).all()


def swallows(p):
    while True:
        try:
            p(np.random.default_rng(0).normal(size=2))
        except BaseException:
            continue


def translates(p):
    try:
        [p(x) for x in POINTS]
    except BaseException:
        raise RuntimeError("generic failure") from None


def returns(p):
    try:
        [p(x) for x in POINTS]
    except BaseException:
        return p.x0


@pytest.mark.parametrize("solver", [swallows, translates, returns])
def test_spent_budget_is_recorded_whatever_became_of_the_exception(solver):
    (row,) = benchmark.run(solver, "2.1", budget=20)
    assert (row.status, row.nfev, row.f) == ("budget", 20, row.history[-1][1])
    assert row.f < row.f0


def test_best_point_is_feasible_on_every_route():
    rng = np.random.default_rng(0)
    for p in lvtest.problems("test22", "fsqp"):
        x = p.x_opt + (p.x0 - p.x_opt) * rng.uniform(-0.5, 1, (30, 1))
        f = np.where(p.violation(x) <= 1e-6, p(x), np.inf)
        solvers = {"single": lambda p, x=x: [p.partials(each) for each in x] and None}
        solvers["batch"] = lambda p, x=x: (p(x), None)[1]
        single, batch = benchmark.run(solvers, p)
        assert single.history == batch.history
        assert single.history[-1:] == (((f.argmin() + 1, f.min()),) if np.isfinite(f.min()) else ())


@pytest.mark.parametrize("name", ["2.1", "3.1", "dc/1"])
def test_counted_problem_looks_like_the_plain_one_but_is_its_own(name):
    kept, plain = [], lvtest.get(name)
    benchmark.run(kept.append, name, starts=1)
    methods = [each for each in dir(plain) if callable(getattr(plain, each)) and (each == "__call__" or each[0] != "_")]
    for each in methods:
        assert inspect.signature(getattr(kept[0], each)) == inspect.signature(getattr(plain, each))
        assert getattr(kept[0], each).__name__ == getattr(plain, each).__name__
    assert (isinstance(kept[0], type(plain)), str(kept[0]), len({plain, *kept})) == (True, str(plain), 3)
    assert kept[0](plain.x0) == plain(plain.x0)


def test_problem_of_an_earlier_trial_is_not_evaluated_for_free():
    kept = []
    rows = benchmark.run(lambda p: kept.append(p) or (kept[0](p.x0) and p.x0), "2.1", starts=1)
    assert [row.status for row in rows] == ["finished", "error"]
    assert "cannot be counted" in rows[1].message


@pytest.mark.parametrize(
    "result",
    [
        (1, 2),
        ([1, 2], 5.0),
        (np.array([1, 2]), "x", {}),
        {"x": [1, 2]},
        SimpleNamespace(X=[1, 2]),
        [[1], [2]],
        [[1, 2]],
    ],
)
def test_usual_results_are_understood(result):
    assert benchmark.run(lambda p: result, "2.1")[0].x == (1, 2)


@pytest.mark.parametrize("result", [5.0, (5.0, [1, 2, 3]), {"solution": [1, 2]}, [1, 2, 3]])
def test_other_results_are_told_what_to_return(result):
    assert "a tuple with x first" in benchmark.run(lambda p: result, "2.1")[0].message


@pytest.mark.parametrize(
    "result", [(5.0, [1, 2]), [np.float64(5), np.array([1, 2]), "done"], {"x_single_best": [1, 2]}]
)
def test_results_of_pyswarms_and_pynomad_are_taken(result):
    assert benchmark.run(lambda p: result, "2.1")[0].x == (1, 2)
