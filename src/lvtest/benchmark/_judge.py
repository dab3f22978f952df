"""A verdict is a view of a row's measurements: this takes another, at another tolerance or a smaller budget."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core.base.errors import RangeError
from .._core.base.inputs import integer, number
from .._core.problems.classes import Problem
from .._optima.judging import FEASIBILITY, Judgement, judge_measured
from ._comparable import warn
from ._naming import case_namer, enumerate_some
from ._problems import problem_of
from ._reported import judge_reported
from ._row import LIMITS, Row, most_evaluations, stopping_budget
from ._store import Rows, load_rows

_WHO = "benchmark.judge"
_COUNTS = ("nfev", "ngev")

Counts = tuple[int, int]
"""nfev and ngev."""


def judge(
    rows: Rows,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float | None = None,
    budget: int | None = None,
    simplex_gradients: int | None = None,
) -> list[Row]:
    """Judge the rows of a benchmark at another tolerance, or cut its trials at a smaller budget.

    No solver is run, and no file is changed. What is not given stays as it is in the rows. For a deterministic solver
    that does not read ``p.budget``, the status, verdict, F and history are those of a run with these settings.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    rtol, atol : float, optional
        F may lie ``rtol * abs(target) + atol`` above the target. Pass 0 to take back one that the rows had.
    feasibility : float, optional
        The largest constraint violation that a result may have.
    budget : int, optional
        The limit on ``nfev``, and separately on ``ngev``. A trial that went beyond it gets the status "budget", and
        as its result the best feasible value up to there. That holds for a recorded row too.
    simplex_gradients : int, optional
        K, for a budget of K (n + 1) on a problem of n variables, in place of `budget`.

    Returns
    -------
    list of Row
        New rows, in the same order.

    Raises
    ------
    RangeError
        If an option is out of range; if the budget is above one that stopped a trial; or if a trial on a constrained
        problem is to be cut under another `feasibility` than that of its run.

    Warns
    -----
    UserWarning
        If a direct run could have another result, which the rows cannot tell.

    Notes
    -----
    A row keeps F and the counts at each improvement, but only its last point. So a trial that is cut has ``seconds``
    NaN, and ``x`` empty unless it had found that point by then. If it asked for both values and derivatives, a count
    that did not reach the budget is interpolated between two improvements, and is named in ``estimated``. Profiles
    use the counts at the improvements, which are exact.

    The history holds the points that were feasible in the run. Under another `feasibility` it stays, and on a
    constrained problem it is named in ``estimated``.

    Examples
    --------
    >>> def walk(p):  # F is 0, -2.9 and -3 at these points
    ...     return min([[0, 0], [0, -2.9], [0, -3]], key=p.value)
    >>> rows = lvtest.benchmark.run(walk, "test19/DEM")
    >>> (row,) = lvtest.benchmark.judge(rows, budget=2)
    >>> row.status, row.f, row.verdict
    ('budget', -2.9, 'missed')
    >>> lvtest.benchmark.judge(rows, budget=2, rtol=0.1)[0].verdict
    'reached'
    """
    given = {"rtol": rtol, "atol": atol, "feasibility": feasibility}
    limits = {name: number(value, _WHO, name, 0) for name, value in given.items() if value is not None}
    if budget is not None and simplex_gradients is not None:
        raise RangeError(f"{_WHO} takes budget or simplex_gradients, and not both")
    if budget is not None:
        budget = integer(budget, _WHO, "budget", 1)
    if simplex_gradients is not None:
        simplex_gradients = integer(simplex_gradients, _WHO, "simplex_gradients", 1)

    stored = load_rows(rows)
    name_of = case_namer(stored)
    judged = []
    doubtful = []
    for row in stored:
        own_budget = simplex_gradients * (row.n + 1) if simplex_gradients else budget
        try:
            new = with_budget(row, own_budget) if own_budget else row
            new = with_limits(new, limits) if limits else new
        except RangeError as error:
            raise RangeError(f"{row.solver} on {name_of(row)} cannot be judged so: {error}") from None
        judged.append(new)
        if _is_in_doubt(row, new):
            doubtful.append(f"{row.solver} on {name_of(row)}")
    if doubtful:
        warn(f"a direct run could have another best point, which the row does not hold, for {enumerate_some(doubtful)}")
    return judged


def limits_of(row: Row) -> dict[str, Any]:
    """The rtol, atol and feasibility by which a row was judged. Without its settings, its tolerance stands in."""
    if row.settings:
        return {name: getattr(row.settings, name) for name in LIMITS}
    return {"rtol": None, "atol": None if math.isnan(row.tolerance) else row.tolerance, "feasibility": FEASIBILITY}


def with_limits(row: Row, changes: Mapping[str, Any]) -> Row:
    """The row with its verdict under these changes of rtol, atol and feasibility."""
    old = limits_of(row)
    if row.settings is None and "rtol" in changes:
        old["atol"] = None
    limits = old | dict(changes)
    p = _require_problem(row)
    estimated = row.estimated
    if limits["feasibility"] != old["feasibility"] and _may_be_constrained(row) and not row.source:
        if not row.x and math.isfinite(row.f):
            raise RangeError("it is cut at a point that was not kept, so its feasibility must stay that of the run")
        estimated = tuple(dict.fromkeys([*estimated, "history"]))

    found = judge_stored(p, row, limits)
    verdict = found.verdict
    # Without the point, only the earlier verdict can show that a low value came of divergence.
    if verdict != "unknown" and not row.x and not row.source and has_diverged(row):
        verdict = "missed"
    settings = row.settings and row.settings._replace(**limits)
    return dataclasses.replace(
        row, verdict=verdict, target=found.target, tolerance=found.tolerance, settings=settings, estimated=estimated
    )


def judge_stored(p: Problem, row: Row, limits: Mapping[str, Any]) -> Judgement:
    """The verdict on a row's stored F and violation, under these rtol, atol and feasibility."""
    if row.source:
        return unless_failed(judge_reported(p, row, limits), row)
    x = np.array(row.x) if row.x else None
    violation = row.violation
    if x is None and math.isnan(violation):  # a point that was not kept was feasible, so this is at most the limit
        violation = limits["feasibility"]
    return unless_failed(judge_measured(p, row.f, violation, x, **limits), row)


