"""Performance and data profiles as data. `lvtest.plots` draws them."""

from __future__ import annotations

import math
import warnings
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.errors import RangeError
from .._base.inputs import choice, number
from .._optima.judging import FEASIBILITY
from ._regressions import Rows, listed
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
    names, costs, _ = _costs(listed(rows), tau, cost)
    return relative_profiles(names, costs)


def relative_profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    """From a row of costs for each solver, with inf for a case that it failed."""
    least = costs.min(axis=0)
    return _profiles(names, costs / np.where(np.isfinite(least), least, 1))


def data_profile(rows: Rows, tau: float | None = None, *, cost: str = "evaluations") -> dict[str, Profile]:
    """Moré and Wild (2009): by solver, the share of cases solved within the cost x (n + 1). The rest is as above."""
    names, costs, sizes = _costs(listed(rows), tau, cost)
    return _profiles(names, costs / (sizes + 1))


def _profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    solved = (np.sort(row[np.isfinite(row)]) for row in costs)
    cases = costs.shape[1]
    return {name: Profile(x, np.arange(1, len(x) + 1) / cases, cases) for name, x in zip(names, solved, strict=True)}


def _costs(rows: list[Row], tau: float | None, cost: str) -> tuple[list[str], Array, Array]:
    """The solvers' names; their costs, of shape (solvers, cases), with inf where they fail; and each case's n."""
    cost, share = choice(cost, "cost", COSTS), None if tau is None else number(tau, "a profile", "tau", 0)
    rows = [row for row in rows if not math.isnan(row.target)]
    if not rows:
        raise RangeError("a profile needs at least one row with a known optimum")
    if cost != "seconds" and (uncounted := dict.fromkeys(row.solver for row in rows if not row.counted)):
        said = f"the evaluations of {', '.join(uncounted)} could not all be counted"
        if not (rows := [row for row in rows if row.solver not in uncounted]):
            raise RangeError(f"{said}; compare by seconds")
        warnings.warn(f"{said}, so it is left out", stacklevel=3)
    names = {name: i for i, name in enumerate(dict.fromkeys(row.solver for row in rows))}
    cases = {case: i for i, case in enumerate(dict.fromkeys(map(_case, rows)))}
    costs, sizes = np.full((len(names), len(cases)), np.inf), np.zeros(len(cases))
    for row in rows:
        at = cases[_case(row)]
        costs[names[row.solver], at], sizes[at] = _cost(row, share, cost), row.n
    return list(names), costs, sizes


def _case(row: Row) -> tuple[object, ...]:
    return row.problem, row.edition, row.n, row.q, row.start


def _cost(row: Row, tau: float | None, cost: str) -> float:
    gap = row.tolerance if tau is None else max(row.tolerance, tau * (row.f0 - row.target))
    feasible = row.violation <= FEASIBILITY or any(f == row.f for _, f in row.history[-1:])
    # A result within the tolerance that is missed all the same is infeasible, or has run off.
    if not (row.solved or (feasible and row.tolerance < row.f - row.target <= gap)):
        return math.inf
    if cost == "seconds":
        return max(row.seconds, _TICK)
    nfev, ngev = row.nfev, row.ngev
    at = next((at for at, (_, f) in enumerate(row.history) if f - row.target <= gap), None)
    ran_off = at is not None and row.history[at][1] < min(row.f, row.target) - gap
    if at is not None and not ran_off:
        nfev, ngev = row.history[at][0], row.ngev_history[at] if row.ngev_history else ngev
    return max(1, {"nfev": nfev, "ngev": ngev}.get(cost, nfev + ngev))
