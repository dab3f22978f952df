"""The DC algorithm for F = f1 - f2: replace f2 by its linearisation, and minimise the convex function that is left."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

import numpy as np

from .._base.errors import ShapeError
from .._base.inputs import number
from ._bfgs import restarted
from ._result import Result, Stop
from ._run import Run, finite

if TYPE_CHECKING:
    from .._base.arrays import Array


def dca(run: Run, *, eps: float = 1e-6) -> NoReturn:
    """It ends at a critical point, where f1 and f2 have a subgradient in common. That need not be a local minimum."""
    eps, x = number(eps, "solve", "eps", 0), run.functions.x0
    if run.pieces(x).shape != (2,):
        raise ShapeError(f"dca takes a function that returns the pair (f1, f2), got shape {run.shapes['fun']}")
    run.begin(x, _difference(run, x), maxiter=1000)
    while True:
        run.count_iteration()
        inner = _convex_minimum(run, x, finite(run.jacobian(x))[1])
        if inner.status not in ("converged", "stalled"):
            raise Stop(inner.status, inner.message)
        step, x = np.linalg.norm(inner.x - x), inner.x
        run.accept(x, _difference(run, x))
        if step <= eps * max(1.0, float(np.linalg.norm(x))):
            raise Stop(
                inner.status, "the step is below eps" if inner.success else f"in the convex problem, {inner.message}"
            )


def _difference(run: Run, x: Array) -> float:
    f1, f2 = run.pieces(x)
    return float(f1 - f2)


def _convex_minimum(run: Run, x: Array, slope: Array) -> Result:
    """The outer run counts the evaluations, and so keeps the budget."""
    offset = run.pieces(x)[1]
    convex = run.functions._replace(
        x0=x,
        fun=lambda y: run.pieces(y)[0] - offset - slope @ (y - x),
        jac=lambda y: run.jacobian(y)[0] - slope,
    )
    inner = Run(convex, None, None, run.maxfev + 1)
    try:
        restarted(inner, eps=1e-13, reach=np.inf)
    except Stop as stop:
        return inner.result(stop.status, stop.message, "")
