"""One run of a method: evaluates and counts, keeps the iterates, calls back, and enforces the budget."""

from __future__ import annotations

import copy
import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import Array, signed
from ..._core.base.errors import ShapeError
from ..._core.base.inputs import real_array
from .._result import AllowanceSpent, Iterate, Stop
from .differences import Differences, Precision
from .functions import Function, Functions

Callback = Callable[[Iterate], Any]
_UNBOUNDED = 1e100
"""A run is unbounded once max |x_i| or -F exceeds this. Its square does not yet overflow."""
RESOLUTION = 1e-16
"""A relative change below this is lost to rounding."""
NOISE = 1e-15
"""A relative change of F below this, a few units in the last place, may be rounding error alone."""
BACKTRACK = 10
"""A step to a point where a function is not finite is divided by this, since interpolation is impossible."""
FEASIBILITY = 1e-9
"""The relative violation of a linear constraint that an iterate may have, from inexact steps of the QP."""
STEP_FEASIBILITY = 1e-11
"""The defaults reject a step with a larger one. The QP was then too ill-conditioned, and F would fall by cheating."""
MIN_POSITIVE = 1e-300
"""The lower limit of an option that must not be 0."""
_SUBGRADIENTS_PER_VARIABLE, _SPARE_SUBGRADIENTS = 2, 500
"""How many subgradients a run keeps: enough to span all directions, and to reach back beyond its last, short steps."""


@dataclass
class Linearisation:
    """What was evaluated at one point, by the name of the function: "fun" or "constraints"."""

    values: dict[str, Array] = field(default_factory=dict)
    derivatives: dict[str, Array] = field(default_factory=dict)
    working_set: NDArray[np.intp] | None = None
    """The partial functions that "fun" holds, if not all."""


@dataclass
class _Evaluations:
    """What a run shares with its restarts."""

    maxfev: float
    subgradients: deque[Array]
    """The latest gradients of F or of its partial functions, in the given variables."""
    allowance: float = math.inf
    """The value of nfev at which restarts that have found nothing give up."""
    nfev: int = 0
    ngev: int = 0
    point: bytes = b""
    """The latest point that was evaluated. `cache` holds the functions' values there."""
    cache: dict[str, Array] = field(default_factory=dict)
    start: bytes = b""
    """The first point that was evaluated. To `lvtest record`, a second evaluation there would begin another solve."""
    at_start: Linearisation = field(default_factory=Linearisation)
    differentiated: bytes = b""
    """The latest point at which derivatives were taken."""
    linearisations: dict[bytes, Linearisation] | None = None
    """Those at the points that may become the result, if it is to have multipliers."""
    may_be_convex: bool = True
    """False for a DC problem, and once `bundle` has seen a linearisation above F."""


