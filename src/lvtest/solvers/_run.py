"""One run: evaluates and counts, keeps the iterates, calls back, and enforces the budget."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import signed
from .._base.errors import ShapeError
from .._base.inputs import real_array
from ._differences import Differences
from ._functions import Function, Functions
from ._result import Iterate, Result, Status, Stop
from ._trail import Trail

if TYPE_CHECKING:
    from .._base.arrays import Array

Callback = Callable[[Iterate], Any]
_UNBOUNDED = 1e100
"""A size of x or of -F that is taken for infinite, though its square is still finite."""
RESOLUTION = 1e-16
"""A relative change below this is lost to rounding."""
NOISE = 1e-15
"""A relative change of F below this, a few units in the last place, may be rounding alone."""
RETREAT = 10
"""Divides a step that ends where a function is not finite, which leaves nothing to interpolate."""
LEAST_POSITIVE = 1e-300
"""The lower limit of an option that must not be 0."""


class Run:
    def __init__(self, functions: Functions, callback: Callback | None, maxiter: int | None, maxfev: int) -> None:
        self.functions, self.callback, self.maxiter, self.maxfev = functions, callback, maxiter, maxfev
        self.n, self.bounds, self.linear = len(functions.x0), functions.bounds, functions.linear
        self.has_linear_limits = bool(len(self.linear.A) or np.isfinite(self.bounds).any())
        self.nit = self.nfev = self.ngev = 0
        self.last = self.best = functions.x0, math.nan
        self.shares: list[float] = []
        self.shapes: dict[str, tuple[int, ...]] = {}
        self._where, self._known = b"", dict[str, "Array"]()
        self._differentiated = b""
        self._differences: dict[str, Differences] = {}
        self.trail, self.slope_error = Trail(self.n), np.zeros(self.n)
        """What rounding adds to a slope of F, if that comes from differences."""
        self._first = math.inf
        """F at the first feasible point."""
        self._latest: tuple[bytes, Array] | None = None

    def pieces(self, x: Array) -> Array:
        """The functions whose plain maximum is F: with absolute values, each comes with both signs."""
        self._latest = x.tobytes(), signed(self._evaluate("fun", x), self.functions.absolute)
        return self._latest[1]

    def jacobian(self, x: Array, f: Array | None = None) -> Array:
        """`f` are the pieces at x, unless they were the last to be asked for."""
        found = signed(self._differentiate("fun", self.functions.jac, x), self.functions.absolute)
        if f is None and self._latest and self._latest[0] == x.tobytes():
            f = self._latest[1]
        if f is not None:
            self.witness(x, f, found)
        return found

    def witness(self, x: Array, values: Array, gradients: Array) -> None:
        """Keep pieces at x, the top one among them, for the test of stationarity."""
        self.trail.add(x, values, gradients)

    def constraints(self, x: Array) -> Array:
        return self._evaluate("constraints", x) if self.functions.constraints else np.empty(0)

    def constraint_jacobian(self, x: Array) -> Array:
        if not self.functions.constraints:
            return np.empty((0, self.n))
        return self._differentiate("constraints", self.functions.constraints_jac, x)

    def value_and_subgradient(self, x: Array) -> tuple[float, Array]:
        """The subgradient is NaN where F is not finite."""
        f = self.pieces(x)
        return top(f), self.jacobian(x)[f.argmax()] if math.isfinite(top(f)) else np.full(self.n, np.nan)

    def clip(self, x: Array) -> Array:
        """Rounding must not take a step out of the bounds, where the functions may not be defined."""
        clipped: Array = np.clip(x, *self.bounds)
        return clipped

    def begin(self, x: Array, f: float, maxiter: int) -> None:
        """Take the first feasible point, and the method's own limit on iterations."""
        self.trail.visit(x)
        self.last, self._first = (x, f), f if math.isinf(self._first) else self._first
        if not self.best[1] <= f:
            self.best = self.last
        self.maxiter = maxiter if self.maxiter is None else self.maxiter
        if not math.isfinite(f):
            raise Stop("non-finite", "F is not finite at the start")

    def count_iteration(self) -> None:
        if self.maxiter is not None and self.nit >= self.maxiter:
            raise Stop("budget", f"maxiter = {self.maxiter} iterations are spent")
        self.nit += 1

    def accept(self, x: Array, f: float) -> None:
        """Take a new feasible iterate."""
        if not f > self._first:  # a nonmonotone step may be flung to where F has any slope
            self.trail.visit(x)
        self.last = x, f
        if f <= self.best[1]:
            self.best = self.last
        try:
            stop = self.callback is not None and self.callback(Iterate(x.copy(), f, self.nit, self.nfev, self.ngev))
        except StopIteration:
            stop = True
        if isinstance(stop, (bool, np.bool_)) and stop:
            raise Stop("stopped", "the callback asked to stop")
        if f < -_UNBOUNDED or np.abs(x).max() > _UNBOUNDED:
            raise Stop("unbounded", f"F has fallen to {f:.3g}, at a distance of {np.abs(x).max():.3g}")

    def result(self, status: Status, message: str, method: str) -> Result:
        x, f = self.last if status == "converged" else self.best
        share = float(np.mean(self.shares)) if self.shares else None
        return Result(x.copy(), float(f), self.nit, self.nfev, self.ngev, status, message, method, share)

    def visit(self, x: Array) -> None:
        """Count a point. Objective and constraints at one point, one after the other, count once."""
        if x.tobytes() != self._where:
            if self.nfev >= self.maxfev:
                raise Stop("budget", f"maxfev = {self.maxfev} evaluations are spent")
            self.nfev += 1
            self._where, self._known = x.tobytes(), {}

    def _evaluate(self, name: str, x: Array) -> Array:
        self.visit(x)
        if name not in self._known:
            values = real_array(getattr(self.functions, name)(x.copy()), "solve", f"the result of {name}")
            shape = self.shapes.setdefault(name, values.shape)
            if values.ndim > 1 or values.size == 0 or values.shape != shape:
                raise ShapeError(f"{name} must return a number, or a vector of one length, got shape {values.shape}")
            self._known[name] = values.astype(float).reshape(-1)
        return self._known[name]

    def _differentiate(self, name: str, exact: Function | None, x: Array) -> Array:
        self.ngev += x.tobytes() != self._differentiated
        self._differentiated = x.tobytes()
        if exact is None:
            return self._estimate(name, x)
        found, shape = real_array(exact(x.copy()), "solve", f"the derivative of {name}"), (*self.shapes[name], self.n)
        if found.shape != shape and not (math.prod(shape) == self.n and found.shape in ((self.n,), (1, self.n))):
            raise ShapeError(f"the derivative of {name} must have shape {shape}, got {found.shape}")
        return found.astype(float).reshape(-1, self.n)

    def _estimate(self, name: str, x: Array) -> Array:
        self._evaluate(name, x)
        centre = self._where, self._known
        if name not in self._differences:
            is_f = name == "fun" and not self.shapes[name]
            self._differences[name] = Differences(self.functions.x0, self.bounds, may_have_kinks=is_f)
        found = self._differences[name](lambda y: self._evaluate(name, y), x)
        if name == "fun":
            self.slope_error = self._differences[name].error
        self._where, self._known = centre
        return found


def size_of(x: Array) -> Array:
    """The unit in which each variable is measured."""
    size: Array = np.maximum(1, np.abs(x))
    return size


def top(f: Array) -> float:
    """F, with inf for a point that no line search may accept."""
    return float(f.max()) if np.isfinite(f.max()) else math.inf


def finite(a: Array, what: str = "a gradient") -> Array:
    if not np.isfinite(a).all():
        raise Stop("non-finite", f"{what} is not finite at an iterate")
    return a
