"""From rows of cells to records: takes from each row of each table what its columns mean."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterable, Iterator

from .._core.base.errors import FileFormatError, TooLargeError
from .._names import is_name
from . import own_tables
from .columns import Column, Layout, Series, find_layout
from .headings import LABELS, Chosen, meaning, plain_title
from .numerals import is_number, vector_cells
from .reading import Kind, Reading
from .record import Record
from .sections import LONGEST_CELL, Section, TableRow, find_sections, is_data, names_a_problem, skip_row

_TOTAL = re.compile(
    r"\W*+(?:grand |geo\w*\W*+)?(?:totals?|sum|mean|average|avg|median|overall|solved|[Σ∑])(?!\w)", re.I
)
"""The beginning of a line that sums up the rows above it."""
_OF_THE_PROBLEM = ("n", "q", "edition")
"""The roles that a row without a label shares with the row above."""


def read_records(rows: Iterable[TableRow], chosen: Chosen, skip_unknown: bool, reading: Reading) -> list[Record]:
    """Of every table among the rows."""
    found: list[Record] = []
    sections = find_sections(rows, chosen, reading)
    for section in sections:
        line, columns, body = section
        # The next table's title was read as the last rows of this one.
        while section is not sections[-1] and body and _is_title(body[-1][1], columns):
            skip_row(reading, body.pop())
        body = _without_row_labels(body, columns)
        if not body or (len(sections) > 1 and _lists_settings(columns, body)):
            for row in [(line, list(map(str, columns))), *body]:
                skip_row(reading, row)
        else:
            _add_records(found, Section(line, columns, body), chosen, skip_unknown, reading)
    if not found and skip_unknown:
        raise FileFormatError("there are no rows under the header, but for those skipped")
    if not found:
        raise FileFormatError("there are no rows under the header")
    return found


def _add_records(found: list[Record], section: Section, chosen: Chosen, skip_unknown: bool, reading: Reading) -> None:
    header_line, columns, body = section
    numeric = [any(is_number(cells[at]) for _, cells in body if at < len(cells)) for at in range(len(columns))]
    own = own_tables.recognise(columns, chosen)
    try:
        places = own.layout if own else None
        if places is None:
            places = _with_index(find_layout(columns, chosen, numeric), columns, numeric)
    except FileFormatError as error:
        raise type(error)(f"line {header_line}: {error}") from None
    _note_columns(reading, columns, places, own.outcomes if own else [])
    above: list[str] = []
    for line, cells in body:
        if kind := _reason_to_skip(cells, len(columns), places, skip_unknown):
            skip_row(reading, (line, cells), kind)
            continue
        cells = _fill_from_above(cells, above, places)
        records = _records((line, cells), len(found), columns, places)
        found += own.amended(records, cells) if own else records
        above = cells


def _is_title(cells: list[str], columns: list[Column]) -> bool:
    """Of the next table."""
    begins_with_data = any(map(is_data, cells[:2]))  # a row label may precede the problem
    is_full_row = len(cells) >= len(columns) and any(map(is_data, cells))
    return not (begins_with_data or is_full_row)


def _lists_settings(columns: list[Column], body: list[TableRow]) -> bool:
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
    if len(cells) == 1 < width and not is_data(cells[0]):  # a heading across the table, or a note
        return "text"
    # A known name to the left of the label shows a row whose cells are shifted, which must not pass unseen.
    if label and skip_unknown and not names_a_problem(cells[: places.label]):
        return "unknown problem"
    return None


def _fill_from_above(cells: list[str], above: list[str], places: Layout) -> list[str]:
    """A row with no label belongs to the problem of the row above."""
    labels = [] if places.label is None else [places.label, *places.other_labels]
    both_have_the_columns = bool(labels) and max(labels) < min(len(cells), len(above))
    if not both_have_the_columns or any(cells[at] for at in labels):
        return cells
    shared = {*labels, *(at for role, at in places.series[0].at.items() if role in _OF_THE_PROBLEM)}
    return [above[at] if at in shared and at < len(above) and not cell else cell for at, cell in enumerate(cells)]


def _note_columns(reading: Reading, columns: list[Column], places: Layout, outcomes: list[int]) -> None:
    roles = {at: "problem" for at in (places.label, *places.other_labels) if at is not None}
    roles |= dict.fromkeys(outcomes, "status")
    for each in places.series:
        roles |= {at: role for role, at in each.at.items()}
        roles |= dict.fromkeys(each.coordinates, "x") | dict.fromkeys(each.violations, "violation")
    titles = [str(column) or "the row labels" for column in columns]
    results = [titles[at] for at, role in roles.items() if role == "f"]
    ignored = [title for at, title in enumerate(titles) if at not in roles]
    # Several tables may have the same headings, and each is listed once.
    reading.result = list(dict.fromkeys(reading.result + results))
    reading.columns |= {titles[at]: role for at, role in roles.items() if role != "f"}
    reading.ignored = list(dict.fromkeys(reading.ignored + ignored))


def _without_row_labels(body: list[TableRow], columns: list[Column]) -> list[TableRow]:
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


def _records(row: TableRow, count: int, columns: list[Column], places: Layout) -> Iterator[Record]:
    """One for each solver that has a column."""
    line, cells = row
    while len(cells) > len(columns) and not cells[-1]:  # separators at the end of the line
        cells.pop()
    _require_width(row, len(columns), places)
    labels = _labels(row, places)
    alternatives = tuple((columns[at].in_full, cells[at]) for at in places.alternatives)
    for series in places.series:
        by_role = {role: cells[at] for role, at in series.at.items() if role != "x"}
        if series.solver:
            by_role["solver"] = f"{by_role.get('solver', '')} {series.solver}".strip()
        violations = tuple((columns[at].title, cells[at]) for at in series.violations)
        x = _point(row, len(columns), series)
        yield Record(line, count, labels, by_role, x, violations, alternatives, wrapped=places.wrapped)


def _require_width(row: TableRow, width: int, places: Layout) -> None:
    """A row has a cell for each heading. Only a point at its end may be shorter or longer."""
    line, cells = row
    of_point = {at for series in places.series for at in (series.at.get("x"), *series.coordinates)}
    needed = width
    while needed - 1 in of_point:
        needed -= 1
    mismatch = f"line {line}: {len(cells)} cells, but the header has {width}"
    if len(cells) < needed:
        raise FileFormatError(mismatch)
    x_takes_the_rest = places.series[0].at.get("x") == width - 1
    if len(cells) > width and not x_takes_the_rest:
        raise FileFormatError(f"{mismatch}; quote a cell that holds a separator")
    for at, cell in enumerate(cells[:needed]):
        if len(cell) > LONGEST_CELL and at not in of_point:
            raise TooLargeError(f"line {line}: {reprlib.repr(cell)} is longer than {LONGEST_CELL} characters")


def _labels(row: TableRow, places: Layout) -> tuple[str, ...]:
    line, cells = row
    if places.label is None:
        return ()
    if not cells[places.label]:
        raise FileFormatError(f"line {line}: the problem is not named")
    others = [cells[at] for at in places.other_labels if cells[at] and is_name(cells[at])]
    return (cells[places.label], *others)


def _point(row: TableRow, width: int, series: Series) -> list[str]:
    line, cells = row
    if len(cells) > width:  # the last column is x, and takes all that is left
        return [entry for cell in cells[width - 1 :] if (entry := cell.strip("[](),"))]
    if "x" in series.at:
        return vector_cells(cells[series.at["x"]]) if series.at["x"] < len(cells) else []
    x = [cells[at] for at in series.coordinates if at < len(cells)]
    while x and x[-1].lower() in ("", "na"):  # the columns beyond this problem's n
        x.pop()
    if "" in x:
        raise FileFormatError(f"line {line}: entry {x.index('') + 1} of x is empty")
    return x
