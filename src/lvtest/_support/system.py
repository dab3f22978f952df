"""What differs between Linux, macOS and Windows: groups of processes, files and exit codes."""

from __future__ import annotations

import ctypes
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import IO, Any
from weakref import WeakSet

from . import processes
from .libraries import loaded_functions

_not_for_forks: WeakSet[IO[Any]] = WeakSet()


def keep_from_forks(file: IO[Any]) -> None:
    """Close this file in forked children. They would otherwise hold our lock, or keep a pipe open after we exit."""
    _not_for_forks.add(file)


def _close_in_fork() -> None:
    for file in _not_for_forks:
        if not file.closed:
            nothing = os.open(os.devnull, os.O_RDWR)
            os.dup2(nothing, file.fileno(), inheritable=False)
            os.close(nothing)
    _not_for_forks.clear()


if sys.platform == "win32":
    import msvcrt
    from multiprocessing.connection import PipeConnection as Connection

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateJobObjectW.restype = ctypes.c_void_p
    _CRASHES = {0xC0000005: "access violation", 0xC00000FD: "stack overflow", 0xC0000409: "abort"}

    class ProcessGroup:
        """A job object. Its processes are killed as its last handle closes, so also if this process is killed."""

        def __init__(self) -> None:
            self.job = _kernel.CreateJobObjectW(None, None)
            limits = (ctypes.c_uint32 * 36)()  # JOBOBJECT_EXTENDED_LIMIT_INFORMATION
            limits[4] = 0x2000  # JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
            if not _kernel.SetInformationJobObject(ctypes.c_void_p(self.job), 9, limits, ctypes.sizeof(limits)):
                raise ctypes.WinError(ctypes.get_last_error())

        def start(self, command: list[str], handle: int, **options: Any) -> subprocess.Popen[bytes]:
            """Start a child that inherits `handle`. It gets two more arguments, which it passes to `join_group`."""
            for each in (handle, self.job):
                os.set_handle_inheritable(each, True)
            inherited = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle, self.job]})
            flags = subprocess.CREATE_NEW_PROCESS_GROUP  # Ctrl-C is for the parent
            return subprocess.Popen(
                [*command, str(handle), str(self.job)], startupinfo=inherited, creationflags=flags, **options
            )

        def watch(self, pid: int, folder: str) -> None:
            """Nothing to do: the system kills the job. The folder would stay."""

        def kill(self) -> None:
            _kernel.TerminateJobObject(ctypes.c_void_p(self.job), 1)
            _kernel.CloseHandle(ctypes.c_void_p(self.job))

    def join_group(handle: str, job: str) -> Connection[Any, Any]:
        """In the child, which may be a grandchild: a virtual environment's python.exe only starts the real one."""
        _kernel.AssignProcessToJobObject(ctypes.c_void_p(int(job)), ctypes.c_void_p(-1))
        _kernel.CloseHandle(ctypes.c_void_p(int(job)))
        _kernel.SetErrorMode(0x2)  # a crash must end the process, and not wait in a dialogue box
        os.set_handle_inheritable(int(handle), False)
        return Connection(int(handle))

    def crash(status: int) -> str | None:
        """The cause, if a process with this exit status crashed."""
        if status == -signal.SIGTERM:
            return "a request to terminate"
        status %= 1 << 32
        return f"exception {status:#x} ({_CRASHES.get(status, 'a crash')})" if status >= 0xC0000000 else None

    def exit_code(handle: int) -> int | None:
        """That of a process, whose handle is then closed; or None while it runs."""
        process = ctypes.c_void_p(handle)
        code = ctypes.c_uint32()
        if _kernel.WaitForSingleObject(process, 0) or not _kernel.GetExitCodeProcess(process, ctypes.byref(code)):
            return None
        _kernel.CloseHandle(process)
        return -signal.SIGTERM if code.value == 0x10000 else code.value  # as multiprocessing's terminate means it

    def is_alive(pid: int) -> bool:
        process = ctypes.c_void_p(_kernel.OpenProcess(0x100000, False, pid))  # SYNCHRONIZE
        if not process.value:
            return False
        try:
            return bool(_kernel.WaitForSingleObject(process, 0))
        finally:
            _kernel.CloseHandle(process)

    def lock(file: IO[bytes]) -> bool:
        """Lock a file; False if it is locked. Windows locks block reading, so lock a byte far beyond the end."""
        os.lseek(file.fileno(), (1 << 31) - 2, os.SEEK_SET)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        finally:
            os.lseek(file.fileno(), 0, os.SEEK_END)
        return True

    def remove_mapped(path: str) -> None:
        """Remove a file that may still be mapped. `os.remove` would be refused."""
        with suppress(OSError):
            os.close(os.open(path, os.O_RDONLY | os.O_TEMPORARY))

