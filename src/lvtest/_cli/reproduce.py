"""Re-run a published table, and print the published figures beside ours."""

import argparse
import json
from typing import Any

from .._base.errors import InputTypeError
from .._base.inputs import choice
from .._base.tables import format_table, json_ready
from .._reproduce import SIZED, TABLES, Table, reproduce
from .plot import new_figure, save

_EPILOG = """\
tables:
  Lukšan and Vlček (2000), the optimal values, by our default solvers
    2.1           TEST06: 25 unconstrained minimax problems
    3.1           TEST19: 25 general nonsmooth problems
    4.1           TEST22: 15 linearly constrained minimax problems

  Lukšan (1985), recursive quadratic programming on 13 minimax problems
    luksan-1      the optimal values, by each of his three algorithms
    luksan-2      the counts of Algorithm 3.1 (rqp), by line search
    luksan-3      the counts of Algorithm 3.2 (rqp-watchdog)
    luksan-4      the counts of Algorithm 3.3 (rqp-trust)
    luksan-5      the counts of Algorithm 3.1, by quasi-Newton update

  Zhou and Tits (1991), the values and counts of fsqp-al and fsqp-nl
    fsqp-1        20 smooth constrained problems
    fsqp-2        29 minimax problems, some with constraints

  Zhou and Yang (2020), the counts of smoothing methods
    assf-grids    assf on Examples 1 to 10, with q partial functions
    assf-small    assf on Examples 12 to 45
    assf-methods  five methods on Examples 1 to 10, with times; takes minutes

  Joki, Bagirov, Karmitsa and Mäkelä, differences of convex functions
    dc            the optimal values, by dca, bundle and the default

The exit status is 0 even if a published value is missed.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog, parser.formatter_class = _EPILOG, argparse.RawDescriptionHelpFormatter
    parser.add_argument("tables", nargs="+", metavar="TABLE", help=", ".join(TABLES))
    parser.add_argument(
        "--q",
        type=int,
        default=100_000,
        help=f"for {' and '.join(SIZED)}: the number of partial functions, a power of 10; the paper has "
        "10^5 to 10^7 for Examples 1 to 9, and 10^3 to 10^5 for Example 10 (default: %(default)s)",
    )
    parser.add_argument(
        "--figure",
        metavar="FILE",
        help="for assf-methods: save to FILE the performance profiles of the published times (Zhou and Yang's "
        "Figure 1) and of ours; needs lvtest[plot]",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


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
    from ..benchmark._curves import draw_curves

    sides = {"From Table 1 of Zhou and Yang (2020)": published_profiles()}
    sides[f"Ours, at q = {table.rows[0]['q']}"] = our_profiles(table)
    for ax, (title, profiles) in zip(figure.subplots(1, 2), sides.items(), strict=True):
        draw_curves(ax, profiles).set(title=title, xlabel="seconds, relative to the best method's")


def _as_text(table: Table) -> str:
    header = [name for name in table.rows[0] if any(row[name] != "" for row in table.rows)]
    cells = ([_cell(row[name]) for name in header] for row in table.rows)
    legend = "".join(f"{status}: {meaning}.\n" for status, meaning in table.statuses().items())
    return f"{table.title}\n\n{format_table(header, cells)}\n\n" + f"{legend}\n" * bool(legend) + f"{table.summary}.\n"


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
