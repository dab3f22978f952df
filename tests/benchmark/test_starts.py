"""A benchmark takes the user's own starts, keeps the iterations, and never pairs rows from different starts."""

import dataclasses
import math
from types import SimpleNamespace

import numpy as np
import pytest

import lvtest
from lvtest import benchmark, interop, solvers


def idle(p):
    p.value(p.x0)


POINTS = [[1.0, 2.0], [3.0, -4.0]]


@pytest.mark.parametrize("options", [{}, {"timeout": math.inf}])
@pytest.mark.parametrize(
    "starts",
    [
        {"test19/3": POINTS, "Shor": [[0] * 5]},
        {lvtest.get("3.3"): np.array(POINTS)},
        lambda p: iter(POINTS) if p.id == "test19/3" else None,
    ],
)
def test_given_starts_follow_the_published_one(starts, options):
    rows = benchmark.run(idle, ["3.3", "3.5"], starts=starts, **options)
    expected = [(0, (1, -0.1)), (1, (1, 2)), (2, (3, -4)), (0, (1, 1))]
    assert [(row.start, row.x) for row in rows] == expected


@pytest.mark.parametrize(
    ("starts", "words"),
    [
        ({"3.3": [[1, 2, 3]]}, r"shape \(k, 2\)"),
        ({"3.3": [[1, np.nan]]}, "not finite"),
        ({"3.4": POINTS}, "no point for any"),
        ({"3.33": POINTS}, "unknown problem"),
        ({"3.3": POINTS, "test19/CB2": POINTS}, "twice"),
        (POINTS, "starts"),
    ],
)
def test_bad_starts_are_refused(starts, words):
    with pytest.raises(lvtest.LvtestError, match=words):
        benchmark.run(idle, "3.3", starts=starts)


def test_rows_from_different_starts_are_never_one_case(tmp_path):
    """F of Maxl is the same at x and at -x."""
    p = lvtest.get("Maxl")
    one, same = (benchmark.run({f"{k}": idle}, p, starts={p: 2 * p.x0}, seed=k) for k in (1, 2))
    assert benchmark.data_profile(one + same)["1"].cases == 2
    mirrored = benchmark.run({"1": idle}, p, starts={p: -2 * p.x0}, output=tmp_path / "rows")
    random = benchmark.run({"1": idle}, p, starts=1)
    changed = benchmark.run({"1": idle}, dataclasses.replace(p, x0=-p.x0))
    recorded = [dataclasses.replace(row, recorded=True) for row in random]
    for other in (mirrored, random, changed, recorded):
        with pytest.raises(lvtest.RangeError, match="different starts"):
            benchmark.regressions(other, one)
        with pytest.raises(lvtest.RangeError, match="different starts"):
            benchmark.performance_profile(other + same)
    for starts in ({p: 2 * p.x0}, 1):
        with pytest.raises(lvtest.FileFormatError, match="another point as start 1"):
            benchmark.run({"1": idle}, p, starts=starts, output=tmp_path / "rows", resume=True)
    assert benchmark.run({"1": print}, p, starts={p: -2 * p.x0}, output=tmp_path / "rows", resume=True) == mirrored


def test_command_reads_the_starts_as_probes_writes_them(cli, tmp_path):
    starts, rows = tmp_path / "starts.csv", tmp_path / "rows"
    assert cli("probes", "3.3", "3.5", "hmm/3", "-o", starts)[0] == 0
    points = [line.split(",")[-1] for line in starts.read_text().splitlines() if line.startswith("test19/3,")]
    words = "-s", "scipy:Powell", "--budget", "1", "--starts-from", starts
    assert cli("bench", "3.3", *words, "-o", rows)[0] == 0
    assert [" ".join(map(repr, row.x)) for row in benchmark.load(rows)[1:]] == points
    assert cli("bench", "3.3", *words, "--baseline", rows)[0] == 0
    assert "different starts" in cli("bench", "3.3", *words[:4], "--starts", "1", "--baseline", rows)[2]
    assert "give --n" in cli("bench", "hmm/3", *words)[2]
    assert "not both" in cli("bench", "3.3", *words, "--starts", "1")[2]


@pytest.mark.parametrize(
    ("returned", "nit"),
    [
        ({"x": [1, 2], "nit": np.int64(7)}, 7),
        (SimpleNamespace(xbest=[1, 2], iterations=0), 0),
        (([1, 2], 5.0, {"nit": 7}), 7),
        ({"x": [1, 2], "nit": -1}, None),
        ({"x": [1, 2], "iterations": [1, 2]}, None),
        ((1, 2), None),
    ],
)
def test_iterations_are_kept_where_the_solver_returns_them(returned, nit, tmp_path):
    benchmark.run(lambda p: returned, "3.3", output=tmp_path / "rows")
    assert benchmark.load(tmp_path / "rows")[0].nit == nit


def test_our_solvers_and_scipys_give_their_iterations():
    ours, scipys = benchmark.run([solvers.solve, interop.ScipySolver("BFGS", maxiter=3)], "3.1", timeout=math.inf)
    assert ours.nit > 3 and scipys.nit == 3


def test_check_does_not_pair_random_starts_of_different_seeds(tmp_path):
    for seed in (1, 2):
        benchmark.run(idle, "3.3", starts=1, seed=seed, output=tmp_path / f"{seed}")
    report = lvtest.check(tmp_path / "1", baseline=tmp_path / "2")
    assert [each["what"] for each in report.differences] == ["only in this file", "only in the baseline"]
