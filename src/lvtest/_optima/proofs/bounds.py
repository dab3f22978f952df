"""Rigorous lower and upper bounds on a minimum. An inequality between balls holds for all points in them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat

from ..._core.problems.classes import Problem
from ...formulas._arithmetics import Balls
from ...formulas._bound import Bound
from .jets import Jet, Jets
from .lifting import Lifting, Programme, ProofError, pieces_among
from .locating import Weights, lagrangian

BITS = 1536
RADIUS = 2.0**-400
"""The half-width of the box around the minimiser. At BITS, the point's error is far below RADIUS squared."""
_PENALTY = 2.0**100
_MIN_CURVATURE = 2.0**-140
"""The Hessian's eigenvalues must exceed this on the whole box."""
_ACTIVE_TOL = 1e-10
"""A constraint within this of 0 is treated as active, and made to hold with equality."""


def value_near(p: Problem, x: Sequence[Any]) -> tuple[list[Any], Any]:
    """Balls that contain a feasible point, and F on them: x is projected on the nearly active constraints."""
    jets = Jets(Balls())
    constraints = Bound(p, jets).constraints(jets.variables(x))
    if any(excess.h for excess, _ in constraints):
        raise ProofError("a constraint is not linear")
    active = [k for k, (excess, relation) in enumerate(constraints) if relation == "==" or not excess.f < -_ACTIVE_TOL]
    point = _project(x, [constraints[k].excess for k in active]) if active else list(x)
    bound = Bound(p, Balls())
    for k, (excess, _) in enumerate(bound.constraints(np.array(point, dtype=object))):
        if k not in active and not excess < 0:
            raise ProofError("the point is not feasible")
    return point, bound.value(np.array(point, dtype=object))


def _project(x: Sequence[Any], excesses: Sequence[Jet]) -> list[Any]:
    """The point nearest to x at which these linear functions are 0."""
    normals = arb_mat([excess.gradient(len(x)) for excess in excesses])
    try:
        sizes = (normals * normals.transpose()).solve(arb_mat([[excess.f] for excess in excesses]))
    except ZeroDivisionError:
        raise ProofError("the active constraints are dependent") from None
    moves = (normals.transpose() * sizes).entries()
    return [entry - move for entry, move in zip(x, moves, strict=True)]


def enclose_by_growth(lifting: Lifting, x: Sequence[Any], weights: Weights, flat: Sequence[int] = ()) -> Any:
    """Bound the minimum of F on a box around x from below and above, and show that it is attained in the interior.

    Where a row c is feasible and small, weight c + penalty c^2 <= 0. So the objective plus these terms, A, is below F
    at every feasible point of the box. If A's Hessian exceeds `growth` throughout, then A >= A(x) - slope d +
    growth d^2 / 2 at a distance d. That bounds F from below, and on the boundary it must exceed F at a point inside.

    With a direction `flat`, all this is shown of F + (flat' (y - x))^2 as a function of y, and no other row may be
    active.
    """
    box = [entry + arb(0, RADIUS) for entry in x]
    around = lifting(box, pieces_among(weights))
    centre = lifting(x, pieces_among(weights))
    if not Bound(lifting.p, Balls()).value(np.array(box, dtype=object)).is_finite():
        raise ProofError("F is not defined all around the point")
    _require_active_rows(around, weights, others_inactive=bool(flat))

    def tilt(y: Sequence[Any]) -> Any:
        return sum(d * (a - b) for d, a, b in zip(flat, y, x, strict=False))

    def augmented_lagrangian(programme: Programme, y: Sequence[Any]) -> Jet:
        across = tilt(lifting.variables(y))
        squares = (programme.rows[row] * programme.rows[row] * _PENALTY for row in weights)
        found: Jet = sum(squares, lagrangian(programme, weights)) + across * across
        return found

    at_centre = augmented_lagrangian(centre, x)
    slope = sum((abs(entry) for entry in at_centre.g.values()), arb(0))
    point, upper = value_near(lifting.p, x)
    upper += tilt(point) * tilt(point)
    if not all(abs(a - b) < RADIUS for a, b in zip(point, x, strict=True)):
        raise ProofError("no feasible point is found in the box")
    radius = arb(RADIUS)
    growth = arb(_MIN_CURVATURE)
    on_boundary = at_centre.f - slope * radius + growth * radius * radius / 2
    if not (slope < growth * radius and on_boundary > upper):
        raise ProofError("the optimality conditions do not hold, or another piece is larger")
    on_box = augmented_lagrangian(around, box)
    if not (on_box.f.is_finite() and is_positive_definite(on_box.hessian(around.size), growth)):
        raise ProofError("the second-order condition does not hold")
    # The margin makes the floats that enclose a round minimum the same with any build of Arb.
    return at_centre.f - slope * slope / (2 * growth) - radius, upper + radius


def _require_active_rows(around: Programme, weights: Weights, others_inactive: bool) -> None:
    """On the whole box, each multiplier must outweigh the penalty on its row."""
    for row, weight in weights.items():
        if not weight > _PENALTY * abs(around.rows[row].f):
            raise ProofError(f"{row} is not active with a positive multiplier")
    if others_inactive and not all(jet.f < 0 for row, jet in around.rows.items() if row not in weights):
        raise ProofError("the point is at an end of its line of minimisers")


def dual_bound(lifting: Lifting, x: Sequence[Any], weights: Weights) -> Any:
    """For a linear programme: with multipliers >= 0 that cancel its gradient exactly, the Lagrangian is a constant."""
    programme = lifting(x)
    total = lagrangian(programme, weights)
    if not programme.everywhere or total.h:
        raise ProofError("the problem is not a linear programme")
    if not (all(weight >= 0 for weight in weights.values()) and all(slope == 0 for slope in total.g.values())):
        raise ProofError("the multipliers are not a dual point")
    return total.f


def is_positive_definite(matrix: Sequence[Sequence[Any]], margin: Any = 0) -> bool:
    """Whether every symmetric matrix in the balls exceeds `margin` times the identity: elimination finds pivots > 0."""
    rows = [[arb(entry) - (margin if i == j else 0) for j, entry in enumerate(row)] for i, row in enumerate(matrix)]
    for k, top in enumerate(rows):
        if not top[k] > 0:
            return False
        for i in range(k + 1, len(rows)):
            factor = top[i] / top[k]
            for j in range(i, len(rows)):
                rows[i][j] -= factor * top[j]
    return True
