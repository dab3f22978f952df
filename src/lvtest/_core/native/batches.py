"""Evaluates a batch of points, of shape (..., n). `who` names the problem in an error."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Array
from ..base.inputs import points
from ..base.memory import allocate
from ..base.threads import share, worker_count
from . import _extension
from .spec import Spec

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_CHUNK_SIZE = 1 << 17
"""About how many numbers one call handles. Input is converted, and Ctrl-C is handled, one chunk at a time."""
_UNUSED = np.zeros(1, dtype=np.intc)


def values(spec: Spec, x: ArrayLike, workers: int, who: str) -> Array:
    (f,) = run(partial(_extension.values, spec.packed), spec, x, [()], workers, who)
    return f


def subgradients(spec: Spec, x: ArrayLike, workers: int, who: str) -> tuple[Array, Array]:
    f, g = run(partial(_extension.subgradients, spec.packed), spec, x, [(), (spec.n,)], workers, who)
    return f, g


def active_hessians(spec: Spec, x: ArrayLike, workers: int, who: str) -> Array:
    (h,) = run(partial(_extension.active_hessians, spec.packed), spec, x, [(spec.n, spec.n)], workers, who)
    return h


def pieces(spec: Spec, order: int, x: ArrayLike, chosen: NDArray[np.intc] | None, workers: int, who: str) -> Array:
    """The VALUE, GRADIENT or HESSIAN of the chosen pieces, or of all."""
    shape: tuple[int, ...]
    if chosen is None:
        shape = (spec.pieces,)
        routine = partial(_extension.partials, order, False, spec.pieces, _UNUSED, spec.packed)
    else:
        shape = chosen.shape
        routine = partial(_extension.partials, order, True, chosen.size, chosen.ravel(), spec.packed)
    (found,) = run(routine, spec, x, [shape + (spec.n,) * order], workers, who)
    return found


def run(
    routine: Callable[..., None], spec: Spec, x: ArrayLike, shapes: list[tuple[int, ...]], workers: int, who: str
) -> list[Array]:
    """Call `routine(count, points, *results)`, all flat, chunk by chunk. Each point has results of these `shapes`."""
    array = points(x, spec.n, who)
    workers = worker_count(workers, who)
    batch = array.shape[:-1]
    total = math.prod(batch)
    sizes = [math.prod(shape) for shape in shapes]
    results = allocate([batch + shape for shape in shapes], who)
    if total == 0 or 0 in sizes:
        return results
    flat = [result.reshape(-1) for result in results]
    step = max(1, _CHUNK_SIZE // max(spec.n, spec.pieces, *sizes))

    def part(start: int) -> None:
        stop = min(start + step, total)
        outputs = (result[start * size : stop * size] for result, size in zip(flat, sizes, strict=True))
        routine(stop - start, _rows(array, start, stop).reshape(-1), *outputs)

    share(part, range(0, total, step), workers)
    return results


def _rows(x: NDArray[Any], start: int, stop: int) -> Array:
    """Points start to stop of a batch, as a plain (k, n) array. Nothing else of x is copied."""
    if x.ndim <= 2 or x.flags.c_contiguous:
        part = x.reshape(-1, x.shape[-1])[start:stop]
    else:
        part = x[np.unravel_index(np.arange(start, stop), x.shape[:-1])]
    part = np.ascontiguousarray(part, dtype=np.float64)
    return part if part.flags.aligned else part.copy()
