"""Keyword arguments for scipy.optimize.minimize."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.base.arrays import signed
from .._core.base.errors import InputTypeError, MissingExtraError, UnknownNameError
from .._core.base.inputs import point
from .._core.problems.classes import Linear, MinimaxProblem, Problem
from .._support.optional import require

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._core.base.arrays import Array

_WITHOUT_GRADIENT = {"nelder-mead", "powell", "cobyla", "cobyqa"}
_WITH_HESSIAN = {"newton-cg", "dogleg", "trust-ncg", "trust-krylov", "trust-exact", "trust-constr"}
_WITH_CONSTRAINTS = {"slsqp", "trust-constr", "cobyla", "cobyqa"}
_WITH_BOUNDS = _WITH_CONSTRAINTS | {"nelder-mead", "powell", "l-bfgs-b", "tnc"}
_DROPPING_FIXED = {"cobyla", "cobyqa"}
"""SciPy calls their nonlinear constraints without the fixed variables, so we fix those by equations."""
_MAX_CACHED_POINTS, _MAX_CACHED_FLOATS = 4096, 1 << 22
"""The limits of the cache of partial functions in the epigraph form."""
_METHODS = _WITH_BOUNDS | _WITH_HESSIAN | {"cg", "bfgs"}


def to_scipy(
    p: Problem, method: str | None = None, *, epigraph: bool = False, x0: ArrayLike | None = None
) -> dict[str, Any]:
    """Give the keyword arguments with which ``scipy.optimize.minimize`` solves a problem.

    Parameters
    ----------
    p : Problem
        A problem from `lvtest.get`.
    method : str, optional
        A method of ``minimize``, such as "SLSQP". It gets only the derivatives that it uses. By default SciPy chooses
        the method, and gets first derivatives.
    epigraph : bool, default False
        If false, the objective is F, with a subgradient in place of its gradient. If true, a minimax problem takes its
        smooth epigraph form: minimise t over z = (x, t) subject to ``f_k(x) <= t`` for all k, and to ``-f_k(x) <= t``
        if ``p.absolute``. The solution is then ``result.x[:-1]``.
    x0 : array_like, shape (n,), optional
        The start; by default ``p.x0``. In the epigraph form, t starts at F(x0).

    Returns
    -------
    dict
        With "fun" and "x0", and those of "jac", "hess", "bounds", "constraints" and "method" that apply.

    Raises
    ------
    InputTypeError
        If `p` is not a problem, if `method` would ignore its bounds or constraints, or if `epigraph` is true and `p` is
        not a minimax problem.
    UnknownNameError
        If `method` is not one of SciPy's.
    ShapeError
        If `x0` does not have n entries.
    MissingExtraError
        If SciPy is not installed, or if `method` is COBYQA and SciPy is older than 1.14.

    Examples
    --------
    >>> from scipy.optimize import minimize
    >>> p = lvtest.get("test06/CB2")
    >>> result = minimize(**lvtest.interop.to_scipy(p, "SLSQP", epigraph=True))
    >>> round(p.value(result.x[:-1]), 3)
    1.952
    """
    optimize = require("scipy.optimize", "scipy")
    if not isinstance(p, Problem):
        raise InputTypeError(f"to_scipy takes a problem from lvtest.get, got {p!r}")
    name = _method_name(method)
    start = point(p.x0 if x0 is None else x0, p.n, str(p))
    extra = int(bool(epigraph))
    if not epigraph:
        found = {"fun": p.value, "x0": start, "jac": p.subgradient, "hess": p.hessian, "constraints": []}
    elif isinstance(p, MinimaxProblem):
        found = _epigraph(p, start, optimize, name in _WITH_HESSIAN)
    else:
        raise InputTypeError(f"{p} has no partial functions, and so no epigraph form")
    constraints: Any = found.pop("constraints")
    rows, box = _rows_and_box(p, name)
    for a, lb, ub in rows:
        constraints.append(optimize.LinearConstraint(np.pad(a, ((0, 0), (0, extra))), lb, ub))
    if p.m_nonlinear:
        constraints.append(_nonlinear(p, extra, optimize, name in _WITH_HESSIAN))
    if constraints:
        found["constraints"] = constraints
    if np.isfinite(box).any():
        found["bounds"] = optimize.Bounds(*np.hstack([box, np.full((2, extra), [[-np.inf], [np.inf]])]))
    for key, able in (("constraints", _WITH_CONSTRAINTS), ("bounds", _WITH_BOUNDS)):
        if name and key in found and name not in able:
            raise InputTypeError(f"{method} would ignore the {key} of {p}; choose from {', '.join(sorted(able))}")
    if name in _WITHOUT_GRADIENT:
        del found["jac"]
    if name not in _WITH_HESSIAN:
        del found["hess"]
    return found | ({"method": method} if method else {})


def _rows_and_box(p: Problem, method: str) -> tuple[list[Linear], Array]:
    """The linear constraints in groups, and the bounds with shape (2, n), in the form that this method takes."""
    a, lb, ub = p.linear
    box = np.array(p.bounds)
    fixed = box[0] == box[1]
    if method in _DROPPING_FIXED and fixed.any():
        a = np.vstack([a, np.eye(p.n)[fixed]])
        lb = np.append(lb, box[0, fixed])
        ub = np.append(ub, box[0, fixed])
        box[:, fixed] = [[-np.inf], [np.inf]]
    # SLSQP warns of equalities and inequalities in one object.
    equalities, inequalities = (Linear(a[rows], lb[rows], ub[rows]) for rows in (lb == ub, lb != ub))
    groups = [equalities, inequalities]
    if method == "cobyla" and _scipy_is_older_than(1, 16):  # its COBYLA takes only inequalities
        unlimited = np.full(len(equalities.A), np.inf)
        groups = [equalities._replace(ub=unlimited), equalities._replace(lb=-unlimited), inequalities]
    return [group for group in groups if len(group.A)], box


def _scipy_is_older_than(major: int, minor: int) -> bool:
    version = require("scipy", "scipy").__version__
    return tuple(map(int, version.split(".")[:2])) < (major, minor)


def _method_name(method: str | None) -> str:
    if method is not None and str(method).lower() not in _METHODS:
        raise UnknownNameError(f"unknown SciPy method {method!r}; the methods are {', '.join(sorted(_METHODS))}")
    name = (method or "").lower()
    if name == "cobyqa" and _scipy_is_older_than(1, 14):
        version = require("scipy", "scipy").__version__
        raise MissingExtraError(f"COBYQA needs SciPy 1.14 or later, not {version}; run: pip install -U scipy")
    return name


def _nonlinear(p: Problem, extra: int, optimize: Any, second_order: bool) -> Any:
    """The problem's own nonlinear constraints, on x followed by `extra` variables."""

    def jacobian(z: Array) -> Array:
        return np.pad(p.constraint_jacobian(z[: p.n]), ((0, 0), (0, extra)))

    def hessian(z: Array, weights: Array) -> Array:
        return np.pad(np.tensordot(weights, p.constraint_hessians(z[: p.n]), 1), (0, extra))

    second = {"hess": hessian} if second_order else {}
    return optimize.NonlinearConstraint(lambda z: p.constraints(z[: p.n]), -np.inf, 0, jacobian, **second)


