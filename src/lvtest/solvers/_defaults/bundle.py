"""A variable-metric bundle method: each step minimises a cutting-plane model of F plus a BFGS quadratic.

An iteration evaluates one trial point. If F decreases enough there, it becomes the centre, which is a serious step.
Either way its cut joins the bundle and its subgradient updates the metric. The cuts model the kinks of F, and the
metric its curvature along them. The inverse of the metric is stored as R R'.
"""

from __future__ import annotations

import math
from typing import NoReturn

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.inputs import number
from .._result import Ended, Stop
from .._shared import qp
from .._shared.feasibility import linearly_feasible_start
from .._shared.run import BACKTRACK, NOISE, STEP_FEASIBILITY, Run, finite
from .cuts import Cuts, Point
from .quasi_newton import bfgs_update, valley_scaling

_FIRST_STEP = 0.1
"""The length of the first step, relative to the sizes of the variables."""
_SERIOUS_RATIO, _GOOD_RATIO = 0.01, 0.5
"""The fractions of the predicted decrease above which a step is serious, and the inverse metric is doubled."""
_METRIC_GROWTH = 1.3
"""The inverse metric grows by this factor in n steps. Otherwise the jumps of the gradient at kinks drive it to 0."""
_MIN_CURVATURE, _MAX_CURVATURE = 0.2, 100.0
"""By what factor one update may change the curvature along its step."""
_MAX_SHEAR = 100.0
"""Limits the change of gradient across a step, relative to that along it. A kink that is crossed at a small angle
would make the metric too ill-conditioned for the QP. If F is not convex there is no limit, so as to follow valleys."""
_SHRINK_FACTOR = 3.0
"""R is divided by this after a QP that has failed, or whose solution is inaccurate."""
_RESET_STEPS, _FLAT_SCALE = 5, 1e4
"""Before the method stops, it resets R twice, the second time multiplied by _FLAT_SCALE. After each reset it goes on
until _RESET_STEPS steps in a row bring no decrease. _FLAT_SCALE also divides the tolerance after a good step."""
_DIVERGENCE_RATIO = 1e12
"""Once x has grown by this factor, the method may stop only because the rounding error of x hides the decrease."""


