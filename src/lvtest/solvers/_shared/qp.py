"""The one quadratic programme of all the methods, solved by SciPy's non-negative least squares:

    minimise  d' B d / 2 + max_i (f_i + J_i d)   subject to   lb <= A d <= ub.

The Hessian of its epigraph form is only semidefinite, which most QP solvers cannot handle. But where piece k is the
largest, the maximum is f_k + J_k d, subject to the constraints that no other piece exceeds it. With d = R y, where R R'
is the inverse of B, that is a least-distance problem in y, which Lawson and Hanson (1974) reduce to non-negative least
squares. If the other pieces' multipliers sum to at most 1, its solution solves the whole programme. Otherwise the piece
with the largest multiplier replaces k.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._core.problems.classes import Linear
from ..._support.optional import require
from .._result import Stop

if TYPE_CHECKING:
    from ..._core.base.arrays import Array
    from .run import Run

_EPS = float(np.finfo(float).eps)
_MAX_DIRECT_PIECES = 400
"""Up to this many pieces, the programme is solved directly. With more, it is solved on a growing working set."""
_VARIABLES_PER_NEW_PIECE = 4
"""Each round adds 1 + n / this many pieces to the working set, since up to n + 1 are active at the solution."""
_MODEL_ROUNDING = 4 * _EPS
"""The relative error of a piece's linear model. A piece that exceeds the working set by less is not added."""
_NULL_SPACE_TOL = 1e-13
"""A row with less than this fraction of its length in the null space of the equalities is taken as 0 there."""
_WEIGHT_ROUNDING = 1e-12
"""How far below 0 rounding may leave the multiplier of piece k at the solution."""
_RANK_CUTOFF = 10 * _EPS
"""A singular value below this fraction of the largest is rounding."""
_RESCALINGS, _MIN_RESIDUAL, _MIN_DIVISOR = 4, 0.05, 1e-5
"""The residual of nnls is about 1/distance. A small one is inaccurate, so the problem is rescaled by it, a few
times at most. If it stays small, the distance is infinite: the constraints are inconsistent."""
_MAX_SLACK = 1e30
"""Caps the scaled slack of a far constraint, whose square must not overflow."""
_NNLS_PASSES = 30
"""Iterations of nnls for each row and column. Degenerate programmes need more than SciPy's default."""


class Step(NamedTuple):
    d: Array
    z: float
    """max (f + J d)."""
    curvature: float
    """d' B d."""
    weights: Array
    """The multipliers of the pieces, which sum to 1."""
    multipliers: Array
    """Those of the rows: positive at an upper limit, and negative at a lower one. Equalities get 0."""


class Failure(Stop):
    def __init__(self, why: str) -> None:
        super().__init__("qp-failed", f"a quadratic programme failed: {why}")


class Infeasible(Failure):
    pass


def rows_at(run: Run, x: Array, radius: Array | float = np.inf) -> Linear:
    """The linear constraints and bounds on a step from x, which is also at most `radius` in each variable."""
    a, lb, ub = run.linear
    lower, upper = np.maximum(run.bounds.lb - x, -radius), np.minimum(run.bounds.ub - x, radius)
    return Linear(np.vstack([a, np.eye(run.n)]), np.append(lb - a @ x, lower), np.append(ub - a @ x, upper))


def with_constraints(rows: Linear, values: Array, jacobian: Array) -> Linear:
    """The rows, preceded by the linearised constraints values + jacobian d <= 0."""
    return Linear(
        np.vstack([jacobian, rows.A]), np.append(np.full(len(values), -np.inf), rows.lb), np.append(-values, rows.ub)
    )


def root(inverse: Array) -> Array:
    """R with R R' = the given matrix, which rounding may have left slightly indefinite."""
    if not np.isfinite(inverse).all():
        raise Failure("its matrix is not finite")
    try:
        return np.asarray(np.linalg.cholesky(inverse), dtype=float)
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(inverse)
        factor: Array = vectors * np.sqrt(np.maximum(values, _EPS * np.abs(values).max()))
        return factor


