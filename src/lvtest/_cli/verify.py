"""Check the published optimal values against the compiled routines.

It evaluates each problem at its stored minimiser x_opt, checks that this point is feasible and stationary, and compares
F there with the published value and with the proved minimum. Without names, it also checks the installation: it loads
each link library, and records a run of it. The exit status is 1 if any check fails.
"""

from __future__ import annotations

import argparse
import json
from decimal import Decimal
from typing import TYPE_CHECKING

from .._core.base.errors import RangeError
from .._core.catalogue import select
from .._core.problems.registry import REPORT, load
from .._optima.verify import FEASIBLE, STATIONARY, Verdict, verify
from .._support.progress import Progress
from .._support.tables import format_table, json_ready
from . import _options
from .config import warn_if_slower

if TYPE_CHECKING:
    from ._installation import Installation

_HEADER = ("id", "name", "published", "F(x_opt)", "digits", "violation", "residual", "proof", "verdict")
_MARKS = {"truncated": "truncated", "not a minimum": "lower", "unattainable": "higher"}
_COLUMNS = {
    "digits": "how many of the printed significant digits agree with F(x_opt)",
    "violation": f"the largest constraint violation at the stored minimiser x_opt; at most {FEASIBLE:.0e} passes",
    "residual": "the distance from 0 to the convex hull of the active gradients plus the normal cone; at most "
    f"{STATIONARY:.0e} passes",
    "proof": "the kind of minimum that is proved; F(x_opt) must lie in the proved interval, to rounding",
}
_MEANINGS = {
    "truncated": "the published value is the minimum with its further digits dropped, not rounded",
    "lower": "the published value is not the minimum: F(x_opt) is lower",
    "higher": "the published value is below the minimum; `lvtest show` says why",
    "best known": "no lower value is known, but one may exist",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"{_options.NAMES_HELP}; default: {_options.REPORT_HELP}"
    )
    _options.add_sizes(parser)
    parser.add_argument(
        "--prove",
        action="store_true",
        help="repeat the proofs instead of trusting the stored ones; needs lvtest[exact]",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def run(args: argparse.Namespace) -> int:
    """Print the verdicts; return 1 if any is a miss."""
    problems = _options.resized(select(args.names or REPORT), args)
    if args.prove and not any(p.proof for p in problems):
        raise RangeError("none of these problems has a proof; those of test06, test19 and test22 do")
    verdicts = []
    with Progress(len(problems), shown=args.prove or None) as progress:
        for p in problems:
            verdicts.append(verify(p, args.prove))
            progress.advance(label=p.id)
    installation = None
    if not args.names:
        from ._installation import check_installation

        installation = check_installation()
    print(_as_json(verdicts, installation) if args.json else _as_text(verdicts, installation))
    warn_if_slower()
    if installation and installation.faults:
        return 1
    return 0 if all(v.ok for v in verdicts) else 1


def _as_text(verdicts: list[Verdict], installation: Installation | None) -> str:
    tables: dict[str, list[list[str]]] = {}
    for v in verdicts:
        tables.setdefault(v.id.partition("/")[0], []).append(_row(v))
    blocks = [f"{load(collection).title}\n{format_table(_HEADER, rows)}" for collection, rows in tables.items()]
    misses = [f"MISS {v.id} ({v.name}): {miss}" for v in verdicts for miss in v.misses]
    total = f"{sum(v.ok for v in verdicts)} of {len(verdicts)} verified"
    if any(v.proved is not None for v in verdicts):
        total = f"{sum(bool(v.proved) for v in verdicts)} of {len(verdicts)} proved again\n{total}"
    if installation:
        misses += _installation_lines(installation)
    if installation and installation.faults:
        total += ", but the installation is damaged; install lvtest again"
    marks = {_mark(v) for v in verdicts}
    words = _COLUMNS | {mark: meaning for mark, meaning in _MEANINGS.items() if mark in marks}
    legend = "\n".join(f"{word:10} {meaning}" for word, meaning in words.items())
    return "\n\n".join([*blocks, legend, "\n".join([*misses, total])])


def _installation_lines(installation: Installation) -> list[str]:
    lines = [f"MISS {fault}" for fault in installation.faults]
    if installation.untried:
        lines.append(f"no run of the link libraries could be tried: {installation.untried}")
    return lines or ["each link library loads, and its run is recorded"]


def _mark(v: Verdict) -> str | None:
    collection, _, key = v.id.partition("/")
    return "best known" if key in load(collection).best_known else _MARKS.get(v.figure or "")


def _row(v: Verdict) -> list[str]:
    digits = "-"
    if v.printed is not None and v.digits is not None:
        digits = f"{v.digits}/{len(Decimal(v.printed).as_tuple().digits)}"
    verdict = "ok" if v.ok else "MISS"
    if mark := _mark(v):
        verdict += f", {mark}"
    small = ["0" if size == 0 else f"{size:.0e}" for size in (v.violation, v.stationarity)]
    return [v.id, v.name, v.printed or "-", f"{v.f:.12g}", digits, *small, v.proof.scope if v.proof else "-", verdict]


def _as_json(verdicts: list[Verdict], installation: Installation | None) -> str:
    rows = [json_ready(vars(v)) | {"proof": v.proof and v.proof._asdict(), "ok": v.ok} for v in verdicts]
    passed = sum(v.ok for v in verdicts)
    report = {"format": 1, "passed": passed, "total": len(verdicts), "problems": rows}
    if installation:
        report["installation"] = installation._asdict()
    return json.dumps(report, indent=2, allow_nan=False)
