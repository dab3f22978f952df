"""A trial's counts and improvements, in memory that its processes share. fortran/bindings/ledger.c writes to it."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import system
from .._base.arrays import Array
from . import _core
from ._core import ledger_point
from .limits import Limits
from .spec import Spec

__all__ = ["Ledger", "create", "ledger_point"]

_COUNTERS = ("nfev", "ngev", "refusals", "closed", "lock", "improvements", "budget", "room")
_HEAD = np.dtype([*((name, np.int64) for name in _COUNTERS), ("feasibility", np.float64)])
_ENTRY = np.dtype([("nfev", np.int64), ("ngev", np.int64), ("f", np.float64)])
_MOST_ENTRIES = 1 << 22
"""Only those in use take room."""


def create(n: int, budget: int, feasibility: float, folder: str | None) -> str:
    """The name of a new, empty ledger."""
    head = np.zeros((), _HEAD)
    head["budget"], head["feasibility"] = min(budget, 1 << 62), feasibility
    head["room"] = room = min(budget + 1, _MOST_ENTRIES)
    return system.create_memory(head.tobytes(), _HEAD.itemsize + 2 * 8 * n + room * _ENTRY.itemsize, folder)


class Ledger:
    def __init__(self, path: str, spec: Spec, constraints: Spec | None, limits: Limits) -> None:
        memory = np.frombuffer(system.open_memory(path), np.uint8)
        head, points, entries = np.split(memory, [_HEAD.itemsize, _HEAD.itemsize + 2 * 8 * spec.n])
        self._head, self._points = head.view(_HEAD)[0], points.view(np.float64).reshape(2, spec.n)
        self._entries = entries.view(_ENTRY)
        self.state = memory, spec.packed, constraints and constraints.packed, limits.bounded, limits.rows, limits.packed
        """What `ledger_point` takes."""

    @property
    def counts(self) -> tuple[int, int]:
        """nfev and ngev."""
        return int(self._head["nfev"]), int(self._head["ngev"])

    @property
    def refusals(self) -> int:
        """The calls that the budget did not allow."""
        return int(self._head["refusals"])

    @property
    def closed(self) -> bool:
        return bool(self._head["closed"])

    def close(self) -> None:
        self._head["closed"] = 1

    def charge(self, values: int, derivatives: int) -> tuple[int, int] | None:
        """The counts before, or None if this is refused."""
        return _core.ledger_charge(self.state, values, derivatives)

    def offer(self, x: Array, f: float, nfev: int, ngev: int) -> None:
        """Keep x, of shape (n,), if it is feasible and the best so far."""
        _core.ledger_offer(self.state, np.array(x, dtype=np.float64), f, nfev, ngev)

    def history(self) -> Any:
        """The improvements, with the fields nfev, ngev and f."""
        return self._entries[: self._head["improvements"]]

    def best(self) -> Array | None:
        count = self._head["improvements"]
        return self._points[(count - 1) % 2].copy() if count else None
