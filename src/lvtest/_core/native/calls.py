"""The arguments and results of the legacy calls: what is checked before them, and how their outputs are read."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from ..base.errors import ShapeError
from ..base.inputs import integer, real_array
from ..base.public import publish
from . import _extension, recorded
from .spec import GRADIENT, HESSIAN, TEST06, TEST19, TEST22, VALUE, describe, edition_code

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ..base.arrays import Array

INITIATION = -1
"""Beside VALUE, GRADIENT and HESSIAN, the fourth kind of routine."""
PROBLEM_COUNTS = {TEST06: 25, TEST19: 25, TEST22: 15}
MAX_N, MAX_NA, MAX_ROWS = 50, 200, 15
"""Capacities that are enough for every problem: variables, partial functions and linear constraints."""


class Setup06(NamedTuple):
    """The outputs of `tiud06`, as a named tuple in the order of the Fortran arguments.

    Attributes
    ----------
    n : int
        The number of variables, as returned by initiation.
    na : int
        The number of partial functions.
    x : ndarray, shape (n,)
        The starting point.
    fmin : float
        A lower bound on F, for the solver's use; -1e60 if none is given. It is not the minimum.
    xmax : float
        The largest step length that the solver should take.
    iext : int
        -1 if F is the maximum of the partial functions, and 0 if it is the maximum of their absolute values.
    ierr : int
        0 on success. 1 if a capacity is too small. Then `n` and `na` are as passed, `x` is empty, and the
        other fields have no meaning.
    """

    n: int
    na: int
    x: Array
    fmin: float
    xmax: float
    iext: int
    ierr: int


class Setup19(NamedTuple):
    """The outputs of `tiud19`, as a named tuple in the order of the Fortran arguments.

    Attributes
    ----------
    n : int
        The number of variables, as returned by initiation.
    x : ndarray, shape (n,)
        The starting point.
    fmin : float
        A lower bound on F, for the solver's use; -1e60 if none is given. It is not the minimum.
    xmax : float
        The largest step length that the solver should take.
    ierr : int
        0 on success. 1 if the capacity is too small. Then `n` is as passed, `x` is empty, and the other
        fields have no meaning.
    """

    n: int
    x: Array
    fmin: float
    xmax: float
    ierr: int


class Setup22(NamedTuple):
    """The outputs of `tild22`, as a named tuple in the order of the Fortran arguments.

    Attributes
    ----------
    n : int
        The number of variables, as returned by initiation.
    na : int
        The number of partial functions.
    nb : int
        The number of entries in `ix`, `xl` and `xu`: n, or 0 if no variable is bounded.
    nc : int
        The number of linear constraints.
    x : ndarray, shape (n,)
        The starting point.
    ix : ndarray of int, shape (nb,)
        The type of each variable's bounds: 0 none, 1 lower, 2 upper, 3 both, 5 fixed.
    xl, xu : ndarray, shape (nb,)
        The lower and upper bounds. Those that the Fortran does not write are ``-inf`` and ``inf``. Read `ix` first:
        as in the original, MAD8 has ``xl = 0.5`` for its ten free variables too.
    ic : ndarray of int, shape (nc,)
        The type of each linear constraint: 1 lower limit, 2 upper limit, 3 both, 5 equality.
    cl, cu : ndarray, shape (nc,)
        The limits in ``cl <= cg.reshape(nc, n) @ x <= cu``. Those that the Fortran does not write are ``-inf`` and
        ``inf``.
    cg : ndarray, shape (nc * n,)
        The coefficients of the linear constraints, one row of n after another.
    fmin : float
        A lower bound on F, for the solver's use; -1e60 if none is given. It is not the minimum.
    xmax : float
        The largest step length that the solver should take.
    iext : int
        -1 if F is the maximum of the partial functions, and 0 if it is the maximum of their absolute values.
    ierr : int
        0 on success. 1 if a capacity is too small. Then `n` and `na` are as passed, the arrays are empty,
        and the other fields have no meaning.
    """

    n: int
    na: int
    nb: int
    nc: int
    x: Array
    ix: NDArray[np.intc]
    xl: Array
    xu: Array
    ic: NDArray[np.intc]
    cl: Array
    cu: Array
    cg: Array
    fmin: float
    xmax: float
    iext: int
    ierr: int


class Buffers(NamedTuple):
    """The arrays into which an initiation routine writes its outputs."""

    counts: NDArray[np.intc]
    """n, na, nb, nc, iext, ierr."""
    limits: Array
    """fmin, xmax."""
    x: Array
    ix: NDArray[np.intc]
    xl: Array
    xu: Array
    ic: NDArray[np.intc]
    cl: Array
    cu: Array
    cg: Array


_STEMS = {
    TEST06: {INITIATION: "tiud", VALUE: "tafu", GRADIENT: "tagu", HESSIAN: "tahd"},
    TEST19: {INITIATION: "tiud", VALUE: "tffu", GRADIENT: "tfgu", HESSIAN: "tfhd"},
    TEST22: {INITIATION: "tild", VALUE: "tafu", GRADIENT: "tagu", HESSIAN: "tahd"},
}


def routine_name(collection: int, what: int) -> str:
    return f"{_STEMS[collection][what]}{collection:02}"


def initiate(who: str, collection: int, n: int, na: int, next: int, edition: str) -> Setup22:
    """Check the arguments, and call our initiation routine."""
    next, buffers = check_initiation(who, collection, n, na, next)
    _extension.legacy_initiate(edition_code(edition), collection, next, *buffers)
    return read_setup(buffers, n, na)


def begin_run(who: str, collection: int, n: int, na: int, next: int, edition: str) -> Setup22:
    """Initiate for a user's program. Under `lvtest record`, that begins a new row of results."""
    setup = initiate(who, collection, n, na, next, edition)
    if not setup.ierr:
        recorded.begin_legacy_run(edition_code(edition), collection, int(next), setup.n)
    return setup


