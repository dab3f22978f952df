"""The result of a run, with its multipliers and its violation. Nothing is evaluated for them, so the counts stay."""

from __future__ import annotations

import math

import numpy as np

from ..._base.arrays import Array, signed
from ..._problems.classes import Linear
from .._result import Multipliers, Refuted, Result, Stop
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
    root = _diagonal_root(run, x, pieces, jacobian) if run.root is None else run.root
    try:
        step = qp.solve_qp(root, pieces - pieces.max(), jacobian, rows)
    except (qp.Failure, np.linalg.LinAlgError):
        return None
    of_rows = step.multipliers
    gradient = step.weights @ jacobian + of_rows @ rows.A
    equal = rows.lb == rows.ub
    if equal.any():
        of_rows[equal] = _of_equalities(rows.A[equal] @ root, gradient @ root)
        gradient += of_rows[equal] @ rows.A[equal]
    nonlinear, linear, bounds = np.split(of_rows, [len(c), len(of_rows) - run.n])
    partials = _of_partials(run, step.weights, at_x)
    return Multipliers(partials, bounds, linear, nonlinear), float(np.linalg.norm(gradient))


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


def _of_equalities(a: Array, gradient: Array) -> Array:
    """The multipliers v that minimise |gradient + v a|."""
    lengths = np.linalg.norm(a, axis=1)
    lengths[lengths == 0] = 1
    multipliers: Array = np.linalg.lstsq(a.T / lengths, -gradient, rcond=None)[0] / lengths
    return multipliers


def _of_partials(run: Run, weights: Array, at_x: Linearisation) -> Array:
    """From the weights of the pieces to one signed multiplier for each partial function."""
    if run.functions.absolute:
        of_plus, of_minus = np.split(weights, 2)
        weights = of_plus - of_minus
    if at_x.working_set is None:
        return weights
    assert run.functions.minimax
    of_all = np.zeros(run.functions.minimax.m)
    of_all[at_x.working_set] = weights
    return of_all