class Run:
    def __init__(self, functions: Functions, callback: Callback | None, maxiter: int | None, maxfev: float) -> None:
        self.functions = functions
        self.callback = callback
        self.maxiter = maxiter
        self.n = len(functions.x0)
        self.bounds = functions.bounds
        self.linear = functions.linear
        self.has_linear_limits = bool(len(self.linear.A) or np.isfinite([*self.bounds]).any())
        self.nit = 0
        subgradients: deque[Array] = deque(maxlen=_SUBGRADIENTS_PER_VARIABLE * self.n + _SPARE_SUBGRADIENTS)
        self.evaluations = _Evaluations(maxfev, subgradients)
        self.precision = Precision()
        self.x0 = functions.x0
        self.last = self.best = self.x0, math.nan
        self.f_start = -math.inf
        """F at the first feasible point. In a restart it is the larger of its own and the original run's."""
        self.sizes: Array | None = None
        """In a restart: the typical size of each variable."""
        self.original: Run | None = None
        """In a restart: the run that it tests."""
        self.root: Array | None = None
        """R of the method's latest quadratic programme, if the multipliers are to come from that programme."""
        self.active_fractions: list[float] = []
        self.shapes: dict[str, tuple[int, ...]] = {}
        self._differences: dict[str, Differences] = {}

    def restart(self, x0: Array, sizes: Array, callback: Callback | None) -> Run:
        """A run from x0 on the same functions, within the same budget of evaluations."""
        new = copy.copy(self)
        new.original = self
        new.x0 = x0
        new.sizes = sizes
        new.callback = callback
        new.nit = 0
        new.maxiter = None
        new.last = new.best = x0, math.nan
        return new

    def in_given_variables(self, x: Array) -> Array:
        """A point of this run as the functions take it. They differ where a restart has changed the variables."""
        return x

    def pieces(self, x: Array) -> Array:
        """The pieces at x: the values whose maximum is F. With `absolute`, they include each function's negative."""
        return self._as_pieces(self.values("fun", x))

    def jacobian(self, x: Array) -> Array:
        return self._as_pieces(self.derivatives("fun", self.functions.jac, x))

    def _as_pieces(self, rows: Array) -> Array:
        return rows[:1] - rows[1:] if self.functions.is_difference else signed(rows, self.functions.absolute)

    def constraints(self, x: Array) -> Array:
        return self.values("constraints", x) if self.functions.constraints else np.empty(0)

    def constraint_jacobian(self, x: Array) -> Array:
        if not self.functions.constraints:
            return np.empty((0, self.n))
        return self.derivatives("constraints", self.functions.constraints_jac, x)

    def value_and_subgradient(self, x: Array) -> tuple[float, Array]:
        """The subgradient is NaN where F is not finite."""
        pieces = self.pieces(x)
        f = max_or_inf(pieces)
        return f, self.jacobian(x)[pieces.argmax()] if math.isfinite(f) else np.full(self.n, np.nan)

    def clip(self, x: Array) -> Array:
        """Rounding must not take a step out of the bounds, where the functions may not be defined."""
        clipped: Array = x.clip(self.bounds.lb, self.bounds.ub)
        return clipped

    def is_feasible(self, x: Array, tolerance: float = FEASIBILITY) -> bool:
        """Whether x meets the bounds, and each linear constraint to a `tolerance` that is relative to its terms."""
        if not self.has_linear_limits:
            return True
        a, lb, ub = self.linear
        if np.count_nonzero(x != self.clip(x)):
            return False
        at_x = a @ x
        if np.count_nonzero((lb <= at_x) & (at_x <= ub)) == len(a):  # no tolerance is needed
            return True
        sizes = np.abs([x, self.functions.x0, self.x0, self.last[0]]).max(axis=0)
        slack = tolerance * (np.abs(a) @ sizes) + np.finfo(float).eps * np.abs(a).sum(axis=1) * sizes.max()
        return bool(((lb - slack <= at_x) & (at_x <= ub + slack)).all())

    def rounding_error(self, x: Array, f: float, g: Array) -> float:
        """The error in F = f from rounding F and x, where g is a subgradient."""
        return max(NOISE, self.precision.eps) * abs(f) + NOISE * float(np.abs(g) @ np.abs(x))

    def tolerance(self, eps: float, x: Array, f: float, g: Array, floor: float = 3e-3) -> float:
        """The decrease from F = f that counts as negligible. It is T(eps, floor) of docs/reference/solvers.md:

            eps median(|F|, D, floor min(1, max(|F|, D))) + rounding error,   with D = max(f_start - F, 0).

        D cannot raise the median above max(|F|, floor), however large F is at the start. It lowers the median where F
        has a large constant term. The third entry takes over where F tends to 0.
        """
        sizes = abs(f), max(self.f_start - f, 0)
        return eps * sorted([*sizes, floor * min(1, max(sizes))])[1] + self.rounding_error(x, f, g)

    def begin(self, x: Array, f: float, maxiter: int) -> None:
        """Record the first feasible point. `maxiter` is the method's limit, which applies if the caller gave none."""
        self.last = self.best = x, f
        self.f_start = max(self.f_start, f)
        self.maxiter = maxiter if self.maxiter is None else self.maxiter
        if not math.isfinite(f):
            raise Stop("non-finite", "F is not finite at the start")

    def count_iteration(self) -> None:
        if self.maxiter is not None and self.nit >= self.maxiter:
            raise Stop("budget", f"the limit of maxiter = {self.maxiter} iterations was reached")
        self.nit += 1

    def accept(self, x: Array, f: float) -> None:
        """Record a new iterate, and call the callback. One that has left the linear constraints is never the best."""
        self.last = x, f
        if f <= self.best[1] and self.is_feasible(x):
            self.best = self.last
        counts = self.evaluations
        try:
            stop = self.callback is not None and self.callback(Iterate(x.copy(), f, self.nit, counts.nfev, counts.ngev))
        except StopIteration:
            stop = True
        if isinstance(stop, (bool, np.bool_)) and stop:
            raise Stop("stopped", "the callback asked to stop")
        if f < -_UNBOUNDED or largest(np.abs(x)) > _UNBOUNDED:
            raise Stop("unbounded", f"F appears to be unbounded below: F = {f:.3g} at max |x| = {np.abs(x).max():.3g}")

    def count_point(self, x: Array) -> None:
        """Count an evaluation at x. Consecutive evaluations at one point, as of F and the constraints, count once."""
        counts = self.evaluations
        if x.tobytes() != counts.point:
            if counts.nfev >= counts.maxfev:
                raise Stop("budget", f"the limit of maxfev = {counts.maxfev} evaluations was reached")
            if counts.nfev >= counts.allowance:
                raise AllowanceSpent
            counts.nfev += 1
            counts.point = x.tobytes()
            counts.cache = {}

    def values(self, name: str, x: Array) -> Array:
        """What the function "fun" or "constraints" returns, as a vector."""
        counts = self.evaluations
        if x.tobytes() == counts.start:
            counts.point = counts.start
            counts.cache = counts.at_start.values
        self.count_point(x)
        cache = counts.cache
        if not counts.start:
            counts.start = counts.point
            counts.at_start.values = cache
        if name not in cache:
            values = real_array(getattr(self.functions, name)(x.copy()), "solve", f"the result of {name}")
            shape = self.shapes.setdefault(name, values.shape)
            if values.ndim > 1 or values.size == 0 or values.shape != shape:
                raise ShapeError(f"{name} must return a number, or a vector of one length, got shape {values.shape}")
            cache[name] = values.astype(float).reshape(-1)
            if name == "fun":
                self.precision.observe(cache[name])
        return cache[name]

    def derivatives(self, name: str, exact: Function | None, x: Array) -> Array:
        """The Jacobian of `values`: from `exact`, or else by differences."""
        counts = self.evaluations
        known = counts.at_start.derivatives if x.tobytes() == counts.start else {}
        if name not in known:
            self.count_derivatives(x)
            known[name] = self._by_differences(name, x) if exact is None else self._as_jacobian(name, exact(x.copy()))
            if name == "fun":
                self._note_subgradients(known[name])
        found = known[name]
        if counts.linearisations is not None and counts.point == x.tobytes():
            earlier = counts.linearisations.get(counts.point, Linearisation())
            self.keep_linearisation(
                x, Linearisation(earlier.values | counts.cache, earlier.derivatives | {name: found})
            )
        return found

    def count_derivatives(self, x: Array) -> None:
        counts = self.evaluations
        if x.tobytes() != counts.differentiated:
            counts.ngev += 1
        counts.differentiated = x.tobytes()

    def _note_subgradients(self, jacobian: Array) -> None:
        """Keep the rows that show a direction. Of many partial functions, 2 n to 4 n are taken at even intervals."""
        rows = jacobian[:: max(1, len(jacobian) // (_SUBGRADIENTS_PER_VARIABLE * self.n))]
        sizes = np.abs(rows).max(axis=1).tolist()
        kept = zip(rows.copy(), sizes, strict=True)  # a view would keep the whole Jacobian alive
        self.evaluations.subgradients.extend([row for row, size in kept if 0 < size < math.inf])

    def keep_linearisation(self, x: Array, linearisation: Linearisation) -> None:
        """Keep it, if this run keeps any. Only those at its last and its best iterate stay beside it."""
        kept = self.evaluations.linearisations
        if kept is None:
            return
        run = self.original or self
        for point in kept.keys() - {run.last[0].tobytes(), run.best[0].tobytes()}:
            del kept[point]
        kept[x.tobytes()] = linearisation

    def _as_jacobian(self, name: str, returned: Any) -> Array:
        found = real_array(returned, "solve", f"the derivative of {name}")
        shape = (*self.shapes[name], self.n)
        is_one_gradient = math.prod(shape) == self.n and found.shape in ((self.n,), (1, self.n))
        if found.shape != shape and not is_one_gradient:
            raise ShapeError(f"the derivative of {name} must have shape {shape}, got {found.shape}")
        return found.astype(float).reshape(-1, self.n)

    def _by_differences(self, name: str, x: Array) -> Array:
        self.values(name, x)
        centre = self.evaluations.point, self.evaluations.cache
        found = self.differences(name)(lambda y: self.values(name, y), x)
        self.evaluations.point, self.evaluations.cache = centre
        return found

    def differences(self, name: str) -> Differences:
        if name not in self._differences:
            is_f = name == "fun" and not self.shapes[name]
            self._differences[name] = Differences(self.functions.x0, self.bounds, self.precision, may_have_kinks=is_f)
        return self._differences[name]


def size_of(x: Array) -> Array:
    """max(1, |x|): the unit in which the papers' methods measure each variable."""
    size: Array = np.maximum(1, np.abs(x))
    return size


def largest(a: Array) -> float:
    """a.max(), also where that is NaN. On a short vector, this takes a fraction of the time."""
    return float(a.item(a.argmax()))


def max_or_inf(pieces: Array) -> float:
    """F, or inf if it is not finite, so that no line search accepts the point."""
    f = largest(pieces)
    return f if math.isfinite(f) else math.inf


def finite(a: Array, what: str = "a gradient") -> Array:
    if not np.isfinite(a).all():
        raise Stop("non-finite", f"{what} is not finite at an iterate")
    return a
