"""The texts that several layouts print of a row."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal

from .._naming import as_in_papers, exponential, gap_text, value_text
from .._row import Row, has_feasible_result
from .grid import Request

COUNTS = ("nit", "nfev", "ngev")
_DIGITS = 8
_DIGITS_OF_NOISE = 3
"""For a value that is nearly the optimum 0."""


def mark_of(row: Row) -> str:
    if row.failure:
        return "failed"
    return "missed" if row.verdict == "missed" or not has_feasible_result(row) else ""


def f_text(row: Row, digits: int, form: Callable[[float, int], str]) -> str:
    """F with the digits that show its verdict, but with no more than its source has."""
    text = value_text(row, digits, form)
    if row.f_printed and _digits(text) > _digits(row.f_printed):
        return as_in_papers(row.f, _digits(row.f_printed))
    return text


def exact_f_text(row: Row) -> str:
    return row.f_printed or repr(row.f)


def _digits(number: str) -> int:
    return len(Decimal(number).as_tuple().digits)


def result_text(row: Row, request: Request) -> str:
    """F or the gap, where solvers stand side by side."""
    if request.show == "gap":
        return _gap_text(row, request.is_exact)
    if math.isnan(row.f):
        return ""
    if request.is_exact:
        return exact_f_text(row)
    is_near_zero = abs(row.f) < 1e-3 and abs(row.target) <= row.tolerance
    return f_text(row, _DIGITS_OF_NOISE if is_near_zero else _DIGITS, as_in_papers)


def _gap_text(row: Row, is_exact: bool) -> str:
    if math.isnan(row.f - row.target):
        return ""
    if not row.f_printed:
        return repr(row.f - row.target) if is_exact else gap_text(row)
    printed = Decimal(row.f_printed)
    gap = printed - Decimal(repr(row.target))
    if is_exact:
        return repr(float(gap))
    # The gap is known only down to the last digit of the source.
    last_place = printed.adjusted() + 1 - _digits(row.f_printed)
    rounded = round(float(gap), -last_place)
    if not rounded:
        return "0"
    known_digits = Decimal(repr(rounded)).adjusted() + 1 - last_place
    text = gap_text(row)
    return text if _digits(text) <= known_digits else exponential(rounded, known_digits)


def total_of(rows: list[Row], name: str, is_exact: bool) -> float | None:
    """Of a count, or of the seconds. None unless it is known of every row."""
    total = 0
    for row in rows:
        value = getattr(row, name)
        is_uncounted = name in ("nfev", "ngev") and not row.counted
        if value is None or math.isnan(value) or is_uncounted or (is_exact and name in row.estimated):
            return None
        total += value
    return total


def amount_text(amount: float | None, rows: list[Row], name: str, is_exact: bool) -> str:
    """A total or a mean over these rows."""
    if amount is None:
        return ""
    if is_exact:
        return repr(amount)
    if name == "seconds":
        return f"{amount:.3f}"
    text = str(amount) if isinstance(amount, int) else f"{amount:.1f}"
    return f"≈{text}" if any(name in row.estimated for row in rows) else text


def source_notes(rows: list[Row]) -> list[str]:
    """Each source once, with the solvers that are taken from it."""
    solvers: dict[str, dict[str, None]] = {}
    for row in rows:
        if row.source:
            solvers.setdefault(row.source, {})[row.solver] = None
    return [f"Source of {', '.join(labels)}: {source.removesuffix('.')}." for source, labels in solvers.items()]
