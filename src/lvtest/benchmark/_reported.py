"""Rows that stand for a line of a table: they have a value and totals, but no history."""

from __future__ import annotations

import math
from decimal import Decimal

from .._optima.judging import Judgement
from .._problems.classes import Problem
from ._row import Row, Settings

UNKNOWN_START = "not known"
"""The `start_id` of a table's further runs of a problem."""


def reported_row(
    solver: str,
    p: Problem,
    source: str,
    printed: Decimal,
    found: Judgement,
    settings: Settings,
    *,
    start: int = 0,
    x: tuple[float, ...] = (),
    nit: int | None = None,
    nfev: int | None = None,
    ngev: int | None = None,
) -> Row:
    """`printed` is F as the source gives it, or NaN; `found` is its verdict under the `settings`."""
    return Row(
        solver=solver,
        problem=p.id,
        edition=p.edition,
        n=p.n,
        q=p.sizes.get("q"),
        start=start,
        status="finished",
        verdict=found.verdict,
        f=found.f if math.isfinite(found.f) else math.nan,
        violation=math.nan if found.violation is None else found.violation,
        f0=math.nan if start else p._initial_value,
        target=found.target,
        tolerance=found.tolerance,
        nfev=nfev,
        ngev=ngev,
        seconds=math.nan,
        message="",
        x=x,
        history=(),
        counting="points",
        settings=settings._replace(budget=None),
        nit=nit,
        start_id=UNKNOWN_START if start else "",
        source=source,
        f_printed=str(printed) if printed.is_finite() else "",
    )
