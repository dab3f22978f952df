"""Allocation that fails early. Linux grants more memory than it has, and kills the process that then fills it."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .arrays import Array
from .errors import TooLargeError

_MAX_UNCHECKED_BYTES = 1 << 26
"""For a smaller result, asking the system for its free memory would cost more than the evaluation."""


class _Controller(NamedTuple):
    """Where one version of Linux's control groups keeps its limit and usage."""

    mount: str
    limit: str
    usage: str
    cache: tuple[str, ...]
    """The lines of memory.stat that count as used, but are given back on demand."""


_V1 = _Controller(
    "sys/fs/cgroup/memory",
    "memory.limit_in_bytes",
    "memory.usage_in_bytes",
    ("total_active_file", "total_inactive_file"),
)
_V2 = _Controller("sys/fs/cgroup", "memory.max", "memory.current", ("active_file", "inactive_file"))


def allocate(shapes: list[tuple[int, ...]], who: object) -> list[Array]:
    """Uninitialised arrays of these shapes, or TooLargeError if they do not fit in memory together."""
    needed = 8 * sum(map(math.prod, shapes))
    room = available() if needed > _MAX_UNCHECKED_BYTES else math.inf
    if needed <= room:
        with suppress(MemoryError, ValueError):
            return [np.empty(shape) for shape in shapes]
    free = f", and {room / 1e9:.3g} GB is free" if needed > room else ", which the system refused"
    raise TooLargeError(
        f"{who} needs {needed / 1e9:.3g} GB for a result of shape {shapes[-1]}{free}; "
        "evaluate fewer points, or fewer partial functions with index="
    )


def available(root: str = "/") -> float:
    """The bytes that this process can still fill, as far as the system under `root` tells."""
    free = [math.inf, *_free_in_groups(root)]
    with suppress(AttributeError, OSError, ValueError):
        if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            free.append(pages * os.sysconf("SC_PAGE_SIZE"))
    lines = _lines(root, "proc/meminfo")
    free += [1024 * int(line.split()[1]) for line in lines if line.startswith("MemAvailable:")]
    return max(0, min(free))


def _free_in_groups(root: str) -> Iterator[int]:
    """The free bytes in this process's control group and in each one above it, since any of them may set a limit."""
    for controller, group in _own_groups(root).items():
        names = [name for name in group.split("/") if name]
        mount = os.path.join(root, controller.mount)
        while names and not os.path.isdir(os.path.join(mount, *names)):
            del names[0]  # a container mounts a group of its own as the top
        for depth in range(len(names) + 1):
            with suppress(ValueError):  # no such group, or "max"
                yield _free_in_group(os.path.join(mount, *names[:depth]), controller)


def _own_groups(root: str) -> dict[_Controller, str]:
    """The path of this process's group under each version. A line is "id:controllers:path"; version 2 names none."""
    groups = {_V1: "", _V2: ""}
    for line in _lines(root, "proc/self/cgroup"):
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers:
            groups[_V2] = group
        elif "memory" in controllers.split(","):
            groups[_V1] = group
    return groups


def _free_in_group(folder: str, controller: _Controller) -> int:
    (limit,) = map(int, _lines(folder, controller.limit))
    counts = (line.partition(" ") for line in _lines(folder, "memory.stat"))
    cache = sum(int(count) for name, _, count in counts if name in controller.cache)
    return limit - max(0, sum(map(int, _lines(folder, controller.usage))) - cache)


def _lines(folder: str, name: str) -> list[str]:
    try:
        with open(os.path.join(folder, name), encoding="utf-8", errors="surrogateescape") as file:
            return file.read().splitlines()
    except OSError:
        return []
