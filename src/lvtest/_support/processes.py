"""What Linux tells of processes that are not this one's children. Elsewhere these functions find nothing."""

from __future__ import annotations

import os
import socket
import struct
import sys
from contextlib import suppress

# Fields of /proc/PID/stat, counted from 0 after the program's name; see proc(5).
_STATE = 0
_USER_TICKS = 11
_SYSTEM_TICKS = 12
_EXIT_CODE = 49

# struct pidfd_info of Linux 6.15 has a mask first, and the exit code last.
_INFO = struct.Struct("Q52xi")
_GET_INFO = 0xC040FF0B
_INFO_EXIT = 8


def _stat(pid: int) -> list[bytes] | None:
    try:
        with open(f"/proc/{pid}/stat", "rb") as file:
            return file.read().rpartition(b") ")[2].split() or None
    except OSError:
        return None


def has_ended(pid: int) -> bool | None:
    """Whether a process that still has its id has ended, and awaits its parent. None if that is not known."""
    fields = _stat(pid)
    return None if fields is None else fields[_STATE] in (b"Z", b"X")


def cpu_seconds(pid: int) -> float:
    """The processor time of all threads of a process, or 0."""
    fields = _stat(pid)
    if sys.platform == "win32" or fields is None:
        return 0.0
    return (int(fields[_USER_TICKS]) + int(fields[_SYSTEM_TICKS])) / os.sysconf("SC_CLK_TCK")


class ExitStatuses:
    """Those of the processes that send a handle of themselves, with a number, to the socket at `path`.

    A process that is killed, or leaves by `_exit`, runs no code that could say so.
    """

    def __init__(self, path: str) -> None:
        self._handles: dict[int, int] = {}
        self._statuses: dict[int, int] = {}
        self._socket: socket.socket | None = None
        if sys.platform == "linux":
            self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM | socket.SOCK_NONBLOCK)
            with suppress(OSError):  # the path is too long for a socket; then no handle comes
                self._socket.bind(path)
                self._socket.listen(socket.SOMAXCONN)

    def update(self) -> None:
        """Take the new handles, and close those of the processes that are gone."""
        while self._receive():
            pass
        for number in list(self._handles):
            self._read_handle(number)

    def status(self, number: int, pid: int) -> int | None:
        """That of a process which has ended, as `subprocess` gives it. None if it is not known."""
        # A handle tells only once the parent has waited, and /proc only until then.
        fields = _stat(pid)
        if fields and fields[_STATE] == b"Z" and len(fields) > _EXIT_CODE:
            return os.waitstatus_to_exitcode(int(fields[_EXIT_CODE]))
        if number not in self._statuses:
            self.update()
        return self._statuses.get(number)

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        while self._handles:
            os.close(self._handles.popitem()[1])

    def _receive(self) -> bool:
        """False if nobody is waiting."""
        if sys.platform != "linux" or not self._socket:
            return False
        try:
            connection, _ = self._socket.accept()
        except OSError:
            return False
        with connection, suppress(OSError):
            connection.settimeout(1)  # the sender writes at once, unless it has been stopped
            message, handles, _, _ = socket.recv_fds(connection, 8, 1)
            if handles:
                number = int.from_bytes(message, sys.byteorder)
                self._handles[number] = handles[0]
                self._read_handle(number)
        return True

    def _read_handle(self, number: int) -> None:
        if sys.platform != "linux":
            return
        import fcntl

        with suppress(OSError):  # an earlier Linux does not tell
            mask, code = _INFO.unpack(fcntl.ioctl(self._handles[number], _GET_INFO, _INFO.pack(_INFO_EXIT, 0)))
            if not mask & _INFO_EXIT:
                return
            self._statuses[number] = os.waitstatus_to_exitcode(code)
        os.close(self._handles.pop(number))
