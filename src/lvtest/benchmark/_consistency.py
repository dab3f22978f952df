"""Checks that rows can be compared with each other, for every table, picture and comparison."""

from __future__ import annotations

import math
import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from .._base.errors import RangeError
from ._row import Key, Row, Settings
from ._store import load

Rows = Iterable[Row] | str | os.PathLike[str]
Case = tuple[object, ...]
"""A problem at one size, from one start."""

_MAX_LISTED = 5


class MixedRowsWarning(UserWarning):
    """Rows differ in a way that the reader of a comparison should know."""


class Fault(NamedTuple):
    text: str
    is_fatal: bool
    """Whether a figure that compares the rows would be wrong."""


def listed(rows: Rows) -> list[Row]:
    return load(rows) if isinstance(rows, (str, os.PathLike)) else list(rows)


def warn(text: str) -> None:
    warnings.warn(text, MixedRowsWarning, stacklevel=4)


def case_function(*runs: Sequence[Row]) -> Callable[[Row], Case]:
    """The function that gives a row's case.

    It ignores the edition, so that a recorded program pairs with a run, unless one solver was run in several editions.
    """
    by_edition = any(len({(row.solver, *_case(row)) for row in rows}) < len({row.key for row in rows}) for rows in runs)
    return (lambda row: (*_case(row), row.edition)) if by_edition else _case


def _case(row: Row) -> Case:
    return row.problem, row.n, row.q, row.start


def described(row: Row) -> str:
    return row.problem + f" from start {row.start}" * bool(row.start)


def some(items: Iterable[str], limit: int = _MAX_LISTED) -> str:
    unique = list(dict.fromkeys(items))
    return ", ".join(unique[:limit]) + f" and {len(unique) - limit} more" * (len(unique) > limit)


def checked(*runs: Rows, strict: bool = True, uses_tolerance: bool = True) -> list[list[Row]]:
    """The runs without repeated trials. Warns of each fault, but if `strict` raises on a fatal one."""
    faults: list[Fault] = []
    distinct = [_without_repeats(listed(rows), faults) for rows in runs]
    case_of = case_function(*distinct)
    cases: dict[Case, list[Row]] = {}
    for row in (row for rows in distinct for row in rows):
        cases.setdefault(case_of(row), []).append(row)
    faults += (fault for rows in cases.values() if len(rows) > 1 for fault in _differences(rows, uses_tolerance))
    faults += _across_cases([row for rows in distinct for row in rows], uses_tolerance)
    if strict and (fatal := next((fault for fault in faults if fault.is_fatal), None)):
        raise RangeError(f"these rows cannot be compared: {fatal.text}")
    for text in dict.fromkeys(fault.text for fault in faults):
        warn(text)
    return distinct


def _without_repeats(rows: list[Row], faults: list[Fault]) -> list[Row]:
    """A later row replaces one that ended in an error, a crash or a timeout, as a retry does."""
    kept: dict[Key, Row] = {}
    conflicting = []
    for row in rows:
        if (earlier := kept.get(row.key)) and not earlier.failure and earlier != row:
            conflicting.append(row)
        else:
            kept[row.key] = row
    if conflicting:
        trials = some(f"{row.solver} on {described(row)}" for row in conflicting)
        faults.append(
            Fault(f"there are different results for {trials}; keep one, or give the runs different names", True)
        )
    if repeats := len(rows) - len(kept) - len(conflicting):
        faults.append(Fault(f"{repeats} rows repeat a trial, which counts once", False))
    return [*kept.values(), *conflicting]


def _values(rows: Iterable[Row], name: str) -> list[object]:
    return list(dict.fromkeys(getattr(row.settings, name) for row in rows if row.settings))


def _were_run_with(name: str, values: list[object]) -> str:
    return f"they were run with {' and with '.join(f'{name}={value}' for value in values)}"


def _differences(rows: list[Row], uses_tolerance: bool) -> Iterator[Fault]:
    """The faults among the rows of one case. For rows without settings, compare the tolerance and F(x0) instead."""
    run = [row for row in rows if not row.recorded]
    for name in ("seed", "spread") if rows[0].start else ():
        if len(values := _values(run, name)) > 1:
            yield Fault(f"{_were_run_with(name, values)}, and so from different starts", True)
    if len(budgets := _values(run, "budget")) > 1:
        largest = max(row.settings.budget for row in run if row.settings)
        cut = any(row.status == "budget" and row.settings and row.settings.budget < largest for row in run)
        yield Fault(_were_run_with("budget", budgets) + ", and the smaller one stopped some trials" * cut, cut)
    for name in ("rtol", "atol", "feasibility") if uses_tolerance else ("feasibility",):
        if len(values := _values(rows, name)) > 1:
            yield Fault(f"{_were_run_with(name, values)}, and so judged differently", True)
    if uses_tolerance and not all(row.settings for row in rows) and _differ(row.tolerance for row in rows):
        yield Fault("they were judged with different tolerances", True)
    editions = sorted({row.edition for row in rows})
    if len(editions) > 1:
        yield Fault(f"the editions {' and '.join(editions)} are compared with each other", False)
    elif _differ(row.f0 for row in rows):
        yield Fault("some were run from different starts, where F has different values", len(run) == len(rows))
    if {"calls", "points"} <= {row.counting for row in rows}:
        text = "some rows count each call as an evaluation, and others each point; a solver that asks for one partial"
        yield Fault(f"{text} function at a time, or SciPy's on the epigraph form, costs more in the former", False)


def _differ(values: Iterable[float]) -> bool:
    finite = [value for value in values if math.isfinite(value)]
    return bool(finite) and not math.isclose(min(finite), max(finite), rel_tol=1e-6)


def _across_cases(rows: list[Row], uses_tolerance: bool) -> Iterator[Fault]:
    """Settings that differ between problems. They make no comparison wrong, but deserve a warning."""
    for name in Settings._fields:
        applying = (row for row in rows if name in ("rtol", "atol", "feasibility") or not row.recorded)
        if len(values := _values(applying, name)) > 1 and (uses_tolerance or name not in ("rtol", "atol")):
            yield Fault(_were_run_with(name, values), False)


def common_cases(rows: list[Row], consequence: str) -> set[Case]:
    """The cases that every solver has. Warns of the others, and of starts that only some problems have."""
    case_of, solvers = case_function(rows), list(dict.fromkeys(row.solver for row in rows))
    held = {(row.solver, case_of(row)) for row in rows}
    counts = Counter(case for _, case in held)
    common = {case for case, count in counts.items() if count == len(solvers)}
    if uneven := [row for row in rows if case_of(row) not in common]:
        lacking = (name for name in solvers if any((name, case) not in held for case in counts.keys() - common))
        warn(
            f"{len(counts) - len(common)} of {len(counts)} cases were not run by {some(lacking)}, {consequence}: "
            + some(f"{described(row)} (n = {row.n})" for row in uneven)
        )
    starts = set(Counter(case[:3] for case in {_case(row) for row in rows}).values())
    if len(starts) > 1:
        warn(f"the problems have from {min(starts)} to {max(starts)} starts, so some weigh more than others")
    return common
