"""Shares work among threads."""

from __future__ import annotations

import os
from collections.abc import Callable

from .errors import RangeError
from .inputs import integer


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
    """Do `task` for each item, in up to `workers` threads. An error or Ctrl-C cancels the items not yet begun."""
    if min(workers, len(items)) <= 1:
        for item in items:
            task(item)
        return

    from concurrent.futures import ThreadPoolExecutor  # here, since it would slow the import of lvtest

    # This thread takes its share too. If it only waited, batches of some milliseconds would take a third longer.
    pool = ThreadPoolExecutor(workers - 1)
    try:
        others = pool.map(task, [item for k, item in enumerate(items) if k % workers])
        for item in items[::workers]:
            task(item)
        list(others)
    finally:
        pool.shutdown(cancel_futures=True)
