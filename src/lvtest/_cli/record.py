"""Run a program that calls the legacy routines, and store its runs as the rows of a benchmark.

The program must be linked with `lvtest config --libs`, or use lvtest.legacy. Each problem that it initiates and
evaluates gives a row, with the counts of evaluations and the best feasible point. `lvtest check` and `lvtest bench`
read the file. The exit status is 1 if the program fails, and 2 if evaluations are refused or none is recorded.
"""

from __future__ import annotations

import argparse
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

from .._base.errors import InputTypeError, LvtestError
from ._summary import summary

if TYPE_CHECKING:
    from ..benchmark._trial.recording import Ending

_POLL_SECONDS = 0.2
_NOTHING = (
    "nothing was recorded. The program is probably linked to its own copy of the routines: relink it with "
    "$(lvtest config --libs), and without TEST06.FOR and the like. In Python, lvtest.legacy is recorded, and the "
    "objects of lvtest.get are not"
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s -o FILE [--label NAME] -- COMMAND [ARG ...]"
    add = parser.add_argument
    add(
        "-o", "--output", metavar="FILE", required=True, help="the results file (required); rows already in it are kept"
    )
    add("--label", metavar="NAME", help="the solver's name in the rows; default: the command")
    add("program", nargs=argparse.REMAINDER, metavar="COMMAND", help="the program and its arguments")


def run(args: argparse.Namespace) -> int:
    from .._base import system
    from ..benchmark._trial.recording import Numbering, Recording
    from ..benchmark._writing import Store

    command = args.program[args.program[:1] == ["--"] :]
    if not command:
        raise InputTypeError("name the program to run, as in: lvtest record -o runs.jsonl -- ./driver")
    label, is_new = args.label or shlex.join(command), not os.path.lexists(args.output)
    with ExitStack() as stack:
        store = Store(args.output, None)
        stack.callback(lambda: store.path.unlink(missing_ok=True) if is_new and not store.rows else None)
        stack.callback(store.close)
        stack.callback(system.remove_folder, folder := tempfile.mkdtemp(prefix="lvtest-"))
        recording, earlier = Recording(folder, label, store.settings.shared), list(store.rows)
        if kept := sum(row.solver == label for row in earlier):
            _say(f"{args.output} has {kept} rows of this label. They are kept; new ones get the next start numbers")
        numbered = Numbering(earlier)

        def store_finished() -> None:  # at once, in case this process is killed
            for row in recording.newly_finished():
                store.add(numbered(row))

        with _held_signals() as received:
            ending = _wait(command, recording.environment, store_finished, received)
            rows, stored = list(map(Numbering(earlier), recording.all_rows(ending))), store.rows[len(earlier) :]
            if rows[: len(stored)] == stored:
                for row in rows[len(stored) :]:
                    store.add(row)
            else:
                store.replace(stored, rows)
        if rows:
            print(summary(rows), file=sys.stderr)
        recording.raise_if_incomplete()
    for problem, reason in recording.refusals.items():
        _say(f"no row for {problem}: {reason}")
    if ending.failure:
        _say(ending.failure)
    if not (rows or recording.refusals):
        raise LvtestError(_NOTHING)
    return 2 if recording.refusals else int(bool(ending.failure) or any(row.failure for row in rows))


def _wait(command: list[str], variables: dict[str, str], meanwhile: Callable[[], None], received: list[int]) -> Ending:
    """Run the command with this process's input and output. Forward signals, unless they have ended it already."""
    from .._base import system
    from ..benchmark._trial.recording import Ending

    try:
        process = subprocess.Popen(command, env=os.environ | variables, close_fds=False)
    except OSError as error:
        hint = f"; write ./{command[0]}" * (isinstance(error, FileNotFoundError) and os.path.isfile(command[0]))
        raise LvtestError(f"cannot run {command[0]}: {error.strerror}{hint}") from None
    passed_on = 0
    with process:
        while process.poll() is None:
            due = len(received)
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
            for number in received[passed_on:due]:
                process.send_signal(signal.SIGTERM if sys.platform == "win32" else number)
            passed_on = due
            meanwhile()
    if cause := system.crash(process.returncode):
        return Ending(process.pid, f"the command died of {cause}")
    if process.returncode:
        return Ending(process.pid, f"the command exited with status {process.returncode}")
    return Ending(process.pid, "the command was interrupted" * bool(received))


@contextmanager
def _held_signals() -> Iterator[list[int]]:
    """Defer Ctrl-C and termination signals, so that the rows can be stored first."""
    received: list[int] = []
    names = ("SIGINT", "SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    with ExitStack() as stack:
        for number in (getattr(signal, name) for name in names if hasattr(signal, name)):
            if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                stack.callback(signal.signal, number, signal.signal(number, lambda got, frame: received.append(got)))
        yield received


def _say(message: str) -> None:
    print(f"lvtest record: {message}", file=sys.stderr)