def unless_failed(found: Judgement, row: Row) -> Judgement:
    """A trial that raised, crashed or timed out is missed, however low its F."""
    if row.failure and found.verdict != "unknown":
        return found._replace(verdict="missed", reason=row.failure)
    return found


def with_budget(row: Row, budget: int) -> Row:
    """The row of the same trial under this budget."""
    if (stopped_at := stopping_budget(row)) is not None and stopped_at < budget:
        raise RangeError(f"a budget of {stopped_at} stopped it, so it must be run again for one of {budget}")
    row = dataclasses.replace(row, settings=row.settings and row.settings._replace(budget=budget))
    if most_evaluations(row) <= budget:
        return row
    if row.source:
        return _cut_reported(row, budget)
    if "history" in row.estimated:
        raise RangeError("its history is that of another feasibility, so it cannot be cut")

    cut = with_limits(_cut(row, budget), {})
    # Without the point, only the end of the whole trial can show that a low value came of divergence.
    if cut.verdict == "lower" and not cut.x and has_diverged(row):
        return dataclasses.replace(cut, verdict="missed")
    return cut


def _require_problem(row: Row) -> Problem:
    p = problem_of(row)
    if p is None:
        raise RangeError(f"{row.problem} at n = {row.n} is not one of lvtest's problems")
    return p


def _may_be_constrained(row: Row) -> bool:
    """The constraints of a modified problem are not known from its row."""
    return _require_problem(row)._is_constrained or row.modified


