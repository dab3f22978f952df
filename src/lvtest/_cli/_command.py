"""Runs the program of `lvtest record` with this process's input and output, and passes signals on to it."""

from __future__ import annotations

import math
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from .._core.base.errors import LvtestError
from .._support.system import describe_status
from ..benchmark._trial.endings import CommandEnding

_POLL_SECONDS = 0.2


@contextmanager
def held_signals() -> Iterator[list[int]]:
    """Defer Ctrl-C and termination signals, so that the rows can be stored first. Gives those that have come."""
    received: list[int] = []
    names = ("SIGINT", "SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    with ExitStack() as stack:
        for number in (getattr(signal, name) for name in names if hasattr(signal, name)):
            if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                stack.callback(signal.signal, number, signal.signal(number, lambda got, frame: received.append(got)))
        yield received


def run_command(
    command: list[str], variables: dict[str, str], meanwhile: Callable[[], None], received: list[int]
) -> CommandEnding:
    """Wait for the command, and call `meanwhile` a few times a second."""
    undisturbed_at = time.time()
    passed_on = 0
    with _Forwarder() as forwarder, _start(command, variables) as process:
        while process.poll() is None:
            due = len(received)
            if not due:
                undisturbed_at = time.time()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
            if due > passed_on:
                forwarder.forward(received[passed_on:due], process)
            passed_on = due
            meanwhile()
    interrupted_at = undisturbed_at if received else math.inf
    if process.returncode:
        return CommandEnding(process.pid, f"the command {describe_status(process.returncode)}", interrupted_at)
    return CommandEnding(process.pid, "the command was interrupted" if received else "", interrupted_at)


def _start(command: list[str], variables: dict[str, str]) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(command, env=os.environ | variables, close_fds=False)
    except OSError as error:
        message = f"cannot run {command[0]}: {error.strerror}"
        if isinstance(error, FileNotFoundError) and os.path.isfile(command[0]):
            message += f"; write ./{command[0]}"
        raise LvtestError(message) from None


if sys.platform == "win32":

    class _Forwarder(ExitStack):
        """Ctrl-C reaches every process of the console. A second one ends the program."""

        _has_waited = False

        def forward(self, signals: list[int], process: subprocess.Popen[bytes]) -> None:
            if self._has_waited or signals != [signal.SIGINT]:
                process.terminate()
            self._has_waited = True

else:

    class _Forwarder(ExitStack):
        """Passes on only those signals that did not reach the program anyway.

        A terminal or a batch system signals the whole group of processes. A handler cannot tell that, so an idle
        witness is kept in the group: if it has died, the program has had the signal too.
        """

        def __init__(self) -> None:
            super().__init__()
            self._start_witness()

        def _start_witness(self) -> None:
            command = [sys.executable, "-I", "-S", "-c", "import os; os.read(0, 1)"]
            nowhere = subprocess.DEVNULL
            self._witness = self.enter_context(
                subprocess.Popen(command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere)
            )

        def forward(self, signals: list[int], process: subprocess.Popen[bytes]) -> None:
            with suppress(subprocess.TimeoutExpired):
                self._witness.wait(_POLL_SECONDS)
            reached_group = self._witness.returncode is not None
            if reached_group:
                self._start_witness()
            with suppress(ProcessLookupError):
                if not (reached_group and os.getpgid(process.pid) == os.getpgrp()):
                    for number in signals:
                        process.send_signal(number)
