"""The DC problems of Joki, Bagirov, Karmitsa and Mäkelä: the printed optima, beside what we find from the starts."""

from __future__ import annotations

from typing import Any

from .._core.catalogue import get
from .._core.problems.classes import Problem
from ..solvers import solve
from . import Table, status_of, with_progress

_FIXED: tuple[int | None, ...] = (None,)
_SIZES = dict.fromkeys(range(1, 11), _FIXED) | {4: (2, 5, 10), 5: (2, 5, 10), 10: (2, 4, 5, 10)}
"""By problem: the published sizes, up to n = 10."""
_TOLERANCE = 1e-6
"""The same as dca's tolerance on its step."""


def _row(p: Problem, method: str | None) -> dict[str, Any]:
    assert p.f_opt is not None
    r = solve(p, method)
    return {
        "id": p.id,
        "n": p.n,
        "method": r.method,
        "published": p.f_printed,
        "f_opt": p.f_opt,
        "ours": r.f,
        "reached": r.f <= p.f_opt + _TOLERANCE * max(1, abs(p.f_opt)),
        "nit": r.nit,
        "nfev": r.nfev,
        "ngev": r.ngev,
        "status": status_of(r),
        "note": p.note if method == "dca" else "",
    }


def table(name: str) -> Table:
    problems = [get(f"dc/{number}", n=n) for number, sizes in _SIZES.items() for n in sizes]
    rows: list[dict[str, Any]] = []
    for p in with_progress(problems):
        rows += [_row(p, method) for method in ("dca", "bundle", None)]
    methods = dict.fromkeys(row["method"] for row in rows)
    reached = (f"{method} {sum(row['reached'] for row in rows if row['method'] == method)}" for method in methods)
    return Table(
        "Joki, Bagirov, Karmitsa and Mäkelä: the published optima, and ours by dca, by bundle, and by the default,\n"
        "which is bfgs-restarts with restarts by bundle. "
        "f_opt is the global minimum. All three methods are local, so they may converge above it.",
        rows,
        f"Of {len(problems)}, these come within 1e-6 max(1, |f_opt|) of f_opt: {', '.join(reached)}",
    )
