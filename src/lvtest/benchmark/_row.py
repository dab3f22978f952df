"""The result of one trial, and the settings of its run."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from .._optima.judging import FEASIBILITY

Key = tuple[str, str, str, int, int | None, int]


class Settings(NamedTuple):
    """The settings that all rows of a file have in common. Only the last three apply to a recorded row."""

    budget: int = 10_000
    seed: int = 0
    spread: float = 0.1
    rtol: float | None = None
    atol: float | None = None
    feasibility: float = FEASIBILITY


@dataclass(frozen=True, eq=False)
class Row:
    """The result of one trial: one solver on one problem from one start.

    Rows are immutable. Their equality ignores `seconds`, `counting`, `recorded` and `settings`, and takes NaN to equal
    NaN. ``pandas.DataFrame(rows)`` makes a table of them.

    Attributes
    ----------
    solver : str
        The solver's name.
    problem : str
        The problem's id, such as "test06/1".
    edition : str
        The problem's edition.
    n : int
        The number of variables.
    q : int or None
        The number of functions, if the problem scales with it.
    start : int
        0 for the published start, and 1, 2, ... for the others.
    status : {"finished", "budget", "timeout", "error", "crashed"}
        How the trial ended: the solver returned; it was stopped at the budget; it was stopped at the time limit; it
        raised an exception; or its process ended.
    verdict : {"reached", "lower", "missed", "unknown"}
        "reached" if x is feasible and ``f <= target + tolerance``. "lower" passes too: `f` is below the problem's
        ``f_opt``, the minimum reached from the published start. "missed" otherwise, and also if x has diverged or the
        trial ended in an error, a crash or a timeout. "unknown" if the problem has no known optimum.
    f : float
        F(x), as lvtest evaluates it. NaN if it is not finite, or if there is no x.
    violation : float
        The largest constraint violation at x. NaN if it is not finite, or if there is no x.
    f0 : float
        F at the start of this trial.
    target : float
        The value to reach: the published one, or ``f_opt`` if none is published or it cannot be attained. NaN if no
        optimum is known.
    tolerance : float
        How far above `target` a value counts as reached.
    nfev : int
        The number of points at which the solver asked for values.
    ngev : int
        The number of points at which it asked for gradients or Hessians.
    seconds : float
        The wall-clock time of the solver's call, which includes the counting.
    message : str
        The cause of an error, a crash or a timeout; otherwise empty.
    x : tuple of float
        The point that the solver returned. If it returned none or exceeded the budget, the best feasible point that it
        evaluated; empty if there is none.
    history : tuple of (int, float)
        The pair (nfev, F) at each improvement of the best feasible value.
    ngev_history : tuple of int
        `ngev` at each of those improvements. Empty in a row that was stored without it.
    counting : {"points", "calls", "incomplete"}
        What `nfev` and `ngev` count: points; every call, as in older files; or points, with some calls not counted.
    recorded : bool
        Whether the command ``lvtest record`` made the row.
    settings : named tuple or None
        The ``budget``, ``seed``, ``spread``, ``rtol``, ``atol`` and ``feasibility`` of its run, if they are known.
    """

    solver: str
    problem: str
    edition: str
    n: int
    q: int | None
    start: int
    status: str
    verdict: str
    f: float
    violation: float
    f0: float
    target: float
    tolerance: float
    nfev: int
    ngev: int
    seconds: float
    message: str
    x: tuple[float, ...] = field(repr=False)
    history: tuple[tuple[int, float], ...] = field(repr=False)
    ngev_history: tuple[int, ...] = field(default=(), repr=False)
    counting: str = field(default="calls", repr=False, compare=False)
    recorded: bool = field(default=False, repr=False, compare=False)
    settings: Settings | None = field(default=None, repr=False, compare=False)

    def __eq__(self, other: object) -> bool:
        """Compare the fields as text, so that NaN equals NaN."""
        return isinstance(other, Row) and repr(self._compared()) == repr(other._compared())

    def _compared(self) -> list[object]:
        return [getattr(self, each.name) for each in fields(self) if each.compare and each.name != "seconds"]

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def key(self) -> Key:
        """The tuple (solver, problem, edition, n, q, start), which identifies the trial."""
        return self.solver, self.problem, self.edition, self.n, self.q, self.start

    @property
    def solved(self) -> bool:
        """Whether the verdict is "reached" or "lower"."""
        return self.verdict in ("reached", "lower")

    @property
    def counted(self) -> bool:
        """Whether the counts are complete: False if the solver evaluated the problem in a way that is not counted."""
        moved_uncounted = self.nfev + self.ngev == 0 and math.isfinite(self.f) and self.f != self.f0
        return self.counting != "incomplete" and not moved_uncounted

    @property
    def failure(self) -> str:
        """What went wrong, in words; empty unless the status is "error", "crashed" or "timeout"."""
        verbs = {"error": "raised", "crashed": "crashed:", "timeout": "timed out:"}
        return f"{verbs[self.status]} {self.message}" if self.status in verbs else ""
