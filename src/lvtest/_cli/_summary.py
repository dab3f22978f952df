"""What `lvtest bench` and `lvtest record` print about rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from .._base.tables import format_table, printable, short_names

if TYPE_CHECKING:
    from ..benchmark import Row

_MAX_FAILURES = 3
_MAX_MISSES = 20


def summary(rows: list[Row]) -> str:
    """A line of totals for each solver, and then its failures and misses."""
    from ..benchmark._naming import case_namer, count_text

    titles = {"budget": "out of budget", "error": "errors"}
    titles |= {status: status for status in ("crashed", "timeout") if any(row.status == status for row in rows)}
    name_of = case_namer(rows)
    lines = []
    remarks: list[str] = []
    for solver, short_name in short_names(row.solver for row in rows).items():
        own = [row for row in rows if row.solver == solver]
        statuses = Counter(row.status for row in own)
        totals = [str(len(own)), str(sum(row.solved for row in own)), count_text(own, "nfev"), count_text(own, "ngev")]
        lines.append([short_name, *totals, *(str(statuses[status]) for status in titles)])
        remarks += _remarks(solver, own, name_of)
    if any(name in row.estimated for row in rows for name in ("nfev", "ngev")):
        remarks.append("~ marks a count that is interpolated, since trials were cut at a smaller budget")
    header = ("solver", "rows", "reached", "nfev", "ngev", *titles.values())
    return "\n".join([format_table(header, lines), *map(printable, remarks)])


def _remarks(solver: str, rows: list[Row], name_of: Callable[[Row], str]) -> Iterator[str]:
    from ..benchmark._naming import enumerate_some

    for row in [row for row in rows if row.failure][:_MAX_FAILURES]:
        yield f"{solver} on {name_of(row)} {row.failure}"
    if missed := [name_of(row) for row in rows if row.verdict == "missed"]:
        yield f"{solver} missed {enumerate_some(missed, _MAX_MISSES)}"
    if pointless := [name_of(row) for row in rows if row.nfev and not (row.x or row.history or row.failure)]:
        yield f"{solver} evaluated no feasible point with a finite F on {enumerate_some(pointless)}"
    if uncounted := sum(not row.counted for row in rows):
        yield f"{solver}: not all evaluations could be counted on {uncounted} rows"
