"""Checks that rows can be compared with each other. It refuses what would be wrong, and warns of what could mislead."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from .._base.errors import RangeError
from ._naming import case_namer, enumerate_some
from ._row import LIMITS, Key, Row, stopping_budget

Case = tuple[object, ...]
"""A problem at one size, from one start."""


class MixedRowsWarning(UserWarning):
    """Rows differ in a way that the reader of a comparison should know."""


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


def by_case(*runs: Sequence[Row]) -> dict[Case, list[Row]]:
    case_of = case_function(*runs)
    cases: dict[Case, list[Row]] = {}
    for rows in runs:
        for row in rows:
            cases.setdefault(case_of(row), []).append(row)
    return cases


def without_repeats(rows: list[Row], is_strict: bool = True) -> list[Row]:
    """Equal rows count once. A later row replaces one that ended in an error, a crash or a timeout, as a retry does."""
    kept: dict[Key, Row] = {}
    conflicting = []
    for row in rows:
        if (earlier := kept.get(row.key)) and not earlier.failure and earlier != row:
            conflicting.append(row)
        else:
            kept[row.key] = row
    if conflicting:
        name_of = case_namer(rows)
        trials = enumerate_some(f"{row.solver} on {name_of(row)}" for row in conflicting)
        _object([f"there are different results for {trials}; keep one, or give the runs different names"], is_strict)
    if repeats := len(rows) - len(kept) - len(conflicting):
        warn(f"{repeats} rows repeat a trial, which counts once")
    return [*kept.values(), *conflicting]


def require_comparable(cases: Iterable[list[Row]], limits: Collection[str] = LIMITS, is_strict: bool = True) -> None:
    """Raise, or if not strict warn, unless the rows of each case have one start and agree in these limits."""
    faults: list[str] = []
    for rows in cases:
        faults += _other_starts(rows)
        faults += _other_limits(rows, limits)
    _object(faults, is_strict)


def _object(faults: list[str], is_strict: bool) -> None:
    if faults and is_strict:
        raise RangeError(f"these rows cannot be compared: {faults[0]}")
    for text in dict.fromkeys(faults):
        warn(text)


def _other_starts(rows: list[Row]) -> Iterator[str]:
    run = [row for row in rows if not row.recorded]
    for name in ("seed", "spread") if rows[0].start else ():
        if text := _differing_setting(run, name):
            yield f"{text}, and so from different starts"
    if _have_other_f0(run):
        yield "some were run from different starts, where F has different values"


def _have_other_f0(rows: list[Row]) -> bool:
    return len({row.edition for row in rows}) == 1 and _differ(row.f0 for row in rows)


def _other_limits(rows: list[Row], limits: Collection[str]) -> Iterator[str]:
    advice = "benchmark.judge gives them the same"
    for name in limits:
        if text := _differing_setting(rows, name):
            yield f"{text}, and so judged differently; {advice}"
    if "rtol" in limits and not all(row.settings for row in rows) and _differ(row.tolerance for row in rows):
        yield f"they were judged with different tolerances; {advice}"
    if any(row.modified for row in rows) and len({repr(row.target) for row in rows}) > 1:
        yield f"some were run on a variant of {rows[0].problem} that has another optimum"


def _differing_setting(rows: Iterable[Row], name: str) -> str:
    values = dict.fromkeys(getattr(row.settings, name) for row in rows if row.settings)
    if len(values) < 2:
        return ""
    return f"they were run with {' and with '.join(f'{name}={value}' for value in values)}"


def _differ(values: Iterable[float]) -> bool:
    finite = [value for value in values if math.isfinite(value)]
    return bool(finite) and not math.isclose(min(finite), max(finite), rel_tol=1e-6)


def warn_of_other_problems(cases: Iterable[list[Row]]) -> None:
    """A recorded program has its library's edition, and may begin at any point."""
    texts = []
    for rows in cases:
        editions = sorted({row.edition for row in rows})
        if len(editions) > 1:
            texts.append(f"the editions {' and '.join(editions)} are compared with each other")
        elif _have_other_f0(rows):
            texts.append("some were run from different starts, where F has different values")
    for text in dict.fromkeys(texts):
        warn(text)


def have_other_counting(rows: Iterable[Row]) -> bool:
    return {"calls", "points"} <= {row.counting for row in rows}


def warn_of_counting(cases: Iterable[list[Row]]) -> None:
    if any(map(have_other_counting, cases)):
        warn(
            "some rows count each call as an evaluation, and others each point; a solver that asks for one partial "
            "function at a time, or SciPy's on the epigraph form, costs more in the former"
        )


def warn_of_budgets(cases: Iterable[list[Row]], spent_to_solve: Callable[[Row], int | None]) -> None:
    """Warn where one solver is stopped unsolved, and another solves the case with more than that budget.

    `spent_to_solve` is the larger of a row's two counts when it solved its case, or None if it did not.
    """
    favoured = []
    stopped = []
    for rows in cases:
        unsolved = {row.solver: stopping_budget(row) for row in rows if spent_to_solve(row) is None}
        for solver, budget in unsolved.items():
            if budget and (beyond := [row.solver for row in rows if (spent_to_solve(row) or 0) > budget]):
                favoured += beyond
                stopped.append(solver)
    if favoured:
        warn(
            f"the budgets favour {enumerate_some(favoured)}, which solved cases with more evaluations than the budget "
            f"that stopped {enumerate_some(stopped)}; benchmark.judge, or --budget on a stored run, gives all the same"
        )


def spent_by_solved(row: Row) -> int | None:
    """For `warn_of_budgets`, where the verdict decides."""
    if not row.solved:
        return None
    return max(counts_at_first_pass(row, row.target, row.tolerance))


def counts_at_first_pass(row: Row, target: float, gap: float) -> tuple[int, int]:
    """nfev and ngev when F - target <= gap first held at a feasible point. The totals if that point had diverged."""
    for at, (nfev, f) in enumerate(row.history):
        if f - target <= gap:
            margin = gap if math.isnan(row.tolerance) else max(gap, row.tolerance)
            if f < min(row.f, target) - margin:
                break
            return nfev, row.ngev_history[at] if row.ngev_history else row.ngev
    return row.nfev, row.ngev


def common_cases(cases: dict[Case, list[Row]], consequence: str) -> dict[Case, list[Row]]:
    """The cases that every solver has. Warns of the others."""
    solvers = dict.fromkeys(row.solver for rows in cases.values() for row in rows)
    held = {case: {row.solver for row in rows} for case, rows in cases.items()}
    uneven = [case for case in cases if len(held[case]) < len(solvers)]
    if uneven:
        name_of = case_namer(rows[0] for rows in cases.values())
        lacking = enumerate_some(name for name in solvers if any(name not in held[case] for case in uneven))
        which = enumerate_some(name_of(cases[case][0]) for case in uneven)
        warn(f"{len(uneven)} of {len(cases)} cases were not run by {lacking}, {consequence}: {which}")
    return {case: rows for case, rows in cases.items() if len(held[case]) == len(solvers)}


def warn_of_weights(cases: Iterable[Case]) -> None:
    starts = set(Counter(case[:3] for case in {case[:4] for case in cases}).values())
    if len(starts) > 1:
        warn(f"the problems have from {min(starts)} to {max(starts)} starts, so some weigh more than others")
