"""One result."""

from __future__ import annotations

from dataclasses import dataclass, field

Key = tuple[str, str, str, int, int | None, int]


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
    """"finished", "budget" if we stopped the solver, or "error" if it raised."""
    verdict: str
    """"reached", "lower" or "missed"; "unknown" if the problem has no known optimum."""
    f: float
    """F(x), evaluated by us. NaN if it is not finite, or after an error."""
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

    def __eq__(self, other: object) -> bool:
        """By text, in which NaN equals NaN."""
        return isinstance(other, Row) and repr(vars(self) | {"seconds": 0}) == repr(vars(other) | {"seconds": 0})

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def key(self) -> Key:
        return self.solver, self.problem, self.edition, self.n, self.q, self.start

    @property
    def solved(self) -> bool:
        return self.verdict in ("reached", "lower")
