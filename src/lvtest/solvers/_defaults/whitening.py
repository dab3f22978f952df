"""Variables in which the level sets of F are about as wide as they are long, for the restarts.

In a fit with nearly dependent columns, such as a polynomial in calendar years, all the subgradients lie close to a
subspace. F falls across that subspace only along a valley that is too narrow for a method to follow, and that no
scaling of single variables widens. So a restart works in variables z, with x = origin + T z. The columns of T are
conjugate directions, and F changes by about the same amount along each.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._core.base.arrays import Array
from ..._core.problems.classes import Bounds, Linear
from .._shared import qp
from .._shared.functions import Function
from .._shared.run import NOISE, RESOLUTION, Run, max_or_inf

_MAX_NOISE = 1e-4
"""The limit on the relative rounding error of F. Beyond it, F is close to 0 and no measure of its own terms."""
_NEAR_BOUND = 1e-6
"""A variable within this relative distance of a bound is at that bound."""
_FACTOR, _MAX_TRIES = 10.0, 20
"""A chord is lengthened or shortened by this factor at a time, so that it never reaches far beyond the level set."""
_MAX_PASSES, _SETTLED = 4, 100.0
"""Inexact gradients leave the directions inexact, so the process is repeated until none grows by this factor."""


class Whitened(Run):
    """The problem of a run in the variables z, where z = 0 is its last iterate. It shares the run's counts."""

    def __init__(self, run: Run, basis: Array, slopes: Array) -> None:
        self.outer = run
        self.origin = run.last[0]
        self.basis = basis
        """T."""
        self.slopes = slopes
        """The typical |derivative| of F with respect to each given variable."""
        free = Bounds(np.full(run.n, -np.inf), np.full(run.n, np.inf))
        functions = run.functions._replace(x0=np.zeros(run.n), bounds=free, linear=self._rows(), minimax=None)
        super().__init__(functions, None, None, run.evaluations.maxfev)
        self.evaluations = run.evaluations
        self.shapes = run.shapes
        self.f_start = run.f_start
        self.last = self.best = self.x0, run.last[1]
        self._set_precision(*run.last)

    def noise(self, y: Array) -> float:
        """The rounding error of F at y in the given variables. Far along a valley, its large terms cancel."""
        return RESOLUTION * float(self.slopes @ np.abs(y))

    def _set_precision(self, y: Array, f: float) -> None:
        """The methods cannot tell that error from z, so they are given it as the relative precision of F."""
        relative = min(self.noise(y) / abs(f), _MAX_NOISE) if f else 0
        self.precision.eps = max(self.outer.precision.eps, relative)

    def _rows(self) -> Linear:
        """The linear constraints and the bounds, as constraints on z that z = 0 meets exactly."""
        a, lb, ub = qp.rows_at(self.outer, self.origin)
        is_limit = np.isfinite(lb) | np.isfinite(ub)
        below = np.where(lb == ub, 0, np.minimum(lb, 0))
        above = np.where(lb == ub, 0, np.maximum(ub, 0))
        return Linear(a[is_limit] @ self.basis, below[is_limit], above[is_limit])

    def in_given_variables(self, x: Array) -> Array:
        return self.outer.clip(self.origin + self.basis @ x)

    def values(self, name: str, x: Array) -> Array:
        return self.outer.values(name, self.in_given_variables(x))

    def derivatives(self, name: str, exact: Function | None, x: Array) -> Array:
        y = self.in_given_variables(x)
        at_y = self.outer.values(name, y)
        if name == "fun":
            self._set_precision(y, max_or_inf(self._as_pieces(at_y)))
        if exact is not None:
            return self.outer.derivatives(name, exact, y) @ self.basis
        # Differences in the given variables would lose the slope along the valley to rounding.
        self.count_derivatives(y)

        def evaluate(z: Array) -> Array:
            moved = y + self.basis @ (z - x)
            is_inside = (moved == self.outer.clip(moved)).all()
            return self.outer.values(name, moved) if is_inside else np.full_like(at_y, np.nan)

        found = self.differences(name)(evaluate, x)
        is_blocked = ~np.isfinite(found)  # by bounds on both sides
        if is_blocked.any():
            found[is_blocked] = (self.outer.derivatives(name, None, y) @ self.basis)[is_blocked]
        return found


def may_hide_a_valley(run: Run, max_condition: float) -> bool:
    """Whether the gradients that were seen may be nearly dependent, whatever the units of the variables.

    Differences cannot rule that out, since their errors are independent.
    """
    if run.functions.jac is None:
        return run.n > 1
    if not run.evaluations.subgradients:
        return False
    seen = np.array(run.evaluations.subgradients)
    seen /= np.maximum(np.abs(seen).max(axis=0), np.finfo(float).tiny)
    # After a steep start, only the directions of the subgradients show it. If F is smooth, their lengths do.
    for rows in seen / np.abs(seen).max(axis=1, keepdims=True, initial=np.finfo(float).tiny), seen:
        singular = np.linalg.svd(rows, compute_uv=False)
        if singular[0] > max_condition * singular[singular > NOISE * singular[0]][-1]:
            return True
    return False


