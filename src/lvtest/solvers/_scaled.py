"""The default under nonlinear constraints: FSQP-AL, in turn in the given units and in the problem's own."""

from __future__ import annotations

from functools import partial
from typing import NoReturn

import numpy as np

from .._base.arrays import Array
from .._problems.classes import Bounds, Linear
from ._fsqp import fsqp_al
from ._inner import run_within
from ._result import Iterate, Result, Stop
from ._run import Run, finite, top
from ._stages import conclude, first_sizes, linearly_feasible_start
from ._stationarity import Linearisation, shortfall

_ROUNDS = 10
"""Each begins with units and a metric that suit the point where the last one ended."""
_ITERATIONS_A_ROUND = 60
_FINER = 1e-6
"""Of eps, once a round has ended short of the test of stationarity."""
_SAFELY = 0.1
"""A round whose end passes the test of stationarity with this margin is the last."""
_MAXITER = _ROUNDS * _ITERATIONS_A_ROUND + _ROUNDS


def fsqp(run: Run, *, eps: float = 1e-8, test: str = "kt") -> NoReturn:
    x, idle = linearly_feasible_start(run), 0
    for turn in range(_ROUNDS):
        before = run.best[1]
        found, end = _round(run, x, eps * (_FINER if turn else 1), test, rescaled=turn % 2 == 1)
        if found.status == "unbounded" or (turn and found.status in ("infeasible", "non-finite") and np.isnan(before)):
            raise Stop(found.status, found.message)
        if not np.isfinite(found.f):  # no feasible point yet
            continue
        pieces, limits = _linearised(run, x := end)
        run.begin(x, top(pieces.values), _MAXITER)
        idle = idle + 1 if top(pieces.values) >= before else 0
        if idle == 2 or shortfall(run, x, pieces, limits) <= _SAFELY:
            break
    if np.isnan(run.best[1]):
        raise Stop(found.status, found.message)
    conclude(run, "F falls no further", x, pieces, limits)


def _linearised(run: Run, x: Array) -> tuple[Linearisation, Linearisation]:
    f, c = run.pieces(x), run.constraints(x)
    return Linearisation(f, run.jacobian(x)), Linearisation(c, run.constraint_jacobian(x))


def _round(run: Run, origin: Array, eps: float, test: str, rescaled: bool) -> tuple[Result, Array]:
    """In the variables y of x = origin + sizes y, with F and each constraint divided by its unit."""
    sizes, unit, units = _units(run, origin) if rescaled else (np.ones(run.n), 1.0, np.ones(1))

    def outer(y: Array) -> Array:
        return run.clip(origin + sizes * y)

    def accept(iterate: Iterate) -> bool:
        run.begin(outer(iterate.x), top(run.pieces(outer(iterate.x))), _MAXITER)
        run.count_iteration()
        run.accept(*run.last)
        return iterate.nit >= _ITERATIONS_A_ROUND

    a, low, high = run.linear
    scaled = run.functions._replace(
        x0=np.zeros(run.n),
        fun=lambda y: run.pieces(outer(y)) / unit,
        jac=lambda y: run.jacobian(outer(y)) * (sizes / unit),
        absolute=False,
        bounds=Bounds(*((side - origin) / sizes for side in run.bounds)),
        linear=Linear(a * sizes, np.minimum(low - a @ origin, 0), np.maximum(high - a @ origin, 0)),
        constraints=lambda y: run.constraints(outer(y)) / units,
        constraints_jac=lambda y: run.constraint_jacobian(outer(y)) * sizes / units[:, None],
        minimax=None,
    )
    found = run_within(scaled, partial(fsqp_al, eps=eps, test=test), accept)
    if found.status == "infeasible" and np.isnan(run.best[1]):
        run.best = outer(found.x), np.nan
    return found, outer(found.x)


def _units(run: Run, x: Array) -> tuple[Array, float, Array]:
    """Of the variables, of F and of each constraint."""
    (f, jacobian), (c, normals) = _linearised(run, x)
    k = int(np.abs(c).argmax())  # a constraint's distance from 0 is to it what their spread is to the pieces
    guide = (f, finite(jacobian)) if np.ptp(f) > 0 else (np.array([0, c[k]]), finite(normals)[k : k + 1])
    sizes = np.maximum(first_sizes(x, *guide), np.abs(x - run.functions.x0))
    units = np.maximum(np.abs(normals * sizes).max(axis=1), np.abs(c))
    return sizes, np.abs(jacobian[f.argmax()] * sizes).max() or 1.0, np.where(units > 0, units, 1)
