"""Tables with bars and a rule under the header: Markdown's, and the like of Org, psql and tabulate."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._core.base.errors import FileFormatError
from ..markup import from_markdown
from ..reading import Reading

_RULE = r"(?=[^\n]*?[|+])(?=[^\n]*?[-=])[-=|+: \t]++$"
"""A line such as |---|--:| or ----+----."""
_HEADED = re.compile(rf"^[^\n|]*+\|[^\n=]*+\n{_RULE}", re.MULTILINE)
"""A line with a bar, above a rule. With an equals sign after the bar it is rather a line of a log."""
_IS_RULE = re.compile(_RULE)
_BAR = re.compile(r"(?<!\\)\|")
_MAX_CELLS = 2_000_000
"""In one row: room for a point of a million entries."""


def recognise(text: str) -> bool:
    return "|" in text and _HEADED.search(text) is not None


def read(text: str, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """Prose is left out: a table runs from the line above a rule to the next line without a bar."""
    lines = text.split("\n")
    inside = False
    framed = False  # whether the last header began with a bar
    has_begun = False
    for at, raw in enumerate(lines):
        line = raw.strip()
        if _IS_RULE.match(line):
            continue
        may_be_header = "|" in line and not inside and at + 1 < len(lines)
        if may_be_header and _IS_RULE.match(lines[at + 1]):
            inside = True
            framed = line.startswith("|")
        if line.count("|") > _MAX_CELLS:
            raise FileFormatError(f"line {at + 1}: more than {_MAX_CELLS} cells")
        inside = inside and "|" in line
        if inside or (line.startswith("|") and framed):  # a blank line does not hide the rows behind it
            yield at + 1, _cells(line, framed)
            has_begun = True
        else:
            reading.skip(at + 1, line, "text" if has_begun else "title")


def _cells(line: str, framed: bool) -> list[str]:
    """The bars of a frame have no cells outside them."""
    if framed:
        line = line.removeprefix("|")
    cells = _BAR.split(line)
    if framed and not cells[-1]:
        cells.pop()
    return list(map(from_markdown, cells))
