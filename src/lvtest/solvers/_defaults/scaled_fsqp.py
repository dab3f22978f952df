"""The default under nonlinear constraints: FSQP-AL, first in the given units, and then with the problem rescaled."""

from __future__ import annotations

from functools import partial
from typing import NoReturn

import numpy as np

from ..._core.base.arrays import Array
from ..._core.problems.classes import Bounds, Linear
from .._papers.fsqp import fsqp_al
from .._result import Ended, Iterate, Result, Stop
from .._shared.feasibility import linearly_feasible_start
from .._shared.inner import run_within
from .._shared.run import Run, finite, max_or_inf
from .sqp import typical_sizes

_ROUNDS, _ITERATIONS_PER_ROUND = 10, 60
"""Each round begins with units and a Hessian approximation that suit the point where the last one ended."""


def scaled_fsqp(run: Run, *, eps: float = 1e-8, test: str = "kt") -> NoReturn:
    x = linearly_feasible_start(run)
    for turn in range(_ROUNDS):
        is_rescaled = run.sizes is not None or turn % 2 == 1
        found, end = _round(run, x, partial(fsqp_al, eps=eps, test=test), is_rescaled)
        if np.isfinite(found.f):
            _record_value(run, x := end)
        if found.status == "unbounded" or (is_rescaled and found.status != "stopped"):
            break
    if found.status == "unbounded" or np.isnan(run.best[1]):
        raise Stop(found.status, found.message)
    raise Ended("no further decrease", eps)


def _record_value(run: Run, x: Array) -> float:
    """F at a feasible point. The first such point is recorded as the start of the run."""
    f = max_or_inf(run.pieces(x))
    if np.isnan(run.best[1]):
        run.begin(x, f, maxiter=1000)
    return f


def _round(run: Run, origin: Array, method: partial[NoReturn], is_rescaled: bool) -> tuple[Result, Array]:
    """Solve in the variables y of x = origin + sizes y, with F and each constraint divided by its unit."""
    sizes, unit, units = _units(run, origin) if is_rescaled else (np.ones(run.n), 1.0, np.ones(1))

    def outer(y: Array) -> Array:
        return run.clip(origin + sizes * y)

    def accept(iterate: Iterate) -> bool:
        f = _record_value(run, x := outer(iterate.x))
        run.count_iteration()
        run.accept(x, f)
        return iterate.nit >= _ITERATIONS_PER_ROUND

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
    found = run_within(scaled, method, accept)
    if found.status == "infeasible" and np.isnan(run.best[1]):
        run.best = outer(found.x), np.nan
    return found, outer(found.x)


def _units(run: Run, x: Array) -> tuple[Array, float, Array]:
    """The units of the variables, of F and of each constraint."""
    f = run.pieces(x)
    c = run.constraints(x)
    jacobian = finite(run.jacobian(x))
    normals = finite(run.constraint_jacobian(x))
    if run.sizes is None:
        k = int(np.abs(c).argmax())  # if all the pieces are equal, scale by the constraint of largest magnitude
        reference = (f, jacobian) if np.ptp(f) > 0 else (np.array([0, c[k]]), normals[k : k + 1])
        sizes = np.maximum(typical_sizes(x, *reference), np.abs(x - run.x0))
    else:
        sizes = 100 * run.sizes  # FSQP's constants assume steps much shorter than 1
    units = np.maximum(np.abs(normals * sizes).max(axis=1), np.abs(c))
    return sizes, np.abs(jacobian[f.argmax()] * sizes).max() or 1.0, np.where(units > 0, units, 1)
