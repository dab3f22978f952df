"""Minimise a problem from its start to the full precision of binary64.

A first-order method finds the active pieces, and Newton's method on their optimality conditions
gives the remaining digits. Nothing here reads a published value or a stored optimum.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize, nnls

from lvtest import MinimaxProblem, Problem
from lvtest._core.base.arrays import signed
from lvtest._optima.stationarity import stationarity
from lvtest.solvers import solve
from lvtest.solvers._shared.run import size_of

Array = NDArray[np.float64]
Pieces = Callable[[Array], tuple[Array, Array, Array]]
"""x to the values (k,), gradients (k, n) and Hessians (k, n, n) of some smooth pieces."""

FEASIBLE = 1e-11
_ROUNDS = 6


def minimise(p: Problem, x0: Array | None = None) -> Array:
    """Return a local minimiser, shape (n,), found from x0 or from the problem's start."""
    start = np.array(p.x0 if x0 is None else x0, dtype=float)
    with np.errstate(all="ignore"):  # trial points may overflow; they then lose the comparison
        if p.m_nonlinear:
            return _simplest(p, minimise_constrained(p, start))
        if isinstance(p, MinimaxProblem):
            return _simplest(p, minimise_minimax(p, start))
        return _simplest(p, minimise_black_box(p, start))


def minimise_minimax(p: MinimaxProblem, x0: Array) -> Array:
    """Alternate SLSQP on the epigraph form with Newton's method, for as long as F falls.

    All m gradients are used at once. For a fine grid, `refine` the minimiser of a coarse one.
    """
    unit = max(1.0, abs(p.value(x0)))
    x = _best(p, [_slsqp(p, x0, np.diag(scale), unit) for scale in (size_of(x0), np.ones(p.n))])
    for _ in range(_ROUNDS):
        before = p.value(x)
        restarts = [_slsqp(p, x, *metric) for metric in _metrics(p, x)]
        x = polish_minimax(p, _best(p, [x, *restarts]))
        if before - p.value(x) <= 1e-13 * abs(before):
            break
    return x


def refine(p: MinimaxProblem, x: Array) -> Array:
    """Solve on a fine grid by exchange: on a working set, which takes in the peaks of each solution."""
    chosen = np.linspace(0, p.m - 1, 200).astype(int)
    for _ in range(30):
        f = np.abs(p.partials(x)) if p.absolute else p.partials(x)
        peaks = np.flatnonzero((f >= np.append(f[1:], -np.inf)) & (f > np.append(-np.inf, f[:-1])))
        highest = peaks[np.argsort(f[peaks])[-50:]]
        wider = np.union1d(chosen, np.clip(highest[:, None] + [-1, 0, 1], 0, p.m - 1))
        if f.max() <= _level_with(f[chosen].max()) and len(chosen) > 200:
            break
        chosen = wider
        functions = {"p": partial(p.partials, index=chosen), "jac": partial(p.jacobian, index=chosen)}
        x = solve(**functions, x0=x, absolute=p.absolute, eps=0).x
    return x


def minimise_constrained(p: MinimaxProblem, x0: Array) -> Array:
    """Run FSQP, whose iterates are feasible, in both modes until rounding stops it."""
    return _best(p, [solve(p, method, x0, eps=0).x for method in ("fsqp-al", "fsqp-nl")])


def polish_minimax(p: MinimaxProblem, x: Array) -> Array:
    """Try Newton's method on ever wider guesses of the active set, and return the best point."""
    candidates = [x]
    for width in (1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2):
        values = signed(p.partials(x), p.absolute)
        near = np.flatnonzero(values >= values.max() - width * abs(values.max()) - 1e-13)
        rows, limits = _inequalities(p)
        tight = rows @ x - limits >= -width * np.maximum(1e-3, np.abs(rows) @ np.abs(x))
        rows, limits = rows[tight], limits[tight]
        candidates.append(_newton(_pieces(p, near), x, rows, limits))
        # Not all that is near need be active: try also just what carries a multiplier.
        used = _multipliers(_pieces(p, near)(x)[1] * size_of(x), rows * size_of(x)) > 0
        pieces, held = _pieces(p, near[used[: near.size]]), used[near.size :]
        candidates.append(_newton(pieces, x, rows[held], limits[held]))
    return _best(p, [np.clip(y, p.bounds.lb, p.bounds.ub) for y in candidates])


def minimise_black_box(p: Problem, x0: Array) -> Array:
    """Minimise without constraints, from values, subgradients and Hessians of the top piece alone.

    BFGS comes close (Lewis and Overton, 2013). Points around its result then fall on the pieces
    that meet there, and each gives a quadratic model of its piece for Newton's method.
    """
    x = solve(p, x0=x0, eps=1e-14).x
    rng = np.random.default_rng(0)
    for radius in (1e-4, 1e-5, 1e-6, 1e-7):
        samples = x + radius * rng.standard_normal((20 * p.n, p.n))
        x = _best(p, [x, _newton(_models(p, samples), x, np.empty((0, p.n)), np.empty(0))])
    return x


def _pieces(p: MinimaxProblem, which: NDArray[np.intp]) -> Pieces:
    """Select pieces by their place in the stack that `signed` makes."""
    index, sign = which % p.m, np.where(which < p.m, 1.0, -1.0)
    return lambda x: (
        sign * p.partials(x, index=index),
        sign[:, None] * p.jacobian(x, index=index),
        sign[:, None, None] * p.hessians(x, index=index),
    )


def _models(p: Problem, samples: Array) -> Pieces:
    """Make the second-order Taylor models of F at the samples, shape (k, n)."""
    f, g, h = p.value(samples), p.subgradient(samples), p.hessian(samples)

    def evaluate(x: Array) -> tuple[Array, Array, Array]:
        bend = np.einsum("kij,kj->ki", h, x - samples)
        return f + np.sum((g + bend / 2) * (x - samples), axis=1), g + bend, h

    return evaluate


