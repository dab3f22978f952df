"""Algorithm 1 of Zhou and Yang (2020), with their active-set smoothing function or with the aggregate function."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import numpy as np
from numpy.linalg import norm

from .._base.errors import RangeError
from .._base.inputs import number
from .._base.threads import worker_count
from .._native.sums import EXCESS, EXPONENTIAL, EXTREMES
from ._result import Stop
from ._run import LEAST_POSITIVE, Run, finite
from ._summing import Summer

if TYPE_CHECKING:
    from .._base.arrays import Array

_MANY = 1000
"""From this number of functions on, t starts by (105), and not by (103)."""
_MAXITER = 10_000
"""Generous, since steepest descent may have to stand in for Newton's method."""
_START_DIVISOR = 10
"""Of (105): t starts at the number of functions times their spread, over this."""
_LEVEL_TOLERANCE = 1e-6
"""Of (106). The paper asks for 0.1, which leaves the path to chance, from one q to the next."""
_MOST_BISECTIONS = 200
"""Ends the search for the level where rounding keeps it from that tolerance."""
_T_ROUNDING = 1e-9
"""t is a product of omegas, so it meets a limit such as 1e-3 only up to rounding."""
_C_FACTORS, _LEAST_C, _MOST_C = (0.1, 10.0), 0.0099, 101
"""Subroutine 1 keeps c within [0.01, 100]. The limits leave room for rounding."""
_LEAST_DESCENT, _LEAST_COSINE, _LONGEST_NEWTON = 1e-10, 0.25, 1e5
"""The tests (43) to (46) of Newton's direction against the gradient: its slope, its angle and its length."""
_LARGEST_TAU = 1e-3
"""The default of tau, unless a small tol calls for less."""


class _Model(NamedTuple):
    """A smoothing function at a point."""

    value: float
    top: float
    """F itself."""
    gradient: Array
    hessian: Array


class _ActiveSet:
    """F_t(x, alpha) = c alpha + t/2 sum max(0, 1 + (f_j - c alpha)/t)^2, their (17), less the constant t.

    The last variable here is level/c, with level = c alpha - t. That is only a shift of alpha, but t starts at some
    millions on the largest problems, and would swallow the digits of f_j.
    """

    def __init__(self, summer: Summer, x: Array) -> None:
        self.summer, self.c = summer, 1.0
        span = summer(x, EXTREMES)
        summer.run.begin(x, span.top, maxiter=_MAXITER)
        if summer.count < _MANY:  # (103)
            self.t = summer(x, EXCESS, span.bottom).weight + 1
            level = span.bottom - 1 / summer.count
        else:  # (105), and (106) by bisection
            self.t = max(1, summer.count * (span.top - span.bottom) / _START_DIVISOR)
            low, high = span.top - 2 * self.t, span.top
            for _ in range(_MOST_BISECTIONS):
                level = (low + high) / 2
                surplus = summer(x, EXCESS, level).weight / self.t - 1
                if abs(surplus) < _LEVEL_TOLERANCE:
                    break
                low, high = (level, high) if surplus > 0 else (low, level)
        self.start = np.append(x, level)

    def __call__(self, z: Array, derivatives: bool) -> _Model:
        level, c, t = self.c * z[-1], self.c, self.t
        s = self.summer(z[:-1], EXCESS, level, derivatives=derivatives)
        value = level + s.squared_weight / (2 * t) if math.isfinite(s.top) else math.inf
        if not derivatives:
            return _Model(value, s.top, s.gradients, s.hessian)
        edge = -c * s.gradients[1][:, None]
        hessian = np.block([[s.hessian, edge], [edge.T, c**2 * s.used]]) / t  # (39)
        return _Model(value, s.top, np.append(s.gradients[0] / t, c * (1 - s.weight / t)), hessian)

    def tighten(self, z: Array, t: float, t_hat: float) -> Array:
        """Take the new t. Above t_hat the level stays, and with it the active set, by (50); otherwise alpha does."""
        if t <= t_hat * (1 + _T_ROUNDING):
            z = np.append(z[:-1], z[-1] + (self.t - t) / self.c)
        self.t = t
        return z

    def rescale(self, z: Array, model: _Model) -> tuple[Array, _Model]:
        """Subroutine 1: change c by factors of 10, within [0.01, 100], for as long as the condition number falls."""
        for factor in _C_FACTORS:
            before = self.c
            while _LEAST_C < self.c * factor < _MOST_C:
                last = np.append(np.ones(len(z) - 1), factor)
                hessian = model.hessian * np.outer(last, last)
                if not _condition(np.linalg.eigvalsh(hessian)) < _condition(np.linalg.eigvalsh(model.hessian)):
                    break
                self.c, z, model = (
                    self.c * factor,
                    z / last,
                    model._replace(gradient=model.gradient * last, hessian=hessian),
                )
            if self.c != before:
                break
        return z, model