def whiten(run: Run, g: Array) -> Whitened:
    """The run in whitened variables around its last iterate, where g has the size of each derivative."""
    x, f = run.last
    rise = max(run.tolerance(0.1, x, f, g, floor=1e-2), 1e-4 * abs(f), 1e5 * run.rounding_error(x, f, g))
    process = _Conjugation(run, np.fmin(1e-2 * np.maximum(np.abs(x), 1), rise / g), rise)
    for _ in range(_MAX_PASSES):
        if process.sweep() < _SETTLED:
            break
    return Whitened(run, process.basis, process.slopes)


class _Chord(NamedTuple):
    """From x - behind d to x + ahead d."""

    behind: float
    ahead: float
    change: float
    """The sum of |F - F(x)| at the two ends."""


class _Conjugation:
    """The Gram-Schmidt process, with the change of the subgradient along a chord in place of the Hessian's product.

    For a quadratic F, the directions become conjugate. For a piecewise linear F, each chord finds a kink that the
    earlier ones did not cross, and the later directions are made parallel to it.
    """

    def __init__(self, run: Run, lengths: Array, rise: float) -> None:
        self.run = run
        self.rise = rise
        """By how much F should change along each direction."""
        self.slopes = np.zeros(run.n)
        """For each variable, the mean |derivative| along a chord in that variable alone."""
        slopes = self.slopes.copy()
        for i, d in enumerate(np.diag(lengths)):
            if chord := self._chord(d):
                slopes[i] = chord.change / ((chord.behind + chord.ahead) * lengths[i])
                lengths[i] *= max(chord.behind, chord.ahead)
        self.slopes = slopes
        # The variables at a bound come last, so that the directions of the others stay within the bounds.
        x = run.last[0]
        is_held = np.minimum(x - run.bounds.lb, run.bounds.ub - x) <= _NEAR_BOUND * np.maximum(np.abs(x), lengths)
        self.free = run.n - np.count_nonzero(is_held)
        self.basis = np.diag(lengths)[:, np.argsort(is_held, kind="stable")]

    def sweep(self) -> float:
        """One pass over the directions. Returns the largest factor by which one was stretched."""
        basis = self.basis
        stretch = 0.0
        for j in range(self.run.n):
            if j == self.free:
                unmixed = basis.copy()
            if j >= self.free and not any(self._room(basis[:, j])):  # two bounds block it, one on each side
                basis[:, j] = unmixed[:, j]
            chord = self._chord(basis[:, j])
            if chord is None:  # F is level, so a long direction would only let x drift
                basis[:, j] /= max(1.0, float(self.slopes @ np.abs(basis[:, j])) / self.rise)
                continue
            length = max(chord.behind, chord.ahead)
            stretch = max(stretch, length)
            ends = np.outer([chord.ahead, -chord.behind], np.arange(self.run.n) == j) / length
            basis[:, j] *= length
            if j < self.run.n - 1:
                frame = Whitened(self.run, basis.copy(), self.slopes)
                ahead, behind = (frame.value_and_subgradient(end)[1] for end in ends)
                bend = ahead - behind
                if np.isfinite(bend).all() and bend[j] > 1e-3 * chord.change:  # else F is linear or concave there
                    basis[:, j + 1 :] -= np.outer(basis[:, j], bend[j + 1 :] / bend[j])
        return stretch

    def _room(self, d: Array) -> tuple[float, float]:
        """How many times d the bounds leave behind x, and ahead of it."""
        x = self.run.last[0]
        limits = np.array([(side - x)[d != 0] / d[d != 0] for side in self.run.bounds])
        return float(-limits.min(axis=0).max(initial=-np.inf)), float(limits.max(axis=0).min(initial=np.inf))

    def _chord(self, d: Array) -> _Chord | None:
        """A chord over which F changes by about `rise`, or which the bounds end. None if F changes only by rounding."""
        run = self.run
        x, f = run.last
        room = self._room(d)
        if not any(room):
            return None
        t = 1.0
        was_too_long = False
        for _ in range(_MAX_TRIES):
            behind, ahead = (min(t, each) for each in room)
            change = sum(abs(max_or_inf(run.pieces(run.clip(x + s * d))) - f) for s in (-behind, ahead) if s)
            if change > _FACTOR * self.rise:
                was_too_long = True
                t = max(behind, ahead) / _FACTOR
            elif change >= self.rise / _FACTOR or was_too_long or t >= max(room):
                return _Chord(behind, ahead, change)
            elif NOISE * t * (self.slopes @ np.abs(d)) > self.rise / _FACTOR**2:
                break
            else:
                t *= _FACTOR
        return None
