"""Whether a run is worse than a stored one."""

from __future__ import annotations

import math
from typing import NamedTuple

from .._base.errors import RangeError
from .._base.inputs import number
from .._optima.judging import allowance
from ._consistency import Rows, case_function, checked, described, listed, some, warn
from ._row import Row


class Regression(NamedTuple):
    before: Row
    after: Row
    reason: str

    def __str__(self) -> str:
        return f"{self.after.solver} on {self.after.problem}, start {self.after.start}: {self.reason}"


def regressions(rows: Rows, baseline: Rows, *, slack: float = 0.2) -> list[Regression]:
    """The rows that are worse than the baseline's row for the same solver, problem and start. Either may be a file.

    Worse is: not solved any more; an error, a crash or a timeout where there was none; solved with more than
    1 + `slack` times the evaluations; or unsolved in both, with more than 1 + `slack` times the gap.
    """
    factor = 1 + number(slack, "regressions", "slack", 0)
    pairs, unpaired = paired(rows, baseline)
    if unpaired:
        which = some(f"{row.solver} on {described(row)} (n = {row.n})" for row in unpaired)
        warn(f"{len(unpaired)} rows of the baseline have none to be compared with: {which}")
    if uncounted := sum(not (before.counted and after.counted) for before, after in pairs):
        warn(f"the counts of {uncounted} rows are incomplete, and are not compared")
    return [Regression(before, after, reason) for before, after in pairs if (reason := _worse(before, after, factor))]


def paired(rows: Rows, baseline: Rows) -> tuple[list[tuple[Row, Row]], list[Row]]:
    """The pairs (before, after), and the baseline's rows of the run's solvers that are in no pair."""
    new, old = listed(rows), listed(baseline)
    solvers = {row.solver for row in new} & {row.solver for row in old}
    new, old = checked(*([row for row in run if row.solver in solvers] for run in (new, old)))
    case_of = case_function(new, old)
    left = {(row.solver, case_of(row)): row for row in old}
    pairs = [(before, row) for row in new if (before := left.pop((row.solver, case_of(row)), None))]
    if not pairs:
        raise RangeError("the run and the baseline have no solver, problem, size and start in common")
    return pairs, list(left.values())


def _worse(before: Row, after: Row, factor: float) -> str:
    if after.failure and not before.failure:
        return after.failure
    if before.solved and not after.solved:
        return f"missed, with F = {after.f:.10g} and violation {after.violation:.1e}; it was {before.verdict}"
    if before.solved and not (before.counted and after.counted):
        return ""
    if before.solved:
        counts = {"nfev": (before.nfev, after.nfev), "ngev": (before.ngev, after.ngev)}
        return ", ".join(
            f"{name} rose from {old} to {new}" for name, (old, new) in counts.items() if new > factor * old
        )
    if after.solved or math.isnan(before.f):
        return ""
    gap = 0.0 if math.isnan(before.target) else abs(before.f - before.target)
    if not after.f <= before.f + (factor - 1) * gap + allowance(before.f):
        return f"F rose from {before.f:.10g} to {after.f:.10g}"
    return ""
