"""The smoothing functions that Zhou and Yang (2020) compare. Numbers in brackets are their equations.

Each constructor evaluates F at the starting point, and records that point in the run.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ..._core.base.arrays import Array
from ..._core.native.sums import EXCESS, EXPONENTIAL, EXTREMES, REMEMBERED, SPLINE, TRUNCATED, Sums
from .smoothing_sums import Summer

_MANY_FUNCTIONS = 1000
"""From this number of functions on, t starts by (105), and not by (103)."""
_MAXITER = 10_000
"""Generous, since steepest descent may have to stand in for Newton's method."""
_START_DIVISOR = 10
"""In (105), t starts at q (max f - min f) divided by this, where q is the number of functions."""
_LEVEL_TOLERANCE = 1e-6
"""The tolerance to which (106) is solved. With the paper's 0.1, the iterates vary erratically with q."""
_MAX_BISECTIONS = 200
"""Ends the search for the level where rounding keeps it from that tolerance."""
T_ROUNDING = 1e-9
"""t is a product of omegas, so it meets a limit such as 1e-3 only up to rounding."""
_C_FACTORS, _MIN_C, _MAX_C = (0.1, 10.0), 0.0099, 101
"""Subroutine 1 keeps c within [0.01, 100]. The limits leave room for rounding."""
_RANGE_OF_FEW, _RANGE_OF_MANY = 0.8, 0.4
"""(107) and (108): ASAF adds the functions within this fraction of the initial max f - min f of the maximum."""
_EPSILONS = 0.1, 0.01, 0.01, 0.1
"""The epsilons of (109): a bound on the gradients, the error allowed in the gradient, and the same for Hessians."""
_MAX_WIDTH = 16
"""(109) cuts off at weights below 1/19, and the 16th power of that is lost to rounding."""


class Model(NamedTuple):
    """A smoothing function at a point."""

    value: float
    top: float
    """F itself."""
    gradient: Array
    hessian: Array


class ActiveSet:
    """F_t(x, alpha) = c alpha + t/2 sum max(0, 1 + (f_j - c alpha)/t)^2, their (17), less the constant t.

    The last variable here is level/c, with level = c alpha - t. That is only a shift of alpha, but t starts at some
    millions on the largest problems, and f_j would be lost to rounding beside it.
    """

    def __init__(self, summer: Summer, x: Array) -> None:
        self.summer = summer
        self.c = 1.0
        span = summer(x, EXTREMES)
        summer.run.begin(x, span.top, maxiter=_MAXITER)
        if summer.count < _MANY_FUNCTIONS:  # (103)
            self.t = summer(x, EXCESS, span.bottom).weight + 1
            level = span.bottom - 1 / summer.count
        else:  # (105), and (106) by bisection
            self.t = max(1, summer.count * (span.top - span.bottom) / _START_DIVISOR)
            low, high = span.top - 2 * self.t, span.top
            for _ in range(_MAX_BISECTIONS):
                level = (low + high) / 2
                surplus = summer(x, EXCESS, level).weight / self.t - 1
                if abs(surplus) < _LEVEL_TOLERANCE:
                    break
                low, high = (level, high) if surplus > 0 else (low, level)
        self.start = np.append(x, level)

    def __call__(self, z: Array, derivatives: bool) -> Model:
        level = self.c * z[-1]
        c = self.c
        t = self.t
        s = self.summer(z[:-1], EXCESS, level, derivatives=derivatives)
        value = level + s.squared_weight / (2 * t) if math.isfinite(s.top) else math.inf
        if not derivatives:
            return Model(value, s.top, s.gradients, s.hessian)
        edge = -c * s.gradients[1][:, None]
        hessian = np.block([[s.hessian, edge], [edge.T, c**2 * s.used]]) / t  # (39)
        return Model(value, s.top, np.append(s.gradients[0] / t, c * (1 - s.weight / t)), hessian)

    def reduce_t(self, z: Array, t: float, t_hat: float) -> Array:
        """Set the new t. Above t_hat, keep the level and so the active set, by (50). Otherwise keep alpha."""
        if t <= t_hat * (1 + T_ROUNDING):
            z = np.append(z[:-1], z[-1] + (self.t - t) / self.c)
        self.t = t
        return z

    def rescale(self, z: Array, model: Model) -> tuple[Array, Model]:
        """Subroutine 1: change c by factors of 10, within [0.01, 100], for as long as the condition number falls."""
        for factor in _C_FACTORS:
            before = self.c
            while _MIN_C < self.c * factor < _MAX_C:
                last = np.append(np.ones(len(z) - 1), factor)
                hessian = model.hessian * np.outer(last, last)
                if not condition(np.linalg.eigvalsh(hessian)) < condition(np.linalg.eigvalsh(model.hessian)):
                    break
                self.c = self.c * factor
                z = z / last
                model = model._replace(gradient=model.gradient * last, hessian=hessian)
            if self.c != before:
                break
        return z, model


