"""SciPy's SLSQP and Nelder-Mead on the report's problems: run, store, check and draw.

python examples/compare_scipy.py FOLDER [PROBLEM...]
"""

import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
from scipy.optimize import minimize

from lvtest import benchmark, interop, plots

BUDGET = 20_000


def nelder_mead(p):
    """It knows no linear constraints, so they become an exact penalty."""
    options = {"maxfev": BUDGET, "xatol": 1e-10, "fatol": 1e-12, "adaptive": True}
    fun = (lambda x: p(x) + 1e4 * p.violation(x)) if len(p.linear.A) else p
    return minimize(fun, p.x0, method="Nelder-Mead", bounds=p.bounds.pairs(), options=options)


def main(folder="scipy-results", *problems):
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    solvers = {"SLSQP": interop.ScipySolver("SLSQP", ftol=1e-12, maxiter=1000), "Nelder-Mead": nelder_mead}
    problems = problems or ["test06", "test19", "test22"]
    rows = benchmark.run(solvers, problems, budget=BUDGET, output=folder / "results.jsonl")

    benchmark.write_table(rows, folder / "results.csv")
    checked = subprocess.run([sys.executable, "-m", "lvtest", "check", folder / "results.csv"])

    figure, axes = plt.subplots(1, 3, figsize=(14, 4.2), layout="constrained")
    plots.performance_profile(rows, ax=axes[0])
    plots.data_profile(rows, ax=axes[1])
    plots.convergence(rows, rows[0].problem, ax=axes[2])
    figure.savefig(folder / "profiles.png", dpi=90)
    return 0 if checked.returncode in (0, 1) else checked.returncode  # a solver's miss is not this script's


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
