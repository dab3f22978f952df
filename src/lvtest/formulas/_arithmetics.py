"""What the numbers and functions of a formula mean in floats, mpmath, SymPy and Arb."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from .._core.base.errors import InputTypeError
from .._support.optional import require

FUNCTIONS = "arctan", "cos", "exp", "lgamma", "log", "sin", "sinh", "sqrt"
_GUARD_BITS = 100
"""Extra precision for mpmath. Near its minimiser, Watson loses 16 digits to cancellation."""


class Comparison(NamedTuple):
    """`excess` < 0, <= 0 or == 0."""

    excess: Any
    relation: str


class Arithmetic:
    """A kind of number. The methods take single numbers, and `names` applies them elementwise to arrays."""

    def number(self, value: str | int | float) -> Any:
        """The exact value of a decimal, an integer or a float."""
        raise NotImplementedError

    def pi(self) -> Any:
        raise NotImplementedError

    def call(self, name: str, u: Any) -> Any:
        """One of FUNCTIONS."""
        raise NotImplementedError

    def largest(self, pieces: Sequence[Any]) -> Any:
        raise NotImplementedError

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        return below if excess < 0 else otherwise

    def absolute(self, u: Any) -> Any:
        return abs(u)

    def hypot(self, u: Any, v: Any) -> Any:
        return self.call("sqrt", self.power(u, 2) + self.power(v, 2))

    def divide(self, u: Any, v: Any) -> Any:
        return u / v

    def power(self, u: Any, p: Any) -> Any:
        """p is an int or a number."""
        return u**p

    def evaluate(self, run: Callable[[], Any]) -> Any:
        return run()

    def exact(self, u: Any) -> Any:
        """A number or an array, with its integers made numbers."""
        return _elementwise(lambda u: self.number(int(u)) if isinstance(u, int | np.integer) else u, 1)(u)

    def read(self, entries: Any) -> Any:
        """A user's x, in which floats may stand among the numbers."""
        return self.exact(_elementwise(lambda u: self.number(float(u)) if isinstance(u, _FLOATS) else u, 1)(entries))

    def names(self) -> dict[str, Any]:
        """The functions and constants that the text of a formula may use."""

        def each(operation: Callable[..., Any]) -> Callable[..., Any]:
            return lambda *operands: _elementwise(operation, len(operands))(*map(self.exact, operands))

        def power(u: Any, p: Any) -> Any:
            return u**p if type(u) is type(p) is int and p >= 0 else _elementwise(self.power, 2)(self.exact(u), p)

        def where(condition: Comparison, below: Any, otherwise: Any) -> Any:
            assert condition.relation == "<", "a formula chooses by a strict inequality"
            return each(self.choose)(condition.excess, below, otherwise)

        return {name: each(partial(self.call, name)) for name in FUNCTIONS} | {
            "pi": self.pi(),
            "float": self.number,
            "linspace": lambda a, b, count: a + each(self.divide)((b - a) * np.arange(count), count - 1),
            "abs": each(self.absolute),
            "hypot": each(self.hypot),
            "max": lambda *pieces: self.largest(list(self.exact(np.hstack(pieces)))),
            "maximum": each(lambda u, v: self.largest([u, v])),
            "where": where,
            "_divide": each(self.divide),
            "_power": power,
            "_compare": _compare,
        }


_FLOATS = float, np.float32, np.float16


def _elementwise(operation: Callable[..., Any], operands: int) -> Callable[..., Any]:
    spread: Callable[..., Any] = np.frompyfunc(operation, operands, 1)
    return spread


def _compare(left: Any, relation: str, right: Any) -> Comparison:
    return Comparison(right - left if ">" in relation else left - right, relation.replace(">", "<"))


class Floats(Arithmetic):
    """NumPy's binary64 arithmetic, on whole arrays."""

    def exact(self, u: Any) -> Any:
        array = np.asarray(u, dtype=np.float64)
        return array if array.ndim else float(array)

    def largest(self, pieces: Sequence[Any]) -> Any:
        return np.max(pieces)

    def names(self) -> dict[str, Any]:
        return {
            "max": lambda *pieces: np.hstack(pieces).max(),  # Python's would drop a NaN
            "where": lambda condition, below, otherwise: np.where(condition.excess < 0, below, otherwise),
            "_divide": np.divide,
            "_power": operator.pow,
            "_compare": _compare,
        }


