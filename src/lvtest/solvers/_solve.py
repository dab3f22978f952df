"""`solve`: chooses the method, checks that it suits the problem, runs it, and builds the result."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._core.base.errors import InputTypeError, MissingExtraError, TooLargeError
from .._core.base.inputs import choice, integer
from .._core.catalogue import get
from .._core.native.tallies import uncounted
from .._core.problems.classes import DCProblem, MinimaxProblem, Problem
from .._support.optional import require
from . import _printing as printing
from ._defaults import exchange, restarts
from ._defaults.bundle import bundle
from ._defaults.large_bfgs import large_bfgs
from ._defaults.scaled_fsqp import scaled_fsqp
from ._defaults.sqp import sqp
from ._papers import bfgs, dca, fsqp, rqp, smoothing
from ._result import Ended, Result, Stop
from ._shared.feasibility import linearly_feasible_start
from ._shared.functions import USER_OPTIONS, Function, Functions, of_problem, of_user
from ._shared.outcome import result_of
from ._shared.run import Callback, Run

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MAX_VARIABLES = 2000
"""The largest n. Every method stores an n by n matrix."""
MAX_ENTRIES = 20_000_000
"""The largest m n for the methods that store the whole Jacobian."""
_MIN_EXCHANGE_ENTRIES = 2_000_000
"""From this m n on, the default is the exchange method, which does not store the whole Jacobian."""
_MAX_BUNDLE_VARIABLES = 100
"""Above this n, the quadratic programmes of `bundle` cost more time than its fewer evaluations save."""
_MAXFEV = 200_000
_OLDEST_SCIPY = (1, 16)
"""In older versions, nnls can return a wrong solution without an error."""

NONE, LINEAR, NONLINEAR = range(3)


class _Method(NamedTuple):
    function: Callable[..., Any]
    constraints: int
    """The most general constraints that the method handles: NONE, LINEAR or NONLINEAR."""
    kind: type[Problem] = MinimaxProblem
    shared: Callable[..., Any] | None = None
    """The callable to which `function` passes its other options. Its keywords are the method's options too."""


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
_WITH_MULTIPLIERS = ("sqp", "rqp", "rqp-watchdog", "rqp-trust", "fsqp-al", "fsqp-nl")
"""The methods that solve a quadratic programme in the partial functions."""


