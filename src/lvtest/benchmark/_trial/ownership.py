"""Whether the evaluations of helpers were counted in the right runs of a recorded program.

A helper's evaluation goes to the latest run of its problem. That is right if the earlier runs were over. No call says
so, and this module looks for the signs that they were not.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..._native.counters import Counters


class Crew(NamedTuple):
    """Who evaluated one run. The fields are those of `course` in fortran/counting/counters.h."""

    serial: int
    helpers: int
    own_evaluations: int
    has_shared_point: bool
    was_initiated_ahead: bool
    has_late_helper: bool

    @classmethod
    def of(cls, serial: int, counters: Counters) -> Crew:
        return cls(serial, *(counters[name] for name in cls._fields[1:]))

    @property
    def workers(self) -> int:
        """The helpers, and the owner if it did more than look at F and its gradient."""
        return self.helpers + 1 if self.own_evaluations > 2 else self.helpers

    @property
    def is_handed_over(self) -> bool:
        return self.helpers == self.workers == 1

    @property
    def may_hold_strays(self) -> bool:
        """Threads that divide the KA of a point are plainly at one run."""
        return self.helpers > 0 and not self.has_shared_point


def have_overlapped(crews: Sequence[Crew]) -> bool:
    """Whether the worker of one run went on after a new worker had begun a later one."""
    return any(crew.has_late_helper and crew.may_hold_strays for crew in crews)


def doubtful_runs(crews: Sequence[Crew]) -> set[int]:
    """The serial numbers of those runs of one problem between which evaluations may have strayed.

    There are two signs. One worker had a run to itself, and several evaluate a later one. Or runs were initiated in
    advance: nobody worked at one, and helpers evaluate a later one.
    """
    doubtful: set[int] = set()
    handed_over: list[int] = []
    unworked: list[int] = []
    for crew in crews:
        if crew.may_hold_strays:
            if handed_over and crew.workers > 1:
                doubtful.update(handed_over, [crew.serial])
                handed_over = []
            if unworked and (crew.was_initiated_ahead or unworked[-1] == crew.serial - 1):
                doubtful.update(unworked, [crew.serial])
                unworked = []
            if doubtful:  # a worker that has strayed strays into every later run
                doubtful.add(crew.serial)
        if crew.is_handed_over:
            handed_over.append(crew.serial)
        elif crew.workers == 0 and crew.serial not in doubtful:
            unworked.append(crew.serial)
    return doubtful


def rests_on_assumption(crews: Sequence[Crew]) -> bool:
    """Whether any helper had more than one run to choose from."""
    return any(crew.may_hold_strays for crew in crews[1:])
