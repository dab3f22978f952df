"""The trials of a run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from .._problems.classes import Problem
from ._row import Row, RunSettings
from ._trial.calling import Solver
from ._trial.trial import Trial


class Plan(NamedTuple):
    """The trials of a run. There may be millions, so they are created one at a time."""

    solvers: dict[str, Solver]
    problems: dict[Problem, bool]
    """Whether a user has modified each."""
    starts: int
    """The number of starts, including the published one."""
    settings: RunSettings
    timeout: float | None
    specs: Mapping[str, str] = {}
    """The `solver_spec` of each label, if the command named the solvers."""

    def trials(self, solvers_at_once: int | None = None) -> Iterator[Trial]:
        """In the order problem, start, solver; with `solvers_at_once`, for so many solvers and then for the next."""
        named = list(self.solvers.items())
        step = solvers_at_once or len(self.solvers)
        for first in range(0, len(named), step):
            for p, is_modified in self.problems.items():
                settings = self.settings.of_trial(p.n)
                for start in range(self.starts):
                    for name, solver in named[first : first + step]:
                        yield Trial(name, solver, p, start, settings, is_modified)

    def among(self, rows: Iterable[Row], any_edition: bool = False) -> list[Row]:
        """Those of the rows that belong to its trials."""
        editions = {(p.id, p.n, p.sizes.get("q")): set[str]() for p in self.problems}
        for p in self.problems:
            editions[p.id, p.n, p.sizes.get("q")].add(p.edition)
        own = (row for row in rows if row.solver in self.solvers and 0 <= row.start < self.starts)
        cases = ((row, editions.get((row.problem, row.n, row.q))) for row in own)
        return [row for row, planned in cases if planned and (any_edition or row.edition in planned)]

    def of_its_problems(self, rows: Iterable[Row]) -> list[Row]:
        """Those of the rows that have one of its labels and problems, whatever their start."""
        planned = {(p.id, p.edition, p.n, p.sizes.get("q")) for p in self.problems}
        return [
            row for row in rows if row.solver in self.solvers and (row.problem, row.edition, row.n, row.q) in planned
        ]
