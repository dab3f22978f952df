"""Calls a library's routines in this process. In a child process, it serves those calls to the parent."""

from __future__ import annotations

import ctypes
import hashlib
import os
import threading
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.base.errors import LibraryError
from .._core.native.calls import INITIATION, MAX_N, MAX_NA, Buffers, check_initiation, routine_name

if TYPE_CHECKING:
    from .._core.base.arrays import Array

_STATE_LOCK = threading.RLock()
_initiated: dict[int, tuple[int, int, int]] = {}
"""The collection, next and n that each library was last set up for. Loading a file twice gives one state."""
_loaded: dict[str, bytes] = {}
"""The hash of each file when it was loaded. The system never loads the same path a second time."""


class Routines:
    """The original keeps the data of the problem initiated last, so an evaluation initiates again if needed."""

    def __init__(self, path: str) -> None:
        try:
            content = _fingerprint(path)
            # Check before loading: rewriting a file in place invalidates the mapped pages of the old code.
            changed = _loaded.get(os.path.realpath(path), _loaded.get(path, content)) != content
            if not changed:
                self.library = ctypes.CDLL(path)
        except OSError as error:
            raise LibraryError(f"cannot load {path} as a shared library: {error}") from None
        if changed:
            raise LibraryError(
                f"{path} has changed since this process loaded it, which it does once; use isolated=True"
            )
        _loaded[path] = _loaded[os.path.realpath(path)] = content
        self.path = path
        if not any(self._find(routine_name(collection, INITIATION)) for collection in (6, 19, 22)):
            raise LibraryError(f"{path} exports none of TIUD06, TIUD19, TILD22 and EILD22")

    def initiate(self, collection: int, next: int, buffers: Buffers) -> Buffers:
        n, na, nb, nc, iext, ierr = buffers.counts.reshape(-1, 1)
        fmin, xmax = buffers.limits.reshape(-1, 1)
        bounds = (buffers.ix, buffers.xl, buffers.xu)
        rows = (buffers.ic, buffers.cl, buffers.cu, buffers.cg)
        arguments: dict[int, tuple[Any, ...]] = {
            6: (n, na, buffers.x, fmin, xmax, next, iext, ierr),
            19: (n, buffers.x, fmin, xmax, next, ierr),
            22: (n, na, nb, nc, buffers.x, *bounds, *rows, fmin, xmax, next, iext, ierr),
        }
        with _STATE_LOCK:
            _initiated.pop(self.library._handle, None)
            self._call(routine_name(collection, INITIATION), *arguments[collection])
            if ierr[0] == 0:
                _initiated[self.library._handle] = collection, next, int(n[0])
        return buffers

    def evaluate(self, collection: int, what: int, n: int, ka: int, x: Array, next: int) -> Array:
        # Sized for the largest problem, in case the library assumes another size for this one.
        padded = np.zeros(MAX_N)
        output = np.full(MAX_N * MAX_N, np.nan)
        padded[:n] = x
        with _STATE_LOCK:
            if _initiated.get(self.library._handle) != (collection, next, n):
                buffers = self.initiate(collection, *check_initiation(self.path, collection, n, MAX_NA, next))
                size, *_, ierr = buffers.counts
                if ierr != 0 or size != n:
                    raise LibraryError(f"{self.path} does not initiate problem {next} with n = {n}")
            self._call(routine_name(collection, what), *([n] if collection == 19 else [n, ka]), padded, output, next)
        return output[: (1, n, n * (n + 1) // 2)[what]].copy()

    def _find(self, name: str) -> Any:
        names = (name, "eild22") if name == "tild22" else (name,)
        spellings = (spelling for each in names for spelling in (f"{each}_", each, each.upper(), f"{each}__"))
        return next((getattr(self.library, each) for each in spellings if hasattr(self.library, each)), None)

    def _call(self, name: str, *arguments: Any) -> None:
        routine = self._find(name)
        if routine is None:
            raise LibraryError(f"{self.path} does not export {name.upper()}")
        arrays = [np.array([each], dtype=np.intc) if isinstance(each, int) else each for each in arguments]
        routine(*(ctypes.c_void_p(array.ctypes.data) for array in arrays))


def _fingerprint(path: str) -> bytes:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def serve(connection: Any) -> None:
    """Answer each (method, arguments) until the connection closes. The first has no method, and the library's path."""
    while True:
        try:
            method, arguments = connection.recv()
        except EOFError:
            return
        try:
            if not method:
                routines = Routines(*arguments)
            connection.send(getattr(routines, method)(*arguments) if method else None)
        except LibraryError as error:
            connection.send(error)
