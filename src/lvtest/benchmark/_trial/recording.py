"""Turns the counters that a recorded program leaves in a folder into rows. src/c/counting/runs.h explains them."""

from __future__ import annotations

import dataclasses
import os
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from ..._core.native.counters import Counters, map_file
from ..._core.native.structs import LAYOUT, struct
from ..._support import system
from ..._support.processes import cpu_seconds
from .._naming import enumerate_some
from .._row import Row, Settings, most_evaluations
from . import ownership
from .calling import Outcome
from .endings import Ending, Processes
from .ownership import Participants
from .recorded_problems import BY_NEXT, id_of, problem_of_run
from .trial import judged_row, storage_error

_RESUMABLE_RUNS_PER_POLL = 500
"""So many of the runs that are over, but may be resumed, are read again at each poll. That takes about 20 ms."""
_SECONDS_TO_WATCH = 0.5
"""For so long after the command, its processes that live on are watched for signs of work."""
_BUSY_SECONDS = 0.1
"""The processor time within that which is such a sign."""
_SIZE_BYTES = 8
"""Every mapped file begins with its size, as an int64."""
_OVERLAP = (
    "several runs of it were under way at once, and a thread or process that had not initiated it evaluated it. "
    "Let each worker initiate its own run"
)


class Recording:
    """The runs in a folder. A program that has `environment` among its variables writes there.

    No run stays mapped between two polls: a program may have a million, and Linux allows 65,530 mappings.
    """

    def __init__(self, folder: str, label: str, settings: Settings) -> None:
        self.folder = folder
        self.settings = settings._replace(budget=None)
        self.environment = {"LVTEST_RECORD": folder}
        layout = struct("recording")
        try:
            self._shared = map_file(self._path("recording", LAYOUT), layout.itemsize).view(layout)[0]
        except OSError as error:
            raise storage_error(error) from None
        self._shared["feasibility"] = settings.feasibility
        self._shared["recorder"] = os.getpid()
        self.processes = Processes(folder, lambda: int(self._shared["runs"]))
        self._labels = {0: label}
        """By the number of their file. A run without a label of its own has 0."""
        self._copies: dict[int, dict[int, str]] = defaultdict(dict)
        """For each problem of a binding, the runs that it has had in different processes, with its id."""
        self._files_seen = 0
        # The keys of these are the runs' serial numbers.
        self._seen = set[int]()
        self._under_way: dict[int, None] = {}
        self._resumable: dict[int, None] = {}
        """Runs that are over, but to which the program may return. A dict serves as a queue with quick removal."""
        self._states: dict[int, tuple[object, ...]] = {}
        """What each row was made from, so that a run is judged again only if it has changed."""
        self._rows: dict[int, Row] = {}
        self._assumed_finished: dict[int, str] = {}
        self._solved_twice: dict[int, str] = {}
        # The keys of these two are the problems' ids.
        self._participants: dict[str, dict[int, Participants]] = defaultdict(dict)
        self._refusals: dict[str, str] = {}

    def update(self) -> bool:
        """Read the runs that may have changed, and once the command has ended, all. Tells if any row has."""
        is_last_poll = self.processes.command is not None
        self._find_new_runs()
        if is_last_poll:
            self._watch_outliving_processes()
            self._find_new_runs()  # those processes may have begun more meanwhile
        self.processes.refresh()
        has_changed = False
        resumable = islice(self._resumable, None if is_last_poll else _RESUMABLE_RUNS_PER_POLL)
        for serial in [*self._under_way, *resumable]:  # a copy, since _update_run changes both
            if counters := self._counters(serial):
                has_changed |= self._update_run(serial, counters)
        if is_last_poll:
            self.processes.close()
        return has_changed

    def rows(self) -> list[Row]:
        """Of the runs that are over and not refused, in the order in which they began. A program may return to one."""
        overlapping = self._overlapping()
        doubtful = self._doubtful_runs() | self._solved_twice.keys() | self._split_over_processes().keys()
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
        if self._solved_twice:
            yield (
                f"warning: {enumerate_some(self._solved_twice.values())} came back to the first point after F had "
                "fallen, and went on from there. That looks like several solves, so those rows are marked as not "
                "counted. To begin a new run, initiate the problem again, call begin_run, or in Python call lvtest.get "
                "again"
            )
        if split := self._split_over_processes():
            yield (
                f"warning: copies of {enumerate_some(split.values())} were evaluated in several processes, and have "
                "a row in each. They may be parts of one solve, so they are marked as not counted. If each is a solve "
                "of its own, call begin_run before it"
            )
        doubtful = self._doubtful_runs()
        overlapping = self._overlapping()
        kept = {id: runs for id, runs in self._runs_by_problem().items() if id not in overlapping}
        marked = [id for id, runs in kept.items() if any(run.serial in doubtful for run in runs)]
        if marked:
            yield (
                f"warning: the counts of {enumerate_some(marked)} may be shared out wrongly, so their rows are marked "
                "as not counted. Several runs may have been under way at once, and other threads or processes "
                "evaluated for them. Let each worker initiate its own run, or use a problem by id, which names its run"
            )
        if assumed := [id for id, runs in kept.items() if id not in marked and ownership.rests_on_assumption(runs)]:
            yield (
                f"other threads or processes evaluated {enumerate_some(assumed)} without initiating. Each of its runs "
                "is taken to have been over when the next was initiated"
            )
        if self._assumed_finished:
            ids = enumerate_some(self._assumed_finished.values())
            yield f"no exit status tells how the process of {ids} ended its work; it is taken to have ended well"
        if count := int(self._shared["bad_calls"]):
            yield f"{count} calls had a NEXT or KA that does not exist. They gave NaN, and are not counted"

    def has_begun_runs(self) -> bool:
        return int(self._shared["runs"]) > 0

    def raise_if_incomplete(self) -> None:
        """Raise if the program could not create or open a file of counters."""
        if code := int(self._shared["error"]):
            raise storage_error(OSError(code, os.strerror(code)))

    def close(self) -> None:
        """Unmap the shared file. Windows cannot remove the folder while one of its files is mapped."""
        del self._shared

    def _path(self, stem: str, number: int) -> str:
        return os.path.join(self.folder, f"{stem}-{number}")

    def _find_new_runs(self) -> None:
        files = int(self._shared["run_files"])
        if files == self._files_seen:  # which saves listing the folder
            return
        self._files_seen = files
        serials = {int(name.removeprefix("run-")) for name in os.listdir(self.folder) if name.startswith("run-")}
        new = sorted(serials - self._seen)
        self._seen.update(new)
        self._under_way |= dict.fromkeys(new)

    def _counters(self, serial: int) -> Counters | None:
        """None while the file is being created, or if it could not be."""
        try:
            counters = Counters(self._path("run", serial))
        except OSError:
            return None
        return counters if counters["process"] else None  # that field is written last

    def _watch_outliving_processes(self) -> None:
        """Tell a solver that still runs in the background from a worker that only waits for more work."""
        self.processes.refresh()
        pids = {}
        evaluations = {}
        for serial in self._under_way:
            if (counters := self._counters(serial)) and (pid := self.processes.living_pid(counters["process"])):
                pids[counters["process"]] = pid
                evaluations[serial] = counters["nfev"] + counters["ngev"]
        seconds_before = {number: cpu_seconds(pid) for number, pid in pids.items()}
        if pids:
            time.sleep(_SECONDS_TO_WATCH)
        for number, pid in pids.items():
            self.processes.outliving[number] = cpu_seconds(pid) - seconds_before[number] > _BUSY_SECONDS
        for serial, before in evaluations.items():
            if (counters := self._counters(serial)) and counters["nfev"] + counters["ngev"] > before:
                self.processes.outliving[counters["process"]] = True

    def _by_next(self, name: str, collection: int) -> Any:
        """What the shared file holds on each problem of a collection."""
        return self._shared[name].reshape(len(BY_NEXT), -1)[list(BY_NEXT).index(collection)]

    def _runs_by_problem(self) -> dict[str, list[Participants]]:
        return {id: sorted(runs.values()) for id, runs in self._participants.items()}

    def _doubtful_runs(self) -> set[int]:
        return {serial for runs in self._runs_by_problem().values() for serial in ownership.doubtful_runs(runs)}

    def _overlapping(self) -> list[str]:
        """The ids of the problems whose runs were under way at once, so that their counts cannot be told apart."""
        found = [id for id, runs in self._participants.items() if ownership.have_overlapped(list(runs.values()))]
        # The other sign: a problem has non-owners, and the owner of an earlier run went on after a later had begun.
        for code, name in BY_NEXT.items():
            has_both = self._by_next("has_non_owners", code) & self._by_next("has_overlap", code)
            found += [f"{name}/{at + 1}" for at in np.flatnonzero(has_both)]
        return found

    def _update_run(self, serial: int, counters: Counters) -> bool:
        """Bring a run's row up to date, and queue the run for a later poll if need be. Tells if the row changed."""
        # These are read before the counts, which are final once they hold.
        ending = self.processes.owner_ending(counters)
        is_final = self._is_final(serial, counters, ending)
        participants = Participants.of(serial, counters, ending)
        outcome = self._outcome(participants, counters, ending)

        if counters["is_initiated"] and not counters["is_by_handle"]:  # a handle names its run, and leaves no doubt
            self._participants[id_of(counters)][serial] = participants
        state = outcome and (outcome.message, counters["nfev"], counters["ngev"], counters["is_mixed"])
        has_changed = state != self._states.get(serial)
        if has_changed:
            self._rows.pop(serial, None)
            self._states.pop(serial, None)
        if has_changed and state and outcome:
            self._states[serial] = state
            self._read_row(serial, counters, outcome)

        self._under_way.pop(serial, None)
        self._resumable.pop(serial, None)
        if is_final:
            self._states.pop(serial, None)
            system.remove_mapped(counters.path)
        elif outcome:
            self._resumable[serial] = None  # at the end of the queue
        else:
            self._under_way[serial] = None
        return has_changed

    def _is_final(self, serial: int, counters: Counters, ending: Ending | None) -> bool:
        """Whether nothing can change a run any more. Non-owners can reach only the latest run of a problem."""
        if counters["closed"]:
            return True
        if counters["is_by_handle"]:
            return False  # another process may have a copy
        if self._by_next("latest", counters["collection"])[counters["number"] - 1] <= serial:
            return False  # it is still the latest
        if ending is not None:
            return bool(ending.runs < self._shared["runs"])  # else the command's failure may be this process's
        return bool(counters["has_owner_ended"] and counters["is_left"])

    def _outcome(self, run: Participants, counters: Counters, ending: Ending | None) -> Outcome | None:
        """A run is finished if its process has gone on from it, or ended well. None while it is under way."""
        self._assumed_finished.pop(run.serial, None)
        has_gone_on = counters["closed"] or (counters["is_left"] and not counters["may_be_resumed"])
        # A delegated solve has crashed if its worker has, however the owner goes on.
        worker_failure = self.processes.non_owner_failure(counters, run.serial) if run.is_delegated else None
        if worker_failure:
            ending = worker_failure
        elif has_gone_on:
            ending = Ending(counters["ended"], runs=0)  # `runs` is not read below
        elif ending is None:
            return None
        if not (ending.is_known or ending.failure) and counters["nfev"] + counters["ngev"]:
            self._assumed_finished[run.serial] = id_of(counters)
        ended = counters["ended"] if counters["is_left"] else ending.time
        seconds = counters["earlier_seconds"] + max(0, ended - counters["began"])
        return Outcome("crashed" if ending.failure else "finished", seconds, ending.failure)

    def _read_row(self, serial: int, counters: Counters, outcome: Outcome) -> None:
        if not (counters["nfev"] or counters["ngev"] or counters["is_mixed"]):
            return  # it was begun, but never evaluated
        id = id_of(counters)
        p = problem_of_run(counters)
        if p is None:
            self._refusals[id] = "its id or its constraints were changed; lvtest.benchmark.run takes such a problem"
        elif not counters["is_initiated"]:
            self._refusals[id] = "it was evaluated before any initiation, so those evaluations belong to no run"
        elif counters["is_mixed"]:
            self._refusals[id] = "one run evaluated it in two editions, or with another N than initiation returned"
        elif counters["is_left"] or not self._shared["error"]:  # counting stopped at the error
            label = self._label_of(counters["label"])
            row = judged_row(label, p, 0, self.settings, counters["f_first"], counters, outcome)
            self._rows[serial] = dataclasses.replace(row, recorded=True)
            if counters["has_second_solve"]:
                self._solved_twice[serial] = id
            if counters["copy_of"] and most_evaluations(row) > 1:  # one point alone, such as F(x0), is no solve
                self._copies[counters["copy_of"]][serial] = id

    def _label_of(self, number: int) -> str:
        if number not in self._labels:
            text = map_file(self._path("label", number))[_SIZE_BYTES:]
            self._labels[number] = text.tobytes().decode(errors="replace")
        return self._labels[number]

    def _split_over_processes(self) -> dict[int, str]:
        """The runs that may each be a part of one solve, since one problem was evaluated in several processes."""
        return {serial: id for runs in self._copies.values() if len(runs) > 1 for serial, id in runs.items()}
