"""Whether the evaluations of non-owners were counted in the right runs of a recorded program.

The owner of a run is the thread that initiated it. A non-owner is a thread or process that evaluates a problem by the
legacy routines without having initiated it. Its evaluation goes to the latest run of that problem. That is right if
the earlier runs were over. No call says so, and this module looks for the signs that they were not.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..._core.native.counters import Counters
from .endings import Ending

_EVALUATIONS_AT_ONE_POINT = 2
"""F and its gradient, which an owner may print without taking part in the solve. threads.h has the same test."""


class Participants(NamedTuple):
    """Who evaluated one run. But for the first two, the fields are those of src/c/counting/counters.h."""

    serial: int
    open_until: float
    """How many runs had begun when the owner could no longer go on with this one. inf while it can."""
    thread: int
    non_owners: int
    own_evaluations: int
    has_shared_point: bool
    was_initiated_ahead: bool
    has_late_non_owner: bool

    @classmethod
    def of(cls, serial: int, counters: Counters, ending: Ending | None) -> Participants:
        open_until = counters["over_at"]
        if not open_until:  # the owner can go on for as long as its process lives
            open_until = ending.runs if ending else math.inf
        return cls(serial, open_until, *(counters[name] for name in cls._fields[2:]))

    @property
    def workers(self) -> int:
        """How many took part in the solve: the non-owners, and the owner if it evaluated more than one point."""
        return self.non_owners + 1 if self.own_evaluations > _EVALUATIONS_AT_ONE_POINT else self.non_owners

    @property
    def is_delegated(self) -> bool:
        """Whether one non-owner made the whole solve."""
        return self.non_owners == self.workers == 1

    @property
    def may_count_for_others(self) -> bool:
        """Whether it may hold another run's evaluations. Threads that divide the KA of a point are at one run."""
        return self.non_owners > 0 and not self.has_shared_point


def have_overlapped(runs: Sequence[Participants]) -> bool:
    """Whether the worker of one run went on after a new worker had begun a later one."""
    return any(run.has_late_non_owner and run.may_count_for_others for run in runs)


def doubtful_runs(runs: Sequence[Participants]) -> set[int]:
    """The serial numbers of those runs of one problem that may have each other's evaluations."""
    return _of_several_owners(runs) | _of_concurrent_workers(runs)


def _of_several_owners(runs: Sequence[Participants]) -> set[int]:
    """Non-owners evaluate a run while another thread's is open. They may be a pool that works for both."""
    doubtful: set[int] = set()
    still_open: list[Participants] = []
    for run in runs:
        still_open = [earlier for earlier in still_open if earlier.open_until >= run.serial]
        if run.non_owners:
            of_other_threads = [earlier.serial for earlier in still_open if earlier.thread != run.thread]
            if of_other_threads:
                doubtful.update(of_other_threads, [run.serial])
        still_open.append(run)
    return doubtful


def _of_concurrent_workers(runs: Sequence[Participants]) -> set[int]:
    """Runs that were initiated for workers, and seem to have been under way at once.

    There are two signs. One worker had a run to itself, and several evaluate a later one. Or runs were initiated in
    advance: nobody worked at one, and non-owners evaluate a later one.
    """
    doubtful: set[int] = set()
    delegated: list[int] = []
    unused: list[int] = []
    for run in runs:
        if run.may_count_for_others:
            if delegated and run.workers > 1:  # the first sign
                doubtful.update(delegated, [run.serial])
                delegated = []
            if unused and (run.was_initiated_ahead or unused[-1] == run.serial - 1):  # the second
                doubtful.update(unused, [run.serial])
                unused = []
            if doubtful:  # a worker that has left its own run goes on into every later one
                doubtful.add(run.serial)
        if run.is_delegated:
            delegated.append(run.serial)
        elif run.workers == 0 and run.serial not in doubtful:
            unused.append(run.serial)
    return doubtful


def rests_on_assumption(runs: Sequence[Participants]) -> bool:
    """Whether any non-owner had more than one run to choose from."""
    return any(run.may_count_for_others for run in runs[1:])
