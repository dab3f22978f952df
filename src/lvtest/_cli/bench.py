"""Run solvers on problems; or, without --solver, report on the stored run in --output.

A trial is one solver on one problem from one start, and gives one row. The summary lists for each solver its rows, how
many reached the target, and the total evaluations of values (nfev) and of derivatives (ngev). A missed target does not
change the exit status; a regression from --baseline makes it 1. A stored run is judged anew by --rtol, --atol,
--feasibility, --budget and --simplex-gradients, and its file stays as it is.
"""

from __future__ import annotations

import argparse
import dataclasses
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._base.errors import InputTypeError, RangeError
from .._base.inputs import number
from .._base.optional import require
from .._base.tables import printable
from .._base.threads import worker_count
from .._catalogue import select
from .._problems.registry import REPORT
from . import _options
from ._summary import summary
from .plot import new_figure, save

if TYPE_CHECKING:
    from ..benchmark import Row
    from ..benchmark._plan import Plan


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"{_options.NAMES_HELP}; default: {_options.REPORT_HELP}, or all of a stored run",
    )
    add("-s", "--solver", action="append", default=[], metavar="[LABEL=]SOLVER", help=_SOLVER_HELP)
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="the results file; the run replaces its earlier rows of these labels and problems, and first keeps it as "
        "FILE.old/N.jsonl; default: nothing is stored",
    )
    add("--resume", action="store_true", help="go on with the stored run: the trials in it are not run again")
    add(
        "--retry",
        action="store_true",
        help="resume, and also repeat the stored trials that ended in an error, a crash or a timeout",
    )
    add(
        "--starts",
        type=int,
        default=0,
        help="the number of random starts, in addition to the published one; default: %(default)s",
    )
    add("--seed", type=int, default=0, help="the seed of the random starts and of p.seed; default: %(default)s")
    add(
        "--spread",
        type=float,
        default=0.1,
        help="a random start moves each entry of x0 by up to SPREAD times its size (1 if it is 0); "
        "default: %(default)s",
    )
    add("--budget", type=int, default=10_000, help="each trial's limit on nfev, and on ngev; default: %(default)s")
    add("--simplex-gradients", type=int, metavar="K", help="a budget of K (n + 1), in place of --budget; default: none")
    add("--timeout", type=float, metavar="SECONDS", help="the time limit of each trial; default: no limit")
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs",
        type=int,
        default=1,
        help="the number of worker processes, or -1 for one per core; default: %(default)s",
    )
    where.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run the trials on the Dask cluster with this scheduler; default: on this machine",
    )
    add(
        "--baseline",
        metavar="FILE",
        help="the results file of an earlier run; exit with 1 if a trial is worse than there; default: none",
    )
    add(
        "--slack",
        type=float,
        default=0.2,
        help="the relative increase over the baseline that is allowed in nfev, ngev and the gap; default: %(default)s",
    )
    add("--table", metavar="FILE", help="write the rows as a table, .csv, .md or .tex; default: none")
    add(
        "--layout",
        choices=("long", "wide"),
        default="long",
        help="the table has a line for each trial (long) or for each problem and start (wide); default: %(default)s",
    )
    add(
        "--show",
        choices=("f", "gap"),
        default="f",
        help="a wide table gives F (f) or F - target (gap); default: %(default)s",
    )
    add(
        "--profiles",
        metavar="FILE",
        help="draw the performance and data profiles in this .png, .pdf or .svg; default: none",
    )
    add(
        "--tau",
        type=float,
        action="append",
        help="in the profiles, solved means F - f_L <= TAU |F(x0) - f_L|; repeat it for a row of panels each; default: "
        "the row's verdict decides",
    )
    add(
        "--reference",
        choices=("target", "best"),
        default="target",
        help="f_L is the target, where there is one, or the best value of any solver; default: %(default)s",
    )
    add(
        "--cost",
        choices=_COSTS,
        default="evaluations",
        help="the measure of cost in the profiles, where evaluations is nfev + ngev; default: %(default)s",
    )
    _options.add_edition(parser, "corrected")
    _options.add_sizes(parser, repeatable=True)
    _options.add_limits(parser)
    parser.set_defaults(default_of=parser.get_default)


