"""A run against the published results of another solver: on the problems that the run has, whatever its labels."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._core.base.errors import RangeError
from .._tables.reading import Reading
from ..benchmark._comparable import have_other_counting
from ..benchmark._row import Row
from .baseline import Pair, changes, described, edition_changes, have_same_f, most_digits, uncompared_counts
from .checked import Checked


def published_differences(
    published: list[Checked], run: list[Checked], rows: list[Row], limits: Mapping[str, Any], reading: Reading
) -> list[dict[str, str]]:
    """What differs in each row that does. `rows` are those of the `run`; what is not compared is noted in `reading`."""
    pairs = _pairs(published, run, rows, reading)
    reading.assumed += uncompared_counts([old for old, _ in pairs], [new for _, new in pairs])
    reading.warnings += edition_changes(pairs)

    digits = most_digits(published), most_digits(run)
    changed = []
    best_points = 0
    for old, new in pairs:
        if not have_same_f(old, new, digits) and _is_best_of_same_run(old, new):
            best_points += 1
        elif what := ", ".join(changes(old, new, digits, limits, is_published=True)):
            changed.append((new, what))
    if best_points:
        reading.assumed.append(
            f"a lower F with the same counts is no difference, in {best_points} of the rows: a recorded row holds the "
            "best F that was evaluated, and the authors print that of the last iterate"
        )
    return described(changed, [run])


def _pairs(published: list[Checked], run: list[Checked], rows: list[Row], reading: Reading) -> list[Pair]:
    by_problem = {(row.problem.id, row.problem.n): row for row in published}
    solver = published[0].solver
    pairs = []
    lacking: dict[str, None] = {}
    elsewhere = 0
    for new, row in zip(run, rows, strict=True):
        # A bare name, such as CB2, stands for its problem in each collection that has it.
        keys = ((id, row.n) for id in (row.problem, *sorted(new.ids)))
        old = next((by_problem[key] for key in keys if key in by_problem), None)
        if old is None:
            lacking[f"{row.problem} at n = {row.n}" if "n" in new.problem.sizes else row.problem] = None
        elif row.start or row.start_id or row.modified:
            elsewhere += 1
        else:
            pairs.append((old, new))

    if not pairs and elsewhere:
        raise RangeError(f"nothing can be compared with {solver}: no row of its problems is from the published start")
    if not pairs:
        collections = " and ".join(dict.fromkeys(row.problem.collection for row in published))
        raise RangeError(f"the rows have no problem in common with {solver}, whose results are on {collections}")
    reading.assumed.append(f"{len(pairs)} of the {len(run)} rows are compared with {solver}")
    if lacking:
        reading.assumed.append(f"these are not compared, since the baseline lacks them: {', '.join(lacking)}")
    if elsewhere:
        reading.assumed.append(f"further starts and changed problems are not compared: {elsewhere} of the rows")
    return pairs


def _is_best_of_same_run(old: Checked, new: Checked) -> bool:
    """Whether a recorded row has the published counts, and a lower F at a point that counts."""
    published = old.stored
    row = new.stored
    if not (published and row and row.recorded) or row.failure or have_other_counting([published, row]):
        return False
    found = new.judgement
    is_invalid = found.verdict == "missed" and found.gap <= found.tolerance  # infeasible, or diverged
    return (row.nfev, row.ngev) == (published.nfev, published.ngev) and found.f < published.f and not is_invalid
