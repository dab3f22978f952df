"""The rows that differ between two checked files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from .._base.digits import FEWEST_DIGITS, Precision
from .._optima.rounded import judge_rounded, rounding_effect
from .._tables.headings import COUNTS
from ..benchmark._comparable import have_other_counting
from ..benchmark._row import Row
from .checked import Checked

_ALL_DIGITS = 16
"""A file with a figure this long prints floats in full, so its short figures are exact."""
_DIGITS_OF_G = 6
"""The default precision of the format %g."""


def differences(old: list[Checked], new: list[Checked], limits: Mapping[str, Any]) -> list[dict[str, str]]:
    """What differs in each row that does."""
    has_namesakes = any(len({(row.problem.id, row.solver) for row in rows}) < len(rows) for rows in (old, new))
    found = []
    for row, what in _changed_rows(old, new, limits):
        difference = {"problem": row.problem.id, "name": row.problem.name, "solver": row.solver}
        if has_namesakes:
            difference |= {"line": str(row.line), "n": str(row.problem.n)}
        difference["what"] = what
        found.append(difference)
    return found


def _changed_rows(old: list[Checked], new: list[Checked], limits: Mapping[str, Any]) -> Iterator[tuple[Checked, str]]:
    """Rows pair by problem, solver, start and order. Two files of one solver each pair whatever it is called."""
    by_solver = any(len({row.solver for row in rows}) > 1 for rows in (old, new))
    by_start = any(row.start for row in old) and any(row.start for row in new)
    before = _by_key(old, by_solver, by_start)
    after = _by_key(new, by_solver, by_start)
    digits = _most_digits(old), _most_digits(new)
    for key, row in after.items():
        if key not in before:
            yield row, "only in this file"
        elif what := ", ".join(_changes(before[key], row, digits, limits)):
            yield row, what
    for key, row in before.items():
        if key not in after:
            yield row, "only in the baseline"


def _by_key(rows: list[Checked], by_solver: bool, by_start: bool) -> dict[Hashable, Checked]:
    """Rows that are otherwise alike are told apart by their order."""
    seen = Counter[Hashable]()
    found: dict[Hashable, Checked] = {}
    for row in rows:
        solver = " ".join(row.solver.split()) if by_solver else ""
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


def _most_digits(rows: list[Checked]) -> int:
    return Precision.of(row.typed for row in rows).digits


def _radius(row: Checked, most_digits: int) -> Decimal:
    """How far printing may have moved its F. `most_digits` is the length of its file's longest figure."""
    if row.stored:
        return Decimal(0)
    if row.typed.is_nan():
        return Decimal(rounding_effect(row.problem, row.x))
    _, digits, exponent = row.typed.as_tuple()
    has_decimals = int(exponent) < -1 and (len(digits) > 1 or not row.typed)  # as 3.81e-07 and 0.000 have
    if len(digits) >= FEWEST_DIGITS or (has_decimals and most_digits < _ALL_DIGITS):
        return Decimal(5).scaleb(int(exponent) - 1)
    if (digits[-1] == 0 and int(exponent) == -1) or not row.typed:  # 2.0 and 0 are printed for exact values
        return Decimal(0)
    # Such as 2 or 7.2, which has lost its zeros.
    return Decimal(5).scaleb(row.typed.adjusted() - max(most_digits, _DIGITS_OF_G))


def _have_same_f(old: Checked, new: Checked, digits: tuple[int, int]) -> bool:
    before = _figure_of_f(old)
    after = _figure_of_f(new)
    if not (before.is_finite() and after.is_finite()):
        return str(before) == str(after)
    if float(before) == float(after):
        return True
    radii = _radius(old, digits[0]), _radius(new, digits[1])
    # A shorter figure is a longer one rounded; but the error that x causes adds to that of a figure.
    allowed = sum(radii) if old.x or new.x else max(radii)
    return not Decimal(allowed).is_nan() and abs(before - after) <= allowed


def _rests_on_figure(row: Checked, limits: Mapping[str, Any]) -> bool:
    """Whether F alone gives its verdict, and no violation or failure does."""
    alone = judge_rounded(row.problem, _figure_of_f(row), **limits)
    return row.judgement.rounded or alone.verdict == row.judgement.verdict


def _changes(old: Checked, new: Checked, digits: tuple[int, int], limits: Mapping[str, Any]) -> Iterator[str]:
    if old.stored and new.stored and old.stored.recorded and new.stored.recorded:
        yield from _parting(old.stored, new.stored)
    have_same_f = _have_same_f(old, new, digits)
    if old.judgement.verdict != new.judgement.verdict:
        is_by_digits = have_same_f and _rests_on_figure(old, limits) and _rests_on_figure(new, limits)
        if not is_by_digits or old.problem.edition != new.problem.edition:
            yield f"{old.judgement.verdict} became {new.judgement.verdict}"
    if not have_same_f:
        yield f"F {_figure_of_f(old):.17g} became {_figure_of_f(new):.17g}"
    if old.stored and new.stored and have_other_counting([old.stored, new.stored]):
        return
    for name, count in new.counts.items():
        if count and old.counts.get(name) not in (None, "", count):
            yield f"{name} {old.counts[name]:.20} became {count:.20}"
