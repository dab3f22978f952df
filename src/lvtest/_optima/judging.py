"""Whether a solver's result reaches a problem's published value."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Literal, NamedTuple

from .._base.errors import RangeError
from .._base.inputs import number
from .._problems.classes import Problem

FEASIBILITY = 1e-6
"""The largest violation that a solver's result may have, by default."""

_EXACT_BELOW = 6
"""A figure with fewer significant digits, such as -44 or 7.20, is exact and not rounded."""


class Judgement(NamedTuple):
    verdict: Literal["reached", "missed", "lower"]
    """"lower" is reached, and also lower than the best value that we know."""
    f: float
    target: float
    tolerance: float
    violation: float | None
    reason: str
    """Why it is missed, or lower."""

    @property
    def gap(self) -> float:
        return self.f - self.target


def allowance(published: float) -> float:
    """How far a value may lie from any published figure and still count as that figure."""
    return 1e-7 * abs(published) + 1e-9


def goal(p: Problem, rtol: float | None = None, atol: float | None = None) -> tuple[float, float]:
    """The value to reach, and how far above it a result may lie.

    It is the published figure, within one unit of its last digit. Where none is published, or the published one
    cannot be attained, it is our own best value.
    """
    target, tolerance = p.f_opt, 1e-7
    if p.f_printed is not None:
        _, digits, exponent = Decimal(p.f_printed).as_tuple()
        published, unit = float(p.f_printed), 10.0 ** int(exponent) if len(digits) >= _EXACT_BELOW else tolerance
        if target is None or target <= published + max(unit, allowance(published)):
            target, tolerance = published, unit
    if target is None:
        raise RangeError(f"{p!r} has no known optimum to judge by")
    if rtol is None and atol is None:
        return target, max(tolerance, allowance(target))
    return target, number(rtol or 0, str(p), "rtol", 0) * abs(target) + number(atol or 0, str(p), "atol", 0)


def judge(
    p: Problem,
    f: float,
    violation: float | None = None,
    *,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float = FEASIBILITY,
) -> Judgement:
    """Judge the value f, of a point with this violation if that is known."""
    target, tolerance = goal(p, rtol, atol)
    feasibility = number(feasibility, str(p), "feasibility", 0)
    best = target if p.f_opt is None else min(target, p.f_opt)
    facts = f, target, tolerance, violation
    if not math.isfinite(f):
        return Judgement("missed", *facts, f"F is {f}")
    if violation is not None and not violation <= feasibility:
        return Judgement("missed", *facts, f"infeasible by {violation:.2e}, where {feasibility:.2e} is allowed")
    if f - target > tolerance:
        return Judgement("missed", *facts, f"the gap is {f - target:.2e}, where {tolerance:.2e} is allowed")
    if best - f > max(tolerance, goal(p)[1]):
        return Judgement("lower", *facts, f"{best - f:.2e} lower than our best value {best:.12g}")
    return Judgement("reached", *facts, "")
