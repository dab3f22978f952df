"""Second-order forward differentiation of a formula, over any kind of number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...formulas._arithmetics import Arithmetic


class UndecidedError(ArithmeticError):
    """The balls overlap, so a comparison cannot be decided."""


class Jet:
    """A value `f`, its gradient `g` by index, and its Hessian `h` by (i, j) with i <= j.

    An entry that is absent is zero by the form of the expression, so an empty `h` shows that it is affine.
    """

    __slots__ = ("f", "g", "h")

    def __init__(self, f: Any, g: dict[int, Any], h: dict[tuple[int, int], Any]) -> None:
        self.f, self.g, self.h = f, g, h

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Jet):
            return Jet(self.f + other.f, _sum(self.g, other.g), _sum(self.h, other.h))
        return NotImplemented if isinstance(other, np.ndarray) else Jet(self.f + other, self.g, self.h)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        if not isinstance(other, Jet):
            return Jet(self.f * other, _scaled(self.g, other), _scaled(self.h, other))
        h = _sum(_scaled(self.h, other.f), _scaled(other.h, self.f))
        for i, a in self.g.items():
            for j, b in other.g.items():
                at = (i, j) if i <= j else (j, i)
                h[at] = h.get(at, 0) + (2 * a * b if i == j else a * b)
        return Jet(self.f * other.f, _sum(_scaled(self.g, other.f), _scaled(other.g, self.f)), h)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def chain(self, f: Any, slope: Any, curvature: Any) -> Jet:
        """A function of this jet, from that function's value and two derivatives."""
        h = _scaled(self.h, slope)
        entries = sorted(self.g.items())
        for k, (i, a) in enumerate(entries):
            bent = curvature * a
            for j, b in entries[k:]:
                h[i, j] = h.get((i, j), 0) + bent * b
        return Jet(f, _scaled(self.g, slope), h)

    def gradient(self, n: int) -> list[Any]:
        return [self.g.get(i, 0) for i in range(n)]

    def hessian(self, n: int) -> list[list[Any]]:
        return [[self.h.get((min(i, j), max(i, j)), 0) for j in range(n)] for i in range(n)]


def _scaled(entries: dict[Any, Any], factor: Any) -> dict[Any, Any]:
    return {at: entry * factor for at, entry in entries.items()}


def _sum(a: dict[Any, Any], b: dict[Any, Any]) -> dict[Any, Any]:
    total, rest = (dict(a), b) if len(a) >= len(b) else (dict(b), a)
    for at, entry in rest.items():
        total[at] = total[at] + entry if at in total else entry
    return total


def as_jet(u: Any) -> Jet:
    return u if isinstance(u, Jet) else Jet(u, {}, {})


_DERIVATIVES: dict[str, Callable[[Any, Any, Any], tuple[Any, Any]]] = {  # the first two at u, where the value is y
    "arctan": lambda call, u, y: (1 / (1 + u * u), -2 * u / (1 + u * u) ** 2),
    "cos": lambda call, u, y: (-call("sin", u), -y),
    "exp": lambda call, u, y: (y, y),
    "log": lambda call, u, y: (1 / u, -1 / (u * u)),
    "sin": lambda call, u, y: (call("cos", u), -y),
    "sinh": lambda call, u, y: (call("sqrt", 1 + y * y), y),
    "sqrt": lambda call, u, y: (1 / (2 * y), -1 / (4 * u * y)),
}


class Jets(Arithmetic):
    """Jets, and constants of the arithmetic `base`. A maximum is the first piece that is certainly the largest."""

    def __init__(self, base: Arithmetic) -> None:
        self.base = base

    def variables(self, x: Sequence[Any]) -> Any:
        return np.array([Jet(entry, {i: self.number(1)}, {}) for i, entry in enumerate(x)], dtype=object)

    def number(self, value: str | int | float) -> Any:
        return self.base.number(value)

    def pi(self) -> Any:
        return self.base.pi()

    def call(self, name: str, u: Any) -> Any:
        if not isinstance(u, Jet):
            return self.base.call(name, u)
        y = self.base.call(name, u.f)
        return u.chain(y, *_DERIVATIVES[name](self.base.call, u.f, y))

    def hypot(self, u: Any, v: Any) -> Any:
        square = as_jet(u * u + v * v)
        y = self.base.hypot(as_jet(u).f, as_jet(v).f)
        return square.chain(y, *_DERIVATIVES["sqrt"](self.base.call, square.f, y))

    def divide(self, u: Any, v: Any) -> Any:
        if not isinstance(u, Jet) and not isinstance(v, Jet):
            return self.base.divide(u, v)
        product = u * self.power(v, -1)
        return Jet(as_jet(u).f / as_jet(v).f, product.g, product.h)

    def power(self, u: Any, p: Any) -> Any:
        if isinstance(p, Jet):
            return self.call("exp", p * self.call("log", u))
        if not isinstance(u, Jet):
            return self.base.power(u, p)
        if isinstance(p, int) and p in (0, 1):
            return u if p else self.number(1)
        f, first, second = (self.base.power(u.f, p - k) for k in range(3))
        return u.chain(f, p * first, p * (p - 1) * second)

    def absolute(self, u: Any) -> Any:
        return self.largest([u, -u]) if isinstance(u, Jet) else self.base.absolute(u)

    def largest(self, pieces: Sequence[Any]) -> Any:
        values = [as_jet(piece).f for piece in pieces]
        top = max(range(len(values)), key=lambda k: values[k])
        if not all(values[top] >= value for k, value in enumerate(values) if k != top):
            raise UndecidedError("no one piece of a maximum is the largest")
        return pieces[top]

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        value = as_jet(excess).f
        if not (value < 0 or value >= 0):
            raise UndecidedError("the point is on the border between two cases")
        return below if value < 0 else otherwise
