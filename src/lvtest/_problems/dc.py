"""The DC problems of Joki, Bagirov, Karmitsa and Mäkelä, and the academic example ACAD."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.arrays import frozen
from .._native.spec import allowed_sizes, start
from .classes import DCProblem
from .errata import Erratum
from .extras import checked_size, make, spec
from .registry import Collection

DC, DC_COMPONENTS, ACAD = 32, 33, 11
"""The numbers of fortran/extras/dc.f90."""

_FIXED: dict[str, tuple[list[float], str | None]] = {
    "1": ([1, 1], "2"),
    "2": ([1, 1], "0"),
    "3": ([1, 1, 1, 1], "0"),
    "6": ([5, 0], "-2.5"),
    "7": ([0.5, 0.5], "0.5"),
    "8": ([0.75, 1.25, 0.25], "3.5"),
    "9": ([7 / 3, 1 / 3, 0.5, 2], "1.8333333333333"),
    "acad": ([-1, -1], None),
}
"""A minimiser and the printed optimum. The sizes and starts are in fortran/extras/starts.f90."""
_NOTES = {"9": "The optimum is printed as 11/6.", "acad": "No start is published; ours leads DCA to the point (0, 0)."}


def collection(name: str) -> Collection:
    names = {str(number): f"DC{number}" for number in range(1, 11)} | {"acad": "ACAD"}
    return Collection(name, "The DC problems", names, lambda key: () if key in _FIXED else ("n",), _build)


def _scalable(key: str, n: int) -> tuple[Any, str]:
    if key == "4":
        return np.ones(n), "0"
    if key == "5":
        return np.full(n, 1 / n), "0"
    alternating = np.where(np.arange(1, n + 1) % 2, -1.0, 1.0)
    alternating[[0, -1]] /= 2
    return alternating, str(1.5 - n + n % 2)


def _build(key: str, edition: str, n: int | None = None) -> DCProblem:
    number = ACAD if key == "acad" else int(key)
    usual, allowed = allowed_sizes(DC, number)
    n = usual if n is None else checked_size(f"dc/{key}", n, allowed)
    sizes = {} if key in _FIXED else {"n": n}
    x_opt, printed = _scalable(key, n) if sizes else _FIXED[key]
    kernel = spec(DC, number, n, 1)
    note = _NOTES.get(key, "")
    f_opt = {"9": 11 / 6, "10": 1.5 - n, "acad": -2.0}.get(key, float(printed or 0))
    erratum = None
    if key == "10" and n % 2:
        erratum = Erratum("not a minimum", str(printed), "It is the value at a critical point with a 0 in the middle.")
    return make(
        DCProblem,
        start(kernel),
        id=f"dc/{key}",
        name=collection("dc").names[key],
        source="An academic example" if key == "acad" else f"Joki, Bagirov, Karmitsa and Mäkelä, Problem {key}",
        convex=False,
        f_printed=printed,
        f_opt=f_opt,
        x_opt=frozen(x_opt),
        residual_opt=0.0,  # these minima are known in closed form
        note=str(erratum or note),
        erratum=erratum,
        _spec=kernel,
        _component_spec=spec(DC_COMPONENTS, number, n, 2),
        _sizes=sizes,
    )
