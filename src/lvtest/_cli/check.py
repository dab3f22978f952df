"""Judge a table of results or a solver's log, from any language, against the published values.

Each row names a problem, and gives the value f that was reached, the point x, or both. Its verdict is reached, lower
(below the minimum reached from the start, which passes), missed, or unknown (no optimum is known). The exit status is 1
if a row is missed.
"""

from __future__ import annotations

import argparse
import json
import sys

from .._core.base.errors import RangeError
from .._support.tables import printable
from . import _options

_PASSED_ON = "column collection problems n q edition complete skip_unknown last baseline encoding decimal"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a table, a solver's log, a results file, or a name such as published:pbun; - is standard input",
    )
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
        help="an earlier file, or a solver's published results, such as published:pbun: report the rows that differ "
        "from it, and exit with 1 if any does; default: none",
    )
    add(
        "-o",
        "--output",
        metavar="RESULTS",
        help="store the rows in this results file, where they replace those of their label and problem; default: none",
    )
    add(
        "--label",
        metavar="NAME",
        help="the solver's name in the stored rows, which is added to the names of several; default: the table's "
        "solver column, or else the stem of FILE",
    )
    add("--json", action="store_true", help="print JSON instead of a table")
    _options.add_sizes(parser, "as in `lvtest list`; a row's own size comes first")
    _options.add_text_forms(parser)
    _options.add_edition(parser, "corrected")
    _options.add_limits(parser)


def run(args: argparse.Namespace) -> int:
    from .._check.api import check
    from .._check.storing import require_output, store_rows

    if args.file == args.baseline == "-":
        raise RangeError("only one of FILE and --baseline can be standard input")
    if args.output is not None:
        require_output(args.output, [args.file, args.baseline])
    elif args.label is not None:
        raise RangeError("--label names the rows that -o stores; give -o too")
    report = check(args.file, **{name: getattr(args, name) for name in _PASSED_ON.split()}, **_options.limits(args))
    if args.output is not None:  # before printing, since the reader of a pipe may close it
        store_rows(report.as_rows(args.label), args.output)
    print(json.dumps(report._json(), indent=2) if args.json else report)
    for warning in report.warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
    return int(not report.passed)
