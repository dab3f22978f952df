"""Cells between commas, semicolons, tabs or bars, with the quotation marks of CSV."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from contextlib import suppress

from ..._core.base.errors import FileFormatError
from ..reading import Reading

SEPARATORS = ("\t", ";", ",", "|")
"""In the order in which they are tried. A file with tabs or semicolons may have decimal commas."""
_DECORATION = re.compile(r"\s*+(```.*|[-=+|:,;_\s\"]*+)")  # fences, rules and empty rows
_COMMENT = re.compile(r"\s*[#%]")


def split(line: str, separator: str) -> list[str]:
    """The cells of a line that may be a header, even behind a comment's mark."""
    with suppress(csv.Error):
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        return [_strip_comment_mark(cell) if at == 0 else cell.strip() for at, cell in enumerate(cells)]
    return []


def read(lines: list[str], start: int | None, separator: str, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """The rows from the header's line on, which has the index `start`, and the row above it, which may head it."""
    header = [""] if start is None else split(lines[start], separator)
    if start and _COMMENT.match(lines[start - 1]) and separator not in lines[start - 1]:
        reading.skip(start, lines[start - 1])
    elif start and not _DECORATION.fullmatch(lines[start - 1]):
        yield start, split(lines[start - 1], separator)
    if start is not None:
        yield start + 1, header
    below = 0 if start is None else start + 1
    # A quoted cell may go on over several lines, of which none is then a rule or a comment.
    first = 0  # the line on which the row began
    inside = False  # whether the reader has begun a row and not yet ended it
    # The strict reader refuses a space between a closing quotation mark and the separator.
    padding = re.compile(rf'" ++(?={re.escape(separator)}|$)')

    def is_comment(line: str) -> bool:
        """A solver may be called #1."""
        has_all_cells = line.count(separator) >= len(header) - 1
        after_mark = line.lstrip()[1:2]
        is_row = has_all_cells and after_mark not in ("", " ", "#", "%")
        return _COMMENT.match(line) is not None and not (is_row and header[0].casefold() == "solver")

    def content() -> Iterator[str]:
        nonlocal first, inside
        for number, line in enumerate(lines[below:], start=below + 1):
            if inside or not (_DECORATION.fullmatch(line) or is_comment(line)):
                if not inside:
                    first = number
                    inside = True
                yield padding.sub('"', line) + "\n"
            elif is_comment(line):
                reading.skip(number, line)

    # A point in one cell may exceed the limit, which is global and so is put back.
    limit = csv.field_size_limit(max(map(len, lines)) + csv.field_size_limit())
    try:
        for cells in csv.reader(content(), delimiter=separator, skipinitialspace=True, strict=True):
            inside = False
            yield first, [" ".join(cell.split()) for cell in cells]
    except csv.Error as error:
        raise FileFormatError(f"line {first}: a quotation mark is not closed where its cell ends ({error})") from None
    finally:
        csv.field_size_limit(limit)


def _strip_comment_mark(cell: str) -> str:
    """A mark by itself heads a column of numbers, and #f counts evaluations."""
    return re.sub(r"^[#%]+(\s+|(?=problem|solver|name))", "", cell.strip(), flags=re.IGNORECASE)
