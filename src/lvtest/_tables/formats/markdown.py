"""Tables with bars and a rule under the header: Markdown's, and the like of Org, psql and tabulate."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._base.errors import FileFormatError
from ..markup import from_markdown
from ..reading import Reading

_RULE = r"(?=[^\n]*?[|+])(?=[^\n]*?[-=])[-=|+: \t]++$"
_HEADED = re.compile(rf"^[^\n|]*+\|[^\n=]*+\n{_RULE}", re.MULTILINE)
_IS_RULE = re.compile(_RULE)
_BAR = re.compile(r"(?<!\\)\|")
_MAX_CELLS = 2_000_000


def recognise(text: str) -> bool:
    return "|" in text and _HEADED.search(text) is not None


def read(text: str, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """Prose is left out: a table runs from the line above a rule to the next line without a bar."""
    lines, inside, framed, has_begun = text.split("\n"), False, False, False
    for at, raw in enumerate(lines):
        line = raw.strip()
        if _IS_RULE.match(line):
            continue
        if "|" in line and not inside and at + 1 < len(lines) and _IS_RULE.match(lines[at + 1]):
            inside, framed = True, line.startswith("|")
        if line.count("|") > _MAX_CELLS:
            raise FileFormatError(f"line {at + 1}: more than {_MAX_CELLS} cells")
        inside = inside and "|" in line
        if inside or (line.startswith("|") and framed):  # a blank line does not hide the rows behind it
            cells = _BAR.split(line.removeprefix("|") if framed else line)
            yield at + 1, list(map(from_markdown, cells[:-1] if framed and not cells[-1] else cells))
            has_begun = True
        else:
            reading.skip(at + 1, line, "text" if has_begun else "title")