class Penalty(ActiveSet):
    """SPF: F_t(x, alpha) = c alpha + sum phi(f_j - c alpha; t), their (6), less t and with the same shift of alpha.

    The paper gives it no first alpha of its own, so that is (103), with t = 1.
    """

    def __init__(self, summer: Summer, x: Array) -> None:
        self.summer = summer
        self.c = 1.0
        self.t = 1.0
        span = summer(x, EXTREMES)
        summer.run.begin(x, span.top, maxiter=_MAXITER)
        mean = span.bottom + summer(x, EXCESS, span.bottom).weight / summer.count
        self.start = np.append(x, mean - self.t / summer.count)

    def __call__(self, z: Array, derivatives: bool) -> Model:
        level = self.c * z[-1]
        c = self.c
        s = self.summer(z[:-1], SPLINE, level, self.t, derivatives)
        value = level + s.penalty if math.isfinite(s.top) else math.inf
        if not derivatives:
            return Model(value, s.top, s.gradients, s.hessian)
        edge = -c * s.gradients[1][:, None]
        hessian = np.block([[s.hessian, edge], [edge.T, c**2 * s.curvature]])
        return Model(value, s.top, np.append(s.gradients[0], c * (1 - s.weight)), hessian)


class Aggregate:
    """F_t(x) = t log sum exp(f_j/t), their (2)."""

    def __init__(self, summer: Summer, x: Array) -> None:
        self.summer = summer
        self.t = 1.0
        self.start = x
        summer.run.begin(x, summer(x, EXTREMES).top, maxiter=_MAXITER)

    def __call__(self, z: Array, derivatives: bool) -> Model:
        return self._model(self.summer(z, EXPONENTIAL, t=self.t, derivatives=derivatives))

    def _model(self, s: Sums) -> Model:
        if not math.isfinite(s.top):
            return Model(math.inf, s.top, s.gradients[0], s.hessian)
        gradient = s.gradients[0] / s.weight
        hessian = s.hessian / s.weight - np.outer(gradient, gradient) / self.t  # (5)
        return Model(s.peak + self.t * math.log(s.weight), s.top, gradient, hessian)

    def reduce_t(self, z: Array, t: float, t_hat: float) -> Array:
        self.t = t
        return z

    def rescale(self, z: Array, model: Model) -> tuple[Array, Model]:
        return z, model


class GrowingAggregate(Aggregate):
    """ASAF: the aggregate function of the set (11), which grows at each iterate and stays fixed in a line search."""

    def __init__(self, summer: Summer, x: Array) -> None:
        summer.start_remembering()
        self.summer = summer
        self.t = 1.0
        self.start = x
        self.latest = span = summer(x, EXTREMES)
        self.range = (_RANGE_OF_FEW if summer.count < _MANY_FUNCTIONS else _RANGE_OF_MANY) * (span.top - span.bottom)
        summer.run.begin(x, span.top, maxiter=_MAXITER)

    def __call__(self, z: Array, derivatives: bool) -> Model:
        """Derivatives are asked for only at the latest point, where F is therefore known."""
        level = self.latest.top - self.range if derivatives else math.inf
        self.latest = self.summer(z, REMEMBERED, level, self.t, derivatives)
        return self._model(self.latest)


class TruncatedAggregate(Aggregate):
    """TAF: the aggregate function, with derivatives from the set (12) alone.

    The value sums over all the functions. A sum over a set that changes with x would be discontinuous, and the line
    search would fail.
    """

    latest: Model | None = None
    width = 1

    def __call__(self, z: Array, derivatives: bool) -> Model:
        """Derivatives are asked for only at the latest point, whose value is therefore known."""
        if not derivatives or self.latest is None:
            self.latest = super().__call__(z, False)
        if not derivatives:
            return self.latest
        level = self.latest.top - self.width * truncation(self.t, self.summer.count)
        return self._model(self.summer(z, TRUNCATED, level, self.t, True))._replace(value=self.latest.value)

    def reduce_t(self, z: Array, t: float, t_hat: float) -> Array:
        self.latest = None
        return super().reduce_t(z, t, t_hat)

    def widen(self) -> bool:
        """After a failed line search: double the range of the set, unless it is too wide to be the cause.

        (109) takes every gradient to be below 0.1. Far larger ones, if left out, can turn the direction uphill.
        """
        self.latest = None
        self.width = 2 * self.width
        return self.width <= _MAX_WIDTH


def truncation(t: float, q: int) -> float:
    """(109). As printed, its last term divides by t - e4, which is 0 at t = 0.1; it is read like the term before."""
    e1, e2, e3, e4 = _EPSILONS
    return t * math.log(max(1, (2 * e1 - e2) * (q - 1) / e2, (2 * e3 + 6 * e1**2 / t - e4) * (q - 1) / e4))


def condition(eigenvalues: Any) -> float:
    sizes = np.abs(eigenvalues)
    return float(sizes.max() / sizes.min()) if sizes.min() > 0 else math.inf
