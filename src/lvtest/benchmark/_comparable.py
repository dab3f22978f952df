"""Checks that rows can be compared with each other. It refuses what would be wrong, and warns of what could mislead."""

from __future__ import annotations

import math
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import combinations

from .._core.base.errors import RangeError
from .._core.problems.landscape import UNBOUNDED
from ._editions import differing
from ._naming import case_namer, enumerate_some
from ._reported import UNKNOWN_START
from ._row import LIMITS, Key, Row, is_trial, most_evaluations, stopping_budget

Case = tuple[object, ...]
"""A problem at one size, from one start."""


class MixedRowsWarning(UserWarning):
    """Rows differ in a way that the reader of a comparison should know."""


def warn(text: str) -> None:
    """Warn at the user's own line, however deep the call is."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__name__")).startswith("lvtest."):
        level += 1
        frame = frame.f_back
    warnings.warn(text, MixedRowsWarning, stacklevel=level)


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
        _object([f"there are different results for {trials}; keep one, or give the solvers different names"], is_strict)
    if repeats := len(rows) - len(kept) - len(conflicting):
        warn(f"{repeats} rows repeat a trial, which counts once")
    return [*kept.values(), *conflicting]


def require_comparable(
    cases: Iterable[list[Row]], limits: Collection[str] = LIMITS, is_strict: bool = True, pairs_starts: bool = True
) -> None:
    """Raise, or if not strict warn, unless the rows of each case have one start and agree in these limits.

    A report that pairs no starts is only warned of other starts.
    """
    faults: list[str] = []
    tolerated: list[str] = []
    for rows in cases:
        (faults if pairs_starts else tolerated).extend(_other_starts(rows))
        faults += _other_limits(rows, limits)
    _object(faults, is_strict)
    _object(tolerated, is_strict=False)


def _object(faults: list[str], is_strict: bool) -> None:
    if faults and is_strict:
        raise RangeError(f"these rows cannot be compared: {faults[0]}")
    for text in dict.fromkeys(faults):
        warn(text)


def _other_starts(rows: list[Row]) -> Iterator[str]:
    """A recorded program may begin at any point, so nothing tells its start."""
    # A changed problem's row from before the field `start_id` shows its start only by F there.
    start_ids = {row.start_id for row in rows if not row.recorded and (row.start_id or not row.modified)}
    if len(start_ids) > 1:
        how = "is not known" if UNKNOWN_START in start_ids else "is not the same point for all"
        yield f"start {rows[0].start} of {rows[0].problem} {how}, so some may be from different starts"
        return
    trials = [row for row in rows if is_trial(row)]
    for name in ("seed", "spread") if rows[0].start and not any(start_ids) else ():
        if text := _differing_setting(trials, name):
            yield f"{text}, and so from different starts"
    # Beside a start of the user's own, a recorded row is meant to be from that one.
    if _have_other_f0(rows if any(start_ids) else [row for row in rows if not row.recorded]):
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
    problems_by_editions: dict[str, list[str]] = {}
    has_other_starts = False
    for rows in cases:
        editions = sorted({row.edition for row in rows})
        if len(editions) > 1 and any(differing(*pair) for pair in combinations(rows, 2)):
            problems_by_editions.setdefault(" and ".join(editions), []).append(rows[0].problem)
        else:
            has_other_starts |= _differ(row.f0 for row in rows)
    for editions_text, problems in problems_by_editions.items():
        warn(f"the editions {editions_text} are compared with each other, and differ on {enumerate_some(problems)}")
    if has_other_starts:
        warn("some were run from different starts, where F has different values")


def have_other_counting(rows: Iterable[Row]) -> bool:
    return {"calls", "points"} <= {row.counting for row in rows}


def warn_of_counting(cases: Iterable[list[Row]]) -> None:
    if any(map(have_other_counting, cases)):
        warn(
            "some rows count each call as an evaluation, and others each point; a solver that asks for one partial "
            "function at a time, or SciPy's on the epigraph form, costs more in the former"
        )


def warn_of_budgets(cases: Iterable[list[Row]]) -> None:
    """Warn where one solver is stopped unsolved, and another solves the case with more than that budget."""
    favoured = []
    stopped = []
    for rows in cases:
        unsolved = {row.solver: stopping_budget(row) for row in rows if not row.solved}
        for solver, budget in unsolved.items():
            if budget and (beyond := [row.solver for row in rows if row.solved and _spent_to_solve(row) > budget]):
                favoured += beyond
                stopped.append(solver)
    if favoured:
        warn(
            f"the budgets favour {enumerate_some(favoured)}, which solved cases with more evaluations than the budget "
            f"that stopped {enumerate_some(stopped)}; benchmark.judge, or --budget on stored rows, gives all the same"
        )


def _spent_to_solve(row: Row) -> int:
    counts = counts_at_first_pass(row, row.target, row.tolerance)
    return max(counts) if counts else most_evaluations(row)


def counts_at_first_pass(row: Row, target: float, gap: float) -> tuple[int, int] | None:
    """nfev and ngev when F - target <= gap first held at a feasible point. None if it never did, but by divergence."""
    for at, (nfev, f) in enumerate(row.history):
        if f - target <= gap:
            margin = gap if math.isnan(row.tolerance) else max(gap, row.tolerance)
            if f < min(row.f, target) - margin and row.problem in UNBOUNDED:
                return None
            return nfev, row.ngev_history[at] if row.ngev_history else row.ngev or 0
    return None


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
