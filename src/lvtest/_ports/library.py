"""Compares a user's library of the original routines with each of our editions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import legacy
from .._core.base.errors import LibraryError
from .._core.native.calls import INITIATION, MAX_N, MAX_NA, routine_name
from .._core.native.spec import EDITIONS
from .._core.problems.classes import Problem
from .._core.problems.registry import REPORT_CODES
from .._foreign.library import Library

if TYPE_CHECKING:
    from .._core.base.arrays import Array

PARTS = ("setup", "values", "gradients", "hessians")
_TRANSFORMER_HESSIANS = 1e-4
"""The authors' own Hessians of Transformer vary by 1e-5 with the compiler's optimisation."""


class Difference(NamedTuple):
    """The largest max|theirs - ours| / max(1, max|ours|) over the outputs of one of PARTS."""

    size: float = 0.0
    where: str = ""
    matches: bool = True


class Comparison(NamedTuple):
    problem: Problem
    differences: dict[str, dict[str, Difference]]
    """By edition and part. Empty if the library failed."""
    failure: str = ""

    def matches(self, edition: str) -> bool:
        return not self.failure and all(each.matches for each in self.differences[edition].values())

    def is_identical(self, edition: str) -> bool:
        """Whether every compared output has the same bits, apart from the sign of zero."""
        return not self.failure and all(each.size == 0 for each in self.differences[edition].values())


def compare(library: Library, p: Problem, tolerance: float) -> Comparison:
    collection = REPORT_CODES[p.collection]
    next = int(p.id.partition("/")[2])
    worst = {edition: dict.fromkeys(PARTS, Difference()) for edition in EDITIONS}

    def note(edition: str, part: str, label: str, theirs: Any, ours: Any) -> None:
        size, detail = _difference(theirs, ours)
        limit = max(tolerance, _TRANSFORMER_HESSIANS) if (p.id, part) == ("test06/17", "hessians") else tolerance
        if size > worst[edition][part].size:
            worst[edition][part] = Difference(size, f"{label}{detail}", size <= limit)

    try:
        name = routine_name(collection, INITIATION)
        arguments = (MAX_N, next) if collection == 19 else (MAX_N, MAX_NA, next)
        setup = getattr(library, name)(*arguments)
        for edition in EDITIONS:
            for field, *outputs in _setup_outputs(setup, getattr(legacy, name)(*arguments, edition=edition)):
                note(edition, "setup", f"{name.upper()} {field.upper()}", *outputs)
        for what, label, arguments in _calls_of(p, collection, next):
            name = routine_name(collection, what)
            theirs = getattr(library, name)(*arguments)
            for edition in EDITIONS:
                ours = getattr(legacy, name)(*arguments, edition=edition)
                note(edition, PARTS[1 + what], f"{name.upper()}{label}", theirs, ours)
    except LibraryError as error:
        return Comparison(p, {}, str(error))
    return Comparison(p, worst)


def _setup_outputs(theirs: Any, ours: Any) -> Iterator[tuple[str, Any, Any]]:
    """The outputs of two initiations, without the limits that do not apply. The original sets none for a fixed x."""
    applying = {"xl": ("ix", (1, 3)), "xu": ("ix", (2, 3)), "cl": ("ic", (1, 3, 5)), "cu": ("ic", (2, 3))}
    for field in dict.fromkeys(("ierr", *ours._fields)):
        a = getattr(theirs, field)
        b = getattr(ours, field)
        if field in applying and a.shape == b.shape:
            codes, wanted = applying[field]
            a, b = (np.where(np.isin(getattr(ours, codes), wanted), limits, 0) for limits in (a, b))
        yield field, a, b


def _calls_of(p: Problem, collection: int, next: int) -> Iterator[tuple[int, str, Any]]:
    for place, x in _points(p):
        for ka in range(1, getattr(p, "m", 1) + 1):
            arguments: tuple[Any, ...]
            if collection == 19:  # its routines give F itself, and take no KA
                arguments = (p.n, x, next)
                label = f", {place}"
            else:
                arguments = (p.n, ka, x, next)
                label = f", KA = {ka}, {place}"
            for what in range(3):
                yield what, label, arguments


def _points(p: Problem) -> Iterator[tuple[str, Array]]:
    """The start, and seeded points around it and around the minimiser, where other pieces are active."""
    yield "at the start", p.x0
    assert p.x_opt is not None
    rng = np.random.default_rng(0)
    rounds = 1 if hasattr(p, "m") else 8  # without partial functions, a point shows only the piece that is active
    for centre, spread in rounds * [(p.x0, 0.1), (p.x_opt, 0.01), (p.x_opt, 0.3)]:
        x = centre + spread * np.where(centre == 0, 1, np.abs(centre)) * rng.uniform(-1, 1, p.n)
        x = np.array([float(f"{entry:.9g}") for entry in x])
        yield f"at x = {' '.join(f'{entry:.9g}' for entry in x)}", x


def _difference(theirs: Any, ours: Any) -> tuple[float, str]:
    a = np.ravel(theirs)
    b = np.ravel(ours)
    if a.shape != b.shape:
        return math.inf, f": {a.size} entries, not {b.size}"
    if np.array_equal(a, b):
        return 0.0, ""
    with np.errstate(invalid="ignore", over="ignore"):
        agrees = (a == b) | (np.isnan(a) & np.isnan(b))
        distances = np.nan_to_num(np.abs(a - b), nan=np.inf, posinf=np.inf)
        gaps = np.where(agrees, 0, distances)
    at = int(gaps.argmax())
    entry = f"entry {at + 1} is " if b.size > 1 else ""
    size = float(gaps[at] / np.abs(b[np.isfinite(b)]).max(initial=1))
    if gaps[at]:
        size = max(size, math.ulp(0))  # a size of 0 means identical, so it must not come of underflow
    return size, f": {entry}{a[at]:.15g}, not {b[at]:.15g}"
