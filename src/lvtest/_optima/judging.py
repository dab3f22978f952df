"""Whether a solver's result reaches a problem's published value."""

from __future__ import annotations

import math
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from .._core.base.errors import RangeError
from .._core.base.inputs import number, point
from .._core.native.tallies import uncounted
from .._core.problems.classes import Problem
from .._core.problems.landscape import UNBOUNDED, other_minima

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._core.base.arrays import Array

FEASIBILITY = 1e-6
"""The largest violation that a solver's result may have, by default."""

_MIN_ROUNDED_DIGITS = 6
"""A number with fewer significant digits, such as -44 or 7.20, is exact and not rounded."""
_GAP_FRACTION, _MIN_TOLERANCE = 1e-4, 2e-15
"""The fraction of the initial gap F(x0) - f_opt that may remain, unless that is less than F's own rounding."""
_OTHER_MINIMUM_RTOL = 1e-6
"""The relative tolerance within which a value counts as one of the recorded local minima below f_opt."""
_DIVERGENCE_FACTOR = 1e3
"""A point x is far if ‖x‖∞ > _DIVERGENCE_FACTOR max(1, ‖x0‖∞, ‖x_opt‖∞)."""


class Judgement(NamedTuple):
    verdict: Literal["reached", "missed", "lower", "unknown"]
    """"lower" passes, and is below `f_opt`, the minimum that is reached from the start."""
    f: float
    target: float
    tolerance: float
    violation: float | None
    reason: str
    """Why the verdict is "missed" or "lower"."""
    rounded: bool = False
    """Whether it passes only to the digits given."""

    @property
    def gap(self) -> float:
        return self.f - self.target


def allowance(published: float) -> float:
    """The smallest default tolerance around a published value."""
    return 1e-7 * abs(published) + 1e-9


def has_goal(p: Problem) -> bool:
    return p.f_opt is not None or p.f_printed is not None


def goal(p: Problem, rtol: float | None = None, atol: float | None = None) -> tuple[float, float]:
    """The value to reach, and how far above it a result may lie.

    It is the published number, within one unit of its last digit. Where none is published, or the published one
    cannot be attained, it is `f_opt`, the minimum that is reached from the start.
    """
    if not has_goal(p):
        raise RangeError(f"{p!r} has no known optimum to judge by")
    target, tolerance = _default_goal(p.f_opt, p.f_printed)
    gap = initial_gap(p)
    if rtol is None and atol is None:
        tolerance = min(tolerance, max(_GAP_FRACTION * gap, _MIN_TOLERANCE))
    else:
        tolerance = number(rtol or 0, str(p), "rtol", 0) * abs(target) + number(atol or 0, str(p), "atol", 0)
    return target, min(tolerance, gap / 2)


def initial_gap(p: Problem) -> float:
    """F(x0) - f_opt if n is free and no value is published, since it may then be below the tolerance. Else inf."""
    if p.f_printed is not None or p.f_opt is None or "n" not in p.sizes:
        return math.inf
    return p._initial_value - p.f_opt


@lru_cache(maxsize=1024)
def _default_goal(f_opt: float | None, printed: str | None) -> tuple[float, float]:
    target, tolerance = f_opt, 1e-7
    if printed is not None:
        _, digits, exponent = Decimal(printed).as_tuple()
        published = float(printed)
        unit = 10.0 ** int(exponent) if len(digits) >= _MIN_ROUNDED_DIGITS else tolerance
        if target is None or target <= published + max(unit, allowance(published)):
            target, tolerance = published, unit
    assert target is not None
    return target, max(tolerance, allowance(target))


def judge_value(p: Problem, f: float, *, rtol: float | None = None, atol: float | None = None) -> Judgement:
    """Judge a value that comes without its point. Below `f_opt`, nothing shows that it is F at a feasible point."""
    found = _compare_with_goal(p, f, None, rtol, atol)
    if found.verdict == "lower" and not _is_other_minimum(p, f):
        reason = f"{found.reason}, and comes without the point that would confirm it; give x with it"
        return found._replace(verdict="missed", reason=reason)
    return found