def solve(
    p: Problem | str | Function,
    method: str | None = None,
    x0: ArrayLike | None = None,
    *,
    callback: Callback | None = None,
    maxiter: int | None = None,
    maxfev: int = _MAXFEV,
    confirm: bool = True,
    verbose: bool = False,
    **options: Any,
) -> Result:
    """Minimise a test problem, or a function of your own, by a published method or by a default.

    The methods are local, and never see the known optimum. When one stops, restarts from nearby points test whether F
    can still be lowered, and that decides the status. A run that fails returns a result; it does not raise.

    Parameters
    ----------
    p : Problem, str or callable
        A problem, a name that `lvtest.get` accepts, or a function ``p(x)`` of an array of shape (n,). The function
        returns either the m smooth partial functions whose maximum is F, with shape (m,), or F itself as a number. For
        ``"dca"`` it returns the pair (f1, f2) of convex functions, with F = f1 - f2.
    method : str, optional
        One of ``"sqp"``, ``"bundle"``, ``"bfgs-restarts"``, ``"rqp"``, ``"rqp-watchdog"``, ``"rqp-trust"``,
        ``"fsqp-al"``, ``"fsqp-nl"``, ``"bfgs"``, ``"dca"``, ``"assf"``, ``"aggregate"``, ``"spf"``, ``"asaf"`` and
        ``"taf"``. The Notes describe each, and how the default is chosen.
    x0 : array_like, shape (n,), optional
        The starting point, which need not be feasible. By default the problem's ``x0``. Required for a function.
    callback : callable, optional
        Called as ``callback(iterate)`` with an `Iterate` after each iteration. It ends the run by returning True or
        raising ``StopIteration``.
    maxiter : int, optional
        The maximum number of iterations. By default the method's own limit, given in the Notes.
    maxfev : int, default 200000
        The maximum number of points at which functions are evaluated, counted as in ``Result.nfev``.
    confirm : bool, default True
        If False, there are no restarts, and the run has converged if the method met its own stopping rule. That saves
        their time, but such a rule can be met far from a minimum.
    verbose : bool, default False
        If True, print a line for each iteration, and the result.
    **options
        The method's options, listed in the Notes. If ``p`` is a function, also these:

        ``jac`` : callable
            Returns the Jacobian of ``p``, with shape (m, n), or a subgradient of F, with shape (n,). By default it is
            estimated by finite differences.
        ``absolute`` : bool
            If True, F is the largest absolute value of the partial functions. By default False.
        ``bounds`` : tuple (lb, ub)
            The bounds ``lb <= x <= ub``. Each side is a number or has shape (n,), and is infinite where it is open. An
            object with these attributes, such as `lvtest.Bounds` or SciPy's, also works. With two variables, a tuple
            that could also be a pair (low, high) for each variable is refused: pass such an object.
        ``linear`` : tuple (A, lb, ub)
            The constraints ``lb <= A @ x <= ub``, with A of shape (rows, n). An object with these attributes, such as
            SciPy's ``LinearConstraint``, also works.
        ``constraints`` : callable
            Returns the values c(x), with shape (k,), of the nonlinear constraints ``c(x) <= 0``.
        ``constraints_jac`` : callable
            Returns their Jacobian, with shape (k, n). By default it is estimated by finite differences.

    Returns
    -------
    Result
        The point ``x``, its value ``f``, ``success``, ``status``, ``message``, the ``method`` that ran, the counts
        ``nit``, ``nfev`` and ``ngev``, and the ``violation`` of the constraints. The SQP methods add ``multipliers``
        and ``optimality``, and the smoothing methods ``active_share``.

    Raises
    ------
    InputTypeError
        If an argument has the wrong type, a function comes without ``x0``, the method has no such option, or it cannot
        handle this kind of problem or its constraints.
    UnknownNameError
        If the name of the problem, of the method or of an option's value is unknown.
    ShapeError
        If ``x0``, a constraint, or what one of your functions returns has the wrong shape.
    RangeError
        If ``x0`` is not finite, a bound is NaN, or an option is outside its range.
    TooLargeError
        If n > 2000, or if the method would store a problem's Jacobian of more than 2e7 entries.
    MissingExtraError
        If SciPy 1.16 or later is not installed.

    Notes
    -----
    **The default** is the first of these that applies:

    1. With nonlinear constraints, ``"fsqp-al"`` with rescaling, and ``maxiter=1000``.
    2. For partial functions, ``"sqp"``. On a problem with m n >= 2e6, it runs on a growing working set of them, with
       ``maxiter=200`` such rounds. If that problem is unconstrained, an option of the smoothing methods other than
       ``workers`` selects ``"assf"`` instead.
    3. For n > 100 without constraints, ``"bfgs"`` with a test on the decrease of F, and ``eps=1e-9``.
    4. For a `DCProblem`, ``"bfgs-restarts"``.
    5. Otherwise ``"bundle"``.

    **Methods for a maximum of smooth functions, with bounds and linear constraints**

    ``"sqp"``
        Sequential quadratic programming (SQP) with scaling and a trust region; ``maxiter=10000``. Option:
        ``eps=1e-11``, the tolerance on the relative decrease of F.
    ``"rqp"``
        Lukšan (1985), Algorithm 3.1: SQP with a line search. Option: ``line_search="B"``, which fits a parabola to each
        partial function, or ``"A"``, which fits one to F.
    ``"rqp-watchdog"``
        His Algorithm 3.2, which lets F rise for a few steps. Options: ``line_search="A"``; ``nl=2``, the steps that
        may stay above the best point before it returns there; ``nu=5``, the steps with a line search after a return.
    ``"rqp-trust"``
        His Algorithm 3.3, with a trust region. Option: ``h0=1.0``, the initial radius.

    Lukšan's three algorithms have ``maxiter=300``, and these options in common:

    - ``update="bfgs"``, ``"dfp"`` or ``"hoshino"``: the quasi-Newton update.
    - ``mod=0`` skips an update where the curvature is too small, and ``mod=1`` damps it.
    - ``eps=1e-10``: stop when the step, in the norm of the Hessian approximation, is at most this.
    - ``tolx=1e-8`` and ``tolf=1e-6`` (1e-30 with constraints): stop after two steps in a row whose relative change of x
      is at most ``tolx``, or of F at most ``tolf``.
    - ``restart=12*n``: the number of iterations between resets of the Hessian approximation.

    **Methods that also take nonlinear constraints**

    ``"fsqp-al"``, ``"fsqp-nl"``
        The feasible SQP of Zhou and Tits (1991), with an Armijo or a nonmonotone line search; ``maxiter=500``. Options:
        ``eps=1e-8`` and ``test``, which names the norm that must be at most ``eps``: that of the Kuhn-Tucker vector
        (``"kt"``, the default), of the SQP step (``"step"``), or of the step over that of x (``"relative-step"``).

    **Methods for any F with a subgradient**, with ``maxiter=1000*(n + 10)``

    ``"bundle"``
        A variable-metric bundle method, which takes bounds and linear constraints. Option: ``eps=1e-9``, the tolerance
        on the relative decrease of F.
    ``"bfgs"``
        BFGS with a weak Wolfe line search, by Lewis and Overton (2013); no constraints. Option: ``eps=1e-12``, the
        tolerance on the relative decrease that the recent subgradients predict.
    ``"bfgs-restarts"``
        The same with a limit on the step, and null steps where the line search fails. Option: ``eps=1e-11``.

    **A method for an unconstrained difference of convex functions**

    ``"dca"``
        The DC algorithm; ``maxiter=1000``. Options: ``eps=1e-6``, the tolerance on the relative step; ``radius=1e-9``,
        the relative distance within which other subgradients of f2 are tried before it stops (0 for none).

    **Smoothing methods for an unconstrained maximum of very many functions**, with ``maxiter=10000``

    ``"assf"``
        The active-set smoothing function of Zhou and Yang (2020), in their Algorithm 1.
    ``"aggregate"``, ``"asaf"``, ``"taf"``
        The same algorithm on log-sum-exp. They differentiate all the functions, those that have been near the maximum
        at any iterate, and those that are near it now, respectively.
    ``"spf"``
        The same algorithm on an exact penalty, smoothed by a cubic spline.

    The five have these options in common:

    - ``tol=1e-3`` and ``tau=min(1e-3, sqrt(tol))``: stop when the smoothing parameter t is below ``tol``, and the norm
      of the gradient is at most ``tau``.
    - ``beta=0.8`` and ``gamma=0.5``: the backtracking factor, and the sufficient decrease, of the Armijo line search.
    - ``omega=0.1``: the factor by which t is reduced.
    - ``t_hat=1e-3``: while t is above this, ``"assf"`` and ``"spf"`` keep their active set when t is reduced.
    - ``kappa=1e10``: the condition number from which steepest descent replaces Newton's method.
    - ``workers=1``: the threads that share the sums over a problem's partial functions; -1 is one for each core.

    Examples
    --------
    A test problem, by the default and by a published method:

    >>> from lvtest.solvers import solve
    >>> r = solve("test06/CB2")
    >>> r.method, r.success, round(r.f, 6)
    ('sqp', True, 1.952224)
    >>> round(solve("test06/CB2", "rqp", update="hoshino").f, 4)
    1.9522

    The line that best fits three points in the maximum norm, from its residuals:

    >>> t, y = np.array([0.0, 1, 2]), np.array([1.0, 2, 5])
    >>> r = solve(lambda x: x[0] + x[1] * t - y, x0=[0, 0], absolute=True)
    >>> r.x.round(4).tolist(), round(r.f, 4)
    ([0.5, 2.0], 0.5)
    """
    _require_scipy()
    p = get(p) if isinstance(p, str) else p
    if not (callable(p) and (callback is None or callable(callback))):
        raise InputTypeError(
            f"solve takes a problem or a function, and a function for callback; got {p!r}, {callback!r}"
        )
    method = None if method is None else choice(method, "method", METHODS)
    functions = _take_functions(p, x0, method, options)
    maxiter = None if maxiter is None else integer(maxiter, "solve", "maxiter", 0)
    maxfev = integer(maxfev, "solve", "maxfev", 1)
    confirm = _flag(confirm, "confirm")
    if _flag(verbose, "verbose"):
        callback = printing.IterationLog(callback)
    run = Run(functions._replace(is_difference=method == "dca"), callback, maxiter, maxfev)
    with np.errstate(all="ignore"):  # trial points may overflow; they are then rejected
        result = _run(p, run, method, options, confirm)
    if verbose:
        printing.print_result(result)
    return result


