"""Judges every row of a file."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import lru_cache, partial
from types import MappingProxyType
from typing import Any, NamedTuple

from .._base.errors import FileFormatError, LvtestError
from .._catalogue import problems
from .._optima.judging import FEASIBILITY, Judgement, judge_point
from .._optima.rounded import judge_rounded
from ..benchmark import _store
from . import formats, text
from .checked import Checked, Report
from .columns import COUNTS, Chosen, meaning
from .formats import workbook
from .names import resolve, twin
from .numerals import Numerals, UnreadableError, is_number
from .table import MOST_ROWS, Record, is_header, records

_NO_VALUE = Decimal("NaN")


class Options(NamedTuple):
    """How to read a file. These are the options of `lvtest check`."""

    edition: str = "corrected"
    collection: str | None = None
    problems: str | None = None
    columns: Chosen = MappingProxyType({})
    encoding: str | None = None
    decimal: str | None = None
    limits: Mapping[str, Any] = MappingProxyType({})
    """Those of rtol, atol and feasibility that were given."""


def check(path: str, options: Options) -> Report:
    """Judge a table, a driver's log or a benchmark file."""
    data, report, is_log = text.read_bytes(path), Report([], [], []), False
    if workbook.recognise(data):
        rows = workbook.read(data)
    else:
        content, warning = text.decode(data, options.encoding)
        report.warnings.extend(filter(None, [warning]))
        if _store.is_ours(content):
            return _check_stored(content, options, report)
        means = lru_cache(maxsize=1024)(partial(meaning, chosen=options.columns))
        rows, is_log = formats.read(content, partial(is_header, chosen=options.columns), means)
    found = _labelled(records(rows, options.columns), is_log, options, report)
    numerals = Numerals((cell for record in found for cell in (record.cells["f"], *record.x)), options.decimal)
    numerals.restore_zeros([record.cells["f"] for record in found])
    for record in found:
        with _naming(record.line):
            report.rows.append(_check_record(record, numerals, options))
    report.warnings.extend(_repeated_numbers(found))
    return report


@contextmanager
def _naming(line: int) -> Iterator[None]:
    try:
        yield
    except LvtestError as error:
        raise FileFormatError(f"line {line}: {error}") from None


def _check_stored(content: str, options: Options, report: Report) -> Report:
    """A benchmark file's own limits hold unless others are given. rtol and atol are one tolerance."""
    stored = _store.parse(content)
    given_tolerance = not options.limits.keys().isdisjoint(("rtol", "atol"))
    kept = ("feasibility",) if given_tolerance else ("feasibility", "rtol", "atol")
    limits = {name: getattr(stored.settings, name) for name in kept} | dict(options.limits)
    if not given_tolerance and (shown := [f"{n} = {limits[n]}" for n in ("rtol", "atol") if limits[n] is not None]):
        report.assumed.append(f"the tolerance is the file's own: {', '.join(shown)}")
    for line, row in zip(stored.lines, stored.rows, strict=True):
        with _naming(line):
            p = resolve((row.problem,), collection=None, edition=row.edition, n=row.n, q=row.q).problem
            typed = Decimal(repr(row.f))
            found = judge_point(p, row.x, **limits) if row.x else judge_rounded(p, typed, (), **limits)
        if row.failure and found.verdict != "unknown":
            found = found._replace(verdict="missed", reason=row.failure)
        counts = {"nfev": str(row.nfev), "ngev": str(row.ngev)}
        report.rows.append(Checked(line, p, row.solver, str(row.start), counts, typed, found, stored=row))
    if not report.rows:
        raise FileFormatError("there are no rows under the header")
    if stored.unfinished:
        report.warnings.append("the last line is unfinished, and is left out")
    return report


def _labelled(found: list[Record], is_log: bool, options: Options, report: Report) -> list[Record]:
    """Rows that name no problem are those of --problems; or, in a log, those of --collection in order."""
    rows = list(dict.fromkeys(record.row for record in found if not record.labels))
    if not rows:
        if options.problems:
            report.warnings.append("the rows name their problems, so --problems is not used")
        return found
    if options.problems:
        labels = _listed(options.problems)
        if len(labels) != len(rows):
            raise FileFormatError(f"it has {len(rows)} results, but --problems lists {len(labels)}")
        which = f"the problems {options.problems}" + f" of {options.collection}" * bool(options.collection)
    elif is_log and options.collection:
        labels = [p.id for p in problems(options.collection)]
        if len(labels) < len(rows):
            raise FileFormatError(
                f"it has {len(rows)} results, but {options.collection} has {len(labels)} problems; "
                "list the problem of each with --problems"
            )
        which = f"NEXT = 1 to {len(rows)} of {options.collection}"
    elif is_log:
        raise FileFormatError("the log has no NEXT; pass --collection, and --problems unless they are 1, 2, ...")
    else:
        raise FileFormatError(
            "no column names the problems; choose one with --column problem=NAME, or list them with --problems"
        )
    report.assumed.append(f"the rows name no problem, and are taken as {which}")
    by_row = dict(zip(rows, labels, strict=False))
    return [record if record.labels else record._replace(labels=(by_row[record.row],)) for record in found]


