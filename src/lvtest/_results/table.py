"""From rows of cells to records: finds each header, and takes from a row what its columns mean."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from .._base.errors import FileFormatError, TooLargeError
from .._names import is_name
from .columns import LABELS, OPTIMUM, Chosen, Column, Layout, Series, by_position, layout, listed, meaning, plain_title
from .numerals import is_number, vector_cells
from .reading import Kind, Reading

MAX_ROWS = 200_000
_MAX_TITLES = 10_000
"""The rows beyond those, for titles and repeated headers."""
_LONGEST_CELL = 100_000
"""Of any but a point."""

_TOTAL = re.compile(
    r"\W*+(?:grand |geo\w*\W*+)?(?:totals?|sum|mean|average|avg|median|overall|solved|[Σ∑])(?!\w)", re.I
)
_OF_THE_PROBLEM = ("n", "q", "edition")
"""The roles that a row without a label shares with the row above."""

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
    violations: tuple[tuple[str, str], ...] = ()
    """The heading and the cell of each."""
    rivals: tuple[tuple[str, str], ...] = ()
    """The heading and the cell of each other column that may be the result."""


def is_header(cells: list[str], chosen: Chosen) -> bool:
    """It names the problem and the result; or one of them, and then holds nothing that looks like data."""
    found = {meaning(cell, chosen) for cell in cells}
    has_label, has_result = not found.isdisjoint(LABELS), "f" in found
    if has_label and has_result:
        return True
    if not (has_result or (has_label and sum(map(bool, cells)) > 1) or OPTIMUM in found):
        return False
    return not any(cell and (is_number(cell) or is_name(cell)) and not meaning(cell, chosen) for cell in cells)


def names_a_problem(cells: Iterable[str]) -> bool:
    """Under a header, such a line is a row, even if it reads "Shor no result"."""
    return any(cell[:1].isalpha() and _is_data(cell) and not is_number(cell) for cell in cells)


def records(rows: Iterable[Row], chosen: Chosen, skip_unknown: bool, reading: Reading) -> list[Record]:
    """Of every table among the rows. What stands above the first header is a title."""
    found: list[Record] = []
    sections = list(_sections(rows, chosen, reading))
    for section in sections:
        line, columns, body = section
        while section is not sections[-1] and body and _is_title(body[-1][1], columns):
            _skip(reading, body.pop())
        body = _without_row_labels(body, columns)
        if not body or (len(sections) > 1 and _lists_settings(columns, body)):
            for row in [(line, list(map(str, columns))), *body]:
                _skip(reading, row)
            continue
        try:
            numeric = [any(is_number(cells[at]) for _, cells in body if at < len(cells)) for at in range(len(columns))]
            places = _with_index(layout(columns, chosen, numeric), columns, numeric)
        except FileFormatError as error:
            raise type(error)(f"line {line}: {error}") from None
        _note_columns(reading, columns, places)
        above: list[str] = []
        for row in body:
            if kind := _reason_to_skip(row[1], len(columns), places, skip_unknown):
                _skip(reading, row, kind)
            else:
                above = _continued(row[1], above, places)
                found += _records((row[0], above), len(found), columns, places)
    if not found:
        raise FileFormatError("there are no rows under the header" + ", but for those skipped" * skip_unknown)
    return found


def _skip(reading: Reading, row: Row, kind: Kind = "text") -> None:
    reading.skip(row[0], "  ".join(dict.fromkeys(row[1])), kind)


def _is_title(cells: list[str], columns: list[Column]) -> bool:
    """Of the next table."""
    return not any(map(_is_data, cells[:2])) and not (len(cells) >= len(columns) and any(map(_is_data, cells)))


def _lists_settings(columns: list[Column], body: list[Row]) -> bool:
    """A table such as "Parameter | Value" beside the results."""
    titles = [plain_title(column.title) for column in columns]
    is_labelled = any(title != "name" and meaning(title, {}) in LABELS for title in titles)
    return "value" in titles and not is_labelled and not any(is_name(row[0]) for _, row in body)


def _reason_to_skip(cells: list[str], width: int, places: Layout, skip_unknown: bool) -> Kind | None:
    label = cells[places.label] if places.label is not None and places.label < len(cells) else ""
    if label and is_name(label):
        return None
    if _TOTAL.match(label or next(filter(None, cells))) and not names_a_problem(cells):
        return "total"
    if len(cells) == 1 < width and not _is_data(cells[0]):  # a heading across the table, or a note
        return "text"
    return "unknown problem" if label and skip_unknown and not names_a_problem(cells[: places.label]) else None


def _continued(cells: list[str], above: list[str], places: Layout) -> list[str]:
    """A row with no label belongs to the problem of the row above."""
    labels = [] if places.label is None else [places.label, *places.other_labels]
    if not labels or max(labels) >= min(len(cells), len(above)) or any(cells[at] for at in labels):
        return cells
    shared = {*labels, *(at for role, at in places.series[0].at.items() if role in _OF_THE_PROBLEM)}
    return [above[at] if at in shared and at < len(above) and not cell else cell for at, cell in enumerate(cells)]


def _note_columns(reading: Reading, columns: list[Column], places: Layout) -> None:
    roles = {at: "problem" for at in (places.label, *places.other_labels) if at is not None}
    for each in places.series:
        roles |= {at: role for role, at in each.at.items()}
        roles |= dict.fromkeys(each.coordinates, "x") | dict.fromkeys(each.violations, "violation")
    titles = [str(column) or "the row labels" for column in columns]
    reading.result = list(dict.fromkeys(reading.result + [titles[at] for at, role in roles.items() if role == "f"]))
    reading.columns |= {titles[at]: role for at, role in roles.items() if role != "f"}
    reading.ignored = list(dict.fromkeys(reading.ignored + [t for at, t in enumerate(titles) if at not in roles]))


def _sections(rows: Iterable[Row], chosen: Chosen, reading: Reading) -> Iterator[tuple[int, list[Column], list[Row]]]:
    """Each header's line and columns, with the rows under it."""
    line, columns, body = 0, list[Column](), list[Row]()
    positional, header = by_position(chosen), list[str]()
    for count, (number, cells) in enumerate(rows):
        if count >= MAX_ROWS + _MAX_TITLES or (columns and len(body) > MAX_ROWS):
            raise TooLargeError(f"the table is longer than the limit of {MAX_ROWS} rows; check it in parts")
        if not any(cells):
            continue
        is_row = columns and cells != header and (_is_data(cells[0]) or names_a_problem(cells[1:2]))
        if is_row or not is_header(cells, chosen):
            if len(cells) > 1 and len(set(cells)) == 1 and not _is_data(cells[0]):  # a heading across the table
                _skip(reading, (number, cells))
                continue
            if (
                positional
                and not columns
                and any(map(is_number, cells))
                and (len(cells) == 1 or sum(map(_is_data, cells)) > 1)
            ):
                line, columns = number, [Column(f"column {at + 1}") for at in range(len(cells))]
                while body:
                    _skip(reading, body.pop(), "title")
            body.append((number, cells))
            continue
        header = cells
        above: list[str] = []
        if columns and not body and _continues(cells, [column.title for column in columns], chosen):
            above = [column.title for column in columns]
        elif body and _has_groups(cells) and not any(map(_is_data, body[-1][1])):
            above = body.pop()[1]
        if columns and (body or not above):
            yield line, columns, body
        for row in () if columns else body:
            _skip(reading, row, "title")
        line, columns, body = number, _columns(above, cells), []
    if not columns:
        if not body:
            raise FileFormatError("it is empty, or holds no table")
        first = [Column(cell) for cell in max((cells for _, cells in body[:3]), key=len)]
        raise FileFormatError(
            f"no header with a column for the problem and one for the result was found; it begins {listed(first)}. "
            "Name them with --column problem=NAME --column f=NAME, "
            "or by position, as in --column problem=1 --column f=2"
        )
    if len(body) > MAX_ROWS:
        raise TooLargeError(f"the table is longer than the limit of {MAX_ROWS} rows; check it in parts")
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
        violations = tuple((columns[at].title, cells[at]) for at in series.violations)
        rivals = tuple((str(columns[at]), cells[at]) for at in places.rivals)
        yield Record(line, count, labels, named, _point(row, len(columns), series), violations, rivals)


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