def _inequalities(p: Problem) -> tuple[Array, Array]:
    """Return all bounds and linear constraints as rows @ x <= limits."""
    a = np.vstack([np.eye(p.n), p.linear.A])
    limits = np.concatenate([p.bounds.ub, p.linear.ub, -p.bounds.lb, -p.linear.lb])
    finite = np.isfinite(limits)
    return np.vstack([a, -a])[finite], limits[finite]


def _multipliers(gradients: Array, rows: Array) -> Array:
    """Return non-negative weights, of the gradients and then the rows, that best cancel."""
    if not np.isfinite(gradients).all():
        return np.ones(len(gradients) + len(rows))
    total = np.concatenate([np.ones(len(gradients)), np.zeros(len(rows))])
    matrix = np.vstack([np.vstack([gradients, rows]).T, total])
    return nnls(matrix, np.eye(len(matrix))[-1], maxiter=100 * total.size)[0]


def _metrics(p: MinimaxProblem, x: Array) -> Iterator[tuple[Array, float]]:
    """Yield bases for x, and units for F, in which to restart SLSQP."""
    size = abs(p.value(x))
    yield np.diag(size_of(x)), 1.0
    jacobian = p.jacobian(x)
    if size > 0 and p.m >= p.n and np.isfinite(jacobian).all():
        # Fits such as Watson's have Jacobians of condition 1e13: make the columns orthonormal.
        _, sigma, vt = np.linalg.svd(jacobian, full_matrices=False)
        if sigma[-1] > 1e-16 * sigma[0]:
            yield vt.T * (size / sigma), size


def _slsqp(p: MinimaxProblem, origin: Array, basis: Array, unit: float) -> Array:
    """Minimise t subject to f_i(x) <= unit * t, over x = origin + basis @ z."""
    rows, limits = _inequalities(p)
    lengths = np.linalg.norm(rows @ basis, axis=1)

    def point(z: Array) -> Array:
        return np.clip(origin + basis @ z[:-1], p.bounds.lb, p.bounds.ub)

    def slack(z: Array) -> Array:
        linear = (limits - rows @ (origin + basis @ z[:-1])) / lengths
        return np.concatenate([z[-1] - signed(p.partials(point(z)), p.absolute) / unit, linear])

    def slack_jacobian(z: Array) -> Array:
        pieces = signed(p.jacobian(point(z)), p.absolute) / unit
        dt = np.concatenate([np.ones(len(pieces)), np.zeros(len(rows))])
        return np.column_stack([-np.vstack([pieces, rows / lengths[:, None]]) @ basis, dt])

    objective = np.eye(p.n + 1)[-1]
    result = minimize(
        lambda z: (z[-1], objective),
        objective * p.value(origin) / unit,
        jac=True,
        method="SLSQP",
        constraints={"type": "ineq", "fun": slack, "jac": slack_jacobian},
        options={"maxiter": 1000, "ftol": 1e-14},
    )
    return point(result.x)


def _newton(pieces: Pieces, x: Array, rows: Array, limits: Array) -> Array:
    """Solve the optimality conditions of: minimise t with all pieces = t and rows @ x = limits.

    The null-space form with a rank-revealing SVD lets the equations be redundant.
    """
    scale = size_of(x)
    for _ in range(12):
        f, g, h = pieces(x)
        if not (np.isfinite(f).all() and np.isfinite(g).all() and np.isfinite(h).all()):
            break
        g, h = g * scale, h * np.outer(scale, scale)
        base = np.argmin(np.linalg.norm(g, axis=1))  # t is eliminated through this piece
        unit = max(np.abs(g).max(), 1e-3)
        a = np.vstack([(g - g[base]) / unit, rows * scale])
        u, sigma, vt = np.linalg.svd(a, full_matrices=len(a) < x.size)
        rank = np.count_nonzero(sigma > 1e-9)
        inverse, null = (vt[:rank].T / sigma[:rank]) @ u[:, :rank].T, vt[rank:].T
        weights = -(g[base] @ inverse)[: f.size] / unit
        hessian = h[base] + np.tensordot(weights, h - h[base], 1)
        step = -inverse @ np.concatenate([(f - f[base]) / unit, rows @ x - limits])
        slope = g[base] + weights @ (g - g[base]) + hessian @ step
        curvatures, axes = np.linalg.eigh(null.T @ hessian @ null)
        curved = np.abs(curvatures) > 1e-13 * np.abs(hessian).max()
        axes = null @ axes[:, curved]
        x = x + scale * (step - axes @ (slope @ axes / curvatures[curved]))
    return x


def _level_with(f: float) -> float:
    """Return the highest value that differs from f by no more than rounding."""
    return f + 1e-13 * abs(f) + 1e-15


def _best(p: Problem, points: list[Array]) -> Array:
    """Return the most nearly stationary of the lowest feasible points; failing any, the first."""
    usable = [x for x in points if np.isfinite(p.value(x)) and p.violation(x) <= FEASIBLE]
    if not usable:
        return points[0]
    ceiling = _level_with(min(p.value(x) for x in usable))
    return min((x for x in usable if p.value(x) <= ceiling), key=lambda x: stationarity(p, x))


def _simplest(p: Problem, x: Array) -> Array:
    """Round x to a few decimals if that loses nothing, so that exact minimisers come out exact."""
    for decimals in range(4):
        y = np.round(x, decimals) + 0.0  # adding 0 turns -0 into 0
        if p.violation(y) <= 0 and p.value(y) <= _level_with(p.value(x)):
            return y
    return x
