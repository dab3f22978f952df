"""What the collections hmm and test29 have in common: n is free, and the minimiser is computed on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.arrays import Array, frozen
from .._base.errors import RangeError
from .._base.inputs import size
from .classes import Problem
from .extras import MAX_VARIABLES, make, spec
from .registry import Collection

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

DEFAULT_N = 1000
MAX_FOR_HILBERT = 100_000
"""The largest n of the two Hilbert problems. They take quadratic time: some seconds a call at this size."""


def repeated(*pattern: float) -> Callable[[int], Array]:
    return lambda n: np.tile(np.array(pattern, dtype=np.float64), -(-n // len(pattern)))[:n]


class Row(NamedTuple):
    """One problem. The functions take n."""

    name: str
    start: Callable[[int], ArrayLike]
    convex: bool
    minimum: Callable[[int], float] = lambda n: 0.0
    minimiser: Callable[[int], ArrayLike] = np.zeros
    note: str = ""
    sizes: range = range(2, MAX_VARIABLES + 1)


def collection_of(name: str, number: int, source: str, rows: Mapping[int, Row]) -> Collection:
    """`number` is the collection's in the Fortran."""
    names = {str(key): row.name for key, row in rows.items()}
    return Collection(name, source, names, lambda key: ("n",), partial(_build, name, number, source, rows))


def _build(
    name: str, number: int, source: str, rows: Mapping[int, Row], key: str, edition: str, n: int = DEFAULT_N
) -> Problem:
    row, id = rows[int(key)], f"{name}/{key}"
    n = size(n, id, "n", row.sizes[0], row.sizes[-1])
    if n not in row.sizes:
        raise RangeError(f"{id} takes an n that is a multiple of {row.sizes.step}, got {n}")
    return make(
        Problem,
        row.start(n),
        id=id,
        name=row.name,
        source=f"{source}, problem {key}",
        convex=row.convex,
        f_printed=None,
        f_opt=row.minimum(n),
        x_opt=lambda: frozen(row.minimiser(n)),
        residual_opt=0.0,  # each minimiser solves its optimality conditions
        note=row.note,
        _spec=spec(number, int(key), n, 1),
        _sizes={"n": n},
    )


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function changes from negative to positive, by bisection to the last bit."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return middle
