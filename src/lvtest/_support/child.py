"""A child process that exchanges objects with this one, and that is killed with all that it has started."""

from __future__ import annotations

import importlib
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from multiprocessing.connection import Pipe
from typing import Any, NoReturn

from . import system

Serve = Callable[[Any], None]
"""What the child runs, given its end of the connection."""

_PROGRAM = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import main; main(*sys.argv[2:])"


class Child:
    """A new interpreter, which imports `serve` by its name; or with `fork`, a copy of this process.

    The options are those of `subprocess.Popen`. `folder` is a temporary one, which lasts as long as the child.
    """

    def __init__(self, serve: Serve, fork: bool = False, **options: Any) -> None:
        self.folder = tempfile.mkdtemp(prefix="lvtest-")
        self._group = system.ProcessGroup()
        self.connection, theirs = Pipe()
        self._status: int | None = None
        self._process: subprocess.Popen[bytes] | None = None
        system.flush_output()  # or a forked child would write it again
        with theirs:
            if fork:
                self.pid = os.fork()
                if self.pid == 0:
                    self.connection.close()
                    _serve_in_fork(serve, theirs)
            else:
                names = json.dumps(list(map(str, sys.path))), serve.__module__, serve.__name__
                command = [sys.executable, "-P", "-c", _PROGRAM, *names]
                self._process = self._group.start(command, theirs.fileno(), stdin=subprocess.DEVNULL, **options)
                self.pid = self._process.pid
        self._group.watch(self.pid, self.folder)

    def status(self, wait: bool = False) -> int | None:
        """The exit status, as `subprocess` gives it; None while the child lives."""
        if self._status is None and self._process:
            self._status = self._process.wait() if wait else self._process.poll()
        elif self._status is None:
            pid, status = os.waitpid(self.pid, 0 if wait else os.WNOHANG)
            self._status = os.waitstatus_to_exitcode(status) if pid else None
        return self._status

    def kill(self, keep_folder: bool = False) -> None:
        """With `keep_folder`, a second call removes the folder."""
        if not self.connection.closed:
            if self._process:
                self._process.kill()
            elif self.status() is None:  # it may not have a group of its own yet
                os.kill(self.pid, signal.SIGKILL)
            self._group.kill()
            self.status(wait=True)
            self.connection.close()
        if not keep_folder:
            system.remove_folder(self.folder)


def main(module: str, function: str, *inherited: str) -> None:
    """The entry point of a child that is a new interpreter."""
    connection = system.join_group(*inherited)
    getattr(importlib.import_module(module), function)(connection)


def _serve_in_fork(serve: Serve, connection: Any) -> NoReturn:
    """The entry point of a forked child, which must never return into the parent's code."""
    status = 1
    try:
        os.setsid()
        signal.set_wakeup_fd(-1)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        serve(connection)
        status = 0
    finally:
        os._exit(status)
