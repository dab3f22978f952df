"""The default for minimax problems: Lukšan's Algorithm 3.1 with safeguards.

The variables are scaled by their size. The step stays in a box that follows the last steps. The metric has Powell's
damping, and is reset before the run gives up. A rejected step is bent by a second-order correction.
"""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING, NamedTuple, NoReturn

import numpy as np
from numpy.linalg import norm

from .._base.inputs import number
from .._problems.classes import Linear
from . import _qp, _rqp
from ._result import Stop
from ._run import NOISE, RESOLUTION, RETREAT, Run, finite, size_of, top
from ._stages import conclude, damped_bfgs, inverse_root, linearly_feasible_start, promise

if TYPE_CHECKING:
    from .._base.arrays import Array

_SUFFICIENT = 1e-4
"""The share of the predicted decrease that a step must achieve."""
_MAXITER = 2000
"""Room for two descents and the run of Algorithm 3.1 between them."""
_LEVEL_STEPS, _LEVEL = 5, 1e-2
"""F has levelled off if it falls by less than this share over so many iterates."""
_BOLD_TOLF = 1e-6
"""Algorithm 3.1 need only find the basin, even under constraints; the second descent does the rest."""
_NEGLIGIBLE = 1e-13
"""A decrease, achieved or promised, that is too near rounding to be worth a fresh metric. It also holds at F = 0."""
_MOST_TRIALS = 20
"""Of one search. After that the metric is more likely at fault than the length."""
_SHORTER = np.geomspace(0.02, 0.7, 40)
"""The shares of a rejected step among which the next is chosen: it neither collapses nor stands still."""
_FAR = 1e3
"""How many times its own size a variable must have moved before the run is suspected of drifting off."""


class _Point(NamedTuple):
    x: Array
    f: Array
    jacobian: Array


def sqp(run: Run, *, eps: float = 1e-11) -> NoReturn:
    """A descent may drift off towards a level that F approaches at infinity. Then the plain Algorithm 3.1, whose steps
    are bolder, gets a turn from the start, and the descent goes on from the better of the two ends."""
    eps = number(eps, "solve", "eps", 0)
    start = linearly_feasible_start(run)
    run.begin(start, top(run.pieces(start)), maxiter=_MAXITER)
    end = _descend(run, start, eps, origin=start)
    if _is_far(end.x, start):
        try:
            _rqp.rqp(run, tolf=_BOLD_TOLF)
        except Stop as stop:
            if stop.status in ("budget", "stopped"):
                raise
        end = _descend(run, run.best[0], eps)
    conclude(run, "F falls no further", *end)


def _is_far(x: Array, origin: Array) -> bool:
    return bool(np.abs((x - origin) / size_of(origin)).max() > _FAR)


def _descend(run: Run, x: Array, eps: float, origin: Array | None = None) -> _Point:
    """Until F falls by less than eps relatively; or until it has nearly levelled off, far from the `origin`."""
    here = _Point(x, run.pieces(x), finite(run.jacobian(x)))
    recent: deque[float] = deque(maxlen=_LEVEL_STEPS)
    while True:
        hessian, radius, before = np.diag(size_of(here.x) ** -2.0), 1.0, top(here.f)
        while found := _step(run, here, hessian, radius, eps, is_first=top(here.f) == before):
            x, f, weights = found
            run.count_iteration()
            run.accept(x, top(f))
            there = _Point(x, f, finite(run.jacobian(x)))
            hessian = damped_bfgs(hessian, x - here.x, weights @ (there.jacobian - here.jacobian))
            radius = min(1.0, max(radius / 2, 2 * np.abs((x - here.x) / size_of(here.x)).max()))
            here = there
            recent.append(top(f))
            if origin is not None and _is_far(x, origin) and recent[0] - top(f) <= _LEVEL * abs(top(f)):
                return here
        if before - top(here.f) <= eps * abs(before) + _NEGLIGIBLE or promise(run, *here) <= _NEGLIGIBLE:
            return here


def _step(
    run: Run, here: _Point, hessian: Array, radius: float, eps: float, is_first: bool
) -> tuple[Array, Array, Array] | None:
    """The next point, its pieces and their multipliers; None if this metric leads no further."""
    level, rows = top(here.f), _qp.rows_at(run, here.x, radius * size_of(here.x))
    try:
        r = inverse_root(hessian)
        step = _qp.solve_qp(r, here.f - level, here.jacobian, rows)
    except _qp.Failure:
        if is_first:
            raise
        return None
    if -step.z <= eps * abs(level) + RESOLUTION:
        return None
    alpha, bend, slopes = 1.0, np.zeros(run.n), here.jacobian @ step.d
    for trial in range(_MOST_TRIALS):
        x = run.clip(here.x + alpha * step.d + alpha**2 * bend)
        f = run.pieces(x)
        if top(f) < level and top(f) <= level + _SUFFICIENT * alpha * step.z:
            return x, f, step.weights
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
