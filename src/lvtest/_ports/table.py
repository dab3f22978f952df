"""Reads a table of a port's outputs: a problem, a point, and what the port gave there."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.digits import Precision
from .._base.errors import FileFormatError, LvtestError
from .._names import resolve
from .._problems.classes import Problem
from .._tables import formats, text
from .._tables.columns import Column, list_titles
from .._tables.formats import workbook
from .._tables.headings import LABELS, meaning, plain_title
from .._tables.numerals import Numerals, UnreadableError, is_missing, vector_cells
from .._tables.reading import Reading
from .matching import Numbers, Sample

_SPELLINGS = {
    "partials": "partials partialfunctions residuals fvec",
    "g": "g g(x) grad gradient subgrad subgradient",
    "jacobian": "j jac jacobian",
    "x0": "x0 xstart start",
}
_ROLES = {spelling: role for role, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_VALUES, _DERIVATIVES = ("f", "partials"), ("g", "jacobian")
_VECTORS = ("x", "x0", *_VALUES, *_DERIVATIVES)
_NUMBERED = re.compile(r"(x0(?=.)|[xfg])[(\[]?([0-9]{1,7})[)\]]?")
_FLOATS = re.compile(r"[0-9e+\-. ]*")
_MAX_SURVEYED = 20_000
"""The number of a column's figures from which its format is told."""


class PortTable(NamedTuple):
    samples: dict[Problem, list[Sample]]
    columns: dict[str, str]
    """By role, the headings that were read."""
    ignored: list[str]
    warnings: list[str]


def read(path: str, edition: str, encoding: str | None = None, decimal: str | None = None) -> PortTable:
    """`edition` holds for the rows that name none."""
    data, warning, reading = text.read_bytes(path), "", Reading()
    if workbook.recognise(data):
        rows = workbook.read(data, _is_header, reading)
    else:
        content, warning = text.decode(data, encoding)
        rows, _ = formats.read(content, _is_header, reading, {})
    table = PortTable({}, {}, [], [warning] if warning else [])
    records = list(_records(rows, table))
    if not any(cells.get(role) for _, cells in records for role in ("x0", *_VALUES, *_DERIVATIVES)):
        raise FileFormatError("there is nothing to compare: add the port's value at each point, in a column f")
    entries = {role: [entry for _, cells in records for entry in cells.get(role, ())] for role in _VECTORS}
    numerals = Numerals((entry for role in _VECTORS for entry in _surveyed(entries[role])), decimal)
    readers = {role: _Reader(role, entries[role], numerals) for role in _VECTORS}
    for line, cells in records:
        try:
            p = _problem(cells, edition, numerals)
            table.samples.setdefault(p, []).append(_sample(line, cells, readers))
        except LvtestError as error:
            raise FileFormatError(f"line {line}: {error}") from None
    reading.refuse_dropped_results({p.id for p in table.samples})
    return table


def _role(title: str) -> str | None:
    usual = meaning(title, {})
    return _ROLES.get(plain_title(title)) or (usual if usual in (*LABELS, "x", "f", "n", "q", "edition") else None)


def _is_header(cells: list[str]) -> bool:
    roles = set(map(_role, cells))
    has_point = not roles.isdisjoint(("x", "x0")) or "x1" in map(plain_title, cells)
    return has_point and not roles.isdisjoint(LABELS)


def _places(header: list[str]) -> dict[str, list[int]]:
    """The columns of each role: one, or those of x1, x2, ... in order."""
    numbered: dict[str, list[tuple[int, int]]] = {}
    for at, title in enumerate(header):
        if parts := _NUMBERED.fullmatch(plain_title(title)):
            numbered.setdefault("partials" if parts[1] == "f" else parts[1], []).append((int(parts[2]), at))
    roles = list(map(_role, header))
    if "x" in roles and [index for index, _ in numbered.get("x", ())] == [0]:
        del numbered["x"]  # that column holds the start
    places = {role: [at for _, at in sorted(each)] for role, each in numbered.items()}
    for role, each in numbered.items():
        indices = sorted(index for index, _ in each)
        if indices[0] > 1 or indices != list(range(indices[0], indices[0] + len(indices))):
            raise FileFormatError(f"the numbered columns of {role} must run from 1, with none left out or repeated")
    taken = {at for each in places.values() for at in each}
    for at, named in enumerate(roles):
        if named and at not in taken and places.setdefault(named, [at]) != [at]:
            raise FileFormatError(f"{header[places[named][0]]!r} and {header[at]!r} could each be {named}; rename one")
    return places


