"""One solver on one problem from one start: its set-up, and its row."""

from __future__ import annotations

import dataclasses
import hashlib
import math
import os
import tempfile
from functools import cache
from typing import NamedTuple

from ..._core.base.arrays import Array
from ..._core.base.errors import LvtestError
from ..._core.native.counters import Counters
from ..._core.native.tallies import uncounted
from ..._core.problems.classes import Problem
from ..._optima.judging import judge_point, judge_value
from ..._support import system
from .._row import Key, Row, Settings, finite_or_nan
from .._starts import start_id, starting_point
from .calling import Outcome, Solver, attempt
from .counted import counting_copy
from .meter import Meter

_MAX_SEED = 2**31 - 1
"""The largest signed integer of 32 bits, which every library accepts as a seed."""


class Trial(NamedTuple):
    name: str
    solver: Solver
    p: Problem
    start: int
    settings: Settings
    is_modified: bool = False
    given_start: Array | None = None

    @property
    def key(self) -> Key:
        return self.name, self.p.id, self.p.edition, self.p.n, self.p.sizes.get("q"), self.start


def solver_seed(p: Problem, start: int, seed: int) -> int:
    """A seed from 1 to _MAX_SEED. Some libraries take 0 to mean a seed from the clock."""
    digest = hashlib.sha256(f"{seed} {p.id} {start}".encode()).digest()  # unlike hash(), the same in every process
    return int.from_bytes(digest) % _MAX_SEED + 1


class RunningTrial:
    """A trial under way. Its counters, kept in `folder`, survive a crash of the solver's process."""

    def __init__(self, trial: Trial, folder: str | None = None) -> None:
        self.trial = trial
        p = trial.p
        settings = trial.settings
        assert settings.budget is not None
        path = os.path.join(folder or tempfile.gettempdir(), f"lvtest-{os.urandom(8).hex()}.counts")
        try:
            Counters.create(path, p._as_struct(), settings.budget, settings.feasibility)
        except OSError as error:
            system.remove_mapped(path)
            raise storage_error(error) from None
        meter = Meter(path)
        assert meter.counters
        self.counters = meter.counters
        x0 = trial.given_start
        if x0 is None:
            x0 = starting_point(p, trial.start, settings.seed, settings.spread)
        self.p = counting_copy(p, x0, meter, settings.budget, solver_seed(p, trial.start, settings.seed))

    def close(self) -> None:
        self.counters.close()
        system.remove_mapped(self.counters.path)

    @uncounted
    def row(self, outcome: Outcome) -> Row:
        """The row. If the budget was exceeded, the status is "budget", however the solver handled the exception."""
        self.counters.close()  # threads that the solver has left running must not change the counts any more
        if self.counters["refusals"]:
            x = self.counters.best_point() if self.counters["improvements"] else outcome.x
            outcome = outcome._replace(status="budget", message="", x=x)
        name, _, p, start, settings, is_modified, given_start = self.trial
        try:
            row = judged_row(name, p, start, settings, p.value(self.p.x0), self.counters, outcome)
        finally:
            self.close()
        return dataclasses.replace(row, modified=is_modified, start_id=start_id(p, start, given_start, settings))


def storage_error(error: OSError) -> LvtestError:
    """A failure to store the counters, which must not be recorded as a failure of the solver."""
    return LvtestError(
        f"cannot keep the counts of evaluations in the temporary folder {tempfile.gettempdir()}: {error.strerror}. "
        "Make room there, or set TMPDIR to another folder"
    )


def judged_row(
    solver: str, p: Problem, start: int, settings: Settings, f0: float, counters: Counters, outcome: Outcome
) -> Row:
    """The row for the point that the solver returned, or else for the best feasible one that it evaluated."""
    nfev, ngev = counters["nfev"], counters["ngev"]
    limits = {"rtol": settings.rtol, "atol": settings.atol}
    x = counters.best_point() if outcome.x is None else outcome.x
    if x is None:
        found = judge_value(p, math.nan, **limits)
    else:
        found = judge_point(p, x, feasibility=settings.feasibility, **limits)
        if outcome.x is not None:  # the solver may never have evaluated it, so the history may lack it
            counters.consider(x, found.f, nfev, ngev)
    try:
        history = counters.history()
    except OSError as error:
        raise storage_error(error) from None
    # A solver that failed has missed, however good its best point is. With no known optimum there is nothing to miss.
    has_failed = outcome.status not in ("finished", "budget") and found.verdict != "unknown"
    return Row(
        solver=solver,
        problem=p.id,
        edition=p.edition,
        n=p.n,
        q=p.sizes.get("q"),
        start=start,
        status=outcome.status,
        verdict="missed" if has_failed else found.verdict,
        f=finite_or_nan(found.f),
        violation=math.nan if found.violation is None else finite_or_nan(found.violation),
        f0=finite_or_nan(f0),
        target=finite_or_nan(found.target),
        tolerance=finite_or_nan(found.tolerance),
        nfev=nfev,
        ngev=ngev,
        seconds=outcome.seconds,
        message=outcome.message,
        raised_at=outcome.raised_at if outcome.status == "error" else "",
        x=() if x is None else tuple(map(finite_or_nan, x.tolist())),
        history=tuple(history[["nfev", "f"]].tolist()),
        ngev_history=tuple(history["ngev"].tolist()),
        counting="points" if outcome.is_counted else "incomplete",
        settings=settings,
        nit=outcome.nit,
        lvtest_version=_version(),
    )


@cache
def _version() -> str:
    """Empty for a copy of the package that was not installed, and so has no metadata."""
    from importlib import metadata

    try:
        return metadata.version("lvtest")
    except metadata.PackageNotFoundError:
        return ""


def perform(trial: Trial) -> Row:
    """Run one trial in this process."""
    running = RunningTrial(trial)
    try:
        return running.row(attempt(trial.solver, running.p))
    finally:
        running.close()
