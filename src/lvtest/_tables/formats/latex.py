"""The rows of LaTeX's tables, in their environments or bare."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._core.base.errors import FileFormatError
from ..markup import from_latex
from ..reading import Reading

_GROUP = r"\s*+\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
"""An argument in braces, nested up to three deep."""
_OPTION = r"(?:\s*+\[[^\[\]\n]{0,40}+\])?"
"""An optional argument in brackets."""
_BEGIN = re.compile(
    rf"\\begin\{{(?:tabular[*xy]\}}{_GROUP}|(?:tabular|longtable|supertabular|array|tabu|tblr)\}}){_OPTION}{_GROUP}"
)
"""With its arguments. Some environments take a width before their columns."""
_END = re.compile(r"\\end\{(?:tabular[*xy]?|longtable|supertabular|array|tabu|tblr)\}")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(r"(?:\\\\\*?|\\tabularnewline\b|\\cr\b)(?:\[-?[\d.]++ ?[a-z]{2}\])?")
_RULES = re.compile(
    rf"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)\b{_OPTION}"
    rf"|\\(?:cline|hhline|cmidrule|noalign|caption){_OPTION}(?:\([lr]{{1,2}}\))?{_GROUP}"
)
_SPAN = re.compile(rf"\s*+\\multi(column|row)\s*+\{{(\d{{1,3}})\}}(?:{_GROUP}|\s*\*)")
"""The groups are the direction and the number of cells. The cell's text follows."""
_BARE_ROW = re.compile(r"^[^&\n]*+&.*\\\\", re.MULTILINE)
_HEAD = 100_000
"""So many leading characters are searched for a row that has no environment."""
_MAX_CELLS = 2_000_000
"""In one row: room for a point of a million entries."""


def recognise(text: str) -> bool:
    return "&" in text and (_BEGIN.search(text) is not None or _BARE_ROW.search(text[:_HEAD]) is not None)


def read(text: str, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    for number, each in enumerate(text.split("\n"), start=1):
        if "&" in each and each.lstrip().startswith("%"):
            reading.skip(number, each)
    text = _COMMENT.sub("", text)
    line = 1
    counted = 0  # how far the lines have been counted
    spanning: dict[int, tuple[int, str]] = {}
    for start, stop in _rows(text):
        # A rule leaves its line ends behind, so that the lines keep their numbers.
        raw = _RULES.sub(lambda rule: "\n" * rule[0].count("\n"), text[start:stop])
        line += text.count("\n", counted, start)
        counted = start
        if raw.count("&") > _MAX_CELLS:
            raise FileFormatError(f"line {line}: more than {_MAX_CELLS} cells")
        leading_space = len(raw) - len(raw.lstrip())
        first = line + raw.count("\n", 0, leading_space)
        if "&" in raw:
            yield first, _cells(raw, spanning)
        elif raw.strip():  # a heading across the table
            reading.skip(first, "".join(_cells(raw, {})[:1]))


def _rows(text: str) -> Iterator[tuple[int, int]]:
    """Where each row starts and stops."""
    bodies = []
    at = 0
    while begin := _BEGIN.search(text, at):
        end = _END.search(text, begin.end())
        at = end.start() if end else len(text)
        bodies.append((begin.end(), at))
    if not bodies:  # bare rows, from the line of the first &
        first_cell_end = max(0, text.find("&"))
        bodies.append((text.rfind("\n", 0, first_cell_end) + 1, len(text)))
    for start, stop in bodies:
        for end in _ROW_END.finditer(text, start, stop):
            yield start, end.start()
            start = end.end()
        yield start, stop


def _cells(row: str, spanning: dict[int, tuple[int, str]]) -> list[str]:
    """A cell that spans columns or rows has its text in each. `spanning` holds, by column, the rows still to fill."""
    cells: list[str] = []
    for raw in re.split(r"(?<!\\)&", row):
        span = _SPAN.match(raw)
        text = from_latex(raw[span.end() :] if span else raw)
        rows_left, above = spanning.pop(len(cells), (0, ""))
        if span and span[1] == "row":
            spanning[len(cells)] = int(span[2]) - 1, text
        elif rows_left and not text:
            spanning[len(cells)] = rows_left - 1, above
            text = above
        width = int(span[2]) if span and span[1] == "column" else 1
        cells += [text] * width
    return cells
