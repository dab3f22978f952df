"""The DC problems of Joki, Bagirov, Karmitsa and Mäkelä, and the academic example ACAD."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..base.arrays import frozen
from ..native import catalogue
from ..native.spec import NUMBERS, allowed_sizes, start
from .classes import DCProblem
from .errata import Erratum
from .extras import checked_size, make, spec
from .registry import Collection

DC, DC_COMPONENTS = NUMBERS["DC"], NUMBERS["DC_COMPONENTS"]

_MINIMISERS: dict[str, list[float]] = {
    "1": [1, 1],
    "2": [1, 1],
    "3": [1, 1, 1, 1],
    "6": [5, 0],
    "7": [0.5, 0.5],
    "8": [0.75, 1.25, 0.25],
    "9": [7 / 3, 1 / 3, 0.5, 2],
    "acad": [-1, -1],
}
"""Of the problems of one size. The optimal values are in src/c/catalogue, and the starts in fortran/extras."""
_NOTES = {"9": "The optimum is printed as 11/6.", "acad": "No start is published; ours leads DCA to the point (0, 0)."}


def collection(name: str) -> Collection:
    return Collection(name, "The DC problems", catalogue.names(name), _scales, _build)


def _scales(key: str) -> tuple[str, ...]:
    return () if key in _MINIMISERS else ("n",)


def _minimiser(key: str, n: int) -> Any:
    if key in _MINIMISERS:
        return _MINIMISERS[key]
    if key == "4":
        return np.ones(n)
    if key == "5":
        return np.full(n, 1 / n)
    alternating = np.where(np.arange(1, n + 1) % 2, -1.0, 1.0)
    alternating[[0, -1]] /= 2
    return alternating


def _build(key: str, edition: str, n: int | None = None) -> DCProblem:
    entry = catalogue.entries("dc")[key]
    usual, allowed = allowed_sizes(DC, entry.number)
    n = usual if n is None else checked_size(entry.id, n, allowed)
    kernel = spec(DC, entry.number, n, 1)
    f_opt, published = catalogue.optimal_values(kernel)
    printed = entry.printed
    erratum = None
    if key == "10":  # its published value is a formula in n
        printed = str(published)
        if published != f_opt:
            erratum = Erratum("not a minimum", printed, "It is the value at a critical point with a 0 in the middle.")
    return make(
        DCProblem,
        start(kernel),
        id=entry.id,
        name=entry.name,
        source="An academic example" if key == "acad" else f"Joki, Bagirov, Karmitsa and Mäkelä, Problem {key}",
        convex=entry.convex,
        f_printed=printed,
        f_opt=f_opt,
        x_opt=frozen(_minimiser(key, n)),
        residual_opt=0.0,  # these minima are known in closed form
        note=str(erratum or _NOTES.get(key, "")),
        erratum=erratum,
        _spec=kernel,
        _component_spec=spec(DC_COMPONENTS, entry.number, n, 2),
        _sizes={"n": n} if _scales(key) else {},
    )
