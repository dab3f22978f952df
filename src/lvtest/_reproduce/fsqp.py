"""Tables 1 and 2 of Zhou and Tits (1991), under the stopping rule that this user's guide gives for each row."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._core.base.arrays import Array
from .._core.problems import fsqp
from .._core.problems.classes import MinimaxProblem
from .._core.problems.published import published
from ..solvers import Iterate, Result, solve
from ..solvers._shared.functions import Function, of_problem
from . import Table, status_of, with_progress

_METHODS = ("fsqp-al", "fsqp-nl")
_INFERRED = "The starts were inferred from the published counts, so agreement with them is not an independent check."
_TESTS = {"kt_norm": "kt", "d0_norm": "step", "stagnation": "step", "d0_norm_relative": "relative-step"}


class _CountedFunction:
    """Wraps a function, and counts the scalar values that it returns, as the FSQP user's guide does."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.values = 0

    def __call__(self, x: Array) -> Any:
        found = self.function(x)
        self.values += np.size(found)
        return found


def _solve_as_published(p: MinimaxProblem, line: dict[str, str]) -> tuple[Result, dict[str, int]]:
    """The run, and its counts up to the last iterate: the restart after that is not part of the method."""
    functions = of_problem(p, None, by_components=False)
    kept = [0, 2, 3, 4, 5] if p.name == "colv" else None  # the published runs lacked the second piece
    objective = _CountedFunction(lambda x: p.partials(x, kept))
    constraints = functions.constraints and _CountedFunction(functions.constraints)
    rule = _stopping_rule(p, line)
    counts: dict[str, int] = {}
    is_near = rule.pop("callback", lambda iterate: False)

    def callback(iterate: Iterate) -> Any:
        counts.update(f=objective.values, g=constraints.values if constraints else 0)
        return is_near(iterate)

    result = solve(
        objective,
        _METHODS[int(line["mode"])],
        p.x0,
        callback=callback,
        absolute=p.absolute,
        bounds=p.bounds,
        linear=p.linear,
        jac=lambda x: p.jacobian(x, kept),
        constraints=constraints,
        constraints_jac=functions.constraints_jac,
        **rule,
    )
    return result, counts


def _stopping_rule(p: MinimaxProblem, line: dict[str, str]) -> dict[str, Any]:
    if line["stop_rule"] in _TESTS:
        return {"eps": float(line["eps"]), "test": _TESTS[line["stop_rule"]]}
    # This rule of the guide is a distance from the minimiser. The callback applies it; the solver does not see it.
    distance = math.exp(float(line["eps"]))
    return {"eps": 0, "callback": lambda iterate: np.linalg.norm(iterate.x - p.x_opt) < distance}


def _accuracy(p: MinimaxProblem, line: dict[str, str], x: Any) -> float:
    """By how much F may differ between two runs that both meet the stopping rule, and the table's rounding."""
    eps = float(line["eps"])
    printed = float(line["objective"])
    rounding = 1e-8 * abs(printed) + 1e-12
    if line["stop_rule"] == "kt_norm":
        return rounding + eps**2
    lengths = {"log_distance": math.exp(eps), "d0_norm_relative": eps * float(np.linalg.norm(x))}
    return rounding + lengths.get(line["stop_rule"], eps) * float(np.linalg.norm(p.subgradient(x)))


def _ktnorm(p: MinimaxProblem, r: Result) -> float | None:
    """A run that the callback has stopped lacks the derivatives at x. A run of no iterations from there takes them."""
    if r.status == "stopped":
        return solve(p, r.method, r.x, maxiter=0).optimality
    return r.optimality


def _scv(p: MinimaxProblem, x: Array) -> float:
    """The guide's SCV: the sum of the violations of the linear constraints."""
    a, lb, ub = p.linear
    return float(np.maximum(0, np.maximum(lb - a @ x, a @ x - ub)).sum())


def _as_in_guide(value: float | None) -> str:
    """With the guide's two digits."""
    if value is None:
        return ""
    return f"{value:.1e}" if value else "0"


def _row(line: dict[str, str]) -> dict[str, Any]:
    p = fsqp.build(line["problem"])
    r, counts = _solve_as_published(p, line)
    note = "run without the function f + 10 g1, as the guide did" if p.name == "colv" else p.note
    return {
        "problem": p.name,
        "method": r.method,
        "eps": line["eps"],
        "published": line["objective"],
        "ours": r.f,
        "reached": r.f <= float(line["objective"]) + _accuracy(p, line, r.x),
        "iter": int(line["iter"]),
        "nit": r.nit,
        "ncallf": int(line["ncallf"]),
        "our ncallf": counts["f"],
        "ncallg": int(line["ncallg"]),
        "our ncallg": counts["g"],
        "ktnorm": line["ktnorm"] and _as_in_guide(float(line["ktnorm"])),
        "our ktnorm": _as_in_guide(_ktnorm(p, r)),
        "SCV": line["scv"] and _as_in_guide(float(line["scv"])),
        "our SCV": _as_in_guide(_scv(p, r.x)),
        "status": status_of(r),
        "note": "" if int(line["mode"]) else note,
    }


def table(name: str) -> Table:
    lines = [line for line in published("fsqp1991") if line["table"] == name[-1]]
    rows = [_row(line) for line in with_progress(lines)]
    pairs = list(zip(rows[::2], rows[1::2], strict=True))
    reached = [pair for pair in pairs if all(row["reached"] for row in pair)]
    alike = [pair for pair in reached if all(abs(row["iter"] - row["nit"]) <= 1 for row in pair)]
    title = (
        f"Zhou and Tits (1991), Table {name[-1]}: iter is published, and nit is ours.\n"
        "ncallf and ncallg count scalar values of the objectives and of the nonlinear constraints.\n"
        "ktnorm is the norm of the Kuhn-Tucker vector, and SCV the sum of the violations of the linear constraints."
    )
    if name == "fsqp-2":
        title += f"\n{_INFERRED}"
    return Table(
        title,
        rows,
        f"On {len(reached)} of {len(pairs)} problems both modes reach the objective, or a lower one, to the accuracy "
        f"of the stopping rule. On {len(alike)}, both iteration counts are also within 1",
    )
