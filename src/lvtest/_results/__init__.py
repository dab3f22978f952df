"""Reads a table of results as people save them, and judges each row."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from .._base.errors import FileFormatError, LvtestError
from .._catalogue import get, scales
from .._optima.judging import Judgement, judge
from .._problems.classes import Problem
from ..benchmark import _store
from .numerals import Numerals, vector_cells
from .table import Record, records


class Checked(NamedTuple):
    line: int
    problem: Problem
    solver: str
    counts: dict[str, str]
    judgement: Judgement
    remark: str


_COUNTS = ("nit", "nfev", "ngev", "nhev")
_TWINS = {"1": "10", "10": "1", "2": "20", "20": "2"}


def check(text: str, edition: str, collection: str | None, decimal: str | None, **limits: Any) -> list[Checked]:
    """Judge every row of a table or a benchmark file. `limits` are the keywords of `judge`."""
    rows = list(_stored(text) if _store.is_ours(text) else records(text))
    if not rows:
        raise FileFormatError("there are no rows under the header")
    numerals = Numerals((cell for row in rows for cell in (row.cells["f"], *row.x)), decimal)
    checked = []
    for row in rows:
        try:
            checked.append(_check_row(row, numerals, edition, collection, limits))
        except LvtestError as error:
            raise FileFormatError(f"line {row.line}: {error}") from None
    return checked


def _stored(text: str) -> Iterator[Record]:
    for line, row in enumerate(_store.parse(text)[1], start=2):
        cells = {name: str(getattr(row, name)) for name in ("problem", "solver", "edition", "f", "n", "nfev", "ngev")}
        yield Record(line, cells | {"q": str(row.q or "")}, vector_cells(" ".join(map(repr, row.x))))


def _check_row(row: Record, numerals: Numerals, edition: str, collection: str | None, limits: Any) -> Checked:
    cells = row.cells
    name = cells["problem"]
    if not name:
        raise FileFormatError("the problem is not named")
    if re.fullmatch(r"[234],[0-9]+", name):  # a report number, saved with a decimal comma
        name = name.replace(",", ".")
    if collection and not re.search(r"/|^[234]\.[0-9]+$", name):
        name = f"{collection}/{name}"
    elif name.isdigit():
        raise FileFormatError(f"problem {name} of which collection? Write test06/{name}, say, or pass --collection")
    sizes = {size: numerals.count(cells[size], size) for size in _scales(name) if cells.get(size)}
    if "n" in _scales(name) and row.x:
        sizes.setdefault("n", len(row.x))
    p = _problem(name, edition=cells.get("edition", "").lower() or edition, **sizes)
    f, violation, remark = numerals.real(cells["f"], "f"), None, ""
    if row.x:
        given, x = f, [numerals.real(cell, "x") for cell in row.x]
        if len(x) != p.n:
            raise FileFormatError(f"{p} has {p.n} variables, but x has {len(x)}")
        f, violation = p.value(x), p.violation(x)
        if cells["f"] and not math.isclose(f, given, rel_tol=1e-6, abs_tol=1e-9) and math.isfinite(f):
            remark = f"F is recomputed from x; the file has {cells['f']}"
    found = judge(p, f, violation, **limits)
    number = re.fullmatch(r"([23])\.(10?|20?)|(4)\.(10?)", name)
    if number and found.verdict != "reached" and not row.x:
        twin = f"{name[0]}.{_TWINS[name[2:]]}"
        if judge(_problem(twin, edition=p.edition), f, **limits).verdict == "reached":
            remark = f"this is the value of {twin}; a spreadsheet may have read the id as a number"
    counts = {name: cells[name] for name in _COUNTS if name in cells}
    for column, cell in counts.items():
        with suppress(FileFormatError):  # no verdict rests on a count, so an odd one is shown as it is
            counts[column] = str(numerals.count(cell, column))
    return Checked(row.line, p, cells.get("solver", ""), counts, found, remark)


_problem = cache(get)
_scales = cache(scales)
