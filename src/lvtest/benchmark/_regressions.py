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
    """A trial whose result is worse than in the baseline. ``str()`` describes it in one line.

    Attributes
    ----------
    before : Row
        The baseline's row.
    after : Row
        The new row.
    reason : str
        What became worse, such as "nfev rose from 20 to 31".
    """

    before: Row
    after: Row
    reason: str

    def __str__(self) -> str:
        return f"{self.after.solver} on {self.after.problem}, start {self.after.start}: {self.reason}"


def regressions(rows: Rows, baseline: Rows, *, slack: float = 0.2) -> list[Regression]:
    """Find the trials whose results are worse than in a baseline run.

    Rows are paired by solver, problem, size and start. The new row of a pair is worse if:

    - it ended in an error, a crash or a timeout, and the old one did not;
    - it is not solved, and the old one is;
    - both are solved, and ``nfev`` or ``ngev`` exceeds ``1 + slack`` times its old value; or
    - neither is solved, and the new F is NaN or exceeds ``f + slack * gap + 1e-7 * abs(f) + 1e-9``. Here f is the old
      F, which must be finite, and gap is ``abs(f - target)``, or 0 if no optimum is known.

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
        If no rows can be paired, or if they cannot be compared, as when their starts or tolerances differ.

    Warns
    -----
    UserWarning
        If the new run lacks some of a solver's old rows, if counts are incomplete, or if settings differ.

    Examples
    --------
    >>> old = lvtest.benchmark.run({"mine": lambda p: min([p.x0, [0, -3]], key=p.value)}, "test19/DEM")
    >>> new = lvtest.benchmark.run({"mine": lambda p: p.x0}, "test19/DEM")
    >>> [(each.before.verdict, each.after.verdict) for each in lvtest.benchmark.regressions(new, old)]
    [('reached', 'missed')]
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
