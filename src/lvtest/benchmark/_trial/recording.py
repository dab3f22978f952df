"""Turns the counters that a recorded program leaves in a folder into rows. fortran/counting/recording.c writes them."""

from __future__ import annotations

import dataclasses
import os
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._base import system
from ..._catalogue import get, scales
from ..._native.counters import Counters, map_file, struct_layout
from ..._native.spec import EDITIONS
from ..._problems.classes import Problem
from ..._problems.dc import ACAD, DC
from ..._problems.hmm import HMM
from ..._problems.registry import REPORT_CODES
from ..._problems.test29 import TEST29
from .._naming import enumerate_some
from .._row import Row, Settings
from . import ownership
from .calling import Outcome
from .endings import Ending, Processes
from .ownership import Crew
from .trial import judged_row, storage_error

_MAX_NEXT = 25
_BOARD = struct_layout(
    "board_t",
    [
        *((name, np.int64) for name in ("size", "runs", "error")),
        ("feasibility", np.float64),
        ("problems", [(name, np.int64) for name in ("latest", "has_helpers", "has_overlap")], (4, _MAX_NEXT)),
        *((name, np.int64) for name in ("processes", "bad_calls", "recorder")),
    ],
)
_BY_NEXT = {code: name for name, code in REPORT_CODES.items()} | {HMM: "hmm"}
"""The collections whose runs are begun by an initiation routine, in their order on the board."""
_COLLECTIONS = _BY_NEXT | {TEST29: "test29", DC: "dc"}
_EDITIONS = {code: name for name, code in EDITIONS.items()}
_OVERLAP = (
    "several runs of it were under way at once, and a thread or process that had not initiated it evaluated it. "
    "Let each worker initiate its own run"
)


