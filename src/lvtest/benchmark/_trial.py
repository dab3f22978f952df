"""One solver on one problem from one start. This is what a worker runs."""

from __future__ import annotations

import inspect
import math
import time
import zlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.inputs import point
from .._optima.judging import judge_point, judge_value
from .._problems.classes import Problem
from ._counting import BudgetSpent, Meter
from ._row import Key, Row
from ._threads import one_blas_thread

if TYPE_CHECKING:
    from .._base.arrays import Array

Solver = Callable[..., Any]


class Settings(NamedTuple):
    """What all rows of one file have in common."""

    budget: int
    seed: int
    spread: float
    rtol: float | None
    atol: float | None
    feasibility: float


class Trial(NamedTuple):
    name: str
    solver: Solver
    p: Problem
    start: int
    settings: Settings

    @property
    def key(self) -> Key:
        return self.name, self.p.id, self.p.edition, self.p.n, self.p.sizes.get("q"), self.start


def starting_point(p: Problem, start: int, seed: int, spread: float) -> Array:
    """It depends on nothing else, so every solver, worker and resumed run gets the same one."""
    if start == 0:
        return p.x0
    shift = np.random.default_rng([seed, zlib.crc32(p.id.encode()), start]).uniform(-spread, spread, p.n)
    x: Array = np.clip(p.x0 + shift * np.where(p.x0 == 0, 1, np.abs(p.x0)), *p.bounds)
    return x


def perform(trial: Trial) -> Row:
    with one_blas_thread():
        return _measured(trial)


def _measured(trial: Trial) -> Row:
    p, settings = trial.p, trial.settings
    x0 = starting_point(p, trial.start, settings.seed, settings.spread)
    meter = Meter(p, settings.budget, settings.feasibility)
    status, message, began = "finished", "", time.perf_counter()
    try:
        returned = call(trial.solver, meter.view(x0))
        x = meter.best_x if returned is None else point(getattr(returned, "x", returned), p.n, f"the result of {p}")
    except BudgetSpent:
        status, x = "budget", meter.best_x
    except (Exception, SystemExit) as error:
        status, message, x = "error", f"{type(error).__name__}: {error}"[:1000], None
    seconds = time.perf_counter() - began
    if x is None:
        found = judge_value(p, math.nan, rtol=settings.rtol, atol=settings.atol)
    else:
        found = judge_point(p, x, rtol=settings.rtol, atol=settings.atol, feasibility=settings.feasibility)
        meter.offer(x, found.f, meter.nfev)
    return Row(
        solver=trial.name,
        problem=p.id,
        edition=p.edition,
        n=p.n,
        q=p.sizes.get("q"),
        start=trial.start,
        status=status,
        verdict=found.verdict,
        f=_finite(found.f),
        violation=math.nan if found.violation is None else _finite(found.violation),
        f0=_finite(p.value(x0)),
        target=_finite(found.target),
        tolerance=_finite(found.tolerance),
        nfev=meter.nfev,
        ngev=meter.ngev,
        seconds=seconds,
        message=message,
        x=() if x is None else tuple(map(_finite, x.tolist())),
        history=tuple(meter.history),
    )


def _finite(value: float) -> float:
    """The file has one mark, null, for all that is not finite."""
    return value if math.isfinite(value) else math.nan


def call(solver: Solver, p: Problem) -> Any:
    """`solver(p)`, or `solver(p, x0)` if the problem alone is not enough."""
    arguments: list[Any] = [p]
    try:
        inspect.signature(solver).bind(p)
    except TypeError:
        arguments.append(p.x0.copy())
    except ValueError:  # no signature is known
        pass
    return solver(*arguments)
