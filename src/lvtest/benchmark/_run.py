"""Plans a run, hands its trials to an executor, and stores the rows as they finish."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import Any, NamedTuple

from .._base import system
from .._base.errors import FileFormatError, InputTypeError, LvtestError, RangeError, TooLargeError
from .._base.inputs import integer, number
from .._base.progress import Progress
from .._native import guard_exit
from .._optima.judging import FEASIBILITY, has_goal
from .._problems.classes import Problem
from .._problems.registry import REPORT
from ._problems import choose_problems
from ._row import BUDGET, Key, Row, RunSettings, Settings
from ._trial.calling import Solver
from ._trial.threads import one_blas_thread
from ._trial.trial import Trial, perform
from ._workers import executors
from ._workers.isolation import MAX_SOLVERS, Workers, perform_isolated
from ._workers.worker import Loadable
from ._writing import Store

_WHO = "benchmark.run"


class Plan(NamedTuple):
    """The trials of a run. There may be millions, so they are created one at a time."""

    solvers: dict[str, Solver]
    problems: dict[Problem, bool]
    """Whether a user has modified each."""
    starts: int
    """The number of starts, including the published one."""
    settings: RunSettings
    timeout: float | None

    def trials(self, solvers_at_once: int | None = None) -> Iterator[Trial]:
        """In the order problem, start, solver; with `solvers_at_once`, for so many solvers and then for the next."""
        named = list(self.solvers.items())
        step = solvers_at_once or len(self.solvers)
        for first in range(0, len(named), step):
            for p, is_modified in self.problems.items():
                settings = self.settings.of_trial(p.n)
                for start in range(self.starts):
                    for name, solver in named[first : first + step]:
                        yield Trial(name, solver, p, start, settings, is_modified)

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
    simplex_gradients: int | None = None,
) -> list[Row]:
    """Run every solver on every problem, count its evaluations, and judge its result.

    A trial is one solver on one problem from one start, and gives one row.

    Parameters
    ----------
    solvers : callable, iterable of callables, or mapping of str to callable
        The solvers, named by the mapping's keys or else by their ``__name__``. See Notes for how they are called.
    problems : Problem, str, or iterable of them, default ("test06", "test19", "test22")
        Problems of lvtest, or their ids, names or collections. The default is the 65 of Lukšan and Vlček (2000).
    output : path, optional
        A results file, to which rows are written as they finish. Trials that it already holds are not run again, so
        repeating an interrupted run resumes it. After changing a solver, use a new file.
    starts : int, default 0
        The number of random starts for each problem, in addition to the published one; at most 100,000.
    seed : int, default 0
        The seed of the random starts, and of ``p.seed``.
    spread : float, default 0.1
        A random start has the entries ``x0[i] + u[i] * s[i]``, clipped to the bounds. Here u[i] is uniform on
        [-spread, spread], and s[i] is ``abs(x0[i])``, or 1 if that is 0. It may violate the other constraints.
    budget : int, default 10000
        The limit on ``nfev``, and separately on ``ngev``, in each trial. Evaluations of constraints are not counted.
    rtol, atol : float, optional
        With either, F may lie ``rtol * abs(target) + atol`` above the target, and the other defaults to 0. By default
        F must reach the published value to its printed digits, as in `lvtest.testing.assert_solved`.
    feasibility : float, default 1e-6
        The largest constraint violation that a result may have.
    executor : concurrent.futures.Executor, optional
        Runs the trials in parallel; for Dask, pass ``client.get_executor()``. By default they run one after another.
    progress : bool, optional
        Whether to draw a progress bar on standard error. By default a terminal gets the bar, and a log gets a line
        every ten seconds.
    timeout : float, optional
        The time limit of a trial, in seconds. Each trial then runs in a worker process, so that a crash, a Fortran STOP
        or an endless loop ends only that trial. ``math.inf`` gives the worker without a limit.
    retry : bool, default False
        Whether to repeat the trials in `output` that ended in an error, a crash or a timeout.
    simplex_gradients : int, optional
        K, for a budget of K (n + 1) on a problem of n variables, in place of `budget`.

    Returns
    -------
    list of Row
        One for each trial, ordered by problem, then start, then solver, whatever the `executor`.

    Raises
    ------
    InputTypeError
        If a solver is not callable, a problem is not one of lvtest's, or an option has the wrong type.
    RangeError
        If an option is out of range, two solvers have the same name, or there is no solver or no problem.
    UnknownNameError
        If the name of a problem or collection is unknown or ambiguous.
    FileFormatError
        If `output` is not a results file, was run with other settings, or is being written by another run.
    TooLargeError
        If the memory does not suffice to set a trial up, or to judge it.

    Notes
    -----
    A solver is called as ``solver(p)``, or as ``solver(p, x0)`` if it needs two arguments. Its ``p`` is a copy of the
    problem that counts evaluations and hides the optimum: ``p.f_opt`` and ``p.x_opt`` are None. It also has:

    ``p.x0``
        The start of this trial.
    ``p.budget``
        The `budget`. An evaluation beyond it raises an exception that ends the trial.
    ``p.seed``
        An integer from 1 to 2**31 - 1 for the solver's random numbers. It depends only on `seed`, the problem and the
        start.

    The solver returns x, of shape (n,), (n, 1) or (1, n); a tuple with x first, or (f, x); or a mapping or object
    with ``x``, ``X``, ``x_best``, ``x_single_best``, ``xbest`` or ``params``. If it returns None or exceeds the budget,
    its result is the best feasible point that it evaluated. If it raises an exception, the row has the status "error"
    and the run goes on.

    A problem may be changed by ``dataclasses.replace``. With other bounds or linear constraints it has no known
    optimum, unless ``f_opt`` is replaced too. A subclass must compute the same functions.

    Examples
    --------
    >>> def subgradient_method(p):
    ...     x = p.x0
    ...     for k in range(1, 10**6):  # the budget ends the loop
    ...         f, g = p.value_and_subgradient(x)
    ...         x = x - g / (k * np.linalg.norm(g))
    >>> (row,) = lvtest.benchmark.run(subgradient_method, "test06/CB2", budget=200, rtol=0.01)
    >>> row.status, row.nfev, row.verdict
    ('budget', 200, 'reached')
    """
    if executor is not None and not isinstance(executor, Executor):
        raise InputTypeError("benchmark.run takes a concurrent.futures.Executor, such as Dask's client.get_executor()")
    settings = run_settings(budget, simplex_gradients, seed, spread, rtol=rtol, atol=atol, feasibility=feasibility)
    return execute(make_plan(solvers, problems, starts, settings, timeout), output, executor, progress, retry=retry)


def run_settings(
    budget: int,
    simplex_gradients: int | None,
    seed: int,
    spread: float,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float = FEASIBILITY,
) -> RunSettings:
    shared = Settings(
        budget=integer(budget, _WHO, "budget", 1),
        seed=integer(seed, _WHO, "seed", 0),
        spread=number(spread, _WHO, "spread", 0),
        rtol=None if rtol is None else number(rtol, _WHO, "rtol", 0),
        atol=None if atol is None else number(atol, _WHO, "atol", 0),
        feasibility=number(feasibility, _WHO, "feasibility", 0),
    )
    if simplex_gradients is None:
        return RunSettings(shared)
    if budget is not BUDGET:  # `is` tells the default from an equal value that was given
        raise RangeError(f"{_WHO} takes budget or simplex_gradients, and not both")
    return RunSettings(shared._replace(budget=None), integer(simplex_gradients, _WHO, "simplex_gradients", 1))


def make_plan(solvers: Any, problems: Any, starts: int, settings: RunSettings, timeout: float | None) -> Plan:
    named = _name_solvers(solvers)
    count = 1 + integer(starts, _WHO, "starts", 0, 100_000)
    chosen = choose_problems(problems)
    if not (named and chosen):
        raise RangeError(f"{_WHO} takes at least one solver and one problem")
    if timeout not in (None, math.inf) and number(timeout, _WHO, "timeout", 0) == 0:
        raise RangeError(f"{_WHO} takes a timeout above 0")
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
        stack.enter_context(_own_error_for_memory())
        guard_exit(1)
        stack.callback(guard_exit, -1)
        workers = stack.enter_context(Workers(jobs, plan.timeout))
        if loadable:
            workers.load(plan.solvers)
        else:
            stack.enter_context(one_blas_thread())  # for the whole run, since trials on a pool of threads overlap
        store = None if output is None else stack.enter_context(closing(Store(output, plan.settings)))
        done = _resume(plan, store, retry, is_quiet=progress is False)
        left = (trial for trial in plan.trials(MAX_SOLVERS) if trial.key not in done)
        is_isolated = loadable or plan.timeout is not None
        if executor:
            task = partial(perform_isolated, timeout=plan.timeout) if is_isolated else perform
            finished = executors.rows(left, executor, task)
        elif is_isolated:
            finished = workers.rows(left)
        else:
            finished = _in_this_process(left)

        total = len(plan.solvers) * len(plan.problems) * plan.starts
        bar = stack.enter_context(Progress(total, len(done), progress))
        for row in stack.enter_context(closing(finished)):
            if store:
                store.add(row)
            done[row.key] = row
            bar.advance(label=row.problem)

        rows = [done[trial.key] for trial in plan.trials()]
        if store:
            _drop_retried(store, done)  # only now, so that a killed retry loses nothing
            store.arrange(rows)
    return rows


@contextmanager
def _own_error_for_memory() -> Iterator[None]:
    """A solver's own lack of memory costs only its row. This is ours, in setting a trial up or in judging it."""
    try:
        yield
    except MemoryError as error:
        if isinstance(error, LvtestError):
            raise
        raise TooLargeError("there is not enough memory for this run; the rows that were stored are kept") from error


