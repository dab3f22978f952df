"""What `lvtest check` finds."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from .._optima.judging import Judgement
from .._problems.classes import Problem
from ..benchmark._row import Row


class Checked(NamedTuple):
    line: int
    problem: Problem
    solver: str
    start: str
    counts: dict[str, str]
    typed: Decimal
    """F with the digits that the file gives."""
    judgement: Judgement
    remark: str = ""
    stored: Row | None = None
    """The whole row, if it is from a benchmark file."""


class Report(NamedTuple):
    rows: list[Checked]
    assumed: list[str]
    """What the file left unsaid, and was taken to be so."""
    warnings: list[str]
