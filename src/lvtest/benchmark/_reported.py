"""Rows that stand for a line of a table: they have a value and totals, but no history."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from .._core.problems.classes import Problem
from .._optima.judging import Judgement, allowed_violation
from .._optima.rounded import judge_rounded
from ._row import Row, Settings, finite_or_nan

UNKNOWN_START = "not known"
"""The `start_id` of a table's further runs of a problem."""
CONFIRMED = "below the best known value, at a point that was feasible"
"""Why a low value passes without its point: lvtest wrote the table, and had judged the point."""


def reported_row(
    solver: str,
    p: Problem,
    source: str,
    printed: Decimal,
    found: Judgement,
    settings: Settings,
    *,
    start: int = 0,
    x: Sequence[Decimal] = (),
    fault: str = "",
    nit: int | None = None,
    nfev: int | None = None,
    ngev: int | None = None,
) -> Row:
    """`printed` is F as the source gives it, or NaN; `found` is its verdict under the `settings`.

    A `fault` is what the source says against the result, which is then missed at any tolerance.
    """
    return Row(
        solver=solver,
        problem=p.id,
        edition=p.edition,
        n=p.n,
        q=p.sizes.get("q"),
        start=start,
        status="finished",
        verdict=found.verdict,
        f=finite_or_nan(found.f),
        violation=math.nan if found.violation is None else finite_or_nan(found.violation),
        f0=math.nan if start else p._initial_value,
        target=found.target,
        tolerance=found.tolerance,
        nfev=nfev,
        ngev=ngev,
        seconds=math.nan,
        message=fault,
        x=tuple(finite_or_nan(float(entry)) for entry in x),
        history=(),
        counting="points",
        settings=settings._replace(budget=None),
        nit=nit,
        start_id=UNKNOWN_START if start else "",
        source=source,
        f_printed="" if printed.is_nan() else str(printed),
        x_printed=" ".join(map(str, x)),
    )


def printed_f(row: Row) -> Decimal:
    """NaN if the source gives only the point."""
    return Decimal(row.f_printed or ("NaN" if row.x else repr(row.f)))


def printed_x(row: Row) -> list[Decimal]:
    return list(map(Decimal, row.x_printed.split() or map(repr, row.x)))


def judge_reported(p: Problem, row: Row, limits: Mapping[str, Any]) -> Judgement:
    """The verdict that `lvtest check` gives the line of the table under these limits."""
    found = judge_rounded(p, printed_f(row), printed_x(row), **limits)
    if row.verdict == found.verdict == "unknown":
        return found
    if row.verdict == "lower" and found.verdict == "missed" and found.gap < 0 and not row.x:
        found = found._replace(verdict="lower", reason=CONFIRMED)

    fault = row.message
    allowed = allowed_violation(p, limits.get("feasibility"))
    if not row.x and row.violation > allowed:
        fault = f"its source has it infeasible by {row.violation:.2e}, where {allowed:.2e} is allowed"
    return found._replace(verdict="missed", reason=fault, rounded=False) if fault else found