def check_initiation(who: str, collection: int, n: int, na: int, next: int) -> tuple[int, Buffers]:
    """The checked problem number, and output buffers that hold the two capacities on entry."""
    counts = [min(integer(n, who, "n", 0), MAX_N), min(integer(na, who, "na", 0), MAX_NA), 0, 0, 0, 0]
    buffers = Buffers(
        np.array(counts, dtype=np.intc),
        np.full(2, np.nan),
        np.zeros(MAX_N),
        *_unbounded(MAX_N),
        *_unbounded(MAX_ROWS),
        np.zeros(MAX_N * MAX_ROWS),
    )
    return integer(next, who, "next", 1, PROBLEM_COUNTS[collection]), buffers


def _unbounded(size: int) -> tuple[NDArray[np.intc], Array, Array]:
    return np.zeros(size, dtype=np.intc), np.full(size, -np.inf), np.full(size, np.inf)


def read_setup(buffers: Buffers, n_passed: int, na_passed: int) -> Setup22:
    """The outputs of any initiation, with the arrays cut to size."""
    n, na, nb, nc, iext, ierr = buffers.counts.tolist()
    if ierr:
        n = int(n_passed)
        na = int(na_passed)
        nb = 0
        nc = 0
    fmin, xmax = buffers.limits.tolist()
    return Setup22(
        n=n,
        na=na,
        nb=nb,
        nc=nc,
        x=buffers.x[: 0 if ierr else n].copy(),
        ix=buffers.ix[:nb].copy(),
        xl=buffers.xl[:nb].copy(),
        xu=buffers.xu[:nb].copy(),
        ic=buffers.ic[:nc].copy(),
        cl=buffers.cl[:nc].copy(),
        cu=buffers.cu[:nc].copy(),
        cg=buffers.cg[: nc * n].copy(),
        fmin=fmin,
        xmax=xmax,
        iext=iext,
        ierr=ierr,
    )


_Setup = TypeVar("_Setup", Setup06, Setup19)


def narrow(setup: Setup22, kind: type[_Setup]) -> _Setup:
    """Keep only the fields that TIUD06 or TIUD19 returns."""
    return kind._make(getattr(setup, name) for name in kind._fields)


@cache
def sizes(collection: int, next: int) -> dict[int, int]:
    """The number of pieces for each n that the problem allows. Only the Hilbert problems allow two."""
    specs = (describe(collection, next, "original", capacity) for capacity in (0, MAX_N))
    return {spec.n: spec.pieces for spec in specs}


def check_evaluation(who: str, collection: int, n: int, ka: int, x: Any, next: int) -> tuple[int, int, Array, int]:
    """The checked arguments, with x as a plain array of n entries."""
    next = integer(next, who, "next", 1, PROBLEM_COUNTS[collection])
    who = f"{who} with next={next}"
    allowed = sizes(collection, next)
    n = integer(n, who, "n", 1)
    if n not in allowed:
        raise ShapeError(f"{who} takes n = {' or '.join(map(str, allowed))}, as initiation returns it, got {n}")
    ka = integer(ka, who, "ka", 1, allowed[n])
    array = real_array(x, who)
    if array.ndim != 1 or len(array) < n:
        raise ShapeError(f"{who} takes x of shape ({n},) or longer, got {array.shape}")
    return n, ka, array[:n].astype(np.float64), next


publish("lvtest.legacy", [Setup06, Setup19, Setup22])
