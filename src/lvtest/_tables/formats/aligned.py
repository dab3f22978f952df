"""Cells between spaces, typed or as pandas, R, Julia and MATLAB print a table.

A space may also lie within a cell, and a cell may be empty. So words are counted off against the header only if that
fits every row. Otherwise they must stand under their headings.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..._core.base.errors import FileFormatError
from ..._names import is_name
from ..headings import qualifies_f, usual_meaning
from ..numerals import is_number
from ..reading import Reading
from ..sections import names_a_problem

_WORD = re.compile(r"""(?:\{?"[^"]*+"|\{?'[^']*+')(?: *+\})?(?!\S)|\[[^\[\]]*+\](?!\S)|\S++""")
"""Text in quotation marks, a vector in brackets, or anything else up to a space."""
_FRAME = str.maketrans(dict.fromkeys(range(0x2500, 0x2580), " "))  # box drawing
_TYPE = r"<\w+>|(?:(?:Inline)?String|Float|Int|UInt)\d*\??|(?:Bool|Any|Symbol|Real|Missing)\??|(?:Array|Vector)\S*"
_TYPE += r"|str|bool|[fiu](?:32|64)|list\[\w+\]"
_DECORATION = re.compile(
    rf"\s*+(?:[#%].*|```.*|[-=+|:_\s]*+|(?:(?:{_TYPE})(?:\s++|$))++|\[\d+ rows x \d+ columns\]\s*|(?:>>>?|julia>)\s*)"
)
"""A comment, a fence, a rule, a line of column types, pandas's line of sizes, or a prompt."""
_ELIDED = re.compile(
    r"^\s*+(?:(?:\.{2,3}|[⋮…⋱:])(?:\s++|$)){2}|^\s*+---\s*$|\d (?:more rows?|rows? .*omitted)|omitted \d+ rows"
)
"""What a printout of a data frame shows in place of the rows that it leaves out."""
_MAX_WORDS_IN_A_NAME = 3
_MAX_WORDS = 10_000
"""More words than this in a line are the entries of a point, and are not searched for names or headings."""
_ELISION_WITHIN = 200
"""So many leading characters of a line are searched for the sign that rows are left out."""
_WIDEST_PADDING = 2
"""More spaces than this between two words may be an empty cell."""


class _Word(NamedTuple):
    start: int
    end: int
    text: str


class _WordRow(NamedTuple):
    line: int
    words: list[_Word]


def split(line: str) -> list[str]:
    """The words of a line that may be a header, even behind a comment's mark; and its phrases between wider gaps."""
    words = _words(_header_line(line))
    return list(dict.fromkeys(word.text for word in (*words, *_phrases(words))))


def read_without_header(lines: list[str], reading: Reading) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines, start=1):
        if _DECORATION.fullmatch(line):
            reading.skip(number, line)
        else:
            yield number, _texts(_with_whole_names(_words(_strip_frame(line))))


def read(
    lines: list[str], start: int, is_header: Callable[[list[str]], bool], reading: Reading
) -> Iterator[tuple[int, list[str]]]:
    """The rows from the header's line on, which has the index `start`. Another header begins another table."""
    header = _WordRow(start + 1, _words(_header_line(lines[start])))
    body: list[_WordRow] = []
    for number, raw in enumerate(lines[start + 1 :], start=start + 2):
        line = _strip_frame(raw)
        if body and _ELIDED.search(line[:_ELISION_WITHIN]):
            raise FileFormatError(f"line {number}: the printout leaves rows out; print them all, or save it as CSV")
        if _DECORATION.fullmatch(line):
            reading.skip(number, line)
            continue
        words = _words(line)
        if len(words) > len(header.words) + _MAX_WORDS:  # a long point
            body.append(_WordRow(number, words))
            continue
        texts = _texts(_with_whole_names(words))
        is_row = any(map(is_number, texts)) or names_a_problem(texts[:2])  # a row label may precede the name
        if not is_row and is_header(split(line)):
            yield from _table(header, body, is_header, lines)
            header = _WordRow(number, words)
            body = []
        elif not body and _is_name_of_index(words, header):
            header = _WordRow(header.line, [*words, *header.words])
        else:
            body.append(_WordRow(number, _with_whole_names(words)))
    yield from _table(header, body, is_header, lines)


