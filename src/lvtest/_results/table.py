"""From rows of cells to records: finds each header, and takes from a row what its columns mean."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from .._base.errors import FileFormatError, TooLargeError
from .columns import LABELS, OPTIMUM, Chosen, Column, Layout, Series, layout, listed, meaning
from .names import is_name
from .numerals import is_number, vector_cells

MOST_ROWS = 200_000
_MOST_TITLES = 10_000
"""The rows beyond those, for titles and repeated headers."""
_LONGEST_CELL = 100_000
"""Of any but a point."""

Row = tuple[int, list[str]]
"""A line's number, and its cells."""


class Record(NamedTuple):
    """One solver's result on one problem, still as text."""

    line: int
    row: int
    """Counts the rows, of which a line may hold several."""
    labels: tuple[str, ...]
    """What names the problem. Empty if the table has no such column."""
    cells: dict[str, str]
    """By role."""
    x: list[str]


def is_header(cells: list[str], chosen: Chosen) -> bool:
    """It names the problem and the result; or one of them, and then holds nothing that looks like data."""
    found = {meaning(cell, chosen) for cell in cells}
    has_label, has_result = not found.isdisjoint(LABELS), "f" in found
    if has_label and has_result:
        return True
    if not (has_result or (has_label and sum(map(bool, cells)) > 1) or OPTIMUM in found):
        return False
    return not any(cell and (is_number(cell) or is_name(cell)) and not meaning(cell, chosen) for cell in cells)


def records(rows: Iterable[Row], chosen: Chosen) -> list[Record]:
    """Of every table among the rows. What stands above the first header is a title."""
    found: list[Record] = []
    sections = list(_sections(rows, chosen))
    for section in sections:
        line, columns, body = section
        if section is not sections[-1]:  # the next table's title
            while body and not any(map(_is_data, body[-1][1][:2])) and not _fills(body[-1][1], columns):
                body.pop()
        body = _without_row_labels(body, columns)
        if not body or (section is not sections[-1] and not any(is_name(cell) for _, row in body for cell in row)):
            continue
        try:
            numeric = [any(is_number(cells[at]) for _, cells in body if at < len(cells)) for at in range(len(columns))]
            places = _with_index(layout(columns, chosen, numeric), columns, numeric)
        except FileFormatError as error:
            raise type(error)(f"line {line}: {error}") from None
        for row in body:
            found += _records(row, len(found), columns, places)
    if not found:
        raise FileFormatError("there are no rows under the header")
    return found


def _sections(rows: Iterable[Row], chosen: Chosen) -> Iterator[tuple[int, list[Column], list[Row]]]:
    """Each header's line and columns, with the rows under it."""
    line, columns, body = 0, list[Column](), list[Row]()
    for count, (number, cells) in enumerate(rows):
        if count >= MOST_ROWS + _MOST_TITLES or (columns and len(body) > MOST_ROWS):
            raise TooLargeError(f"the table is longer than the limit of {MOST_ROWS} rows; check it in parts")
        if not any(cells):
            continue
        if (columns and _is_data(cells[0]) and _is_data(cells[min(1, len(cells) - 1)])) or not is_header(cells, chosen):
            if not (len(cells) > 1 and len(set(cells)) == 1 and not _is_data(cells[0])):  # a heading across the table
                body.append((number, cells))
            continue
        above: list[str] = []
        if columns and not body and _continues(cells, [column.title for column in columns], chosen):
            above = [column.title for column in columns]
        elif body and _has_groups(cells) and not any(map(_is_data, body[-1][1])):
            above = body.pop()[1]
        if columns and body:
            yield line, columns, body
        line, columns, body = number, _columns(above, cells), []
    if not columns:
        if not body:
            raise FileFormatError("it is empty, or holds no table")
        first = [Column(cell) for cell in max((cells for _, cells in body[:3]), key=len)]
        raise FileFormatError(
            f"no header with a column for the problem and one for the result was found; it begins {listed(first)}. "
            "Name them with --column problem=NAME --column f=NAME"
        )
    if len(body) > MOST_ROWS:
        raise TooLargeError(f"the table is longer than the limit of {MOST_ROWS} rows; check it in parts")
    yield line, columns, body


