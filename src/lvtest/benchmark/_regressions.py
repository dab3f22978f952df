"""Whether a run is worse than a stored one."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection
from typing import NamedTuple

from .._core.base.errors import RangeError
from .._core.base.inputs import number
from .._optima.judging import allowance
from . import _comparable
from ._joining import judged_like
from ._judge import limits_of, with_budget, with_limits
from ._naming import general, in_parentheses, value_text, violation_text
from ._problems import problem_of
from ._row import Row, most_evaluations, stopping_budget
from ._store import Rows, load_rows

_DIGITS = 10


class Regression(NamedTuple):
    """A trial whose result is worse than in the baseline. ``str()`` describes it in one line.

    Attributes
    ----------
    before : Row
        The baseline's row.
    after : Row
        The new row, judged as the baseline's was.
    reason : str
        What became worse, such as "nfev rose from 20 to 31".
    """

    before: Row
    after: Row
    reason: str

    def __str__(self) -> str:
        row = self.after
        p = problem_of(row)
        details = list(p.sizes) if p else []
        if row.edition != "corrected":
            details.append("edition")
        return f"{row.solver} on {row.problem}, start {row.start}{in_parentheses(row, details)}: {self.reason}"


def regressions(rows: Rows, baseline: Rows, *, slack: float = 0.2) -> list[Regression]:
    """Find the trials whose results are worse than in a baseline.

    Rows are paired by solver, problem, size and start, and the others are passed over. The new row is judged at the
    old one's tolerance and feasibility, and at its budget if that stopped it. It is worse if:

    - it ended in an error, a crash or a timeout, and the old one did not;
    - it is not solved, and the old one is;
    - a budget stopped it, within which the old one had finished;
    - both are solved and counted by one rule, and ``nfev`` or ``ngev`` exceeds ``1 + slack`` times its old value; or
    - neither is solved, and the new F is NaN or exceeds ``f + slack * gap + 1e-7 * abs(f) + 1e-9``. Here f is the old
      F, which must be finite, and gap is ``abs(f - target)``, or 0 if no optimum is known.

    A baseline of one solver from a table or a paper, such as "published:pbun", serves for every solver of the rows,
    and is judged at their tolerance.

    Parameters
    ----------
    rows : iterable of Row, or path
        The new rows, or the results file that holds them.
    baseline : iterable of Row, or path
        The old rows, or their file.
    slack : float, default 0.2
        The relative increase in a count or in the gap that is allowed.

    Returns
    -------
    list of Regression
        In the order of `rows`; empty if nothing is worse.

    Raises
    ------
    RangeError
        If no rows can be paired, or if they cannot be compared, as when their starts differ.

    Warns
    -----
    UserWarning
        If the editions differ, or if the counts of a solved trial are incomplete.

    Examples
    --------
    >>> old = lvtest.benchmark.run({"mine": lambda p: min([p.x0, [0, -3]], key=p.value)}, "test19/DEM")
    >>> new = lvtest.benchmark.run({"mine": lambda p: p.x0}, "test19/DEM")
    >>> [(each.before.verdict, each.after.verdict) for each in lvtest.benchmark.regressions(new, old)]
    [('reached', 'missed')]
    """
    factor = 1 + number(slack, "regressions", "slack", 0)
    pairs, _ = pair_up(load_rows(rows), load_rows(baseline))
    return find_regressions(pairs, factor)


def pair_up(new: list[Row], old: list[Row]) -> tuple[list[tuple[Row, Row]], list[Row]]:
    """The pairs (before, after), and the baseline's rows of the run's solvers that are in no pair."""
    old = for_solvers(dict.fromkeys(row.solver for row in new), old)
    solvers = {row.solver for row in new} & {row.solver for row in old}
    new, old = (_comparable.without_repeats([row for row in run if row.solver in solvers]) for run in (new, old))
    case_of = _comparable.case_function(new, old)
    left = {(row.solver, case_of(row)): row for row in old}
    pairs = [(before, row) for row in new if (before := left.pop((row.solver, case_of(row)), None))]
    if not pairs:
        raise RangeError("the rows and the baseline have no solver, problem, size and start in common")
    pairs = [(judged_like(after, before) if before.source else before, after) for before, after in pairs]
    _comparable.require_comparable(map(list, pairs), limits=())
    _comparable.warn_of_other_problems(map(list, pairs))
    return pairs, list(left.values())


def for_solvers(solvers: Collection[str], baseline: list[Row]) -> list[Row]:
    """A table or a paper of one solver, which the run does not have, is the baseline of each of the run's solvers."""
    labels = {row.solver for row in baseline}
    if len(labels) != 1 or not labels.isdisjoint(solvers) or not all(row.source for row in baseline):
        return baseline
    return [dataclasses.replace(row, solver=solver) for solver in solvers for row in baseline]


def find_regressions(pairs: list[tuple[Row, Row]], factor: float) -> list[Regression]:
    found = []
    uncounted = 0
    for before, as_run in pairs:
        after = _judged_like(before, as_run)
        uncounted += before.solved and after.solved and not (before.counted and after.counted)
        if reason := _worse(before, after, factor):
            found.append(Regression(before, after, reason))
    if uncounted:
        _comparable.warn(f"the counts of {uncounted} rows are incomplete or not given, and are not compared")
    return found


def _judged_like(before: Row, after: Row) -> Row:
    budget = stopping_budget(before)
    if budget and most_evaluations(after) > budget and _have_comparable_counts(before, after) and not after.failure:
        after = with_budget(after, budget)
    if before.settings and after.settings:
        differ = limits_of(before) != limits_of(after)
    else:
        differ = abs(before.tolerance - after.tolerance) > 0
    return with_limits(after, limits_of(before)) if differ else after


def _have_comparable_counts(before: Row, after: Row) -> bool:
    return before.counted and after.counted and not _comparable.have_other_counting([before, after])


def _worse(before: Row, after: Row, factor: float) -> str:
    if after.failure and not before.failure:
        return after.failure
    reason = _worse_result(before, after, factor)
    budget = stopping_budget(after)
    if budget is None or before.status != "finished":
        return reason
    stopped = f"its budget of {budget} stopped it"
    if reason:
        return f"{reason}; {stopped}"
    # Its counts end at the budget, and so hide how far they would have risen.
    needs_more = most_evaluations(before) <= budget and _have_comparable_counts(before, after)
    is_better = after.solved and not before.solved
    return f"{stopped}; it had finished within that" if needs_more and not is_better else ""


def _worse_result(before: Row, after: Row, factor: float) -> str:
    if before.solved and not after.solved:
        f = value_text(after, _DIGITS, general)
        return f"missed, with F = {f} and violation {violation_text(after)}; it was {before.verdict}"
    if before.solved:
        return _risen_counts(before, after, factor) if _have_comparable_counts(before, after) else ""
    if after.solved or math.isnan(before.f):
        return ""
    gap = 0.0 if math.isnan(before.target) else abs(before.f - before.target)
    if not after.f <= before.f + (factor - 1) * gap + allowance(before.f):
        return f"F rose from {general(before.f, _DIGITS)} to {general(after.f, _DIGITS)}"
    return ""


def _risen_counts(before: Row, after: Row, factor: float) -> str:
    risen = []
    for name in ("nfev", "ngev"):
        old = getattr(before, name)
        new = getattr(after, name)
        if None not in (old, new) and new > factor * old and name not in (*before.estimated, *after.estimated):
            risen.append(f"{name} rose from {old} to {new}")
    return ", ".join(risen)
