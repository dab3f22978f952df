"""The published results of other solvers, as rows."""

from __future__ import annotations

from decimal import Decimal
from functools import cache
from typing import TypeGuard

from .._core.base.errors import UnknownNameError
from .._core.catalogue import get
from .._core.problems.published import published
from .._optima.rounded import judge_rounded
from ._reported import reported_row
from ._row import Row, Settings

_PREFIX = "published:"
_SUFFIX = " (published)"
_OF_TOMS811 = ("PMIN", "PBUN", "PNEW", "PVAR")
_FSQP_MODES = {"FSQP-AL": "0", "FSQP-NL": "1"}
_TOMS811 = "Lukšan and Vlček (2001), ACM TOMS Algorithm 811, "
_FSQP = "Zhou and Tits (1991), "
"""The beginnings of the rows' sources."""


def is_published_name(source: object) -> TypeGuard[str]:
    """Whether it is a name such as "published:pbun", in place of a path."""
    return isinstance(source, str) and source.lower().startswith(_PREFIX)


def is_published(row: Row) -> bool:
    """Whether it is one of these rows, under any label."""
    return row.source.startswith((_TOMS811, _FSQP))


def may_use_hessians(row: Row) -> bool:
    """Only of these solvers is it known."""
    return not is_published(row) or row.source.startswith(_TOMS811 + "PNEW")


def published_rows(name: str) -> list[Row]:
    solver = name[len(_PREFIX) :].upper()
    if solver in _OF_TOMS811:
        return list(_toms811_rows(solver))
    if solver in _FSQP_MODES:
        return list(_fsqp_rows(solver))
    names = ", ".join(_PREFIX + each.lower() for each in (*_OF_TOMS811, *_FSQP_MODES))
    raise UnknownNameError(f"there are no results {name!r}; the published ones are {names}")


@cache
def _toms811_rows(solver: str) -> tuple[Row, ...]:
    rows = []
    for line in (line for line in published("toms811") if line["solver"] == solver):
        source = f"{_TOMS811}{solver}, file {line['source']}"
        counts = int(line["nit"]), int(line["nfev"]), int(line["ngev"])
        rows.append(_row(solver, line["problem"], "toms811", source, line["f"], *counts))
    return tuple(rows)


@cache
def _fsqp_rows(solver: str) -> tuple[Row, ...]:
    """The paper counts calls of single functions, from which the number of points does not follow."""
    rows = []
    for line in (line for line in published("fsqp1991") if line["mode"] == _FSQP_MODES[solver]):
        source = f"{_FSQP}Table {line['table']}"
        id = f"fsqp/{line['problem']}"
        rows.append(_row(solver, id, "corrected", source, line["objective"], int(line["iter"]), None, None))
    return tuple(rows)


def _row(solver: str, id: str, edition: str, source: str, f: str, nit: int, nfev: int | None, ngev: int | None) -> Row:
    p = get(id, edition=edition)
    printed = Decimal(f)
    found = judge_rounded(p, printed)
    return reported_row(solver + _SUFFIX, p, source, printed, found, Settings(), nit=nit, nfev=nfev, ngev=ngev)
