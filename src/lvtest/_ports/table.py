"""Reads a table of a port's outputs: a problem, a point, and what the port gave there."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._core.base.arrays import Array
from .._core.base.errors import FileFormatError, LvtestError, TooLargeError
from .._core.problems.classes import Problem
from .._names import is_name, resolve
from .._tables import formats, text
from .._tables.columns import Column, list_titles
from .._tables.formats import workbook
from .._tables.headings import LABELS, meaning, plain_title
from .._tables.numerals import Numerals, UnreadableError, is_missing
from .._tables.reading import Reading
from .._tables.sections import LONGEST_CELL, MAX_ROWS, too_long
from . import printed
from .matching import Numbers, Sample

_SPELLINGS = {
    "partials": "partials partialfunctions residuals fvec",
    "g": "g g(x) grad gradient subgrad subgradient",
    "jacobian": "j jac jacobian",
    "x0": "x0 xstart start",
}
_ROLES = {spelling: role for role, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_VALUES = ("f", "partials")
_DERIVATIVES = ("g", "jacobian")
_VECTORS = ("x", "x0", *_VALUES, *_DERIVATIVES)
_NUMBERED = re.compile(r"(x0(?=.)|[xfg])[(\[]?([0-9]{1,7})[)\]]?")

Cells = dict[str, list[str]]
"""The entries of one row, by role."""


class PortTable(NamedTuple):
    samples: dict[Problem, list[Sample]]
    columns: dict[str, str]
    """By role, the headings that were read."""
    ignored: list[str]
    warnings: list[str]


def read_points(path: str) -> dict[Problem, list[Array]]:
    """The points of a table with the columns problem and x, such as one of probes."""
    try:
        table = read(path, "corrected", needs_outputs=False)
    except FileFormatError as error:
        raise FileFormatError(f"{path}: {error}") from None
    given = {p: [sample.x or sample.start for sample in samples] for p, samples in table.samples.items()}
    return {p: [x.values for x in points if x] for p, points in given.items()}


def read(
    path: str, edition: str, encoding: str | None = None, decimal: str | None = None, needs_outputs: bool = True
) -> PortTable:
    """`edition` holds for the rows that name none."""
    table = PortTable(samples={}, columns={}, ignored=[], warnings=[])
    reading = Reading()
    rows = _read_rows(path, encoding, reading, table.warnings)
    records = list(_records(rows, table))
    vectors = {role: _vectors_of(role, records) for role in _VECTORS}
    if needs_outputs and not any(vectors[role] for role in ("x0", *_VALUES, *_DERIVATIVES)):
        raise FileFormatError("there is nothing to compare: add the port's value at each point, in a column f")

    numerals = _numerals_of(vectors, decimal)
    readers = {role: printed.Column(role, vectors[role], numerals) for role in _VECTORS}
    for line, cells in records:
        try:
            p = _problem(cells, edition, numerals)
            table.samples.setdefault(p, []).append(_sample(line, cells, readers))
        except LvtestError as error:
            raise FileFormatError(f"line {line}: {error}") from None
    reading.refuse_dropped_results({p.id for p in table.samples})
    return table


def _read_rows(path: str, encoding: str | None, reading: Reading, warnings: list[str]) -> formats.Rows:
    """It adds to `warnings` if the encoding had to be assumed."""
    data = text.read_bytes(path)
    if workbook.recognise(data):
        return workbook.read(data, _is_header, reading)
    content, warning = text.decode(data, encoding)
    if warning:
        warnings.append(warning)
    rows, _ = formats.read(content, _is_header, reading, {})
    return rows


def _vectors_of(role: str, records: list[tuple[int, Cells]]) -> list[list[str]]:
    return [cells[role] for _, cells in records if cells.get(role)]


def _numerals_of(vectors: dict[str, list[list[str]]], decimal: str | None) -> Numerals:
    """The reader of the file's numbers, which learns the decimal mark from some vectors of each role."""
    surveyed = {role: list(chain.from_iterable(printed.survey(each))) for role, each in vectors.items()}
    if any("," in entry for entry in chain.from_iterable(surveyed.values())):
        surveyed["x"] = [entry for entry in surveyed["x"] if "," in entry]  # see printed.Column
    return Numerals(chain.from_iterable(surveyed.values()), decimal)


def _role(title: str) -> str | None:
    usual = meaning(title, {})
    return _ROLES.get(plain_title(title)) or (usual if usual in (*LABELS, "x", "f", "n", "q", "edition") else None)


def _is_header(cells: list[str]) -> bool:
    roles = set(map(_role, cells))
    has_point = not roles.isdisjoint(("x", "x0")) or "x1" in map(plain_title, cells)
    return has_point and not roles.isdisjoint(LABELS)


def _places(header: list[str]) -> dict[str, list[int]]:
    """The columns of each role: one, or those of x1, x2, ... in order."""
    roles = list(map(_role, header))
    places = _numbered_places(header, has_x="x" in roles)
    taken = set(chain.from_iterable(places.values()))
    for at, role in enumerate(roles):
        if not role or at in taken:
            continue
        if role in places:
            raise FileFormatError(f"{header[places[role][0]]!r} and {header[at]!r} could each be {role}; rename one")
        places[role] = [at]
    return places


