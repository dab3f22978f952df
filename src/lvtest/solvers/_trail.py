"""What a run has seen of F's slopes, and the scales that follow from it. No scale is taken from the units of F or x."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array

_NEAR = 0.1
"""The share of the way travelled within which F's behaviour counts as local. Further out, it may grow exponentially."""
_LEAST_TRAVEL = 1e-3
"""Of a variable, relative to its size: a run may start at its end."""
_CUTS_PER_VARIABLE, _SPARE_CUTS, _MOST_CUTS = 6, 50, 1000
"""n + 1 subgradients can show stationarity, but not each recent one is of use."""
_MOST_MARKS = 200


class Cut(NamedTuple):
    x: Array
    f: float
    g: Array


class Scales(NamedTuple):
    """Of F around a point."""

    travel: Array
    """How far each variable has come."""
    slopes: Array
    """The largest slope in each variable nearby."""
    rise: float
    """The most by which F differs nearby."""
    fall: float
    """By how much F is below its first value."""


class Trail:
    def __init__(self, n: int) -> None:
        self.cuts: deque[Cut] = deque(maxlen=min(_CUTS_PER_VARIABLE * n + _SPARE_CUTS, _MOST_CUTS))
        """The latest points with their top piece's gradient."""
        self.marks: list[Cut] = []
        """Some of those on the whole way."""
        self.linearisation: tuple[Array, Array, Array] | None = None
        """The latest x with all its pieces and their gradients."""
        self.lowest: Cut | None = None
        """The one that a long search may have pushed out of the latest."""
        self.low, self.high = np.full(n, np.inf), np.full(n, -np.inf)
        self._count, self._stride = 0, 1

    def visit(self, x: Array) -> None:
        """Widen the way travelled."""
        self.low, self.high = np.minimum(self.low, x), np.maximum(self.high, x)

    def add(self, x: Array, f: Array, jacobian: Array) -> None:
        k = int(f.argmax())
        if not (np.isfinite(f[k]) and np.isfinite(jacobian[k]).all()):
            return
        self.cuts.append(cut := Cut(x.copy(), float(f[k]), jacobian[k].copy()))
        self.linearisation = cut.x, f, jacobian
        if self.lowest is None or cut.f <= self.lowest.f:
            self.lowest = cut
        if self._count % self._stride == 0:
            self.marks.append(cut)
        self._count += 1
        if len(self.marks) > _MOST_MARKS:
            self.marks, self._stride = self.marks[::2], 2 * self._stride

    def travel(self, x: Array) -> Array:
        travel: Array = np.maximum(np.maximum(self.high - x, x - self.low), _LEAST_TRAVEL * np.abs(x))
        return travel

    def distances(self, x: Array, points: Array) -> Array:
        """As shares of the way travelled."""
        distances: Array = np.where(points == x, 0, np.abs(points - x) / self.travel(x)).max(axis=1)
        return distances

    def scales(self, x: Array, f: float) -> Scales:
        """From the points within _NEAR, and from the nearest beyond on the way, as if F were quadratic out to there."""
        travel = self.travel(x)
        points, values, gradients = map(np.array, zip(*self.marks, *self.cuts, strict=True))
        distances = self.distances(x, points)
        shares = (distances <= _NEAR).astype(float)
        if ((distances > _NEAR) & (distances <= 1)).any():
            nearest = np.where(shares, np.inf, distances).argmin()
            shares[nearest] = _NEAR / max(distances[nearest], _NEAR)
        slopes, rise = (np.abs(gradients.T) * shares).max(axis=1), (np.abs(values - f) * shares**2).max()
        return Scales(travel, slopes, rise, fall=values[0] - f)
