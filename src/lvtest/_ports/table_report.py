"""What `lvtest compare` says of a table of a port's outputs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from .._support.tables import format_table, printable
from .diagnosis import Outcome, compare
from .table import PortTable


class TableReport:
    """Compares the `wanted` ids, all of which the table must have; or, if there are none, all its problems."""

    def __init__(self, table: PortTable, wanted: list[str], tolerance: float) -> None:
        self.table = table
        self.tolerance = tolerance
        chosen = [p for p in table.samples if p.id in wanted or not wanted]
        self.outcomes = [compare(p, table.samples[p], tolerance) for p in chosen]
        present = {p.id for p in chosen}
        self.absent = [id for id in wanted if id not in present]

    @property
    def passed(self) -> bool:
        return not self.absent and not any(each.faults for each in self.outcomes)

    def as_json(self) -> dict[str, Any]:
        reading = {"tolerance": self.tolerance, "columns": self.table.columns, "ignored": self.table.ignored}
        return {"format": 1, **reading, "absent": self.absent, "problems": list(map(_facts, self.outcomes))}

    def __str__(self) -> str:
        header = ("id", "name", "n", "points", "probes", "compared", "verdict")
        lines = []
        for each in self.outcomes:
            if each.faults:
                lines += ["", f"{each.problem}:", *(f"  {line}" for line in (*each.faults, *each.causes))]
        lines += ["", self._columns_read(), self._probes_used(), *self._excuses(), *self._verdict()]
        return "\n".join([format_table(header, list(map(_cells, self.outcomes))), *map(printable, lines)])

    def _columns_read(self) -> str:
        columns = (role if role == title else f"{title!r} as {role}" for role, title in self.table.columns.items())
        note = f"Read the columns {', '.join(columns)}"
        if self.table.ignored:
            note += f"; ignored {', '.join(self.table.ignored)}"
        return note

    def _probes_used(self) -> str:
        points = sum(each.points for each in self.outcomes)
        note = f"{sum(each.probes for each in self.outcomes)} of the {points} points are our probes"
        if lacking := sum(each.probes < each.all_probes for each in self.outcomes):
            note += f". {lacking} problems lack some probes, so an error there may go unnoticed; see lvtest probes"
        return note

    def _excuses(self) -> Iterator[str]:
        excused = sum((each.excused for each in self.outcomes), Counter[str]())
        if count := excused["digits"]:
            largest = max(each.largest_rounding for each in self.outcomes)
            yield (
                f"{count} points agree only to the digits printed, and differ by up to {largest:.1g} max(1, |value|). "
                "Print 17 digits to hold the tolerance there"
            )
        if count := excused["kink"]:
            yield f"{count} points lie on a kink, where the port has another subgradient"
        if count := excused["not finite"]:
            yield f"{count} points have no finite value here or in the port"

    def _verdict(self) -> Iterator[str]:
        if self.absent:
            yield f"The table has no row of {', '.join(self.absent)}"
        editions = " and ".join(dict.fromkeys(each.problem.edition for each in self.outcomes))
        matching = sum(not each.faults for each in self.outcomes)
        total = len(self.outcomes) + len(self.absent)
        verdict = f"{matching} of {total} problems match edition {editions}, at the tolerance {self.tolerance:g}"
        if any(each.excused["digits"] for each in self.outcomes):
            verdict += " or to the digits printed"
        yield verdict


def _facts(outcome: Outcome) -> dict[str, object]:
    p = outcome.problem
    rest = outcome._asdict()
    del rest["problem"]
    return {"id": p.id, "name": p.name, "n": p.n, "edition": p.edition, "passed": not outcome.faults, **rest}


def _cells(outcome: Outcome) -> list[str]:
    p = outcome.problem
    if not outcome.faults:
        verdict = "matches"
    elif outcome.only_start_differs:
        verdict = "only the START DIFFERS"
    else:
        verdict = f"DIFFERS at {outcome.differing}"
    probes = f"{outcome.probes} of {outcome.all_probes}"
    return [p.id, p.name, str(p.n), str(outcome.points), probes, ", ".join(outcome.parts), verdict]
