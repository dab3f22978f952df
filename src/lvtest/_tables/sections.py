"""Finds the headers among rows of cells, and so cuts a file into its tables."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, repeat, zip_longest
from typing import NamedTuple

from .._core.base.errors import FileFormatError, TooLargeError
from .._names import is_name
from .columns import Column, list_titles
from .headings import LABELS, OPTIMUM, Chosen, by_position, meaning, qualifies_f
from .numerals import is_number
from .reading import Kind, Reading

MAX_ROWS = 200_000
_MAX_TITLES = 10_000
"""The rows beyond those, for titles and repeated headers."""
_LINES_TO_QUOTE_FROM = 3
"""If no header is found, the widest of so many leading rows is likely meant as one, and the message shows it."""
LONGEST_CELL = 100_000
"""Of any but a point."""

TableRow = tuple[int, list[str]]
"""A line's number, and its cells."""


class Section(NamedTuple):
    """One table: its header's line and columns, and the rows under it."""

    line: int
    columns: list[Column]
    body: list[TableRow]


def find_sections(rows: Iterable[TableRow], chosen: Chosen, reading: Reading) -> list[Section]:
    """What stands above the first header is a title."""
    finder = _SectionFinder(chosen, reading)
    for count, (line, cells) in enumerate(rows):
        if count >= MAX_ROWS + _MAX_TITLES:
            raise too_long()
        if any(cells):
            finder.add(line, cells)
    return finder.finish()


class _SectionFinder:
    def __init__(self, chosen: Chosen, reading: Reading) -> None:
        self.chosen = chosen
        self.reading = reading
        self.sections: list[Section] = []
        self.titles: list[TableRow] = []
        """The rows above the first header."""
        self.header: list[str] = []
        """The cells of the last header, by which a repetition of it is known."""
        self.previous: list[str] = []
        """The cells of the row before."""

    @property
    def body(self) -> list[TableRow]:
        """The rows since the last header."""
        return self.sections[-1].body if self.sections else self.titles

    def add(self, line: int, cells: list[str]) -> None:
        if self._is_header(cells):
            above = self._take_upper_row(cells)
            self.header = cells
            self._begin(line, _columns(above, cells) if above else self._with_line_above(cells))
        elif len(cells) > 1 and len(set(cells)) == 1 and not is_data(cells[0]):  # a heading across the table
            skip_row(self.reading, (line, cells))
        else:
            if self._begins_without_header(cells):
                self._begin(line, [Column(f"column {at + 1}") for at in range(len(cells))])
            self.body.append((line, cells))
            if self.sections and len(self.body) > MAX_ROWS:
                raise too_long()
        self.previous = cells

    def finish(self) -> list[Section]:
        if self.sections:
            return self.sections
        if not self.titles:
            raise FileFormatError("it is empty, or holds no table")
        widest = max((cells for _, cells in self.titles[:_LINES_TO_QUOTE_FROM]), key=len)
        raise FileFormatError(
            "no header with a column for the problem and one for the result was found; "
            f"it begins {list_titles([Column(cell) for cell in widest])}. "
            "Name them with --column problem=NAME --column f=NAME, "
            "or by position, as in --column problem=1 --column f=2"
        )

    def _is_header(self, cells: list[str]) -> bool:
        """Under a header, a line that begins with data is a row, whatever words follow."""
        may_be_row = bool(self.sections) and cells != self.header
        if may_be_row and (is_data(cells[0]) or names_a_problem(cells[1:2])):  # a row label may precede the name
            return False
        return is_header(cells, self.chosen)

    def _begins_without_header(self, cells: list[str]) -> bool:
        """Whether this is the first row of data, in a table whose result --column gives by its position."""
        if self.sections or not by_position(self.chosen):
            return False
        return any(map(is_number, cells)) and (len(cells) == 1 or sum(map(is_data, cells)) > 1)

    def _take_upper_row(self, cells: list[str]) -> list[str]:
        """If these cells are the second row of a header, remove the first from what was read, and return it."""
        if self.sections and not self.body:  # the row above was taken for a whole header
            above = [column.title for column in self.sections[-1].columns]
            if _continues(cells, above, self.chosen):
                self.sections.pop()
                return above
        elif self.body and _has_groups(cells) and not any(map(is_data, self.body[-1][1])):
            # The row above holds the solvers' names, and was taken for a title or a row.
            above = self.body.pop()[1]
            if self.sections and not self.body:
                self.sections.pop()  # nothing is left under that header
            return above
        return []

    def _with_line_above(self, cells: list[str]) -> list[Column]:
        """The row above may hold the first half of each heading. "Optimal" above "value" plainly is one."""
        previous = self.previous
        is_row = bool(self.sections and previous) and is_data(previous[0])
        is_title = len(set(previous)) == 1 and not any(map(qualifies_f, previous, cells))
        if "f" in self.chosen or is_row or is_title:
            previous = []
        columns = []
        for upper, column in zip(chain(previous, repeat("")), _columns([], cells), strict=False):
            if qualifies_f(upper, column.title):
                columns.append(Column(f"{upper} {column.title}"))
            else:
                columns.append(column._replace(above=upper))
        return columns

    def _begin(self, line: int, columns: list[Column]) -> None:
        for row in self.titles:
            skip_row(self.reading, row, "title")
        self.titles.clear()
        self.sections.append(Section(line, columns, []))


