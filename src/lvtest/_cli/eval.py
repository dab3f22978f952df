"""Evaluate a problem at a point, or at each point on standard input.

It prints the objective F, a subgradient, the partial functions of a minimax problem (if there are at most 1000), the
values of any nonlinear constraints c(x) <= 0, and the largest constraint violation.
"""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._core.base.arrays import Array
from .._core.base.errors import FileFormatError, LvtestError, RangeError
from .._core.base.inputs import point
from .._core.problems.classes import MinimaxProblem, Problem
from .._support.tables import format_vector, json_ready
from . import _options

_MAX_PARTIALS = 1000
_LABELS = {"f": "F", "g": "subgradient"}


def configure(parser: argparse.ArgumentParser) -> None:
    _options.add_problem(parser)
    parser.add_argument(
        "x",
        nargs="*",
        type=coordinate,
        metavar="X",
        help="the n coordinates; default: the start. With -, each line of standard input is a point",
    )
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each point, instead of text")
    # By itself, argparse takes -1e-3 and -inf for options.
    parser._negative_number_matcher = re.compile(r"-([\d.]|inf|nan)", re.IGNORECASE)


def coordinate(text: str) -> float | None:
    """A number as Python or Fortran prints it, or None for -."""
    return None if text == "-" else float(text.lower().replace("d", "e"))


def run(args: argparse.Namespace) -> int:
    p = _options.problem(args)
    if None in args.x and len(args.x) > 1:
        raise RangeError("give either the coordinates, or - alone for standard input")
    for count, x in enumerate(_points_on_standard_input(p) if None in args.x else [args.x or p.x0]):
        facts = _facts(p, point(x, p.n, str(p)))
        if args.json:
            head = {"format": 1, "problem": p.id, "n": p.n, **p.sizes, "edition": p.edition}
            text = json.dumps(head | json_ready(facts))
        else:
            lines = [f"{_LABELS.get(key, key):12} {format_vector(np.atleast_1d(each))}" for key, each in facts.items()]
            text = "\n".join(["" if count else f"{'problem':12} {p}", *lines])
        print(text, flush=True)  # the other end of a pipe may wait for each answer
    return 0


def _facts(p: Problem, x: Array) -> dict[str, Any]:
    f, g = p.value_and_subgradient(x)
    facts = {"x": x, "f": f, "g": g}
    if isinstance(p, MinimaxProblem) and p.m <= _MAX_PARTIALS:
        facts["partials"] = p.partials(x)
    if p.m_nonlinear:
        facts["constraints"] = p.constraints(x)
    return facts | {"violation": p.violation(x)}


def _points_on_standard_input(p: Problem) -> Iterator[Array]:
    """Entries are separated by spaces, commas or semicolons, with or without brackets."""
    found = False
    for number, line in enumerate(sys.stdin.buffer, start=1):
        text = line.decode("utf-8-sig", "replace").partition("#")[0]
        if entries := re.sub(r"[][(),;]", " ", text).split():
            try:
                x = point([float(entry.lower().replace("d", "e")) for entry in entries], p.n, str(p))
            except (ValueError, LvtestError) as error:
                raise FileFormatError(f"line {number} of standard input: {error!s:.200}") from None
            found = True
            yield x
    if not found:
        raise FileFormatError("standard input holds no point")
