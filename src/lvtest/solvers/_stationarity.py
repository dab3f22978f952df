"""The one test that every method passes before it says "converged".

It looks for a convex combination of gradients, plus normals of constraints, that vanishes: of the pieces at x, and of
the top pieces at recent points. Two things must be small. One is the combination's error, by which its members' planes
lie below F at x. The other is each of its entries. Both are measured against what the run itself has seen, so that
neither the units of F or of any variable count, nor a constant added to F, beyond the digits that it takes away.

The combination is found by least squares and then checked, so a poor solution can only fail. No function is evaluated.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.optional import require
from ._run import NOISE, Run, top
from ._trail import Scales

_ERROR = 1e-10
"""The error allowed, as a share of what the members' slopes would change F by over the way travelled."""
SLOPE = 1e-6
"""An entry allowed, as a share of that variable's slopes nearby. If F curves, it can fall by about its square."""
_NOISIEST_SLOPE = 1e-2
"""Rounding in F may excuse a larger entry, up to this."""
_MOST_MEMBERS = 3000
_USELESS = 1e12
"""A member with so many times the allowed error could only have a weight that changes nothing."""
_SHRINK = 1e-3
"""Brings the scaled entries nearer to the 1 that stands for the sum of the weights."""


class Linearisation(NamedTuple):
    """Functions at x and their gradients."""

    values: Array
    gradients: Array


def is_stationary(run: Run, x: Array) -> bool:
    return shortfall(run, x) <= 1


def shortfall(run: Run, x: Array, pieces: Linearisation | None = None, limits: Linearisation | None = None) -> float:
    """By what factor x misses the test. It passes at 1 or below. `limits` are the nonlinear constraints."""
    pieces = pieces or recorded(run, x)
    if pieces is None or not run.trail.cuts:
        return np.inf
    f = top(pieces.values)
    points, values, slopes = map(np.array, zip(*run.trail.cuts, strict=True))
    # A plane above F shows that F is not convex, and counts like one as far below.
    errors = np.concatenate([f - pieces.values, np.abs(f - values - np.sum(slopes * (x - points), axis=1))])
    slopes = np.vstack([pieces.gradients, slopes])
    kept = np.flatnonzero(np.isfinite(errors) & np.isfinite(slopes).all(axis=1))
    kept = kept[np.argsort(errors[kept], kind="stable")[:_MOST_MEMBERS]]
    if not kept.size:
        return np.inf
    slacks, normals = _normals(run, x, limits)
    members = np.column_stack([np.vstack([slopes[kept], normals]), np.append(errors[kept], slacks)])
    scales = run.trail.scales(x, f)
    own, missed = np.abs(slopes[kept[0]]), np.inf
    # What is allowed depends on the slopes of the members, so they are found first from the largest slopes nearby.
    for guess in (np.maximum(own, scales.slopes), None):
        weights = _weights(members, len(kept), _allowed(run, x, f, scales, own if guess is None else guess))
        if weights is None:
            break
        own = weights[: len(kept)] @ np.abs(slopes[kept])
        missed = min(missed, float(np.abs(weights @ members / _allowed(run, x, f, scales, own)).max()))
        if missed <= 1:
            break
    return missed


def recorded(run: Run, x: Array) -> Linearisation | None:
    if (latest := run.trail.linearisation) and np.array_equal(latest[0], x):
        return Linearisation(*latest[1:])
    cut = next((cut for cut in reversed(run.trail.cuts) if np.array_equal(cut.x, x)), run.trail.lowest)
    return Linearisation(np.array([cut.f]), cut.g[None]) if cut and np.array_equal(cut.x, x) else None


def _allowed(run: Run, x: Array, f: float, scales: Scales, own: Array) -> Array:
    """For each entry of the combination, and last for its error. `own` are the slopes of its members."""
    travel, slopes, rise = scales
    change, noise = own @ travel, NOISE * (abs(f) + own @ np.abs(x))
    share = np.clip(np.sqrt(noise / rise), SLOPE, _NOISIEST_SLOPE) if rise > noise else SLOPE
    slopes = np.maximum(slopes, own)
    # A variable that hardly matters has no slope to go by, but cannot lower F over any way that the run has come.
    idle = _ERROR * max(float(change), rise) / travel.max() if travel.any() else 0
    entries = share * slopes + np.minimum(run.slope_error, _NOISIEST_SLOPE * slopes) + idle
    allowed: Array = np.maximum(np.append(entries, _ERROR * change + noise), np.finfo(float).tiny)
    return allowed


def _normals(run: Run, x: Array, limits: Linearisation | None) -> Linearisation:
    """How far x is from each limit, beyond rounding, and the limit's outward normal."""
    a = np.vstack([run.linear.A, np.eye(run.n)])
    lb, ub, at = np.append(run.linear.lb, run.bounds.lb), np.append(run.linear.ub, run.bounds.ub), a @ x
    slacks, normals = np.concatenate([at - lb, ub - at]), np.vstack([-a, a])
    if limits:
        slacks, normals = np.append(slacks, -limits.values), np.vstack([normals, limits.gradients])
    slacks = np.maximum(slacks - NOISE * np.abs(normals) @ np.maximum(np.abs(x), run.trail.travel(x)), 0)
    kept = np.isfinite(slacks) & np.isfinite(normals).all(axis=1) & normals.any(axis=1)
    return Linearisation(slacks[kept], normals[kept])


def _weights(members: Array, gradients: int, allowed: Array) -> Array | None:
    """Those of the shortest combination, in units of what is allowed. The first `gradients` weights sum to 1."""
    scaled, is_gradient = members / allowed, np.arange(len(members)) < gradients
    sizes = np.abs(scaled[:, :-1]).max(axis=1)
    used = np.flatnonzero(np.isfinite(scaled).all(axis=1) & (scaled[:, -1] <= _USELESS * np.maximum(sizes, 1)))
    if not is_gradient[used].any():
        return None
    matrix = np.column_stack([_SHRINK * scaled, is_gradient])[used].T
    lengths = np.abs(matrix).max(axis=0)
    weights = np.zeros(len(members))
    try:
        nnls = require("scipy.optimize", "solvers").nnls
        weights[used] = nnls(matrix / lengths, np.eye(len(matrix))[-1], maxiter=30 * sum(matrix.shape))[0] / lengths
    except (RuntimeError, ValueError):
        return None
    total = weights[:gradients].sum()
    return weights / total if total > 0 else None