def _numbered_places(header: list[str], has_x: bool) -> dict[str, list[int]]:
    """The columns of each vector that has one for each entry."""
    numbered: dict[str, list[tuple[int, int]]] = {}
    for at, title in enumerate(header):
        if parts := _NUMBERED.fullmatch(plain_title(title)):
            role = "partials" if parts[1] == "f" else parts[1]
            numbered.setdefault(role, []).append((int(parts[2]), at))

    places = {}
    for role, columns in numbered.items():
        columns.sort()
        indices = [index for index, _ in columns]
        if role == "x" and has_x and indices == [0]:  # that column holds the start
            continue
        first = indices[0]
        if first > 1 or indices != list(range(first, first + len(indices))):
            raise FileFormatError(f"the numbered columns of {role} must run from 1, with none left out or repeated")
        places[role] = [at for _, at in columns]
    return places


def _records(rows: formats.Rows, table: PortTable) -> Iterator[tuple[int, Cells]]:
    """It notes in `table` how the columns are read."""
    header: list[str] = []
    first: list[str] = []
    places: dict[str, list[int]] = {}
    count = 0
    for line, cells in rows:
        first = first or cells
        if _may_be_header(cells, header) and _is_header(cells):
            header = cells
            places = _places(header)
            _note_columns(table, header, places)
        elif header and any(cells):
            count += 1
            if count > MAX_ROWS:
                raise too_long()
            cells = _fit_to_header(line, cells, header, places)
            yield line, {role: _entries(line, role, [cells[at] for at in each]) for role, each in places.items()}
    if not header:
        begins = list_titles([Column(cell) for cell in first]) or "with nothing"
        raise FileFormatError(f"no header with the columns problem and x was found; it begins {begins}")


def _may_be_header(cells: list[str], header: list[str]) -> bool:
    """Under a header, another one repeats it or begins with a heading. This spares a look at each cell of each row."""
    if not header or cells == header:
        return True
    return bool(cells) and _role(cells[0]) is not None


def _note_columns(table: PortTable, header: list[str], places: dict[str, list[int]]) -> None:
    for role, each in places.items():
        table.columns[role] = " to ".join(dict.fromkeys((header[each[0]], header[each[-1]])))
    used = {at for each in places.values() for at in each}
    for at, title in enumerate(header):
        if title and at not in used and title not in table.ignored:
            table.ignored.append(title)


def _fit_to_header(line: int, cells: list[str], header: list[str], places: dict[str, list[int]]) -> list[str]:
    """One cell for each heading."""
    width = len(header)
    if not any(cells[width:]):
        return cells + [""] * (width - len(cells))
    # R's write.table numbers the rows, and gives that column no place in the header.
    if _role(header[0]) in LABELS and cells[0].isdigit() and is_name(cells[1]) and not cells[1].isdigit():
        cells = cells[1:]
    if places.get("x") == [width - 1]:  # it takes the rest of the row
        return [*cells[: width - 1], " ".join(cells[width - 1 :])]
    if any(cells[width:]):
        raise FileFormatError(
            f"line {line}: {len(cells)} cells, but the header has {width}; "
            "quote each vector, or make x the last column, which may take several cells"
        )
    return cells


def _entries(line: int, role: str, cells: list[str]) -> list[str]:
    if role not in _VECTORS:
        if len(cells[0]) > LONGEST_CELL:
            raise TooLargeError(f"line {line}: {reprlib.repr(cells[0])} is longer than {LONGEST_CELL} characters")
        return list(filter(None, cells))
    if len(cells) == 1:
        return printed.split_vector(cells[0])
    while cells and is_missing(cells[-1]):  # the padding of a shorter vector
        cells.pop()
    return cells


def _problem(cells: Cells, edition: str, numerals: Numerals) -> Problem:
    labels = tuple(cell for role in LABELS for cell in cells.get(role, ()))
    if not labels:
        raise FileFormatError("the problem is not named")
    n = _size(cells, "n", numerals)
    q = _size(cells, "q", numerals)
    x = cells.get("x") or cells.get("x0")
    if not x:
        raise FileFormatError("x is empty")
    if cells.get("x") and n not in (None, len(x)):
        raise FileFormatError(f"n is {n}, but x has {len(x)} entries")
    if cells.get("edition"):
        edition = cells["edition"][0].lower()
    return resolve(labels, collection=None, edition=edition, n=n or len(x), q=q).problem


def _size(cells: Cells, name: str, numerals: Numerals) -> int | None:
    if not cells.get(name) or is_missing(cells[name][0]):
        return None
    return numerals.count(cells[name][0], name)


def _sample(line: int, cells: Cells, readers: dict[str, printed.Column]) -> Sample:
    def read_vector(role: str) -> Numbers | None:
        return readers[role].read(cells[role]) if cells.get(role) else None

    x = read_vector("x")
    if x is not None and not np.isfinite(x.values).all():
        raise FileFormatError("x has an entry that is missing or not finite")
    try:
        values = tuple(filter(None, map(read_vector, _VALUES)))
        derivatives = tuple(filter(None, map(read_vector, _DERIVATIVES)))
        start = read_vector("x0")
    except UnreadableError as error:
        return Sample(x, error=str(error), line=line)

    if x is None:
        if values or derivatives:
            raise FileFormatError("x is empty")
        return Sample(start=start, line=line)
    # A table may hold derivatives alone, but then it has no column for values.
    needs_value = not derivatives or any(role in cells for role in _VALUES)
    fault = "f is missing" if needs_value and not values else ""
    return Sample(x, values, derivatives, start, fault, line)
