"""Feasibility with respect to the bounds and the linear constraints."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Array
from .._result import Stop
from . import qp
from .run import Run

_START_TOL = 1e-14
"""A smaller relative violation of a linear constraint at the start is rounding error, and the start is not moved."""


def linearly_feasible_start(run: Run) -> Array:
    """The point nearest to x0 that meets the bounds and the linear constraints."""
    x = run.x0
    rows = qp.rows_at(run, x)
    if (rows.lb > rows.ub).any() or np.isposinf(rows.lb).any() or np.isneginf(rows.ub).any():
        raise Stop("infeasible", "a lower limit is above its upper limit")
    try:
        if not is_feasible(run, x, _START_TOL):
            metric = np.eye(run.n) if run.sizes is None else np.diag(run.sizes)
            x = run.clip(x + qp.solve_qp(metric, np.zeros(1), np.zeros((1, run.n)), rows).d)
    except qp.Infeasible:
        pass
    if not is_feasible(run, x):
        raise Stop("infeasible", "no point meets the bounds and the linear constraints")
    return x


def is_feasible(run: Run, x: Array, tolerance: float = 1e-9) -> bool:
    """`tolerance` is relative to the terms of each row. Its default is what inexact steps of the QP may leave."""
    a, lb, ub = run.linear
    sizes = np.abs([x, run.functions.x0, run.x0, run.last[0]]).max(axis=0)
    slack = tolerance * (np.abs(a) @ sizes) + np.finfo(float).eps * np.abs(a).sum(axis=1) * sizes.max()
    return bool(((lb - slack <= a @ x) & (a @ x <= ub + slack)).all() and (x == run.clip(x)).all())
