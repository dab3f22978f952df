"""A process that runs one solver's trials, and that can be killed with all that it has started."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from .._base.errors import LvtestError
from ._calling import Solver, attempt, described
from ._descriptors import keep_from_forks
from ._threads import one_blas_thread

_SECONDS_TO_LEAVE = 3
"""For a worker that is done to flush its files."""
_PROGRAM = f"""
import json, sys
sys.path[:] = json.loads(sys.argv[1])
from {__name__} import main
main(int(sys.argv[2]))
"""
_GUARDIAN = 'read -r _; kill -s KILL -- "-$0" "$0"; rm -rf -- "$1"'
"""Its input ends when the run dies, even by SIGKILL. A worker in a compiled loop could not notice that."""


class Loadable(ABC):
    """A solver that a new interpreter loads for itself. Any other is inherited through a fork."""

    @abstractmethod
    def load(self) -> Solver: ...

    def __call__(self, *arguments: Any) -> NoReturn:
        raise LvtestError("this solver runs in a worker process alone")


class Worker:
    """Sends "" once it is ready, or why it cannot load the solver; then an Outcome for each problem that it is sent."""

    def __init__(self, solver: Solver) -> None:
        self.folder = tempfile.mkdtemp(prefix="lvtest-")
        self.connection, theirs = Pipe()
        self._status: int | None = None
        self._child: subprocess.Popen[bytes] | None = None
        sys.stdout.flush()
        sys.stderr.flush()
        with theirs:
            if isinstance(solver, Loadable):
                command = [sys.executable, "-c", _PROGRAM, json.dumps(list(map(str, sys.path))), str(theirs.fileno())]
                self._child = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()], start_new_session=True
                )
                self.pid = self._child.pid
                self.connection.send(solver)
            else:
                self.pid = os.fork()
                if self.pid == 0:
                    self.connection.close()
                    _serve_in_fork(theirs, solver)
        self._guardian = subprocess.Popen(
            ["/bin/sh", "-c", _GUARDIAN, str(self.pid), self.folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={"PATH": os.defpath},
            start_new_session=True,
        )
        assert self._guardian.stdin
        keep_from_forks(self._guardian.stdin)

    def ending(self, wait: bool = False) -> str | None:
        """How the process ended; None while it lives."""
        if self._status is None and self._child:
            self._status = self._child.wait() if wait else self._child.poll()
        elif self._status is None:
            pid, status = os.waitpid(self.pid, 0 if wait else os.WNOHANG)
            self._status = os.waitstatus_to_exitcode(status) if pid else None
        if self._status is None:
            return None
        if self._status < 0:
            return f"its process died of signal {-self._status} ({signal.strsignal(-self._status)})"
        return f"its process exited with status {self._status}, by a STOP or an exit"

    def dismiss(self) -> None:
        """Let it end by itself, if it does so soon."""
        with suppress(OSError):
            self.connection.send(None)
        deadline = time.monotonic() + _SECONDS_TO_LEAVE
        while self.ending() is None and time.monotonic() < deadline:
            time.sleep(0.002)
        self.kill()

    def kill(self) -> None:
        if self.connection.closed:
            return
        if self.ending() is None:  # it may not have a group of its own yet
            os.kill(self.pid, signal.SIGKILL)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        self.ending(wait=True)
        with self._guardian:
            self._guardian.kill()
        self.connection.close()
        shutil.rmtree(self.folder, ignore_errors=True)


def main(descriptor: int) -> None:
    """In a new interpreter."""
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    try:
        solver = connection.recv().load()
    except (Exception, SystemExit) as error:
        connection.send(str(error) if isinstance(error, LvtestError) else described(error))
    else:
        _serve(connection, solver)


def _serve_in_fork(connection: Connection, solver: Solver) -> NoReturn:
    """It must never return into the parent's code."""
    status = 1
    try:
        os.setsid()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        _serve(connection, solver)
        status = 0
    finally:
        os._exit(status)


def _serve(connection: Connection, solver: Solver) -> None:
    pid = os.getpid()
    with one_blas_thread(), suppress(EOFError):
        connection.send("")
        while (p := connection.recv()) is not None:
            outcome = attempt(solver, p)
            if os.getpid() != pid:  # the solver forked, and its child has come back here
                os._exit(0)
            for stream in (sys.stdout, sys.stderr):
                with suppress(OSError, ValueError):
                    stream.flush()
            connection.send(outcome)
