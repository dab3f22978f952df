"""What ``verbose=True`` prints."""

from __future__ import annotations

from typing import Any

from ._result import Iterate, Result
from ._shared.run import Callback


class IterationLog:
    """A callback that prints a line for each iterate, and then calls the user's."""

    def __init__(self, callback: Callback | None) -> None:
        self.callback = callback
        self.has_header = False

    def __call__(self, iterate: Iterate) -> Any:
        if not self.has_header:
            print(f"{'nit':>6} {'nfev':>7} {'ngev':>7} {'F':>23}")
            self.has_header = True
        print(f"{iterate.nit:6} {iterate.nfev:7} {iterate.ngev:7} {iterate.f:23.15e}", flush=True)
        return self.callback(iterate) if self.callback is not None else None


def print_result(r: Result) -> None:
    outcome = f"F = {r.f:.15g}, nit = {r.nit}, nfev = {r.nfev}, ngev = {r.ngev}, violation = {r.violation:.2g}"
    if r.optimality is not None:
        outcome += f", optimality = {r.optimality:.2g}"
    print(f"{r.method}: {r.status}: {r.message}\n{outcome}")
