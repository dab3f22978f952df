"""Sums over all the partial functions at one point, block by block in compiled code: fortran/python/smoothing.f90."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.threads import share
from . import _extension
from .spec import Spec

HIGHEST, EXTREMES, EXCESS, EXPONENTIAL, TRUNCATED, REMEMBERED, SPLINE = range(7)
"""The kinds of sum, numbered as in the Fortran."""
EXPONENTIALS = (EXPONENTIAL, TRUNCATED, REMEMBERED)
Members = np.ndarray[Any, np.dtype[np.int8]]
"""For REMEMBERED: which pieces are in its set, as one byte each, initially 0. `sums` adds to the set."""
_NO_MEMBERS = np.zeros(1, np.int8)
"""For the other kinds, which do not read it."""
BLOCK = 1 << 18
"""About how many pieces one call takes. The blocks are the same for any number of threads, and so are the sums."""
_MIN_BLOCK = 512
"""`max_run` of fortran/support/base.f90: so many pieces the Fortran evaluates at once."""
_N_OF_UNIT_COST = 8
"""A piece costs about n, so a block has BLOCK pieces at this n, half as many at twice this n, and so on."""
_LARGE_N = 100
_MAX_BLOCKS = 64
"""Each block keeps an n by n Hessian. So above _LARGE_N there are only about this many, which bounds the memory."""
_SCRATCH_ENTRIES = 4096
_MAX_SCRATCH_PIECES = 128
"""A block differentiates as many pieces at once as have Hessians within _SCRATCH_ENTRIES, from 1 up to this."""
_TOTALS = 8
"""The scalar fields of `Sums`."""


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
    """The sums of this kind at x, on up to `workers` threads. Without `derivatives`, the two arrays are dummies."""
    n, m = spec.n, spec.pieces
    marks = _NO_MEMBERS if members is None else members
    assert kind != REMEMBERED or marks.shape == (m,)
    size = 1  # of a gradient
    room = 0  # pieces whose derivatives fit in the scratch space; 0 asks the Fortran for no derivatives
    step = max(_MIN_BLOCK, BLOCK // max(1, n // _N_OF_UNIT_COST))
    if derivatives:
        size = n
        room = max(1, min(_MAX_SCRATCH_PIECES, m, _SCRATCH_ENTRIES // n**2))
        if n > _LARGE_N:
            step = max(step, m // _MAX_BLOCKS)
    starts = range(0, m, step)
    # Each block has its own sums, so the order in which the threads finish does not change the rounding.
    totals = np.zeros((len(starts), _TOTALS))
    gradients = np.zeros((len(starts), 2 * size))
    hessians = np.zeros((len(starts), size**2))

    def block(start: int) -> None:
        i = start // step
        first = start + 1  # Fortran counts from 1
        last = min(start + step, m)
        scratch_gradients = np.empty(max(1, room) * size)
        scratch_hessians = np.empty(max(1, room) * size**2)
        arrays = totals[i], gradients[i], hessians[i], scratch_gradients, scratch_hessians
        _extension.smoothing_sums(kind, first, last, room, spec.packed, x, level, t, marks, *arrays)

    if len(starts) == 1:  # a small problem takes less time than combining blocks would
        block(0)
        return Sums._make([*totals[0].tolist(), gradients.reshape(2, size), _mirrored(hessians, size)])
    share(block, starts, workers)
    tops, bottoms, used, weights, squared_weights, penalties, curvatures, peaks = totals.T
    peak = peaks.max()
    factors = np.ones(len(starts))
    if kind in EXPONENTIALS:  # a block's weights are relative to its own peak, and are rescaled to the highest
        with np.errstate(over="ignore"):  # a block that adds nothing has the lowest peak there is
            factors = np.exp((peaks - peak) / t)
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
    """The symmetric matrix, of which the Fortran fills one triangle."""
    triangle = entries.reshape(size, size)
    return triangle if size == 1 else triangle + triangle.T - np.diag(triangle.diagonal())
