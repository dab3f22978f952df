"""The profiles are those of their definitions, and their pictures say what is counted."""

import dataclasses
import math

import numpy as np
import pytest
from matplotlib.figure import Figure

import lvtest
from lvtest import benchmark, interop, plots

PROBLEMS = [f"test19/{k}" for k in range(1, 13)]


@pytest.fixture(scope="module")
def rows():
    budgets = {"CG": 400, "Nelder-Mead": 60, "BFGS": 1000}
    runs = (benchmark.run(interop.ScipySolver(name), PROBLEMS, starts=1, budget=k) for name, k in budgets.items())
    return [row for run in runs for row in run]


def cost_by_definition(row, tau, budget=math.inf):
    for (nfev, f), ngev in zip(row.history, row.ngev_history, strict=True):
        if f - row.target <= tau * (row.f0 - row.target) and max(nfev, ngev) <= budget:
            return nfev + ngev
    return math.inf


@pytest.mark.filterwarnings("ignore:the budgets favour")
@pytest.mark.parametrize("tau", [1e-1, 1e-3, 1e-6])
def test_data_profile_is_that_of_more_and_wild(rows, tau):
    curves = benchmark.data_profile(rows, tau)
    assert any(len(curve.x) for curve in curves.values())
    for name, curve in curves.items():
        kappas = [cost_by_definition(row, tau) / (row.n + 1) for row in rows if row.solver == name]
        assert curve.x.tolist() == sorted(filter(math.isfinite, kappas)) and curve.cases == 24


@pytest.mark.parametrize("tau", [1e-1, 1e-3, 1e-6])
def test_performance_profile_is_that_of_dolan_and_more_at_equal_budgets(rows, tau):
    ratios = {row.solver: [] for row in rows}
    for case in {(row.problem, row.start) for row in rows}:
        own = [row for row in rows if (row.problem, row.start) == case]
        budget = min((row.settings.budget for row in own if row.status == "budget"), default=math.inf)
        costs = {row.solver: cost_by_definition(row, tau, budget) for row in own}
        for name, cost in costs.items():
            ratios[name] += [cost / min(costs.values())] if cost < math.inf else []
    found = benchmark.performance_profile(rows, tau)
    assert {name: curve.x.tolist() for name, curve in found.items()} == {k: sorted(v) for k, v in ratios.items()}


@pytest.mark.parametrize("options", [{}, {"tau": 1e-3}, {"count": "total"}, {"tau": 0.1, "reference": "best"}])
def test_twins_with_different_budgets_have_one_curve(options):
    solver = interop.ScipySolver("Nelder-Mead", xatol=1e-10, fatol=1e-12)
    runs = (benchmark.run({f"{k}": solver}, PROBLEMS[1:7], budget=k, rtol=1e-2, atol=1e-2) for k in (50, 2000))
    short, long = benchmark.performance_profile([row for run in runs for row in run], **options).values()
    assert short.x.tolist() == long.x.tolist() != []


def visits(*points, result=None):
    return lambda p: [p.value(x) for x in points] and result


@pytest.mark.filterwarnings("ignore:1 of 4 trials raised")
def test_later_work_does_not_undo_a_pass_but_failure_and_divergence_do():
    best = lvtest.get("HS78").x_opt
    far = np.array([-1e3, 1e3, 1e3, 1e3, 1e3])
    solvers = {
        "wanders off": visits(best, best + 1, result=best + 1),
        "raises": lambda p: p.value(best) / 0,
        "diverges": visits(best, far, result=far),
        "only tries a far point": visits(far, best + 1, result=best + 1),
    }
    curves = benchmark.data_profile(benchmark.run(solvers, "HS78"), tau=1e-3)
    assert [len(curve.x) for curve in curves.values()] == [1, 0, 0, 0]


@pytest.mark.filterwarnings("ignore:some were run from different starts")
def test_case_has_one_initial_value():
    (good,) = benchmark.run({"good": visits([1.5, 1.5])}, "2.1")  # F is 20 at the start, and 7.3 there
    (worse,) = benchmark.run({"worse": visits([9, 9], [3, 3])}, "2.1")
    recorded = dataclasses.replace(worse, recorded=True, f0=6642.0)
    assert [len(curve.x) for curve in benchmark.data_profile([good, recorded], tau=0.5).values()] == [1, 0]


def test_totals_are_those_of_the_table_and_the_axis_says_which():
    best = [0, -3]
    rows = benchmark.run({"early": visits(best, *[[1, 1]] * 9), "late": visits([1, 1], best)}, "DEM")
    for count, ratios, words in [("first", [1, 2], "until the test is met"), ("total", [5, 1], "total evaluations")]:
        assert [curve.x[0] for curve in benchmark.performance_profile(rows, count=count).values()] == ratios
        for draw in (plots.performance_profile, plots.data_profile):
            assert words in draw(rows, ax=Figure().subplots(), count=count).get_xlabel()


def test_data_profile_ends_at_each_solvers_budget():
    def slow(p):
        for k in range(200):
            p.value([0, -3 + 2.0**-k])

    runs = (benchmark.run({f"{k}": slow}, "DEM", simplex_gradients=k, atol=1e-6) for k in (3, 10, 50))
    ax = plots.data_profile([row for run in runs for row in run], ax=Figure().subplots())
    assert [line.get_xydata()[-1].tolist() for line in ax.lines] == [[3, 0], [10, 1], [ax.get_xlim()[1], 1]]


def test_convergence_draws_the_gap_that_was_reached():
    solvers = {f"{gap}": visits([1, 1], [0, -3 + gap]) for gap in (2.0**-12, 2.0**-36)}
    ax = plots.convergence(benchmark.run(solvers, "DEM", atol=1e-3), "DEM", ax=Figure().subplots())
    assert [line.get_ydata()[-1] for line in ax.lines] == [2.0**-12, 2.0**-36]
