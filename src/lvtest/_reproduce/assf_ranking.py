"""Ranks Zhou and Yang's five methods, by the published results and by ours."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from .assf import METHODS

Rows = list[dict[str, Any]]

_OUR_COLUMNS = {"seconds": "our seconds", "iterations": "nit", "evaluations": "nfev", "active": "our active"}
"""Our column beside each published one."""


def _case(row: dict[str, Any]) -> tuple[object, ...]:
    return row.get("example"), row.get("n"), row.get("q")


def distinct_runs(rows: Rows) -> Rows:
    """The first row of each of our runs: the paper lists one size of Example 11 twice."""
    first: dict[object, dict[str, Any]] = {}
    for row in rows:
        first.setdefault((_case(row), row["method"]), row)
    return list(first.values())


def _cost(row: dict[str, Any], column: str) -> float:
    """Infinite for a published failure, for a run of ours that misses f_opt, and for an empty cell."""
    is_miss = column in _OUR_COLUMNS.values() and not row["reached"]
    if is_miss or row[column] in (None, ""):
        return math.inf
    return float(row[column])


def ranks(rows: Rows, column: str) -> list[int | None]:
    """The place of each row of one case, from 1 for the least. Equal rows share a place, and a failure has none."""
    costs = [_cost(row, column) for row in rows]
    return [1 + sum(other < cost for other in costs) if math.isfinite(cost) else None for cost in costs]


def first_places(rows: Rows, column: str) -> Counter[str]:
    """For each method, the number of cases in which none has less in this column."""
    cases: dict[object, Rows] = {}
    for row in distinct_runs(rows):
        cases.setdefault(_case(row), []).append(row)
    counts: Counter[str] = Counter()
    for case in cases.values():
        counts.update(row["method"] for row, rank in zip(case, ranks(case, column), strict=True) if rank == 1)
    return counts


def describe_first_places(rows: Rows) -> str:
    """A line for each measure that the rows have, with the published first places and ours."""
    lines = ["The cases in which a method has the least of the five; a tie counts for each, and a miss for none:"]
    for column, our_column in _OUR_COLUMNS.items():
        if column in rows[0]:
            theirs = _format_counts(first_places(rows, column))
            ours = _format_counts(first_places(rows, our_column))
            lines.append(f"  {column:11}  published: {theirs}; ours: {ours}")
    return "\n".join(lines)


def _format_counts(counts: Counter[str]) -> str:
    return ", ".join(f"{method} {counts[method]}" for method in METHODS.values())
