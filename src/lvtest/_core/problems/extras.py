"""What the collections beyond the report have in common: their objects are made in Python."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..base.arrays import Array, frozen
from ..base.errors import RangeError
from ..base.inputs import size
from ..native.spec import EDITIONS, Spec
from .classes import Bounds, Linear, Problem
from .registry import load

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_Kind = TypeVar("_Kind", bound=Problem)


def report_problem(id: str) -> Problem:
    name, _, key = id.partition("/")
    return load(name).build(key, "corrected")


def ramp(n: int) -> Array:
    """1, 2, ..., n, with the second half negative."""
    found = np.arange(1.0, n + 1)
    found[n // 2 :] *= -1
    return found


def spec(collection: int, number: int, n: int, m: int, absolute: bool = False) -> Spec:
    """The `Spec` of a problem outside the report. These have only the edition corrected."""
    return Spec(collection, number, EDITIONS["corrected"], n, m, absolute)


def checked_size(id: str, n: object, allowed: range) -> int:
    checked = size(n, id, "n", allowed[0], allowed[-1])
    if checked not in allowed:
        raise RangeError(f"{id} takes an n that is a multiple of {allowed.step}, got {checked}")
    return checked


def make(
    kind: type[_Kind],
    x0: ArrayLike,
    bounds: tuple[ArrayLike, ArrayLike] = (-np.inf, np.inf),
    linear: tuple[ArrayLike, ArrayLike, ArrayLike] = ((), (), ()),
    **fields: Any,
) -> _Kind:
    """A problem from its start, its bounds (lb, ub) and its rows (A, lb, ub). A limit may be one number for all."""
    start = frozen(x0)
    a = frozen(np.reshape(linear[0], (-1, len(start))))
    return kind(
        edition="corrected",
        n=len(start),
        x0=start,
        bounds=Bounds(*(np.broadcast_to(frozen(limit), start.shape) for limit in bounds)),
        linear=Linear(a, *(frozen(np.broadcast_to(limit, len(a))) for limit in linear[1:])),
        **fields,
    )
