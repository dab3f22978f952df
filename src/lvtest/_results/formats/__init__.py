"""One small reader for each format. Each yields rows of cells, and knows nothing of what a column means."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..._base.errors import TooLargeError
from . import aligned, delimited, latex, log, markdown, records

_TITLE_LINES = 200
_MOST_LINES = 2_000_000
_MOST_SEPARATORS = 2_000_000
"""In one line: room for a point of a million entries."""
_LONGEST_HEADER = 1_000_000
_QUOTED = 300
_PROSE = re.compile(r"\b(per|of|for|the|on|by|and|with|each|in|from|all)\s|:\s|[:.]\s*$", re.IGNORECASE)

Rows = Iterator[tuple[int, list[str]]]


def read(text: str, is_header: Callable[[list[str]], bool], meaning: log.Meaning) -> tuple[Rows, bool]:
    """The rows of a text in any format, and whether it is a driver's log.

    Plain text does not declare its separator, so it is the one under which a line `is_header`.
    """
    for reader in (records, latex, markdown):
        if reader.recognise(text):
            return reader.read(text), False
    if text.count("\n") > _MOST_LINES:
        raise TooLargeError(f"it has more than {_MOST_LINES} lines; check it in parts")
    lines = text.replace("\0", "").split("\n")
    for number, line in enumerate(lines, start=1):
        if len(line) > _MOST_SEPARATORS and sum(map(line.count, (" ", "=", *delimited.SEPARATORS))) > _MOST_SEPARATORS:
            raise TooLargeError(f"line {number} has more than {_MOST_SEPARATORS} separators")
    head = [(at, line) for at, line in enumerate(lines[:_TITLE_LINES]) if line.strip() and len(line) < _LONGEST_HEADER]
    for at, line in head:
        for separator in filter(line.__contains__, delimited.SEPARATORS):
            cells = delimited.split(line, separator)
            if sum(map(bool, cells)) > 1 - (not cells[0]) and is_header(cells) and not _is_title(at, lines, separator):
                return delimited.read(lines, at, separator), False
    candidates = [at for at, line in head if "=" not in line and is_header(aligned.split(line))]
    if log.results(lines, meaning, 2) > bool(candidates):  # one line with F= may be a table's title
        return log.read(lines, meaning), True
    if candidates:  # a title such as "best f per problem" looks like a header too
        start = next((at for at in candidates if not _PROSE.search(lines[at])), candidates[-1])
        return aligned.read(lines, start, is_header), False
    beginning = text.lstrip()[:_QUOTED].partition("\n")[0]  # for the message that no header was found
    return iter([(1, re.split(r"\s*[\t;,|]\s*|\s+", beginning))]), False


def _is_title(at: int, lines: list[str], separator: str) -> bool:
    """A title may hold a comma, but then no row under it does."""
    below = [line for line in lines[at + 1 : at + _TITLE_LINES] if line.strip()]
    return bool(below) and not any(separator in line for line in below)
