"""What src/c/catalogue knows of the 96 problems that have an id in every language."""

from __future__ import annotations

import itertools
import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from . import _extension
from .spec import Spec


class Entry(NamedTuple):
    collection: int
    number: int
    id: str
    name: str
    convex: bool
    printed: str | None
    """The published optimal value with exactly its printed digits; None if there is none, or it depends on n."""


@cache
def entries(collection: str) -> dict[str, Entry]:
    """Those of a collection, by the part of the id behind the slash."""
    found = {}
    for fields in itertools.takewhile(bool, map(_extension.catalogue_entry, itertools.count())):
        entry = Entry(*fields)
        name, _, key = entry.id.partition("/")
        if name == collection:
            found[key] = entry
    return found


def names(collection: str) -> dict[str, str]:
    return {key: entry.name for key, entry in entries(collection).items()}


def optimal_values(spec: Spec) -> tuple[float, float | None]:
    """f_opt and f_published."""
    minimum, published = _extension.optimal_values(spec.packed).tolist()
    return minimum, None if math.isnan(published) else published


def minimiser(spec: Spec) -> Array:
    """Of one of the three problems whose minimum is computed from it."""
    x = np.empty(spec.n)
    _extension.minimiser(spec.packed, x)
    return x
