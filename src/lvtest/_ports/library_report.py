"""What `lvtest compare` says of a shared library of the original routines."""

from __future__ import annotations

from typing import Any

from .._core.native.spec import EDITIONS
from .._support.tables import format_table, json_ready
from .library import PARTS, Comparison


class LibraryReport:
    """It shows the differences from the edition that matches most problems, and then has most equal in every bit."""

    def __init__(self, rows: list[Comparison]) -> None:
        self.rows = rows
        scores = {edition: sum(row.matches(edition) for row in rows) for edition in EDITIONS}
        self.score = max(scores.values())
        nearest = [edition for edition in EDITIONS if scores[edition] == self.score]
        self.shown = max(nearest, key=self._count_identical)
        self.failed = sum(bool(row.failure) for row in rows)
        self.matching = nearest if self.score and self.score + self.failed == len(rows) else []

    @property
    def passed(self) -> bool:
        return not any(map(self._faults, self.rows))

    def as_json(self) -> dict[str, Any]:
        problems = [json_ready(self._facts(row)) for row in self.rows]
        return {"format": 1, "matches": self.matching, "nearest": self.shown, "problems": problems}

    def __str__(self) -> str:
        total = len(self.rows)
        table = format_table(["id", "name", *PARTS, "matches", "every bit"], list(map(self._cells, self.rows)))
        faults = [f"{row.problem}: {fault}" for row in self.rows for fault in self._faults(row)]
        identical = self._count_identical(self.shown)
        if self.matching:
            verdict = f"The library matches edition {' and '.join(self.matching)}"
        else:
            verdict = f"The library matches no edition; {self.shown} is nearest"
        verdict += f": {self.score} of {total} problems agree"
        if self.failed:
            verdict += f", {self.failed} could not run"
        lines = [f"Largest relative differences from edition {self.shown}", "", table, "", *faults]
        lines.append(f"{identical} of {total} problems are identical to edition {self.shown} in every bit")
        return "\n".join([*lines, verdict])

    def _count_identical(self, edition: str) -> int:
        return sum(row.is_identical(edition) for row in self.rows)

    def _faults(self, row: Comparison) -> list[str]:
        if row.failure:
            return [row.failure]
        return [each.where for each in row.differences[self.shown].values() if not each.matches]

    def _facts(self, row: Comparison) -> dict[str, Any]:
        return {
            "id": row.problem.id,
            "name": row.problem.name,
            **{part: None if row.failure else row.differences[self.shown][part].size for part in PARTS},
            "matches": [edition for edition in EDITIONS if row.matches(edition)],
            "identical": [edition for edition in EDITIONS if row.is_identical(edition)],
            "faults": self._faults(row),
        }

    def _cells(self, row: Comparison) -> list[str]:
        facts = self._facts(row)
        names = [facts["id"], facts["name"]]
        if row.failure:
            return [*names, *("-" for _ in PARTS), "FAILED", "-"]
        sizes = [f"{facts[part]:.1g}" for part in PARTS]
        return [*names, *sizes, _editions(facts["matches"]) or "NONE", _editions(facts["identical"]) or "-"]


def _editions(matched: list[str]) -> str:
    return "all" if len(matched) == len(EDITIONS) else ", ".join(matched)
