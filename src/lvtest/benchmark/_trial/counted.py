"""The problem as a solver sees it: with its evaluations counted, and without its optimum.

A single float64 point is counted in C, which also computes F for the history. Other input goes through `_counted`.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..._base.arrays import Array, frozen
from ..._base.inputs import indices, points
from ..._native.counters import GRADIENTS, HESSIANS, VALUES, count_point
from ..._native.sums import Members, Sums
from ..._problems.classes import DCProblem, MinimaxProblem, Problem
from .._problems import OPTIMUM_FIELDS, plain_class
from .meter import Meter

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..._problems.classes import Index

_HIDDEN = dict.fromkeys(OPTIMUM_FIELDS) | {"note": ""}


def counting_copy(p: Problem, x0: Array, meter: Meter, budget: int, seed: int) -> Counted:
    """A counting copy of p that starts at x0."""
    kind = {MinimaxProblem: CountedMinimax, DCProblem: CountedDC, Problem: Counted}[plain_class(p)]
    return _made(kind, _fields(p) | {"x0": x0, "_meter": meter, "budget": budget, "seed": seed})


def _made(kind: type[Counted], fields: dict[str, Any]) -> Counted:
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

    @cached_property
    def _state(self) -> Any:
        return self._meter.counters and self._meter.counters.state

    def value(self, x: ArrayLike, *, workers: int = 1) -> Any:
        if workers == 1 and (f := count_point(self._state, x, VALUES, None)) is not None:
            return f
        return self._counted(x, VALUES, None, lambda x: Problem.value(self, x, workers=workers), lambda f: f)

    __call__ = value

    def subgradient(self, x: ArrayLike, *, workers: int = 1) -> Array:
        if count_point(self._state, x, GRADIENTS, None) is None:
            x = self._counted(x, GRADIENTS)
        return Problem.subgradient(self, x, workers=workers)

    def value_and_subgradient(self, x: ArrayLike, *, workers: int = 1) -> tuple[Any, Array]:
        if count_point(self._state, x, VALUES | GRADIENTS, None) is not None:
            return Problem.value_and_subgradient(self, x, workers=workers)
        both: tuple[Any, Array] = self._counted(
            x,
            VALUES | GRADIENTS,
            None,
            lambda x: Problem.value_and_subgradient(self, x, workers=workers),
            lambda both: both[0],
        )
        return both

    def hessian(self, x: ArrayLike, *, workers: int = 1) -> Array:
        if count_point(self._state, x, HESSIANS, None) is None:
            x = self._counted(x, HESSIANS)
        return Problem.hessian(self, x, workers=workers)

    def _uncounted(self) -> Problem:
        fields = {name: value for name, value in _fields(self).items() if name not in ("budget", "seed", "_meter")}
        return plain_class(self)(**fields)

    def _counted(
        self,
        x: ArrayLike,
        asked: int,
        index: Index = None,
        evaluate: Callable[[Any], Any] = lambda x: x,
        f_in: Callable[[Any], Any] | None = None,
    ) -> Any:
        """Count the call, and return `evaluate(x)`. `f_in` extracts F from that result, to save an evaluation.

        A batch that exceeds the budget is counted up to the budget, as a loop over its points would.
        """
        array = points(x, self.n, str(self))
        chosen = None if index is None else indices(index, self._spec.pieces, str(self))
        flat = array.reshape(-1, self.n)
        charge = self._meter.count(flat, asked, chosen)
        if charge and charge.granted < len(flat):
            if charge.new_values:
                self._meter.consider(flat, Problem.value(self, flat[: charge.granted]), charge)
            self._meter.stop_solver()
        result = evaluate(array)
        if charge and charge.new_values:
            self._meter.consider(flat, f_in(result) if f_in else Problem.value(self, array), charge)
        return result

    def __eq__(self, other: object) -> bool:
        """Equal only within one trial. Otherwise a solver's cache could reuse another trial's evaluations."""
        return isinstance(other, Counted) and self._meter.path == other._meter.path

    def __hash__(self) -> int:
        return hash(self._meter.path)

    def __reduce__(self) -> tuple[Any, ...]:
        return _made, (type(self), _fields(self))


class CountedMinimax(Counted, MinimaxProblem):
    def partials(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Any:
        if count_point(self._state, x, VALUES, index) is None:
            x = self._counted(x, VALUES, index)
        return MinimaxProblem.partials(self, x, index, workers=workers)

    def jacobian(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Array:
        if count_point(self._state, x, GRADIENTS, index) is None:
            x = self._counted(x, GRADIENTS, index)
        return MinimaxProblem.jacobian(self, x, index, workers=workers)

    def hessians(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Array:
        if count_point(self._state, x, HESSIANS, index) is None:
            x = self._counted(x, HESSIANS, index)
        return MinimaxProblem.hessians(self, x, index, workers=workers)

    def _value_sums(
        self, x: Array, kind: int, level: float, t: float, workers: int, members: Members | None = None
    ) -> Sums:
        found: Sums = self._counted(
            x,
            VALUES,
            None,
            lambda x: MinimaxProblem._value_sums(self, x, kind, level, t, workers, members),
            lambda sums: sums.top,
        )
        return found

    def _derivative_sums(
        self, x: Array, kind: int, level: float, t: float, workers: int, members: Members | None = None
    ) -> Sums:
        return MinimaxProblem._derivative_sums(self, self._counted(x, GRADIENTS), kind, level, t, workers, members)


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CountedDC(Counted, DCProblem):
    def components(self, x: ArrayLike, *, workers: int = 1) -> Array:
        if count_point(self._state, x, VALUES, None) is None:
            x = self._counted(x, VALUES)
        return DCProblem.components(self, x, workers=workers)

    def component_subgradients(self, x: ArrayLike, *, workers: int = 1) -> Array:
        if count_point(self._state, x, GRADIENTS, None) is None:
            x = self._counted(x, GRADIENTS)
        return DCProblem.component_subgradients(self, x, workers=workers)


# A solver may test the name of its problem's class. Pickles use __qualname__, which is unchanged.
Counted.__name__ = "Problem"
CountedMinimax.__name__ = "MinimaxProblem"
CountedDC.__name__ = "DCProblem"
