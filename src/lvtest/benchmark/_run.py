"""Plans a run, hands its trials to an executor, and stores the rows as they finish."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import Executor, as_completed
from contextlib import ExitStack, closing
from typing import Any

from .._base.errors import InputTypeError, LvtestError, RangeError
from .._base.inputs import integer, number
from .._base.progress import Progress
from .._catalogue import select
from .._optima.judging import FEASIBILITY
from .._problems.classes import Problem
from .._problems.registry import REPORT
from . import _store
from ._row import Key, Row
from ._threads import one_blas_thread
from ._trial import Settings, Solver, Trial, perform

BUDGET = 10_000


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
) -> list[Row]:
    """Run every solver on every problem, from its start and from `starts` seeded others.

    A solver is called as `solver(p)`, or as `solver(p, x0)` if it needs two arguments, and returns x or an object with
    an attribute x. Its p starts at the point in question, counts evaluations, and has no optimum. `budget` bounds the
    points at which it gets values, and those at which it gets derivatives.

    `problems` are objects, ids, names or collections. Rows go to the file `output` as they finish, and those already in
    it are not run again. The rows are returned in the order problem, start, solver, whatever the `executor`.
    """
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
    chosen = select([problems] if isinstance(problems, (str, Problem)) else problems)
    if not (named and chosen):
        raise RangeError(f"{who} takes at least one solver and one problem")
    if executor is not None and not isinstance(executor, Executor):
        raise InputTypeError(f"{who} takes a concurrent.futures.Executor, such as Dask's client.get_executor()")
    trials = [Trial(*solver, p, start, settings) for p in chosen for start in range(count) for solver in named.items()]
    with ExitStack() as stack:
        stack.enter_context(one_blas_thread())  # for the whole run, since trials on a pool of threads overlap
        store = None if output is None else stack.enter_context(_store.opened(output, settings))
        done: dict[Key, Row] = {row.key: row for row in store.rows} if store else {}
        left = [trial for trial in trials if trial.key not in done]
        bar = stack.enter_context(Progress(len(trials), len(trials) - len(left), progress))
        for row in stack.enter_context(closing(_performed(left, executor))):
            if store:
                store.add(row)
            done[row.key] = row
            bar.advance(label=row.problem)
        rows = [done[trial.key] for trial in trials]
        if store:
            store.arrange(rows)
    return rows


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


def _performed(trials: list[Trial], executor: Executor | None) -> Generator[Row]:
    if executor is None:
        yield from map(perform, trials)
        return
    futures = {executor.submit(perform, trial): trial for trial in trials}
    failures = []
    try:
        for future in as_completed(futures):
            if future.exception() is None:
                yield future.result()
            else:  # the executor's failure and not the solver's, so it gets no row, and a resumed run tries again
                failures.append(future)
    finally:
        for future in futures:
            future.cancel()
    if failures:
        trial, error = futures[failures[0]], failures[0].exception()
        raise LvtestError(
            f"the executor could not run {len(failures)} trials, such as {trial.name} on {trial.p}: "
            f"{type(error).__name__}: {error}"
        ) from error
