"""Run solvers on problems; or, without --solver, report on the stored run in --output.

A trial is one solver on one problem from one start, and gives one row. The summary lists for each solver its rows, how
many reached the target, and the total evaluations of values (nfev) and of derivatives (ngev). A missed target does not
change the exit status; a regression from --baseline makes it 1.
"""

from __future__ import annotations

import argparse
import dataclasses
import sys
import warnings
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from .._base.errors import InputTypeError, RangeError
from .._base.inputs import number
from .._base.optional import require
from .._base.tables import format_table, printable, shortened
from .._base.threads import worker_count
from .._catalogue import select
from .._problems.registry import REPORT
from . import _options
from .plot import new_figure, save

if TYPE_CHECKING:
    from ..benchmark import Row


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
        help="the results file; trials already in it are not run again; default: nothing is stored",
    )
    add("--retry", action="store_true", help="repeat the stored trials that ended in an error, a crash or a timeout")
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
        help="in the profiles, solved means F - f_L <= TAU |F(x0) - f_L|, where f_L is the target or, if there is "
        "none, the best value found; default: the row's verdict decides",
    )
    add(
        "--cost",
        choices=_COSTS,
        default="evaluations",
        help="the measure of cost in the profiles, where evaluations is nfev + ngev; default: %(default)s",
    )
    _options.add_edition(parser, "corrected")
    _options.add_sizes(parser)
    _options.add_limits(parser)
    parser.set_defaults(default_of=parser.get_default)


_SOLVER_HELP = (
    "a solver to run: the word default or another method of lvtest.solvers, scipy:METHOD, MODULE:NAME or FILE.py:NAME. "
    "Its options follow in parentheses, as in 'scipy:SLSQP(ftol=1e-12)'. Repeat -s for more solvers; without it, "
    "nothing is run"
)
_MAX_MISSES = 20
_COSTS = ("evaluations", "nfev", "ngev", "seconds")
_RUN_OPTIONS = "starts seed spread budget timeout jobs scheduler retry edition n q rtol atol feasibility"
"""The options that affect only a new run, and not the report on a stored one."""


def run(args: argparse.Namespace) -> int:
    from ..benchmark._consistency import MixedRowsWarning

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
    from .. import benchmark, plots
    from ..benchmark._consistency import checked, common_cases
    from ..benchmark._outputs import check_output
    from ..benchmark._regressions import paired
    from ..benchmark._tables import table_suffix

    # Check the options and files before the run, which may be long.
    _refuse_unused_options(args)
    files = [Path(path).resolve() for path in (args.output, args.baseline, args.table, args.profiles) if path]
    if len(set(files)) < len(files):
        raise RangeError("--output, --baseline, --table and --profiles must be different files")
    baseline = benchmark.load(args.baseline) if args.baseline else None
    figure = new_figure(args.profiles, 11) if args.profiles else None
    if args.table:
        table_suffix(args.table)
        check_output(args.table)
    rows = _run(args, baseline) if args.solver else _stored(args.output, args.names)
    (distinct,) = checked(rows, strict=False)
    common_cases(distinct, "so the totals cover different cases")
    print(summary(distinct))
    if args.table:
        benchmark.write_table(rows, args.table, layout=args.layout, show=args.show)
    if figure:
        figure.set_figheight(figure.get_figheight() + 0.22 * len({row.solver for row in rows}))  # for the legend
        for draw, ax in zip((plots.performance_profile, plots.data_profile), figure.subplots(1, 2), strict=True):
            draw(rows, args.tau, ax=ax, cost=args.cost)
        save(figure, args.profiles)
    if baseline is None:
        return 0
    wanted = baseline if args.solver else _stored(args.baseline, args.names)
    worse, (pairs, unpaired) = benchmark.regressions(rows, wanted, slack=args.slack), paired(rows, wanted)
    print("", *map(printable, map(str, worse)), sep="\n")
    print(f"{len(worse)} regressions in {len(pairs)} of the baseline's {len(baseline)} rows")
    if lacking := 0 if args.solver else len(unpaired):
        print(f"{args.output} lacks {lacking} of the baseline's rows; finish that run, or name the problems to compare")
    return 1 if worse or lacking else 0


