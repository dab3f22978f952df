"""What the collections hmm and test29 have in common: n is free, and the minimiser is computed on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..base.arrays import frozen
from ..native import catalogue
from ..native.spec import Spec, allowed_sizes, start
from .classes import Problem
from .extras import checked_size, make, spec
from .registry import Collection

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class ScalableRow(NamedTuple):
    """One problem. Its name and minimum are in src/c/catalogue, and its sizes and start in fortran/extras."""

    minimiser: Callable[[Spec], ArrayLike] = lambda spec: np.zeros(spec.n)
    note: str = ""


def collection_of(name: str, source: str, rows: Mapping[int, ScalableRow]) -> Collection:
    """`rows` has the problems whose minimiser is not 0, or that have a note."""
    return Collection(name, source, catalogue.names(name), lambda key: ("n",), partial(_build, name, source, rows))


def _build(
    name: str, source: str, rows: Mapping[int, ScalableRow], key: str, edition: str, n: int | None = None
) -> Problem:
    entry = catalogue.entries(name)[key]
    row = rows.get(entry.number, ScalableRow())
    usual, allowed = allowed_sizes(entry.collection, entry.number)
    n = usual if n is None else checked_size(entry.id, n, allowed)
    kernel = spec(entry.collection, entry.number, n, 1)
    minimum, _ = catalogue.optimal_values(kernel)
    return make(
        Problem,
        start(kernel),
        id=entry.id,
        name=entry.name,
        source=f"{source}, problem {key}",
        convex=entry.convex,
        f_printed=None,
        f_opt=minimum,
        x_opt=lambda: frozen(row.minimiser(kernel)),
        residual_opt=0.0,  # each minimiser solves its optimality conditions
        note=row.note,
        _spec=kernel,
        _sizes={"n": n},
    )
