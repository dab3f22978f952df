"""What the layouts `wide` and `summary` share: a line for each case, with some columns for each solver."""

from __future__ import annotations

import math
from collections.abc import Iterable

from .._comparable import Case
from .._naming import target_text
from .._problems import problem_of
from .._row import Row
from .cells import source_notes
from .grid import Cell, Column, Request

_OF_ESTIMATES = " ≈ marks a count that is interpolated, since the trial was cut at a smaller budget."


def by_solver(rows: Iterable[Row]) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for row in rows:
        found.setdefault(row.solver, []).append(row)
    return found


def names_by_solver(rows: list[Row], request: Request, leading: list[str]) -> dict[str, list[str]]:
    """The columns of each solver: those asked for, or else the leading ones and the counts that it has."""
    return {solver: list(request.columns) or leading + _counts_of(own) for solver, own in by_solver(rows).items()}


def _counts_of(rows: list[Row]) -> list[str]:
    names = [name for name in ("nit", "nfev") if any(getattr(row, name) is not None for row in rows)]
    has_derivatives = any(row.ngev for row in rows)
    return [*names, "ngev"] if has_derivatives else names


def varying_fields(cases: dict[Case, list[Row]], candidates: tuple[str, ...]) -> list[str]:
    """The fields beyond the problem and n that are needed to tell the cases apart."""
    varying = [name for name in candidates if any(getattr(rows[0], name) for rows in cases.values())]
    without_edition = {case[:4] for case in cases}
    if len(without_edition) < len(cases):
        varying.append("edition")
    return varying


def problem_columns(varying: list[str]) -> list[Column]:
    titles = ["problem", "name", "n", *varying, "optimum"]
    return [Column(title, is_text=title in ("problem", "name", "edition"), is_key=True) for title in titles]


def problem_cells(row: Row, varying: list[str], is_exact: bool) -> list[Cell]:
    p = problem_of(row)
    sizes = ["" if (size := getattr(row, name)) is None else str(size) for name in ("n", *varying)]
    optimum = ""
    if not math.isnan(row.target):
        optimum = repr(row.target) if is_exact else target_text(row)
    return [Cell(text) for text in (row.problem, p.name if p else "", *sizes, optimum)]


def with_mark(cells: list[Cell], names: list[str], mark: str) -> list[Cell]:
    """One solver's cells, with the mark beside F, or without that column beside the first cell."""
    at = names.index("f") if "f" in names else 0
    if mark:
        cells[at] = cells[at]._replace(mark=mark)
    return cells


def notes(legend: str, rows: list[Row]) -> list[str]:
    has_estimates = any(name in row.estimated for row in rows for name in ("nfev", "ngev"))
    return [legend + _OF_ESTIMATES if has_estimates else legend, *source_notes(rows)]
