"""Chooses the argument for a problem, and turns its balls into a `Proof`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

import numpy as np
from flint import arb, ctx

from ..._core.base.arrays import Array
from ..._core.problems.classes import Problem
from ..._core.problems.optima import Proof
from ...formulas._arithmetics import Balls
from ...formulas._bound import Bound
from ...formulas._collections import Formula, test06, test19, test22
from ...formulas._text import formula_of
from . import bounds, convexity, identities, locating
from .admitting import admit
from .jets import UndecidedError
from .lifting import Lifting, ProofError, pieces_among

WIDTH = 1e-12
"""The widest enclosure that counts, times max(1, |F|)."""
_DAMPINGS = 1e-9, 1e-15
"""Tried in turn. Watson's active set is found only with a long step, which would overshoot on Dembo 7."""
_FLAT = {"test06/8": (0, 1, -1)}
"""The direction in which a minimiser is not isolated. The proof checks it."""
_NONNEGATIVE_BY_HAND = {Formula(test22.equil, test22.equil_constraints)}
_GLOBAL_BY_HAND = {Formula(test06.polak6), Formula(test19.wolfe)}
"""The formulas with a step that no program checks. docs/reference/optima.md gives their arguments."""


class _Interval(NamedTuple):
    """An interval whose two ends are balls."""

    lower: Any
    upper: Any


class _Found(NamedTuple):
    point: Sequence[Any]
    minimum: _Interval
    scope: Literal["global", "local"]
    method: str


def sharpened(p: Problem, x: Array) -> Array:
    """The floats nearest to the proved minimiser near x."""
    with ctx.workprec(bounds.BITS):
        return np.array([float(entry) if abs(entry) > bounds.RADIUS else 0.0 for entry in _find(p, x).point])


def prove(p: Problem) -> Proof:
    """Enclose the minimum that F has at x_opt, to rounding, or raise ProofError."""
    if p.x_opt is None or not np.isfinite(p.x_opt).all():
        raise ProofError("no minimiser is stored")
    with ctx.workprec(bounds.BITS):
        found = _find(p, p.x_opt)
        lower, upper = _outward(found.minimum)
        if not upper - lower <= WIDTH * max(1, abs(upper)):
            raise ProofError(f"the enclosure [{lower!r}, {upper!r}] is too wide")
        proof = Proof(found.scope, lower, upper, found.method, _rounding(p, found.point))
        if not proof.admits(f := float(bounds.value_near(p, _balls(p.x_opt))[1])):
            raise ProofError(f"F(x_opt) is {f!r}, but the minimum near it is {upper!r}")
    return proof


def _find(p: Problem, x: Array) -> _Found:
    admit(p)
    try:
        return _by_sign(p, x) or _by_duality(p, x) or _by_growth(p, x)
    except UndecidedError as error:
        raise ProofError(str(error)) from None


def _by_sign(p: Problem, x: Array) -> _Found | None:
    """F >= 0 everywhere, and F is exactly 0 at a feasible point. A tiny F would not show that a minimum is attained."""
    point, upper = bounds.value_near(p, _balls(x))
    if not abs(upper) < WIDTH:
        return None
    if formula_of(p) in _NONNEGATIVE_BY_HAND:
        return _Found(point, _Interval(arb(0), upper), "global", "F >= 0 by argument")
    with suppress(ProofError):
        if not upper.is_zero():
            upper = bounds.value_near(p, _balls(x.round()))[1]
    if not (upper.is_zero() and identities.is_nonnegative(p)):
        return None
    return _Found(point, _Interval(arb(0), upper), "global", "F >= 0")


def _by_duality(p: Problem, x: Array) -> _Found | None:
    lifting = Lifting(p, every_choice=True)
    point = _balls(x)
    programme = lifting(point)
    if not programme.everywhere or any(jet.h for jet in (programme.objective, *programme.rows.values())):
        return None
    weights = {row: arb(round(float(w))) for row, w in locating.guess_weights(programme, _DAMPINGS[0]).items()}
    minimum = _Interval(bounds.dual_bound(lifting, point, weights), bounds.value_near(p, point)[1])
    return _Found(point, minimum, "global", "linear duality")


def _by_growth(p: Problem, x: Array) -> _Found:
    lifting = Lifting(p)
    start = _balls(x)
    flat = _FLAT.get(p.id, ())
    for damping in _DAMPINGS:
        try:
            point, weights = locating.locate(lifting, start, damping, flat)
            minimum = _Interval(*bounds.enclose_by_growth(lifting, point, weights, flat))
            break
        except ProofError:
            if damping == _DAMPINGS[-1]:
                raise
    active = pieces_among(weights) or [0]
    if flat and not (len(active) == len(weights) and identities.is_constant_along(p, active, flat)):
        raise ProofError(f"the active pieces are not constant along {flat}")
    if convexity.is_convex(p, active):
        return _Found(point, minimum, "global", "growth and convexity")
    if formula_of(p) in _GLOBAL_BY_HAND:
        return _Found(point, minimum, "global", "growth, and convexity by argument")
    return _Found(point, minimum, "local", "growth across a line" if flat else "growth")


def _outward(interval: _Interval) -> tuple[float, float]:
    if not (interval.lower.is_finite() and interval.upper.is_finite()):
        raise ProofError("the enclosure is not finite")
    lower, upper = float(interval.lower.lower()), float(interval.upper.upper())
    while not arb(lower) <= interval.lower:
        lower = math.nextafter(lower, -math.inf)
    while not arb(upper) >= interval.upper:
        upper = math.nextafter(upper, math.inf)
    return lower, upper


def _rounding(p: Problem, point: Sequence[Any]) -> float:
    """How far F can move when the minimiser, the constants and each operation are rounded to binary64."""
    with ctx.workprec(53):
        x = np.array([arb(float(entry), math.ulp(max(1, abs(float(entry))))) for entry in point], dtype=object)
        return float(f"{2 * float(Bound(p, Balls()).value(x).rad()):.1e}")


def _balls(x: Array) -> list[Any]:
    return [arb(entry) for entry in x.tolist()]
