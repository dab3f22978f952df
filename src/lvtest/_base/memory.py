"""Allocation that fails at once. Linux grants more memory than it has, and kills the process that then fills it."""

from __future__ import annotations

import math
import os
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from .errors import TooLargeError

if TYPE_CHECKING:
    from numpy.typing import NDArray

_UNCHECKED = 1 << 26
"""Bytes. Below this, asking the system would cost more than the work."""


def allocate(shapes: list[tuple[int, ...]], who: object) -> list[NDArray[np.float64]]:
    """Uninitialised arrays of these shapes, or TooLargeError if they do not fit in memory together."""
    needed = 8 * sum(map(math.prod, shapes))
    room = available() if needed > _UNCHECKED else math.inf
    if needed <= room:
        with suppress(MemoryError, ValueError):
            return [np.empty(shape) for shape in shapes]
    free = f", and {room / 1e9:.3g} GB is free" if needed > room else ", which the system refused"
    raise TooLargeError(
        f"{who} needs {needed / 1e9:.3g} GB for a result of shape {shapes[-1]}{free}; "
        "evaluate fewer points, or fewer partial functions with index="
    )


def available() -> float:
    """The bytes that this process can still fill, as far as the system tells."""
    limits = [math.inf]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(OSError, ValueError), open("/proc/meminfo", encoding="ascii") as lines:
        limits += [1024 * int(line.split()[1]) for line in lines if line.startswith("MemAvailable:")]
    for container in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError), open(container, encoding="ascii") as limit:
            limits.append(int(limit.read()))
    return min(limit for limit in limits if limit > 0)
