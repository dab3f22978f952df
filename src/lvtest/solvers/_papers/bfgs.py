"""BFGS with a weak Wolfe line search, for nonsmooth functions: Lewis and Overton (2013)."""

from __future__ import annotations

from typing import NoReturn

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.inputs import number
from .._result import Ended
from .._shared import qp
from .._shared.run import RESOLUTION, Run, finite, size_of

_ARMIJO, _WOLFE = 1e-4, 0.5
"""The c1 and c2 of the weak Wolfe conditions."""
_EXTRA = 10
"""Added to each limit that grows with n, so that it is not too tight for a small n."""
_ITERATIONS_PER_VARIABLE = 1000
"""Convergence on a kink is linear, and slower with each variable."""
_BUNDLE_PER_VARIABLE, _MAX_BUNDLE_SIZE = 4, 300
"""n + 1 subgradients can show stationarity, but not every recent one helps. The cap keeps their QP cheap."""
_MIN_SIZE = 1e-8
"""The minimum size of x against which a step is measured, so that bisection also ends at x = 0."""
_MAX_STEP_LENGTH = 1e150
"""Doubling ends here, before squares overflow."""
_MAX_STEP = 0.25
"""The longest step of `bfgs_restarts`, relative to x: some problems are unbounded below far from their starts."""
_GROWTH = 0.5
"""Each step multiplies the inverse Hessian by 1 + _GROWTH / n, so that it does not tend to 0 along a curved kink."""
_NULL_STEPS_PER_VARIABLE = 2
"""Enough to collect a subgradient from both sides of n kinks."""
_NULL_STEP_LENGTHS = (1e-3, 1e-5, 1e-7)
"""The lengths of null steps, relative to x. They are used in turn, since the distance to the next kink is not known."""