def _refuse_unused_options(args: argparse.Namespace) -> None:
    if not (args.solver or args.output):
        raise InputTypeError("name a solver with --solver, or a stored run with --output")
    needs = {} if args.solver else dict.fromkeys(_RUN_OPTIONS.split(), "--solver")
    needs |= {} if args.baseline else {"slack": "--baseline"}
    needs |= {} if args.profiles else {"cost": "--profiles", "tau": "--profiles"}
    needs |= {} if args.table else {"layout": "--table"}
    needs |= {} if args.layout == "wide" else {"show": "--layout wide"}
    needs |= {} if args.output else {"retry": "--output"}
    needs |= {} if args.starts or args.output else {"spread": "--starts"}
    for name, needed in needs.items():
        if getattr(args, name) != args.default_of(name):
            raise RangeError(f"--{name} has no effect without {needed}")
    number(args.slack, "this command", "--slack", 0)
    number(args.tau or 0, "this command", "--tau", 0)


def _stored(path: str, names: list[str]) -> list[Row]:
    from .. import benchmark

    wanted = {p.id for p in select(names)}
    return [row for row in benchmark.load(path) if row.problem in wanted or not wanted]


def _run(args: argparse.Namespace, baseline: list[Row] | None) -> list[Row]:
    from .._optima.judging import has_goal
    from ..benchmark._consistency import checked
    from ..benchmark._run import execute, make_plan
    from ._solvers import parse

    labelled = list(map(parse, args.solver))
    if len(dict(labelled)) < len(labelled):
        raise RangeError("two solvers have the same name; write LABEL=SOLVER")
    problems = _options.resized(select(args.names or REPORT, args.edition), args)
    if not any(p.edition == args.edition for p in problems):
        raise RangeError(f"--edition has no effect: none of these problems has the edition {args.edition}")
    if args.profiles and args.tau is None and not any(map(has_goal, problems)):
        raise RangeError("--profiles needs a problem with a known optimum, or --tau")
    settings = {name: getattr(args, name) for name in ("starts", "seed", "spread", "budget", "timeout")}
    plan = make_plan(dict(labelled), problems, **settings, **_options.limits(args))
    if baseline is not None:
        if not (old := plan.among(baseline, any_edition=True)):
            raise RangeError("the run and the baseline have no solver, problem, size and start in common")
        # Refuse conflicting settings before the run: compare the baseline with a copy that has the new settings.
        checked(
            old,
            [
                dataclasses.replace(
                    row, settings=plan.settings, recorded=False, status=row.status if row.failure else "finished"
                )
                for row in old
                if row.settings
            ],
        )
    jobs = worker_count(args.jobs, "--jobs")
    with ExitStack() as stack:
        client = stack.enter_context(require("distributed", "dask").Client(args.scheduler)) if args.scheduler else None
        return execute(plan, args.output, client.get_executor() if client else None, jobs=jobs, retry=args.retry)


def summary(rows: list[Row]) -> str:
    from ..benchmark._consistency import described, some

    counted = {"budget": "out of budget", "error": "errors"}
    counted |= {status: status for status in ("crashed", "timeout") if any(row.status == status for row in rows)}
    lines, failures = [], []
    for solver in dict.fromkeys(row.solver for row in rows):
        own = [row for row in rows if row.solver == solver]
        statuses = Counter(row.status for row in own)
        totals = (sum(getattr(row, name) for row in own) for name in ("solved", "nfev", "ngev"))
        lines.append([shortened(solver), *map(str, (len(own), *totals, *(statuses[status] for status in counted)))])
        failures += [f"{solver} on {row.problem} {row.failure}" for row in own if row.failure][:3]
        if missed := [described(row) for row in own if row.verdict == "missed"]:
            failures.append(f"{solver} missed {some(missed, _MAX_MISSES)}")
        if uncounted := sum(not row.counted for row in own):
            failures.append(f"{solver}: not all evaluations could be counted on {uncounted} rows")
    header = ("solver", "rows", "reached", "nfev", "ngev", *counted.values())
    return "\n".join([format_table(header, lines), *map(printable, failures)])
