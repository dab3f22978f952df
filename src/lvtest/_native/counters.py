"""The counts and improvements of one run of a solver, in a file that its processes share.

fortran/counting/counters.c writes them, and has the counting rule.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.arrays import Array
from . import _core
from ._core import count_point
from .limits import Limits
from .spec import GRADIENT, HESSIAN, VALUE, Spec

if TYPE_CHECKING:
    from numpy.typing import NDArray

__all__ = ["GRADIENTS", "HESSIANS", "VALUES", "Charge", "Counters", "count_point", "map_file", "struct_layout"]

VALUES, GRADIENTS, HESSIANS = 1 << VALUE, 1 << GRADIENT, 1 << HESSIAN
"""What a call asks for. Values may come with one of the others."""


def struct_layout(name: str, fields: list[Any]) -> np.dtype[Any]:
    """The layout of a C struct of fortran/counting. A field that is added on one side alone shows in the size."""
    layout = np.dtype(fields, align=True)
    assert layout.itemsize == _core.struct_sizes()[name], name
    return layout


_BLOCK = 256
_IMPROVEMENT = np.dtype([("nfev", np.int64), ("ngev", np.int64), ("f", np.float64)])
_LAYOUT = struct_layout(
    "counters",
    [
        *((name, np.int64) for name in ("size", "lock", "refusals", "closed", "improvements", "write_error")),
        *((name, np.int64) for name in ("nfev", "ngev", "budget", "max_threads")),
        ("threads", np.int64, 2),
        ("feasibility", np.float64),
        *((name, np.int64) for name in ("exit_note", "pid", "is_worker", "is_initiated", "is_mixed", "is_left")),
        *((name, np.float64) for name in ("began", "ended", "f_first")),
        *((name, np.intc) for name in ("collection", "number", "edition", "n", "m", "absolute")),
        ("path", "S896"),
        *((name, np.int64) for name in ("process", "helper_process", "helpers", "own_evaluations")),
        *((name, np.int64) for name in ("has_shared_point", "was_initiated_ahead")),
        *((name, np.int64) for name in ("has_new_first_helper", "has_late_helper", "is_awaited", "is_orphaned")),
        ("earlier_seconds", np.float64),
        ("is_by_handle", np.int64),
        ("spare", np.int64, 4),
        ("block", _IMPROVEMENT, _BLOCK),
    ],
)


class Charge(NamedTuple):
    """How one call was counted."""

    granted: int
    """How many of the call's points may be evaluated: not all, if the budget is spent or the counters are closed."""
    nfev: int
    """The count before the call, as is `ngev`."""
    ngev: int
    new_values: int
    """1 if each point is a new evaluation of values, else 0. `new_derivatives` is alike."""
    new_derivatives: int


def map_file(path: str, size: int = 0) -> NDArray[np.uint8]:
    """The bytes of a file that processes share, whose first 8 hold the size. It is created if `size` is given."""
    return _core.map_file(os.fsencode(path), size)


class Counters:
    """`counters["nfev"]` reads a field of `_LAYOUT`. To count, or to consider a point, call `bind` first."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._memory = map_file(path)
        self._fields = self._memory[: _LAYOUT.itemsize].view(_LAYOUT)[0]
        self.state: tuple[Any, ...] | None = None
        """What `count_point` takes."""

    @staticmethod
    def create(path: str, spec: Spec, budget: int, feasibility: float) -> None:
        _core.create_counters(os.fsencode(path), spec.packed, min(budget, 1 << 62), feasibility)

    def bind(self, spec: Spec, constraints: Spec | None, limits: Limits) -> Counters:
        """Attach the problem and its constraints, which decide whether a point is feasible."""
        nonlinear = constraints and constraints.packed
        self.state = self._memory, spec.packed, nonlinear, limits.bounded, limits.rows, limits.packed
        return self

    def __getitem__(self, name: str) -> Any:
        return self._fields[name].item()

    def close(self) -> None:
        self._fields["closed"] = 1

    def count(self, x: Array, asked: int, chosen: NDArray[np.intc] | None) -> Charge:
        """Count a call at the points x, of shape (k, n), for the `chosen` partial functions or for all."""
        points = np.require(x, np.float64, ["C", "A"])
        return Charge(*_core.count_batch(self.state, points, asked, None if chosen is None else np.ravel(chosen)))

    def consider(self, x: Array, f: float, nfev: int, ngev: int) -> None:
        """Keep x, of shape (n,), if it is feasible and the best so far."""
        _core.consider_point(self.state, np.array(x, dtype=np.float64), f, nfev, ngev)

    def best_value(self) -> float:
        count = self["improvements"]
        return float(self._fields["block"]["f"][(count - 1) % _BLOCK]) if count else np.inf

    def best_point(self) -> Array | None:
        count = self["improvements"]
        size = 8 * self["n"]
        start = _LAYOUT.itemsize + (count - 1) % 2 * size
        return self._memory[start : start + size].view(np.float64).copy() if count else None

    def history(self) -> Any:
        """The improvements, with the fields nfev, ngev and f. Raises OSError if any could not be written."""
        if code := self["write_error"]:
            raise OSError(code, os.strerror(code), self.path)
        blocks, rest = divmod(self["improvements"], _BLOCK)
        latest = self._fields["block"][:rest].copy()
        if not blocks:
            return latest
        return np.concatenate([np.fromfile(self.path, _IMPROVEMENT, blocks * _BLOCK, offset=self["size"]), latest])
