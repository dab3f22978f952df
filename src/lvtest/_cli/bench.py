"""Run solvers over problems; or, without --solver, report on the stored run in --output."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from .._base.errors import InputTypeError, RangeError
from .._catalogue import select
from .._problems.registry import REPORT
from . import _options
from ._table import format_table
from .plot import new_figure

if TYPE_CHECKING:
    from ..benchmark import Row


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="collections or problems; default: the report's 65")
    add("-s", "--solver", action="append", default=[], metavar="[LABEL=]SOLVER", help=_SOLVER_HELP)
    add("-o", "--output", metavar="FILE", help="where rows go as they finish; rows already there are not run again")
    add("--starts", type=int, default=0, help="seeded starts beyond the published one")
    add("--seed", type=int, default=0)
    add("--spread", type=float, default=0.1, help="their relative distance from it; default: %(default)s")
    add("--budget", type=int, default=10_000, help="evaluations for each row; default: %(default)s")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, default=1, help="processes; -1 is one a core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="the scheduler of a Dask cluster")
    add("--baseline", metavar="FILE", help="a stored run; exit with 1 on a regression from it")
    add("--slack", type=float, default=0.2, help="the rise in evaluations that is no regression; default: %(default)s")
    add("--table", metavar="FILE", help="write the rows as .csv, .md or .tex")
    add("--profiles", metavar="FILE", help="draw the performance and data profiles")
    _options.add_edition(parser, "corrected")
    _options.add_sizes(parser)
    _options.add_limits(parser)


_SOLVER_HELP = "default or another method of ours, scipy:METHOD, MODULE:NAME or FILE.py:NAME; may be repeated"


def run(args: argparse.Namespace) -> int:
    from .. import benchmark, plots
    from ..benchmark._tables import table_suffix

    # All that can be refused is refused before the run.
    files = [Path(path).resolve() for path in (args.output, args.baseline, args.table, args.profiles) if path]
    if len(set(files)) < len(files):
        raise RangeError("--output, --baseline, --table and --profiles must be different files")
    baseline = benchmark.load(args.baseline) if args.baseline else None
    figure = new_figure(args.profiles, 11) if args.profiles else None
    if args.table:
        table_suffix(args.table)
    rows = _rows(args)
    print(_summary(rows))
    if args.table:
        benchmark.write_table(rows, args.table)
    if figure:
        for draw, ax in zip((plots.performance_profile, plots.data_profile), figure.subplots(1, 2), strict=True):
            draw(rows, ax=ax)
        figure.savefig(args.profiles)
    if baseline is None:
        return 0
    worse = benchmark.regressions(rows, baseline, slack=args.slack)
    shared = len({row.key for row in rows} & {row.key for row in baseline})
    print("", *worse, f"{len(worse)} regressions in {shared} of the baseline's {len(baseline)} rows", sep="\n")
    return 1 if worse else 0


def _rows(args: argparse.Namespace) -> list[Row]:
    from .. import benchmark
    from ._solvers import Named, executor

    if not args.solver:
        if not args.output:
            raise InputTypeError("name a solver with --solver, or a stored run with --output")
        wanted = {p.id for p in select(args.names)}
        return [row for row in benchmark.load(args.output) if row.problem in wanted or not wanted]
    labelled = [(label or solver, Named(solver)) for label, _, solver in (each.rpartition("=") for each in args.solver)]
    if len(dict(labelled)) < len(labelled):
        raise RangeError("two solvers have the same name; write LABEL=SOLVER")
    problems = _options.resized(select(args.names or REPORT, args.edition), args)
    if args.output and Path(args.output).exists():
        print(f"resuming {args.output}: its rows are kept, and not run again", file=sys.stderr)
    settings = {name: getattr(args, name) for name in ("output", "starts", "seed", "spread", "budget")}
    with executor(args.jobs, args.scheduler) as pool:
        return benchmark.run(dict(labelled), problems, executor=pool, **settings, **_options.limits(args))


def _summary(rows: list[Row]) -> str:
    lines, errors = [], []
    for solver in dict.fromkeys(row.solver for row in rows):
        own = [row for row in rows if row.solver == solver]
        statuses = Counter(row.status for row in own)
        totals = (sum(getattr(row, name) for row in own) for name in ("solved", "nfev", "ngev"))
        lines.append([solver, *map(str, (len(own), *totals, statuses["budget"], statuses["error"]))])
        errors += [f"{solver} on {row.problem} raised {row.message}" for row in own if row.status == "error"][:3]
    header = ("solver", "rows", "reached", "nfev", "ngev", "out of budget", "errors")
    return "\n".join([format_table(header, lines), *errors])