def _is_name_of_index(words: list[_Word], header: _WordRow) -> bool:
    """pandas puts it on a line of its own, under the header and to its left."""
    return len(words) == 1 and words[0].end <= header.words[0].start and not is_name(words[0].text)


def _table(
    header: _WordRow,
    body: list[_WordRow],
    is_header: Callable[[list[str]], bool],
    lines: list[str],
) -> Iterator[tuple[int, list[str]]]:
    number, words = header
    rows = [row.words for row in body]
    headings, cells = _fit(rows, words, _ways_to_read_header(words, rows, is_header))
    line_above = lines[number - 2] if number > 1 else ""  # `number` counts from 1
    upper = _words_above(line_above, headings)
    if any(map(qualifies_f, upper, _texts(headings))) or _may_head_result(upper, headings, line_above):
        yield number - 1, upper  # as the first row of the header
    yield number, _texts(headings)
    yield from zip((row.line for row in body), cells, strict=True)


def _may_head_result(upper: list[str], headings: list[_Word], line_above: str) -> bool:
    """Whether words stand above the one result, and are set in columns as no title is."""
    results = [at for at, heading in enumerate(headings) if usual_meaning(heading.text) == "f"]
    if len(results) != 1 or not upper or not upper[results[0]]:
        return False
    words = _words(_header_line(line_above))
    if len(_phrases(words)) > 1:  # a title has no wide gaps
        return True
    ends = [heading.end for heading in headings]
    return _under(_join(words), headings, ends) == results or _are_in_columns(words, headings)


def _are_in_columns(words: list[_Word], headings: list[_Word]) -> bool:
    """Whether several words each begin or end with a heading."""
    starts = {heading.start for heading in headings}
    ends = {heading.end for heading in headings}
    return len(words) > 1 and all(word.start in starts or word.end in ends for word in words)


def _words_above(line_above: str, headings: list[_Word]) -> list[str]:
    """What stands above each heading. It may be the first half of "Optimal value"."""
    words = _words(_header_line(line_above))
    if len(words) > _MAX_WORDS:
        return []
    phrases = _phrases(words)
    # In a narrow table one space parts the headings too.
    is_narrow = len(phrases) == 1 and len(words) <= len(headings) and line_above[:1].isspace()
    candidates = words if is_narrow or _are_in_columns(words, headings) else phrases
    ends = [heading.end for heading in headings]
    halves = [""] * len(headings)
    for upper in candidates:
        for at in _under(upper, headings, ends):
            halves[at] = halves[at] or upper.text
    return halves


def _ways_to_read_header(
    words: list[_Word], rows: list[list[_Word]], is_header: Callable[[list[str]], bool]
) -> list[list[_Word]]:
    """Each word may be a heading, or each phrase; and row labels, which have none, may stand to their left."""
    ways = [headings for headings in (words, _phrases(words)) if is_header(_texts(headings))] or [words]
    if rows and all(row[0].end <= words[0].start for row in rows):
        over_labels = _Word(0, max(row[0].end for row in rows), "")
        ways += [[over_labels, *headings] for headings in ways]
    return ways


def _fit(rows: list[list[_Word]], words: list[_Word], ways: list[list[_Word]]) -> tuple[list[_Word], list[list[str]]]:
    """The headings that fit the rows, and the cells under them."""
    fit_by_count = [headings for headings in ways if all(len(row) == len(headings) for row in rows)]
    # Where none fits by count, or two do, as do "f value" and row labels with a phrase, the places decide.
    if len(set(map(tuple, fit_by_count))) != 1:
        for headings in fit_by_count or ways:
            cells = [_cells_by_place(row, headings) for row in rows]
            if not all(cells):
                continue
            # A single word with nothing under it is rather a part of a phrase.
            if headings is not words or all(any(row[at] for row in cells) for at in range(len(headings))):
                return headings, cells
    headings = (fit_by_count or ways)[0]
    return headings, [_cells_by_count(row, headings) for row in rows]


def _cells_by_count(words: list[_Word], headings: list[_Word]) -> list[str]:
    """A cell for each word, unless a gap shows an empty cell."""
    if _has_gap(words, headings) and (cells := _cells_by_place(words, headings)):
        return cells
    return _texts(words)


