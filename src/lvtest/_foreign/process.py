"""A library's routines in a child process, which a crash or a STOP takes down instead of the interpreter."""

from __future__ import annotations

import os
import pickle
import subprocess
import tempfile
import threading
import weakref
from typing import IO, Any

from .._core.base.errors import LibraryError
from .._support import system
from .._support.child import Child
from .routines import serve

_START_SECONDS = 120


class Process:
    """Has the methods of `Routines`. After a failure, the next call starts a new child."""

    def __init__(self, path: str, timeout: float) -> None:
        self.path = path
        self.timeout = timeout
        self.folder = os.getcwd()
        self.lock = threading.Lock()
        self._start()

    def initiate(self, *arguments: Any) -> Any:
        return self._call("initiate", arguments)

    def evaluate(self, *arguments: Any) -> Any:
        return self._call("evaluate", arguments)

    def _start(self) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the child)
        self.child = Child(serve, stdout=self.log, stderr=subprocess.STDOUT, cwd=self.folder)
        self.owner = os.getpid()
        self.close = weakref.finalize(self, _end, self.child, self.log, self.owner)
        try:
            self._ask("", (self.path,), _START_SECONDS)
        except LibraryError:
            self.close()
            raise

    def _call(self, method: str, arguments: tuple[Any, ...]) -> Any:
        with self.lock:
            if not self.close.alive or self.owner != os.getpid():  # a fork must not share the pipes
                self._start()
            return self._ask(method, arguments, self.timeout)

    def _ask(self, method: str, arguments: tuple[Any, ...], timeout: float) -> Any:
        try:
            self.child.connection.send((method, arguments))
            if not self.child.connection.poll(timeout):
                raise LibraryError(f"the library gave no answer in {timeout:g} s")
            reply = self.child.connection.recv()
        except BaseException as error:  # Ctrl-C too: the late answer must not be taken for the next one
            ended = isinstance(error, (EOFError, ConnectionError, pickle.UnpicklingError))
            cause = self._cause() if ended else ""
            self.close()
            if ended:
                raise LibraryError(cause) from None
            raise
        if isinstance(reply, LibraryError):
            raise reply
        return reply

    def _cause(self) -> str:
        how = system.describe_status(self.child.status(wait=True) or 0)
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - 20_000))
        printed = [line.strip() for line in self.log.read().decode(errors="replace").splitlines() if line.strip()]
        errors = [line for line in printed if "runtime error" in line] or printed
        return f"the library's process {how}" + (f": {errors[-1][:200]}" if errors else "")


def _end(child: Child, log: IO[bytes], owner: int) -> None:
    if owner == os.getpid():
        child.kill()
        log.close()
