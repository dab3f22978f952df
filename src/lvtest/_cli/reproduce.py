"""Re-run a published table, and print the published values and counts beside ours."""

import argparse
import json
import sys
from typing import Any

from .._core.base.errors import InputTypeError
from .._core.base.inputs import choice
from .._reproduce import DRAWN, SIZED, TABLES, Table, reproduce
from .._support.tables import format_table, json_ready
from .plot import new_figure, save

_EPILOG = """\
tables:
  Lukšan and Vlček (2000), the optimal values, by our default solvers
    2.1                 TEST06: 25 unconstrained minimax problems
    3.1                 TEST19: 25 general nonsmooth problems
    4.1                 TEST22: 15 linearly constrained minimax problems

  Lukšan (1985), recursive quadratic programming on 13 minimax problems
    luksan-1            the optimal values, by each of his three algorithms
    luksan-2            the counts of Algorithm 3.1 (rqp), by line search
    luksan-3            the counts of Algorithm 3.2 (rqp-watchdog)
    luksan-4            the counts of Algorithm 3.3 (rqp-trust)
    luksan-5            the counts of Algorithm 3.1, by quasi-Newton update

  Zhou and Tits (1991), the values and counts of fsqp-al and fsqp-nl
    fsqp-1              20 smooth constrained problems
    fsqp-2              29 minimax problems, some with constraints

  Zhou and Yang (2020), the counts of smoothing methods
    assf-grids          assf on Examples 1 to 10, with q partial functions
    assf-small          assf on Examples 12 to 45
    assf-methods        five methods on Examples 1 to 10; takes minutes
    assf-small-methods  five methods on Examples 12 to 45; takes minutes
    assf-random         five methods on Example 11, our own data; takes minutes

  Joki, Bagirov, Karmitsa and Mäkelä, differences of convex functions
    dc                  the optimal values, by dca, bundle and the default

The exit status is 0 even if a published value is missed.
"""


class _StoreQ(argparse.Action):
    """Also notes that --q was given, which its value cannot tell."""

    def __call__(self, parser: object, namespace: argparse.Namespace, values: object, flag: str | None = None) -> None:
        namespace.q = values
        namespace.is_q_given = True


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.set_defaults(is_q_given=False)
    parser.add_argument("tables", nargs="+", metavar="TABLE", help=", ".join(TABLES))
    parser.add_argument(
        "--q",
        action=_StoreQ,
        type=int,
        default=100_000,
        help=f"for {' and '.join(SIZED)}: the number of partial functions, a power of 10; the paper has "
        "10^5 to 10^7 for Examples 1 to 9, and 10^3 to 10^5 for Example 10 (default: %(default)s)",
    )
    parser.add_argument(
        "--large",
        action="store_true",
        help="for assf-random: also run n = 1000, q = 1000, which takes far longer than the other sizes together",
    )
    parser.add_argument(
        "--figure",
        metavar="FILE",
        help=f"for {', '.join(DRAWN)}: save to FILE the performance profiles of the published times (Zhou and Yang's "
        "Figures 1 to 3) and of ours, one pair for each table; needs lvtest[plot]",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def run(args: argparse.Namespace) -> int:
    names = [choice(name, "table", tuple(TABLES)) for name in args.tables]
    _check_options(args, names)
    figure = None if args.figure is None else new_figure(args.figure, 11)
    tables = {}
    for name in names:
        tables[name] = reproduce(name, **_options_of(name, args))
        if not args.json:
            print(_as_text(tables[name]), flush=True)
    if figure is not None:
        from .._reproduce.figure import draw

        draw(figure, {name: table for name, table in tables.items() if name in DRAWN})
        save(figure, args.figure)
    if not args.json:
        return 0
    plain = {
        name: table._asdict() | {"rows": list(map(json_ready, table.rows)), "statuses": table.statuses()}
        for name, table in tables.items()
    }
    print(json.dumps({"format": 1, "tables": plain}, indent=2))
    return 0


def _check_options(args: argparse.Namespace, names: list[str]) -> None:
    """Say which tables an option does not apply to, before any of them runs."""
    undrawn = [name for name in names if name not in DRAWN]
    unsized = [name for name in names if name not in SIZED]
    if args.large and "assf-random" not in names:
        raise InputTypeError("--large is for the table assf-random, which is not among those asked for")
    if args.figure is not None and undrawn == names:
        raise InputTypeError(f"--figure draws the tables {', '.join(DRAWN)}, and none is among those asked for")
    if args.figure is not None and undrawn:
        print(f"warning: --figure has nothing to draw for {', '.join(undrawn)}", file=sys.stderr)
    if args.is_q_given and unsized:
        print(f"warning: --q is for {' and '.join(SIZED)}, and has no effect on {', '.join(unsized)}", file=sys.stderr)


def _options_of(name: str, args: argparse.Namespace) -> dict[str, Any]:
    if name in SIZED:
        return {"q": args.q}
    if name == "assf-random":
        return {"large": args.large}
    return {}


def _as_text(table: Table) -> str:
    header = [name for name in table.rows[0] if any(row[name] != "" for row in table.rows)]
    cells = ([_cell(row[name]) for name in header] for row in table.rows)
    paragraphs = [table.title, format_table(header, cells)]
    if statuses := table.statuses():
        paragraphs.append("\n".join(f"{status}: {meaning}." for status, meaning in statuses.items()))
    paragraphs.append(f"{table.summary}.\n")
    return "\n\n".join(paragraphs)


def _cell(value: object) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "NO"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
