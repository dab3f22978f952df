"""The layout with a line for each trial."""

from __future__ import annotations

import math

from .._naming import count_text, general, violation_text
from .._problems import problem_of
from .._row import Row, has_feasible_result
from .cells import COUNTS, exact_f_text, f_text, mark_of, source_notes
from .escaping import in_csv
from .grid import Cell, Column, Request, Table

_KEYS = ("solver", "problem", "n", "edition", "q", "start")
_RESULTS = ("status", "verdict", "f", "violation", *COUNTS, "seconds")
COLUMNS = (*_KEYS, *_RESULTS, "source", "x")
_OF_CSV = [
    "solver",
    "problem",
    "n",
    "start",
    "status",
    "verdict",
    "f",
    "violation",
    "nfev",
    "ngev",
    "seconds",
    "edition",
    "q",
    "x",
]
"""Programs read these by position, so further columns come after them."""
_TEXTS = ("solver", "problem", "edition", "status", "verdict", "source", "x")
_DIGITS = 10
_LEGEND = "† not solved; ‡ ended in an error, a crash or a timeout."


def table(rows: list[Row], request: Request) -> Table:
    if request.columns:
        keys = [name for name in _needed_keys(rows, request.is_exact) if name not in request.columns]
        names = [*keys, *request.columns]
    else:
        names = _default_names(rows, request.is_exact)
    columns = [Column(name, is_text=name in _TEXTS, is_key=name in _KEYS) for name in names]
    text_of = _exact_text if request.is_exact else _text
    body = [[Cell(text_of(row, name)) for name in names] for row in rows]
    notes = [] if "source" in names else source_notes(rows)

    if request.is_exact and request.columns and any(map(_needs_mark, rows)):
        columns.append(Column("mark"))
        for line, row in zip(body, rows, strict=True):
            line.append(Cell(mark_of(row)))
    elif not request.is_exact and "verdict" not in names and any(map(mark_of, rows)):
        at = names.index("f") if "f" in names else -1
        for line, row in zip(body, rows, strict=True):
            line[at] = line[at]._replace(mark=mark_of(row))
        notes.insert(0, _LEGEND)
    return Table(columns, body, [], notes)


def _needs_mark(row: Row) -> bool:
    """Whether ``lvtest check`` could misread the line: its F may hide a failure, or its label has an apostrophe."""
    return not has_feasible_result(row) or in_csv(row.solver) != row.solver


def _default_names(rows: list[Row], is_exact: bool) -> list[str]:
    has_nit = any(row.nit is not None for row in rows)
    if is_exact:
        has_source = any(row.source for row in rows)
        return _OF_CSV + ["nit"] * has_nit + ["source"] * has_source
    keys = [name for name in _KEYS if name not in ("edition", "q") or _varies(rows, name)]
    return keys + [name for name in _RESULTS if name != "nit" or has_nit]


def _needed_keys(rows: list[Row], is_exact: bool) -> list[str]:
    """Those without which a line would not say what was run."""
    needed = {
        "n": _varies(rows, "n") or any(p and "n" in p.sizes for p in map(problem_of, rows)),
        "edition": _varies(rows, "edition") or (is_exact and any(row.edition != "corrected" for row in rows)),
        "q": any(row.q for row in rows),
        "start": any(row.start for row in rows),
    }
    return [name for name in _KEYS if needed.get(name, True)]


def _varies(rows: list[Row], name: str) -> bool:
    """Whether the rows of one problem differ in this field."""
    return len({(row.problem, getattr(row, name)) for row in rows}) > len({row.problem for row in rows})


def _exact_text(row: Row, name: str) -> str:
    if name == "x":
        return " ".join(map(repr, row.x))
    if name == "f":
        return exact_f_text(row)
    value = getattr(row, name)
    if name in ("solver", "source"):
        return in_csv(value) if value else ""
    is_not_given = row.source and name in ("violation", "seconds") and math.isnan(value)
    return "" if value is None or is_not_given or name in row.estimated else str(value)


def _text(row: Row, name: str) -> str:
    if name == "f":
        return f_text(row, _DIGITS, general)
    if name == "violation":
        return "" if row.source and math.isnan(row.violation) else violation_text(row)
    if name == "seconds":
        return "" if math.isnan(row.seconds) else f"{row.seconds:.3f}"
    if name in COUNTS:
        return count_text([row], name)
    value = getattr(row, name)
    return "" if value is None else str(value)