@uncounted
def judge_point(
    p: Problem,
    x: ArrayLike,
    *,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float | None = None,
) -> Judgement:
    """Judge the point x, of shape (n,), by F and the violation as we compute them."""
    x = point(x, p.n, str(p))
    return judge_measured(p, p.value(x), p.violation(x), x, rtol=rtol, atol=atol, feasibility=feasibility)


def judge_measured(
    p: Problem,
    f: float,
    violation: float,
    x: Array | None,
    *,
    rtol: float | None,
    atol: float | None,
    feasibility: float | None,
) -> Judgement:
    """Judge a point at which we have computed F and the violation. x is None if it was not kept."""
    allowed = allowed_violation(p, feasibility)
    found = _compare_with_goal(p, f, violation, rtol, atol)
    if found.verdict == "unknown" or not math.isfinite(f):
        return found
    if not violation <= allowed:
        return found._replace(verdict="missed", reason=f"infeasible by {violation:.2e}, where {allowed:.2e} is allowed")
    if found.verdict != "missed" and (reason := _divergence_reason(p, x, found)):
        return found._replace(verdict="missed", reason=reason)
    return found


def allowed_violation(p: Problem, feasibility: float | None) -> float:
    return FEASIBILITY if feasibility is None else number(feasibility, str(p), "feasibility", 0)


def _compare_with_goal(
    p: Problem, f: float, violation: float | None, rtol: float | None, atol: float | None
) -> Judgement:
    if not has_goal(p):
        return Judgement("unknown", f, math.nan, math.nan, violation, "no optimum is known at this size")
    target, tolerance = goal(p, rtol, atol)
    best = target if p.f_opt is None else min(target, p.f_opt)
    facts = f, target, tolerance, violation
    if not math.isfinite(f):
        return Judgement("missed", *facts, f"F is {f}")
    if f - target > tolerance:
        reason = f"the gap is {f - target:.2e}, where {tolerance:.2e} is allowed"
        if target == 0 and rtol is not None and atol is None:
            reason += "; a relative tolerance allows nothing at a target of 0, so pass --atol"
        return Judgement("missed", *facts, reason)
    if best - f > max(tolerance, goal(p)[1]):
        return _explain_lower(
            p, Judgement("lower", *facts, f"{best - f:.2e} lower than the best known value {best:.12g}")
        )
    return Judgement("reached", *facts, "")


def _explain_lower(p: Problem, found: Judgement) -> Judgement:
    """Add what is known of a value below the best known one. It misses if a proof rules it out."""
    proof = p.proof
    reason = found.reason
    if proof is not None and proof.scope == "local":
        reason += " from the start"
    if _is_other_minimum(p, found.f):
        reason += ": it is another local minimum"
    elif proof is not None and proof.scope == "global" and found.f < proof.lower:
        reason += f": it is proved that no feasible point is below the global bound {proof.lower:.15g}"
        if not found.violation:  # a violation, even an allowed one, could explain the value
            return found._replace(verdict="missed", reason=reason)
    return found._replace(reason=reason)


def _is_other_minimum(p: Problem, f: float) -> bool:
    return any(math.isclose(f, other.f, rel_tol=_OTHER_MINIMUM_RTOL) for other in other_minima(p.id))


@uncounted
def _divergence_reason(p: Problem, x: Array | None, found: Judgement) -> str:
    """Why a feasible point with a low value counts as diverged; empty if it does not."""
    size = 0.0 if x is None else float(np.abs(x).max())
    size_of_optimum = 0 if p.x_opt is None else np.abs(p.x_opt).max()
    far = not size <= _DIVERGENCE_FACTOR * max(1, np.abs(p.x0).max(), size_of_optimum)
    if p.id in UNBOUNDED and (far or found.verdict == "lower"):
        return f"the point has diverged: F is unbounded below, since {UNBOUNDED[p.id]}"
    if x is None or not far:
        return ""
    if found.verdict == "lower" and not _is_other_minimum(p, found.f):
        return f"the point has diverged to {size:.1e}"
    with np.errstate(all="ignore"):
        noise = float(np.abs(p.subgradient(x)) @ np.spacing(np.abs(x)))
    if not noise <= max(found.tolerance, goal(p)[1]):
        return f"the point has diverged to {size:.1e}, where rounding alone moves F by {noise:.1e}"
    return ""
