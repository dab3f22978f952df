"""Names and numbers for people: each name tells its row from the others, and each number shows its verdict."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal

from .._optima.judging import FEASIBILITY, allowance
from ._problems import problem_of
from ._row import Row

_MAX_LISTED = 5
_ALL_DIGITS = 17


def case_namer(rows: Iterable[Row]) -> Callable[[Row], str]:
    """The function that names a row's case, with each size or edition in which the rows of its problem differ."""
    values = defaultdict(set)
    editions = defaultdict(set)
    for row in rows:
        for name in ("n", "q"):
            values[row.problem, name].add(getattr(row, name))
        editions[row.problem, row.solver].add(row.edition)
    for (problem, _), own in editions.items():
        if len(own) > 1:  # otherwise the solver tells the edition
            values[problem, "edition"] |= own

    def name_of(row: Row) -> str:
        varying = [name for name in ("n", "q", "edition") if len(values[row.problem, name]) > 1]
        text = row.problem + in_parentheses(row, varying)
        return f"{text} from start {row.start}" if row.start else text

    return name_of


def in_parentheses(row: Row, names: list[str]) -> str:
    """Such as " (n = 10, edition original)"; empty without names."""
    parts = [f"edition {row.edition}" if name == "edition" else f"{name} = {getattr(row, name)}" for name in names]
    return f" ({', '.join(parts)})" if parts else ""


def enumerate_some(items: Iterable[str], limit: int = _MAX_LISTED) -> str:
    unique = list(dict.fromkeys(items))
    text = ", ".join(unique[:limit])
    return f"{text} and {len(unique) - limit} more" if len(unique) > limit else text


def count_text(rows: list[Row], name: str) -> str:
    """The total of a count, with ~ before it if it is an estimate. Empty if any row lacks it."""
    counts = [getattr(row, name) for row in rows]
    if None in counts:
        return ""
    total = sum(counts)
    return f"~{total}" if any(name in row.estimated for row in rows) else str(total)


def value_text(row: Row, digits: int, form: Callable[[float, int], str]) -> str:
    """F with these digits, or with as many more as it takes to lie on F's own side of target ± tolerance."""
    return _with_enough_digits(row.f, digits, form, lambda f: _side(f - row.target, row.tolerance))


def gap_text(row: Row) -> str:
    return _with_enough_digits(row.f - row.target, 2, exponential, lambda gap: _side(gap, row.tolerance))


def violation_text(row: Row) -> str:
    allowed = row.settings.feasibility if row.settings else FEASIBILITY
    return _with_enough_digits(row.violation, 2, exponential, lambda violation: _side(violation, allowed))


def target_text(row: Row) -> str:
    """A published target has its printed digits. Our own is rounded to a tenth of the tolerance, which hides noise."""
    p = problem_of(row)
    if p and p.f_printed and p.f_published == row.target:
        number = Decimal(p.f_printed)
    elif finest := min(row.tolerance, allowance(row.target)):
        number = Decimal(f"{row.target:.{max(0, 1 - math.floor(math.log10(finest)))}f}").normalize()
    else:
        number = Decimal(repr(row.target)).normalize()
    return as_in_papers(float(number), max(len(number.as_tuple().digits), number.adjusted() + 1))


def general(value: float, digits: int) -> str:
    return f"{value:.{digits}g}"


def exponential(value: float, digits: int) -> str:
    return f"{value:.{digits - 1}e}"


def as_in_papers(value: float, digits: int) -> str:
    """With trailing zeros, and with an exponent only for what is very small or large."""
    if value == 0:
        return "0"
    if 1e-3 <= abs(value) < 1e7:
        return f"{value:#.{digits}g}".removesuffix(".")
    return exponential(value, digits)


def _side(excess: float, allowed: float) -> int:
    """0 within what is allowed, or if either is NaN."""
    return int(math.copysign(1, excess)) if abs(excess) > allowed else 0


def _with_enough_digits(
    value: float, fewest: int, form: Callable[[float, int], str], side_of: Callable[[float], int]
) -> str:
    texts = (form(value, digits) for digits in range(fewest, _ALL_DIGITS + 1))
    return next(text for text in texts if side_of(float(text)) == side_of(value))
