"""The one quadratic programme of all the methods, solved by SciPy's non-negative least squares:

    minimise  d' B d / 2 + max_i (f_i + J_i d)   subject to   lb <= A d <= ub.

The Hessian of its epigraph form is only semidefinite, which most QP solvers cannot handle. But where piece k is the
largest, the maximum is f_k + J_k d, subject to the constraints that no other piece exceeds it. With d = R y, where R R'
is the inverse of B, that is a least-distance problem in y, which Lawson and Hanson (1974) reduce to non-negative least
squares. If the other pieces' multipliers sum to at most 1, its solution solves the whole programme. Otherwise the piece
with the largest multiplier replaces k.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._core.problems.classes import Linear
from ..._support.optional import require
from .._result import Stop
from .run import Run, largest

if TYPE_CHECKING:
    from ..._core.base.arrays import Array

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
    if not len(a):
        return Linear(np.eye(run.n), lower, upper)
    at_x = a @ x
    normals = np.concatenate([a, np.eye(run.n)])
    return Linear(normals, np.concatenate([lb - at_x, lower]), np.concatenate([ub - at_x, upper]))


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
    _require_finite(f, jacobian)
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
    """The arrays are small as a rule, so each NumPy call counts. Kinds of row that are absent cost none."""
    slopes = jacobian @ r
    _require_finite(f, slopes)
    multipliers = np.zeros(len(rows.A))
    has_upper, has_lower = np.isfinite(rows.ub), np.isfinite(rows.lb)
    if np.count_nonzero(has_upper | has_lower):
        equal = rows.lb == rows.ub
        upper, lower = (has_upper & ~equal).nonzero()[0], (has_lower & ~equal).nonzero()[0]
        normals = rows.A @ r
        # The inequalities become a y <= b.
        a = np.concatenate([normals.take(upper, 0), -normals.take(lower, 0)])
        b = np.concatenate([rows.ub[upper], -rows.lb[lower]])
        _require_finite(a)
        if np.count_nonzero(equal):
            y, u = _solve_with_equalities(f, slopes, a, b, normals[equal], rows.ub[equal])
        else:
            y, u = _try_pieces(f, slopes, a, b)
        of_rows = u[len(f) :]
        multipliers[upper] = of_rows[: len(upper)]
        multipliers[lower] -= of_rows[len(upper) :]
    else:
        y, u = _try_pieces(f, slopes, slopes[:0], f[:0])
    weights = np.maximum(u[: len(f)], 0)
    d = r @ y
    if not largest(np.abs(d)) < np.inf:
        raise Failure("its solution is not finite")
    return Step(d, largest(f + jacobian @ d), float(y @ y), weights / weights.sum(), multipliers)


def _require_finite(*data: Array) -> None:
    for array in data:
        if np.count_nonzero(np.isfinite(array)) < array.size:
            raise Failure("its data are not finite")


def _solve_with_equalities(
    f: Array, slopes: Array, a: Array, b: Array, a_equal: Array, b_equal: Array
) -> tuple[Array, Array]:
    """`_try_pieces`, also subject to a_equal y = b_equal. These are eliminated: y = origin + basis w."""
    origin, basis = _solutions(a_equal, b_equal)
    reduced = a @ basis
    free = _lengths(reduced) > _NULL_SPACE_TOL * _lengths(a)
    w, u = _try_pieces(f + slopes @ origin, slopes @ basis, reduced * free[:, None], b - a @ origin)
    return origin + basis @ w, u


def _try_pieces(f: Array, slopes: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """Minimise y'y / 2 + max (f + slopes y) subject to a y <= b. Returns y and all the multipliers."""
    at_feasible_point = f
    if np.count_nonzero(b < 0):
        at_feasible_point = f + slopes @ _least_distance(np.zeros(a.shape[1]), a, b)[0]
    k = int(at_feasible_point.argmax())
    tried: dict[int, tuple[Array, Array]] = {}
    while k not in tried:
        slope = slopes[k]
        try:
            y, u = _least_distance(slope, np.concatenate([slopes - slope, a]), np.concatenate([f[k] - f, b]))
        except Infeasible:
            if not tried:
                raise Failure("rounding errors made it appear infeasible") from None
            break
        u[k] = 1 - u[: len(f)].sum()
        if u[k] >= -_WEIGHT_ROUNDING:
            return y, u
        tried[k] = (y, u)
        k = int(u[: len(f)].argmax())
    # Rounding made k cycle, so take the piece whose own multiplier is the least negative.
    return tried[max(tried, key=lambda piece: tried[piece][1][piece])]


def _lengths(a: Array) -> Array:
    """The length of each row, at a third of the cost of np.linalg.norm on a small matrix."""
    lengths: Array = np.sqrt(np.add.reduce(a * a, 1))
    return lengths


def _solutions(a: Array, b: Array) -> tuple[Array, Array]:
    """The shortest solution of a y = b, and an orthonormal basis of the null space."""
    lengths = _lengths(a)
    if not np.count_nonzero(lengths):
        return np.zeros(a.shape[1]), np.eye(a.shape[1])
    lengths[lengths == 0] = 1
    u, sigma, vt = np.linalg.svd(a / lengths[:, None])
    rank = np.count_nonzero(sigma > _RANK_CUTOFF * sigma[0])
    return (b / lengths) @ u[:, :rank] / sigma[:rank] @ vt[:rank], vt[rank:].T


@cache
def _optimize() -> Any:
    return require("scipy.optimize", "solvers")


def _least_distance(c: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """Minimise |y + c| subject to a y <= b. Returns y and the multipliers."""
    lengths = _lengths(a)
    used = (lengths > 0).nonzero()[0]
    lengths = lengths[used]
    multipliers = np.zeros(len(b))
    a, b = a.take(used, 0) / lengths[:, None], b[used] / lengths
    inward = -a
    excess = inward @ c - b
    if not np.count_nonzero(excess > 0):
        return -c, multipliers
    scale = largest(excess)
    target = np.zeros(len(c) + 1)
    target[-1] = 1
    nnls = _optimize().nnls
    for _ in range(_RESCALINGS):  # the reduction is accurate if the distance, which is not known yet, is about 1
        matrix = np.concatenate([inward.T, np.maximum(excess / scale, -_MAX_SLACK)[None]])
        sizes = _lengths(matrix.T)
        try:
            v, residual = nnls(matrix / sizes, target, maxiter=_NNLS_PASSES * (len(b) + len(c)))
        except (RuntimeError, ValueError) as error:
            raise Failure(str(error)) from None
        if residual > _MIN_RESIDUAL:
            break
        scale /= max(residual, _MIN_DIVISOR)
    else:
        raise Infeasible("its constraints contradict each other")
    u = v / sizes * scale / residual**2
    multipliers[used] = u / lengths
    # -c - a'u would lose y to cancellation near a solution of the problem, so take it from the active rows.
    is_active = u > 0
    origin, basis = _solutions(a.compress(is_active, 0), b[is_active])
    candidates = origin - basis @ (c @ basis), -c - u @ a

    def infeasibility(y: Array) -> float:
        """An active row should hold with equality, and any other should hold."""
        errors = a @ y - b
        np.abs(errors, out=errors, where=is_active)
        return max(largest(errors), 0.0)

    return min(candidates, key=infeasibility), multipliers
