"""Sums over all the partial functions at one point, block by block in compiled code: fortran/python/smoothing.f90."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.threads import share
from . import _extension
from .spec import Spec

HIGHEST, EXTREMES, EXCESS, EXPONENTIAL, TRUNCATED, REMEMBERED, SPLINE = range(7)
EXPONENTIALS = (EXPONENTIAL, TRUNCATED, REMEMBERED)
Members = np.ndarray[Any, np.dtype[np.int8]]
"""For REMEMBERED: which pieces are in its set, as one byte each, initially 0. `sums` adds to the set."""
_NO_MEMBERS = np.zeros(1, np.int8)
BLOCK = 1 << 18
"""About how many pieces one call takes. The blocks are the same for any number of threads, and so are the sums."""


class Sums(NamedTuple):
    """The Fortran routine's totals, in its order. Its header defines the weights w and the curvatures v."""

    top: float
    bottom: float
    used: float
    """How many pieces were differentiated."""
    weight: float
    squared_weight: float
    penalty: float
    """Of SPLINE: the sum of its values."""
    curvature: float
    """Of SPLINE: the sum of v."""
    peak: float
    """Of the EXPONENTIALS: the value whose weight is 1."""
    gradients: Array
    """The sums of w g and, but for the EXPONENTIALS, of v g, of shape (2, n)."""
    hessian: Array
    """The sum of w H + v g g'."""


def sums(
    spec: Spec,
    x: Array,
    kind: int,
    level: float,
    t: float,
    derivatives: bool,
    workers: int,
    members: Members | None = None,
) -> Sums:
    n, m = spec.n, spec.pieces
    marks = _NO_MEMBERS if members is None else members
    assert kind != REMEMBERED or marks.shape == (m,)
    size, room = (n, max(1, min(128, m, 4096 // n**2))) if derivatives else (1, 0)
    step = max(512, BLOCK // max(1, n // 8), m // 64 if size > 100 else 0)  # each block keeps a Hessian
    starts = range(0, m, step)
    totals, gradients, hessians = (np.zeros((len(starts), length)) for length in (8, 2 * size, size**2))

    def block(start: int) -> None:
        i = start // step
        scratch = (np.empty(max(1, room) * size**power) for power in (1, 2))
        arrays = totals[i], gradients[i], hessians[i], *scratch
        _extension.smoothing_sums(kind, start + 1, min(start + step, m), room, spec.packed, x, level, t, marks, *arrays)

    if len(starts) == 1:  # a small problem takes less time than combining blocks would
        block(0)
        return Sums._make([*totals[0].tolist(), gradients.reshape(2, size), _mirrored(hessians, size)])
    share(block, starts, workers)
    tops, bottoms, used, weights, squared_weights, penalties, curvatures, peaks = totals.T
    peak = peaks.max()
    with np.errstate(over="ignore"):  # a block that adds nothing has the lowest peak there is
        factors = np.exp((peaks - peak) / t) if kind in EXPONENTIALS else np.ones(len(starts))
    return Sums(
        top=float(tops.max()),
        bottom=bottoms.min(),
        used=used.sum(),
        weight=float(factors @ weights),
        squared_weight=squared_weights.sum(),
        penalty=penalties.sum(),
        curvature=curvatures.sum(),
        peak=float(peak),
        gradients=(factors @ gradients).reshape(2, size),
        hessian=_mirrored(factors @ hessians, size),
    )


def _mirrored(entries: Array, size: int) -> Array:
    triangle = entries.reshape(size, size)
    return triangle if size == 1 else triangle + triangle.T - np.diag(triangle.diagonal())
