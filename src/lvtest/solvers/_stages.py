"""How the minimax methods start and end."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

import numpy as np

from . import _qp
from ._result import Stop
from ._run import Run, finite, size_of, top

if TYPE_CHECKING:
    from .._base.arrays import Array

STATIONARY = 1e-6
"""The relative decrease of F that its linearisation may still promise at a point that counts as a solution."""
_ON_LIMIT = 1e-14
"""A start that breaks a linear constraint by less, relatively, does so by rounding, and is left where it is."""
_FEASIBLE = 1e-9
"""The relative violation of a linear constraint that the steps of the QP may leave."""
_DAMP_BELOW = 0.2
"""Powell's least share of the old curvature along a step that the update keeps."""


def linearly_feasible_start(run: Run) -> Array:
    """The point nearest to x0 that meets the bounds and the linear constraints."""
    x = run.functions.x0
    rows = _qp.rows_at(run, x)
    if (rows.lb > rows.ub).any() or np.isposinf(rows.lb).any() or np.isneginf(rows.ub).any():
        raise Stop("infeasible", "a lower limit is above its upper limit")
    try:
        if not _is_feasible(run, x, _ON_LIMIT):
            x = run.clip(x + _qp.solve_qp(np.eye(run.n), np.zeros(1), np.zeros((1, run.n)), rows).d)
    except _qp.Infeasible:
        pass
    if not _is_feasible(run, x, _FEASIBLE):
        raise Stop("infeasible", "no point meets the bounds and the linear constraints")
    return x


def _is_feasible(run: Run, x: Array, tolerance: float) -> bool:
    a, lb, ub = run.linear
    slack = tolerance * np.maximum(1, np.abs(a) @ np.abs(x))
    return bool(((lb - slack <= a @ x) & (a @ x <= ub + slack)).all() and (x == run.clip(x)).all())


def promise(run: Run, x: Array, f: Array, jacobian: Array, constraints: tuple[Array, Array] | None = None) -> float:
    """The relative decrease that the linearisation promises in a fixed metric: 0 just at a stationary point."""
    unit, rows = max(1.0, abs(top(f))), _qp.rows_at(run, x)
    if constraints:
        rows = _qp.with_constraints(rows, *constraints)
    step = _qp.solve_qp(np.diag(size_of(x)), (f - top(f)) / unit, finite(jacobian) / unit, rows)
    return -step.z - step.curvature / 2


def conclude(
    run: Run, why: str, x: Array, f: Array, jacobian: Array, constraints: tuple[Array, Array] | None = None
) -> NoReturn:
    """End a run at x. A method's own tests rest on its metric, which can collapse, so x is checked without it."""
    if not _is_feasible(run, x, _FEASIBLE):
        raise Stop("qp-failed", f"{why}, but inexact steps have left the linear constraints")
    left = promise(run, x, f, jacobian, constraints)
    if left <= STATIONARY:
        run.last = x, top(f)
        raise Stop("converged", why)
    raise Stop("stalled", f"{why}, at a point that is not stationary: F may fall by {left:.1e}, relatively")


def damped_bfgs(b: Array, s: Array, y: Array) -> Array:
    """The BFGS update of the Hessian estimate b, with the damping of Powell (1978) that keeps it definite."""
    bs = b @ s
    curvature = s @ bs
    if not curvature > 0:
        return b
    if s @ y < _DAMP_BELOW * curvature:
        theta = (1 - _DAMP_BELOW) * curvature / (curvature - s @ y)
        y = theta * y + (1 - theta) * bs
    updated: Array = b - np.outer(bs, bs) / curvature + np.outer(y, y) / (s @ y)
    return updated


def inverse_root(b: Array) -> Array:
    """R such that R R' is the inverse of b."""
    return np.asarray(np.linalg.inv(_qp.root(b)).T, dtype=float)
