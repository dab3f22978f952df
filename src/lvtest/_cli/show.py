"""Show one problem: its source, start, constraints and minimum, or its formula.

The start is x0. f_opt is the minimum reached from the start: it is F at the stored minimiser x_opt, evaluated in
floating point. The line stationarity is the residual of the first-order optimality condition at x_opt. The line
proved gives an interval that contains the exact minimum, and the method of the proof.
"""

import argparse
import json
import math

import numpy as np

from .. import formulas
from .._core.base.arrays import Array
from .._core.problems.classes import Problem
from .._core.problems.optima import Proof
from .._support.tables import format_vector, json_ready
from . import _options
from .list import HEADER, description, summary

_ARGUMENTS = {
    "growth": "quadratic growth (computed)",
    "growth across a line": "quadratic growth across a line of minimisers (computed)",
    "growth and convexity": "quadratic growth (computed), convexity (computed)",
    "growth, and convexity by argument": "quadratic growth (computed), convexity (an argument that no program checks)",
    "linear duality": "linear programming duality (computed)",
    "F >= 0": "F >= 0 (computed)",
    "F >= 0 by argument": "F >= 0 (an argument that no program checks)",
}
"""Each stored `Proof.method` in words."""


def configure(parser: argparse.ArgumentParser) -> None:
    _options.add_problem(parser)
    parser.add_argument(
        "--formula", action="store_true", help="print instead a NumPy script with the formula and all constraints"
    )
    parser.add_argument(
        "--json", action="store_true", help="print JSON instead of text; with --formula, it includes the script"
    )


def run(args: argparse.Namespace) -> int:
    p = _options.problem(args)
    if args.json:
        print(json.dumps(_as_json(p) | ({"formula": formulas.source(p)} if args.formula else {})))
        return 0
    if args.formula:
        print(formulas.source(p), end="")
        return 0
    facts = dict(zip(HEADER, summary(p), strict=True))
    facts |= {"source": p.source, "edition": p.edition, "x0": format_vector(p.x0), "F(x0)": repr(p.value(p.x0))}
    if p.x_opt is not None:
        facts |= {"x_opt": format_vector(p.x_opt), "f_opt": repr(p.f_opt), "stationarity": f"{p.residual_opt:.1e}"}
    if p.proof is not None:
        facts["proved"] = _describe_proof(p.proof)
    for label, text in (facts | {"note": p.note}).items():
        if text not in ("", "-"):
            print(f"{label:13} {text}")
    for i in np.flatnonzero(np.isfinite(p.bounds.lb) | np.isfinite(p.bounds.ub)):
        print(f"{'subject to':13} {_constraint(f'x{i + 1}', p.bounds.lb[i], p.bounds.ub[i])}")
    for row, lb, ub in zip(*p.linear, strict=True):
        print(f"{'subject to':13} {_constraint(_linear_form(row), lb, ub)}")
    return 0


def _describe_proof(proof: Proof) -> str:
    interval = f"{proof.scope} minimum in [{proof.lower!r}, {proof.upper!r}]"
    text = f"{interval}; proof: {_ARGUMENTS.get(proof.method, proof.method)}"
    if proof.rounding:
        text += f". f_opt is F(x_opt) in floating point, which rounding may move by up to {proof.rounding:.1e}"
    return text


def _linear_form(row: Array) -> str:
    """Such as -x1 + 1.22 x4 - x5."""
    terms = (f"{a:+.10g} x{i}" for i, a in enumerate(row, start=1) if a)
    text = " ".join(f"{term[0]} {term[1:].removeprefix('1 ')}" for term in terms)
    return f"-{text[2:]}" if text.startswith("-") else text[2:]


def _as_json(p: Problem) -> dict[str, object]:
    """An infinite bound is null."""
    limits = {"bounds": json_ready(p.bounds._asdict()), "linear_constraints": json_ready(p.linear._asdict())}
    points = {"x0": p.x0, "f0": p.value(p.x0), "x_opt": p.x_opt}
    facts = {"format": 1, **description(p), "edition": p.edition, "source": p.source, **points, **limits}
    return json_ready(facts | {"proof": p.proof and json_ready(p.proof._asdict()), "note": p.note})


def _constraint(side: str, lb: float, ub: float) -> str:
    if lb == ub:
        return f"{side} = {lb:.10g}"
    if math.isinf(ub):
        return f"{side} >= {lb:.10g}"
    return f"{side} <= {ub:.10g}" if math.isinf(lb) else f"{lb:.10g} <= {side} <= {ub:.10g}"
