"""Judge a table of results, from any language, against the published values."""

import argparse
import json
import sys
from collections import Counter

from .._base.errors import FileFormatError
from . import _options
from ._table import format_table, json_ready


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table with the columns problem and f; - is standard input")
    parser.add_argument("--collection", help="the collection of problems given by a bare number or name")
    parser.add_argument("--encoding", help="the code page of a file that is not Unicode, such as cp1250")
    parser.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, where the file is ambiguous")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    _options.add_edition(parser, "corrected")
    _options.add_limits(parser)


def run(args: argparse.Namespace) -> int:
    from .._results import check
    from .._results.text import read_text

    decimal = {"point": ".", "comma": ",", None: None}[args.decimal]
    try:
        text, warning = read_text(args.file, args.encoding)
        rows = check(text, args.edition, args.collection, decimal, **_options.limits(args))
    except FileFormatError as error:
        raise FileFormatError(f"{args.file}: {error}") from None
    facts = [
        {"line": row.line, "problem": row.problem.id, "name": row.problem.name, "solver": row.solver}
        | row.counts
        | {name: getattr(row.judgement, name) for name in ("f", "target", "gap", "violation", "verdict")}
        | {"note": "; ".join(filter(None, (row.judgement.reason, row.remark)))}
        for row in rows
    ]
    verdicts = Counter(row.judgement.verdict for row in rows)
    if args.json:
        print(json.dumps({"format": 1, "rows": [json_ready(row) for row in facts]}, indent=2))
    else:
        forms = {"f": ".12g", "target": ".12g", "gap": ".1e", "violation": ".1e"}
        header = [name for name in facts[0] if name != "line" and any(row[name] not in (None, "") for row in facts)]
        cells = [
            ["" if row[name] is None else format(row[name], forms.get(name, "")) for name in header] for row in facts
        ]
        print(format_table(header, cells))
        print(f"\n{len(rows) - verdicts['missed']} of {len(rows)} reached")
    if warning:
        print(f"warning: {warning}", file=sys.stderr)
    if verdicts["lower"]:
        print(
            f"warning: {verdicts['lower']} lower than our best value. That may be another local minimum; more often "
            "it is an infeasible point, another problem, or a figure with too few digits",
            file=sys.stderr,
        )
    return 1 if verdicts["missed"] else 0
