"""Chooses the method, checks that it fits, and turns the end of the run into a result."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import numpy as np

from .._base.errors import InputTypeError, MissingExtraError, TooLargeError
from .._base.inputs import choice, integer
from .._base.optional import require
from .._catalogue import get
from .._problems.classes import DCProblem, MinimaxProblem, Problem
from ._defaults import exchange, restarts
from ._defaults.bundle import bundle
from ._defaults.large_bfgs import large_bfgs
from ._defaults.scaled_fsqp import scaled_fsqp
from ._defaults.sqp import sqp
from ._papers import bfgs, dca, fsqp, rqp, smoothing
from ._result import Ended, Result, Stop
from ._shared.feasibility import linearly_feasible_start
from ._shared.functions import USER_OPTIONS, Function, of_problem, of_user
from ._shared.run import Callback, Run

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MAX_VARIABLES = 2000
"""For the methods that keep an n by n matrix."""
MAX_ENTRIES = 20_000_000
"""Of the Jacobian, for the methods that hold it whole."""
_EXCHANGE_FROM = 2_000_000
"""From so many entries of the Jacobian on, the default does not hold it whole."""
_BUNDLE_UP_TO = 100
"""Above so many variables, the quadratic programmes of `bundle` cost more time than its fewer evaluations save."""
_MAXFEV = 200_000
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
    "sqp": _Method(sqp, LINEAR),
    "rqp": _Method(rqp.rqp, LINEAR, shared=rqp.Iteration),
    "rqp-watchdog": _Method(rqp.watchdog, LINEAR, shared=rqp.Iteration),
    "rqp-trust": _Method(rqp.trust, LINEAR, shared=rqp.Iteration),
    "fsqp-al": _Method(fsqp.fsqp_al, NONLINEAR),
    "fsqp-nl": _Method(fsqp.fsqp_nl, NONLINEAR),
    "bfgs": _Method(bfgs.bfgs, NONE, Problem),
    "bfgs-restarts": _Method(bfgs.bfgs_restarts, NONE, Problem),
    "bundle": _Method(bundle, LINEAR, Problem),
    "dca": _Method(dca.dca, NONE, DCProblem),
    **{name: _Method(partial(smoothing.algorithm, kind), NONE) for name, kind in smoothing.KINDS.items()},
}
METHODS = tuple(_METHODS)


def solve(
    p: Problem | str | Function,
    method: str | None = None,
    x0: ArrayLike | None = None,
    *,
    callback: Callback | None = None,
    maxiter: int | None = None,
    maxfev: int = _MAXFEV,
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
    maxiter = None if maxiter is None else integer(maxiter, "solve", "maxiter", 0)
    maxfev = integer(maxfev, "solve", "maxfev", 1)
    run = Run(functions._replace(is_difference=method == "dca"), callback, maxiter, maxfev)
    with np.errstate(all="ignore"):  # trial points may overflow; they then lose the comparison
        name = method or _default(p, run, options)
        chosen = _METHODS[name] if method else _as_default(name, p)
        _check_fit(p, run, name, chosen, options)
        try:
            _run_to_end(p, run, chosen.function, options, is_default=name != "assf" and method is None)
        except np.linalg.LinAlgError as error:
            return run.result("qp-failed", f"a factorisation failed: {error}", name)
        except Stop as stop:
            return run.result(stop.status, stop.message, name)


def _run_to_end(
    p: Problem | Function, run: Run, method: Callable[..., Any], options: dict[str, Any], is_default: bool
) -> NoReturn:
    """Run the method, and then the restarts that decide its status."""
    try:
        method(run, **options)
    except Ended as end:
        run.evaluations.are_convex &= not isinstance(p, DCProblem)
        if is_default or method in (sqp, bundle):
            may_have_kinks = method is bfgs.bfgs_restarts or (method is sqp and not _has_pieces(run))
            restarts.confirm_default(run, end, partial(bundle if may_have_kinks else method, **options))
        if isinstance(p, Problem):  # on our problems the counts stay the paper's, in a benchmark too
            own, run = run, Run(of_problem(p._uncounted(), run.x0, by_components=False), None, None, _MAXFEV)
            run.f_start, run.last = own.f_start, own.last
        restarts.confirm_published(run, end, _restart_method(run))
    raise AssertionError("a method ends by raising Stop")


def _has_pieces(run: Run) -> bool:
    """Whether F is given as the maximum of several smooth functions."""
    several = math.prod(run.shapes.get("fun", ())) > 1 and not run.functions.is_difference
    return several or run.functions.minimax is not None


def _restart_method(run: Run) -> Callable[..., Any]:
    """The default for the problem on which a paper's method has ended. It needs fewer digits than usual."""
    if run.functions.constraints:
        return scaled_fsqp
    if exchange.is_worthwhile(run):
        return partial(exchange.exchange, eps=1e-9)
    if _has_pieces(run):
        return partial(sqp, eps=1e-9)
    return large_bfgs if _is_large(run) else bundle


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
    if isinstance(p, DCProblem) and not _is_large(run):
        return "bfgs-restarts"  # its line search passes concave kinks, beside which `bundle` finds local minima
    if not isinstance(p, Problem):
        with suppress(Stop):  # without a feasible point, either method says so
            run.pieces(linearly_feasible_start(run))
    return "sqp" if run.shapes.get("fun") else "bfgs" if _is_large(run) else "bundle"


def _is_long(p: Problem | Function) -> bool:
    return isinstance(p, MinimaxProblem) and p.m * p.n >= _EXCHANGE_FROM


def _is_large(run: Run) -> bool:
    return run.n > _BUNDLE_UP_TO and not run.has_linear_limits


def _as_default(name: str, p: Problem | Function) -> _Method:
    """A default may run its method in a frame of ours."""
    frames = {"fsqp-al": scaled_fsqp, "bfgs": large_bfgs} | ({"sqp": exchange.exchange} if _is_long(p) else {})
    return _METHODS[name]._replace(function=frames.get(name, _METHODS[name].function))


def _check_fit(p: Problem | Function, run: Run, name: str, method: _Method, options: dict[str, Any]) -> None:
    who = run.functions.name
    if _constraints(run) > method.constraints:
        able = ", ".join(other for other, each in _METHODS.items() if each.constraints >= _constraints(run))
        raise InputTypeError(f"{name} would ignore constraints of {who}; choose from {able}")
    if isinstance(p, Problem) and not isinstance(p, method.kind):
        what = "convex components" if method.kind is DCProblem else "partial functions"
        raise InputTypeError(f"{name} needs {what}, which {who} does not have; bfgs needs none")
    holds_jacobian = name not in smoothing.KINDS and method.function is not exchange.exchange
    if isinstance(p, MinimaxProblem) and p.m * p.n > MAX_ENTRIES and holds_jacobian:
        raise TooLargeError(
            f"{name} takes a Jacobian of at most {MAX_ENTRIES} entries; for {p!r}, use the default, or assf"
        )
    if run.n > MAX_VARIABLES:
        raise TooLargeError(f"{name} takes at most {MAX_VARIABLES} variables, and {who} has {run.n}")
    signatures = (inspect.signature(each) for each in (method.function, method.shared) if each)
    known = [name for each in signatures for name, kind in each.parameters.items() if kind.kind is kind.KEYWORD_ONLY]
    if unknown := [option for option in options if option not in known]:
        listed = ", ".join([*known, "callback", "maxiter", "maxfev"])
        raise InputTypeError(f"{name} on {who} has no option {unknown[0]!r}; its options are {listed}")
