"""Chooses the method, checks that it fits, and turns the end of the run into a result."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.errors import InputTypeError, MissingExtraError, TooLargeError
from .._base.inputs import choice, integer
from .._base.optional import require
from .._catalogue import get
from .._problems.classes import DCProblem, MinimaxProblem, Problem
from . import _bfgs, _bundle, _dca, _exchange, _fsqp, _rqp, _scaled, _smoothing, _sqp
from ._functions import USER_OPTIONS, Function, of_problem, of_user
from ._result import Result, Stop
from ._run import Callback, Run
from ._stages import linearly_feasible_start

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MOST_VARIABLES = 2000
"""For the methods that keep an n by n matrix."""
MOST_ENTRIES = 20_000_000
"""Of the Jacobian, for the methods that hold it whole."""
_EXCHANGE_FROM = 2_000_000
"""The entries of the Jacobian from which the default does without it."""
_OLDEST_SCIPY = (1, 16)
"""An older nnls can be wrong without saying so."""

NONE, LINEAR, NONLINEAR = range(3)


class _Method(NamedTuple):
    function: Callable[..., Any]
    constraints: int
    """The hardest that it takes."""
    kind: type[Problem] = MinimaxProblem
    shared: Callable[..., Any] | None = None
    """Where further options go."""


_METHODS = {
    "sqp": _Method(_sqp.sqp, LINEAR),
    "rqp": _Method(_rqp.rqp, LINEAR, shared=_rqp.Iteration),
    "rqp-watchdog": _Method(_rqp.watchdog, LINEAR, shared=_rqp.Iteration),
    "rqp-trust": _Method(_rqp.trust, LINEAR, shared=_rqp.Iteration),
    "fsqp-al": _Method(_fsqp.fsqp_al, NONLINEAR),
    "fsqp-nl": _Method(_fsqp.fsqp_nl, NONLINEAR),
    "bfgs": _Method(_bfgs.bfgs, NONE, Problem),
    "bfgs-restarts": _Method(_bfgs.bfgs_restarts, NONE, Problem),
    "bundle": _Method(_bundle.bundle, LINEAR, Problem),
    "dca": _Method(_dca.dca, NONE, DCProblem),
    "assf": _Method(_smoothing.assf, NONE, shared=_smoothing.algorithm),
    "aggregate": _Method(_smoothing.aggregate, NONE, shared=_smoothing.algorithm),
    "spf": _Method(_smoothing.spf, NONE, shared=_smoothing.algorithm),
    "asaf": _Method(_smoothing.asaf, NONE, shared=_smoothing.algorithm),
    "taf": _Method(_smoothing.taf, NONE, shared=_smoothing.algorithm),
}
METHODS = tuple(_METHODS)


def solve(
    p: Problem | str | Function,
    method: str | None = None,
    x0: ArrayLike | None = None,
    *,
    callback: Callback | None = None,
    maxiter: int | None = None,
    maxfev: int = 200_000,
    **options: Any,
) -> Result:
    """Minimise a problem from x0, by one of METHODS or by the default for its kind.

    `p` may be a function of your own that returns F, or the partial functions whose maximum is F. It may then come
    with `jac`, `absolute`, `bounds=(lb, ub)`, `linear=(A, lb, ub)`, `constraints` (c(x) <= 0) and `constraints_jac`.
    Missing derivatives are estimated by differences. Any other options are the method's.

    `callback(iterate)` is called after each iteration, and ends the run by returning True or raising StopIteration.
    """
    version = require("scipy", "solvers").__version__
    if tuple(map(int, version.split(".")[:2])) < _OLDEST_SCIPY:
        oldest = ".".join(map(str, _OLDEST_SCIPY))
        raise MissingExtraError(
            f"this needs SciPy {oldest} or later, not {version}; run: pip install 'lvtest[solvers]'"
        )
    p = get(p) if isinstance(p, str) else p
    if not (callable(p) and (callback is None or callable(callback))):
        raise InputTypeError(
            f"solve takes a problem or a function, and a function for callback; got {p!r}, {callback!r}"
        )
    method = None if method is None else choice(method, "method", METHODS)
    if isinstance(p, Problem):
        functions = of_problem(p, x0, by_components=method == "dca")
    else:
        own = [name for name in options if name in USER_OPTIONS]
        functions = of_user(p, x0, **{name: options.pop(name) for name in own})
    limit = None if maxiter is None else integer(maxiter, "solve", "maxiter", 0)
    run = Run(functions, callback, limit, integer(maxfev, "solve", "maxfev", 1))
    with np.errstate(all="ignore"):  # trial points may overflow; they then lose the comparison
        name = method or _default(p, run, options)
        chosen = _METHODS[name] if method else _as_default(name, p)
        _check_fit(p, run, method := name, chosen, options)
        try:
            chosen.function(run, **options)
        except np.linalg.LinAlgError as error:
            return run.result("qp-failed", f"a factorisation failed: {error}", method)
        except Stop as stop:
            return run.result(stop.status, stop.message, method)
    raise AssertionError("a method ends by raising Stop")


def _constraints(run: Run) -> int:
    if run.functions.constraints:
        return NONLINEAR
    return LINEAR if run.has_linear_limits else NONE


def _default(p: Problem | Function, run: Run, options: dict[str, Any]) -> str:
    if _constraints(run) == NONLINEAR:
        return "fsqp-al"
    if isinstance(p, MinimaxProblem):
        if run.has_linear_limits:
            return "sqp"
        return "assf" if _is_long(p) and options.keys() - {"eps", "workers"} else "sqp"  # those are assf's options
    if isinstance(p, Problem):
        return "bundle"
    with suppress(Stop):  # without a feasible point, either method says so
        run.pieces(linearly_feasible_start(run))
    return "sqp" if run.shapes.get("fun") else "bundle"


def _is_long(p: Problem | Function) -> bool:
    return isinstance(p, MinimaxProblem) and p.m * p.n >= _EXCHANGE_FROM


def _as_default(name: str, p: Problem | Function) -> _Method:
    """A default may run its method in a frame of ours."""
    if name == "fsqp-al":
        return _METHODS[name]._replace(function=_scaled.fsqp)
    return _METHODS[name]._replace(function=_exchange.exchange) if name == "sqp" and _is_long(p) else _METHODS[name]


def _check_fit(p: Problem | Function, run: Run, name: str, method: _Method, options: dict[str, Any]) -> None:
    who = run.functions.name
    if _constraints(run) > method.constraints:
        able = ", ".join(other for other, each in _METHODS.items() if each.constraints >= _constraints(run))
        raise InputTypeError(f"{name} would ignore constraints of {who}; choose from {able}")
    if isinstance(p, Problem) and not isinstance(p, method.kind):
        what = "convex components" if method.kind is DCProblem else "partial functions"
        raise InputTypeError(f"{name} needs {what}, which {who} does not have; bfgs needs none")
    if (
        isinstance(p, MinimaxProblem)
        and p.m * p.n > MOST_ENTRIES
        and not (method.shared is _smoothing.algorithm or method.function is _exchange.exchange)
    ):
        raise TooLargeError(
            f"{name} takes a Jacobian of at most {MOST_ENTRIES} entries; for {p!r}, use the default, or assf"
        )
    if run.n > MOST_VARIABLES:
        raise TooLargeError(f"{name} takes at most {MOST_VARIABLES} variables, and {who} has {run.n}")
    signatures = (inspect.signature(each) for each in (method.function, method.shared) if each)
    known = [name for each in signatures for name, kind in each.parameters.items() if kind.kind is kind.KEYWORD_ONLY]
    if unknown := [option for option in options if option not in known]:
        listed = ", ".join([*known, "callback", "maxiter", "maxfev"])
        raise InputTypeError(f"{name} on {who} has no option {unknown[0]!r}; its options are {listed}")
