"""Finds a size at which a result would not be missed, for a row that gives none."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from .._core.base.errors import LvtestError
from .._core.catalogue import get
from .._core.problems.classes import Problem
from .._optima.judging import goal, has_goal

_SAMPLED = (4, 10, 12, 20, 50, 100, 200, 500, 2000, 10_000)
"""The usual sizes, and some that are multiples of 4, as a few problems ask."""
_LARGEST = 10_000_000
"""Beyond it, a value is rather that of a run which diverged."""


def other_sizes(p: Problem, f: float) -> Iterator[Problem]:
    """p at the sizes that may judge f otherwise."""
    sampled = _with_other_goal(p)
    known = [each for each in sampled if has_goal(each)]
    # Each target that moves with n is nearly linear in it, or is known at only a few sizes.
    if known and (slope := (goal(known[-1])[0] - goal(p)[0]) / (known[-1].n - p.n)):
        estimate = p.n + (f - goal(p)[0]) / slope
        if 1 <= estimate <= _LARGEST:
            yield from _at_sizes(p, [math.floor(estimate), math.ceil(estimate)])
    yield from known
    yield from (each for each in sampled if not has_goal(each))


@lru_cache(maxsize=128)
def _with_other_goal(p: Problem) -> list[Problem]:
    return [each for each in _at_sizes(p, list(_SAMPLED)) if not has_goal(each) or goal(each) != goal(p)]


def _at_sizes(p: Problem, sizes: list[int]) -> Iterator[Problem]:
    for n in sizes:
        with suppress(LvtestError):  # it cannot have that size
            yield get(p.id, edition=p.edition, n=n)
