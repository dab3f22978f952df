"""Performance and data profiles as data. `lvtest.plots` draws them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.errors import RangeError
from .._base.inputs import choice, number
from .._optima.judging import FEASIBILITY
from ._consistency import Case, Rows, case_function, checked, common_cases, some, warn
from ._row import Row

COSTS = ("evaluations", "nfev", "ngev", "seconds")
_TICK = 1e-6
"""The least time, in seconds, as 1 is the least count: a ratio needs a cost above 0."""


class Profile(NamedTuple):
    """One solver's curve: at the cost `x[i]`, it has solved the share `share[i]` of the `cases`."""

    x: Array
    share: Array
    cases: int


def performance_profile(rows: Rows, tau: float | None = None, *, cost: str = "evaluations") -> dict[str, Profile]:
    """Dolan and Moré (2002): by solver, the share of cases solved within a factor x of the least cost.

    Solved means that the row is, or with `tau` that its result has F - target <= tau (F(x0) - target). The cost is that
    at which this first held: "evaluations" (nfev + ngev), "nfev" or "ngev"; or the "seconds" of the whole trial.
    """
    names, costs, _ = _costs(rows, tau, cost)
    return relative_profiles(names, costs)


def relative_profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    """From a row of costs for each solver, with inf for a case that it failed."""
    least = costs.min(axis=0)
    return _profiles(names, costs / np.where(np.isfinite(least), least, 1))


def data_profile(rows: Rows, tau: float | None = None, *, cost: str = "evaluations") -> dict[str, Profile]:
    """Moré and Wild (2009): by solver, the share of cases solved within the cost x (n + 1). The rest is as above."""
    names, costs, sizes = _costs(rows, tau, cost)
    return _profiles(names, costs / (sizes + 1))


def _profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    solved = (np.sort(row[np.isfinite(row)]) for row in costs)
    cases = costs.shape[1]
    return {name: Profile(x, np.arange(1, len(x) + 1) / cases, cases) for name, x in zip(names, solved, strict=True)}


def _costs(given: Rows, tau: float | None, cost: str) -> tuple[list[str], Array, Array]:
    """The solvers' names; their costs, of shape (solvers, cases), with inf where they fail; and each case's n."""
    cost, tau = choice(cost, "cost", COSTS), None if tau is None else number(tau, "a profile", "tau", 0)
    (rows,) = checked(given, uses_tolerance=tau is None)
    if cost != "seconds" and (uncounted := dict.fromkeys(row.solver for row in rows if not row.counted)):
        said = f"the evaluations of {', '.join(uncounted)} could not all be counted"
        if not (rows := [row for row in rows if row.solver not in uncounted]):
            raise RangeError(f"{said}; compare by seconds")
        warn(f"{said}, so it is left out")
    case_of, names = case_function(rows), {name: i for i, name in enumerate(dict.fromkeys(row.solver for row in rows))}
    common, cases = common_cases(rows, "and are left out"), dict[Case, list[Row]]()
    if not common:
        raise RangeError("a profile needs a problem that every solver was run on, at one size and from one start")
    for row in (row for row in rows if case_of(row) in common):
        cases.setdefault(case_of(row), []).append(row)
    unknown = [case for case, own in cases.items() if any(math.isnan(row.target) for row in own)]
    if unknown and tau is None:
        if len(unknown) == len(cases):
            raise RangeError("a profile needs a problem with a known optimum, or tau to judge by the best value found")
        warn(f"without tau, the problems with no known optimum are left out: {some(str(case[0]) for case in unknown)}")
        for case in unknown:
            del cases[case]
    elif unknown:
        warn(f"the best value that any solver found stands for the optimum of {some(str(case[0]) for case in unknown)}")
    costs = np.full((len(names), len(cases)), np.inf)
    for at, own in enumerate(cases.values()):
        known = [row.target for row in own if not math.isnan(row.target)]
        best = known[0] if known else min((row.f for row in own if has_feasible_result(row)), default=math.nan)
        for row in own:
            costs[names[row.solver], at] = _cost(row, best if math.isnan(row.target) else row.target, tau, cost)
    return list(names), costs, np.array([own[0].n for own in cases.values()], dtype=np.float64)


def has_feasible_result(row: Row) -> bool:
    """A result within the tolerance that is missed all the same is infeasible, or has diverged."""
    if row.failure or math.isnan(row.f) or (row.verdict == "missed" and row.f - row.target <= row.tolerance):
        return False
    allowed = row.settings.feasibility if row.settings else FEASIBILITY
    return row.solved or row.violation <= allowed or any(f == row.f for _, f in row.history[-1:])


def _cost(row: Row, target: float, tau: float | None, cost: str) -> float:
    gap = row.tolerance if tau is None else tau * abs(row.f0 - target)
    if not (row.solved if tau is None else has_feasible_result(row) and row.f - target <= gap):
        return math.inf
    if cost == "seconds":
        return max(row.seconds, _TICK)
    nfev, ngev = row.nfev, row.ngev
    at = next((at for at, (_, f) in enumerate(row.history) if f - target <= gap), None)
    diverged = at is not None and row.history[at][1] < min(row.f, target) - np.fmax(gap, row.tolerance)
    if at is not None and not diverged:
        nfev, ngev = row.history[at][0], row.ngev_history[at] if row.ngev_history else ngev
    return max(1, {"nfev": nfev, "ngev": ngev}.get(cost, nfev + ngev))
