"""Judge a table of results or a solver's log, from any language, against the published values.

Each row names a problem, and gives the value f that was reached, the point x, or both. Its verdict is reached, lower
(below the minimum reached from the start, which passes), missed, or unknown (no optimum is known). The exit status is 1
if a row is missed.
"""

from __future__ import annotations

import argparse
import json
import sys

from .._base.errors import RangeError
from .._base.tables import printable
from . import _options

_PASSED_ON = "column collection problems n q edition complete skip_unknown last baseline encoding decimal"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table, a solver's log or a benchmark's results file; - is standard input")
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help="the column that holds f, x, problem, solver or the like, by its heading or its position from 1, as in "
        "f=bundle or f=2; repeat f for several solvers; default: found from the headings",
    )
    add(
        "--collection",
        help="the collection, such as test06, of problems that are given only by a number, a name or their order in a "
        "log; default: each row must identify its problem",
    )
    add(
        "--problems",
        metavar="LIST",
        help="the problems of rows that name none, in order, such as 1-9,11; default: in a log, those of --collection",
    )
    add("--complete", action="store_true", help="exit with 1 unless every problem of the collection has a result")
    add(
        "--skip-unknown",
        action="store_true",
        help="skip and list the rows of problems that lvtest does not have, instead of refusing the file",
    )
    add("--last", action="store_true", help="the rows are iterations: judge the last of each problem, solver and start")
    add(
        "--baseline",
        metavar="OLD",
        help="an earlier file: report the rows that differ from it, and exit with 1 if any does; default: none",
    )
    add("--json", action="store_true", help="print JSON instead of a table")
    _options.add_sizes(parser, "as in `lvtest list`; a row's own size comes first")
    _options.add_text_forms(parser)
    _options.add_edition(parser, "corrected")
    _options.add_limits(parser)


def run(args: argparse.Namespace) -> int:
    from .._check.api import check

    if args.file == args.baseline == "-":
        raise RangeError("only one of FILE and --baseline can be standard input")
    report = check(args.file, **{name: getattr(args, name) for name in _PASSED_ON.split()}, **_options.limits(args))
    print(json.dumps(report._json(), indent=2) if args.json else report)
    for warning in report.warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
    return int(not report.passed)
