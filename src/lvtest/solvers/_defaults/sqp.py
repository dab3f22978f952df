"""The default for minimax problems: Lukšan's Algorithm 3.1 with safeguards.

The variables and F are scaled by their values and gradients at the start. The step stays in a trust region, a box whose
size adapts to the latest steps. A rejected step gets a second-order correction. The Hessian approximation has Powell's
damping, and is reset before the run ends. Its inverse is stored as R R'.
"""

from __future__ import annotations

from typing import NamedTuple, NoReturn

import numpy as np
from numpy.linalg import norm

from ..._core.base.arrays import Array
from ..._core.base.inputs import number
from ..._core.problems.classes import Linear
from .._result import Ended
from .._shared import qp
from .._shared.feasibility import linearly_feasible_start
from .._shared.run import BACKTRACK, STEP_FEASIBILITY, Run, finite, largest, max_or_inf
from .quasi_newton import bfgs_update, valley_scaling

_ARMIJO = 1e-4
"""The fraction of the predicted decrease that a step must achieve."""
_MAXITER = 10_000
_FLAT_SCALE = 1e4
"""Every other reset multiplies R by this, so that the step can follow a nearly level valley."""
_RESCALE_RATIO = 1e3
"""Once a variable's scale has grown by this factor, the Hessian approximation is ill-conditioned, and is reset."""
_MAX_TRIALS = 20
"""The limit for one line search. Beyond it, the Hessian approximation is more likely at fault than the step length."""
_BACKTRACK_FRACTIONS = np.geomspace(0.02, 0.7, 40)
"""The next trial step is one of these fractions of a rejected step."""


class _Point(NamedTuple):
    x: Array
    f: Array
    jacobian: Array


def sqp(run: Run, *, eps: float = 1e-11) -> NoReturn:
    eps = number(eps, "solve", "eps", 0)
    x = linearly_feasible_start(run)
    f = run.pieces(x)
    run.begin(x, max_or_inf(f), maxiter=_MAXITER)
    here = _Point(x, f, finite(run.jacobian(x)))
    descent = _Descent(run, here, eps)
    idle = 0
    is_flat = False
    while idle < 2:  # until neither kind of reset lowers F
        before = here.f.max()
        here, needs_rescaling = descent.descend(here, is_flat)
        has_decreased = before - here.f.max() > 10 * descent.tolerance(here, here.jacobian[here.f.argmax()])
        idle = 0 if has_decreased else idle + 1
        if not needs_rescaling:  # the two kinds take turns, but one that was cut short to rescale is repeated
            is_flat = not is_flat
    raise Ended("no further decrease", eps)


def typical_sizes(x: Array, f: Array, jacobian: Array) -> Array:
    """A scale for each variable: |x_i|, clipped to [0.1 s_i, 100 s_i], or s_i if x_i = 0.

    Here s_i = (max f - min f) / max_k |J_ki| is the step over which the order of the pieces could change. Outside those
    limits, |x_i| reflects the origin of the variable more than its scale.
    """
    slopes = np.abs(jacobian).max(axis=0)
    spread = np.ptp(f[np.isfinite(f)])
    step = np.where((slopes > 0) & (spread > 0), spread / slopes, np.nan)
    sizes = np.where(x == 0, step, np.fmin(np.fmax(np.abs(x), 0.1 * step), 100 * step))
    known = sizes[np.isfinite(sizes)]
    return np.where(np.isfinite(sizes), sizes, np.median(known) if known.size else 1.0)


