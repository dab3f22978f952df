"""Counts one trial's evaluations, in whichever thread or process they are made, and stops them at the budget."""

from __future__ import annotations

import os
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from types import FrameType
from typing import Any, NoReturn

from ..._core.base.errors import LvtestError
from ..._core.native.budgets import BudgetSpentError
from ..._core.native.counters import Counters
from ..._support import trials

_MAX_REFUSALS = 10_000
"""A solver that makes more calls than this beyond its budget is taken to catch every exception."""


class BudgetSpent(BaseException):
    """Stops a solver. Not an Exception, which a solver might catch."""


@dataclass
class _BudgetErrorFilter:
    """A `sys.unraisablehook` that drops the budget's exceptions.

    ctypes cannot raise through compiled code, and would print a traceback for each call past the budget.
    """

    previous_hook: Callable[[Any], object]

    def __call__(self, unraisable: Any, /) -> None:
        if not isinstance(unraisable.exc_value, BudgetSpent | BudgetSpentError):
            self.previous_hook(unraisable)


class Meter:
    """Counts one trial's evaluations. A copy is the same object in this process, and shares its counters in others."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.counters: Counters | None = None
        with suppress(OSError):  # unpickling must not raise, or a pool would hang
            self.counters = Counters(path)
        self.is_complete = True
        """False once a call could not be attributed to one trial."""
        self._solver: tuple[int, int] | None = None
        """The process and thread that call the solver."""
        self._caller: FrameType | None = None
        """The frame that calls the solver. The frames within it are the solver's."""
        _meters[path] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return _meter, (self.path,)

    def __deepcopy__(self, memo: object) -> Meter:
        return self

    @contextmanager
    def running(self, caller: FrameType) -> Iterator[None]:
        """The context of the solver's call, which is made from the frame `caller`."""
        self._solver = os.getpid(), threading.get_ident()
        self._caller = caller
        trace = sys.gettrace()
        _running.append(self)
        if not isinstance(sys.unraisablehook, _BudgetErrorFilter):
            sys.unraisablehook = _BudgetErrorFilter(sys.unraisablehook)
        try:
            with trials.counted_into(self.path, self.stop_solver, self._note_missed_call):
                yield
        finally:
            _running.remove(self)
            if not _running and isinstance(hook := sys.unraisablehook, _BudgetErrorFilter):
                sys.unraisablehook = hook.previous_hook
            self._caller = None
            if sys.gettrace() is not trace:  # _escape_except_clauses replaces it
                sys.settrace(trace)

    def _note_missed_call(self) -> None:
        self.is_complete = False

    def refuse_call(self) -> None:
        """Raise for a call that the counters did not grant. After the last trial, its problem is free to use."""
        if self.counters and not self.counters["closed"]:
            self.stop_solver()
        has_run_here = self._solver is not None and self._solver[0] == os.getpid()
        # During a later trial, a free evaluation would be missing from that trial's counts.
        if _running or not has_run_here:
            raise LvtestError("this evaluation cannot be counted: its trial is over, or runs on another machine")

    def stop_solver(self) -> NoReturn:
        """Raise the exception that stops the solver at its budget."""
        if self._solver != (os.getpid(), threading.get_ident()):
            raise BudgetSpentError  # in a worker of the solver: a pool passes on only an Exception
        if self.counters and self.counters["refusals"] > _MAX_REFUSALS:
            self._escape_except_clauses()
        raise BudgetSpent

    def _escape_except_clauses(self) -> None:
        """Raise again in the solver's `except` clause, from where the exception escapes that clause's `try`."""

        def raise_again(frame: FrameType, event: str, argument: object) -> Any:
            if event == "line" and isinstance(sys.exception(), BudgetSpent):
                raise BudgetSpent
            return raise_again

        frame: FrameType | None = sys._getframe(1)
        while frame is not None and frame is not self._caller:
            frame.f_trace = raise_again
            frame = frame.f_back
        sys.settrace(lambda *call: None)  # Python calls a frame's f_trace only while the thread has a trace function


_meters: weakref.WeakValueDictionary[str, Meter] = weakref.WeakValueDictionary()
"""The meters of this process, by the path of their counters."""
_running: list[Meter] = []
"""Those whose solver is being called."""


def _meter(path: str) -> Meter:
    """Unpickles a meter."""
    return _meters.get(path) or Meter(path)
