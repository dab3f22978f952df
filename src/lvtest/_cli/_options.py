"""Arguments that several subcommands take."""

import argparse
from itertools import product
from typing import Any

from .._core.base.errors import InputTypeError
from .._core.base.inputs import number
from .._core.catalogue import get
from .._core.native.spec import EDITIONS
from .._core.problems.classes import Problem
from .._optima.judging import FEASIBILITY

EDITION_HELP = (
    "the version of the problems: original is what the authors' routines compute, toms811 is their copy in ACM TOMS "
    "Algorithm 811, and corrected has exact derivatives"
)
NAMES_HELP = "collections or problems, such as test06, test06/6, 2.6 or polak6"
REPORT_HELP = "the 65 problems of test06, test19 and test22"


def add_edition(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--edition", choices=EDITIONS, default=default, help=f"{EDITION_HELP}; default: %(default)s")


def add_limits(parser: argparse.ArgumentParser) -> None:
    """The arguments that `limits` reads."""
    parser.add_argument(
        "--rtol",
        type=float,
        help="a result is reached if F - target <= RTOL |target| + ATOL; default: 0 with --atol, and "
        "without either F must reach the published value to its printed digits",
    )
    parser.add_argument("--atol", type=float, help="the absolute part of that tolerance; default: 0 with --rtol")
    parser.add_argument(
        "--feasibility",
        type=float,
        default=FEASIBILITY,
        help="the largest constraint violation that a result may have; default: %(default)s",
    )


def limits(args: argparse.Namespace) -> dict[str, Any]:
    """The tolerances given on the command line. `is` tells the default feasibility from an equal value given."""
    given = {
        "rtol": args.rtol,
        "atol": args.atol,
        "feasibility": None if args.feasibility is FEASIBILITY else args.feasibility,
    }
    return {name: number(value, "this command", f"--{name}", 0) for name, value in given.items() if value is not None}


def add_text_forms(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", help="the code page of a file that is not Unicode, such as cp1250; default: cp1252"
    )
    parser.add_argument(
        "--decimal",
        choices=("point", "comma"),
        help="the decimal mark, for a file that could be read with either; default: detected",
    )


def decimal_mark(args: argparse.Namespace) -> str | None:
    return {"point": ".", "comma": ",", None: None}[args.decimal]


def add_problem(parser: argparse.ArgumentParser) -> None:
    """The arguments that `problem` reads."""
    parser.add_argument(
        "id",
        metavar="ID",
        help="a problem, by its id (test06/6), its number in Lukšan and Vlček's report (2.6) or its name (polak6)",
    )
    add_edition(parser, "corrected")
    add_sizes(parser)


def add_sizes(parser: argparse.ArgumentParser, default: str = "as in `lvtest list`", repeatable: bool = False) -> None:
    more: dict[str, Any] = {"action": "append"} if repeatable else {}
    repeat = "; repeat it for several" if repeatable else ""
    for flag, what in (("--n", "variables"), ("--q", "functions")):
        parser.add_argument(
            flag, type=int, help=f"the number of {what} of a scalable problem{repeat}; default: {default}", **more
        )


def resized(problems: list[Problem], args: argparse.Namespace) -> list[Problem]:
    """The problems, at each size of --n and --q where they have that size as a parameter."""
    given = {name: size for name in ("n", "q") if (size := getattr(args, name)) is not None}
    if not given:
        return problems
    for name in given:
        if not any(name in p.sizes for p in problems):
            raise InputTypeError(f"none of these problems scales with --{name}")
    found = []
    for p in problems:
        choices = [_as_list(given.get(name, size)) for name, size in p.sizes.items()]
        found += [get(p.id, edition=p.edition, **dict(zip(p.sizes, sizes, strict=True))) for sizes in product(*choices)]
    return found


def _as_list(sizes: int | list[int]) -> list[int]:
    return sizes if isinstance(sizes, list) else [sizes]


def problem(args: argparse.Namespace) -> Problem:
    return get(args.id, edition=args.edition, n=args.n, q=args.q)
