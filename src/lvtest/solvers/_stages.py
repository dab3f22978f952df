"""How the methods start and end."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

import numpy as np

from . import _qp
from ._result import Stop
from ._run import Run, top
from ._stationarity import Linearisation, recorded, shortfall

if TYPE_CHECKING:
    from .._base.arrays import Array

_ON_LIMIT = 1e-14
"""A start that breaks a linear constraint by less, relatively, does so by rounding, and is left where it is."""
_FEASIBLE = 1e-9
"""The relative violation of a linear constraint that the steps of the QP may leave."""
_SHORT, _LONG = 0.1, 100
"""A size outside these multiples of that step tells more of the origin of x than of its unit."""
_SURVEY = 1e-3
"""How far from x, relatively, F is looked at by a run that has not come that far."""
_DAMP_BELOW = 0.2
"""Powell's least share of the old curvature along a step that the update keeps."""


def linearly_feasible_start(run: Run) -> Array:
    """The point nearest to x0 that meets the bounds and the linear constraints."""
    x = run.functions.x0
    rows = _qp.rows_at(run, x)
    if (rows.lb > rows.ub).any() or np.isposinf(rows.lb).any() or np.isneginf(rows.ub).any():
        raise Stop("infeasible", "a lower limit is above its upper limit")
    try:
        if not is_feasible(run, x, _ON_LIMIT):
            x = run.clip(x + _qp.solve_qp(np.eye(run.n), np.zeros(1), np.zeros((1, run.n)), rows).d)
    except _qp.Infeasible:
        pass
    if not is_feasible(run, x, _FEASIBLE):
        raise Stop("infeasible", "no point meets the bounds and the linear constraints")
    return x


def is_feasible(run: Run, x: Array, tolerance: float) -> bool:
    a, lb, ub = run.linear
    slack = tolerance * (np.abs(a) @ np.maximum(np.abs(x), np.abs(run.functions.x0)))
    slack = np.maximum(slack, tolerance * (np.abs(a) @ run.trail.travel(x)))
    return bool(((lb - slack <= a @ x) & (a @ x <= ub + slack)).all() and (x == run.clip(x)).all())


def first_sizes(x: Array, f: Array, jacobian: Array) -> Array:
    """A unit for each variable: its size, if in keeping with the step over which the pieces could change places."""
    slopes, spread = np.abs(jacobian).max(axis=0), np.ptp(f[np.isfinite(f)])
    reach = np.where((slopes > 0) & (spread > 0), spread / slopes, np.nan)
    sizes = np.where(x == 0, reach, np.fmin(np.fmax(np.abs(x), _SHORT * reach), _LONG * reach))
    known = sizes[np.isfinite(sizes)]
    return np.where(np.isfinite(sizes), sizes, np.median(known) if known.size else 1.0)


def conclude(
    run: Run, why: str, x: Array, pieces: Linearisation | None = None, limits: Linearisation | None = None
) -> NoReturn:
    """End a run at x. A method's own tests rest on its metric and its units, so none is trusted.

    Without `pieces`, those that the run has recorded at x are taken. `limits` are the nonlinear constraints.
    """
    if not is_feasible(run, x, _FEASIBLE):
        raise Stop("qp-failed", f"{why}, but inexact steps have left the linear constraints")
    pieces = pieces or recorded(run, x)
    missed = shortfall(run, x, pieces, limits)
    if missed > 1 and _survey(run, x):
        missed = shortfall(run, x, pieces, limits)
    if pieces is None or missed > 1:
        raise Stop("stalled", f"{why}, at a point that misses the test of stationarity by a factor of {missed:.1e}")
    run.last = x, top(pieces.values)
    raise Stop("converged", why)


def _survey(run: Run, x: Array) -> bool:
    """A run that began at its end knows no slopes to measure by. If it is one, look around, and say so."""
    reach = _SURVEY * np.where(x == 0, np.abs(x).max() or 1.0, np.abs(x))
    if (run.trail.high - run.trail.low > reach).any() or (run.functions.minimax and not run.shapes):
        return False
    shift = reach * np.random.default_rng(0).uniform(0.5, 1, run.n) * (-1) ** np.arange(run.n)
    for point in map(run.clip, (x + shift, x - shift)):
        run.trail.visit(point)
        run.value_and_subgradient(point)
    return True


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
