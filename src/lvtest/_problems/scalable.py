"""What the collections hmm and test29 have in common: n is free, and the minimiser is computed on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.arrays import Array, frozen
from .._native.spec import allowed_sizes, start
from .classes import Problem
from .extras import checked_size, make, spec
from .registry import Collection

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def repeated(*pattern: float) -> Callable[[int], Array]:
    return lambda n: np.tile(np.array(pattern, dtype=np.float64), -(-n // len(pattern)))[:n]


class ScalableRow(NamedTuple):
    """One problem. The functions take n. Its sizes and its start are in fortran/extras/starts.f90."""

    name: str
    convex: bool
    minimum: Callable[[int], float] = lambda n: 0.0
    minimiser: Callable[[int], ArrayLike] = np.zeros
    note: str = ""


def collection_of(name: str, number: int, source: str, rows: Mapping[int, ScalableRow]) -> Collection:
    """`number` is the collection's in the Fortran."""
    names = {str(key): row.name for key, row in rows.items()}
    return Collection(name, source, names, lambda key: ("n",), partial(_build, name, number, source, rows))


def _build(
    name: str, number: int, source: str, rows: Mapping[int, ScalableRow], key: str, edition: str, n: int | None = None
) -> Problem:
    row = rows[int(key)]
    id = f"{name}/{key}"
    usual, allowed = allowed_sizes(number, int(key))
    n = usual if n is None else checked_size(id, n, allowed)
    kernel = spec(number, int(key), n, 1)
    return make(
        Problem,
        start(kernel),
        id=id,
        name=row.name,
        source=f"{source}, problem {key}",
        convex=row.convex,
        f_printed=None,
        f_opt=row.minimum(n),
        x_opt=lambda: frozen(row.minimiser(n)),
        residual_opt=0.0,  # each minimiser solves its optimality conditions
        note=row.note,
        _spec=kernel,
        _sizes={"n": n},
    )


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function changes from negative to positive, by bisection to the last bit."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return middle
