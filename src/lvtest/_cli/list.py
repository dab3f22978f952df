"""List the problems.

The columns give the number of variables n, the number of partial functions m, the form of the objective F, the
numbers of bounded variables and of other constraints, whether the problem is convex, and its published optimal value.
F is the maximum of the partial functions (max) or of their absolute values (max abs), a difference of convex functions
(f1 - f2), or any other nonsmooth function (general).
"""

import argparse
import json

from .._core.catalogue import problems, select
from .._core.problems.classes import DCProblem, MinimaxProblem, Problem
from .._support.tables import format_table
from . import _options

HEADER = ("id", "name", "n", "m", "F", "constraints", "convex", "published")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{_options.NAMES_HELP}; default: all")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    _options.add_sizes(parser, "the problem's standard size")


def run(args: argparse.Namespace) -> int:
    chosen = _options.resized(select(args.names) if args.names else problems(), args)
    if args.json:
        print(json.dumps({"format": 1, "problems": list(map(description, chosen))}, indent=2))
    else:
        print(format_table(HEADER, map(summary, chosen)))
    return 0


def description(p: Problem) -> dict[str, object]:
    """A problem's scalar properties, for JSON."""
    m, kind, counts = _structure(p)
    optimum = {"f_printed": p.f_printed, "f_published": p.f_published, "f_opt": p.f_opt}
    return {
        "id": p.id,
        "name": p.name,
        "n": p.n,
        **p.sizes,
        "m": m,
        "kind": kind,
        **counts,
        "convex": p.convex,
    } | optimum


def _structure(p: Problem) -> tuple[int | None, str, dict[str, int]]:
    """m, the form of F, and the numbers of constraints."""
    m = p.m if isinstance(p, MinimaxProblem) else None
    bounded = int(((p.bounds.lb > -float("inf")) | (p.bounds.ub < float("inf"))).sum())
    counts = {"bounded": bounded, "linear": len(p.linear.A), "nonlinear": p.m_nonlinear}
    return m, _form(p), counts


def _form(p: Problem) -> str:
    if isinstance(p, DCProblem):
        return "f1 - f2"
    if isinstance(p, MinimaxProblem):
        return "max abs" if p.absolute else "max"
    return "general"


def summary(p: Problem) -> tuple[str, ...]:
    """One problem's cells under HEADER."""
    m, kind, counts = _structure(p)
    constraints = ", ".join(f"{count} {what}" for what, count in counts.items() if count) or "-"
    return p.id, p.name, str(p.n), str(m or "-"), kind, constraints, "yes" if p.convex else "no", p.f_printed or "-"
