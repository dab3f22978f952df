"""Derivatives by differences, with steps that follow the function and not the units of x."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .._base.arrays import Array
from .._problems.classes import Bounds

_EPS = float(np.finfo(float).eps)
DIFFERENCE_STEP = _EPS ** (1 / 3)
"""The relative step of a central difference at which its errors of truncation and of rounding balance."""
_STEP_BESIDE_KINKS = 1e-9
"""That for F itself: it seldom straddles a kink, and leaves about seven digits."""
_CLEAR_OF_ROUNDING = 1e4
"""A step must change the function by so many units of its rounding."""
_GROWTH, _MOST_TRIES = 30, 8
"""Of a step that does not, or the reverse of one that leaves the domain on both sides."""
_LONGEST = 1e9
"""A function that so many first steps do not change is taken not to depend on that variable."""
_BENT, _STRAIGHT = 1e-2, 0.1
"""A difference is bent if its two sides disagree by this share. One side is straight if its own bend is less than the
second share of the other's."""


class Differences:
    """Central differences; or one-sided ones of the same order, beside a bound or the edge of the domain."""

    def __init__(self, x0: Array, bounds: Bounds, may_have_kinks: bool) -> None:
        self.bounds, self.may_have_kinks = bounds, may_have_kinks
        self.share = _STEP_BESIDE_KINKS if may_have_kinks else DIFFERENCE_STEP
        largest = np.abs(x0).max() or 1.0
        self.least_size = np.minimum(np.where(x0 == 0, largest, np.abs(x0)), 1)
        self.stretch = np.ones(len(x0))
        """The factor that each variable's step last needed."""
        self.error = np.zeros(len(x0))
        """What rounding may have added to each slope of the last call."""

    def __call__(self, evaluate: Callable[[Array], Array], x: Array) -> Array:
        f, columns = evaluate(x), []
        rounding = _EPS * np.abs(f).max()
        for i, size in enumerate(np.maximum(np.abs(x), self.least_size)):
            stretch = max(1.0, self.stretch[i] / _GROWTH)
            column, change, h = self._column(evaluate, x, f, i, self.share * size * stretch)
            for _ in range(_MOST_TRIES):
                if np.isnan(change):
                    stretch /= _GROWTH
                elif change < _CLEAR_OF_ROUNDING * rounding and stretch < _LONGEST:
                    stretch *= _GROWTH
                else:
                    break
                tried = self._column(evaluate, x, f, i, self.share * size * stretch)
                if tried[2] == h or (np.isnan(tried[1]) and not np.isnan(change)):
                    break
                column, change, h = tried
            self.stretch[i], self.error[i] = stretch, 2 * rounding / h if h else 0
            columns.append(column)
        return np.column_stack(columns)

    def _column(
        self, evaluate: Callable[[Array], Array], x: Array, f: Array, i: int, h: float
    ) -> tuple[Array, float, float]:
        """The slopes by x_i, the largest change in the function, and the step that was taken."""

        def change(step: float) -> tuple[float, Array]:
            moved = x.copy()
            moved[i] = min(max(x[i] + step, self.bounds.lb[i]), self.bounds.ub[i])
            return moved[i] - x[i], evaluate(moved) - f if moved[i] != x[i] else np.zeros_like(f)

        below, above = x[i] - self.bounds.lb[i], self.bounds.ub[i] - x[i]
        if min(below, above) < h:
            h = math.copysign(min(h, max(below, above) / 2), above - below)
            (a, fa), (b, fb) = change(h), change(2 * h)
        else:
            (a, fa), (b, fb) = change(h), change(-h)
            if np.isfinite(fa).all() != np.isfinite(fb).all():
                a, fa = (a, fa) if np.isfinite(fa).all() else (b, fb)
                b, fb = change(2 * a)
            elif self.may_have_kinks and abs(fa + fb) > max(_BENT * abs(fa - fb), _CLEAR_OF_ROUNDING * _EPS * abs(f)):
                # Across a kink, the difference would be the slope of neither piece. The side without it has x's own.
                (c, fc), (d, fd) = change(a / 2), change(b / 2)
                ahead, behind = abs(fa - 2 * fc), abs(fb - 2 * fd)
                if ahead < _STRAIGHT * behind:
                    b, fb = c, fc
                elif behind < _STRAIGHT * ahead:
                    a, fa = d, fd
        if a == 0 or b == 0 or a == b:  # a fixed variable
            return np.zeros_like(f), np.inf, 0
        column = (fa * (b / a) - fb * (a / b)) / (b - a)
        return column, float(np.abs([fa, fb]).max()) if np.isfinite(column).all() else np.nan, abs(a)
