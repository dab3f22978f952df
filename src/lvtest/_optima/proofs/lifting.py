"""The epigraph form of a problem near one point: minimise the objective, subject to every row <= 0.

Each maximum, absolute value or distance that has a kink there becomes a further variable t, with rows piece - t <= 0.
With t set to that maximum, a feasible x is feasible here too, and the objective is F(x).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from flint import arb

from ..._core.problems.classes import MinimaxProblem, Problem
from ...formulas._arithmetics import Balls
from ...formulas._bound import Bound
from .jets import Jet, Jets, as_jet

NEAR = 1e-7
"""Pieces within this relative distance are treated as tied. It affects whether a proof succeeds, not its validity."""
_DIRECTIONS = 32
"""A distance that vanishes is bounded below by its projections on so many directions."""


class ProofError(ArithmeticError):
    """The proof failed. The claim may still be true."""


class Row(NamedTuple):
    """Identifies a row, which is one constraint of the epigraph form."""

    group: int | str
    """The place of a choice within F; or "F" for a piece of a minimax problem, "constraint" or "-constraint"."""
    number: int

    def __str__(self) -> str:
        return f"row {self.number} of {self.group!r}"


def pieces_among(rows: Iterable[Row]) -> list[int]:
    return [row.number for row in rows if row.group == "F"]


class Programme(NamedTuple):
    objective: Jet
    rows: dict[Row, Jet]
    size: int
    """The number of variables: those of x, then each t."""
    everywhere: bool
    """Whether it is the same problem at any x: no branch depended on x, and no distance was approximated."""


class Lifting(Jets):
    """Calling it gives the programme over the balls x. The first call fixes which choices are kinks."""

    def __init__(self, p: Problem, every_choice: bool = False) -> None:
        super().__init__(Balls())
        self.p = p
        self.every_choice = every_choice
        self.kinks: dict[int, bool] = {}
        self.bound = Bound(p, self)

    def __call__(self, x: Sequence[Any], among: Sequence[int] = ()) -> Programme:
        """With `among`, the objective of a minimax problem is the largest of those pieces alone, and so at most F."""
        self.rows: dict[Row, Jet] = {}
        self.choices = 0
        self.size = len(x)
        self.everywhere = True
        variables = self.variables(x)
        pieces = self.bound.pieces(variables)
        objective = pieces[0]
        if isinstance(self.p, MinimaxProblem):
            objective = self._level("F", pieces, self._top([pieces[k] for k in among] or pieces))
        for k, (excess, relation) in enumerate(self.bound.constraints(variables)):
            self.rows[Row("constraint", k)] = excess
            if relation == "==":
                self.rows[Row("-constraint", k)] = -excess
        return Programme(objective, self.rows, self.size, self.everywhere)

    def largest(self, pieces: Sequence[Any]) -> Any:
        top = self._top(pieces)
        tied = sum(top - as_jet(piece).f < NEAR * (1 + abs(top)) for piece in pieces)
        if self._is_kink(tied > 1):
            return self._level(self.choices, pieces, top)
        self.everywhere = False
        return super().largest(pieces)

    def hypot(self, u: Any, v: Any) -> Any:
        """A partial function is smooth where it is active."""
        self.everywhere = False
        distance = self.base.hypot(as_jet(u).f, as_jet(v).f)
        if isinstance(self.p, MinimaxProblem) or not self._is_kink(distance < NEAR):
            return super().hypot(u, v)
        angles = (2 * arb.pi() * k / _DIRECTIONS for k in range(_DIRECTIONS))
        return self._level(self.choices, [u * angle.cos() + v * angle.sin() for angle in angles], distance)

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        self.everywhere &= not isinstance(excess, Jet)
        return super().choose(excess, below, otherwise)

    def _top(self, pieces: Sequence[Any]) -> Any:
        return self.base.largest([as_jet(piece).f for piece in pieces])

    def _is_kink(self, seems_so: bool) -> bool:
        self.choices += 1
        return self.kinks.setdefault(self.choices, seems_so or self.every_choice)

    def _level(self, group: int | str, pieces: Sequence[Any], value: Any) -> Jet:
        t = Jet(value, {self.size: arb(1)}, {})
        self.size += 1
        self.rows |= {Row(group, k): piece - t for k, piece in enumerate(pieces)}
        return t
