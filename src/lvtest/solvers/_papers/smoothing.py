"""Algorithm 1 of Zhou and Yang (2020), which all the smoothing methods share."""

from __future__ import annotations

import math
from typing import NoReturn

import numpy as np
from numpy.linalg import norm

from ..._core.base.arrays import Array
from ..._core.base.errors import RangeError
from ..._core.base.inputs import number
from ..._core.base.threads import worker_count
from .._result import Ended
from .._shared.run import MIN_POSITIVE, Run, finite
from .smoothing_functions import (
    T_ROUNDING,
    ActiveSet,
    Aggregate,
    GrowingAggregate,
    Model,
    Penalty,
    TruncatedAggregate,
    condition,
)
from .smoothing_sums import Summer

KINDS: dict[str, type[ActiveSet | Aggregate]]
KINDS = {"assf": ActiveSet, "aggregate": Aggregate, "spf": Penalty, "asaf": GrowingAggregate, "taf": TruncatedAggregate}
"""The smoothing function of each method."""
_MIN_DESCENT, _MIN_COSINE, _MAX_NEWTON_LENGTH = 1e-10, 0.25, 1e5
"""The tests (43) to (46) of Newton's direction against the gradient: its slope, its angle and its length."""
_MAX_TAU = 1e-3
"""The default of tau, unless a small tol calls for less."""


def _direction(model: Model, kappa: float) -> Array:
    """Step 1: Newton's direction if it passes the tests (43) to (46), and else steepest descent."""
    g = model.gradient
    values, vectors = np.linalg.eigh(model.hessian)
    if condition(values) < kappa:
        d: Array = -vectors @ (g @ vectors / values)
        is_descent = -g @ d >= _MIN_DESCENT * (g @ g) and (
            values.min() > 0 or -g @ d >= _MIN_COSINE * norm(g) * norm(d)
        )
        if is_descent and norm(d) <= _MAX_NEWTON_LENGTH * norm(g):
            return d
    return -g


def _line_search(
    smooth: ActiveSet | Aggregate, z: Array, model: Model, d: Array, beta: float, gamma: float
) -> Array | None:
    """Step 2: Armijo's rule (48)."""
    length = 1.0
    while not smooth(z + length * d, False).value - model.value <= gamma * length * (model.gradient @ d):
        length *= beta
        if (z + length * d == z).all():
            return None
    return z + length * d


def algorithm(
    kind: type[ActiveSet | Aggregate],
    run: Run,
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
    tol = number(tol, "solve", "tol", MIN_POSITIVE)
    t_hat = number(t_hat, "solve", "t_hat", 0)
    kappa = number(kappa, "solve", "kappa", 1)
    tau = min(_MAX_TAU, math.sqrt(tol)) if tau is None else number(tau, "solve", "tau", 0)
    for name, fraction in {"beta": beta, "gamma": gamma, "omega": omega}.items():
        if not 0 < number(fraction, "solve", name, 0) < 1:
            raise RangeError(f"solve takes {name} between 0 and 1, got {fraction}")
    summer = Summer(run, worker_count(workers, "solve"))
    smooth = kind(summer, run.functions.x0)

    def model_at(z: Array) -> Model:
        model = smooth(z, True)
        finite(model.gradient)
        finite(model.hessian, "a Hessian")
        return model

    z, model = smooth.rescale(smooth.start, model_at(smooth.start))
    while True:
        if smooth.t < tol * (1 - T_ROUNDING) and norm(model.gradient[: run.n]) <= tau:  # (111)
            raise Ended(f"t is below tol = {tol:g}, and the norm of the gradient is below tau", tol)
        if norm(model.gradient) < tau:  # Steps 4 and 5
            z = smooth.reduce_t(z, omega * smooth.t, t_hat)
            z, model = smooth.rescale(z, model_at(z))
            continue
        run.count_iteration()
        while (ahead := _line_search(smooth, z, model, _direction(model, kappa), beta, gamma)) is None:
            if not (isinstance(smooth, TruncatedAggregate) and smooth.widen()):
                raise Ended(f"the line search finds no decrease, at t = {smooth.t:.1e}", None)
            model = model_at(z)
        z = ahead
        model = model_at(z)
        run.accept(z[: run.n], model.top)
