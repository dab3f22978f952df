"""Plans a run, hands its trials to an executor, and stores the rows as they finish."""

from __future__ import annotations

import dataclasses
import math
import os
import sys
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

from .._core.base.errors import InputTypeError, LvtestError, RangeError, TooLargeError
from .._core.base.inputs import integer, number
from .._core.native import guard_exit
from .._core.problems.classes import Problem
from .._core.problems.registry import REPORT
from .._optima.judging import FEASIBILITY
from .._support import system
from .._support.progress import Progress
from ._earlier import drop_retried, replace_rows, resume_rows
from ._naming import case_namer
from ._plan import Plan
from ._problems import choose_problems
from ._row import BUDGET, Key, Row, RunSettings, Settings
from ._starts import choose_starts
from ._trial.calling import Solver
from ._trial.threads import one_blas_thread
from ._trial.trial import Trial, perform
from ._workers import executors
from ._workers.isolation import MAX_SOLVERS, Workers, perform_isolated
from ._workers.worker import Loadable
from ._writing import Store

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_WHO = "benchmark.run"


def run(
    solvers: Mapping[str, Solver] | Iterable[Solver] | Solver,
    problems: Iterable[Problem | str] | Problem | str = REPORT,
    *,
    output: str | os.PathLike[str] | None = None,
    starts: int | Mapping[Any, ArrayLike] | Callable[[Problem], ArrayLike | None] = 0,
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
    resume: bool = False,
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
        A results file, to which rows are written as they finish. They replace its earlier rows of these solvers' names
        on these problems, and the file as it was is first kept as ``OUTPUT.old/N.jsonl``. Its other rows stay.
    starts : int, mapping or callable, default 0
        The starts 1, 2, ... of each problem, beside the published one. An integer, at most 100,000, is a number of
        random starts. Your own are a mapping from problems or their names to points, of shape (k, n), or a function
        ``starts(p)`` that returns them. A problem that gets none has only the published start.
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
        Whether to resume, and also repeat the trials in `output` that ended in an error, a crash or a timeout.
    simplex_gradients : int, optional
        K, for a budget of K (n + 1) on a problem of n variables, in place of `budget`.
    resume : bool, default False
        Whether to go on with the benchmark in `output`, as after an interruption: its trials are not run again.

    Returns
    -------
    list of Row
        One for each trial, ordered by problem, then start, then solver, whatever the `executor`.

    Raises
    ------
    InputTypeError
        If a solver is not callable, a problem is not one of lvtest's, or an option has the wrong type.
    RangeError
        If an option is out of range, two solvers have the same name, there is no solver or no problem, or `resume` or
        `retry` is given without `output`.
    UnknownNameError
        If the name of a problem or collection is unknown or ambiguous.
    FileFormatError
        If `output` is not a results file, would keep rows that depend on other settings, or is being written by
        another job.
    TooLargeError
        If the memory does not suffice to set a trial up, or to judge it.

    Warns
    -----
    UserWarning
        Once, if any trials raised an exception: how many, and where the first did.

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
    its result is the best feasible point that it evaluated. The row's ``nit`` is the result's ``nit``, ``niter``,
    ``n_iter`` or ``iterations``, if it has one. If it raises an exception, the row has the status "error" and
    the benchmark goes on.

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
    if output is None and (resume or retry):
        raise RangeError(f"{'retry' if retry else 'resume'} has no effect without output")
    plan = make_plan(solvers, problems, starts, settings, timeout)
    rows = execute(plan, output, executor, progress, resume=resume, retry=retry)
    _warn_of_errors(rows)
    return rows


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


def make_plan(solvers: Any, problems: Any, starts: Any, settings: RunSettings, timeout: float | None) -> Plan:
    named = _name_solvers(solvers)
    chosen = choose_problems(problems)
    if not (named and chosen):
        raise RangeError(f"{_WHO} takes at least one solver and one problem")
    if timeout not in (None, math.inf) and number(timeout, _WHO, "timeout", 0) == 0:
        raise RangeError(f"{_WHO} takes a timeout above 0")
    return Plan(named, chosen, choose_starts(starts, chosen), settings, timeout)


def execute(
    plan: Plan,
    output: str | os.PathLike[str] | None,
    executor: Executor | None,
    progress: bool | None = None,
    jobs: int = 1,
    resume: bool = False,
    retry: bool = False,
    option_form: str = "{}=True",
) -> list[Row]:
    """Run the plan.

    `jobs` counts the worker processes, where the trials are isolated and there is no executor. `option_form` is how
    the user writes an option.
    """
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
        total = plan.size()
        done: dict[Key, Row] = {}
        store = None if output is None else Store(output, plan.settings)
        if store:
            store.lock()
            stack.callback(store.unlock)
            if resume or retry:
                done = resume_rows(plan, store, retry, is_quiet=progress is False)
            else:
                replace_rows(plan, store)
            # Only from here on would resuming be right: until now, the file held the earlier solver's rows.
            option = option_form.format("retry" if retry else "resume")
            stack.enter_context(_saying_how_to_go_on(store, done, total, option))

        left = (trial for trial in plan.trials(MAX_SOLVERS) if trial.key not in done)
        is_isolated = loadable or plan.timeout is not None
        if executor:
            task = partial(perform_isolated, timeout=plan.timeout) if is_isolated else perform
            finished = executors.rows(left, executor, task)
        elif is_isolated:
            finished = workers.rows(left)
        else:
            finished = _in_this_process(left)

        bar = stack.enter_context(Progress(total, len(done), progress))
        for row in stack.enter_context(closing(finished)):
            if spec := plan.specs.get(row.solver):
                row = dataclasses.replace(row, solver_spec=spec)
            if store:
                store.add([row])
            done[row.key] = row
            bar.advance(label=row.problem)

        rows = [done[trial.key] for trial in plan.trials()]
        if store:
            drop_retried(store, done)  # only now, so that a killed retry loses nothing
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
        raise TooLargeError("there is not enough memory for this benchmark; the stored rows are kept") from error


@contextmanager
def _saying_how_to_go_on(store: Store, done: dict[Key, Row], total: int, option: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        how = "was interrupted" if isinstance(error, KeyboardInterrupt) else "has stopped"
        stored = f"{store.name} holds {len(done)} of its {total} rows"
        print(f"the benchmark {how}, and {stored}; to go on, repeat it with {option}", file=sys.stderr)
        raise


def _warn_of_errors(rows: list[Row]) -> None:
    """Warn the caller of `run`. Without a registry, a second run with the same errors warns again."""
    raised = [row for row in rows if row.status == "error"]
    if not raised:
        return
    first = f"{raised[0].solver} on {case_namer(rows)(raised[0])} {raised[0].failure}"
    caller = sys._getframe(2)
    warnings.warn_explicit(
        f"{len(raised)} of {len(rows)} trials raised an exception. The first: {first}",
        UserWarning,
        caller.f_code.co_filename,
        caller.f_lineno,
        module=str(caller.f_globals.get("__name__")),
    )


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
