"""A run within a run, on a problem made from the outer one's."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ._functions import Functions
from ._result import Result, Stop
from ._run import Callback, Run

_ENDLESS = 1 << 62


def run_within(functions: Functions, method: Callable[[Run], Any], callback: Callback | None = None) -> Result:
    """The functions evaluate through the outer run, which counts and keeps the budget. Its stops pass through."""
    inner = Run(functions, callback, None, _ENDLESS)
    outer_stops: list[Stop] = []

    def watched(function: Any) -> Any:
        def call(argument: Any) -> Any:
            try:
                return function(argument)
            except Stop as stop:
                outer_stops.append(stop)
                raise

        return function and call

    names = ("fun", "jac", "constraints", "constraints_jac")
    inner.functions = functions._replace(**{name: watched(getattr(functions, name)) for name in names})
    inner.callback = watched(callback)
    try:
        method(inner)
    except Stop as stop:
        if outer_stops:
            raise
        return inner.result(stop.status, stop.message, "")
    raise AssertionError("a method ends by raising Stop")
