"""Sums over all the partial functions at one point, block by block in compiled code: fortran/bindings/smoothing.f90."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.threads import share
from . import _core
from .spec import Spec

HIGHEST, EXTREMES, EXCESS, EXPONENTIAL = range(4)
BLOCK = 1 << 18
"""About how many pieces one call takes. The blocks are the same for any number of threads, and so are the sums."""


class Sums(NamedTuple):
    """The weights w are max(0, f - level) for EXCESS, and exp((f - top)/t) for EXPONENTIAL."""

    top: float
    bottom: float
    used: float
    """How many pieces were differentiated."""
    weight: float
    squared_weight: float
    gradients: Array
    """The sums of w g and of g, of shape (2, n)."""
    hessian: Array
    """The sum of w H + v g g', where v is 1 for EXCESS and w/t for EXPONENTIAL."""


def sums(spec: Spec, x: Array, kind: int, level: float, t: float, derivatives: bool, workers: int) -> Sums:
    n, m = spec.n, spec.pieces
    size, room = (n, max(1, min(128, m, 4096 // n**2))) if derivatives else (1, 0)
    step = max(512, BLOCK // max(1, n // 8), m // 64 if size > 100 else 0)  # each block keeps a Hessian
    starts = range(0, m, step)
    totals, gradients, hessians = (np.zeros((len(starts), length)) for length in (5, 2 * size, size**2))

    def block(start: int) -> None:
        i, scratch = start // step, (np.empty(max(1, room) * size**power) for power in (1, 2))
        arrays = totals[i], gradients[i], hessians[i], *scratch
        _core.smoothing_sums(kind, start + 1, min(start + step, m), room, spec.packed, x, level, t, *arrays)

    share(block, starts, workers)
    tops, bottoms, used, weights, squared_weights = totals.T
    top = tops.max()
    factors = np.exp((tops - top) / t) if kind == EXPONENTIAL else np.ones(len(starts))
    triangle = (factors @ hessians).reshape(size, size)
    return Sums(
        top=float(top),
        bottom=bottoms.min(),
        used=used.sum(),
        weight=float(factors @ weights),
        squared_weight=squared_weights.sum(),
        gradients=(factors @ gradients).reshape(2, size),
        hessian=triangle + triangle.T - np.diag(triangle.diagonal()),
    )
