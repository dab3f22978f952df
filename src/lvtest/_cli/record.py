"""Run a program that calls our problems, and store its runs as the rows of a benchmark.

The program must be linked with `lvtest config --libs`, or use a binding or lvtest.legacy. Each problem that it opens
or initiates, and then evaluates, gives a row with the counts of evaluations and the best feasible point. `lvtest check`
and `lvtest bench` read the file. The exit status is 1 if the program fails, and 2 if evaluations are
refused or none is recorded.
"""

from __future__ import annotations

import argparse
import os
import shlex
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING

from .._base.errors import InputTypeError, LvtestError
from ._summary import summary

if TYPE_CHECKING:
    from ..benchmark import Row
    from ..benchmark._writing import Store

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
    from ..benchmark._trial.recording import Recording
    from ..benchmark._writing import RecordedFile, Store
    from ._command import held_signals, run_command

    command = args.program[1:] if args.program[:1] == ["--"] else args.program
    if not command:
        raise InputTypeError("name the program to run, as in: lvtest record -o runs.jsonl -- ./driver")
    label = args.label or shlex.join(command)
    is_new = not os.path.lexists(args.output)
    with ExitStack() as stack:
        store = Store(args.output, None)
        if is_new:
            stack.callback(_remove_if_empty, store)
        stack.callback(store.close)
        folder = tempfile.mkdtemp(prefix="lvtest-")
        stack.callback(system.remove_folder, folder)
        if kept := sum(row.solver == label for row in store.rows):
            _say(f"{args.output} has {kept} rows of this label. They are kept; new ones get the next start numbers")
        recording = Recording(folder, label, store.settings.shared)
        file = RecordedFile(store)

        def store_rows_so_far() -> None:
            if recording.update():
                file.keep(recording.rows())

        with held_signals() as received:
            ending = run_command(command, recording.environment, store_rows_so_far, received)
            recording.processes.command = ending
            recording.update()
            rows = file.settle(recording.rows())
        if rows:
            print(summary(rows), file=sys.stderr)
        recording.raise_if_incomplete()
        refusals = recording.refusals()
        for remark in (*recording.remarks(), *_single_looks(rows)):
            _say(remark)
    return _conclude(rows, refusals, ending.failure)


def _conclude(rows: list[Row], refusals: dict[str, str], failure: str) -> int:
    """Say what went wrong, and return the exit status."""
    for problem, reason in refusals.items():
        _say(f"no row for {problem}: {reason}")
    if failure:
        _say(failure)
    if not (rows or refusals):
        raise LvtestError(_NOTHING)
    if refusals:
        return 2
    return 1 if failure or any(row.failure for row in rows) else 0


def _remove_if_empty(store: Store) -> None:
    if not store.rows:
        store.path.unlink(missing_ok=True)


def _single_looks(rows: list[Row]) -> Iterator[str]:
    """Point out the rows of a driver that initiates, prints F(x0), and initiates again to solve."""
    from ..benchmark._naming import enumerate_some

    last_solves = {row.key[:-1]: row.start for row in rows if max(row.nfev, row.ngev) > 1}
    looks = [row for row in rows if max(row.nfev, row.ngev) == 1 and row.start < last_solves.get(row.key[:-1], -1)]
    if looks:
        yield (
            f"{len(looks)} rows hold only one evaluation, and count as runs of their own: those of "
            f"{enumerate_some(row.problem for row in looks)}. Each initiation begins a run, so the solves have "
            "the later start numbers. If the driver only prints F(x0) there, do not initiate again before the solve"
        )


def _say(message: str) -> None:
    print(f"lvtest record: {message}", file=sys.stderr)