class _Search:
    def __init__(self, run: Run, eps: float) -> None:
        self.run = run
        self.eps = eps
        x = linearly_feasible_start(run)
        self.start = self.centre = Point(x, *run.value_and_subgradient(x))
        # Convergence along a curved kink is linear, and slower with each variable.
        run.begin(x, self.start.f, maxiter=1000 * (run.n + 10))
        finite(self.start.g)
        self.rows = qp.rows_at(run, x)
        """The linear constraints and bounds on a step from the centre."""
        self.cuts = Cuts(self.start)
        self.ratio = 0.0
        """The latest step's actual decrease over its predicted one."""
        self.failures: list[qp.Failure] = []
        """The quadratic programmes that failed."""
        sizes = np.abs(x) if run.sizes is None else run.sizes
        self.unit = np.where(sizes == 0, sizes.max() or 1.0, sizes)
        slope = math.hypot(*self.start.g * self.unit) or 1.0
        length = _FIRST_STEP * (math.hypot(*sizes / self.unit) or 1.0)
        shortest = run.rounding_error(*self.start) / slope * run.precision.eps**-0.4
        self.longest: float = max(length, shortest)
        """The longest serious step, in `unit`. The first is long enough to change F well beyond its rounding error."""
        self.root = self.first_root = np.diag(self.unit) * math.sqrt(self.longest / slope)
        """R, where R R' is the inverse of the metric."""

    def tolerance(self) -> float:
        """A tenth of eps, since the model can underestimate the decrease tenfold. A restart needs only eps."""
        return self.run.tolerance(self.eps / 10 if self.run.sizes is None else self.eps, *self.centre)

    def descend(self, max_idle_steps: int, local_cuts: bool) -> None:
        """Step until the model predicts no decrease, or `max_idle_steps` steps in a row bring none."""
        idle = 0
        level = self.centre.f
        while idle < max_idle_steps and self.step(local_cuts):
            idle += 1
            if self.centre.f < level and level - self.centre.f > self.tolerance():
                idle = 0
                level = self.centre.f

    def step(self, local_cuts: bool) -> bool:
        """Take one step, or shrink R. Returns False if the model offers no further step."""
        run = self.run
        x, f, g = self.centre
        try:
            inverse = np.linalg.inv(self.root)
            errors, slopes = self.cuts.model(self.centre, inverse, local_cuts)
            step = qp.solve_qp(self.root, -errors, slopes, self.rows)
        except np.linalg.LinAlgError:
            return False
        except qp.Failure as failure:
            self.root = self.root / _SHRINK_FACTOR
            self.failures.append(failure)
            return True
        predicted = max(-step.z, step.curvature + float(step.weights @ errors))
        # A Newton step has the ratio 1/2. While the steps are nearly as good, more accuracy is cheap.
        if predicted <= self.tolerance() / (_FLAT_SCALE if self.ratio > _GOOD_RATIO / 2 else 1):
            return False
        y = run.clip(x + step.d)
        if -step.z < 0.5 * predicted or not run.is_feasible(y, STEP_FEASIBILITY):
            self.root = self.root / _SHRINK_FACTOR
            return True
        length = math.hypot(*(step.d / self.unit).tolist())
        t = 2 * self.longest / max(length, 2 * self.longest)  # some F are unbounded below far from their starts
        if t != 1:
            y = run.clip(x + t * step.d)
        if not np.count_nonzero(y != x):
            return False
        run.count_iteration()
        trial = Point(y, *run.value_and_subgradient(y))
        if np.isfinite(trial.g).all():
            self.ratio = (f - trial.f) / (t * predicted)
            # With exact cuts, the aggregate subgradient estimates the gradient along a kink better than any one cut.
            base = step.weights @ slopes if self.cuts.convex and run.functions.jac else g
            self.update_metric(inverse @ (y - x), trial.g - base, t)
            if self.ratio > _SERIOUS_RATIO:
                self.centre = trial
                if run.has_linear_limits:
                    self.rows = qp.rows_at(run, y)
                self.longest = max(self.longest, t * length)
            self.cuts.add(trial, self.centre, step.weights, run.precision.eps)
        else:
            self.longest = t * length / BACKTRACK
        run.accept(self.centre.x, self.centre.f)
        return True

    def update_metric(self, z: Array, change: Array, t: float) -> None:
        """Update R after the step R z, the fraction t of the model's step, has changed the subgradient by `change`."""
        is_cut_short = self.ratio > _SERIOUS_RATIO and t < 1
        min_curvature = 1.0 if is_cut_short else _MIN_CURVATURE
        max_shear = _MAX_SHEAR if self.cuts.convex else math.inf
        self.root = bfgs_update(self.root, z, change, (min_curvature, _MAX_CURVATURE), max_shear)
        growth = t * _METRIC_GROWTH ** (1 / self.run.n)
        if self.ratio > _GOOD_RATIO:
            growth *= 2
        self.root *= math.sqrt(growth)

    def survives_resets(self) -> bool:
        """Whether F stays the same over a few steps with the metric reset, and with less weight on distant cuts."""
        f = self.centre.f
        convex = self.cuts.convex
        axes, stretches = valley_scaling(self.cuts.g @ self.first_root)
        for root in self.first_root, self.first_root @ (axes * stretches) * _FLAT_SCALE:
            self.root = root
            self.descend(_RESET_STEPS, local_cuts=True)
            if self.cuts.convex != convex or f - self.centre.f > 10 * self.tolerance():
                return False
        return True

    def has_diverged(self) -> bool:
        """Whether x has grown by _DIVERGENCE_RATIO, and its rounding error in F is large beside the total decrease."""
        x, f, g = self.centre
        if not np.abs(x).max() > _DIVERGENCE_RATIO * (np.abs([self.run.functions.x0, self.run.x0]).max() or 1.0):
            return False
        # On the very floor of a valley g does not show its walls, but F at a neighbouring float does.
        neighbour = self.run.clip(x * (1 + NOISE * (-1.0) ** np.arange(len(x))))
        error = max(NOISE * np.abs(g) @ np.abs(x), abs(self.run.pieces(neighbour).max() - f))
        return bool(error > (self.run.f_start - f) / _DIVERGENCE_RATIO)


def bundle(run: Run, *, eps: float = 1e-9) -> NoReturn:
    """The default for general nonsmooth problems, with or without bounds and linear constraints."""
    search = _Search(run, number(eps, "solve", "eps", 0))
    max_idle_steps = 3 * (run.n + 10)  # enough to meet each kink from both sides
    search.descend(max_idle_steps, local_cuts=False)
    while not search.survives_resets():
        search.descend(max_idle_steps, local_cuts=False)
    run.evaluations.may_be_convex &= search.cuts.convex
    if len(search.failures) > run.nit + 2 * _RESET_STEPS:
        raise search.failures[-1]
    if search.has_diverged():
        raise Stop("unbounded", f"F appears to be unbounded below: F = {search.centre.f:.3g}, and x has diverged")
    raise Ended("the cutting-plane model predicts no decrease", search.eps)
