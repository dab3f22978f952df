"""A table's cells, apart from the format in which it is written."""

from __future__ import annotations

from typing import NamedTuple

MARKS = {"missed": "†", "failed": "‡", "absent": "–"}


class Request(NamedTuple):
    """What a layout is asked for."""

    columns: tuple[str, ...]
    """Empty for the layout's own choice."""
    show: str
    is_exact: bool
    """For CSV: numbers have all their digits, estimates are left out, and marks have a column of their own."""


class Cell(NamedTuple):
    text: str
    is_best: bool = False
    mark: str = ""
    """"missed" or "failed"; "absent" in place of a text."""


ABSENT = Cell("", mark="absent")


class Column(NamedTuple):
    title: str
    solver: str | None = None
    """The label above it, where solvers stand side by side."""
    is_text: bool = False
    is_key: bool = False
    """Whether it says what a line is about, and so is repeated in each part of a table that is split."""


class Table(NamedTuple):
    columns: list[Column]
    body: list[list[Cell]]
    totals: list[Cell]
    """Empty if there are none."""
    notes: list[str]
    """Paragraphs of plain text."""

    @property
    def is_side_by_side(self) -> bool:
        return any(column.solver is not None for column in self.columns)

    @property
    def lines(self) -> list[list[Cell]]:
        return [*self.body, self.totals] if self.totals else self.body
