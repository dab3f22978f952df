"""Zhou and Yang (2020): Tables 1, 4 and 7 for Examples 1 to 10, and Table 6 for Examples 12 to 45."""

from __future__ import annotations

import time
from functools import cache
from typing import Any

from .._core.base.errors import RangeError
from .._core.catalogue import get
from .._core.problems.classes import Problem
from .._core.problems.published import published
from .._support.progress import Progress
from ..solvers import Iterate, Result, solve
from . import Table, status_of

METHODS = {"ASSF": "assf", "SPF": "spf", "TAF": "taf", "ASAF": "asaf", "AF": "aggregate"}
"""Our name for each of the paper's methods."""
_TOLERANCE = 3e-3
"""By their Lemma 7, the smoothing function is within 3 t of F, and the runs end at t = 1e-3."""
REACHED = "come within 3e-3 max(1, |f_opt|) of f_opt, or below it"
COUNTS_CAVEAT = "The counts are only roughly reproducible: the paper's runs could also stop at another solver's value."
METHODS_NOTE = (
    "Their AF is our aggregate. Their SSF is left out, since the paper only cites it. "
    "Their seconds are MATLAB's, on another machine."
)


def reaches(f: float, f_opt: float) -> bool:
    return f <= f_opt + _TOLERANCE * max(1, abs(f_opt))


@cache
def _warm_up() -> None:
    """The first call of `solve` imports SciPy, which takes longer than most runs on the small examples."""
    solve("assf/12", "assf", maxiter=1)


def timed_run(p: Problem, method: str, progress: Progress, confirm: bool = True) -> tuple[Result, float]:
    """The result, and the seconds up to the last iteration: the restarts after it are not the paper's method."""
    _warm_up()
    label = " ".join([p.id, *(f"{name}={size}" for name, size in p.sizes.items())])
    began = ended = time.perf_counter()

    def callback(iterate: Iterate) -> None:
        nonlocal ended
        ended = time.perf_counter()
        progress.advance(0, f"{label}, {method}, iteration {iterate.nit}")

    r = solve(p, method, workers=-1, callback=callback, confirm=confirm)
    return r, round(ended - began, 4)


def _row(line: dict[str, str], q: int | None, is_comparison: bool, progress: Progress) -> dict[str, Any]:
    p = get(f"assf/{line['example']}", q=q)
    method = METHODS[line.get("method", "ASSF")]
    r, seconds = timed_run(p, method, progress)
    assert p.f_opt is not None
    row: dict[str, Any] = {"example": line["example"], "q": line["q"]}
    if is_comparison:
        row["method"] = method
    row |= {"f_opt": p.f_opt, "ours": r.f, "reached": reaches(r.f, p.f_opt)}
    if is_comparison:
        row |= {"seconds": float(line["seconds"]), "our seconds": seconds}
    row |= {"iterations": int(line["iterations"]), "nit": r.nit}
    row |= {"evaluations": int(line["evaluations"]), "nfev": r.nfev}
    row |= {"active": line["active_share"], "our active": f"{r.active_share:.4f}"}
    return row | {"status": status_of(r)}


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


def count_reached(rows: list[dict[str, Any]]) -> str:
    """A sentence on how many cases each of the five methods solves."""
    counts = (f"{name} {sum(row['reached'] for row in rows if row['method'] == name)}" for name in METHODS.values())
    return f"Of {len(rows) // len(METHODS)}, these {REACHED}: {', '.join(counts)}"


def _comparison(q: int) -> Table:
    rows = _rows(_on_grids(q, list(METHODS)), q, is_comparison=True)
    return Table(
        "Zhou and Yang (2020), Tables 1, 4 and 7: the published seconds, iterations, evaluations and active fraction, "
        f"each with ours beside it.\n{METHODS_NOTE}\n{COUNTS_CAVEAT}",
        rows,
        count_reached(rows),
    )


def table(name: str, q: int = 100_000) -> Table:
    if name == "assf-methods":
        return _comparison(q)
    rows = _rows(_on_grids(q, ["ASSF"]), q) if name == "assf-grids" else _rows(published("assf2020"), None)
    missed = [row["example"] for row in rows if not row["reached"]]
    summary = f"{len(rows) - len(missed)} of {len(rows)} {REACHED}"
    if missed:
        summary += f"; missed: {', '.join(missed)}"
    return Table(
        "Zhou and Yang (2020): the published iterations, evaluations and active fraction, each with ours beside it.\n"
        + COUNTS_CAVEAT,
        rows,
        summary,
    )
