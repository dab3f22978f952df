"""Run a program that calls our problems, and store its runs as the rows of a benchmark.

The program must be linked with `lvtest config --libs`, or use a binding or lvtest in Python. Each problem that it
opens or initiates, and then evaluates, gives a row with the counts of evaluations and the best feasible point.
`lvtest check` and `lvtest bench` read the file. The exit status is 1 if the program fails, and 2 if evaluations are
refused or none is recorded.
"""

from __future__ import annotations

import argparse
import math
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

from .._core.base.errors import InputTypeError, LvtestError
from .._support.tables import printable

if TYPE_CHECKING:
    from ..benchmark import Row
    from ..benchmark._recorded import RecordedFile
    from ..benchmark._trial.recording import Recording
    from ..benchmark._writing import Store

_RELINK = (
    "The program is probably linked to its own copy of the routines, or to an earlier release of ours: relink it with "
    "$(lvtest config --libs), and without TEST06.FOR and the like"
)
_LOCK_POLL_SECONDS = 0.02
_PATIENCE_SECONDS = 3
"""Another job holds the lock for a moment. A wait that is longer than this is worth a message."""
_CLEANER = "import os, sys; os.read(0, 1); import shutil; shutil.rmtree(sys.argv[1], ignore_errors=True)"
"""Its input ends when this process does, even by SIGKILL."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s -o FILE [--label NAME] [--append] -- COMMAND [ARG ...]"
    add = parser.add_argument
    add(
        "-o",
        "--output",
        metavar="FILE",
        required=True,
        help="the results file (required); the new rows replace its earlier ones of this label and problem, and it is "
        "first kept as FILE.old/N.jsonl",
    )
    add(
        "--label",
        metavar="NAME",
        help="the solver's name in rows that begin_run does not label; default: the command",
    )
    add(
        "--append",
        action="store_true",
        help="keep the earlier rows, and add the new ones as further starts; several such jobs may write at once",
    )
    add("program", nargs=argparse.REMAINDER, metavar="COMMAND", help="the program and its arguments")


def run(args: argparse.Namespace) -> int:
    from ..benchmark._recorded import RecordedFile
    from ..benchmark._row import RunSettings, Settings
    from ..benchmark._summary import describe
    from ..benchmark._trial.recording import Recording
    from ..benchmark._writing import Store
    from ._command import held_signals, run_command

    command = args.program[1:] if args.program[:1] == ["--"] else args.program
    if not command:
        raise InputTypeError("name the program to run, as in: lvtest record -o runs.jsonl -- ./driver")
    label = args.label or shlex.join(command)
    store = Store(args.output, RunSettings(Settings(budget=None)), is_shared=args.append, needs_histories=False)
    with ExitStack() as stack:
        stack.callback(store.unlock)
        if not os.path.lexists(args.output):
            stack.callback(store.remove_if_empty)
        if not store.is_shared:
            store.lock()
        with _turn(store, []):
            file = RecordedFile(store, label)
            if file.left():
                store.require_room_for_backup()
            store.repair()
        stack.callback(_report_earlier_rows, file, store)
        recording = Recording(stack.enter_context(_temporary_folder()), label, store.settings.shared)
        stack.callback(recording.close)
        with held_signals() as received:
            ending = run_command(command, recording.environment, _Saver(recording, file, store), received)
            recording.processes.command = ending
            recording.update()
            with _turn(store, received):
                store.repair()
                rows = file.settle(recording.rows())
        if rows:
            print(describe(rows), file=sys.stderr)
        recording.raise_if_incomplete()
        refusals = recording.refusals()
        for remark in (*recording.remarks(), *_single_evaluation_hint(rows)):
            _say(remark)
        return _conclude(rows, refusals, ending.failure, recording.has_begun_runs())


class _Saver:
    """Stores the rows so far, when it can. What it cannot store now is tried again, and at the end at the latest."""

    def __init__(self, recording: Recording, file: RecordedFile, store: Store) -> None:
        self._recording = recording
        self._file = file
        self._store = store
        self._is_behind = False

    def __call__(self) -> None:
        self._is_behind |= self._recording.update()
        if not self._is_behind:
            return
        with suppress(OSError), ExitStack() as stack:  # a disk that is full may have room again by the end
            if self._store.is_shared:
                if not self._store.try_lock():
                    return
                stack.callback(self._store.unlock)
                self._store.repair()
            self._is_behind = not self._file.keep(self._recording.rows())


@contextmanager
def _turn(store: Store, received: list[int]) -> Iterator[None]:
    """Wait for the lock of a shared store, unless a further signal is received. Any other is locked throughout."""
    if not store.is_shared:
        yield
        return
    signals = len(received)
    say_at = time.monotonic() + _PATIENCE_SECONDS
    while not store.try_lock():
        if len(received) > signals:
            raise LvtestError(f"interrupted while another job was writing {store.name}; the last rows are not stored")
        if time.monotonic() > say_at:
            _say(f"waiting, since {store.name} is being written by another job")
            say_at = math.inf
        time.sleep(_LOCK_POLL_SECONDS)
    try:
        yield
    finally:
        store.unlock()


@contextmanager
def _temporary_folder() -> Iterator[str]:
    """A process of its own removes it, since this one may be killed, or be out of memory or of file handles."""
    from .._support import system
    from ..benchmark._trial.trial import storage_error

    try:
        folder = tempfile.mkdtemp(prefix="lvtest-")
    except OSError as error:
        raise storage_error(error) from None
    command = [sys.executable, "-I", "-S", "-c", _CLEANER, folder]
    nowhere = subprocess.DEVNULL
    with ExitStack() as stack:
        stack.callback(system.remove_folder, folder)  # on Windows, only this removes files that are still mapped
        cleaner = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, start_new_session=True
        )
        stack.enter_context(cleaner)
        yield folder


def _report_earlier_rows(file: RecordedFile, store: Store) -> None:
    """Say what became of the earlier rows of its labels, however the recording has ended."""
    from ..benchmark._earlier import describe_left
    from ..benchmark._naming import enumerate_some

    if file.replaced:
        rows = f"{len(file.replaced)} earlier rows of {enumerate_some(row.solver for row in file.replaced)}"
        _say(f"replaced {rows} in {store.name}; the file as it was is {store.back_up()}")
    if left := file.left():
        labels = {row.solver for row in left}
        _say("warning: " + describe_left(left, (row for row in store.rows if row.solver in labels), store.name))


def _conclude(rows: list[Row], refusals: dict[str, str], failure: str, has_begun_runs: bool) -> int:
    """Say what went wrong, and return the exit status."""
    for problem, reason in refusals.items():
        _say(f"no row for {problem}: {reason}")
    if failure:
        _say(failure)
    if refusals:
        return 2
    if rows:
        return 1 if failure or any(row.failure for row in rows) else 0
    if has_begun_runs:
        raise LvtestError("nothing was recorded: the program initiated or opened problems, but evaluated none")
    raise LvtestError("nothing was recorded" if failure else f"nothing was recorded. {_RELINK}")


def _single_evaluation_hint(rows: list[Row]) -> Iterator[str]:
    """Point out the rows of a program that begins a run, prints F(x0), and begins another to solve."""
    from ..benchmark._naming import enumerate_some
    from ..benchmark._row import most_evaluations

    last_solves = {row.key[:-1]: row.start for row in rows if most_evaluations(row) > 1}
    singles = [row for row in rows if most_evaluations(row) == 1 and row.start < last_solves.get(row.key[:-1], -1)]
    if not singles:
        return
    if len(singles) == 1:
        finding = "1 row holds only one evaluation, and counts as a run of its own: that of"
    else:
        finding = f"{len(singles)} rows hold only one evaluation, and count as runs of their own: those of"
    yield (
        f"{finding} {enumerate_some(row.problem for row in singles)}. Initiating a problem, opening it or calling "
        "begin_run begins a new run, so the solves have the later start numbers. If the program only prints F(x0) "
        "there, let the solve go on in that same run"
    )


def _say(message: str) -> None:
    print(f"lvtest record: {printable(message)}", file=sys.stderr)