def too_long() -> TooLargeError:
    return TooLargeError(f"the table is longer than the limit of {MAX_ROWS} rows; check it in parts")


def is_header(cells: list[str], chosen: Chosen) -> bool:
    """It names the problem and the result; or one of them, and then holds nothing that looks like data."""
    found = {meaning(cell, chosen) for cell in cells}
    has_label = not found.isdisjoint(LABELS)
    has_result = "f" in found
    if has_label and has_result:
        return True
    has_label_among_others = has_label and sum(map(bool, cells)) > 1  # "Problem" alone may be a title
    if not (has_result or has_label_among_others or OPTIMUM in found):
        return False
    return not any(cell and (is_number(cell) or is_name(cell)) and not meaning(cell, chosen) for cell in cells)


def names_a_problem(cells: Iterable[str]) -> bool:
    """Under a header, such a line is a row, even if it reads "Shor no result"."""
    return any(cell[:1].isalpha() and is_data(cell) and not is_number(cell) for cell in cells)


def skip_row(reading: Reading, row: TableRow, kind: Kind = "text") -> None:
    reading.skip(row[0], "  ".join(dict.fromkeys(row[1])), kind)


def _continues(cells: list[str], above: list[str], chosen: Chosen) -> bool:
    """Whether these are the second row of a header: the two rows name the problem only together, or in one place."""
    upper = [at for at, cell in enumerate(above) if meaning(cell, chosen) in LABELS]
    lower = [at for at, cell in enumerate(cells) if meaning(cell, chosen) in LABELS]
    if not upper:
        return _has_groups(cells)
    return not lower or (lower == upper and len(cells) == len(above) and cells != above)


def _has_groups(cells: list[str]) -> bool:
    """Several results in one header are told apart by the row above it."""
    return sum(meaning(cell, {}) == "f" for cell in cells) > 1


def _columns(above: list[str], cells: list[str]) -> list[Column]:
    columns = []
    group = ""
    for upper, lower in zip_longest(above, cells, fillvalue=""):
        if lower and lower != upper:
            group = upper or group  # a spreadsheet has a merged cell's text in its first column
            columns.append(Column(lower, group))
        else:  # one heading spans both rows
            group = ""
            columns.append(Column(upper))
    while not str(columns[-1]):  # separators at the end of the line
        columns.pop()
    return columns


@lru_cache(maxsize=1024)
def _is_short_data(cell: str) -> bool:
    """Apart from `is_data`, so that the cache keeps no long cell alive."""
    return is_number(cell) or is_name(cell)


def is_data(cell: str) -> bool:
    return 0 < len(cell) < LONGEST_CELL and _is_short_data(cell)