def solve_qp(r: Array, f: Array, jacobian: Array, rows: Linear) -> Step:
    """Solve the programme, where r is R. With many pieces, keep adding the largest at the solution to a working set.

    A direct solution would be slow on a fine grid, since k would move along it a few points at a time.
    """
    if len(f) <= _MAX_DIRECT_PIECES:
        return _solve_directly(r, f, jacobian, rows)
    if not (np.isfinite(f).all() and np.isfinite(jacobian).all()):
        raise Failure("its data are not finite")
    chosen = np.array([f.argmax()])
    weights = np.zeros(len(f))
    more = min(_MAX_DIRECT_PIECES, 1 + len(r) // _VARIABLES_PER_NEW_PIECE)
    while True:
        step = _solve_directly(r, f[chosen], jacobian[chosen], rows)
        model = f + jacobian @ step.d
        if not model.max() > model[chosen].max() + _MODEL_ROUNDING * np.abs(f[chosen] - model[chosen]).max():
            weights[chosen] = step.weights
            return step._replace(z=float(model.max()), weights=weights)
        chosen = np.union1d(chosen, np.argpartition(model, -more)[-more:])


def _solve_directly(r: Array, f: Array, jacobian: Array, rows: Linear) -> Step:
    a = rows.A @ r
    equal = rows.lb == rows.ub
    upper, lower = np.isfinite(rows.ub) & ~equal, np.isfinite(rows.lb) & ~equal
    # The equalities are eliminated: y = origin + basis w. The other rows become a w <= b.
    origin, basis = _solutions(a[equal], rows.ub[equal])
    a, b = np.vstack([a[upper], -a[lower]]), np.append(rows.ub[upper], -rows.lb[lower])
    slopes = jacobian @ r
    if not (np.isfinite(slopes).all() and np.isfinite(f).all() and np.isfinite(a).all()):
        raise Failure("its data are not finite")
    free = np.linalg.norm(a @ basis, axis=1) > _NULL_SPACE_TOL * np.linalg.norm(a, axis=1)
    a, b = a @ basis * free[:, None], b - a @ origin
    levels, slopes = f + slopes @ origin, slopes @ basis
    y = np.zeros(basis.shape[1])
    if (b < 0).any():
        y = _least_distance(y, a, b)[0]
    k = int((levels + slopes @ y).argmax())  # the largest piece at a feasible point
    tried: dict[int, tuple[Array, Array]] = {}
    own_weight: dict[int, float] = {}
    while k not in tried:
        try:
            y, u = _least_distance(slopes[k], np.vstack([slopes - slopes[k], a]), np.append(levels[k] - levels, b))
        except Infeasible:
            if not tried:
                raise Failure("rounding errors made it appear infeasible") from None
            break
        u[k] = 1 - u[: len(f)].sum()
        tried[k] = (y, u)
        own_weight[k] = u[k]
        if u[k] >= -_WEIGHT_ROUNDING:
            break
        k = int(u[: len(f)].argmax())
    # If rounding made k cycle, take the piece whose own multiplier is the least negative.
    y, u = tried[max(tried, key=own_weight.__getitem__)]
    weights = np.maximum(u[: len(f)], 0)
    multipliers = np.zeros(len(rows.A))
    at_upper, at_lower = np.split(u[len(f) :], [upper.sum()])
    multipliers[upper] = at_upper
    multipliers[lower] -= at_lower
    y = origin + basis @ y
    d = r @ y
    if not np.isfinite(d).all():
        raise Failure("its solution is not finite")
    return Step(d, float((f + jacobian @ d).max()), float(y @ y), weights / weights.sum(), multipliers)


def _solutions(a: Array, b: Array) -> tuple[Array, Array]:
    """The shortest solution of a y = b, and an orthonormal basis of the null space."""
    lengths = np.linalg.norm(a, axis=1)
    if not lengths.any():
        return np.zeros(a.shape[1]), np.eye(a.shape[1])
    lengths[lengths == 0] = 1
    u, sigma, vt = np.linalg.svd(a / lengths[:, None])
    rank = np.count_nonzero(sigma > _RANK_CUTOFF * sigma[0])
    return (b / lengths) @ u[:, :rank] / sigma[:rank] @ vt[:rank], vt[rank:].T


def _least_distance(c: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """Minimise |y + c| subject to a y <= b. Returns y and the multipliers."""
    lengths = np.linalg.norm(a, axis=1)
    used = np.flatnonzero(lengths > 0)
    multipliers = np.zeros(len(b))
    a, b = a[used] / lengths[used, None], b[used] / lengths[used]
    excess = -a @ c - b
    if not (excess > 0).any():
        return -c, multipliers
    scale = excess.max()
    for _ in range(_RESCALINGS):  # the reduction is accurate if the distance, which is not known yet, is about 1
        matrix = np.vstack([-a.T, np.maximum(excess / scale, -_MAX_SLACK)])
        sizes = np.linalg.norm(matrix, axis=0)
        try:
            v, residual = require("scipy.optimize", "solvers").nnls(
                matrix / sizes, np.eye(len(c) + 1)[-1], maxiter=_NNLS_PASSES * (len(b) + len(c))
            )
        except (RuntimeError, ValueError) as error:
            raise Failure(str(error)) from None
        if residual > _MIN_RESIDUAL:
            break
        scale /= max(residual, _MIN_DIVISOR)
    else:
        raise Infeasible("its constraints contradict each other")
    u = v / sizes * scale / residual**2
    # -c - a'u would lose y to cancellation near a solution of the problem, so take it from the active rows.
    origin, basis = _solutions(a[u > 0], b[u > 0])
    candidates = origin - basis @ (c @ basis), -c - u @ a
    multipliers[used] = u / lengths[used]

    def infeasibility(y: Array) -> Any:
        """An active row should hold with equality, and any other should hold."""
        return np.abs(np.where(u > 0, a @ y - b, np.maximum(a @ y - b, 0))).max()

    return min(candidates, key=infeasibility), multipliers
