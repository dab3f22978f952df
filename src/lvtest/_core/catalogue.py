"""From an id or a name to a problem."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache

from .base.errors import InputTypeError, RangeError, UnknownNameError
from .base.public import publish
from .native.spec import edition_code
from .problems.classes import Problem
from .problems.registry import REPORT, SCALABLE_FORMS, SETS, Collection, collection_names, load


def get(name: str, *, edition: str = "corrected", n: int | None = None, q: int | None = None) -> Problem:
    """Return one problem, by its id, its number in the report, or its name.

    Parameters
    ----------
    name : str
        An id (``"test06/6"`` or ``"test06_6"``), a number in Lukšan and Vlček's report (``"2.6"``), or a name, with or
        without its collection (``"test06/Polak 6"``, ``"polak6"``). In a name, case, spaces, hyphens and underscores
        are ignored. A number must be a string too, because the float 2.10 equals 2.1.
    edition : {"corrected", "original", "toms811"}, default "corrected"
        ``"original"`` computes what the authors' Fortran computes, including a few wrong derivatives, and
        ``"toms811"`` what the copy in ACM TOMS Algorithm 811 computes. ``"corrected"`` has exact derivatives, and
        Transformer in full precision. Collections outside the report have only ``"corrected"``, and return that.
    n : int, optional
        The number of variables, if the problem scales. The default is 1000 in hmm and test29, 10 for dc/4, dc/5,
        dc/10 and assf/11, and 50 for test19/23 and test19/24, which also take 30.
    q : int, optional
        The number of functions of assf/1 to assf/11, by default 1000. Where the paper lists each function with both
        signs, q must be even and the problem has m = q/2 partial functions.

    Returns
    -------
    Problem
        A `MinimaxProblem` in test06, test22, assf and fsqp, and a `DCProblem` in dc.

    Raises
    ------
    UnknownNameError
        If the name or the edition is unknown, or the name is ambiguous.
    InputTypeError
        If `name` is not a string, or `n` or `q` is not an integer or does not apply to the problem.
    RangeError
        If the problem is not defined at this size.
    TooLargeError
        If the size is above the problem's limit.

    Notes
    -----
    A name that occurs in two of the report's collections needs its collection, as in ``"test19/CB2"``. The report's
    names take precedence over those of the other collections. With an `n` other than 30 or 50, the bare names
    ``"MXHILB"`` and ``"L1HILB"`` give hmm/2 and test29/5.

    Examples
    --------
    >>> lvtest.get("2.6")
    <MinimaxProblem test06/6 (Polak 6), n=4, edition corrected>
    >>> lvtest.get("Chained LQ", n=50)
    <Problem hmm/3 (Chained LQ), n=50, edition corrected>
    """
    edition_code(edition)
    collection, key = _find(name)
    sizes = {keyword: size for keyword, size in (("n", n), ("q", q)) if size is not None}
    for keyword in sizes:
        if keyword not in collection.scales(key):
            raise InputTypeError(f"{collection.name}/{key} ({collection.names[key]}) does not scale with {keyword}=")
    try:
        return collection.build(key, edition, **sizes)
    except RangeError:
        scalable = SCALABLE_FORMS.get(f"{collection.name}/{key}")
        if scalable is None or plain(name) != plain(collection.names[key]):
            raise
    return get(scalable, edition=edition, n=n)


def problems(*collections: str, edition: str = "corrected") -> list[Problem]:
    """Return the problems of some collections, in their published order and at their default sizes.

    Parameters
    ----------
    *collections : str
        The collections; by default all eight. Case, spaces, hyphens and underscores are ignored.

        - ``"test06"``: the 25 unconstrained minimax problems of Lukšan and Vlček (2000).
        - ``"test19"``: their 25 general nonsmooth problems.
        - ``"test22"``: their 15 linearly constrained minimax problems.
        - ``"dc"``: 11 differences of convex functions.
        - ``"assf"``: the 45 minimax examples of Zhou and Yang (2020).
        - ``"fsqp"``: 49 problems of Zhou and Tits (1991), some with nonlinear constraints.
        - ``"hmm"``: the 10 scalable problems of Haarala, Miettinen and Mäkelä (2004).
        - ``"test29"``: 10 scalable problems of Lukšan's TEST29.

        ``"dc-convex"`` stands for the seven convex problems of test19 that are used beside the DC problems.
    edition : {"corrected", "original", "toms811"}, default "corrected"
        The edition of the report's problems, as in `get`.

    Returns
    -------
    list of Problem
        The problems, one collection after another.

    Raises
    ------
    UnknownNameError
        If a collection or the edition is unknown.
    InputTypeError
        If a collection is not given as a string.

    Examples
    --------
    >>> len(lvtest.problems("test06", "test19", "test22"))
    65
    >>> [p.name for p in lvtest.problems("test22")[:3]]
    ['MAD1', 'MAD2', 'MAD4']
    """
    return [get(id, edition=edition) for name in collections or collection_names() for id in _members(name)]


def _members(name: object) -> Iterable[str]:
    if found := _set(name):
        return found
    collection = _collection(name)
    return (f"{collection.name}/{key}" for key in collection.names)


def _set(name: object) -> tuple[str, ...]:
    return next((ids for key, ids in SETS.items() if isinstance(name, str) and plain(name) == plain(key)), ())


def select(names: Iterable[Problem | str], edition: str = "corrected") -> list[Problem]:
    """The problems that a list of collections, ids, names and objects stands for, each once."""
    found: list[Problem] = []
    for name in names:
        if isinstance(name, Problem):
            found.append(name)
        elif _set(name) or (isinstance(name, str) and plain(name) in collection_names()):
            found += problems(name, edition=edition)
        else:
            found.append(get(name, edition=edition))
    return list(dict.fromkeys(found))


def scales(name: str) -> tuple[str, ...]:
    """Which of the keywords n and q a problem takes."""
    collection, key = _find(name)
    return collection.scales(key)


def named(name: str) -> list[str]:
    """The ids of all the problems of this name, those of the report first."""
    return [f"{each}/{key}" for each in collection_names() for key in _spellings(each).get(plain(name), ())]


def _collection(name: object) -> Collection:
    if not isinstance(name, str):
        raise InputTypeError(f'a collection is named by a string such as "test06", got {name!r}')
    if plain(name) not in collection_names():
        raise UnknownNameError(f"unknown collection {name!r}; the collections are {', '.join(collection_names())}")
    return load(plain(name))


def _find(name: object) -> tuple[Collection, str]:
    if not isinstance(name, str):
        why = ": as a float, 2.10 is 2.1" if isinstance(name, float) else ""
        raise InputTypeError(f'a problem is named by a string such as "test06/10" or "2.10", got {name!r}{why}')
    prefix, slash, rest = name.strip().partition("/")
    if slash:
        return _within([[_collection(prefix)]], rest.strip(), name)
    if number := re.fullmatch(r"([234])\.([1-9][0-9]*)", prefix):
        collection = load(REPORT[int(number[1]) - 2])  # the report's sections 2 to 4
        return _within([[collection]], number[2], name)
    # The report's names come first, so that a further collection never takes a name away from them.
    groups = (REPORT, [each for each in collection_names() if each not in REPORT])
    try:
        return _within(([load(each) for each in group] for group in groups), prefix, name, numbered=False)
    except UnknownNameError:
        if not (parts := split_id(prefix)):
            raise
    return _within([[load(parts[0])]], parts[1], name)


def split_id(text: str) -> tuple[str, str] | None:
    """The collection and the rest of an id, which a file's or a variable's name may spell as test06_1."""
    parts = re.fullmatch(rf"({'|'.join(collection_names())})\s*[/_:. -]\s*(.+)", text, re.IGNORECASE)
    return (parts[1].lower(), parts[2]) if parts else None


def _within(groups: Iterable[list[Collection]], word: str, name: str, numbered: bool = True) -> tuple[Collection, str]:
    """Look `word` up in each group of collections in turn. The first group with a match must have only one."""
    searched: list[Collection] = []
    for group in groups:
        if numbered and re.fullmatch(r"[0-9]+", word):
            (only,) = group
            return only, _key_of_number(only, word, name)
        hits = [(each, key) for each in group for key in _spellings(each.name).get(plain(word), ())]
        if len(hits) == 1:
            return hits[0]
        if hits:
            ids = " or ".join(f"{each.name}/{key}" for each, key in hits)
            raise UnknownNameError(f"{name!r} names more than one problem; ask for {ids}")
        searched += group
    raise UnknownNameError(f"unknown problem {name!r}; {_suggestion(word, searched)}")


def _key_of_number(collection: Collection, number: str, name: str) -> str:
    key = number.lstrip("0")
    if key in collection.names:
        return key
    keys = list(collection.names)
    has_gaps = keys[-1].isdigit() and int(keys[-1]) > len(keys)
    known = f"has {', '.join(keys)}" if has_gaps else f"runs from {keys[0]} to {keys[-1]}"
    raise UnknownNameError(f"unknown problem {name!r}; {collection.name} {known}")


def _suggestion(word: str, searched: list[Collection]) -> str:
    import difflib

    known = {spelling for each in searched for spelling in _spellings(each.name)}
    nearest = [
        f"{each.name}/{key} ({each.names[key]})"
        for spelling in difflib.get_close_matches(plain(word), sorted(known))
        for each in searched
        for key in _spellings(each.name).get(spelling, ())
    ]
    if nearest:
        return f"did you mean {' or '.join(nearest[:4])}?"
    return 'ids look like "test06/6" or "2.6", and `lvtest list` shows them all'


@cache
def _spellings(collection: str) -> dict[str, list[str]]:
    """The keys that each normalised name stands for."""
    found: dict[str, list[str]] = {}
    for key, name in load(collection).names.items():
        for spelling in {plain(name)} | (set() if key.isdigit() else {plain(key)}):
            found.setdefault(spelling, []).append(key)
    return found


def plain(name: str) -> str:
    """Normalise a name: lower case, without spaces, underscores and hyphens."""
    return re.sub(r"[\s_\-\u2010-\u2015]", "", name).casefold()


publish("lvtest", [get, problems])