def _continues(cells: list[str], above: list[str], chosen: Chosen) -> bool:
    """Whether these are the second row of a header: the two rows name the problem only together, or in one place."""
    upper, lower = ([at for at, cell in enumerate(row) if meaning(cell, chosen) in LABELS] for row in (above, cells))
    if not upper:
        return _has_groups(cells)
    return not lower or (lower == upper and len(cells) == len(above) and cells != above)


def _has_groups(cells: list[str]) -> bool:
    """Several results in one header are told apart by the row above it."""
    return sum(meaning(cell, {}) == "f" for cell in cells) > 1


def _columns(above: list[str], cells: list[str]) -> list[Column]:
    columns, group = [], ""
    for upper, lower in zip_longest(above, cells, fillvalue=""):
        if lower and lower != upper:
            group = upper or group  # a spreadsheet has a merged cell's text in its first column
            columns.append(Column(lower, group))
        else:
            group = ""
            columns.append(Column(upper))
    while not str(columns[-1]):
        columns.pop()
    return columns


@lru_cache(maxsize=1024)
def _is_short_data(cell: str) -> bool:
    return is_number(cell) or is_name(cell)


def _is_data(cell: str) -> bool:
    return 0 < len(cell) < _LONGEST_CELL and _is_short_data(cell)


def _fills(cells: list[str], columns: list[Column]) -> bool:
    return len(cells) >= len(columns) and any(map(_is_data, cells))


def _without_row_labels(body: list[Row], columns: list[Column]) -> list[Row]:
    """R's write.table numbers the rows, and gives that column no place in the header."""
    numbered = all(
        len(cells) == len(columns) + 1 and cells[0] == str(count) and not cells[1].lstrip("+-").isdigit()
        for count, (_, cells) in enumerate(body, start=1)
    )
    if numbered and body and meaning(columns[0].title, {}) in LABELS and is_name(body[0][1][1]):
        return [(line, cells[1:]) for line, cells in body]
    return body


def _with_index(places: Layout, columns: list[Column], numeric: list[bool]) -> Layout:
    """Row labels, which have no heading, name the problems if nothing else does. Numbers there only count rows."""
    if places.label is None and not str(columns[0]) and not numeric[0]:
        return places._replace(label=0)
    return places


def _records(row: Row, count: int, columns: list[Column], places: Layout) -> Iterator[Record]:
    line, cells = row
    while len(cells) > len(columns) and not cells[-1]:
        cells.pop()
    point = {at for each in places.series for at in (each.at.get("x"), *each.coordinates)}
    needed = len(columns)
    while needed - 1 in point:
        needed -= 1
    takes_rest = places.series[0].at.get("x") == len(columns) - 1
    if len(cells) < needed or (len(cells) > len(columns) and not takes_rest):
        advice = "; quote a cell that holds a separator" * (len(cells) > needed)
        raise FileFormatError(f"line {line}: {len(cells)} cells, but the header has {len(columns)}{advice}")
    for at, cell in enumerate(cells[:needed]):
        if len(cell) > _LONGEST_CELL and at not in point:
            raise TooLargeError(f"line {line}: {reprlib.repr(cell)} is longer than {_LONGEST_CELL} characters")
    labels: tuple[str, ...] = ()
    if places.label is not None:
        if not cells[places.label]:
            raise FileFormatError(f"line {line}: the problem is not named")
        labels = (cells[places.label], *(cells[at] for at in places.other_labels if cells[at] and is_name(cells[at])))
    for series in places.series:
        named = {role: cells[at] for role, at in series.at.items() if role != "x"}
        if series.solver:
            named["solver"] = f"{named.get('solver', '')} {series.solver}".strip()
        yield Record(line, count, labels, named, _point(row, len(columns), series))


def _point(row: Row, width: int, series: Series) -> list[str]:
    line, cells = row
    if len(cells) > width:  # the last column is x, and takes all that is left
        return [entry for cell in cells[width - 1 :] if (entry := cell.strip("[](),"))]
    if "x" in series.at:
        return vector_cells(cells[series.at["x"]]) if series.at["x"] < len(cells) else []
    x = [cells[at] for at in series.coordinates if at < len(cells)]
    while x and x[-1].lower() in ("", "na"):
        x.pop()
    if "" in x:
        raise FileFormatError(f"line {line}: entry {x.index('') + 1} of x is empty")
    return x