def _resume(plan: Plan, store: Store | None, retry: bool, is_quiet: bool) -> dict[Key, Row]:
    """The stored rows of the plan's trials that are not run again."""
    if store is None:
        return {}
    stored = {row.key: row for row in plan.among(store.rows)}
    _require_same_problems(plan, stored.values(), store)
    kept = {key: row for key, row in stored.items() if not (retry and row.failure)}
    failed = sum(1 for row in stored.values() if row.failure)
    message = f"resuming {store.name}: {len(kept)} rows are kept, and not run again"
    if failed and retry:
        message += f"; {failed} that failed are run again"
    elif failed:
        message += f"; {failed} that failed are kept too; retry repeats them"
    if stored and not is_quiet:
        print(message, file=sys.stderr)
    return kept


def _require_same_problems(plan: Plan, stored: Iterable[Row], store: Store) -> None:
    """A changed problem keeps its id, so the stored rows of one must not stand in for the other's."""
    planned = {(p.id, p.edition, p.n, p.sizes.get("q")): (p, modified) for p, modified in plan.problems.items()}
    for row in stored:
        p, is_modified = planned[row.problem, row.edition, row.n, row.q]
        has_other_start = is_modified and row.start == 0 and not math.isclose(row.f0, p._initial_value, rel_tol=1e-9)
        # Files from before the field `modified` show a change only by F(x0).
        if (row.modified and not is_modified) or (has_other_start and math.isfinite(row.f0)):
            raise FileFormatError(f"{store.name} has rows of another variant of {p}; use another file")
        if is_modified and not has_goal(p) and not math.isnan(row.target):
            raise FileFormatError(f"{store.name} has rows of {p} with an optimum, which it lacks now; use another file")


def _drop_retried(store: Store, done: dict[Key, Row]) -> None:
    latest = {row.key: row for row in store.rows} | done
    if retried := [row for row in store.rows if row.failure and latest[row.key] is not row]:
        store.replace(retried, [])


def _in_this_process(trials: Iterator[Trial]) -> Generator[Row]:
    """A trial that Ctrl-C interrupted gives no row, even if its solver caught the interrupt and returned."""
    with system.noticing_interrupts() as raise_if_interrupted:
        for trial in trials:
            row = perform(trial)
            raise_if_interrupted()
            yield row


def _name_solvers(solvers: Any) -> dict[str, Solver]:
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
