"""An inner run, on a subproblem that is built from the problem of an outer run."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..._core.base.arrays import Array
from .._result import Result, Stop
from .functions import Functions
from .outcome import result_of
from .run import Callback, Run


def run_within(
    functions: Functions, method: Callable[[Run], Any], callback: Callback | None = None, sizes: Array | None = None
) -> Result:
    """Run `method` on `functions`, which evaluate through the outer run.

    The outer run therefore counts the evaluations and enforces the budget, and a `Stop` that it raises is passed on.
    The status "converged" of the result only says that the method stopped by itself: no restart has tested it.
    """
    outer_stops: list[Stop] = []

    def watch(function: Any) -> Any:
        def call(argument: Any) -> Any:
            try:
                return function(argument)
            except Stop as stop:
                outer_stops.append(stop)
                raise

        return function and call

    names = ("fun", "jac", "constraints", "constraints_jac")
    functions = functions._replace(**{name: watch(getattr(functions, name)) for name in names})
    inner = Run(functions, watch(callback), None, math.inf)
    inner.sizes = sizes
    try:
        method(inner)
    except Stop as stop:
        if outer_stops:
            raise
        return result_of(inner, stop, "")
    raise AssertionError("a method ends by raising Stop")
