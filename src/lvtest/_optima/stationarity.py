"""How far a point is from stationary.

The measure is the distance from 0 to conv(active gradients) + cone(active constraint normals).
Wolfe's (1976) minimum-norm-point iteration finds it, and needs only an oracle for the gradient g
that minimises g.u for a direction u, so the same loop serves minimax problems and black boxes.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._core.base.arrays import Array
from .._core.native.tallies import uncounted
from .._core.problems.classes import MinimaxProblem, Problem
from .._core.problems.registry import load

Oracle = Callable[[Array], Iterator[Array]]
"""Given a unit vector u, yields gradients g, those likely to have the smallest g.u first."""

TOLERANCE = 1e-10
"""The relative distance within which a piece, a kink or a constraint counts as active."""

_EPS = float(np.finfo(np.float64).eps)
_MAX_ENTRIES = 20_000_000  # of the active Jacobian: 160 MB
_MAX_STEPS = 1000
_MAX_WORK = 2e10  # flops, roughly, that the least-squares solves may take in all
_PROBES = 8  # tries for a useful subgradient before the iteration is taken to have converged


@uncounted
def stationarity(p: Problem, x: ArrayLike, tolerance: float = TOLERANCE) -> float:
    """Return the distance from 0 to the hull of the active gradients plus the normal cone.

    Parameters
    ----------
    p
        A minimax problem gives the gradients of the partial functions within
        ``tolerance * max(1, |F|)`` of F. Any other gives subgradients within
        ``tolerance * max(1, max|x|)`` of x, as does a minimax problem whose gradient is NaN at x.
    x
        One point, of shape (n,). Its feasibility is not judged: see ``p.violation``.
    tolerance
        A constraint is active within ``tolerance * max(1, |a|.|x|)`` of its bound.

    Returns
    -------
    float
        The Euclidean norm of an actual member of that set, so never too small. It can be too
        large where a black box is not convex, or where the answer combines more than some hundreds
        of vectors. NaN if F(x), or every gradient, is not finite.
    """
    f = p.value(x)  # first, so that a bad x raises the problem's own error
    point = np.asarray(x, dtype=np.float64)
    if point.ndim != 1:
        raise ValueError(f"stationarity takes one point of shape ({p.n},), got {point.shape}")
    if not (math.isfinite(f) and np.isfinite(point).all()):
        return math.nan
    if known := load(p.collection).short_subgradients.get(p.id.partition("/")[2]):
        return _norm(known(point, tolerance))
    if isinstance(p, MinimaxProblem) and np.isfinite(gradients := _active_gradients(p, point, tolerance)).all():
        oracle = _rows_of(gradients)
    else:
        oracle = _nearby_subgradients(p, point, tolerance)
    return _min_norm(oracle, _NormalCone(p, point, tolerance), p.n)


def _active_gradients(p: MinimaxProblem, x: Array, tolerance: float) -> Array:
    """Return the signed gradients of the active pieces, shape (k, n); only a subset if k is very large."""
    values = p.partials(x)
    top = max(values.max(), -values.min()) if p.absolute else values.max()
    level = top - tolerance * max(1.0, abs(top))
    blocks = []
    for sign in (1, -1) if p.absolute else (1,):
        index = np.flatnonzero(values >= level if sign == 1 else values <= -level)
        if index.size:
            stride = math.ceil(index.size * p.n / _MAX_ENTRIES)
            blocks.append(sign * p.jacobian(x, index=index[::stride]))
    return np.concatenate(blocks)


def _rows_of(gradients: Array) -> Oracle:
    """Make the oracle of a known set of gradients, shape (k, n)."""
    return lambda u: iter([gradients[np.argmin(gradients @ u)]])


def _nearby_subgradients(p: Problem, x: Array, tolerance: float) -> Oracle:
    """Make the oracle of a black box: just beside x along -u, the piece with the smallest g.u is active.

    Later tries tilt the step, since it may run along a kink, where some gradients are NaN. Before any of them come
    the gradients along (1, 1, ...) and (1, -1, ...), which are all that a chained sum of identical terms needs.
    """
    radius = tolerance * max(1.0, float(np.abs(x).max()))
    rng = np.random.default_rng(0)
    patterns = (sign * _unit(np.where(np.arange(x.size) % 2, odd, 1.0)) for sign in (1, -1) for odd in (1, -1))
    regular = [g for step in patterns if np.isfinite(g := p.subgradient(x - radius * step)).all()]

    def probe(u: Array) -> Iterator[Array]:
        yield from sorted(regular, key=lambda g: float(g @ u))[:1]
        for attempt in range(_PROBES):
            step = u + attempt / _PROBES * _unit(rng.standard_normal(x.size))
            g = p.subgradient(x - radius * _unit(step))
            if np.isfinite(g).all():
                yield g

    return probe


class _NormalCone:
    """The outward unit normals of the active constraints; those of bounds are made on demand."""

    def __init__(self, p: Problem, x: Array, tolerance: float) -> None:
        margin = tolerance * np.maximum(1.0, np.abs(x))
        self.at_lower = x <= p.bounds.lb + margin
        self.at_upper = x >= p.bounds.ub - margin
        a = p.linear.A
        margin = tolerance * np.maximum(1.0, np.abs(a) @ np.abs(x))
        rows = np.concatenate([-a[a @ x <= p.linear.lb + margin], a[a @ x >= p.linear.ub - margin]])
        normals = p.constraint_jacobian(x)
        near = p.constraints(x) >= -tolerance * np.maximum(1.0, np.abs(normals) @ np.abs(x))
        rows = np.concatenate([rows, normals[near]])
        self.rows = [_unit(row) for row in rows if row.any()]

    def most_opposed(self, u: Array) -> Array:
        """Return the normal r with the smallest r.u, or 0 if none has r.u < 0."""
        gain = np.abs(u) * np.where(u > 0, self.at_lower, self.at_upper)
        i = np.argmax(gain)
        bound = np.zeros(u.size)
        if gain[i] > 0:
            bound[i] = -np.sign(u[i])
        return min([bound, *self.rows], key=lambda r: float(r @ u))


def _min_norm(oracle: Oracle, cone: _NormalCone, n: int) -> float:
    """Run Wolfe's iteration, extended to rays, and return the smallest norm found."""
    first = next(oracle(_unit(np.ones(n))), None)
    if first is None:
        return math.nan
    corral = _Corral(first)
    best = _norm(first)
    work = 0.0
    for _ in range(_MAX_STEPS):
        d = corral.point()
        length = _norm(d)
        noise = 4 * _EPS * corral.magnitude()
        best = min(best, length)
        work += n * corral.weights.size**2
        if length <= noise or work > _MAX_WORK:
            break
        u = d / length
        # A ray or a gradient that points against d shortens it. If there is none, d is the shortest.
        ray = cone.most_opposed(u)
        if ray @ d < -max(noise, 1e-12 * length) and corral.improve(ray, is_gradient=False):
            continue
        useful = (g for g in oracle(u) if g @ u < length * (1 - 1e-12))
        if not any(corral.improve(g, is_gradient=True) for g in useful):
            break
    return best


