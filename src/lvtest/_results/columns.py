"""What the columns of a header mean. A heading is matched whole; one that could mean two things means nothing."""

from __future__ import annotations

import re
import reprlib
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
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
    "finalfunctionvalue finalobjectivevalue finalobjectivefunctionvalue "
    "result ffound fattained fcomputed fobtained freached",
    "x": "x xfinal finalx xend xk point finalpoint",
    "solver": "solver method algorithm alg algo optimizer optimiser solvername",
    "start": "start",
    "edition": "edition",
    "n": "n dim dimension nvar nvars variables",
    "q": "q",
    "violation": "cv maxcv constrcv maxc feas feasible feasibility",
    "nit": "nit iteration it its iter iters itr iterations niter niters ni #it #iter #iters #iterations",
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
_VIOLATION = re.compile(r"(?!.*tol).*(viol|infeas|(feas|constr).*(err|norm|res))")
_OPTIMUM_WORDS = re.compile(r"\b(opt|optimal|optimum|known|exact|true|target|expected|published|ref|reference)\b")
_OTHER_QUANTITY = re.compile(
    r"\b(initial|init|start\w*|change|decrease|delta|diff\w*|err\w*|gap|rel\w*|abs\w*|tol\w*|eps\w*|norm|bound|mean|"
    r"average|eval\w*|calls?|count|time|cpu\w*|sec\w*|step\w*|grad\w*|seed|status|iterm)\b|^[#|]|[-−] ?f"
)
_F_WORDS = re.compile(r"\b(f|fval|fun|fmin|fbest|obj\w*|value|result|best|min|minimum)[0-9]*\b")
_MAX_POSITION = 999
_COORDINATE = re.compile(r"x[(\[]?([0-9]{1,9})[)\]]?")
_LONGEST_NAME = 200
_MAX_LISTED = 30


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
    violations: list[int]


class Layout(NamedTuple):
    label: int | None
    """The column that must name the problem."""
    other_labels: list[int]
    """Those that are held against it, where they name one too."""
    series: list[Series]
    rivals: list[int]
    """The numeric columns that nothing but their values can tell from a result."""


def by_position(chosen: Chosen) -> bool:
    """Whether --column gives the result by its position, so that the table needs no header."""
    return "f" in chosen and all(map(_is_position, chosen["f"]))


def _is_position(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < _LONGEST_NAME and 1 <= int(name) <= _MAX_POSITION


def meaning(title: str, chosen: Chosen) -> str | None:
    """The role that --column gives to this title, or else its usual meaning, unless another column took that."""
    for role, names in chosen.items():
        if _same(title, names) and (role == "f" or not _is_position(title)):  # a row may begin with its NEXT
            return role
    usual = usual_meaning(title)
    return (
        None if usual in chosen and not (usual in ("problem", "f") and all(map(_is_position, chosen[usual]))) else usual
    )


@lru_cache(maxsize=4096)
def usual_meaning(title: str) -> str | None:
    plain = plain_title(title)
    if plain in _MEANINGS or "=" in plain:
        return _MEANINGS.get(plain)
    if _VIOLATION.match(plain):
        return "violation"
    return OPTIMUM if _OPTIMUM_WORDS.search(words := _words(title)) and _F_WORDS.search(words) else None


def is_other_quantity(title: str) -> bool:
    """Whether its words say that this is not the value reached, as in "last change in f"."""
    return bool(_OTHER_QUANTITY.search(words := _words(title)) or _OPTIMUM_WORDS.search(words))


def speaks_of_f(title: str) -> bool:
    return _F_WORDS.search(_words(title)) is not None


def _words(title: str) -> str:
    return title[:_LONGEST_NAME].casefold().replace("_", " ")


def layout(columns: Sequence[Column], chosen: Chosen, numeric: Sequence[bool]) -> Layout:
    """`numeric` tells which columns hold a number in any row."""
    meanings = [_meaning_of(column, chosen) for column in columns]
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
        if len(results) > 1:
            raise FileFormatError(_unclear(columns, meanings, results))
    places: Sequence[int | None] = [*results] or [None]  # a point will do without F
    series = [_series(columns, meanings, at, len(results) <= 1, "f" in chosen) for at in places]
    if not (results or "x" in series[0].at or series[0].coordinates):
        raise FileFormatError(_unclear(columns, meanings, results))
    unknown = (at for at, each in enumerate(meanings) if each is None and numeric[at] and "f" not in chosen)
    rivals = [
        at
        for at in unknown
        if str(columns[at]) and at not in series[0].coordinates and not is_other_quantity(str(columns[at]))
    ]
    return Layout(labels[0] if labels else None, labels[1:], series, rivals)


def _meaning_of(column: Column, chosen: Chosen) -> str | None:
    """A heading above another may be a solver's name, or the first half of "Optimal value"."""
    own = meaning(column.title, chosen)
    if column.group and own == "f" and "f" not in chosen and is_other_quantity(column.group):
        return usual_meaning(str(column))
    return own or (meaning(str(column), chosen) if column.group else None)


def listed(columns: Sequence[Column]) -> str:
    names = [reprlib.repr(str(column)) for column in columns[:_MAX_LISTED] if str(column)]
    return ", ".join(names) + ", ..." * (len(columns) > _MAX_LISTED)


def _series(
    columns: Sequence[Column], meanings: list[str | None], result: int | None, alone: bool, named: bool
) -> Series:
    """Beside other solvers' results, a point or a count is this solver's only if it stands under the same heading."""
    group, at = ("", {}) if result is None else (columns[result].group, {"f": result})
    own = [i for i, column in enumerate(columns) if (column.group == group != "") or (alone and not column.group)]
    for role in (role for role in ROLES if role not in ("problem", "f", "violation")):
        places = own if role in ("x", *COUNTS) else range(len(columns))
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
    solver = (group or columns[at["f"]].title) if named and not (alone and "solver" in at) else ""
    violations = [
        i for i, each in enumerate(meanings) if each == "violation" and (alone or i in own or not columns[i].group)
    ]
    return Series(solver, at, [i for _, i in numbered], violations)


def _named(columns: Sequence[Column], role: str, name: str) -> int:
    """The column of this whole name, to the letter if there is one; or that with the role's meaning under it; or
    the column at this position, counted from 1."""
    for found in (
        [at for at, column in enumerate(columns) if str(column) == name],
        [at for at, column in enumerate(columns) if _same(str(column), [name])],
        [at for at, column in enumerate(columns) if _same(column.group, [name]) and meaning(column.title, {}) == role],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            raise FileFormatError(f"{len(found)} columns are named {name!r}; give them different names")
    if _is_position(name) and int(name) <= len(columns):
        return int(name) - 1
    raise MissingColumnError(f"no column is named {name!r}; the columns are {listed(columns)}")


def _unclear(columns: Sequence[Column], meanings: list[str | None], results: list[int]) -> str:
    cause = f"{listed([columns[at] for at in results])} could each be the result" if results else "none is the result"
    reasons = "".join(
        f", and {column} is {each}"
        for column, each in list(zip(columns, meanings, strict=True))[:_MAX_LISTED]
        if each and each not in (*ROLES, *LABELS)
    )
    return (
        f"the columns are {listed(columns)}; {cause}{reasons}. "
        "Name the result with --column f=NAME or f=POSITION, once for each solver's column"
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
