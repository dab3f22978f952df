"""The bundle: linearisations of F at recent points, and the cutting-plane model that they give around a centre."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.base.arrays import Array

_CUTS_PER_VARIABLE, _SPARE_CUTS = 2, 10
"""Up to n + 1 cuts are active at once, and the others are kept in case they become active again."""
_ROUNDING = 1e-11
"""A cut above F by less than this fraction of the terms that are summed for it is no proof that F is not convex."""
_LOCALITY = 0.03
"""If F is not convex, a cut's linearisation error is at least this times its squared distance in the metric."""


class Point(NamedTuple):
    x: Array
    f: float
    g: Array


class Cuts:
    def __init__(self, first: Point) -> None:
        self.convex = True
        """True until a cut is seen above F. While it holds, a distant cut is as valid as a near one."""
        self.x, self.f, self.g = first.x[None], np.array([first.f]), first.g[None]

    def add(self, new: Point, centre: Point, weights: Array, precision: float) -> None:
        """Add a cut. Drop its duplicates, and in a full bundle the oldest inactive cut. The centre's cut is kept."""
        own = (self.x == centre.x).all(axis=1)
        keep = ((weights > 0) | own).argsort(kind="stable")
        is_parallel = (self.g == new.g).all(axis=1)
        may_repeat = np.count_nonzero(is_parallel)
        if self.convex or may_repeat:
            errors, rounding = self._errors_against(new, precision)
            self.convex = self.convex and bool(np.count_nonzero(errors >= -rounding) == len(errors))
            if may_repeat:
                repeated = is_parallel & (np.abs(errors) <= rounding) & ~own
                keep = keep[~repeated[keep]]
        keep = keep[-(_CUTS_PER_VARIABLE * len(new.x) + _SPARE_CUTS) :]
        self.x = np.concatenate([self.x.take(keep, 0), new.x[None]])
        self.f = np.concatenate([self.f[keep], [new.f]])
        self.g = np.concatenate([self.g.take(keep, 0), new.g[None]])

    def _errors_against(self, new: Point, precision: float) -> tuple[Array, Array]:
        """For each cut, the lesser of its error at the new point and the new cut's at its own; and their rounding."""
        offsets = new.x - self.x
        errors = np.minimum(new.f - self.f - (self.g * offsets).sum(axis=1), self.f - new.f + offsets @ new.g)
        values = abs(new.f) + abs(self.f)
        terms = values + ((abs(self.g) + abs(new.g)) * (abs(self.x) + abs(new.x))).sum(axis=1)
        return errors, _ROUNDING * terms + precision * values

    def model(self, centre: Point, inverse: Array, local_cuts: bool) -> tuple[Array, Array]:
        """Each cut's linearisation error at the centre, and its slope. The length of a step s is |inverse s|.

        Where F is not convex, a cut may be too high at the centre. It is tilted about its own point, not shifted: so
        it stays exact there, and the step after a null step is a second-order correction back to a curved kink.
        With `local_cuts`, F counts as not convex: a distant cut can block descent without ever being seen above F.
        """
        offsets = self.x - centre.x
        errors = centre.f - self.f + (self.g * offsets).sum(axis=1)
        if self.convex and not local_cuts:
            return np.abs(errors), self.g
        z = offsets @ inverse.T
        squares = (z * z).sum(axis=1)
        raised_errors = np.maximum(np.abs(errors), _LOCALITY * squares)
        tilts = np.divide(raised_errors - errors, squares, out=np.zeros(len(errors)), where=squares > 0)
        return raised_errors, self.g + tilts[:, None] * (z @ inverse)
