"""What `lvtest bench` and `lvtest record` print about rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from .._support.tables import format_table, printable, short_names
from . import _comparable
from ._joining import joined
from ._naming import case_namer, count_text, enumerate_some
from ._row import Row, is_trial
from ._store import Rows

_MAX_FAILURES = 3
_MAX_MISSES = 20


def summary(rows: Rows) -> str:
    """Summarise the rows of a benchmark, as ``lvtest bench`` does.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.

    Returns
    -------
    str
        For each solver, a line with its rows, how many reached the target, and its total counts; and then its failures
        and misses. A total that is not known is "-".

    Warns
    -----
    UserWarning
        If the totals could mislead, as when the solvers were run on different problems or judged differently.

    Examples
    --------
    >>> print(lvtest.benchmark.summary("published:pmin"))
    solver            rows  reached  nfev  ngev  out of budget  errors  nit
    PMIN (published)  40    36       2668  ...
    """
    distinct = _comparable.without_repeats(joined(rows), is_strict=False)
    cases = _comparable.by_case(distinct)
    _comparable.require_comparable(cases.values(), is_strict=False)
    _comparable.warn_of_other_problems(cases.values())
    _comparable.warn_of_counting(cases.values())
    _comparable.warn_of_budgets(cases.values())
    _comparable.common_cases(cases, "so the totals cover different cases")
    _comparable.warn_of_weights(cases)
    return describe(distinct)


def describe(rows: list[Row]) -> str:
    """A line of totals for each solver, and then its failures and misses."""
    titles = {"budget": "out of budget", "error": "errors"}
    seen = {row.status for row in rows}
    titles |= {status: status for status in ("crashed", "timeout") if status in seen}
    name_of = case_namer(rows)
    has_iterations = any(row.nit is not None for row in rows)
    lines = []
    remarks: list[str] = []
    for solver, short_name in short_names(row.solver for row in rows).items():
        own = [row for row in rows if row.solver == solver]
        lines.append([short_name, *_totals(own, titles)])
        if has_iterations:
            lines[-1].append(count_text(own, "nit") or "-")
        remarks += _remarks(solver, own, name_of)
    if any(name in row.estimated for row in rows for name in ("nfev", "ngev")):
        remarks.append("~ marks a count that is interpolated, since trials were cut at a smaller budget")
    header = ["solver", "rows", "reached", "nfev", "ngev", *titles.values()]
    if has_iterations:
        header.append("nit")
    return "\n".join([format_table(header, lines), *map(printable, remarks)])


def _totals(rows: list[Row], statuses: Iterable[str]) -> list[str]:
    """The cells of one solver, which end with the number of rows of each status."""
    solved = sum(row.solved for row in rows)
    by_status = Counter[str](row.status for row in rows)
    cells = [str(len(rows)), str(solved), count_text(rows, "nfev") or "-", count_text(rows, "ngev") or "-"]
    return cells + [str(by_status[status]) for status in statuses]


def _remarks(solver: str, rows: list[Row], name_of: Callable[[Row], str]) -> Iterator[str]:
    for row in [row for row in rows if row.failure][:_MAX_FAILURES]:
        yield f"{solver} on {name_of(row)} {row.failure}"
    if missed := [name_of(row) for row in rows if row.verdict == "missed"]:
        yield f"{solver} missed {enumerate_some(missed, _MAX_MISSES)}"
    if pointless := [
        name_of(row) for row in rows if row.nfev and not (row.x or row.history or row.failure or row.source)
    ]:
        yield f"{solver} evaluated no feasible point with a finite F on {enumerate_some(pointless)}"
    if uncounted := sum(not row.counted and is_trial(row) for row in rows):
        yield f"{solver}: not all evaluations could be counted on {uncounted} rows"
    if shared := sum(not row.counted and row.recorded for row in rows):
        advice = "to begin a new run, initiate or open the problem again, or call begin_run, where it is solved"
        yield f"{solver}: the counts of {shared} rows may be those of several runs; {advice}"
