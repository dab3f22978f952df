"""Examples 1 to 9 of Zhou and Yang (2020), at up to ten million functions."""

import time

import numpy as np
from numpy import arctan, cos, exp, sin, sqrt
from timing import PEAK, Timed, geometric_means, in_new_process, near_start, ratio, show

import lvtest
from lvtest.interop import ScipySolver
from lvtest.solvers import solve

EXAMPLES = range(1, 10)
SOLVE = """
import time
p = lvtest.get("assf/{number}", q={q})
lvtest.solvers.solve("assf/2", "assf")
start = time.perf_counter()
r = lvtest.solvers.solve(p, "{method}", workers=2)
print(time.perf_counter() - start, r.nit, r.nfev, (r.f - p.f_opt) / max(1, abs(p.f_opt)), peak())
"""


def in_numpy(number, q):
    """F as one would write it, with all that does not depend on x worked out beforehand."""
    ends = {3: (0.25, 1), 4: (0, 4), 5: (-1, 1), 6: (0, 10), 7: (-1, 1), 8: (-0.5, 0.5), 9: (0, 10)}
    t = np.linspace(*ends.get(number, (0, 1)), q if number == 9 else q // 2)
    y = {
        1: lambda: sin(t),
        2: lambda: (2 * t**2 - 1, t * (1 - t)),
        3: lambda: sqrt(t),
        4: lambda: (exp(t), sin(t), cos(t)),
        5: lambda: sqrt((8 * t - 1) ** 2 + 1) * arctan(8 * t) / (8 * t),
        6: lambda: 3 / 20 * exp(-t) + exp(-5 * t) / 52 - exp(-2 * t) * (3 * sin(2 * t) + 11 * cos(2 * t)) / 65,
        7: lambda: exp(t),
        8: lambda: 1 / (1 + t),
        9: lambda: cos(t),
    }[number]()
    f = {
        1: lambda x: y - ((x[2] * t + x[1]) * t + x[0]),
        2: lambda x: y[0] * x[0] + y[1] * (1 - x[0]),
        3: lambda x: y - x[3] + ((x[0] * t + x[1]) * t + x[2]) ** 2,
        4: lambda x: (x[0] + x[1] * t - y[0]) ** 2 + (x[2] + x[3] * y[1] - y[2]) ** 2,
        5: lambda x: (x[0] + t * (x[1] + t * x[2])) / (1 + t * (x[3] + t * x[4])) - y,
        6: lambda x: x[2] / x[1] * exp(-x[0] * t) * sin(x[1] * t) - y,
        7: lambda x: (x[0] + x[1] * t) / (1 + t * (x[2] + t * (x[3] + t * x[4]))) - y,
        8: lambda x: x[0] * exp(x[2] * t) + x[1] * exp(x[3] * t) - y,
        9: lambda x: (
            x[0] ** 2 * exp(-x[1] * t) * cos(x[2] * t + x[3]) ** 2
            + (x[1] * x[2]) ** 2 * exp(-x[0] * t) * sin(x[1] * t) ** 2
            + exp((1 - x[5]) ** 2 * t + x[4] ** 2)
            - y
        ),
    }[number]
    return lambda x: (f(x) if number == 9 else np.abs(f(x))).max()


def values():
    show("NumPy's time / p.value's", "1 thread", "2 threads")
    rows = []
    for number in EXAMPLES:
        p, theirs = lvtest.get(f"assf/{number}", q=10**7), in_numpy(number, 10**7)
        x = near_start(p, 1)[0]
        np.testing.assert_allclose(theirs(x), p.value(x), rtol=1e-11)
        ours = (Timed(f"p.value(x, workers={workers})", p=p, x=x) for workers in (1, 2))
        rows.append([ratio(Timed("f(x)", f=theirs, x=x), timed, rounds=5) for timed in ours])
        show(str(p), *rows[-1])
    show("geometric mean, q = 1e7", *geometric_means(rows))
    show("target", "", 4)


def solved(number, q, method):
    """Seconds, iterations, evaluations, the gap and the peak MB, from a process of its own."""
    return np.array(in_new_process(PEAK + SOLVE.format(number=number, q=q, method=method)), dtype=float)


def solves():
    print("assf at q = 1e7. Growth is the time per iteration, or per evaluation, over that at 1e6; linear is 10.")
    show("", "iterations", "gap", "peak MB", "growth/nit", "growth/nfev", "aggregate")
    rows = []
    for number in EXAMPLES:
        small, large, other = (
            solved(number, 10**6, "assf"),
            solved(number, 10**7, "assf"),
            solved(number, 10**6, "aggregate"),
        )
        rows.append([*(large[0] / large[1:3] / (small[0] / small[1:3])), other[0] / small[0]])
        show(f"assf/{number}", f"{large[1]:.0f}", f"{large[3]:.0e}", f"{large[4]:.0f}", *rows[-1])
    show("geometric mean", "", "", "", *geometric_means(rows))
    print("The last column is the time of aggregate over that of assf, at q = 1e6.")


def beside_slsqp(q=100_000):
    show(f"q = {q}", "SLSQP/assf", "assf gap", "SLSQP gap")
    rows = []
    for number in EXAMPLES:
        p, seconds, gaps = lvtest.get(f"assf/{number}", q=q), [], []
        for solver in (lambda p: solve(p, "assf").x, ScipySolver("SLSQP", maxiter=300)):
            start = time.perf_counter()
            gaps.append(f"{(p.value(solver(p)) - p.f_opt) / max(1, abs(p.f_opt)):.0e}")
            seconds.append(time.perf_counter() - start)
        rows.append(seconds[1] / seconds[0])
        show(str(p), rows[-1], *gaps)
    show("geometric mean", geometric_means(rows))


def main():
    for part in (values, beside_slsqp, solves):
        part()
        print()
