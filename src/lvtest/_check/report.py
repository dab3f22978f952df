"""What `lvtest.check` returns, and `lvtest check` prints."""

from __future__ import annotations

import html
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, NamedTuple

from .._core.base.errors import RangeError
from .._core.base.public import publish
from .._support.tables import format_table, json_ready, printable, short_names, shortened
from .._tables.headings import COUNTS
from .._tables.reading import Reading
from ..benchmark._judge import limits_of, with_limits
from ..benchmark._row import LIMITS, Row
from .rows import labelled

_FORMS = {"f": ".12g", "target": ".12g", "gap": ".1e", "violation": ".1e"}
_MAX_LISTED = 8
_MAX_QUOTED = 5


class CheckedRow(NamedTuple):
    """The verdict on one result.

    Attributes
    ----------
    line : int
        The line of the file, or the row of the data, counted from 1.
    problem, name : str
        The problem's id, such as "test06/1", and its name.
    n : int
        The number of variables at which it was judged.
    solver : str
        Empty if the table names none.
    counts : dict
        Those of nit, nfev, ngev and nhev that the table has, as text.
    f, target, gap : float
        F, recomputed if the row has x; the value to reach; and ``f - target``.
    violation : float or None
        The largest violation of a constraint at x, if the row has x.
    verdict : {"reached", "lower", "missed", "unknown"}
        "lower" passes, and is below the best known value. "unknown" means that no optimum is known.
    note : str
        The reason for the verdict.
    rounded : bool
        Whether the row passes only to the digits given.
    """

    line: int
    problem: str
    name: str
    n: int
    solver: str
    counts: dict[str, str]
    f: float
    target: float
    gap: float
    violation: float | None
    verdict: str
    note: str
    rounded: bool


class Coverage(NamedTuple):
    collection: str
    solver: str
    problems: int
    missing: list[str]