def _epigraph(p: MinimaxProblem, start: Array, optimize: Any, second_order: bool) -> dict[str, Any]:
    @lru_cache(maxsize=max(1, min(_MAX_CACHED_POINTS, _MAX_CACHED_FLOATS // (p.m + p.n))))
    def pieces_at(x: bytes) -> Any:
        """Cached, since COBYQA evaluates the constraints repeatedly at its earlier points."""
        return signed(p.partials(np.frombuffer(x)), p.absolute)

    def excess(z: Array) -> Any:
        return pieces_at(np.asarray(z[:-1], dtype=np.float64).tobytes()) - z[-1]

    def jacobian(z: Array) -> Array:
        return np.pad(signed(p.jacobian(z[:-1]), p.absolute), ((0, 0), (0, 1)), constant_values=-1)

    def hessian(z: Array, weights: Array) -> Array:
        net = weights[: p.m] - weights[p.m :] if p.absolute else weights
        return np.pad(np.tensordot(net, p.hessians(z[:-1]), 1), (0, 1))

    pieces = optimize.NonlinearConstraint(excess, -np.inf, 0, jacobian, **({"hess": hessian} if second_order else {}))
    return {
        "fun": lambda z: z[-1],
        "x0": np.append(start, excess(np.append(start, 0)).max()),
        "jac": lambda z: np.append(np.zeros(p.n), 1),
        "hess": lambda z: np.zeros((p.n + 1, p.n + 1)),
        "constraints": [pieces],
    }


class ScipySolver:
    """A method of ``scipy.optimize.minimize`` as a solver for `lvtest.benchmark.run`.

    ``solver(p)`` minimises from ``p.x0`` and returns x, of shape (n,). A method that takes constraints gets the
    epigraph form of a minimax problem, as described in `to_scipy`. Otherwise the objective is F itself.

    Parameters
    ----------
    method : str
        The method, such as "SLSQP". It is also the solver's name in the rows.
    **options
        The method's options, which ``minimize`` gets as ``options``.

    Attributes
    ----------
    options : dict
        Those options.
    takes_constraints : bool
        Whether the method takes general constraints, as SLSQP, trust-constr, COBYLA and COBYQA do.

    Raises
    ------
    UnknownNameError
        If `method` is not one of SciPy's.
    MissingExtraError
        If SciPy is not installed, or if `method` is COBYQA and SciPy is older than 1.14.

    Examples
    --------
    >>> solver = lvtest.interop.ScipySolver("SLSQP", ftol=1e-10)
    >>> (row,) = lvtest.benchmark.run(solver, "test06/CB2", rtol=1e-4)
    >>> row.solver, row.verdict
    ('SLSQP', 'reached')
    """

    def __init__(self, method: str, **options: Any) -> None:
        require("scipy.optimize", "scipy")
        self.takes_constraints = _method_name(method) in _WITH_CONSTRAINTS
        self.__name__ = method
        self.options = options

    def __call__(self, p: Problem) -> Array:
        """Minimise the problem p from ``p.x0``, and return the final point, of shape (n,)."""
        x: Array = self._with_iterations(p)["x"]
        return x

    def _with_iterations(self, p: Problem) -> dict[str, Any]:
        """What a benchmark calls."""
        arguments = to_scipy(p, self.__name__, epigraph=self.takes_constraints and isinstance(p, MinimaxProblem))
        result = require("scipy.optimize", "scipy").minimize(**arguments, options=dict(self.options))
        return {"x": result.x[: p.n], "nit": result.get("nit")}
