"""Judges results as they are printed in a table, where rounding may hide that a value was reached."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from .._core.base.arrays import Array
from .._core.problems.classes import Problem
from .._core.problems.landscape import other_minima
from .._support.digits import FEWEST_DIGITS, Precision, half_unit
from .judging import Judgement, allowed_violation, initial_gap, judge_point, judge_value

_ROUNDED = "to the digits given"
_MAX_VARIABLES = 1000
"""The largest n for which the effect of rounding x is measured, at two evaluations each."""
_MIN_PROGRESS = 0.99
"""The fraction of F(x0) - target that a rounded x must have removed, however steep F is."""
_SMOOTHING_ATOL = 1e-3
_SMOOTHING_RTOL = 5e-5
"""How far f may be from F(x), if it is the value of a smoothed function or of a model."""


def judge_rounded(
    p: Problem,
    f: Decimal,
    x: Sequence[Decimal] = (),
    *,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float | None = None,
) -> Judgement:
    """Judge a row: its printed f, which is NaN if missing, and its point x if it has one.

    With x, the verdict is that of x; but the row is missed if f would be missed by itself and is not near F at x.
    If `rtol` or `atol` is given, no allowance is made for rounding.
    """
    claimed = _judge_printed(p, f, rtol, atol)
    if not x:
        return claimed

    found = judge_point(p, np.array(x, dtype=np.float64), rtol=rtol, atol=atol, feasibility=feasibility)
    may_be_rounded = rtol is None and atol is None and found.verdict in ("missed", "lower")
    if may_be_rounded and _is_rounded_solution(p, x, f, claimed, found, feasibility):
        found = found._replace(verdict="reached", reason=f"{_ROUNDED} of x", rounded=True)
    elif (
        found.verdict == "reached" and (claimed.rounded or claimed.verdict != "reached") and _may_hide_miss(p, x, found)
    ):
        found = found._replace(reason=f"{_ROUNDED} of x", rounded=True)
    if f.is_nan() or not math.isfinite(found.f):
        return found
    return _held_against_figure(p, x, f, claimed, found)


def _judge_printed(p: Problem, f: Decimal, rtol: float | None, atol: float | None) -> Judgement:
    """The verdict on f alone."""
    claimed = judge_value(p, float(f), rtol=rtol, atol=atol)
    if claimed.verdict == "missed" and rtol is None and atol is None and math.isfinite(claimed.f):
        claimed = _as_rounded(p, f, claimed)
    if claimed.verdict == "reached" and _may_be_the_start(p, f):
        reason = f"F(x0) = {p.value(p.x0):.2e} rounds to this value too; print more digits"
        return claimed._replace(verdict="missed", reason=reason, rounded=False)
    if (
        claimed.verdict in ("reached", "lower")
        and not claimed.rounded
        and _stands_for_a_miss(p, f, claimed, rtol, atol)
    ):
        return claimed._replace(reason="; ".join(filter(None, (claimed.reason, _ROUNDED))), rounded=True)
    return claimed


def _stands_for_a_miss(p: Problem, f: Decimal, claimed: Judgement, rtol: float | None, atol: float | None) -> bool:
    """Whether a value that is missed rounds to f too, as 2.00003 does to 2.0000."""
    radius = half_unit(f)
    if abs(claimed.gap) + radius <= claimed.tolerance:
        return False
    ends = (claimed.f + radius, claimed.f - radius)
    return any(judge_value(p, end, rtol=rtol, atol=atol).verdict == "missed" for end in ends)


def _may_hide_miss(p: Problem, x: Sequence[Decimal], found: Judgement) -> bool:
    """Whether, to first order, a point that is missed rounds to x too."""
    radii = _radii(x)
    return radii is not None and found.gap + _first_order_change(p, x, radii) > found.tolerance


def rounding_effect(p: Problem, x: Sequence[Decimal]) -> float:
    """How much the rounding of x can have changed F."""
    radii = _radii(x)
    if radii is None:
        return 0.0
    if p.n > _MAX_VARIABLES:
        return _first_order_change(p, x, radii)
    return _variation(p.value, np.array(x, dtype=np.float64), radii)


def _first_order_change(p: Problem, x: Sequence[Decimal], radii: Array) -> float:
    return float(np.abs(p.subgradient(np.array(x, dtype=np.float64))) @ radii)


def _is_rounded_solution(
    p: Problem, x: Sequence[Decimal], f: Decimal, claimed: Judgement, found: Judgement, feasibility: float | None
) -> bool:
    """Whether x, which is not reached as it stands, may be a solution before its rounding."""
    radii = _radii(x)
    if radii is None:
        return False
    point = np.array(x, dtype=np.float64)
    if claimed.verdict == "reached" and _rounding_explains_miss(p, point, radii, found, feasibility):
        return True
    is_x_opt = p.x_opt is not None and bool((np.abs(point - p.x_opt) <= radii).all())
    f_agrees = f.is_nan() or claimed.verdict == "reached" or _same(float(f), found.f)
    return is_x_opt and f_agrees


def _held_against_figure(
    p: Problem, x: Sequence[Decimal], f: Decimal, claimed: Judgement, found: Judgement
) -> Judgement:
    """The verdict on x, unless the row's own f contradicts it."""
    if claimed.verdict == "missed" and found.verdict != "missed" and not _is_value_at(p, f, x, found):
        reason = f"the row contradicts itself: its f is {float(f):.12g}, but F at its x is {found.f:.12g}"
        return found._replace(verdict="missed", reason=reason, rounded=False)
    if _same(float(f), found.f):
        return found
    remark = f"F is recomputed from x; the file has {float(f):.12g}"
    return found._replace(reason="; ".join(filter(None, (found.reason, remark))))


