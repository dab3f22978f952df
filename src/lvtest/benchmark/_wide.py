"""The table that papers print: a row for each problem, and some columns for each solver."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ._comparable import Case, by_case, common_cases
from ._naming import as_in_papers, count_text, gap_text, target_text, value_text
from ._problems import problem_of
from ._row import Row, has_feasible_result
from ._text import in_csv, in_latex, in_markdown

_SOLVERS_ON_A_PAGE = 3
_LEGEND = (
    "{missed} not solved; {failed} ended in an error, a crash or a timeout; {absent} not run, or not counted. Bold: "
    "solved with the fewest evaluations; or, with no known optimum, the lowest value. Totals cover the rows that every "
    "solver ran."
)
_OF_ESTIMATES = " {about} marks a count that is interpolated, since the trial was cut at a smaller budget."
_ABOUT_IN_LATEX = r"$\approx$"
_DIGITS = 8
_DIGITS_OF_NOISE = 3
"""For a value that is nearly the optimum 0."""


class _Cell(NamedTuple):
    text: str
    is_best: bool = False
    mark: str = ""
    """"missed" or "failed"; "absent" in place of a text."""


_ABSENT = _Cell("", mark="absent")


class _Table(NamedTuple):
    """Each row has the cells of its problem, and then those of each solver."""

    problem_titles: list[str]
    solver_titles: dict[str, list[str]]
    body: list[tuple[list[str], dict[str, list[_Cell]]]]
    totals: dict[str, list[str]]
    has_estimates: bool

    def legend(self, marks: dict[str, str]) -> str:
        return (_LEGEND + _OF_ESTIMATES if self.has_estimates else _LEGEND).format(**marks)


def _best(rows: list[Row]) -> list[Row]:
    if all(math.isnan(row.target) for row in rows):
        ranks = [(row.f, row) for row in rows if has_feasible_result(row)]
    else:
        ranks = [(float((row.nfev or 0) + (row.ngev or 0)), row) for row in rows if row.solved and row.counted]
    lowest = min((rank for rank, _ in ranks), default=None)
    return [row for rank, row in ranks if rank == lowest]


def _table(rows: list[Row], show: str, is_exact: bool) -> _Table:
    """If `is_exact`, the figures have all their digits, and a count that is only an estimate is left out."""
    cases = by_case(rows)
    count_names = _count_names(rows)
    varying = _varying_fields(rows, cases)

    body = []
    for own in cases.values():
        cells = _case_cells(own, count_names, show, is_exact)
        body.append((_problem_cells(own[0], varying, is_exact), cells))

    common = common_cases(cases, "and are left out of the totals")
    common_rows = list(chain.from_iterable(common.values()))
    figure_title = "gap" if show == "gap" else "F"
    titles = {}
    totals = {}
    for solver, names in count_names.items():
        titles[solver] = [figure_title, *names]
        totals[solver] = _totals([row for row in common_rows if row.solver == solver], names, is_exact)

    has_estimates = any(name in row.estimated for row in rows for name in ("nfev", "ngev"))
    return _Table(["problem", "name", "n", *varying, "optimum"], titles, body, totals, has_estimates)


def _count_names(rows: list[Row]) -> dict[str, list[str]]:
    """By solver, the counts that get a column. One that never asked for a derivative has none for ngev."""
    names = {row.solver: ["nfev"] for row in rows}
    for row in rows:
        if row.ngev:
            names[row.solver] = ["nfev", "ngev"]
    return names


def _varying_fields(rows: list[Row], cases: dict[Case, list[Row]]) -> list[str]:
    """The fields beyond the problem and n that are needed to tell the cases apart."""
    varying = [name for name in ("q", "start") if any(getattr(row, name) for row in rows)]
    without_edition = {case[:4] for case in cases}
    if len(without_edition) < len(cases):
        varying.append("edition")
    return varying


def _case_cells(
    rows: list[Row], count_names: dict[str, list[str]], show: str, is_exact: bool
) -> dict[str, list[_Cell]]:
    """The cells of every solver, also of those that did not run this case."""
    cells = {solver: [_ABSENT] * (1 + len(names)) for solver, names in count_names.items()}
    best = {row.solver for row in _best(rows)}
    for row in rows:
        cells[row.solver] = _solver_cells(row, row.solver in best, count_names[row.solver], show, is_exact)
    return cells


def _totals(rows: list[Row], count_names: list[str], is_exact: bool) -> list[str]:
    """Of one solver's rows."""
    solved = sum(row.solved for row in rows)
    judged = sum(row.verdict != "unknown" for row in rows)
    counts = [_count(rows, name, is_exact) for name in count_names]
    return [f"{solved} of {judged}", *counts]


def _problem_cells(row: Row, varying: list[str], is_exact: bool) -> list[str]:
    p = problem_of(row)
    sizes = ["" if (size := getattr(row, name)) is None else str(size) for name in ("n", *varying)]
    optimum = ""
    if not math.isnan(row.target):
        optimum = repr(row.target) if is_exact else target_text(row)
    return [row.problem, p.name if p else "", *sizes, optimum]


def _solver_cells(row: Row, is_best: bool, count_names: list[str], show: str, is_exact: bool) -> list[_Cell]:
    mark = ""
    if row.failure:
        mark = "failed"
    elif row.verdict == "missed" or not has_feasible_result(row):
        mark = "missed"
    counts = [_Cell(_count([row], name, is_exact), is_best) if row.counted else _ABSENT for name in count_names]
    return [_Cell(_figure(row, show, is_exact), is_best, mark), *counts]


