"""Puts rows from tables and papers on the footing of the run that they stand beside."""

from __future__ import annotations

from ._comparable import warn
from ._judge import limits_of, with_limits
from ._naming import enumerate_some
from ._published import is_published
from ._row import Row
from ._store import Rows, load_rows


def joined(rows: Rows) -> list[Row]:
    """The rows for a report. Those of a table are judged as the run's, and published ones kept to its problems."""
    listed = load_rows(rows)
    if not any(row.source for row in listed):
        return listed
    own = [row for row in listed if not is_published(row)]
    run = [row for row in listed if not row.source] or own
    if own:
        listed = _on_problems_of(own, listed)
    return [judged_like(run[0], row) if run and row.source else row for row in listed]


def judged_like(model: Row, row: Row) -> Row:
    """The row, at the other's tolerance and feasibility."""
    limits = limits_of(model)
    return row if model.settings is None or limits_of(row) == limits else with_limits(row, limits)


def _on_problems_of(own: list[Row], rows: list[Row]) -> list[Row]:
    problems = {(row.problem, row.n) for row in own}
    kept = [row for row in rows if (row.problem, row.n) in problems]
    if gone := {row.solver for row in rows} - {row.solver for row in kept}:
        warn(f"{enumerate_some(sorted(gone))} has none of the benchmark's problems, and is left out")
    return kept
