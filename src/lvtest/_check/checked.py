"""One judged row."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from .._core.problems.classes import Problem
from .._optima.judging import Judgement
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
    ids: frozenset[str] = frozenset()
    """The problems for which it counts as a result: a name may stand in two collections."""
    stored: Row | None = None
    """The whole row, if it is from a benchmark file."""
    x: Sequence[Decimal] = ()
    """The point with the digits that a table gives."""
    violation: float = math.nan
    """The largest that a table gives, if it is finite."""
    fault: str = ""
    """Why it is missed at any tolerance, where f, x and `violation` do not show it."""
