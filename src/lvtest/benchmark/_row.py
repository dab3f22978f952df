"""The result of one trial, and the settings of its run."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._optima.judging import FEASIBILITY

Key = tuple[str, str, str, int, int | None, int]
BUDGET = 10_000
LIMITS = ("rtol", "atol", "feasibility")
"""The settings by which a result is judged."""


class Settings(NamedTuple):
    """The settings of one trial. Only the last three apply to a recorded row, whose budget is None."""

    budget: int | None = BUDGET
    seed: int = 0
    spread: float = 0.1
    rtol: float | None = None
    atol: float | None = None
    feasibility: float = FEASIBILITY


class RunSettings(NamedTuple):
    """What all trials of a run, and all rows of a file, have in common."""

    shared: Settings = Settings()
    simplex_gradients: int | None = None
    """K, for a budget of K (n + 1). The shared budget is then None."""

    def of_trial(self, n: int) -> Settings:
        if self.simplex_gradients is None:
            return self.shared
        return self.shared._replace(budget=self.simplex_gradients * (n + 1))

    def by_name(self) -> dict[str, Any]:
        """As the header of a file has them."""
        if self.simplex_gradients is None:
            return self.shared._asdict()
        return {"simplex_gradients": self.simplex_gradients} | self.shared._asdict()

    @property
    def has_budget(self) -> bool:
        return self.shared.budget is not None or self.simplex_gradients is not None


@dataclass(frozen=True, eq=False)
class Row(Mapping[str, Any]):
    """The result of one trial: one solver on one problem from one start.

    Rows are immutable. Their equality ignores `seconds` and the fields from `counting` on, and takes NaN to equal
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
    nfev : int or None
        The number of points at which the solver asked for values. None only if the row's `source` does not give it.
    ngev : int or None
        The number of points at which it asked for gradients or Hessians, or None likewise.
    seconds : float
        The wall-clock time of the solver's call, which includes the counting. NaN if `judge` cut the trial short.
    message : str
        The cause of an error, a crash or a timeout, or what the `source` says against its result; otherwise empty.
    x : tuple of float
        The point that the solver returned. If it returned none or exceeded the budget, the best feasible point that it
        evaluated. Empty if there is none, or if `judge` cut the trial short before that point.
    history : tuple of (int, float)
        The pair (nfev, F) at each improvement of the best feasible value.
    ngev_history : tuple of int
        `ngev` at each of those improvements. Empty in a row that was stored without it.
    counting : {"points", "calls", "incomplete"}
        What `nfev` and `ngev` count: points; every call, as in older files; or points, but not surely those of one run.
    recorded : bool
        Whether the command ``lvtest record`` made the row.
    settings : named tuple or None
        The ``budget``, ``seed``, ``spread``, ``rtol``, ``atol`` and ``feasibility`` of its benchmark, if known.
        A recorded row has the budget None.
    modified : bool
        Whether the problem was changed by ``dataclasses.replace``, and so is not that of `lvtest.get`.
    estimated : tuple of str
        Those of "nfev", "ngev" and "history" that `judge` could not derive exactly. Empty in a row as it was run.
    lvtest_version : str
        The version of lvtest that made the row. Empty if that was before 0.2.
    raised_at : str
        Where the solver's own code raised, as ``FILE:LINE in FUNCTION``. Empty unless the status is "error".
    solver_spec : str
        The solver and its options, as ``lvtest bench`` was given them. Empty in any other row.
    nit : int or None
        The number of iterations, if the solver returned it or the `source` gives it.
    start_id : str
        A digest of the start, if the user gave it; "not known" for a table's further runs of a problem. Empty for
        the published start, a random one, and a recorded row.
    source : str
        The paper or table from which the row is taken. It then has no history and no time, and as a rule no `x`.
        Empty if lvtest counted the run.
    f_printed : str
        F with the digits that the `source` gives, or empty.
    x_printed : str
        Likewise the entries of x, with spaces between them.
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
    nfev: int | None
    ngev: int | None
    seconds: float
    message: str
    x: tuple[float, ...] = field(repr=False)
    history: tuple[tuple[int, float], ...] = field(repr=False)
    ngev_history: tuple[int, ...] = field(default=(), repr=False)
    counting: str = field(default="calls", repr=False, compare=False)
    recorded: bool = field(default=False, repr=False, compare=False)
    settings: Settings | None = field(default=None, repr=False, compare=False)
    modified: bool = field(default=False, repr=False, compare=False)
    estimated: tuple[str, ...] = field(default=(), repr=False, compare=False)
    lvtest_version: str = field(default="", repr=False, compare=False)
    raised_at: str = field(default="", repr=False, compare=False)
    solver_spec: str = field(default="", repr=False, compare=False)
    nit: int | None = field(default=None, repr=False, compare=False)
    start_id: str = field(default="", repr=False, compare=False)
    source: str = field(default="", repr=False, compare=False)
    f_printed: str = field(default="", repr=False, compare=False)
    x_printed: str = field(default="", repr=False, compare=False)

    def __post_init__(self) -> None:
        """A row that went through JSON comes back with lists for its tuples."""
        given: dict[str, Any] = vars(self)
        for name in ("x", "ngev_history", "estimated"):
            if isinstance(given[name], list):
                given[name] = tuple(given[name])
        if isinstance(given["history"], list):
            given["history"] = tuple(map(tuple, given["history"]))
        if isinstance(given["settings"], Mapping):
            given["settings"] = Settings(**given["settings"])
        elif type(given["settings"]) in (list, tuple):
            given["settings"] = Settings(*given["settings"])

    def __eq__(self, other: object) -> bool:
        """Compare the fields as text, so that NaN equals NaN."""
        return isinstance(other, Row) and repr(self._compared()) == repr(other._compared())

    def _compared(self) -> list[object]:
        return [getattr(self, each.name) for each in fields(self) if each.compare and each.name != "seconds"]

    def __hash__(self) -> int:
        return hash(self.key)

    # pandas takes a mapping's values as they are. Any other dataclass it copies, with each pair of its history.

    def __getitem__(self, name: str) -> Any:
        if name not in self.__dataclass_fields__:
            raise KeyError(name)
        return getattr(self, name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.__dataclass_fields__)

    def __len__(self) -> int:
        return len(self.__dataclass_fields__)

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        """A row is one element of an array. NumPy would otherwise take it for the sequence of its fields' names."""
        element = np.empty((), dtype=object)
        element[()] = self
        return element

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
        """Whether the counts are those of one run: False if they are not known, not complete, or another run's too."""
        if self.nfev is None and self.ngev is None:
            return False
        moved_uncounted = most_evaluations(self) == 0 and math.isfinite(self.f) and self.f != self.f0
        return self.counting != "incomplete" and not moved_uncounted

    @property
    def failure(self) -> str:
        """What went wrong, in words; empty unless the status is "error", "crashed" or "timeout"."""
        verbs = {"error": "raised", "crashed": "crashed:", "timeout": "timed out:"}
        if self.status not in verbs:
            return ""
        place = f" (at {self.raised_at})" if self.raised_at else ""
        return f"{verbs[self.status]} {self.message}{place}"


