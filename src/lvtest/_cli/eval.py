"""Evaluate a problem at a point."""

import argparse
import re

from .._problems.classes import MinimaxProblem
from . import _options
from ._table import format_vector

_MOST_PARTIALS = 1000


def configure(parser: argparse.ArgumentParser) -> None:
    _options.add_problem(parser)
    parser.add_argument("x", nargs="*", type=number, metavar="X", help="the n coordinates; default: the start")
    # By itself, argparse takes -1e-3 and -inf for options.
    parser._negative_number_matcher = re.compile(r"-([\d.]|inf|nan)", re.IGNORECASE)


def number(text: str) -> float:
    """A number as Python or Fortran prints it."""
    return float(text.lower().replace("d", "e"))


def run(args: argparse.Namespace) -> int:
    p = _options.problem(args)
    x = args.x or p.x0
    f, g = p.value_and_subgradient(x)
    facts = {"problem": str(p), "x": format_vector(x), "F": repr(f), "subgradient": format_vector(g)}
    if isinstance(p, MinimaxProblem) and p.m <= _MOST_PARTIALS:
        facts["partials"] = format_vector(p.partials(x))
    if p.m_nonlinear:
        facts["constraints"] = format_vector(p.constraints(x))
    facts["violation"] = repr(p.violation(x))
    for label, text in facts.items():
        print(f"{label:12} {text}")
    return 0
