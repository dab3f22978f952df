"""Where in a table the problem and each solver's results are."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._core.base.errors import FileFormatError
from .headings import (
    COUNTS,
    LABELS,
    ROLES,
    Chosen,
    is_among,
    is_other_quantity,
    is_position,
    meaning,
    plain_title,
    usual_meaning,
)

_COORDINATE = re.compile(r"x[(\[]?([0-9]{1,9})[)\]]?")
"""x1, x(1) or x[1]."""
_METHOD = re.compile(r"\b(?:method|algorithm|solver|sampling|descent)$", re.IGNORECASE)
"""The end of a solver's name, such as "Gradient sampling", whose other words may suggest a quantity."""
_MAX_LISTED = 30
"""Columns in a message."""
_SINGLE_ROLES = [role for role in ROLES if role not in ("problem", "f", "violation")]
"""Those of which a solver has at most one column. The other three may have several."""

Meanings = list[str | None]
"""By column."""


class MissingColumnError(FileFormatError):
    """--column names a column that is not there."""


class Column(NamedTuple):
    title: str
    group: str = ""
    """The heading above it, in a header of two rows."""
    above: str = ""
    """What stands above it in a line that may be the first of the header, or a title."""

    def __str__(self) -> str:
        return f"{self.group} {self.title}".strip()

    @property
    def in_full(self) -> str:
        return f"{self.above} {self}".strip()


class Series(NamedTuple):
    """Where one solver's results are."""

    solver: str
    """Empty unless the header names it."""
    at: dict[str, int]
    """The column of each role but the problem."""
    coordinates: list[int]
    violations: list[int]


class Layout(NamedTuple):
    label: int | None
    """The column that must name the problem."""
    other_labels: list[int]
    """Those that are compared with it, where they name one too."""
    series: list[Series]
    alternatives: list[int]
    """The numeric columns that nothing but their values can tell from a result."""
    wrapped: str = ""
    """Both lines of the result's heading, if only the lower calls it the result, as in "Global / value"."""


def find_layout(columns: Sequence[Column], chosen: Chosen, numeric: Sequence[bool]) -> Layout:
    """`numeric` tells which columns hold a number in any row."""
    meanings = _meanings(columns, chosen)
    labels = _label_columns(meanings, numeric)
    results = _columns_meaning("f", meanings)
    if "f" in chosen:
        series = [_series(columns, meanings, at, is_alone=len(results) == 1, is_chosen=True) for at in results]
        alternatives = []
        wrapped = ""
    else:
        # A column "result" may hold words. But one under a solver's name may hold only failures, marked as such.
        results = [at for at in results if numeric[at] or columns[at].group] or results
        series = [_only_series(columns, meanings, results)]
        wrapped = _wrapped_heading(columns[results[0]]) if results else ""
        alternatives = _alternatives(columns, meanings, numeric, series[0])
    return Layout(labels[0] if labels else None, labels[1:], series, alternatives, wrapped)


def _meanings(columns: Sequence[Column], chosen: Chosen) -> Meanings:
    """A role that --column gives to a column is taken from all others."""
    meanings = [_meaning_of(column, chosen) for column in columns]
    for role, names in chosen.items():
        meanings = [None if each == role else each for each in meanings]
        for name in filter(None, names):
            meanings[_column_named(columns, role, name)] = role
    return meanings


def _columns_meaning(role: str, meanings: Meanings) -> list[int]:
    return [at for at, each in enumerate(meanings) if each == role]


def _label_columns(meanings: Meanings, numeric: Sequence[bool]) -> list[int]:
    """The surest first."""
    labels = [at for kind in LABELS for at in _columns_meaning(kind, meanings)]
    if "problem" not in meanings:  # a name is surer than a number, whichever heading it has
        labels.sort(key=lambda at: numeric[at])
    return labels


def _only_series(columns: Sequence[Column], meanings: Meanings, results: list[int]) -> Series:
    """Without --column there must be one result; or none, and then a point."""
    if len(results) > 1:
        raise FileFormatError(_unclear(columns, meanings, results))
    series = _series(columns, meanings, results[0] if results else None, is_alone=True, is_chosen=False)
    if not (results or "x" in series.at or series.coordinates):
        raise FileFormatError(_unclear(columns, meanings, results))
    return series


def _wrapped_heading(result: Column) -> str:
    """Its two lines; or nothing, if the upper calls it the result too, as "Final" and "Results" do."""
    upper = result.above or result.group
    singular = upper.lower().removesuffix("s")
    is_plain = not upper or "f" in (usual_meaning(result.in_full), usual_meaning(singular))
    return "" if is_plain else result.in_full


def _alternatives(columns: Sequence[Column], meanings: Meanings, numeric: Sequence[bool], series: Series) -> list[int]:
    coordinates = set(series.coordinates)
    alternatives = []
    for at, column in enumerate(columns):
        # Numbers under the heading "method" are rather a method's results than its name.
        has_no_role = meanings[at] in (None, "solver") and at not in coordinates
        is_explained = is_other_quantity(column.in_full) and not _METHOD.search(column.in_full)
        if has_no_role and numeric[at] and column.in_full and not is_explained:
            alternatives.append(at)
    return alternatives


