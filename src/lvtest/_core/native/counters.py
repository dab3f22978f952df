"""The counts and improvements of one run of a solver, in a file that its processes share.

src/c/counting/counters.c writes them, and has the counting rule.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Array
from . import _extension
from .structs import struct

if TYPE_CHECKING:
    from numpy.typing import NDArray

_COUNTERS = struct("counters")
_MAX_BUDGET = 1 << 62
"""It fits into the C's integers, and no run reaches it."""


def map_file(path: str, size: int = 0) -> NDArray[np.uint8]:
    """The bytes of a file that processes share, whose first 8 hold the size. It is created if `size` is given."""
    return _extension.map_file(os.fsencode(path), size)


class Counters:
    """`counters["nfev"]` reads a field of the struct."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.memory = map_file(path)
        self._fields = self.memory[: _COUNTERS.itemsize].view(_COUNTERS)[0]

    @staticmethod
    def create(path: str, python_problem: bytes, budget: int, feasibility: float) -> None:
        _extension.create_counters(os.fsencode(path), python_problem, min(budget, _MAX_BUDGET), feasibility)

    def __getitem__(self, name: str) -> Any:
        return self._fields[name].item()

    def close(self) -> None:
        self._fields["closed"] = 1

    def consider(self, x: Array, f: float, nfev: int, ngev: int) -> None:
        """Keep x, of shape (n,), if it is feasible and the best so far."""
        _extension.consider_point(self.memory, np.array(x, dtype=np.float64), f, nfev, ngev)

    def best_point(self) -> Array | None:
        count = self["improvements"]
        start = (count - 1) % 2 * self["n"]  # two places are used in turn
        return self._doubles(start, start + self["n"]) if count else None

    def limits(self) -> Array:
        """The bounds and linear constraints by which it tests feasibility, as `Limits.packed`."""
        return self._doubles(self["limits_at"], self["first_point_at"])

    def _doubles(self, start: int, stop: int) -> Array:
        """A copy of some of those that follow the struct."""
        return self.memory[_COUNTERS.itemsize :].view(np.float64)[start:stop].copy()

    def history(self) -> Any:
        """The improvements, with the fields nfev, ngev and f. Raises OSError if any could not be written."""
        if code := self["write_error"]:
            raise OSError(code, os.strerror(code), self.path)
        block = self._fields["block"]
        whole_blocks, rest = divmod(self["improvements"], len(block))
        latest = block[:rest].copy()
        if not whole_blocks:
            return latest
        written = np.fromfile(self.path, block.dtype, whole_blocks * len(block), offset=self["size"])
        return np.concatenate([written, latest])
