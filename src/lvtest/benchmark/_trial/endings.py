"""How the processes of a recorded program ended. fortran/counting/processes.c writes their notes."""

from __future__ import annotations

import math
import os
import signal
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._base import system
from ..._native.counters import Counters, map_file, struct_layout

_NOTE = struct_layout(
    "process_note",
    [
        *((name, np.int64) for name in ("size", "runs")),
        ("time", np.float64),
        *((name, np.int64) for name in ("how", "code", "pid", "handle", "may_vanish", "is_daemon", "helped_run")),
    ],
)
_BY_EXIT = 1
_BY_STATUS = 2
_BY_SIGNAL = 3
_KILLED = "its process was killed"


class CommandEnding(NamedTuple):
    pid: int
    failure: str
    """Empty if its exit status was 0."""
    interrupted_at: float = math.inf
    """When the recorder last saw it running undisturbed, if a signal then came."""


class Ending(NamedTuple):
    """How one process ended."""

    time: float
    runs: int
    """How many runs had begun by then."""
    failure: str = ""
    is_known: bool = True
    """False if the system does not tell whether it ended well."""


def describe_status(status: int) -> str:
    """What an exit status of `subprocess` says of a process. Empty for 0."""
    if cause := system.crash(status):
        return f"died of {cause}"
    return f"exited with status {status}" if status else ""


class Processes:
    """The processes that have written to a recording's folder."""

    def __init__(self, folder: str, count_runs: Callable[[], int]) -> None:
        self.command: CommandEnding | None = None
        """Set once the command has ended."""
        self._folder = folder
        self._count_runs = count_runs
        self._ended: dict[int, tuple[Any, Ending]] = {}

    def owner_ending(self, counters: Counters) -> Ending | None:
        """That of the process which initiated a run; None while it goes on."""
        if not counters["process"]:
            return self._ending_in_earlier_release(counters)
        note, ending = self._look_up(counters["process"])
        return self._in_view_of_command(ending, note["pid"])

    def helper_failure(self, counters: Counters, serial: int) -> Ending | None:
        """That of the first helper's process, if it is another, and is known to have failed while at this run."""
        if counters["helper_process"] in (0, counters["process"]):
            return None
        note, ending = self._look_up(counters["helper_process"])
        if ending is None or note["helped_run"] != serial or not ending.failure:
            return None
        return ending

    def _look_up(self, number: int) -> tuple[Any, Ending | None]:
        if number in self._ended:
            return self._ended[number]
        note = map_file(os.path.join(self._folder, f"process-{number}")).view(_NOTE)[0]
        ending = self._read(note)
        if ending:
            self._ended[number] = note.copy(), ending
        return note, ending

    def _read(self, note: Any) -> Ending | None:
        status: int | None
        if note["handle"]:
            status = system.exit_code(int(note["handle"]))
            if status is None:
                return None
        elif note["how"] not in (_BY_EXIT, _BY_STATUS) and system.is_alive(int(note["pid"])):
            return None  # it may have survived a signal
        elif note["how"] == _BY_STATUS:
            status = int(note["code"])
        elif note["how"] == _BY_SIGNAL:
            status = -int(note["code"])
        else:
            status = None

        ending = Ending(float(note["time"]), int(note["runs"])) if note["how"] else self._ending_now()
        if status is None and (note["how"] == _BY_EXIT or note["may_vanish"]):
            return ending._replace(is_known=False)
        if status is None:
            return ending._replace(failure=_KILLED)
        if status == 0 or (status == -signal.SIGTERM and note["is_daemon"]):
            return ending
        return ending._replace(failure=f"its process {describe_status(status)}")

    def _ending_now(self) -> Ending:
        return Ending(time.time(), self._count_runs())

    def _ending_in_earlier_release(self, counters: Counters) -> Ending | None:
        """A program that was linked with one leaves only a note that it called exit, and when."""
        ending = None
        try:
            _, runs, when = map_file(os.path.join(self._folder, f"exit-{counters['exit_note']}")).view("i8,i8,f8")[0]
            if when:
                ending = Ending(float(when), int(runs), is_known=False)
        except OSError:
            if self.command and counters["is_worker"]:
                ending = self._ending_now()._replace(is_known=False)
            elif self.command:
                ending = self._ending_now()._replace(failure=_KILLED)
        return self._in_view_of_command(ending, counters["pid"])

    def _in_view_of_command(self, ending: Ending | None, pid: int) -> Ending | None:
        if self.command is None:
            return ending
        if ending is None:
            return self._ending_now()._replace(failure="its process outlived the command")
        if pid == self.command.pid:
            return ending._replace(failure=self.command.failure, is_known=True)
        # If a run began after this process had ended, a failure of the command is not this one's.
        is_last = ending.runs == self._count_runs()
        may_be_affected = not ending.is_known or ending.time >= self.command.interrupted_at
        if is_last and may_be_affected and not ending.failure:
            return ending._replace(failure=self.command.failure)
        return ending
