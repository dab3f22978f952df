"""The rows that differ between two checked files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from decimal import Decimal
from itertools import zip_longest

from .._tables.headings import COUNTS
from .._tables.numerals import same_figure
from ..benchmark._comparable import have_other_counting
from ..benchmark._row import Row
from .checked import Checked


def differences(old: list[Checked], new: list[Checked]) -> list[dict[str, str]]:
    """What differs in each row that does."""
    has_namesakes = any(len({(row.problem.id, row.solver) for row in rows}) < len(rows) for rows in (old, new))
    found = []
    for row, what in _changed_rows(old, new):
        difference = {"problem": row.problem.id, "name": row.problem.name, "solver": row.solver}
        if has_namesakes:
            difference |= {"line": str(row.line), "n": str(row.problem.n)}
        difference["what"] = what
        found.append(difference)
    return found


def _changed_rows(old: list[Checked], new: list[Checked]) -> Iterator[tuple[Checked, str]]:
    """Rows pair by problem, solver, start and order. Two files of one solver each pair whatever it is called."""
    by_solver = any(len({row.solver for row in rows}) > 1 for rows in (old, new))
    by_start = any(row.start for row in old) and any(row.start for row in new)
    before = _by_key(old, by_solver, by_start)
    after = _by_key(new, by_solver, by_start)
    for key, row in after.items():
        if key not in before:
            yield row, "only in this file"
        elif what := ", ".join(_changes(before[key], row)):
            yield row, what
    for key, row in before.items():
        if key not in after:
            yield row, "only in the baseline"


def _by_key(rows: list[Checked], by_solver: bool, by_start: bool) -> dict[Hashable, Checked]:
    """Rows that are otherwise alike are told apart by their order."""
    seen = Counter[Hashable]()
    found: dict[Hashable, Checked] = {}
    for row in rows:
        solver = row.solver if by_solver else ""
        start = row.start if by_start else ""
        key = row.problem.id, *row.problem.sizes.values(), solver, start
        seen[key] += 1
        found[key, seen[key]] = row
    return found


def uncompared_counts(old: list[Checked], new: list[Checked]) -> list[str]:
    before = _counts_given(old)
    after = _counts_given(new)
    if not (before or after):
        return ["no count is compared, since neither file has one"]
    notes = []
    for name in COUNTS:
        if name in before - after:
            notes.append(f"{name} is not compared, since only the baseline has it")
        elif name in after - before:
            notes.append(f"{name} is not compared, since only this file has it")
    if have_other_counting(row.stored for row in (*old, *new) if row.stored):
        notes.append("counts are not compared where one file counts each call, and the other each point")
    return notes


def _counts_given(rows: list[Checked]) -> set[str]:
    return {name for row in rows for name, count in row.counts.items() if count}


def edition_changes(old: list[Checked], new: list[Checked]) -> list[str]:
    """A note, if two benchmark files were made with different editions."""
    before, after = (", ".join(sorted({row.stored.edition for row in rows if row.stored})) for rows in (old, new))
    if before and after and before != after:
        return [f"the editions differ: the baseline is of {before}, and this file of {after}"]
    return []


def _parting(old: Row, new: Row) -> Iterator[str]:
    """The first evaluation at which one run improves on its best value, and the other does not or does otherwise."""
    for before, after in zip_longest(old.history, new.history):
        if before != after:
            at = min(each[0] for each in (before, after) if each)
            what = [f"F = {each[1]!r}" if each and each[0] == at else "no improvement" for each in (before, after)]
            yield f"the histories part at evaluation {at} ({what[0]} became {what[1]})"
            return


def _figure_of_f(row: Checked) -> Decimal:
    """As it was typed; or, for a row that gives only its point, as it was computed."""
    return Decimal(repr(row.judgement.f)) if row.typed.is_nan() else row.typed


def _changes(old: Checked, new: Checked) -> Iterator[str]:
    if old.stored and new.stored and old.stored.recorded and new.stored.recorded:
        yield from _parting(old.stored, new.stored)
    if old.judgement.verdict != new.judgement.verdict:
        yield f"{old.judgement.verdict} became {new.judgement.verdict}"
    before = _figure_of_f(old)
    after = _figure_of_f(new)
    if not same_figure(before, after):
        yield f"F {before:.17g} became {after:.17g}"
    if old.stored and new.stored and have_other_counting([old.stored, new.stored]):
        return
    for name, count in new.counts.items():
        if count and old.counts.get(name) not in (None, "", count):
            yield f"{name} {old.counts[name]:.20} became {count:.20}"
