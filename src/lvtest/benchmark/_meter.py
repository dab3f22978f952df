"""Counts one trial's evaluations, in whichever thread or process they are made, and stops them at the budget."""

from __future__ import annotations

import os
import sys
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any

import numpy as np

from .._base.arrays import Array
from .._base.errors import LvtestError
from .._native.ledger import Ledger
from .._native.limits import Limits
from .._native.spec import Spec

_STUBBORN = 10_000
"""So many refusals show a solver that swallows every exception."""


class BudgetSpent(BaseException):
    """Stops a solver. Not an Exception, which a solver might swallow."""


class BudgetSpentError(LvtestError):
    """The same in a solver's workers. A pool hands an Exception on, but hangs on any other."""


class Meter:
    """Copies of a meter are that meter: in this process the same object, and in others the same ledger."""

    def __init__(self, path: str, spec: Spec, constraints: Spec | None, limits: Limits) -> None:
        self.path, self._arguments = path, (path, spec, constraints, limits)
        self.ledger: Ledger | None = None
        with suppress(OSError):  # unpickling must not raise, or a pool would hang
            self.ledger = Ledger(path, spec, constraints, limits)
        self._solver: tuple[int, int] | None = None
        """The process and thread that call the solver."""
        self._top: FrameType | None = None
        _meters[path] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return _meter, self._arguments

    def __deepcopy__(self, memo: object) -> Meter:
        return self

    @contextmanager
    def running(self, caller: FrameType) -> Iterator[None]:
        """Around the call of the solver, which the frame `caller` makes."""
        self._solver, self._top, trace = (os.getpid(), threading.get_ident()), caller, sys.gettrace()
        _running.add(self.path)
        try:
            yield
        finally:
            _running.discard(self.path)
            self._top = None
            if sys.gettrace() is not trace:
                sys.settrace(trace)

    def charge(self, values: int, derivatives: int) -> tuple[int, int] | None:
        """The counts before. None once the trial is over, when its problem is a plain one to whoever kept it."""
        if self.ledger and (before := self.ledger.charge(values, derivatives)):
            return before
        if self.ledger is None or self.ledger.closed:
            if self._solver and self._solver[0] == os.getpid() and not _running:
                return None
            raise LvtestError("this evaluation cannot be counted: its trial is over, or runs on another machine")
        if self._solver != (os.getpid(), threading.get_ident()):
            raise BudgetSpentError("the budget of evaluations is spent")
        if self.ledger.refusals > _STUBBORN:
            self._break_handlers()
        raise BudgetSpent

    def offer(self, x: Array, f: Any, before: tuple[int, int], derivatives: int) -> None:
        """Points of shape (k, n) with their values, which were charged together."""
        assert self.ledger
        values, (nfev, ngev) = np.ravel(f), before
        best = self.ledger.history()["f"][-1:].min(initial=np.inf)
        for i in np.flatnonzero(values < best).tolist():
            self.ledger.offer(x[i], float(values[i]), nfev + i + 1, ngev + derivatives * (i + 1))

    def _break_handlers(self) -> None:
        """Raise again in the solver's `except` clause, from where the exception escapes that clause's `try`."""

        def again(frame: FrameType, event: str, argument: object) -> Any:
            if event == "line" and isinstance(sys.exception(), BudgetSpent):
                raise BudgetSpent
            return again

        frame: FrameType | None = sys._getframe(1)
        while frame is not None and frame is not self._top:
            frame.f_trace, frame = again, frame.f_back
        sys.settrace(lambda *call: None)


_meters: weakref.WeakValueDictionary[str, Meter] = weakref.WeakValueDictionary()
_running: set[str] = set()


def _meter(path: str, spec: Spec, constraints: Spec | None, limits: Limits) -> Meter:
    return _meters.get(path) or Meter(path, spec, constraints, limits)
