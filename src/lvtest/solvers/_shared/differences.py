"""Derivatives by finite differences, with steps chosen from the function's values and not from the units of x."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.base.arrays import Array
from ..._core.problems.classes import Bounds

_EPS = float(np.finfo(float).eps)
DIFFERENCE_STEP = _EPS ** (1 / 3)
"""The relative step of a central difference at which its truncation and rounding errors balance."""
_CHANGE_FACTOR = 30
"""A step is adjusted if the change in the function differs from the target by more than this factor."""
_MAX_FACTOR, _MAX_TRIES = 1e3, 6
"""The largest factor of one such adjustment, and the number of adjustments."""

_KINK_OFFSET = 10
"""From a point on a kink, the differences are taken up to this many steps away in each variable."""

Evaluate = Callable[[Array], Array]


class Precision:
    """The machine epsilon of a function's values: that of float32, as long as every value fits in a float32."""

    def __init__(self) -> None:
        self.eps = _EPS
        self._is_double = False

    def observe(self, values: Array) -> None:
        if self._is_double:
            return
        mantissas = np.frexp(values[np.isfinite(values)])[0]
        if (mantissas.astype(np.float32) != mantissas).any():
            self.eps = _EPS
            self._is_double = True
        elif (mantissas.astype(np.float16) != mantissas).any():  # 0 or 2.5 would fit in any precision
            self.eps = float(np.finfo(np.float32).eps)


class _Probe(NamedTuple):
    """A step from x in one variable, as the bounds and rounding left it, and the change in the function."""

    step: float
    change: Array


class _Quotient(NamedTuple):
    derivatives: Array
    """With respect to one variable."""
    change: float
    """The largest change in the function; NaN if a derivative is not finite."""
    step: float
    is_on_kink: bool = False


