"""Counts a trial's calls of the legacy routines: of `lvtest.legacy`, and of each link library in this process."""

from __future__ import annotations

import ctypes
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

from .._base import system
from . import _core
from .linking import library_path
from .spec import EDITIONS

_Switch = Callable[[bytes | None, bytes | None], int]
"""lvtest_count_trial of fortran/counting/legacy_calls.h."""
_SYMBOL, _VARIABLE = "lvtest_count_trial", "LVTEST_TRIAL"

_lock = threading.Lock()
_running: list[tuple[int, bytes]] = []
"""The thread and the counters of each trial in this process."""


@contextmanager
def counted_into(path: str, if_any_is_missed: Callable[[], None]) -> Iterator[None]:
    """Count the calls of this thread, and those of other threads while no other trial is running.

    Programs that the trial starts count too. That needs an environment variable, which only the main thread may set.
    """
    trial, inherited = (threading.get_ident(), os.fsencode(path)), os.environ.get(_VARIABLE)
    is_main = threading.current_thread() is threading.main_thread()
    with ExitStack() as stack:
        libraries = [*_shipped_libraries(), *stack.enter_context(system.loaded_libraries_with(_SYMBOL))]
        functions = {ctypes.cast(getattr(each, _SYMBOL), ctypes.c_void_p).value for each in libraries}
        typed = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p, ctypes.c_char_p)
        switches: list[_Switch] = [_core.count_legacy_calls, *(typed(each) for each in functions if each)]
        with _lock:
            _running.append(trial)
            missed = _announce(switches, None)
        if is_main:
            os.environ[_VARIABLE] = path
        try:
            yield
        finally:
            if is_main:
                os.environ.pop(_VARIABLE, None)
                os.environ.update({} if inherited is None else {_VARIABLE: inherited})
            with _lock:
                _running.remove(trial)
                if _announce(switches, None if inherited is None or not is_main else os.fsencode(inherited)) > missed:
                    if_any_is_missed()


def _announce(switches: list[_Switch], inherited: bytes | None) -> int:
    """Tell every copy which trials are running. Returns how many calls so far could not be assigned to a trial."""
    own = [path for thread, path in _running if thread == threading.get_ident()]
    others = inherited if not _running else _running[0][1] if len(_running) == 1 else b""
    return sum(switch(own[-1] if own else None, others) for switch in switches)


@cache
def _shipped_libraries() -> list[ctypes.CDLL]:
    """They are loaded now, since a solver may load one during its trial."""
    found = []
    for edition in EDITIONS:
        with suppress(OSError):  # then no solver can load it either
            found.append(ctypes.CDLL(str(library_path(edition, shared=True))))
    return found
