"""Finds the shared libraries in this process. Listing them takes milliseconds, so it is done only after a change."""

from __future__ import annotations

import _ctypes
import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .._core.native import loader_counts

_asking_loader = threading.RLock()
"""A fork waits for it. The child would otherwise inherit the loader's lock from a thread that it does not have."""
if sys.platform == "linux":
    os.register_at_fork(
        before=_asking_loader.acquire, after_in_parent=_asking_loader.release, after_in_child=_asking_loader.release
    )

_last_search: dict[str, tuple[object, list[str]]] = {}
"""For each symbol, the `loader_state` before the search, and the paths that were found."""
_without_symbol: set[tuple[str, str, str]] = set()
"""The symbol, inode and path of each library that need not be opened again."""


def loader_state() -> object:
    """Equal to an earlier result only if no library has been loaded or unloaded since."""
    with _asking_loader:
        return loader_counts() or object()  # where the loader does not tell, anything may have changed


@contextmanager
def loaded_libraries_with(symbol: str) -> Iterator[list[ctypes.CDLL]]:
    """The libraries in this process that export a symbol. Only Linux lists them."""
    state = loader_state()  # first, so that a library which another thread loads meanwhile is found next time
    searched_at, paths = _last_search.get(symbol, (None, []))
    found = [library for path in paths if (library := _open_with(symbol, path))]
    try:
        if state != searched_at or len(found) < len(paths):  # a file may have been renamed
            _close(found)
            with suppress(OSError):  # /proc may be missing, or no file can be opened just now
                found = _search(symbol)
                _last_search[symbol] = state, [library._name for library in found]
        yield found
    finally:
        _close(found)  # their owner may want to unload them


def _search(symbol: str) -> list[ctypes.CDLL]:
    found: list[ctypes.CDLL] = []
    if sys.platform == "linux":
        with open("/proc/self/maps", errors="surrogateescape") as maps:
            code = [line.rstrip("\n").split(maxsplit=5) for line in maps if " r-xp " in line and "/" in line]
        for key in {(symbol, inode, path) for *_, inode, path in code} - _without_symbol:
            if library := _open_with(symbol, key[2]):
                found.append(library)
            else:
                _without_symbol.add(key)
    return found


def _open_with(symbol: str, path: str) -> ctypes.CDLL | None:
    """A library, if it is loaded already and has the symbol. It then stays loaded until `_close`."""
    if sys.platform == "linux":
        with suppress(OSError):
            library = ctypes.CDLL(path, os.RTLD_NOLOAD)
            if hasattr(library, symbol):
                return library
            _close([library])
    return None


def _close(libraries: list[ctypes.CDLL]) -> None:
    """Empties the list, so that none is closed twice."""
    if sys.platform == "linux":
        while libraries:
            _ctypes.dlclose(libraries.pop()._handle)
