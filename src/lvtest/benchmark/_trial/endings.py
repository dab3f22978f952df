"""How the processes of a recorded program ended. src/c/counting/processes.c writes their notes."""

from __future__ import annotations

import math
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from ..._core.native.counters import Counters, map_file
from ..._core.native.structs import LAYOUT, struct
from ..._support import system
from ..._support.processes import ExitStatuses

_BY_EXIT = 1
_BY_STATUS = 2
_BY_SIGNAL = 3
"""The values of a note's `how`: it exited with an unknown status, or with the status `code`, or got that signal."""

_OF_LOST_CONNECTION = {1} | {-getattr(signal, name, signal.SIGTERM) for name in ("SIGTERM", "SIGHUP", "SIGPIPE")}
"""The statuses of an idle worker whose master has gone. R and Python exit with 1, as after any error."""
_KILLED = -9
"""The status after SIGKILL, which `signal` lacks on Windows."""
_INIT_PID = 1
"""The process that adopts orphans, unless an ancestor has asked to."""
_SECONDS_TO_EXIT = 1.0
"""How long before its end the command may close its connections, as an interpreter does while it shuts down."""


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
    """False if nothing tells whether it ended well."""
    status: int | None = None
    """The exit status of a failure, if that is known."""


class Processes:
    """The processes that have written to a recording's folder. Each is known by the number of its note."""

    def __init__(self, folder: str, count_runs: Callable[[], int]) -> None:
        self.command: CommandEnding | None = None
        """Set once the command has ended."""
        self.outliving: dict[int, bool] = {}
        """The processes that were alive after the command, and whether each was still at work."""
        self._folder = folder
        self._count_runs = count_runs
        self._statuses = ExitStatuses(os.path.join(folder, f"handles-{LAYOUT}"))
        self._command_seen_at = time.time()
        """When the command was last known to be running."""
        self._ended: dict[int, tuple[Any, Ending]] = {}
        self._alive: dict[int, Any] = {}

    def refresh(self) -> None:
        """Forget which processes were alive. One process may have a million runs, so it is not asked for each."""
        self._alive.clear()
        self._statuses.update()
        if self.command is None:
            self._command_seen_at = time.time()

    def close(self) -> None:
        self._statuses.close()

    def living_pid(self, number: int) -> int | None:
        """The id of a process, or None if it has ended."""
        note, ending = self._look_up(number)
        return None if ending else int(note["pid"])

    def owner_ending(self, counters: Counters) -> Ending | None:
        """That of the process which began a run; None while it goes on."""
        number = counters["process"]
        note, ending = self._look_up(number)
        if self.command is None:
            return ending
        if note["pid"] == self.command.pid and ending:  # the command's own status is always known
            return ending._replace(failure=self.command.failure, is_known=True)
        if self._was_left_idle(number):
            return Ending(self._command_seen_at, self._count_runs(), is_known=False)
        if ending is None:
            return self._ending_now()._replace(failure="its process outlived the command")
        # If a run began after this process had ended, a failure of the command is not this one's.
        is_last = ending.runs == self._count_runs()
        may_be_affected = not ending.is_known or ending.time >= self.command.interrupted_at
        if is_last and may_be_affected and not ending.failure:
            return ending._replace(failure=self.command.failure)
        return ending

    def non_owner_failure(self, counters: Counters, serial: int) -> Ending | None:
        """That of the first non-owner's process, if it is another, and is known to have failed while at this run."""
        number = counters["non_owner_process"]
        if number in (0, counters["process"]):  # there is none, or it is a thread of the owner's process
            return None
        note, ending = self._look_up(number)
        if ending is None or note["joined_run"] != serial or not ending.failure or self._was_left_idle(number):
            return None
        return ending

    def _was_left_idle(self, number: int) -> bool:
        """Whether this is a worker that the command did not stop, as those of an R cluster that is left open.

        It lives on, or fails as it loses its master. Neither says anything against the solves that it has made.
        """
        if self.command is None or self.command.failure or self.outliving.get(number):
            return False
        note, ending = self._look_up(number)
        if ending is None:
            return True
        if ending.time < self._command_seen_at - _SECONDS_TO_EXIT:
            return False  # it ended while its master was still at work
        if ending.status == _KILLED:
            return bool(note["may_vanish"]) and self._has_killed_all_children(int(note["parent"]))
        if ending.status not in _OF_LOST_CONNECTION:
            return False
        if number in self.outliving:
            return True
        # A parent that outlives the command is no part of it, but has adopted an orphan. So nobody waited for this one.
        parent = int(note["parent"])
        return parent == _INIT_PID or (parent > _INIT_PID and system.is_alive(parent))

    def _has_killed_all_children(self, parent: int) -> bool:
        """As it exits, R kills the forks that it has left. A crash, or a lack of memory, strikes one among several."""
        numbers = (name.removeprefix("process-") for name in os.listdir(self._folder) if name.startswith("process-"))
        for number in numbers:
            with suppress(OSError):  # its note is being created
                note, ending = self._look_up(int(number))
                is_recent = ending and ending.time >= self._command_seen_at - _SECONDS_TO_EXIT
                if ending and is_recent and note["parent"] == parent and ending.status != _KILLED:
                    return False
        return True

    def _look_up(self, number: int) -> tuple[Any, Ending | None]:
        """A process's note, and its ending if it has ended. Copies are cached, so that no file stays mapped."""
        if number in self._ended:
            return self._ended[number]
        if number in self._alive:
            return self._alive[number], None
        note = map_file(os.path.join(self._folder, f"process-{number}")).view(struct("process_note"))[0]
        ending = self._read(number, note)
        if ending:
            self._ended[number] = note.copy(), ending
        else:
            self._alive[number] = note.copy()
        return note, ending

    def _read(self, number: int, note: Any) -> Ending | None:
        """None while the process lives."""
        pid = int(note["pid"])
        status: int | None
        if note["handle"]:  # on Windows
            status = system.exit_code(int(note["handle"]))
            if status is None:
                return None
        elif note["how"] not in (_BY_EXIT, _BY_STATUS) and system.is_alive(pid):
            return None  # it may have survived a signal
        elif note["how"] == _BY_STATUS:
            status = int(note["code"])
        else:
            # The system's word comes first, since the process may have survived the signal in its note.
            status = self._statuses.status(number, pid)
            if status is None and note["how"] == _BY_SIGNAL:
                status = -int(note["code"])

        ending = Ending(float(note["time"]), int(note["runs"])) if note["how"] else self._ending_now()
        # A process that leaves no note was killed, unless it is a fork, which may end well by _exit.
        if status is None and (note["how"] == _BY_EXIT or note["may_vanish"]):
            return ending._replace(is_known=False)
        if status is None:
            return ending._replace(failure="its process was killed")
        # SIGTERM is how a pool ends its workers once their work is done.
        if status == 0 or (status == -signal.SIGTERM and note["is_daemon"]):
            return ending
        return ending._replace(failure=f"its process {system.describe_status(status)}", status=status)

    def _ending_now(self) -> Ending:
        return Ending(time.time(), self._count_runs())
