"""The published tables from the starts, and from seeded other starts."""

import json
import re

import pytest

import lvtest
from lvtest import benchmark
from lvtest._cli import main
from lvtest._reproduce import TABLES, reproduce
from lvtest.solvers import solve


def test_default_reaches_the_minimax_values_and_spends_no_more_than_pmin():
    rows = reproduce("2.1").rows + reproduce("4.1").rows
    assert [row["id"] for row in rows if not (row["reached"] and row["status"] == "converged")] == []
    assert len(rows) == 40
    assert sum(row["nfev"] for row in rows) <= 2668


def test_default_reaches_the_values_of_test19():
    assert [row["id"] for row in reproduce("3.1").rows if not row["reached"]] == []


def test_algorithm_of_1985_reaches_the_optima():
    assert [row["missed"] for row in reproduce("luksan-1").rows] == [""] * 13


@pytest.mark.parametrize("line_search", ["A", "B"])
def test_algorithm_31_keeps_near_the_published_counts(line_search):
    rows = [row for row in reproduce("luksan-2").rows if (row["line_search"], row["MOD"]) == (line_search, "0")]
    counts = [[int(row[key].split("-")[0]) for key in ("published", "ours")] for row in rows if "-" in row["published"]]
    assert sum(abs(theirs - ours) <= 2 for theirs, ours in counts) >= 9


def test_fsqp_follows_table_1():
    rows = reproduce("fsqp-1").rows
    assert len(rows) == 40
    # The guide's values for these two are those of a saddle and of a plateau, above the minimum.
    assert {(row["problem"], row["status"]) for row in rows if row["status"] != "converged"} == {
        ("p33", "refuted"),
        ("p57", "refuted"),
    }
    assert len({row["problem"] for row in rows if not row["reached"] or abs(row["iter"] - row["nit"]) > 1}) <= 4


def test_fsqp_reaches_objectives_of_table_2():
    rows = reproduce("fsqp-2").rows
    assert len(rows) == 58
    assert {row["problem"] for row in rows if not row["reached"]} == {"mad6"}  # whose figure is below the minimum


def test_command_shows_figures_and_flags(cli):
    status, out, _ = cli("reproduce", "luksan-4", "4.1")
    assert status == 0
    assert "75-77-77   75-77-77" in out and "illegible" in out and "is not the minimum" in out
    assert "converged: the method stopped by itself" in out
    assert len(json.loads(cli("reproduce", "luksan-5", "--json")[1])["tables"]["luksan-5"]["rows"]) == 42
    assert "choose from 2.1" in cli("reproduce", "5.1")[2]


def test_help_describes_each_table(capsys):
    with pytest.raises(SystemExit):
        main(["reproduce", "--help"])
    assert re.findall(r"^    (\S+)  +\S", capsys.readouterr().out, re.MULTILINE) == list(TABLES)


# From another start, a run on a nonconvex problem may end at another local minimum.
CONVEX = [p for p in lvtest.problems("test06", "test22") if p.convex]
# Polak 2 and 3 are exponentials of squares, whose scaling defeats the algorithms of 1985 as they are published.
MILD = [p for p in CONVEX if "Polak" not in p.name]
PROGRAMMES = ["p12", "p34", "p43", "p51", "p66", "p76", "p113", "p118", "p43m", "p113m"]


@pytest.mark.parametrize(
    ("method", "problems", "options"),
    [
        ("sqp", CONVEX, {}),
        ("rqp", MILD, {"tolf": 1e-12}),
        ("rqp-watchdog", MILD, {"tolf": 1e-12}),
        ("rqp-trust", MILD, {"tolf": 1e-12}),
        ("fsqp-al", CONVEX + PROGRAMMES, {}),
        ("fsqp-nl", CONVEX + PROGRAMMES, {}),
        ("bfgs", ["3.3", "3.5", "3.6", "3.10", "3.11", "3.12", "3.16", "3.20"], {}),
        (None, [p for p in lvtest.problems("test19") if p.convex and p.n <= 20], {}),
    ],
)
def test_method_succeeds_from_other_starts(method, problems, options):
    rows = benchmark.run(lambda p: solve(p, method, **options), problems, starts=2, seed=7, spread=0.3)
    assert [(row.problem, row.start, row.f) for row in rows if not row.solved] == []


def test_default_mostly_solves_nonconvex_problems_from_other_starts():
    rows = benchmark.run(lambda p: solve(p, maxfev=1000), ["test06", "test22"], starts=1, seed=7)
    assert sum(row.solved for row in rows if row.start) >= 34  # 37 or 38 of 40, as BLAS rounds


def test_bench_offers_our_methods(cli):
    _, out, _ = cli("bench", "2.1", "p43", "-s", "default", "-s", "fsqp-nl", "-s", "scipy:SLSQP", "--rtol", "1e-6")
    assert [line.split()[1:3] for line in out.splitlines()[1:]] == [["2", "2"]] * 3