class Multiprecision(Arithmetic):
    """mpmath. Outside a function's domain it gives NaN, as floats do, and no complex number or exception."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def number(self, value: str | int | float) -> Any:
        return self.context.mpf(value)

    def pi(self) -> Any:
        return +self.context.pi

    def call(self, name: str, u: Any) -> Any:
        return self._real(getattr(self.context, {"arctan": "atan", "lgamma": "loggamma"}.get(name, name))(u))

    def largest(self, pieces: Sequence[Any]) -> Any:
        return self.context.nan if any(map(self.context.isnan, pieces)) else max(pieces)

    def divide(self, u: Any, v: Any) -> Any:
        return u * self.context.inf if v == 0 else u / v

    def power(self, u: Any, p: Any) -> Any:
        return self.context.inf if u == 0 and p < 0 else self._real(u**p)

    def evaluate(self, run: Callable[[], Any]) -> Any:
        with self.context.extraprec(_GUARD_BITS):
            found = run()
        return +found

    def _real(self, u: Any) -> Any:
        return u if isinstance(u, self.context.mpf) else self.context.nan


class Symbols(Arithmetic):
    """SymPy."""

    def __init__(self) -> None:
        self.sympy = require("sympy", "exact")

    def number(self, value: str | int | float) -> Any:
        return self.sympy.Rational(value)

    def pi(self) -> Any:
        return self.sympy.pi

    def call(self, name: str, u: Any) -> Any:
        if name == "lgamma":
            return self.sympy.loggamma(u, evaluate=False)  # or it would write out 100000!
        return getattr(self.sympy, {"arctan": "atan"}.get(name, name))(u)

    def largest(self, pieces: Sequence[Any]) -> Any:
        """To compare symbols pair by pair would take minutes on TR48."""
        return self.sympy.Max(*pieces, evaluate=all(piece.is_number for piece in pieces))

    def absolute(self, u: Any) -> Any:
        return self.sympy.Abs(u, evaluate=u.is_number)

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        return self.sympy.Piecewise((below, excess < 0), (otherwise, True))


class Balls(Arithmetic):
    """Arb, through python-flint. A result contains the formula's value at every point of the balls x."""

    def __init__(self) -> None:
        self.arb = require("flint", "exact", "python-flint").arb

    def number(self, value: str | int | float) -> Any:
        return self.arb(value)

    def pi(self) -> Any:
        return self.arb.pi()

    def call(self, name: str, u: Any) -> Any:
        return getattr(u, {"arctan": "atan"}.get(name, name))()

    def largest(self, pieces: Sequence[Any]) -> Any:
        return reduce(self.arb.max, pieces)

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        if excess < 0:
            return below
        if excess >= 0:
            return otherwise
        return below.union(otherwise)  # the ball has points of both signs

    def hypot(self, u: Any, v: Any) -> Any:
        return (u * u + v * v).nonnegative_part().sqrt()

    def power(self, u: Any, p: Any) -> Any:
        """Arb's own power of a ball around 0 is NaN."""
        if isinstance(p, int) and p > 0 and u.contains(0):
            return reduce(operator.mul, [u] * p)
        return u**p


def arithmetic_of(entries: Any) -> Arithmetic | None:
    """The arithmetic that a user's x asks for, or None for floats."""
    kinds = {type(u): u for u in entries.flat if type(u) is not int and not isinstance(u, (np.integer, *_FLOATS))}
    found = {_package(u): u for u in kinds.values()}
    if found.keys() <= {None}:
        if exact := [u for u in kinds.values() if isinstance(u, Fraction | Decimal)]:
            raise InputTypeError(f"{exact[0]!r} would be rounded to a float; use sympy.Rational or mpmath.mpf")
        return None
    if len(found) > 1:
        names = " and ".join(sorted(type(u).__name__ for u in found.values()))
        raise InputTypeError(f"formulas.evaluate takes x in one arithmetic, got {names}")
    ((package, u),) = found.items()
    if package == "mpmath":
        return Multiprecision(u.context)
    if package == "sympy":
        return Symbols()
    return Balls()


def _package(u: Any) -> str | None:
    if type(u).__name__ in ("mpf", "constant") and hasattr(u, "context"):
        return "mpmath"
    if any(kind.__name__ == "Expr" and kind.__module__.startswith("sympy.") for kind in type(u).__mro__):
        return "sympy"
    return "flint" if type(u).__name__ == "arb" else None
