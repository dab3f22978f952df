"""Checked results as the rows of a benchmark."""

from __future__ import annotations

import dataclasses
from collections import Counter
from collections.abc import Mapping
from typing import Any

from .._core.base.errors import InputTypeError, RangeError
from .._core.native.tallies import uncounted
from ..benchmark._reported import reported_row
from ..benchmark._row import Row, Settings
from .checked import Checked

_MAX_COUNT_DIGITS = 18
"""A longer number is no count, and would not fit in 64 bits."""

Run = tuple[str, int]
"""A start as the table writes it, and how many earlier rows of that solver and problem have it too."""


@uncounted
def rows_of(checked: list[Checked], source: str, limits: Mapping[str, Any]) -> list[Row]:
    """One for each result. Those of a results file are as they were stored, and a table's may lack their solver."""
    if stored := [row.stored for row in checked if row.stored]:
        return stored
    settings = Settings()._replace(**limits)
    return [_reported(row, start, source, settings) for row, start in zip(checked, _starts(checked), strict=True)]


def labelled(rows: list[Row], label: str | None, default: str) -> list[Row]:
    """A label takes the place of the only solver's name, and is added to the names of several."""
    if not isinstance(label, str | None):
        raise InputTypeError(f"the label must be a string, got {label!r:.80}")
    if label is not None and not label.strip():
        raise RangeError("the label is empty")
    solvers = {row.solver for row in rows}
    names = {}
    for solver in solvers:
        if label and solver and len(solvers) > 1:
            names[solver] = f"{solver} ({label})"
        else:
            names[solver] = label or solver or default
    if len(set(names.values())) < len(names):
        raise RangeError(f"the rows that name no solver would be taken for those of {default}; give a label")
    return [dataclasses.replace(row, solver=names[row.solver]) for row in rows]


def _starts(checked: list[Checked]) -> list[int]:
    """0, 1, ... for the runs of each problem. What the table calls one start has one number for all its solvers."""
    seen = Counter[tuple[object, ...]]()
    runs: list[tuple[object, Run]] = []
    runs_by_problem: dict[object, dict[Run, None]] = {}
    # A table that counts from 0 has the published start there, even if some problem lacks that row.
    published = {("0", 0): None} if any(row.start == "0" for row in checked) else {}
    for row in checked:
        problem = row.problem.id, row.problem.edition, *row.problem.sizes.values()
        run = row.start, seen[problem, row.solver, row.start]
        seen[problem, row.solver, row.start] += 1
        runs.append((problem, run))
        runs_by_problem.setdefault(problem, published.copy())[run] = None

    numbers: dict[tuple[object, Run], int] = {}
    for key, found in runs_by_problem.items():
        ordered = list(found)
        if all(_count(start) is not None for start, _ in ordered):
            ordered.sort(key=lambda run: (int(run[0]), run[1]))
        numbers |= {(key, run): number for number, run in enumerate(ordered)}
    return [numbers[each] for each in runs]


def _count(cell: str) -> int | None:
    """None for a mean, a dash or anything else that is no count."""
    return int(cell) if cell.isdecimal() and len(cell) <= _MAX_COUNT_DIGITS else None


def _reported(row: Checked, start: int, source: str, settings: Settings) -> Row:
    found = row.judgement
    if not row.x:
        found = found._replace(violation=row.violation)
    nit, nfev, ngev = (_count(row.counts.get(name, "")) for name in ("nit", "nfev", "ngev"))
    return reported_row(
        row.solver,
        row.problem,
        source,
        row.typed,
        found,
        settings,
        start=start,
        x=row.x,
        fault=row.fault,
        nit=nit,
        nfev=nfev,
        ngev=ngev,
    )
