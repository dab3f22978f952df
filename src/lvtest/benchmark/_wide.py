"""The table that papers print: a row for each problem, and some columns for each solver."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._catalogue import get
from ._consistency import Case, case_function, common_cases
from ._profiles import has_feasible_result
from ._row import Row
from ._text import in_csv, in_latex, in_markdown

_SOLVERS_ON_A_PAGE = 3
_LEGEND = (
    "{missed} not solved; {failed} ended in an error, a crash or a timeout; {absent} not run, or not counted. Bold: "
    "solved with the fewest evaluations; or, with no known optimum, the lowest value. Totals cover the rows that every "
    "solver ran."
)


class _Cell(NamedTuple):
    text: str
    is_best: bool = False
    mark: str = ""
    """"missed" or "failed"; "absent" in place of a text."""


class _Table(NamedTuple):
    """Each row has the cells of its problem, and then those of each solver."""

    problem_titles: list[str]
    solver_titles: dict[str, list[str]]
    body: list[tuple[list[str], dict[str, list[_Cell]]]]
    totals: dict[str, list[str]]


def _figure(value: float) -> str:
    return f"{value:#.8g}" if 1e-3 <= abs(value) < 1e7 else f"{value:.2e}" if value else "0"


def _best(rows: list[Row]) -> list[Row]:
    if all(math.isnan(row.target) for row in rows):
        ranks = [(row.f, row) for row in rows if has_feasible_result(row)]
    else:
        ranks = [(float(row.nfev + row.ngev), row) for row in rows if row.solved and row.counted]
    return [row for rank, row in ranks if rank == min(rank for rank, _ in ranks)]


def _table(rows: list[Row], show: str, figure: Callable[[float], str]) -> _Table:
    case_of, common = case_function(rows), common_cases(rows, "and are left out of the totals")
    cases: dict[Case, dict[str, Row]] = {}
    counts: dict[str, list[str]] = {row.solver: ["nfev"] for row in rows}
    for row in rows:
        cases.setdefault(case_of(row), {})[row.solver] = row
        counts[row.solver] = ["nfev", "ngev"] if row.ngev else counts[row.solver]
    varying = [name for name in ("q", "start") if any(getattr(row, name) for row in rows)]
    varying += ["edition"] * (len({case_of(row) for row in rows}) > len({case_of(row)[:4] for row in rows}))
    body = []
    for own in cases.values():
        first, best = next(iter(own.values())), _best(list(own.values()))
        cells = {solver: [_Cell("", mark="absent")] * (1 + len(names)) for solver, names in counts.items()}
        for solver, row in own.items():
            value, is_best = row.f - row.target if show == "gap" else row.f, any(row is each for each in best)
            is_missed = row.verdict == "missed" or not has_feasible_result(row)
            text = "" if math.isnan(value) else f"{value:.1e}" if show == "gap" and figure is _figure else figure(value)
            cells[solver][0] = _Cell(text, is_best, "failed" if row.failure else "missed" * is_missed)
            if row.counted:
                cells[solver][1:] = [_Cell(str(getattr(row, name)), is_best) for name in counts[solver]]
        sizes = ["" if (size := getattr(first, name)) is None else str(size) for name in ("n", *varying)]
        optimum = "" if math.isnan(first.target) else figure(first.target)
        body.append(([first.problem, get(first.problem).name, *sizes, optimum], cells))
    totals = {}
    for solver, names in counts.items():
        ran = [cases[case][solver] for case in common]
        solved = f"{sum(row.solved for row in ran)} of {sum(row.verdict != 'unknown' for row in ran)}"
        sums = (str(sum(getattr(row, name) for row in ran)) * all(row.counted for row in ran) for name in names)
        totals[solver] = [solved, *sums]
    titles = {solver: ["gap" if show == "gap" else "F", *names] for solver, names in counts.items()}
    return _Table(["problem", "name", "n", *varying, "optimum"], titles, body, totals)


def _total_row(table: _Table, solvers: list[str]) -> list[str]:
    blank = [""] * (len(table.problem_titles) - 2)
    return ["Total", "solved, counts", *blank, *(cell for solver in solvers for cell in table.totals[solver])]


def as_csv(rows: list[Row], show: str) -> str:
    """With all digits, and with a column of marks for each solver, so that the others hold numbers alone."""
    table, text = _table(rows, show, repr), io.StringIO()
    writer = csv.writer(text)
    titles = (in_csv(f"{solver} {title}") for solver, own in table.solver_titles.items() for title in (*own, "mark"))
    writer.writerow([*table.problem_titles, *titles])
    for facts, cells in table.body:
        marked = ([*(cell.text for cell in own), own[0].mark or "best" * own[0].is_best] for own in cells.values())
        writer.writerow([*facts, *(cell for own in marked for cell in own)])
    writer.writerow([*_total_row(table, []), *(cell for own in table.totals.values() for cell in (*own, ""))])
    return text.getvalue()


def as_markdown(rows: list[Row], show: str) -> str:
    table, marks = _table(rows, show, _figure), {"missed": "†", "failed": "‡", "absent": "–"}
    titles = [in_markdown(f"{solver} {title}") for solver, own in table.solver_titles.items() for title in own]
    lines = [[*table.problem_titles, *titles], ["---"] * 2 + ["--:"] * (len(table.problem_titles) + len(titles) - 2)]
    for facts, cells in table.body:
        flat = (cell for own in cells.values() for cell in own)
        texts = (
            (f"**{cell.text}**" if cell.is_best and cell.text else cell.text) + marks.get(cell.mark, "")
            for cell in flat
        )
        lines.append([*map(in_markdown, facts), *texts])
    lines.append(_total_row(table, list(table.totals)))
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines) + f"\n{_LEGEND.format(**marks)}\n"


def as_latex(rows: list[Row], show: str) -> str:
    """One longtable for each group of solvers, so that none is wider than the page."""
    table = _table(rows, show, _figure)
    solvers = list(table.totals)
    groups = (solvers[at : at + _SOLVERS_ON_A_PAGE] for at in range(0, len(solvers), _SOLVERS_ON_A_PAGE))
    lines = [r"% Needs \usepackage{booktabs,longtable}", r"\begingroup\scriptsize\setlength{\tabcolsep}{3.5pt}"]
    lines += [r"\setlength{\LTleft}{0pt plus 1fil minus 1fil}\setlength{\LTright}{\LTleft}"]
    lines += (line for group in groups for line in _longtable(table, group))
    legend = _LEGEND.format(missed=r"$\dagger$", failed=r"$\ddagger$", absent="--")
    return "\n".join([*lines, rf"\noindent {legend}\par", r"\endgroup", ""])


def _longtable(table: _Table, solvers: list[str]) -> Iterator[str]:
    marks = {"missed": r"\rlap{$^\dagger$}", "failed": r"\rlap{$^\ddagger$}", "absent": "--"}

    def typeset(cell: _Cell) -> str:
        text = cell.text.replace("-", "$-$")
        return (rf"\textbf{{{text}}}" if cell.is_best else text) + marks.get(cell.mark, "")

    def line(cells: list[str]) -> str:
        return " & ".join(cells) + r" \\"

    width, heads, rules = len(table.problem_titles), [], []
    titles = [{"n": "$n$", "q": "$q$"}.get(title, title.capitalize()) for title in table.problem_titles]
    for solver in solvers:
        own = table.solver_titles[solver]
        heads.append(rf"\multicolumn{{{len(own)}}}{{c}}{{{in_latex(solver)}}}")
        rules.append(rf"\cmidrule(lr){{{width + 1}-{width + len(own)}}}")
        titles, width = [*titles, *("$F$" if title == "F" else title for title in own)], width + len(own)
    yield rf"\begin{{longtable}}{{ll{'r' * (width - 2)}}}"
    yield from (r"\toprule", line([""] * len(table.problem_titles) + heads), "".join(rules), line(titles))
    yield from (r"\midrule", r"\endhead", r"\bottomrule", r"\endfoot")
    for (*facts, optimum), cells in table.body:
        yield line(
            [*map(in_latex, facts), typeset(_Cell(optimum)), *(typeset(c) for each in solvers for c in cells[each])]
        )
    yield from (r"\midrule", line(_total_row(table, solvers)), r"\end{longtable}")
