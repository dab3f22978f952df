"""Judge a table of results or a driver's log, from any language, against the published values."""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter
from typing import TYPE_CHECKING, Any

from .._base.errors import FileFormatError, RangeError, TooLargeError
from .._base.inputs import choice
from . import _options
from ._table import format_table, json_ready, shortened

if TYPE_CHECKING:
    from .._results.checked import Checked, Report
    from .._results.checking import Options

_FORMS = {"f": ".12g", "target": ".12g", "gap": ".1e", "violation": ".1e"}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table, a driver's log or a benchmark file; - is standard input")
    add("--column", action="append", default=[], metavar="ROLE=NAME", help="such as f=bundle; f may be repeated")
    add("--collection", help="the collection of problems given by a bare number or name, or by their order in a log")
    add("--problems", metavar="LIST", help="the problems of rows that name none, such as 1-9,11")
    add("--baseline", metavar="OLD", help="report the rows that differ from this file; exit with 1 if any does")
    add("--json", action="store_true", help="print JSON instead of a table")
    _options.add_text_forms(parser)
    _options.add_edition(parser, "corrected")
    _options.add_limits(parser)


def run(args: argparse.Namespace) -> int:
    from .._results.baseline import differences, edition_changes
    from .._results.checking import Options

    if args.file == args.baseline == "-":
        raise RangeError("only one of FILE and --baseline can be standard input")
    options = Options(
        edition=args.edition,
        collection=args.collection,
        problems=args.problems,
        columns=_chosen(args.column),
        encoding=args.encoding,
        decimal=_options.decimal_mark(args),
        limits=_options.limits(args),
    )
    report = _checked(args.file, options)
    verdicts = Counter(row.judgement.verdict for row in report.rows)
    changes = None
    if args.baseline:
        old = _checked(args.baseline, options, is_baseline=True)
        report.assumed.extend(f"in the baseline, {each}" for each in old.assumed if each not in report.assumed)
        report.warnings.extend(f"in the baseline, {each}" for each in old.warnings)
        report.warnings.extend(edition_changes(old.rows, report.rows))
        changes = [
            {"problem": each.problem.id, "name": each.problem.name, "solver": each.solver, "what": each.what}
            for each in differences(old.rows, report.rows)
        ]
    elif verdicts["unknown"] == len(report.rows):
        raise RangeError(f"{args.file}: no row has a known optimum to judge by")
    if verdicts["lower"]:
        report.warnings.append(
            f"{verdicts['lower']} lower than our best value. That may be another local minimum; more often it is a "
            "point that is just infeasible"
        )
    if args.json:
        rows = [json_ready(_facts(row) | {"rounded": row.judgement.rounded}) for row in report.rows]
        compared = {} if changes is None else {"differences": changes}
        print(json.dumps({"format": 1, "rows": rows, "assumed": report.assumed, **compared}, indent=2))
    else:
        print(_as_text(report, verdicts, changes))
    for warning in report.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return int(bool(verdicts["missed"] if changes is None else changes))


def _chosen(written: list[str]) -> dict[str, list[str]]:
    from .._results.columns import ROLES

    chosen: dict[str, list[str]] = {}
    for each in dict.fromkeys(written):
        role, equals, name = each.partition("=")
        if not equals or (not name and role == "f"):
            raise RangeError(f"--column takes ROLE=NAME, such as f={each.removeprefix('f=') or 'bundle'}")
        chosen.setdefault(choice(role.strip(), "role for --column", ROLES), []).append(name.strip())
    if twice := [role for role, names in chosen.items() if len(names) > 1 and role != "f"]:
        raise RangeError(f"--column {twice[0]}= is given twice; only f may be")
    return chosen


def _checked(path: str, options: Options, is_baseline: bool = False) -> Report:
    from .._results.checking import check
    from .._results.columns import MissingColumnError

    try:
        return check(path, options)
    except (FileFormatError, TooLargeError) as error:
        if is_baseline and isinstance(error, MissingColumnError):  # it may be in another format
            return _checked(path, options._replace(columns={}))
        raise FileFormatError(f"{path}: {error}") from None


def _facts(row: Checked) -> dict[str, Any]:
    return (
        {"line": row.line, "problem": row.problem.id, "name": row.problem.name, "solver": row.solver}
        | row.counts
        | {name: getattr(row.judgement, name) for name in (*_FORMS, "verdict")}
        | {"note": "; ".join(filter(None, (row.judgement.reason, row.remark)))}
    )


def _as_text(report: Report, verdicts: Counter[Any], changes: list[dict[str, str]] | None) -> str:
    judged = len(report.rows) - verdicts["unknown"]
    summary = f"{judged - verdicts['missed']} of {judged} reached"
    if rounded := sum(row.judgement.rounded for row in report.rows):
        summary += f", {rounded} of them to the digits given"
    if verdicts["unknown"]:
        summary += f"; {verdicts['unknown']} more with no known optimum"
    summary = "\n".join([*(f"Assumed: {each}" for each in report.assumed), summary])
    if changes is None:
        return f"{_table(list(map(_facts, report.rows)))}\n\n{summary}"
    total = f"{summary}\n{len(changes)} rows differ from the baseline"
    return f"{_table(changes)}\n\n{total}" if changes else total


def _table(facts: list[dict[str, Any]]) -> str:
    from .._results.columns import COUNTS

    names = ("problem", "name", "solver", *COUNTS, *_FORMS, "verdict", "note", "what")
    header = [name for name in names if any(row.get(name) not in (None, "") for row in facts)]
    return format_table(header, ([_cell(name, row.get(name)) for name in header] for row in facts))


def _cell(name: str, value: Any) -> str:
    text = "" if value is None else format(value, _FORMS.get(name, ""))
    return text if name in ("note", "what") else shortened(text)
