"""Figure 1 of Zhou and Yang (2020): the performance profile of the times on Examples 1 to 10."""

from __future__ import annotations

import math

import numpy as np

from .._problems.published import published
from ..benchmark._profiles import Profile, relative_profiles
from . import Table
from .assf import METHODS


def published_profiles() -> dict[str, Profile]:
    """From their Table 1. Our methods come first, so that they are drawn alike on both sides."""
    seconds: dict[str, list[float]] = {name: [] for name in METHODS}
    for line in published("assf2020_grids"):
        seconds.setdefault(line["method"], []).append(float(line["seconds"] or math.inf))
    return relative_profiles(list(seconds), np.array(list(seconds.values())))


def our_profiles(table: Table) -> dict[str, Profile]:
    """From the table assf-methods. A run that misses f_opt has failed."""
    seconds = [
        [row["our seconds"] if row["reached"] else math.inf for row in table.rows if row["method"] == method]
        for method in METHODS.values()
    ]
    return relative_profiles(list(METHODS), np.array(seconds))
