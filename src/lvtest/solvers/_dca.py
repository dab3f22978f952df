"""The DC algorithm for F = f1 - f2: replace f2 by its linearisation, and minimise the convex function that is left."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from .._base.errors import ShapeError
from .._base.inputs import number
from ._bfgs import restarted
from ._bundle import bundle
from ._differences import DIFFERENCE_STEP
from ._inner import run_within
from ._result import Result, Stop
from ._run import Run, finite, size_of
from ._stationarity import SLOPE
from ._trail import Cut

if TYPE_CHECKING:
    from .._base.arrays import Array

_MAXITER = 1000
"""Convergence is linear, and each iteration solves a convex problem."""
_CONVEX_EPS = 1e-18
"""Below rounding, so that each convex problem is solved for as long as its value falls."""
_WORTH_GOING_ON = 1e-6
"""The relative decrease for which another slope is followed."""
_PROBES = 4
"""The lines through x on which other slopes are sought. Not growing with n, as each slope costs a convex problem."""
_JUMP = 1e-4
"""A relative change of slope that marks a kink. Curvature gives far less within the default radius."""
_CLEAR_OF_DIFFERENCES = 10 * DIFFERENCE_STEP
"""A radius at which most probes have all their differences on one side of a kink."""
_QUICK = partial(restarted, eps=_CONVEX_EPS, reach=np.inf)


def dca(run: Run, *, eps: float = 1e-6, radius: float = 1e-9) -> NoReturn:
    """It ends at a critical point, where f1 and f2 have a subgradient in common. That need not be a local minimum.

    On a kink of f2, rounding picks the subgradient, and one may hold x in place where another leads on. So those within
    `radius` are tried before the run ends. The default is well above the error with which an iterate lands on a kink.
    """
    eps, radius, x = number(eps, "solve", "eps", 0), number(radius, "solve", "radius", 0), run.functions.x0
    if run.pieces(x).shape != (2,):
        raise ShapeError(f"dca takes a function that returns the pair (f1, f2), got shape {run.shapes['fun']}")
    run.begin(x, _difference(run, x), maxiter=_MAXITER)
    way: list[Cut] = []
    while True:
        run.count_iteration()
        before, (f1, _), (g1, slope) = run.last[1], run.pieces(x), finite(run.jacobian(x))
        way.append(Cut(x, f1, g1))
        inner = _convex_minimum(run, x, slope, way)
        step, x = np.linalg.norm(inner.x - x), inner.x
        f = _difference(run, x)
        run.accept(x, f)
        if step > eps * max(1.0, float(np.linalg.norm(x))):
            continue
        # The convex problem was that of the last point. It is x's own if the slope of f2 has settled.
        sizes = np.abs([cut.g for cut in way]).max(axis=0)
        if f < before and (np.abs(run.jacobian(x)[1] - slope) > SLOPE * sizes).any():
            continue
        for other in _other_slopes(run, x, slope, radius):
            trial = _convex_minimum(run, x, other, way).x
            if (lower := _difference(run, trial)) < f - _WORTH_GOING_ON * max(1.0, abs(f)):
                run.count_iteration()
                run.accept(x := trial, lower)
                break
        else:
            if not inner.success:  # the few gradients of BFGS may fail to surround a minimiser
                inner = _convex_minimum(run, x, slope, way, bundle)
                if (lower := _difference(run, inner.x)) < f:
                    run.accept(inner.x, lower)
            why = "the step is below eps" if inner.success else f"in the convex problem, {inner.message}"
            raise Stop(inner.status, why)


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


def _convex_minimum(run: Run, x: Array, slope: Array, way: list[Cut], solver: Callable[[Run], None] = _QUICK) -> Result:
    """`way` holds f1 at the iterates so far, which gives the test of stationarity its scales."""
    offset = run.pieces(x)[1]
    convex = run.functions._replace(
        x0=x,
        fun=lambda y: run.pieces(y)[0] - offset - slope @ (y - x),
        jac=lambda y: run.jacobian(y)[0] - slope,
    )

    def method(inner: Run) -> None:
        for cut in way:
            inner.trail.visit(cut.x)
            inner.witness(cut.x, np.array([cut.f - offset - slope @ (cut.x - x)]), (cut.g - slope)[None])
        solver(inner)

    inner = run_within(convex, method)
    if inner.status not in ("converged", "stalled"):
        raise Stop(inner.status, inner.message)
    return inner
