"""Resolves the names that people give to problems in tables and logs. An unknown spelling is refused, not guessed."""

from __future__ import annotations

import re
import reprlib
from contextlib import suppress
from functools import cache, lru_cache
from typing import Literal, NamedTuple, NoReturn

from ._core.base.errors import LvtestError, RangeError, UnknownNameError
from ._core.catalogue import get, named, plain, scales, split_id
from ._core.problems.classes import Problem
from ._core.problems.registry import REPORT, SCALABLE_FORMS, collection_names, load

_MAX_LENGTH = 100
_ALIASES = {
    "DEM": "DemMal DemyanovMalozemov",
    "Rosen-Suzuki": "Rosen RosenSuz RosSuz RosenMMX",
    "Rosenbrock": "Rosenb Rosenbr",
    "Kowalik-Osborne": "Kowalik KowOsb KowalikOsb",
    "Colville 1": "Colville",
    "Steiner 2": "Steiner",
    "Davidon 2": "Davidon",
    "Osborne 2": "Osborne Osb2",
    "Shell Dual": "Shell",
    "El-Attar": "Attar",
    "Transformer": "Transf",
    "Maxquad": "Mxquad Mquad",
    "MXHILB": "MaxHilb GeneralizationOfMxhilb GeneralizedMxhilb GenMxhilb Gen.Mxhilb",
    "Mifflin 1": "Miffl1",
    "Mifflin 2": "Miffl2",
    "BP filter": "BandPassFilter",
    "MAXQ": "GeneralizationOfMaxq GeneralizedMaxq GenMaxq Gen.Maxq",
    "Chained CB3 I": "ChainedCB3_1",
    "Chained CB3 II": "ChainedCB3_2",
    "Active faces": "NumberOfActiveFaces",
    "Brown 2": "NonsmoothBrown2 BrownFunction2 NonsmoothGeneralizationOfBrownFunction2",
    "Chained Crescent I": "ChainedCrescent1",
    "Chained Crescent II": "ChainedCrescent2",
}
_NAME_OF = {plain(alias): name for name, aliases in _ALIASES.items() for alias in aliases.split()}
_TWINS = {"1": "10", "10": "1", "2": "20", "20": "2"}
_REPORT_NUMBER = re.compile(r"([234])\.([1-9][0-9]?)")
_FLOAT = re.compile(r"[0-9]{1,3}(\.[0-9]*)?([ed][+-]?0*[0-9])?", re.IGNORECASE)
_DECORATED_NAME = re.compile(
    r"(?:(?:problem|prob\.?|no\.?|#)\s*(?=[0-9]))?(?:(?P<number>[0-9][0-9.]*)[:)]?\s+\(?(?=[a-z]))?"
    r"(?P<name>.*?)\)?(?:(?:\s*[(\[]\s*(?:n\s*=\s*)?|,?\s+n\s*=\s*|_n?)(?P<n>[0-9]{1,9})\s*[)\]]?)?",
    re.IGNORECASE,
)

_WORD = re.compile(r"[^\W_]+(?:[./&][^\W_]+)*")
_ORDINARY_WORDS = frozenset({"wolfe", "gamma", "exp", "filter", "shell", "example", "transformer", "spiral"})
"""These name problems, but also much else in a solver's output."""
_COUNT = r"(?:(?:test|case)\W++)?[0-9.]++(?:(?:/| of )[0-9]++)?\W++"
_LEAD = re.compile(rf"\W*+(?:{_COUNT})?(?P<word>(?:\w++\W++){{0,2}}?(?:problem|solving|running|testing)\W++)?", re.I)
"""What may stand before a name in a heading, such as "[3/25] Solving"."""
_TERM = re.compile(r"\W*+(?:line|condition|search|step|test|criteri|method)|\s*+=", re.IGNORECASE)
_MAX_WORDS = 7


class NoSuchProblemError(UnknownNameError):
    """A label is not a number, id or name of any problem."""


class Mention(NamedTuple):
    """A problem's name or id in running text."""

    start: int
    end: int
    text: str


class Found(NamedTuple):
    problem: Problem
    remark: str


class _Label(NamedTuple):
    text: str
    kind: Literal["name", "id", "report number", "number"]
    ids: tuple[str, ...] = ()
    """What it may stand for, the report's problems first."""
    n: int | None = None


def is_name(text: str) -> bool:
    """Whether this is a number, id or name that a problem has."""
    return len(text) <= _MAX_LENGTH and bool(_labels(text))


def ids_of(text: str) -> set[str]:
    """All the problems that a name may stand for."""
    return {id for label in _labels(text) for id in label.ids}


def is_same_problem(first: str, second: str) -> bool:
    """Whether two labels may stand for one problem at one size, as CB2, test19/3 and a bare 3 do."""
    if first == second:
        return True
    if not (is_name(first) and is_name(second)) or stated_size(first) != stated_size(second):
        return False
    one = _labels(first)[0]
    other = _labels(second)[0]
    return any(_agrees(one, id) for id in other.ids) or any(_agrees(other, id) for id in one.ids)


