"""The problem as a solver sees it: with its evaluations counted, and without its optimum."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import frozen
from .._base.inputs import points
from .._problems.classes import Problem

if TYPE_CHECKING:
    from .._base.arrays import Array

_COSTS = {  # values, derivatives
    "value": (1, 0),
    "__call__": (1, 0),
    "partials": (1, 0),
    "value_and_subgradient": (1, 1),
    "subgradient": (0, 1),
    "jacobian": (0, 1),
    "hessian": (0, 1),
    "hessians": (0, 1),
    "components": (1, 0),
    "component_subgradients": (0, 1),
    "_value_sums": (1, 0),
    "_derivative_sums": (0, 1),
}
_F_IN: dict[str, Callable[[Any], Any]] = {  # the results that hold F, so that it is not evaluated again
    "value": lambda f: f,
    "__call__": lambda f: f,
    "value_and_subgradient": lambda both: both[0],
    "_value_sums": lambda sums: sums.top,
}


class BudgetSpent(BaseException):
    """Stops a solver. Not an Exception, which a solver might swallow."""


class Meter:
    """Counts the evaluations of one run, and keeps its best feasible point."""

    def __init__(self, p: Problem, budget: int, feasibility: float) -> None:
        self.p, self.budget, self.feasibility = p, budget, feasibility
        self.nfev = self.ngev = 0
        self.best_x: Array | None = None
        self.history: list[tuple[int, float]] = []

    def view(self, x0: Array) -> Problem:
        """An object of p's class that starts at x0."""
        methods = {name: self._counted(name) for name in _COSTS if hasattr(self.p, name)}
        fields = {each.name: getattr(self.p, each.name) for each in dataclasses.fields(self.p)}
        hidden = dict.fromkeys(("f_printed", "f_opt", "x_opt", "residual_opt", "erratum")) | {"note": ""}
        view: Problem = type(type(self.p).__name__, (type(self.p),), methods)(**fields | hidden | {"x0": frozen(x0)})
        return view

    def _counted(self, name: str) -> Callable[..., Any]:
        method, (values, derivatives) = getattr(self.p, name), _COSTS[name]

        def counted(view: Problem, x: Any, *args: Any, **keywords: Any) -> Any:
            x = points(x, self.p.n, str(self.p))
            count = x.size // self.p.n
            if max(self.nfev + values * count, self.ngev + derivatives * count) > self.budget:
                raise BudgetSpent
            result = method(x, *args, **keywords)
            if values:
                f = _F_IN[name](result) if name in _F_IN else self.p.value(x)
                for i in np.flatnonzero(np.ravel(f) < self.best):
                    self.offer(x.reshape(-1, self.p.n)[i], float(np.ravel(f)[i]), self.nfev + int(i) + 1)
            self.nfev += values * count
            self.ngev += derivatives * count
            return result

        return counted

    @property
    def best(self) -> float:
        return self.history[-1][1] if self.history else math.inf

    def offer(self, x: Array, f: float, nfev: int) -> None:
        if -math.inf < f < self.best and self.p.violation(x) <= self.feasibility:
            self.best_x = x.astype(np.float64)
            self.history.append((nfev, f))
