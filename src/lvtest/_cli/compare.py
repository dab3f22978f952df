"""Compare a port of the problems with lvtest: a table of its outputs, or a shared library of the original routines.

To make the table, evaluate your port at the points that `lvtest probes` writes. A library is called directly, and is
compared with every edition. The exit status is 1 if a problem differs.
"""

import argparse
import re
from pathlib import Path

from .._base.errors import RangeError
from .._base.inputs import number
from .._native.spec import EDITIONS
from . import _options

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
    if is_library:
        from . import _compare_library

        if given := [name for name in ("edition", "encoding", "decimal") if getattr(args, name)]:
            raise RangeError(f"--{given[0]} applies to a table, and {args.file} is a library")
        return _compare_library.run(args, tolerance)
    from . import _compare_table

    if args.timeout is not _TIMEOUT:
        raise RangeError(f"--timeout applies to a library, and {args.file} is a table")
    return _compare_table.run(args, tolerance)


def _is_library(path: str) -> bool:
    if _LIBRARY_NAME.fullmatch(path):
        return True
    if not Path(path).is_file():  # a pipe must be read only once
        return False
    with open(path, "rb") as file:
        return file.read(4).startswith(_LIBRARY_STARTS)