def _listed(written: str) -> list[str]:
    """Such as 1-9,11. An item may also be an id or a name."""
    labels: list[str] = []
    for item in map(str.strip, written.split(",")):
        span = re.fullmatch(r"([0-9]{1,4})\s*[-–]\s*([0-9]{1,4})", item)
        if not item or (span and int(span[1]) > int(span[2])) or len(labels) > MOST_ROWS:
            raise FileFormatError(f"--problems takes a list such as 1-9,11, got {item!r} in it")
        labels += map(str, range(int(span[1]), int(span[2]) + 1)) if span else [item]
    return labels


def _check_record(record: Record, numerals: Numerals, options: Options) -> Checked:
    cells, edition = record.cells, record.cells.get("edition", "").lower() or options.edition
    n, q = (_size(cells.get(name, ""), name, numerals) for name in ("n", "q"))
    if n is None and record.x:
        try:
            p, remark = resolve(record.labels, collection=options.collection, edition=edition, n=len(record.x), q=q)
        except LvtestError:  # say below that it is x that does not fit
            p, remark = resolve(record.labels, collection=options.collection, edition=edition, n=None, q=q)
    else:
        p, remark = resolve(record.labels, collection=options.collection, edition=edition, n=n, q=q)
    if record.x and len(record.x) != p.n:
        raise FileFormatError(f"{p} has {p.n} variables, but x has {len(record.x)}")
    try:
        typed = numerals.result(cells["f"])
        found = judge_rounded(p, typed, [numerals.figure(cell, "x") for cell in record.x], **options.limits)
        if not record.x and cells.get("violation"):
            found = _with_violation(found, numerals.figure(cells["violation"], "violation"), options)
    except UnreadableError as error:
        typed = _NO_VALUE
        found = judge_rounded(p, typed, **options.limits)._replace(verdict="missed", reason=str(error))
    if found.verdict == "missed" and not record.x and (other := twin(record.labels[0])):
        with suppress(LvtestError):
            meant = resolve((other,), collection=None, edition=edition, n=n, q=q).problem
            as_twin = judge_rounded(meant, typed, **options.limits)
            if as_twin.verdict == "reached" or (other.endswith("0") and abs(as_twin.gap) < abs(found.gap)):
                how = "the value of" if as_twin.verdict == "reached" else "nearer to the target of"
                remark = f"this is {how} {other}; the id may have been saved as a number"
    counts = {name: _count(cells[name], name, numerals) for name in COUNTS if name in cells}
    return Checked(record.line, p, cells.get("solver", ""), cells.get("start", ""), counts, typed, found, remark)


def _with_violation(found: Judgement, violation: Decimal, options: Options) -> Judgement:
    """A row without its point may still own up to being infeasible."""
    allowed, size = options.limits.get("feasibility", FEASIBILITY), abs(float(violation))
    if found.verdict == "missed" or math.isnan(size) or size <= allowed:
        return found
    reason = f"the file has it infeasible by {size:.2e}, where {allowed:.2e} is allowed"
    return found._replace(verdict="missed", violation=size, reason=reason, rounded=False)


def _size(cell: str, name: str, numerals: Numerals) -> int | None:
    """A cell that holds no number gives no size."""
    return numerals.count(cell, name) if is_number(cell) and any(map(str.isdigit, cell)) else None


def _count(cell: str, name: str, numerals: Numerals) -> str:
    """No verdict rests on a count, so an odd one is shown as it is."""
    with suppress(FileFormatError):
        return cell if cell.isdigit() and cell[0] != "0" else str(numerals.count(cell, name))
    return cell


def _repeated_numbers(found: list[Record]) -> Iterator[str]:
    seen, repeated = set(), {}
    for record in found:
        if len(record.labels) == 1 and (other := twin(record.labels[0])) and other.endswith("0"):
            key = other, record.cells.get("solver"), record.cells.get("start")
            if key in seen:
                repeated[other] = other.removesuffix("0")
            seen.add(key)
    if repeated:
        yield (
            f"the ids {', '.join(repeated.values())} are repeated. If they were saved as numbers, some rows are really "
            f"{', '.join(repeated)}; ids such as test19/10 are safe"
        )
