"""From text to records: finds the header and its separator, and splits the rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .._base.errors import FileFormatError, TooLargeError
from .._catalogue import known
from .numerals import vector_cells
from .text import MOST_BYTES

MOST_ROWS = 200_000
_TITLE_LINES = 200
_SPACES = " "
_COORDINATE = re.compile(r"x[_ (\[]?([0-9]{1,9})[)\]]?")
_KNOWN = {"problem", "f", "solver", "edition", "n", "q", "x", "nit", "nfev", "ngev", "nhev"}
_DECORATION = re.compile(r"\s*(#.*|```.*|[-=+|:,;_\s\"]*)", re.DOTALL)  # comments, fences, rules and empty rows


class Record(NamedTuple):
    line: int
    cells: dict[str, str]
    """By the name of the column, in lower case."""
    x: list[str]


def records(text: str) -> Iterator[Record]:
    if text.count("\n") > 2 * MOST_ROWS:
        raise TooLargeError(f"the table is longer than the limit of {MOST_ROWS} rows; check it in parts")
    lines = text.replace("\0", "").split("\n")
    limit = csv.field_size_limit(MOST_BYTES)
    try:
        start, separator, header = _header(lines)
        rows = list(_rows(lines, start + 1, separator, header))
    finally:
        csv.field_size_limit(limit)
    if len(rows) > MOST_ROWS:
        raise TooLargeError(f"the table is longer than the limit of {MOST_ROWS} rows; check it in parts")
    numbered = sorted((int(m[1]), at) for at, name in enumerate(header) if (m := _COORDINATE.fullmatch(name)))
    indices = [index for index, _ in numbered]
    if indices == [0]:  # a column x0 by itself holds starts
        numbered = []
    elif numbered and ("x" in header or indices not in (list(range(first, first + len(indices))) for first in (0, 1))):
        raise FileFormatError(f"line {start + 1}: x must be one column, or the columns x1, x2, ... with none left out")
    for line, cells in rows:
        if [_name(cell) for cell in cells[: len(header)]] != header:  # files that were joined repeat the header
            yield _record(line, cells, header, [at for _, at in numbered], separator)


def _name(cell: str) -> str:
    return cell.strip().lstrip("#").strip(" *`").casefold()


def _header(lines: list[str]) -> tuple[int, str, list[str]]:
    """The index of the header's line, its separator, and the names of the columns."""
    for start, line in enumerate(lines[:_TITLE_LINES]):
        for separator in ("\t", ";", ",", "|", _SPACES) if "problem" in line.casefold() else ():
            cells = next(
                csv.reader([_squeezed(line.lstrip("# "), separator)], delimiter=separator, skipinitialspace=True)
            )
            names = [_name(cell) for cell in cells]
            while names and not names[-1]:
                names.pop()
            if {"problem", "f"} <= set(names):
                if twice := [name for name in _KNOWN if names.count(name) > 1]:
                    raise FileFormatError(f"line {start + 1}: the header has two columns named {twice[0]}")
                if separator != _SPACES or not _is_title(lines[start + 1 : start + 6]):
                    return start, separator, names
    if not any(line.strip() for line in lines):
        raise FileFormatError("it is empty")
    raise FileFormatError(f"no header with the columns problem and f is in the first {_TITLE_LINES} lines")


def _is_title(following: list[str]) -> bool:
    """A title such as "best f per problem" looks like a header, but then the real one follows."""
    for line in following:
        if not _DECORATION.fullmatch(line) or line.lstrip().startswith("#"):
            return {"problem", "f"} <= {_name(word.strip('"')) for word in re.split(r"[\s,;|]+", line)}
    return False


def _squeezed(line: str, separator: str) -> str:
    return " ".join(line.split()) if separator == _SPACES else line


def _rows(lines: list[str], start: int, separator: str, header: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The number of each row's first line, and its cells."""
    first, inside = 0, False

    def content() -> Iterator[str]:
        nonlocal first, inside
        for number, line in enumerate(lines[start:], start=start + 1):
            is_name = line.startswith("#") and header[0] == "solver" and line.count(separator) >= len(header) - 1
            if inside or (is_name and not line.startswith("# ")) or not _DECORATION.fullmatch(line):
                first, inside = first if inside else number, True
                yield re.sub(rf'" +(?={re.escape(separator)}|$)', '"', _squeezed(line, separator)) + "\n"

    try:
        for cells in csv.reader(content(), delimiter=separator, skipinitialspace=True, strict=True):
            inside = False
            yield first, [" ".join(cell.split()) for cell in cells]
    except csv.Error as error:
        raise FileFormatError(f"line {first}: a quotation mark is not closed where its cell ends ({error})") from None


def _record(line: int, cells: list[str], header: list[str], coordinates: list[int], separator: str) -> Record:
    if separator == _SPACES:
        cells = _with_whole_name(cells, header.index("problem"))
    while len(cells) > len(header) and not cells[-1]:
        cells.pop()
    needed = 1 + max(at for at, name in enumerate(header) if at not in coordinates and name != "x")
    if len(cells) < needed or (len(cells) > len(header) and header[-1] != "x"):
        advice = {",": "; quote a cell that holds a comma", _SPACES: "; quote a name that holds a space"}
        raise FileFormatError(
            f"line {line}: {len(cells)} cells, but the header has {len(header)}"
            f"{advice.get(separator, '') if len(cells) > needed else ''}"
        )
    named = dict(zip(header, cells, strict=False))
    if len(cells) > len(header):  # the last column is x, and takes all that is left
        x = [entry for cell in cells[len(header) - 1 :] if (entry := cell.strip("[](),"))]
    elif "x" in named:
        x = vector_cells(named["x"])
    else:
        x = [cells[at] for at in coordinates if at < len(cells)]
        while x and x[-1].lower() in ("", "na"):
            x.pop()
        if "" in x:
            raise FileFormatError(f"line {line}: entry {x.index('') + 1} of x is empty")
    return Record(line, named, x)


def _with_whole_name(cells: list[str], at: int) -> list[str]:
    """Between spaces, a name such as "Polak 6" arrives as two cells."""
    if at + 1 < len(cells) and not known(cells[at]) and known(name := " ".join(cells[at : at + 2])):
        return [*cells[:at], name, *cells[at + 2 :]]
    return cells
