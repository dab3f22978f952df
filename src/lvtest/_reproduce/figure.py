"""Figures 1 to 3 of Zhou and Yang (2020): the performance profiles of their times, and of ours."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from .._core.problems.published import published
from ..benchmark._curves import draw_curves
from ..benchmark._profiles import Profile, relative_profiles
from . import Table
from .assf import METHODS
from .assf_ranking import distinct_runs


class _Source(NamedTuple):
    """The published times behind a figure."""

    file: str
    table: int
    figure: int
    examples: str


_SOURCES = {
    "assf-methods": _Source("assf2020_grids", table=1, figure=1, examples="Examples 1 to 10"),
    "assf-random": _Source("assf2020_random", table=2, figure=2, examples="Example 11"),
    "assf-small-methods": _Source("assf2020_small", table=3, figure=3, examples="Examples 12 to 45"),
}


def published_profiles(name: str = "assf-methods") -> dict[str, Profile]:
    """From every row of their table of times. Our methods come first, so that they are drawn alike on both sides."""
    seconds: dict[str, list[float]] = {method: [] for method in METHODS}
    for line in published(_SOURCES[name].file):
        seconds.setdefault(line["method"], []).append(float(line["seconds"] or math.inf))
    return relative_profiles(list(seconds), np.array(list(seconds.values())))


def our_profiles(table: Table) -> dict[str, Profile]:
    """From a table of the five methods. A run that misses f_opt has failed."""
    rows = distinct_runs(table.rows)
    seconds = [
        [row["our seconds"] if row["reached"] else math.inf for row in rows if row["method"] == method]
        for method in METHODS.values()
    ]
    return relative_profiles(list(METHODS), np.array(seconds))


def draw(figure: Any, tables: dict[str, Table]) -> None:
    """A row of two panels for each table: the published profiles, and ours."""
    figure.set_figheight(figure.get_figheight() * len(tables))
    grid = figure.subplots(len(tables), 2, squeeze=False)
    for (left, right), (name, table) in zip(grid, tables.items(), strict=True):
        source = _SOURCES[name]
        theirs = (
            f"From Table {source.table} of Zhou and Yang (2020)\n{source.examples}, as in their Figure {source.figure}"
        )
        _draw_panel(left, published_profiles(name), theirs)
        _draw_panel(right, our_profiles(table), _our_title(name, table))


def _our_title(name: str, table: Table) -> str:
    if name == "assf-methods":
        return f"Ours, at q = {table.rows[0]['q']}"
    if name == "assf-random":
        sizes = dict.fromkeys(f"({row['n']}, {row['q']})" for row in table.rows)
        return f"Ours, on other data: compare only the ranking\n{', '.join(sizes)} for (n, q)"
    return "Ours"


def _draw_panel(ax: Any, profiles: dict[str, Profile], title: str) -> None:
    draw_curves(ax, profiles).set_xlabel("seconds, relative to the best method's")
    ax.set_title(title, fontsize="medium")
