"""The layout that papers print: a line for each problem and start, with F and the counts of each solver."""

from __future__ import annotations

import math
from itertools import chain

from .._comparable import by_case, common_cases
from .._naming import violation_text
from .._row import Row, has_feasible_result
from . import side_by_side
from .cells import COUNTS, amount_text, mark_of, result_text, total_of
from .grid import ABSENT, Cell, Column, Request, Table

COLUMNS = ("f", "violation", *COUNTS, "seconds")
_LEGEND = (
    "† not solved; ‡ ended in an error, a crash or a timeout; – not run, not counted, or not known. Bold: solved with "
    "the fewest evaluations, of those counted; or, with no known optimum, the lowest value. Totals cover the rows that "
    "every solver ran."
)


def table(rows: list[Row], request: Request) -> Table:
    cases = by_case(rows)
    varying = side_by_side.varying_fields(cases, ("q", "start"))
    names = side_by_side.names_by_solver(rows, request, ["f"])
    if request.is_exact:
        names = {solver: [*own, "mark"] for solver, own in names.items()}

    body = []
    for own in cases.values():
        line = side_by_side.problem_cells(own[0], varying, request.is_exact)
        row_of = {row.solver: row for row in own}
        best = _best_solvers(own)
        for solver in names:
            line += _solver_cells(row_of.get(solver), solver in best, names[solver], request)
        body.append(line)

    common = common_cases(cases, "and are left out of the totals")
    common_rows = side_by_side.by_solver(chain.from_iterable(common.values()))
    columns = side_by_side.problem_columns(varying)
    totals = [Cell("Total"), Cell("solved, counts")] + [Cell("")] * (len(columns) - 2)
    f_title = "gap" if request.show == "gap" else "F"
    for solver in names:
        for name in names[solver]:
            columns.append(Column(f_title if name == "f" else name, solver))
            totals.append(Cell(_total(common_rows.get(solver, []), name, request.is_exact)))
    return Table(columns, body, totals, side_by_side.notes(_LEGEND, rows))


def _best_solvers(rows: list[Row]) -> set[str]:
    if all(math.isnan(row.target) for row in rows):
        feasible = [row for row in rows if has_feasible_result(row)]
        lowest = min((row.f for row in feasible), default=None)
        return {row.solver for row in feasible if row.f == lowest}
    # A row that lacks one count may be the cheapest or not. If it may be, no row is known to be.
    costs = [((row.nfev or 0) + (row.ngev or 0), row) for row in rows if row.solved and row.counted]
    least = min((cost for cost, _ in costs), default=None)
    return {row.solver for cost, row in costs if cost == least and None not in (row.nfev, row.ngev)}


def _solver_cells(row: Row | None, is_best: bool, names: list[str], request: Request) -> list[Cell]:
    if row is None:
        return [Cell("absent") if name == "mark" else ABSENT for name in names]
    cells = [_cell(row, name, is_best, request) for name in names]
    return side_by_side.with_mark(cells, names, mark_of(row))


def _cell(row: Row, name: str, is_best: bool, request: Request) -> Cell:
    if name == "mark":
        return Cell(mark_of(row) or ("best" if is_best else ""))
    if name == "f":
        return Cell(result_text(row, request), is_best)
    if name != "violation":
        text = _total([row], name, request.is_exact)
    elif math.isnan(row.violation):
        text = ""
    else:
        text = repr(row.violation) if request.is_exact else violation_text(row)
    return Cell(text, is_best) if text else ABSENT


def _total(rows: list[Row], name: str, is_exact: bool) -> str:
    """Of one solver's rows."""
    if name == "f":
        solved = sum(row.solved for row in rows)
        judged = sum(row.verdict != "unknown" for row in rows)
        return f"{solved} of {judged}"
    if name in ("mark", "violation") or not rows:
        return ""
    return amount_text(total_of(rows, name, is_exact), rows, name, is_exact)