def _take_functions(
    p: Problem | Function, x0: ArrayLike | None, method: str | None, options: dict[str, Any]
) -> Functions:
    """The functions to minimise. The options that describe a user's function are taken out of `options`."""
    if isinstance(p, Problem):
        return of_problem(p, x0, by_components=method == "dca")
    names = [name for name in options if name in USER_OPTIONS]
    description = {name: options.pop(name) for name in names}
    return of_user(p, x0, **description)


def _require_scipy() -> None:
    version = require("scipy", "solvers").__version__
    if tuple(map(int, version.split(".")[:2])) < _OLDEST_SCIPY:
        oldest = ".".join(map(str, _OLDEST_SCIPY))
        raise MissingExtraError(
            f"this needs SciPy {oldest} or later, not {version}; run: pip install 'lvtest[solvers]'"
        )


def _flag(value: Any, name: str) -> bool:
    if not (isinstance(value, (int, np.integer, np.bool_)) and value in (0, 1)):
        raise InputTypeError(f"solve takes True or False for {name}, got {value!r}")
    return bool(value)


def _run(p: Problem | Function, run: Run, method: str | None, options: dict[str, Any], confirm: bool) -> Result:
    """Run the method, and then the restarts that decide its status."""
    if method:
        name = method
        chosen = _METHODS[name]
    else:
        name = _default(p, run, options)
        chosen = _as_default(name, p)
    _check_fit(p, run, name, chosen)
    _check_size(p, run, name, chosen)
    _check_options(run, name, chosen, options)
    if name in _WITH_MULTIPLIERS:
        run.evaluations.linearisations = {}
    is_default = name in ("sqp", "bundle") or (method is None and name != "assf")
    try:
        try:
            chosen.function(run, **options)
        except Ended as end:
            if isinstance(p, DCProblem):
                run.evaluations.may_be_convex = False
            if not confirm:
                restarts.leave_unconfirmed(run, end)
            if is_default:
                restarts.confirm_default(run, end, _own_restart_method(run, chosen.function, options))
            test = _run_for_restarts(p, run)
            with nullcontext() if test is run else uncounted:
                restarts.confirm_published(test, end, _restart_method(test), run.evaluations.nfev)
    except np.linalg.LinAlgError as error:
        return result_of(run, Stop("qp-failed", f"a factorisation failed: {error}"), name)
    except Stop as stop:
        return result_of(run, stop, name)
    raise AssertionError("a method ends by raising Stop")


