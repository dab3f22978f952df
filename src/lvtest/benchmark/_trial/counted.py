"""The problem as a solver sees it: with the counters of its trial, and without its optimum."""

from __future__ import annotations

import dataclasses
from typing import Any

from ..._core.base.arrays import Array, frozen
from ..._core.problems.classes import DCProblem, MinimaxProblem, Problem
from .._problems import OPTIMUM_FIELDS, plain_class
from .meter import Meter

_HIDDEN = dict.fromkeys(OPTIMUM_FIELDS) | {"note": "", "_as_built": None}
"""The fields that could tell a solver the optimum, with the values that it sees in their place."""


def counting_copy(p: Problem, x0: Array, meter: Meter, budget: int, seed: int) -> Counted:
    """A counting copy of p that starts at x0."""
    kind = {MinimaxProblem: CountedMinimax, DCProblem: CountedDC, Problem: Counted}[plain_class(p)]
    fields = _fields(p) | {"x0": x0, "_meter": meter, "budget": budget, "seed": seed}
    return _made(kind, fields)


def _made(kind: type[Counted], fields: dict[str, Any]) -> Counted:
    """Also rebuilds a pickled copy, whose x0 may have become writable."""
    fields["x0"] = frozen(fields["x0"])
    return kind(**fields)


def _fields(p: Problem) -> dict[str, Any]:
    """The fields of p. The hidden ones are not read, since x_opt may take long to compute."""
    return {each.name: getattr(p, each.name) for each in dataclasses.fields(p) if each.name not in _HIDDEN} | _HIDDEN


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Counted(Problem):
    """The problem that a solver gets in a benchmark: it counts evaluations, and hides the optimum.

    Attributes
    ----------
    budget : int
        The limit on the points at which the solver may ask for values, and separately on those for derivatives.
    seed : int
        A seed for the solver's random numbers in this trial, from 1 to 2**31 - 1.
    """

    budget: int
    seed: int
    _meter: Meter

    def _new_tally(self) -> object:
        return self._meter.counters.memory if self._meter.counters else False

    def _refuse_call(self) -> None:
        self._meter.refuse_call()

    def __eq__(self, other: object) -> bool:
        """Equal only within one trial. Otherwise a solver's cache could reuse another trial's evaluations."""
        return isinstance(other, Counted) and self._meter.path == other._meter.path

    def __hash__(self) -> int:
        return hash(self._meter.path)

    def __reduce__(self) -> tuple[Any, ...]:
        return _made, (type(self), _fields(self))


class CountedMinimax(Counted, MinimaxProblem):
    """A counting `MinimaxProblem`."""


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CountedDC(Counted, DCProblem):
    """A counting `DCProblem`."""
