"""The twelve routines of TEST06, TEST19 and TEST22 under their Fortran names.

Inputs come in the Fortran order and outputs are returned. `next` and `ka` count from 1, `x` may be longer than `n`,
and Hessians are packed as (1,1), (1,2), (2,2), (1,3), ... Initiation reports a small capacity through `ierr`; any
other bad argument raises. `edition` is "original", "toms811" or "corrected".
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._native import calls, point_legacy
from ._native.calls import Setup06, Setup19, Setup22
from ._native.spec import GRADIENT, HESSIAN, VALUE, edition_code

if TYPE_CHECKING:
    import os

    from numpy.typing import ArrayLike

    from ._base.arrays import Array
    from ._foreign.library import Library

__all__ = [
    "Setup06",
    "Setup19",
    "Setup22",
    "eild22",
    "load",
    "tafu06",
    "tafu22",
    "tagu06",
    "tagu22",
    "tahd06",
    "tahd22",
    "tffu19",
    "tfgu19",
    "tfhd19",
    "tild22",
    "tiud06",
    "tiud19",
]


def tiud06(n: int, na: int, next: int, *, edition: str = "original") -> Setup06:
    """TIUD06: the sizes and start of problem `next`, given room for `n` variables and `na` partial functions."""
    return calls.narrow(calls.begin_run("tiud06", 6, n, na, next, edition), Setup06)


def tafu06(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> float:
    """TAFU06: the value of partial function `ka`."""
    f: float | None = point_legacy(edition, 6, VALUE, n, ka, x, next)
    return _checked("tafu06", edition, 6, VALUE, n, ka, x, next) if f is None else f


def tagu06(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """TAGU06: the gradient of partial function `ka`, of shape (n,)."""
    g: Array | None = point_legacy(edition, 6, GRADIENT, n, ka, x, next)
    return _checked("tagu06", edition, 6, GRADIENT, n, ka, x, next) if g is None else g


def tahd06(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """TAHD06: the packed Hessian of partial function `ka`, of shape (n(n+1)/2,)."""
    h: Array | None = point_legacy(edition, 6, HESSIAN, n, ka, x, next)
    return _checked("tahd06", edition, 6, HESSIAN, n, ka, x, next) if h is None else h


def tiud19(n: int, next: int, *, edition: str = "original") -> Setup19:
    """TIUD19: the size and start of problem `next`, given room for `n` variables."""
    return calls.narrow(calls.begin_run("tiud19", 19, n, 0, next, edition), Setup19)


def tffu19(n: int, x: ArrayLike, next: int, *, edition: str = "original") -> float:
    """TFFU19: the value F(x)."""
    f: float | None = point_legacy(edition, 19, VALUE, n, 1, x, next)
    return _checked("tffu19", edition, 19, VALUE, n, 1, x, next) if f is None else f


def tfgu19(n: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """TFGU19: a subgradient, of shape (n,)."""
    g: Array | None = point_legacy(edition, 19, GRADIENT, n, 1, x, next)
    return _checked("tfgu19", edition, 19, GRADIENT, n, 1, x, next) if g is None else g


def tfhd19(n: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """TFHD19: the packed Hessian of the active piece, of shape (n(n+1)/2,)."""
    h: Array | None = point_legacy(edition, 19, HESSIAN, n, 1, x, next)
    return _checked("tfhd19", edition, 19, HESSIAN, n, 1, x, next) if h is None else h


def tild22(n: int, na: int, next: int, *, edition: str = "original") -> Setup22:
    """TILD22: the sizes, start and constraints of problem `next`, given room for `n` and `na`."""
    return calls.begin_run("tild22", 22, n, na, next, edition)


eild22 = tild22


def tafu22(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> float:
    """TAFU22: the value of partial function `ka`."""
    f: float | None = point_legacy(edition, 22, VALUE, n, ka, x, next)
    return _checked("tafu22", edition, 22, VALUE, n, ka, x, next) if f is None else f


def tagu22(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """TAGU22: the gradient of partial function `ka`, of shape (n,)."""
    g: Array | None = point_legacy(edition, 22, GRADIENT, n, ka, x, next)
    return _checked("tagu22", edition, 22, GRADIENT, n, ka, x, next) if g is None else g


def tahd22(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """TAHD22: the packed Hessian of partial function `ka`, of shape (n(n+1)/2,)."""
    h: Array | None = point_legacy(edition, 22, HESSIAN, n, ka, x, next)
    return _checked("tahd22", edition, 22, HESSIAN, n, ka, x, next) if h is None else h


def load(path: str | os.PathLike[str], *, isolated: bool = True, timeout: float = 60) -> Library:
    """The same calls, without `edition`, on any shared library that exports the routines.

    They may come in any order: the problem is initiated anew whenever the library's hidden state is another's. The
    library runs in a child process, so that a crash, a STOP or `timeout` seconds of silence raise LibraryError. With
    `isolated=False` it runs in this process, which is faster and ends with it.
    """
    from ._foreign.library import Library

    return Library(path, isolated, timeout)


def _checked(who: str, edition: str, collection: int, what: int, n: int, ka: int, x: ArrayLike, next: int) -> Any:
    """For arguments that the fast path declined: raise what is wrong with them, or convert them."""
    edition_code(edition)
    output = point_legacy(edition, collection, what, *calls.check_evaluation(who, collection, n, ka, x, next))
    if output is None:
        calls.when_refused()
    return output
