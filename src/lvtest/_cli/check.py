"""Judge a table of results or a driver's log, from any language, against the published values."""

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
    add("file", metavar="FILE", help="a table, a driver's log or a benchmark file; - is standard input")
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help="a column by its heading or position, such as f=bundle or f=2; f may be repeated",
    )
    add("--collection", help="the collection of problems given by a bare number or name, or by their order in a log")
    add("--problems", metavar="LIST", help="the problems of rows that name none, such as 1-9,11")
    add("--complete", action="store_true", help="exit with 1 unless every problem of the collection has a result")
    add("--skip-unknown", action="store_true", help="skip and list the rows of problems that lvtest does not have")
    add("--last", action="store_true", help="the rows are iterations: judge the last of each problem, solver and start")
    add("--baseline", metavar="OLD", help="report the rows that differ from this file; exit with 1 if any does")
    add("--json", action="store_true", help="print JSON instead of a table")
    _options.add_sizes(parser)
    _options.add_text_forms(parser)
    _options.add_edition(parser, "corrected")
    _options.add_limits(parser)


def run(args: argparse.Namespace) -> int:
    from .._results.api import check

    if args.file == args.baseline == "-":
        raise RangeError("only one of FILE and --baseline can be standard input")
    report = check(args.file, **{name: getattr(args, name) for name in _PASSED_ON.split()}, **_options.limits(args))
    print(json.dumps(report._json(), indent=2) if args.json else report)
    for warning in report.warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
    return int(not report.passed)