class _Descent:
    def __init__(self, run: Run, start: _Point, eps: float) -> None:
        self.run = run
        self.start = start
        self.eps = eps
        self.first_sizes = typical_sizes(*start) if run.sizes is None else run.sizes

    def sizes(self, x: Array) -> Array:
        sizes: Array = np.maximum(self.first_sizes, np.abs(x - self.start.x))
        return sizes

    def tolerance(self, here: _Point, g: Array) -> float:
        """A thousandth of eps, since superlinear convergence makes accuracy cheap. A restart needs only eps."""
        return self.run.tolerance(self.eps / 1000 if self.run.sizes is None else self.eps, here.x, largest(here.f), g)

    def descend(self, here: _Point, is_flat: bool) -> tuple[_Point, bool]:
        """Iterate from a fresh Hessian approximation. Also returns whether it stopped to rescale the variables."""
        run = self.run
        sizes = current_sizes = self.sizes(here.x)
        unit = np.abs(here.jacobian[here.f.argmax()] * sizes).max() or 1.0
        axes, stretches = valley_scaling(here.jacobian * sizes) if is_flat else (np.eye(run.n), np.ones(1))
        root = sizes[:, None] * axes * stretches * (_FLAT_SCALE if is_flat else 1) / np.sqrt(unit)
        radius = max_radius = stretches.max()
        is_diagonal = not is_flat
        while found := self.step(here, root, radius * current_sizes, is_diagonal):
            there, weights = found
            is_diagonal = False
            run.count_iteration()
            run.accept(there.x, largest(there.f))
            s = there.x - here.x
            root = _update_root(root, s, weights @ (there.jacobian - here.jacobian))
            radius = min(max_radius, max(radius / 2, 2 * largest(np.abs(s / current_sizes))))
            here = there
            current_sizes = self.sizes(here.x)
            if np.count_nonzero(current_sizes > _RESCALE_RATIO * sizes):
                return here, True
        return here, False

    def step(self, here: _Point, root: Array, box: Array, is_diagonal: bool) -> tuple[_Point, Array] | None:
        """The next point and the multipliers of the pieces; None if this Hessian approximation gives no decrease."""
        rows = qp.rows_at(self.run, here.x, box)
        try:
            step = qp.solve_qp(root, here.f - largest(here.f), here.jacobian, rows)
        except qp.Failure:
            if is_diagonal and here is self.start:
                raise
            return None
        if -step.z <= (tolerance := self.tolerance(here, step.weights @ np.abs(here.jacobian))):
            return None
        end = self.run.clip(here.x + step.d)
        if is_diagonal and not self.run.is_feasible(end):  # no reset would give a better step
            raise qp.Failure("its step has left the linear constraints")
        if not is_diagonal and not self.run.is_feasible(end, STEP_FEASIBILITY):
            return None
        there = _search(self.run, here, step, root, rows, tolerance)
        return there and (there, step.weights)


def _update_root(root: Array, s: Array, y: Array) -> Array:
    """The BFGS update of R, with self-scaling.

    BFGS is slow to correct a curvature that is too high. So if the curvature along s was overestimated, the whole
    Hessian approximation is first scaled down, by up to 20 %.
    """
    z = np.linalg.solve(root, s)
    ratio = float(s @ y / (z @ z))
    factor = max(ratio, 0.8) ** -0.5 if 0 < ratio < 1 else 1.0
    return bfgs_update(root * factor, z / factor, y)


def _search(run: Run, here: _Point, step: qp.Step, r: Array, rows: Linear, tolerance: float) -> _Point | None:
    """A backtracking search along the corrected step. A point with a value or gradient that is not finite fails."""
    level = max_or_inf(here.f)
    alpha = 1.0
    correction = np.zeros(run.n)
    slopes = here.jacobian @ step.d
    for trial in range(_MAX_TRIALS):
        x = run.clip(here.x + alpha * step.d + alpha**2 * correction)
        f = run.pieces(x)
        value = max_or_inf(f)
        if value < level and value <= level + _ARMIJO * alpha * step.z:
            if np.isfinite(jacobian := run.jacobian(x)).all():
                return _Point(x, f, jacobian)
            f = f + np.nan
        if not np.isfinite(f).all():
            alpha /= BACKTRACK
            continue
        curvatures = (f - here.f - alpha * slopes) / alpha**2
        if trial == 0:
            correction, predicts_decrease = _correction(run, here, f - slopes - level, step, r, rows)
            if predicts_decrease:
                continue
            curvatures += here.jacobian @ correction
        # Along the arc, each piece is modelled by a parabola.
        lengths = alpha * _BACKTRACK_FRACTIONS[:, None]
        alpha = lengths[(here.f + (slopes + curvatures * lengths) * lengths).max(axis=1).argmin(), 0]
        if -alpha * step.z <= tolerance:
            break
    return None


def _correction(run: Run, here: _Point, f: Array, step: qp.Step, r: Array, rows: Linear) -> tuple[Array, bool]:
    """The second-order correction, from pieces f that include their curvature; and whether it predicts a decrease."""
    try:
        second = qp.solve_qp(r, f, here.jacobian, rows)
    except qp.Failure:
        return 0 * step.d, False
    if not run.is_feasible(run.clip(here.x + second.d), STEP_FEASIBILITY):
        return 0 * step.d, False
    correction = second.d - step.d
    if norm(correction) > norm(step.d) and norm(np.linalg.solve(r, correction)) ** 2 > step.curvature:
        return 0 * step.d, False
    return correction, second.z < 0 and bool(correction.any())