def _records(rows: formats.Rows, table: PortTable) -> Iterator[tuple[int, dict[str, list[str]]]]:
    """Each row's entries by role. It notes in `table` how the columns are read."""
    header, places, first = list[str](), dict[str, list[int]](), list[str]()
    for line, cells in rows:
        first = first or cells
        if (not header or _role(cells[0] if cells else "") or cells == header) and _is_header(cells):
            header, places = cells, _places(cells)
            ends = {role: dict.fromkeys((header[each[0]], header[each[-1]])) for role, each in places.items()}
            table.columns.update({role: " to ".join(titles) for role, titles in ends.items()})
            used = {at for each in places.values() for at in each}
            table.ignored.extend(t for at, t in enumerate(header) if t and at not in used and t not in table.ignored)
        elif header and any(cells):
            if any(cells[len(header) :]):
                raise FileFormatError(
                    f"line {line}: {len(cells)} cells, but the header has {len(header)}; "
                    "put spaces between the entries of a vector, or quote it"
                )
            cells = cells + [""] * (len(header) - len(cells))
            yield line, {role: _entries(role, [cells[at] for at in each]) for role, each in places.items()}
    if not header:
        begins = list_titles([Column(cell) for cell in first]) or "with nothing"
        raise FileFormatError(f"no header with the columns problem and x was found; it begins {begins}")


def _entries(role: str, cells: list[str]) -> list[str]:
    if len(cells) == 1:
        return vector_cells(cells[0]) if role in _VECTORS else list(filter(None, cells))
    while cells and is_missing(cells[-1]):  # the padding of a shorter vector
        cells.pop()
    return cells


def _surveyed(entries: list[str]) -> list[str]:
    return entries[:: len(entries) // _MAX_SURVEYED + 1]


class _Reader:
    """Reads the vectors of one column."""

    def __init__(self, role: str, entries: list[str], numerals: Numerals) -> None:
        self.role, self.entries, self.numerals = role, entries, numerals

    def __call__(self, entries: list[str]) -> Numbers:
        radii = partial(self._radii, entries)
        if "," not in self.numerals.seen and _FLOATS.fullmatch(" ".join(entries)):
            try:
                return Numbers(np.array(entries, dtype=np.float64), radii)
            except ValueError:
                pass  # such as Fortran's 1.0-100
        return Numbers(np.array([float(self.numerals.figure(entry, self.role)) for entry in entries]), radii)

    @cached_property
    def _precision(self) -> Precision:
        figures = []
        for entry in _surveyed(self.entries):
            try:
                figures.append(self.numerals.figure(entry, self.role))
            except UnreadableError:
                continue  # its own row fails
        return Precision.of(figures)

    def _radii(self, entries: list[str]) -> Array:
        return np.array([self._precision.radius(self.numerals.figure(entry, self.role)) for entry in entries])


def _problem(cells: dict[str, list[str]], edition: str, numerals: Numerals) -> Problem:
    labels = tuple(cell for role in LABELS for cell in cells.get(role, ()))
    if not labels:
        raise FileFormatError("the problem is not named")
    n, q = (
        numerals.count(cells[name][0], name) if cells.get(name) and not is_missing(cells[name][0]) else None
        for name in ("n", "q")
    )
    x = cells.get("x") or cells.get("x0")
    if not x:
        raise FileFormatError("x is empty")
    if cells.get("x") and n not in (None, len(x)):
        raise FileFormatError(f"n is {n}, but x has {len(x)} entries")
    edition = cells["edition"][0].lower() if cells.get("edition") else edition
    return resolve(labels, collection=None, edition=edition, n=n or len(x), q=q).problem


def _sample(line: int, cells: dict[str, list[str]], readers: dict[str, _Reader]) -> Sample:
    x = readers["x"](cells["x"]) if cells.get("x") else None
    if x is not None and not np.isfinite(x.values).all():
        raise FileFormatError("x has an entry that is missing or not finite")
    try:
        values, derivatives, start = (
            tuple(readers[role](cells[role]) for role in roles if cells.get(role))
            for roles in (_VALUES, _DERIVATIVES, ("x0",))
        )
    except UnreadableError as error:
        return Sample(x, error=str(error), line=line)
    if x is None and (values or derivatives):
        raise FileFormatError("x is empty")
    lacks_value = x is not None and not values and (not derivatives or any(role in cells for role in _VALUES))
    return Sample(x, values, derivatives, start[0] if start else None, "f is missing" * lacks_value, line)