def mentions(text: str) -> list[Mention]:
    """Find problems' names in a line, longest first. One that is also an ordinary word counts only as a heading."""
    words = list(_WORD.finditer(text))
    found: list[Mention] = []
    end = 0  # of the last mention
    for at, word in enumerate(words):
        if word.start() < end or not (word[0].casefold()[:2] in _prefixes() and word[0][0].isalpha()):
            continue
        phrases = (text[word.start() : last.end()] for last in reversed(words[at : at + _MAX_WORDS]))
        name = next((each for each in phrases if plain(each) in _spellings() or _is_id_or_sized_name(each)), None)
        if not name:
            continue
        name_end = word.start() + len(name)
        follows_its_id = bool(found) and "/" in found[-1].text and is_same_problem(found[-1].text, name)
        if not _is_ordinary(name) or follows_its_id or _is_heading(text, word.start(), name_end):
            found.append(Mention(word.start(), name_end, name))
            end = name_end
    return found


def _is_ordinary(name: str) -> bool:
    """Such as "Shell" or "Example 3", but not "Shell Dual"."""
    return name.rstrip("0123456789 -_").casefold() in _ORDINARY_WORDS


def _is_id_or_sized_name(phrase: str) -> bool:
    """Such as test06/6 or Maxq_20."""
    return " " not in phrase and ("/" in phrase or "_" in phrase) and is_name(phrase)


def _is_heading(text: str, start: int, end: int) -> bool:
    lead = _LEAD.fullmatch(text, 0, start)
    return bool(lead and (lead["word"] or (text[start].isupper() and not _TERM.match(text, end))))


@cache
def _spellings() -> frozenset[str]:
    names = (name for collection in collection_names() for name in load(collection).names.values())
    return frozenset([*map(plain, names), *_NAME_OF])


@cache
def _prefixes() -> frozenset[str]:
    words = [*_spellings(), *collection_names()]
    return frozenset(word[:length] for word in words for length in (1, 2))


def problem_named(name: str, n: int | None = None) -> Problem:
    """The problem from `get` if it has n variables; otherwise the one that this name would mean in a table."""
    try:
        p = get(name)
    except UnknownNameError:
        if not is_name(name):
            raise
        return sized((name,), collection=None, edition="corrected", likely_n=n, q=None).problem
    with suppress(LvtestError):
        return p if n in (None, p.n) else resolve((name,), collection=None, edition="corrected", n=n, q=None).problem
    return p


def sized(
    labels: tuple[str, ...], *, collection: str | None, edition: str, likely_n: int | None, q: int | None
) -> Found:
    """Resolve with `likely_n` variables if the problem allows that, and otherwise at its default size."""
    with suppress(LvtestError):
        return resolve(labels, collection=collection, edition=edition, n=likely_n, q=q)
    return resolve(labels, collection=collection, edition=edition, n=None, q=q)


def stated_size(label: str) -> int | None:
    """The n of a name such as Maxq(20)."""
    return next((each.n for each in _labels(label)), None) if len(label) <= _MAX_LENGTH else None


@lru_cache(maxsize=1024)
def namesakes(label: str, p: Problem) -> frozenset[str]:
    """The ids of p and of the problems that this label names too, with the same target. CB2 is in two collections."""
    return frozenset([p.id, *(id for id in ids_of(label) if id != p.id and _same_target(get(id), p))])


def twin(text: str) -> str | None:
    """The other report number with the same value as a float: 3.10 for 3.1, and 3.1 for 3.10."""
    labels = _labels(text) if len(text) <= _MAX_LENGTH else ()
    if len(labels) != 1 or labels[0].kind != "report number":
        return None
    section, _, number = labels[0].text.partition(".")
    other = f"{section}.{_TWINS.get(number)}"
    return other if _report_id(other) else None


@lru_cache(maxsize=1024)
def resolve(labels: tuple[str, ...], *, collection: str | None, edition: str, n: int | None, q: int | None) -> Found:
    """The problem that a row's labels name. The first must name one; a number among the others may just count rows."""
    if not is_name(labels[0]):
        _refuse_unknown(labels[0])
    first, *others = (label for text in labels for label in _labels(text))
    if first.kind == "number" and not collection:
        first = next((label for label in others if label.kind != "number"), first)
    ids = _ids(first, collection)
    for label in others:
        ids = _narrow(ids, first, label)

    if n is None:
        n = first.n
    elif first.n not in (None, n):
        raise RangeError(f"{labels[0]} gives the size {first.n}, but n is {n}")
    scalable_forms = [SCALABLE_FORMS[id] for id in ids if id in SCALABLE_FORMS] if n else []
    return _choose(_fitting([*ids, *scalable_forms], edition, n, q), first.text, ids[0])


