"""The result of a run, with its multipliers and its violation. Nothing is evaluated for them, so the counts stay."""

from __future__ import annotations

import math

import numpy as np

from ..._core.base.arrays import Array, signed
from ..._core.problems.classes import Linear
from .._result import Multipliers, Refuted, Result, SparseMultipliers, Stop
from . import qp
from .run import Linearisation, Run


def result_of(run: Run, stop: Stop, method: str) -> Result:
    x, f = run.last if stop.status == "converged" else run.best
    at_x = (run.evaluations.linearisations or {}).get(x.tobytes(), Linearisation())
    multipliers, optimality = _kuhn_tucker(run, x, f, at_x) or (None, None)
    return Result(
        x=x.copy(),
        f=float(f),
        nit=run.nit,
        nfev=run.evaluations.nfev,
        ngev=run.evaluations.ngev,
        status=stop.status,
        message=stop.message,
        method=method,
        active_share=float(np.mean(run.active_fractions)) if run.active_fractions else None,
        multipliers=multipliers,
        optimality=optimality,
        violation=_violation(run, x, f, at_x),
        _is_refuted=isinstance(stop, Refuted),
    )


def _violation(run: Run, x: Array, f: float, at_x: Linearisation) -> float:
    rows = qp.rows_at(run, x)
    excesses = [rows.lb, -rows.ub]
    if run.functions.constraints and math.isnan(f):  # F is evaluated only where these constraints hold
        excesses.append(at_x.values.get("constraints", np.array([np.nan])))
    return float(np.concatenate(excesses).max(initial=0)) + 0.0  # not -0.0


def _kuhn_tucker(run: Run, x: Array, f: float, at_x: Linearisation) -> tuple[Multipliers, float] | None:
    """The multipliers of the quadratic programme at x, and the norm of the Lagrangian's gradient with them."""
    needed = {"fun", "constraints"} if run.functions.constraints else {"fun"}
    if not (math.isfinite(f) and needed <= at_x.values.keys() and needed <= at_x.derivatives.keys()):
        return None
    pieces = signed(at_x.values["fun"], run.functions.absolute)
    jacobian = signed(at_x.derivatives["fun"], run.functions.absolute)
    c = at_x.values.get("constraints", np.empty(0))
    rows = _rows(run, x, c, at_x.derivatives.get("constraints", np.empty((0, run.n))))
    scaling = _diagonal_root(run, x, pieces, jacobian)
    root = scaling if run.root is None else run.root
    try:
        step = qp.solve_qp(root, pieces - pieces.max(), jacobian, rows)
        kuhn_tucker_vector = -np.linalg.solve(root.T, np.linalg.solve(root, step.d))  # -B d
        weights, of_rows = _refine(
            step, jacobian @ scaling, rows._replace(A=rows.A @ scaling), kuhn_tucker_vector @ scaling
        )
    except (qp.Failure, np.linalg.LinAlgError):
        return None
    nonlinear, linear, bounds = np.split(of_rows, [len(c), len(of_rows) - run.n])
    multipliers = Multipliers(_of_partials(run, weights), bounds, linear, nonlinear)
    if at_x.working_set is not None:
        assert run.functions.minimax
        multipliers = SparseMultipliers(multipliers, at_x.working_set, run.functions.minimax.m)
    return multipliers, float(np.linalg.norm(weights @ jacobian + of_rows @ rows.A))


def _rows(run: Run, x: Array, c: Array, normals: Array) -> Linear:
    """The constraints on a step from x, with the rounding errors of x taken out, so that the step 0 meets them."""
    a, lb, ub = qp.with_constraints(qp.rows_at(run, x), c, normals)
    equal = lb == ub
    return Linear(a, np.where(equal, 0, np.minimum(lb, 0)), np.where(equal, 0, np.maximum(ub, 0)))


def _diagonal_root(run: Run, x: Array, pieces: Array, jacobian: Array) -> Array:
    """R for a Hessian approximation that only undoes the units of F and of the variables.

    At a Kuhn-Tucker point the multipliers do not depend on it, but rounding errors do.
    """
    unit = run.tolerance(1, x, pieces.max(), np.zeros(run.n), floor=1) or 1.0
    sizes = np.maximum(np.abs(x), np.abs(run.x0))
    # A variable near 0 takes its size from the distance over which it changes F by one unit.
    distances = np.fmin(unit / np.abs(jacobian).max(axis=0), sizes.max() or 1.0)
    sizes = np.maximum(sizes, distances)
    unit = max(unit, np.abs(jacobian[pieces.argmax()] * sizes).max())
    return np.diag(sizes / math.sqrt(unit))


def _refine(step: qp.Step, jacobian: Array, rows: Linear, target: Array) -> tuple[Array, Array]:
    """The multipliers of the pieces and of the rows, corrected so that the Lagrangian's gradient is `target`.

    This finds those of the equalities, and removes the error that an ill-conditioned B leaves in the others. The
    largest weight makes up the sum of 1. A multiplier that would change its sign becomes 0, and is left out.
    """
    m = len(jacobian)
    top = step.weights.argmax()
    is_equality = np.append(np.zeros(m, bool), rows.lb == rows.ub)
    values = np.append(step.weights, step.multipliers)
    values[top] = 0
    signs = np.sign(values)
    while True:
        used = np.flatnonzero((values != 0) | is_equality)
        normals = np.vstack([jacobian[used[used < m]] - jacobian[top], rows.A[used[used >= m] - m]])
        lengths = np.linalg.norm(normals, axis=1)
        lengths[lengths == 0] = 1
        error = target - jacobian[top] - values[used] @ normals
        values[used] += np.linalg.lstsq(normals.T / lengths, error, rcond=None)[0] / lengths
        has_wrong_sign = values * signs < 0
        if not has_wrong_sign.any():
            break
        values[has_wrong_sign] = 0
    weights, of_rows = np.split(values, [m])
    weights[top] = max(1 - weights.sum(), 0)
    return weights / weights.sum(), of_rows


def _of_partials(run: Run, weights: Array) -> Array:
    """From the weights of the pieces to one signed multiplier for each partial function."""
    if not run.functions.absolute:
        return weights
    of_plus, of_minus = np.split(weights, 2)
    return of_plus - of_minus