class _Corral:
    """Wolfe's working set: gradients with positive weights that sum to 1, and rays with positive weights."""

    def __init__(self, gradient: Array) -> None:
        self.vectors = gradient[np.newaxis]
        self.is_gradient = np.array([True])
        self.weights = np.ones(1)

    def point(self) -> Array:
        """Return the weighted sum, shape (n,)."""
        return self.weights @ self.vectors

    def magnitude(self) -> float:
        """Return the size of the sum's terms, which sets its rounding error."""
        return _norm(self.weights @ np.abs(self.vectors))

    def improve(self, vector: Array, *, is_gradient: bool) -> bool:
        """Add a vector and drop those whose weights reach 0, if that reduces the norm of the sum."""
        vectors = np.vstack([self.vectors, vector])
        kinds = np.append(self.is_gradient, is_gradient)
        weights = np.append(self.weights, 0.0)
        while True:
            step = _affine_step(vectors, kinds, weights)
            blocking = np.flatnonzero(weights + step < 0)
            if not blocking.size:
                weights = weights + step
                break
            fractions = weights[blocking] / -step[blocking]
            weights = np.maximum(weights + fractions.min() * step, 0.0)
            keep = np.arange(weights.size) != blocking[np.argmin(fractions)]
            vectors, kinds, weights = vectors[keep], kinds[keep], weights[keep]
        if not _norm(weights @ vectors) < _norm(self.point()):
            return False
        self.vectors, self.is_gradient, self.weights = vectors, kinds, weights
        return True


def _affine_step(vectors: Array, is_gradient: NDArray[np.bool_], weights: Array) -> Array:
    """Return the change of weights that minimises the sum's norm, signs being free."""
    pivot = np.argmax(weights * is_gradient)  # its weight keeps the gradients' total at 1
    edges = vectors - np.outer(is_gradient, vectors[pivot])
    lengths = np.linalg.norm(edges, axis=1)
    lengths[lengths == 0] = 1.0
    solution = np.linalg.lstsq(edges.T / lengths, -(weights @ vectors), rcond=None)[0]
    step: Array = solution / lengths
    step[pivot] -= step[is_gradient].sum()
    return step


def _norm(v: Array) -> float:
    return float(np.linalg.norm(v))


def _unit(v: Array) -> Array:
    return v / _norm(v)
