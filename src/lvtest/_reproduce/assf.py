"""The counts of Zhou and Yang (2020): Tables 4 and 7 for Examples 1 to 10, and Table 6 for Examples 12 to 45."""

from __future__ import annotations

from typing import Any

from .._base.errors import RangeError
from .._base.progress import Progress
from .._catalogue import get
from .._problems.published import published
from ..solvers import solve
from . import Table


def _row(line: dict[str, str], q: int | None, progress: Progress) -> dict[str, Any]:
    p = get(f"assf/{line['example']}", q=q)
    r = solve(p, "assf", workers=-1, callback=lambda iterate: progress.advance(0, f"{p.id}, iteration {iterate.nit}"))
    assert p.f_opt is not None
    return (
        {"example": line["example"], "q": line["q"], "f_opt": p.f_opt, "ours": r.f}
        | {"reached": r.f <= p.f_opt + 3e-3 * max(1, abs(p.f_opt))}
        | {
            "iterations": int(line["iterations"]),
            "nit": r.nit,
            "evaluations": int(line["evaluations"]),
            "nfev": r.nfev,
        }
        | {"active": line["active_share"], "our active": f"{r.active_share:.4f}", "status": r.status}
    )


def table(name: str, q: int = 100_000) -> Table:
    lines = [line for line in published("assf2020") if (int(line["example"]) <= 10) == (name == "assf-grids")]
    if name == "assf-grids":
        sizes = sorted({int(line["q"]) for line in lines})
        if q not in sizes:
            raise RangeError(f"the paper has counts for q of {', '.join(map(str, sizes))}, got {q}")
        lines = [line for line in lines if int(line["q"]) == q]
    rows = []
    with Progress(len(lines)) as progress:
        for line in lines:
            rows.append(_row(line, q if name == "assf-grids" else None, progress))
            progress.advance()
    missed = [row["example"] for row in rows if not row["reached"]]
    return Table(
        "Zhou and Yang (2020): the published iterations, evaluations and active share, each with ours beside it.\n"
        "The counts are only roughly reproducible: the paper's runs could also stop at another solver's value.",
        rows,
        f"{len(rows) - len(missed)} of {len(rows)} come within 3e-3 max(1, |f_opt|) of f_opt, or below it"
        + f"; missed: {', '.join(missed)}" * bool(missed),
    )
