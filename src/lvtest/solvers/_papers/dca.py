"""The DC algorithm for F = f1 - f2: replace f2 by its linearisation, and minimise the convex function that is left."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NoReturn

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.errors import ShapeError
from ..._core.base.inputs import number
from .._result import Ended, Stop
from .._shared.differences import DIFFERENCE_STEP
from .._shared.inner import run_within
from .._shared.run import Run, finite, size_of
from .bfgs import descend_with_null_steps

_MAXITER = 1000
"""Convergence is linear, and each iteration solves a convex problem."""
_CONVEX_EPS = 1e-18
"""Below rounding, so that each convex problem is solved for as long as its value falls."""
_TOLERANCE = 1e-6
"""A smaller relative change, of F or of the gradient of f2, is no reason to go on."""
_SAMPLE_LINES = 4
"""The number of lines through x on which f2 is sampled. It is fixed, as each new gradient costs a convex problem."""
_KINK_TOL = 1e-4
"""A relative change of slope that marks a kink. Curvature gives far less within the default radius."""
_MIN_RADIUS_WITHOUT_JAC = 10 * DIFFERENCE_STEP
"""A radius at which most samples have all their differences on one side of a kink."""


def dca(run: Run, *, eps: float = 1e-6, radius: float = 1e-9) -> NoReturn:
    """Find a critical point, where f1 and f2 have a subgradient in common. That need not be a local minimum.

    On a kink of f2, rounding picks the subgradient, and x may be a fixed point for one subgradient but not for another.
    So those within `radius` are tried before the run ends. Its default is well above the error with which an iterate
    lands on a kink.
    """
    eps = number(eps, "solve", "eps", 0)
    radius = number(radius, "solve", "radius", 0)
    x = run.functions.x0
    if run.values("fun", x).shape != (2,):
        raise ShapeError(f"dca takes a function that returns the pair (f1, f2), got shape {run.shapes['fun']}")
    run.begin(x, _difference(run, x), maxiter=_MAXITER)
    largest = np.zeros(run.n)
    while True:
        run.count_iteration()
        before = run.last[1]
        g1, slope = finite(_gradients(run, x))
        largest = np.maximum(largest, np.abs(g1))
        previous, x = x, _convex_minimiser(run, x, slope)
        run.accept(x, f := _difference(run, x))
        if np.linalg.norm(x - previous) > eps * max(1.0, float(np.linalg.norm(x))):
            continue
        # f2 was linearised at the previous point. So x is critical only if the gradient of f2 has stopped changing.
        if f < before and (np.abs(_gradients(run, x)[1] - slope) > _TOLERANCE * largest).any():
            continue
        for other in _other_slopes(run, x, slope, radius):
            trial = _convex_minimiser(run, x, other)
            if (lower := _difference(run, trial)) < f - _TOLERANCE * max(1.0, abs(f)):
                run.count_iteration()
                run.accept(x := trial, lower)
                break
        else:
            raise Ended("the step is below eps", eps)


def _other_slopes(run: Run, x: Array, slope: Array, radius: float) -> Iterator[Array]:
    """The distinct gradients of f2 around x. A random line crosses every kink through x, so its ends see both sides."""
    if radius == 0:
        return
    if run.functions.jac is None:  # differences blur a kink over the length of their step
        radius = max(radius, _MIN_RADIUS_WITHOUT_JAC)
    seen = [slope]
    for shift in np.random.default_rng(0).uniform(-1, 1, (_SAMPLE_LINES, run.n)) * radius * size_of(x):
        for y in (x + shift, x - shift):
            _, other = _gradients(run, y)
            if np.isfinite(other).all() and not any(
                np.allclose(other, each, rtol=_KINK_TOL, atol=_KINK_TOL) for each in seen
            ):
                seen.append(other)
                yield other


def _difference(run: Run, x: Array) -> float:
    return float(run.pieces(x)[0])


def _gradients(run: Run, x: Array) -> Array:
    """The subgradients of f1 and f2."""
    return run.derivatives("fun", run.functions.jac, x)


def _convex_minimiser(run: Run, x: Array, slope: Array) -> Array:
    """The minimiser of f1(y) - f2(x) - slope (y - x)."""
    offset = run.values("fun", x)[1]
    convex = run.functions._replace(
        x0=x,
        fun=lambda y: run.values("fun", y)[0] - offset - slope @ (y - x),
        jac=lambda y: _gradients(run, y)[0] - slope,
        is_difference=False,
    )
    inner = run_within(convex, partial(descend_with_null_steps, eps=_CONVEX_EPS, max_step=np.inf))
    if not inner.success:
        raise Stop(inner.status, inner.message)
    return inner.x
