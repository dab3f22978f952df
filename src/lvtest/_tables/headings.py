"""What a heading or a key means. It is matched whole; one that could mean two things means nothing."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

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
"""A heading such as "max violation" or "constraint error", but no tolerance."""
_NO_VIOLATION = re.compile(
    r"^(#|(n|no|nr|nb|num|number)(of)?(viol|infeas|constr))|count|iter|steps|points|evals|penal|weight|thresh|"
    r"init|start|x0|0$"
)
"""A count, a setting, or the start's violation."""
_OF_THE_OPTIMUM = "opt|optimal|optimum|known|exact|true|target|expected|published|ref|reference"
_QUALIFIER = re.compile(
    rf"(best.?|the )?({_OF_THE_OPTIMUM}|theoretical|analytic|analytical|literature|initial|starting)\W*"
)
"""The upper half of a heading, if it makes "value" below it another thing than the result."""
_OPTIMUM_WORDS = re.compile(rf"\b({_OF_THE_OPTIMUM})\b")
_OTHER_QUANTITY = re.compile(
    r"\b(initial|init|start\w*|change|decrease|delta|diff\w*|err\w*|gap|rel\w*|abs\w*|tol\w*|eps\w*|norm|bound|mean|"
    r"average|eval\w*|calls?|count|time|cpu\w*|sec\w*|step\w*|grad\w*|seed|status|iterm)\b|^[#|]|[-−] ?f"
)
_F_WORDS = re.compile(r"\b(f|fval|fun|fmin|fbest|obj\w*|value|result|best|min|minimum)[0-9]*\b")
_MAX_POSITION = 999
"""A larger number after --column is a heading."""
_LONGEST_NAME = 200
"""In characters. A longer cell is no heading, and is not searched."""


def by_position(chosen: Chosen) -> bool:
    """Whether --column gives the result by its position, so that the table needs no header."""
    return "f" in chosen and all(map(is_position, chosen["f"]))


def is_position(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < _LONGEST_NAME and 1 <= int(name) <= _MAX_POSITION


def meaning(title: str, chosen: Chosen) -> str | None:
    """The role that --column gives to this title, or else its usual meaning, unless another column took that."""
    for role, names in chosen.items():
        if is_among(title, names) and (role == "f" or not is_position(title)):  # a row may begin with its NEXT
            return role
    usual = usual_meaning(title)
    if usual not in chosen:
        return usual
    # A position says which column has the role, but the usual heading still shows which line is the header.
    is_by_position = usual in ("problem", "f") and all(map(is_position, chosen[usual]))
    return usual if is_by_position else None


@lru_cache(maxsize=4096)
def usual_meaning(title: str) -> str | None:
    plain = plain_title(title)
    if plain in _MEANINGS or "=" in plain:  # with an equals sign it is a setting, or a pair of a log
        return _MEANINGS.get(plain)
    if _VIOLATION.match(plain):
        return None if _NO_VIOLATION.search(plain) else "violation"
    words = _words(title)
    return OPTIMUM if _OPTIMUM_WORDS.search(words) and _F_WORDS.search(words) else None


def is_other_quantity(title: str) -> bool:
    """Whether its words say that this is not the value reached, as in "last change in f"."""
    words = _words(title)
    return bool(_OTHER_QUANTITY.search(words) or _OPTIMUM_WORDS.search(words))


def qualifies_f(upper: str, lower: str) -> bool:
    """Whether a heading that is wrapped over two lines, such as "Optimal / value", is not the result."""
    return usual_meaning(lower) == "f" and _QUALIFIER.fullmatch(_words(upper)) is not None


def _words(title: str) -> str:
    return title[:_LONGEST_NAME].casefold().replace("_", " ")


def is_among(title: str, names: Sequence[str]) -> bool:
    return plain_title(title) != "" and plain_title(title) in map(plain_title, names)


def plain_title(title: str) -> str:
    """Without case, spacing and typesetting. A star stays, since f* is not f."""
    if len(title) > _LONGEST_NAME:
        return ""
    text = unicodedata.normalize("NFKC", title).casefold()
    text = text.replace("\u2217", "*").replace("\u22c6", "*")  # the stars of typeset mathematics
    text = re.sub(r"^\*\*(.+)\*\*$", r"\1", text.strip())  # bold, in Markdown
    return re.sub(r"[\s_\-.:$^{}\\`]", "", text)
