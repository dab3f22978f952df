"""The trials of a run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from .._core.problems.classes import Problem
from ._row import Row, RunSettings
from ._starts import Starts, start_id
from ._trial.calling import Solver
from ._trial.trial import Trial


class Plan(NamedTuple):
    """The trials of a run. There may be millions, so they are created one at a time."""

    solvers: dict[str, Solver]
    problems: dict[Problem, bool]
    """Whether a user has modified each."""
    starts: Starts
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
                for start in self.starts.of_problem(p):
                    given = self.starts.given_point(p, start)
                    for name, solver in named[first : first + step]:
                        yield Trial(name, solver, p, start, settings, is_modified, given)

    def size(self) -> int:
        """The number of its trials."""
        return len(self.solvers) * sum(len(self.starts.of_problem(p)) for p in self.problems)

    def among(self, rows: Iterable[Row], any_edition: bool = False) -> list[tuple[Row, Problem]]:
        """Those of the rows that belong to its trials, each with its problem."""
        by_edition: dict[tuple[object, ...], dict[str, Problem]] = {}
        for p in self.problems:
            by_edition.setdefault((p.id, p.n, p.sizes.get("q")), {})[p.edition] = p
        found = []
        for row in (row for row in rows if row.solver in self.solvers):
            planned = by_edition.get((row.problem, row.n, row.q), {})
            own = planned.get(row.edition) or (next(iter(planned.values()), None) if any_edition else None)
            if own and row.start in self.starts.of_problem(own):
                found.append((row, own))
        return found

    def start_id(self, p: Problem, start: int) -> str:
        """That of the row which the trial will give."""
        return start_id(p, start, self.starts.given_point(p, start), self.settings.shared)

    def of_its_problems(self, rows: Iterable[Row]) -> list[Row]:
        """Those of the rows that have one of its labels and problems, whatever their start."""
        planned = {(p.id, p.edition, p.n, p.sizes.get("q")) for p in self.problems}
        return [
            row for row in rows if row.solver in self.solvers and (row.problem, row.edition, row.n, row.q) in planned
        ]
