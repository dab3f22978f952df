"""The test that each language takes: every output of all 96 problems at their probes, to the bit, and counted.

Each line of cases.txt has an id, an n, and a number of points. points.bin holds the points.
For each case, a program opens the problem, and appends to output.bin the doubles that `expected` yields, arrays in C's
order. At the end it lists all the problems, and writes a line to names.txt for each: its id, a space, and its name.
"""

import subprocess
import sys

import numpy as np

import lvtest
from lvtest import benchmark
from lvtest._ports.probes import probes, small

COLLECTIONS = ("test06", "test19", "test22", "dc", "hmm", "test29")


def cases(edition):
    """Each with the n that is asked for, which is 0 for the usual size."""
    usual = lvtest.problems(*COLLECTIONS, edition=edition)
    assert len(usual) == 96
    for p in usual:
        if small(p) == p:
            yield p, 0, probes(p)
        else:
            yield small(p), small(p).n, probes(small(p))
            yield p, 0, p.x0 + np.sin(np.arange(2 * p.n)).reshape(2, p.n)
    for id in ("test19/23", "test19/24"):
        p = lvtest.get(id, n=30, edition=edition)
        yield p, 30, probes(p)[:3]


def expected(p, points):
    is_minimax = isinstance(p, lvtest.MinimaxProblem)
    yield [p.n, p.m if is_minimax else 1, is_minimax and p.absolute, len(p.linear.lb)]
    yield [p.convex, p.f_opt, -1e9 if p.f_published is None else p.f_published]  # NaN has many bit patterns
    yield from (p.x0, *p.bounds, *p.linear)
    for x in points:
        yield from (p.value(x), *p.value_and_subgradient(x), p.subgradient(x))
        if is_minimax:
            yield from (p.partials(x), p.jacobian(x))
        else:
            yield from (p.value(x), p.subgradient(x))
        if p.collection == "dc":
            yield from (p.components(x), p.component_subgradients(x))
    if p.n <= 50:  # at the last point alone
        yield p.hessian(x)
        yield p.hessians(x) if is_minimax else p.hessian(x)


def record(folder, *command):
    words = [sys.executable, "-m", "lvtest", "record", "-o", "rows.jsonl", "--label", "mine", "--", *command]
    done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", timeout=600)
    rows = folder / "rows.jsonl"
    return done, benchmark.load(rows) if rows.exists() else []


def check(folder, edition, *command):
    chosen = list(cases(edition))
    lines = [f"{p.id} {n} {len(points)}\n" for p, n, points in chosen]
    (folder / "cases.txt").write_text("".join(lines), newline="\n")
    np.concatenate([points.ravel() for *_, points in chosen]).tofile(folder / "points.bin")
    done, rows = record(folder, *command)
    assert done.returncode == 0, done.stdout + done.stderr

    output = np.fromfile(folder / "output.bin")
    for (p, _, points), row in zip(chosen, rows, strict=True):
        ours = np.concatenate([np.ravel(each).astype(float) for each in expected(p, points)])
        theirs, output = np.split(output, [len(ours)])
        assert theirs.tobytes() == ours.tobytes(), p
        calls = len(points) * (4 if p.collection == "dc" else 3)
        assert (row.problem, row.edition, row.n, row.status) == (p.id, p.edition, p.n, "finished")
        # The first Hessian is at the point of the last gradient, and so costs nothing.
        assert (row.nfev, row.ngev, row.f0, row.counted) == (calls, calls + (p.n <= 50), p(points[0]), True)
        feasible = [p(x) for x in points if p.violation(x) <= 1e-6]
        assert row.f == min(feasible) if feasible else not row.x
    assert not len(output)
    names = (folder / "names.txt").read_text().splitlines()
    assert names == [f"{p.id} {p.name}" for p in lvtest.problems(*COLLECTIONS)]
