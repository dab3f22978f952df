"""Derivatives by finite differences, with steps that follow the function and not the units of x."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..._base.arrays import Array
from ..._problems.classes import Bounds

_EPS = float(np.finfo(float).eps)
DIFFERENCE_STEP = _EPS ** (1 / 3)
"""The relative step of a central difference at which its truncation and rounding errors balance."""
_BAND = 30
"""A step is adjusted if it changes the function by more than this factor above or below the wanted amount."""
_MAX_FACTOR, _MAX_TRIES = 1e3, 6
"""The largest factor of one such adjustment, and the number of adjustments."""

Evaluate = Callable[[Array], Array]


class Precision:
    """The machine epsilon of a function's values: that of float32, for as long as they have no further digits."""

    def __init__(self) -> None:
        self.eps, self._is_double = _EPS, False

    def observe(self, values: Array) -> None:
        if self._is_double:
            return
        mantissas = np.frexp(values[np.isfinite(values)])[0]
        if (mantissas.astype(np.float32) != mantissas).any():
            self.eps, self._is_double = _EPS, True
        elif (mantissas.astype(np.float16) != mantissas).any():  # a value such as 0 or 2.5 shows nothing
            self.eps = float(np.finfo(np.float32).eps)


class Differences:
    """Central differences; or one-sided ones of the same order, beside a bound, a kink or the edge of the domain.

    A step should change smooth functions by eps^(-2/3) times their rounding error. For an F with kinks it is only
    eps^(-1/3), so that a step seldom straddles one.
    """

    def __init__(self, x0: Array, bounds: Bounds, precision: Precision, may_have_kinks: bool) -> None:
        self.bounds, self.precision, self.may_have_kinks = bounds, precision, may_have_kinks
        self.min_sizes = np.minimum(np.where(x0 == 0, np.abs(x0).max() or 1.0, np.abs(x0)), 1)
        self.slopes = np.zeros(len(x0))
        """The latest |derivative| by each variable, which predicts the next step."""

    def __call__(self, evaluate: Evaluate, x: Array) -> Array:
        f = evaluate(x)
        return np.column_stack([self._derivative(evaluate, x, f, i) for i in range(len(x))])

    def _rounding_error(self, x: Array, f: Array) -> float:
        return float(self.precision.eps * np.abs(f).max() + _EPS * (self.slopes @ np.abs(x)))

    def _wanted_change(self, x: Array, f: Array) -> float:
        return float(self._rounding_error(x, f) * self.precision.eps ** (-1 / 3 if self.may_have_kinks else -2 / 3))

    def _derivative(self, evaluate: Evaluate, x: Array, f: Array, i: int) -> Array:
        shortest = _MAX_FACTOR * _EPS * abs(x[i])
        usual = DIFFERENCE_STEP ** (1.5 if self.may_have_kinks else 1) * max(abs(x[i]), self.min_sizes[i])
        h = max(np.fmin(usual, self._wanted_change(x, f) / self.slopes[i]), shortest) or usual
        column, change, h = self._quotient(evaluate, x, f, i, h)
        for _ in range(_MAX_TRIES):
            self.slopes[i] = np.nan_to_num(np.abs(column).max(), posinf=0)
            rounding, wanted = self._rounding_error(x, f), self._wanted_change(x, f)
            enough = min(wanted, 1e6 * rounding)  # a longer step may be long for x, if F has a large constant term
            if not change <= _BAND * wanted and h > _BAND * shortest:
                factor = float(np.fmax(wanted / change, max(1 / _MAX_FACTOR, shortest / h)))
            elif change < enough / _BAND:
                factor = enough / max(change, enough / _MAX_FACTOR)
            else:
                break
            tried = self._quotient(evaluate, x, f, i, h * factor)
            # If a longer step disagrees by more than rounding explains, it has met a kink, curvature or NaN.
            if tried[2] == h or (factor > 1 and not np.abs(tried[0] - column).max() <= 10 * rounding / h):
                break
            column, change, h = tried
        return column

    def _quotient(self, evaluate: Evaluate, x: Array, f: Array, i: int, h: float) -> tuple[Array, float, float]:
        """The derivatives by x_i, the largest change in the function, and the step that was taken."""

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
            elif self.may_have_kinks and abs(fa + fb) > _BAND * self._rounding_error(x, f):
                # Across a kink, the quotient would be the slope of neither piece. The straight side has x's own.
                (c, fc), (d, fd) = change(a / 2), change(b / 2)
                ahead, behind = abs(fa - 2 * fc), abs(fb - 2 * fd)
                if ahead < behind / 10:
                    b, fb = c, fc
                elif behind < ahead / 10:
                    a, fa = d, fd
        if a == 0 or b == 0 or a == b:  # a fixed variable
            return np.zeros_like(f), np.inf, 0
        column = (fa * (b / a) - fb * (a / b)) / (b - a)
        return column, float(np.abs([fa, fb]).max()) if np.isfinite(column).all() else np.nan, abs(a)
