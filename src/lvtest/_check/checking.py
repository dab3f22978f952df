"""Judges every row of a file."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import partial
from itertools import chain
from types import MappingProxyType
from typing import Any, NamedTuple

from .._core.base.errors import FileFormatError, LvtestError
from .._core.catalogue import problems
from .._core.problems.classes import Problem
from .._core.problems.registry import REPORT
from .._names import Found, NoSuchProblemError, namesakes, resolve, sized, stated_size, twin
from .._optima.judging import FEASIBILITY, Judgement, has_goal, judge_point, judge_value
from .._optima.rounded import judge_rounded
from .._support.encodings import ascii_part
from .._tables import formats, in_memory, text
from .._tables.formats import workbook
from .._tables.headings import COUNTS, Chosen
from .._tables.numerals import Numerals, UnreadableError, is_number, unmarked
from .._tables.own_tables import LONG_HEADER
from .._tables.reading import Reading
from .._tables.record import Record
from .._tables.sections import MAX_ROWS, is_header
from .._tables.table import read_records
from ..benchmark import Row, _store
from ..benchmark._judge import judge_stored, unless_failed
from ..benchmark._problems import problem_of
from ..benchmark._published import is_published_name, published_rows
from ..benchmark._reported import CONFIRMED, printed_f, printed_x
from ..benchmark._row import Settings, why_no_point
from .alternatives import refuse_alternative_columns
from .checked import Checked
from .sizes import other_sizes
from .violations import Violations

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
    n: int | None = None
    q: int | None = None
    skip_unknown: bool = False
    last: bool = False
    is_compared: bool = False
    """With a baseline the differences decide, so nothing is refused for the sake of a verdict."""


class Judged(NamedTuple):
    rows: list[Checked]
    reading: Reading
    limits: Mapping[str, Any]
    """Those that were given, and those of a benchmark file that still hold."""


def check(source: Any, options: Options) -> Judged:
    """Judge a table, a driver's log, a benchmark file or a solver's published results."""
    reading = Reading()
    if is_published_name(source):
        return _check_stored(list(enumerate(published_rows(source), start=1)), Settings(), options, reading)
    is_our_header = partial(is_header, chosen=options.columns)
    is_log = False
    if not isinstance(source, str | os.PathLike):
        rows = in_memory.read(source)
    elif workbook.recognise(data := text.read_bytes(os.fspath(source), _is_written_by_us)):
        rows = workbook.read(data, is_our_header, reading)
    else:
        content, warning = text.decode(data, options.encoding)
        if warning:
            reading.warnings.append(warning)
        if _store.is_ours(content):
            return _check_results_file(content, options, reading)
        rows, is_log = formats.read(content, is_our_header, reading, options.columns, options.last)
    records = _records_of_log(rows, options, reading) if is_log else _records_of_table(rows, options, reading)
    return Judged(_check_records(records, options, reading), reading, options.limits)


def _is_written_by_us(beginning: bytes) -> bool:
    """Such a file is read whatever its size, since its points may be long."""
    content = ascii_part(beginning)
    return _store.is_ours(content) or content.startswith(LONG_HEADER)


def _records_of_table(rows: formats.Rows, options: Options, reading: Reading) -> list[Record]:
    records = read_records(rows, options.columns, options.skip_unknown, reading)
    records = _with_labels(records, options, reading, is_log=False)
    return _last_of_each_run(records, reading) if options.last else records


def _records_of_log(rows: formats.Rows, options: Options, reading: Reading) -> list[Record]:
    """The log's reader has found the problem and F, and heads them so. The report shows the log's own keys."""
    all_rows = list(rows)
    f_keys = reading.result
    chosen = {role: names for role, names in options.columns.items() if role not in ("problem", "f")}
    records = read_records(all_rows, chosen, options.skip_unknown, reading)
    reading.result = f_keys
    records = list(map(_with_spread_apart, records))
    return _with_labels(records, options, reading, is_log=True)


def _with_spread_apart(record: Record) -> Record:
    """In a log, f = 1.95 +/- 0.01 is one result with its error. In a table it is rather a mean of several."""
    parts = unmarked(record.cells.get("f", ""))
    if len(parts) != 2:
        return record
    return record.with_cell("f", parts[0].strip())._replace(spread=parts[1].strip())


def _check_records(records: list[Record], options: Options, reading: Reading) -> list[Checked]:
    results = [record.cells.get("f", "") for record in records]
    coordinates = (cell for record in records for cell in record.x)
    numerals = Numerals(chain(results, coordinates), options.decimal)
    numerals.restore_zeros(results)
    violations = Violations(records, numerals, options.limits.get("feasibility", FEASIBILITY))
    checked = []
    for record in records:
        with _naming(record.line):
            checked.append(_check_record(record, numerals, violations, options))

    _note_assumed_sizes(records, checked, options, reading)
    reading.skipped.sort()
    reading.refuse_dropped_results({id for row in checked for id in row.ids})
    if "f" not in options.columns:
        refuse_alternative_columns(records, checked, next(iter(reading.result), "x"), numerals, options.limits)
    if not options.is_compared:
        _refuse_possible_traces(checked, reading, options)
        for record, row in zip(records, checked, strict=True):
            _refuse_assumed_size(record, row, numerals, violations, options)
    reading.warnings.extend(_repeated_numbers(records))
    return checked


def _refuse_possible_traces(checked: list[Checked], reading: Reading, options: Options) -> None:
    """Raise if some rows pass as the iterations of one run, and do not as several runs."""
    missed = {row.line for row in checked if row.judgement.verdict == "missed"}
    for *earlier, last in reading.possible_traces:
        if not options.last and last not in missed and not missed.isdisjoint(earlier):
            raise FileFormatError(
                f"lines {earlier[0]} to {last}: these values of F have neither a counter that rises from the start nor "
                "a closing line. If they are the iterations of one run, pass --last. If they are several runs, one is "
                "missed; number them, as in run=1, to see each verdict"
            )


def _refuse_assumed_size(
    record: Record, row: Checked, numerals: Numerals, violations: Violations, options: Options
) -> None:
    """Raise if a row is missed at the n that was assumed, and would not be at another. The report fixes its own."""
    p = row.problem
    if row.judgement.verdict != "missed" or not row.typed.is_finite() or p.collection in REPORT:
        return
    if "n" not in _assumed_sizes(record, p, options) or not has_goal(p):
        return
    f = float(row.typed)
    faults = violations.faults(record)
    for other in other_sizes(p, f):
        verdict = _judge_record(other, row.typed, row.x, record, faults, numerals, options)[0].verdict
        if verdict != "missed":
            otherwise = "no optimum is known" if verdict == "unknown" else "it passes"
            raise FileFormatError(
                f"line {record.line}: no size is given for {p.id}, and its verdict depends on it: F = {f:.12g} is "
                f"missed at n = {p.n}, but {otherwise} at n = {other.n}. Pass --n, or add a column n"
            )


@contextmanager
def _naming(line: int) -> Iterator[None]:
    try:
        yield
    except LvtestError as error:
        advice = "; --skip-unknown skips such rows" if isinstance(error, NoSuchProblemError) else ""
        raise FileFormatError(f"line {line}: {error}{advice}") from None


def _check_results_file(content: str, options: Options, reading: Reading) -> Judged:
    stored = _store.parse(content)
    if not stored.rows:
        raise FileFormatError("there are no rows under the header")
    if stored.unfinished:
        reading.warnings.append("the last line is unfinished, and is left out")
    return _check_stored(list(zip(stored.lines, stored.rows, strict=True)), stored.settings.shared, options, reading)


def _check_stored(lines: list[tuple[int, Row]], own: Settings, options: Options, reading: Reading) -> Judged:
    limits = _limits_for_stored(own, options.limits, reading)
    reading.result = ["f"]
    if any(row.x or not row.source for _, row in lines):
        reading.columns = {"x": "x"}
    checked = []
    for line, row in lines:
        with _naming(line):
            p = resolve((row.problem,), collection=None, edition=row.edition, n=row.n, q=row.q).problem
            if row.modified:
                p = problem_of(row) or p
            found = _check_row(p, row, limits)
        known = {"nit": row.nit, "nfev": row.nfev, "ngev": row.ngev}
        counts = {name: str(count) for name, count in known.items() if count is not None}
        typed = printed_f(row) if row.source else Decimal(repr(row.f))
        x = printed_x(row) if row.source else ()
        ids = frozenset([p.id])
        checked.append(Checked(line, p, row.solver, str(row.start), counts, typed, found, ids=ids, stored=row, x=x))
    return Judged(checked, reading, limits)


def _limits_for_stored(own: Settings, given: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    """A benchmark file's own limits hold unless others are given. rtol and atol are one tolerance."""
    limits: dict[str, Any] = {"feasibility": own.feasibility}
    if "rtol" not in given and "atol" not in given:
        tolerance = {"rtol": own.rtol, "atol": own.atol}
        limits |= tolerance
        if shown := [f"{name} = {value}" for name, value in tolerance.items() if value is not None]:
            reading.assumed.append(f"the tolerance is the file's own: {', '.join(shown)}")
    return limits | dict(given)