_SOLVER_HELP = (
    "a solver to run: the word default or another method of lvtest.solvers, scipy:METHOD, MODULE:NAME or FILE.py:NAME. "
    "Its options follow in parentheses, as in 'scipy:SLSQP(ftol=1e-12)'. Repeat -s for more solvers; without it, "
    "nothing is run"
)
_COSTS = ("evaluations", "nfev", "ngev", "seconds")
_RUN_OPTIONS = ("starts", "seed", "spread", "timeout", "jobs", "scheduler", "resume", "retry", "edition")
"""The options that affect only a new run, and not the report on a stored one."""


def run(args: argparse.Namespace) -> int:
    from ..benchmark._comparable import MixedRowsWarning

    said = set[str]()

    def say(message: Warning | str, *where: object, **more: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            print(f"warning: {printable(str(message))}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", MixedRowsWarning)
        warnings.showwarning = say
        return _report(args)


def _report(args: argparse.Namespace) -> int:
    from .. import benchmark
    from ..benchmark._costs import Measure
    from ..benchmark._curves import draw_panels
    from ..benchmark._outputs import check_output
    from ..benchmark._tables import check_table_options

    # Check the options and files before the run, which may be long.
    _refuse_unused_options(args)
    files = [Path(path).resolve() for path in (args.output, args.baseline, args.table, args.profiles) if path]
    if len(set(files)) < len(files):
        raise RangeError("--output, --baseline, --table and --profiles must be different files")
    baseline = benchmark.load(args.baseline) if args.baseline else None
    figure = new_figure(args.profiles, 11) if args.profiles else None
    if args.table:
        check_table_options(args.table, args.layout, args.show)
        check_output(args.table)

    rows = _run(args, baseline) if args.solver else _judge_anew(benchmark.load(args.output), args)
    _print_summary(rows)
    if not args.solver and (changes := _changes(args)):
        print("judged anew with " + ", ".join(f"{name}={value}" for name, value in changes.items()))
    if args.table:
        benchmark.write_table(rows, args.table, layout=args.layout, show=args.show)
    if figure:
        taus = dict.fromkeys(args.tau or [None])
        draw_panels(figure, rows, [Measure.checked(tau, args.cost, args.reference, "first") for tau in taus])
        save(figure, args.profiles)
    return 0 if baseline is None else _compare(rows, baseline, args)


def _print_summary(rows: list[Row]) -> None:
    from ..benchmark import _comparable

    distinct = _comparable.without_repeats(rows, is_strict=False)
    cases = _comparable.by_case(distinct)
    _comparable.require_comparable(cases.values(), is_strict=False)
    _comparable.warn_of_other_problems(cases.values())
    _comparable.warn_of_counting(cases.values())
    _comparable.warn_of_budgets(cases.values())
    _comparable.common_cases(cases, "so the totals cover different cases")
    _comparable.warn_of_weights(cases)
    print(summary(distinct))


def _compare(rows: list[Row], baseline: list[Row], args: argparse.Namespace) -> int:
    from ..benchmark._comparable import have_other_counting, warn
    from ..benchmark._judge import limits_of
    from ..benchmark._naming import case_namer, enumerate_some
    from ..benchmark._regressions import find_regressions, pair_up

    pairs, unpaired = pair_up(rows, baseline if args.solver else _judge_anew(baseline, args))
    if unpaired:
        name_of = case_namer(baseline)
        which = enumerate_some(f"{row.solver} on {name_of(row)}" for row in unpaired)
        warn(f"{len(unpaired)} rows of the baseline have none to be compared with: {which}")
    if any(limits_of(before) != limits_of(after) for before, after in pairs):
        warn("against the baseline, the rows are judged at its tolerance and feasibility")
    if uncompared := sum(map(have_other_counting, pairs)):
        warn(f"the counts of {uncompared} rows are not compared: one run counts each call, the other each point")

    worse = find_regressions(pairs, 1 + args.slack)
    print("", *map(printable, map(str, worse)), sep="\n")
    print(f"{len(worse)} regressions in {len(pairs)} of the baseline's {len(baseline)} rows")
    if unpaired and not args.solver:
        advice = "finish that run, or name the problems to compare"
        print(f"{args.output} lacks {len(unpaired)} of the baseline's rows; {advice}")
        return 1
    return 1 if worse else 0


def _refuse_unused_options(args: argparse.Namespace) -> None:
    if not (args.solver or args.output):
        raise InputTypeError("name a solver with --solver, or a stored run with --output")
    for name, needed in _unmet_needs(args).items():
        if getattr(args, name) != args.default_of(name):
            raise RangeError(f"--{name} has no effect without {needed}")
    if {"budget", "simplex_gradients"} <= _changes(args).keys():
        raise RangeError("give --budget or --simplex-gradients, and not both")
    number(args.slack, "this command", "--slack", 0)
    for tau in args.tau or ():
        number(tau, "this command", "--tau", 0)


def _unmet_needs(args: argparse.Namespace) -> dict[str, str]:
    """The options that could have no effect, each with the option that it lacks."""
    needs = {}
    if not args.solver:
        needs.update(dict.fromkeys(_RUN_OPTIONS, "--solver"))
    if not args.baseline:
        needs["slack"] = "--baseline"
    if not args.tau:
        needs["reference"] = "--tau"
    if not args.profiles:
        needs["cost"] = "--profiles"
        needs["tau"] = "--profiles"
    if not args.table:
        needs["layout"] = "--table"
    if args.layout != "wide":
        needs["show"] = "--layout wide"
    if not args.output:
        needs["resume"] = "--output"
        needs["retry"] = "--output"
    if not (args.starts or args.output):
        needs["spread"] = "--starts"
    return needs


def _changes(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `benchmark.judge` that are given."""
    changes = _options.limits(args)
    if "--budget" in vars(args).get("given", ()):
        changes["budget"] = args.budget
    if args.simplex_gradients is not None:
        changes["simplex_gradients"] = args.simplex_gradients
    return changes


def _judge_anew(stored: list[Row], args: argparse.Namespace) -> list[Row]:
    """The rows of the problems and sizes that are named."""
    from ..benchmark import judge

    rows = stored
    if wanted := {p.id for p in select(args.names)}:
        rows = [row for row in rows if row.problem in wanted]
    for name in ("n", "q"):
        if sizes := getattr(args, name):
            rows = _at_sizes(rows, name, sizes)
    return judge(rows, **_changes(args))


def _at_sizes(rows: list[Row], name: str, sizes: list[int]) -> list[Row]:
    """The rows whose n or q is among the `sizes`, and all those of problems that do not scale so."""
    from ..benchmark._problems import problem_of

    scaling = {row.problem for row in rows if (p := problem_of(row)) and name in p.sizes}
    stored_sizes = {getattr(row, name) for row in rows if row.problem in scaling}
    if absent := set(sizes) - stored_sizes:
        raise RangeError(f"no stored row of a scalable problem has {name} = {min(absent)}")
    return [row for row in rows if row.problem not in scaling or getattr(row, name) in sizes]


def _run(args: argparse.Namespace, baseline: list[Row] | None) -> list[Row]:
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
    given: dict[str, Any] = {"budget": BUDGET, "simplex_gradients": None} | _changes(args)
    settings = run_settings(seed=args.seed, spread=args.spread, **given)
    plan = make_plan(dict(labelled), problems, args.starts, settings, args.timeout)
    return plan._replace(specs={label: solver.spec for label, solver in labelled})


def _require_fit(plan: Plan, baseline: list[Row]) -> None:
    """Refuse other starts before the run: compare each row of the baseline with a copy that has the new settings."""
    from ..benchmark._comparable import require_comparable

    old = plan.among(baseline, any_edition=True)
    if not old:
        raise RangeError("the run and the baseline have no solver, problem, size and start in common")
    pairs = ([row, dataclasses.replace(row, settings=plan.settings.shared, recorded=False)] for row in old)
    require_comparable(pairs, limits=())