def _own_restart_method(run: Run, method: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
    """The method that tests the result of a default: itself, or `bundle` if F may have kinks that it does not model."""
    may_have_kinks = method is bfgs.bfgs_restarts or (method is sqp and not restarts.has_pieces(run))
    return partial(bundle if may_have_kinks else method, **options)


def _run_for_restarts(p: Problem | Function, run: Run) -> Run:
    """The run in which a published result is tested. On a test problem it is a new one, so that the counts stay the
    paper's, in a benchmark too."""
    if not isinstance(p, Problem):
        return run
    test = Run(of_problem(p, run.x0, by_components=False), None, None, _MAXFEV)
    test.f_start = run.f_start
    test.last = run.last
    test.evaluations.may_be_convex = run.evaluations.may_be_convex
    return test


def _restart_method(run: Run) -> Callable[..., Any]:
    """The method that tests the result of a published method: a default, which needs less accuracy here than usual."""
    if run.functions.constraints:
        return scaled_fsqp
    if exchange.has_many_pieces(run):
        return partial(exchange.exchange, eps=1e-9)
    if restarts.has_pieces(run):
        return partial(sqp, eps=1e-9)
    return large_bfgs if _is_large_unconstrained(run) else bundle


def _constraints(run: Run) -> int:
    if run.functions.constraints:
        return NONLINEAR
    return LINEAR if run.has_linear_limits else NONE


def _default(p: Problem | Function, run: Run, options: dict[str, Any]) -> str:
    if _constraints(run) == NONLINEAR:
        return "fsqp-al"
    if isinstance(p, MinimaxProblem):
        has_smoothing_options = bool(options.keys() - {"eps", "workers"})
        if has_smoothing_options and _has_large_jacobian(p) and not run.has_linear_limits:
            return "assf"
        return "sqp"
    if isinstance(p, DCProblem) and not _is_large_unconstrained(run):
        return "bfgs-restarts"  # its line search crosses concave kinks, where `bundle` stops at local minima
    if not isinstance(p, Problem):
        # Only a call shows whether a user's function returns partial functions, or F itself.
        with suppress(Stop):  # if there is no feasible point, the chosen method will report it
            run.pieces(linearly_feasible_start(run))
    if run.shapes.get("fun"):
        return "sqp"
    return "bfgs" if _is_large_unconstrained(run) else "bundle"


def _has_large_jacobian(p: Problem | Function) -> bool:
    return isinstance(p, MinimaxProblem) and p.m * p.n >= _MIN_EXCHANGE_ENTRIES


def _is_large_unconstrained(run: Run) -> bool:
    return run.n > _MAX_BUNDLE_VARIABLES and not run.has_linear_limits


def _as_default(name: str, p: Problem | Function) -> _Method:
    """The method `name` as a default. Some are then wrapped, to add scaling, a stopping rule or a working set."""
    method = _METHODS[name]
    if name == "fsqp-al":
        return method._replace(function=scaled_fsqp)
    if name == "bfgs":
        return method._replace(function=large_bfgs)
    if name == "sqp" and _has_large_jacobian(p):
        return method._replace(function=exchange.exchange)
    return method


def _check_fit(p: Problem | Function, run: Run, name: str, method: _Method) -> None:
    """Refuse constraints that the method does not handle, and a problem without the structure that it needs."""
    who = run.functions.name
    if _constraints(run) > method.constraints:
        able = ", ".join(other for other, each in _METHODS.items() if each.constraints >= _constraints(run))
        raise InputTypeError(f"{name} would ignore constraints of {who}; choose from {able}")
    if isinstance(p, Problem) and not isinstance(p, method.kind):
        what = "convex components" if method.kind is DCProblem else "partial functions"
        raise InputTypeError(f"{name} needs {what}, which {who} does not have; bfgs needs none")


def _check_size(p: Problem | Function, run: Run, name: str, method: _Method) -> None:
    holds_jacobian = name not in smoothing.KINDS and method.function is not exchange.exchange
    if isinstance(p, MinimaxProblem) and p.m * p.n > MAX_ENTRIES and holds_jacobian:
        raise TooLargeError(
            f"{name} takes a Jacobian of at most {MAX_ENTRIES} entries; for {p!r}, use the default, or assf"
        )
    if run.n > MAX_VARIABLES:
        raise TooLargeError(f"{name} takes at most {MAX_VARIABLES} variables, and {run.functions.name} has {run.n}")


def _check_options(run: Run, name: str, method: _Method, options: dict[str, Any]) -> None:
    known = _keywords(method.function)
    if method.shared:
        known += _keywords(method.shared)
    for option in options:
        if option not in known:
            choices = ", ".join([*known, "confirm", "verbose", "callback", "maxiter", "maxfev"])
            raise InputTypeError(f"{name} on {run.functions.name} has no option {option!r}; its options are {choices}")


def _keywords(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
