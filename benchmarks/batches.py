"""Threads, memory and import time."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from timing import PEAK, Timed, in_new_process, near_start, ratio, show

import lvtest

FREE = 1.8  # the control's speed-up from which the second core counts as free
MEMORY = """
p = lvtest.get("test06/OET6")
X = np.ones(({points}, p.n), dtype="{dtype}")
before = peak()
F = p.value(X, workers=2)
print(peak() - before - F.nbytes / 1e6)
"""
LEAK = """
p = lvtest.get("test06/CB2")
def calls(count):
    for _ in range(count):
        p.value(p.x0), p.jacobian(p.x0), p.value_and_subgradient(p.x0), lvtest.legacy.tagu06(2, 1, p.x0, 1)
calls(1000)
before = peak()
calls(1_000_000)
print(peak() - before)
"""
IMPORT = """
import time
start = time.perf_counter()
import numpy
middle = time.perf_counter()
import lvtest
imported = time.perf_counter()
lvtest.get("2.1")
print(middle - start, imported - middle, time.perf_counter() - middle)
"""


def hash_twice(data, workers):
    """The control: work that shares nothing. It shows how much of a second core the machine gives."""
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(hashlib.sha256, [data, data]))


def threads():
    """A shared host often withholds the second core. The control, before and after each round, tells when."""
    control = [Timed(f"run(data, {workers})", run=hash_twice, data=bytes(15_000_000)) for workers in (1, 2)]
    show("speed-up on two threads", "all rounds", "core free")
    rows = []
    for p in lvtest.problems("test06"):
        batch = near_start(p, 15_000_000 // (p.n + p.m))
        pair = [Timed(f"p.value(X, workers={workers})", p=p, X=batch) for workers in (1, 2)]
        gains, free, before = [], [], ratio(*control, rounds=1)
        while len(free) < 5 and len(gains) < 60:
            gains.append(ratio(*pair, rounds=1))
            after = ratio(*control, rounds=1)
            if min(before, after) >= FREE:
                free.append(gains[-1])
            before = after
        rows.append([np.median(gains), np.median(free) if free else np.nan])
        show(str(p), *rows[-1])
    show("geometric mean", *np.exp(np.nanmean(np.log(rows), axis=0)))
    show("target", "", 1.7)


def main():
    threads()
    print()
    show("MB beyond input and output", "1e6 points", "1e7 points")
    for dtype in ("float64", "float32"):
        runs = (in_new_process(PEAK + MEMORY.format(points=points, dtype=dtype)) for points in (10**6, 10**7))
        show(dtype, *(float(words[0]) for words in runs))
    print()
    show("MB gained in 4e6 calls", float(in_new_process(PEAK + LEAK)[0]))
    numpy, *ours = np.median(np.array([in_new_process(IMPORT) for _ in range(21)], dtype=float), axis=0)
    print()
    show("", "import lvtest", "and one get")
    show("in imports of NumPy", *np.divide(ours, numpy))
