"""The cost at which each solver solves each case, from which the profiles are made."""

from __future__ import annotations

import dataclasses
import math
from typing import NamedTuple

import numpy as np

from .._core.base.arrays import Array
from .._core.base.errors import RangeError
from .._core.base.inputs import choice, number
from .._core.problems.landscape import UNBOUNDED
from . import _comparable
from ._joining import joined
from ._judge import has_diverged, with_budget
from ._naming import case_namer, enumerate_some
from ._row import LIMITS, Row, has_feasible_result, most_evaluations, stopping_budget
from ._store import Rows

COSTS = ("evaluations", "nfev", "ngev", "nit", "seconds")
COUNTS = ("first", "total")
REFERENCES = ("target", "best")
_MIN_SECONDS = 1e-6
"""A ratio needs a positive cost, so a time is at least this, and a count at least 1."""

Counts = tuple[int | None, int | None]
"""nfev and ngev."""


@dataclasses.dataclass(frozen=True)
class Measure:
    """When a case is solved, and what that has cost. The fields are the arguments of the profiles."""

    tau: float | None
    cost: str
    reference: str
    count: str

    @classmethod
    def checked(cls, tau: float | None, cost: str, reference: str, count: str) -> Measure:
        cost = choice(cost, "cost", COSTS)
        reference = choice(reference, "reference", REFERENCES)
        count = choice(count, "count", COUNTS)
        if tau is not None:
            tau = number(tau, "a profile", "tau", 0)
        elif reference == "best":
            raise RangeError('reference="best" has no effect without tau')
        return cls(tau, cost, reference, count)


class Costs(NamedTuple):
    solvers: list[str]
    costs: Array
    """Of shape (solvers, cases), with inf where a solver fails."""
    cases: list[list[Row]]
    measure: Measure
    """As it was applied: its `count` is "total" wherever there are only totals."""


def costs_of(given: Rows, measure: Measure, has_equal_budgets: bool) -> Costs:
    """With `has_equal_budgets`, the rows of each case are cut at the least budget that stopped one."""
    rows = _comparable.without_repeats(joined(given))
    limits = LIMITS if measure.tau is None else ["feasibility"]
    _comparable.require_comparable(_comparable.by_case(rows).values(), limits)
    rows = _without_unknown_costs(rows, measure)
    if measure.cost in ("nit", "seconds") or any(row.source for row in rows):
        measure = dataclasses.replace(measure, count="total")

    cases = _cases(rows, measure)
    _comparable.warn_of_other_problems(cases)
    if measure.cost not in ("nit", "seconds"):
        _comparable.warn_of_counting(cases)
    if measure.count == "first" and any("history" in row.estimated for row in rows):
        _comparable.warn("the costs are taken at points that were feasible in the run, which had another feasibility")
    if has_equal_budgets:
        cases = _with_equal_budgets(cases)

    solvers = {name: at for at, name in enumerate(dict.fromkeys(row.solver for row in rows))}
    costs = np.full((len(solvers), len(cases)), np.inf)
    for at, own in enumerate(cases):
        for row, counts in zip(own, _counts_when_solved(own, measure), strict=True):
            cost = None if counts is None else cost_of(row, measure.cost, counts)
            if cost is not None:
                costs[solvers[row.solver], at] = cost
    return Costs(list(solvers), costs, cases, measure)


def cost_of(row: Row, cost: str, counts: Counts) -> float | None:
    """None if it is not known."""
    if cost == "seconds":
        return None if math.isnan(row.seconds) else max(row.seconds, _MIN_SECONDS)
    if cost == "nit":
        return None if row.nit is None else max(1, row.nit)
    nfev, ngev = counts
    parts = {"nfev": [nfev], "ngev": [ngev], "evaluations": [nfev, ngev]}[cost]
    if None in parts or not row.counted:
        return None
    return max(1, sum(part or 0 for part in parts))


def _counts_when_solved(rows: list[Row], measure: Measure) -> list[Counts | None]:
    """For each row of one case; None if it does not solve it."""
    best = min((f for row in rows if not math.isnan(f := _lowest_value(row))), default=math.nan)
    known = next((row.target for row in rows if not math.isnan(row.target)), best)
    # A recorded row has F at its first point, which for a population method is a random one.
    f0 = min((row.f0 for row in rows if not math.isnan(row.f0)), default=math.nan)

    found = []
    for row in rows:
        f_lowest = known if math.isnan(row.target) else row.target
        if measure.reference == "best":
            f_lowest = best
        counts: Counts | None
        if measure.tau is None:
            counts = _counts_by_verdict(row)
        else:
            counts = _counts_by_test(row, f_lowest, measure.tau * abs(f0 - f_lowest))
        found.append((row.nfev, row.ngev) if counts and measure.count == "total" else counts)
    return found


