"""Proves identities and inequalities of a formula for all real x, with SymPy."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import permutations
from typing import Any

import numpy as np
import sympy

from ..._core.problems.classes import Problem
from ...formulas._arithmetics import Symbols
from ...formulas._bound import Bound

_MAX_PAIRED = 3


def is_nonnegative(p: Problem) -> bool:
    """Whether SymPy shows f >= 0 for a piece f; or, with few pieces, f + k g >= 0 for two, where k = 1, 2 or 3."""
    _, pieces = _pieces(p)
    if isinstance(pieces[0], sympy.Max):
        pieces = list(pieces[0].args)
    if any(piece.is_extended_nonnegative for piece in pieces):
        return True
    pairs = permutations(pieces, 2) if len(pieces) <= _MAX_PAIRED else ()
    return any(sympy.expand(f + k * g).is_extended_nonnegative for f, g in pairs for k in range(1, _MAX_PAIRED + 1))


def is_constant_along(p: Problem, chosen: Collection[int], direction: Sequence[int]) -> bool:
    """Whether these pieces of `Bound.pieces` stay the same when x moves in this direction."""
    x, pieces = _pieces(p)
    step = sympy.Dummy(real=True)
    moved = {entry: entry + step * d for entry, d in zip(x, direction, strict=True)}
    return all(sympy.cancel(pieces[k].xreplace(moved) - pieces[k]) == 0 for k in chosen)


def _pieces(p: Problem) -> tuple[Any, list[Any]]:
    x = np.array(sympy.symbols(f"x1:{p.n + 1}", real=True))
    return x, Bound(p, Symbols()).pieces(x)
