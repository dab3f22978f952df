"""A start that meets the bounds and the linear constraints."""

from __future__ import annotations

import numpy as np

from ..._core.base.arrays import Array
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
        if not run.is_feasible(x, _START_TOL):
            metric = np.eye(run.n) if run.sizes is None else np.diag(run.sizes)
            x = run.clip(x + qp.solve_qp(metric, np.zeros(1), np.zeros((1, run.n)), rows).d)
    except qp.Infeasible:
        pass
    if not run.is_feasible(x):
        raise Stop("infeasible", "no point meets the bounds and the linear constraints")
    return x
