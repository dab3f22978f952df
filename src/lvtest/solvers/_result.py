"""What a solver reports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from .._base.arrays import Array

Status = Literal["converged", "stalled", "budget", "stopped", "qp-failed", "non-finite", "infeasible", "unbounded"]


@dataclass(frozen=True, eq=False)
class Iterate:
    """What a callback gets after each iteration."""

    x: Array
    f: float
    nit: int
    nfev: int
    """The points at which any function was evaluated, those of finite differences included."""
    ngev: int
    """The points at which derivatives were evaluated or estimated."""


@dataclass(frozen=True, eq=False)
class Result(Iterate):
    """The last iterate after convergence, and otherwise the best one."""

    status: Status
    message: str
    method: str
    active_share: float | None = None
    """Of a smoothing method: the mean fraction of the partial functions that it differentiated."""

    @property
    def success(self) -> bool:
        return self.status == "converged"


class Stop(Exception):
    """Ends a run, from wherever its end is noticed."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message


class Ended(Stop):
    """The method has ended by itself, at the run's last iterate. Restarts have yet to confirm that point.

    `accuracy` is the relative error in F that its stopping rule allows. It is None if that rule is not met, and the
    method could merely make no further progress, as when a line search fails.
    """

    def __init__(self, message: str, accuracy: float | None) -> None:
        super().__init__("converged", message)
        self.accuracy = accuracy