def _counts_by_verdict(row: Row) -> Counts | None:
    if not row.solved:
        return None
    return _comparable.counts_at_first_pass(row, row.target, row.tolerance) or (row.nfev, row.ngev)


def _counts_by_test(row: Row, f_lowest: float, gap: float) -> Counts | None:
    """The test of Moré and Wild (2009): the first feasible evaluation that passes counts, whatever comes later."""
    if row.failure or has_diverged(row):
        return None
    at_first_pass = _comparable.counts_at_first_pass(row, f_lowest, gap)
    if has_feasible_result(row) and row.f - f_lowest <= gap:
        return at_first_pass or (row.nfev, row.ngev)
    # Under another feasibility than the run's, only the result is known to be feasible.
    return None if "history" in row.estimated else at_first_pass


def _lowest_value(row: Row) -> float:
    """The least feasible F that a solver found. Where F is unbounded, only its result is taken for a minimum."""
    if row.failure or has_diverged(row):
        return math.nan
    if row.history and row.problem not in UNBOUNDED and "history" not in row.estimated:
        return row.history[-1][1]
    return row.f if has_feasible_result(row) else math.nan


def _with_equal_budgets(cases: list[list[Row]]) -> list[list[Row]]:
    """Otherwise a solver would rank above its own twin for having had the larger budget."""
    equal = []
    lost = []
    for rows in cases:
        budget = min(filter(None, map(stopping_budget, rows)), default=None)
        if budget:
            lost += [row.solver for row in rows if row.source and most_evaluations(row) > budget]
            rows = [_cut(row, budget) for row in rows]
        equal.append(rows)
    if lost:
        _comparable.warn(
            f"{len(lost)} rows of {enumerate_some(lost)} took more evaluations than a budget that stopped another "
            "solver, and have only totals; they count as not solved within it"
        )
    return equal


def _cut(row: Row, budget: int) -> Row:
    """The time and the iterations are known only of the whole trial, and stay."""
    if most_evaluations(row) <= budget or row.failure or has_diverged(row):
        return row
    return dataclasses.replace(with_budget(row, budget), seconds=row.seconds, nit=row.nit)


def _without_unknown_costs(rows: list[Row], measure: Measure) -> list[Row]:
    """A cost that is not known matters only where the case is solved."""
    lacking = {row.solver for row in rows if cost_of(row, measure.cost, (row.nfev, row.ngev)) is None}
    unknown: dict[str, None] = {}
    for own in _comparable.by_case(rows).values() if lacking else ():
        for row, counts in zip(own, _counts_when_solved(own, measure), strict=True):
            if counts and cost_of(row, measure.cost, (row.nfev, row.ngev)) is None:
                unknown[row.solver] = None
    if not unknown:
        return rows

    solvers = ", ".join(unknown)
    if measure.cost == "seconds":
        cause = f"the time of {solvers} is not known: a table gives none, and nor does a trial that was cut"
    elif measure.cost == "nit":
        cause = f"the iterations of {solvers} are not all known"
    else:
        cause = f"the evaluations of {solvers} could not all be counted, or are not given"
    known = [row for row in rows if row.solver not in unknown]
    if not known:
        raise RangeError(f"{cause}; compare by another cost")
    _comparable.warn(f"{cause}, so it is left out")
    return known


def _cases(rows: list[Row], measure: Measure) -> list[list[Row]]:
    """The rows of each case that the profile covers."""
    common = _comparable.common_cases(_comparable.by_case(rows), "and are left out")
    if not common:
        raise RangeError("a profile needs a problem that every solver was run on, at one size and from one start")
    _comparable.warn_of_weights(common)
    known = [own for own in common.values() if not _lacks_optimum(own)]
    if len(known) == len(common) or measure.reference == "best":
        return list(common.values())

    name_of = case_namer(rows)
    unknown = enumerate_some(name_of(own[0]) for own in common.values() if _lacks_optimum(own))
    if measure.tau is not None:
        _comparable.warn(f"the best value that any solver found is used as the optimum of {unknown}")
        return list(common.values())
    if not known:
        raise RangeError("a profile needs a problem with a known optimum, or tau to judge by the best value found")
    _comparable.warn(f"without tau, the problems with no known optimum are left out: {unknown}")
    return known


def _lacks_optimum(rows: list[Row]) -> bool:
    return any(math.isnan(row.target) for row in rows)
