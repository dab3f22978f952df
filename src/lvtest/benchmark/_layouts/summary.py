"""The layout with a line for each problem: each solver's successes among its starts, best F and mean counts."""

from __future__ import annotations

from itertools import chain

from .._comparable import Case, by_case, common_cases, warn
from .._naming import enumerate_some
from .._row import Row, has_feasible_result
from . import side_by_side
from .cells import COUNTS, amount_text, result_text, total_of
from .grid import ABSENT, Cell, Column, Request, Table

COLUMNS = ("solved", "f", *COUNTS, "seconds")
_LEGEND = (
    "Solved: the successes among the starts, or ? with no known optimum. Best: of the feasible results. Counts and "
    "times are means over all starts, solved or not. † solved from no start; ‡ every trial ended in an error, a crash "
    "or a timeout; – not run, not counted, or not known. Totals add up the problems that every solver ran."
)


def table(rows: list[Row], request: Request) -> Table:
    problems = _by_problem(rows)
    _warn_of_other_starts(problems)
    varying = side_by_side.varying_fields(problems, ("q",))
    names = side_by_side.names_by_solver(rows, request, ["solved", "f"])
    if request.is_exact:
        names = {solver: _with_starts(own) for solver, own in names.items()}
    trials = {problem: side_by_side.by_solver(own) for problem, own in problems.items()}

    body = []
    for problem, own in problems.items():
        line = side_by_side.problem_cells(own[0], varying, request.is_exact)
        for solver in names:
            line += _solver_cells(trials[problem].get(solver, []), names[solver], request)
        body.append(line)

    common = common_cases(problems, "and are left out of the totals")
    columns = side_by_side.problem_columns(varying)
    totals = [Cell("Total")] + [Cell("")] * (len(columns) - 1)
    for solver in names:
        groups = [trials[problem][solver] for problem in common]
        for name in names[solver]:
            columns.append(Column(_title(name, request), solver))
            totals.append(Cell("" if name == "f" or not groups else _total(groups, name, request.is_exact)))
    return Table(columns, body, totals, side_by_side.notes(_LEGEND, rows))


def _by_problem(rows: list[Row]) -> dict[Case, list[Row]]:
    """The rows of all starts, under the case of start 0."""
    problems: dict[Case, list[Row]] = {}
    for (problem, n, q, _, *edition), own in by_case(rows).items():
        problems.setdefault((problem, n, q, 0, *edition), []).extend(own)
    return problems


def _warn_of_other_starts(problems: dict[Case, list[Row]]) -> None:
    uneven = []
    for rows in problems.values():
        starts = {frozenset(row.start for row in own) for own in side_by_side.by_solver(rows).values()}
        if len(starts) > 1:
            uneven.append(rows[0].problem)
    if uneven:
        warn(f"the solvers were run from different starts on {enumerate_some(uneven)}")


def _with_starts(names: list[str]) -> list[str]:
    """A spreadsheet reads 3/5 as a date, so CSV has a column for each of the two numbers."""
    return [each for name in names for each in (("solved", "starts") if name == "solved" else (name,))]


def _title(name: str, request: Request) -> str:
    if name == "f":
        return "best gap" if request.show == "gap" else "best F"
    is_mean = name not in ("solved", "starts")
    return f"mean {name}" if is_mean and request.is_exact else name  # CSV has no legend to say so


def _solver_cells(rows: list[Row], names: list[str], request: Request) -> list[Cell]:
    if not rows:
        return [ABSENT] * len(names)
    feasible = [row for row in rows if has_feasible_result(row)]
    cells = []
    for name in names:
        if name == "f":
            cells.append(Cell(result_text(min(feasible, key=lambda row: row.f), request) if feasible else ""))
        else:
            text = _total([rows], name, request.is_exact)
            cells.append(Cell(text) if text else ABSENT)

    mark = ""
    if all(row.failure for row in rows):
        mark = "failed"
    elif not feasible or all(row.verdict == "missed" for row in rows):
        mark = "missed"
    return side_by_side.with_mark(cells, names, mark)


def _total(groups: list[list[Row]], name: str, is_exact: bool) -> str:
    """The successes, or the sum of the means, of one solver. A group has the starts of one problem."""
    rows = list(chain.from_iterable(groups))
    if name in ("solved", "starts"):
        judged = [row for own in groups if any(each.verdict != "unknown" for each in own) for row in own]
        starts = len(judged or rows)
        solved = str(sum(row.solved for row in judged)) if judged else ""
        if name == "starts":
            return str(starts)
        return solved if is_exact else f"{solved or '?'}/{starts}"
    sum_of_means: float = 0
    for own in groups:
        total = total_of(own, name, is_exact)
        if total is None:
            return ""
        sum_of_means += total / len(own) if len(own) > 1 else total  # a single count stays an integer
    return amount_text(sum_of_means, rows, name, is_exact)