def finite_or_nan(value: float) -> float:
    """NaN for any value that is not finite, since the results file stores them all as null."""
    return value if math.isfinite(value) else math.nan


def most_evaluations(row: Row) -> int:
    """The larger of nfev and ngev, which is what a budget limits; of those that are known."""
    return max(row.nfev or 0, row.ngev or 0)


def is_trial(row: Row) -> bool:
    """Whether a benchmark ran it, and so chose its budget and its start."""
    return not (row.recorded or row.source)


def stopping_budget(row: Row) -> int | None:
    """The budget that stopped this trial, or None if none did."""
    if row.status != "budget":
        return None
    if row.settings and row.settings.budget and is_trial(row):
        return row.settings.budget
    return most_evaluations(row)


def why_no_point(row: Row, is_constrained: bool) -> str:
    """Why a row has no result."""
    if row.source:
        return "its source gives no finite F"
    if not row.nfev:
        return "F was never evaluated"
    if is_constrained:
        return "no point that it evaluated is feasible, with a finite F"
    return "F is nan or infinite at every point that it evaluated"


def has_feasible_result(row: Row) -> bool:
    """Whether the result is feasible. One that is within the tolerance but missed is infeasible or has diverged."""
    if row.failure or math.isnan(row.f) or (row.verdict == "missed" and row.f - row.target <= row.tolerance):
        return False
    if row.source and row.message:
        return False
    if row.solved or row.violation <= (row.settings.feasibility if row.settings else FEASIBILITY):
        return True
    if row.source and not row.x:  # a table's value is taken at its word
        return math.isnan(row.violation)
    # The history holds feasible points alone, which tells where the limit or the violation is not known.
    return "history" not in row.estimated and any(f == row.f for _, f in row.history[-1:])
