"""SciPy's limited-memory BFGS on the twenty scalable problems, beside two other methods that keep no matrix.

    python examples/limited_memory.py [PICTURE] [N]

They are made for smooth functions, so a result counts here if it is within 1e-3, relatively or absolutely.
"""

import sys

import matplotlib.pyplot as plt

from lvtest import benchmark, get, interop, plots, problems

BUDGET = 5000


def main(picture="limited_memory.png", n="1000"):
    solvers = {
        "L-BFGS-B": interop.ScipySolver("L-BFGS-B", maxcor=10, maxls=50, ftol=0, gtol=0),
        "TNC": interop.ScipySolver("TNC", maxfun=BUDGET),
        "CG": interop.ScipySolver("CG", gtol=0),
    }
    sized = [get(p.id, n=int(n)) for p in problems("hmm", "test29")]
    rows = benchmark.run(solvers, sized, budget=BUDGET, rtol=1e-3, atol=1e-3)
    for name in solvers:
        solved = [row.problem for row in rows if row.solver == name and row.solved]
        print(f"{name}: {len(solved)} of {len(sized)} solved: {' '.join(solved)}")

    figure, ax = plt.subplots(figsize=(6.4, 4.2), layout="constrained")
    plots.performance_profile(rows, ax=ax)
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
