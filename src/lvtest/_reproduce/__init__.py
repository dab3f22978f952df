"""Re-runs the papers' tables. Each module has `table(name)`, and is loaded on first use."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .._support.progress import Progress

if TYPE_CHECKING:
    from ..solvers import Result

TABLES = {
    **dict.fromkeys(("2.1", "3.1", "4.1"), "report"),
    **{f"luksan-{number}": "luksan" for number in range(1, 6)},
    **{f"fsqp-{number}": "fsqp" for number in (1, 2)},
    **dict.fromkeys(("assf-grids", "assf-small", "assf-methods"), "assf"),
    **dict.fromkeys(("assf-small-methods", "assf-random"), "assf_comparisons"),
    "dc": "dc",
}
SIZED = ("assf-grids", "assf-methods")
"""The tables that take q."""
DRAWN = ("assf-methods", "assf-small-methods", "assf-random")
"""The tables that have a figure."""

_STATUSES = {
    "converged": "the method stopped by itself, and a restart from a nearby point finds no lower F, within a tolerance",
    "unconfirmed": "the method met its own stopping rule; restarts would take too long at this size",
    "refuted": "the method stopped by itself, but a restart from a nearby point finds a lower F, so this is not a "
    "local minimum, even if it has the published value; solve() reports this as stalled",
    "stalled": "the method makes no further progress, and restarts from nearby points do not confirm its F",
    "budget": "the limit on iterations or evaluations was reached before the method's stopping rule was met",
    "stopped": "a callback ended the run by the paper's rule: x is within a given distance of the known minimiser",
    "qp-failed": "a quadratic programme could not be solved",
    "non-finite": "F or a gradient is not finite at an iterate",
    "infeasible": "no feasible point was found",
    "unbounded": "F appears to be unbounded below",
}

_Item = TypeVar("_Item")


class Table(NamedTuple):
    """A re-run table. Each row maps the names of the columns to its cells."""

    title: str
    rows: list[dict[str, Any]]
    summary: str

    def statuses(self) -> dict[str, str]:
        """The meaning of each status in the rows."""
        used = {row.get("status") for row in self.rows}
        return {status: meaning for status, meaning in _STATUSES.items() if status in used}


def reproduce(name: str, **options: Any) -> Table:
    found: Table = importlib.import_module(f"{__name__}.{TABLES[name]}").table(name, **options)
    return found


def status_of(r: Result) -> str:
    """The status, with "refuted" for a run that is "stalled" because a restart lowers F."""
    return "refuted" if r._is_refuted else r.status


def with_progress(items: Sequence[_Item]) -> Iterator[_Item]:
    with Progress(len(items)) as progress:
        for item in items:
            yield item
            progress.advance()
