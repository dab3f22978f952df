"""One result."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from .._optima.judging import FEASIBILITY

Key = tuple[str, str, str, int, int | None, int]


class Settings(NamedTuple):
    """What all rows of one file have in common. To a recorded row, only the last three apply."""

    budget: int = 10_000
    seed: int = 0
    spread: float = 0.1
    rtol: float | None = None
    atol: float | None = None
    feasibility: float = FEASIBILITY


@dataclass(frozen=True, eq=False)
class Row:
    """One solver on one problem from one start. Two rows are equal whatever their `seconds`."""

    solver: str
    problem: str
    """The id."""
    edition: str
    n: int
    q: int | None
    """The number of functions, if the problem scales with it."""
    start: int
    """0 for the published start."""
    status: str
    """"finished"; "budget" or "timeout" if we stopped it; "error" if it raised; "crashed" if its process ended."""
    verdict: str
    """"reached", "lower" or "missed"; "unknown" if the problem has no known optimum."""
    f: float
    """F(x), evaluated by us. NaN if it is not finite, or if there is no x."""
    violation: float
    f0: float
    """F at the start."""
    target: float
    tolerance: float
    """How far above `target` counts as reached."""
    nfev: int
    """The points at which the solver asked for values."""
    ngev: int
    """The points at which it asked for gradients or Hessians."""
    seconds: float
    message: str
    x: tuple[float, ...] = field(repr=False)
    """What the solver returned; or the best feasible point that it evaluated, if it returned none."""
    history: tuple[tuple[int, float], ...] = field(repr=False)
    """(nfev, F) at each improvement on the best feasible value."""
    ngev_history: tuple[int, ...] = field(default=(), repr=False)
    """ngev at each of them. Empty in a row that was stored without it."""
    counting: str = field(default="calls", repr=False, compare=False)
    """The rule: "points"; "calls" if each call was an evaluation; "incomplete" if some calls were not counted."""
    recorded: bool = field(default=False, repr=False, compare=False)
    """Whether `lvtest record` made it."""
    settings: Settings | None = field(default=None, repr=False, compare=False)
    """Those of its run, if they are known."""

    def __eq__(self, other: object) -> bool:
        """By text, in which NaN equals NaN."""
        return isinstance(other, Row) and repr(self._compared()) == repr(other._compared())

    def _compared(self) -> list[object]:
        return [getattr(self, each.name) for each in fields(self) if each.compare and each.name != "seconds"]

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def key(self) -> Key:
        return self.solver, self.problem, self.edition, self.n, self.q, self.start

    @property
    def solved(self) -> bool:
        return self.verdict in ("reached", "lower")

    @property
    def counted(self) -> bool:
        """False if the solver evaluated the problem by a route that we could not count."""
        moved_for_free = self.nfev + self.ngev == 0 and math.isfinite(self.f) and self.f != self.f0
        return self.counting != "incomplete" and not moved_for_free

    @property
    def failure(self) -> str:
        """What went wrong, in words; empty unless the status is "error", "crashed" or "timeout"."""
        verbs = {"error": "raised", "crashed": "crashed:", "timeout": "timed out:"}
        return f"{verbs[self.status]} {self.message}" if self.status in verbs else ""
