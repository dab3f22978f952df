"""A process that runs one solver's trials, and how the solver gets there."""

from __future__ import annotations

import importlib
import os
import pickle
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from functools import partial
from multiprocessing import spawn
from typing import Any, NoReturn

from ..._core.base.errors import InputTypeError, LvtestError
from ..._support import system
from ..._support.child import Child
from .._trial.calling import Solver, attempt, describe_error
from .._trial.threads import one_blas_thread
from .resources import SolverResources

_SECONDS_TO_EXIT = 3
"""The time that a finished worker gets to flush its files."""
_EXIT_POLL_SECONDS = 0.002
"""How often to look whether it has exited. The end of a run waits for each worker in turn."""
READY = ""
"""A worker's first message, if it has loaded its solver. Any other text says why it could not."""


class Loadable(ABC):
    """A solver that a new interpreter loads for itself."""

    @abstractmethod
    def load(self) -> Solver: ...

    def __call__(self, *arguments: Any) -> NoReturn:
        raise LvtestError("this solver runs only in a worker process")


class _Pickled(Loadable):
    """A solver sent by pickle, where a fork is impossible or unsafe. With cloudpickle, it may be a lambda too."""

    is_importing_main = False
    """True while a worker imports the user's script. An unguarded run in it would start workers without end."""

    def __init__(self, solver: Solver) -> None:
        if _Pickled.is_importing_main:
            raise LvtestError('the worker has to import your script, so put its run under `if __name__ == "__main__":`')
        self.preparation: dict[str, Any] = {}
        try:
            self.data = importlib.import_module("cloudpickle").dumps(solver)
        except ImportError:
            self.data = pickle.dumps(solver)
            # pickle stores a function by its name, so the worker must import the script, as multiprocessing's do.
            if b"__main__" in self.data:
                found = spawn.get_preparation_data("").items()
                self.preparation = {key: each for key, each in found if key.startswith(("init_main", "sys_argv"))}

    def load(self) -> Solver:
        _Pickled.is_importing_main = True
        spawn.prepare(self.preparation)
        _Pickled.is_importing_main = False
        solver: Solver = pickle.loads(self.data)
        return solver


def _loadable(solver: Solver) -> Loadable | None:
    """None for a solver that is to be inherited through a fork."""
    if isinstance(solver, Loadable):
        return solver
    if system.FORK_IS_SAFE:
        return None
    try:
        return _Pickled(solver)
    except (pickle.PickleError, AttributeError, TypeError, ValueError) as error:
        if system.CAN_FORK:  # as on macOS, where a fork is the last resort
            return None
        raise InputTypeError(
            f"with timeout=, a solver must be pickled on this system, which fails: {error}. Define it at the top level "
            "of a module or, for a lambda or a closure, run: pip install cloudpickle"
        ) from None


class Worker(Child):
    """Sends `READY`, or why it cannot load the solver; then an Outcome for each problem, until it is sent None."""

    def __init__(self, solver: Solver) -> None:
        self.resources = None if isinstance(solver, Loadable) else SolverResources(solver)
        if self.resources:
            self.resources.flush()
        if loadable := _loadable(solver):
            super().__init__(load_and_serve)
            self.connection.send(loadable)
        else:
            super().__init__(partial(_serve, solver), fork=True)

    def ending(self) -> str | None:
        """How the process ended; None while it lives."""
        if (status := self.status()) is None:
            return None
        ending = f"its process {system.describe_status(status)}"
        return ending if system.crash(status) else f"{ending}, by a STOP or an exit"

    def dismiss(self) -> None:
        """Ask it to exit, and kill it if it does not do so in time."""
        with suppress(OSError):  # it may be dead already
            self.connection.send(None)
        deadline = time.monotonic() + _SECONDS_TO_EXIT
        while self.status() is None and time.monotonic() < deadline:
            time.sleep(_EXIT_POLL_SECONDS)
        self.kill()


def load_and_serve(connection: Any) -> None:
    """The main function of a worker that is a new interpreter."""
    try:
        solver = connection.recv().load()
    except (Exception, SystemExit) as error:  # the solver's file may call sys.exit as it is imported
        connection.send(str(error) if isinstance(error, LvtestError) else describe_error(error))
    else:
        _serve(solver, connection)


def _serve(solver: Solver, connection: Any) -> None:
    pid = os.getpid()
    resources = SolverResources(solver)
    with one_blas_thread(), suppress(EOFError):  # the pipe ends if the caller has gone
        connection.send(READY)
        for p, key in iter(connection.recv, None):
            resources.branch(key)
            before = resources.states()
            outcome = attempt(solver, p)
            if os.getpid() != pid:  # the solver forked, and its child has come back here
                os._exit(0)
            resources.flush()
            after = resources.states()
            used = tuple(at for at, state in enumerate(before) if state != after[at])
            connection.send(outcome._replace(generators_used=used))
