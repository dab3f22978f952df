"""`lvtest.check`."""

from __future__ import annotations

import functools
import math
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .._core.base.errors import FileFormatError, InputTypeError, RangeError, TooLargeError
from .._core.base.inputs import choice, integer, number
from .._core.base.public import publish
from .._core.catalogue import problems as problems_of
from .._core.native.spec import EDITIONS
from .._core.native.tallies import uncounted
from .._core.problems.registry import collection_names, load
from .._tables.columns import MissingColumnError
from .._tables.headings import ROLES
from ..benchmark._published import is_published_name
from ..benchmark._row import Row
from . import checking
from .baseline import differences
from .checked import Checked
from .published import published_differences
from .report import CheckedRow, Coverage, Report
from .rows import rows_of


@uncounted
def check(
    source: Any,
    *,
    column: Mapping[str, Any] | Iterable[str] | str = (),
    collection: str | None = None,
    problems: str | Iterable[object] | None = None,
    n: int | None = None,
    q: int | None = None,
    edition: str = "corrected",
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float | None = None,
    complete: bool = False,
    skip_unknown: bool = False,
    last: bool = False,
    baseline: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Report:
    """Judge a table of results against the published values, as the command ``lvtest check`` does.

    Parameters
    ----------
    source : path, DataFrame or list of mappings
        A row names its problem, and gives the value reached, ``f``, or the point, ``x``, or both. A file may also be a
        solver's log or a benchmark's results. A name such as "published:pbun" gives a solver's published results.
    column : mapping, optional
        The heading or the position, from 1, of a role's column, as in ``{"f": "bundle"}``. With one column for each
        solver, give a list for "f". The command's strings, such as "f=bundle", serve too.
    collection : str, optional
        The collection of problems that are given by a bare number or name, or by their order in a log.
    problems : str or sequence, optional
        The problems of rows that name none, such as "1-9,11".
    n, q : int, optional
        The size of the problems that scale, for rows that give none.
    edition : {"corrected", "original", "toms811"}, default "corrected"
        The edition of rows that name none.
    rtol, atol : float, optional
        With either, F may lie ``rtol * |target| + atol`` above the target. By default it must reach the printed digits.
    feasibility : float, default 1e-6
        The largest violation of a constraint that is allowed.
    complete : bool, default False
        Pass only if each solver has a result for every problem of the collection.
    skip_unknown : bool, default False
        Skip and list the rows of problems that lvtest does not have, instead of refusing the table.
    last : bool, default False
        The table is a trace of iterations: judge only the last row of each problem, solver and start.
    baseline : path, DataFrame or list of mappings, optional
        Other results. The report then passes if no row differs from them in its verdict, F or counts. With a name
        such as "published:pbun", only the problems that both have are compared, whatever the solvers are called.
    encoding : str, optional
        The code page of a file that is not Unicode, such as "cp1250".
    decimal : {"point", "comma"}, optional
        The decimal mark, where the file is ambiguous.

    Returns
    -------
    Report
        With ``passed``, and ``rows``, each with its ``problem`` and ``verdict``. Printed, it says how it was read.
        Its method ``as_rows`` gives the results as the rows of a benchmark.

    Raises
    ------
    FileFormatError
        If the table cannot be read, or can be read in two ways. The message names the option that settles it.

    Examples
    --------
    >>> report = lvtest.check([{"problem": "CB2", "f": 1.9522245}, {"problem": "Shor", "f": 22.9}])
    >>> report.passed, [row.verdict for row in report.rows]
    (False, ['reached', 'missed'])
    """
    limits = {"rtol": rtol, "atol": atol, "feasibility": feasibility}
    options = checking.Options(
        edition=choice(edition, "edition", tuple(EDITIONS)),
        collection=collection,
        problems=problems if problems is None or isinstance(problems, str) else ",".join(map(str, problems)),
        columns=_chosen(column),
        encoding=encoding,
        decimal=decimal and {"point": ".", "comma": ","}[choice(decimal, "decimal mark", ("point", "comma"))],
        limits={name: number(value, "check", name, 0) for name, value in limits.items() if value is not None},
        n=None if n is None else integer(n, "check", "n", 1),
        q=None if q is None else integer(q, "check", "q", 1),
        skip_unknown=skip_unknown,
        last=last,
        is_compared=baseline is not None,
    )
    return _report(source, baseline, options, complete)


def _report(source: Any, baseline: Any, options: checking.Options, complete: bool) -> Report:
    judged = _check_source(source, options)
    rows, reading, limits = judged
    name = _name_of(source)
    benchmark_rows = functools.cache(lambda: rows_of(rows, name, limits))  # most checks never need them
    verdicts = Counter(row.judgement.verdict for row in rows)
    if baseline is not None:
        changes = _compare_with_baseline(judged, benchmark_rows, baseline, options)
        has_faults = bool(changes)
    elif verdicts["unknown"] == len(rows):
        raise RangeError(f"{_prefix(source)}no row has a known optimum to judge by")
    else:
        changes = None
        has_faults = verdicts["missed"] > 0
    reading.warnings += _warnings(rows, verdicts["lower"], options)

    coverage = list(_coverage(rows, options.collection))
    is_incomplete = complete and any(each.missing for each in coverage)
    if is_incomplete:
        reading.warnings.append("not every problem has a result")
    passed = not (has_faults or is_incomplete)
    public = list(map(_public, rows))
    return Report(passed, public, changes, reading.warnings, reading, coverage, benchmark_rows, dict(limits), name)


def _name_of(source: Any) -> str:
    """Without the folder, which means nothing to those who get the rows."""
    return Path(source).name if isinstance(source, str | os.PathLike) and source != "-" else "table"


def _compare_with_baseline(
    judged: checking.Judged, benchmark_rows: Callable[[], list[Row]], baseline: Any, options: checking.Options
) -> list[dict[str, str]]:
    """The rows that differ. It notes in the reading how the baseline was read, and what cannot be compared."""
    rows, reading, limits = judged
    if is_published_name(baseline):  # it has no tolerance of its own, and takes the run's
        published = checking.check(baseline, options._replace(limits=limits)).rows
        return published_differences(published, rows, benchmark_rows(), limits, reading)
    old, old_reading, _ = _check_source(baseline, options, is_baseline=True)
    reading.assumed += [f"in the baseline, {each}" for each in old_reading.assumed if each not in reading.assumed]
    reading.warnings += [f"in the baseline, {each}" for each in old_reading.warnings]
    return differences(old, rows, options.limits, reading)


def _column_options(column: Mapping[str, Any] | Iterable[str] | str) -> list[str]:
    """Any form of `column` as the command's strings ROLE=NAME."""
    if isinstance(column, str):
        return [column]
    if not isinstance(column, Iterable):
        raise InputTypeError(f'check takes a mapping such as {{"f": "bundle"}} for column, got {column!r}')
    if not isinstance(column, Mapping):
        return list(map(str, column))
    options = []
    for role, given in column.items():
        names = given if isinstance(given, list | tuple) else [given]
        options += [f"{role}={'' if name is None else name}" for name in names]
    return options


def _chosen(column: Mapping[str, Any] | Iterable[str] | str) -> dict[str, list[str]]:
    chosen: dict[str, list[str]] = {}
    for each in dict.fromkeys(_column_options(column)):
        role, equals, name = each.partition("=")
        if not equals or (not name and role == "f"):
            raise RangeError(f"--column takes ROLE=NAME, such as f={each.removeprefix('f=') or 'bundle'}")
        chosen.setdefault(choice(role.strip(), "role for --column", ROLES), []).append(name.strip())
    if twice := [role for role, names in chosen.items() if len(names) > 1 and role != "f"]:
        raise RangeError(f"--column {twice[0]}= is given twice; only f may be")
    return chosen


def _prefix(source: Any) -> str:
    return f"{source}: " if isinstance(source, str | os.PathLike) else ""


def _check_source(source: Any, options: checking.Options, is_baseline: bool = False) -> checking.Judged:
    try:
        return checking.check(source, options)
    except (FileFormatError, TooLargeError) as error:
        if is_baseline and isinstance(error, MissingColumnError):  # it may be in another format
            return _check_source(source, options._replace(columns={}))
        raise FileFormatError(f"{_prefix(source)}{error}") from None


def _warnings(rows: list[Checked], lower: int, options: checking.Options) -> Iterator[str]:
    if lower:
        yield (
            f"{lower} below the best known value. That may be another local minimum; more often it is a point that is "
            "just infeasible"
        )
    for name, size in (("n", options.n), ("q", options.q)):
        if size and all(row.problem.sizes.get(name) != size for row in rows):
            yield f"--{name} is not used: each row has its own size, or a problem that does not scale so"
    runs: dict[object, list[bool]] = {}
    for row in rows:
        runs.setdefault((row.problem.id, row.solver, row.start), []).append(row.judgement.verdict == "missed")
    if any(len(missed) > 2 and missed[0] and not missed[-1] for missed in runs.values()):
        yield "a problem has several rows. If they are iterations, --last judges only the last"


def _coverage(rows: list[Checked], collection: str | None) -> Iterator[Coverage]:
    """For the given collection; or for the fewest collections that hold all the rows."""
    members = {collection: [p.id for p in problems_of(collection)]} if collection else _fewest_collections(rows)
    reported: dict[str, set[str]] = {row.solver: set() for row in rows}
    for row in rows:
        if not math.isnan(row.judgement.f):
            reported[row.solver] |= row.ids
    for name, ids in members.items():
        for solver, found in reported.items():
            missing = [id for id in ids if id not in found]
            yield Coverage(name, solver if len(reported) > 1 else "", len(ids), missing)


def _fewest_collections(rows: list[Checked]) -> dict[str, list[str]]:
    """The ids of each, taking first the collection that holds most of the rows that are left."""
    members = {}
    left = {row.ids for row in rows}
    while left:
        held = Counter(name for ids in left for name in {id.partition("/")[0] for id in ids})
        name = max(collection_names(), key=held.__getitem__)
        members[name] = [f"{name}/{key}" for key in load(name).names]
        left = {ids for ids in left if ids.isdisjoint(members[name])}
    return members


def _public(row: Checked) -> CheckedRow:
    found = row.judgement
    return CheckedRow(
        line=row.line,
        problem=row.problem.id,
        name=row.problem.name,
        n=row.problem.n,
        solver=row.solver,
        counts=row.counts,
        f=found.f,
        target=found.target,
        gap=found.gap,
        violation=found.violation,
        verdict=found.verdict,
        note="; ".join(filter(None, (found.reason, row.remark))),
        rounded=found.rounded,
    )


publish("lvtest", [check])
