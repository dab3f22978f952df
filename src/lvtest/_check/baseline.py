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
    """Rows pair by problem, solver, start and order. Two files of one solver each pair whatever it is called."""
    by_solver = any(len({row.solver for row in rows}) > 1 for rows in (old, new))
    by_start = all(any(row.start for row in rows) for rows in (old, new))
    before, after = (dict(_keyed(rows, by_solver, by_start)) for rows in (old, new))
    changed = [
        (row, ", ".join(_changes(before[key], row)) if key in before else "only in this file")
        for key, row in after.items()
    ]
    changed += [(row, "only in the baseline") for key, row in before.items() if key not in after]

    has_namesakes = any(len({(row.problem.id, row.solver) for row in rows}) < len(rows) for rows in (old, new))
    found = []
    for row, what in changed:
        place = {"line": str(row.line), "n": str(row.problem.n)} if has_namesakes else {}
        if what:
            found.append(
                {"problem": row.problem.id, "name": row.problem.name, "solver": row.solver, **place, "what": what}
            )
    return found


def _keyed(rows: list[Checked], by_solver: bool, by_start: bool) -> Iterator[tuple[Hashable, Checked]]:
    seen = Counter[Hashable]()
    for row in rows:
        solver = row.solver if by_solver else ""
        start = row.start if by_start else ""
        key = row.problem.id, *row.problem.sizes.values(), solver, start
        seen[key] += 1
        yield (key, seen[key]), row


def uncompared_counts(old: list[Checked], new: list[Checked]) -> list[str]:
    before, after = ({name for row in rows for name, count in row.counts.items() if count} for rows in (old, new))
    where = {name: "the baseline" if name in before else "this file" for name in COUNTS if name in before ^ after}
    notes = [f"{name} is not compared, since only {source} has it" for name, source in where.items()]
    if have_other_counting(row.stored for row in (*old, *new) if row.stored):
        notes.append("counts are not compared where one file counts each call, and the other each point")
    return notes if before | after else ["no count is compared, since neither file has one"]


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


def _changes(old: Checked, new: Checked) -> Iterator[str]:
    if old.stored and new.stored and old.stored.recorded and new.stored.recorded:
        yield from _parting(old.stored, new.stored)
    if old.judgement.verdict != new.judgement.verdict:
        yield f"{old.judgement.verdict} became {new.judgement.verdict}"
    before, after = (Decimal(repr(row.judgement.f)) if row.typed.is_nan() else row.typed for row in (old, new))
    if not same_figure(before, after):
        yield f"F {before:.17g} became {after:.17g}"
    if old.stored and new.stored and have_other_counting([old.stored, new.stored]):
        return
    for name, count in new.counts.items():
        if count and old.counts.get(name) not in (None, "", count):
            yield f"{name} {old.counts[name]:.20} became {count:.20}"
