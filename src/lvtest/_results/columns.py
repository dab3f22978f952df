"""What the columns of a header mean. A name that could mean two things means nothing here, and is never guessed at."""

from __future__ import annotations

import re
import reprlib
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._base.errors import FileFormatError

COUNTS = ("nit", "nfev", "ngev", "nhev")
ROLES = ("problem", "f", "x", "solver", "start", "edition", "n", "q", "violation", *COUNTS)
"""What --column can give to a column."""
LABELS = ("problem", "name", "number")
"""The meanings that identify a row's problem, the surest first."""
OPTIMUM = "the known optimum"

Chosen = Mapping[str, Sequence[str]]
"""The names that --column gives for each role."""

_SPELLINGS = {
    "problem": "problem problems testproblem problemname probname problemid",
    "name": "name prob pb pbm instance function testfunction example testcase",
    "number": "no nr num number # n° id next problemno problemnumber probno problem# prob# pno ex",
    "f": "f fval fvalue f(x) fx fun funval funcval functionvalue value objective obj objval objvalue objectivevalue "
    "objectivefunctionvalue ffinal finalf finalf(x) finalvalue finalobjective fend flast fk f(xk) f(xfinal) f(xend) "
    "result ffound fattained fcomputed fobtained freached",
    "x": "x xfinal finalx xend xk point finalpoint",
    "solver": "solver method algorithm alg algo optimizer optimiser solvername",
    "start": "start",
    "edition": "edition",
    "n": "n dim dimension nvar nvars variables",
    "q": "q",
    "violation": "violation maxcv constrviolation constraintviolation infeasibility",
    "nit": "nit it its iter iters itr iterations niter niters ni #it #iter #iters #iterations",
    "nfev": "nfev nfv nf nfe nfun nfeval nfevals neval nevals feval fevals evals evaluations funccount #f #fev #eval "
    "#evals #feval #fevals",
    "ngev": "ngev nfg ng nge njev ngrad ngeval ngevals geval gevals #g #gev #grad",
    "nhev": "nhev nfh nh nhess hevals #h",
    # These are known so that a message can say why they were passed over.
    OPTIMUM: "f* f(x*) fstar fopt optf f(xopt) fref fexact ftrue fknown optimum optimal optimalvalue "
    "target published fpublished bestknown",
    "the value at the start": "f0 f(x0) f(x1) finit fstart initialf initialvalue",
}
_MEANINGS = {spelling: meaning for meaning, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_COORDINATE = re.compile(r"x[(\[]?([0-9]{1,9})[)\]]?")
_LONGEST_NAME = 200
_MOST_LISTED = 30


class MissingColumnError(FileFormatError):
    """--column names a column that is not there."""


class Column(NamedTuple):
    title: str
    group: str = ""
    """The heading above it, in a header of two rows."""

    def __str__(self) -> str:
        return f"{self.group} {self.title}".strip()


class Series(NamedTuple):
    """Where one solver's results are."""

    solver: str
    """Empty unless the header names it."""
    at: dict[str, int]
    """The column of each role but the problem."""
    coordinates: list[int]


class Layout(NamedTuple):
    label: int | None
    """The column that must name the problem."""
    other_labels: list[int]
    """Those that are held against it, where they name one too."""
    series: list[Series]


def meaning(title: str, chosen: Chosen) -> str | None:
    """The role that --column gives to this title, or else its usual meaning, unless another column took that."""
    for role, names in chosen.items():
        if _same(title, names):
            return role
    usual = _MEANINGS.get(plain_title(title))
    return None if usual in chosen else usual


def layout(columns: Sequence[Column], chosen: Chosen, numeric: Sequence[bool]) -> Layout:
    """`numeric` tells which columns hold a number in any row."""
    meanings = [meaning(column.title, chosen) for column in columns]
    for role, names in chosen.items():
        meanings = [None if each == role else each for each in meanings]
        for name in filter(None, names):
            meanings[_named(columns, role, name)] = role
    labels = [at for kind in LABELS for at, each in enumerate(meanings) if each == kind]
    if "problem" not in meanings:  # a name is surer than a number, whichever heading it has
        labels.sort(key=lambda at: numeric[at])
    results = [at for at, each in enumerate(meanings) if each == "f"]
    if "f" not in chosen:
        results = [at for at in results if numeric[at]] or results  # a column "result" may hold words
        if len(results) != 1:
            raise FileFormatError(_unclear(columns, meanings, results))
    series = [_series(columns, meanings, at, len(results) == 1, "f" in chosen) for at in results]
    return Layout(labels[0] if labels else None, labels[1:], series)


def listed(columns: Sequence[Column]) -> str:
    names = [reprlib.repr(str(column)) for column in columns[:_MOST_LISTED] if str(column)]
    return ", ".join(names) + ", ..." * (len(columns) > _MOST_LISTED)


def _series(columns: Sequence[Column], meanings: list[str | None], result: int, alone: bool, named: bool) -> Series:
    """Beside other solvers' results, a point or a count is this solver's only if it stands under the same heading."""
    group, at = columns[result].group, {"f": result}
    own = [i for i, column in enumerate(columns) if (column.group == group != "") or (alone and not column.group)]
    for role in set(ROLES) - {"problem", "f"}:
        places = own if role in ("x", "violation", *COUNTS) else range(len(columns))
        found = [i for i in places if meanings[i] == role]
        if exact := [i for i in found if plain_title(columns[i].title) == role]:
            found = exact
        if len(found) == 1:
            at[role] = found[0]
        elif found and role not in (*COUNTS, "solver"):  # no verdict rests on those
            names = listed([columns[i] for i in found])
            raise FileFormatError(f"{names} could each be {role}; choose with --column {role}=NAME")
    numbered = sorted(
        (int(m[1]), i)
        for i in own
        if meanings[i] is None and (m := _COORDINATE.fullmatch(plain_title(columns[i].title)))
    )
    indices = [index for index, _ in numbered]
    if indices == [0]:  # a column x0 by itself holds starts
        numbered = []
    elif numbered and ("x" in at or indices not in (list(range(first, first + len(indices))) for first in (0, 1))):
        raise FileFormatError("x must be one column, or the columns x1, x2, ... with none left out")
    solver = (group or columns[result].title) if named and not (alone and "solver" in at) else ""
    return Series(solver, at, [i for _, i in numbered])


def _named(columns: Sequence[Column], role: str, name: str) -> int:
    """The column of this whole name, to the letter if there is one; or that with the role's meaning under it."""
    for found in (
        [at for at, column in enumerate(columns) if str(column) == name],
        [at for at, column in enumerate(columns) if _same(str(column), [name])],
        [at for at, column in enumerate(columns) if _same(column.group, [name]) and meaning(column.title, {}) == role],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            raise FileFormatError(f"{len(found)} columns are named {name!r}; give them different names")
    raise MissingColumnError(f"no column is named {name!r}; the columns are {listed(columns)}")


def _unclear(columns: Sequence[Column], meanings: list[str | None], results: list[int]) -> str:
    cause = f"{listed([columns[at] for at in results])} could each be the result" if results else "none is the result"
    reasons = "".join(
        f", and {column.title} is {each}"
        for column, each in list(zip(columns, meanings, strict=True))[:_MOST_LISTED]
        if each and each not in (*ROLES, *LABELS)
    )
    return (
        f"the columns are {listed(columns)}; {cause}{reasons}. "
        "Name the result with --column f=NAME, once for each solver's column"
    )


def _same(title: str, names: Sequence[str]) -> bool:
    return plain_title(title) != "" and plain_title(title) in map(plain_title, names)


def plain_title(title: str) -> str:
    """Without case, spacing and typesetting. A star stays, since f* is not f."""
    if len(title) > _LONGEST_NAME:
        return ""
    text = unicodedata.normalize("NFKC", title).casefold().replace("\u2217", "*").replace("\u22c6", "*")
    text = re.sub(r"^\*\*(.+)\*\*$", r"\1", text.strip())
    return re.sub(r"[\s_\-.:$^{}\\`]", "", text)
