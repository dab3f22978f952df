"""The DC algorithm for F = f1 - f2: replace f2 by its linearisation, and minimise the convex function that is left."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from .._base.errors import ShapeError
from .._base.inputs import number
from ._bfgs import restarted
from ._result import Result, Stop
from ._run import DIFFERENCE_STEP, Run, finite, size_of
from ._stages import STATIONARY

if TYPE_CHECKING:
    from .._base.arrays import Array

_MAXITER = 1000
"""Convergence is linear, and each iteration solves a convex problem."""
_CONVEX_EPS = 1e-13
"""The relative accuracy in value of each convex minimum. Where it is smooth, x has only half as many digits."""
_PROBES = 4
"""The lines through x on which other slopes are sought. Not growing with n, as each slope costs a convex problem."""
_JUMP = 1e-4
"""A relative change of slope that marks a kink. Curvature gives far less within the default radius."""
_CLEAR_OF_DIFFERENCES = 10 * DIFFERENCE_STEP
"""A radius at which most probes have all their differences on one side of a kink."""


def dca(run: Run, *, eps: float = 1e-6, radius: float = 1e-9) -> NoReturn:
    """It ends at a critical point, where f1 and f2 have a subgradient in common. That need not be a local minimum.

    On a kink of f2, rounding picks the subgradient, and one may hold x in place where another leads on. So those within
    `radius` are tried before the run ends. The default is well above the error with which an iterate lands on a kink.
    """
    eps, radius, x = number(eps, "solve", "eps", 0), number(radius, "solve", "radius", 0), run.functions.x0
    if run.pieces(x).shape != (2,):
        raise ShapeError(f"dca takes a function that returns the pair (f1, f2), got shape {run.shapes['fun']}")
    run.begin(x, _difference(run, x), maxiter=_MAXITER)
    while True:
        run.count_iteration()
        _, slope = finite(run.jacobian(x))
        inner = _convex_minimum(run, x, slope)
        step, x = np.linalg.norm(inner.x - x), inner.x
        f = _difference(run, x)
        run.accept(x, f)
        if step > eps * max(1.0, float(np.linalg.norm(x))):
            continue
        for other in _other_slopes(run, x, slope, radius):
            trial = _convex_minimum(run, x, other).x
            if (lower := _difference(run, trial)) < f - STATIONARY * max(1.0, abs(f)):
                run.count_iteration()
                run.accept(x := trial, lower)
                break
        else:
            raise Stop(
                inner.status, "the step is below eps" if inner.success else f"in the convex problem, {inner.message}"
            )


def _other_slopes(run: Run, x: Array, slope: Array, radius: float) -> Iterator[Array]:
    """The distinct gradients of f2 around x. A random line crosses every kink through x, so its ends see both sides."""
    if radius == 0:
        return
    if run.functions.jac is None:  # differences blur a kink over the length of their step
        radius = max(radius, _CLEAR_OF_DIFFERENCES)
    seen = [slope]
    for shift in np.random.default_rng(0).uniform(-1, 1, (_PROBES, run.n)) * radius * size_of(x):
        for y in (x + shift, x - shift):
            _, other = run.jacobian(y)
            if np.isfinite(other).all() and not any(np.allclose(other, each, rtol=_JUMP, atol=_JUMP) for each in seen):
                seen.append(other)
                yield other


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
        restarted(inner, eps=_CONVEX_EPS, reach=np.inf)
    except Stop as stop:
        if stop.status not in ("converged", "stalled"):
            raise
        return inner.result(stop.status, stop.message, "")
