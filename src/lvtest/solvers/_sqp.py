"""The default for minimax problems: Lukšan's Algorithm 3.1 with safeguards.

The variables and F are scaled by what the start shows of them. The step stays in a box that follows the last steps. The
metric has Powell's damping, and is reset before the run gives up.
A rejected step is bent by a second-order correction.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, NoReturn

import numpy as np
from numpy.linalg import norm

from .._base.inputs import number
from .._problems.classes import Linear
from . import _qp
from ._run import NOISE, RETREAT, Run, finite, top
from ._stages import conclude, damped_bfgs, first_sizes, inverse_root, linearly_feasible_start
from ._stationarity import Linearisation

if TYPE_CHECKING:
    from .._base.arrays import Array

_SUFFICIENT = 1e-4
"""The share of the predicted decrease that a step must achieve."""
_MAXITER = 10_000
"""Room for several descents."""
_NEGLIGIBLE = 1e-26
"""A share of the decrease so far that is not worth a step. It ends a run that closes in on F = 0 without rounding."""
_BOLDNESS = (1, 1e8)
"""Fresh metrics take turns: one that steps across the box, and one so flat that it follows a nearly level valley."""
_OUTGROWN = 1e3
"""Once the sizes have grown so much, the metric is ill-conditioned in them, and is made afresh."""
_EPS_SHARE = 1e-5
"""Of eps, for a promised decrease against F's change over the way travelled, which can dwarf F. At the default of eps,
that is rounding."""
_WORTH_A_METRIC = 10
"""A decrease of so many times the least one earns a fresh metric."""
_MOST_TRIALS = 20
"""Of one search. After that the metric is more likely at fault than the length."""
_SHORTER = np.geomspace(0.02, 0.7, 40)
"""The shares of a rejected step among which the next is chosen: it neither collapses nor stands still."""


class _Point(NamedTuple):
    x: Array
    f: Array
    jacobian: Array


def sqp(run: Run, *, eps: float = 1e-11) -> NoReturn:
    eps = number(eps, "solve", "eps", 0)
    x = linearly_feasible_start(run)
    f = run.pieces(x)
    run.begin(x, top(f), maxiter=_MAXITER)
    start = _Point(x, f, finite(run.jacobian(x, f)))
    end = _Descent(run, start, eps).end()
    conclude(run, "F falls no further", end.x, Linearisation(end.f, end.jacobian))


class _Descent:
    def __init__(self, run: Run, start: _Point, eps: float) -> None:
        self.run, self.start, self.eps = run, start, eps
        self.first_sizes = first_sizes(*start)

    def sizes(self, x: Array) -> Array:
        sizes: Array = np.maximum(self.first_sizes, np.abs(x - self.start.x))
        return sizes

    def end(self) -> _Point:
        """Where no fresh metric leads further."""
        here, idle, turn = self.start, 0, 0
        while idle < len(_BOLDNESS):
            before, (here, outgrown) = top(here.f), self.descend(here, _BOLDNESS[turn % len(_BOLDNESS)])
            fell = before - top(here.f) > _WORTH_A_METRIC * self.least(here, np.abs(here.jacobian[here.f.argmax()]))
            idle, turn = 0 if fell else idle + 1, turn + (not outgrown)
        return here

    def descend(self, here: _Point, boldness: float) -> tuple[_Point, bool]:
        """With one metric. Also whether the sizes outgrew it."""
        run, sizes = self.run, self.sizes(here.x)
        unit = np.abs(here.jacobian[here.f.argmax()] * sizes).max() or 1.0
        hessian, radius = np.diag(unit / boldness / sizes**2), 1.0
        while found := self.step(here, hessian, radius, is_first=here is self.start and boldness == 1):
            there, weights = found
            run.count_iteration()
            run.accept(there.x, top(there.f))
            hessian = damped_bfgs(hessian, there.x - here.x, weights @ (there.jacobian - here.jacobian))
            radius = min(1.0, max(radius / 2, 2 * np.abs((there.x - here.x) / self.sizes(here.x)).max()))
            here = there
            if (self.sizes(here.x) > _OUTGROWN * sizes).any():
                return here, True
        return here, False

    def least(self, here: _Point, slopes: Array) -> float:
        """The least decrease that is worth a step."""
        level = top(here.f)
        rise = min(top(self.start.f) - level, self.run.trail.scales(here.x, level).rise)
        change = float(slopes @ np.abs(here.x - self.start.x))
        return NOISE * abs(level) + _EPS_SHARE * self.eps * change + _NEGLIGIBLE * rise

    def step(self, here: _Point, hessian: Array, radius: float, is_first: bool) -> tuple[_Point, Array] | None:
        """The next point and the pieces' multipliers; None if this metric leads no further."""
        level, rows = top(here.f), _qp.rows_at(self.run, here.x, radius * self.sizes(here.x))
        try:
            r = inverse_root(hessian)
            step = _qp.solve_qp(r, here.f - level, here.jacobian, rows)
        except _qp.Failure:
            if is_first:
                raise
            return None
        if -step.z <= self.least(here, step.weights @ np.abs(here.jacobian)):
            return None
        there = _search(self.run, here, step, r, rows)
        return there and (there, step.weights)


def _search(run: Run, here: _Point, step: _qp.Step, r: Array, rows: Linear) -> _Point | None:
    """Along an arc. A point where a function or a gradient is not finite is off the domain."""
    level = top(here.f)
    alpha, bend, slopes = 1.0, np.zeros(run.n), here.jacobian @ step.d
    for trial in range(_MOST_TRIALS):
        x = run.clip(here.x + alpha * step.d + alpha**2 * bend)
        f = run.pieces(x)
        if top(f) < level and top(f) <= level + _SUFFICIENT * alpha * step.z:
            if np.isfinite(jacobian := run.jacobian(x, f)).all():
                return _Point(x, f, jacobian)
            f = f + np.nan
        if not np.isfinite(f).all():
            alpha /= RETREAT
            continue
        curves = (f - here.f - alpha * slopes) / alpha**2
        if trial == 0:
            bend, is_promising = _correction(here, f - slopes - level, step, r, rows)
            if is_promising:
                continue
            curves += here.jacobian @ bend
        # Along the arc, each piece is taken for a parabola.
        lengths = alpha * _SHORTER[:, None]
        alpha = lengths[(here.f + (slopes + curves * lengths) * lengths).max(axis=1).argmin(), 0]
        if -alpha * step.z <= NOISE * abs(level):
            break
    return None


def _correction(here: _Point, f: Array, step: _qp.Step, r: Array, rows: Linear) -> tuple[Array, bool]:
    """The change of the step for pieces f that include their curvature along it, and whether it promises a decrease."""
    try:
        second = _qp.solve_qp(r, f, here.jacobian, rows)
    except _qp.Failure:
        return 0 * step.d, False
    bend = second.d - step.d
    if norm(bend) > norm(step.d) and norm(np.linalg.solve(r, bend)) ** 2 > step.curvature:
        return 0 * step.d, False
    return bend, second.z < 0 and bool(bend.any())