def _cut_reported(row: Row, budget: int) -> Row:
    """A table has no value from before the end. Of the counts, only that which reached the budget is known."""
    nfev, ngev = (budget if count == most_evaluations(row) else None for count in (row.nfev, row.ngev))
    lost: dict[str, Any] = {
        "f": math.nan,
        "f_printed": "",
        "violation": math.nan,
        "x": (),
        "x_printed": "",
        "nit": None,
    }
    return with_limits(dataclasses.replace(row, status="budget", nfev=nfev, ngev=ngev, **lost), {})


def _cut(row: Row, budget: int) -> Row:
    """The measurements up to the first call that the budget would refuse. The verdict is yet to be made."""
    path = _counts_on_the_way(row)
    beyond = next(at for at, counts in enumerate(path) if max(counts) > budget)
    (nfev, ngev), estimated = _counts_at(budget, path[beyond - 1], path[beyond])
    if row.ngev and _lacks_ngev_history(row):  # the path's own ngev are estimates
        estimated.add("ngev")
        if path[-1][1] > budget:  # so the place of the cut is one too
            estimated.add("nfev")
    estimated.update(row.estimated)

    history = row.history[: beyond - 1]
    f = history[-1][1] if history else math.nan
    # A row keeps only its last point, which is the result of the cut trial too if it had been found by then.
    has_point = f == row.f and row.violation <= limits_of(row)["feasibility"]
    if has_point:
        violation = row.violation
    elif history and not _may_be_constrained(row):
        violation = 0.0
    else:
        violation = math.nan
    return dataclasses.replace(
        row,
        status="budget",
        verdict="unknown",
        f=f,
        violation=violation,
        nfev=nfev,
        ngev=ngev,
        seconds=math.nan,
        message="",
        nit=None,
        raised_at="",
        x=row.x if has_point else (),
        history=history,
        ngev_history=row.ngev_history[: beyond - 1],
        estimated=tuple(name for name in _COUNTS if name in estimated),
    )


def _lacks_ngev_history(row: Row) -> bool:
    """As the first results files do. It is not filled in on reading, since an estimate would then pass for a count."""
    return bool(row.history) and not row.ngev_history


def _counts_on_the_way(row: Row) -> list[Counts]:
    """The counts at the beginning, at each improvement, and at the end."""
    nfevs = [nfev for nfev, _ in row.history]
    last_nfev, last_ngev = row.nfev or 0, row.ngev or 0
    ngevs = row.ngev_history
    if _lacks_ngev_history(row):  # ngev is taken to have grown in step with nfev
        ngevs = tuple(nfev * last_ngev // max(1, last_nfev) for nfev in nfevs)
    return [(0, 0), *zip(nfevs, ngevs, strict=True), (last_nfev, last_ngev)]


def _counts_at(budget: int, before: Counts, after: Counts) -> tuple[Counts, set[str]]:
    """Where the line between two known pairs of counts first meets the budget; and which counts that only estimates."""
    spans = list(zip(before, after, strict=True))
    exceeding = [(low, high) for low, high in spans if high > budget]
    fraction = min((budget - low) / (high - low) for low, high in exceeding)
    nfev, ngev = (round(low + fraction * (high - low)) for low, high in spans)
    estimated = set()
    for name, (low, high) in zip(_COUNTS, spans, strict=True):
        is_at_budget = high > budget and len(exceeding) == 1
        if not (is_at_budget or low == min(high, budget)):
            estimated.add(name)
    return (nfev, ngev), estimated


def has_diverged(row: Row) -> bool:
    """A feasible result that is low enough is missed for no other reason."""
    is_infeasible = row.violation > limits_of(row)["feasibility"]
    return row.verdict == "missed" and row.f - row.target <= row.tolerance and not (is_infeasible or row.failure)


def _is_in_doubt(old: Row, new: Row) -> bool:
    """The result of a stopped trial is its best feasible point, so it rests on the history."""
    if new.status != "budget":
        return False
    is_cut = (old.nfev, old.ngev) != (new.nfev, new.ngev)
    if is_cut and old.source:
        return True
    if is_cut and _lacks_ngev_history(old) and most_evaluations(old) != old.nfev:
        return True
    return "history" in new.estimated and "history" not in old.estimated and new.verdict == "missed"
