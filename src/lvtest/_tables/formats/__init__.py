"""One small reader for each format. Each yields rows of cells, and knows nothing of what a column means."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..._core.base.errors import TooLargeError
from ..headings import Chosen, by_position
from ..reading import Reading
from . import aligned, delimited, latex, log, markdown, records

_TITLE_LINES = 200
"""The header is sought among so many leading lines."""
_MAX_LINES = 2_000_000
"""Ten for each row of the longest table, since a log also prints iterations."""
_MAX_SEPARATORS = 2_000_000
"""In one line: room for a point of a million entries."""
_LONGEST_HEADER = 1_000_000
"""In characters. A longer line is not split in the search for the header."""
_QUOTED = 300
"""The characters of a file's beginning that a message may show."""
_PROSE = re.compile(r"\b(per|of|for|the|on|by|and|with|each|in|from|all)\s|:\s|[:.]\s*$", re.IGNORECASE)
"""Small words and punctuation, which a title has and a header lacks."""

Rows = Iterator[tuple[int, list[str]]]


def read(
    text: str, is_header: Callable[[list[str]], bool], reading: Reading, chosen: Chosen, last: bool = False
) -> tuple[Rows, bool]:
    """The rows of a text in any format, and whether it is a driver's log. `last` is for `log.read`.

    Plain text does not declare its separator, so it is the one under which a line `is_header`.
    """
    for reader in (records, latex, markdown):  # these are known by their syntax alone
        if reader.recognise(text):
            return reader.read(text, reading), False
    lines = _lines(text)
    head = _head(lines)

    if delimited_header := _delimited_header(lines, head, is_header):
        start, separator = delimited_header
        _skip_titles(lines[: max(0, start - 1)], reading)  # the line just above may belong to the header
        return delimited.read(lines, start, separator, reading), False

    headers = [at for at, line in head.items() if "=" not in line and is_header(aligned.split(line))]
    needed = 2 if headers else 1  # one line with F= may be a table's title
    if log.count_results(lines, chosen, needed) == needed:
        return log.read(lines, chosen, last, reading), True
    if headers:
        start = _first_without_prose(headers, lines)
        _skip_titles(lines[:start], reading)
        return aligned.read(lines, start, is_header, reading), False

    if by_position(chosen) and head:
        return _read_without_header(lines, head, reading), False
    beginning = text.lstrip()[:_QUOTED].partition("\n")[0]  # for the message that no header was found
    return iter([(1, re.split(r"\s*[\t;,|]\s*|\s+", beginning))]), False


def _lines(text: str) -> list[str]:
    if text.count("\n") > _MAX_LINES:
        raise TooLargeError(f"it has more than {_MAX_LINES} lines; check it in parts")
    lines = text.replace("\0", "").split("\n")
    for number, line in enumerate(lines, start=1):
        if len(line) <= _MAX_SEPARATORS:  # too short to need counting
            continue
        if sum(map(line.count, (" ", "=", *delimited.SEPARATORS))) > _MAX_SEPARATORS:
            raise TooLargeError(f"line {number} has more than {_MAX_SEPARATORS} separators")
    return lines


def _head(lines: list[str]) -> dict[int, str]:
    """The lines among which the header is sought, by their index."""
    return {at: line for at, line in enumerate(lines[:_TITLE_LINES]) if line.strip() and len(line) < _LONGEST_HEADER}


def _delimited_header(
    lines: list[str], head: dict[int, str], is_header: Callable[[list[str]], bool]
) -> tuple[int, str] | None:
    """The index of the first line that is a header under some separator, and that separator."""
    for at, line in head.items():
        for separator in filter(line.__contains__, delimited.SEPARATORS):
            cells = delimited.split(line, separator)
            needed = 2 if cells and cells[0] else 1  # row labels have no heading
            if sum(map(bool, cells)) >= needed and is_header(cells) and not _is_title(at, lines, separator):
                return at, separator
    return None


def _first_without_prose(headers: list[int], lines: list[str]) -> int:
    """A title such as "best f per problem" looks like a header too. If all read so, the last is the header."""
    for at in headers:
        if not _PROSE.search(lines[at]):
            return at
    return headers[-1]


def _read_without_header(lines: list[str], head: dict[int, str], reading: Reading) -> Rows:
    """The separator is one that most of the first lines have, or else the space."""
    for separator in delimited.SEPARATORS:
        lines_with_it = sum(separator in line for line in head.values())
        if 2 * lines_with_it > len(head):
            return delimited.read(lines, None, separator, reading)
    return aligned.read_without_header(lines, reading)


def _skip_titles(lines: list[str], reading: Reading) -> None:
    for number, line in enumerate(lines, start=1):
        reading.skip(number, line, "title")


def _is_title(at: int, lines: list[str], separator: str) -> bool:
    """A title may hold a comma, but then no row under it does."""
    below = [line for line in lines[at + 1 : at + _TITLE_LINES] if line.strip()]
    return bool(below) and not any(separator in line for line in below)
