"""The ten large-scale problems of Haarala, Miettinen and Mäkelä (2004). Every minimum here is global."""

from __future__ import annotations

from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .registry import Collection
from .scalable import ScalableRow, collection_of, repeated, root

HMM = 35
"""The number of fortran/extras/hmm.f90."""


def _other(b: float) -> float:
    """The other coordinate on the unit circle."""
    return sqrt(1 - b * b)


class _Mifflin(NamedTuple):
    """The minimiser of Chained Mifflin 2 is `head`, then s and its `_other` in turn, and 0 at the end."""

    minimum: float
    head: tuple[float, ...]
    s: float


def _mifflin(n: int) -> _Mifflin:
    if n == 2:
        return _Mifflin(-1, (1,), 0)
    if n == 4:
        b = root(lambda b: 2 * b / _other(b) - 1 - b / 2, 0, 1)
        return _Mifflin(-2 * _other(b) - b - b * b / 4, (_other(b), b), _other(b))
    b = root(lambda b: b / 2 - 1 + b / _other(b), 0, 1)
    ends = b * b / 4 - b - _other(b)
    if n % 2:
        return _Mifflin(ends - 1 / 4 - (n - 3) * sqrt(0.5), (_other(b), b), sqrt(0.5))
    k = n // 2 - 2
    s = root(lambda s: s - (k + 1) + k * s / _other(s), 0, 1)
    return _Mifflin(ends + (s * s - 1) / 2 - (k + 1) * s - k * _other(s), (_other(b), b), s)


def _mifflin_minimiser(n: int) -> Array:
    _, head, s = _mifflin(n)
    return np.hstack([head, repeated(s, _other(s))(n - len(head) - 1), 0])


def _short_mifflin_subgradient(x: Array, tolerance: float) -> Array:
    """A subgradient of Chained Mifflin 2 with a small norm.

    Term i is -x_i + w r with r = x_i^2 + x_(i+1)^2 - 1, where w is 1/4 for r < 0, 15/4 for r > 0, and anything between
    at a kink. Each free w is chosen in turn to cancel one entry of the subgradient.
    """
    r = x[:-1] ** 2 + x[1:] ** 2 - 1
    lows, highs = np.where(r > tolerance, 3.75, 0.25), np.where(r < -tolerance, 0.25, 3.75)
    w = [0.0]
    for u, low, high in zip(x.tolist(), lows.tolist(), highs.tolist(), strict=False):
        w.append(min(high, max(low, 0.5 / u - w[-1])) if u else low)
    g: Array = 2 * x * (np.array(w) + np.append(w[1:], 0))
    g[:-1] -= 1
    return g


_ROWS = {
    1: ScalableRow("MAXQ", convex=True),
    2: ScalableRow("MXHILB", convex=True),
    3: ScalableRow("Chained LQ", True, lambda n: -sqrt(2) * (n - 1), repeated(sqrt(0.5))),
    4: ScalableRow("Chained CB3 I", True, lambda n: 2.0 * (n - 1), np.ones),
    5: ScalableRow("Chained CB3 II", True, lambda n: 2.0 * (n - 1), np.ones),
    6: ScalableRow("Active faces", convex=False),
    7: ScalableRow("Brown 2", convex=False, note="F overflows once neighbours reach about 16 in size."),
    8: ScalableRow(
        "Chained Mifflin 2",
        convex=True,
        minimum=lambda n: float(_mifflin(n).minimum),
        minimiser=_mifflin_minimiser,
        note="It is convex, though often listed as not. The formula for its minimum is our own.",
    ),
    9: ScalableRow("Chained Crescent I", convex=False),
    10: ScalableRow("Chained Crescent II", convex=False, note="A local method can end at F = 2."),
}


def collection(name: str) -> Collection:
    found = collection_of(name, HMM, "Haarala, Miettinen and Mäkelä (2004)", _ROWS)
    return found._replace(short_subgradients={"8": _short_mifflin_subgradient})
