"""One solver on one problem from one start: its set-up, and its row."""

from __future__ import annotations

import math
import zlib
from typing import NamedTuple

import numpy as np

from .._base import system
from .._base.arrays import Array
from .._native import ledger
from .._optima.judging import judge_point, judge_value
from .._problems.classes import Problem
from ._calling import Outcome, Solver, attempt
from ._counted import counted
from ._meter import Meter
from ._row import Key, Row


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


class Begun:
    """A trial under way. Its ledger, kept in `folder`, outlasts a solver that takes its process down."""

    def __init__(self, trial: Trial, folder: str | None = None) -> None:
        p, settings = trial.p, trial.settings
        self.trial, self.path = trial, ledger.create(p.n, settings.budget, settings.feasibility, folder)
        meter = Meter(self.path, p._spec, p._constraint_spec, p._limits)
        assert meter.ledger
        self.ledger = meter.ledger
        self.p = counted(p, starting_point(p, trial.start, settings.seed, settings.spread), meter)

    def close(self) -> None:
        self.ledger.close()
        system.remove_memory(self.path)

    def row(self, outcome: Outcome) -> Row:
        """A spent budget is the trial's end, whatever the solver made of the exception."""
        self.close()
        p, settings, (nfev, ngev) = self.trial.p, self.trial.settings, self.ledger.counts
        if self.ledger.refusals:
            best = self.ledger.best()
            outcome = Outcome("budget", outcome.seconds, x=outcome.x if best is None else best)
        x = self.ledger.best() if outcome.x is None and outcome.status == "finished" else outcome.x
        if x is None:
            found = judge_value(p, math.nan, rtol=settings.rtol, atol=settings.atol)
        else:
            found = judge_point(p, x, rtol=settings.rtol, atol=settings.atol, feasibility=settings.feasibility)
            self.ledger.offer(x, found.f, nfev, ngev)
        history = self.ledger.history()
        return Row(
            solver=self.trial.name,
            problem=p.id,
            edition=p.edition,
            n=p.n,
            q=p.sizes.get("q"),
            start=self.trial.start,
            status=outcome.status,
            verdict=found.verdict,
            f=_finite(found.f),
            violation=math.nan if found.violation is None else _finite(found.violation),
            f0=_finite(p.value(self.p.x0)),
            target=_finite(found.target),
            tolerance=_finite(found.tolerance),
            nfev=nfev,
            ngev=ngev,
            seconds=outcome.seconds,
            message=outcome.message,
            x=() if x is None else tuple(map(_finite, x.tolist())),
            history=tuple(history[["nfev", "f"]].tolist()),
            ngev_history=tuple(history["ngev"].tolist()),
        )


def perform(trial: Trial) -> Row:
    """In this process."""
    begun = Begun(trial)
    try:
        return begun.row(attempt(trial.solver, begun.p))
    finally:
        begun.close()


def _finite(value: float) -> float:
    """The file has one mark, null, for all that is not finite."""
    return value if math.isfinite(value) else math.nan
