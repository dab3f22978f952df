"""The CPU time of the default methods, in that of SciPy's SLSQP on the 40 minimax problems."""

import os
import statistics
import subprocess
import sys
import time

from timing import show

import lvtest
from lvtest import interop, solvers

ROUNDS = 5


def timed(solver, problems):
    """The CPU seconds that the solver takes on all the problems, and its results."""
    began = time.process_time()
    results = [solver(p) for p in problems]
    return time.process_time() - began, results


def compare():
    groups = {"TEST06 and TEST22": lvtest.problems("test06", "test22"), "TEST19": lvtest.problems("test19")}
    slsqp = interop.ScipySolver("SLSQP", ftol=1e-12, maxiter=1000)
    ratios = {name: [] for name in groups}
    results = {}
    for _ in range(ROUNDS):
        unit = timed(slsqp, groups["TEST06 and TEST22"])[0]
        for name, problems in groups.items():
            seconds, results[name] = timed(solvers.solve, problems)
            ratios[name].append(seconds / unit)
    show("solve on", "time", "solved", "values", "derivatives")
    for name, problems in groups.items():
        found = results[name]
        solved = sum(
            r.success and r.f - p.f_opt <= 1e-6 * max(1, abs(p.f_opt)) for p, r in zip(problems, found, strict=True)
        )
        counts = f"{solved} of {len(found)}", str(sum(r.nfev for r in found)), str(sum(r.ngev for r in found))
        show(name, statistics.median(ratios[name]), *counts)


def main():
    """In a new process with one BLAS thread, since idle threads would count as CPU time."""
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    sys.stdout.flush()
    subprocess.run([sys.executable, __file__], env=os.environ | one_thread, check=True)


if __name__ == "__main__":
    compare()