class Search:
    def __init__(self, run: Run, eps: float, max_step: float = np.inf, growth: float = 1) -> None:
        self.run = run
        self.eps = number(eps, "solve", "eps", 0)
        self.max_step = max_step
        self.growth = growth
        self.x = run.x0
        self.f, self.g = run.value_and_subgradient(self.x)
        run.begin(self.x, self.f, maxiter=_ITERATIONS_PER_VARIABLE * (run.n + _EXTRA))
        self.bundle: dict[bytes, tuple[Array, float, Array]] = {}
        finite(self.g)

    def evaluate(self, x: Array) -> tuple[float, Array]:
        """F and a subgradient, which is added to the bundle of recent ones. F counts as inf if that is not finite."""
        f, g = self.run.value_and_subgradient(x)
        if not np.isfinite(g).all():
            return np.inf, g
        self.bundle.pop(g.tobytes(), None)
        self.bundle[g.tobytes()] = x, f, g
        if len(self.bundle) > min(_BUNDLE_PER_VARIABLE * self.run.n + _EXTRA, _MAX_BUNDLE_SIZE):
            del self.bundle[next(iter(self.bundle))]
        return f, g

    def descend(self) -> None:
        """BFGS iterations from a fresh metric, until the line search fails or x is stationary."""
        self.reset()
        while True:
            x, f, g = self.x, self.f, self.g
            d = -self.inverse_times(g)
            if not g @ d < 0 or self.smooth_predicted_decrease() <= self.eps:
                return
            self.run.count_iteration()
            is_wolfe = self.line_search(d)
            self.run.accept(self.x, self.f)
            if not is_wolfe or self.is_stationary(f):
                return
            s, y = self.x - x, self.g - g
            if s @ y > 0:
                hy = self.inverse_times(y)
                self.update(s, ((1 + y @ hy / (s @ y)) * s / 2 - hy) / (s @ y))

    def reset(self) -> None:
        self.inverse = np.eye(self.run.n)

    def inverse_times(self, v: Array) -> Array:
        return self.inverse @ v

    def update(self, s: Array, w: Array) -> None:
        """The BFGS update, as a symmetric one of rank two."""
        self.inverse = (self.inverse + np.outer(s, w) + np.outer(w, s)) * self.growth

    def is_stationary(self, previous: float) -> bool:
        return previous - self.f <= self.eps * max(1, abs(previous)) and self.predicted_decrease() <= self.eps

    def line_search(self, d: Array) -> bool:
        """Double and bisect. Moves to the last point of sufficient decrease, and says whether it is a Wolfe point."""
        x = self.x
        f = self.f
        slope = self.g @ d
        longest = self.max_step * max(1.0, np.abs(x).max()) / np.abs(d).max()
        low = 0.0
        high = np.inf
        t = min(1.0, longest)
        while (high - low) * np.abs(d).max() > RESOLUTION * max(_MIN_SIZE, np.abs(x).max()) and t < _MAX_STEP_LENGTH:
            trial = x + t * d
            value, g = self.evaluate(trial)
            if not value < f + _ARMIJO * t * slope:
                high = t
            else:
                self.x, self.f, self.g = trial, value, g
                if g @ d >= _WOLFE * slope or t == longest:
                    return True
                low = t
            t = min(2 * low, longest) if high == np.inf else (low + high) / 2
            if t in (low, high):
                break
        return False

    def bundle_step(self) -> qp.Step:
        """The QP step of the cutting-plane model that the recent subgradients give.

        Each cut is lowered by the larger of its linearisation error at x and its squared distance from x. The distance
        is needed because F may not be convex.
        """
        points, values, gradients = map(np.array, zip((self.x, self.f, self.g), *self.bundle.values(), strict=True))
        unit = max(1.0, abs(self.f))
        scale = size_of(self.x)
        errors = np.abs(self.f - values - np.sum(gradients * (self.x - points), axis=1)) / unit
        errors = np.maximum(errors, np.sum(((points - self.x) / scale) ** 2, axis=1))
        return qp.solve_qp(np.diag(scale), -errors, gradients / unit, qp.rows_at(self.run, self.x))

    def smooth_predicted_decrease(self) -> float:
        """What `predicted_decrease` would be with the subgradient at x alone."""
        return float(np.sum((self.g * size_of(self.x) / max(1.0, abs(self.f))) ** 2) / 2)

    def predicted_decrease(self) -> float:
        """The relative decrease of F that the model of `bundle_step` predicts."""
        if self.smooth_predicted_decrease() <= self.eps:
            return self.smooth_predicted_decrease()
        try:
            step = self.bundle_step()
        except qp.Failure:
            return np.inf
        return -step.z - step.curvature / 2

    def end(self) -> NoReturn:
        if self.predicted_decrease() <= self.eps:
            raise Ended("0 is nearly in the convex hull of the subgradients nearby", self.eps)
        raise Ended("the line search finds no decrease", None)


def bfgs(run: Run, *, eps: float = 1e-12) -> NoReturn:
    search = Search(run, eps)
    search.descend()
    search.end()


def bfgs_restarts(run: Run, *, eps: float = 1e-11) -> NoReturn:
    """BFGS with three safeguards.

    A step is limited by _MAX_STEP, and the inverse Hessian approximation grows by _GROWTH. And where the line search
    fails, null steps as in a bundle method either find a decrease, or show that x is stationary.
    """
    descend_with_null_steps(run, eps, max_step=_MAX_STEP)


def descend_with_null_steps(run: Run, eps: float, max_step: float) -> NoReturn:
    search = Search(run, eps, max_step, growth=1 + _GROWTH / run.n)
    search.descend()
    failures = 0
    while failures < _NULL_STEPS_PER_VARIABLE * run.n + _EXTRA and search.predicted_decrease() > search.eps:
        before = search.f
        d = search.bundle_step().d
        longest = _NULL_STEP_LENGTHS[failures % len(_NULL_STEP_LENGTHS)] * max(1, np.abs(search.x).max())
        trial = search.x + d * min(1, longest / np.abs(d).max())
        f, g = search.evaluate(trial)
        failures += 1
        if before - f > search.eps * max(1, abs(before)):
            search.x = trial
            search.f = f
            search.g = g
            failures = 0
            run.count_iteration()
            run.accept(trial, f)
            search.descend()
    search.end()
