"""The rows that differ between two checked files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from .._optima.rounded import judge_rounded, rounding_effect
from .._support.digits import FEWEST_DIGITS, Precision
from .._tables.headings import COUNTS
from .._tables.reading import Reading
from ..benchmark._comparable import have_other_counting
from ..benchmark._editions import differing
from ..benchmark._naming import enumerate_some
from ..benchmark._row import Row, is_trial
from .checked import Checked

_ALL_DIGITS = 16
"""A file with a number this long prints floats in full, so its short numbers are exact."""
_DIGITS_OF_G = 6
"""The default precision of the format %g."""


Pair = tuple[Checked, Checked]
"""A row of the baseline, and the row that is compared with it."""


def differences(
    old: list[Checked], new: list[Checked], limits: Mapping[str, Any], reading: Reading
) -> list[dict[str, str]]:
    """What differs in each row that does. What cannot be compared is noted in `reading`."""
    before, after = _keyed(old, new)
    reading.assumed += uncompared_counts(old, new)
    reading.warnings += edition_changes((before[key], row) for key, row in after.items() if key in before)

    digits = most_digits(old), most_digits(new)
    changed = []
    for key, row in after.items():
        if key not in before:
            changed.append((row, "only in this file"))
        elif what := ", ".join(changes(before[key], row, digits, limits)):
            changed.append((row, what))
    changed += [(row, "only in the baseline") for key, row in before.items() if key not in after]
    return described(changed, [old, new])


def described(changed: list[tuple[Checked, str]], files: list[list[Checked]]) -> list[dict[str, str]]:
    """Each row with what differs in it, and with what tells it from the other rows of the files."""
    has_namesakes = any(len({(row.problem.id, row.solver) for row in rows}) < len(rows) for rows in files)
    found = []
    for row, what in changed:
        difference = {"problem": row.problem.id, "name": row.problem.name, "solver": row.solver}
        if has_namesakes:
            difference |= {"line": str(row.line), "n": str(row.problem.n)}
        difference["what"] = what
        found.append(difference)
    return found


def _keyed(old: list[Checked], new: list[Checked]) -> tuple[dict[Hashable, Checked], dict[Hashable, Checked]]:
    """Rows pair by problem, solver, start and order. Two files of one solver each pair whatever it is called."""
    by_solver = any(len({row.solver for row in rows}) > 1 for rows in (old, new))
    old_starts, new_starts = _starts(old, new)
    return _by_key(old, old_starts, by_solver), _by_key(new, new_starts, by_solver)


def _start_of(row: Row, by_seed: bool) -> str:
    """A random start is told by its seed and spread too, if the other file has those."""
    if row.start_id:
        return row.start_id
    if by_seed and row.start and row.settings:
        return f"{row.start} {row.settings.seed} {row.settings.spread}"
    return str(row.start)


def _starts(old: list[Checked], new: list[Checked]) -> list[list[str]]:
    """What identifies the start of each row, in each of the two files."""
    stored = [[row.stored for row in rows if row.stored] for rows in (old, new)]
    if all(stored):
        # The rows of a changed problem from before the field `start_id` have only their numbers.
        unnamed = {
            row.problem for rows in stored for row in rows if row.modified and not row.start and not row.start_id
        }
        by_seed = all(is_trial(row) for rows in stored for row in rows)
        return [
            [str(row.start) if row.problem in unnamed else _start_of(row, by_seed) for row in rows] for rows in stored
        ]
    # Rows that were stored from a table are renumbered, so against a table only their order tells.
    is_renumbered = any(rows and all(row.source for row in rows) for rows in stored)
    by_start = any(row.start for row in old) and any(row.start for row in new) and not is_renumbered
    return [[row.start if by_start else "" for row in rows] for rows in (old, new)]


def _by_key(rows: list[Checked], starts: list[str], by_solver: bool) -> dict[Hashable, Checked]:
    """Rows that are otherwise alike are told apart by their order."""
    seen = Counter[Hashable]()
    found: dict[Hashable, Checked] = {}
    for row, start in zip(rows, starts, strict=True):
        solver = " ".join(row.solver.split()) if by_solver else ""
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


def edition_changes(pairs: Iterable[Pair]) -> list[str]:
    """A note of the problems on which the editions of two stored rows differ beyond rounding."""
    problems: dict[tuple[str, str], list[str]] = {}
    for old, new in pairs:
        if old.stored and new.stored and differing(old.stored, new.stored):
            problems.setdefault((old.stored.edition, new.stored.edition), []).append(new.problem.id)
    return [
        f"the editions differ on {enumerate_some(ids)}: the baseline is of {before}, and this file of {after}"
        for (before, after), ids in problems.items()
    ]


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


def most_digits(rows: list[Checked]) -> int:
    return Precision.of(row.typed for row in rows).digits


def _radius(row: Checked, longest: int) -> Decimal:
    """How far printing may have moved its F. `longest` is the length of its file's longest number."""
    if row.stored and not row.stored.source:
        return Decimal(0)
    if row.typed.is_nan():
        return Decimal(rounding_effect(row.problem, row.x))
    _, digits, exponent = row.typed.as_tuple()
    has_decimals = int(exponent) < -1 and (len(digits) > 1 or not row.typed)  # as 3.81e-07 and 0.000 have
    if len(digits) >= FEWEST_DIGITS or (has_decimals and longest < _ALL_DIGITS):
        return Decimal(5).scaleb(int(exponent) - 1)
    if (digits[-1] == 0 and int(exponent) == -1) or not row.typed:  # 2.0 and 0 are printed for exact values
        return Decimal(0)
    # Such as 2 or 7.2, which has lost its zeros.
    return Decimal(5).scaleb(row.typed.adjusted() - max(longest, _DIGITS_OF_G))


