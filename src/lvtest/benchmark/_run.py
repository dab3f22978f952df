"""Plans a run, hands its trials to an executor, and stores the rows as they finish."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from functools import partial
from typing import Any, NamedTuple

from .._base import system
from .._base.errors import InputTypeError, RangeError
from .._base.inputs import integer, number
from .._base.progress import Progress
from .._catalogue import select
from .._native import guard_exit
from .._optima.judging import FEASIBILITY
from .._problems.classes import Problem
from .._problems.registry import REPORT
from . import _executors
from ._calling import Solver
from ._isolation import MAX_SOLVERS, Workers, perform_isolated
from ._row import Key, Row, Settings
from ._threads import one_blas_thread
from ._trial import Trial, perform
from ._worker import Loadable
from ._writing import Store

BUDGET = 10_000


class Plan(NamedTuple):
    """It may hold millions of trials, so they are made one by one."""

    solvers: dict[str, Solver]
    problems: list[Problem]
    starts: int
    """With the published one."""
    settings: Settings
    timeout: float | None

    def trials(self, solvers_at_once: int | None = None) -> Iterator[Trial]:
        """In the order problem, start, solver; with `solvers_at_once`, for so many solvers and then for the next."""
        named, step = list(self.solvers.items()), solvers_at_once or len(self.solvers)
        for first in range(0, len(named), step):
            for p in self.problems:
                for start in range(self.starts):
                    for name, solver in named[first : first + step]:
                        yield Trial(name, solver, p, start, self.settings)

    def among(self, rows: Iterable[Row], any_edition: bool = False) -> list[Row]:
        """Those of the rows that belong to its trials."""
        editions = {(p.id, p.n, p.sizes.get("q")): set[str]() for p in self.problems}
        for p in self.problems:
            editions[p.id, p.n, p.sizes.get("q")].add(p.edition)
        own = (row for row in rows if row.solver in self.solvers and 0 <= row.start < self.starts)
        cases = ((row, editions.get((row.problem, row.n, row.q))) for row in own)
        return [row for row, planned in cases if planned and (any_edition or row.edition in planned)]


def run(
    solvers: Mapping[str, Solver] | Iterable[Solver] | Solver,
    problems: Iterable[Problem | str] | Problem | str = REPORT,
    *,
    output: str | os.PathLike[str] | None = None,
    starts: int = 0,
    seed: int = 0,
    spread: float = 0.1,
    budget: int = BUDGET,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float = FEASIBILITY,
    executor: Executor | None = None,
    progress: bool | None = None,
    timeout: float | None = None,
    retry: bool = False,
) -> list[Row]:
    """Run every solver on every problem, from its start and from `starts` seeded others.

    A solver is called as `solver(p)`, or as `solver(p, x0)` if it needs two arguments, and returns x, or a tuple,
    mapping or object that holds it. Its p starts at the point in question, counts evaluations, and has no optimum.
    `budget` bounds the points at which it gets values, and those at which it gets derivatives.

    `problems` are objects, ids, names or collections. Rows go to the file `output` as they finish, and those already in
    it are not run again. The rows are returned in the order problem, start, solver, whatever the `executor`.

    With `timeout`, in seconds, each trial runs in a worker process: a crash, a STOP or an endless loop costs it alone.
    """
    if executor is not None and not isinstance(executor, Executor):
        raise InputTypeError("benchmark.run takes a concurrent.futures.Executor, such as Dask's client.get_executor()")
    limits: dict[str, Any] = {"rtol": rtol, "atol": atol, "feasibility": feasibility, "timeout": timeout}
    plan = planned(solvers, problems, starts=starts, seed=seed, spread=spread, budget=budget, **limits)
    return execute(plan, output, executor, progress, retry=retry)


def planned(
    solvers: Any,
    problems: Iterable[Problem | str] | Problem | str,
    *,
    starts: int,
    seed: int,
    spread: float,
    budget: int,
    timeout: float | None,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float = FEASIBILITY,
) -> Plan:
    who = "benchmark.run"
    settings = Settings(
        budget=integer(budget, who, "budget", 1),
        seed=integer(seed, who, "seed", 0),
        spread=number(spread, who, "spread", 0),
        rtol=None if rtol is None else number(rtol, who, "rtol", 0),
        atol=None if atol is None else number(atol, who, "atol", 0),
        feasibility=number(feasibility, who, "feasibility", 0),
    )
    named, count = _named(solvers), 1 + integer(starts, who, "starts", 0, 100_000)
    chosen = select(_ours(problems))
    if not (named and chosen):
        raise RangeError(f"{who} takes at least one solver and one problem")
    if timeout not in (None, math.inf) and number(timeout, who, "timeout", 0) == 0:
        raise RangeError(f"{who} takes a timeout above 0")
    return Plan(named, chosen, count, settings, timeout)


def execute(
    plan: Plan,
    output: str | os.PathLike[str] | None,
    executor: Executor | None,
    progress: bool | None = None,
    jobs: int = 1,
    retry: bool = False,
) -> list[Row]:
    """`jobs` counts the worker processes, where the trials are isolated and there is no executor."""
    loadable = any(isinstance(solver, Loadable) for solver in plan.solvers.values())
    with ExitStack() as stack:
        guard_exit(1)
        stack.callback(guard_exit, -1)
        workers = stack.enter_context(Workers(jobs, plan.timeout))
        if loadable:
            workers.load(plan.solvers)
        else:
            stack.enter_context(one_blas_thread())  # for the whole run, since trials on a pool of threads overlap
        store = None if output is None else stack.enter_context(closing(Store(output, plan.settings)))
        done: dict[Key, Row] = {row.key: row for row in store.rows} if store else {}
        stored = plan.among(done.values())
        failed = {row.key for row in stored if row.failure}
        done = {key: row for key, row in done.items() if not (retry and key in failed)}
        kept = len(stored) - len(failed) * retry
        if stored and progress is not False:
            further = f"; {len(failed)} that failed " + ("are run again" if retry else "are among them, unless retried")
            print(
                f"resuming {output}: {kept} rows are kept, and not run again{further * bool(failed)}", file=sys.stderr
            )
        left = (trial for trial in plan.trials(MAX_SOLVERS) if trial.key not in done)
        isolated = loadable or plan.timeout is not None
        if executor:
            task = partial(perform_isolated, timeout=plan.timeout) if isolated else perform
            finished = _executors.rows(left, executor, task)
        else:
            finished = workers.rows(left) if isolated else _in_this_process(left)
        total = len(plan.solvers) * len(plan.problems) * plan.starts
        bar = stack.enter_context(Progress(total, kept, progress))
        for row in stack.enter_context(closing(finished)):
            if store:
                store.add(row)
            done[row.key] = row
            bar.advance(label=row.problem)
        rows = [done[trial.key] for trial in plan.trials()]
        if store:
            if replaced := [row for row in store.rows if row.failure and done.get(row.key) is not row]:
                store.replace(replaced, [])  # only now, so that a killed retry loses nothing
            store.arrange(rows)
    return rows


def _in_this_process(trials: Iterator[Trial]) -> Generator[Row]:
    """A trial that Ctrl-C cut short gives no row, even if its solver caught the interrupt and returned."""
    with system.noticing_interrupts() as raise_if_interrupted:
        for trial in trials:
            row = perform(trial)
            raise_if_interrupted()
            yield row


def _ours(problems: Any) -> list[Problem | str]:
    listed = list(problems) if isinstance(problems, Iterable) and not isinstance(problems, str) else [problems]
    for each in listed:
        is_ours = isinstance(each, Problem) and type(each).__module__.startswith("lvtest.")
        if not (is_ours or isinstance(each, str | float)):
            raise InputTypeError(
                f"benchmark.run takes lvtest's problems, got {each!r:.80}. To benchmark on problems of your own, use "
                "OptiProfiler, which takes ours too: see lvtest.interop.to_optiprofiler"
            )
    return listed


def _named(solvers: Any) -> dict[str, Solver]:
    if isinstance(solvers, Mapping):
        pairs = list(solvers.items())
    else:
        listed = solvers if isinstance(solvers, Iterable) and not isinstance(solvers, str) else [solvers]
        pairs = [(getattr(solver, "__name__", type(solver).__name__), solver) for solver in listed]
    for name, solver in pairs:
        if not (isinstance(name, str) and callable(solver)):
            raise InputTypeError(f"a solver is a callable, with a string for its name; got {name!r}: {solver!r}")
    if len(dict(pairs)) < len(pairs):
        raise RangeError("two solvers have the same name; pass them as a dictionary, {name: solver}")
    return dict(pairs)
