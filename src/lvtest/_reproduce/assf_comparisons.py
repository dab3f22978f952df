"""Zhou and Yang (2020): five methods on Examples 12 to 45 (Tables 3 and 6), and on Example 11 (Tables 2, 5 and 8)."""

from __future__ import annotations

from itertools import groupby
from typing import Any, NamedTuple

from .._core.catalogue import get
from .._core.problems.classes import Problem
from .._core.problems.published import published
from .._support.progress import Progress
from ..solvers import Iterate, Result, solve
from . import Table, status_of
from .assf import COUNTS_CAVEAT, METHODS, METHODS_NOTE, count_reached, reaches, timed_run
from .assf_ranking import Rows, describe_first_places, distinct_runs, ranks


class _Size(NamedTuple):
    n: int
    q: int

    def __str__(self) -> str:
        return f"n = {self.n}, q = {self.q}"


class _Minimum(NamedTuple):
    f: float
    source: str


_LARGE = (_Size(n=1000, q=1000),)
"""The sizes of Example 11 that take more than a few minutes. Restarts and the default solver take far longer there."""


def table(name: str, large: bool = False) -> Table:
    return _random(large) if name == "assf-random" else _small()


def _lines(file: str) -> list[dict[str, str]]:
    """The published lines of the methods that we have."""
    return [line for line in published(file) if line["method"] in METHODS]


def _beside(line: dict[str, str], r: Result, seconds: float, f_opt: float) -> dict[str, Any]:
    """The columns that both tables have. Where the published run failed, its counts are None."""
    row: dict[str, Any] = {"method": r.method, "f_opt": f_opt, "ours": r.f, "reached": reaches(r.f, f_opt)}
    row |= {"seconds": None, "our seconds": seconds}
    row |= {"iterations": None, "nit": r.nit}
    row |= {"evaluations": None, "nfev": r.nfev}
    if not line["failure"]:
        row["seconds"] = float(line["seconds"])
        row["iterations"] = int(line["iterations"])
        row["evaluations"] = int(line["evaluations"])
    return row


def _outcomes(line: dict[str, str], r: Result) -> dict[str, str]:
    return {"their failure": line["failure"], "status": status_of(r)}


def _small() -> Table:
    lines = _lines("assf2020_small")
    rows = []
    with Progress(len(lines)) as progress:
        for line in lines:
            p = get(f"assf/{line['example']}")
            r, seconds = timed_run(p, METHODS[line["method"]], progress)
            assert p.f_opt is not None
            rows.append({"example": line["example"]} | _beside(line, r, seconds, p.f_opt) | _outcomes(line, r))
            progress.advance()
    title = [
        "Zhou and Yang (2020), Tables 3 and 6: the published seconds, iterations and evaluations, each with ours "
        "beside it.",
        METHODS_NOTE,
        COUNTS_CAVEAT,
        'Their failure "step" means that the line search found no step.',
    ]
    return Table("\n".join(title), rows, _summary(rows, "{example}", []))


def _random(large: bool) -> Table:
    left_out = () if large else _LARGE
    lines = [line for line in _lines("assf2020_random") if _size_of(line) not in left_out]
    title = [
        "Zhou and Yang (2020), Tables 2, 5 and 8: the published seconds, iterations, evaluations and active fraction "
        "on Example 11, each with ours beside it.",
        "The random data are our own, so only the ranking of the methods can be compared. The ranks are by seconds.",
        METHODS_NOTE,
        "The paper has n = 100, q = 1000 twice, with different results. We assume two draws of the data: one in a "
        "series over q, and one over n.",
        "We have one draw, so the same runs stand beside both. The summary counts them once, beside the first.",
        "Where no f_opt is stored, it is computed, as its column says. F is convex, so it has no other local minimum.",
        'Their failure "time" means more than 3600 seconds.',
    ]
    notes = [f"Left out, since it is slow: {size}. Add --large to run it" for size in left_out]
    rows = _random_rows(lines)
    return Table("\n".join(title), rows, _summary(rows, "(n = {n}, q = {q})", notes))


def _size_of(line: dict[str, str]) -> _Size:
    return _Size(int(line["n"]), int(line["q"]))


def _random_rows(lines: list[dict[str, str]]) -> Rows:
    sizes = list(dict.fromkeys(map(_size_of, lines)))
    minima = {}
    runs = {}
    with Progress(len(sizes) * (1 + len(METHODS))) as progress:
        for size in sizes:
            p = get("assf/11", n=size.n, q=size.q)
            for name, method in METHODS.items():
                runs[size, name] = timed_run(p, method, progress, confirm=size not in _LARGE)
                progress.advance()
            if size in _LARGE:
                minima[size] = _Minimum(min(runs[size, name][0].f for name in METHODS), "best of the five")
            else:
                minima[size] = _minimum(p, size, progress)
            progress.advance()

    rows = []
    for (series, size), case_lines in groupby(lines, lambda line: (line["series"], _size_of(line))):
        case = []
        for line in case_lines:
            r, seconds = runs[size, line["method"]]
            row = {"series": series, "n": size.n, "q": size.q} | _beside(line, r, seconds, minima[size].f)
            row |= {"active": line["active_share"], "our active": f"{r.active_share:.4f}"}
            row |= {"f_opt from": minima[size].source} | _outcomes(line, r)
            if size in _LARGE and r.success:
                row["status"] = "unconfirmed"
            case.append(row)
        for row, theirs, ours in zip(case, ranks(case, "seconds"), ranks(case, "our seconds"), strict=True):
            rows.append(row | {"rank": theirs, "our rank": ours})
    return rows


def _minimum(p: Problem, size: _Size, progress: Progress) -> _Minimum:
    """The stored f_opt, or else the value of the default solver, which is none of the five that it is to judge."""
    if p.f_opt is not None:
        return _Minimum(p.f_opt, "stored")

    def callback(iterate: Iterate) -> None:
        progress.advance(0, f"f_opt at {size}, iteration {iterate.nit}")

    r = solve(p, callback=callback)
    return _Minimum(r.f, r.method if r.success else f"{r.method}, unconfirmed")


def _summary(rows: Rows, case_name: str, notes: list[str]) -> str:
    """`case_name` is a template, which a row fills in."""
    runs = distinct_runs(rows)
    sentences = [count_reached(runs)]
    for method in METHODS.values():
        missed = [case_name.format_map(row) for row in runs if row["method"] == method and not row["reached"]]
        if missed:
            sentences.append(f"Missed by {method}: {', '.join(missed)}")
    return ".\n".join([*sentences, describe_first_places(rows), *notes])
