"""The collections. Each has a module that lists its problems and builds their objects, and is loaded on first use."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from ..native.spec import TEST06, TEST19, TEST22

if TYPE_CHECKING:
    from ..base.arrays import Array
    from .classes import Problem

REPORT_CODES = {"test06": TEST06, "test19": TEST19, "test22": TEST22}
REPORT = tuple(REPORT_CODES)
"""The collections of Lukšan and Vlček (2000), sections 2 to 4."""

_MODULES = dict.fromkeys(REPORT, "report") | {name: name for name in ("dc", "assf", "fsqp", "hmm", "test29")}
"""The module whose `collection(name)` describes each collection."""

SETS = {"dc-convex": tuple(f"test19/{number}" for number in (5, 8, 7, 19, 6, 3, 4))}
"""Problems of the collections that go together under another name: the seven convex ones beside the DC problems."""

SCALABLE_FORMS = {"test19/23": "hmm/2", "test19/24": "test29/5"}
"""MXHILB and L1HILB: the problem that each name stands for at an n that the report's problem does not take."""


class Collection(NamedTuple):
    name: str
    title: str
    """The heading of its table in `lvtest verify`."""
    names: Mapping[str, str]
    """The name of each problem by its key, the part of the id behind the slash."""
    scales: Callable[[str], tuple[str, ...]]
    """Which of the keywords n and q a problem takes."""
    build: Callable[..., Problem]
    """`build(key, edition, **sizes)`, which checks the sizes."""
    short_subgradients: Mapping[str, Callable[[Array, float], Array]] = {}
    """For problems with too many kinks for Wolfe's iteration: maps x and a tolerance to a subgradient of small norm."""
    best_known: tuple[str, ...] = ()
    """The keys whose `f_opt` is only the best known value."""


def collection_names() -> tuple[str, ...]:
    return tuple(_MODULES)


@cache
def load(name: str) -> Collection:
    found: Collection = importlib.import_module(f"{__package__}.{_MODULES[name]}").collection(name)
    return found
