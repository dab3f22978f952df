"""How a file was read. Whatever is left out is noted here, and refused if it may be a result."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Set
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .._core.base.errors import FileFormatError
from .._core.base.public import publish
from .._names import ids_of, is_name, mentions
from .prose import is_prose

_MAX_KEPT = 300
"""The characters that are kept of a skipped line."""
_MAX_SPLIT = 10 * _MAX_KEPT
"""The characters from which they are taken, with room for the spaces that are dropped."""
_NUMBER_FOLLOWS = re.compile(r"[\s:,;|&=]*+[-+]?\.?[0-9]")
_NUMBERED_ROW = re.compile(r"\W*+([234]\.[0-9]{1,2})(?=[\s:,;|&=]++[-+]?\.?[0-9])")
"""A problem's number in the report, such as 2.1, before a value."""

Kind = Literal["title", "text", "comment", "total", "unknown problem"]


class Skipped(NamedTuple):
    line: int
    text: str
    kind: Kind


@dataclass
class Reading:
    result: list[str] = field(default_factory=list)
    """The columns or keys that were taken as F."""
    columns: dict[str, str] = field(default_factory=dict)
    """The role of each other heading that was read."""
    ignored: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    possible_traces: list[list[int]] = field(default_factory=list)
    """The lines of each series of rows that may as well be the iterations of one run."""

    def skip(self, line: int, text: str, kind: Kind = "text") -> None:
        """Rules and empty lines are not worth a mention."""
        beginning = text[:_MAX_SPLIT]  # a line may be too long to split as a whole
        text = " ".join(beginning.split())[:_MAX_KEPT]
        is_noted = kind == "title" and bool(self.skipped) and self.skipped[-1].line == line  # as a line, then as cells
        if any(map(str.isalnum, text)) and not is_noted:
            self.skipped.append(Skipped(line, text, "comment" if text[0] in "#%" else kind))

    def refuse_dropped_results(self, reported: Set[str]) -> None:
        """Raise if a skipped line reads like a row, or speaks of a problem that is not among the `reported` ids."""
        for line, text, kind in self.skipped:
            if kind in ("title", "text") and (name := _name_of_dropped_result(text, kind, reported)):
                raise FileFormatError(
                    f"line {line}: {reprlib.repr(text)} names the problem {name}, but cannot be read as a row. "
                    "Give it the form of the other rows, or make it a comment with #"
                )


def _name_of_dropped_result(text: str, kind: Kind, reported: Set[str]) -> str | None:
    if (number := _NUMBERED_ROW.match(text)) and is_name(number[1]):
        return number[1]
    for each in mentions(text):
        leads = not any(map(str.isalpha, text[: each.start]))
        if leads and _NUMBER_FOLLOWS.match(text, each.end):
            return each.text
        # A title may mention any name. It is about the problem only if it begins with it, and not as "Shor's".
        is_subject = kind == "text" or (leads and not text.startswith(("'", "\u2019"), each.end))
        if is_subject and ids_of(each.text).isdisjoint(reported) and not is_prose(text):
            return each.text
    return None


publish("lvtest", [Reading, Skipped])
