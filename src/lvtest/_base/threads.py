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
    """Do `task` for each item, in this thread and up to workers - 1 others. An error or Ctrl-C stops them all."""
    if min(workers, len(items)) <= 1:
        for item in items:
            task(item)
        return

    from concurrent.futures import ThreadPoolExecutor
    from threading import Event, Lock

    left = iter(items)
    lock = Lock()
    failed = Event()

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
