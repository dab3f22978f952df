"""How often does DCA find the minimum of ACAD, and not just a critical point?

    python examples/acad_basins.py [STARTS] [PICTURE]

The starts are uniform in [-1.5, 1.5]^2. This is plain DCA: it stops at a step below 1e-6, takes 0 as the slope of |r|
at 0, and tries no other slope (radius=0). These choices matter: run on, a positive coordinate is rounded to 0, and from
there it goes to -1.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import matplotlib.pyplot as plt
import numpy as np

import lvtest

CRITICAL_POINTS = [(-1, -1), (-1, 0), (0, -1), (0, 0)]


def end_of(start):
    return lvtest.solvers.solve("dc/acad", "dca", start, eps=1e-6, radius=0).x


def main(count="10000", picture="acad_basins.png"):
    starts, ends = np.random.default_rng(0).uniform(-1.5, 1.5, (int(count), 2)), []
    with ProcessPoolExecutor() as pool:
        for end in pool.map(end_of, starts, chunksize=20):
            ends.append(end)
            if len(ends) % 500 == 0:
                print(f"{len(ends)} of {count} runs", file=sys.stderr)
    figure, ax = plt.subplots(figsize=(6.6, 4.8), layout="constrained")
    for point in CRITICAL_POINTS:
        basin = starts[np.abs(np.subtract(ends, point)).max(axis=1) < 1e-4]
        print(f"{len(basin):6} runs end at {point}, where F = {lvtest.get('dc/acad').value(point):g}")
        ax.scatter(*basin.T, s=4, label=f"{point}: {len(basin)}")
    ax.scatter(*np.transpose(CRITICAL_POINTS), c="black", marker="*", s=150)
    ax.set(title="ACAD: the starts, by where DCA ends", xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
    figure.legend(loc="outside right center", markerscale=3)
    figure.savefig(picture, bbox_inches="tight")


if __name__ == "__main__":
    main(*sys.argv[1:])
