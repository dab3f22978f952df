"""Runs a routine of the extension over a batch of points."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._memory import allocate

if TYPE_CHECKING:
    from numpy.typing import NDArray

_PART = 1 << 17
"""About how many numbers one call handles. Input is converted, and Ctrl-C is heard, part by part."""


def run(
    who: object,
    routine: Callable[..., None],
    spec: NDArray[np.intc],
    x: NDArray[Any],
    shapes: tuple[tuple[int, ...], ...],
) -> list[NDArray[np.float64]]:
    """Call `routine(spec, points, x, *results)` on x of shape (..., n). Each point has results of these `shapes`."""
    batch, n = x.shape[:-1], x.shape[-1]
    total = math.prod(batch)
    sizes = [math.prod(shape) for shape in shapes]
    results = allocate([batch + shape for shape in shapes], who)
    if total == 0 or 0 in sizes:
        return results
    flat = [result.reshape(-1) for result in results]
    step = max(1, _PART // max(n, int(spec[4]), *sizes))
    for start in range(0, total, step):
        stop = min(start + step, total)
        parts = (array[start * size : stop * size] for array, size in zip(flat, sizes, strict=True))
        routine(spec, stop - start, rows(x, start, stop).reshape(-1), *parts)
    return results


def rows(x: NDArray[Any], start: int, stop: int) -> NDArray[np.float64]:
    """Points start to stop of a batch, as a plain (k, n) array. Nothing else of x is copied."""
    if x.ndim <= 2 or x.flags.c_contiguous:
        part = x.reshape(-1, x.shape[-1])[start:stop]
    else:
        part = x[np.unravel_index(np.arange(start, stop), x.shape[:-1])]
    part = np.ascontiguousarray(part, dtype=np.float64)
    return part if part.flags.aligned else part.copy()
