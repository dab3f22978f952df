"""Benchmark runs: counting, failures, the results file, executors and regressions."""

import csv
import dataclasses
import math
import os
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from systems import needs_cluster

import lvtest
from lvtest import benchmark
from lvtest.interop import ScipySolver

SOLVERS = {"slsqp": ScipySolver("SLSQP", ftol=1e-12), "simplex": ScipySolver("Nelder-Mead")}
PROBLEMS = ["2.1", "3.5", "4.1"]
STORED = Path(__file__).parents[1] / "data" / "results-v1.jsonl"


def without_times(path):
    return re.sub(r'"seconds": [^,]*', "", path.read_text())


def test_evaluations_are_counted_exactly():
    def solver(p, x0):
        assert isinstance(p, lvtest.MinimaxProblem)
        assert (p.f_opt, p.x_opt, p.f_published) == (None, None, None)
        p(x0), p.subgradient(x0), p.value_and_subgradient(x0), p.partials([[5, 5], [1, 1]]), p.hessians([x0] * 3)
        return x0

    (row,) = benchmark.run(solver, "2.1")
    assert (row.solver, row.status, row.verdict, row.nfev, row.ngev) == ("solver", "finished", "missed", 4, 5)
    assert (row.f, row.x, row.history) == (20, (2, 2), ((1, 20), (4, 2)))


def test_budget_holds_and_keeps_a_feasible_point():
    def stubborn(p):
        for t in np.linspace(1, -1, 1000):
            try:
                p(t * p.x0)
            except Exception:
                continue

    (row,) = benchmark.run(stubborn, "4.1", budget=500)
    assert (row.status, row.nfev, row.violation) == ("budget", 500, 0)
    assert row.f == row.history[-1][1] < row.f0


@pytest.mark.parametrize("solver", [lambda p: 1 / (p.n - 3), lambda p: sys.exit(1), lambda p: "done"])
def test_failing_solver_costs_only_its_row(solver):
    rows = benchmark.run({"bad": lambda p: solver(p) if p.n == 3 else p.x0}, ["2.1", "2.4", "2.5"])
    assert [row.status for row in rows] == ["finished", "error", "finished"]
    assert rows[1].message and math.isnan(rows[1].f) and not rows[1].solved


def test_starts_are_seeded_and_within_the_bounds():
    def starts(problems, seed):
        return [row.x for row in benchmark.run(lambda p: p.x0, problems, starts=3, seed=seed)][-4:]

    p, first = lvtest.get("4.12"), starts(["4.12"], 1)
    assert first == starts(["2.1", "4.12"], 1) != starts(["4.12"], 2)
    assert len(set(first)) == 4 and first[0] == tuple(p.x0)
    assert ((p.bounds.lb <= first) & (first <= p.bounds.ub)).all()


KILLED = """
import os, lvtest.interop
def solver(p):
    with open("calls", "a") as log:
        log.write(p.id + "\\n")
    if p.id == "test06/5" and os.environ["KILL"]:
        os.kill(os.getppid(), 9)
        os._exit(1)
    return lvtest.interop.ScipySolver("SLSQP")(p)
"""


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_killed_run_resumes_with_each_row_once(jobs, tmp_path):
    (tmp_path / "mine.py").write_text(KILLED)
    names = [f"2.{number}" for number in range(1, 10)]

    def bench(output, jobs, kill=""):
        command = [
            sys.executable,
            "-m",
            "lvtest",
            "bench",
            *names,
            "-s",
            "mine.py:solver",
            "-o",
            output,
            "--jobs",
            jobs,
            "--resume",
        ]
        (tmp_path / "calls").write_text("")
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"KILL": kill}, capture_output=True, timeout=120)
        return done.returncode, (tmp_path / "calls").read_text().split()

    assert bench("whole", "1")[0] == 0
    assert bench("broken", jobs, kill=jobs)[0] in (-9, 9)  # by a signal; or on Windows, with that status
    kept = [row.problem for row in benchmark.load(tmp_path / "broken")]
    assert 0 < len(kept) < 9
    status, calls = bench("broken", jobs)
    assert (status, sorted(kept + calls)) == (0, [lvtest.get(name).id for name in names])
    assert without_times(tmp_path / "broken") == without_times(tmp_path / "whole")


def test_file_cut_anywhere_resumes(tmp_path):
    whole, cut = tmp_path / "whole", tmp_path / "cut"
    solvers = {"Vlček": lambda p: p.x0}
    benchmark.run(solvers, PROBLEMS, output=whole)
    data = whole.read_bytes()
    ends = [match.start() + step for match in re.finditer(b"\n", data) for step in (-1, 0, 1)]
    for size in [*range(0, len(data), 37), *ends]:
        cut.write_bytes(data[:size])
        benchmark.run(solvers, PROBLEMS, output=cut, resume=True)
        assert without_times(cut) == without_times(whole), size


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: "my notes", "not a results file"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "a later lvtest"),
        (lambda text: text.replace('"budget": 10000', '"budget": 7'), "budget=7, not 10000"),
        (lambda text: text.replace('"nfev"', "nfev", 1), "line 2 is damaged"),
    ],
)
def test_unsuitable_file_is_left_untouched(change, words, tmp_path):
    path = tmp_path / "results"
    path.write_text(text := change(STORED.read_text()))
    with pytest.raises(lvtest.FileFormatError, match=words):
        benchmark.run(SOLVERS, PROBLEMS, output=path, resume=True)
    assert path.read_text() == text