@dataclass(frozen=True, repr=False)
class Report:
    """The verdicts on a table of results. It prints as ``lvtest check`` does, and is true if it passed.

    Attributes
    ----------
    passed : bool
        Whether the command's exit status would be 0.
    rows : list of CheckedRow
        One for each result, in the table's order.
    differences : list of dict or None
        With a baseline, each row that differs from it: its problem, name and solver, and what differs. If
        those do not tell the rows apart, also its line and n.
    warnings : list of str
        What the command prints on standard error.
    """

    passed: bool
    rows: list[CheckedRow]
    differences: list[dict[str, str]] | None
    warnings: list[str]
    _reading: Reading = field(compare=False)
    _coverage: list[Coverage] = field(compare=False)
    # A report that an earlier release pickled lacks these, and so has the defaults.
    _benchmark_rows: list[Row] | Callable[[], list[Row]] | None = field(default=None, compare=False)
    _limits: dict[str, Any] | None = field(default=None, compare=False)
    _file_name: str = field(default="", compare=False)

    def as_rows(self, label: str | None = None) -> list[Row]:
        """Give the results as the rows of a benchmark, which can stand beside others in its tables and profiles.

        Parameters
        ----------
        label : str, optional
            The solver's name. If the table has several solvers, each is called "SOLVER (LABEL)". By default the names
            are the table's; if it has none, the stem of the file's name, or "table" for data in memory.

        Returns
        -------
        list of benchmark.Row
            One for each of `rows`, with its verdict. A count that the table does not give is None. The runs of one
            problem are its starts 0, 1, ..., and only start 0 is taken to be the published one.

        Examples
        --------
        >>> (row,) = lvtest.check([{"problem": "Shor", "f": 22.600162, "nfev": 30}]).as_rows(label="theirs")
        >>> row.solver, row.verdict, row.nfev, row.ngev
        ('theirs', 'reached', 30, None)
        """
        made = self._made_rows()
        if made is None or self._limits is None:
            raise RangeError("this report is of an earlier release, which kept too little; check its table again")
        limits = {name: self._limits.get(name) for name in LIMITS}
        if limits["feasibility"] is None:
            del limits["feasibility"]
        rows = []
        for row, checked in zip(made, self.rows, strict=True):
            if not limits.items() <= limits_of(row).items():  # it is from a results file with other limits
                row = with_limits(row, limits)
            rows.append(row if row.verdict == checked.verdict else replace(row, verdict=checked.verdict))
        return labelled(rows, label, PurePath(self._file_name).stem)

    def _made_rows(self) -> list[Row] | None:
        return self._benchmark_rows() if callable(self._benchmark_rows) else self._benchmark_rows

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the rows themselves, since what makes them is private."""
        return vars(self) | {"_benchmark_rows": self._made_rows()}

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        header, cells = self._table()
        table = [format_table(header, cells), ""] if cells else []
        return "\n".join([*table, *map(printable, self._summary())])

    def __repr__(self) -> str:
        return "\n".join([str(self), *(f"warning: {printable(each)}" for each in self.warnings)])

    def _repr_html_(self) -> str:
        def escaped(text: str) -> str:
            return html.escape(text).replace("$", "<span>$</span>")  # or a notebook would typeset it

        def row(tag: str, cells: list[str]) -> str:
            weight = ";font-weight:bold" if "missed" in cells else ""
            return "".join(f'<{tag} style="text-align:left{weight}">{escaped(cell)}</{tag}>' for cell in cells)

        header, cells = self._table()
        body = "".join(f"<tr>{row('td', each)}</tr>" for each in cells)
        lines = "<br>".join(map(escaped, [*self._summary(), *(f"Warning: {each}" for each in self.warnings)]))
        return f"<table><thead><tr>{row('th', header)}</tr></thead><tbody>{body}</tbody></table><p>{lines}</p>"

    def _json(self) -> dict[str, Any]:
        reading = self._reading
        how: dict[str, Any] = {"result": reading.result, "columns": reading.columns, "ignored": reading.ignored}
        how |= {"skipped": [each._asdict() for each in reading.skipped]}
        coverage = [each._asdict() | {"with_result": each.problems - len(each.missing)} for each in self._coverage]
        found = {"rows": [json_ready(_facts(row)) for row in self.rows], "assumed": reading.assumed}
        compared = {} if self.differences is None else {"differences": self.differences}
        return {
            "format": 1,
            "passed": self.passed,
            **found,
            "reading": how,
            "coverage": coverage,
            **compared,
            "warnings": self.warnings,
        }

    def _table(self) -> tuple[list[str], list[list[str]]]:
        facts: list[dict[str, Any]] = list(map(_facts, self.rows)) if self.differences is None else self.differences
        names = ("problem", "name", *self._telling_columns(), "solver", *COUNTS, *_FORMS, "verdict", "note", "what")
        header = [name for name in names if any(row.get(name) not in (None, "") for row in facts)]
        solvers = short_names(row["solver"] for row in facts)
        cells = [
            [solvers[row[name]] if name == "solver" else _cell(name, row.get(name)) for name in header] for row in facts
        ]
        return header, cells

    def _telling_columns(self) -> list[str]:
        """Those that it takes to tell rows of one problem and solver apart."""
        by_name = {(row.problem, row.solver) for row in self.rows}
        by_size = {(row.problem, row.solver, row.n) for row in self.rows}
        columns = ["n"] if len(by_size) > len(by_name) else []
        return [*columns, "line"] if len(by_size) < len(self.rows) else columns

    def _summary(self) -> list[str]:
        lines = _how_it_was_read(self._reading)
        lines += map(_coverage_line, self._coverage[:_MAX_LISTED])
        lines.append(_tally(self.rows))
        if self.differences is not None:
            count = len(self.differences)
            lines.append("1 row differs from the baseline" if count == 1 else f"{count} rows differ from the baseline")
        return lines


def _how_it_was_read(reading: Reading) -> list[str]:
    columns = f"Result: {_enumeration(reading.result) or 'F at x'}"
    others = [title if title.lower() == role else f"{title} as {role}" for title, role in reading.columns.items()]
    if others:
        columns += f". Also read: {_enumeration(others)}"
    if reading.ignored:
        columns += f". Ignored: {_enumeration(reading.ignored)}"
    lines = [columns]
    lines += (f"Skipped line {each.line} ({each.kind}): {each.text:.70}" for each in reading.skipped[:_MAX_QUOTED])
    if further := [str(each.line) for each in reading.skipped[_MAX_QUOTED:]]:
        lines.append(f"Skipped {len(further)} more lines, which --json quotes: {_enumeration(further)}")
    lines += (f"Assumed: {each}" for each in reading.assumed)
    return lines


def _coverage_line(coverage: Coverage) -> str:
    collection, solver, problems, missing = coverage
    line = f"{problems - len(missing)} of the {problems} problems of {collection} have a result"
    if solver:
        line += f" from the solver {shortened(solver)}"
    if 0 < len(missing) <= _MAX_LISTED:
        line += f"; none for {_enumeration(missing)}"
    return line


def _tally(rows: list[CheckedRow]) -> str:
    verdicts = Counter(row.verdict for row in rows)
    judged = len(rows) - verdicts["unknown"]
    line = f"{judged - verdicts['missed']} of {judged} reached"
    if rounded := sum(row.rounded for row in rows):
        line += f", {rounded} of them to the digits given"
    if verdicts["unknown"]:
        line += f"; {verdicts['unknown']} more with no known optimum"
    return line


def _facts(row: CheckedRow) -> dict[str, Any]:
    facts = row._asdict()
    counts: dict[str, Any] = facts.pop("counts")
    return facts | counts


def _cell(name: str, value: Any) -> str:
    text = "" if value is None else format(value, _FORMS.get(name, ""))
    return text if name in ("note", "what") else shortened(text)


def _enumeration(items: list[str]) -> str:
    shown = [shortened(item) for item in items[:_MAX_LISTED]]
    if len(items) > _MAX_LISTED:
        shown.append("...")
    return ", ".join(shown)


publish("lvtest", [Report, CheckedRow, Coverage])
