"""Tables 2.1, 3.1 and 4.1 of Lukšan and Vlček (2000), by the default methods from the starts."""

from __future__ import annotations

from typing import Any

from .._core.catalogue import problems
from .._optima.judging import judge_point
from ..solvers import solve
from . import Table, status_of, with_progress

_COLLECTIONS = {"2.1": "test06", "3.1": "test19", "4.1": "test22"}


def table(name: str) -> Table:
    rtol, atol = (1e-6, 1e-7) if name == "3.1" else (1e-7, 1e-9)
    rows: list[dict[str, Any]] = []
    for p in with_progress(problems(_COLLECTIONS[name])):
        r = solve(p)
        verdict = judge_point(p, r.x, rtol=rtol, atol=atol, feasibility=1e-9).verdict
        rows.append(
            {
                "id": p.id,
                "name": p.name,
                "published": p.f_printed,
                "ours": r.f,
                "reached": verdict != "missed",
                "nit": r.nit,
                "nfev": r.nfev,
                "status": status_of(r),
                "note": p.note,
            }
        )
    reached = sum(row["reached"] for row in rows)
    nfev = sum(row["nfev"] for row in rows)
    return Table(
        f"Lukšan and Vlček (2000), Table {name}, by {r.method}",
        rows,
        f"{reached} of {len(rows)} reached, to {rtol:g} relative plus {atol:g}, with {nfev} evaluations",
    )
