"""`lvtest compare` on a shared library of the original routines."""

import argparse
import json

from .. import legacy
from .._base.errors import UnknownNameError
from .._base.progress import Progress
from .._base.tables import format_table, json_ready
from .._catalogue import select
from .._compare import PARTS, compare
from .._native.spec import EDITIONS
from .._problems.registry import REPORT


def run(args: argparse.Namespace, tolerance: float) -> int:
    problems = select(args.names or REPORT)
    if others := [p for p in problems if p.collection not in REPORT]:
        raise UnknownNameError(f"{others[0]} has no legacy routines; choose from {', '.join(REPORT)}")
    rows = []
    with legacy.load(args.file, timeout=args.timeout) as library, Progress(len(problems)) as progress:
        for p in problems:
            rows.append(compare(library, p, tolerance))
            progress.advance(label=str(p))
    scores = {edition: sum(row.matches(edition) for row in rows) for edition in EDITIONS}
    nearest = [edition for edition in EDITIONS if scores[edition] == max(scores.values())]
    exact = {edition: sum(row.is_identical(edition) for row in rows) for edition in nearest}
    shown = max(nearest, key=exact.__getitem__)
    facts, faults, lines = [], [], []
    for row in rows:
        differences = row.differences.get(shown, {})
        found = [row.failure] if row.failure else [each.where for each in differences.values() if not each.matches]
        faults += [f"{row.problem}: {fault}" for fault in found]
        sizes = {part: differences[part].size if differences else None for part in PARTS}
        matched = [edition for edition in EDITIONS if row.matches(edition)]
        identical = [edition for edition in EDITIONS if row.is_identical(edition)]
        outcome = {"matches": matched, "identical": identical, "faults": found}
        facts.append({"id": row.problem.id, "name": row.problem.name, **sizes, **outcome})
        cells = ("-" if size is None else f"{size:.1g}" for size in sizes.values())
        verdicts = ("FAILED", "-") if row.failure else (_editions(matched) or "NONE", _editions(identical) or "-")
        lines.append([row.problem.id, row.problem.name, *cells, *verdicts])
    failed, score = sum(bool(row.failure) for row in rows), scores[shown]
    matching = nearest if score and score + failed == len(rows) else []
    if args.json:
        report = {"format": 1, "matches": matching, "nearest": shown, "problems": list(map(json_ready, facts))}
        print(json.dumps(report, indent=2))
        return 1 if faults else 0
    print(f"Largest relative differences from edition {shown}\n")
    print(format_table(["id", "name", *PARTS, "matches", "every bit"], lines), "", *faults, sep="\n")
    verdict = f"matches edition {' and '.join(matching)}" if matching else f"matches no edition; {shown} is nearest"
    print(f"{exact[shown]} of {len(rows)} problems are identical to edition {shown} in every bit")
    print(f"The library {verdict}: {score} of {len(rows)} problems agree" + f", {failed} could not run" * bool(failed))
    return 1 if faults else 0


def _editions(matched: list[str]) -> str:
    return "all" if len(matched) == len(EDITIONS) else ", ".join(matched)
