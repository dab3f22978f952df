"""What the readers give to the judge."""

from __future__ import annotations

from typing import NamedTuple


class Record(NamedTuple):
    """One solver's result on one problem, still as text."""

    line: int
    row: int
    """Counts the rows, of which a line may hold several."""
    labels: tuple[str, ...]
    """What names the problem. Empty if the table has no such column."""
    cells: dict[str, str]
    """By role."""
    x: list[str]
    violations: tuple[tuple[str, str], ...] = ()
    """The heading and the cell of each."""
    alternatives: tuple[tuple[str, str], ...] = ()
    """The heading and the cell of each other column that may be the result."""
    spread: str = ""
    """What follows ± after f."""
    wrapped: str = ""
    """Both lines of the heading of f, if only the lower calls it the result."""
    outcome: str = ""
    """In a table that lvtest wrote: "passed", "missed" or "failed", where f and x may not show it."""

    def with_cell(self, role: str, cell: str) -> Record:
        return self._replace(cells=self.cells | {role: cell})