def _refuse_unknown(name: str) -> NoReturn:
    try:
        if len(name) <= _MAX_LENGTH:
            get(name)  # which suggests the nearest names
    except UnknownNameError as error:
        raise NoSuchProblemError(str(error)) from None
    raise NoSuchProblemError(f"unknown problem {reprlib.repr(name)}")


def _narrow(ids: list[str], first: _Label, label: _Label) -> list[str]:
    """Those of the first label's ids that a further label of the row agrees with."""
    if agreeing := [id for id in ids if _agrees(label, id)]:
        return agreeing
    if label.kind not in ("name", "id"):  # a number may just count rows
        return ids
    # A spreadsheet may have turned 2.10 into 2.1, which the name then shows.
    twin_id = _report_id(twin(first.text) or "")
    if twin_id is None or twin_id not in label.ids:
        raise UnknownNameError(f"{first.text} and {label.text} are different problems")
    return [twin_id]


def _choose(fitting: list[Problem], name: str, usual_id: str) -> Found:
    """The first of the problems that a name fits. Only a problem of the report may be preferred to another."""
    p = fitting[0]
    alternatives = [each for each in fitting[1:] if not _same_target(each, p)]
    for other in alternatives:
        if (other.collection in REPORT) == (p.collection in REPORT):
            raise UnknownNameError(f"{name!r} names both {p.id} and {other.id}; choose with --collection")
    if alternatives:
        other = alternatives[0]
        return Found(p, f"taken as {p.id}; for {other.id}, pass --collection {other.collection}")
    if p.id != usual_id:
        return Found(p, f"taken as {p.id}, by its size")
    return Found(p, "")


def _ids(label: _Label, collection: str | None) -> list[str]:
    if label.kind == "number" and not collection:
        number = label.text
        raise UnknownNameError(
            f"problem {number} of which collection? Write test06/{number}, say, or pass --collection"
        )
    if not collection or label.kind in ("id", "report number"):
        return list(label.ids)
    within = [id for id in label.ids if id.partition("/")[0] == plain(collection)]
    return within or [get(f"{collection}/{label.text}").id]


def _agrees(label: _Label, id: str) -> bool:
    return id.endswith(f"/{label.text}") if label.kind == "number" else id in label.ids


def _fitting(ids: list[str], edition: str, n: int | None, q: int | None) -> list[Problem]:
    """The problems among `ids` that can have this size."""
    found = []
    errors = []
    for id in ids:
        try:
            p = get(id, edition=edition, n=n if "n" in scales(id) else None, q=q if "q" in scales(id) else None)
            if n not in (None, p.n):
                raise RangeError(f"{p} has {p.n} variables, but n is {n}")
            found.append(p)
        except LvtestError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _same_target(a: Problem, b: Problem) -> bool:
    """Whether the two have the same f_opt, up to rounding."""
    return a.f_opt is not None and b.f_opt is not None and abs(a.f_opt - b.f_opt) <= 1e-10 * max(1, abs(a.f_opt))


@lru_cache(maxsize=4096)
def _labels(text: str) -> tuple[_Label, ...]:
    """The labels in a text: none if it names no problem, and two for a text such as "2.6 Polak 6"."""
    if label := _label(text):
        return (label,)
    parts = _DECORATED_NAME.fullmatch(text.strip().removesuffix(":"))
    if parts is None or not (name := _label(parts["name"])):
        return ()
    number = _label(parts["number"].rstrip(".")) if parts["number"] else None
    return (name._replace(n=int(parts["n"]) if parts["n"] else None), *filter(None, [number]))


def _label(text: str) -> _Label | None:
    number = text.replace(",", ".")
    if _FLOAT.fullmatch(number):
        if not _report_id(number):  # saved as a float
            number = repr(float(number.lower().replace("d", "e"))).removesuffix(".0")
        if id := _report_id(number):
            return _Label(number, "report number", (id,))
        return _Label(number, "number") if number.isdigit() else None
    if not re.search(r"[a-zA-Z]", text):
        return None
    if parts := split_id(text):
        collection, rest = parts
        key = rest.lstrip("0")
        ids = [f"{collection}/{key}"] if key in load(collection).names else _ids_of_name(rest)
        if ids := [id for id in ids if id.startswith(f"{collection}/")]:
            return _Label(text, "id", tuple(ids))
    if ids := _ids_of_name(text):
        return _Label(text, "name", tuple(ids))
    return None


def _ids_of_name(name: str) -> list[str]:
    return named(name) or named(_NAME_OF.get(plain(name).removesuffix("."), ""))


def _report_id(number: str) -> str | None:
    parts = _REPORT_NUMBER.fullmatch(number)
    if parts is None:
        return None
    section, key = parts.groups()
    collection = REPORT[int(section) - 2]  # the report has its collections in sections 2 to 4
    return f"{collection}/{key}" if key in load(collection).names else None
