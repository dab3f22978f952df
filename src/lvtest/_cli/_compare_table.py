"""`lvtest compare` on a table of a port's outputs."""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter

from .._base.errors import FileFormatError, RangeError, TooLargeError
from .._base.tables import format_table, printable
from .._catalogue import select
from .._ports import table as port_table
from .._ports.diagnosis import Outcome, compare
from . import _options

_ALLOWED_DIFFERENCES = {
    "digits": "agree only to the digits printed",
    "kink": "lie on a kink, where the port has another subgradient",
    "not finite": "have no finite value here or in the port",
}


def run(args: argparse.Namespace, tolerance: float) -> int:
    try:
        table = port_table.read(args.file, args.edition or "corrected", args.encoding, _options.decimal_mark(args))
    except (FileFormatError, TooLargeError) as error:
        raise FileFormatError(f"{args.file}: {error}") from None
    wanted = [p.id for p in select(args.names)]
    outcomes = [compare(p, each, tolerance) for p, each in table.samples.items() if p.id in wanted or not wanted]
    if not outcomes:
        raise RangeError(f"{args.file} has no row of {', '.join(args.names)}")
    if absent := [id for id in wanted if all(p.id != id for p in table.samples)]:
        table.warnings.append(f"the table has no row of {', '.join(absent)}")
    if args.edition and (others := {each.problem.edition for each in outcomes} - {args.edition, "corrected"}):
        table.warnings.append(f"rows that name edition {', '.join(sorted(others))} are compared with it")
    if args.json:
        reading = {"tolerance": tolerance, "columns": table.columns, "ignored": table.ignored}
        print(json.dumps({"format": 1, **reading, "problems": list(map(_facts, outcomes))}, indent=2))
    else:
        print(_as_text(table, outcomes, tolerance))
    for warning in table.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return int(any(each.faults for each in outcomes))


def _facts(outcome: Outcome) -> dict[str, object]:
    p, rest = outcome.problem, outcome._asdict()
    del rest["problem"]
    return {"id": p.id, "name": p.name, "n": p.n, "edition": p.edition, "passed": not outcome.faults, **rest}


def _as_text(table: port_table.PortTable, outcomes: list[Outcome], tolerance: float) -> str:
    rows, details = [], []
    for each in outcomes:
        p = each.problem
        verdict = f"DIFFERS at {each.differing}" if each.faults else "matches"
        probes = f"{each.probes} of {each.all_probes}"
        rows.append([p.id, p.name, str(p.n), str(each.points), probes, ", ".join(each.parts), verdict])
        details += ["", f"{p}:", *(f"  {line}" for line in (*each.faults, *each.causes))] * bool(each.faults)
    read = ", ".join(role if role == title else f"{title!r} as {role}" for role, title in table.columns.items())
    notes = [f"Read the columns {read}" + f"; ignored {', '.join(table.ignored)}" * bool(table.ignored)]
    points, probes_used = (sum(getattr(each, name) for each in outcomes) for name in ("points", "probes"))
    notes.append(f"{probes_used} of the {points} points are our probes")
    if lacking := sum(each.probes < each.all_probes for each in outcomes):
        notes[-1] += f". {lacking} problems lack some probes, so an error there may go unnoticed; see lvtest probes"
    excused = sum((each.excused for each in outcomes), Counter[str]())
    notes += (f"{count} points {_ALLOWED_DIFFERENCES[reason]}" for reason, count in excused.items())
    editions = " and ".join(dict.fromkeys(each.problem.edition for each in outcomes))
    matching = sum(not each.faults for each in outcomes)
    notes.append(f"{matching} of {len(outcomes)} problems match edition {editions}, at the tolerance {tolerance:g}")
    header = ("id", "name", "n", "points", "probes", "compared", "verdict")
    return "\n".join([format_table(header, rows), *map(printable, [*details, "", *notes])])
