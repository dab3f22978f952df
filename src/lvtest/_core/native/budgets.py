"""Stops a solver whose call the counting code has refused. A tool that runs a trial enters it in `running`."""

import threading
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from ..base.errors import LvtestError


class BudgetSpentError(LvtestError):
    """Stops a solver's own workers. A pool propagates an Exception, but hangs on any other BaseException."""

    def __init__(self, message: str = "the budget of evaluations is spent") -> None:
        super().__init__(message)


class Trial(NamedTuple):
    thread: int
    counters: bytes
    """The path of their file."""
    stop: Callable[[], NoReturn]


running: list[Trial] = []


def stop_caller() -> NoReturn:
    """Raise for a call that is past the budget of a trial."""
    if own := own_trials():
        own[-1].stop()
    raise BudgetSpentError


def own_trials() -> list[Trial]:
    """Those of this thread, the innermost last."""
    return [trial for trial in running if trial.thread == threading.get_ident()]
