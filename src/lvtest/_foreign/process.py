"""A library's routines in a child process, which a crash or a STOP takes down instead of the interpreter."""

from __future__ import annotations

import os
import pickle
import selectors
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from contextlib import suppress
from typing import IO, Any

from .._base.errors import LibraryError

_START_SECONDS = 120


class Process:
    """Has the methods of `Routines`. After a failure, the next call starts a new child."""

    def __init__(self, path: str, timeout: float) -> None:
        self.path, self.timeout, self.folder = path, timeout, os.getcwd()
        self.lock = threading.Lock()
        self._start()

    def initiate(self, *arguments: Any) -> Any:
        return self._call("initiate", arguments)

    def evaluate(self, *arguments: Any) -> Any:
        return self._call("evaluate", arguments)

    def _start(self) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the child)
        command = [sys.executable, "-m", "lvtest._foreign.routines", self.path]
        pipe, environment = subprocess.PIPE, os.environ | {"PYTHONSAFEPATH": "1"}
        self.child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=self.log, cwd=self.folder, env=environment
        )
        self.owner = os.getpid()
        self.close = weakref.finalize(self, _end, self.child, self.log, self.owner)
        try:
            self._ask("", (), _START_SECONDS)
        except LibraryError:
            self.close()
            raise

    def _call(self, method: str, arguments: tuple[Any, ...]) -> Any:
        with self.lock:
            if not self.close.alive or self.owner != os.getpid():  # a fork must not share the pipes
                self._start()
            return self._ask(method, arguments, self.timeout)

    def _ask(self, method: str, arguments: tuple[Any, ...], timeout: float) -> Any:
        assert self.child.stdin is not None and self.child.stdout is not None
        try:
            pickle.dump((method, arguments), self.child.stdin)
            self.child.stdin.flush()
            with selectors.DefaultSelector() as selector:
                selector.register(self.child.stdout, selectors.EVENT_READ)
                if not selector.select(timeout):
                    raise LibraryError(f"the library gave no answer in {timeout:g} s")
            reply = pickle.load(self.child.stdout)
        except BaseException as error:  # Ctrl-C too: the late answer must not be taken for the next one
            ended = isinstance(error, (EOFError, BrokenPipeError, pickle.UnpicklingError))
            cause = self._cause() if ended else ""
            self.close()
            if ended:
                raise LibraryError(cause) from None
            raise
        if isinstance(reply, LibraryError):
            raise reply
        return reply

    def _cause(self) -> str:
        status = self.child.wait()
        how = f"crashed ({signal.strsignal(-status)})" if status < 0 else f"stopped with status {status}"
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - 20_000))
        printed = [line.strip() for line in self.log.read().decode(errors="replace").splitlines() if line.strip()]
        errors = [line for line in printed if "runtime error" in line] or printed
        return f"the library {how}" + (f": {errors[-1][:200]}" if errors else "")


def _end(child: subprocess.Popen[bytes], log: IO[bytes], owner: int) -> None:
    if owner == os.getpid():
        child.kill()
        with suppress(OSError), child, log:  # closes the pipes, and waits
            pass
