"""Write the points at which to evaluate a port of the problems, for `lvtest compare`.

A port is your own implementation of the problems, in any language. Evaluate it at each point, add its value as f and,
if you like, its subgradient as g, and pass the file to `lvtest compare`.
"""

from __future__ import annotations

import argparse
import csv
import io
import json
import sys
from pathlib import Path
from typing import Any

from .._core.base.errors import FileFormatError, UnknownNameError
from .._core.catalogue import select
from .._core.problems.registry import REPORT
from .._support.encodings import decode
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"{_options.NAMES_HELP}; default: {_options.REPORT_HELP}")
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="the file to write, .csv or .jsonl; default: JSON Lines on standard output",
    )
    _options.add_edition(parser, "corrected")
    _options.add_sizes(parser, "a small size, n = 10 and q = 40")


def run(args: argparse.Namespace) -> int:
    from .._ports.probes import probes, small
    from ..benchmark._outputs import replace_atomically

    suffix = Path(args.output).suffix.lower() if args.output else ".jsonl"
    if suffix not in (".csv", ".jsonl"):
        raise UnknownNameError(f"the name of a file of probes ends in .csv or .jsonl, got {args.output}")
    problems = _options.resized([small(p) for p in select(args.names or REPORT, args.edition)], args)
    edition = {} if args.edition == "corrected" else {"edition": args.edition}
    rows = []
    for p in problems:
        facts = {"problem": p.id, "n": p.n, **p.sizes, **edition}
        rows += [facts | {"x": x} for x in probes(p).tolist()]
    text = _as_csv(rows) if suffix == ".csv" else "".join(f"{json.dumps(row)}\n" for row in rows)
    if not args.output:
        sys.stdout.write(text)
        return 0
    if _has_other_content(Path(args.output)):
        raise FileFormatError(f"{args.output} holds more than probes, and is not overwritten; choose another name")
    with replace_atomically(args.output) as file:
        file.write(text.encode())
    written = f"{len(rows)} points of {len(problems)} {'problem' if len(problems) == 1 else 'problems'}"
    print(f"{args.output}: {written}. Add your port's value f at each point, then run lvtest compare on the file")
    return 0


_COLUMNS = ("problem", "n", "q", "edition", "x")


def _as_csv(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, [name for name in _COLUMNS if any(name in row for row in rows)], lineterminator="\n")
    writer.writeheader()
    writer.writerows(row | {"x": " ".join(map(repr, row["x"]))} for row in rows)
    return text.getvalue()


def _has_other_content(path: Path) -> bool:
    """The port may have added its values to this same file."""
    if not path.is_file():
        return False
    try:
        first = decode(path.read_bytes()).text.partition("\n")[0].strip()
        names = json.loads(first) if first.startswith("{") else filter(None, first.split(","))
    except (ValueError, FileFormatError):
        return True
    return not set(names) <= set(_COLUMNS)