def _figure(row: Row, show: str, is_exact: bool) -> str:
    value = row.f - row.target if show == "gap" else row.f
    if math.isnan(value):
        return ""
    if is_exact:
        return repr(value)
    if show == "gap":
        return gap_text(row)
    is_near_zero = abs(row.f) < 1e-3 and abs(row.target) <= row.tolerance
    return value_text(row, _DIGITS_OF_NOISE if is_near_zero else _DIGITS, as_in_papers)


def _count(rows: list[Row], name: str, is_exact: bool) -> str:
    is_known = all(row.counted and not (is_exact and name in row.estimated) for row in rows)
    return count_text(rows, name) if is_known else ""


def _total_row(table: _Table, solvers: list[str]) -> list[str]:
    blank = [""] * (len(table.problem_titles) - 2)
    return ["Total", "solved, counts", *blank, *(cell for solver in solvers for cell in table.totals[solver])]


def as_csv(rows: list[Row], show: str) -> str:
    """With all digits, and with a column of marks for each solver, so that the others hold numbers alone."""
    table = _table(rows, show, is_exact=True)
    text = io.StringIO()
    writer = csv.writer(text)
    titles = (in_csv(f"{solver} {title}") for solver, own in table.solver_titles.items() for title in (*own, "mark"))
    writer.writerow([*table.problem_titles, *titles])
    for facts, cells in table.body:
        marked = ([*(cell.text for cell in own), _mark_in_words(own[0])] for own in cells.values())
        writer.writerow([*facts, *(cell for own in marked for cell in own)])
    writer.writerow([*_total_row(table, []), *(cell for own in table.totals.values() for cell in (*own, ""))])
    return text.getvalue()


def _mark_in_words(cell: _Cell) -> str:
    return cell.mark or ("best" if cell.is_best else "")


def as_markdown(rows: list[Row], show: str) -> str:
    table = _table(rows, show, is_exact=False)
    marks = {"missed": "†", "failed": "‡", "absent": "–", "about": "≈"}
    titles = [in_markdown(f"{solver} {title}") for solver, own in table.solver_titles.items() for title in own]
    header = [*table.problem_titles, *titles]
    rule = ["---", "---"] + ["--:"] * (len(header) - 2)  # all but the id and the name are set to the right

    def typeset(cell: _Cell) -> str:
        text = f"**{cell.text}**" if cell.is_best and cell.text else cell.text
        return text + marks.get(cell.mark, "")

    body = []
    for facts, cells in table.body:
        solver_cells = chain.from_iterable(cells.values())
        body.append([*map(in_markdown, facts), *map(typeset, solver_cells)])
    body.append(_total_row(table, list(table.totals)))
    # Markdown may strike out what stands between two tildes.
    body = [[text.replace("~", marks["about"]) for text in texts] for texts in body]
    lines = [f"| {' | '.join(texts)} |" for texts in (header, rule, *body)]
    return "\n".join([*lines, "", table.legend(marks), ""])


def as_latex(rows: list[Row], show: str) -> str:
    """One longtable for each group of solvers, so that none is wider than the page."""
    table = _table(rows, show, is_exact=False)
    solvers = list(table.totals)
    groups = (solvers[at : at + _SOLVERS_ON_A_PAGE] for at in range(0, len(solvers), _SOLVERS_ON_A_PAGE))
    lines = [r"% Needs \usepackage{booktabs,longtable}", r"\begingroup\scriptsize\setlength{\tabcolsep}{3.5pt}"]
    lines += [r"\setlength{\LTleft}{0pt plus 1fil minus 1fil}\setlength{\LTright}{\LTleft}"]
    lines += (line for group in groups for line in _longtable(table, group))
    legend = table.legend({"missed": r"$\dagger$", "failed": r"$\ddagger$", "absent": "--", "about": _ABOUT_IN_LATEX})
    return "\n".join([*lines, rf"\noindent {legend}\par", r"\endgroup", ""])


def _longtable(table: _Table, solvers: list[str]) -> Iterator[str]:
    marks = {"missed": r"\rlap{$^\dagger$}", "failed": r"\rlap{$^\ddagger$}", "absent": "--"}

    def typeset(cell: _Cell) -> str:
        text = cell.text.replace("-", "$-$")
        return (rf"\textbf{{{text}}}" if cell.is_best else text) + marks.get(cell.mark, "")

    def line(cells: list[str]) -> str:
        return " & ".join(cells).replace("~", _ABOUT_IN_LATEX) + r" \\"

    width = len(table.problem_titles)
    heads = []
    rules = []
    titles = [{"n": "$n$", "q": "$q$"}.get(title, title.capitalize()) for title in table.problem_titles]
    for solver in solvers:
        own = table.solver_titles[solver]
        heads.append(rf"\multicolumn{{{len(own)}}}{{c}}{{{in_latex(solver)}}}")
        rules.append(rf"\cmidrule(lr){{{width + 1}-{width + len(own)}}}")
        titles += ["$F$" if title == "F" else title for title in own]
        width += len(own)
    yield rf"\begin{{longtable}}{{ll{'r' * (width - 2)}}}"
    yield from (r"\toprule", line([""] * len(table.problem_titles) + heads), "".join(rules), line(titles))
    yield from (r"\midrule", r"\endhead", r"\bottomrule", r"\endfoot")
    for (*facts, optimum), cells in table.body:
        yield line(
            [*map(in_latex, facts), typeset(_Cell(optimum)), *(typeset(c) for each in solvers for c in cells[each])]
        )
    yield from (r"\midrule", line(_total_row(table, solvers)), r"\end{longtable}")
