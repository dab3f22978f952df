"""Finds the shared libraries in this process. Listing them takes milliseconds, so it is done only after a change."""

from __future__ import annotations

import _ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from .._core.native import loader_counts

_asking_loader = threading.RLock()
"""A fork waits for it. The child would otherwise inherit the loader's lock from a thread that it does not have."""
if sys.platform == "linux":
    os.register_at_fork(
        before=_asking_loader.acquire, after_in_parent=_asking_loader.release, after_in_child=_asking_loader.release
    )

_last_search: dict[str, tuple[object, list[str]]] = {}
"""For each symbol, the `loader_state` before the search, and the paths that were found."""


def loader_state() -> object:
    """Equal to an earlier result only if no library has been loaded or unloaded since."""
    with _asking_loader:
        return loader_counts() or object()  # where the loader does not tell, anything may have changed


class _Opened(NamedTuple):
    """A library that stays loaded until `_close`, and the address of the symbol in it or in one that it needs."""

    path: str
    handle: int
    address: int


@contextmanager
def loaded_functions(symbol: str) -> Iterator[set[int]]:
    """The address of each exported function of this name, valid within the context. Only Linux lists them."""
    state = loader_state()  # first, so that a library which another thread loads meanwhile is found next time
    searched_at, paths = _last_search.get(symbol, (None, []))
    found = [library for path in paths if (library := _open_with(symbol, path))]
    try:
        if state != searched_at or len(found) < len(paths):  # a file may have been renamed
            _close(found)
            with suppress(OSError):  # /proc may be missing, or no file can be opened just now
                found = _search(symbol)
                # One path is enough for each function. A dozen of SciPy's libraries lead to one Fortran runtime.
                path_by_address = {library.address: library.path for library in found}
                _last_search[symbol] = state, list(path_by_address.values())
        yield {library.address for library in found}
    finally:
        _close(found)  # their owner may want to unload them


def _search(symbol: str) -> list[_Opened]:
    paths: set[str] = set()
    if sys.platform == "linux":
        with open("/proc/self/maps", errors="surrogateescape") as maps:
            paths = {line.rstrip("\n").split(maxsplit=5)[-1] for line in maps if " r-xp " in line and "/" in line}
    return [library for path in paths if (library := _open_with(symbol, path))]


def _open_with(symbol: str, path: str) -> _Opened | None:
    """None unless the library is loaded already and has the symbol. `ctypes.CDLL` would define a class each time."""
    if sys.platform == "linux":
        with suppress(OSError):
            handle = _ctypes.dlopen(path, os.RTLD_NOLOAD)
            with suppress(OSError):
                return _Opened(path, handle, _ctypes.dlsym(handle, symbol))
            _ctypes.dlclose(handle)
    return None


def _close(libraries: list[_Opened]) -> None:
    """Empties the list, so that none is closed twice."""
    if sys.platform == "linux":
        while libraries:
            _ctypes.dlclose(libraries.pop().handle)
