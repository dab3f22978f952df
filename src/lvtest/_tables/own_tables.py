"""The layouts of CSV that `benchmark.write_table` writes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._core.base.errors import FileFormatError
from .columns import Column, Layout, Series
from .headings import Chosen
from .numerals import rough_value
from .record import Record

LONG_HEADER = "solver,problem,n,start,status,verdict,f,violation,nfev,ngev,seconds,edition,q,x"
_WIDE_TITLES = {"problem", "n", "optimum"}
_OF_A_SOLVER = re.compile(r"(.+) (F|gap|nit|nfev|ngev|mark)")
_OF_A_SUMMARY = re.compile(r".+ (solved|starts|best (F|gap)|mean (nit|nfev|ngev|seconds))")
_LONG_TITLES = {*LONG_HEADER.split(","), "nit", "source", "mark"}
_PROBLEM_TITLES = {*_WIDE_TITLES, "name", "q", "edition"}
_FAILURES = ("error", "crashed", "timeout", "failed")


class LongTable(NamedTuple):
    """A line for each trial. Its headings are usual ones, so it needs no layout of its own."""

    outcomes: list[int]
    """The one column of the status, or of the marks in a table with a choice of columns."""
    layout: None = None

    def amended(self, records: Iterable[Record], cells: list[str]) -> Iterator[Record]:
        word = cells[self.outcomes[0]]
        outcome = "missed" if word == "missed" else ""
        if word in _FAILURES:
            outcome = "failed"
        for record in records:
            yield _with_own_label(record)._replace(outcome=outcome)


class WideTable(NamedTuple):
    """A line for each problem and start, and columns for each solver."""

    layout: Layout
    outcomes: list[int]
    """The column of marks of each series."""
    optimum: int | None
    """The column to which gaps are added, in a table of gaps."""

    def amended(self, records: Iterable[Record], cells: list[str]) -> Iterator[Record]:
        for record, at in zip(records, self.outcomes, strict=True):
            if cells[at] == "absent":  # this solver was not run on the problem
                continue
            f = record.cells["f"]
            if f and self.optimum is not None:
                f = f"{rough_value(cells[self.optimum]) + rough_value(f):#.15g}"  # the sum's last bits are rounded
            outcome = cells[at] if cells[at] in ("missed", "failed") else "passed"
            yield _with_own_label(record)._replace(outcome=outcome).with_cell("f", f)


def recognise(columns: list[Column], chosen: Chosen) -> LongTable | WideTable | None:
    titles = [column.title for column in columns]
    if {"solver", "problem", "mark"} <= set(titles) <= _LONG_TITLES:
        return LongTable([titles.index("mark")])
    if set(LONG_HEADER.split(",")) <= set(titles):
        return LongTable([titles.index("status")])
    if chosen or not set(titles) >= _WIDE_TITLES:
        return None
    results = [title for title in titles if title not in _PROBLEM_TITLES]
    if results and titles[:3] == ["problem", "name", "n"] and all(map(_OF_A_SUMMARY.fullmatch, results)):
        raise FileFormatError(
            "this is a summary over starts, which has no single results; check the long or wide table"
        )
    return _wide_table(titles)


def _wide_table(titles: list[str]) -> WideTable | None:
    solvers: dict[str, dict[str, int]] = {}
    for at, title in enumerate(titles):
        if parts := _OF_A_SOLVER.fullmatch(title):
            solvers.setdefault(parts[1], {})[parts[2]] = at
    # The result is in whichever of the two every solver has, beside its marks.
    common = [each for each in ("F", "gap") if all({each, "mark"} <= own.keys() for own in solvers.values())]
    if not (solvers and common):
        return None
    quantity = common[0]
    shared = {role: titles.index(role) for role in ("n", "q", "start", "edition") if role in titles}
    series = []
    for solver, own in solvers.items():
        counts = {name: own[name] for name in ("nit", "nfev", "ngev") if name in own}
        series.append(Series(solver, {"f": own[quantity]} | shared | counts, [], []))
    marks = [own["mark"] for own in solvers.values()]
    layout = Layout(titles.index("problem"), [], series, [])
    return WideTable(layout, marks, titles.index("optimum") if quantity == "gap" else None)


def _with_own_label(record: Record) -> Record:
    """Without the apostrophe that keeps a spreadsheet from reading the label as a formula or a number."""
    return record.with_cell("solver", record.cells.get("solver", "").removeprefix("'").strip())
