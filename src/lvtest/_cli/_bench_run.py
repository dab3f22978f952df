"""The run of `lvtest bench --solver`."""

from __future__ import annotations

import argparse
import dataclasses
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from .._core.base.errors import RangeError
from .._core.base.threads import worker_count
from .._core.catalogue import select
from .._core.problems.registry import REPORT
from .._support.optional import require
from . import _options
from ._bench_options import changed_settings

if TYPE_CHECKING:
    from .._core.base.arrays import Array
    from .._core.problems.classes import Problem
    from ..benchmark import Row
    from ..benchmark._plan import Plan


def run_solvers(args: argparse.Namespace, baseline: list[Row] | None) -> list[Row]:
    from ..benchmark._run import execute

    plan = _plan(args)
    if baseline is not None:
        _require_fit(plan, baseline)
    jobs = worker_count(args.jobs, "--jobs")
    with ExitStack() as stack:
        stack.enter_context(_termination_as_interrupt())
        executor = None
        if args.scheduler:
            distributed = require("distributed", "dask")
            client = stack.enter_context(distributed.Client(args.scheduler))
            executor = client.get_executor()
        return execute(plan, args.output, executor, jobs=jobs, resume=args.resume, retry=args.retry, option_form="--{}")


@contextmanager
def _termination_as_interrupt() -> Iterator[None]:
    """A batch system ends a job by SIGTERM. The run then says how to go on, as after Ctrl-C, before it dies of it."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return

    def interrupt(*how: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    finally:
        if signal.signal(signal.SIGTERM, signal.SIG_DFL) is not interrupt:
            signal.raise_signal(signal.SIGTERM)


def _plan(args: argparse.Namespace) -> Plan:
    from .._optima.judging import has_goal
    from ..benchmark._row import BUDGET
    from ..benchmark._run import make_plan, run_settings
    from ._solvers import parse

    labelled = list(map(parse, args.solver))
    if len(dict(labelled)) < len(labelled):
        raise RangeError("two solvers have the same name; write LABEL=SOLVER")
    problems = _options.resized(select(args.names or REPORT, args.edition), args)
    if not any(p.edition == args.edition for p in problems):
        raise RangeError(f"--edition has no effect: none of these problems has the edition {args.edition}")
    if args.profiles and args.tau is None and not any(map(has_goal, problems)):
        raise RangeError("--profiles needs a problem with a known optimum, or --tau")
    given: dict[str, Any] = {"budget": BUDGET, "simplex_gradients": None} | changed_settings(args)
    settings = run_settings(seed=args.seed, spread=args.spread, **given)
    starts = _starts_in(args.starts_from) if args.starts_from else args.starts
    plan = make_plan(dict(labelled), problems, starts, settings, args.timeout)
    return plan._replace(specs={label: solver.spec for label, solver in labelled})


def _starts_in(path: str) -> Callable[[Problem], list[Array]]:
    """The function that gives a problem's points in a table. The edition, and any q, play no part."""
    from .._ports.table import read_points

    by_size: dict[str, dict[int, list[Array]]] = {}
    for p, points in read_points(path).items():
        by_size.setdefault(p.id, {}).setdefault(p.n, []).extend(points)

    def starts(p: Problem) -> list[Array]:
        if p.id in by_size and p.n not in by_size[p.id]:
            sizes = " and ".join(map(str, by_size[p.id]))
            raise RangeError(f"{p} is run at n = {p.n}, but {path} has its starts for n = {sizes}; give --n")
        return by_size.get(p.id, {}).get(p.n, [])

    return starts


def _require_fit(plan: Plan, baseline: list[Row]) -> None:
    """Refuse other starts before the run: compare each row of the baseline with a copy that has the new settings."""
    from ..benchmark._comparable import require_comparable
    from ..benchmark._regressions import for_solvers

    old = plan.among(for_solvers(plan.solvers, baseline), any_edition=True)
    if not old:
        raise RangeError("the rows and the baseline have no solver, problem, size and start in common")
    as_planned: dict[str, Any] = {"settings": plan.settings.shared, "recorded": False, "source": ""}
    pairs = ([row, dataclasses.replace(row, start_id=plan.start_id(p, row.start), **as_planned)] for row, p in old)
    require_comparable(pairs, limits=())
