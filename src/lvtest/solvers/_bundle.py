"""A variable-metric bundle method: each step minimises a cutting-plane model of F plus a BFGS quadratic.

An iteration evaluates one trial point. If F falls enough there, it becomes the centre, which is a serious step. Either
way its cut joins the bundle and its subgradient updates the metric. The cuts find the kinks, and the metric the way
along them. Every length and every tolerance comes from the run's own points, values and slopes.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from .._base.inputs import number
from . import _qp
from ._cuts import Cuts, Point
from ._result import Stop
from ._run import NOISE, RESOLUTION, RETREAT, Run, finite
from ._stages import conclude, is_feasible, linearly_feasible_start
from ._stationarity import is_stationary

if TYPE_CHECKING:
    from .._base.arrays import Array

_SPARE = 10
"""Added to n in each limit that grows with it, so that a small problem has room too."""
_ITERATIONS_PER_VARIABLE = 1000
"""Convergence along a curved kink is linear, and slower with each variable."""
_PATIENCE_PER_VARIABLE = 3
"""Steps without a decrease before the metric is given up: enough to meet each kink from both sides."""
_FIRST_STEP, _RESTART_STEP = 0.1, 1e-4
"""Relative to x."""
_VISIBLE = 1e6
"""Such a step is at least so long as to change F by this many times its rounding."""
_REACH = 2.0
"""A step is at most this many times the longest serious one: some F are unbounded below far from their starts."""
_SERIOUS, _GOOD = 0.01, 0.5
"""The shares of the promised decrease that move the centre, and that double the inverse metric."""
_DRIFT = 1.3
"""The growth of the inverse metric in n steps. The jumps of the gradient at kinks would make it collapse."""
_LEAST_CURVATURE, _MOST_CURVATURE = 0.2, 100.0
"""By what factor one update may change the curvature along its step."""
_MOST_SHEAR = 100.0
"""Limits the change of gradient across a step, relative to that along it. A kink that is crossed at a glancing angle
would stretch the metric until the QP has no digits left. Where F is not convex, that stretch follows a valley."""
_EXACT, _SHORTEN = 0.5, 3.0
"""If the QP's step yields less than this share of what its multipliers promise, rounding has spoilt it. The root of
the inverse metric is then divided by the second number."""
_ON_ROWS = 1e-11
"""So has a step that breaks a linear constraint by more than this, relatively."""
_FINEST = 1e-24
"""Where F tends to 0, the share of its fall at which to stop: twelve digits of x, on a quadratic."""
_PROBES, _WIDEN = 5, 1e4
"""The steps of each check of a solution, and the factor on the root of the inverse metric in the first check."""
_PROGRESS = 10
"""A check has failed if it lowers F by so many tolerances."""
_RETRIES, _TIGHTEN = 4, 30
"""At a point that is not shown to be stationary: how often to go on, and by what to divide the tolerance."""
_RUNAWAY = 1e12
"""Once x has grown so much, a valley may end just because x has too few digits to follow it."""


class _Search:
    def __init__(self, run: Run, eps: float) -> None:
        self.run, self.eps = run, eps
        x = linearly_feasible_start(run)
        self.start = self.centre = Point(x, *run.value_and_subgradient(x))
        run.begin(x, self.start.f, maxiter=_ITERATIONS_PER_VARIABLE * (run.n + _SPARE))
        finite(self.start.g)
        self.cuts = Cuts(self.start)
        self.failure: _qp.Failure | None = None
        """That of the latest QP."""
        self.reset(_FIRST_STEP)

    def noise(self) -> float:
        """What rounding, of F or of x, does to F."""
        x, f, g = self.centre
        return NOISE * float(abs(f) + np.abs(g) @ np.abs(x))

    def tolerance(self) -> float:
        """A decrease too small to pursue. The size of F only tightens it, lest a distant start cost F its digits."""
        x, f, g = self.centre
        fall, last_digit = self.start.f - f, RESOLUTION * float(np.abs(g) @ np.abs(x - self.start.x))
        return max(self.eps * min(fall, abs(f)), _FINEST * fall, last_digit, self.noise())

    def reset(self, share: float, alike: bool = False) -> None:
        """A diagonal metric whose step is that share of x. Each variable has its own unit, unless they are `alike`."""
        x, _, g = self.centre
        size = np.maximum(np.abs(x), np.abs(x - self.start.x))
        self.unit = np.where((size == 0) | alike, size.max() or 1.0, size)
        slope = math.hypot(*g * self.unit) or 1.0
        self.longest: float = max(share * (math.hypot(*x / self.unit) or 1.0), _VISIBLE * self.noise() / slope)
        self.root = np.diag(self.unit) * math.sqrt(self.longest / slope)
        """R, where R R' is the inverse of the metric."""

    def settle(self, doubt: bool) -> None:
        """Descend, and while the centre is not shown to be stationary, go on to a finer tolerance."""
        eps = self.eps
        for _ in range(_RETRIES + 1):
            self.descend(_PATIENCE_PER_VARIABLE * (self.run.n + _SPARE), doubt)
            if is_stationary(self.run, self.centre.x):
                break
            self.eps /= _TIGHTEN
        self.eps = eps

    def descend(self, patience: int, doubt: bool) -> None:
        """Step until the model promises nothing, or `patience` steps in a row bring nothing."""
        idle, level = 0, self.centre.f
        while idle < patience and self.step(doubt):
            idle += 1
            if level - self.centre.f > self.tolerance():
                idle, level = 0, self.centre.f

    def step(self, doubt: bool) -> bool:
        """False if there is none to take."""
        run, (x, f, g) = self.run, self.centre
        try:
            inverse = np.linalg.inv(self.root)
            errors, slopes = self.cuts.model(self.centre, inverse, doubt)
            step = _qp.solve_qp(self.root, -errors, slopes, _qp.rows_at(run, x))
        except np.linalg.LinAlgError:
            return False
        except _qp.Failure as failure:
            self.root, self.failure = self.root / _SHORTEN, failure
            return True
        self.failure = None
        promise = max(-step.z, step.curvature + float(step.weights @ errors))
        if promise <= self.tolerance():
            return False
        if -step.z < _EXACT * promise or not is_feasible(run, run.clip(x + step.d), _ON_ROWS):
            self.root /= _SHORTEN
            return True
        length = math.hypot(*step.d / self.unit)
        t = _REACH * self.longest / max(length, _REACH * self.longest)
        y = run.clip(x + t * step.d)
        if (y == x).all():
            return False
        run.count_iteration()
        trial = Point(y, *run.value_and_subgradient(y))
        if np.isfinite(trial.g).all():
            ratio = (f - trial.f) / (t * promise)
            is_cut_short = ratio > _SERIOUS and t < 1
            # On a kink, the aggregate is nearer to the gradient along it than any one piece, if the cuts are exact.
            base = step.weights @ slopes if self.cuts.convex and run.functions.jac else g
            self.update(inverse @ (y - x), trial.g - base, 1.0 if is_cut_short else _LEAST_CURVATURE)
            self.root *= math.sqrt(t * _DRIFT ** (1 / run.n) * (2 if ratio > _GOOD else 1))
            if ratio > _SERIOUS:
                self.centre, self.longest = trial, max(self.longest, t * length)
            self.cuts.add(trial, self.centre, step.weights)
        else:
            self.longest = t * length / RETREAT
        run.accept(self.centre.x, self.centre.f)
        return True

    def update(self, z: Array, change: Array, least: float) -> None:
        """BFGS in product form, for the step R z and its change of gradient, with Powell's damping on both sides."""
        y, zz = change @ self.root, z @ z
        found = z @ y / zz
        curvature, across = np.clip(found, least, _MOST_CURVATURE), y - found * z
        if curvature != found:
            across *= (curvature - 1) / (found - 1)
        if self.cuts.convex:
            across *= min(1.0, _MOST_SHEAR * curvature * np.sqrt(zz) / np.linalg.norm(across))
        self.root += np.outer(self.root @ z, (np.sqrt(curvature) - curvature) * z - across) / (curvature * zz)

    def holds(self) -> bool:
        """Whether the centre survives a few steps that trust neither the metric, nor distant cuts, nor the units."""
        f, convex = self.centre.f, self.cuts.convex
        for check in "wider", "own units", "one unit":
            if check == "wider":
                self.root *= _WIDEN
            else:
                self.reset(_RESTART_STEP, alike=check == "one unit")
            self.descend(_PROBES, doubt=True)
            if self.cuts.convex != convex or f - self.centre.f > _PROGRESS * self.tolerance():
                return False
        return True

    def has_run_away(self) -> bool:
        """Whether x is far out, where its rounding hides more of F than it would at a minimiser."""
        x, f, g = self.centre
        is_far = np.abs(x).max() > _RUNAWAY * (np.abs(self.start.x).max() or 1.0)
        return bool(is_far and NOISE * np.abs(g) @ np.abs(x) > (self.start.f - f) / _RUNAWAY)


def bundle(run: Run, *, eps: float = 1e-9) -> NoReturn:
    """The default for general nonsmooth problems, with or without bounds and linear constraints."""
    search, retries = _Search(run, number(eps, "solve", "eps", 0)), 0
    while retries < _RETRIES:
        search.settle(doubt=retries > 0)
        if not search.holds():
            retries = 0
        elif is_stationary(run, search.centre.x):
            break
        else:
            retries += 1
    if search.failure and retries == _RETRIES:
        raise search.failure
    if search.has_run_away():
        raise Stop("unbounded", f"F has fallen to {search.centre.f:.3g}, along a valley that x has no digits to follow")
    conclude(run, "the cuts promise no decrease", search.centre.x)