def _meaning_of(column: Column, chosen: Chosen) -> str | None:
    """A heading above another may be a solver's name, or the first half of "Optimal value"."""
    own = meaning(column.title, chosen)
    if column.group and own == "f" and "f" not in chosen and is_other_quantity(column.group):
        return usual_meaning(str(column))
    return own or (meaning(str(column), chosen) if column.group else None)


def list_titles(columns: Sequence[Column]) -> str:
    titles = [reprlib.repr(str(column)) for column in columns[:_MAX_LISTED] if str(column)]
    if len(columns) > _MAX_LISTED:
        titles.append("...")
    return ", ".join(titles)


def _series(
    columns: Sequence[Column], meanings: Meanings, result: int | None, *, is_alone: bool, is_chosen: bool
) -> Series:
    """The columns that go with one column of results. It `is_alone` if no other solver's stands beside it."""
    group = "" if result is None else columns[result].group
    own = _own_columns(columns, group, is_alone)

    places = {} if result is None else {"f": result}
    places |= _places_of_roles(columns, meanings, own)
    coordinates = _coordinates(columns, meanings, own, has_x="x" in places)

    violations = _columns_meaning("violation", meanings)
    if not is_alone:  # a violation under no solver's heading holds for all
        violations = [at for at in violations if at in own or not columns[at].group]

    solver = ""
    # A chosen result is labelled by its heading, unless it is the only one and a column names the solver.
    if is_chosen and not (is_alone and "solver" in places):
        solver = group or columns[places["f"]].title
    return Series(solver, places, coordinates, violations)


def _own_columns(columns: Sequence[Column], group: str, is_alone: bool) -> list[int]:
    """Beside other solvers' results, a point or a count is this solver's only if it stands under the same heading."""
    own = []
    for at, column in enumerate(columns):
        is_own = column.group == group if column.group else is_alone
        if is_own:
            own.append(at)
    return own


def _places_of_roles(columns: Sequence[Column], meanings: Meanings, own: list[int]) -> dict[str, int]:
    """The column of each role that takes just one."""
    places = {}
    for role in _SINGLE_ROLES:
        # Each solver has its own point and counts. The size, the start and the like are shared.
        candidates = own if role in ("x", *COUNTS) else range(len(columns))
        found = [at for at in candidates if meanings[at] == role]
        named_as_the_role = [at for at in found if plain_title(columns[at].title) == role]
        found = named_as_the_role or found  # "n" wins over "dim"
        if len(found) == 1:
            places[role] = found[0]
        elif found and role not in (*COUNTS, "solver"):  # no verdict rests on those
            titles = list_titles([columns[at] for at in found])
            raise FileFormatError(f"{titles} could each be {role}; choose with --column {role}=NAME")
    return places


def _coordinates(columns: Sequence[Column], meanings: Meanings, own: list[int], has_x: bool) -> list[int]:
    """The columns x1, x2, ... in that order."""
    numbered = []
    for at in own:
        parts = _COORDINATE.fullmatch(plain_title(columns[at].title))
        if parts and meanings[at] is None:
            numbered.append((int(parts[1]), at))
    numbered.sort()
    indices = [index for index, _ in numbered]
    if indices in ([], [0]):  # a column x0 by itself holds starts
        return []
    first = indices[0]
    is_complete = first in (0, 1) and indices == list(range(first, first + len(indices)))
    if has_x or not is_complete:
        raise FileFormatError("x must be one column, or the columns x1, x2, ... with none left out")
    return [at for _, at in numbered]


def _column_named(columns: Sequence[Column], role: str, name: str) -> int:
    """The column of this whole name, to the letter if there is one; or that with the role's meaning under it; or
    the column at this position, counted from 1."""
    tests: list[Callable[[Column], bool]] = [
        lambda column: str(column) == name,
        lambda column: is_among(str(column), [name]),
        lambda column: is_among(column.group, [name]) and meaning(column.title, {}) == role,
    ]
    for has_the_name in tests:
        found = [at for at, column in enumerate(columns) if has_the_name(column)]
        if len(found) == 1:
            return found[0]
        if found:
            raise FileFormatError(f"{len(found)} columns are named {name!r}; give them different names")
    if is_position(name) and int(name) <= len(columns):
        return int(name) - 1
    raise MissingColumnError(f"no column is named {name!r}; the columns are {list_titles(columns)}")


def _unclear(columns: Sequence[Column], meanings: Meanings, results: list[int]) -> str:
    cause = "none is the result"
    if results:
        cause = f"{list_titles([columns[at] for at in results])} could each be the result"
    # A meaning that is no role, such as the known optimum, explains why its column was passed over.
    reasons = "".join(
        f", and {column} is {each}"
        for column, each in list(zip(columns, meanings, strict=True))[:_MAX_LISTED]
        if each and each not in (*ROLES, *LABELS)
    )
    return (
        f"the columns are {list_titles(columns)}; {cause}{reasons}. "
        "Name the result with --column f=NAME or f=POSITION, once for each solver's column"
    )