class Differences:
    """Central differences; or one-sided ones of the same order, beside a bound, a kink or the edge of the domain.

    A step should change smooth functions by eps^(-2/3) times their rounding error. For an F with kinks it is only
    eps^(-1/2), and at most 1.7e5, so that a step seldom straddles one.

    But constraints and symmetry can put x exactly on a kink. Each quotient then has the slope of another piece, and
    together they need not be a subgradient. So the gradient is taken at a point beside x, where one piece is largest.
    """

    def __init__(self, x0: Array, bounds: Bounds, precision: Precision, may_have_kinks: bool) -> None:
        self.bounds = bounds
        self.precision = precision
        self.may_have_kinks = may_have_kinks
        self.min_sizes = np.minimum(np.where(x0 == 0, np.abs(x0).max() or 1.0, np.abs(x0)), 1)
        self.slopes = np.zeros(len(x0))
        """The latest |derivative| with respect to each variable, from which the next step is estimated."""

    def __call__(self, evaluate: Evaluate, x: Array) -> Array:
        f = evaluate(x)
        quotients = [self._derivative(evaluate, x, f, i) for i in range(len(x))]
        if any(each.is_on_kink for each in quotients):
            quotients = self._beside_kink(evaluate, x, f, quotients)
        return np.column_stack([each.derivatives for each in quotients])

    def _beside_kink(self, evaluate: Evaluate, x: Array, f: Array, at_x: list[_Quotient]) -> list[_Quotient]:
        """The quotients at a point y beside x, if their linearisation passes through F(x); otherwise those at x."""
        steps = np.array([each.step for each in at_x])
        y = np.clip(x + _KINK_OFFSET * steps * np.random.default_rng(0).uniform(-1, 1, len(x)), *self.bounds)
        f_y = evaluate(y)
        if not np.isfinite(f_y).all():
            return at_x
        at_y = [self._derivative(evaluate, y, f_y, i) for i in range(len(x))]
        error = f - f_y - np.column_stack([each.derivatives for each in at_y]) @ (x - y)
        change = max(each.change for each in at_x if each.is_on_kink)
        return at_y if abs(error) <= change / 10 else at_x

    def _rounding_error(self, x: Array, f: Array) -> float:
        return float(self.precision.eps * np.abs(f).max() + _EPS * (self.slopes @ np.abs(x)))

    def _target_change(self, x: Array, f: Array) -> float:
        eps = self.precision.eps
        factor = min(_EPS ** (-1 / 3), eps ** (-1 / 2)) if self.may_have_kinks else eps ** (-2 / 3)
        return float(self._rounding_error(x, f) * factor)

    def _derivative(self, evaluate: Evaluate, x: Array, f: Array, i: int) -> _Quotient:
        shortest = _MAX_FACTOR * _EPS * abs(x[i])
        usual = (self.precision.eps ** (1 / 3)) ** (1.5 if self.may_have_kinks else 1) * max(
            abs(x[i]), self.min_sizes[i]
        )
        first = max(np.fmin(usual, self._target_change(x, f) / self.slopes[i]), shortest) or usual
        quotient = self._quotient(evaluate, x, f, i, first)
        for _ in range(_MAX_TRIES):
            column, change, h = quotient[:3]
            self.slopes[i] = np.nan_to_num(np.abs(column).max(), posinf=0)
            rounding = self._rounding_error(x, f)
            target = self._target_change(x, f)
            enough = min(target, 1e6 * rounding)  # if F has a large constant term, the target step may be too long
            if not change <= _CHANGE_FACTOR * target and h > _CHANGE_FACTOR * shortest:
                factor = float(np.fmax(target / change, max(1 / _MAX_FACTOR, shortest / h)))
            elif change < enough / _CHANGE_FACTOR:
                factor = enough / max(change, enough / _MAX_FACTOR)
            else:
                break
            tried = self._quotient(evaluate, x, f, i, h * factor)
            # If a longer step disagrees by more than rounding explains, it has met a kink, curvature or NaN.
            if tried.step == h or (factor > 1 and not np.abs(tried.derivatives - column).max() <= 10 * rounding / h):
                break
            quotient = tried
        return quotient

    def _quotient(self, evaluate: Evaluate, x: Array, f: Array, i: int, h: float) -> _Quotient:
        """The derivative with respect to x[i], from the parabola through x and two points about h from it."""

        def probe(step: float) -> _Probe:
            moved = x.copy()
            moved[i] = min(max(x[i] + step, self.bounds.lb[i]), self.bounds.ub[i])
            change = evaluate(moved) - f if moved[i] != x[i] else np.zeros_like(f)
            return _Probe(moved[i] - x[i], change)

        room_below = x[i] - self.bounds.lb[i]
        room_above = self.bounds.ub[i] - x[i]
        if min(room_below, room_above) < h:  # both points go on the side with more room
            h = math.copysign(min(h, max(room_below, room_above) / 2), room_above - room_below)
            return _through(probe(h), probe(2 * h))
        ahead = probe(h)
        behind = probe(-h)
        if np.isfinite(ahead.change).all() != np.isfinite(behind.change).all():  # the edge of the domain
            inside = ahead if np.isfinite(ahead.change).all() else behind
            return _through(inside, probe(2 * inside.step))
        if self.may_have_kinks and abs(ahead.change + behind.change) > _CHANGE_FACTOR * self._rounding_error(x, f):
            return _near_kink(probe, ahead, behind)
        return _through(ahead, behind)


def _near_kink(probe: Callable[[float], _Probe], ahead: _Probe, behind: _Probe) -> _Quotient:
    """Across a kink, the quotient is the slope of neither piece. Use the side on which F is nearly linear."""
    half_ahead = probe(ahead.step / 2)
    half_behind = probe(behind.step / 2)
    bend_ahead = abs(ahead.change - 2 * half_ahead.change)
    bend_behind = abs(behind.change - 2 * half_behind.change)
    if bend_ahead + bend_behind < abs(ahead.change + behind.change) / 10:  # both are linear, with different slopes
        return _through(ahead, behind, is_on_kink=True)
    if bend_ahead < bend_behind / 10:
        return _through(ahead, half_ahead)
    if bend_behind < bend_ahead / 10:
        return _through(half_behind, behind)
    return _through(ahead, behind)


def _through(first: _Probe, second: _Probe, is_on_kink: bool = False) -> _Quotient:
    """The slope at x of the parabola through x and the two probes."""
    a, fa = first
    b, fb = second
    if a == 0 or b == 0 or a == b:  # a fixed variable
        return _Quotient(np.zeros_like(fa), np.inf, 0)
    column = (fa * (b / a) - fb * (a / b)) / (b - a)
    largest = float(np.abs([fa, fb]).max()) if np.isfinite(column).all() else np.nan
    return _Quotient(column, largest, abs(a), is_on_kink)
