"""Whether the evaluations of helpers were counted in the right runs of a recorded program.

A helper is a thread or process that evaluates a problem by the legacy routines without having initiated it. Its
evaluation goes to the latest run of that problem. That is right if the earlier runs were over. No call says so, and
this module looks for the signs that they were not.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..._core.native.counters import Counters
from .endings import Ending

_EVALUATIONS_OF_A_LOOK = 2
"""F and its gradient at one point. threads.h has the same test."""


class Participants(NamedTuple):
    """Who evaluated one run. But for the first two, the fields are those of src/c/counting/counters.h."""

    serial: int
    open_until: float
    """How many runs had begun when the owner could no longer go on with this one. inf while it can."""
    thread: int
    helpers: int
    own_evaluations: int
    has_shared_point: bool
    was_initiated_ahead: bool
    has_late_helper: bool

    @classmethod
    def of(cls, serial: int, counters: Counters, ending: Ending | None) -> Participants:
        open_until = counters["over_at"] or (ending.runs if ending else math.inf)
        return cls(serial, open_until, *(counters[name] for name in cls._fields[2:]))

    @property
    def workers(self) -> int:
        """The helpers, and the owner if it did more than look at one point."""
        return self.helpers + 1 if self.own_evaluations > _EVALUATIONS_OF_A_LOOK else self.helpers

    @property
    def is_handed_over(self) -> bool:
        return self.helpers == self.workers == 1

    @property
    def may_count_for_others(self) -> bool:
        """Threads that divide the KA of a point are plainly at one run."""
        return self.helpers > 0 and not self.has_shared_point


def have_overlapped(runs: Sequence[Participants]) -> bool:
    """Whether the worker of one run went on after a new worker had begun a later one."""
    return any(run.has_late_helper and run.may_count_for_others for run in runs)


def doubtful_runs(runs: Sequence[Participants]) -> set[int]:
    """The serial numbers of those runs of one problem that may have each other's evaluations."""
    return _of_several_owners(runs) | _handed_out(runs)


def _of_several_owners(runs: Sequence[Participants]) -> set[int]:
    """Helpers evaluate a run while another thread's is open. They may be a pool that works for both."""
    doubtful: set[int] = set()
    still_open: list[Participants] = []
    for run in runs:
        still_open = [earlier for earlier in still_open if earlier.open_until >= run.serial]
        if run.helpers and (others := [earlier.serial for earlier in still_open if earlier.thread != run.thread]):
            doubtful.update(others, [run.serial])
        still_open.append(run)
    return doubtful


def _handed_out(runs: Sequence[Participants]) -> set[int]:
    """Runs that were initiated for workers, and seem to have been under way at once.

    There are two signs. One worker had a run to itself, and several evaluate a later one. Or runs were initiated in
    advance: nobody worked at one, and helpers evaluate a later one.
    """
    doubtful: set[int] = set()
    handed_over: list[int] = []
    unworked: list[int] = []
    for run in runs:
        if run.may_count_for_others:
            if handed_over and run.workers > 1:
                doubtful.update(handed_over, [run.serial])
                handed_over = []
            if unworked and (run.was_initiated_ahead or unworked[-1] == run.serial - 1):
                doubtful.update(unworked, [run.serial])
                unworked = []
            if doubtful:  # a worker that has left its own run goes on into every later one
                doubtful.add(run.serial)
        if run.is_handed_over:
            handed_over.append(run.serial)
        elif run.workers == 0 and run.serial not in doubtful:
            unworked.append(run.serial)
    return doubtful


def rests_on_assumption(runs: Sequence[Participants]) -> bool:
    """Whether any helper had more than one run to choose from."""
    return any(run.may_count_for_others for run in runs[1:])