def _is_value_at(p: Problem, f: Decimal, x: Sequence[Decimal], found: Judgement) -> bool:
    """Whether |f - F(x)| <= half a unit of f + the tolerance + smoothing + what rounding x can change F by."""
    if not math.isfinite(f):
        return False
    smoothing = _SMOOTHING_ATOL + _SMOOTHING_RTOL * abs(found.f)
    excess = abs(float(f) - found.f) - half_unit(f) - found.tolerance - smoothing
    return excess <= 0 or excess <= rounding_effect(p, x)


def _variation(function: Callable[[Array], Any], x: Array, radii: Array) -> float:
    """The sum over i of the largest change in a function when x[i] alone moves by ±radii[i]."""
    moved = x + np.stack([np.diag(radii), -np.diag(radii)])
    with np.errstate(invalid="ignore", over="ignore"):
        return float(np.abs(function(moved) - function(x)).max(axis=0).sum())


def _has_few_digits(f: Decimal) -> bool:
    return len(f.as_tuple().digits) < FEWEST_DIGITS


def _may_be_the_start(p: Problem, f: Decimal) -> bool:
    """Whether F(x0) could round to f, as 2e-6 does to 0.0000. Not for 0 or 0.0, which programs print for exact zero."""
    return int(f.as_tuple().exponent) < -1 and initial_gap(p) <= half_unit(f)


def _same(given: float, computed: float) -> bool:
    return math.isclose(given, computed, rel_tol=1e-6, abs_tol=1e-9)


def _as_rounded(p: Problem, f: Decimal, missed: Judgement) -> Judgement:
    # The shortest text of a float, so that the published 1.9522245 rounds to 1.952225 as it does on paper.
    minima = {"reached": (missed.target, p.f_opt), "lower": tuple(other.f for other in other_minima(p.id))}
    radius = Decimal(repr(half_unit(f)))
    for verdict, values in minima.items():
        if f and any(value and abs(f - Decimal(repr(value))) <= radius for value in values):
            if _has_few_digits(f):
                advice = f"fewer than {FEWEST_DIGITS} digits cannot show it reached; print more, or pass --rtol"
                return missed._replace(reason=f"{missed.reason}; {advice}")
            if verdict == "lower":
                return missed._replace(verdict="lower", reason=f"another local minimum, {_ROUNDED}", rounded=True)
            return missed._replace(verdict="reached", reason=_ROUNDED, rounded=True)
    return missed


def _radii(x: Sequence[Decimal]) -> Array | None:
    """How far rounding may have moved each entry. None if x has too few digits to tell anything."""
    precision = Precision.of(x)
    if precision.digits < FEWEST_DIGITS or not all(map(math.isfinite, x)):
        return None
    return np.array([precision.radius(entry) for entry in x])


def _rounding_explains_miss(p: Problem, x: Array, radii: Array, found: Judgement, feasibility: float | None) -> bool:
    """Whether changes of at most radii[i] in each x[i] can account for the excess in F and in the violation."""
    if p.n > _MAX_VARIABLES or not abs(found.gap) <= (1 - _MIN_PROGRESS) * abs(p.value(p.x0) - found.target):
        return False
    assert found.violation is not None
    in_f, in_violation = _variation(p.value, x, radii), _variation(p.violation, x, radii)
    best = found.target if p.f_opt is None else min(found.target, p.f_opt)
    near = best - found.tolerance - 2 * in_f <= found.f <= found.target + found.tolerance + in_f
    return bool(near and found.violation <= allowed_violation(p, feasibility) + in_violation)
