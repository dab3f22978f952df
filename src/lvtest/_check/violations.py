"""What a row's own columns of violations, or flags such as "feasible", say against it."""

from __future__ import annotations

import math

from .._tables.numerals import Numerals, is_missing
from .._tables.record import Record

_TRUE = ("true", "yes", "t", "1")
_FALSE = ("false", "no", "f", "0")


class Violations:
    """A column's cells tell whether it holds sizes, counts or flags, where its heading does not."""

    def __init__(self, records: list[Record], numerals: Numerals, allowed: float) -> None:
        self.numerals = numerals
        self.allowed = allowed
        columns: dict[str, set[str]] = {}
        for record in records:
            for title, cell in record.violations:
                if not is_missing(cell):
                    columns.setdefault(title.lower(), set()).add(_plain(cell))
        self.counts = {title for title, cells in columns.items() if _holds_counts(title, cells)}
        self.flags = {title for title, cells in columns.items() if _holds_flags(title, cells)}

    def faults(self, record: Record) -> list[str]:
        found = (self._read(title.lower(), cell) for title, cell in record.violations)
        return [fault for _, fault in found if fault]

    def largest(self, record: Record) -> float:
        """NaN if the row gives no size. inf if it is infeasible, and does not tell by how much."""
        found = (self._read(title.lower(), cell) for title, cell in record.violations)
        return max((size for size, _ in found if size is not None), default=math.nan)

    def _read(self, title: str, cell: str) -> tuple[float | None, str]:
        """The size that a cell gives, and the fault."""
        word = _plain(cell)
        if title in self.counts or (is_missing(cell) and "nan" not in word):
            return None, ""
        if word in (*_TRUE, *_FALSE) and (word.isalpha() or title == "feasible" or title in self.flags):
            means_feasible = title.startswith("feas")
            return (None, "") if (word in _TRUE) == means_feasible else (math.inf, "the file has it infeasible")
        size = abs(float(self.numerals.number(cell, "violation")))
        if size <= self.allowed:
            return size, ""
        fault = f"the file has it infeasible by {size:.2e}, where {self.allowed:.2e} is allowed"
        return math.inf if math.isnan(size) else size, fault


def _plain(cell: str) -> str:
    """pandas writes a column of whole numbers as 1.0 if one is missing."""
    return cell.lower().removesuffix(".0")


def _holds_counts(title: str, cells: set[str]) -> bool:
    return title.endswith(("violations", "infeasibilities")) and all(map(str.isdecimal, cells))


def _holds_flags(title: str, cells: set[str]) -> bool:
    """A column "feas" of zeros alone holds violations."""
    return title in ("feas", "feasibility") and "1" in cells and cells <= {"0", "1"}