class _Aggregate:
    """F_t(x) = t log sum exp(f_j/t), their (2)."""

    def __init__(self, summer: Summer, x: Array) -> None:
        self.summer, self.t, self.start = summer, 1.0, x
        summer.run.begin(x, summer(x, EXTREMES).top, maxiter=_MAXITER)

    def __call__(self, z: Array, derivatives: bool) -> _Model:
        s = self.summer(z, EXPONENTIAL, t=self.t, derivatives=derivatives)
        if not math.isfinite(s.top):
            return _Model(math.inf, s.top, s.gradients[0], s.hessian)
        gradient = s.gradients[0] / s.weight
        hessian = s.hessian / s.weight - np.outer(gradient, gradient) / self.t  # (5)
        return _Model(s.top + self.t * math.log(s.weight), s.top, gradient, hessian)

    def tighten(self, z: Array, t: float, t_hat: float) -> Array:
        self.t = t
        return z

    def rescale(self, z: Array, model: _Model) -> tuple[Array, _Model]:
        return z, model


def _condition(eigenvalues: Any) -> float:
    sizes = np.abs(eigenvalues)
    return float(sizes.max() / sizes.min()) if sizes.min() > 0 else math.inf


def _direction(model: _Model, kappa: float) -> Array:
    """Step 1: Newton's direction if it passes the tests (43) to (46), and else steepest descent."""
    g = model.gradient
    values, vectors = np.linalg.eigh(model.hessian)
    if _condition(values) < kappa:
        d: Array = -vectors @ (g @ vectors / values)
        is_descent = -g @ d >= _LEAST_DESCENT * (g @ g) and (
            values.min() > 0 or -g @ d >= _LEAST_COSINE * norm(g) * norm(d)
        )
        if is_descent and norm(d) <= _LONGEST_NEWTON * norm(g):
            return d
    return -g


def algorithm(
    run: Run,
    kind: Callable[[Summer, Array], _ActiveSet | _Aggregate],
    *,
    tol: float = 1e-3,
    tau: float | None = None,
    beta: float = 0.8,
    gamma: float = 0.5,
    omega: float = 0.1,
    t_hat: float = 1e-3,
    kappa: float = 1e10,
    workers: int = 1,
) -> NoReturn:
    tol, t_hat, kappa = (
        number(tol, "solve", "tol", LEAST_POSITIVE),
        number(t_hat, "solve", "t_hat", 0),
        number(kappa, "solve", "kappa", 1),
    )
    tau = min(_LARGEST_TAU, math.sqrt(tol)) if tau is None else number(tau, "solve", "tau", 0)
    for name, fraction in {"beta": beta, "gamma": gamma, "omega": omega}.items():
        if not 0 < number(fraction, "solve", name, 0) < 1:
            raise RangeError(f"solve takes {name} between 0 and 1, got {fraction}")
    smooth = kind(Summer(run, worker_count(workers, "solve")), run.functions.x0)

    def model_at(z: Array) -> _Model:
        model = smooth(z, True)
        finite(model.gradient), finite(model.hessian, "a Hessian")
        return model

    z, model = smooth.rescale(smooth.start, model_at(smooth.start))
    while True:
        if smooth.t < tol * (1 - _T_ROUNDING) and norm(model.gradient[: run.n]) <= tau:  # (111)
            raise Stop("converged", "t is below tol, and the gradient by x below tau")
        if norm(model.gradient) < tau:  # Steps 4 and 5
            z = smooth.tighten(z, omega * smooth.t, t_hat)
            z, model = smooth.rescale(z, model_at(z))
            continue
        run.count_iteration()
        d, length = _direction(model, kappa), 1.0
        while not smooth(z + length * d, False).value - model.value <= gamma * length * (model.gradient @ d):
            length *= beta
            if (z + length * d == z).all():
                raise Stop("stalled", f"the line search finds no decrease, at t = {smooth.t:.1e}")
        z = z + length * d
        model = model_at(z)
        run.accept(z[: run.n], model.top)


def assf(run: Run, **options: Any) -> NoReturn:
    algorithm(run, _ActiveSet, **options)


def aggregate(run: Run, **options: Any) -> NoReturn:
    algorithm(run, _Aggregate, **options)