def _check_row(p: Problem, row: Row, limits: dict[str, Any]) -> Judgement:
    """Where it can, a check evaluates a row's point again. `benchmark.judge` takes the stored values at their word."""
    limits = {"rtol": None, "atol": None} | limits
    if row.source or (row.x and row.modified):  # a modified problem's constraints may not be ours
        return judge_stored(p, row, limits)
    if row.x:
        found = judge_point(p, row.x, **limits)
    else:
        found = judge_value(p, row.f, rtol=limits["rtol"], atol=limits["atol"])
        if found.verdict == "missed" and math.isnan(row.f):
            found = found._replace(reason=why_no_point(row, p._is_constrained or row.modified))
    return unless_failed(found, row)


def _with_labels(found: list[Record], options: Options, reading: Reading, *, is_log: bool) -> list[Record]:
    """Rows that name no problem are those of --problems; or, in a log, those of --collection in order."""
    rows = list(dict.fromkeys(record.row for record in found if not record.labels))
    if not rows:
        if options.problems:
            reading.warnings.append("the rows name their problems, so --problems is not used")
        return found
    if options.problems:
        labels = _parse_ranges(options.problems)
        if len(labels) != len(rows):
            raise FileFormatError(f"it has {len(rows)} results, but --problems lists {len(labels)}")
        which = f"the problems {options.problems}"
        if options.collection:
            which += f" of {options.collection}"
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
    reading.assumed.append(f"the rows name no problem, and are taken as {which}")
    by_row = dict(zip(rows, labels, strict=False))
    return [record if record.labels else record._replace(labels=(by_row[record.row],)) for record in found]


