"""Tells each copy of the counting code in this process which trials are running.

That is for the calls that name no trial: of `lvtest.legacy`, of `lvtest.get`'s objects, and of the link libraries.
"""

from __future__ import annotations

import ctypes
import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from .._core.native import count_trial
from .._core.native.budgets import Trial, own_trials, running
from .._core.native.linking import library_path
from .._core.native.spec import EDITIONS
from . import system
from .libraries import loaded_functions

_TrialSetter = Callable[[bytes | None, bytes | None], int]
"""lvtest_count_trial of src/c/counting/calls.h."""
_SYMBOL = "lvtest_count_trial"
_TRIAL = "LVTEST_TRIAL"
"""The environment variable that gives a child process the path of its trial's counters."""
_LATE = "LVTEST_LATE"
"""That with the path of the file in which a child notes a late call: one made after its trial was over."""
_RANDOM_SUFFIX = os.urandom(4).hex()
"""With the process id, it names this process's file for late calls."""


_lock = threading.Lock()


@contextmanager
def counted_into(path: str, stop: Callable[[], NoReturn], if_any_is_missed: Callable[[], None]) -> Iterator[None]:
    """Count the calls of this thread, and those of other threads while no other trial is running.

    Programs that the trial starts count too. That needs an environment variable, which only the main thread may set.
    `stop` raises for a call of this thread that is past the budget.
    """
    trial = Trial(threading.get_ident(), os.fsencode(path), stop)
    is_main = threading.current_thread() is threading.main_thread()
    inherited = os.environ.get(_TRIAL) if is_main else None  # this process may itself be the child of a trial
    with ExitStack() as stack:
        setters = stack.enter_context(_trial_setters())
        with _lock:
            running.append(trial)
            missed_before = _set_trials(setters, None)
        if is_main:
            stack.enter_context(_passed_to_children(path, if_any_is_missed))
        try:
            yield
        finally:
            with _lock:
                running.remove(trial)
                missed = _set_trials(setters, None if inherited is None else os.fsencode(inherited))
            if missed > missed_before:  # the count is of the whole process, and is never reset
                if_any_is_missed()


@contextmanager
def _passed_to_children(path: str, if_any_is_late: Callable[[], None]) -> Iterator[None]:
    """Have new processes count into the trial, and those that are left from earlier trials report their calls."""
    late_calls = Path(path).with_name(f"lvtest-{_RANDOM_SUFFIX}-{os.getpid()}.late")
    late_calls.write_bytes(b"")
    variables = {_TRIAL: path, _LATE: str(late_calls)}
    # A child of a fork server has the server's environment. But multiprocessing sends it these settings.
    settings = vars(multiprocessing.current_process()).get("_config", {})
    joining = {_TRIAL: _JoinTrialOnUnpickling(variables)}
    try:
        with _temporary_entries(os.environ, variables), _temporary_entries(settings, joining):
            yield
    finally:
        with suppress(FileNotFoundError):  # a trial within this one has removed it
            if late_calls.read_bytes():
                if_any_is_late()
        system.remove_mapped(str(late_calls))


@contextmanager
def _temporary_entries(mapping: MutableMapping[str, Any], entries: Mapping[str, Any]) -> Iterator[None]:
    before = {key: mapping[key] for key in entries if key in mapping}
    mapping.update(entries)
    try:
        yield
    finally:
        for key in entries:
            mapping.pop(key, None)
        mapping.update(before)


class _JoinTrialOnUnpickling(NamedTuple):
    """Makes the process that unpickles it count into a trial."""

    variables: dict[str, str]

    def __reduce__(self) -> tuple[Any, ...]:
        return _join_trial, (self.variables,)


def _join_trial(variables: dict[str, str]) -> _JoinTrialOnUnpickling:
    """The result stays among the child's settings, and so reaches its own children too."""
    if os.environ.get(_TRIAL) != variables[_TRIAL]:  # otherwise it has joined through its environment
        os.environ.update(variables)
        with _trial_setters() as setters:
            _set_trials(setters, os.fsencode(variables[_TRIAL]))
    return _JoinTrialOnUnpickling(variables)


@contextmanager
def _trial_setters() -> Iterator[list[_TrialSetter]]:
    """One for each copy of the counting code in this process. Their libraries stay loaded within the context."""
    shipped = _shipped_setters()
    typed = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p, ctypes.c_char_p)
    with loaded_functions(_SYMBOL) as addresses:
        yield [count_trial, *map(typed, shipped | addresses)]


def _set_trials(setters: list[_TrialSetter], inherited: bytes | None) -> int:
    """Tell every copy which trials are running. Returns how many calls so far could not be assigned to a trial."""
    own = own_trials()
    own_counters = own[-1].counters if own else None
    # `others` is for the threads that run no trial themselves.
    if not running:
        others = inherited
    elif len(running) == 1:
        others = running[0].counters
    else:
        others = b""  # nothing tells which of the trials such a thread works for
    return sum(set_trials(own_counters, others) for set_trials in setters)


@cache
def _shipped_setters() -> set[int]:
    """Their addresses. Our link libraries are loaded now and for good, since a solver may load one during its trial."""
    found = set()
    for edition in EDITIONS:
        with suppress(OSError):  # then no solver can load it either
            library = ctypes.CDLL(str(library_path(edition, shared=True)))
            if address := ctypes.cast(getattr(library, _SYMBOL), ctypes.c_void_p).value:
                found.add(address)
    return found