def have_same_f(old: Checked, new: Checked, digits: tuple[int, int]) -> bool:
    before = _figure_of_f(old)
    after = _figure_of_f(new)
    if not (before.is_finite() and after.is_finite()):
        return str(before) == str(after)
    if float(before) == float(after):
        return True
    radii = _radius(old, digits[0]), _radius(new, digits[1])
    # A shorter number is a longer one rounded; but the error that x causes adds to that of a number.
    allowed = sum(radii) if old.typed.is_nan() or new.typed.is_nan() else max(radii)
    return not Decimal(allowed).is_nan() and abs(before - after) <= allowed


def _rests_on_figure(row: Checked, limits: Mapping[str, Any]) -> bool:
    """Whether F alone gives its verdict, and no violation or failure does."""
    alone = judge_rounded(row.problem, _figure_of_f(row), **limits)
    return row.judgement.rounded or alone.verdict == row.judgement.verdict


def changes(
    old: Checked, new: Checked, digits: tuple[int, int], limits: Mapping[str, Any], is_published: bool = False
) -> Iterator[str]:
    """What differs in a pair. Published rows are as a rule of another edition, which is no change in the run."""
    if old.stored and new.stored and old.stored.recorded and new.stored.recorded:
        yield from _parting(old.stored, new.stored)
    is_same_f = have_same_f(old, new, digits)
    if old.judgement.verdict != new.judgement.verdict:
        is_by_digits = is_same_f and _rests_on_figure(old, limits) and _rests_on_figure(new, limits)
        if not is_by_digits or (old.problem.edition != new.problem.edition and not is_published):
            yield f"{old.judgement.verdict} became {new.judgement.verdict}"
    if not is_same_f:
        yield f"F {_figure_of_f(old):.17g} became {_figure_of_f(new):.17g}"
    if old.stored and new.stored and have_other_counting([old.stored, new.stored]):
        return
    for name, count in new.counts.items():
        if count and old.counts.get(name) not in (None, "", count):
            yield f"{name} {old.counts[name]:.20} became {count:.20}"