else:
    import fcntl
    from multiprocessing.connection import Connection as Connection

    os.register_at_fork(after_in_child=_close_in_fork)
    _WATCHER = """
import os, sys
os.read(0, 1)
for kill in os.killpg, os.kill:
    try:
        kill(int(sys.argv[1]), 9)
    except OSError:
        pass
import shutil
shutil.rmtree(sys.argv[2], ignore_errors=True)
"""
    """Its input ends when this process dies, even by SIGKILL. A child in a compiled loop could not notice that."""

    class ProcessGroup:
        """A session, with a watcher that kills its processes if this process is killed."""

        def start(self, command: list[str], handle: int, **options: Any) -> subprocess.Popen[bytes]:
            """Start a child that inherits `handle`. It gets one more argument, which it passes to `join_group`."""
            return subprocess.Popen([*command, str(handle)], pass_fds=[handle], start_new_session=True, **options)

        def watch(self, pid: int, folder: str) -> None:
            """The folder is removed if this process is killed."""
            command = [sys.executable, "-I", "-S", "-c", _WATCHER, str(pid), folder]
            nowhere = subprocess.DEVNULL
            self.pid, self.watcher = (
                pid,
                subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, start_new_session=True
                ),
            )
            assert self.watcher.stdin
            keep_from_forks(self.watcher.stdin)

        def kill(self) -> None:
            with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
                os.killpg(self.pid, signal.SIGKILL)
            with self.watcher:
                self.watcher.kill()

    def join_group(handle: str) -> Connection[Any, Any]:
        """Open the connection to the parent. Called in the child."""
        os.set_inheritable(int(handle), False)
        return Connection(int(handle))

    def crash(status: int) -> str | None:
        """The cause, if a process with this exit status crashed."""
        return f"signal {-status} ({signal.strsignal(-status)})" if status < 0 else None

    def exit_code(handle: int) -> int | None:
        """None, since only Windows has handles of processes."""

    def is_alive(pid: int) -> bool:
        if (has_ended := processes.has_ended(pid)) is not None:
            return not has_ended
        try:
            os.kill(pid, 0)
        except (ProcessLookupError, PermissionError):
            return False
        return True

    def lock(file: IO[bytes]) -> bool:
        """Lock a file; False if it is locked. The lock belongs to this open file, so it excludes threads too."""
        keep_from_forks(file)
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            return False
        return True

    def remove_mapped(path: str) -> None:
        """Remove a file that may still be mapped."""
        with suppress(FileNotFoundError):
            os.remove(path)


def remove_folder(folder: str) -> None:
    """Remove a temporary folder, whose files may still be mapped."""
    with suppress(OSError):
        for name in os.listdir(folder):
            remove_mapped(os.path.join(folder, name))
        os.rmdir(folder)


def describe_status(status: int) -> str:
    """How a process ended, in words, from its exit status as `subprocess` gives it."""
    if cause := crash(status):
        return f"died of {cause}"
    return f"exited with status {status}"


def flush_output() -> None:
    """Flush the output of Python, C and, on Linux, Fortran. A forked child exits without doing so."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
    _c_library().fflush(None)
    with loaded_functions("_gfortran_flush_i4") as addresses:
        for address in addresses:
            ctypes.CFUNCTYPE(None, ctypes.c_void_p)(address)(None)  # all units


def branch_c_generator(key: int) -> None:
    """Seed C's `rand` from its present state and the key."""
    _c_library().srand(_c_library().rand() ^ key % 2**31)


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)


@contextmanager
def noticing_interrupts() -> Iterator[Callable[[], None]]:
    """Gives a function that raises KeyboardInterrupt if Ctrl-C was pressed, even if other code has caught it."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield lambda: None
        return
    reader, writer = socket.socketpair()

    def raise_if_interrupted() -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a solver may have left its own
        with suppress(BlockingIOError):
            if signal.SIGINT in reader.recv(1 << 16):
                raise KeyboardInterrupt

    with reader, writer:
        reader.setblocking(False)
        writer.setblocking(False)
        before = signal.set_wakeup_fd(writer.fileno(), warn_on_full_buffer=False)
        try:
            yield raise_if_interrupted
        finally:
            signal.set_wakeup_fd(before)


CAN_FORK = sys.platform != "win32"
FORK_IS_SAFE = CAN_FORK and sys.platform != "darwin"
"""Apple's frameworks, Accelerate among them, can crash in a forked child."""
CAN_REPLACE_OPEN_FILES = sys.platform != "win32"
