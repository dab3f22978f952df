"""The options of `lvtest bench`, and which of them go together."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._core.base.errors import InputTypeError, RangeError
from .._core.base.inputs import number
from . import _options

if TYPE_CHECKING:
    pass


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"{_options.NAMES_HELP}; default: {_options.REPORT_HELP}, or all of a stored benchmark",
    )
    add("-s", "--solver", action="append", default=[], metavar="[LABEL=]SOLVER", help=_SOLVER_HELP)
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="the results file; its earlier rows of these labels and problems are replaced, once it is kept as "
        "FILE.old/N.jsonl; default: nothing is stored",
    )
    add("--resume", action="store_true", help="go on with the stored benchmark: its trials are not run again")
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
    add(
        "--starts-from",
        metavar="FILE",
        help="a table of your own starts, with the columns problem and x, in place of random ones; default: none",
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
        "--with",
        action="append",
        default=[],
        dest="further",
        metavar="FILE",
        help="further rows for the summary, the table and the profiles, judged as the others are: a results file, or "
        "published:pmin, pbun, pnew, pvar, fsqp-al or fsqp-nl; repeat it for more; default: none",
    )
    add(
        "--baseline",
        metavar="FILE",
        help="an earlier results file, or published results; exit with 1 if a trial is worse than there; default: none",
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
        choices=("long", "wide", "summary"),
        default="long",
        help="the table has a line for each trial (long), for each problem and start (wide), or for each problem "
        "(summary); default: %(default)s",
    )
    add(
        "--columns",
        metavar="LIST",
        help="the table's columns, in order, such as nit,nfev,f; default: those of the layout",
    )
    add("--caption", metavar="TEXT", help="the table's caption; default: none")
    add("--tabular", action="store_true", help="write LaTeX as one bare tabular, for a float of your own")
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
    add(
        "--count",
        choices=("first", "total"),
        default="first",
        help="the profiles count evaluations until the test is first met, or in total, as they always do beside rows "
        "from a table or a paper; default: %(default)s",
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
_COSTS = ("evaluations", "nfev", "ngev", "nit", "seconds")
_RUN_OPTIONS = ("starts", "starts_from", "seed", "spread", "timeout", "jobs", "scheduler", "resume", "retry", "edition")
"""The options that affect only a new benchmark, and not the report on a stored one."""


def refuse_unused_options(args: argparse.Namespace) -> None:
    if not (args.solver or args.output or (args.further and not args.baseline)):
        raise InputTypeError("name a solver with --solver, or a results file with --output")
    for name, needed in _unmet_needs(args).items():
        if getattr(args, name) != args.default_of(name):
            raise RangeError(f"--{name.replace('_', '-')} has no effect without {needed}")
    if {"budget", "simplex_gradients"} <= changed_settings(args).keys():
        raise RangeError("give --budget or --simplex-gradients, and not both")
    if args.starts and args.starts_from:
        raise RangeError("give --starts or --starts-from, and not both")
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
        needs["count"] = "--profiles"
        needs["tau"] = "--profiles"
    if not args.table:
        needs.update(dict.fromkeys(("layout", "columns", "caption", "tabular"), "--table"))
    if args.layout == "long":
        needs["show"] = "--layout wide or summary"
    if not args.output:
        needs["resume"] = "--output"
        needs["retry"] = "--output"
    if not (args.starts or args.output):
        needs["spread"] = "--starts"
    return needs


def changed_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `benchmark.judge` that are given."""
    changes = _options.limits(args)
    if "--budget" in vars(args).get("given", ()):
        changes["budget"] = args.budget
    if args.simplex_gradients is not None:
        changes["simplex_gradients"] = args.simplex_gradients
    return changes


def refuse_clashing_files(args: argparse.Namespace) -> None:
    from ..benchmark._published import is_published_name

    if args.solver and is_published_name(args.output):
        raise RangeError(f"{args.output} cannot be written; to report beside it, give it to --with")
    written = [Path(path).resolve() for path in (args.output, args.table, args.profiles) if path]
    read = {Path(path).resolve() for path in (args.baseline, args.starts_from, *args.further) if path}
    if len(set(written) - read) < len(written):
        raise RangeError("--output, --table and --profiles must be different files, and none that another option reads")
