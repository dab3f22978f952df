"""The integers that identify a problem to the Fortran. They are those of fortran/collections/problem.f90."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array
from ..base.errors import UnknownNameError
from . import _extension

NUMBERS = _extension.shared_numbers()
"""Of the collections and editions, by their names in the Fortran."""
TEST06, TEST19, TEST22 = NUMBERS["TEST06"], NUMBERS["TEST19"], NUMBERS["TEST22"]
EDITIONS = {name: NUMBERS[name.upper()] for name in ("original", "toms811", "corrected")}
VALUE, GRADIENT, HESSIAN = range(3)
"""The order of a derivative."""


class Spec:
    """F is the largest of `pieces` functions of `n` variables, or of their absolute values."""

    __slots__ = ("absolute", "n", "packed", "pieces")

    def __init__(self, collection: int, number: int, edition: int, n: int, pieces: int, absolute: bool) -> None:
        self.n = n
        self.pieces = pieces
        self.absolute = bool(absolute)
        self.packed = np.array([collection, number, edition, n, pieces, absolute], dtype=np.intc)
        """The Fortran's problem_t, which is what the extension takes."""


def describe(collection: int, next: int, edition: str, capacity: int) -> Spec:
    """A problem of the report, as initiation would choose it for a capacity of so many variables."""
    return Spec(*_extension.describe(collection, next, edition_code(edition), capacity).tolist())


def allowed_sizes(collection: int, number: int) -> tuple[int, range]:
    """The usual n of a problem of the report, hmm, test29 or dc, and all that it allows."""
    usual, least, most, step = _extension.allowed_sizes(collection, number).tolist()
    return usual, range(least, most + 1, step)


def start(spec: Spec) -> Array:
    """The starting point of such a problem."""
    x = np.empty(spec.n)
    _extension.start(spec.packed, x)
    return x


def edition_code(edition: object) -> int:
    """The edition's number in the Fortran."""
    if isinstance(edition, str) and edition in EDITIONS:
        return EDITIONS[edition]
    raise UnknownNameError(f"unknown edition {edition!r}; the editions are {', '.join(EDITIONS)}")