def _parse_ranges(written: str) -> list[str]:
    """Such as 1-9,11. An item may also be an id or a name."""
    labels: list[str] = []
    for item in map(str.strip, written.split(",")):
        span = re.fullmatch(r"([0-9]{1,4})\s*[-–]\s*([0-9]{1,4})", item)
        if not item or (span and int(span[1]) > int(span[2])) or len(labels) > MAX_ROWS:
            raise FileFormatError(f"--problems takes a list such as 1-9,11, got {item!r} in it")
        labels += map(str, range(int(span[1]), int(span[2]) + 1)) if span else [item]
    return labels


def _last_of_each_run(found: list[Record], reading: Reading) -> list[Record]:
    roles = ("solver", "start", "n", "q", "edition")
    last = {(record.labels, *(record.cells.get(role) for role in roles)): record for record in found}
    reading.assumed.append(f"{len(found) - len(last)} rows are iterations, and each run's last counts")
    return list(last.values())


def _problem(record: Record, numerals: Numerals, options: Options) -> Found:
    """The size is the row's, or else that of its x, or else that of the options where the problem can take it."""
    n, q = (_size(record.cells.get(name, ""), name, numerals) for name in ("n", "q"))
    edition = record.cells.get("edition", "").lower() or options.edition
    named: dict[str, Any] = {"collection": options.collection, "edition": edition, "q": q or options.q}
    if n is not None:
        return resolve(record.labels, n=n, **named)
    found = sized(record.labels, likely_n=len(record.x) or options.n, **named)
    takes_any_size = "n" in found.problem.sizes and found.problem.collection not in REPORT
    if options.n and takes_any_size and not (record.x or stated_size(record.labels[0])):
        return resolve(record.labels, n=options.n, **named)  # which refuses a size that it cannot have
    return found


def _assumed_sizes(record: Record, p: Problem, options: Options) -> list[str]:
    """Those of n and q that p has, and neither the row nor an option gives."""
    is_stated = {"n": options.n == p.n or record.x or stated_size(record.labels[0]), "q": options.q}
    return [name for name in p.sizes if not (is_stated[name] or any(map(str.isdigit, record.cells.get(name, ""))))]


def _note_assumed_sizes(records: list[Record], checked: list[Checked], options: Options, reading: Reading) -> None:
    ids_by_size: dict[tuple[str, int], dict[str, None]] = {}
    for record, row in zip(records, checked, strict=True):
        for name in _assumed_sizes(record, row.problem, options):
            ids_by_size.setdefault((name, row.problem.sizes[name]), {})[row.problem.id] = None
    for (name, size), ids in ids_by_size.items():
        reading.assumed.append(f"{name} = {size} for {', '.join(ids)}, since no size is given; --{name} sets it")


