"""What a run does with the rows that its results file holds already: it replaces its own, or resumes them."""

from __future__ import annotations

import math
import sys
from collections.abc import Container, Iterable, Sequence

from .._core.base.errors import FileFormatError
from .._optima.judging import has_goal
from .._support.tables import printable
from ._judge import limits_of, with_limits
from ._naming import case_namer, enumerate_some
from ._plan import Plan
from ._problems import problem_of
from ._row import LIMITS, Key, Row, RunSettings
from ._writing import Store


def replace_rows(plan: Plan, store: Store) -> None:
    """Remove all the rows of the planned labels and problems at once, so that none is resumed as this run's later."""
    remove_earlier(store, plan.of_its_problems(store.rows), plan.settings, plan.solvers)


def remove_earlier(store: Store, old: list[Row], settings: RunSettings, solvers: Container[str]) -> None:
    """Make way for new rows of these solvers and settings, and keep the file as it was."""
    gone = set(map(id, old))
    others = [row for row in store.rows if id(row) not in gone]
    _require_fit(store, settings, others)
    backup = store.back_up() if old else ""
    _prepare(store, settings, old, others)
    if old:
        labels = enumerate_some(row.solver for row in old)
        _say(f"replacing {len(old)} earlier rows of {labels} in {store.name}; the file as it was is {backup}")
        if left := [row for row in others if row.solver in solvers]:
            _say(describe_left(left, [*old, *left], store.name))


def resume_rows(plan: Plan, store: Store, retry: bool, is_quiet: bool) -> dict[Key, Row]:
    """The stored rows of the plan's trials that are not run again."""
    _require_fit(store, plan.settings, store.rows)
    _require_same_solvers(plan, store)
    _require_same_problems(plan, store)
    if retry and any(row.failure for row, _ in plan.among(store.rows)):
        store.require_room_for_backup()
    _prepare(store, plan.settings, [], store.rows)

    stored = {row.key: row for row, _ in plan.among(store.rows)}
    kept = {key: row for key, row in stored.items() if not (retry and row.failure)}
    failed = sum(1 for row in stored.values() if row.failure)
    message = f"resuming {store.name}: {len(kept)} rows are kept, and not run again"
    if failed and retry:
        message += f"; {failed} that failed are run again, and the file as it was is {store.back_up()}"
    elif failed:
        message += f"; {failed} that failed are kept too; retry repeats them"
    if stored and not is_quiet:
        _say(message)
    return kept


def drop_retried(store: Store, done: dict[Key, Row]) -> None:
    """Remove each failed row that a later one has superseded."""
    latest = {row.key: row for row in store.rows} | done
    if retried := [row for row in store.rows if row.failure and latest[row.key] is not row]:
        store.back_up()
        store.replace(retried)


def describe_left(left: Sequence[Row], among: Iterable[Row], file: str) -> str:
    """Name the rows of a label that a run has not replaced, with what tells them from the others."""
    name_of = case_namer(among)
    labels = enumerate_some(row.solver for row in left)
    cases = enumerate_some(map(name_of, left))
    return f"{len(left)} rows of {labels} in {file} are left from an earlier job, and are not this one's: {cases}"


def _prepare(store: Store, settings: RunSettings, old: list[Row], others: list[Row]) -> None:
    """Remove the old rows and give the file these settings. By now, no trial that stays has other limits."""
    if not old and store.settings == settings:
        store.repair()
        return
    limits = {name: getattr(settings.shared, name) for name in LIMITS}
    judged = {id(row): with_limits(row, limits) for row in others if limits_of(row) != limits}
    store.reset(settings, old, judged)
    if judged:
        _say(f"the {len(judged)} recorded or reported rows of {store.name} are now judged as the new ones are")


def _require_fit(store: Store, settings: RunSettings, staying: list[Row]) -> None:
    """A setting of the file can change unless a row that stays depends on it."""
    stored = store.settings.by_name()
    wanted = settings.by_name()
    for name in ("simplex_gradients", *settings.shared._fields):
        if stored.get(name) == wanted.get(name):
            continue
        if bound := [row for row in staying if _depends_on(row, name)]:
            labels = enumerate_some(row.solver for row in bound)
            message = (
                f"{store.name} was run with {name}={stored.get(name)}, not {wanted.get(name)}, and {len(bound)} rows "
                f"of {labels} that depend on it would stay; use that, replace those rows too, or write to another file"
            )
            if name in LIMITS:
                message += ". Stored rows can be re-judged: by benchmark.judge, or by lvtest bench without --solver"
            raise FileFormatError(message)


def _depends_on(row: Row, setting: str) -> bool:
    if row.source:  # it is re-judged
        return False
    if not row.recorded:
        return setting != "spread" or (row.start > 0 and (row.modified or not row.start_id))
    # A program chose no settings. But its result is its best feasible point, and the others were not kept.
    if setting != "feasibility":
        return False
    p = problem_of(row)
    return p is None or p._is_constrained


def _require_same_solvers(plan: Plan, store: Store) -> None:
    """Only the command knows what its solvers are. A row of `run`, or of an earlier release, does not tell."""
    for row in plan.of_its_problems(store.rows):
        spec = plan.specs.get(row.solver)
        earlier = "lvtest record" if row.recorded else row.source or row.solver_spec
        if spec and earlier and earlier != spec:
            raise FileFormatError(
                f"cannot resume {row.solver}: its rows in {store.name} are of {earlier}, not of {spec}. "
                "Without --resume and --retry, they are replaced"
            )


def _require_same_problems(plan: Plan, store: Store) -> None:
    """A changed problem keeps its id, so the stored rows of one must not stand in for the other's."""
    advice = "they cannot be resumed, only replaced"
    for row, p in plan.among(store.rows):
        is_modified = plan.problems[p]
        has_other_start = is_modified and row.start == 0 and not math.isclose(row.f0, p._initial_value, rel_tol=1e-9)
        # Files from before the field `modified` show a change only by F(x0).
        if (row.modified and not is_modified) or (has_other_start and math.isfinite(row.f0)):
            raise FileFormatError(f"{store.name} has rows of another variant of {p}; {advice}")
        is_before_ids = row.modified and not row.start_id
        if row.start_id != plan.start_id(p, row.start) and not is_before_ids:
            raise FileFormatError(f"{store.name} has rows of {p} from another point as start {row.start}; {advice}")
        if is_modified and not has_goal(p) and not math.isnan(row.target):
            raise FileFormatError(f"{store.name} has rows of {p} with an optimum, which it lacks now; {advice}")


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr)