class Recording:
    """The runs in a folder. A program that has `environment` among its variables writes there."""

    def __init__(self, folder: str, label: str, settings: Settings) -> None:
        self.folder = folder
        self.label = label
        self.settings = settings._replace(budget=None)
        self.environment = {"LVTEST_RECORD": folder}
        try:
            self._board = map_file(self._path("board", 1), _BOARD.itemsize).view(_BOARD)[0]
        except OSError as error:
            raise storage_error(error) from None
        self._board["feasibility"] = settings.feasibility
        self._board["recorder"] = os.getpid()
        self.processes = Processes(folder, lambda: int(self._board["runs"]))
        self._seen = 0
        # The keys of these four are the runs' serial numbers.
        self._open: dict[int, Counters | None] = {}
        self._states: dict[int, tuple[object, ...]] = {}
        self._rows: dict[int, Row] = {}
        self._assumed_finished: dict[int, str] = {}
        # The keys of these two are the problems' ids.
        self._crews: dict[str, dict[int, Crew]] = defaultdict(dict)
        self._refusals: dict[str, str] = {}

    def update(self) -> bool:
        """Look at each run that may still change. Returns whether any row has."""
        runs = int(self._board["runs"])
        self._open |= dict.fromkeys(range(self._seen + 1, runs + 1))
        self._seen = runs
        has_changed = False
        for serial in list(self._open):
            try:
                counters = self._open[serial] = self._open[serial] or Counters(self._path("run", serial))
            except OSError:  # it is being created, or could not be
                continue
            if counters["process"] or counters["exit_note"]:
                has_changed |= self._update_run(serial, counters)
        return has_changed

    def rows(self) -> list[Row]:
        """Of the runs that are over and not refused, in the order of initiation. A program may yet return to one."""
        overlapping = self._overlapping()
        doubtful = self._doubtful_runs()
        for serial, row in self._rows.items():
            counting = "incomplete" if serial in doubtful else "points"
            if row.counting != counting:
                self._rows[serial] = dataclasses.replace(row, counting=counting)
        return [row for _, row in sorted(self._rows.items()) if row.problem not in overlapping]

    def refusals(self) -> dict[str, str]:
        """Why evaluations got no row, by the problem's id."""
        return self._refusals | dict.fromkeys(self._overlapping(), _OVERLAP)

    def remarks(self) -> Iterator[str]:
        """What is in doubt, assumed or ignored."""
        doubtful = self._doubtful_runs()
        kept = {id: crews for id, crews in self._crews_by_problem().items() if id not in self._overlapping()}
        marked = [id for id, crews in kept.items() if any(crew.serial in doubtful for crew in crews)]
        if marked:
            yield (
                f"warning: the counts of {enumerate_some(marked)} may be shared out wrongly, so their rows are marked "
                "as not counted. Several runs were initiated for other threads or processes, and may have been under "
                "way at once. Let each worker initiate its own run"
            )
        if assumed := [id for id, crews in kept.items() if id not in marked and ownership.rests_on_assumption(crews)]:
            yield (
                f"other threads or processes evaluated {enumerate_some(assumed)} without initiating. Each of its runs "
                "is taken to have been over when the next was initiated"
            )
        if self._assumed_finished:
            ids = enumerate_some(self._assumed_finished.values())
            yield f"the system does not tell how the process of {ids} ended; it is taken to have ended well"
        if count := int(self._board["bad_calls"]):
            yield f"{count} calls had a NEXT or KA that does not exist. They gave NaN, and are not counted"

    def has_begun_runs(self) -> bool:
        return int(self._board["runs"]) > 0

    def raise_if_incomplete(self) -> None:
        """Raise if the program could not create or open a file of counters."""
        if code := int(self._board["error"]):
            raise storage_error(OSError(code, os.strerror(code)))

    def _path(self, stem: str, number: int) -> str:
        return os.path.join(self.folder, f"{stem}-{number}")

    def _flags(self, collection: int) -> Any:
        """What the board holds on each problem of a collection."""
        return self._board["problems"][list(_BY_NEXT).index(collection)]

    def _crews_by_problem(self) -> dict[str, list[Crew]]:
        return {id: sorted(crews.values()) for id, crews in self._crews.items()}

    def _doubtful_runs(self) -> set[int]:
        return {serial for crews in self._crews_by_problem().values() for serial in ownership.doubtful_runs(crews)}

    def _overlapping(self) -> list[str]:
        found = [id for id, crews in self._crews.items() if ownership.have_overlapped(list(crews.values()))]
        for code, name in _BY_NEXT.items():
            flags = self._flags(code)
            found += [f"{name}/{at + 1}" for at in np.flatnonzero(flags["has_helpers"] & flags["has_overlap"])]
        return found

    def _update_run(self, serial: int, counters: Counters) -> bool:
        # These are read before the counts, which are final once they hold.
        ending = self.processes.owner_ending(counters)
        is_settled = self._is_settled(serial, counters, ending)
        crew = Crew.of(serial, counters)
        outcome = self._outcome(crew, counters, ending)

        id = _id_of(counters)
        if counters["is_initiated"] and not counters["is_by_handle"]:
            self._crews[id][serial] = crew
        state = outcome and (outcome.message, counters["nfev"], counters["ngev"], counters["is_mixed"])
        has_changed = state != self._states.get(serial)
        if has_changed:
            self._rows.pop(serial, None)
            self._states.pop(serial, None)
        if has_changed and state and outcome:
            self._states[serial] = state
            self._read_row(serial, counters, outcome)
        if is_settled:
            del self._open[serial]
            system.remove_mapped(counters.path)
        return has_changed

    def _is_settled(self, serial: int, counters: Counters, ending: Ending | None) -> bool:
        """Whether nothing can change a run any more. Helpers can reach only the latest run of a problem."""
        if counters["closed"]:
            return True
        if counters["is_by_handle"]:
            return ending is not None and not counters["helpers"] and bool(ending.runs < self._board["runs"])
        if self._flags(counters["collection"])["latest"][counters["number"] - 1] <= serial:
            return False
        if ending is not None:
            return bool(ending.runs < self._board["runs"])  # else the command's failure may be this process's
        return bool(counters["is_orphaned"] and counters["is_left"])

    def _outcome(self, crew: Crew, counters: Counters, ending: Ending | None) -> Outcome | None:
        """A run is finished if its process has gone on from it, or ended well. None while it is under way."""
        self._assumed_finished.pop(crew.serial, None)
        has_gone_on = counters["closed"] or (counters["is_left"] and not counters["is_awaited"])
        helper_ending = self.processes.helper_failure(counters, crew.serial) if crew.is_handed_over else None
        if helper_ending:
            ending = helper_ending
        elif has_gone_on:
            ending = Ending(counters["ended"], 0)
        elif ending is None:
            return None
        if not (ending.is_known or ending.failure) and counters["nfev"] + counters["ngev"]:
            self._assumed_finished[crew.serial] = _id_of(counters)
        ended = counters["ended"] if counters["is_left"] else ending.time
        seconds = counters["earlier_seconds"] + max(0, ended - counters["began"])
        return Outcome("crashed" if ending.failure else "finished", seconds, ending.failure)

    def _read_row(self, serial: int, counters: Counters, outcome: Outcome) -> None:
        if not (counters["nfev"] or counters["ngev"] or counters["is_mixed"]):
            return
        p = _problem(counters)
        if not counters["is_initiated"]:
            self._refusals[p.id] = "it was evaluated before any initiation, so those evaluations belong to no run"
        elif counters["is_mixed"]:
            self._refusals[p.id] = "one run evaluated it in two editions, or with another N than initiation returned"
        elif counters["is_left"] or not self._board["error"]:  # counting stopped at the error
            row = judged_row(self.label, p, 0, self.settings, counters["f_first"], counters, outcome)
            self._rows[serial] = dataclasses.replace(row, recorded=True)


def _id_of(counters: Counters) -> str:
    key = "acad" if (counters["collection"], counters["number"]) == (DC, ACAD) else counters["number"]
    return f"{_COLLECTIONS[counters['collection']]}/{key}"


def _problem(counters: Counters) -> Problem:
    id = _id_of(counters)
    return get(id, edition=_EDITIONS[counters["edition"]], n=counters["n"] if scales(id) else None)