def _check_record(record: Record, numerals: Numerals, violations: Violations, options: Options) -> Checked:
    cells = record.cells
    p, remark = _problem(record, numerals, options)
    if record.x and len(record.x) != p.n:
        raise FileFormatError(f"{p} has {p.n} variables, but x has {len(record.x)}")
    try:
        typed = numerals.result(cells.get("f", ""))
        x = [numerals.number(cell, "x") for cell in record.x]
        faults = violations.faults(record)
        violation = violations.largest(record)
        found, fault = _judge_record(p, typed, x, record, faults, numerals, options)
    except UnreadableError as error:
        _refuse_marked_pass(p, cells.get("f", ""), numerals, options)
        typed = _NO_VALUE
        x = []
        violation = math.nan
        fault = str(error)
        found = judge_rounded(p, typed, **options.limits)._replace(verdict="missed", reason=fault)
    else:
        if faults and (x or violation == math.inf):  # a stored row has one violation, which is that of its x
            fault = faults[0]
    if not (cells.get("f") or record.x):
        fault = "the row has no result"
        found = found._replace(verdict="missed", reason=fault)
    if record.outcome:
        found, fault = _with_outcome(p, found, fault, record.outcome, options)
    if found.verdict == "missed" and not record.x:
        remark = _remark_on_twin(record.labels[0], p, typed, found, options) or remark
    counts = {name: _count(cells[name], name, numerals) for name in COUNTS if name in cells}
    ids = frozenset([p.id]) if options.collection else namesakes(record.labels[0], p)
    solver = cells.get("solver", "")
    start = cells.get("start", "")
    return Checked(record.line, p, solver, start, counts, typed, found, remark, ids, None, x, violation, fault)


def _with_outcome(p: Problem, found: Judgement, fault: str, outcome: str, options: Options) -> tuple[Judgement, str]:
    """A table that lvtest wrote tells what its numbers cannot: that a solver failed, or how its point was judged."""
    if outcome == "failed":
        fault = "the solver failed"
    if not has_goal(p):
        return judge_value(p, found.f), fault
    if outcome == "failed":
        return found._replace(verdict="missed", reason=fault, rounded=False), fault
    if outcome == "passed" and found.verdict == "missed" and found.gap < 0:
        return found._replace(verdict="lower", reason=CONFIRMED), ""
    # A new tolerance overrules the mark, unless that may stand for an infeasible point.
    is_overruled = not p._is_constrained and not options.limits.keys().isdisjoint(("rtol", "atol"))
    if outcome == "missed" and found.verdict != "missed" and not is_overruled:
        fault = "the table marks it as missed"
        return found._replace(verdict="missed", reason=fault, rounded=False), fault
    return found, fault


def _judge_record(
    p: Problem,
    typed: Decimal,
    x: Sequence[Decimal],
    record: Record,
    violated: list[str],
    numerals: Numerals,
    options: Options,
) -> tuple[Judgement, str]:
    """The verdict on f and x, unless the row itself owns up to a fault; and such a fault, if it is no violation."""
    found = judge_rounded(p, typed, x, **options.limits)
    fault = "the file has F = NaN" if "nan" in record.cells.get("f", "").lower() else ""
    if record.spread:
        highest = typed + numerals.number(record.spread, "f")
        if found.verdict != "missed" and judge_rounded(p, highest, **options.limits).verdict == "missed":
            fault = f"f plus its spread of {record.spread} is missed"
    if found.verdict != "missed" and (violated or fault):
        found = found._replace(verdict="missed", reason=violated[0] if violated else fault, rounded=False)
    return found, fault


def _remark_on_twin(label: str, p: Problem, typed: Decimal, found: Judgement, options: Options) -> str:
    """A spreadsheet turns the id 2.10 into 2.1. Say so if the value fits the other problem."""
    other = twin(label)
    if other is None:
        return ""
    try:
        meant = resolve((other,), collection=None, edition=p.edition, n=None, q=None).problem
        as_twin = judge_rounded(meant, typed, **options.limits)
    except LvtestError:
        return ""
    if as_twin.verdict == "reached":
        return f"this is the value of {other}; the id may have been saved as a number"
    if other.endswith("0") and abs(as_twin.gap) < abs(found.gap):
        return f"this is nearer to the target of {other}; the id may have been saved as a number"
    return ""


def _refuse_marked_pass(p: Problem, cell: str, numerals: Numerals, options: Options) -> None:
    """A star may mark a failure, or the best in its row. That matters only if the number would pass."""
    numbers = [numerals.number(part, "f") for part in unmarked(cell)]
    if numbers and judge_rounded(p, sum(numbers[1:], numbers[0]), **options.limits).verdict != "missed":
        raise FileFormatError(f"f is {cell!r}, a number with a mark that may mean anything; remove the mark")


def _size(cell: str, name: str, numerals: Numerals) -> int | None:
    """A cell that holds no number gives no size."""
    return numerals.count(cell, name) if any(map(str.isdigit, cell)) and is_number(cell) else None


def _count(cell: str, name: str, numerals: Numerals) -> str:
    """No verdict rests on a count, so an odd one is shown as it is."""
    with suppress(FileFormatError):
        return cell if cell.isdigit() and cell[0] != "0" else str(numerals.count(cell, name))
    return cell


def _repeated_numbers(found: list[Record]) -> Iterator[str]:
    seen = set()
    repeated = {}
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
