"""Re-run a published table from the starts, and print the published figures beside ours."""

import argparse
import json
from typing import Any

from .._base.errors import InputTypeError
from .._base.inputs import choice
from .._base.tables import format_table, json_ready
from .._reproduce import SIZED, TABLES, Table, reproduce
from .plot import new_figure, save


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tables", nargs="+", metavar="TABLE", help=f"of {', '.join(TABLES)}")
    parser.add_argument(
        "--q", type=int, default=100_000, help=f"the size for {' and '.join(SIZED)}; default: %(default)s"
    )
    parser.add_argument("--figure", metavar="FILE", help="with assf-methods: draw Zhou and Yang's Figure 1, and ours")
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def run(args: argparse.Namespace) -> int:
    names = [choice(name, "table", tuple(TABLES)) for name in args.tables]
    if args.figure is not None and "assf-methods" not in names:
        raise InputTypeError("--figure draws the table assf-methods, which is not among those asked for")
    figure = None if args.figure is None else new_figure(args.figure, 11)
    tables = {}
    for name in names:
        tables[name] = reproduce(name, **({"q": args.q} if name in SIZED else {}))
        if not args.json:
            print(_as_text(tables[name]), flush=True)
    if figure is not None:
        _draw(tables["assf-methods"], figure)
        save(figure, args.figure)
    if not args.json:
        return 0
    plain = {
        name: table._asdict() | {"rows": list(map(json_ready, table.rows)), "statuses": table.statuses()}
        for name, table in tables.items()
    }
    print(json.dumps({"format": 1, "tables": plain}, indent=2))
    return 0


def _draw(table: Table, figure: Any) -> None:
    from .._reproduce.figure import our_profiles, published_profiles
    from ..plots import _shares

    sides = {"From Table 1 of Zhou and Yang (2020)": published_profiles()}
    sides[f"Ours, at q = {table.rows[0]['q']}"] = our_profiles(table)
    for ax, (title, profiles) in zip(figure.subplots(1, 2), sides.items(), strict=True):
        _shares(ax, profiles, 1).set(title=title, xlabel="seconds, relative to the best method's")


def _as_text(table: Table) -> str:
    header = [name for name in table.rows[0] if any(row[name] != "" for row in table.rows)]
    cells = ([_cell(row[name]) for name in header] for row in table.rows)
    legend = "".join(f"{status}: {meaning}.\n" for status, meaning in table.statuses().items())
    return f"{table.title}\n\n{format_table(header, cells)}\n\n" + f"{legend}\n" * bool(legend) + f"{table.summary}.\n"


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
