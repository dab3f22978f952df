"""Re-run a published table from the starts, and print the published figures beside ours."""

import argparse
import json

from .._base.inputs import choice
from .._reproduce import TABLES, Table, reproduce
from ._table import format_table, json_ready


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tables", nargs="+", metavar="TABLE", help=f"of {', '.join(TABLES)}")
    parser.add_argument("--q", type=int, default=100_000, help="the size for assf-grids; default: %(default)s")
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def run(args: argparse.Namespace) -> int:
    names = [choice(name, "table", tuple(TABLES)) for name in args.tables]
    tables = {}
    for name in names:
        tables[name] = reproduce(name, **({"q": args.q} if name == "assf-grids" else {}))
        if not args.json:
            print(_as_text(tables[name]), flush=True)
    if not args.json:
        return 0
    plain = {name: table._replace(rows=list(map(json_ready, table.rows)))._asdict() for name, table in tables.items()}
    print(json.dumps({"format": 1, "tables": plain}, indent=2))
    return 0


def _as_text(table: Table) -> str:
    header = [name for name in table.rows[0] if any(row[name] != "" for row in table.rows)]
    cells = ([_cell(row[name]) for name in header] for row in table.rows)
    return f"{table.title}\n\n{format_table(header, cells)}\n\n{table.summary}.\n"


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
