"""What a benchmark run adds: counting, in plain calls; short trials, in plain loops; and isolation, in trials."""

import math
import statistics
import time
import timeit

import numpy as np
from timing import Timed, geometric_means, near_start, show

import lvtest
from lvtest import benchmark

CALLS = ("p.value(x)", "p.value_and_subgradient(x)", "p.subgradient(x)", "p.partials(x)", "p.jacobian(x)")
CPU = time.process_time


def counting(plain):
    """At a point near the start. Where it is infeasible, every call looks like a gain, and is checked."""
    x = near_start(plain, 1)[0]
    calls = CALLS if isinstance(plain, lvtest.MinimaxProblem) else CALLS[:3]
    times = []

    def solver(p):
        times.append([Timed(call, p=p, x=x).seconds() for call in calls])

    for _ in range(7):
        benchmark.run(solver, plain, budget=10**12, progress=False)
        solver(plain)  # outside the trial, within which it would be counted too
    return list(np.median(np.divide(times[::2], times[1::2]), axis=0))


def seconds_a_trial(solver, starts, **options):
    began = time.perf_counter()
    benchmark.run(solver, "2.1", starts=starts - 1, progress=False, **options)
    return (time.perf_counter() - began) / starts


def subgradient_method(p):
    """200 evaluations, with steps of diminishing length."""
    x = p.x0
    for k in range(200):
        _, g = p.value_and_subgradient(x)
        x = x - g / ((k + 1) * max(np.abs(g).max(), 1e-12))


def short_trials(problems):
    """The CPU time of a run over that of a plain loop, with two trials on each problem."""
    run = timeit.Timer(lambda: benchmark.run(subgradient_method, problems, starts=1, progress=False), timer=CPU)
    loop = timeit.Timer(lambda: [subgradient_method(p) for p in 2 * problems], timer=CPU)
    with np.errstate(all="ignore"):
        return statistics.median(run.timeit(1) / loop.timeit(1) for _ in range(7))


def main():
    rows = {p: counting(p) for p in lvtest.problems("test06", "test19", "test22")}
    show("counted / plain", "value", "with subgr.", "subgradient", "partials", "jacobian")
    minimax = [row for row in rows.values() if len(row) == len(CALLS)]
    show("geometric mean", *geometric_means([row[:3] for row in rows.values()]), *geometric_means(minimax)[3:])
    show("HS114", *rows[lvtest.get("HS114")])
    print("\nTrials of 200 evaluations:")
    show("run / plain loop", short_trials(list(rows)))
    print("\nA trial that does nothing, in milliseconds and as a ratio:")
    times = [[seconds_a_trial(lambda p: p.x0, 200, timeout=limit) for limit in (None, math.inf)] for _ in range(5)]
    plain, isolated = (statistics.median(column) for column in zip(*times, strict=True))
    show("in this process", 1e3 * plain, 1)
    show("in a worker", 1e3 * isolated, isolated / plain)
    alone = statistics.median(seconds_a_trial(lambda p: p.x0, 1, timeout=math.inf) for _ in range(9))
    show("in a new worker", 1e3 * alone, alone / plain)
