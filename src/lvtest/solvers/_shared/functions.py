"""A problem as the solvers see it: the functions and constraints of a `Problem` or of a user, without the optimum."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.errors import InputTypeError, RangeError, ShapeError
from ..._core.base.inputs import point, real_array
from ..._core.problems.classes import Bounds, DCProblem, Linear, MinimaxProblem, Problem

Function = Callable[["Array"], Any]
USER_OPTIONS = ("jac", "absolute", "bounds", "linear", "constraints", "constraints_jac")
"""The options of `solve` that describe a user's function, and so go to `of_user` and not to the method."""


class Functions(NamedTuple):
    name: str
    x0: Array
    fun: Function
    """The partial functions, or F."""
    jac: Function | None
    absolute: bool
    bounds: Bounds
    linear: Linear
    constraints: Function | None
    constraints_jac: Function | None
    minimax: MinimaxProblem | None = None
    """The problem object, if there is one. The smoothing and exchange methods evaluate it directly."""
    is_difference: bool = False
    """Whether `fun` returns the pair (f1, f2), with F = f1 - f2."""


def of_problem(p: Problem, x0: Any, by_components: bool) -> Functions:
    start = _start(p.x0 if x0 is None else x0, p.n, str(p))
    fun: Function = p.value
    jac: Function = p.subgradient
    absolute = False
    if isinstance(p, MinimaxProblem):
        fun = p.partials
        jac = p.jacobian
        absolute = p.absolute
    if by_components and isinstance(p, DCProblem):
        fun = p.components
        jac = p.component_subgradients
        absolute = False
    c, c_jac = (p.constraints, p.constraint_jacobian) if p.m_nonlinear else (None, None)
    return Functions(
        name=str(p),
        x0=start,
        fun=fun,
        jac=jac,
        absolute=absolute,
        bounds=p.bounds,
        linear=p.linear,
        constraints=c,
        constraints_jac=c_jac,
        minimax=p if isinstance(p, MinimaxProblem) else None,
    )


def of_user(
    fun: Function,
    x0: Any,
    jac: Function | None = None,
    absolute: bool = False,
    bounds: Any = None,
    linear: Any = None,
    constraints: Function | None = None,
    constraints_jac: Function | None = None,
) -> Functions:
    if x0 is None:
        raise InputTypeError("solve needs x0 for a function of your own")
    for name, function in {"jac": jac, "constraints": constraints, "constraints_jac": constraints_jac}.items():
        if not (function is None or callable(function)):
            raise InputTypeError(f"solve takes a function for {name}, got {function!r}")
    start = _start(x0, max(1, real_array(x0, "solve", "x0").size), "solve")
    n = len(start)
    lb, ub = _members(bounds, "bounds", ("lb", "ub"), (-np.inf, np.inf))
    if n == 2 and not hasattr(bounds, "lb") and _may_be_pairs(lb, ub):
        raise InputTypeError(
            f"with two variables, bounds={bounds!r} could be (lb, ub), or a pair (low, high) for each variable. "
            "Write bounds=lvtest.Bounds(lb=[low1, low2], ub=[high1, high2]), or the same with SciPy's Bounds, or "
            "bounds=(low, high) with two numbers for all the variables; an open side is -inf or inf"
        )
    a, low, high = _members(linear, "linear", ("A", "lb", "ub"), (np.empty((0, n)), -np.inf, np.inf))
    a = np.atleast_2d(real_array(a, "solve", "linear.A")).astype(float)
    if a.shape[1:] != (n,) or not np.isfinite(a).all():
        raise ShapeError(f"solve takes a finite linear.A of shape (rows, {n}), got {a.shape}")
    box = Bounds(*_limits(lb, ub, n, "bounds"))
    rows = Linear(a, *_limits(low, high, len(a), "linear"))
    return Functions(
        name="the function",
        x0=start,
        fun=fun,
        jac=jac,
        absolute=bool(absolute),
        bounds=box,
        linear=rows,
        constraints=constraints,
        constraints_jac=constraints_jac,
    )


def _start(x0: Any, n: int, who: str) -> Array:
    start = point(x0, n, who, "x0")
    if not np.isfinite(start).all():
        raise RangeError(f"{who} takes a finite x0, got {start}")
    return start


def _members(given: Any, what: str, names: tuple[str, ...], absent: tuple[Any, ...]) -> Any:
    """The parts of a constraint, from a tuple or from an object such as SciPy's Bounds and LinearConstraint."""
    if given is None:
        return absent
    if all(hasattr(given, name) for name in names):
        return [getattr(given, name) for name in names]
    # A list is refused: for two variables it could also mean SciPy's pairs (low, high).
    if not (isinstance(given, tuple) and len(given) == len(names)):
        raise InputTypeError(
            f"solve takes {what} as the tuple ({', '.join(names)}), or an object with those attributes"
        )
    return given


def _may_be_pairs(first: Any, second: Any) -> bool:
    """Whether (lb, ub) for two variables also makes sense as SciPy's pairs (low, high), and then means another box."""
    sides = [np.asarray(side, dtype=object) for side in (first, second)]
    if any(side.shape != (2,) for side in sides):
        return False
    if any(limit is None for side in sides for limit in side):  # only pairs have None for an open side
        return True
    low, high = np.column_stack([real_array(side, "solve", "bounds") for side in (first, second)])
    is_box = ((low <= high) & (low < np.inf) & (high > -np.inf)).all()
    leaves_a_choice = (low < high).any()  # as pairs, ([0, 0], [1, 1]) would fix both variables
    return bool(is_box and leaves_a_choice and high[0] != low[1])


def _limits(lower: Any, upper: Any, size: int, what: str) -> tuple[Array, Array]:
    limits = [real_array(limit, "solve", what).astype(float) for limit in (lower, upper)]
    if any(limit.shape not in ((), (1,), (size,)) for limit in limits):
        raise ShapeError(
            f"solve takes limits of shape ({size},) for {what}, got {limits[0].shape} and {limits[1].shape}"
        )
    if any(np.isnan(limit).any() for limit in limits):
        raise RangeError(f"solve got NaN in {what}; an open side is -inf or inf")
    return np.broadcast_to(limits[0], size), np.broadcast_to(limits[1], size)