def test_file_of_version_1_opens_whole(cli, tmp_path):
    rows = benchmark.load(STORED)
    assert [row.verdict for row in rows] == ["reached", "missed", "missed", "missed", "reached", "missed"]
    assert (rows[0].solver, rows[0].problem, rows[0].f0, rows[0].history[0]) == ("slsqp", "test06/1", 20, (1, 20))
    assert cli("check", STORED)[1].endswith("2 of 6 reached\n")
    (tmp_path / "more").write_bytes(STORED.read_bytes())
    added = benchmark.run(SOLVERS, "2.2", output=tmp_path / "more")
    assert benchmark.load(tmp_path / "more") == rows + added


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_executor_gives_the_serial_rows(kind):
    with kind(2) as pool:
        assert benchmark.run(SOLVERS, PROBLEMS, starts=2, executor=pool) == benchmark.run(SOLVERS, PROBLEMS, starts=2)


@needs_cluster
def test_dask_cluster_gives_the_serial_rows(cli, tmp_path):
    from distributed import Client, LocalCluster

    serial = benchmark.run(SOLVERS, PROBLEMS, starts=2, output=tmp_path / "serial")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        rows = benchmark.run(SOLVERS, PROBLEMS, starts=2, output=tmp_path / "dask", executor=client.get_executor())
        words = "bench", *PROBLEMS, "-s", "scipy:SLSQP"
        assert cli(*words, "--scheduler", cluster.scheduler_address)[:2] == cli(*words)[:2]
    assert rows == serial
    assert without_times(tmp_path / "dask") == without_times(tmp_path / "serial")


def test_executor_failure_is_raised_and_not_stored(tmp_path):
    with ProcessPoolExecutor(1) as pool, pytest.raises(lvtest.LvtestError, match="could not run 1 trials"):
        benchmark.run({"local": lambda p: p.x0, **SOLVERS}, "2.1", executor=pool, output=tmp_path / "results")
    assert [row.solver for row in benchmark.load(tmp_path / "results")] == list(SOLVERS)


@pytest.mark.parametrize(
    ("at", "change", "words"),
    [
        (0, {"verdict": "missed", "f": 3.0}, "missed, with F = 3"),
        (0, {"nfev": 1000}, "nfev rose"),
        (1, {"f": 4.0}, "F rose"),
        (1, {"status": "error", "message": "Oops"}, "raised Oops"),
        (0, {"nfev": 1, "seconds": 1e9}, None),
    ],
)
def test_only_a_worse_row_is_a_regression(at, change, words):
    rows = benchmark.load(STORED)
    rows[at] = dataclasses.replace(rows[at], **change)
    assert [words in each.reason for each in benchmark.regressions(rows, STORED)] == [True] * bool(words)


def test_command_reports_a_regression(cli, tmp_path):
    words = "bench", "2.1", "--rtol", "1e-5"
    assert cli(*words, "-s", "mine=scipy:SLSQP", "-o", tmp_path / "old")[0] == 0
    assert cli(*words, "-s", "mine=scipy:SLSQP", "--baseline", tmp_path / "old")[0] == 0
    status, out, _ = cli(*words, "-s", "mine=scipy:SLSQP(maxiter=1)", "--baseline", tmp_path / "old")
    assert status == 1 and "mine on test06/1, start 0: missed" in out
    assert "in common" in cli(*words, "-s", "scipy:SLSQP", "--baseline", tmp_path / "old")[2]
    assert "different files" in cli("bench", "-o", tmp_path / "old", "--baseline", tmp_path / "old")[2]


def test_name_stays_text(cli, tmp_path):
    names = ['=HYPERLINK("x")', "-1e5", "a|b\n<i>_c_", r"50% \input{x} & $y$"]
    rows = benchmark.run(dict.fromkeys(names, SOLVERS["slsqp"]), "2.1")
    for suffix in ("csv", "md", "tex"):
        benchmark.write_table(rows, tmp_path / f"table.{suffix}")
    with open(tmp_path / "table.csv", newline="") as file:
        assert [row["solver"] for row in csv.DictReader(file)] == [f"'{names[0]}", "'-1e5", names[2], f"'{names[3]}"]
    assert r"| a\|b \<i\>\_c\_ | test06/1 |" in (tmp_path / "table.md").read_text()
    assert r"50\% \textbackslash{}input\{x\} \& \$y\$ & test06/1" in (tmp_path / "table.tex").read_text()
    assert cli("check", tmp_path / "table.csv")[1].endswith("4 of 4 reached\n")


def test_progress_is_shown(capsys):
    benchmark.run(lambda p: p.x0, PROBLEMS, progress=True)
    assert "#] 3/3" in capsys.readouterr().err
