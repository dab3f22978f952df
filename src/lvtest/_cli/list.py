"""List the problems."""

import argparse

from .._catalogue import problems, select
from .._problems.classes import DCProblem, MinimaxProblem, Problem
from . import _options
from ._table import format_table

HEADER = ("id", "name", "n", "m", "F", "constraints", "convex", "published")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="NAME", help="collections or problems; default: all")
    _options.add_sizes(parser)


def run(args: argparse.Namespace) -> int:
    chosen = select(args.names) if args.names else problems()
    print(format_table(HEADER, map(summary, _options.resized(chosen, args))))
    return 0


def summary(p: Problem) -> tuple[str, ...]:
    """One problem's cells under HEADER."""
    m, kind = (str(p.m), "max abs" if p.absolute else "max") if isinstance(p, MinimaxProblem) else ("-", "general")
    kind = "f1 - f2" if isinstance(p, DCProblem) else kind
    bounded = int(((p.bounds.lb > -float("inf")) | (p.bounds.ub < float("inf"))).sum())
    counts = {"bounded": bounded, "linear": len(p.linear.A), "nonlinear": p.m_nonlinear}
    constraints = ", ".join(f"{count} {what}" for what, count in counts.items() if count) or "-"
    return p.id, p.name, str(p.n), m, kind, constraints, "yes" if p.convex else "no", p.f_printed or "-"
