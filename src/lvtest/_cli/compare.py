"""Compare a port of the problems with lvtest: a table of its outputs, or a shared library of the original routines.

To make the table, evaluate your port at the points that `lvtest probes` writes. A library is called directly, and is
compared with every edition. The exit status is 1 if a problem differs, or is named and not in the table.
"""

from __future__ import annotations

import argparse
import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from .._core.base.errors import FileFormatError, RangeError, TooLargeError, UnknownNameError
from .._core.base.inputs import number
from .._core.catalogue import select
from .._core.native.spec import EDITIONS
from .._core.problems.registry import REPORT
from . import _options

if TYPE_CHECKING:
    from .._ports.library_report import LibraryReport
    from .._ports.table_report import TableReport

_TIMEOUT = 10
_LIBRARY_TOLERANCE = 1e-8
"""Above rounding errors, and below the smallest difference between editions, which is in Transformer's values."""
_LIBRARY_NAME = re.compile(r".*\.(so(\.[0-9.]+)?|dll|dylib|a|o)", re.IGNORECASE)
_LIBRARY_STARTS = (b"\x7fELF", b"MZ\x90", b"MZx", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table with the columns problem, x and f (- is standard input), or a library")
    add(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"{_options.NAMES_HELP}; default: all in a table, and for a library {_options.REPORT_HELP}",
    )
    add(
        "--tolerance",
        type=float,
        default=_LIBRARY_TOLERANCE,
        help="the relative difference allowed; default: 1e-9 for a table, 1e-8 for a library. "
        "Use 1e-4 for single precision",
    )
    add("--edition", choices=EDITIONS, help="the edition that a table is compared with; default: corrected")
    add(
        "--timeout",
        type=float,
        default=_TIMEOUT,
        metavar="SECONDS",
        help="the time limit of one call of a library; default: %(default)s",
    )
    add("--json", action="store_true", help="print JSON instead of a table")
    _options.add_text_forms(parser)


def run(args: argparse.Namespace) -> int:
    from .._ports.matching import TOLERANCE

    is_library = _is_library(args.file)
    is_default = args.tolerance is _LIBRARY_TOLERANCE  # a value from the command line is another object
    tolerance = TOLERANCE if is_default and not is_library else number(args.tolerance, "compare", "--tolerance", 0)
    report = _compare_library(args, tolerance) if is_library else _compare_table(args, tolerance)
    print(json.dumps(report.as_json(), indent=2) if args.json else report)
    return 0 if report.passed else 1


def _compare_library(args: argparse.Namespace, tolerance: float) -> LibraryReport:
    from .. import legacy
    from .._ports.library import compare
    from .._ports.library_report import LibraryReport
    from .._support.progress import Progress

    if given := [name for name in ("edition", "encoding", "decimal") if getattr(args, name)]:
        raise RangeError(f"--{given[0]} applies to a table, and {args.file} is a library")
    problems = select(args.names or REPORT)
    if others := [p for p in problems if p.collection not in REPORT]:
        raise UnknownNameError(f"{others[0]} has no legacy routines; choose from {', '.join(REPORT)}")
    rows = []
    with legacy.load(args.file, timeout=args.timeout) as library, Progress(len(problems)) as progress:
        for p in problems:
            rows.append(compare(library, p, tolerance))
            progress.advance(label=str(p))
    return LibraryReport(rows)


def _compare_table(args: argparse.Namespace, tolerance: float) -> TableReport:
    from .._ports.table import read
    from .._ports.table_report import TableReport

    if args.timeout is not _TIMEOUT:
        raise RangeError(f"--timeout applies to a library, and {args.file} is a table")
    try:
        table = read(args.file, args.edition or "corrected", args.encoding, _options.decimal_mark(args))
    except (FileFormatError, TooLargeError) as error:
        raise FileFormatError(f"{args.file}: {error}") from None
    report = TableReport(table, [p.id for p in select(args.names)], tolerance)
    if not report.outcomes:
        raise RangeError(f"{args.file} has no row of {', '.join(args.names)}")
    warnings = list(table.warnings)
    if args.edition and (others := {each.problem.edition for each in report.outcomes} - {args.edition, "corrected"}):
        warnings.append(f"rows that name edition {', '.join(sorted(others))} are compared with it")
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return report


def _is_library(path: str) -> bool:
    if _LIBRARY_NAME.fullmatch(path):
        return True
    if not Path(path).is_file():  # a pipe must be read only once
        return False
    with open(path, "rb") as file:
        return file.read(4).startswith(_LIBRARY_STARTS)
