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
"""The error allowed, as a share of what the members' slopes would change F by over the way travelled, or
of F's fall on that way if it is less."""
SLOPE = 1e-6
"""An entry allowed, as a share of that variable's slopes nearby. If F curves, it can fall by about its square."""
_SURROUNDED = 1e-8
"""The same with gradients from other points. If those surround a minimiser, they cancel whether F curves or not."""
_NOISIEST_SLOPE = 1e-2
"""Rounding in F may excuse a larger entry, up to this."""
_FLAT = 2
"""With the curvature 2 error / spread^2, a slope of so many times error / spread lowers F by that error."""
_PASSES = 3
_MOST_MEMBERS = 3000
_USELESS = 1e12
"""A member with so many times the allowed error could only have a weight that changes nothing."""
_SHRINK = 1e-3
"""Brings the scaled entries nearer to the 1 that stands for the sum of the weights."""


class Linearisation(NamedTuple):
    """Functions at x and their gradients."""

    values: Array
    gradients: Array


class _Planes(NamedTuple):
    slopes: Array
    errors: Array
    distances: Array


def is_stationary(run: Run, x: Array) -> bool:
    return shortfall(run, x) <= 1


def shortfall(run: Run, x: Array, pieces: Linearisation | None = None, limits: Linearisation | None = None) -> float:
    """By what factor x misses the test. It passes at 1 or below. `limits` are the nonlinear constraints."""
    pieces = pieces or recorded(run, x)
    if pieces is None or not run.trail.cuts:
        return np.inf
    f, here = top(pieces.values), np.zeros(len(pieces.values))
    alone = _missed(run, x, f, _Planes(pieces.gradients, f - pieces.values, here), limits, SLOPE)
    if alone <= 1:
        return alone
    points, values, slopes = map(np.array, zip(*run.trail.cuts, strict=True))
    # A plane above F shows that F is not convex, and counts like one as far below.
    errors = np.abs(f - values - np.sum(slopes * (x - points), axis=1))
    planes = _Planes(
        np.vstack([pieces.gradients, slopes]),
        np.append(f - pieces.values, errors),
        np.append(here, run.trail.distances(x, points)),
    )
    return min(alone, _missed(run, x, f, planes, limits, _SURROUNDED))


def _missed(run: Run, x: Array, f: float, planes: _Planes, limits: Linearisation | None, least_share: float) -> float:
    slopes, errors, distances = planes
    kept = np.flatnonzero(np.isfinite(errors) & np.isfinite(slopes).all(axis=1))
    kept = kept[np.argsort(errors[kept], kind="stable")[:_MOST_MEMBERS]]
    if not kept.size:
        return np.inf
    slacks, normals = _normals(run, x, limits)
    members = np.column_stack([np.vstack([slopes[kept], normals]), np.append(errors[kept], slacks)])
    scales = run.trail.scales(x, f)
    # What is allowed depends on the members, so they are first found under the widest allowance, and then again.
    largest = np.maximum(np.abs(slopes[kept[0]]), scales.slopes)
    allowed, missed = _allowed(run, x, f, scales, largest, 0, least_share), np.inf
    for _ in range(_PASSES):
        weights = _weights(members, len(kept), allowed)
        if weights is None:
            break
        shares = weights[: len(kept)]
        spread = float(np.sqrt(shares @ np.minimum(distances[kept], 1) ** 2))
        allowed = _allowed(run, x, f, scales, shares @ np.abs(slopes[kept]), spread, least_share)
        if (missed := min(missed, float(np.abs(weights @ members / allowed).max()))) <= 1:
            break
    return missed


def recorded(run: Run, x: Array) -> Linearisation | None:
    if (latest := run.trail.linearisation) and np.array_equal(latest[0], x):
        return Linearisation(*latest[1:])
    cut = next((cut for cut in reversed(run.trail.cuts) if np.array_equal(cut.x, x)), run.trail.lowest)
    return Linearisation(np.array([cut.f]), cut.g[None]) if cut and np.array_equal(cut.x, x) else None


def _allowed(run: Run, x: Array, f: float, scales: Scales, own: Array, spread: float, least_share: float) -> Array:
    """For each entry of the combination, and last for its error.

    `own` are the slopes of its members, and `spread` their distance from x, as a share of the way travelled.
    """
    travel, slopes, rise, fall = scales
    change, noise = min(float(own @ travel), max(fall, rise)), NOISE * (abs(f) + own @ np.abs(x))
    span = max(rise, float(own @ travel))  # the points nearby may all lie along the floor of a valley
    share = np.clip(np.sqrt(noise / span), least_share, _NOISIEST_SLOPE) if span > noise else least_share
    slopes = np.maximum(slopes, own)
    # A variable that hardly matters has no slope to go by, but cannot lower F over any way that the run has come.
    idle = _ERROR * max(change, rise) / travel.max() if travel.any() else 0
    error, entries = _ERROR * change + noise, share * slopes
    if spread > 0:  # planes from afar that nearly meet F show that it hardly curves, so a slope would carry far
        entries = np.fmin(entries, _FLAT * error / (spread * travel))
    entries = entries + np.minimum(run.slope_error, _NOISIEST_SLOPE * slopes) + idle
    allowed: Array = np.maximum(np.append(entries, error), np.finfo(float).tiny)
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
