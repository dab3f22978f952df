"""Arguments that several subcommands take."""

import argparse

from .._catalogue import get
from .._inputs import EDITIONS
from .._problem import Problem


def add_edition(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--edition", choices=EDITIONS, default=default, help="default: %(default)s")


def add_problem(parser: argparse.ArgumentParser) -> None:
    """The arguments that `problem` reads."""
    parser.add_argument("id", metavar="ID", help="such as test06/6, 2.6 or polak6")
    add_edition(parser, "corrected")
    parser.add_argument("--n", type=int, help="the number of variables, if the problem scales")
    parser.add_argument("--q", type=int, help="the number of functions, if the problem scales")


def problem(args: argparse.Namespace) -> Problem:
    return get(args.id, edition=args.edition, n=args.n, q=args.q)
