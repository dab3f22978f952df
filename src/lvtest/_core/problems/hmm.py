"""The ten large-scale problems of Haarala, Miettinen and Mäkelä (2004). Every minimum here is global."""

from __future__ import annotations

from math import sqrt

import numpy as np

from ..base.arrays import Array
from ..native.catalogue import minimiser
from ..native.spec import NUMBERS
from .registry import Collection
from .scalable import ScalableRow, collection_of

HMM = NUMBERS["HMM"]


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
    3: ScalableRow(lambda spec: np.full(spec.n, sqrt(0.5))),
    4: ScalableRow(lambda spec: np.ones(spec.n)),
    5: ScalableRow(lambda spec: np.ones(spec.n)),
    7: ScalableRow(note="F overflows once neighbours reach about 16 in size."),
    8: ScalableRow(minimiser, "It is convex, though often listed as not. The formula for its minimum is our own."),
    10: ScalableRow(note="A local method can end at F = 2."),
}


def collection(name: str) -> Collection:
    found = collection_of(name, "Haarala, Miettinen and Mäkelä (2004)", _ROWS)
    return found._replace(short_subgradients={"8": _short_mifflin_subgradient})
