"""Chooses a font size, and splits a table's columns into parts, so that each part fits the width of the text."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from . import metrics
from .grid import Cell, Table

TEXT_WIDTH = 360.0
"""Of an 11 pt article. All lengths are in points."""
_ROOM = TEXT_WIDTH - 8  # a mark hangs out of the last column, and the table is centred
_LEAST_GAP = 4.0
_LARGEST_GAP = 12.0
_LEAST_LABEL_WIDTH = 45.0
LONGEST_LABEL = 150.0
_WRAPPING = ("solver", "problem", "source")
"""The columns that may hold a user's text."""
_TRIED = ((8, LONGEST_LABEL), (7, LONGEST_LABEL), (7, 75.0), (7, 50.0))
"""Font sizes, each with the width at which text wraps; the most legible first."""
_TRIED_FOR_TRIALS = (*_TRIED[:3], (6, 75.0), (7, 50.0), (6, 50.0), (6, 35.0))
"""The long layout reads better in a smaller font than with its lines cut in two."""
_SAME_DIGITS = str.maketrans("123456789-~", "000000000−≈")


class Fit(NamedTuple):
    size: int
    widths: list[float]
    """Of each column of the table."""
    wrapped: set[int]
    """The columns that are narrower than their longest text."""
    parts: list[list[int]]
    """The columns of each part."""
    gap: float = _LEAST_GAP
    """Between two columns."""


def fit(table: Table) -> Fit:
    """With the fewest parts. Columns that say little are left out if that saves a part."""
    tried = _TRIED if table.is_side_by_side else _TRIED_FOR_TRIALS
    natural = {size: _natural_widths(table, size) for size in dict(tried)}
    everything = list(range(len(table.columns)))
    essential = [at for at in everything if not _says_little(table, at)]
    fits = []
    for shown in (everything, essential):
        for size, longest in tried:
            unsplit = _unsplit(table, size, natural[size], longest)
            fits.append(unsplit._replace(parts=_parts(table, unsplit, shown)))
    best = min(fits, key=lambda each: len(each.parts))

    # What is left of the room goes between the columns.
    spare = min((_ROOM - width_of(table, best, part)) / len(part) for part in best.parts)
    return best._replace(gap=min(_LARGEST_GAP, _LEAST_GAP + spare))


def _says_little(table: Table, at: int) -> bool:
    """A problem's name says what its id does, and a note can give a start or a status that all lines share."""
    title = table.columns[at].title
    return title == "name" or (title in ("start", "status") and len({line[at] for line in table.body}) == 1)


def notes_of_omitted(table: Table, chosen: Fit) -> list[str]:
    shown = {at for part in chosen.parts for at in part}
    omitted = [(at, column.title) for at, column in enumerate(table.columns) if at not in shown]
    facts = [f"{title} is {table.body[0][at].text}" for at, title in omitted if title != "name"]
    return [f"In every line, {' and '.join(facts)}."] if facts else []


def whole(table: Table) -> Fit:
    """In one part, however wide, and with LaTeX's own gap."""
    size = _TRIED[0][0]
    return _unsplit(table, size, _natural_widths(table, size), LONGEST_LABEL)._replace(gap=_LARGEST_GAP)


def spans(table: Table, part: list[int]) -> list[tuple[str | None, list[int]]]:
    """The neighbouring columns of each solver, and with None those of no solver."""
    return [(solver, list(own)) for solver, own in groupby(part, lambda at: table.columns[at].solver)]


def span_width(chosen: Fit, solver: str | None, span: list[int]) -> float:
    """A label wraps to the width of its columns, unless they are very narrow."""
    of_columns = sum(chosen.widths[at] for at in span) + chosen.gap * (len(span) - 1)
    return max(of_columns, min(metrics.width(solver or "", chosen.size), _LEAST_LABEL_WIDTH))


def width_of(table: Table, chosen: Fit, part: list[int]) -> float:
    widths = [span_width(chosen, solver, span) for solver, span in spans(table, part)]
    return sum(widths) + chosen.gap * (len(widths) - 1)


def _natural_widths(table: Table, size: int) -> list[float]:
    widths = []
    lines = table.lines
    for at, column in enumerate(table.columns):
        cells = {Cell(column.title.capitalize() if table.is_side_by_side and column.is_key else column.title)}
        if column.is_text:
            cells |= {line[at] for line in lines}
        else:  # all digits are equally wide, so few numbers need to be measured
            cells |= {Cell(line[at].text.translate(_SAME_DIGITS), line[at].is_best) for line in lines}
        if column.title.endswith("F"):
            cells.add(Cell(column.title + "."))  # it is set as a formula, which is wider
        widths.append(max(metrics.width(cell.text, size) * (metrics.BOLD if cell.is_best else 1) for cell in cells))
    return widths


def _unsplit(table: Table, size: int, natural: list[float], longest: float) -> Fit:
    wrapped = {at for at, column in enumerate(table.columns) if column.title in _WRAPPING and natural[at] > longest}
    widths = [longest if at in wrapped else width for at, width in enumerate(natural)]
    return Fit(size, widths, wrapped, [list(range(len(widths)))])


def _parts(table: Table, chosen: Fit, shown: list[int]) -> list[list[int]]:
    """Each has the key columns, and as many others as fit. A solver's columns stay together if a part can hold them."""
    keys = [at for at in shown if table.columns[at].is_key]
    others = [at for at in shown if not table.columns[at].is_key]

    def is_fitting(columns: list[int]) -> bool:
        return width_of(table, chosen, sorted(keys + columns)) <= _ROOM

    parts: list[list[int]] = [[]]
    for _, span in spans(table, others):
        for unit in [span] if is_fitting(span) else [[at] for at in span]:
            if parts[-1] and not is_fitting(parts[-1] + unit):
                parts.append([])
            parts[-1] += unit
    return [sorted(keys + part) for part in parts]
