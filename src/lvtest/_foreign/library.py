"""The twelve legacy calls on any shared library."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from .._core.base.errors import InputTypeError, LibraryError
from .._core.base.inputs import number
from .._core.native import calls
from .._core.native.calls import INITIATION, MAX_N, MAX_ROWS, Setup06, Setup19, Setup22
from .._core.native.spec import GRADIENT, HESSIAN, VALUE
from .process import Process
from .routines import Routines

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._core.base.arrays import Array


class Library:
    """A shared library of the Fortran routines, as returned by `lvtest.legacy.load`.

    Its methods are the twelve calls of `lvtest.legacy`, without ``edition``. They may come in any order: the original
    routines keep the data of the problem initiated last, so the problem is initiated again whenever that is needed.
    Each raises what its namesake raises, and `LibraryError` if the library lacks the routine, or the call fails.

    Use it in a ``with`` block, or call `close`, to end its child process. After that, or after a crash, the next call
    starts a new one.

    Attributes
    ----------
    path : str
        The absolute path of the library.
    """

    def __init__(self, path: str | os.PathLike[str], isolated: bool, timeout: float) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise InputTypeError(f"load takes the path of a shared library, got {path!r}")
        self.path = os.path.abspath(path)
        if not os.path.isfile(self.path):
            raise LibraryError(f"there is no file {self.path}")
        timeout = number(timeout, "load", "timeout", 0)
        self._routines = Process(self.path, timeout) if isolated else Routines(self.path)

    def __repr__(self) -> str:
        return f"<Library {self.path}>"

    def __enter__(self) -> Library:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """End the child process now, instead of when the object is garbage collected.

        It does nothing for a library loaded with ``isolated=False``.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True))
        >>> library.close()
        """
        if isinstance(self._routines, Process):
            self._routines.close()

    def tiud06(self, n: int, na: int, next: int) -> Setup06:
        """Sizes and starting point of an unconstrained minimax problem (TIUD06).

        Parameters
        ----------
        n, na, next
            As in `lvtest.legacy.tiud06`.

        Returns
        -------
        Setup06
            The named tuple ``(n, na, x, fmin, xmax, iext, ierr)``. If a capacity is too small, ``ierr`` is 1.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> s = library.tiud06(n=20, na=65, next=1)  # CB2
        >>> s.n, s.na, s.x.tolist(), s.ierr
        (2, 3, [2.0, 2.0], 0)
        """
        return calls.narrow(self._initiate(6, n, na, next), Setup06)

    def tiud19(self, n: int, next: int) -> Setup19:
        """Size and starting point of a general nonsmooth problem (TIUD19).

        Parameters
        ----------
        n, next
            As in `lvtest.legacy.tiud19`.

        Returns
        -------
        Setup19
            The named tuple ``(n, x, fmin, xmax, ierr)``. If the capacity is too small, ``ierr`` is 1.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> s = library.tiud19(n=50, next=7)  # LQ
        >>> s.n, s.x.tolist(), s.ierr
        (2, [-0.5, -0.5], 0)
        >>> library.tiud19(n=20, next=21).ierr  # TR48 has 48 variables
        1
        """
        return calls.narrow(self._initiate(19, n, 0, next), Setup19)

    def tild22(self, n: int, na: int, next: int) -> Setup22:
        """Sizes, starting point and constraints of a linearly constrained minimax problem (TILD22 or EILD22).

        Parameters
        ----------
        n, na, next
            As in `lvtest.legacy.tild22`.

        Returns
        -------
        Setup22
            The named tuple ``(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, iext, ierr)``. If a capacity
            is too small, ``ierr`` is 1.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> s = library.tild22(n=20, na=163, next=1)  # MAD1, with x1 + x2 >= 0.5
        >>> s.nc, s.ic.tolist(), s.cg.tolist(), s.cl.tolist()
        (1, [1], [1.0, 1.0], [0.5])
        """
        return self._initiate(22, n, na, next)

    eild22 = tild22

    def tafu06(self, n: int, ka: int, x: ArrayLike, next: int) -> float:
        """Value of one partial function of an unconstrained minimax problem (TAFU06).

        Parameters
        ----------
        n, ka, x, next
            As in `lvtest.legacy.tafu06`.

        Returns
        -------
        float
            The value, with its sign even if F takes absolute values.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tafu06(n=2, ka=1, x=[1, 1], next=1)  # CB2: x1^2 + x2^4
        2.0
        """
        return float(self._evaluate(6, VALUE, n, ka, x, next))

    def tagu06(self, n: int, ka: int, x: ArrayLike, next: int) -> Array:
        """Gradient of one partial function of an unconstrained minimax problem (TAGU06).

        Parameters
        ----------
        n, ka, x, next
            As in `lvtest.legacy.tagu06`.

        Returns
        -------
        ndarray, shape (n,)
            The gradient at x.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tagu06(n=2, ka=1, x=[1, 1], next=1).tolist()  # CB2: x1^2 + x2^4
        [2.0, 4.0]
        """
        g: Array = self._evaluate(6, GRADIENT, n, ka, x, next)
        return g

    def tahd06(self, n: int, ka: int, x: ArrayLike, next: int) -> Array:
        """Packed Hessian of one partial function of an unconstrained minimax problem (TAHD06).

        Parameters
        ----------
        n, ka, x, next
            As in `lvtest.legacy.tahd06`.

        Returns
        -------
        ndarray, shape (n * (n + 1) // 2,)
            The upper triangle by columns: entries (1,1), (1,2), (2,2), (1,3), and so on.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tahd06(n=2, ka=1, x=[1, 1], next=1).tolist()  # CB2: x1^2 + x2^4
        [2.0, 0.0, 12.0]
        """
        h: Array = self._evaluate(6, HESSIAN, n, ka, x, next)
        return h

    def tffu19(self, n: int, x: ArrayLike, next: int) -> float:
        """Value of the objective F of a general nonsmooth problem (TFFU19).

        Parameters
        ----------
        n, x, next
            As in `lvtest.legacy.tffu19`.

        Returns
        -------
        float
            F(x).

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tffu19(n=2, x=[2, 2], next=7)  # LQ
        3.0
        """
        return float(self._evaluate(19, VALUE, n, 1, x, next))

    def tfgu19(self, n: int, x: ArrayLike, next: int) -> Array:
        """A subgradient of the objective F of a general nonsmooth problem (TFGU19).

        Parameters
        ----------
        n, x, next
            As in `lvtest.legacy.tfgu19`.

        Returns
        -------
        ndarray, shape (n,)
            The gradient of the active branch: the smooth function that gives F its value at x.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tfgu19(n=2, x=[2, 2], next=7).tolist()  # LQ
        [3.0, 3.0]
        """
        g: Array = self._evaluate(19, GRADIENT, n, 1, x, next)
        return g

    def tfhd19(self, n: int, x: ArrayLike, next: int) -> Array:
        """Packed Hessian of the active branch of a general nonsmooth problem (TFHD19).

        Parameters
        ----------
        n, x, next
            As in `lvtest.legacy.tfhd19`.

        Returns
        -------
        ndarray, shape (n * (n + 1) // 2,)
            The upper triangle by columns: entries (1,1), (1,2), (2,2), (1,3), and so on.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tfhd19(n=2, x=[2, 2], next=7).tolist()  # LQ
        [2.0, 0.0, 2.0]
        """
        h: Array = self._evaluate(19, HESSIAN, n, 1, x, next)
        return h

    def tafu22(self, n: int, ka: int, x: ArrayLike, next: int) -> float:
        """Value of one partial function of a linearly constrained minimax problem (TAFU22).

        Parameters
        ----------
        n, ka, x, next
            As in `lvtest.legacy.tafu22`.

        Returns
        -------
        float
            The value, with its sign even if F takes absolute values.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tafu22(n=2, ka=1, x=[1, 2], next=1)  # MAD1: x1^2 + x2^2 + x1 x2 - 1
        6.0
        """
        return float(self._evaluate(22, VALUE, n, ka, x, next))

    def tagu22(self, n: int, ka: int, x: ArrayLike, next: int) -> Array:
        """Gradient of one partial function of a linearly constrained minimax problem (TAGU22).

        Parameters
        ----------
        n, ka, x, next
            As in `lvtest.legacy.tagu22`.

        Returns
        -------
        ndarray, shape (n,)
            The gradient at x.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tagu22(n=2, ka=1, x=[1, 2], next=1).tolist()  # MAD1: x1^2 + x2^2 + x1 x2 - 1
        [4.0, 5.0]
        """
        g: Array = self._evaluate(22, GRADIENT, n, ka, x, next)
        return g

    def tahd22(self, n: int, ka: int, x: ArrayLike, next: int) -> Array:
        """Packed Hessian of one partial function of a linearly constrained minimax problem (TAHD22).

        Parameters
        ----------
        n, ka, x, next
            As in `lvtest.legacy.tahd22`.

        Returns
        -------
        ndarray, shape (n * (n + 1) // 2,)
            The upper triangle by columns: entries (1,1), (1,2), (2,2), (1,3), and so on.

        Examples
        --------
        >>> library = lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False)
        >>> library.tahd22(n=2, ka=1, x=[1, 2], next=1).tolist()  # MAD1: x1^2 + x2^2 + x1 x2 - 1
        [2.0, 1.0, 2.0]
        """
        h: Array = self._evaluate(22, HESSIAN, n, ka, x, next)
        return h

    def _initiate(self, collection: int, n: int, na: int, next: int) -> Setup22:
        who = calls.routine_name(collection, INITIATION)
        buffers = self._routines.initiate(collection, *calls.check_initiation(who, collection, n, na, next))
        size, _, nb, nc, _, ierr = buffers.counts
        if ierr == 0 and not (0 < size <= MAX_N and 0 <= nb <= MAX_N and 0 <= nc <= MAX_ROWS):
            raise LibraryError(f"{who.upper()} returned N = {size}, NB = {nb}, NC = {nc}; are its integers 32-bit?")
        return calls.read_setup(buffers, n, na)

    def _evaluate(self, collection: int, what: int, n: int, ka: int, x: ArrayLike, next: int) -> Any:
        checked = calls.check_evaluation(calls.routine_name(collection, what), collection, n, ka, x, next)
        output = self._routines.evaluate(collection, what, *checked)
        return output[0] if what == VALUE else output
