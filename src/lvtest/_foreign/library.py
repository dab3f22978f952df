"""The twelve legacy calls on any shared library."""

from __future__ import annotations

import os
from functools import partial
from typing import TYPE_CHECKING, Any

from .._base.errors import InputTypeError, LibraryError
from .._base.inputs import number
from .._native import calls
from .._native.calls import INITIATION, MAX_N, MAX_ROWS, Setup06, Setup19, Setup22
from .._native.spec import GRADIENT, HESSIAN, VALUE
from .process import Process
from .routines import Routines

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._base.arrays import Array


class Library:
    """What `lvtest.legacy.load` returns. Its calls are those of `lvtest.legacy`, without `edition`."""

    def __init__(self, path: str | os.PathLike[str], isolated: bool, timeout: float) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise InputTypeError(f"load takes the path of a shared library, got {path!r}")
        self.path = os.path.abspath(path)
        if not os.path.isfile(self.path):
            raise LibraryError(f"there is no file {self.path}")
        timeout = number(timeout, "load", "timeout", 0)
        self._routines = Process(self.path, timeout) if isolated else Routines(self.path)
        self.tafu06, self.tagu06, self.tahd06 = (
            partial(self._evaluate, 6, what) for what in (VALUE, GRADIENT, HESSIAN)
        )
        self.tafu22, self.tagu22, self.tahd22 = (
            partial(self._evaluate, 22, what) for what in (VALUE, GRADIENT, HESSIAN)
        )

    def __repr__(self) -> str:
        return f"<Library {self.path}>"

    def __enter__(self) -> Library:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """End the child process now, and not when the object is collected."""
        if isinstance(self._routines, Process):
            self._routines.close()

    def tiud06(self, n: int, na: int, next: int) -> Setup06:
        return calls.narrow(self._initiate(6, n, na, next), Setup06)

    def tiud19(self, n: int, next: int) -> Setup19:
        return calls.narrow(self._initiate(19, n, 0, next), Setup19)

    def tild22(self, n: int, na: int, next: int) -> Setup22:
        return self._initiate(22, n, na, next)

    eild22 = tild22

    def tffu19(self, n: int, x: ArrayLike, next: int) -> float:
        return float(self._evaluate(19, VALUE, n, 1, x, next))

    def tfgu19(self, n: int, x: ArrayLike, next: int) -> Array:
        g: Array = self._evaluate(19, GRADIENT, n, 1, x, next)
        return g

    def tfhd19(self, n: int, x: ArrayLike, next: int) -> Array:
        h: Array = self._evaluate(19, HESSIAN, n, 1, x, next)
        return h

    def _initiate(self, collection: int, n: int, na: int, next: int) -> Setup22:
        who = calls.routine_name(collection, INITIATION)
        room = self._routines.initiate(collection, *calls.check_initiation(who, collection, n, na, next))
        size, _, nb, nc, _, ierr = room.counts
        if ierr == 0 and not (0 < size <= MAX_N and 0 <= nb <= MAX_N and 0 <= nc <= MAX_ROWS):
            raise LibraryError(f"{who.upper()} returned N = {size}, NB = {nb}, NC = {nc}; are its integers 32-bit?")
        return calls.read_setup(room, n, na)

    def _evaluate(self, collection: int, what: int, n: int, ka: int, x: ArrayLike, next: int) -> Any:
        checked = calls.check_evaluation(calls.routine_name(collection, what), collection, n, ka, x, next)
        output = self._routines.evaluate(collection, what, *checked)
        return float(output[0]) if what == VALUE else output
