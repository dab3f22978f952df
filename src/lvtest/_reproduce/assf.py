"""Zhou and Yang (2020): Tables 1, 4 and 7 for Examples 1 to 10, and Table 6 for Examples 12 to 45."""

from __future__ import annotations

import time
from typing import Any

from .._base.errors import RangeError
from .._base.progress import Progress
from .._catalogue import get
from .._problems.published import published
from ..solvers import Iterate, solve
from . import Table, status_of

METHODS = {"ASSF": "assf", "SPF": "spf", "TAF": "taf", "ASAF": "asaf", "AF": "aggregate"}
"""Our name for each of the paper's methods."""
_TOLERANCE = 3e-3
"""By their Lemma 7, the smoothing function is within 3 t of F, and the runs end at t = 1e-3."""
_REACHED = "come within 3e-3 max(1, |f_opt|) of f_opt, or below it"
_COUNTS_CAVEAT = "The counts are only roughly reproducible: the paper's runs could also stop at another solver's value."


def _row(line: dict[str, str], q: int | None, is_comparison: bool, progress: Progress) -> dict[str, Any]:
    p, method = get(f"assf/{line['example']}", q=q), METHODS[line.get("method", "ASSF")]
    began = ended = time.perf_counter()

    def callback(iterate: Iterate) -> None:
        nonlocal ended
        ended = time.perf_counter()  # the restart after the last iteration is not part of the paper's method
        progress.advance(0, f"{p.id}, iteration {iterate.nit}")

    r = solve(p, method, workers=-1, callback=callback)
    seconds = round(ended - began, 4)
    assert p.f_opt is not None
    return (
        {"example": line["example"], "q": line["q"]}
        | ({"method": method} if is_comparison else {})
        | {"f_opt": p.f_opt, "ours": r.f, "reached": r.f <= p.f_opt + _TOLERANCE * max(1, abs(p.f_opt))}
        | ({"seconds": float(line["seconds"]), "our seconds": seconds} if is_comparison else {})
        | {"iterations": int(line["iterations"]), "nit": r.nit}
        | {"evaluations": int(line["evaluations"]), "nfev": r.nfev}
        | {"active": line["active_share"], "our active": f"{r.active_share:.4f}", "status": status_of(r)}
    )


def _rows(lines: list[dict[str, str]], q: int | None, is_comparison: bool = False) -> list[dict[str, Any]]:
    rows = []
    with Progress(len(lines)) as progress:
        for line in lines:
            rows.append(_row(line, q, is_comparison, progress))
            progress.advance()
    return rows


def _on_grids(q: int, methods: list[str]) -> list[dict[str, str]]:
    lines = published("assf2020_grids")
    sizes = sorted({int(line["q"]) for line in lines})
    if q not in sizes:
        raise RangeError(f"the paper has counts for q of {', '.join(map(str, sizes))}, got {q}")
    return [line for line in lines if int(line["q"]) == q and line["method"] in methods]


def _comparison(q: int) -> Table:
    rows = _rows(_on_grids(q, list(METHODS)), q, is_comparison=True)
    reached = (f"{name} {sum(row['reached'] for row in rows if row['method'] == name)}" for name in METHODS.values())
    return Table(
        "Zhou and Yang (2020), Tables 1, 4 and 7: the published seconds, iterations, evaluations and active fraction, "
        "each with ours beside it.\nTheir AF is our aggregate. Their SSF is left out, since the paper only cites it. "
        f"Their seconds are MATLAB's, on another machine.\n{_COUNTS_CAVEAT}",
        rows,
        f"Of {len(rows) // len(METHODS)}, these {_REACHED}: {', '.join(reached)}",
    )


def table(name: str, q: int = 100_000) -> Table:
    if name == "assf-methods":
        return _comparison(q)
    rows = _rows(_on_grids(q, ["ASSF"]), q) if name == "assf-grids" else _rows(published("assf2020"), None)
    missed = [row["example"] for row in rows if not row["reached"]]
    return Table(
        "Zhou and Yang (2020): the published iterations, evaluations and active fraction, each with ours beside it.\n"
        + _COUNTS_CAVEAT,
        rows,
        f"{len(rows) - len(missed)} of {len(rows)} {_REACHED}" + f"; missed: {', '.join(missed)}" * bool(missed),
    )