def _texts(words: list[_Word]) -> list[str]:
    return [word.text for word in words]


def _has_gap(words: list[_Word], headings: list[_Word]) -> bool:
    """Whether a wide space leaves a heading with nothing under it. The count of words then says nothing."""
    margin = _Word(0, 0, "")  # so that the first cell may be empty too
    spaces = [(left.end, right.start) for left, right in pairwise([margin, *words])]
    gaps = [(start, end) for start, end in spaces if end - start > _WIDEST_PADDING]
    return any(start <= heading.start and heading.end <= end for start, end in gaps for heading in headings)


def _cells_by_place(words: list[_Word], headings: list[_Word]) -> list[str]:
    """The cells, if each word or phrase stands under just one heading. Otherwise none."""
    ends = [heading.end for heading in headings]
    cells = [""] * len(headings)
    for word in _phrases(words, lambda left, right: _may_share_a_cell(left, right, headings, ends)):
        under = _under(word, headings, ends)
        if len(under) != 1 or cells[under[0]]:
            return []
        cells[under[0]] = word.text
    return cells


def _under(word: _Word, headings: list[_Word], ends: list[int]) -> list[int]:
    """The headings that the word overlaps. Two are enough to show that it has no single one."""
    first = bisect_right(ends, word.start)
    return [at for at in range(first, min(first + 2, len(headings))) if headings[at].start < word.end]


def _may_share_a_cell(left: _Word, right: _Word, headings: list[_Word], ends: list[int]) -> bool:
    if is_number(left.text):  # a number ends its cell
        return False
    overlapped = {*_under(left, headings, ends), *_under(right, headings, ends)}
    return len(overlapped) <= 1


def _phrases(words: list[_Word], allowed: Callable[[_Word, _Word], bool] = lambda left, right: True) -> list[_Word]:
    """With the words that one space parts joined."""
    groups = [words[:1]] if words else []
    for left, right in pairwise(words):
        if right.start == left.end + 1 and allowed(left, right):
            groups[-1].append(right)
        else:
            groups.append([right])
    return list(map(_join, groups))


def _with_whole_names(words: list[_Word]) -> list[_Word]:
    """A name such as "Polak 6" comes in pieces. The longest wins: "Wong 1" is not the problem wong with F = 1."""
    whole = []
    at = 0
    while at < len(words):
        length = _words_in_name(words, at)
        whole.append(_join(words[at : at + length]))
        at += length
    return whole


def _words_in_name(words: list[_Word], at: int) -> int:
    """The length of the longest name that begins at this word; or 1."""
    first = words[at].text
    if not (first[:1].isalpha() and first[-1].isalpha()):
        return 1
    for length in range(min(_MAX_WORDS_IN_A_NAME, len(words) - at), 1, -1):
        # After a word that is a name by itself, a wider space begins the next cell.
        is_near = words[at + 1].start == words[at].end + 1
        if is_name(_join(words[at : at + length]).text) and (is_near or not is_name(first)):
            return length
    return 1


def _join(words: list[_Word]) -> _Word:
    return words[0] if len(words) == 1 else _Word(words[0].start, words[-1].end, " ".join(w.text for w in words))


def _words(line: str) -> list[_Word]:
    return [_Word(*found.span(), _unquote(found[0])) for found in _WORD.finditer(line)]


def _unquote(word: str) -> str:
    inner = word
    if word[0] + word[-1] == "{}":  # MATLAB prints a cell of text as {'CB2'}
        inner = word[1:-1].strip()
    is_quoted = len(inner) > 1 and inner[0] == inner[-1] and inner[0] in "\"'"
    return inner[1:-1].strip() if is_quoted else word


def _strip_frame(line: str) -> str:
    """MATLAB's diary marks the headings up."""
    line = line if line.isascii() else line.translate(_FRAME)
    return line.replace("<strong>", "").replace("</strong>", "").expandtabs()


def _header_line(line: str) -> str:
    """With spaces for a comment's mark, so that the headings keep their places."""
    mark = r"^\s*[#%]+(?=\s|problem|solver|name)"
    return re.sub(mark, lambda found: " " * len(found[0]), _strip_frame(line), flags=re.IGNORECASE)
