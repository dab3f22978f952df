"""Run solvers on problems; or, without --solver, report on the benchmark in --output.

A trial is one solver on one problem from one start, and gives one row. The summary lists for each solver its rows, how
many reached the target, and the total evaluations of values (nfev) and of derivatives (ngev). A missed target does not
change the exit status; a regression from --baseline makes it 1. Stored rows are re-judged by --rtol, --atol,
--feasibility, --budget and --simplex-gradients, and its file stays as it is.
"""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._core.base.errors import RangeError
from .._core.catalogue import select
from .._support.tables import printable
from ._bench_options import changed_settings, refuse_clashing_files, refuse_unused_options
from ._bench_options import configure as configure
from ._bench_run import run_solvers
from .plot import new_figure, save

if TYPE_CHECKING:
    from ..benchmark import Row


def run(args: argparse.Namespace) -> int:
    from ..benchmark._comparable import MixedRowsWarning

    said = set[str]()

    def say(message: Warning | str, *where: object, **more: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            print(f"warning: {printable(str(message))}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", MixedRowsWarning)
        warnings.showwarning = say
        return _report(args)


def _report(args: argparse.Namespace) -> int:
    from .. import benchmark
    from ..benchmark._costs import Measure
    from ..benchmark._curves import draw_panels
    from ..benchmark._outputs import check_output
    from ..benchmark._tables import check_table_options

    # Check the options and files before the run, which may be long.
    refuse_unused_options(args)
    refuse_clashing_files(args)
    baseline = benchmark.load(args.baseline) if args.baseline else None
    further = [row for name in args.further for row in benchmark.load(name)]
    figure = new_figure(args.profiles, 11) if args.profiles else None
    form = {
        "layout": args.layout,
        "show": args.show,
        "columns": args.columns,
        "caption": args.caption,
        "tabular": args.tabular,
    }
    if args.table:
        check_table_options(args.table, **form)
        check_output(args.table)

    if args.solver:
        own = run_solvers(args, baseline)
        further = _of_named_problems(further, args.names)
    else:
        own = _judge_anew(benchmark.load(args.output) if args.output else [], args, further)
        further = _judge_anew(further, args, own)
    rows = [*own, *_judged_alike(own, further)]
    print(benchmark.summary(rows))
    if not args.solver and (changes := changed_settings(args)):
        print("re-judged with " + ", ".join(f"{name}={value}" for name, value in changes.items()))
    if args.table:
        benchmark.write_table(rows, args.table, **form)
    if figure:
        taus = dict.fromkeys(args.tau or [None])
        draw_panels(figure, rows, [Measure.checked(tau, args.cost, args.reference, args.count) for tau in taus])
        save(figure, args.profiles)
    return 0 if baseline is None else _compare(own, baseline, args)


def _judged_alike(own: list[Row], further: list[Row]) -> list[Row]:
    """The further rows, at the tolerance and feasibility of the run; or without a run, of the first file."""
    from ..benchmark._comparable import warn
    from ..benchmark._joining import judged_like
    from ..benchmark._naming import enumerate_some

    model = own[0] if own else next((row for row in further if not row.source), None)
    judged = [judged_like(model, row) if model else row for row in further]
    if changed := [old.solver for old, new in zip(further, judged, strict=True) if new is not old and not old.source]:
        warn(f"the rows of {enumerate_some(changed)} had another tolerance or feasibility, and are re-judged")
    return judged


def _compare(rows: list[Row], baseline: list[Row], args: argparse.Namespace) -> int:
    from ..benchmark._comparable import have_other_counting, warn
    from ..benchmark._judge import limits_of
    from ..benchmark._naming import case_namer, enumerate_some
    from ..benchmark._published import is_published
    from ..benchmark._regressions import find_regressions, pair_up

    pairs, unpaired = pair_up(rows, baseline if args.solver else _judge_anew(baseline, args, rows))
    unpaired = [row for row in unpaired if not is_published(row)]  # a run need not cover a paper's problems
    if unpaired:
        name_of = case_namer(baseline)
        which = enumerate_some(f"{row.solver} on {name_of(row)}" for row in unpaired)
        warn(f"{len(unpaired)} rows of the baseline have none to be compared with: {which}")
    if any(limits_of(before) != limits_of(after) for before, after in pairs):
        warn("against the baseline, the rows are judged at its tolerance and feasibility")
    if uncompared := sum(map(have_other_counting, pairs)):
        warn(f"the counts of {uncompared} rows are not compared: one side counts each call, the other each point")

    worse = find_regressions(pairs, 1 + args.slack)
    print("", *map(printable, map(str, worse)), sep="\n")
    print(f"{len(worse)} regressions in {len(pairs)} of the baseline's {len(baseline)} rows")
    if unpaired and not args.solver:
        advice = "finish that benchmark, or name the problems to compare"
        print(f"{args.output} lacks {len(unpaired)} of the baseline's rows; {advice}")
        return 1
    return 1 if worse else 0


def _judge_anew(stored: list[Row], args: argparse.Namespace, beside: Sequence[Row] = ()) -> list[Row]:
    """The rows of the problems and sizes that are named. Each size must be among them, or the rows `beside`."""
    from ..benchmark import judge

    rows = _of_named_problems(stored, args.names)
    for name in ("n", "q"):
        if sizes := getattr(args, name):
            rows = _at_sizes(rows, name, sizes, beside)
    return judge(rows, **changed_settings(args))


def _of_named_problems(rows: list[Row], names: list[str]) -> list[Row]:
    wanted = {p.id for p in select(names)}
    return [row for row in rows if row.problem in wanted] if wanted else rows


def _at_sizes(rows: list[Row], name: str, sizes: list[int], beside: Sequence[Row]) -> list[Row]:
    """The rows whose n or q is among the `sizes`, and all those of problems that do not scale so."""
    from ..benchmark._problems import problem_of

    scaling = {row.problem for row in (*rows, *beside) if (p := problem_of(row)) and name in p.sizes}
    stored_sizes = {getattr(row, name) for row in (*rows, *beside) if row.problem in scaling}
    if absent := set(sizes) - stored_sizes:
        raise RangeError(f"no stored row of a scalable problem has {name} = {min(absent)}")
    return [row for row in rows if row.problem not in scaling or getattr(row, name) in sizes]
