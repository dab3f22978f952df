"""Turns the counters that a recorded program leaves in a folder into rows. fortran/counting/recording.c writes them."""

from __future__ import annotations

import dataclasses
import os
import time
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._base import system
from ..._catalogue import get, scales
from ..._native.counters import Counters, map_file, struct_layout
from ..._native.spec import EDITIONS
from ..._problems.classes import Problem
from ..._problems.registry import REPORT_CODES
from .._row import Row, Settings
from .calling import Outcome
from .trial import judged_row, storage_error

_MAX_NEXT = 25
_BOARD = struct_layout(
    "board_t",
    [
        *((name, np.int64) for name in ("size", "runs", "error")),
        ("feasibility", np.float64),
        ("problems", [(name, np.int64) for name in ("latest", "has_helpers", "has_overlap")], (3, _MAX_NEXT)),
    ],
)
_EXIT = struct_layout("exit_note", [("size", np.int64), ("runs", np.int64), ("time", np.float64)])
_COLLECTIONS = {code: name for name, code in REPORT_CODES.items()}
_EDITIONS = {code: name for name, code in EDITIONS.items()}


class Ending(NamedTuple):
    """How the command ended."""

    pid: int
    failure: str
    """Empty if its exit status was 0."""


class Recording:
    """The runs in a folder. A program that has `environment` among its variables writes there."""

    def __init__(self, folder: str, label: str, settings: Settings) -> None:
        self.folder = folder
        self.label = label
        self.settings = settings._replace(budget=None)
        self.environment = {"LVTEST_RECORD": folder}
        self.refusals: dict[str, str] = {}
        """Why evaluations got no row, by the problem's id."""
        try:
            self._board = map_file(self._path("board", 1), _BOARD.itemsize).view(_BOARD)[0]
        except OSError as error:
            raise storage_error(error) from None
        self._board["feasibility"] = settings.feasibility
        self._rows: dict[int, Row] = {}
        self._seen, self._pending, self._deleted = 0, list[int](), set[int]()

    def newly_finished(self) -> Iterator[Row]:
        """The runs from which the program has moved on. If it returns to one, `all_rows` gives the complete row."""
        runs = int(self._board["runs"])
        waiting, self._pending, self._seen = [*self._pending, *range(self._seen + 1, runs + 1)], [], runs
        for serial in waiting:
            counters = self._counters(serial)
            if counters is None or not (counters["closed"] or counters["is_left"]):
                self._pending.append(serial)
                continue
            is_final = counters["closed"]
            if row := self._read(serial, counters, Outcome("finished", counters["ended"] - counters["began"])):
                yield row
            if is_final:
                self._deleted.add(serial)
                system.remove_mapped(counters.path)

    def all_rows(self, ending: Ending) -> list[Row]:
        """Once the command has ended: in the order of initiation, and without those that are refused."""
        for serial in sorted(set(range(1, int(self._board["runs"]) + 1)) - self._deleted):
            if counters := self._counters(serial):
                self._read(serial, counters, self._outcome(counters, ending))
        flags = self._board["problems"]
        doubtful = {
            f"{_COLLECTIONS[sorted(_COLLECTIONS)[collection]]}/{number + 1}"
            for collection, number in np.argwhere(flags["has_helpers"] & flags["has_overlap"]).tolist()
        }
        self.refusals |= dict.fromkeys(
            sorted(doubtful),
            "several runs of it were under way at once, and a thread or process that had not initiated it evaluated it",
        )
        return [row for _, row in sorted(self._rows.items()) if row.problem not in doubtful]

    def raise_if_incomplete(self) -> None:
        """Raise if the program could not create or open a file of counters."""
        if code := int(self._board["error"]):
            raise storage_error(OSError(code, os.strerror(code)))

    def _path(self, stem: str, number: int) -> str:
        return os.path.join(self.folder, f"{stem}-{number}")

    def _counters(self, serial: int) -> Counters | None:
        try:
            return Counters(self._path("run", serial))
        except OSError:  # it is being created, or could not be
            return None

    def _read(self, serial: int, counters: Counters, outcome: Outcome) -> Row | None:
        self._rows.pop(serial, None)
        if not (counters["nfev"] or counters["ngev"] or counters["is_mixed"]):
            return None
        p = _problem(counters)
        if not counters["is_initiated"]:
            self.refusals[p.id] = "it was evaluated before any initiation, so those evaluations belong to no run"
        elif counters["is_mixed"]:
            self.refusals[p.id] = "one run evaluated it in two editions, or with another N than initiation returned"
        elif not (self._board["error"] and not counters["is_left"]):  # counting stopped at the error
            row = judged_row(self.label, p, 0, self.settings, counters["f_first"], counters, outcome)
            self._rows[serial] = dataclasses.replace(row, recorded=True)
        return self._rows.get(serial)

    def _outcome(self, counters: Counters, ending: Ending) -> Outcome:
        """A run that was still open counts as finished if its process ended normally."""
        if counters["is_left"]:
            return Outcome("finished", counters["ended"] - counters["began"])
        try:
            note = map_file(self._path("exit", counters["process"]))[: _EXIT.itemsize].view(_EXIT)[0]
        except OSError:
            may_skip_exit = counters["is_worker"] or counters["pid"] == ending.pid
            failure = ending.failure or "its process was killed, or outlived the command" * (not may_skip_exit)
            ended = time.time()
        else:  # if a run began after this process had ended, a failure of the command is not this one's
            failure, ended = ending.failure * bool(note["runs"] == self._board["runs"]), float(note["time"])
        return Outcome("crashed" if failure else "finished", ended - counters["began"], failure)


def _problem(counters: Counters) -> Problem:
    id = f"{_COLLECTIONS[counters['collection']]}/{counters['number']}"
    return get(id, edition=_EDITIONS[counters["edition"]], n=counters["n"] if scales(id) else None)


class Numbering:
    """Gives the runs of one label on one problem the starts 0, 1, 2, ..., after those that a file has already."""

    def __init__(self, stored: list[Row]) -> None:
        self._next = Counter[tuple[object, ...]]()
        for row in stored:
            self._next[row.key[:-1]] = max(self._next[row.key[:-1]], row.start + 1)

    def __call__(self, row: Row) -> Row:
        self._next[row.key[:-1]] += 1
        return dataclasses.replace(row, start=self._next[row.key[:-1]] - 1)
