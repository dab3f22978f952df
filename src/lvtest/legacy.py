"""The twelve routines of TEST06, TEST19 and TEST22 under their Fortran names.

================================  ========  ========  ========  ========
Collection                        Initiate  Value     Gradient  Hessian
================================  ========  ========  ========  ========
TEST06: unconstrained minimax     `tiud06`  `tafu06`  `tagu06`  `tahd06`
TEST19: general nonsmooth         `tiud19`  `tffu19`  `tfgu19`  `tfhd19`
TEST22: constrained minimax       `tild22`  `tafu22`  `tagu22`  `tahd22`
================================  ========  ========  ========  ========

Inputs come in the Fortran order, and outputs are returned. ``next`` and ``ka`` count from 1, ``x`` may be longer than
``n``, and Hessians are packed. Initiation reports a capacity that is too small by ``ierr = 1``; any other bad argument
raises an error. Unlike the original, the routines keep no state, so calls may come in any order.

The default edition is ``"original"``, which keeps the original's few wrong derivatives. Pass ``edition="corrected"``
for exact ones. `load` gives the same calls on your own compiled copy of the routines.

Examples
--------
>>> from lvtest import legacy
>>> s = legacy.tiud06(n=20, na=65, next=6)  # Polak 6
>>> max(legacy.tafu06(s.n, ka, s.x, 6) for ka in range(1, s.na + 1))
12.0
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._core.native import calls, point_legacy
from ._core.native.budgets import stop_caller
from ._core.native.calls import Setup06, Setup19, Setup22
from ._core.native.shortcuts import legacy_evaluation
from ._core.native.spec import GRADIENT, HESSIAN, VALUE, edition_code

if TYPE_CHECKING:
    import os

    from numpy.typing import ArrayLike

    from ._core.base.arrays import Array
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
    """Sizes and starting point of an unconstrained minimax problem (TIUD06).

    Parameters
    ----------
    n : int
        The capacity: the most variables that the caller has room for. 20 is enough for every problem.
    na : int
        The capacity for partial functions. 65 is enough for every problem.
    next : int
        The problem's number in TEST06, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    Setup06
        The named tuple ``(n, na, x, fmin, xmax, iext, ierr)``. If a capacity is too small, ``ierr`` is 1.

    Raises
    ------
    RangeError
        If there is no problem `next`, or a capacity is negative.
    InputTypeError
        If a capacity or `next` is not an integer.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> s = lvtest.legacy.tiud06(n=20, na=65, next=1)  # CB2
    >>> s.n, s.na, s.x.tolist(), s.ierr
    (2, 3, [2.0, 2.0], 0)
    """
    return calls.narrow(calls.begin_run("tiud06", 6, n, na, next, edition), Setup06)


@legacy_evaluation(6, VALUE)
def tafu06(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> float:
    """Value of one partial function of an unconstrained minimax problem (TAFU06).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tiud06`.
    ka : int
        The partial function, from 1 to ``na``.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST06, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    float
        The value, with its sign even if F takes absolute values.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `ka` or `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tafu06(n=2, ka=1, x=[1, 1], next=1)  # CB2: x1^2 + x2^4
    2.0
    """
    f: float | None = point_legacy(edition, 6, VALUE, n, ka, x, next)
    return _check_and_evaluate("tafu06", edition, 6, VALUE, n, ka, x, next) if f is None else f


@legacy_evaluation(6, GRADIENT)
def tagu06(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """Gradient of one partial function of an unconstrained minimax problem (TAGU06).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tiud06`.
    ka : int
        The partial function, from 1 to ``na``.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST06, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    ndarray, shape (n,)
        The gradient at x.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `ka` or `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tagu06(n=2, ka=1, x=[1, 1], next=1).tolist()  # CB2: x1^2 + x2^4
    [2.0, 4.0]
    """
    g: Array | None = point_legacy(edition, 6, GRADIENT, n, ka, x, next)
    return _check_and_evaluate("tagu06", edition, 6, GRADIENT, n, ka, x, next) if g is None else g


@legacy_evaluation(6, HESSIAN)
def tahd06(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """Packed Hessian of one partial function of an unconstrained minimax problem (TAHD06).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tiud06`.
    ka : int
        The partial function, from 1 to ``na``.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST06, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    ndarray, shape (n * (n + 1) // 2,)
        The upper triangle by columns: entries (1,1), (1,2), (2,2), (1,3), and so on.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `ka` or `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tahd06(n=2, ka=1, x=[1, 1], next=1).tolist()  # CB2: x1^2 + x2^4
    [2.0, 0.0, 12.0]
    """
    h: Array | None = point_legacy(edition, 6, HESSIAN, n, ka, x, next)
    return _check_and_evaluate("tahd06", edition, 6, HESSIAN, n, ka, x, next) if h is None else h


def tiud19(n: int, next: int, *, edition: str = "original") -> Setup19:
    """Size and starting point of a general nonsmooth problem (TIUD19).

    MXHILB and L1HILB (23 and 24) have 50 variables if the capacity allows, and 30 for a capacity of 30 to 49.

    Parameters
    ----------
    n : int
        The capacity: the most variables that the caller has room for. 50 is enough for every problem.
    next : int
        The problem's number in TEST19, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    Setup19
        The named tuple ``(n, x, fmin, xmax, ierr)``. If the capacity is too small, ``ierr`` is 1.

    Raises
    ------
    RangeError
        If there is no problem `next`, or a capacity is negative.
    InputTypeError
        If a capacity or `next` is not an integer.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> s = lvtest.legacy.tiud19(n=50, next=7)  # LQ
    >>> s.n, s.x.tolist(), s.ierr
    (2, [-0.5, -0.5], 0)
    >>> lvtest.legacy.tiud19(n=20, next=21).ierr  # TR48 has 48 variables
    1
    """
    return calls.narrow(calls.begin_run("tiud19", 19, n, 0, next, edition), Setup19)


@legacy_evaluation(19, VALUE)
def tffu19(n: int, x: ArrayLike, next: int, *, edition: str = "original") -> float:
    """Value of the objective F of a general nonsmooth problem (TFFU19).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tiud19`.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST19, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    float
        F(x).

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tffu19(n=2, x=[2, 2], next=7)  # LQ
    3.0
    """
    f: float | None = point_legacy(edition, 19, VALUE, n, 1, x, next)
    return _check_and_evaluate("tffu19", edition, 19, VALUE, n, 1, x, next) if f is None else f


@legacy_evaluation(19, GRADIENT)
def tfgu19(n: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """A subgradient of the objective F of a general nonsmooth problem (TFGU19).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tiud19`.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST19, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    ndarray, shape (n,)
        The gradient of the active branch: the smooth function that gives F its value at x.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tfgu19(n=2, x=[2, 2], next=7).tolist()  # LQ
    [3.0, 3.0]
    """
    g: Array | None = point_legacy(edition, 19, GRADIENT, n, 1, x, next)
    return _check_and_evaluate("tfgu19", edition, 19, GRADIENT, n, 1, x, next) if g is None else g


@legacy_evaluation(19, HESSIAN)
def tfhd19(n: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """Packed Hessian of the active branch of a general nonsmooth problem (TFHD19).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tiud19`.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST19, from 1 to 25.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    ndarray, shape (n * (n + 1) // 2,)
        The upper triangle by columns: entries (1,1), (1,2), (2,2), (1,3), and so on.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tfhd19(n=2, x=[2, 2], next=7).tolist()  # LQ
    [2.0, 0.0, 2.0]
    """
    h: Array | None = point_legacy(edition, 19, HESSIAN, n, 1, x, next)
    return _check_and_evaluate("tfhd19", edition, 19, HESSIAN, n, 1, x, next) if h is None else h


def tild22(n: int, na: int, next: int, *, edition: str = "original") -> Setup22:
    """Sizes, starting point and constraints of a linearly constrained minimax problem (TILD22 or EILD22).

    ``eild22`` is the same function, under the name that it has in the authors' file. As in the original, Dembo 3, 5
    and 7 (13 to 15) need `na` of at least 15, 7 and 20, although they have 13, 4 and 19 partial functions.

    Parameters
    ----------
    n : int
        The capacity: the most variables that the caller has room for. 20 is enough for every problem.
    na : int
        The capacity for partial functions. 163 is enough for every problem.
    next : int
        The problem's number in TEST22, from 1 to 15.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    Setup22
        The named tuple ``(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, iext, ierr)``. If a capacity
        is too small, ``ierr`` is 1.

    Raises
    ------
    RangeError
        If there is no problem `next`, or a capacity is negative.
    InputTypeError
        If a capacity or `next` is not an integer.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> s = lvtest.legacy.tild22(n=20, na=163, next=1)  # MAD1, with x1 + x2 >= 0.5
    >>> s.nc, s.ic.tolist(), s.cg.tolist(), s.cl.tolist()
    (1, [1], [1.0, 1.0], [0.5])
    """
    return calls.begin_run("tild22", 22, n, na, next, edition)


eild22 = tild22


@legacy_evaluation(22, VALUE)
def tafu22(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> float:
    """Value of one partial function of a linearly constrained minimax problem (TAFU22).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tild22`.
    ka : int
        The partial function, from 1 to ``na``.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST22, from 1 to 15.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    float
        The value, with its sign even if F takes absolute values.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `ka` or `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tafu22(n=2, ka=1, x=[1, 2], next=1)  # MAD1: x1^2 + x2^2 + x1 x2 - 1
    6.0
    """
    f: float | None = point_legacy(edition, 22, VALUE, n, ka, x, next)
    return _check_and_evaluate("tafu22", edition, 22, VALUE, n, ka, x, next) if f is None else f


@legacy_evaluation(22, GRADIENT)
def tagu22(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """Gradient of one partial function of a linearly constrained minimax problem (TAGU22).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tild22`.
    ka : int
        The partial function, from 1 to ``na``.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST22, from 1 to 15.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    ndarray, shape (n,)
        The gradient at x.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `ka` or `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tagu22(n=2, ka=1, x=[1, 2], next=1).tolist()  # MAD1: x1^2 + x2^2 + x1 x2 - 1
    [4.0, 5.0]
    """
    g: Array | None = point_legacy(edition, 22, GRADIENT, n, ka, x, next)
    return _check_and_evaluate("tagu22", edition, 22, GRADIENT, n, ka, x, next) if g is None else g


@legacy_evaluation(22, HESSIAN)
def tahd22(n: int, ka: int, x: ArrayLike, next: int, *, edition: str = "original") -> Array:
    """Packed Hessian of one partial function of a linearly constrained minimax problem (TAHD22).

    Parameters
    ----------
    n : int
        The number of variables, as returned by `tild22`.
    ka : int
        The partial function, from 1 to ``na``.
    x : array_like, shape (n,) or longer
        The point. Only its first n entries are used.
    next : int
        The problem's number in TEST22, from 1 to 15.
    edition : {"original", "toms811", "corrected"}, default "original"
        Compute as the authors' Fortran does, as the copy in ACM TOMS Algorithm 811 does, or with exact derivatives.

    Returns
    -------
    ndarray, shape (n * (n + 1) // 2,)
        The upper triangle by columns: entries (1,1), (1,2), (2,2), (1,3), and so on.

    Raises
    ------
    ShapeError
        If `n` is not the problem's size, or `x` is not a vector of at least n entries.
    RangeError
        If `ka` or `next` is out of range.
    InputTypeError
        If `x` does not hold real numbers, or an integer argument has another type.
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.legacy.tahd22(n=2, ka=1, x=[1, 2], next=1).tolist()  # MAD1: x1^2 + x2^2 + x1 x2 - 1
    [2.0, 1.0, 2.0]
    """
    h: Array | None = point_legacy(edition, 22, HESSIAN, n, ka, x, next)
    return _check_and_evaluate("tahd22", edition, 22, HESSIAN, n, ka, x, next) if h is None else h


def load(path: str | os.PathLike[str], *, isolated: bool = True, timeout: float = 60) -> Library:
    """Load a shared library that exports the Fortran routines, such as your own copy of the original.

    Parameters
    ----------
    path : str or path-like
        The library. It must export at least one of TIUD06, TIUD19, TILD22 and EILD22, and use 32-bit integers.
    isolated : bool, default True
        Whether the library runs in a child process, so that a crash, a STOP or a timeout raises `LibraryError`. With
        False it runs in this process, which is faster, but a crash or a STOP then ends Python.
    timeout : float, default 60
        The seconds to wait for each call. It applies only if `isolated` is true.

    Returns
    -------
    Library
        An object whose methods are the twelve calls of this module, without ``edition``.

    Raises
    ------
    LibraryError
        If the file is missing, cannot be loaded, or exports no initiation routine. With ``isolated=False``, also if
        it has changed since this process first loaded it.

    Examples
    --------
    >>> with lvtest.legacy.load(lvtest.library_path(shared=True)) as library:
    ...     library.tffu19(n=2, x=[2, 2], next=7)
    3.0
    """
    from ._foreign.library import Library

    return Library(path, isolated, timeout)


def _check_and_evaluate(
    who: str, edition: str, collection: int, what: int, n: int, ka: int, x: ArrayLike, next: int
) -> Any:
    """For arguments that the fast path declined: raise what is wrong with them, or convert them."""
    edition_code(edition)
    output = point_legacy(edition, collection, what, *calls.check_evaluation(who, collection, n, ka, x, next))
    if output is None:
        stop_caller()
    return output
