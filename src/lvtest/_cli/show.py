"""Show one problem: its source, start, constraints and optimum, or its formula."""

import argparse
import json
import math

import numpy as np

from .. import formulas
from .._base.tables import format_vector, json_ready
from .._problems.classes import Problem
from . import _options
from .list import HEADER, description, summary


def configure(parser: argparse.ArgumentParser) -> None:
    _options.add_problem(parser)
    parser.add_argument("--formula", action="store_true", help="print its formula instead, as a NumPy script")
    parser.add_argument("--json", action="store_true", help="print JSON; with --formula, it includes the script")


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
        facts["proved"] = f"{p.proof.scope} minimum in [{p.proof.lower!r}, {p.proof.upper!r}]; {p.proof.method}"
    for label, text in (facts | {"note": p.note}).items():
        if text not in ("", "-"):
            print(f"{label:13} {text}")
    for i in np.flatnonzero(np.isfinite(p.bounds.lb) | np.isfinite(p.bounds.ub)):
        print(f"{'subject to':13} {_constraint(f'x{i + 1}', p.bounds.lb[i], p.bounds.ub[i])}")
    for row, lb, ub in zip(*p.linear, strict=True):
        side = " ".join(f"{a:+.10g} x{i}" for i, a in enumerate(row, start=1) if a)
        print(f"{'subject to':13} {_constraint(side, lb, ub)}")
    return 0


def _as_json(p: Problem) -> dict[str, object]:
    """An open side of a constraint is null."""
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
