"""Threads, memory and import time."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from timing import Timed, geometric_means, in_new_process, near_start, show

import lvtest

PEAK = """
import resource, sys, numpy as np, lvtest
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
if sys.platform == "linux":  # there, ru_maxrss starts at the parent's
    peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
"""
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
print(middle - start, time.perf_counter() - middle)
"""


def hash_twice(data, workers):
    """The control: work that shares nothing. It shows how much of a second core the machine gives."""
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(hashlib.sha256, [data, data]))


def threads():
    """The best times count, from rounds spread over the whole run, because a shared host often withholds a core."""
    cases = {"control": ("hash_twice(data, {})", {"hash_twice": hash_twice, "data": bytes(30_000_000)})}
    for p in lvtest.problems("test06"):
        cases[str(p)] = "p.value(X, workers={})", {"p": p, "X": near_start(p, 15_000_000 // (p.n + p.m))}
    pairs = [[Timed(code.format(workers), **names) for workers in (1, 2)] for code, names in cases.values()]
    one, two = np.min([[[timed.seconds() for timed in pair] for pair in pairs] for _ in range(25)], axis=0).T
    show("speed-up", "2 threads")
    for label, gain in zip(cases, one / two, strict=True):
        show(label, gain)
    show("geometric mean of test06", geometric_means((one / two)[1:]))
    show("target", 1.7)


def main():
    threads()
    print()
    show("MB beyond input and output", "1e6 points", "1e7 points")
    for dtype in ("float64", "float32"):
        runs = (in_new_process(PEAK + MEMORY.format(points=points, dtype=dtype)) for points in (10**6, 10**7))
        show(dtype, *(float(words[0]) for words in runs))
    print()
    show("MB gained in 4e6 calls", float(in_new_process(PEAK + LEAK)[0]))
    numpy, ours = np.median(np.array([in_new_process(IMPORT) for _ in range(9)], dtype=float), axis=0)
    print(f"import lvtest adds {1e3 * ours:.1f} ms, {ours / numpy:.2f} of NumPy's own import")
