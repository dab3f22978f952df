"""Shows that a formula is convex on all of R^n, by running it on curvature classes (`Shape`) in place of numbers."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from flint import arb

from ..._core.problems.classes import Problem
from ...formulas._arithmetics import Balls
from ...formulas._bound import Bound
from .bounds import is_positive_definite
from .jets import Jet

_NOTHING, _CONVEX, _UNKNOWN = range(3)


@dataclass(frozen=True)
class Shape:
    """A function as a quadratic plus a remainder, `rest`, which is zero, convex or unknown.

    After a maximum it is the largest of several such, and the Hessian of `quadratic` contains those of them all.
    """

    quadratic: Jet
    rest: int
    built_convex: bool
    """Whether each term is convex. That also covers a square such as (x1 + x2)^2, whose Hessian is singular."""

    @property
    def affine(self) -> bool:
        return self.rest == _NOTHING and not self.quadratic.h

    @property
    def convex(self) -> bool:
        if self.built_convex or self.rest == _UNKNOWN:
            return self.built_convex
        h = self.quadratic.h
        used = sorted({i for at in h for i in at})
        return is_positive_definite([[h.get((min(i, j), max(i, j)), 0) for j in used] for i in used])

    def __add__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        other = _shape(other)
        rest = max(self.rest, other.rest)
        return Shape(self.quadratic + other.quadratic, rest, self.built_convex and other.built_convex)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        if isinstance(other, Shape):
            return Shape(self.quadratic * other.quadratic, _NOTHING, False) if self.affine and other.affine else _ANY
        if other >= 0 or self.affine:
            return Shape(self.quadratic * other, self.rest, self.built_convex)
        return Shape(self.quadratic * other, _NOTHING, False) if self.rest == _NOTHING else _ANY

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other


_ANY = Shape(Jet(0, {}, {}), _UNKNOWN, False)
_SOME_CONVEX = Shape(Jet(0, {}, {}), _CONVEX, True)


def _shape(u: Any) -> Shape:
    return u if isinstance(u, Shape) else Shape(Jet(u, {}, {}), _NOTHING, True)


class Shapes(Balls):
    """Shapes, with balls for constants."""

    def call(self, name: str, u: Any) -> Any:
        if not isinstance(u, Shape):
            return super().call(name, u)
        return _SOME_CONVEX if name == "exp" and u.convex else _ANY

    def divide(self, u: Any, v: Any) -> Any:
        return _ANY if isinstance(v, Shape) else u * (1 / v)

    def power(self, u: Any, p: Any) -> Any:
        if not isinstance(u, Shape):
            return _ANY if isinstance(p, Shape) else super().power(u, p)
        if not (u.affine and isinstance(p, int) and p > 0 and p % 2 == 0):
            return _ANY
        return Shape(u.quadratic * u.quadratic, _NOTHING, True) if p == 2 else _SOME_CONVEX

    def absolute(self, u: Any) -> Any:
        return self.largest([u, -u]) if isinstance(u, Shape) else super().absolute(u)

    def hypot(self, u: Any, v: Any) -> Any:
        return _SOME_CONVEX if _shape(u).affine and _shape(v).affine else _ANY

    def largest(self, pieces: Sequence[Any]) -> Any:
        shapes = [_shape(piece) for piece in pieces]
        if all(shape.convex for shape in shapes):
            return _SOME_CONVEX
        hessians = [shape.quadratic.h for shape in shapes]
        hull = {at: reduce(arb.union, (arb(h.get(at, 0)) for h in hessians)) for h in hessians for at in h}
        return Shape(Jet(0, {}, hull), max(_CONVEX, *(shape.rest for shape in shapes)), False)

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        if any(isinstance(u, Shape) for u in (excess, below, otherwise)):
            return _ANY
        return super().choose(excess, below, otherwise)


def is_convex(p: Problem, pieces: Collection[int]) -> bool:
    """Whether the rules show these pieces of `Bound.pieces` to be convex. False proves nothing."""
    x = np.array([Shape(Jet(arb(0), {i: arb(1)}, {}), _NOTHING, True) for i in range(p.n)])
    shapes = Bound(p, Shapes()).pieces(x)
    return all(_shape(shapes[k]).convex for k in pieces)
