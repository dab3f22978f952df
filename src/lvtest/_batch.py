"""Runs a routine of the extension over a batch of points."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import RangeError
from ._inputs import integer
from ._memory import allocate

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._problem import Problem

_PART = 1 << 17
"""About how many numbers one call handles. Input is converted, and Ctrl-C is heard, part by part."""


def run(
    p: Problem, routine: Callable[..., None], x: NDArray[Any], shapes: tuple[tuple[int, ...], ...], workers: int
) -> list[NDArray[np.float64]]:
    """Call `routine(spec, points, x, *results)` on x of shape (..., n). Each point has results of these `shapes`."""
    workers = worker_count(workers, str(p))
    batch = x.shape[:-1]
    total = math.prod(batch)
    sizes = [math.prod(shape) for shape in shapes]
    results = allocate([batch + shape for shape in shapes], p)
    if total == 0 or 0 in sizes:
        return results
    flat = [result.reshape(-1) for result in results]
    step = max(1, _PART // max(p.n, int(p._spec[4]), *sizes))

    def part(start: int) -> None:
        stop = min(start + step, total)
        outputs = (array[start * size : stop * size] for array, size in zip(flat, sizes, strict=True))
        routine(p._spec, stop - start, rows(x, start, stop).reshape(-1), *outputs)

    share(part, range(0, total, step), workers)
    return results


def worker_count(workers: object, who: str) -> int:
    """The number of threads to use: -1 stands for every core that this process may run on."""
    count = integer(workers, who, "workers", -1)
    if count == 0:
        raise RangeError(f"{who} takes workers of at least 1, or -1 for all cores, got 0")
    if count == 1:
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return cores if count == -1 else min(count, 4 * cores)


def share(task: Callable[[int], None], items: range, workers: int) -> None:
    """Do `task` for each item, in this thread and up to workers - 1 others. An error or Ctrl-C stops them all."""
    if min(workers, len(items)) <= 1:
        for item in items:
            task(item)
        return

    from concurrent.futures import ThreadPoolExecutor
    from threading import Event, Lock

    left, lock, failed = iter(items), Lock(), Event()

    def drain() -> None:
        try:
            while not failed.is_set():
                with lock:
                    item = next(left, None)
                if item is None:
                    return
                task(item)
        except BaseException:
            failed.set()
            raise

    with ThreadPoolExecutor(workers - 1) as pool:
        others = [pool.submit(drain) for _ in range(min(workers, len(items)) - 1)]
        drain()
    for other in others:
        other.result()


def rows(x: NDArray[Any], start: int, stop: int) -> NDArray[np.float64]:
    """Points start to stop of a batch, as a plain (k, n) array. Nothing else of x is copied."""
    if x.ndim <= 2 or x.flags.c_contiguous:
        part = x.reshape(-1, x.shape[-1])[start:stop]
    else:
        part = x[np.unravel_index(np.arange(start, stop), x.shape[:-1])]
    part = np.ascontiguousarray(part, dtype=np.float64)
    return part if part.flags.aligned else part.copy()
