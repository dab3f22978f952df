"""What `lvtest bench` and `lvtest record` print about rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from .._base.tables import format_table, printable, short_names

if TYPE_CHECKING:
    from ..benchmark import Row

_MAX_FAILURES = 3
_MAX_MISSES = 20


def summary(rows: list[Row]) -> str:
    """A line of totals for each solver, and then its failures and misses."""
    from ..benchmark._naming import case_namer

    titles = {"budget": "out of budget", "error": "errors"}
    seen = {row.status for row in rows}
    titles |= {status: status for status in ("crashed", "timeout") if status in seen}
    name_of = case_namer(rows)
    lines = []
    remarks: list[str] = []
    for solver, short_name in short_names(row.solver for row in rows).items():
        own = [row for row in rows if row.solver == solver]
        lines.append([short_name, *_totals(own, titles)])
        remarks += _remarks(solver, own, name_of)
    if any(name in row.estimated for row in rows for name in ("nfev", "ngev")):
        remarks.append("~ marks a count that is interpolated, since trials were cut at a smaller budget")
    header = ("solver", "rows", "reached", "nfev", "ngev", *titles.values())
    return "\n".join([format_table(header, lines), *map(printable, remarks)])


def _totals(rows: list[Row], statuses: Iterable[str]) -> list[str]:
    """The cells of one solver, which end with the number of rows of each status."""
    from ..benchmark._naming import count_text

    solved = sum(row.solved for row in rows)
    by_status = Counter[str](row.status for row in rows)
    cells = [str(len(rows)), str(solved), count_text(rows, "nfev"), count_text(rows, "ngev")]
    return cells + [str(by_status[status]) for status in statuses]


def _remarks(solver: str, rows: list[Row], name_of: Callable[[Row], str]) -> Iterator[str]:
    from ..benchmark._naming import enumerate_some

    for row in [row for row in rows if row.failure][:_MAX_FAILURES]:
        yield f"{solver} on {name_of(row)} {row.failure}"
    if missed := [name_of(row) for row in rows if row.verdict == "missed"]:
        yield f"{solver} missed {enumerate_some(missed, _MAX_MISSES)}"
    if pointless := [name_of(row) for row in rows if row.nfev and not (row.x or row.history or row.failure)]:
        yield f"{solver} evaluated no feasible point with a finite F on {enumerate_some(pointless)}"
    if uncounted := sum(not row.counted and not row.recorded for row in rows):
        yield f"{solver}: not all evaluations could be counted on {uncounted} rows"
    if shared := sum(not row.counted and row.recorded for row in rows):
        advice = "to begin a new run, initiate or open the problem again, in the thread that solves it"
        yield f"{solver}: the counts of {shared} rows may be those of several runs; {advice}"
