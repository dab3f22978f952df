"""Arguments that several subcommands take."""

import argparse
from typing import Any

from .._base.errors import InputTypeError
from .._base.inputs import number
from .._catalogue import get
from .._native.spec import EDITIONS
from .._optima.judging import FEASIBILITY
from .._problems.classes import Problem


def add_edition(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--edition", choices=EDITIONS, default=default, help="default: %(default)s")


def add_limits(parser: argparse.ArgumentParser) -> None:
    """The arguments that `limits` reads."""
    parser.add_argument(
        "--rtol", type=float, help="the relative gap that counts as reached; default: the printed digits"
    )
    parser.add_argument("--atol", type=float, help="the absolute gap that is added to it")
    parser.add_argument(
        "--feasibility", type=float, default=FEASIBILITY, help="allowed violation; default: %(default)s"
    )


def limits(args: argparse.Namespace) -> dict[str, Any]:
    """Those that were typed. A typed feasibility is never the very object that is its default."""
    given = {
        "rtol": args.rtol,
        "atol": args.atol,
        "feasibility": None if args.feasibility is FEASIBILITY else args.feasibility,
    }
    return {name: number(value, "it", f"--{name}", 0) for name, value in given.items() if value is not None}


def add_text_forms(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", help="the code page of a file that is not Unicode, such as cp1250")
    parser.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, where the file is ambiguous")


def decimal_mark(args: argparse.Namespace) -> str | None:
    return {"point": ".", "comma": ",", None: None}[args.decimal]


def add_problem(parser: argparse.ArgumentParser) -> None:
    """The arguments that `problem` reads."""
    parser.add_argument("id", metavar="ID", help="such as test06/6, 2.6 or polak6")
    add_edition(parser, "corrected")
    add_sizes(parser)


def add_sizes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--n", type=int, help="the number of variables, if the problem scales")
    parser.add_argument("--q", type=int, help="the number of functions, if the problem scales")


def resized(problems: list[Problem], args: argparse.Namespace) -> list[Problem]:
    """With --n and --q applied to the problems that scale so."""
    given = {name: size for name in ("n", "q") if (size := getattr(args, name)) is not None}
    if not given:
        return problems
    for name in given:
        if not any(name in p.sizes for p in problems):
            raise InputTypeError(f"none of these problems scales with --{name}")
    return [
        get(p.id, edition=p.edition, **{name: given.get(name, size) for name, size in p.sizes.items()})
        for p in problems
    ]


def problem(args: argparse.Namespace) -> Problem:
    return get(args.id, edition=args.edition, n=args.n, q=args.q)
